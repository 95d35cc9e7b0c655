"""Test oracles: where the right answers and the bounds of a case come from."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import ClassVar, NamedTuple, cast

from localspan import LCA, Answer
from localspan_check.harness.case import OracleCase, Solution, SourceCase
from localspan_check.harness.implementation import ImplementationUnderTest
from localspan_check.harness.meter import Meter, RunawayError
from localspan_spec.algorithms.kept import Kept
from localspan_spec.bounds import Bounds
from localspan_spec.model.case import Case
from localspan_spec.model.errors import TooLargeError
from localspan_spec.model.graph import Edge

MOST_PROBES = 20_000_000
"""The most probes that a query on a large graph may make, whatever its budget."""
_MOST_FOR_THE_REFERENCE = 3_000_000


class Expected(NamedTuple):
    """What an implementation must do on one case."""

    kept: Kept | None
    """The rules that keep each edge that may be asked; None if any spanner in bounds will do."""
    bounds: Bounds
    solution: Solution | None = None
    """The specification's solution, if `kept` and `bounds` come from it."""


class Expectation(ABC):
    """A test oracle: a source of the right answers and the bounds for a case."""

    name: ClassVar[str]
    """The name of this test oracle in verdicts and reports."""
    has_budgets: ClassVar[bool] = True
    """Whether this test oracle gives real probe budgets, and not only a cap."""

    @abstractmethod
    def of(self, case: OracleCase, declared: Bounds | None) -> Expected:
        """The right answers and bounds for a case. `declared` has the implementation's bounds."""


@dataclass(frozen=True)
class Specification(Expectation):
    """The specification, run on the case itself. This is differential testing."""

    name = "the specification"
    solve: Callable[[Case], Solution]

    def of(self, case: OracleCase, declared: Bounds | None) -> Expected:
        solution = case.solution or self.solve(cast("SourceCase", case.solvable).case)
        return Expected(solution.kept, solution.bounds, solution)


class SpecificationOfSource(Specification):
    """The specification, run on the source case of a large one. This is metamorphic testing."""

    name = "the specification, on a small case that it maps back to"

    def of(self, case: OracleCase, declared: Bounds | None) -> Expected:
        kept, bounds, solution = super().of(case, declared)
        origin = {e: cast("SourceCase", case.source).edge_for(e) for e in case.asked}
        rules = {e: cast("Kept", kept).get(origin[e]) for e in case.asked}
        lists = bounds.all_neighbors
        carried_over = Bounds(
            lambda e: bounds.stretch(origin[e]),
            bounds.size,
            lambda e: bounds.probes(origin[e]),
            None if lists is None else lambda e: lists(origin[e]),
        )
        return Expected({e: why for e, why in rules.items() if why}, carried_over, solution)


class ReferenceAnswers(Expectation):
    """The reference LCA, for a graph that is too large for the specification.

    Budgets follow from the specification's structure, so there are none.
    """

    name = "the reference LCA"
    has_budgets = False

    def of(self, case: OracleCase, declared: Bounds | None) -> Expected:
        rules = {e: reference_answer(case, e).rule for e in case.asked}
        return Expected({e: (rule,) for e, rule in rules.items() if rule}, no_bounds(case))


class DeclaredBounds(Expectation):
    """The bounds that the implementation declares itself. This is property-based testing."""

    name = "the bounds that were declared"

    def of(self, case: OracleCase, declared: Bounds | None) -> Expected:
        return Expected(None, cast("Bounds", declared))


def strongest_expectation(
    case: OracleCase, implementation: ImplementationUnderTest, solve: Callable[[Case], Solution]
) -> Expectation:
    """The strictest test oracle that applies to this implementation and case."""
    if not implementation.follows_specification:
        return DeclaredBounds()
    if case.source is not None:
        return SpecificationOfSource(solve)
    return ReferenceAnswers() if case.solvable is None else Specification(solve)


def no_bounds(case: OracleCase) -> Bounds:
    """Trivial bounds, which every spanner of the case meets."""
    return Bounds(lambda e: case.graph.n, case.graph.edge_count, lambda e: MOST_PROBES)


def reference_answer(case: OracleCase, e: Edge) -> Answer:
    """Ask the reference LCA about an edge. Raise `TooLargeError` if it takes too many probes."""
    meter = Meter(case.oracle, _MOST_FOR_THE_REFERENCE)
    try:
        return LCA(case.algorithm.name, meter, case.params, case.tape).query(*e)
    except RunawayError:
        raise TooLargeError(
            f"the reference LCA of {case.algorithm.name} needs over {meter.limit:,} probes for "
            f"the edge {tuple(e)}"
        ) from None
