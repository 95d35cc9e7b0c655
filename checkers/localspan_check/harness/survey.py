"""Holding an LCA to the bounds that it declares, on a graph too large to ask every edge of.

Uniform edges are asked, one at a time. Each is held to the probe bound, and all of them together
to the size bound, by a sequential test. The first few are also asked the other way round, and the
first that is dropped gets a search for its detour.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import pairwise, product
from math import exp, inf, log
from typing import cast

from localspan.local.neighborhoods import neighbors_at
from localspan.oracle import Oracle
from localspan_check.choices import SeededChoices
from localspan_check.harness.expectation import DeclaredBounds
from localspan_check.harness.graphs import ImplicitGraph
from localspan_check.harness.meter import Meter, RecordingMeter, RunawayError
from localspan_check.harness.paths import path_along
from localspan_check.harness.results import DeclaredRun, Halted, Property, Result, Violation
from localspan_check.harness.selection import uniform_edge
from localspan_check.harness.trial import Trial, over_budget, was_stopped
from localspan_spec.model.errors import TooLargeError
from localspan_spec.model.graph import Edge, Vertex, edge

FALSE_ALARM_RATE = 1e-9
"""The greatest probability that a true size bound is rejected on one graph."""

_MOST_SAMPLES = 200
_FEW_SAMPLES = 6
"""The number of edges that are asked if the size bound is waived or vacuous."""
_WORK_LIMIT = 40_000
"""The probes after which no more is asked, unless the test of the size could not yet reject."""
_MOST_FOR_THE_TEST = 3_000_000
_MOST_FOR_A_QUERY = 300_000
_MOST_QUERIES_FOR_A_DETOUR = 5000
_MOST_PATHS = 40
"""The most candidate detours to try among the edges that the implementation has probed."""
_MOST_PAIRS = 100_000


def survey(trial: Trial) -> dict[str, Result]:
    """Ask uniform edges, and note in `trial.declared` what they show. A violation is `Halted`."""
    graph = trial.case.graph
    if not isinstance(graph, ImplicitGraph) or not graph.edge_count:
        raise TooLargeError("in valid mode, a large case needs a formula or a store with an edge")
    sampling = _Survey(trial, graph)
    try:
        sampling.ask_edges()
    except _TooExpensiveError:
        sampling.run.stopped_after = _MOST_FOR_A_QUERY
    run = trial.declared = sampling.run
    run.tests_size = sampling.halves_the_graph and sampling.size_test.could_reject
    return sampling.results | {
        Property.ANSWERS: Result(bool(run.asked), None),
        Property.SIZE: Result(run.tests_size, None),
        Property.PROBES: Result(run.tests_probes, None),
    }


class _TooExpensiveError(Exception):
    """A query is within its budget, but there is no time for it."""


class _Survey:
    """The state of one survey."""

    def __init__(self, trial: Trial, graph: ImplicitGraph) -> None:
        self._trial, self._asker = trial, _Asker(trial)
        seeding, bounds, any_edge = trial.case.seeding, trial.bounds, Edge(0, 0)
        self._choices = SeededChoices("declared", seeding and seeding.seed)
        declared = (int(bounds.stretch(any_edge)), bounds.size, bounds.probes(any_edge))
        name = trial.case.algorithm.name
        self.run = DeclaredRun(name, graph.name, graph.n, graph.edge_count, *declared)
        self.results: dict[str, Result] = {}
        self.size_test = _SizeTest()
        is_waived = Property.SIZE in trial.implementation.waived
        self._bounds_size = not is_waived and bounds.size < graph.edge_count
        self.halves_the_graph = self._bounds_size and 2 * bounds.size <= graph.edge_count
        self._uncharged = trial.fuel.spent
        """The probes that do not count toward the work limit."""

    def ask_edges(self) -> None:
        for number in range(_MOST_SAMPLES if self._bounds_size else _FEW_SAMPLES):
            if not self._may_go_on():
                return
            if number and self._bounds_size and self._trial.implementation.size_in_expectation:
                self._change_seed()
            e = uniform_edge(self._trial.oracle, self._choices)
            kept = self._asker.is_kept(*e)
            self._count(kept)
            if number < _FEW_SAMPLES // 2:
                self.results[Property.SYMMETRY] = self._asker.both_ways(e, kept)
            if not kept and Property.STRETCH not in self.results:
                self._look_for_detour(e)

    def _may_go_on(self) -> bool:
        needs_more = self.halves_the_graph and not self.size_test.could_reject
        work_limit = _MOST_FOR_THE_TEST if needs_more else _WORK_LIMIT
        return self._trial.fuel.spent - self._uncharged <= work_limit

    def _change_seed(self) -> None:
        """Switch to a new seed, since a bound on the expected size is about all seeds."""
        case, implementation = self._trial.case, self._trial.implementation
        if case.seeding is not None:
            seed = self._choices.integer(0, 2**53)
            case = replace(case, seeding=replace(case.seeding, seed=seed))
            expected = DeclaredBounds().of(case, implementation.begin(case))
            self._asker = _Asker(Trial(case, implementation, expected, fuel=self._trial.fuel))

    def _count(self, kept: bool) -> None:
        run = self.run
        run.asked, run.kept = run.asked + 1, run.kept + kept
        run.most_probes = max(run.most_probes, self._asker.most_probes)
        self.size_test.add(kept, self._asker.bounds.size / run.edges)
        if self._bounds_size and self.size_test.rejects:
            mean = " in expectation" if self._trial.implementation.size_in_expectation else ""
            message = (
                f"{run.kept} of {run.asked} uniform edges are kept, but at most {run.size:,} of "
                f"{run.edges:,} were declared{mean}; a true bound fails so with chance "
                f"{FALSE_ALARM_RATE:g}"
            )
            raise Halted(Violation(Property.SIZE, message))

    def _look_for_detour(self, e: Edge) -> None:
        before = self._trial.fuel.spent
        work_limit = _WORK_LIMIT * (10 if self.halves_the_graph else 1)
        self.run.has_detour = self._asker.finds_detour(e, work_limit)
        self.results[Property.STRETCH] = Result(self.run.has_detour, None)
        self._uncharged += self._trial.fuel.spent - before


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
        return (
            sum(exp(min(ratio, 99)) for ratio in self._logs) >= len(self._logs) / FALSE_ALARM_RATE
        )

    @property
    def could_reject(self) -> bool:
        return self._if_all_were_kept >= log(len(self._logs) / FALSE_ALARM_RATE)


class _Asker:
    """Fresh queries under one seed, each of which is held to the probe bound."""

    def __init__(self, trial: Trial) -> None:
        self.bounds = trial.bounds
        self.most_probes = 0
        self._trial = trial

    def is_kept(self, u: Vertex, v: Vertex, seen: dict[Edge, None] | None = None) -> bool:
        """Ask about an edge. The edges that the query probes are added to `seen`."""
        budget = self.bounds.probes(edge(u, v)) if self._trial.is_budgeted else inf
        limit = int(min(2 * budget + 1000, _MOST_FOR_A_QUERY))
        meter = (Meter if seen is None else RecordingMeter)(self._trial.oracle, limit)
        try:
            reply = self._trial.attempt(u, v, meter)
        except RunawayError:
            if budget >= limit:
                raise _TooExpensiveError from None
            raise Halted(was_stopped((u, v), limit)) from None
        if reply.probes > budget:
            raise Halted(over_budget((u, v), reply.probes, int(budget)))
        self.most_probes = max(self.most_probes, reply.probes)
        if seen is not None:
            seen.update(dict.fromkeys(_edges_probed(cast("RecordingMeter", meter))))
        return reply.kept

    def both_ways(self, e: Edge, kept: bool) -> Result:
        """Check that the edge gets the same answer the other way round."""
        if self.is_kept(e.high, e.low) != kept:
            message = f"the queries {tuple(e)} and {e[::-1]} get different answers"
            raise Halted(Violation(Property.SYMMETRY, message, e))
        return Result(not kept, None)

    def finds_detour(self, e: Edge, work_limit: int) -> bool:
        """Whether a dropped edge is seen to have a detour. If it has none, that is a violation."""
        hops = int(self.bounds.stretch(e))
        queries = min(_MOST_QUERIES_FOR_A_DETOUR, 2 * _WORK_LIMIT // (self.most_probes + 1))
        if self._has_probed_detour(e, hops, work_limit):
            return True
        has_detour = _has_detour(self._trial.oracle, self.is_kept, e, hops, queries)
        if has_detour is False:
            message = f"the edge {tuple(e)} is dropped, and has no detour of up to {hops} hops"
            raise Halted(Violation(Property.STRETCH, message, e))
        return has_detour is not None

    def _has_probed_detour(self, e: Edge, hops: int, work_limit: int) -> bool:
        """Look for a detour among the edges that the query probed, as an LCA has often seen one.

        Ask about those of the shortest path, and try again with what these queries saw.
        """
        seen: dict[Edge, None] = {}
        self.is_kept(*e, seen)
        kept, fuel = {e: False}, self._trial.fuel
        first, handled = fuel.spent, 0
        for _ in range(_MOST_PATHS):
            if handled + fuel.spent - first > work_limit:
                break
            handled += len(seen)
            path = path_along([x for x in seen if kept.get(x, True)], *e)
            if not 0 < len(path) <= hops + 1:
                break
            for step in (edge(u, v) for u, v in pairwise(reversed(path))):
                if step not in kept:
                    kept[step] = self.is_kept(*step, seen)
                if not kept[step]:
                    break
            else:
                return True
        return False


def _edges_probed(meter: RecordingMeter) -> Iterator[Edge]:
    for method, (v, *others), result in meter.log:
        if isinstance(result, list):
            yield from (edge(v, w) for w in result)
        elif result is not None and method in ("neighbor", "index"):
            yield edge(v, int(result) if method == "neighbor" else others[0])


def _has_detour(
    oracle: Oracle, is_kept: Callable[[Vertex, Vertex], bool], e: Edge, hops: int, queries: int
) -> bool | None:
    """Search from both ends for a detour of at most `hops`; None if `queries` do not suffice."""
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
