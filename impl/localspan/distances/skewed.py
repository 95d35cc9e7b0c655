"""Exact distances in a graph with hubs, where a ball of radius 2 holds much of the graph.

A shortest path passes through a hub or avoids them all. The first kind is found for all pairs by
searches from the hubs, which bound each distance from above. What remains is to look for a shorter
path in the graph without its hubs, and there the balls are small.
"""

from collections.abc import Iterator
from itertools import pairwise
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from localspan.array_graph import ArrayGraph, Integers, pack
from localspan.balls import unit_lengths
from localspan.progress import report

_Hops: TypeAlias = NDArray[np.uint8]
_Counts: TypeAlias = NDArray[np.float64]
_Bits: TypeAlias = NDArray[np.uint64]
"""One set of hubs in each row."""

_FARTHEST = 10
"""The greatest bound that is sought. Each hop keeps a layer of bits in memory."""
_SAMPLE = 1 << 14
"""The pairs from which a cost is estimated."""
_LAYER_ARC = 0.5
"""The cost of one arc of one layer of a search from hubs, in walks. It affects only the time."""
_WORD = 64
_LAYER_WORDS = 1 << 23
"""To bound memory, a graph with many vertices is searched from fewer hubs at once."""
_ROWS = 1 << 13
"""Rows of hubs in a batch, so that the batch stays in the cache."""
_SOURCES = 64
_CELLS = 1 << 23
"""A batch of walks has a flag for each source and vertex: `_SOURCES`, or more if they fit this."""
_WALKS = 1 << 17
"""About the most walks in one step, unless from a single vertex."""


def has_hubs(graph: ArrayGraph) -> bool:
    """Whether a few vertices are the middle of a good part of all walks of two hops."""
    through = np.sort(graph.degrees).astype(np.float64) ** 2
    few = min(hubs_at_once(graph.n), graph.n // 32 + 1)
    return bool(4 * through[-few:].sum() > through.sum())


def skewed_distances(
    graph: ArrayGraph, u: Integers, v: Integers, limit: int, most_walks: float
) -> _Hops:
    """The hops from each u[i] to v[i], which are at least 2; or 0 if that is left open.

    A pair is left open if the first hubs give it no bound within the limit, or if it would take
    more than `most_walks` for each hop.
    """
    hops, allowed, walks = _through_hubs(graph, u, v, min(limit, _FARTHEST), most_walks)
    rest = graph.induced(allowed)
    clear = allowed[u] & allowed[v]
    for bound in range(int(hops.max(initial=0)), 2, -1):
        rows = np.flatnonzero((hops == bound) & clear)
        if not len(rows):
            continue
        report("looking for paths of {} hops that avoid the hubs", bound - 1)
        ends = u[rows], v[rows]
        sources, goals, costs = _oriented(*ends, bound - 1, walks, _shares(*ends, graph.n))
        cheap = costs <= most_walks * bound
        hops[rows[~cheap]] = 0
        hops[rows[cheap][walks_join(rest, sources[cheap], goals[cheap], bound - 1, walks)]] -= 1
    return hops


def _through_hubs(
    graph: ArrayGraph, u: Integers, v: Integers, limit: int, most_walks: float
) -> tuple[_Hops, NDArray[np.bool_], _Counts]:
    """Take hubs while that pays. Gives the hops through them, the other vertices, their walks."""
    paths, width = HubPaths(graph), hubs_at_once(graph.n)
    by_degree, step = np.argsort(-graph.degrees, kind="stable"), unit_lengths(graph)
    hops = np.zeros(len(u), np.uint8)
    for searches, start in enumerate(range(0, graph.n, width), 1):
        hubs = by_degree[start : start + width]
        report("searching from the {:,} vertices of highest degree", start + len(hubs))
        paths.start(hubs)
        if start:
            _shorten(paths, u, v, hops)
        else:
            _bound(paths, u, v, hops, limit)
        longest = int(hops.max(initial=0))
        walks = np.empty((longest // 2 + 1, graph.n))
        walks[0] = paths.allowed
        for i in range(1, len(walks)):
            walks[i] = paths.allowed * (step @ walks[i - 1])
        # The walks fall about in proportion to the hubs, so one more search saves this share.
        saved = _cost(u, v, hops, walks, most_walks) / (searches + 1)
        if saved <= _LAYER_ARC * longest * (len(graph.targets) + graph.n) + len(u):
            break
    return hops, paths.allowed, walks


def hubs_at_once(n: int) -> int:
    """How many hubs one search takes. Their bits fill a cache line at most."""
    return _WORD * next((words for words in (8, 4, 2) if words * n <= _LAYER_WORDS), 1)


class HubPaths:
    """The paths that pass through one of the current hubs, and through no earlier one.

    They are found by searches from hundreds of hubs at once, with one bit for each.
    """

    def __init__(self, graph: ArrayGraph) -> None:
        self.allowed = np.ones(graph.n, np.bool_)
        """Which vertices have not been hubs."""
        self._graph = graph
        self._lists = _lists_by_length(graph)
        self._earlier = np.empty(0, np.int64)
        self._layers: list[_Bits] = []
        """Row v of layer i has the hubs within i hops of v."""
        self._nearest = np.empty(0, np.uint8)
        """The first layer in which each vertex has a hub, or else the number of layers."""

    def start(self, hubs: Integers) -> None:
        """Turn to these hubs, of which there are at most 512."""
        graph, self._earlier = self._graph, np.flatnonzero(~self.allowed)
        self.allowed[hubs] = False
        self._layers, self._nearest = [], np.zeros(graph.n, np.uint8)
        words = 1 << ((len(hubs) - 1) // _WORD).bit_length()
        itself, beside = np.zeros((2, graph.n, words), np.uint64)
        for i, hub in enumerate(hubs.tolist()):
            word, bit = i // _WORD, np.uint64(1 << i % _WORD)
            itself[hub, word] = bit
            beside[hub, word] |= bit
            beside[graph.targets[graph.offsets[hub] : graph.offsets[hub + 1]], word] |= bit
        self._add(itself)
        self._add(beside)

    def join(self, u: Integers, v: Integers, hops: int) -> NDArray[np.bool_]:
        """Whether a path of at most `hops` through a current hub joins each u[i] and v[i]."""
        joined = np.zeros(len(u), np.bool_)
        while len(u) and len(self._layers) <= hops:
            self._grow()
        # The hub is most often in the middle.
        places = sorted(range(hops + 1), key=lambda place: abs(2 * place - hops))
        for start in range(0, len(u), 4 * _ROWS):
            part = slice(start, start + 4 * _ROWS)
            first, second, met = u[part], v[part], joined[part]
            before, after = self._nearest.take(first), self._nearest.take(second)
            for place in places:
                rows = np.flatnonzero((before <= place) & (after <= hops - place) & ~met)
                common = self._layers[place].take(first[rows], axis=0)
                common &= self._layers[hops - place].take(second[rows], axis=0)
                met[rows] = _occupied(common)
        return joined

    def _grow(self) -> None:
        last = self._layers[-1]
        layer = last.copy()
        rows = layer.view(f"V{layer.strides[0]}").ravel()  # These are assigned far more quickly.
        for vertices, lists in self._lists:
            reached = np.bitwise_or.reduce(last.take(lists, axis=0))
            rows[vertices] = reached.view(rows.dtype).ravel()
        self._add(layer)

    def _add(self, layer: _Bits) -> None:
        layer[self._earlier] = 0
        self._layers.append(layer)
        self._nearest += ~_occupied(layer)


def _occupied(sets: _Bits) -> NDArray[np.bool_]:
    """`sets.any(axis=1)`, which is slow on short rows."""
    return sets.astype(np.bool_).view(f"u{sets.shape[1]}").ravel().astype(np.bool_)


def _lists_by_length(graph: ArrayGraph) -> list[tuple[Integers, Integers]]:
    """Batches of vertices of one degree, each with a column of itself and its neighbours."""
    order = graph.degrees.argsort(kind="stable").astype(np.int32)
    degrees = graph.degrees[order]
    cuts = [*np.flatnonzero(np.diff(degrees, prepend=0)).tolist(), graph.n]
    batches: list[tuple[Integers, Integers]] = []
    for first, stop in pairwise(cuts):
        degree = int(degrees[first])
        step = _ROWS // degree + 1
        for start in range(first, stop, step):
            vertices = order[start : min(start + step, stop)]
            lists = graph.targets[graph.offsets[vertices] + np.arange(degree)[:, None]]
            batches.append((vertices, np.vstack([vertices, lists])))
    return batches


def _bound(paths: HubPaths, u: Integers, v: Integers, hops: _Hops, limit: int) -> None:
    """Set the hops of the pairs that the current hubs join within the limit."""
    rows = np.arange(len(u))
    for bound in range(2, limit + 1):
        joined = paths.join(u, v, bound)
        hops[rows[joined]] = bound
        apart = np.flatnonzero(~joined)
        rows, u, v = rows[apart], u[apart], v[apart]


def _shorten(paths: HubPaths, u: Integers, v: Integers, hops: _Hops) -> None:
    """Lower the hops of the pairs that the current hubs join by a shorter path."""
    for bound in range(int(hops.max(initial=0)), 2, -1):
        rows = np.flatnonzero(hops == bound)
        hops[rows[paths.join(u[rows], v[rows], bound - 1)]] -= 1


def _cost(u: Integers, v: Integers, hops: _Hops, walks: _Counts, most_walks: float) -> float:
    """About how many walks it takes to show that no pair has a shorter path."""
    stride, cost = len(u) // _SAMPLE + 1, 0.0
    shares = _shares(u, v, walks.shape[1])
    u, v, hops = u[::stride], v[::stride], hops[::stride]
    for bound in range(3, int(hops.max(initial=0)) + 1):
        _, _, costs = _oriented(u[hops == bound], v[hops == bound], bound - 1, walks, shares)
        cost += stride * float(np.minimum(costs, most_walks * bound).sum())
    return cost


def _shares(u: Integers, v: Integers, n: int) -> Integers:
    """How many of the pairs each vertex is in."""
    return np.bincount(u, minlength=n) + np.bincount(v, minlength=n)


def _oriented(
    u: Integers, v: Integers, hops: int, walks: _Counts, shares: Integers
) -> tuple[Integers, Integers, _Counts]:
    """Each pair as the source and the goal that take fewer walks, and how many those take."""
    near, far = walks[hops // 2], walks[hops - hops // 2]
    forth, back = far[u] / shares[u] + near[v], far[v] / shares[v] + near[u]
    turned = back < forth
    return np.where(turned, v, u), np.where(turned, u, v), np.minimum(forth, back)


def walks_join(
    graph: ArrayGraph, sources: Integers, goals: Integers, hops: int, walks: NDArray[np.float64]
) -> NDArray[np.bool_]:
    """Whether a path of at most `hops` joins each source to its goal, which is another vertex.

    This is for a graph without hubs, where following every walk costs less than a search.
    The walks from a source go the longer half of the way, and serve all its goals.
    `walks[i, v]` is about the number of walks of i hops from v. It only sizes the batches.
    """
    near, far, n = hops // 2, hops - hops // 2, graph.n
    keys = pack(sources, np.arange(len(sources)))
    keys.sort()
    order, sources = keys.astype(np.int32), keys >> 32
    goals = goals[order]
    firsts = np.flatnonzero(np.diff(sources, prepend=-1, append=n))
    distinct = sources[firsts[:-1]]
    most = min(max(_SOURCES, _CELLS // n), len(distinct))
    marked, joined = np.zeros(most * n, np.bool_), np.zeros(len(order), np.bool_)
    for batch in _batches(walks[far, distinct], most):
        ends = distinct[batch]
        rows = source_rows = np.arange(len(ends)) * n
        marks = [rows + ends]
        for _ in range(far):
            ends, rows = _step(graph, ends, rows)
            marks.append(rows + ends)
        for cells in marks:
            marked[cells] = True
        cuts = firsts[batch.start : batch.stop + 1]
        asked = slice(cuts[0], cuts[-1])
        source_rows = source_rows.repeat(np.diff(cuts))
        for part in _batches(walks[near, goals[asked]], len(source_rows)):
            ends = goals[asked][part]
            pairs = np.arange(part.start, part.stop)
            # A walk that comes to the source early goes to and fro there, among the marks.
            for _ in range(near):
                ends, pairs = _step(graph, ends, pairs)
            joined[order[asked][pairs[marked.take(source_rows.take(pairs) + ends)]]] = True
        for cells in marks:
            marked[cells] = False
    return joined


def _step(
    graph: ArrayGraph, ends: Integers, tags: NDArray[np.int64]
) -> tuple[Integers, NDArray[np.int64]]:
    """The ends of all walks that are one hop longer, each with the tag of the walk before."""
    lengths = graph.degrees.take(ends)
    earlier = np.arange(len(ends)).repeat(lengths)
    arcs = (graph.offsets.take(ends) + lengths - lengths.cumsum()).take(earlier)
    arcs += np.arange(len(arcs))
    return graph.targets.take(arcs), tags.take(earlier)


def _batches(walks: NDArray[np.float64], most: int) -> Iterator[slice]:
    """Consecutive ranges of at most `most` vertices, with about `_WALKS` walks or one vertex."""
    total, start = walks.cumsum(), 0
    while start < len(total):
        stop = min(int(total.searchsorted(total[start] + _WALKS, "right")), start + most)
        yield slice(start, stop)
        start = stop
