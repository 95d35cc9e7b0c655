"""Finding the inputs of the vectors: running this module rewrites those that are stored.

Its arguments, if any, name the algorithms. Run it after adding a rule, an erratum or a wrong
implementation: a test fails until the vectors cover that.
"""

import sys
from collections.abc import Callable
from functools import partial
from itertools import islice

from localspan.atomic import write_text
from localspan_check.algorithms.registry import ENTRIES, entry_named
from localspan_check.conform.vectors.goals import Goal, goals
from localspan_check.engines.sampled import generated
from localspan_check.paper.errata import ERRATA, stored_cases
from localspan_check.run.shrink import shrink
from localspan_spec.model.case import Case
from localspan_spec.model.case_format import dumps

_MOST_CASES = 3000
_STARTS = 4
"""Shrinking ends in a local minimum, so the best of several is taken."""


def meets(goal: Goal, case: Case, *, dropping: bool) -> bool:
    """Whether the case meets the goal; if asked, with an edge that the specification drops."""
    solution = entry_named(goal.algorithm).solve(case)
    drops = len(solution.kept) < len(case.graph.edges)
    return (drops or not dropping) and goal.is_met(case, solution)


def smallest(goal: Goal) -> Case | None:
    """A small case that meets the goal, and drops an edge unless no such case turns up."""
    kind, _, name = goal.name.partition(":")
    if kind == "erratum":
        return stored_cases(ERRATA[name]).smallest
    for dropping in (True, False):
        test = partial(meets, goal, dropping=dropping)
        cases = (generated(goal.algorithm, 0, number) for number in range(_MOST_CASES))
        if found := [_shrunk(case, test) for case in islice(filter(test, cases), _STARTS)]:
            return min(found, key=lambda case: (case.graph.n, len(case.graph.edges)))
    return None


def _shrunk(case: Case, test: Callable[[Case], bool]) -> Case:
    return shrink(case, lambda candidate, focus: test(candidate)).case


def inputs(algorithm: str) -> str:
    """One line for each distinct case, with the goals that led to it."""
    found: dict[str, tuple[Case, list[str]]] = {}
    for goal in goals(algorithm):
        if case := smallest(goal):
            found.setdefault(dumps(case), (case, []))[1].append(goal.name)
    return "".join(dumps(case, covers=covers) + "\n" for case, covers in found.values())


if __name__ == "__main__":
    for name in sys.argv[1:] or ENTRIES:
        if path := ENTRIES[name].extras.vectors:
            write_text(path, inputs(name))
