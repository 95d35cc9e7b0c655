"""Versions of spanner5 that give the right answers, but have lost one of its savings."""

from localspan.local.spanner5 import LightCluster, Spanner5
from localspan_check.algorithms.stars.savings import mixed_into
from localspan_check.harness.mutants import Mutants
from localspan_check.harness.results import Property
from localspan_spec.model.graph import Vertex, edge

MUTANTS = Mutants("spanner5")
BY_FAMILY = mixed_into(Spanner5, MUTANTS, globals())


@MUTANTS.breaking(Property.PROBES)
class ReadsListForSamples(Spanner5):
    """Reads the whole list of a medium vertex, and then picks the sampled positions."""

    def sampled_neighbors(self, v: Vertex) -> list[Vertex]:
        row = list(self.neighbors(v))
        return [row[sample % len(row)] for sample in self.tape.samples[v]]


@MUTANTS.breaking(Property.PROBES)
class TestsWholeClusters(Spanner5):
    """Tests each pair of vertices of two clusters, and not only of their two subsets."""

    def cluster_pairs(self, u: Vertex, v: Vertex) -> list[tuple[LightCluster, LightCluster]]:
        for p, q in (pairs := super().cluster_pairs(u, v)):
            far = list(self.members(q))
            sum(self.is_adjacent(a, b) for a in self.members(p) for b in far)
        return pairs


@MUTANTS.breaking(Property.PROBES)
class ReadsListsOfMembers(Spanner5):
    """Finds the edges between two subsets by reading the lists of one of them."""

    def is_least_edge(self, u: Vertex, v: Vertex, near: list[Vertex], far: list[Vertex]) -> bool:
        return min(edge(a, b) for a in near for b in self.neighbors(a) if b in far) == edge(u, v)


@MUTANTS.breaking(Property.PROBES)
class ListsMembersForEachPair(Spanner5):
    """Reads the list of a center again for each pair of clusters."""

    def subset(self, v: Vertex, cluster: LightCluster) -> list[Vertex]:
        self._subsets.clear()
        return super().subset(v, cluster)
