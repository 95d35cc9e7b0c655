"""The wrong implementations, for `--implementation localspan_check.miniatures:NAME`."""

from localspan_check.algorithms.registry import built_in_mutants
from localspan_check.harness.mutants import Mutant

__all__ = ["MINIATURES"]

MINIATURES = built_in_mutants()


def __getattr__(name: str) -> Mutant:
    if name not in MINIATURES:
        raise AttributeError(f"there is no wrong implementation named {name!r}")
    return MINIATURES[name]
