"""The kinds of vertex, the Voronoi cells and the clusters of k2, on arrays."""

from dataclasses import dataclass

import numpy as np

from localspan.array_graph import ArrayGraph, pack
from localspan.global_spanner.arrays import (
    NONE,
    Flags,
    Ids,
    Indices,
    arcs_from,
    offsets_of,
    run_starts,
    spread,
    union,
    unpack,
)
from localspan.global_spanner.large_balls import crowded


@dataclass(frozen=True)
class Cells:
    """The cells as trees. A vertex that is neither stranded nor remote is clustered."""

    stranded: Flags
    remote: Flags
    layers: list[Indices]
    """The clustered vertices at each depth, the centers first."""
    center: Ids
    """-1 for a vertex that is not clustered."""
    parent: Ids
    """-1 for a center, and for a vertex that is not clustered."""


def find_cells(graph: ArrayGraph, centers: Flags, k: int, ball: int) -> Cells:
    """One search from all centers, in place of a search from each vertex.

    A vertex at distance d from the centers is stranded if `ball` or more vertices lie within
    min(d - 1, k) of it. That is settled within `ball` hops, so no search goes further.
    """
    depth = min(k, ball, graph.n)
    radius = np.full(graph.n, depth)
    layers = [centers.nonzero()[0]]
    route = np.full(graph.n, NONE)  # the least (center, parent) over the shortest paths
    route[centers] = pack(layers[0], layers[0])
    radius[centers] = -1
    while len(layers) <= depth and len(layers[-1]):
        reached = []
        for parent, v in arcs_from(graph, layers[-1]):
            new = radius[v] == depth
            parent, v = parent[new], v[new]
            np.minimum.at(route, v, pack(route[parent] >> 32, parent))
            reached.append(v)
        layers.append(union(reached))
        radius[layers[-1]] = len(layers) - 2
    stranded = crowded(graph, radius, ball)
    remote = (route == NONE) & ~stranded
    center, parent_of = unpack(np.where(stranded | remote, -1, route))
    parent_of[centers] = -1
    return Cells(stranded, remote, [layer[~stranded[layer]] for layer in layers], center, parent_of)


def find_clusters(graph: ArrayGraph, cells: Cells, cluster_size: int) -> Ids:
    """For each clustered vertex, one vertex that names its cluster."""
    parent, subtree = cells.parent, np.ones(graph.n, np.int64)
    for layer in reversed(cells.layers[1:]):
        np.add.at(subtree, parent[layer], subtree[layer])
    oversized = subtree > cluster_size
    if not oversized.any():
        return cells.center
    cluster = np.arange(graph.n, dtype=np.int32)
    children, leaders = _sibling_groups(graph, parent, subtree, cluster_size)
    cluster[children] = leaders
    for layer in cells.layers[1:]:
        inside = layer[~oversized[parent[layer]]]
        cluster[inside] = cluster[parent[inside]]
    return cluster


def _sibling_groups(
    graph: ArrayGraph, parent: Ids, subtree: Indices, cluster_size: int
) -> tuple[Indices, Indices]:
    """The children of the oversized vertices, and for each the first child of its interval.

    Halving stops at the longest aligned interval that is light enough, so doubling finds it too.
    """
    roots = (subtree > cluster_size).nonzero()[0]
    degrees, arcs = spread(graph.offsets, roots)
    is_child = parent[graph.targets[arcs]] == roots.repeat(degrees)
    arcs = arcs[is_child]
    children = graph.targets[arcs].astype(np.int64)
    root = parent[children]
    position = arcs - graph.offsets[root]
    weight_before = offsets_of(subtree[children])
    leaders = children.copy()
    for doublings in range(1, int(position.max()).bit_length() + 1):
        starts = run_starts(pack(root, position >> doublings)).nonzero()[0]
        ends = np.append(starts[1:], len(children))
        fits = (weight_before[ends] - weight_before[starts] <= cluster_size).repeat(ends - starts)
        leaders[fits] = children[starts].repeat(ends - starts)[fits]
    return children, leaders
