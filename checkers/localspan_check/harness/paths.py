"""Shortest paths, for the checks and the reports. Large graphs use the searches of `verify`."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence, Set
from fractions import Fraction
from heapq import heappop, heappush
from itertools import groupby, zip_longest
from math import inf
from typing import NamedTuple

from localspan_spec.model.graph import Edge, Graph, Vertex, edge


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


_FEW_EDGES = 150
"""Up to this many edges, a search in Python is quicker than setting up the compiled one."""
_SMALL = 400
"""Up to this many vertices, a search on bit masks is quicker than setting up arrays."""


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


def shortest_detour(
    graph: Graph, kept: Iterable[tuple[Vertex, Vertex]], u: Vertex, v: Vertex
) -> list[Vertex]:
    """The vertices of a shortest kept path from `u` to `v` other than the edge; empty if none.

    If the graph has lengths, the path has the least exact sum of them, and among such paths the
    fewest hops. Of the paths that still tie, it is the first in dictionary order.
    """
    adjacent: dict[Vertex, list[Vertex]] = {u: []}
    for a, b in kept:
        # A wrong implementation may keep a pair that is no edge, and so has no length.
        if (a, b) not in ((u, v), (v, u)) and (not graph.lengths or edge(a, b) in graph.lengths):
            adjacent.setdefault(a, []).append(b)
            adjacent.setdefault(b, []).append(a)
    if not graph.lengths:
        return shortest_path(lambda w: sorted(adjacent[w]), u, v)
    frontier, settled = [(Fraction(0), 0, [u])], set()
    while frontier:
        length, hops, path = heappop(frontier)
        if (end := path[-1]) == v:
            return path
        if end not in settled:
            settled.add(end)
            for w in set(adjacent[end]) - settled:
                step = Fraction(graph.length(edge(end, w)))
                heappush(frontier, (length + step, hops + 1, [*path, w]))
    return []


class Detour(NamedTuple):
    """The shortest detour of a dropped edge, measured against the edge's own length."""

    edge: Edge
    length: Fraction | None
    """The length of the detour; None if the spanner does not connect the edge's ends."""
    stretch: Fraction | float
    """The detour's length over the edge's. It is infinite if there is no path, or only a longer
    one for an edge of length 0."""


def worst_detour(graph: Graph, kept: Set[Edge], bound: Fraction) -> Detour | None:
    """The detour of greatest stretch, in exact lengths; None if no edge is dropped.

    On a large graph, stretches that differ only by rounding may tie. One that is over the `bound`
    then comes first.
    """
    dropped = [e for e in graph.edges if e not in kept]
    if not dropped:
        return None
    if len(graph.edges) > _FEW_EDGES:
        return _worst_by_compiled_search(graph, kept, dropped, bound)
    # Lengths are doubles, so the greatest of their denominators makes them all whole.
    ratios = {e: graph.length(e).as_integer_ratio() for e in graph.edges}
    unit = max(denominator for _, denominator in ratios.values())
    whole = {e: numerator * unit // denominator for e, (numerator, denominator) in ratios.items()}
    around: list[list[tuple[Vertex, int]]] = [[] for _ in graph.vertices]
    for e in kept:
        around[e.low].append((e.high, whole[e]))
        around[e.high].append((e.low, whole[e]))
    worst, worst_distance, worst_length = dropped[0], 0, 1
    for source, edges in groupby(dropped, key=lambda e: e.low):
        distances = _distances(around, source)
        for e in edges:
            if e.high not in distances:
                return Detour(e, None, inf)
            if distances[e.high] * worst_length > worst_distance * whole[e]:
                worst, worst_distance, worst_length = e, distances[e.high], whole[e]
    return _detour(graph, worst, Fraction(worst_distance, unit))


def _detour(graph: Graph, e: Edge, length: Fraction) -> Detour:
    if direct := Fraction(graph.length(e)):
        return Detour(e, length, length / direct)
    return Detour(e, length, inf if length else Fraction(1))


def _distances(around: Sequence[Sequence[tuple[Vertex, int]]], source: Vertex) -> dict[Vertex, int]:
    distances: dict[Vertex, int] = {}
    queue = [(0, source)]
    while queue:
        distance, v = heappop(queue)
        if v not in distances:
            distances[v] = distance
            for u, length in around[v]:
                if u not in distances:
                    heappush(queue, (distance + length, u))
    return distances


def _worst_by_compiled_search(
    graph: Graph, kept: Set[Edge], dropped: Sequence[Edge], bound: Fraction
) -> Detour:
    import numpy as np

    from localspan.array_graph import ArrayGraph
    from localspan.distances.lengths import Distances

    ends = np.array(list(kept), dtype=np.int64).reshape(-1, 2)
    kept_lengths, lengths = (np.fromiter(map(graph.length, es), float) for es in (kept, dropped))
    spanner = ArrayGraph.from_weighted_pairs(graph.n, ends[:, 0], ends[:, 1], kept_lengths)
    distances = Distances(spanner, np.array(dropped, dtype=np.int64))
    if not distances.connected.all():
        return Detour(dropped[int(distances.connected.argmin())], None, inf)
    stretches, exceeds = distances.stretches(lengths), distances.exceed(bound, lengths)
    row = int((np.where(exceeds, stretches, 0) if exceeds.any() else stretches).argmax())
    return _detour(graph, dropped[row], distances.distance(row))
