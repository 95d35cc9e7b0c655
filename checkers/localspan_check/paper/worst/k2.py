"""Circuits for k2: the clusters of one cell, and a degree in one colour of the decomposition."""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import cast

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
from localspan_spec.model.graph import Vertex
from localspan_spec.model.params import K2DecomposedParams, K2Params


def cell_clusters(c: Circuit, question: Question) -> list[Bit]:
    """One bit for each cluster that the cell of a chosen center may have."""
    g, params = SymbolicGraph(c, question.n), cast(K2Params, question.params)
    centers = g.vertex_set(question.centers, "centers")
    chosen = [c.input("focus", x) for x in g.vertices]
    c.require_one(chosen)
    c.require(c.meet(chosen, centers))

    layers = list(_layers(g, params, centers, chosen))
    parent = [_parent(g, layers, v) for v in g.vertices]
    # above[z][r]: z is in the cell, and in the subtree of r.
    above = [
        [c.any(*column(layers, z)) if r == z else FALSE for r in g.vertices] for z in g.vertices
    ]
    for _ in layers[1:]:
        above = [
            [c.any(row[r], c.meet(row, column(parent, r))) for r in g.vertices] for row in above
        ]

    clusters = []
    for r in g.vertices:
        oversized = _exceeds(c, column(above, r), params.cluster_size)
        clusters.append(c.any(oversized, chosen[r]))
        groups = _groups(g, r, column(parent, r), above, params.cluster_size)
        clusters += [c.all(oversized, group) for group in groups]
    return clusters


def _exceeds(c: Circuit, bits: Row, size: int) -> Bit:
    return c.count(bits, size + 1).exceeds(size)


def _layers(g: SymbolicGraph, params: K2Params, centers: Row, chosen: Row) -> Iterator[Row]:
    """For each depth, the vertices whose search ends there with the chosen center."""
    c = g.c
    seen = [[TRUE if u == v else FALSE for u in g.vertices] for v in g.vertices]
    searching = [TRUE] * g.n
    for _ in range(min(params.k, g.n - 1) + 1):
        seen_centers = [list(map(c.all, row, centers)) for row in seen]
        least = [[c.all(row[x], -c.any(*row[:x])) for x in g.vertices] for row in seen_centers]
        yield [c.all(searching[v], c.meet(chosen, least[v])) for v in g.vertices]
        searching = [
            c.all(-c.any(*seen_centers[v]), -_exceeds(c, seen[v], params.ball - 1))
            for v in g.vertices
        ]
        seen = [[c.any(row[u], c.meet(row, g.edge[u])) for u in g.vertices] for row in seen]


def _parent(g: SymbolicGraph, layers: Sequence[Row], v: Vertex) -> Row:
    c, depths = g.c, column(layers, v)
    closer = [c.all(g.edge[v][u], c.meet(depths[1:], column(layers, u)[:-1])) for u in g.vertices]
    return [c.all(closer[u], -c.any(*closer[:u])) for u in g.vertices]


def _groups(g: SymbolicGraph, r: Vertex, children: Row, above: Matrix, size: int) -> Iterator[Bit]:
    """For each interval of N(r), whether it is a highest one that weighs from 1 to `size`.

    The tree is that of the longest list possible. Its extra levels weigh what the true root does.
    """
    c = g.c
    pending = [(0, 1 << (g.n - 2).bit_length(), TRUE)]
    for start, length, is_reached in pending:
        places = g.at[r][start : start + length]
        roots = [c.all(children[y], c.any(*column(places, y))) for y in g.vertices]
        weight = c.count((c.meet(row, roots) for row in above), size + 1)
        yield c.all(is_reached, c.between(weight, 0, size))
        if length > 1:
            half, is_split = length // 2, weight.exceeds(size)
            pending += [(start, half, is_split), (start + half, half, is_split)]


def colour_degree(c: Circuit, question: Question) -> list[Bit]:
    """One bit for each possible neighbour of a chosen vertex in a chosen colour."""
    g = SymbolicGraph(c, question.n)
    labels = range(cast(K2DecomposedParams, question.params).blocks)
    label = [_labels(g, len(labels), v) for v in g.vertices]
    chosen = {at: c.input("focus", *at) for at in product(g.vertices, labels, labels)}
    c.require_one(list(chosen.values()))

    def part(i: int, values: range) -> list[Bit]:
        return [c.any(*(bit for at, bit in chosen.items() if at[i] == value)) for value in values]

    vertex, low, high = part(0, g.vertices), part(1, labels), part(2, labels)

    def coloured(a: Vertex, b: Vertex) -> Bit:
        return c.all(c.meet(low, label[a][b]), c.meet(high, label[b][a]))

    return [
        c.meet(vertex, [coloured(min(u, v), max(u, v)) for v in g.vertices]) for u in g.vertices
    ]


def _labels(g: SymbolicGraph, blocks: int, v: Vertex) -> Matrix:
    """labels[u][l]: u is a neighbour of v, with the label l there."""
    c = g.c
    shift = [c.input("shifts", v, s) for s in range(blocks)]
    c.require_one(shift)
    lengths = range(1, -(-(g.n - 1) // blocks) + 1)
    has_length = [c.between(g.degree[v], (size - 1) * blocks, size * blocks) for size in lengths]
    by_position = [
        [
            c.meet(has_length, [shift[(label - i // size) % blocks] for size in lengths])
            for i in range(g.n - 1)
        ]
        for label in range(blocks)
    ]
    return [[c.meet(column(g.at[v], u), row) for row in by_position] for u in g.vertices]
