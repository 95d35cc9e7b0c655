"""The classical greedy spanner. It is not local, and serves as the yardstick for size."""

from collections.abc import Sequence

from localspan_spec.model.graph import Edge, Graph, Vertex


def ball(adjacent: Sequence[set[Vertex]], v: Vertex, radius: int) -> set[Vertex]:
    """The vertices within `radius` hops of `v`."""
    seen, layer = {v}, {v}
    for _ in range(min(radius, len(adjacent))):
        layer = set().union(*(adjacent[u] for u in layer)) - seen
        seen |= layer
    return seen


def within(adjacent: Sequence[set[Vertex]], u: Vertex, v: Vertex, hops: int) -> bool:
    """Two vertices are within `hops` exactly if balls whose radii add up to that meet."""
    return not ball(adjacent, u, hops // 2).isdisjoint(ball(adjacent, v, hops - hops // 2))


def greedy_spanner(graph: Graph, stretch: int) -> frozenset[Edge]:
    """Take the edges least first, and keep each that those kept so far do not span."""
    adjacent: list[set[Vertex]] = [set() for _ in graph.vertices]
    for u, v in graph.edges:
        if not within(adjacent, u, v, stretch):
            adjacent[u].add(v)
            adjacent[v].add(u)
    return frozenset(e for e in graph.edges if e.high in adjacent[e.low])
