"""The circuit of spanner3, and the part of it that the circuit of spanner5 shares."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import NamedTuple, cast

from localspan_check.paper.bounded import (
    FALSE,
    TRUE,
    Bit,
    Circuit,
    Matrix,
    Row,
    SymbolicGraph,
    column,
)
from localspan_check.paper.worst.question import Question
from localspan_spec.model.graph import Edge, Vertex, edge
from localspan_spec.model.params import Spanner3Params


class QueriedEdge(NamedTuple):
    """The edge that z3 chooses to query. Each of the three fields has exactly one true bit."""

    edge: Mapping[Edge, Bit]
    u: Row
    """The end that outranks the other."""
    v: Row


class BucketScan(NamedTuple):
    """The vertices that the LCA's scan of one bucket visits, and the probes that it makes."""

    visited: Row
    probes: list[Bit]
    """One bit for each neighbour probe and adjacency probe."""


class Stars(ABC):
    """The heavy clusters, ranks and buckets of a symbolic case, with its stretch and size."""

    def __init__(
        self,
        g: SymbolicGraph,
        question: Question,
        heavy: int,
        bucket: int,
        field: str,
        represents: Matrix,
    ) -> None:
        """represents[v][r]: r is the representative of v. Tape `field` has the heavy centers."""
        self.g = g
        self.c = c = g.c
        vertices = g.vertices
        self.heavy = [degree.exceeds(heavy) for degree in g.degree]
        self.anchor = [
            [self.heavy[v] if r == v else represents[v][r] for r in vertices] for v in vertices
        ]
        self.anchored = [c.any(*row) for row in self.anchor]
        classes = g.classes(heavy, g.n)
        self.candidate = g.candidates(field, classes, question.centers)
        self.has_center = [
            [c.all(self.candidate[r][x], g.edge[r][x]) for x in vertices] for r in vertices
        ]
        """has_center[r][x]: r is heavy, and x is one of its centers."""
        self.member = [
            [c.meet(row, column(self.has_center, x)) for x in vertices] for row in self.anchor
        ]
        """member[v][x]: v is in a heavy cluster around x."""
        inherited = [
            [c.meet(row, column(classes, i)) for i in range(len(classes[0]))] for row in self.anchor
        ]
        self.alike = [[c.meet(one, other) for other in inherited] for one in inherited]
        """alike[u][w]: both are anchored, to vertices of one class."""
        self.outranks = [[self._outranks(u, v) for v in vertices] for u in vertices]
        self.earlier = g.earlier(bucket)

    def _outranks(self, u: Vertex, v: Vertex) -> Bit:
        if u <= v:
            return FALSE if u == v else -self._outranks(v, u)
        c, anchored, degree = self.c, self.anchored, self.g.degree
        by_degree = c.all(c.any(anchored[u], -anchored[v]), -c.greater(degree[v], degree[u]))
        return c.any(c.all(anchored[u], -anchored[v]), by_degree)

    @abstractmethod
    def keeps(self, u: Vertex, v: Vertex) -> Bit:
        """Whether some rule keeps the edge {u, v}, given that `u` outranks `v`."""

    @abstractmethod
    def probes(self) -> list[Bit]:
        """One bit for each probe that the LCA may make on a chosen edge."""

    def keeps_bucket(self, u: Vertex, v: Vertex) -> Bit:
        """Whether the bucket rule keeps {u, v}: some cluster of `u` has no witness in N(v)."""
        c, vertices = self.c, self.g.vertices
        rivals = [
            c.all(self.earlier[v][u][w], self.alike[u][w], self.outranks[w][v]) for w in vertices
        ]
        return c.meet(self.member[u], [-c.meet(rivals, column(self.member, x)) for x in vertices])

    def kept(self) -> Mapping[Edge, Bit]:
        """For each pair of vertices, whether it is an edge of the spanner."""
        c = self.c
        return {
            Edge(a, b): c.all(
                self.g.edge[a][b],
                c.any(*(c.all(self.outranks[u][v], self.keeps(u, v)) for u, v in ((a, b), (b, a)))),
            )
            for a, b in self.g.pairs
        }

    def size(self) -> list[Bit]:
        """One bit for each edge that the spanner may have."""
        return list(self.kept().values())

    def stretch(self) -> list[Bit]:
        """Bit d says that the ends of a chosen edge are more than d apart. n means no path."""
        g, c, kept = self.g, self.c, self.kept()
        chosen = g.focus_edge()
        steps = [[TRUE if u == v else kept[edge(u, v)] for u in g.vertices] for v in g.vertices]
        reached = [c.any(*(chosen[e] for e in chosen if e.low == v)) for v in g.vertices]
        goal = [c.any(*(chosen[e] for e in chosen if e.high == v)) for v in g.vertices]
        farther = []
        for _ in g.vertices:
            farther.append(-c.meet(reached, goal))
            reached = [c.meet(reached, step) for step in steps]
        return farther

    def query(self) -> QueriedEdge:
        """Let z3 choose one edge, and tell its ends apart by rank."""
        g, c = self.g, self.c
        chosen = g.focus_edge()
        arcs = [
            [
                FALSE if u == v else c.all(chosen[edge(u, v)], self.outranks[u][v])
                for v in g.vertices
            ]
            for u in g.vertices
        ]
        return QueriedEdge(
            chosen, [c.any(*row) for row in arcs], [c.any(*column(arcs, v)) for v in g.vertices]
        )

    def pick(self, which: Row, matrix: Matrix) -> Row:
        """The row of the matrix that belongs to the one vertex whose bit in `which` is true."""
        return [self.c.meet(which, column(matrix, j)) for j in self.g.vertices]

    def center_probes(self, q: QueriedEdge, asked: Bit) -> list[Bit]:
        """One adjacency probe for each member of S_c, for the class of `u`'s anchor."""
        candidates = self.pick(self.pick(q.u, self.anchor), self.candidate)
        return [self.c.all(asked, x) for x in candidates]

    def scan(self, q: QueriedEdge, asked: Bit) -> BucketScan:
        """The LCA's scan of the bucket up to `u`, until each cluster of `u` has a witness."""
        g, c = self.g, self.c
        listed = self.pick(q.v, [self.pick(q.u, self.earlier[v]) for v in g.vertices])
        alike, mine = self.pick(q.u, self.alike), self.pick(q.u, self.member)
        rival = [c.all(listed[w], alike[w], c.meet(q.v, self.outranks[w])) for w in g.vertices]
        visited, probes = [], []
        for w in g.vertices:
            before = self.pick(q.v, [g.before[v][w] for v in g.vertices])
            passed = [c.all(before[a], rival[a]) for a in g.vertices]
            unreached = [
                c.all(asked, mine[x], -c.meet(passed, column(self.member, x))) for x in g.vertices
            ]
            visited.append(c.all(listed[w], c.any(*unreached)))
            probes += [visited[-1], *(c.all(rival[w], x) for x in unreached)]
        return BucketScan(visited, probes)


class Spanner3(Stars):
    """The rules of spanner3's specification and the probes of its LCA, as a circuit."""

    def __init__(self, c: Circuit, question: Question) -> None:
        params, n = cast(Spanner3Params, question.params), question.n
        nobody = [[FALSE] * n] * n
        super().__init__(
            SymbolicGraph(c, n), question, params.threshold, params.bucket, "centers", nobody
        )
        if question.clustered:
            for heavy, centers in zip(self.heavy, self.member, strict=True):
                c.require(-heavy, *centers)

    def keeps(self, u: Vertex, v: Vertex) -> Bit:
        c, has_center = self.c, self.has_center
        return c.any(
            -self.heavy[v],
            has_center[u][v],
            has_center[v][u],
            -c.any(*has_center[u]),
            self.keeps_bucket(u, v),
        )

    def probes(self) -> list[Bit]:
        c, q = self.c, self.query()
        center = c.any(
            c.meet(q.v, self.pick(q.u, self.has_center)),
            c.meet(q.u, self.pick(q.v, self.has_center)),
        )
        undecided = c.all(c.meet(q.v, self.heavy), -center)
        scan = self.scan(q, undecided)
        # Two degrees and a position come first, and each vertex visited has its degree probed.
        return [TRUE, TRUE, TRUE, *self.center_probes(q, undecided), *scan.probes, *scan.visited]
