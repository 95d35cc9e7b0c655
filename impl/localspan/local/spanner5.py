"""The 5-spanner (Algorithm 2), one edge at a time."""

from collections.abc import Iterable, Iterator
from itertools import islice, product
from operator import index
from typing import NamedTuple, cast

from localspan.local.buckets import BucketProcedure
from localspan.local.neighborhoods import neighbors_at
from localspan.oracle import Oracle
from localspan_spec.model.graph import Vertex, edge
from localspan_spec.model.params import Spanner5Params
from localspan_spec.model.rules import Rule
from localspan_spec.model.tapes import Spanner5Tape


class LightCluster(NamedTuple):
    """The pair (c, x) that names a light cluster."""

    degree_class: int
    center: Vertex


class Spanner5(BucketProcedure):
    """One query of spanner5. In every rule after `light`, neither end is light and `u` outranks."""

    def __init__(self, oracle: Oracle, params: Spanner5Params, tape: Spanner5Tape) -> None:
        super().__init__(oracle, params.heavy, params.bucket, tape.heavy_centers)
        self.params = params
        self.tape = tape
        self._representatives: dict[Vertex, Vertex | None] = {}
        self._light_clusters: dict[Vertex, list[LightCluster]] = {}
        self._subsets: dict[tuple[Vertex, LightCluster], list[Vertex]] = {}

    def is_edge(self, u: Vertex, v: Vertex) -> bool:
        # A light edge need not pay for the representatives that orient it.
        return self.is_adjacent(u, v) if self.keeps_light(u, v) else super().is_edge(u, v)

    def is_light(self, v: Vertex) -> bool:
        """Whether `v` keeps all of its edges."""
        return self.degree(v) <= self.params.light

    def is_medium(self, v: Vertex) -> bool:
        """Neither light nor heavy, so that every degree is one of the three (class-gap)."""
        return not self.is_light(v) and not self.is_heavy(v)

    def light_class(self, v: Vertex) -> int:
        """The class of a medium vertex."""
        return self.degree_class(self.degree(v), self.params.light)

    def sampled_neighbors(self, v: Vertex) -> list[Vertex]:
        """The neighbours at `v`'s sampled positions."""
        degree = self.degree(v)
        positions = {sample % degree for sample in self.tape.samples[v]}
        return [index(cast("Vertex", self.oracle.neighbor(v, i))) for i in positions]

    def choose_representative(self, sampled: Iterable[Vertex]) -> Vertex | None:
        """The heavy vertex of least id among the sampled neighbours, or None if none is heavy."""
        return next(filter(self.is_heavy, sorted(sampled)), None)

    def representative(self, v: Vertex) -> Vertex | None:
        """The representative of `v`. Only a medium vertex can have one."""
        if v not in self._representatives:
            # Where no vertex can be heavy, samples would be most of the probes and find nothing.
            looks = self.is_medium(v) and self.oracle.max_degree > self.params.heavy
            sampled = self.sampled_neighbors(v) if looks else []
            self._representatives[v] = self.choose_representative(sampled)
        return self._representatives[v]

    def anchor(self, v: Vertex) -> Vertex | None:
        return v if self.is_heavy(v) else self.representative(v)

    def standing(self, v: Vertex) -> tuple[int, ...]:
        """Anchored vertices stand above the rest, whatever their degree.

        So the bucket rule decides every edge with an anchored end (mixed-edge), and does so from
        one side only (bucket-trigger).
        """
        return self.anchor(v) is not None, self.degree(v), v

    def is_light_center(self, x: Vertex, degree_class: int) -> bool:
        """A heavy vertex is none, since its list is too long to scan (heavy-light-center)."""
        return x in self.tape.light_centers[degree_class] and not self.is_heavy(x)

    def is_center_of(self, x: Vertex, v: Vertex) -> bool:
        """Whether the neighbour `x` of `v` is one of `v`'s own centers."""
        if self.is_heavy(v):
            return x in self.heavy_candidates(v)
        return self.representative(v) is None and self.is_light_center(x, self.light_class(v))

    def neighbors(self, v: Vertex) -> Iterator[Vertex]:
        """The list of `v`, at one probe as each neighbour is taken."""
        return neighbors_at(self.oracle, v, range(self.degree(v)))

    def light_clusters(self, v: Vertex) -> list[LightCluster]:
        """The clusters of a medium vertex that has no representative."""
        if v not in self._light_clusters:
            c = self.light_class(v)
            centers = (x for x in self.neighbors(v) if self.is_light_center(x, c))
            self._light_clusters[v] = [LightCluster(c, x) for x in centers]
        return self._light_clusters[v]

    def is_member(self, w: Vertex, cluster: LightCluster) -> bool:
        """Whether a neighbour of a light cluster's center belongs to it.

        The right degree is not enough: a vertex with a representative keeps no edge to the center
        (subset-members).
        """
        return (
            self.is_medium(w)
            and self.light_class(w) == cluster.degree_class
            and self.representative(w) is None
        )

    def members(self, cluster: LightCluster) -> Iterator[Vertex]:
        """The members of a light cluster, in the order of its center's list."""
        return (w for w in self.neighbors(cluster.center) if self.is_member(w, cluster))

    def subset(self, v: Vertex, cluster: LightCluster) -> list[Vertex]:
        """`v`'s subset of one of its light clusters. The center's list is read no further."""
        if (v, cluster) not in self._subsets:
            members = self.members(cluster)
            subsets = iter(lambda: list(islice(members, self.params.subset)), [])
            self._subsets[v, cluster] = next((subset for subset in subsets if v in subset), [])
        return self._subsets[v, cluster]

    def is_least_edge(self, u: Vertex, v: Vertex, near: list[Vertex], far: list[Vertex]) -> bool:
        """Whether no edge with one end in `near` and the other in `far` is less than {u, v}."""
        queried = edge(u, v)
        return not any(edge(a, b) < queried and self.is_adjacent(a, b) for a in near for b in far)

    def cluster_pairs(self, u: Vertex, v: Vertex) -> list[tuple[LightCluster, LightCluster]]:
        """Each light cluster of `u` with each different one of `v`."""
        return [
            (p, q) for p, q in product(self.light_clusters(u), self.light_clusters(v)) if p != q
        ]

    def keeps_light(self, u: Vertex, v: Vertex) -> bool:
        """Either end is light."""
        return self.is_light(u) or self.is_light(v)

    def keeps_center(self, u: Vertex, v: Vertex) -> bool:
        """Either end is one of the other's own centers (center-edge, local-join)."""
        return self.is_center_of(v, u) or self.is_center_of(u, v)

    def keeps_representative(self, u: Vertex, v: Vertex) -> bool:
        """Either end is the other's representative: that can only be `u` (local-join)."""
        return self.representative(v) == u

    def keeps_unclustered(self, u: Vertex, v: Vertex) -> bool:
        """`u` is anchored and in no cluster, or neither is anchored and one is in no cluster."""
        anchor = self.anchor(u)
        if anchor is not None:
            return not self.heavy_centers(anchor)
        return not self.light_clusters(u) or not self.light_clusters(v)

    def keeps_subset(self, u: Vertex, v: Vertex) -> bool:
        """It is the least edge between its ends' subsets of two different light clusters."""
        return self.anchor(u) is None and any(
            self.is_least_edge(u, v, self.subset(u, p), self.subset(v, q))
            for p, q in self.cluster_pairs(u, v)
        )

    def decide(self, u: Vertex, v: Vertex) -> Rule | None:
        if self.keeps_light(u, v):
            return Rule.LIGHT
        u, v = self.orient(u, v)
        if self.keeps_center(u, v):
            return Rule.CENTER
        if self.keeps_representative(u, v):
            return Rule.REPRESENTATIVE
        if self.keeps_unclustered(u, v):
            return Rule.UNCLUSTERED
        if self.keeps_bucket(u, v):
            return Rule.BUCKET
        if self.keeps_subset(u, v):
            return Rule.SUBSET
        return None
