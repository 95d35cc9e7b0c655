"""Distances in hops, by four searches that each hand on the pairs that suit the next."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csgraph, csr_array

from localspan.array_graph import ArrayGraph, Integers
from localspan.balls import Balls, adjacency, components, most_arcs, parts, unit_lengths
from localspan.distances.skewed import has_hubs, skewed_distances
from localspan.progress import report

_Indices: TypeAlias = NDArray[np.int64]

_WORD = 64

# Rough costs, in units of one arc of one layer of a sweep. They affect only the running time.
_PRODUCT_ARC = 8
_SEARCH_ARC = 8
_SCIPY_CALLS = 200_000
_WALK = 8
_HUBS_ARC = 100


def edge_distances(spanner: ArrayGraph, edges: Integers, limit: int | None = None) -> _Indices:
    """For each row (u, v) of `edges`, the hops from u to v; -1 if no path has at most `limit`."""
    pairs: Integers = np.asarray(edges, np.int32).reshape(-1, 2)
    limit = spanner.n if limit is None else min(limit, spanner.n)
    distances = np.full(len(pairs), -1, dtype=np.int64)
    if limit >= 0:
        distances[pairs[:, 0] == pairs[:, 1]] = 0
    pending = np.flatnonzero(distances)
    if limit < 1 or not len(pending) or not spanner.edge_count:
        return distances
    if _layer_cost(spanner, len(pending)) > _SCIPY_CALLS:
        distances[pending[spanner.has_edges(*pairs[pending].T)]] = 1
        component = components(spanner)
        pending = np.flatnonzero(
            (distances < 0) & (component[pairs[:, 0]] == component[pairs[:, 1]])
        )
        pending = _from_hubs(spanner, pairs, pending, limit, distances)
        pending = _meet(spanner, pairs, pending, limit, distances)
    pending = _sweep(spanner, pairs, pending, limit, distances)
    _search(spanner, pairs, pending, limit, distances)
    return distances


def shortest_path(spanner: ArrayGraph, u: int, v: int) -> list[int] | None:
    """The vertices of a shortest path from `u` to `v`, both included; None if there is none."""
    _, toward_v = csgraph.breadth_first_order(unit_lengths(spanner), v, return_predecessors=True)
    path = [int(u)]
    while path[-1] != v:
        path.append(int(toward_v[path[-1]]))
        if path[-1] < 0:
            return None
    return path


def _layer_cost(graph: ArrayGraph, pairs: int) -> int:
    """What a sweep pays for each hop of distance between so many pairs."""
    return (graph.n + len(graph.targets)) * (min(pairs, graph.n) // _WORD + 1)


def _from_hubs(
    graph: ArrayGraph, pairs: Integers, pending: _Indices, limit: int, distances: _Indices
) -> _Indices:
    """Settle pairs that are not adjacent, if the graph has hubs and it pays. Returns the rest."""
    size, sweep_cost = graph.n + len(graph.targets), _layer_cost(graph, len(pending))
    if not len(pending) or sweep_cost < _HUBS_ARC * size or not has_hubs(graph):
        return pending
    u, v = pairs[pending, 0], pairs[pending, 1]
    # Growing the balls of radius 1, and now and then one of radius 2.
    arcs = graph.degrees[u].sum() + graph.degrees[v].sum()
    arcs += len(pending) * (graph.degrees @ graph.degrees) / graph.n / 8
    if _PRODUCT_ARC * arcs < _HUBS_ARC * size:
        return pending
    hops = skewed_distances(graph, u, v, limit, sweep_cost / len(pending) / _WALK)
    distances[pending] = np.where(hops, hops, np.int64(-1))
    return pending.compress(hops == 0)


def _meet(
    graph: ArrayGraph, pairs: Integers, pending: _Indices, limit: int, distances: _Indices
) -> _Indices:
    """Grow balls round both ends of each connected pair until they touch. Returns the rest."""
    if not len(pending):
        return pending
    neighbors, degrees, n = adjacency(graph), graph.degrees, graph.n
    sweep_cost = _layer_cost(graph, len(pending)) / max(len(pending), 1)
    search_cost = _SEARCH_ARC * (n + len(graph.targets))
    left, met = [pending[:0]], 0
    for start in range(0, len(pending), most_arcs()):
        rows = pending[start : start + most_arcs()]
        ends = pairs[rows]
        ends = np.where(degrees[ends[:, :1]] <= degrees[ends[:, 1:]], ends, ends[:, ::-1])
        stack = [(rows, Balls.around(ends[:, 0], n), Balls.around(ends[:, 1], n), 1)]
        while stack:
            rows, near, far, hops = stack.pop()
            if hops > limit or not len(rows):
                continue
            arcs, far_arcs = (int(degrees[balls.rim.indices].sum()) for balls in (near, far))
            if far_arcs < arcs:
                near, far, arcs = far, near, far_arcs
            if (
                _PRODUCT_ARC * arcs > hops * len(rows) * sweep_cost
                or hops * (_SCIPY_CALLS + n) > len(rows) * search_cost
            ):
                left.append(rows)
                continue
            if len(batches := parts(len(rows), arcs)) > 1:
                stack += [(rows[part], near[part], far[part], hops) for part in batches]
                continue
            report("growing balls: {:,} of {:,} pairs have met", met, len(pending))
            near = near.grown(neighbors)
            touch = np.diff(csr_array(near.rim.multiply(far.rim)).indptr) > 0
            distances[rows[touch]] = hops
            apart = np.flatnonzero(~touch)
            met += len(rows) - len(apart)
            stack.append((rows[apart], near[apart], far[apart], hops + 1))
    return np.concatenate(left)


def _by_source(pairs: Integers, pending: _Indices) -> tuple[_Indices, Integers, Integers]:
    """The pairs as (row, source, goal), sorted by source: the end that more of them share."""
    ends = pairs[pending]
    shared = np.bincount(ends.ravel())[ends]
    ends = np.where(shared[:, :1] >= shared[:, 1:], ends, ends[:, ::-1])
    order = np.argsort(ends[:, 0])
    return pending[order], ends[order, 0], ends[order, 1]


def _sweep(
    graph: ArrayGraph, pairs: Integers, pending: _Indices, limit: int, distances: _Indices
) -> _Indices:
    """Search from 64 sources at once, one bit each, while that pays. Returns the rest."""
    if not len(pending):
        return pending
    all_rows, all_sources, all_goals = _by_source(pairs, pending)
    _, firsts, numbers = np.unique(all_sources, return_index=True, return_inverse=True)
    all_bits = np.uint64(1) << (numbers % _WORD).astype(np.uint64)
    linked = np.flatnonzero(graph.degrees)
    starts, targets = graph.offsets[linked], graph.targets.astype(np.intp)
    cuts = [*firsts[::_WORD].tolist(), len(pending)]
    left = [pending[:0]]
    for batch in map(slice, cuts, cuts[1:]):
        report("sweeping: {:,} of {:,} pairs", batch.start, len(pending))
        rows, goals, bits = all_rows[batch], all_goals[batch], all_bits[batch]
        reached = np.zeros(graph.n, np.uint64)
        reached[all_sources[batch]] = bits
        for hops in range(1, limit + 1):
            if hops > _SEARCH_ARC * int(np.bitwise_or.reduce(bits)).bit_count():
                left.append(rows)
                break
            reached[linked] |= np.bitwise_or.reduceat(reached.take(targets), starts)
            apart = reached[goals] & bits == 0
            distances[rows[~apart]] = hops
            rows, goals, bits = rows[apart], goals[apart], bits[apart]
    return np.concatenate(left)


def _search(
    graph: ArrayGraph, pairs: Integers, pending: _Indices, limit: int, distances: _Indices
) -> None:
    """Search from one source at a time."""
    if not len(pending):
        return
    lengths = unit_lengths(graph)
    rows, sources, goals = _by_source(pairs, pending)
    cuts = [*np.unique(sources, return_index=True)[1].tolist(), len(rows)]
    for batch in map(slice, cuts, cuts[1:]):
        report("searching: {:,} of {:,} distant pairs", batch.start, len(pending))
        hops = csgraph.dijkstra(lengths, indices=[int(sources[batch.start])], limit=limit)[0]
        distances[rows[batch]] = np.nan_to_num(hops[goals[batch]], posinf=-1)
