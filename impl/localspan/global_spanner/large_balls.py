"""Which balls hold at least a given number of vertices.

Searching from every vertex would cost n times that number. Bounds that take a few passes over the
graph settle nearly all vertices first.
"""

import numpy as np
from scipy.sparse import csr_array

from localspan.array_graph import ArrayGraph, Integers
from localspan.balls import Balls, adjacency, components, parts
from localspan.global_spanner.arrays import Flags, Indices, chunk_size, offsets_of


def crowded(graph: ArrayGraph, radius: Indices, enough: int) -> Flags:
    """Whether `enough` or more vertices lie within `radius[v]` hops of each vertex v."""
    full = (radius >= 0) & (1 + graph.degrees * (radius > 0) >= enough)
    unsure = ((radius > 1) & ~full & (graph.degrees > 0)).nonzero()[0]
    if enough > graph.n or not len(unsure):
        return full
    if len(unsure) * enough > chunk_size() and radius.max() > graph.n.bit_length():
        component = components(graph)
        unsure = unsure[np.bincount(component)[component[unsure]] >= enough]
        full[unsure[radius[unsure] + 1 >= enough]] = True
        unsure = unsure[~full[unsure]]
    unsure = _with_enough_walks(graph, unsure, radius, enough)
    if len(unsure):
        full[_search(graph, unsure, radius, enough)] = True
    return full


def _with_enough_walks(
    graph: ArrayGraph, vertices: Indices, radius: Indices, enough: int
) -> Indices:
    """Leave out vertices from which fewer than `enough` walks start that never turn straight back.

    The counts for each length obey W(r + 1) = A·W(r) - (deg - 1)·W(r - 1). They may wrap round
    2^64, but not at a vertex that is still in question, where W(r + 1) ≤ Δ·W(r) < Δ·enough.
    """
    degrees = graph.degrees.astype(np.uint64)
    ones = np.ones(len(graph.targets), np.uint64)
    step = csr_array((ones, graph.targets, graph.offsets), (graph.n, graph.n))
    walks, backtracks = degrees, degrees
    total, length = 1 + degrees[vertices], 1
    suspects = []
    # A pass over the whole graph is worth it only while many searches are at stake.
    while len(vertices) * enough * 8 > len(graph.targets):
        walks, backtracks = step @ walks - backtracks, (degrees - 1) * walks
        total, length = total + walks[vertices], length + 1
        suspects.append(vertices[total >= enough])
        growing = (total < enough) & (radius[vertices] > length) & (walks[vertices] > 0)
        vertices, total = vertices[growing], total[growing]
    return np.concatenate([*suspects, vertices])


def _search(graph: ArrayGraph, vertices: Indices, radius: Indices, enough: int) -> Indices:
    """Those of the vertices whose balls hold enough, found by growing the balls."""
    neighbors, full = adjacency(graph), []
    batches: list[Integers]
    stack = [(vertices, Balls.around(vertices, graph.n), np.ones(len(vertices), np.int64), 1)]
    while stack:
        vertices, balls, seen, hops = stack.pop()
        rim_degrees = graph.degrees[balls.rim.indices]
        # A hub on the rim fills the ball by itself, and its list need not be read.
        by_hub = np.diff(offsets_of(rim_degrees // enough)[balls.rim.indptr]) > 0
        if by_hub.any():
            full.append(vertices[by_hub])
            batches = [(~by_hub).nonzero()[0]]
        elif len(batches := parts(len(vertices), int(rim_degrees.sum()))) == 1:
            balls = balls.grown(neighbors)
            added = np.diff(balls.rim.indptr)
            seen = seen + added
            full.append(vertices[seen >= enough])
            batches = [((seen < enough) & (added > 0) & (radius[vertices] > hops)).nonzero()[0]]
            hops += 1
        stack += [(vertices[rows], balls[rows], seen[rows], hops) for rows in batches if len(rows)]
    return np.concatenate(full)
