"""Which part of a graph is drawn, and the path that stands in for a dropped edge."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import zip_longest

from localspan_check.reports.scenes import Scene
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
    paths, queue = {u: u}, [u]
    for w in queue:
        for x in sorted(adjacent[w]):
            if x not in paths:
                paths[x] = w
                queue.append(x)
        if v in paths:
            back = [v]
            while back[-1] != u:
                back.append(paths[back[-1]])
            return back[::-1]
    return []


def visible(graph: Graph, scene: Scene, core: Sequence[Vertex], most: int) -> list[Vertex]:
    """The core, its centers, and then the nearest vertices while the picture stays legible."""
    if graph.n <= most and len(graph.edges) <= _MOST_EDGES * most // MOST_VERTICES:
        return list(graph.vertices)
    centers = (g.center for g in scene.groups if any(v in g.members for v in core[:2]))
    shown: set[Vertex] = set()
    edges = 0
    for v in _outward(graph, dict.fromkeys([*core, *centers])):
        edges += sum(u in shown for u in graph.neighbors[v])
        if len(shown) >= most or (v not in core and edges > _MOST_EDGES_OF_A_PART):
            break
        shown.add(v)
    return sorted(shown)


def _outward(graph: Graph, sources: Collection[Vertex]) -> Iterator[Vertex]:
    """Layer by layer, with a turn for each vertex of the layer before."""
    layer = list(sources) or [max(graph.vertices, key=graph.degree)]
    seen = set(layer)
    while layer:
        yield from layer
        turns = zip_longest(*(graph.neighbors[v] for v in layer))
        reached = (u for turn in turns for u in turn if u is not None and u not in seen)
        layer = list(dict.fromkeys(reached))
        seen.update(layer)
