"""Families of graphs, and the ids and neighbour orders that hide how each was built."""

from collections.abc import Callable, Iterable, Sequence
from itertools import combinations, product
from typing import TypeAlias

from localspan_check.choices import Choices
from localspan_spec.model.graph import Graph, Vertex

Pairs: TypeAlias = list[tuple[Vertex, Vertex]]
GraphFamily: TypeAlias = Callable[[Choices, int], Pairs]
"""Gives edges on `n` vertices. Loops and repeats among them are dropped."""

MOST_RECORDED = 12
"""Above this many vertices, Hypothesis records a graph as one seed and not choice by choice."""


def empty(choices: Choices, n: int) -> Pairs:
    """No edges."""
    return []


def uniform(choices: Choices, n: int) -> Pairs:
    """The random graph G(n, p)."""
    return choices.subset(combinations(range(n), 2), choices.choice((0.2, 0.35, 0.5, 0.7)))


def dense(choices: Choices, n: int) -> Pairs:
    """A graph that is complete, or nearly so."""
    return choices.subset(combinations(range(n), 2), choices.choice((0.8, 0.9, 1.0)))


def skewed(choices: Choices, n: int) -> Pairs:
    """A graph whose degrees spread over several classes."""
    weights = [choices.choice((0.25, 0.4, 0.6, 1.0, 2.0)) for _ in range(n)]
    return [(u, v) for u, v in combinations(range(n), 2) if choices.chance(weights[u] * weights[v])]


def fringed(choices: Choices, n: int) -> Pairs:
    """A complete core, and around it vertices of every lower degree."""
    core = n // 2
    pairs = list(combinations(range(core), 2))
    for v in range(core, n):
        pairs += [(v, u) for u in choices.shuffled(range(core))[: choices.integer(0, core)]]
    return pairs + choices.subset(combinations(range(core, n), 2), choices.choice((0.0, 0.2)))


def circulant(choices: Choices, n: int) -> Pairs:
    """A regular graph, so that every comparison of degrees is a tie."""
    steps = [1, *choices.subset(range(2, n // 2 + 1), 0.5)]
    return [(v, (v + step) % n) for v in range(n) for step in steps]


def bipartite(choices: Choices, n: int) -> Pairs:
    """A bipartite graph, so that a detour has at least three hops."""
    side = choices.integer(0, n // 2)
    return choices.subset(product(range(side), range(side, n)), choices.choice((0.6, 0.85, 1.0)))


def islands(choices: Choices, n: int) -> Pairs:
    """Dense parts, each joined to the last by a bridge, by two edges, or not at all."""
    pairs: Pairs = []
    start = 0
    while start < n:
        end = min(n, start + choices.integer(1, max(2, n // 2)))
        pairs += choices.subset(combinations(range(start, end), 2), 0.85)
        for _ in range(choices.integer(0, 2) if start else 0):
            pairs.append((choices.integer(0, start - 1), choices.integer(start, end - 1)))
        start = end
    return pairs


def tree(choices: Choices, n: int) -> Pairs:
    """A tree, which may be anything from a path to a star."""
    reach = choices.choice((1, 2, 3, n))
    hubs = choices.choice((0.0, 0.3, 0.7))
    return [
        (
            v,
            choices.integer(0, v // 4)
            if choices.chance(hubs)
            else choices.integer(max(0, v - reach), v - 1),
        )
        for v in range(1, n)
    ]


def chords(choices: Choices, n: int, count: int) -> Pairs:
    """So many edges between any vertices."""
    return [
        (choices.integer(0, n - 1), choices.integer(0, n - 1)) for _ in range(count if n else 0)
    ]


def sparse(choices: Choices, n: int) -> Pairs:
    """A tree with some chords."""
    return tree(choices, n) + chords(choices, n, choices.integer(0, n))


def grid(choices: Choices, n: int) -> Pairs:
    """A grid with holes. It has many shortest paths, so that centers and parents tie."""
    width = choices.integer(2, 5)
    across = [(v, v + 1) for v in range(n - 1) if (v + 1) % width]
    return choices.subset(across + [(v, v + width) for v in range(n - width)], 0.9)


def cubic(choices: Choices, n: int) -> Pairs:
    """A cycle and a matching: large, but of degree at most 3."""
    order = choices.shuffled(range(n))
    return [(v, (v + 1) % n) for v in range(n)] + list(zip(order[::2], order[1::2], strict=False))


ALL_FAMILIES: Sequence[GraphFamily] = (
    uniform,
    dense,
    skewed,
    fringed,
    circulant,
    bipartite,
    islands,
    sparse,
    tree,
    grid,
    empty,
)


def in_any_order(choices: Choices, graph: Graph) -> Graph:
    """The same edges, with the lists ascending, descending or shuffled."""
    style = choices.integer(0, 4)
    if style < 2:
        return Graph(tuple(tuple(sorted(row, reverse=bool(style))) for row in graph.neighbors))
    return Graph(tuple(tuple(choices.shuffled(row)) for row in graph.neighbors))


def disguised(
    choices: Choices, n: int, pairs: Iterable[tuple[Vertex, Vertex]]
) -> tuple[Graph, list[Vertex]]:
    """The graph under new ids and orders, and the new id of each vertex."""
    ids = choices.shuffled(range(n))
    graph = Graph.from_edges(n, ((ids[u], ids[v]) for u, v in pairs if u != v))
    return in_any_order(choices, graph), ids


def any_graph(
    choices: Choices, least: int, most: int, families: Sequence[GraphFamily] = ALL_FAMILIES
) -> Graph:
    """A graph of one of the families, with from `least` to `most` vertices."""
    n = choices.integer(least, most)
    family = choices.choice(families)
    if n > MOST_RECORDED:
        choices = choices.in_bulk()
    return disguised(choices, n, family(choices, n))[0]
