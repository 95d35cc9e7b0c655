"""Wrong versions of the edge rules of k2."""

from collections.abc import Iterable

from localspan import LCA, Oracle
from localspan.local.k2 import K2, Exit, RemoteEdges
from localspan.local.k2_clusters import Cluster
from localspan_check.algorithms.k2.steps import Step
from localspan_check.harness.implementation import Instance
from localspan_check.harness.mutants import Answering, Mutant, Mutants
from localspan_check.harness.results import Property
from localspan_spec.model.graph import Vertex
from localspan_spec.model.params import Params
from localspan_spec.model.rules import Kind, Rule
from localspan_spec.model.tapes import Tape

MUTANTS = Mutants("k2")


@MUTANTS.breaking(Property.STRETCH)
class NoStrandedRule(K2):
    """Drops the edges of a stranded vertex."""

    def decide(self, u: Vertex, v: Vertex) -> Rule | None:
        return None if self.keeps_stranded(u, v) else super().decide(u, v)


@MUTANTS.breaking(Property.STRETCH)
class NoRemoteRule(K2):
    """Drops the edges of a remote vertex."""

    def keeps_remote(self, u: Vertex, v: Vertex) -> bool:
        return False


class _RemoteNeedsBothEnds(RemoteEdges):
    def has_edge(self, u: Vertex, v: Vertex) -> bool:
        return self.cells.kind(u) is Kind.REMOTE and self.cells.kind(v) is Kind.REMOTE


@MUTANTS.breaking()
class RemoteNeedsBothEnds(K2):
    """Runs Baswana–Sen only on the edges between two remote vertices."""

    remote_edges_type = _RemoteNeedsBothEnds


@MUTANTS.breaking(Property.STRETCH)
class NoTreeRule(K2):
    """Drops the edge to a parent."""

    def keeps_tree(self, u: Vertex, v: Vertex) -> bool:
        return False


@MUTANTS.breaking()
class NoMarkedRule(K2):
    """Keeps no edge for a marked cluster."""

    def keeps_marked(self, a: Vertex, b: Vertex) -> bool:
        return False


@MUTANTS.breaking()
class MarkedPerCell(K2):
    """Keeps one edge from a marked cluster to each cell, not to each cluster."""

    def keeps_marked(self, a: Vertex, b: Vertex) -> bool:
        return self.is_marked(self.cell(a)) and self.is_least_to_cell(a, b)


@MUTANTS.breaking()
class LinksWithinMarkedCell(K2):
    """Joins the clusters of one marked cell to each other."""

    def crosses_cells(self, u: Vertex, v: Vertex) -> bool:
        within = self.center(u) == self.center(v) and self.is_marked(self.cell(u))
        return super().crosses_cells(u, v) or (within and v not in self.cluster(u))


@MUTANTS.breaking()
class NoUnengagedRule(K2):
    """Keeps no edge for an unengaged cluster."""

    def keeps_unengaged(self, a: Vertex, b: Vertex) -> bool:
        return False


@MUTANTS.breaking()
class UnengagedPerCluster(K2):
    """Keeps one edge from an unengaged cluster to each cluster, not to each cell."""

    def keeps_unengaged(self, a: Vertex, b: Vertex) -> bool:
        is_free = not self.is_marked(self.cell(a)) and self.engagement(self.cluster(a)) is None
        return is_free and self.is_least_to_cluster(a, b)


@MUTANTS.breaking(Step.ENGAGEMENT)
class EngagesLeastCell(K2):
    """Engages with the marked cell of least center, not along the least edge."""

    def engaging_exit(self, cluster: Cluster) -> Exit | None:
        if super().engaging_exit(cluster) is None:
            return None
        marked = (out for out in self.exits(cluster) if self.is_marked(out.cell))
        return min(marked, key=lambda out: (out.cell, out.edge))


@MUTANTS.breaking()
class LeastByHigherEnd(K2):
    """Ranks edges by their higher end first."""

    def least(self, exits: Iterable[Exit]) -> Exit | None:
        return min(exits, key=lambda out: out.edge[::-1], default=None)


@MUTANTS.breaking()
class NoIndirectRule(K2):
    """Keeps no edge by rank."""

    def keeps_indirect(self, a: Vertex, b: Vertex) -> bool:
        return False


@MUTANTS.breaking()
class RanksById(K2):
    """Orders cells by the ids of their centers."""

    def rank(self, cell: Vertex) -> tuple[int, ...]:
        return (cell,)


@MUTANTS.breaking()
class RankTiesUnbroken(K2):
    """Lets cells of equal rank share a place."""

    def rank(self, cell: Vertex) -> tuple[int, ...]:
        return (self.tape.ranks[cell],)


@MUTANTS.breaking()
class OneMoreLowest(K2):
    """Connects to `lowest` + 1 cells."""

    def is_among_lowest(self, cell: Vertex, cells: set[Vertex]) -> bool:
        return sum(self.rank(other) < self.rank(cell) for other in cells) <= self.params.lowest


@MUTANTS.breaking()
class LowestOfAllNeighbors(K2):
    """Ranks a cell within Cen(A), not within Cen(A) ∩ Cen(C)."""

    def keeps_indirect(self, a: Vertex, b: Vertex) -> bool:
        beside_a = self.adjacent_cells(self.cluster(a))
        return super().keeps_indirect(a, b) and self.is_among_lowest(self.cell(b), beside_a)


@MUTANTS.breaking(Property.ALL_NEIGHBORS)
class ReadsComponent(K2):
    """Reads every list that it can reach."""

    def decide(self, u: Vertex, v: Vertex) -> Rule | None:
        reached = [u]
        for w in reached:
            reached += [x for x in self.view.neighbors(w) if x not in reached]
        return super().decide(u, v)


@MUTANTS.breaking(Property.ALL_NEIGHBORS)
class ProbesAdjacency(Mutant):
    """Looks the edge up by position, which no all-neighbours query does."""

    def start(self, algorithm: str, oracle: Oracle, params: Params, tape: Tape) -> Instance:
        right = LCA(algorithm, oracle, params, tape)

        def ask(u: int, v: int) -> bool:
            oracle.index(u, v)
            return right.query(u, v).kept

        return Answering(ask)
