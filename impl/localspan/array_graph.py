"""Graphs held as two arrays, for work on all edges at once."""

from dataclasses import dataclass
from functools import cached_property
from itertools import chain, pairwise
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from localspan_spec.model.graph import Edge, Graph, edge

Integers: TypeAlias = NDArray[np.int32] | NDArray[np.int64]

_DENSE = 16
"""Up to so many cells per edge, a matrix of bytes is no larger than the arcs to be sorted."""


@dataclass(frozen=True, eq=False)
class ArrayGraph:
    """A simple undirected graph in compressed sparse row form.

    The list of `v` is `targets[offsets[v]:offsets[v + 1]]`, so each edge appears twice. Lists may
    be in any order, and that order is the one that the algorithms see.

    Examples
    --------
    >>> path = ArrayGraph.from_pairs(3, np.array([0, 1]), np.array([1, 2]))
    >>> path.offsets.tolist(), path.targets.tolist()
    ([0, 1, 3, 4], [1, 0, 2, 1])
    """

    offsets: NDArray[np.int64]
    targets: NDArray[np.int32]
    lengths: NDArray[np.float64] | None = None
    """For each entry of `targets`, the length of its edge; None if every edge has length 1."""

    @classmethod
    def from_pairs(cls, n: int, first: Integers, second: Integers) -> "ArrayGraph":
        """The graph of the edges {first[i], second[i]}, without loops or repeats, lists sorted."""
        if 0 < n * n <= _DENSE * len(first):
            return cls._from_dense_pairs(n, first, second)
        proper = first != second
        tails, heads = first[proper].astype(np.int64), second[proper].astype(np.int64)
        arcs = np.concatenate([tails << 32 | heads, heads << 32 | tails])
        del tails, heads
        arcs.sort()
        if len(arcs):
            arcs = arcs[np.concatenate([[True], arcs[1:] != arcs[:-1]])]
        if len(arcs) < n:
            # Most offsets repeat the one before, so they are filled in and not searched for.
            offsets = np.arange(len(arcs) + 1).repeat(np.diff(arcs >> 32, prepend=-1, append=n))
        else:
            offsets = np.searchsorted(arcs, np.arange(n + 1, dtype=np.int64) << 32)
        return cls(offsets.astype(np.int64, copy=False), arcs.astype(np.int32))

    @classmethod
    def from_weighted_pairs(
        cls, n: int, first: Integers, second: Integers, lengths: NDArray[np.float64]
    ) -> "ArrayGraph":
        """As `from_pairs`, with a length for each pair. Repeats count as the shortest of them."""
        proper = first != second
        if not proper.all():
            first, second, lengths = first[proper], second[proper], lengths[proper]
        arcs = np.concatenate([pack(first, second), pack(second, first)])
        order = arcs.argsort()
        arcs.sort()
        sorted_lengths = lengths.take(order, mode="wrap")
        del order
        if not (is_new := arcs[1:] != arcs[:-1]).all():
            starts = np.flatnonzero(np.concatenate([[True], is_new]))
            arcs, sorted_lengths = arcs[starts], np.minimum.reduceat(sorted_lengths, starts)
        offsets = np.searchsorted(arcs, np.arange(n + 1, dtype=np.int64) << 32)
        return cls(offsets.astype(np.int64), arcs.astype(np.int32), sorted_lengths)

    @classmethod
    def _from_dense_pairs(cls, n: int, first: Integers, second: Integers) -> "ArrayGraph":
        """The same through an adjacency matrix, which needs no sort."""
        matrix = np.zeros((n, n), np.bool_)
        matrix[first, second] = True
        matrix |= matrix.T
        np.fill_diagonal(matrix, False)
        arcs = np.flatnonzero(matrix)
        row_starts = np.arange(n + 1) * n
        offsets = arcs.searchsorted(row_starts)
        arcs -= row_starts[:-1].repeat(np.diff(offsets))
        return cls(offsets, arcs.astype(np.int32))

    @classmethod
    def from_graph(cls, graph: Graph) -> "ArrayGraph":
        """The same lists, in the same order."""
        offsets = np.cumsum([0, *map(len, graph.neighbors)], dtype=np.int64)
        targets = np.fromiter(chain.from_iterable(graph.neighbors), dtype=np.int32)
        if graph.lengths is None:
            return cls(offsets, targets)
        arcs = (edge(v, u) for v, row in enumerate(graph.neighbors) for u in row)
        return cls(offsets, targets, np.fromiter(map(graph.length, arcs), np.float64))

    def to_graph(self) -> Graph:
        """The same lists, in the same order."""
        # Sharing one object per vertex keeps a dense graph at 8 bytes per entry.
        targets = np.arange(self.n).astype(object)[self.targets].tolist()
        lists = tuple(tuple(targets[a:b]) for a, b in pairwise(self.offsets.tolist()))
        if self.lengths is None:
            return Graph(lists)
        edges = map(Edge._make, self.edges().tolist())
        return Graph(lists, dict(zip(edges, self.edge_lengths().tolist(), strict=True)))

    @property
    def n(self) -> int:
        """The number of vertices."""
        return len(self.offsets) - 1

    @property
    def edge_count(self) -> int:
        """The number of undirected edges."""
        return len(self.targets) // 2

    @cached_property
    def degrees(self) -> NDArray[np.int64]:
        """The degree of each vertex. All callers share the array, so it is read-only."""
        degrees = self.offsets[1:] - self.offsets[:-1]
        degrees.flags.writeable = False
        return degrees

    @property
    def max_degree(self) -> int:
        """Δ; 0 for a graph with no edges."""
        return int((self.offsets[self.linked + 1] - self.offsets[self.linked]).max(initial=0))

    @cached_property
    def linked(self) -> NDArray[np.int32]:
        """The vertices that have an edge, ascending. A file may declare millions of others."""
        return np.flatnonzero(self.offsets[1:] != self.offsets[:-1]).astype(np.int32)

    def without_isolated(self) -> "ArrayGraph":
        """The graph in which `v` stands for `linked[v]`. Vertices and lists keep their order."""
        if len(self.linked) == self.n:
            return self
        number = np.empty(self.n, np.int32)
        number[self.linked] = np.arange(len(self.linked))
        offsets = np.append(self.offsets[self.linked], len(self.targets))
        return ArrayGraph(offsets, number[self.targets], self.lengths)

    def sources(self) -> NDArray[np.int32]:
        """For each entry of `targets`, the vertex whose list it is in."""
        return self.linked.repeat(self.offsets[self.linked + 1] - self.offsets[self.linked])

    def edges(self) -> NDArray[np.int32]:
        """One row (u, v) with u < v for each edge, ordered by u and then by position."""
        sources = self.sources()
        forward = sources < self.targets
        return np.column_stack([sources[forward], self.targets[forward]])

    def edge_lengths(self) -> NDArray[np.float64]:
        """The length of each row of `edges()`."""
        if self.lengths is None:
            return np.ones(self.edge_count)
        return self.lengths[self.sources() < self.targets]

    def induced(self, vertices: NDArray[np.bool_]) -> "ArrayGraph":
        """The edges between the flagged vertices. Every vertex keeps its number."""
        arcs = np.flatnonzero(vertices.repeat(self.degrees) & vertices[self.targets])
        lengths = None if self.lengths is None else self.lengths[arcs]
        return ArrayGraph(arcs.searchsorted(self.offsets), self.targets[arcs], lengths)

    def subgraph(self, first: Integers, second: Integers) -> "ArrayGraph":
        """The graph of the edges {first[i], second[i]} of this one, with their lengths."""
        part = ArrayGraph.from_pairs(self.n, first, second)
        if self.lengths is None:
            return part
        arcs = pack(self.sources(), self.targets)
        order = arcs.argsort(kind="stable")
        places = arcs[order].searchsorted(pack(part.sources(), part.targets))
        return ArrayGraph(part.offsets, part.targets, self.lengths[order[places]])

    def has_edges(self, first: Integers, second: Integers) -> NDArray[np.bool_]:
        """Whether each {first[i], second[i]} is an edge."""
        # The last entry is above every pair, so that each search ends inside the array.
        arcs = np.append(pack(self.sources(), self.targets), np.iinfo(np.int64).max)
        arcs.sort()
        wanted = pack(first, second)
        is_edge: NDArray[np.bool_] = arcs[np.searchsorted(arcs, wanted)] == wanted
        return is_edge


def pack(high: Integers, low: Integers) -> NDArray[np.int64]:
    """Pairs of integers from 0 to 2^31 - 1 as single integers, which sort as the pairs do."""
    packed = high.astype(np.int64)
    packed <<= 32
    packed |= low
    return packed
