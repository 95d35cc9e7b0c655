"""Oracles for graphs that are already in memory: arrays, networkx graphs and sparse matrices."""

import dataclasses
import re
from bisect import bisect_left
from collections.abc import Hashable, Iterable, Mapping
from contextlib import suppress
from fractions import Fraction
from functools import cached_property
from itertools import chain
from numbers import Integral, Real
from typing import TYPE_CHECKING, Generic, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from localspan.array_graph import ArrayGraph, pack
from localspan_spec.model.errors import InputError, require_type

if TYPE_CHECKING:
    import networkx as nx
    from scipy.sparse import sparray, spmatrix

__all__ = ["ArrayOracle", "Label", "NetworkxOracle", "SparseOracle"]

Label = TypeVar("Label", bound=Hashable)


class ArrayOracle:
    """The oracle of an `ArrayGraph`, with its lists in their own order."""

    def __init__(self, graph: ArrayGraph) -> None:
        require_type("graph", graph, ArrayGraph, "the .graph of what read_graph gives")
        self.graph = graph
        self.n = graph.n
        self.max_degree = graph.max_degree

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
        found = bisect_left(ascending.data, v, start, end)
        if found == end or ascending.item(found) != v:
            return None
        return (found if arcs is None else arcs.item(found)) - start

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


class NetworkxOracle(ArrayOracle, Generic[Label]):
    """A snapshot of a `networkx.Graph`, without its loops.

    Vertices are numbered, and lists ordered, by label, so insertion order does not matter.
    `labels[v]` is the node with the id `v`, and `ids[node]` is the id of a node.
    """

    def __init__(self, G: "nx.Graph[Label]") -> None:
        _require_simple(G)
        self.labels: tuple[Label, ...] = _in_canonical_order(G)
        self.ids: Mapping[Label, int] = {label: v for v, label in enumerate(self.labels)}
        adjacency = dict(G.adjacency())
        rows = [adjacency[label] for label in self.labels]
        n = len(rows)
        tails = np.repeat(np.arange(n, dtype=np.int32), np.fromiter(map(len, rows), np.int64, n))
        neighbors = map(self.ids.__getitem__, chain.from_iterable(rows))
        heads = np.fromiter(neighbors, np.int32, len(tails))
        forward = tails < heads
        super().__init__(ArrayGraph.from_pairs(n, tails[forward], heads[forward]))


class SparseOracle(ArrayOracle):
    """A snapshot of a square scipy sparse matrix, with lists in ascending order.

    `u` and `v` are adjacent if they differ and the entry (u, v) or (v, u) is not zero. As in
    scipy, an entry is the sum of the values stored for it.
    """

    def __init__(self, matrix: "sparray | spmatrix") -> None:
        from scipy.sparse import csr_array, issparse

        if not issparse(matrix):
            raise InputError(f"expected a scipy sparse matrix, not {type(matrix).__name__}")
        # scipy's stubs put the methods on a private base class.
        shape = cast("csr_array", matrix).shape
        if len(shape) != 2 or shape[0] != shape[1]:
            raise InputError(f"an adjacency matrix must be square, not of shape {shape}")
        if shape[0] >= 2**31:
            raise InputError(f"a matrix may have at most {2**31 - 1:,} rows, not {shape[0]:,}")
        entries = csr_array(cast("csr_array", matrix), copy=True)
        entries.sum_duplicates()
        super().__init__(ArrayGraph.from_pairs(shape[0], *entries.nonzero()))


def _require_simple(G: object) -> None:
    import networkx as nx

    if not isinstance(G, nx.Graph):
        raise InputError(f"expected a networkx graph, not {type(G).__name__}")
    if G.is_directed():
        raise InputError("directed graphs are not supported; networkx.Graph(G) ignores direction")
    if G.is_multigraph():
        raise InputError("multigraphs are not supported; networkx.Graph(G) merges parallel edges")


def _in_canonical_order(nodes: Iterable[Label]) -> tuple[Label, ...]:
    labels = list(nodes)
    kinds = set(map(type, labels))
    if all(issubclass(kind, str) for kind in kinds):
        from localspan.files.labels import TextLabels

        # As in a graph file, so that `spanner` and `localspan build` keep the same edges.
        return tuple(TextLabels(labels))  # type: ignore[arg-type]
    if kinds == {int}:
        return tuple(sorted(labels))  # type: ignore[type-var]
    for key in (_label_key, _printed):
        # A node need only be hashable, so its own comparisons and its repr may raise anything.
        with suppress(Exception):
            return tuple(sorted(labels, key=key))
    return tuple(labels)


_ADDRESS = re.compile(r" at 0x[0-9a-fA-F]+")


def _printed(label: object) -> tuple[str, str]:
    return type(label).__qualname__, _ADDRESS.sub("", repr(label))


def _label_key(label: object, *, inside_object: bool = False) -> tuple[object, ...]:
    """A total order on labels of any types that depends on no hash and no address.

    Numbers come first, then strings, tuples, sets and all else. Objects that differ only in
    identity tie, and so stay in insertion order.
    """

    def keys(parts: Iterable[object]) -> list[tuple[object, ...]]:
        return [_label_key(part, inside_object=inside_object) for part in parts]

    kind = type(label)
    if isinstance(label, np.timedelta64):
        # numpy calls each an integer, but `int` takes only some units, and not NaT.
        count = label.item()
        if isinstance(count, int):
            return 0, count, str(label.dtype)
        return 4, kind.__qualname__, [] if count is None else [(5, count)], ""
    if isinstance(label, np.longdouble) and np.isfinite(label):
        return 0, Fraction(*label.as_integer_ratio())  # It cannot be compared with a fraction.
    if isinstance(label, Integral):
        return 0, int(label)
    if isinstance(label, Real) and label == label:
        return 0, float(label) if isinstance(label, np.floating) else label
    if isinstance(label, str):
        return 1, label
    if isinstance(label, tuple | list):
        return 2, keys(label)
    if isinstance(label, frozenset | set):
        return 3, sorted(keys(label))
    # Attributes may lead back to the object, so only those of a value type are followed further.
    state: list[tuple[object, ...]] = []
    if dataclasses.is_dataclass(label) and kind.__eq__ is not object.__eq__:
        state = keys(getattr(label, f.name) for f in dataclasses.fields(label) if f.compare)
    elif kind.__repr__ is object.__repr__ and not inside_object:
        state = [_label_key(item, inside_object=True) for item in _public_attributes(label)]
    return 4, kind.__qualname__, state, _printed(label)[1]


def _public_attributes(label: object) -> list[tuple[str, object]]:
    names = {*getattr(label, "__dict__", ()), *getattr(label, "__slots__", ())}
    return [(name, getattr(label, name, None)) for name in sorted(names) if name[0] != "_"]
