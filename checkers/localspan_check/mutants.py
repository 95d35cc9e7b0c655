"""Versions of the reference that are wrong on purpose, each with one fault.

`MUTANTS` maps each name to its mutant. A mutant is also an attribute of this module, so a command
can be given one as `--implementation localspan_check.mutants:NAME`.

Examples
--------
>>> from localspan_check import mutants
>>> print(mutants.drops_center_edge.breaks)
stretch
>>> mutants.MUTANTS["drops_center_edge"] is mutants.drops_center_edge
True
"""

from localspan_check.algorithms.registry import ENTRIES
from localspan_check.harness.mutants import Mutant

__all__ = ["MUTANTS"]

MUTANTS = {mutant.name: mutant for entry in ENTRIES.values() for mutant in entry.mutants()}


def __getattr__(name: str) -> Mutant:
    if name not in MUTANTS:
        raise AttributeError(f"there is no mutant named {name!r}")
    return MUTANTS[name]
