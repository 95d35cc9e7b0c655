"""Small implementations that are wrong on purpose. They measure the gate, which must catch all.

Try one with `localspan check --implementation localspan_check.miniatures:keeps_everything`.
"""

from localspan_check.miniatures import (  # noqa: F401  (each module enters its own)
    baswana_sen,
    conduct,
    decomposition,
    k2_cells,
    k2_rules,
    spanner3,
    spanner5,
)
from localspan_check.miniatures.collection import MINIATURES, Miniature

__all__ = ["MINIATURES", "Miniature"]


def __getattr__(name: str) -> Miniature:
    if name not in MINIATURES:
        raise AttributeError(f"there is no miniature named {name!r}")
    return MINIATURES[name]
