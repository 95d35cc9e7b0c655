"""Baswana–Sen, simulated only as far from the queried edge as its answer needs.

A vertex does nothing while its cluster is sampled, so its history is a short list of moves, however
many rounds there are. A move in round i depends on the neighbours' moves before round i, and so on
the lists within i - 1 hops.
"""

from bisect import bisect_right
from collections.abc import Iterator
from itertools import takewhile
from operator import attrgetter
from typing import NamedTuple

from localspan.local.neighborhoods import View
from localspan.local.procedure import ViewProcedure
from localspan_spec.model.graph import Vertex
from localspan_spec.model.params import BaswanaSenParams
from localspan_spec.model.rules import Rule
from localspan_spec.model.tapes import BaswanaSenTape


class Move(NamedTuple):
    """A change of cluster. Every vertex enters its own in round 0."""

    round: int
    center: Vertex | None
    """The cluster entered; None if the vertex leaves for good."""
    through: Vertex | None
    """The neighbour whose cluster it joins."""


_ROUND = attrgetter("round")


class BaswanaSen(ViewProcedure):
    """One query of baswana-sen. A cluster is named by its center."""

    def __init__(self, view: View, params: BaswanaSenParams, tape: BaswanaSenTape) -> None:
        self.view = view
        self.params = params
        self.tape = tape
        self._moves: dict[Vertex, list[Move]] = {}
        self._lifetimes: dict[Vertex, int] = {}

    def first_unsampled_round(self, center: Vertex) -> int:
        """The round in which a cluster breaks up; round k at the latest."""
        return min(max(self.tape.levels[center], 0) + 1, self.params.k)

    def preferred_neighbors(self, v: Vertex) -> list[Vertex]:
        """The neighbours of `v`, least id first."""
        return sorted(self.view.neighbors(v))

    def join_candidates(self, v: Vertex, i: int) -> list[Vertex]:
        """The neighbours through which `v` tries to join in round `i`; none in round k."""
        return self.preferred_neighbors(v) if i < self.params.k else []

    def moves(self, v: Vertex, last_round: int) -> list[Move]:
        """The moves of `v`, complete up to `last_round` at least."""
        # Each simulation waits for the one above it. Recursion would be as deep as k.
        waiting = [self._simulate(v, last_round)]
        while waiting:
            needed = next(waiting[-1], None)
            if needed is None:
                waiting.pop()
            else:
                waiting.append(self._simulate(*needed))
        return self._moves[v]

    def cluster(self, v: Vertex, i: int) -> Vertex | None:
        """The cluster of `v` after round `i`, or None if it has left."""
        return _cluster_after(self.moves(v, i), i)

    def keeps_join(self, u: Vertex, v: Vertex) -> bool:
        """In some round, `u` joins the cluster of `v` through this edge."""
        return any(move.through == v for move in self.moves(u, self.params.k))

    def connects_to(self, cluster: Vertex | None, other: Vertex | None) -> bool:
        """Whether a vertex that leaves `cluster` keeps an edge to the cluster `other`."""
        return other is not None and other != cluster

    def keeps_leave(self, u: Vertex, v: Vertex) -> bool:
        """When `u` leaves, `v` is its least-id neighbour in some other cluster."""
        before = self.moves(u, self.params.k)[-1].round - 1
        cluster = self.cluster(v, before)
        rivals = takewhile(lambda w: w != v, self.preferred_neighbors(u))
        return self.connects_to(self.cluster(u, before), cluster) and all(
            self.cluster(w, before) != cluster for w in rivals
        )

    def decide(self, u: Vertex, v: Vertex) -> Rule | None:
        if self.keeps_join(u, v) or self.keeps_join(v, u):
            return Rule.JOIN
        if self.keeps_leave(u, v) or self.keeps_leave(v, u):
            return Rule.LEAVE
        return None

    def _lifetime(self, center: Vertex) -> int:
        if center not in self._lifetimes:
            self._lifetimes[center] = self.first_unsampled_round(center)
        return self._lifetimes[center]

    def _simulate(self, v: Vertex, last_round: int) -> Iterator[tuple[Vertex, int]]:
        """Extend the moves of `v`, yielding each neighbour and round to be simulated first."""
        if v not in self._moves:
            self._moves[v] = [Move(0, v, None)]
        moves = self._moves[v]
        while (home := moves[-1].center) is not None and (i := self._lifetime(home)) <= last_round:
            for w in self.join_candidates(v, i):
                yield w, i - 1
                center = _cluster_after(self._moves[w], i - 1)
                if center is not None and self._lifetime(center) > i:
                    moves.append(Move(i, center, w))
                    break
            else:
                moves.append(Move(i, None, None))


def _cluster_after(moves: list[Move], i: int) -> Vertex | None:
    return moves[bisect_right(moves, i, key=_ROUND) - 1].center
