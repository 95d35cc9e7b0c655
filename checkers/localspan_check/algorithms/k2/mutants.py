"""The mutants of k2: wrong cells and clusters, wrong edge rules, and lost optimisations.

A fault in a part of the procedure, such as its cells, is a nested class that replaces that part.
"""

from collections.abc import Iterable, Iterator

from localspan import LCA, Oracle
from localspan.local.k2 import K2, Exit, RemoteEdges
from localspan.local.k2_cells import Cells, Place
from localspan.local.k2_clusters import Cluster, Clusters
from localspan_check.algorithms.k2.steps import K2Step
from localspan_check.harness.implementation import Instance
from localspan_check.harness.mutants import Answering, Mutant, Mutants
from localspan_check.harness.paths import outward
from localspan_check.harness.results import Property
from localspan_spec.model.graph import Vertex
from localspan_spec.model.params import Params
from localspan_spec.model.rules import Kind, Rule
from localspan_spec.model.tapes import Tape

MUTANTS = Mutants("k2")


@MUTANTS.breaking(K2Step.KIND)
class BallOneTooLarge(K2):
    """Gives up a search only once it has seen more than `ball` vertices."""

    class cells_type(Cells):
        def is_full(self, seen: int) -> bool:
            return seen > self.params.ball


@MUTANTS.breaking(K2Step.KIND)
class OneLayerShort(K2):
    """Searches k - 1 layers for a center."""

    class cells_type(Cells):
        def most_layers(self) -> int:
            return self.params.k - 1


@MUTANTS.breaking(K2Step.CENTER)
class GreatestCenter(K2):
    """Of the nearest centers, chooses that of greatest id."""

    class cells_type(Cells):
        def choose_center(self, layer: Iterable[Vertex]) -> Vertex | None:
            return max(filter(self.is_center, layer), default=None)


@MUTANTS.breaking(K2Step.PARENT)
class GreatestParent(K2):
    """Takes as a parent the neighbour of greatest id among those closer to the center."""

    class cells_type(Cells):
        def choose_parent(self, closer: Iterable[Vertex]) -> Vertex:
            return max(closer)


@MUTANTS.breaking(K2Step.CLUSTER)
class ClustersOneTooSmall(K2):
    """Keeps clusters strictly below `cluster_size`."""

    class clusters_type(Clusters):
        def fits(self, size: int) -> bool:
            return size < self.params.cluster_size or size == 1


@MUTANTS.breaking(K2Step.CLUSTER)
class ParentAlwaysJoins(K2):
    """Adds a vertex to the cluster of its descendants even if that cluster is full."""

    class clusters_type(Clusters):
        def takes_parent(self, below: int) -> bool:
            return True


@MUTANTS.breaking(K2Step.CLUSTER)
class LeavesAreChildren(K2):
    """Groups a vertex's children by their index among the children, not in its whole list."""

    class clusters_type(Clusters):
        def leaves(self, r: Vertex) -> tuple[Vertex, ...]:
            return tuple(self.children(r, self.view.neighbors(r)))


@MUTANTS.breaking(K2Step.CLUSTER)
class LeavesById(K2):
    """Cuts a vertex's children into clusters in the order of ids, not of its list."""

    class clusters_type(Clusters):
        def leaves(self, r: Vertex) -> tuple[Vertex, ...]:
            return tuple(sorted(super().leaves(r)))


@MUTANTS.breaking(Property.ALL_NEIGHBORS)
class CountsWholeSubtrees(K2):
    """Counts the vertices of a subtree past `cluster_size`, which costs a factor Δ in probes."""

    class clusters_type(Clusters):
        def subtrees(self, roots: Iterable[Vertex], counted: int) -> list[Vertex] | None:
            below = list(roots)
            for y in below:
                below += self.all_children(y)
            return below if self.fits(counted + len(below)) else None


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


@MUTANTS.breaking()
class RemoteNeedsBothEnds(K2):
    """Runs Baswana–Sen only on the edges between two remote vertices."""

    class remote_edges_type(RemoteEdges):
        def has_edge(self, u: Vertex, v: Vertex) -> bool:
            return self.cells.kind(u) is Kind.REMOTE and self.cells.kind(v) is Kind.REMOTE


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


@MUTANTS.breaking(K2Step.ENGAGEMENT)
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
    """Omits the indirect rule, which keeps edges to the adjacent cells of lowest rank."""

    def keeps_indirect(self, a: Vertex, b: Vertex) -> bool:
        return False


@MUTANTS.breaking()
class RanksById(K2):
    """Orders cells by the ids of their centers."""

    def rank(self, cell: Vertex) -> tuple[int, ...]:
        return (cell,)


@MUTANTS.breaking()
class RankTiesUnbroken(K2):
    """Does not break a tie between the ranks of two cells by their ids."""

    def rank(self, cell: Vertex) -> tuple[int, ...]:
        return (self.tape.ranks[cell],)


@MUTANTS.breaking()
class OneMoreLowest(K2):
    """Lets the indirect rule keep edges to the `lowest` + 1 cells of lowest rank, one too many."""

    def is_among_lowest(self, cell: Vertex, cells: set[Vertex]) -> bool:
        return sum(self.rank(other) < self.rank(cell) for other in cells) <= self.params.lowest


@MUTANTS.breaking()
class LowestOfAllNeighbors(K2):
    """Ranks a cell among all cells beside a cluster, not just those beside the marked one too."""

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
    """Makes an adjacency probe, although k2 may only read whole neighbour lists."""

    def start(self, algorithm: str, oracle: Oracle, params: Params, tape: Tape) -> Instance:
        right = LCA(algorithm, oracle, params, tape)

        def ask(u: int, v: int) -> bool:
            oracle.index(u, v)
            return right.query(u, v).kept

        return Answering(ask)


@MUTANTS.breaking(Property.ALL_NEIGHBORS)
class WeighsWholeList(K2):
    """Counts every sibling's subtree before it groups any, which costs a factor Δ in probes."""

    class clusters_type(Clusters):
        def sibling_intervals(self, r: Vertex, child: Vertex) -> Iterator[tuple[Vertex, ...]]:
            for y in self.children(r, self.leaves(r)):
                self.subtrees([y], 0)
            return super().sibling_intervals(r, child)


@MUTANTS.breaking(Property.ALL_NEIGHBORS)
class RebuildsEveryNeighbor(K2):
    """Rebuilds a cluster and its edges in every adjacent cell, which costs a factor Δ in probes."""

    def exits(self, cluster: Cluster) -> list[Exit]:
        links = super().exits(cluster)
        for out in links:
            K2.exits(self, self.cluster(self.cell(out.far)))
        return links


@MUTANTS.breaking(Property.ALL_NEIGHBORS)
class ReadsWholeCell(K2):
    """Finds the whole cell of a vertex in order to cut out its cluster."""

    def cluster(self, v: Vertex) -> Cluster:
        list(outward(self.clusters.all_children, [self.cell(v)]))
        return super().cluster(v)


@MUTANTS.breaking(Property.ALL_NEIGHBORS)
class NoBallCutOff(K2):
    """Searches on to the nearest center or to depth k, even after it has seen `ball` vertices."""

    class cells_type(Cells):
        def search(self, v: Vertex) -> Place:
            depth = {v: -1}
            for w, before in outward(self.view.neighbors, [v]):
                depth[w] = depth[before] + 1
                if self.is_center(w) or depth[w] >= self.params.k:
                    break
            return super().search(v)


@MUTANTS.breaking(Property.ALL_NEIGHBORS)
class SearchesFromCenter(K2):
    """Finds a parent by a second search, which starts at the center."""

    class cells_type(Cells):
        def search(self, v: Vertex) -> Place:
            place = super().search(v)
            if place.center is not None:
                next(w for w, _ in outward(self.view.neighbors, [place.center]) if w == v)
            return place


@MUTANTS.breaking(Property.ALL_NEIGHBORS)
class FindsAllRemoteEdges(K2):
    """Finds every remote vertex that it can reach before it runs Baswana–Sen."""

    def keeps_remote(self, u: Vertex, v: Vertex) -> bool:
        def onward(w: Vertex) -> tuple[Vertex, ...]:
            return self.view.neighbors(w) if self.kind(w) is Kind.REMOTE else ()

        list(outward(onward, [u, v]))
        return super().keeps_remote(u, v)
