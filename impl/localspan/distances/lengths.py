"""Distances in lengths, by a compiled two-sided search, and exact verdicts on their stretch.

A sum is held as two doubles: the nearest one, and the rest. That is exact while the sum is within
2^99 times the last place of the least length. Beyond that it is very nearly right, and a pair whose
verdict is close is measured again in fractions. None of this is shared with the code of greedy.
"""

import math
import sys
from collections.abc import Callable
from fractions import Fraction
from functools import cached_property, partial
from heapq import heappop, heappush
from typing import TYPE_CHECKING, TypeAlias, cast

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csgraph, csr_array

from localspan.array_graph import ArrayGraph, Integers, pack
from localspan.balls import adjacency, components
from localspan.batching import batch_size
from localspan.compiling import compiled, kernel
from localspan.progress import report

if TYPE_CHECKING:
    import networkx as nx

_Doubles: TypeAlias = NDArray[np.float64]
_Sum: TypeAlias = tuple[float, float]

_LARGEST = 1e307
"""A search may lose a path that is longer than this to overflow."""


class Distances:
    """The distances between the ends of each row of `pairs`, in a graph with lengths."""

    def __init__(self, graph: ArrayGraph, pairs: Integers) -> None:
        self._graph, self._pairs = graph, pairs
        self._lengths = _arrays(graph)[2]
        component = components(graph)
        self.connected: NDArray[np.bool_] = component[pairs[:, 0]] == component[pairs[:, 1]]
        self._sums = np.zeros((2, len(pairs)))
        self._measure(np.flatnonzero(self.connected).astype(np.int32))
        self._sums[0, ~self.connected | np.isnan(self._sums[0])] = math.inf

    def _measure(self, rows: NDArray[np.int32]) -> None:
        """Climb the trees that hang from the graph's cycles, and search only among the rest."""
        graph, ends = self._graph, self._pairs.astype(np.int32, order="C")
        turns, upward = _peel(*_arrays(graph)[:2], graph.degrees.copy())
        climb = partial(_climb, *_arrays(graph)[1:], turns, upward, ends, rows, self._sums)
        _in_batches("climbing trees", climb, len(rows))
        u, v = ends.T
        if not len(rows := rows[u[rows] != v[rows]]):
            return
        # The end that more pairs share is the source, since they share its search.
        shares = np.bincount(u, minlength=graph.n) + np.bincount(v, minlength=graph.n)
        keys = pack(np.where(shares[u] >= shares[v], u, v)[rows], rows)
        keys.sort()
        sources, rows = (keys >> 32).astype(np.int32), keys.astype(np.int32)
        goals = u[rows] ^ v[rows] ^ sources
        core, labels = _arrays(graph.induced(turns == graph.n)), np.zeros((graph.n, 2, 3))
        search = partial(_search, *core, core[2].min(), sources, goals, rows, self._sums, labels)
        _in_batches("searching", search, len(rows))

    def distance(self, row: int) -> Fraction:
        """The exact distance of a connected pair."""
        if self._sums[0, row] < self._exact_below:
            return sum(map(Fraction, self._sums[:, row].tolist()), Fraction())
        return _shortest(self._in_fractions, *self._pairs[row].tolist())[0]

    def path(self, row: int) -> list[int]:
        """The vertices of a path between a connected pair that is exactly shortest."""
        graph, ends = self._graph, self._pairs[row].tolist()
        arcs = adjacency(graph)
        matrix = csr_array((self._lengths.copy(), arcs.indices, arcs.indptr), arcs.shape)
        # Doubles cannot pick the path, but they rule out nearly every vertex.
        limit = self._sums.item(0, row) * (1 + 1e-6)
        limit = limit if limit < _LARGEST else math.inf
        from_first, from_second = csgraph.dijkstra(matrix, indices=ends, limit=limit)
        with np.errstate(over="ignore"):
            near = from_first + from_second <= limit
        return _shortest(_with_fractions(graph.induced(near)), *ends)[1]

    def stretches(self, base: "_Doubles | Distances") -> _Doubles:
        """Each distance over a length or another distance, rounded. 0 over 0 is 1."""
        lengths = base._sums[0] if isinstance(base, Distances) else base
        with np.errstate(all="ignore"):
            stretches = np.where(self._sums[0] == lengths, 1.0, self._sums[0] / lengths)
        stretches[~self.connected] = math.inf
        overflows = self.connected & (self._sums[0] > _LARGEST) & (lengths > 0)
        for row in np.flatnonzero(overflows).tolist():
            length = base.distance(row) if isinstance(base, Distances) else Fraction(base[row])
            exact = self.distance(row) / length
            stretches[row] = float(exact) if exact <= sys.float_info.max else math.inf
        return stretches

    def exceed(self, stretch: Fraction, lengths: _Doubles) -> NDArray[np.bool_]:
        """Whether each distance is exactly more than the stretch times that pair's length."""
        rounded = self.stretches(lengths) / float(stretch)
        exceeds: NDArray[np.bool_] = rounded > 1
        close = np.flatnonzero(abs(rounded - 1) < 1e-14)
        exceeds[close] = False
        close = close[~self._graph.has_edges(*self._pairs[close].T)]
        is_exact = self._sums[0, close] < self._exact_below
        for rows in np.array_split(close[is_exact], len(close) // (1 << 16) + 1):
            mantissas, exponents = np.frexp([*self._sums[:, rows], lengths[rows]])
            shifts = (exponents - exponents.min(axis=0)).astype(object)
            nearest, rest, length = (mantissas * 2**53).astype(np.int64).astype(object) << shifts
            exceeds[rows] = (nearest + rest) * stretch.denominator > length * stretch.numerator
        for done, row in enumerate(doubtful := close[~is_exact]):
            report("measuring in fractions: {:,} of {:,} pairs", done, len(doubtful))
            exceeds[row] = self.distance(row) > stretch * Fraction(lengths[row])
        return exceeds

    @cached_property
    def _exact_below(self) -> float:
        least = self._lengths.min(initial=_LARGEST, where=self._lengths > 0)
        return min(math.ulp(least) * 2.0**99, _LARGEST)

    @cached_property
    def _in_fractions(self) -> "nx.Graph[int]":
        return _with_fractions(self._graph)


def _arrays(graph: ArrayGraph) -> tuple[NDArray[np.int64], NDArray[np.int32], _Doubles]:
    """The offsets, targets and lengths, each of the one type that the kernels are compiled for."""
    return (
        np.require(graph.offsets, np.int64, ["C", "W"]),
        np.require(graph.targets, np.int32, ["C", "W"]),
        np.require(graph.lengths, np.float64, ["C", "W"]),
    )


def _in_batches(doing: str, advance: Callable[[int, int], int], pairs: int) -> None:
    """Call a kernel, with its first pair and an amount of work, until it has done all pairs."""
    done = 0
    while done < pairs:
        report(doing + ": {:,} of {:,} pairs", done, pairs)
        done = advance(done, batch_size(1 << 22))


def _with_fractions(graph: ArrayGraph) -> "nx.Graph[int]":
    import networkx as nx

    G: nx.Graph[int] = nx.Graph()
    lengths = map(Fraction, graph.edge_lengths().tolist())
    G.add_weighted_edges_from(zip(*graph.edges().T.tolist(), lengths, strict=True))
    return G


def _shortest(G: "nx.Graph[int]", u: int, v: int) -> tuple[Fraction, list[int]]:
    import networkx as nx

    return cast("tuple[Fraction, list[int]]", nx.bidirectional_dijkstra(G, u, v))


@kernel
def _peel(
    offsets: NDArray[np.int64], targets: NDArray[np.int32], degrees: NDArray[np.int64]
) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """Remove leaves while there are any. Gives each vertex's turn, or n, and its last arc."""
    n, turn = len(degrees), 0
    turns, upward = degrees.copy(), degrees.copy()
    turns[:] = n
    for v in range(n):
        while degrees[v] == 1:
            arc = offsets[v]
            while turns[targets[arc]] < n:
                arc += 1
            turns[v], upward[v], degrees[v] = turn, arc, 0
            v, turn = targets[arc], turn + 1
            degrees[v] -= 1
    return turns, upward


@kernel
def _climb(
    targets: NDArray[np.int32],
    lengths: _Doubles,
    turns: NDArray[np.int64],
    upward: NDArray[np.int64],
    ends: NDArray[np.int32],
    rows: NDArray[np.int32],
    sums: _Doubles,
    start: int,
    work: int,
) -> int:
    """Move each pair's ends up the peeled trees until they meet or leave them, and sum the way."""
    for pair in range(start, len(rows)):
        if work <= 0:
            return pair
        row, path = rows[pair], (0.0, 0.0)
        u, v = ends[row, 0], ends[row, 1]
        while turns[u] != turns[v]:
            u, v = (u, v) if turns[u] < turns[v] else (v, u)
            u, path, work = targets[upward[u]], _add(path, (lengths[upward[u]], 0.0)), work - 1
        ends[row, 0], ends[row, 1] = u, v
        sums[0, row], sums[1, row] = path
    return len(rows)


@kernel
def _search(
    offsets: NDArray[np.int64],
    targets: NDArray[np.int32],
    lengths: _Doubles,
    shortest: float,
    sources: NDArray[np.int32],
    goals: NDArray[np.int32],
    rows: NDArray[np.int32],
    sums: _Doubles,
    labels: _Doubles,
    start: int,
    work: int,
) -> int:
    """Add to the sums of the pairs from `start` on, for about so much work. Gives the next pair.

    `labels[v, side]` is a sum and the number of the search that found it. Side 0 searches from the
    source, and goes on where it stopped for the last goal. Each side gets half of the work.
    """
    ahead, behind = [(0.0, 0.0, 0)], [(0.0, 0.0, 0)]
    forward = lead = 0
    for pair in range(start, len(sources)):
        if work <= 0:
            return pair
        if pair == start or sources[pair] != sources[pair - 1]:
            forward, lead = pair + 1, 0
            ahead.clear()
            ahead.append((0.0, 0.0, int(np.int64(sources[pair]))))
            labels[sources[pair], 0] = 0.0, 0.0, float(forward)
        goal, best = int(np.int64(goals[pair])), (math.inf, 0.0)
        behind.clear()
        behind.append((0.0, 0.0, goal))
        labels[goal, 1] = 0.0, 0.0, float(pair + 1)
        if labels[goal, 0, 2] == forward:
            best = labels[goal, 0, 0], labels[goal, 0, 1]
        while len(ahead) and len(behind):
            u, v = ahead[0][2], behind[0][2]
            if _add(_add(ahead[0][:2], behind[0][:2]), (shortest, 0.0)) >= best:
                break
            side = int(lead + offsets[u + 1] - offsets[u] > offsets[v + 1] - offsets[v])
            heap, search, other = (
                (behind, pair + 1, forward) if side else (ahead, forward, pair + 1)
            )
            nearest, rest, v = heappop(heap)
            if (nearest, rest) != (labels[v, side, 0], labels[v, side, 1]):
                continue
            steps = 1 + offsets[v + 1] - offsets[v]
            work, lead = work - steps, lead - steps if side else lead + steps
            for arc in range(offsets[v], offsets[v + 1]):
                w, path = int(np.int64(targets[arc])), _add((nearest, rest), (lengths[arc], 0.0))
                known = labels[w, side, 0] if labels[w, side, 2] == search else math.inf
                if path < (known, labels[w, side, 1]) and (side == 0 or path < best):
                    labels[w, side, 0], labels[w, side, 1] = path
                    labels[w, side, 2] = search
                    heappush(heap, (path[0], path[1], w))
                    if labels[w, 1 - side, 2] == other:
                        whole = _add(path, (labels[w, 1 - side, 0], labels[w, 1 - side, 1]))
                        best = whole if whole < best else best
        row = rows[pair]
        sums[0, row], sums[1, row] = _add(best, (sums[0, row], sums[1, row]))
        work -= 1
    return len(sources)


@compiled
def _add(a: _Sum, b: _Sum) -> _Sum:
    """Knuth's two-sum, which recovers what rounding loses. An overflow gives NaN."""
    total = a[0] + b[0]
    from_b = total - a[0]
    rest = (a[0] - (total - from_b)) + (b[0] - from_b) + (a[1] + b[1])
    nearest = total + rest
    return nearest, rest - (nearest - total)
