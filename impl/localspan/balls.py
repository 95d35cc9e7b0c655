"""Breadth-first searches from many vertices side by side, as products of sparse matrices."""

from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from scipy.sparse import csgraph, csr_array

from localspan.array_graph import ArrayGraph, Integers
from localspan.batching import batch_size

VertexSets: TypeAlias = "csr_array[np.bool_, tuple[int, int]]"
"""One set of vertices in each row."""


def most_arcs() -> int:
    """To bound memory, one step follows about so many arcs at most, unless for a single ball."""
    return batch_size(1 << 21)


def vertex_sets(offsets: Integers, members: Integers, n: int) -> VertexSets:
    """The sets `members[offsets[i]:offsets[i + 1]]` of vertices below `n`."""
    # One wide index array would make scipy widen the other.
    narrow = offsets.astype(np.int32) if len(members) < 2**31 else offsets
    return csr_array((np.ones(len(members), np.bool_), members, narrow), (len(offsets) - 1, n))


def adjacency(graph: ArrayGraph) -> VertexSets:
    """The neighbours of each vertex. scipy may reorder a row, so they are a copy."""
    return vertex_sets(graph.offsets, graph.targets.copy(), graph.n)


def unit_lengths(graph: ArrayGraph) -> "csr_array[np.float64, tuple[int, int]]":
    """The graph as scipy's searches take it."""
    sets = adjacency(graph)
    return csr_array((np.ones(len(sets.indices)), sets.indices, sets.indptr), sets.shape)


def components(graph: ArrayGraph) -> Integers:
    """The number of each vertex's connected component."""
    # In an undirected graph the strong components are the weak ones, and need no transposing.
    return csgraph.connected_components(unit_lengths(graph), connection="strong")[1]


@dataclass(frozen=True)
class Balls:
    """The two outermost layers of some balls, which is all that it takes to grow them."""

    rim: VertexSets
    inner: VertexSets

    @classmethod
    def around(cls, centers: Integers, n: int) -> "Balls":
        """The balls of radius 0."""
        points = vertex_sets(np.arange(len(centers) + 1), centers.astype(np.int32), n)
        return cls(points, points)

    def grown(self, neighbors: VertexSets) -> "Balls":
        """The balls that reach one hop further."""
        return Balls(csr_array((self.rim @ neighbors) > (self.rim + self.inner)), self.rim)

    def __getitem__(self, rows: Integers) -> "Balls":
        return Balls(self.rim[rows], self.inner[rows])


def parts(balls: int, arcs: int) -> list[Integers]:
    """The rows of so many balls, cut into batches that share the `arcs` of their next step."""
    return list(np.array_split(np.arange(balls), min(balls, arcs // most_arcs() + 1)))
