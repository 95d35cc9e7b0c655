"""What the symbols that spanner3 and spanner5 share mean in their specifications."""

from abc import abstractmethod
from collections.abc import Container, Iterable
from dataclasses import dataclass

from localspan.local.buckets import BucketProcedure
from localspan_check.prover.contracts import Leaf
from localspan_check.prover.reading import Reading
from localspan_spec.algorithms.stars import Cluster, Membership, degree_class, first_members
from localspan_spec.model.graph import Graph, Vertex
from localspan_spec.model.tapes import PerClass

CLUSTER = (Cluster, Leaf.INTEGER, Leaf.VERTEX)

NO_CLUSTER = Cluster(0, 0)
"""A sort cannot be empty, so each has one element that no vertex belongs to."""


def all_clusters(graph: Graph, centers: PerClass[Container[Vertex]]) -> list[Cluster]:
    """Those that a tape offers."""
    classes = range(1, len(centers.sets) + 1)
    offered = (Cluster(c, x) for c in classes for x in graph.vertices if x in centers[c])
    return [NO_CLUSTER, *offered]


@dataclass(frozen=True)
class StarsReading(Reading):
    """Heavy clusters and buckets."""

    threshold: int
    size: int
    centers: PerClass[Container[Vertex]]
    clusters: Membership

    UNREAD = ("scan", "hops")

    def smaller_id(self, u: Vertex, v: Vertex) -> bool:
        return u < v

    def smaller_degree(self, u: Vertex, v: Vertex) -> bool:
        return self.graph.degree(u) < self.graph.degree(v)

    def heavy(self, v: Vertex) -> bool:
        return self.graph.degree(v) > self.threshold

    def own_class(self, v: Vertex) -> int:
        return degree_class(self.graph.degree(v), self.threshold)

    def cluster_class(self, c: Cluster) -> int:
        return c.degree_class

    def center(self, c: Cluster) -> Vertex:
        return c.center

    def in_class(self, v: Vertex, c: Cluster) -> bool:
        return self.own_class(v) == c.degree_class and c.center in self.centers[c.degree_class]

    def member(self, v: Vertex, c: Cluster) -> bool:
        return c in self.clusters[v]

    def position(self, v: Vertex, u: Vertex) -> int:
        return {w: i for i, w in enumerate(self.graph.neighbors[v])}[u]

    def bucket(self, v: Vertex, u: Vertex) -> int:
        return self.position(v, u) // self.size

    def last_bucket(self, v: Vertex) -> int:
        return (self.graph.degree(v) - 1) // self.size

    def earlier(self, v: Vertex, w: Vertex, u: Vertex) -> bool:
        together = self.edge(v, w) and self.edge(v, u) and self.bucket(v, w) == self.bucket(v, u)
        return together and self.position(v, w) < self.position(v, u)

    def first(self, v: Vertex, u: Vertex, c: Cluster) -> bool:
        row = enumerate(self.graph.neighbors[v])
        above = [(i, w) for i, w in row if self.member(w, c) and self.outranks(w, v)]
        rivals = [
            (i, w) for i, w in above if self.edge(v, u) and i // self.size == self.bucket(v, u)
        ]
        return bool(rivals) and min(rivals)[1] == u

    def chosen(self, v: Vertex, u: Vertex) -> bool:
        return u in first_members(self.graph, self.size, self.clusters, self.outranks, v)

    @abstractmethod
    def outranks(self, u: Vertex, v: Vertex) -> bool:
        """As the specification has it."""

    @abstractmethod
    def local(self) -> BucketProcedure:
        """The LCA of this run."""

    def scan(self, u: Vertex, v: Vertex) -> bool:
        return self.edge(u, v) and (lca := self.local()).outranks(u, v) and lca.keeps_bucket(u, v)

    def elements(self) -> dict[str, Iterable[object]]:
        return {"Vertex": self.graph.vertices, "Cluster": all_clusters(self.graph, self.centers)}
