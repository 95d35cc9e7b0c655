"""The properties of a large case: those that the answers for a few edges can show."""

from dataclasses import dataclass, field
from enum import StrEnum

from localspan import LCA, Answer
from localspan_check.algorithms.entry import Solution
from localspan_check.algorithms.registry import entry_named
from localspan_check.harness.case import LargeCase
from localspan_check.harness.examine import noting_faults
from localspan_check.harness.implementation import ImplementationUnderTest
from localspan_check.harness.meter import Meter, RunawayError
from localspan_check.harness.results import Property, Result, Violation
from localspan_check.harness.survey import DeclaredRun, hold_to_declaration
from localspan_check.harness.trial import MOST_PROBES, Fuel, Questions, Sample
from localspan_spec.algorithms.kept import Kept
from localspan_spec.bounds import Bounds
from localspan_spec.model.errors import TooLargeError
from localspan_spec.model.graph import Edge

_OF_BUDGETS = (Property.PROBES, Property.ALL_NEIGHBORS)
_LEAST_ASKED = 2
_MOST_FOR_THE_REFERENCE = 3_000_000


class Judge(StrEnum):
    """Who says what the right answers are."""

    WRITTEN = "the specification"
    SMALL = "the specification, on a small case that it maps back to"
    REFERENCE = "the reference LCA"
    DECLARED = "the bounds that were declared"


@dataclass
class LargeExamination:
    """What the checkers made of one large case."""

    case: LargeCase
    judge: Judge
    results: dict[str, Result] = field(default_factory=dict)
    questions: Questions | None = None
    solution: Solution | None = None
    """That of `case.specified_by`."""
    declared: DeclaredRun | None = None

    @property
    def violations(self) -> list[Violation]:
        """One witness for each property that failed."""
        return [r.violation for r in self.results.values() if r.violation is not None]


def examine_large(
    case: LargeCase,
    implementation: ImplementationUnderTest,
    *,
    once: bool = False,
    allowance: int | None = None,
    fuel: Fuel | None = None,
) -> LargeExamination:
    """Ask the case's edges: all, or the first few and more until the `allowance` is spent."""
    entry = entry_named(case.algorithm.name)
    if Property.AGREEMENT not in implementation.properties:
        found = LargeExamination(case, Judge.DECLARED)
        with noting_faults(case, found.results):
            found.declared = hold_to_declaration(
                case, implementation, found.results, fuel or Fuel()
            )
        return found
    judge = Judge.SMALL if case.small else Judge.WRITTEN if case.specified_by else Judge.REFERENCE
    found = LargeExamination(case, judge)
    with noting_faults(case, found.results):
        implementation.promise(case)
        if case.specified_by is not None:
            found.solution = case.known[1] if case.known else entry.solve(case.specified_by.case)
        kept, bounds = _expected(case, found.solution)
        least = len(case.asked) if allowance is None else _LEAST_ASKED
        sample = Sample(case.asked, least, allowance or 0, once)
        found.questions = Questions(case, implementation, kept, bounds, sample, fuel)
        skipped = {Property.SYMMETRY, Property.ORDER} if once else set()
        skipped.update(_OF_BUDGETS if judge is Judge.REFERENCE else ())
        for name, checker in entry.local_checkers.items():
            is_wanted = name in implementation.properties and name not in skipped
            if is_wanted and (result := checker(found.questions)) is not None:
                found.results[name] = result
    return found


def unbounded(case: LargeCase) -> Bounds:
    """Budgets follow from the specification's structure, so a case too large for that has none."""
    return Bounds(lambda e: case.graph.n, case.graph.edge_count, lambda e: MOST_PROBES)


def reference_answer(case: LargeCase, e: Edge) -> Answer:
    """A few bytes can state a list that no machine could read, so the query has a limit."""
    meter = Meter(case.oracle, _MOST_FOR_THE_REFERENCE)
    try:
        return LCA(case.algorithm.name, meter, case.params, case.tape).query(*e)
    except RunawayError:
        raise TooLargeError(
            f"the reference LCA of {case.algorithm.name} needs over {meter.limit:,} probes for "
            f"the edge {tuple(e)}"
        ) from None


def _expected(case: LargeCase, solution: Solution | None) -> tuple[Kept, Bounds]:
    if solution is None or case.specified_by is None:
        rules = {e: reference_answer(case, e).rule for e in case.asked}
        return {e: (rule,) for e, rule in rules.items() if rule}, unbounded(case)
    back = {e: case.specified_by.edge_for(e) for e in case.asked}
    own, lists = solution.bounds, solution.bounds.all_neighbors
    return {e: solution.kept[small] for e, small in back.items() if small in solution.kept}, Bounds(
        lambda e: own.stretch(back[e]),
        own.size,
        lambda e: own.probes(back[e]),
        None if lists is None else lambda e: lists(back[e]),
    )
