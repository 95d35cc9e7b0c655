"""Shrinking a counterexample, so that the same property still fails.

An explicit case goes to the search of `search.py`. A large case is generated again at lower sizes.
"""

import dataclasses
from collections.abc import Callable, Set
from contextlib import suppress
from itertools import pairwise, starmap
from typing import cast

import msgspec
from msgspec.structs import replace

from localspan_check.generate.families import BuiltCase
from localspan_check.harness.case import OracleCase
from localspan_check.harness.case_format import from_document, to_document
from localspan_check.harness.implementation import ImplementationUnderTest, UntestableError
from localspan_check.harness.paths import shortest_detour
from localspan_check.harness.results import EVERY_PROPERTY, Property, Violation, vertices_named
from localspan_check.harness.selection import ALL_EDGES, Fuel, Listed, OutOfFuelError, Stratified
from localspan_check.run.examine import examine
from localspan_check.run.large_cases import family_named, is_as_generated, made
from localspan_check.run.outcome import Counterexample, Unshrunk
from localspan_check.run.shrink.draft import Draft
from localspan_check.run.shrink.search import EFFORT, GiveUpError, Shrunk, shrink
from localspan_spec.model.case import Case
from localspan_spec.model.graph import Edge, edge
from localspan_spec.model.params import ProgramParams

SECONDS = 12.0
"""The seconds that all the shrinking of one run may take, roughly."""

_SOLVED_PER_SECOND = 150_000
"""The vertices and edges that a specification solves in a second, roughly."""
_OTHER_SEEDS = (6, 40, 300)
_FEW_EDGES = 40
"""While a case has more edges than this, most candidates are tested on a sample of them."""
_LEAST_WORK = 2000
_MOST_WORK = 2_000_000
_COST_OF_ALL_EDGES = 4
"""The effort is divided by this where every edge is asked."""


def minimised(
    counterexample: Counterexample,
    implementation: ImplementationUnderTest,
    seconds: float = SECONDS,
    on_smaller: Callable[[Counterexample], None] = lambda counterexample: None,
) -> Counterexample:
    """The shrunk counterexample; the one given, if it does not fail again.

    The `seconds` are turned into a count of probes, so that the result is the same on any machine.
    """
    fuel, stored = (
        Fuel(seconds * implementation.probes_per_second),
        from_document(counterexample.case),
    )
    if stored.explicit is not None:
        case = stored.explicit
    else:
        counterexample = _at_least_size(counterexample, stored, implementation, fuel, on_smaller)
        if (
            counterexample.border
            or (plain := _as_small_case(counterexample, implementation, fuel)) is None
        ):
            return counterexample
        counterexample, case = plain
    first = counterexample

    def smaller(candidate: Case, violation: Violation) -> None:
        if candidate is not case:
            unshrunk = first.unshrunk or _unshrunk(first, case)
            on_smaller(
                Counterexample(to_document(candidate), violation, first.origin, unshrunk=unshrunk)
            )

    test = _FailureTest(implementation, counterexample.violation, fuel, smaller)
    focus = focus_of(case, counterexample.violation)
    if not test.reproduces(case, focus):
        return counterexample
    rough = Shrunk(case, focus, False, tuple(case.graph.vertices))
    if not implementation.answers_queries and focus is not None:
        cycle = _only_with_detour(case, focus, implementation, fuel)
        if cycle is not None and test.reproduces(cycle, focus):
            rough = rough._replace(case=cycle)
    if len(case.graph.edges) > _FEW_EDGES and not test.needs_all_edges:
        rough = shrink(case, test.by_sample, focus)
    small = Shrunk(rough.case, rough.focus, False, tuple(rough.case.graph.vertices))
    affordable = test.needs_all_edges or not has_many_edges(rough.case)
    if affordable and (rough.case is case or test.reproduces(rough.case, rough.focus)):
        small = shrink(rough.case, test.by_all_edges, rough.focus, EFFORT // _COST_OF_ALL_EDGES)
    if not implementation.answers_queries:
        small = _under_other_seeds(small, test)
    document = to_document(small.case)
    return Counterexample(
        document,
        test.violation,
        counterexample.origin,
        small.minimal,
        counterexample.labels
        and tuple(counterexample.labels[rough.vertices[v]] for v in small.vertices),
        counterexample.unshrunk
        or (None if document == counterexample.case else _unshrunk(counterexample, case)),
    )


def _only_with_detour(
    case: Case, dropped: Edge, implementation: ImplementationUnderTest, fuel: Fuel
) -> Case | None:
    """The case with no edges but the dropped one and its best detour in the program's spanner.

    Each removal gives the edges another order, so this cycle is hard to reach one step at a time.
    """
    with suppress(OutOfFuelError, UntestableError):
        examined = examine(case, implementation, fuel=fuel)
        if examined.trial and Property.STRETCH in examined.results:
            path = shortest_detour(case.graph, examined.trial.kept, *dropped)
            cycle = {dropped, *starmap(edge, pairwise(path))}
            others = [e for e in case.graph.edges if e not in cycle]
            return Draft.of(case).without_edges(others, follow=False).case()
    return None


def _under_other_seeds(small: Shrunk, test: "_FailureTest") -> Shrunk:
    """Go on shrinking a case that fails for some seeds only, with ever more seeds for each step."""
    for seeds in _OTHER_SEEDS:
        with suppress(GiveUpError):
            if test.fails_under_every_seed(small.case, _OTHER_SEEDS[0]):
                break
        smaller = shrink(small.case, test.by_all_edges, small.focus, EFFORT, seeds)
        vertices = tuple(small.vertices[v] for v in smaller.vertices)
        is_minimal = smaller.minimal or (small.minimal and smaller.case == small.case)
        small = Shrunk(smaller.case, smaller.focus, is_minimal, vertices)
    return small


def _as_small_case(
    counterexample: Counterexample, implementation: ImplementationUnderTest, fuel: Fuel
) -> tuple[Counterexample, Case] | None:
    """The explicit form of a large case, if that fails too.

    The fault may not need a large graph.
    """
    large = from_document(counterexample.case)
    if (small := large.solvable) is None or has_many_edges(small.case):
        return None
    case = cast("Case", from_document(to_document(small.case)).explicit)
    with suppress(OutOfFuelError, UntestableError):
        for violation in examine(case, implementation, fuel=fuel).violations:
            return replace(counterexample, case=to_document(case), violation=violation), case
    return None


def _unshrunk(counterexample: Counterexample, case: Case) -> Unshrunk:
    graph, violation = case.graph, counterexample.violation
    labels = (
        tuple(counterexample.labels[v] for v in vertices_named(violation))
        if counterexample.labels
        else ()
    )
    return Unshrunk(graph.n, len(graph.edges), violation, labels)


class _FailureTest:
    """The shrinker's test of a candidate. It remembers how the last failing candidate failed."""

    def __init__(
        self,
        implementation: ImplementationUnderTest,
        violation: Violation,
        fuel: Fuel,
        on_failure: Callable[[Case, Violation], None],
    ) -> None:
        self.violation = violation
        self._fuel, self._on_failure = fuel, on_failure
        self.needs_all_edges = (
            violation.property in OF_ALL_ANSWERS or not implementation.answers_queries
        )
        self._implementation = implementation
        # An error may come from any pass, so that one property is not enough to meet it again.
        self._properties: Set[str] = {violation.property}
        if violation.property == Property.ANSWERS or not implementation.answers_queries:
            self._properties = EVERY_PROPERTY

    def reproduces(self, case: Case, focus: Edge | None) -> bool:
        """Whether the case fails again.

        The property is tried alone first, and then with the others.
        """
        try:
            if self.needs_all_edges or not has_many_edges(case):
                if self.by_all_edges(case, focus):
                    return True
                self._properties = EVERY_PROPERTY
                return bool(self.by_all_edges(case, focus))
            return bool(self._fails(case, focus, 0) or self._fails(case, focus, _MOST_WORK))
        except GiveUpError:
            return False

    def by_all_edges(self, case: Case, focus: Edge | None) -> bool | Edge:
        return self._fails(case, focus, None)

    def fails_under_every_seed(self, case: Case, seeds: int) -> bool:
        """Whether the case fails under each of the first seeds. This remembers nothing."""
        scratch = _FailureTest(self._implementation, self.violation, self._fuel, lambda *_: None)
        params = cast("ProgramParams", case.params)
        reseeded = (dataclasses.replace(params, seed=seed + 1) for seed in range(seeds))
        return all(
            scratch.by_all_edges(dataclasses.replace(case, params=p), None) for p in reseeded
        )

    def by_sample(self, case: Case, focus: Edge | None) -> bool | Edge:
        edges = len(case.graph.edges)
        # A replay asks in another order than a sample does.
        exact = self.violation.property == Property.ORDER and not has_many_edges(case)
        sampled = edges > _FEW_EDGES and not exact
        return self._fails(case, focus, _LEAST_WORK + edges if sampled else None)

    def _fails(self, case: Case, focus: Edge | None, work_limit: int | None) -> bool | Edge:
        if self._implementation.adapted(case) is not case:
            return False
        try:
            size = case.graph.n + len(case.graph.edges)
            self._fuel.spend(size * self._implementation.probes_per_second // _SOLVED_PER_SECOND)
            least = 1 if focus is not None and self._properties != EVERY_PROPERTY else None
            edges = (
                ALL_EDGES
                if work_limit is None
                else Stratified(work_limit, focus=focus, least=least)
            )
            examined = examine(
                case, self._implementation, None, edges, self._fuel, properties=self._properties
            )
        except (UntestableError, OutOfFuelError):
            raise GiveUpError from None
        result = examined.results.get(self.violation.property)
        if result is None or result.violation is None:
            return False
        self.violation = result.violation
        self._on_failure(case, result.violation)
        return focus_of(case, result.violation) or True


def _at_least_size(
    counterexample: Counterexample,
    case: OracleCase,
    implementation: ImplementationUnderTest,
    fuel: Fuel,
    on_smaller: Callable[[Counterexample], None],
) -> Counterexample:
    """The case of the family's least failing size, found by doubling and then by bisection."""
    provenance, algorithm = case.provenance, case.algorithm.name
    family = family_named(algorithm, provenance.family) if provenance else None
    if provenance is None or family is None or not is_as_generated(case):
        return counterexample
    first = counterexample.unshrunk or Unshrunk(
        case.graph.n, case.graph.edge_count, counterexample.violation
    )
    passes, fails = family.least - 1, provenance.size
    passing: BuiltCase | None = None
    failing = made(algorithm, family, provenance.seed, provenance.number, provenance.size)

    def take_if_it_fails(candidate: OracleCase) -> bool:
        nonlocal counterexample
        examined = examine(
            candidate, implementation, None, Listed(repeats=not family.is_slow), fuel
        )
        for violation in examined.violations[:1]:
            counterexample = Counterexample(
                to_document(candidate), violation, counterexample.origin, unshrunk=first
            )
            on_smaller(counterexample)
        return bool(examined.violations)

    with suppress(OutOfFuelError, UntestableError):
        while fails - passes > 1:
            doubled = max(family.least, (1 << max(passes - 1, 1).bit_length()) + 1)
            size = doubled if passes < doubled < fails else (passes + fails) // 2
            size = family.least if passing is None else size
            # The time that the specification takes is paid for too.
            seconds = family.seconds * min(1, size / max(family.sizes, default=size))
            fuel.spend(int(seconds * implementation.probes_per_second))
            built = made(algorithm, family, provenance.seed, provenance.number, size)
            if take_if_it_fails(built.case):
                fails, failing = size, built
            else:
                passes, passing = size, built
    fuel.most += implementation.probes_per_second
    with suppress(OutOfFuelError, UntestableError):
        any(map(take_if_it_fails, failing.parts))
    if passing is None:
        return counterexample
    return msgspec.structs.replace(counterexample, border=_border(passing, failing))


def _border(passing: BuiltCase, failing: BuiltCase) -> str:
    def sizes(built: BuiltCase) -> dict[str, int]:
        graph = built.case.graph
        values = {quantity.words: value for quantity, value in built.values.items()}
        return values or {"n": graph.n, "the greatest degree": graph.max_degree}

    below, above = sizes(passing), sizes(failing)
    if not (grown := [words for words in above if below.get(words, 0) < above[words]]):
        return ""
    if all(above[words] == below.get(words, 0) + 1 for words in grown):
        return f"It fails once {' and '.join(f'{w} passes {below[w]:,}' for w in grown)}."
    steps = (f"{words} goes from {below.get(words, 0):,} to {above[words]:,}" for words in grown)
    return f"It starts to fail as {' and '.join(steps)}."


MOST_EDGES_ASKED = 1000
"""Up to so many edges, a saved case is replayed in full."""


OF_ALL_ANSWERS = frozenset({Property.STRETCH, Property.SIZE})
"""The properties that a sample of an implementation's answers says little about."""


def has_many_edges(case: Case) -> bool:
    """Whether asking every edge may take too long."""
    return sum(map(len, case.graph.neighbors)) > 2 * MOST_EDGES_ASKED


def focus_of(case: Case, violation: Violation) -> Edge | None:
    """An edge that shows the violation when it alone is asked, if one is likely to."""
    neighbors = case.graph.neighbors
    if violation.edge is not None and violation.edge[1] in neighbors[violation.edge[0]]:
        return edge(*violation.edge)
    if violation.vertex is not None and neighbors[violation.vertex]:
        return edge(violation.vertex, neighbors[violation.vertex][0])
    return None
