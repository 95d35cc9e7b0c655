"""Graphs of up to thousands of vertices on which a whole-graph spanner program may go wrong."""

from collections.abc import Mapping
from fractions import Fraction
from itertools import combinations, pairwise, product
from math import isqrt
from typing import NamedTuple

from localspan_check.choices import Choices
from localspan_check.generate import graphs
from localspan_check.generate.graphs import Pairs
from localspan_check.harness.graphs import ImplicitGraph
from localspan_spec.model.graph import Graph, edge


def _random(choices: Choices, n: int) -> Pairs:
    return graphs.chords(choices, n, 3 * n if n > 500 else 15 * n)


def _path_with_chords(choices: Choices, n: int) -> Pairs:
    """So long that a recursion along it is too deep."""
    steps = ((v, min(n - 1, v + choices.integer(2, 9))) for v in choices.subset(range(n), 0.3))
    return [*pairwise(range(n)), *steps]


def _grid(choices: Choices, n: int) -> Pairs:
    width = isqrt(n)
    across = [(v, v + 1) for v in range(n - 1) if (v + 1) % width]
    return across + [(v, v + width) for v in range(n - width)]


def _hubs(choices: Choices, n: int) -> Pairs:
    """Preferential attachment, so that degrees run from 2 to a large share of n."""
    ends = [0]
    for v in range(1, n):
        ends += [end for _ in range(2) for end in (choices.choice(ends), v)]
    return list(zip(ends[1::2], ends[2::2], strict=True))


def _wheel(choices: Choices, n: int) -> Pairs:
    """One vertex that is adjacent to all, with a path through the others."""
    return [*product([0], range(1, n)), *pairwise(range(1, n))]


def _components(choices: Choices, n: int) -> Pairs:
    """Hundreds of small components, and isolated vertices between them."""
    pairs: Pairs = []
    start = 0
    while (end := start + choices.integer(1, 9)) <= n:
        pairs += choices.subset(combinations(range(start, end), 2), 0.6)
        start = end + choices.integer(0, 3)
    return pairs


def _cliques_on_a_cycle(choices: Choices, n: int) -> Pairs:
    """Dense parts, with paths between them whose every edge is needed."""
    cliques = (combinations(range(start, start + 12), 2) for start in range(0, n - 12, 30))
    return [*pairwise([*range(n), 0]), *(pair for clique in cliques for pair in clique)]


def _bridged_cliques(choices: Choices, n: int) -> Pairs:
    """Large cliques in a row. A bridge is needed, however many shorter edges its ends have."""
    starts = range(0, n - n // 4 + 1, n // 4)
    cliques = (combinations(range(start, start + n // 4), 2) for start in starts)
    return [*pairwise(starts), *(pair for clique in cliques for pair in clique)]


def _cycle(choices: Choices, n: int) -> Pairs:
    return list(pairwise([*range(n), 0]))


def _complete_bipartite(choices: Choices, n: int) -> Pairs:
    side = choices.choice((n // 2, n // 5))
    return list(product(range(side), range(side, n)))


def _incidence(girth: int) -> graphs.GraphFamily:
    def pairs(choices: Choices, n: int) -> Pairs:
        geometry = ImplicitGraph.open(f"incidence:n={n},girth={girth}").explicit
        return [e for e in geometry.edges if e.high < n]

    return pairs


def barely_needed(choices: Choices, stretch: Fraction) -> Graph:
    """A cycle whose last edge has a detour that is too long by one hop, or by a small share."""
    hops = int(stretch) + 1
    graph, ids = graphs.disguised(choices, hops + 1, pairwise([*range(hops + 1), 0]))
    scale = choices.choice((1, 10, 1000, 10**6, 10**9, 1e-4, 1e-10))
    mean = scale * float(stretch) * (1 + choices.choice((1e-2, 1e-4, 1e-6, 1e-8, 1e-10)))
    step = choices.choice((0, 1e-5 * mean / hops))
    lengths = {edge(*e): mean + step * (i - (hops - 1) / 2) for i, e in enumerate(pairwise(ids))}
    return Graph(graph.neighbors, {**lengths, edge(ids[0], ids[-1]): float(scale * hops)})


def as_built(n: int, pairs: Pairs) -> Graph:
    """The graph under the ids that it was built with. An edge is as long as its ids are apart.

    Real files are often so orderly, and a shuffle hides the faults that order brings out.
    """
    graph = Graph.from_edges(n, (pair for pair in pairs if pair[0] != pair[1]))
    return Graph(graph.neighbors, {e: float(e.high - e.low) for e in graph.edges})


class HardFamily(NamedTuple):
    """One kind of graph, and its numbers of vertices."""

    pairs: graphs.GraphFamily
    sizes: tuple[int, ...]
    larger: int
    """The size that the standard level adds."""


HARD_FAMILIES: Mapping[str, HardFamily] = {
    "dense": HardFamily(graphs.dense, (34, 70, 110), 380),
    "complete bipartite": HardFamily(_complete_bipartite, (66, 130), 540),
    "random": HardFamily(_random, (130, 300, 1100, 2100), 5000),
    "girth 6": HardFamily(_incidence(6), (114, 366), 1986),
    "girth 8": HardFamily(_incidence(8), (80, 800), 2928),
    "hubs": HardFamily(_hubs, (270, 1300), 5000),
    "a wheel": HardFamily(_wheel, (300, 1100), 4200),
    "a grid": HardFamily(_grid, (144, 1156), 4900),
    "a long path": HardFamily(_path_with_chords, (520, 3000), 10_000),
    "a long cycle": HardFamily(_cycle, (1500,), 30_000),
    "bridged cliques": HardFamily(_bridged_cliques, (280,), 640),
    "many components": HardFamily(_components, (600, 4200), 70_000),
    "cliques on a cycle": HardFamily(_cliques_on_a_cycle, (150, 1050), 4500),
}
