"""Graphs as users hold them in memory: from each holder to arrays, and from a subgraph back.

`held` is the one way in, for `spanner`, `verify` and `lca`. It numbers the vertices in the order
of their labels, so one graph gives one `ArrayGraph` whatever holds it. A holder is recognised
through `sys.modules`: whoever has one has loaded its library, and nobody else has to.
"""

import sys
from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property, partial
from itertools import chain, compress
from numbers import Integral
from typing import TYPE_CHECKING, Any, Generic, Protocol, TypeAlias, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from localspan.adapters import ArrayOracle
from localspan.array_graph import ArrayGraph, Integers, pack
from localspan.files.labelled import LabelledGraph, loss_notes
from localspan.files.labels import Labels
from localspan.files.lengths import UNNAMED
from localspan.label_order import Label, in_canonical_order
from localspan_spec.model.errors import InputError, require_type
from localspan_spec.model.lengths import checked_length

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd
    from scipy.sparse import coo_array, sparray, spmatrix

HOLDERS = "a networkx or igraph graph, a pandas frame, a scipy sparse matrix, what read_graph gives"
"""What `held` takes, in words. An error goes on to name what else its function takes."""

Lengths: TypeAlias = NDArray[np.float64]
Column: TypeAlias = "Sequence[Any] | NDArray[Any]"
Matrix: TypeAlias = "sparray | spmatrix"


class _ArrayLike(Protocol):
    def __array__(self) -> object: ...


_Item = TypeVar("_Item")
Array: TypeAlias = Sequence[_Item] | _ArrayLike
"""A sequence, a numpy array, a pandas column, or anything else that numpy makes an array of."""


class Frame(Protocol):
    """A pandas frame, for a type checker that may not have pandas."""

    @property
    def columns(self) -> object: ...
    @property
    def iloc(self) -> object: ...


class Igraph(Protocol):
    """An igraph graph, for a type checker that may not have igraph."""

    def get_edgelist(self) -> object: ...


def is_holder(graph: object) -> bool:
    """Whether `held` knows the type of this object."""
    return isinstance(graph, LabelledGraph) or _library(graph) is not None


def held(
    graph: object,
    weight: Hashable | None = None,
    *,
    source: Hashable = "source",
    target: Hashable = "target",
    multigraphs: bool = False,
    read_lengths: bool = True,
) -> "Held":
    """The labels and the simple undirected graph in any holder, which is left as it is.

    `weight` names the attribute or column of the lengths, and `source` and `target` name the
    columns of a frame's ends. A networkx multigraph needs a weight, or `multigraphs`. Without
    `read_lengths` the edges are those of a weighted graph, but need have no lengths: that suits
    a spanner, whose lengths are its graph's.
    """
    require_type("weight", weight, Hashable | None, "the name of an attribute or a column")
    lengths = weight if read_lengths else None
    if isinstance(graph, LabelledGraph):
        return _HeldFile(graph, lengths)
    match _library(graph):
        case "networkx":
            return _HeldNetworkx(graph, lengths, multigraphs or weight is not None)
        case "igraph":
            return _HeldIgraph(graph, lengths)
        case "pandas":
            return _HeldFrame(cast("pd.DataFrame", graph), source, target, lengths)
        case "scipy.sparse":
            return _HeldMatrix(graph, lengths, zeros=weight is not None)
    raise InputError(f"expected {HOLDERS}, not {type(graph).__name__}")


def _library(graph: object) -> str | None:
    for library, kind in (
        ("networkx", "Graph"),
        ("igraph", "Graph"),
        ("pandas", "DataFrame"),
        ("scipy.sparse", "sparray"),
        ("scipy.sparse", "spmatrix"),
    ):
        if isinstance(graph, getattr(sys.modules.get(library), kind, ())):
            return library
    return None


class Held(ABC):
    """A snapshot of a user's graph as arrays, with the way back to the user's type."""

    graph: ArrayGraph
    """It has lengths if they were asked for, or if `read_graph` was asked for them."""
    labels: Sequence[Hashable]
    """The user's name for each vertex."""
    format: str | None = None
    """The format of the file that the graph came from, if it came from one."""

    def finder(self) -> Callable[[object], int | None]:
        """A function from a label to its vertex or None. It keeps no hold on the user's graph."""
        return self.ids.get

    @cached_property
    def ids(self) -> Mapping[Hashable, int]:
        """The vertex of each label."""
        return {label: v for v, label in enumerate(self.labels)}

    @abstractmethod
    def notes(self) -> Sequence[str]:
        """What the holder has that `graph` does not."""

    @abstractmethod
    def restricted(self, kept: ArrayGraph) -> object:
        """A new holder of the same type with only these edges, and with their other data."""


class _HeldFile(Held):
    def __init__(self, read: LabelledGraph, weight: Hashable | None) -> None:
        if weight is not None and read.graph.lengths is None:
            raise InputError(f"the graph was read without lengths; give read_graph {weight=}")
        # A column's number, or the name that any file's lengths may have, contradicts nothing.
        names = (read.weight or str(weight)).casefold(), UNNAMED
        if isinstance(weight, str) and not weight.isdigit() and weight.casefold() not in names:
            raise InputError(f"the graph was read with weight={read.weight!r}, not {weight!r}")
        self._read = read
        self.graph, self.labels, self.format = read.graph, read.labels, read.format

    def finder(self) -> Callable[[object], int | None]:
        return partial(find_in_file, self._read.labels)

    def notes(self) -> Sequence[str]:
        return self._read.notes

    def restricted(self, kept: ArrayGraph) -> LabelledGraph:
        return replace(self._read, graph=kept, notes=())


def find_in_file(labels: Labels, label: object) -> int | None:
    """The vertex with a label. A file has only text, so an integer stands for its digits."""
    text = str(int(label)) if isinstance(label, Integral) else label
    return labels.find(text) if isinstance(text, str) else None


class _Rows(Held):
    """A holder that lists its edges, with loops and repeats: row i joins first[i] and second[i]."""

    def _set_rows(self, first: Integers, second: Integers, lengths: "Column | None") -> None:
        self._first, self._second, self._lengths = first, second, None
        if lengths is None:
            self.graph = ArrayGraph.from_pairs(len(self.labels), first, second)
        else:
            self._lengths = _checked_lengths(lengths, self._edge)
            n = len(self.labels)
            self.graph = ArrayGraph.from_weighted_pairs(n, first, second, self._lengths)

    def _edge(self, row: int) -> str:
        """A row in an error."""
        return f"the edge ({self.labels[self._first[row]]!r}, {self.labels[self._second[row]]!r})"

    def _unknown(self, weight: Hashable, u: int, v: int, names: Iterable[Hashable]) -> InputError:
        """The error for a weight that is none of the edges' attributes."""
        return InputError(
            f"the edge ({self.labels[u]!r}, {self.labels[v]!r}) has no length, and no edge has "
            f"the attribute {weight!r}; the edges have {list(names)!r:.200}"
        )

    def _rows_with_data(self) -> int:
        return 0

    def notes(self) -> Sequence[str]:
        loops = int(np.count_nonzero(self._first == self._second))
        return loss_notes(
            weighted=self._rows_with_data() if self._lengths is None else 0,
            loops=loops,
            repeats=len(self._first) - loops - self.graph.edge_count,
        )

    def kept_rows(self, kept: ArrayGraph) -> NDArray[np.intp]:
        """One row for each kept edge, ascending: the first of the edge's shortest rows."""
        rows = np.flatnonzero(kept.has_edges(self._first, self._second))
        if len(rows) == kept.edge_count:
            return rows
        if self._lengths is not None:
            rows = rows[self._lengths[rows].argsort(kind="stable")]
        first, second = self._first[rows], self._second[rows]
        edges = pack(np.minimum(first, second), np.maximum(first, second))
        return np.sort(rows[np.unique(edges, return_index=True)[1]])


def _checked_lengths(values: Column, edge: Callable[[int], str]) -> Lengths:
    """What `checked_length` makes of each value. Plain numbers are checked all at once."""
    if not isinstance(values, np.ndarray) and set(map(type, values)) <= {int, float, np.float64}:
        values = np.array(values)
    if isinstance(values, np.ndarray) and values.dtype.kind in "biuf":
        with np.errstate(over="ignore"):
            lengths: Lengths = np.abs(values, dtype=np.float64, casting="unsafe")
        if (bad := ~((values >= 0) & (lengths < np.inf))).any():
            checked_length(values.item(row := int(bad.argmax())), edge(row))
        return lengths
    lengths = np.empty(len(values))
    for row, value in enumerate(values):
        try:
            # numpy counts a duration among the integers, whatever its unit.
            lengths[row] = checked_length(
                str(value) if type(value) is np.timedelta64 else value, ""
            )
        except InputError as error:
            raise InputError(f"{edge(row)}{error}") from None
    return lengths


class HeldColumns(_Rows):
    """Columns of ends and of lengths, whose subgraph is a flag for each row."""

    def __init__(self, sources: object, targets: object, lengths: object = None) -> None:
        ends = _column("sources", sources), _column("targets", targets)
        values = None if lengths is None else _column("lengths", lengths)
        for name, column in (("targets", ends[1]), ("lengths", values)):
            if column is not None and len(column) != len(ends[0]):
                raise InputError(f"sources has {len(ends[0]):,} rows, and {name} {len(column):,}")
        self.labels, vertices = _number_integers(*ends) or self._number_labels(*ends)
        self._set_rows(vertices[: len(ends[0])], vertices[len(ends[0]) :], values)

    def _row(self, row: int) -> str:
        return f"row {row}"

    def _edge(self, row: int) -> str:
        return f"{super()._edge(row)} in {self._row(row)}"

    def _number_labels(self, *ends: Column) -> tuple[Sequence[Hashable], Integers]:
        """The labels of any types among the ends, and the vertex of each end."""
        names = list(chain.from_iterable(map(_listed, ends)))
        with suppress(TypeError):
            if all(map(_is_label, distinct := dict.fromkeys(names))):
                labels = in_canonical_order(distinct)
                vertex = {label: v for v, label in enumerate(labels)}
                return labels, np.fromiter(map(vertex.__getitem__, names), np.int32, len(names))
        place = next(i for i, name in enumerate(names) if not _is_label(name))
        column, row = divmod(place, len(ends[0]))
        raise InputError(
            f"{self._row(row)} has the {('source', 'target')[column]} {names[place]!r:.50}, "
            "which is missing or cannot be hashed"
        )

    def flags(self, kept: ArrayGraph) -> NDArray[np.bool_]:
        """Whether each row is one of `kept_rows`."""
        flags = np.zeros(len(self._first), np.bool_)
        flags[self.kept_rows(kept)] = True
        return flags

    def restricted(self, kept: ArrayGraph) -> object:
        return self.flags(kept)


def _column(name: str, values: Any) -> Column:
    """Numbers as an array, and all else as a list, since numpy would convert mixed values."""
    if getattr(values, "ndim", 1) != 1:
        raise InputError(f"{name} must have one dimension, not {values.ndim}")
    dtype = getattr(values, "dtype", None)
    if isinstance(dtype, np.dtype) and dtype.kind in "biuf" and not np.ma.is_masked(values):
        return np.asarray(values)
    if hasattr(values, "ndim") and hasattr(values, "tolist"):
        # numpy's `tolist` would turn times into integers.
        return list(values) if getattr(dtype, "kind", "O") in "mM" else list(values.tolist())
    if isinstance(values, str | bytes) or not isinstance(values, Sequence):
        if not hasattr(values, "__array__"):
            raise InputError(f"{name} must be an array or a sequence, not {type(values).__name__}")
        return _column(name, np.asarray(values))
    return values


def _listed(column: Column) -> Iterable[Hashable]:
    return cast("list[Hashable]", column.tolist()) if isinstance(column, np.ndarray) else column


def _is_label(name: object) -> bool:
    """Whether it can be hashed, and is none of None, NaN, NaT and pandas' NA."""
    try:
        return hash(name) is not None and name is not None and bool(name == name)
    except TypeError:
        return False


def _number_integers(sources: Column, targets: Column) -> tuple[list[int], Integers] | None:
    """The labels and the vertex of each end, if the ends are arrays that one integer type holds."""
    if not (isinstance(sources, np.ndarray) and isinstance(targets, np.ndarray) and len(sources)):
        return None
    if (ends := np.concatenate([sources, targets])).dtype.kind not in "iu":
        return None
    if ends.min() < 0 or int(ends.max()) > 4 * len(ends):
        labels, vertices = np.unique(ends, return_inverse=True)
        return labels.tolist(), vertices.astype(np.int32)
    is_label = np.zeros(int(ends.max()) + 1, np.bool_)
    is_label[ends] = True
    return np.flatnonzero(is_label).tolist(), (is_label.cumsum(dtype=np.int32) - 1)[ends]


class _HeldFrame(HeldColumns):
    def __init__(
        self, frame: "pd.DataFrame", source: Hashable, target: Hashable, weight: Hashable | None
    ) -> None:
        self._frame = frame
        lengths = None if weight is None else self._named("weight", weight)
        ends = self._named("source", source), self._named("target", target)
        if source == target or (weight is not None and weight in (source, target)):
            raise InputError(
                f"{source=}, {target=} and {weight=} must name different columns of the frame"
            )
        super().__init__(*ends, lengths)

    def _named(self, keyword: str, name: Hashable) -> object:
        names: list[Hashable] = list(self._frame.columns)
        require_type(keyword, name, Hashable, "the name of a column")
        if (count := names.count(name)) != 1:
            raise InputError(
                f"the frame has {count or 'no'} columns named {name!r}; "
                f"let {keyword}= name one of {names!r:.200}"
            )
        return self._frame.iloc[:, names.index(name)]

    def _row(self, row: int) -> str:
        return f"the row with the index {self._frame.index[row : row + 1].tolist()[0]!r}"

    def _rows_with_data(self) -> int:
        return len(self._frame) if len(self._frame.columns) > 2 else 0

    def restricted(self, kept: ArrayGraph) -> "pd.DataFrame":
        return self._frame.take(self.kept_rows(kept))


class _HeldIgraph(_Rows):
    def __init__(self, g: Any, weight: Hashable | None) -> None:
        if g.is_directed():
            raise InputError(
                'directed graphs are not supported; g.as_undirected("each") ignores direction'
            )
        self._g = g
        ends = np.fromiter(chain.from_iterable(g.get_edgelist()), np.int32, 2 * g.ecount())
        self.labels = self._names = self._vertex_names()
        if not isinstance(self._names, range):
            self.labels = in_canonical_order(self._names)
            ends = np.fromiter(map(self.ids.__getitem__, self._names), np.int32)[ends]
        lengths = None
        if weight is not None:
            if g.ecount() and weight not in g.edge_attributes():
                raise self._unknown(weight, ends[0], ends[1], g.edge_attributes())
            lengths = g.es[weight] if g.ecount() else []
        self._set_rows(ends[::2], ends[1::2], lengths)

    def _vertex_names(self) -> Sequence[Hashable]:
        # `Graph.from_networkx` keeps each node under the first of these.
        for attribute in ("_nx_name", "name"):
            if attribute in self._g.vertex_attributes():
                names: list[Hashable] = self._g.vs[attribute]
                if all(map(_is_label, names)) and len(set(names)) == len(names):
                    return names
        return range(self._g.vcount())

    def finder(self) -> Callable[[object], int | None]:
        if not all(isinstance(name, str) for name in self._names):
            return self.ids.get
        # As in igraph, a string is a name and an integer is an index.
        vertices = dict(self.ids)
        vertices.update(enumerate(map(self.ids.__getitem__, self._names)))
        return vertices.get

    def _rows_with_data(self) -> int:
        return len(self._first) if self._g.edge_attributes() else 0

    def restricted(self, kept: ArrayGraph) -> object:
        return self._g.subgraph_edges(self.kept_rows(kept).tolist(), delete_vertices=False)


class _HeldNetworkx(_Rows):
    def __init__(self, G: Any, weight: Hashable | None, multigraphs: bool) -> None:
        if G.is_directed():
            advice = "MultiGraph(G.edges(data=True))" if multigraphs else "Graph(G)"
            raise InputError(
                f"directed graphs are not supported; networkx.{advice} ignores direction"
            )
        if G.is_multigraph() and not multigraphs:
            raise InputError(
                "multigraphs are supported only with a weight or by greedy; "
                "networkx.Graph(G) merges parallel edges"
            )
        self._G, self._weight = G, weight
        self.labels = in_canonical_order(G)
        adjacency = dict(G.adjacency())
        lists = [adjacency[label] for label in self.labels]
        tails = np.arange(len(lists), dtype=np.int32).repeat(np.fromiter(map(len, lists), np.intp))
        neighbors = map(self.ids.__getitem__, chain.from_iterable(lists))
        heads = np.fromiter(neighbors, np.int32, len(tails))
        forward = tails <= heads
        tails, heads = tails[forward], heads[forward]
        data: Iterable[Any]
        data = compress(chain.from_iterable(row.values() for row in lists), forward.tobytes())
        if G.is_multigraph():
            counts = np.fromiter(map(len, parallel := list(data)), np.intp)
            tails, heads = tails.repeat(counts), heads.repeat(counts)
            data = chain.from_iterable(keys.values() for keys in parallel)
        lengths = None if weight is None else [d.get(weight) for d in data]
        if lengths and all(length is None for length in lengths):
            names = dict.fromkeys(name for _, _, d in G.edges(data=True) for name in d)
            if weight not in names:
                raise self._unknown(weight, tails[0], heads[0], names)
        self._set_rows(tails, heads, lengths)

    def _rows_with_data(self) -> int:
        return sum(1 for _, _, attributes in self._G.edges(data=True) if attributes)

    def restricted(self, kept: ArrayGraph) -> object:
        H = _empty_like(self._G)
        H.graph.update(self._G.graph)
        H.add_nodes_from(self._G.nodes(data=True))
        adjacency = dict(self._G.adjacency())
        tails, heads = (map(self.labels.__getitem__, ends) for ends in kept.edges().T.tolist())
        edges: Iterable[tuple[Any, ...]]
        edges = ((u, v, adjacency[u][v]) for u, v in zip(tails, heads, strict=True))
        if H.is_multigraph():
            edges = ((u, v, *min(keys.items(), key=self._length)) for u, v, keys in edges)
        H.add_edges_from(edges)
        return H

    def _length(self, keyed: tuple[Hashable, Mapping[Hashable, float]]) -> float:
        return 1.0 if self._weight is None else float(keyed[1][self._weight])


def _empty_like(G: "nx.Graph[Any]") -> "nx.Graph[Any]":
    """An empty graph of G's class, or of networkx's if that class cannot make one."""
    import networkx as nx

    with suppress(TypeError):
        if not len(H := type(G)()) and not nx.is_frozen(H):
            return H
    return nx.MultiGraph() if G.is_multigraph() else nx.Graph()


class _HeldMatrix(_Rows):
    def __init__(self, matrix: Any, weight: Hashable | None, *, zeros: bool) -> None:
        if weight not in (None, "weight"):
            raise InputError(f"a matrix's values are called 'weight', not {weight!r}")
        shape = matrix.shape
        if len(shape) != 2 or shape[0] != shape[1]:
            raise InputError(f"an adjacency matrix must be square, not of shape {shape}")
        if shape[0] >= 2**31:
            raise InputError(f"a matrix may have at most {2**31 - 1:,} rows, not {shape[0]:,}")
        self._matrix, self.labels = matrix, range(shape[0])
        summed = matrix.tocsr(copy=True)
        summed.sum_duplicates()
        # These fill their diagonals and blocks with zeros that nobody put there.
        if not zeros or matrix.format == "dia" or getattr(matrix, "blocksize", (1, 1)) != (1, 1):
            summed.eliminate_zeros()
        self._entries: coo_array = summed.tocoo()
        first, second = self._entries.coords
        self._set_rows(first, second, None if weight is None else self._entries.data)

    def notes(self) -> Sequence[str]:
        # An entry and its mirror image are no repeated edge.
        weighted = self._lengths is None and (self._entries.data != 1).any()
        loops = int(np.count_nonzero(self._first == self._second))
        return loss_notes(weighted=self.graph.edge_count if weighted else 0, loops=loops)

    def restricted(self, kept: ArrayGraph) -> object:
        chosen = kept.has_edges(self._first, self._second)
        places = self._first[chosen], self._second[chosen]
        entries = type(self._entries)((self._entries.data[chosen], places), self._entries.shape)
        if self._matrix.format == "bsr":
            return type(self._matrix)(entries, blocksize=self._matrix.blocksize)
        return type(self._matrix)(entries)


class NetworkxOracle(ArrayOracle, Generic[Label]):
    """The oracle of a snapshot of a networkx graph, without its loops.

    Vertices are numbered, and lists ordered, by label, so the order of insertion does not matter.

    Parameters
    ----------
    G : networkx.Graph
        An undirected graph. A multigraph needs a `weight`.
    weight : hashable, optional
        The attribute that holds the lengths of the edges.

    Attributes
    ----------
    labels : tuple
        The node of each vertex.
    ids : mapping
        The vertex of each node.

    Examples
    --------
    >>> import networkx as nx
    >>> oracle = NetworkxOracle(nx.Graph([("c", "a"), ("a", "b")]))
    >>> oracle.labels, oracle.degree(oracle.ids["a"])
    (('a', 'b', 'c'), 2)
    """

    def __init__(self, G: "nx.Graph[Label]", weight: Hashable | None = None) -> None:
        if _library(G) != "networkx":
            raise InputError(f"expected a networkx graph, not {type(G).__name__}")
        snapshot = held(G, weight)
        self.labels = cast("tuple[Label, ...]", snapshot.labels)
        self.ids = cast("Mapping[Label, int]", snapshot.ids)
        super().__init__(snapshot.graph)


class SparseOracle(ArrayOracle):
    """The oracle of a snapshot of a scipy sparse matrix, with lists in ascending order.

    Parameters
    ----------
    matrix : scipy sparse array or matrix
        A square matrix. Different `u` and `v` are adjacent if the entry (u, v) or (v, u) is not
        zero. As in scipy, an entry is the sum of the values stored for it.
    weight : {None, "weight"}
        With "weight" the entries are lengths, and a stored zero is an edge too.

    Examples
    --------
    >>> from scipy.sparse import csr_array
    >>> SparseOracle(csr_array([[0, 5], [0, 0]])).neighbor(1, 0)
    0
    """

    def __init__(self, matrix: Matrix, weight: str | None = None) -> None:
        if _library(matrix) != "scipy.sparse":
            raise InputError(f"expected a scipy sparse matrix, not {type(matrix).__name__}")
        super().__init__(held(matrix, weight).graph)
