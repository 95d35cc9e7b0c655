"""One case put to one implementation: the questions that are asked, and the replies."""

from collections.abc import Mapping, Sequence, Set
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple, cast

from localspan_check.harness.case import OracleCase
from localspan_check.harness.expectation import MOST_PROBES, Expected
from localspan_check.harness.implementation import (
    ImplementationUnderTest,
    Instance,
    UntestableError,
)
from localspan_check.harness.meter import Meter, RunawayError
from localspan_check.harness.paths import Detour, detour_lengths, worst_detour
from localspan_check.harness.results import (
    DeclaredRun,
    Halted,
    Property,
    Violation,
    describe,
    is_environment_error,
)
from localspan_check.harness.selection import ALL_EDGES, Fuel, Selection
from localspan_check.status import Status
from localspan_spec.model.case import Case
from localspan_spec.model.graph import Edge, Graph, Vertex, edge
from localspan_spec.model.randomness import splitmix64

_QUERY_OVERHEAD = 20
"""The cost of starting a query, as an equivalent number of probes."""
_REPEAT_STRIDE = 6
_EXPENSIVE = 30_000
"""Once a case has cost this many probes, the first query that is over its budget ends it."""
_LEEWAY = 20_000


class Reply(NamedTuple):
    """The answer to one query, with its probes as counted and as reported."""

    kept: bool
    rule: str | None
    probes: int
    lists: int
    """How many vertices' lists were probed."""
    whole_lists: bool
    """Whether the probes were those of all-neighbours queries."""
    reported_probes: int | None
    reported_lists: int | None


class Exchange(NamedTuple):
    """One query and its reply."""

    edge: Edge
    ends: tuple[Vertex, Vertex]
    """The ends of the edge, in the order in which they were given."""
    reply: Reply


class Trial:
    """The queries of one case. Each pass over the edges is made when a check first needs it."""

    def __init__(
        self,
        case: OracleCase,
        implementation: ImplementationUnderTest,
        expected: Expected,
        selection: Selection = ALL_EDGES,
        fuel: Fuel | None = None,
    ) -> None:
        self.case = case
        self.oracle = case.oracle
        self.implementation = implementation
        self.specified, self.bounds, self.solution = expected
        self.selection = selection
        self.fuel = fuel or Fuel()
        self.reading_cost = case.graph.n + 2 * case.graph.edge_count
        """The probes that it takes to read the whole graph."""
        self.budgets: dict[Edge, int] = {}
        """The probe budget of each edge that has been asked so far."""
        self.declared: DeclaredRun | None = None
        """What a survey of uniform edges has shown, once one is made."""
        self.sizes: Mapping[str, int] = {}
        """For a whole-graph program: the edges of the graph, those kept, and those of greedy."""
        self.is_budgeted = Property.PROBES not in implementation.waived
        self._chosen = selection.choose(case, self.specified)
        self._spent_before = self.fuel.spent

    def probe_limit(self, budget: int) -> int:
        """The probes at which a query is stopped: well past its budget, to report a true count."""
        if self.case.explicit is None:
            lenient = budget + min(budget, _LEEWAY) + 1000
            return min(lenient, MOST_PROBES) if self.is_budgeted else MOST_PROBES
        # Parameters above n act as n does. No budget exceeds this with them cut down to it.
        ceiling = 16 * (self.oracle.n + 1) ** 2 * (self.oracle.max_degree + 1) ** 2
        return min(2 * budget, ceiling) + 4 * self.reading_cost + 1000

    def start(self, meter: Meter) -> Instance:
        """Make a fresh instance that sees the graph through this meter."""
        case = self.case
        return self.implementation.start(case.algorithm.name, meter, case.params, case.tape)

    def attempt(
        self, u: Vertex, v: Vertex, meter: Meter, instance: Instance | None = None
    ) -> Reply:
        """Put one query to the instance, or to a fresh one. The meter may raise `RunawayError`."""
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

    def ask(self, u: Vertex, v: Vertex, meter: Meter, instance: Instance | None = None) -> Reply:
        """Attempt a query, and halt the trial if the query passes the meter's limit."""
        try:
            return self.attempt(u, v, meter, instance)
        except RunawayError:
            stopped = was_stopped((u, v), meter.limit)
            if self.case.explicit is None and not (
                self.is_budgeted and meter.limit > self.bounds.probes(edge(u, v))
            ):
                message = f"{stopped.message}, with no budget broken"
                raise UntestableError(message, Status.INCONCLUSIVE) from None
            raise Halted(stopped) from None

    def ask_fresh(self, e: Edge, u: Vertex, v: Vertex) -> Reply:
        """Ask a fresh instance about an edge whose budget is known, with its ends in this order."""
        reply = self.ask(u, v, Meter(self.oracle, self.probe_limit(self.budgets[e])))
        is_expensive = self.fuel.spent - self._spent_before > _EXPENSIVE
        if is_expensive and self.is_budgeted and reply.probes > self.budgets[e]:
            raise Halted(over_budget((u, v), reply.probes, self.budgets[e]))
        return reply

    @cached_property
    def forward(self) -> Mapping[Edge, Reply]:
        """A fresh instance's reply to each edge as (low, high). Its keys are the edges asked."""
        replies: dict[Edge, Reply] = {}
        spent = 0
        for e in self._chosen.edges:
            if len(replies) >= self._chosen.least and spent >= self.selection.work_limit:
                break
            self.budgets[e] = self.bounds.probes(e)
            reply = replies[e] = self.ask_fresh(e, e.low, e.high)
            spent += reply.probes + _QUERY_OVERHEAD
        return replies

    @cached_property
    def backward(self) -> Mapping[Edge, Reply]:
        """The replies to (high, low), each from a fresh instance, if edges are repeated."""
        edges = self.forward if self.selection.repeats else ()
        return {e: self.ask_fresh(e, e.high, e.low) for e in edges}

    @cached_property
    def fresh(self) -> Sequence[Exchange]:
        """Every query that went to a fresh instance, in either direction."""
        return [Exchange(e, (e.low, e.high), reply) for e, reply in self.forward.items()] + [
            Exchange(e, (e.high, e.low), reply) for e, reply in self.backward.items()
        ]

    @cached_property
    def shared(self) -> Sequence[Exchange]:
        """The queries that go to one instance: each edge in a shuffled order, and some again.

        The case fixes the order. The repeats, both ways round, meet any cache of answers.
        """
        edges = sorted(self.forward, key=lambda e: splitmix64(e.low << 32 | e.high, self.oracle.n))
        if not edges:
            return []
        meter = Meter(self.oracle, self.probe_limit(self.budgets[edges[0]]))
        instance = self.start(meter)
        queries = [(e, (e.low, e.high)) for e in edges]
        for number, e in enumerate(edges[::_REPEAT_STRIDE]):
            queries.append((e, (e.low, e.high) if number % 2 else (e.high, e.low)))
        exchanges = []
        for e, ends in queries:
            meter.limit = meter.probes + self.probe_limit(self.budgets[e])
            meter.touched.clear()
            exchanges.append(Exchange(e, ends, self.ask(*ends, meter, instance)))
        return exchanges

    @cached_property
    def drops(self) -> bool:
        """Whether an asked edge is dropped: by the right answers if known, else by the replies."""
        if self.specified is not None:
            return any(e not in self.specified for e in self.forward)
        return not all(reply.kept for reply in self.forward.values())

    # What follows is only for a case that is explicit.

    @property
    def graph(self) -> Graph:
        """The explicit graph of the case."""
        return self.case.graph.explicit

    @cached_property
    def built(self) -> Set[Edge]:
        """The spanner that the implementation builds all at once."""
        return self.implementation.build(cast("Case", self.case.explicit))

    @cached_property
    def kept(self) -> Set[Edge]:
        """The implementation's spanner. An edge that was not asked counts as specified, or kept."""
        if not self.implementation.answers_queries:
            return self.built
        answered = {e for e, reply in self.forward.items() if reply.kept}
        presumed = self.graph.edges if self.specified is None else self.specified
        unasked = presumed if self.selection.is_sample else ()
        return answered.union(e for e in unasked if e not in self.forward)

    @cached_property
    def detours(self) -> Mapping[Edge, int | None]:
        """The detour's hops for each edge that the implementation drops; None if it has none."""
        dropped = [e for e in self.graph.edges if e not in self.kept]
        return dict(zip(dropped, detour_lengths(self.graph.n, self.kept, dropped), strict=True))

    @cached_property
    def worst_detour(self) -> Detour | None:
        """The detour of greatest stretch in lengths. With lengths, all edges share a bound."""
        bound = Fraction(self.bounds.stretch(self.graph.edges[0])) if self.graph.edges else 1
        return worst_detour(self.graph, self.kept, Fraction(bound))

    @cached_property
    def focus(self) -> tuple[Sequence[Edge], Sequence[Vertex]]:
        """The edges and the vertices whose intermediate steps are checked."""
        if not self.selection.is_sample:
            return self.graph.edges, self.graph.vertices
        edges = self._chosen.edges[: self._chosen.least]
        return edges, sorted({v for e in edges for v in e})


def over_budget(ends: tuple[Vertex, Vertex], probes: int, budget: int) -> Violation:
    """The violation of a query that made more probes than its budget."""
    message = f"the query {ends} makes {probes:,} probes; its budget is {budget:,}"
    return Violation(Property.PROBES, message, ends)


def was_stopped(ends: tuple[Vertex, Vertex], probes: int) -> Violation:
    """The violation of a query that the meter had to stop."""
    return Violation(Property.PROBES, f"the query {ends} was stopped after {probes:,} probes", ends)
