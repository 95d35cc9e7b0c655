"""Shrinking a counterexample, so that the same property still fails."""

from collections.abc import Callable, Set
from contextlib import suppress
from typing import cast

from msgspec.structs import replace

from localspan_check.harness.case import LargeCase
from localspan_check.harness.case_format import from_document
from localspan_check.harness.examine import examine
from localspan_check.harness.implementation import ImplementationUnderTest, UntestableError
from localspan_check.harness.results import Property, Violation
from localspan_check.harness.trial import Fuel, OutOfFuelError
from localspan_check.run.outcome import Counterexample, Unshrunk
from localspan_check.run.shrink.by_recipe import by_recipe
from localspan_check.run.shrink.recheck import (
    OF_ALL_ANSWERS,
    examine_sample,
    focus_of,
    is_large,
    witnesses,
)
from localspan_check.run.shrink.search import EFFORT, GiveUpError, Shrunk, shrink
from localspan_spec.model.case import Case
from localspan_spec.model.case_format import from_document as from_small_document
from localspan_spec.model.case_format import to_document
from localspan_spec.model.graph import Edge

SECONDS = 12.0
"""Roughly what the shrinking of one run may take."""

_SOLVED_PER_SECOND = 150_000
"""Vertices and edges."""
_FEW_EDGES = 40
"""While a case has more, most candidates are judged by a sample of their edges."""
_LEAST_ALLOWANCE = 2000
_PATIENT_ALLOWANCE = 2_000_000
_DEARER = 4
"""The effort is divided by this where every edge is asked."""


def minimised(
    found: Counterexample,
    implementation: ImplementationUnderTest,
    seconds: float = SECONDS,
    on_smaller: Callable[[Counterexample], None] = lambda found: None,
) -> Counterexample:
    """The shrunk counterexample; the one given, if it does not fail again.

    The `seconds` are turned into a count of probes, so that the result is the same on any machine.
    """
    fuel, case = Fuel(seconds * implementation.probes_per_second), from_document(found.case)
    if isinstance(case, LargeCase):
        found = by_recipe(found, case, implementation, fuel, on_smaller)
        if found.border or (plain := _as_small_case(found, implementation, fuel)) is None:
            return found
        found, case = plain
    first = found

    def smaller(candidate: Case, violation: Violation) -> None:
        if candidate is not case:
            unshrunk = first.unshrunk or _unshrunk(first, case)
            on_smaller(
                Counterexample(to_document(candidate), violation, first.origin, unshrunk=unshrunk)
            )

    judge = _Judge(implementation, found.violation, fuel, smaller)
    focus = focus_of(case, found.violation)
    if not judge.reproduces(case, focus):
        return found
    rough = Shrunk(case, focus, False, tuple(case.graph.vertices))
    if len(case.graph.edges) > _FEW_EDGES and not judge.needs_all_edges:
        rough = shrink(case, judge.by_sample, focus)
    small = Shrunk(rough.case, rough.focus, False, tuple(rough.case.graph.vertices))
    affordable = judge.needs_all_edges or not is_large(rough.case)
    if affordable and (rough.case is case or judge.reproduces(rough.case, rough.focus)):
        small = shrink(rough.case, judge.by_all_edges, rough.focus, EFFORT // _DEARER)
    document = to_document(small.case)
    return Counterexample(
        document,
        judge.violation,
        found.origin,
        small.minimal,
        found.labels and tuple(found.labels[rough.vertices[v]] for v in small.vertices),
        found.unshrunk or (None if document == found.case else _unshrunk(found, case)),
    )


def _as_small_case(
    found: Counterexample, implementation: ImplementationUnderTest, fuel: Fuel
) -> tuple[Counterexample, Case] | None:
    """A recipe that fails at its least size may not need to be large at all."""
    large = cast("LargeCase", from_document(found.case))
    if (small := large.specified_by) is None or is_large(small.case):
        return None
    case = from_small_document(to_document(small.case))
    with suppress(OutOfFuelError, UntestableError):
        for violation in examine(case, implementation, fuel=fuel).violations:
            return replace(found, case=to_document(case), violation=violation), case
    return None


def _unshrunk(found: Counterexample, case: Case) -> Unshrunk:
    graph, violation = case.graph, found.violation
    labels = tuple(found.labels[v] for v in witnesses(violation)) if found.labels else ()
    return Unshrunk(graph.n, len(graph.edges), violation, labels)


class _Judge:
    """Says whether a candidate fails, and remembers how the last one that did so failed."""

    def __init__(
        self,
        implementation: ImplementationUnderTest,
        violation: Violation,
        fuel: Fuel,
        on_failure: Callable[[Case, Violation], None],
    ) -> None:
        self.violation = violation
        self._fuel, self._on_failure = fuel, on_failure
        self.needs_all_edges = violation.property in OF_ALL_ANSWERS
        self._implementation = implementation
        # An error may come from any pass, so that one property is not enough to meet it again.
        self._properties: Set[str] | None = {violation.property}
        if violation.property == Property.ANSWERS:
            self._properties = None

    def reproduces(self, case: Case, focus: Edge | None) -> bool:
        """Try the cheap way first. A query may also run away in a pass for another property."""
        try:
            if self.needs_all_edges or not is_large(case):
                if self.by_all_edges(case, focus):
                    return True
                self._properties = None
                return bool(self.by_all_edges(case, focus))
            return bool(
                self._judged(case, focus, 0) or self._judged(case, focus, _PATIENT_ALLOWANCE)
            )
        except GiveUpError:
            return False

    def by_all_edges(self, case: Case, focus: Edge | None) -> bool | Edge:
        return self._judged(case, focus, None)

    def by_sample(self, case: Case, focus: Edge | None) -> bool | Edge:
        edges = len(case.graph.edges)
        # A replay asks in another order than a sample does.
        exact = self.violation.property == Property.ORDER and not is_large(case)
        sampled = edges > _FEW_EDGES and not exact
        return self._judged(case, focus, _LEAST_ALLOWANCE + edges if sampled else None)

    def _judged(self, case: Case, focus: Edge | None, allowance: int | None) -> bool | Edge:
        try:
            size = case.graph.n + len(case.graph.edges)
            self._fuel.spend(size * self._implementation.probes_per_second // _SOLVED_PER_SECOND)
            if allowance is None:
                examined = examine(case, self._implementation, self._properties, fuel=self._fuel)
            else:
                examined = examine_sample(
                    case, self._implementation, focus, allowance, self._properties, self._fuel
                )
        except (UntestableError, OutOfFuelError):
            raise GiveUpError from None
        result = examined.results.get(self.violation.property)
        if result is None or result.violation is None:
            return False
        self.violation = result.violation
        self._on_failure(case, result.violation)
        return focus_of(case, result.violation) or True
