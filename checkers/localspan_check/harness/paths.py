"""Shortest paths, for the checks and the reports. They share no code with the library's own."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence, Set
from itertools import zip_longest

from localspan_spec.model.graph import Edge, Vertex


def outward(
    neighbors: Callable[[Vertex], Iterable[Vertex]],
    sources: Iterable[Vertex],
    *,
    fair: bool = False,
) -> Iterator[tuple[Vertex, Vertex]]:
    """Each vertex that can be reached, nearest first, with the one from which it was reached.

    A source is reached from itself. If the search is `fair`, the vertices of a layer take turns to
    name a neighbour, so that a long list does not crowd out the others.
    """
    layer = {v: v for v in sources}
    seen = set(layer)
    while layer:
        yield from layer.items()
        arcs = [[(u, v) for u in neighbors(v)] for v in layer]
        layer = {}
        for row in zip_longest(*arcs) if fair else arcs:
            for u, v in filter(None, row):
                if u not in seen:
                    seen.add(u)
                    layer[u] = v


def shortest_path(
    neighbors: Callable[[Vertex], Iterable[Vertex]], start: Vertex, end: Vertex
) -> list[Vertex]:
    """The vertices of the first shortest path that the search meets; empty if there is none."""
    before = {}
    for v, earlier in outward(neighbors, [start]):
        before[v] = earlier
        if v == end:
            path = [end]
            while path[-1] != start:
                path.append(before[path[-1]])
            return path[::-1]
    return []


_SMALL = 400
"""On up to so many vertices, a search on bit masks is quicker than setting up arrays."""


def detour_lengths(n: int, kept: Set[Edge], dropped: Sequence[Edge]) -> list[int | None]:
    """The hops between the ends of each dropped edge; None if no path is left."""
    if not dropped:
        return []
    if n <= _SMALL:
        adjacent = _masks(n, kept)
        return [_hops(adjacent, e) for e in dropped]

    import numpy as np

    from localspan.array_graph import ArrayGraph
    from localspan.distances import edge_distances

    ends = np.array(list(kept), dtype=np.int64).reshape(-1, 2)
    spanner = ArrayGraph.from_pairs(n, ends[:, 0], ends[:, 1])
    hops = edge_distances(spanner, np.array(dropped, dtype=np.int64))
    return [None if length < 0 else length for length in hops.tolist()]


def _masks(n: int, edges: Iterable[Edge]) -> list[int]:
    adjacent = [0] * n
    for u, v in edges:
        adjacent[u] |= 1 << v
        adjacent[v] |= 1 << u
    return adjacent


def _hops(adjacent: Sequence[int], e: Edge) -> int | None:
    seen = layer = 1 << e.low
    hops = 1
    while not layer & adjacent[e.high]:
        reached = 0
        while layer:
            v = layer.bit_length() - 1
            reached |= adjacent[v]
            layer ^= 1 << v
        layer = reached & ~seen
        if not layer:
            return None
        seen |= layer
        hops += 1
    return hops


def path_along(edges: Iterable[Edge], start: Vertex, end: Vertex) -> list[Vertex]:
    """A path of the fewest hops along these edges, earlier ones preferred; empty if none exists."""
    around = defaultdict(list)
    for u, v in edges:
        around[u].append(v)
        around[v].append(u)
    return shortest_path(around.__getitem__, start, end)
