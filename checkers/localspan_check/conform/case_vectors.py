"""The test vectors: small cases with their expected results, for a port's unit tests.

Each vector is the smallest case that we found for a goal such as `rule:bucket`. Only the inputs are
stored, and all that is expected comes from the specification. Running this module searches for the
inputs again, for the algorithms that its arguments name, or else for all. Do that after adding a
rule, an erratum or a mutant, since a test fails until the vectors cover it.
"""

import json
import sys
from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice
from typing import NamedTuple

from localspan import GraphOracle
from localspan.atomic import write_text
from localspan_check.algorithms.registry import ENTRIES, entry_named, solution_to_print
from localspan_check.engines.sampled import generated
from localspan_check.harness.case import Solution
from localspan_check.harness.implementation import ImplementationUnderTest
from localspan_check.paper.errata import ERRATA, Erratum, stored_cases
from localspan_check.paper.errata.defects import VERBATIM
from localspan_check.run.shrink import shrink
from localspan_spec.model.case import Case
from localspan_spec.model.case_format import dumps, from_json_value
from localspan_spec.model.graph import Edge
from localspan_spec.model.rules import Rule


class VectorGoal(NamedTuple):
    """Something that one vector of an algorithm must show."""

    algorithm: str
    name: str
    is_met: Callable[[Case, Solution], bool]


def goals(algorithm: str) -> Iterator[VectorGoal]:
    """A goal for each rule, situation and erratum, and each mutant that gives wrong answers."""
    entry = entry_named(algorithm)
    for rule in entry.algorithm.rules:
        yield VectorGoal(algorithm, f"rule:{rule}", partial(_is_only_reason, rule))
    for name, occurs in entry.coverage_goals.items():
        yield VectorGoal(algorithm, f"shape:{name}", partial(_has_shape, occurs))
    for name, erratum in ERRATA.items():
        if erratum.algorithm == algorithm:
            yield VectorGoal(algorithm, f"erratum:{name}", partial(_fails_as_printed, erratum))
    for wrong in entry.mutants():
        if wrong.gives_wrong_answers:
            yield VectorGoal(algorithm, f"fault:{wrong.name}", partial(_answers_wrongly, wrong))


def kept_by(implementation: ImplementationUnderTest, case: Case) -> list[Edge]:
    """What a user of the vectors would compute: each edge asked once, with nothing remembered."""
    start = partial(
        implementation.start, case.algorithm.name, GraphOracle(case.graph), case.params, case.tape
    )
    answers = {e: start().query(*e) for e in case.graph.edges}
    return [e for e, answer in answers.items() if getattr(answer, "kept", answer)]


def _is_only_reason(rule: Rule, case: Case, solution: Solution) -> bool:
    return (rule,) in solution.kept.values()


def _has_shape(occurs: Callable[[object], bool], case: Case, solution: Solution) -> bool:
    return occurs(solution.structure)


def _fails_as_printed(erratum: Erratum, case: Case, solution: Solution) -> bool:
    return erratum.run(case, VERBATIM).failure is not None


def _answers_wrongly(wrong: ImplementationUnderTest, case: Case, solution: Solution) -> bool:
    try:
        return kept_by(wrong, case) != sorted(solution.kept)
    except Exception:
        # A vector must catch it by a wrong edge, which a port of it would give as well.
        return False


_MOST_CASES = 3000
_STARTS = 4
"""Shrinking ends in a local minimum, so the best of several is taken."""


def meets(goal: VectorGoal, case: Case, *, dropping: bool) -> bool:
    """Whether the case meets the goal; if asked, with an edge that the specification drops."""
    solution = solution_to_print(case)
    drops = len(solution.kept) < len(case.graph.edges)
    return (drops or not dropping) and goal.is_met(case, solution)


def smallest(goal: VectorGoal) -> Case | None:
    """A small case that meets the goal, and drops an edge unless no such case turns up."""
    kind, _, name = goal.name.partition(":")
    if kind == "erratum":
        return stored_cases(ERRATA[name]).smallest
    for dropping in (True, False):
        test = partial(meets, goal, dropping=dropping)
        cases = (generated(goal.algorithm, 0, number) for number in range(_MOST_CASES))
        if shrunk := [_shrunk(case, test) for case in islice(filter(test, cases), _STARTS)]:
            return min(shrunk, key=lambda case: (case.graph.n, len(case.graph.edges)))
    return None


def _shrunk(case: Case, test: Callable[[Case], bool]) -> Case:
    return shrink(case, lambda candidate, focus: test(candidate)).case


def inputs(algorithm: str) -> str:
    """Search for the inputs. Gives a line for each distinct case, with the goals that led to it."""
    distinct: dict[str, tuple[Case, list[str]]] = {}
    for goal in goals(algorithm):
        if case := smallest(goal):
            distinct.setdefault(dumps(case), (case, []))[1].append(goal.name)
    return "".join(dumps(case, covers=covers) + "\n" for case, covers in distinct.values())


class Vector(NamedTuple):
    """A minimised case."""

    case: Case
    covers: list[str]
    """The goals that it was minimised for."""

    def line(self) -> str:
        """The case, with the specification's edges, rules and intermediate values."""
        entry = entry_named(self.case.algorithm.name)
        solution = solution_to_print(self.case)
        edges = sorted(solution.kept)
        return dumps(
            self.case,
            covers=self.covers,
            edges=edges,
            rules=[solution.kept[e] for e in edges],
            values=entry.values(solution.structure) if entry.values else {},
        )


def vectors(algorithm: str) -> Iterator[Vector]:
    """The vectors of an algorithm. A plug-in has no stored inputs, so they are searched for."""
    if path := entry_named(algorithm).vectors:
        lines = path.read_text(encoding="utf-8")
    else:
        lines = inputs(algorithm)
    for stored in map(json.loads, lines.splitlines()):
        yield Vector(from_json_value(stored), stored["covers"])


if __name__ == "__main__":
    for name in sys.argv[1:] or ENTRIES:
        if path := ENTRIES[name].vectors:
            write_text(path, inputs(name))
