"""Versions of greedy that are wrong on purpose."""

import math
import struct
from collections.abc import Iterator
from dataclasses import replace

from localspan.local.greedy import Arc, Greedy, Standing, Turn
from localspan_check.harness.mutants import Mutant, Mutants
from localspan_check.harness.results import Property
from localspan_spec.model.case import Case
from localspan_spec.model.graph import Edge, Graph, Vertex
from localspan_spec.model.rules import Rule

MUTANTS = Mutants("greedy")


@MUTANTS.breaking()
class TiesByLowDegree(Greedy):
    """Among equal lengths, takes first the edges of the vertex of lowest degree."""

    def standing(self, v: Vertex) -> Standing:
        return self.degree(v), self.tape.ranks[v], v


@MUTANTS.breaking()
class TiesIgnoreRanks(Greedy):
    """Orders vertices of equal degree by id alone."""

    def standing(self, v: Vertex) -> Standing:
        return -self.degree(v), 0, v


@MUTANTS.breaking()
class TiesByGreaterEnd(Greedy):
    """Orders edges of equal length by the greater standing of their ends first."""

    def turn(self, e: Edge, length: float) -> Turn:
        _, lesser, greater = super().turn(e, length)
        return length, greater, lesser


@MUTANTS.breaking()
class DetourMustBeShorter(Greedy):
    """Keeps an edge whose detour is exactly at its limit."""

    def longest_detour(self, arc: Arc) -> int:
        return (arc.length * self.params.numerator - 1) // self.params.denominator


@MUTANTS.breaking(Property.STRETCH)
class RoundsStretchUp(Greedy):
    """Takes the next whole stretch."""

    def longest_detour(self, arc: Arc) -> int:
        return arc.length * math.ceil(self.params.stretch)


@MUTANTS.breaking()
class RoundsStretchDown(Greedy):
    """Takes the whole part of the stretch."""

    def longest_detour(self, arc: Arc) -> int:
        return arc.length * int(self.params.stretch)


@MUTANTS.breaking(Property.STRETCH)
class AllowsForRounding(Greedy):
    """Accepts a detour that is over its limit by one part in 10^12, as code in doubles may."""

    def longest_detour(self, arc: Arc) -> int:
        return super().longest_detour(arc) * (10**12 + 1) // 10**12


@MUTANTS.breaking()
class LengthsInSinglePrecision(Greedy):
    """Rounds each length to the 24 bits of a float."""

    def read_lengths(self, v: Vertex) -> list[float]:
        lengths = super().read_lengths(v)
        return [struct.unpack("f", struct.pack("f", x))[0] if x < 1e38 else x for x in lengths]


@MUTANTS.breaking()
class ZeroIsNoEdge(Greedy):
    """Finds no detour along an edge of length 0, as if a matrix held the graph."""

    def read_list(self, v: Vertex) -> list[Arc]:
        return [arc for arc in super().read_list(v) if arc.length]


@MUTANTS.breaking(Property.STRETCH)
class IgnoresLengths(Greedy):
    """Counts hops."""

    def read_lengths(self, v: Vertex) -> list[float]:
        return [1.0] * self.degree(v)


@MUTANTS.breaking(Property.STRETCH)
class DetourAlongDroppedEdges(Greedy):
    """Takes any path of earlier edges for a detour, without asking whether they are kept."""

    def settle(self, arc: Arc) -> Iterator[Arc]:
        if self.candidate(arc) is not None:
            self.dropped.add(arc.edge)
        yield from ()


@MUTANTS.breaking(Property.SIZE)
class NeverFindsADetour(Greedy):
    """Keeps every edge."""

    def candidate(self, arc: Arc) -> list[Arc] | None:
        return None


@MUTANTS.breaking(Property.PROBES)
class ReadsEveryListFirst(Greedy):
    """Reads the whole graph before it decides anything."""

    def decide(self, u: Vertex, v: Vertex) -> Rule | None:
        for w in range(min(self.oracle.n, 10**5)):
            self.read_list(w)
        return super().decide(u, v)


@MUTANTS.breaking(Property.WHOLE)
class BuildsWithoutLengths(Mutant):
    """Its global implementation counts hops."""

    def build(self, case: Case) -> set[Edge]:
        return set(super().build(replace(case, graph=Graph(case.graph.neighbors))))
