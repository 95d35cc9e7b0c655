"""What the writers of text formats share."""

import re
from collections.abc import Iterable, Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from localspan_spec.model.errors import InputError

_ROWS = 2**16


def edge_lines(
    template: str, edges: NDArray[np.int32], names: Sequence[str] | None = None
) -> Iterator[str]:
    """Blocks of text: `template` filled with each edge's two numbers, or with their `names`."""
    table = None if names is None else np.array(names, dtype=object)
    for start in range(0, len(edges), _ROWS):
        block = edges[start : start + _ROWS].ravel()
        ends = (block if table is None else table[block]).tolist()
        yield (template * (len(ends) // 2)).format(*ends)


def require_writable(labels: Iterable[str], forbidden: str, format: str) -> None:
    """Refuse a label that holds the `forbidden` pattern, rather than change it."""
    for label in filter(re.compile(forbidden).search, labels):
        raise InputError(f"{format} cannot hold the label {label!r}; GML holds any label")
