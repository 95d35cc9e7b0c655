"""Algorithm 2 as printed, and its local implementation."""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import TypeAlias

from localspan_check.paper.errata.defects import (
    BrokenClaim,
    Defect,
    PrintedRun,
    Unrepaired,
    braces,
    stretched,
    unmatched,
)
from localspan_check.paper.errata.printed.spanner3 import class_of, earlier_in_bucket
from localspan_spec.model.case import Case
from localspan_spec.model.graph import Edge, Vertex, edge
from localspan_spec.model.params import Spanner5Params
from localspan_spec.model.tapes import Spanner5Tape

_Cluster: TypeAlias = tuple[int, Vertex]
"""A cluster, named by its degree class and its center."""


class Algorithm2:
    """The paper's 5-spanner on one case. The constructor carries out steps 2 and 3."""

    def __init__(self, case: Case, unrepaired: Unrepaired) -> None:
        self.graph, self.params, self.tape = case.unpack(Spanner5Params, Spanner5Tape)
        self.unrepaired = unrepaired
        vertices = self.graph.vertices
        self.heavy_clusters: list[set[_Cluster]] = [set() for _ in vertices]
        self.light_clusters: list[set[_Cluster]] = [set() for _ in vertices]
        self.joins: set[Edge] = set()
        self.anchored = set(filter(self.is_heavy, vertices))
        for v in filter(self.is_heavy, vertices):
            self._join_heavy_centers(v)
        for v in vertices:
            if not self.is_light(v) and not self.is_heavy(v):
                self._join_as_medium(v)

    def is_light(self, v: Vertex) -> bool:
        """Step 1: whether the degree of `v` is so low that all its edges are kept."""
        return self.graph.degree(v) <= self.params.light

    def is_heavy(self, v: Vertex) -> bool:
        """Step 2a: whether `v` is heavy. As printed, a degree equal to the threshold is."""
        if Defect.CLASS_GAP in self.unrepaired:
            return self.graph.degree(v) >= self.params.heavy
        return self.graph.degree(v) > self.params.heavy

    def _join_heavy_centers(self, v: Vertex) -> None:
        c = class_of(self.graph, v, self.params.heavy)
        centers = [s for s in self.graph.neighbors[v] if s in self.tape.heavy_centers[c]]
        self.heavy_clusters[v] = {(c, s) for s in centers}
        self.joins |= {edge(v, s) for s in centers}

    def _join_as_medium(self, v: Vertex) -> None:
        row = self.graph.neighbors[v]
        sampled = (row[i % len(row)] for i in self.tape.samples[v])
        if (r := min(filter(self.is_heavy, sampled), default=None)) is not None:
            self.anchored.add(v)
            self.heavy_clusters[v] = self.heavy_clusters[r]
            self.joins.add(edge(v, r))
            return
        c = class_of(self.graph, v, self.params.light)
        centers = [s for s in row if s in self.tape.light_centers[c]]
        if Defect.HEAVY_LIGHT_CENTER not in self.unrepaired:
            centers = [s for s in centers if not self.is_heavy(s)]
        self.light_clusters[v] = {(c, s) for s in centers}
        self.joins |= {edge(v, s) for s in centers}

    def _standing(self, v: Vertex) -> tuple[bool, int, Vertex]:
        return (
            Defect.MIXED_EDGE not in self.unrepaired and v in self.anchored,
            self.graph.degree(v),
            0 if Defect.DEGREE_TIE in self.unrepaired else v,
        )

    def leads(self, u: Vertex, v: Vertex) -> bool:
        """Whether `u` outranks `v`: step 4's "deg u ≥ deg v", with any repairs."""
        return self._standing(u) >= self._standing(v)

    def is_first(self, u: Vertex, v: Vertex, cluster: _Cluster) -> bool:
        """Step 4: whether no earlier member of the cluster lies in the bucket of N(v) with `u`."""
        earlier = earlier_in_bucket(self.graph, v, u, self.params.bucket)
        if Defect.BUCKET_TRIGGER not in self.unrepaired:
            earlier = [w for w in earlier if self.leads(w, v)]
        return all(cluster not in self.heavy_clusters[w] for w in earlier)

    def _step_4(self, v: Vertex) -> Iterator[Edge]:
        above = [u for u in self.graph.neighbors[v] if self.leads(u, v)]
        scanned = self.graph.neighbors[v] if Defect.BUCKET_TRIGGER in self.unrepaired else above
        for cluster in {cluster for u in above for cluster in self.heavy_clusters[u]}:
            members = (w for w in scanned if cluster in self.heavy_clusters[w])
            yield from (edge(v, w) for w in members if self.is_first(w, v, cluster))

    def subsets(self, cluster: _Cluster) -> list[Sequence[Vertex]]:
        """Step 5: cut a cluster into subsets. As printed, all class-c neighbours are members."""
        c, center = cluster
        row, size = self.graph.neighbors[center], self.params.subset
        if Defect.SUBSET_MEMBERS in self.unrepaired:
            classed = (w for w in row if not self.is_light(w))
            members = [w for w in classed if class_of(self.graph, w, self.params.light) == c]
        else:
            members = [w for w in row if cluster in self.light_clusters[w]]
        return [members[i : i + size] for i in range(0, len(members), size)]

    def _least_edge(self, one: Sequence[Vertex], other: Sequence[Vertex]) -> Edge | None:
        between = (edge(a, b) for a in one for b in other if b in self.graph.neighbors[a])
        return min(between, default=None)

    def _step_5(self, u: Vertex, v: Vertex) -> Iterator[Edge]:
        for p, q in product(self.light_clusters[u], self.light_clusters[v]):
            if p != q:
                pairs = product(self.subsets(p), self.subsets(q))
                yield from filter(None, (self._least_edge(*pair) for pair in pairs))

    def edges(self) -> frozenset[Edge]:
        """The edges that the global algorithm keeps."""
        return frozenset(
            {e for e in self.graph.edges if any(map(self.is_light, e))}
            | self.joins
            | {e for v in self.graph.vertices if not self.is_light(v) for e in self._step_4(v)}
            | {e for u, v in self.graph.edges for e in self._step_5(u, v)}
        )

    def query(self, u: Vertex, v: Vertex) -> bool:
        """Whether the local algorithm keeps {u, v} under some reading of its text."""
        printed_joins = Defect.LOCAL_JOIN in self.unrepaired
        if self.is_light(u) or self.is_light(v) or (not printed_joins and edge(u, v) in self.joins):
            return True
        if u in self.anchored or v in self.anchored:
            return any(
                self.is_first(a, b, cluster) or (printed_joins and b == cluster[1])
                for a, b in ((u, v), (v, u))
                if self._is_examined(a, b)
                for cluster in self.heavy_clusters[a]
            )
        return any(
            self._least_edge(one, other) == edge(u, v)
            for p, q in product(self.light_clusters[u], self.light_clusters[v])
            if p != q or printed_joins
            for one, other in product(self.subsets(p), self.subsets(q))
            if u in one and v in other
        )

    def _is_examined(self, a: Vertex, b: Vertex) -> bool:
        """Whether the local algorithm's second case tries the clusters of `a` on edge {a, b}."""
        both_medium = not (self.is_heavy(a) or self.is_heavy(b))
        return self.leads(a, b) or (both_medium and Defect.MIXED_EDGE in self.unrepaired)

    def lists_read(self, u: Vertex, v: Vertex) -> list[Vertex]:
        """The centers whose whole lists the third case of the local implementation reads."""
        if not (self.light_clusters[u] and self.light_clusters[v]) or edge(u, v) in self.joins:
            return []
        return sorted({s for _, s in self.light_clusters[u] | self.light_clusters[v]})


def stretch(case: Case, unrepaired: Unrepaired) -> PrintedRun:
    """The claim that the stretch is 5."""
    return stretched(case.graph, Algorithm2(case, unrepaired).edges(), 5)


def local_agrees(case: Case, unrepaired: Unrepaired) -> PrintedRun:
    """The claim that the local implementation says YES to the edges of the global algorithm."""
    text = Algorithm2(case, unrepaired)
    return unmatched(text.edges(), frozenset(e for e in case.graph.edges if text.query(*e)))


def short_scans(case: Case, unrepaired: Unrepaired) -> PrintedRun:
    """The claim that the third case reads lists of at most n^(2/3) entries."""
    text = Algorithm2(case, unrepaired)
    for e in case.graph.edges:
        for center in text.lists_read(*e):
            if (degree := case.graph.degree(center)) > text.params.heavy:
                message = (
                    f"the query {braces(*e)} reads all {degree} neighbours of the heavy vertex "
                    f"{center}; the bound allows {text.params.heavy}"
                )
                return PrintedRun(BrokenClaim(message, e), text.edges())
    return PrintedRun(None, text.edges())
