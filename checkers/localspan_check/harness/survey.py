"""Holding an LCA to the bounds that it declares, on a graph too large to ask every edge of."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import pairwise, product
from math import exp, inf, log
from typing import cast

import msgspec

from localspan import Oracle
from localspan.local.neighborhoods import neighbors_at
from localspan_check.choices import SeededChoices
from localspan_check.harness.case import ImplicitGraph, LargeCase
from localspan_check.harness.implementation import ImplementationUnderTest
from localspan_check.harness.meter import Meter, RecordingMeter, RunawayError
from localspan_check.harness.paths import outward
from localspan_check.harness.results import Halted, Property, Result, Violation
from localspan_check.harness.selection import uniform_edge
from localspan_check.harness.trial import Fuel, Questions, over_budget
from localspan_spec.bounds import Bounds
from localspan_spec.model.errors import TooLargeError
from localspan_spec.model.graph import Edge, Vertex, edge

FALSE_ALARM_RATE = 1e-9
"""The most chance that a true bound on the size is rejected on one graph."""

_MOST_SAMPLES = 200
_FEW_SAMPLES = 6
"""Where the size is not in question."""
_ALLOWANCE = 40_000
"""The probes after which no more is asked, unless the test of the size could not yet reject."""
_MOST_FOR_THE_TEST = 3_000_000
_MOST_FOR_A_QUERY = 300_000
_MOST_FOR_A_DETOUR = 5000
"""In queries."""
_MOST_PATHS = 40
"""Those that are tried among the edges that the subject has probed."""
_MOST_PAIRS = 100_000


class DeclaredRun(msgspec.Struct):
    """What was declared for one graph, and what was seen of it."""

    algorithm: str
    graph: str
    n: int
    edges: int
    stretch: int
    size: int
    probes: int
    asked: int = 0
    """Uniform edges; 0 if the first query went on for too long."""
    kept: int = 0
    most_probes: int = 0
    size_bites: bool = False
    """The bound is at most half the edges, and to keep them all would have been rejected."""
    has_detour: bool = False
    """One was found for a dropped edge. Without that, to drop every edge would do as well."""
    stopped_after: int = 0
    """The probes after which a query was stopped for lack of time; 0 if none was."""

    @property
    def probes_made(self) -> str:
        """The most probes that one query was seen to make, in words."""
        return (
            f"over {self.stopped_after:,}" if self.stopped_after else f"up to {self.most_probes:,}"
        )

    @property
    def probes_bite(self) -> bool:
        """The bound is at most a quarter of the edges, so that the graph cannot be read."""
        return bool(self.asked) and 4 * self.probes <= self.edges

    @property
    def is_local(self) -> bool:
        """Whatever it declared, its queries did not read the graph."""
        return bool(self.asked) and 4 * self.most_probes <= self.edges

    @property
    def stretch_bites(self) -> bool:
        """The bound is at most log² n, which is that of the paper's O(k²) at k = log n."""
        return self.stretch <= self.n.bit_length() ** 2


class _TooDearError(Exception):
    """A query is within its budget, but there is no time for it."""


class _SizeTest:
    """A sequential test that at most the declared share of edges is kept.

    Each likelihood ratio is a supermartingale if that is so, and so is their mean. By Ville's
    inequality it ever reaches 1 / rate with chance at most that rate, whenever sampling stops.
    """

    _TOWARD_ALL = (1.0, 0.5, 0.2, 0.05)

    def __init__(self) -> None:
        self._logs = [0.0] * len(self._TOWARD_ALL)
        self._if_all_were_kept = 0.0

    def add(self, kept: bool, share: float) -> None:
        share = min(1.0, max(share, 1e-18))
        self._if_all_were_kept -= log(share)
        for i, part in enumerate(self._TOWARD_ALL if share < 1 else ()):
            ratio = (share + part * (1 - share)) / share if kept else 1 - part
            self._logs[i] += log(ratio) if ratio else -inf

    @property
    def rejects(self) -> bool:
        return sum(exp(min(own, 99)) for own in self._logs) >= len(self._logs) / FALSE_ALARM_RATE

    @property
    def could_reject(self) -> bool:
        return self._if_all_were_kept >= log(len(self._logs) / FALSE_ALARM_RATE)


def hold_to_declaration(
    case: LargeCase, implementation: ImplementationUnderTest, results: dict[str, Result], fuel: Fuel
) -> DeclaredRun:
    """Ask uniform edges, and enter what they show in the `results`. A violation is `Halted`."""
    graph, seeding = case.graph, case.seeding
    if not isinstance(graph, ImplicitGraph) or not graph.edge_count:
        raise TooLargeError(
            "in valid mode, a large case needs a formula or a store that has an edge"
        )
    choices, test = SeededChoices("declared", seeding and seeding.seed), _SizeTest()
    asker = _Asker(case, implementation, fuel)
    any_edge, bounds = Edge(0, 0), asker.bounds
    declared = (bounds.stretch(any_edge), bounds.size, bounds.probes(any_edge))
    run = DeclaredRun(case.algorithm.name, graph.name, graph.n, graph.edge_count, *declared)
    is_sized = Property.SIZE in implementation.properties and run.size < run.edges
    first, has_searched = fuel.spent, False
    try:
        for number in range(_MOST_SAMPLES if is_sized else _FEW_SAMPLES):
            is_needed = is_sized and 2 * run.size <= run.edges and not test.could_reject
            if fuel.spent - first > (_MOST_FOR_THE_TEST if is_needed else _ALLOWANCE):
                break
            if number and seeding and implementation.size_in_expectation and is_sized:
                reseeded = replace(seeding, seed=choices.integer(0, 2**53))
                asker = _Asker(replace(case, seeding=reseeded), implementation, fuel)
            e = uniform_edge(case.oracle, choices)
            kept = asker.is_kept(*e)
            run.asked, run.kept = run.asked + 1, run.kept + kept
            run.most_probes = max(run.most_probes, asker.most_probes)
            test.add(kept, asker.bounds.size / run.edges)
            if is_sized and test.rejects:
                raise Halted(Violation(Property.SIZE, _too_many(run, implementation)))
            if number < _FEW_SAMPLES // 2:
                results[Property.SYMMETRY] = asker.both_ways(e, kept)
            if not (kept or has_searched):
                has_searched, before = True, fuel.spent
                is_wanted = is_sized and 2 * run.size <= run.edges
                results[Property.STRETCH] = asker.detour(e, _ALLOWANCE * (10 if is_wanted else 1))
                run.has_detour = results[Property.STRETCH].non_vacuous
                first += fuel.spent - before
    except _TooDearError:
        run.stopped_after = _MOST_FOR_A_QUERY
    run.size_bites = is_sized and 2 * run.size <= run.edges and test.could_reject
    results[Property.ANSWERS] = Result(bool(run.asked), None)
    for name, bites in ((Property.SIZE, run.size_bites), (Property.PROBES, run.probes_bite)):
        if name in implementation.properties:
            results[name] = Result(bites, None)
    return run


def _too_many(run: DeclaredRun, implementation: ImplementationUnderTest) -> str:
    mean = " in expectation" if implementation.size_in_expectation else ""
    return (
        f"{run.kept} of {run.asked} uniform edges are kept, but at most {run.size:,} of "
        f"{run.edges:,} were declared{mean}; a true bound fails so with chance {FALSE_ALARM_RATE:g}"
    )


class _Asker:
    """Fresh queries under one seed."""

    def __init__(
        self, case: LargeCase, implementation: ImplementationUnderTest, fuel: Fuel
    ) -> None:
        self.bounds = cast("Bounds", implementation.promise(case))
        self.most_probes = 0
        self._questions = Questions(case, implementation, None, self.bounds, fuel=fuel)
        self._is_budgeted = Property.PROBES in implementation.properties

    def is_kept(self, u: Vertex, v: Vertex, seen: dict[Edge, None] | None = None) -> bool:
        """The edges that the query finds are added to `seen`."""
        budget = self.bounds.probes(edge(u, v)) if self._is_budgeted else inf
        limit = int(min(2 * budget + 1000, _MOST_FOR_A_QUERY))
        meter = (Meter if seen is None else RecordingMeter)(self._questions.oracle, limit)
        try:
            reply = self._questions.attempt(u, v, meter)
        except RunawayError:
            if budget >= meter.limit:
                raise _TooDearError from None
            message = f"the query ({u}, {v}) was stopped after {meter.limit:,} probes"
            raise Halted(Violation(Property.PROBES, message, (u, v))) from None
        if reply.probes > budget:
            raise Halted(over_budget((u, v), reply.probes, int(budget)))
        self.most_probes = max(self.most_probes, reply.probes)
        if seen is not None:
            seen.update(dict.fromkeys(_edges_found(cast("RecordingMeter", meter))))
        return reply.kept

    def both_ways(self, e: Edge, kept: bool) -> Result:
        if self.is_kept(e.high, e.low) != kept:
            message = f"the queries {tuple(e)} and {e[::-1]} get different answers"
            raise Halted(Violation(Property.SYMMETRY, message, e))
        return Result(not kept, None)

    def detour(self, e: Edge, allowance: int) -> Result:
        hops = self.bounds.stretch(e)
        queries = min(_MOST_FOR_A_DETOUR, 2 * _ALLOWANCE // (self.most_probes + 1))
        if self._has_probed_detour(e, hops, allowance):
            return Result(True, None)
        if (found := _has_detour(self._questions.oracle, self.is_kept, e, hops, queries)) is False:
            message = f"the edge {tuple(e)} is dropped, and has no detour of up to {hops} hops"
            raise Halted(Violation(Property.STRETCH, message, e))
        return Result(found is not None, None)

    def _has_probed_detour(self, e: Edge, hops: int, allowance: int) -> bool:
        """An LCA drops an edge because it has seen another way, so look among the edges it saw.

        Ask about those of the shortest path, and try again with what these queries saw.
        """
        seen: dict[Edge, None] = {}
        self.is_kept(*e, seen)
        kept, fuel = {e: False}, self._questions.fuel
        first, handled = fuel.spent, 0
        for _ in range(_MOST_PATHS):
            if handled + fuel.spent - first > allowance:
                break
            handled += len(seen)
            if (path := _shortest_path([x for x in seen if kept.get(x, True)], e, hops)) is None:
                break
            for step in path:
                if step not in kept:
                    kept[step] = self.is_kept(*step, seen)
                if not kept[step]:
                    break
            else:
                return True
        return False


def _edges_found(meter: RecordingMeter) -> Iterator[Edge]:
    for method, (v, *others), result in meter.log:
        if isinstance(result, list):
            yield from (edge(v, w) for w in result)
        elif result is not None and method != "degree":
            yield edge(v, result if method == "neighbor" else others[0])


def _shortest_path(edges: list[Edge], e: Edge, hops: int) -> list[Edge] | None:
    """Between the ends of `e`, if one has at most so many hops. Earlier edges are preferred."""
    around = defaultdict(list)
    for u, v in edges:
        around[u].append(v)
        around[v].append(u)
    before = dict(outward(around.__getitem__, [e.low]))
    if e.high not in before:
        return None
    path = [e.high]
    while path[-1] != e.low:
        path.append(before[path[-1]])
    return [edge(u, v) for u, v in pairwise(path)] if len(path) <= hops + 1 else None


def _has_detour(
    oracle: Oracle, is_kept: Callable[[Vertex, Vertex], bool], e: Edge, hops: int, queries: int
) -> bool | None:
    """Grow a ball of kept edges around each end. None if that takes more than so many queries."""
    (near, near_ball), (far, far_ball) = (({v}, {v}) for v in e)
    for left in range(hops, 0, -1):
        if len(near) > len(far):
            near, near_ball, far, far_ball = far, far_ball, near, near_ball
        if not near:
            return False
        if len(near) * len(far) > _MOST_PAIRS:
            return None
        # The last hop joins the two rims, which needs no list.
        for u, v in product(sorted(near), sorted(far)):
            if oracle.index(u, v) is not None:
                if (queries := queries - 1) < 0:
                    return None
                if is_kept(u, v):
                    return True
        if left > 1:
            if (queries := queries - sum(map(oracle.degree, near))) < 0:
                return None
            arcs = (
                (u, w)
                for u in sorted(near)
                for w in neighbors_at(oracle, u, range(oracle.degree(u)))
            )
            near = {w for u, w in arcs if w not in near_ball and is_kept(u, w)}
            near_ball |= near
    return False
