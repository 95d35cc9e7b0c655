"""The circuit of spanner5: its rules, and the probes of its LCA with every cache and early exit."""

from itertools import product
from typing import NamedTuple, cast

from localspan_check.paper.bounded import (
    FALSE,
    TRUE,
    Bit,
    Circuit,
    Matrix,
    Row,
    SymbolicGraph,
    UnaryCount,
    column,
)
from localspan_check.paper.worst.question import Question
from localspan_check.paper.worst.stars import QueriedEdge, Stars
from localspan_spec.model.graph import Vertex, edge
from localspan_spec.model.params import Spanner5Params


class Spanner5Rules(Stars):
    """The clusters and rules of spanner5's specification, as a circuit.

    A vertex has one class, so its center alone names a cluster of a known member.
    """

    def __init__(self, c: Circuit, question: Question) -> None:
        self.params = params = cast(Spanner5Params, question.params)
        g = SymbolicGraph(c, question.n)
        vertices = g.vertices
        heavy = [degree.exceeds(params.heavy) for degree in g.degree]
        self.light = [-degree.exceeds(params.light) for degree in g.degree]
        self.medium = [c.all(-self.light[v], -heavy[v]) for v in vertices]
        self.samples = [_positions(g, v, question.samples) for v in vertices]
        self.tried = [_tried(g, v, self.medium[v], self.samples[v], heavy) for v in vertices]
        """tried[v][x]: the medium v samples x, and no heavy vertex of smaller id."""
        self.represents = [[c.all(row[r], heavy[r]) for r in vertices] for row in self.tried]
        super().__init__(g, question, params.heavy, params.bucket, "heavy_centers", self.represents)

        self.classes = g.classes(params.light, params.heavy)
        self.light_alike = [[c.meet(one, other) for other in self.classes] for one in self.classes]
        """light_alike[u][w]: both are medium, and of one class."""
        self.light_candidate = g.candidates("light_centers", self.classes, question.centers)
        self.light_member = [
            [c.all(-self.anchored[v], g.edge[v][x], row[x], -heavy[x]) for x in vertices]
            for v, row in enumerate(self.light_candidate)
        ]
        """light_member[v][x]: v is in a light cluster around x."""
        self.in_light_cluster = [c.any(*row) for row in self.light_member]
        around = [self._subsets(x) for x in vertices]
        self.read = [read for read, _ in around]
        """read[x][u][w]: N(x) is read as far as w to find u's subset."""
        self.together = [together for _, together in around]
        """together[x][u][w]: u and w are in one subset of a cluster around x."""
        if question.clustered:
            for v in vertices:
                c.require(self.light[v], self.in_light_cluster[v], *self.member[v])

    def _subsets(self, x: Vertex) -> tuple[Matrix, Matrix]:
        g, c = self.g, self.c
        members = column(self.light_member, x)
        numbers = [self._subset_numbers(x, i) for i in range(len(self.classes[0]))]

        def is_read(u: Vertex, w: Vertex) -> Bit:
            no_later = [-c.greater(number[w], number[u]) for number in numbers]
            return c.all(members[u], g.edge[x][w], c.meet(self.classes[u], no_later))

        read = [[is_read(u, w) for w in g.vertices] for u in g.vertices]
        return read, [
            [c.all(read[u][w], read[w][u], self.light_alike[u][w]) for w in g.vertices]
            for u in g.vertices
        ]

    def _subset_numbers(self, x: Vertex, i: int) -> list[UnaryCount]:
        """For each place in N(x), the full subsets of the cluster (i + 1, x) that precede it."""
        g, c = self.g, self.c
        members = [c.all(self.light_member[w][x], self.classes[w][i]) for w in g.vertices]
        return [
            c.count(map(c.all, before, members)).divided(self.params.subset)
            for before in g.before[x]
        ]

    def keeps_subset(self, u: Vertex, v: Vertex) -> Bit:
        """Whether {u, v} is the least edge between its ends' subsets of two light clusters."""
        g, c = self.g, self.c
        lesser = [
            [g.edge[a][b] if edge(a, b) < edge(u, v) else FALSE for b in g.vertices]
            for a in g.vertices
        ]
        pairs = []
        for y in g.others(v):
            beaten = [c.meet(row, self.together[y][v]) for row in lesser]
            for x in g.others(u):
                differ = -self.light_alike[u][v] if x == y else TRUE
                joined = c.all(self.light_member[u][x], self.light_member[v][y], differ)
                pairs.append(c.all(joined, -c.meet(self.together[x][u], beaten)))
        return c.any(*pairs)

    def is_tied(self, u: Vertex, v: Vertex) -> Bit:
        """Whether one end is a center or the representative of the other."""
        ties = (self.has_center, self.light_member, self.represents)
        return self.c.any(*(tie[a][b] for tie in ties for a, b in ((u, v), (v, u))))

    def keeps(self, u: Vertex, v: Vertex) -> Bit:
        c = self.c
        both = c.all(self.in_light_cluster[u], self.in_light_cluster[v])
        return c.any(
            self.light[u],
            self.light[v],
            self.is_tied(u, v),
            c.all(self.anchored[u], -c.any(*self.member[u])),
            c.all(-self.anchored[u], -both),
            self.keeps_bucket(u, v),
            self.keeps_subset(min(u, v), max(u, v)),
        )


def _positions(g: SymbolicGraph, v: Vertex, most: int) -> Row:
    """New inputs for the samples of `v`, as a set of positions, since repeats change nothing."""
    positions = [g.c.input("samples", v, i) for i in range(g.n - 1)]
    g.c.require_at_most(most, positions)
    for i, sampled in enumerate(positions):
        g.c.require(-sampled, g.degree[v].exceeds(i))
    return positions


def _tried(g: SymbolicGraph, v: Vertex, medium: Bit, positions: Row, heavy: Row) -> Row:
    sampled = [g.c.meet(positions, column(g.at[v], x)) for x in g.vertices]
    return [g.c.all(medium, sampled[x], -g.c.meet(sampled[:x], heavy[:x])) for x in g.vertices]


class _LeastEdgeSearch(NamedTuple):
    """What the LCA reads while it looks for the least edge between two subsets."""

    degrees: Row
    """The vertices whose degree the search needs."""
    representatives: Row
    """The vertices whose representative the search needs."""
    probes: list[Bit]
    """One bit for each other probe of the search."""


class Spanner5(Spanner5Rules):
    """The circuit of spanner5's rules, extended by the probes of its LCA."""

    def probes(self) -> list[Bit]:
        g, c, q = self.g, self.c, self.query()
        ends = list(map(c.any, q.u, q.v))
        oriented = -c.meet(ends, self.light)
        tied = c.meet(q.edge.values(), (self.is_tied(*e) for e in q.edge))
        undecided = c.all(oriented, -tied)
        scan = self.scan(q, undecided)

        lists_u = c.all(undecided, -c.meet(q.u, self.anchored))
        lists_v = c.all(lists_u, c.meet(q.u, self.in_light_cluster))
        listing = [c.meet((lists_u, lists_v), end) for end in zip(q.u, q.v, strict=True)]
        listed = [[c.all(listing[v], bit) for bit in g.edge[v]] for v in g.vertices]
        work = self._least_edge_search(q, lists_v)

        # A representative and a degree are paid for once, however often they are needed. No
        # samples are drawn if the oracle's maximum degree shows that no vertex is heavy.
        some_heavy = c.any(*self.heavy)
        sampling = [
            c.all(
                some_heavy,
                c.any(c.all(oriented, ends[w]), scan.visited[w], work.representatives[w]),
            )
            for w in g.vertices
        ]
        degrees = [
            c.any(
                scan.visited[x],
                work.degrees[x],
                c.meet(sampling, column(self.tried, x)),
                c.meet(column(listed, x), column(self.light_candidate, x)),
            )
            for x in g.vertices
        ]
        return [
            # An adjacency, a degree, and the other degree if the end named first is not light.
            TRUE,
            TRUE,
            c.meet(ends, [-light for light in self.light]),
            *(c.all(degrees[x], -ends[x]) for x in g.vertices),
            *(c.all(sampling[w], self.medium[w], i) for w in g.vertices for i in self.samples[w]),
            *self.center_probes(q, undecided),
            *scan.probes,
            *(c.all(lists_u, x) for x in self.pick(q.u, g.edge)),
            *(c.all(lists_v, x) for x in self.pick(q.v, g.edge)),
            *work.probes,
        ]

    def _order(self, which: Row) -> Matrix:
        """order[a][b]: b precedes a in the list of the one vertex in `which`."""
        return [self.pick(which, [rows[a] for rows in self.g.before]) for a in self.g.vertices]

    def _least_edge_search(self, q: QueriedEdge, asked: Bit) -> _LeastEdgeSearch:
        """Pairs of clusters are tried in the order of N(u), then of N(v), until one succeeds."""
        g, c, vertices = self.g, self.c, self.g.vertices
        near = [self.pick(q.u, together) for together in self.together]
        far = [self.pick(q.v, together) for together in self.together]
        lesser = [
            [c.any(*(bit for e, bit in q.edge.items() if edge(a, b) < e)) for b in vertices]
            for a in vertices
        ]
        # beats[y][a][b]: {a, b} is a lesser edge into v's subset around y.
        beats = [
            [list(map(c.all, subset, lesser[a], g.edge[a])) for a in vertices] for subset in far
        ]
        beaten = [[c.any(*row) for row in rows] for rows in beats]
        tried = self._pairs_tried(q, asked, [[-c.meet(a, b) for b in beaten] for a in near])

        probes = []
        for x, y, a in product(vertices, repeat=3):
            stopped = c.meet(g.before[x][a], map(c.all, near[x], beaten[y]))
            reached = c.all(tried[x][y], near[x][a], -stopped)
            probes += [
                c.all(reached, far[y][b], lesser[a][b], -c.meet(g.before[y][b], beats[y][a]))
                for b in vertices
            ]

        degrees, representatives = [], []
        for end, rows in ((q.u, tried), (q.v, [column(tried, y) for y in vertices])):
            reads = [
                [c.all(c.any(*rows[x]), w) for w in self.pick(end, self.read[x])] for x in vertices
            ]
            probes += [w for row in reads for w in row]
            degrees.append([c.any(*column(reads, w)) for w in vertices])
            representatives.append(list(map(c.all, degrees[-1], self.pick(end, self.light_alike))))
        return _LeastEdgeSearch(
            list(map(c.any, *degrees)), list(map(c.any, *representatives)), probes
        )

    def _pairs_tried(self, q: QueriedEdge, asked: Bit, least: Matrix) -> Matrix:
        """tried[x][y]: the LCA tries u's cluster around x with v's cluster around y."""
        c, vertices = self.c, self.g.vertices
        of_u, of_v = self.pick(q.u, self.light_member), self.pick(q.v, self.light_member)
        alike = c.meet(q.v, self.pick(q.u, self.light_alike))
        pairs = [
            [c.all(asked, of_u[x], of_v[y], -alike if x == y else TRUE) for y in vertices]
            for x in vertices
        ]
        wins = [list(map(c.all, pairs[x], least[x])) for x in vertices]
        won = [c.any(*row) for row in wins]
        order_u, order_v = self._order(q.u), self._order(q.v)
        return [
            [
                c.all(pairs[x][y], -c.meet(order_u[x], won), -c.meet(order_v[y], wins[x]))
                for y in vertices
            ]
            for x in vertices
        ]
