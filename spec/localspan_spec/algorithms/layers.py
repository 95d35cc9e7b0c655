"""Breadth-first search, one full layer at a time."""

from collections.abc import Iterable, Iterator

from localspan_spec.model.graph import Graph, Vertex


def layers(graph: Graph, sources: Iterable[Vertex], depth: int) -> Iterator[set[Vertex]]:
    """The vertices at distance 0, 1, … `depth` from the sources, up to the last that has any."""
    layer = set(sources)
    seen = set(layer)
    for _ in range(depth):
        yield layer
        layer = {u for v in layer for u in graph.neighbors[v]} - seen
        if not layer:
            return
        seen |= layer
    yield layer
