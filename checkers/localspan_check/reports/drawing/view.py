"""Which part of a graph is drawn, and the path that stands in for a dropped edge."""

from collections.abc import Iterable, Sequence

from localspan_check.harness.paths import outward, shortest_path
from localspan_check.harness.scene import Scene
from localspan_spec.model.graph import Graph, Vertex

MOST_VERTICES = 36
_MOST_EDGES = 110
_MOST_EDGES_OF_A_PART = 40
"""Where something must be left out anyway, the picture may as well be clear."""


def shortest_detour(kept: Iterable[tuple[Vertex, Vertex]], u: Vertex, v: Vertex) -> list[Vertex]:
    """The vertices of a shortest path from `u` to `v` other than the edge; empty if none is left.

    Among the shortest it is the first in dictionary order.
    """
    adjacent: dict[Vertex, list[Vertex]] = {u: []}
    for a, b in kept:
        if (a, b) not in ((u, v), (v, u)):
            adjacent.setdefault(a, []).append(b)
            adjacent.setdefault(b, []).append(a)
    return shortest_path(lambda w: sorted(adjacent[w]), u, v)


def visible(graph: Graph, scene: Scene, core: Sequence[Vertex], most: int) -> list[Vertex]:
    """The core, its centers, and then the nearest vertices while the picture stays legible."""
    if graph.n <= most and len(graph.edges) <= _MOST_EDGES * most // MOST_VERTICES:
        return list(graph.vertices)
    centers = (g.center for g in scene.groups if any(v in g.members for v in core[:2]))
    shown: set[Vertex] = set()
    edges = 0
    sources = [*core, *centers] or [max(graph.vertices, key=graph.degree)]
    for v, _ in outward(graph.neighbors.__getitem__, sources, fair=True):
        edges += sum(u in shown for u in graph.neighbors[v])
        if len(shown) >= most or (v not in core and edges > _MOST_EDGES_OF_A_PART):
            break
        shown.add(v)
    return sorted(shown)
