"""The paper's O(k²)-spanner as printed.

`Partition` builds the Voronoi cells, auxiliary trees and clusters. `EdgeSet` adds the three rules
for edges between clusters, and step 2 of Algorithm 3.
"""

from collections.abc import Iterator, Mapping, Set
from functools import cached_property
from itertools import permutations
from typing import TypeAlias

from localspan_check.harness.paths import outward
from localspan_check.paper.errata.defects import (
    BrokenClaim,
    Defect,
    PrintedRun,
    UndefinedError,
    Unrepaired,
    braces,
    unmatched,
)
from localspan_spec.model.case import Case
from localspan_spec.model.graph import Edge, Graph, Vertex, edge
from localspan_spec.model.params import K2Params
from localspan_spec.model.tapes import K2Tape


def distances(graph: Graph, start: Vertex) -> dict[Vertex, int]:
    """The distance from `start` to every vertex of its component."""
    distance = {start: -1}
    for v, before in outward(graph.neighbors.__getitem__, [start]):
        distance[v] = distance[before] + 1
    return distance


def is_remote(graph: Graph, params: K2Params, v: Vertex) -> bool:
    """Whether fewer than L vertices lie within k hops of `v`."""
    ball = {v}
    for _ in range(min(params.k, graph.n)):
        ball |= {u for w in ball for u in graph.neighbors[w]}
    return len(ball) < params.ball


class Partition:
    """The cells and clusters of one case. A center may be any distance away."""

    def __init__(self, case: Case, unrepaired: Unrepaired) -> None:
        self.graph, self.params, self.tape = case.unpack(K2Params, K2Tape)
        self.unrepaired = unrepaired
        self.near = [v for v in self.graph.vertices if not is_remote(self.graph, self.params, v)]
        if Defect.REMOTE_PROMISE in unrepaired:
            near = set(self.near)
            self.graph = self.graph.subgraph(lambda u, v: u in near and v in near)
        self.vertices = [v for v in self.graph.vertices if self.graph.degree(v)]

    def nearest_center(self, v: Vertex) -> tuple[int, Vertex]:
        """The distance to c(v), and c(v)."""
        reached = distances(self.graph, v)
        if centers := [(d, x) for x, d in reached.items() if x in self.tape.centers]:
            return min(centers)
        raise UndefinedError(
            f"{braces(*reached)} is a component of the non-remote subgraph, and has no center",
            v,
        )

    @cached_property
    def center(self) -> Mapping[Vertex, Vertex]:
        """c(v): the nearest center of each vertex."""
        return {v: self.nearest_center(v)[1] for v in self.vertices}

    @cached_property
    def parent(self) -> Mapping[Vertex, Vertex]:
        """p(v): the parent in its cell's BFS tree of each vertex that is not a center."""
        home = {v: self.nearest_center(v) for v in self.vertices}
        return {
            v: min(u for u in self.graph.neighbors[v] if home[u] == (depth - 1, center))
            for v, (depth, center) in home.items()
            if depth
        }

    def subtree(self, v: Vertex) -> frozenset[Vertex]:
        """T(v): the vertices in the subtree of `v`."""
        children = (u for u in self.graph.neighbors[v] if self.parent.get(u) == v)
        return frozenset([v]).union(*map(self.subtree, children))

    def _is_heavy(self, v: Vertex) -> bool:
        return len(self.subtree(v)) > self.params.cluster_size

    def _descendants(self, r: Vertex, position: int, height: int) -> frozenset[Vertex]:
        """D(x), for the ancestor x at this height of a leaf of the auxiliary tree of `r`."""
        start = position >> height << height
        leaves = self.graph.neighbors[r][start : start + (1 << height)]
        if Defect.AUX_LEAVES not in self.unrepaired:
            leaves = tuple(y for y in leaves if self.parent.get(y) == r)
        return frozenset[Vertex]().union(*map(self.subtree, leaves))

    def _under_z(self, u: Vertex) -> frozenset[Vertex]:
        """D(z(u)). A leaf counts as its own ancestor."""
        r, most = self.parent[u], self.params.cluster_size
        position, root = self.graph.neighbors[r].index(u), (self.graph.degree(r) - 1).bit_length()
        for height in range(root):
            if len(self._descendants(r, position, height + 1)) > most:
                return self._descendants(r, position, height)
        if Defect.AUX_ROOT in self.unrepaired:
            raise UndefinedError(
                f"z({u}) does not exist: {r} is heavy, but its auxiliary tree weighs only {most}",
                u,
            )
        return self._descendants(r, position, root)

    def cluster_of(self, v: Vertex) -> frozenset[Vertex]:
        """The cluster of `v`: its whole cell, or `v` alone, or D(z(u)) for an ancestor u."""
        if not self._is_heavy(self.center[v]):
            return self.subtree(self.center[v])
        if self._is_heavy(v):
            return frozenset([v])
        while not self._is_heavy(self.parent[v]):
            v = self.parent[v]
        return self._under_z(v)

    @cached_property
    def cluster(self) -> Mapping[Vertex, frozenset[Vertex]]:
        """The cluster of each vertex, which every member must share."""
        cluster = {v: self.cluster_of(v) for v in self.vertices}
        for v, members in cluster.items():
            for u in sorted(members):
                if cluster[u] != members:
                    raise UndefinedError(
                        f"the cluster of {v} is {braces(*members)}, "
                        f"but that of {u} is {braces(*cluster[u])}",
                        u,
                    )
        return cluster


def has_centers(case: Case, unrepaired: Unrepaired) -> PrintedRun:
    """The claim that both ends of an edge between non-remote vertices have a center."""
    text = Partition(case, unrepaired)
    near = set(text.near)
    for v in text.near:
        if not near.isdisjoint(case.graph.neighbors[v]):
            text.nearest_center(v)
    return PrintedRun(None)


def has_clusters(case: Case, unrepaired: Unrepaired) -> PrintedRun:
    """The claim that the clusters partition the cells."""
    text = Partition(case, unrepaired)
    for v, members in text.cluster.items():
        if any(text.center[u] != text.center[v] for u in members):
            return PrintedRun(
                BrokenClaim(f"the cluster {braces(*members)} lies in two cells", vertex=v)
            )
    return PrintedRun(None)


_Cluster: TypeAlias = frozenset[Vertex]


class EdgeSet(Partition):
    """The edges of the O(k²)-spanner of a graph that meets the paper's promise."""

    def _center_of(self, a: _Cluster) -> Vertex:
        return self.center[min(a)]

    def _is_marked(self, a: _Cluster) -> bool:
        return self._center_of(a) in self.tape.marked

    def _least_edge(self, a: Set[Vertex], b: Set[Vertex]) -> Edge | None:
        between = (edge(u, v) for u in a for v in self.graph.neighbors[u] if v in b)
        return min(between, default=None)

    def _least_to_cell(self, a: _Cluster, b: _Cluster) -> Edge | None:
        return self._least_edge(a, self.subtree(self._center_of(b)))

    def _adjacent_centers(self, a: _Cluster) -> set[Vertex]:
        return {self.center[v] for u in a for v in self.graph.neighbors[u]} - {self._center_of(a)}

    def _is_unengaged(self, a: _Cluster) -> bool:
        return not any(x in self.tape.marked for x in self._adjacent_centers(a))

    def _is_among_lowest(self, a: _Cluster, b: _Cluster, *, by_id: bool) -> bool:
        """Whether `b` is engaged with some C, and ranks low in Cen(∂A) ∩ Cen(∂C)."""
        if self._is_marked(b) or self._is_unengaged(b):
            return False
        leaving = ((edge(u, v), self.cluster[v]) for u in b for v in self.graph.neighbors[u])
        _, c = min(link for link in leaving if self._is_marked(link[1]))
        common = self._adjacent_centers(a) & self._adjacent_centers(c)
        ranked = sorted(common, key=lambda x: (0 if by_id else self.tape.ranks[x], x))
        return self._center_of(b) in ranked[: self.params.lowest]

    def _connections(self, a: _Cluster, b: _Cluster) -> Iterator[Edge | None]:
        apart = self._center_of(a) != self._center_of(b)
        if self._is_marked(b) and (apart or Defect.SAME_CELL_MARKED in self.unrepaired):
            yield self._least_edge(a, b)
        if apart and self._is_unengaged(a):
            yield self._least_to_cell(a, b)
        nearest = apart and self._least_to_cell(a, b) == self._least_edge(a, b)
        if nearest and self._is_among_lowest(a, b, by_id=Defect.CENTER_RANK in self.unrepaired):
            yield self._least_edge(a, b)

    def edges(self) -> frozenset[Edge]:
        """The global description: the BFS trees and rules 1 to 3."""
        pairs = permutations(set(self.cluster.values()), 2)
        between = {e for a, b in pairs for e in self._connections(a, b) if e is not None}
        return frozenset(between | {edge(v, p) for v, p in self.parent.items()})

    def query(self, u: Vertex, v: Vertex) -> bool:
        """Step 2 of Algorithm 3: whether the edge {u, v} is kept."""
        if self.center[u] == self.center[v]:
            return self.parent.get(u) == v or self.parent.get(v) == u
        e = edge(u, v)
        return any(
            (self._is_marked(a) and e == self._least_edge(a, b))
            or (self._is_unengaged(a) and e == self._least_to_cell(a, b))
            or (e == self._least_to_cell(a, b) and self._is_among_lowest(a, b, by_id=False))
            for a, b in permutations((self.cluster[u], self.cluster[v]))
        )


def local_agrees(case: Case, unrepaired: Unrepaired) -> PrintedRun:
    """The claim that Algorithm 3 says YES to the edges of the global description."""
    text = EdgeSet(case, unrepaired)
    return unmatched(text.edges(), frozenset(e for e in text.graph.edges if text.query(*e)))
