"""The hub rule on arrays."""

from collections.abc import Callable, Iterator

import numpy as np

from localspan.array_graph import ArrayGraph, Integers, pack
from localspan.global_spanner.arrays import (
    Flags,
    Ids,
    Indices,
    Keys,
    chunks,
    edge_keys,
    offsets_of,
    order_numbers,
    ranges,
    run_starts,
    spread,
    stable_order,
)
from localspan_spec.model.params import HubParams

_MATRIX_CELLS = 64
"""A table of flags is quicker than sorting, up to so many cells for each entry that it serves."""


def hub_rule(graph: ArrayGraph, params: HubParams, light: Flags) -> Iterator[Keys]:
    """The edges of the rules hub and uncovered."""
    rank = order_numbers(graph.degrees)
    hubs, ids = _hubs(graph, params, rank), np.arange(graph.n, dtype=np.int32)
    for column in hubs:
        yield edge_keys(ids, column)[column != ids]
    near = _up(hubs, ids[None], (params.stretch - 1) // 2)
    far = _up(hubs, near, 1 - params.stretch % 2)
    # Lists of like length go together, since a batch takes as many steps as its longest.
    vertices = (light & (graph.degrees > 1)).nonzero()[0]
    vertices = vertices[rank[vertices].argsort()]
    for part in chunks(graph.degrees[vertices], scale=len(far) // 8 + 1):
        yield _uncovered(graph, rank, hubs, near, far, vertices[part])


def _adjacency(graph: ArrayGraph) -> Callable[[Integers, Integers], Flags]:
    """The test of many pairs for an edge."""
    n = graph.n
    if n * n <= _MATRIX_CELLS * len(graph.targets):
        matrix = np.zeros(n * n, np.bool_)
        matrix[(np.arange(n) * n).repeat(graph.degrees) + graph.targets] = True
        return lambda u, v: matrix[u.astype(np.int64) * n + v]
    arcs = pack(graph.sources(), graph.targets)
    arcs.sort(kind="stable")
    return lambda u, v: arcs.take(arcs.searchsorted(keys := pack(u, v)), mode="clip") == keys


def _hubs(graph: ArrayGraph, params: HubParams, rank: Ids) -> Ids:
    """Row i has the i-th hub of each vertex, or the vertex itself if it has no such hub."""
    degrees, is_edge = graph.degrees, _adjacency(graph)
    most = np.minimum(1 + degrees // params.degree_per_hub, params.hubs)
    strides = np.maximum(-(-degrees // params.scan), 1)
    counts, by_rank = -(-degrees // strides), rank.argsort().astype(np.int32)
    rows: list[Ids] = []
    for part in chunks(counts):
        lengths = counts[part]
        v = np.arange(part.start, part.stop).repeat(lengths)
        u = graph.targets[graph.offsets[v] + ranges(0 * lengths, lengths) * strides[v]]
        i = 0
        while len(v):
            if i == len(rows):
                rows.append(np.arange(graph.n, dtype=np.int32))
            starts = run_starts(v).nonzero()[0]
            rows[i][v[starts]] = by_rank[np.maximum.reduceat(rank[u], starts)]
            hub, i = rows[i], i + 1
            wanted = (most[v] > i).nonzero()[0]
            v, u = v[wanted], u[wanted]
            apart = ((hub[v] != u) & ~is_edge(hub[v], u)).nonzero()[0]
            v, u = v[apart], u[apart]
    return np.array(rows)


def _up(hubs: Ids, reached: Ids, steps: int) -> Ids:
    """Column v has all that is so many steps further up from v. It may repeat a vertex."""
    ids, count = np.arange(hubs.shape[1], dtype=np.int32), 0
    for _ in range(steps):
        reached = np.concatenate([ids[None], *(reached[:, row] for row in hubs)])
        if len(reached) > 8 or steps > 2:
            reached, earlier = _without_repeats(reached), count
            if (count := int(np.count_nonzero(reached != ids))) == earlier:
                break
    return reached


def _without_repeats(reached: Ids) -> Ids:
    """As few rows as hold each column's vertices. A column is filled up with its vertex."""
    n = reached.shape[1]
    rows = np.sort(reached.T)
    rows[:, 1:][rows[:, 1:] == rows[:, :-1]] = n
    rows.sort()
    rows = rows[:, : np.count_nonzero(rows.min(axis=0) < n)]
    return np.ascontiguousarray(np.where(n == rows.T, np.arange(n, dtype=np.int32), rows.T))


def _uncovered(
    graph: ArrayGraph, rank: Ids, hubs: Ids, near: Ids, far: Ids, vertices: Indices
) -> Keys:
    """All these vertices go through their lists in step, marking what their choices reach."""
    lengths, arcs = spread(graph.offsets, vertices)
    u = graph.targets[arcs]
    above = (rank[u] > rank[vertices].repeat(lengths)).nonzero()[0]
    row, u = np.arange(len(vertices)).repeat(lengths)[above], u[above]
    their_hubs = hubs[:, vertices]
    # A vertex that stands in for a hub that it lacks must reach nothing, so its first hub does.
    their_hubs = np.where(their_hubs == vertices, their_hubs[0], their_hubs)
    # Unlike indexing, `take` keeps each row in one piece, which makes `any` far quicker.
    rows, n = np.arange(len(vertices)), graph.n
    marks = [near[:, their_hubs] + rows * n, far.take(u, axis=1) + row * n]
    marks += [] if near is far else [near.take(u, axis=1) + row * n]
    (of_hubs, goals, *more), count = _numbered(marks, len(vertices) * n)
    reached = np.zeros(count, np.bool_)
    reached[of_hubs] = True

    left = np.flatnonzero(~reached.take(goals).any(axis=0))
    left = left[pack(row[left], n - rank[u[left]]).argsort()]
    counts = np.bincount(row[left])
    turn = ranges(0 * counts, counts)
    left = left[stable_order(turn)]
    goals = goals.take(left, axis=1)
    gains = more[0].take(left, axis=1) if more else goals
    chosen = np.zeros(len(left), np.bool_)
    cuts = offsets_of(np.bincount(turn)).tolist()
    for step in map(slice, cuts, cuts[1:]):
        chosen[step] = taken = ~reached[goals[:, step]].any(axis=0)
        reached[gains[:, step][:, taken]] = True
    return edge_keys(vertices[row[left[chosen]]], u[left[chosen]])


def _numbered(marks: list[Indices], bound: int) -> tuple[list[Indices], int]:
    """The arrays with their values, all below `bound`, renumbered into few; and a new bound."""
    sizes = [array.size for array in marks]
    if bound <= _MATRIX_CELLS * sum(sizes):
        return marks, bound
    distinct, numbers = np.unique(
        np.concatenate([array.ravel() for array in marks]), return_inverse=True
    )
    parts = np.split(numbers, np.cumsum(sizes[:-1]))
    return [part.reshape(array.shape) for part, array in zip(parts, marks, strict=True)], len(
        distinct
    )
