"""One case put to one implementation: the questions asked, and the answers that came back."""

import traceback
from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass
from functools import cached_property
from math import inf
from pathlib import Path
from typing import NamedTuple, cast

from localspan.oracle import GraphOracle
from localspan_check.harness.case import AnyCase, LargeCase, edge_count
from localspan_check.harness.implementation import (
    ImplementationUnderTest,
    Instance,
    UntestableError,
)
from localspan_check.harness.meter import IllegalProbeError, Meter, RunawayError
from localspan_check.harness.paths import detour_lengths
from localspan_check.harness.results import Halted, Property, Violation, is_environment_error
from localspan_check.status import Status
from localspan_spec.algorithms.kept import Kept
from localspan_spec.bounds import Bounds
from localspan_spec.model.case import Case
from localspan_spec.model.graph import Edge, Graph, Vertex, edge
from localspan_spec.model.plugins import MisbehaviourError
from localspan_spec.model.randomness import splitmix64

_QUERY_OVERHEAD = 20
"""What starting a query costs, in probes' worth of time."""
_REPEAT_STRIDE = 6
_PATIENCE = 30_000
"""Once a case has cost so many probes, the first query that is over its budget ends it."""
_LEEWAY = 20_000
MOST_PROBES = 20_000_000
"""No query on a large graph goes further, whatever its budget."""


@dataclass(frozen=True)
class Sample:
    """Which edges to ask about, where asking all would take too long."""

    edges: Sequence[Edge]
    """In the order in which they are taken."""
    least: int
    """So many are asked in any event. The parts are checked around these."""
    allowance: int = 0
    """More are asked until so many probes have been spent."""
    once: bool = False
    """Whether each is asked just once."""


class Reply(NamedTuple):
    """What one query gave, and what the meter saw of it."""

    kept: bool
    rule: str | None
    probes: int
    lists: int
    """How many vertices' lists were probed."""
    whole_lists: bool
    """Whether the probes were those of all-neighbours queries."""
    reported_probes: int | None
    reported_lists: int | None


class OutOfFuelError(Exception):
    """A purse is empty."""


@dataclass
class Fuel:
    """The probes that some work has cost, over any number of queries and cases."""

    most: float = inf
    spent: int = 0

    def spend(self, probes: int) -> None:
        """Count them, and end the work if they are too many."""
        self.spent += probes
        if self.spent > self.most:
            raise OutOfFuelError


class Questions:
    """Each pass over the edges is made when a checker first needs it, and only once."""

    def __init__(
        self,
        case: AnyCase,
        implementation: ImplementationUnderTest,
        specified: Kept | None,
        bounds: Bounds,
        sample: Sample | None = None,
        fuel: Fuel | None = None,
    ) -> None:
        self.case = case
        self.implementation = implementation
        self.specified = specified
        """What the specification keeps; None for a subject that need not agree with it."""
        self.bounds = bounds
        self.sample = sample
        self.fuel = fuel or Fuel()
        self.oracle = case.oracle if isinstance(case, LargeCase) else GraphOracle(case.graph)
        self.reading_cost = case.graph.n + 2 * edge_count(case)
        """The probes that read the whole graph."""
        self.budgets: dict[Edge, int] = {}
        """The probe budget of each edge asked so far."""
        self._first = self.fuel.spent

    def probe_limit(self, budget: int) -> int:
        """Where a query is stopped. Well past the budget, so that a witness has the true count."""
        # Parameters above n act as n does. No budget exceeds this with them cut down to it.
        ceiling = 16 * (self.oracle.n + 1) ** 2 * (self.oracle.max_degree + 1) ** 2
        if isinstance(self.case, LargeCase):
            is_held = Property.PROBES in self.implementation.properties
            return (
                min(budget + min(budget, _LEEWAY) + 1000, MOST_PROBES) if is_held else MOST_PROBES
            )
        return min(2 * budget, ceiling) + 4 * self.reading_cost + 1000

    def ask(self, u: Vertex, v: Vertex, meter: Meter, instance: Instance | None = None) -> Reply:
        """Put one query to the instance, or to a fresh one on this meter."""
        try:
            return self.attempt(u, v, meter, instance)
        except RunawayError:
            message = f"the query ({u}, {v}) was stopped after {meter.limit:,} probes"
            if isinstance(self.case, LargeCase) and not self._is_over(edge(u, v), meter.limit):
                raise UntestableError(
                    f"{message}, with no budget broken", Status.INCONCLUSIVE
                ) from None
            raise Halted(Violation(Property.PROBES, message, (u, v))) from None

    def _is_over(self, e: Edge, probes: int) -> bool:
        return Property.PROBES in self.implementation.properties and probes > self.bounds.probes(e)

    def attempt(
        self, u: Vertex, v: Vertex, meter: Meter, instance: Instance | None = None
    ) -> Reply:
        """As `ask`, but a query that passes the meter's limit is a `RunawayError`."""
        self.fuel.spend(_QUERY_OVERHEAD)
        before = meter.probes
        try:
            answer = (self.start(meter) if instance is None else instance).query(u, v)
        except (UntestableError, Halted, RunawayError):
            raise
        except (Exception, SystemExit) as error:
            if is_environment_error(error):
                raise
            message = f"the query ({u}, {v}) failed: {describe(error)}"
            raise Halted(Violation(Property.ANSWERS, message, (u, v))) from error
        finally:
            self.fuel.spent += meter.probes - before
        kept = getattr(answer, "kept", answer)
        if kept not in (True, False):
            message = f"the query ({u}, {v}) gave {kept!r}, which is neither true nor false"
            raise Halted(Violation(Property.ANSWERS, message, (u, v)))
        lists = len(meter.touched)
        return Reply(
            bool(kept),
            getattr(answer, "rule", None),
            meter.probes,
            lists,
            not meter.index_probes
            and meter.probes >= lists + sum(map(self.oracle.degree, meter.touched)),
            getattr(answer, "probes", None),
            getattr(answer, "all_neighbors", None),
        )

    def start(self, meter: Meter) -> Instance:
        """A fresh instance that sees the graph through this meter."""
        return self.implementation.start(
            self.case.algorithm.name, meter, self.case.params, self.case.tape
        )

    def ask_fresh(self, e: Edge, u: Vertex, v: Vertex) -> Reply:
        """Ask about an edge whose budget is known, with its ends in this order."""
        reply = self.ask(u, v, Meter(self.oracle, self.probe_limit(self.budgets[e])))
        is_dear = self.fuel.spent - self._first > _PATIENCE
        if (
            is_dear
            and reply.probes > self.budgets[e]
            and Property.PROBES in self.implementation.properties
        ):
            raise Halted(over_budget((u, v), reply.probes, self.budgets[e]))
        return reply

    @property
    def asks_again(self) -> bool:
        """Whether each edge is also asked the other way round, and on a shared instance."""
        return self.sample is None or not self.sample.once

    @cached_property
    def forward(self) -> Mapping[Edge, Reply]:
        """(low, high), each on a fresh instance. This settles which edges are asked."""
        replies: dict[Edge, Reply] = {}
        sample, spent = self.sample, 0
        for e in cast("Case", self.case).graph.edges if sample is None else sample.edges:
            if sample is not None and len(replies) >= sample.least and spent >= sample.allowance:
                break
            self.budgets[e] = self.bounds.probes(e)
            reply = replies[e] = self.ask_fresh(e, e.low, e.high)
            spent += reply.probes + _QUERY_OVERHEAD
        return replies

    @cached_property
    def backward(self) -> Mapping[Edge, Reply]:
        """(high, low), each on a fresh instance."""
        return {e: self.ask_fresh(e, e.high, e.low) for e in self.forward if self.asks_again}

    @cached_property
    def fresh(self) -> Sequence[tuple[Edge, tuple[Vertex, Vertex], Reply]]:
        """Both of those passes: each edge, the order of its ends as asked, and the reply."""
        return [(e, (e.low, e.high), reply) for e, reply in self.forward.items()] + [
            (e, (e.high, e.low), reply) for e, reply in self.backward.items()
        ]

    @cached_property
    def shared(self) -> Sequence[tuple[Edge, tuple[Vertex, Vertex], Reply]]:
        """All on one instance: (low, high) in a shuffled order, and then some of them again.

        The order is fixed by the case. The repeats, both ways round, meet any cache of answers.
        """
        edges = sorted(self.forward, key=lambda e: splitmix64(e.low << 32 | e.high, self.oracle.n))
        if not (edges and self.asks_again):
            return []
        meter = Meter(self.oracle, self.probe_limit(self.budgets[edges[0]]))
        instance = self.start(meter)
        questions = [(e, (e.low, e.high)) for e in edges]
        for number, e in enumerate(edges[::_REPEAT_STRIDE]):
            questions.append((e, (e.low, e.high) if number % 2 else (e.high, e.low)))
        replies = []
        for e, ends in questions:
            meter.limit = meter.probes + self.probe_limit(self.budgets[e])
            meter.touched.clear()
            replies.append((e, ends, self.ask(*ends, meter, instance)))
        return replies

    @cached_property
    def drops(self) -> bool:
        """Whether NO is the right answer, or one that was given, for an edge that was asked."""
        if self.specified is not None:
            return any(e not in self.specified for e in self.forward)
        return not all(reply.kept for reply in self.forward.values())


class Trial(Questions):
    """The questions on a graph that is written out, of which the whole spanner can be known."""

    case: Case

    @property
    def graph(self) -> Graph:
        """That of the case."""
        return self.case.graph

    @cached_property
    def kept(self) -> Set[Edge]:
        """The subject's spanner. The specification speaks for any edge that was not asked."""
        answered = {e for e, reply in self.forward.items() if reply.kept}
        if self.sample is None:
            return answered
        unasked = self.graph.edges if self.specified is None else self.specified
        return answered.union(e for e in unasked if e not in self.forward)

    @cached_property
    def detours(self) -> Mapping[Edge, int | None]:
        """The hops left between the ends of each edge outside that spanner; None for no path."""
        dropped = [e for e in self.graph.edges if e not in self.kept]
        return dict(zip(dropped, detour_lengths(self.graph.n, self.kept, dropped), strict=True))

    @cached_property
    def focus(self) -> tuple[Sequence[Edge], Sequence[Vertex]]:
        """The edges and the vertices whose intermediate values are checked."""
        if self.sample is None:
            return self.graph.edges, self.graph.vertices
        edges = self.sample.edges[: self.sample.least]
        return edges, sorted({v for e in edges for v in e})


def over_budget(asked: tuple[Vertex, Vertex], probes: int, budget: int) -> Violation:
    """The violation of a query that made so many probes."""
    message = f"the query {asked} makes {probes:,} probes; its budget is {budget:,}"
    return Violation(Property.PROBES, message, asked)


def describe(error: BaseException) -> str:
    """An exception in one line, with the place that raised it."""
    if isinstance(error, IllegalProbeError | MisbehaviourError):
        return str(error)
    frame = traceback.extract_tb(error.__traceback__)[-1]
    place = f"{frame.name}, {Path(frame.filename).name}:{frame.lineno}"
    return f"{type(error).__name__}: {error} (in {place})"
