"""The partition of each Voronoi cell into clusters of bounded size."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from localspan_spec.algorithms.k2_cells import Cells
from localspan_spec.model.graph import Graph, Vertex


class Cluster(NamedTuple):
    """Some vertices of one cell."""

    cell: Vertex
    """The center of that cell."""
    members: frozenset[Vertex]


def children(graph: Graph, cells: Cells, v: Vertex) -> list[Vertex]:
    """The neighbours whose parent is `v`."""
    return [u for u in graph.neighbors[v] if cells.parent.get(u) == v]


def subtrees(graph: Graph, cells: Cells, roots: Iterable[Vertex]) -> frozenset[Vertex]:
    """The union of T(y) over the roots y."""
    found = list(roots)
    for v in found:
        found.extend(children(graph, cells, v))
    return frozenset(found)


def subtree_sizes(cells: Cells) -> dict[Vertex, int]:
    """|T(v)| for each clustered vertex."""
    size = dict.fromkeys(cells.home, 1)
    for v in sorted(cells.parent, key=lambda v: cells.home[v].depth, reverse=True):
        size[cells.parent[v]] += size[v]
    return size


def weights(graph: Graph, cells: Cells, size: Mapping[Vertex, int], r: Vertex) -> list[int]:
    """The leaves of the auxiliary tree of `r`. Only children weigh (erratum aux-leaves)."""
    return [size[y] if cells.parent.get(y) == r else 0 for y in graph.neighbors[r]]


def intervals(weight: Sequence[int], cluster_size: int) -> Iterator[slice]:
    """The highest nodes of the auxiliary tree that weigh from 1 to `cluster_size`.

    The root may be one of them, and may be a leaf (erratum aux-root).
    """
    pending = [(0, 1 << (len(weight) - 1).bit_length())]
    for start, length in pending:
        total = sum(weight[start : start + length])
        if total > cluster_size and length > 1:
            pending += [(start, length // 2), (start + length // 2, length // 2)]
        elif 1 <= total <= cluster_size:
            yield slice(start, start + length)


def groups_under(
    graph: Graph, cells: Cells, size: Mapping[Vertex, int], cluster_size: int, r: Vertex
) -> Iterator[frozenset[Vertex]]:
    """The small subtrees under a heavy vertex, grouped by the intervals of its list."""
    for interval in intervals(weights(graph, cells, size, r), cluster_size):
        roots = (y for y in graph.neighbors[r][interval] if cells.parent.get(y) == r)
        yield subtrees(graph, cells, roots)


def clusters(graph: Graph, cells: Cells, cluster_size: int) -> Iterator[Cluster]:
    """A small cell whole; in a large one each heavy vertex alone, and the groups under it."""
    size = subtree_sizes(cells)
    for v, home in cells.home.items():
        if size[v] > cluster_size:
            yield Cluster(home.center, frozenset([v]))
            for group in groups_under(graph, cells, size, cluster_size, v):
                yield Cluster(home.center, group)
        elif v == home.center:
            yield Cluster(home.center, subtrees(graph, cells, [v]))
