"""Algorithm 1 as printed, with the definitions of class and bucket that Algorithm 2 shares."""

from collections.abc import Sequence

from localspan_check.paper.errata.defects import (
    BrokenClaim,
    Defect,
    PrintedRun,
    UndefinedError,
    Unrepaired,
    stretched,
)
from localspan_spec.model.case import Case
from localspan_spec.model.graph import Edge, Graph, Vertex
from localspan_spec.model.params import Spanner3Params
from localspan_spec.model.tapes import Spanner3Tape


def class_of(graph: Graph, v: Vertex, threshold: int) -> int:
    """The i ≥ 1 with deg v in [2^(i-1)·threshold + 1, 2^i·threshold]."""
    degree = graph.degree(v)
    for i in range(1, degree.bit_length() + 1):
        if 2 ** (i - 1) * threshold + 1 <= degree <= 2**i * threshold:
            return i
    raise UndefinedError(f"vertex {v} has degree {degree} and is heavy, but is in no class", v)


def earlier_in_bucket(graph: Graph, v: Vertex, u: Vertex, bucket: int) -> Sequence[Vertex]:
    """The neighbours of `v` that come before `u` in its bucket."""
    i = graph.neighbors[v].index(u)
    return graph.neighbors[v][i - i % bucket : i]


class Algorithm1:
    """The paper's LCA for 3-spanners on one case, with some defects left unrepaired."""

    def __init__(self, case: Case, unrepaired: Unrepaired) -> None:
        self.graph, self.params, self.tape = case.unpack(Spanner3Params, Spanner3Tape)
        self.unrepaired = unrepaired

    def leads(self, u: Vertex, v: Vertex) -> bool:
        """Whether `u` may be taken as the end of higher degree. As printed, a tie allows both."""
        degree = self.graph.degree
        if Defect.DEGREE_TIE in self.unrepaired:
            return degree(u) >= degree(v)
        return (degree(u), u) > (degree(v), v)

    def clusters(self, u: Vertex) -> set[tuple[int, Vertex]]:
        """Steps 2 and 4: S_c ∩ N(u), each center with its class."""
        if self.graph.degree(u) <= self.params.threshold:
            return set()
        c = class_of(self.graph, u, self.params.threshold)
        return {(c, x) for x in self.graph.neighbors[u] if x in self.tape.centers[c]}

    def is_center_of(self, x: Vertex, u: Vertex) -> bool:
        """Step 3: whether `x` is the center of a cluster of `u`."""
        return any(center == x for _, center in self.clusters(u))

    def query(self, u: Vertex, v: Vertex) -> bool:
        """Steps 1 to 7: whether the edge {u, v} is kept."""
        if not self.leads(u, v):
            u, v = v, u
        if self.graph.degree(v) <= self.params.threshold or self.is_center_of(v, u):
            return True
        if Defect.CENTER_EDGE not in self.unrepaired and self.is_center_of(u, v):
            return True
        if not (clusters := self.clusters(u)):
            return True
        earlier = earlier_in_bucket(self.graph, v, u, self.params.bucket)
        if Defect.BUCKET_WITNESS not in self.unrepaired:
            earlier = [w for w in earlier if self.leads(w, v)]
        return any(all(cluster not in self.clusters(w) for w in earlier) for cluster in clusters)

    def edges(self) -> frozenset[Edge]:
        """The edges that get a YES, asked one way round or the other."""
        return frozenset(e for e in self.graph.edges if self.query(*e) or self.query(*e[::-1]))


def stretch(case: Case, unrepaired: Unrepaired) -> PrintedRun:
    """The claim that the stretch is 3."""
    return stretched(case.graph, Algorithm1(case, unrepaired).edges(), 3)


def one_answer(case: Case, unrepaired: Unrepaired) -> PrintedRun:
    """The claim that the answers describe one spanner."""
    text = Algorithm1(case, unrepaired)
    for e in case.graph.edges:
        for u, v in (e, e[::-1]):
            if text.query(u, v) and not text.query(v, u):
                return PrintedRun(
                    BrokenClaim(f"the query ({u}, {v}) gets YES, and ({v}, {u}) gets NO", e)
                )
    return PrintedRun(None)
