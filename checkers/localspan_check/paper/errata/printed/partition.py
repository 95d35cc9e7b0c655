"""The paper's Voronoi cells, auxiliary trees and clusters, as printed."""

from collections.abc import Mapping
from functools import cached_property

from localspan_check.harness.paths import outward
from localspan_check.paper.errata.reading import (
    Defect,
    Failure,
    Reading,
    Run,
    UndefinedError,
    braces,
)
from localspan_spec.model.case import Case
from localspan_spec.model.graph import Graph, Vertex
from localspan_spec.model.params import K2Params
from localspan_spec.model.tapes import K2Tape


def distances(graph: Graph, start: Vertex) -> dict[Vertex, int]:
    """To every vertex of the component."""
    found = {start: -1}
    for v, before in outward(graph.neighbors.__getitem__, [start]):
        found[v] = found[before] + 1
    return found


def is_remote(graph: Graph, params: K2Params, v: Vertex) -> bool:
    """Fewer than L vertices lie within k hops."""
    ball = {v}
    for _ in range(min(params.k, graph.n)):
        ball |= {u for w in ball for u in graph.neighbors[w]}
    return len(ball) < params.ball


class Partition:
    """The partition under one reading. A center may be any distance away."""

    def __init__(self, case: Case, reading: Reading) -> None:
        self.graph, self.params, self.tape = case.unpack(K2Params, K2Tape)
        self.reading = reading
        self.near = [v for v in self.graph.vertices if not is_remote(self.graph, self.params, v)]
        if Defect.REMOTE_PROMISE in reading:
            near = set(self.near)
            self.graph = self.graph.subgraph(lambda u, v: u in near and v in near)
        self.vertices = [v for v in self.graph.vertices if self.graph.degree(v)]

    def nearest_center(self, v: Vertex) -> tuple[int, Vertex]:
        """The distance to c(v), and c(v)."""
        reached = distances(self.graph, v)
        if found := [(d, x) for x, d in reached.items() if x in self.tape.centers]:
            return min(found)
        raise UndefinedError(
            f"{braces(*reached)} is a component of the non-remote subgraph, and has no center",
            v,
        )

    @cached_property
    def center(self) -> Mapping[Vertex, Vertex]:
        """c(v)."""
        return {v: self.nearest_center(v)[1] for v in self.vertices}

    @cached_property
    def parent(self) -> Mapping[Vertex, Vertex]:
        """p(v), for the vertices that are not centers."""
        home = {v: self.nearest_center(v) for v in self.vertices}
        return {
            v: min(u for u in self.graph.neighbors[v] if home[u] == (depth - 1, center))
            for v, (depth, center) in home.items()
            if depth
        }

    def subtree(self, v: Vertex) -> frozenset[Vertex]:
        """T(v)."""
        children = (u for u in self.graph.neighbors[v] if self.parent.get(u) == v)
        return frozenset([v]).union(*map(self.subtree, children))

    def _is_heavy(self, v: Vertex) -> bool:
        return len(self.subtree(v)) > self.params.cluster_size

    def _descendants(self, r: Vertex, position: int, height: int) -> frozenset[Vertex]:
        """D(x), for the ancestor x at this height of a leaf of the auxiliary tree of `r`."""
        start = position >> height << height
        leaves = self.graph.neighbors[r][start : start + (1 << height)]
        if Defect.AUX_LEAVES not in self.reading:
            leaves = tuple(y for y in leaves if self.parent.get(y) == r)
        return frozenset[Vertex]().union(*map(self.subtree, leaves))

    def _under_z(self, u: Vertex) -> frozenset[Vertex]:
        """D(z(u)). A leaf counts as its own ancestor."""
        r, most = self.parent[u], self.params.cluster_size
        position, root = self.graph.neighbors[r].index(u), (self.graph.degree(r) - 1).bit_length()
        for height in range(root):
            if len(self._descendants(r, position, height + 1)) > most:
                return self._descendants(r, position, height)
        if Defect.AUX_ROOT in self.reading:
            raise UndefinedError(
                f"z({u}) does not exist: {r} is heavy, but its auxiliary tree weighs only {most}",
                u,
            )
        return self._descendants(r, position, root)

    def cluster_of(self, v: Vertex) -> frozenset[Vertex]:
        """The cell of `v`, or `v` alone, or D(z(u))."""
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
        found = {v: self.cluster_of(v) for v in self.vertices}
        for v, members in found.items():
            for u in sorted(members):
                if found[u] != members:
                    raise UndefinedError(
                        f"the cluster of {v} is {braces(*members)}, "
                        f"but that of {u} is {braces(*found[u])}",
                        u,
                    )
        return found


def has_centers(case: Case, reading: Reading) -> Run:
    """The claim that both ends of an edge between non-remote vertices have a center."""
    text = Partition(case, reading)
    near = set(text.near)
    for v in text.near:
        if not near.isdisjoint(case.graph.neighbors[v]):
            text.nearest_center(v)
    return Run(None)


def has_clusters(case: Case, reading: Reading) -> Run:
    """The claim that the clusters partition the cells."""
    text = Partition(case, reading)
    for v, members in text.cluster.items():
        if any(text.center[u] != text.center[v] for u in members):
            return Run(Failure(f"the cluster {braces(*members)} lies in two cells", vertex=v))
    return Run(None)
