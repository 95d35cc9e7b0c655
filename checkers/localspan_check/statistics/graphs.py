"""The graphs of the experiments. They are fixed: only the tape is random."""

from functools import lru_cache

import numpy as np

from localspan.array_graph import ArrayGraph
from localspan_spec.model.graph import Graph


@lru_cache(maxsize=2)
def graded(n: int) -> Graph:
    """Expected degrees rise geometrically from n^(1/3) to 2 n^(2/3), through several classes.

    About half of all ends of edges are at vertices of degree over n^(2/3).
    """
    weights = np.geomspace(n ** (1 / 3), 2 * n ** (2 / 3), n)
    coins = np.random.default_rng(n).random((n, n))
    low, high = np.triu(coins * weights.sum() < np.outer(weights, weights), 1).nonzero()
    return ArrayGraph.from_pairs(n, low, high).to_graph()


@lru_cache(maxsize=8)
def regular(n: int, degree: int) -> ArrayGraph:
    """A circulant graph on random differences, each list shuffled. An odd degree is rounded up."""
    random = np.random.default_rng([n, degree])
    steps = 1 + random.permutation((n - 1) // 2)[: (degree + 1) // 2]
    rows = random.permuted((np.arange(n)[:, None] + np.append(steps, -steps)) % n, axis=1)
    return ArrayGraph(np.arange(n + 1) * rows.shape[1], rows.ravel().astype(np.int32))


@lru_cache(maxsize=4)
def regular_lists(n: int, degree: int) -> Graph:
    """The same graph, for the specifications."""
    return regular(n, degree).to_graph()


@lru_cache(maxsize=2)
def hubs(n: int, count: int) -> Graph:
    """The first `count` vertices are joined to all others, and have one position in every list."""
    return Graph.from_edges(n, ((hub, v) for hub in range(count) for v in range(count, n)))


def ladder(n: int, width: int) -> tuple[Graph, range]:
    """A graph on which ranks alone decide how long a chain of moves is, and its marked vertices.

    Every vertex is to be a cell. Vertex 0 is joined to rungs of `width` vertices each. A marked
    vertex is joined to each rung and the next, and the first of the two is engaged with it. So a
    chain climbs one rung with each move, for as long as the next rung has lower ranks.
    """
    rungs = (n - 1) // (width + 1)
    edges = []
    for place in range(rungs * width):
        v, rung = 1 + place, place // width
        edges += [(0, v), (v, n - 1 - rung), (v, n - 1 - max(rung - 1, 0))]
    return Graph.from_edges(n, edges), range(n - rungs, n)
