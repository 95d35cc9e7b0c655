"""The mutants of spanner5: wrong rules first, and then lost optimisations."""

from collections.abc import Iterable, Iterator, Set
from itertools import product

from localspan import LCA, Oracle
from localspan.local.spanner5 import LightCluster, Spanner5
from localspan_check.algorithms.stars.mutants import mixed_into
from localspan_check.harness.implementation import Instance
from localspan_check.harness.mutants import Answering, Mutant, Mutants
from localspan_check.harness.results import Property
from localspan_spec.model.case import Case
from localspan_spec.model.graph import Edge, Vertex, edge
from localspan_spec.model.params import Params
from localspan_spec.model.rules import Rule
from localspan_spec.model.tapes import Tape

MUTANTS = Mutants("spanner5")


@MUTANTS.breaking()
class LightEdgesByBucket(Spanner5):
    """Leaves an edge between a light and a heavy vertex to the bucket rule."""

    def decide(self, u: Vertex, v: Vertex) -> Rule | None:
        u, v = self.orient(u, v)
        if self.is_light(v) and self.is_heavy(u) and self.heavy_centers(u):
            return Rule.LIGHT if self.is_center_of(v, u) or self.keeps_bucket(u, v) else None
        return super().decide(u, v)


@MUTANTS.breaking()
class MediumAtLight(Spanner5):
    """Takes a degree equal to `light` for medium."""

    def is_light(self, v: Vertex) -> bool:
        return self.degree(v) < self.params.light


@MUTANTS.breaking(Property.STRETCH)
class NoLightCenterEdge(Spanner5):
    """Keeps the edges to heavy centers only."""

    def is_center_of(self, x: Vertex, v: Vertex) -> bool:
        return self.is_heavy(v) and super().is_center_of(x, v)


@MUTANTS.breaking()
class InheritsCenterEdge(Spanner5):
    """Keeps the edge to a center that a vertex has only through its representative."""

    def is_center_of(self, x: Vertex, v: Vertex) -> bool:
        r = self.representative(v)
        return super().is_center_of(x, v) if r is None else x in self.heavy_centers(r)


@MUTANTS.breaking()
class NoRepresentativeRule(Spanner5):
    """Forgets the edge to a representative."""

    def keeps_representative(self, u: Vertex, v: Vertex) -> bool:
        return False


@MUTANTS.breaking()
class GreatestRepresentative(Spanner5):
    """Chooses the sampled heavy neighbour of greatest id."""

    def choose_representative(self, sampled: Iterable[Vertex]) -> Vertex | None:
        return max(filter(self.is_heavy, sampled), default=None)


@MUTANTS.breaking()
class ClampsSamples(Spanner5):
    """Clamps a sampled position to the end of the list, where it should wrap around."""

    def sampled_neighbors(self, v: Vertex) -> list[Vertex]:
        row = list(self.neighbors(v))
        return [row[min(sample, len(row) - 1)] for sample in self.tape.samples[v]]


@MUTANTS.breaking()
class OutranksByDegree(Spanner5):
    """Ranks vertices by degree and id, and ignores whether they are heavy or represented."""

    def standing(self, v: Vertex) -> tuple[int, ...]:
        return self.degree(v), v


@MUTANTS.breaking()
class StandingTieByLeastId(Spanner5):
    """Between equal degrees, lets the lesser id outrank."""

    def standing(self, v: Vertex) -> tuple[int, ...]:
        return *super().standing(v)[:2], -v


@MUTANTS.breaking(Property.STRETCH)
class UnclusteredNeedsBoth(Spanner5):
    """Keeps an edge between medium vertices only if both lack a cluster."""

    def keeps_unclustered(self, u: Vertex, v: Vertex) -> bool:
        if self.anchor(u) is not None:
            return super().keeps_unclustered(u, v)
        return not self.light_clusters(u) and not self.light_clusters(v)


@MUTANTS.breaking()
class RepresentedOutsideBuckets(Spanner5):
    """Lets only heavy vertices be witnesses in the bucket rule, and not represented ones."""

    def is_witness(self, w: Vertex, v: Vertex) -> bool:
        return self.is_heavy(w) and super().is_witness(w, v)


@MUTANTS.breaking()
class HeavyLightCenters(Spanner5):
    """Lets a heavy vertex be the center of a light cluster."""

    def is_light_center(self, x: Vertex, degree_class: int) -> bool:
        return x in self.tape.light_centers[degree_class]


@MUTANTS.breaking()
class MembersByDegree(Spanner5):
    """Counts a vertex with a representative as a member of a light cluster."""

    def is_member(self, w: Vertex, cluster: LightCluster) -> bool:
        return self.is_medium(w) and self.light_class(w) == cluster.degree_class


@MUTANTS.breaking()
class SubsetsById(Spanner5):
    """Cuts a light cluster into subsets in the order of ids, not of its center's list."""

    def members(self, cluster: LightCluster) -> Iterator[Vertex]:
        return iter(sorted(super().members(cluster)))


@MUTANTS.breaking()
class NoSubsetRule(Spanner5):
    """Keeps no edge between light clusters."""

    def keeps_subset(self, u: Vertex, v: Vertex) -> bool:
        return False


@MUTANTS.breaking()
class GreatestSubsetEdge(Spanner5):
    """Keeps the greatest edge between two subsets."""

    def is_least_edge(self, u: Vertex, v: Vertex, near: list[Vertex], far: list[Vertex]) -> bool:
        return not any(
            edge(a, b) > edge(u, v) and self.is_adjacent(a, b) for a in near for b in far
        )


@MUTANTS.breaking()
class SubsetsOfOneCluster(Spanner5):
    """Joins the subsets of one cluster to each other."""

    def cluster_pairs(self, u: Vertex, v: Vertex) -> list[tuple[LightCluster, LightCluster]]:
        return list(product(self.light_clusters(u), self.light_clusters(v)))


@MUTANTS.breaking()
class ClustersByCenterAlone(Spanner5):
    """Takes two light clusters with one center for the same, whatever their class."""

    def cluster_pairs(self, u: Vertex, v: Vertex) -> list[tuple[LightCluster, LightCluster]]:
        return [(p, q) for p, q in super().cluster_pairs(u, v) if p.center != q.center]


@MUTANTS.breaking(Property.PROBES)
class ScansWhenStarted(Mutant):
    """Copies the graph before its first query."""

    def start(self, algorithm: str, oracle: Oracle, params: Params, tape: Tape) -> Instance:
        for v in range(oracle.n):
            for i in range(oracle.degree(v)):
                oracle.neighbor(v, i)
        right = LCA(algorithm, oracle, params, tape)
        return Answering(lambda u, v: right.query(u, v).kept)


@MUTANTS.breaking(Property.WHOLE)
class WholeGraphLosesLastEdge(Mutant):
    """Leaves out the greatest kept edge when it builds the whole spanner."""

    def build(self, case: Case) -> Set[Edge]:
        return set(sorted(super().build(case))[:-1])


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
