"""The oracle of a graph that is held as arrays."""

from bisect import bisect_left
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from localspan.array_graph import ArrayGraph, pack
from localspan_spec.model.errors import require_type

__all__ = ["ArrayOracle"]


class ArrayOracle:
    """The oracle of a graph in arrays, with its lists in the order in which they are stored.

    Parameters
    ----------
    graph : ArrayGraph
        The `.graph` of what `read_graph` gives. It is not copied.

    Examples
    --------
    >>> import io
    >>> from localspan import read_graph
    >>> oracle = ArrayOracle(read_graph(io.StringIO("1 2\\n2 3\\n")).graph)
    >>> oracle.n, oracle.degree(1), oracle.neighbor(1, 0)
    (3, 2, 0)
    """

    def __init__(self, graph: ArrayGraph) -> None:
        require_type("graph", graph, ArrayGraph, "the .graph of what read_graph gives")
        self.graph = graph
        self.n = graph.n
        self.max_degree = graph.max_degree
        self.has_lengths = graph.lengths is not None

    def degree(self, v: int, /) -> int:
        """The number of neighbours of `v`."""
        offsets = self.graph.offsets
        return offsets.item(v + 1) - offsets.item(v)

    def neighbor(self, v: int, i: int, /) -> int | None:
        """The neighbour at position `i` of `v`, or None past the end."""
        offsets = self.graph.offsets
        arc = offsets.item(v) + i
        return self.graph.targets.item(arc) if i >= 0 and arc < offsets.item(v + 1) else None

    def index(self, u: int, v: int, /) -> int | None:
        """The position of `v` in `u`'s list, or None if they are not adjacent."""
        start, end = self.graph.offsets.item(u), self.graph.offsets.item(u + 1)
        ascending, arcs = self._sorted_lists
        place = bisect_left(ascending.data, v, start, end)
        if place == end or ascending.item(place) != v:
            return None
        return (place if arcs is None else arcs.item(place)) - start

    def length(self, v: int, i: int, /) -> float | None:
        """The length of the edge at position `i` of `v`, or None past the end."""
        offsets, lengths = self.graph.offsets, self.graph.lengths
        arc = offsets.item(v) + i
        if i < 0 or arc >= offsets.item(v + 1):
            return None
        return 1.0 if lengths is None else lengths.item(arc)

    @cached_property
    def _sorted_lists(self) -> tuple[NDArray[np.int32], NDArray[np.int64] | None]:
        """The lists in ascending order, and where each entry came from if any had to move."""
        targets = self.graph.targets
        descents = np.flatnonzero(targets[1:] < targets[:-1]) + 1
        offsets = self.graph.offsets
        if (offsets[offsets.searchsorted(descents)] == descents).all():
            return targets, None
        arcs = np.argsort(pack(self.graph.sources(), targets))
        return targets[arcs], arcs
