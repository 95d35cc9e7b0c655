"""The greedy spanner, decided for one edge without building the rest.

An edge is dropped if the edges kept before it hold a *detour*: a path between its ends of at most
the stretch times its length. A query looks for a *candidate*, which is such a path among the
earlier edges that are not known to be dropped. If there is none, the edge is kept. Otherwise the
edges of the candidate are decided first, in the same way.

Each decided edge has a *span*: its length if it is kept, and else the length of a walk of earlier
kept edges between its ends. If the spans along the candidate add up to no more than the stretch
allows, those walks hold a detour. If not, the candidate had a dropped edge, which the next search
leaves out. So the only edges that a query decides are those on its candidates.

Lengths are held as integers, in units of 2^-1074. Every double is a whole number of those, so no
sum or comparison is rounded.
"""

import math
from bisect import bisect_left
from collections.abc import Iterator
from heapq import heappop, heappush
from itertools import count
from operator import attrgetter
from typing import NamedTuple, TypeAlias, cast

from localspan.local.neighborhoods import neighbors_at
from localspan.local.procedure import OracleProcedure
from localspan.oracle import Oracle, has_lengths
from localspan_spec.model.errors import InputError
from localspan_spec.model.graph import Edge, Vertex, edge
from localspan_spec.model.lengths import checked_length
from localspan_spec.model.params import GreedyParams
from localspan_spec.model.rules import Rule
from localspan_spec.model.tapes import GreedyTape

STEPS_PER_READ = 40
"""The work charged for reading a length or a neighbour, or for scanning a vertex in a search.

One step is one look at an arc that has been read already.
"""

DEFAULT_LIMIT = 50_000_000
"""The steps after which `lca` and `localspan query` give up, unless they are told otherwise."""

Standing: TypeAlias = tuple[int, int, Vertex]
Turn: TypeAlias = tuple[float, Standing, Standing]


class Arc(NamedTuple):
    """An entry of a neighbour list."""

    turn: Turn
    edge: Edge
    head: Vertex
    length: int


_TURN = attrgetter("turn")


class WorkLimitError(Exception):
    """A query has used up its work, and has no answer."""


class Greedy(OracleProcedure[GreedyParams, GreedyTape]):
    """One query of greedy."""

    def __init__(self, oracle: Oracle, params: GreedyParams, tape: GreedyTape) -> None:
        super().__init__(oracle, params, tape)
        self.work = 0
        self.work_limit: int | None = None
        self.spans: dict[Edge, int] = {}
        """The span of each edge that has been decided."""
        self.dropped: set[Edge] = set()
        self._queried_length = math.inf
        self._standings: dict[Vertex, Standing] = {}
        self._lengths: dict[Vertex, list[float]] = {}
        self._lists: dict[Vertex, list[Arc]] = {}
        self._first_arcs: dict[Edge, Arc] = {}

    def standing(self, v: Vertex) -> Standing:
        """What orders the vertices: the highest degree first, then the least rank, then the id."""
        return -self.degree(v), self.tape.ranks[v], v

    def turn(self, e: Edge, length: float) -> Turn:
        """What orders the edges: the length, the lesser standing of the ends, then the greater."""
        low, high = self._standing(e.low), self._standing(e.high)
        return (length, low, high) if low < high else (length, high, low)

    def exact(self, length: float) -> int:
        """A double, in units of 2^-1074."""
        numerator, power_of_two = length.as_integer_ratio()
        return numerator << (1075 - power_of_two.bit_length())

    def longest_detour(self, arc: Arc) -> int:
        """The stretch times the arc's length. Sums are whole, so rounding down loses nothing."""
        return arc.length * self.params.numerator // self.params.denominator

    def is_within(self, total: int, longest: int) -> bool:
        """Whether a path of this total length is short enough to be a detour."""
        return total <= longest

    def read_lengths(self, v: Vertex) -> list[float]:
        """The length at each position of `v`'s list; 1 if the oracle has no lengths."""
        oracle, degree = self.oracle, self.degree(v)
        self.spend(STEPS_PER_READ * degree)
        if not has_lengths(oracle):
            return [1.0] * degree
        return [_checked(oracle.length(v, i), v, i) for i in range(degree)]

    def read_list(self, v: Vertex) -> list[Arc]:
        """The arcs of `v`, in any order, but for those that are longer than the queried edge."""
        lengths = self._lengths_at(v)
        positions = [i for i, length in enumerate(lengths) if length <= self._queried_length]
        self.spend(STEPS_PER_READ * len(positions))
        heads = neighbors_at(self.oracle, v, positions)
        return [self._arc(v, w, lengths[i]) for i, w in zip(positions, heads, strict=True)]

    def earlier_arcs(self, v: Vertex, arc: Arc) -> list[Arc]:
        """The arcs of `v` whose turn comes before that of `arc`, earliest first."""
        if v not in self._lists:
            self._lists[v] = sorted(self.read_list(v), key=_TURN)
        arcs = self._lists[v]
        return arcs[: bisect_left(arcs, arc.turn, key=_TURN)]

    def may_be_kept(self, e: Edge) -> bool:
        """Whether a candidate may use this edge."""
        return e not in self.dropped

    def candidate(self, arc: Arc) -> list[Arc] | None:
        """The first candidate that Dijkstra's search from both ends finds, or None if none exists.

        Any candidate would give the right answer. A short one is the likeliest to end the query.
        """
        longest = self.longest_detour(arc)
        near, far = _Search(arc.edge.low), _Search(arc.edge.high)
        while near.queue and far.queue and self.is_within(near.radius + far.radius, longest):
            if len(far.queue) < len(near.queue):
                near, far = far, near
            distance, _, v = heappop(near.queue)
            if distance > near.distances[v]:
                continue
            steps = self.earlier_arcs(v, arc)
            self.spend(STEPS_PER_READ + len(steps))
            for step in steps:
                if not self.may_be_kept(step.edge):
                    continue
                w, total = step.head, distance + step.length
                if not self.is_within(total, longest):
                    break
                if w in far.distances and self.is_within(total + far.distances[w], longest):
                    return [*near.path_to(v), step, *far.path_to(w)]
                if w not in near.distances or total < near.distances[w]:
                    near.reach(v, step, total)
        return None

    def span(self, arc: Arc) -> int:
        """The length of a walk of kept edges between the ends of an edge that has been decided."""
        return self.spans[arc.edge]

    def settle(self, arc: Arc) -> Iterator[Arc]:
        """Decide the arc's edge. The edge of each arc that this yields must be decided at once."""
        while (path := self.candidate(arc)) is not None:
            yield from path
            total = sum(map(self.span, path))
            is_detour = all(self.may_be_kept(step.edge) for step in path)
            if is_detour or self.is_within(total, self.longest_detour(arc)):
                self.spans[arc.edge] = total
                self.dropped.add(arc.edge)
                return
        self.spans[arc.edge] = arc.length

    def is_edge(self, u: Vertex, v: Vertex) -> bool:
        # Both ways of naming an edge then cost the same, and so end alike under a limit.
        return super().is_edge(*edge(u, v))

    def decide(self, u: Vertex, v: Vertex) -> Rule | None:
        e = edge(u, v)
        self._queried_length = self._lengths_at(e.low)[cast("int", self.position(*e))]
        self._lists.clear()  # Any that an earlier call has read may lack arcs that this one needs.
        # Each edge waits for the one above it. Recursion would be as deep as the longest chain.
        waiting = [self.settle(self._arc(*e, self._queried_length))]
        while waiting:
            needed = next(waiting[-1], None)
            if needed is None:
                waiting.pop()
            elif needed.edge not in self.spans:
                waiting.append(self.settle(needed))
        return None if e in self.dropped else Rule.UNSPANNED

    def spend(self, steps: int) -> None:
        """Count work before it is done, and refuse it if that would pass the limit."""
        self.work += steps
        if self.work_limit is not None and self.work > self.work_limit:
            raise WorkLimitError(self.work_limit)

    def _standing(self, v: Vertex) -> Standing:
        if v not in self._standings:
            self._standings[v] = self.standing(v)
        return self._standings[v]

    def _lengths_at(self, v: Vertex) -> list[float]:
        if v not in self._lengths:
            self._lengths[v] = self.read_lengths(v)
        return self._lengths[v]

    def _arc(self, v: Vertex, w: Vertex, length: float) -> Arc:
        e, exact = edge(v, w), self.exact(length)
        first = self._first_arcs.get(e)
        if first is None:
            first = self._first_arcs[e] = Arc(self.turn(e, length), e, w, exact)
            return first
        if first.length != exact:
            raise InputError(f"the oracle gives the edge ({v}, {w}) another length at each end")
        return Arc(first.turn, e, w, first.length)


def _checked(length: object, v: Vertex, i: int) -> float:
    if type(length) is float and 0 <= length < math.inf:
        return length
    return checked_length(length, f"the oracle's edge at position {i} of vertex {v}")


class _Search:
    """One side of a search: the vertices reached from one end, and those still to be scanned."""

    def __init__(self, start: Vertex) -> None:
        self.distances = {start: 0}
        self._arrivals = count()
        self.queue = [(0, next(self._arrivals), start)]
        self._parents: dict[Vertex, tuple[Vertex, Arc]] = {}

    @property
    def radius(self) -> int:
        """Every vertex that is nearer than this has been scanned."""
        return self.queue[0][0]

    def reach(self, v: Vertex, step: Arc, distance: int) -> None:
        """Note that an arc of `v` ends the shortest path so far to its head."""
        self.distances[step.head] = distance
        self._parents[step.head] = v, step
        heappush(self.queue, (distance, next(self._arrivals), step.head))

    def path_to(self, v: Vertex) -> Iterator[Arc]:
        """The arcs by which `v` was reached, last first."""
        while v in self._parents:
            v, step = self._parents[v]
            yield step
