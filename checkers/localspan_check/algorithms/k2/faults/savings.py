"""Versions of k2 that give the right answers, but have lost one of its savings."""

from collections.abc import Iterator

from localspan.local.k2 import K2, Exit
from localspan.local.k2_cells import Cells, Place
from localspan.local.k2_clusters import Cluster, Clusters
from localspan_check.harness.mutants import Mutants
from localspan_check.harness.paths import outward
from localspan_check.harness.results import Property
from localspan_spec.model.graph import Vertex
from localspan_spec.model.rules import Kind

MUTANTS = Mutants("k2")


class _WeighsWholeList(Clusters):
    def sibling_intervals(self, r: Vertex, child: Vertex) -> Iterator[tuple[Vertex, ...]]:
        for y in self.children(r, self.leaves(r)):
            self.subtrees([y], 0)
        return super().sibling_intervals(r, child)


@MUTANTS.breaking(Property.ALL_NEIGHBORS)
class WeighsWholeList(K2):
    """Weighs every child of the parent before it climbs, which loses a factor Δ."""

    clusters_type = _WeighsWholeList


@MUTANTS.breaking(Property.ALL_NEIGHBORS)
class RebuildsEveryNeighbor(K2):
    """Rebuilds the cluster and the links of the far end of every link, which loses a factor Δ."""

    def exits(self, cluster: Cluster) -> list[Exit]:
        found = super().exits(cluster)
        for out in found:
            K2.exits(self, self.cluster(self.cell(out.far)))
        return found


@MUTANTS.breaking(Property.ALL_NEIGHBORS)
class ReadsWholeCell(K2):
    """Finds the whole cell of a vertex in order to cut out its cluster."""

    def cluster(self, v: Vertex) -> Cluster:
        list(outward(self.clusters.all_children, [self.cell(v)]))
        return super().cluster(v)


class _NoBallCutOff(Cells):
    def search(self, v: Vertex) -> Place:
        depth = {v: -1}
        for w, before in outward(self.view.neighbors, [v]):
            depth[w] = depth[before] + 1
            if self.is_center(w) or depth[w] >= self.params.k:
                break
        return super().search(v)


@MUTANTS.breaking(Property.ALL_NEIGHBORS)
class NoBallCutOff(K2):
    """Searches on to the nearest center, and only then counts what it has seen."""

    cells_type = _NoBallCutOff


class _SearchesFromCenter(Cells):
    def search(self, v: Vertex) -> Place:
        place = super().search(v)
        if place.center is not None:
            next(w for w, _ in outward(self.view.neighbors, [place.center]) if w == v)
        return place


@MUTANTS.breaking(Property.ALL_NEIGHBORS)
class SearchesFromCenter(K2):
    """Finds a parent by a second search, which starts at the center."""

    cells_type = _SearchesFromCenter


@MUTANTS.breaking(Property.ALL_NEIGHBORS)
class FindsAllRemoteEdges(K2):
    """Finds every remote vertex that it can reach before it runs Baswana–Sen."""

    def keeps_remote(self, u: Vertex, v: Vertex) -> bool:
        def onward(w: Vertex) -> tuple[Vertex, ...]:
            return self.view.neighbors(w) if self.kind(w) is Kind.REMOTE else ()

        list(outward(onward, [u, v]))
        return super().keeps_remote(u, v)
