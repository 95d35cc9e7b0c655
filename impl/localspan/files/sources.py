"""Opening a formula, a store or a graph file as an oracle with labels."""

import os
from dataclasses import dataclass
from pathlib import Path

from localspan.adapters import ArrayOracle
from localspan.files import arguments, formats
from localspan.files.labels import Labels, NumberLabels
from localspan.files.reading import read_graph
from localspan.files.store import Store, apply_weight, has_magic
from localspan.files.text import blaming
from localspan.formulas import formula_oracle, is_formula
from localspan.oracle import Oracle
from localspan_spec.model.errors import InputError

_NEIGHBORS_SHOWN = 5


@dataclass(frozen=True)
class OpenGraph:
    """A graph that is ready for probes. One name gives one numbering, in every process.

    Attributes
    ----------
    oracle : Oracle
        Answers probes, on vertices that are numbered from 0.
    labels : Labels
        The label of each vertex.
    edge_count : int
        The number of edges.
    format : str
        `formula`, `store`, or the format that a file was read in.
    notes : tuple of str
        What the file held that the graph does not, and what had to be assumed.

    Examples
    --------
    >>> import io
    >>> open_graph(io.StringIO("a b\\nb c\\n")).edge("c", "b")
    (2, 1)
    """

    oracle: Oracle
    labels: Labels
    edge_count: int
    format: str
    notes: tuple[str, ...] = ()

    def vertex(self, label: str) -> int:
        """The vertex with this label; an `InputError` if there is none."""
        if (v := self.labels.find(label)) is not None:
            return v
        if not self.labels:
            raise InputError(f"no vertex is labelled {label!r}; the graph has no vertices")
        ends = f"{self.labels[0]!r} to {self.labels[-1]!r}"
        raise InputError(f"no vertex is labelled {label!r}; the labels run from {ends}")

    def edge(self, first: str, second: str) -> tuple[int, int]:
        """The ends of the edge between these labels; an `InputError` if there is none."""
        u, v = self.vertex(first), self.vertex(second)
        if self.oracle.index(u, v) is not None:
            return u, v
        neighbors = (self.oracle.neighbor(u, i) for i in range(_NEIGHBORS_SHOWN))
        some = ", ".join(repr(self.labels[w]) for w in neighbors if w is not None) or "nothing"
        more = " and more" if self.oracle.degree(u) > _NEIGHBORS_SHOWN else ""
        raise InputError(
            f"({first!r}, {second!r}) is not an edge; {first!r} is adjacent to {some}{more}"
        )


def names_formula(name: arguments.File) -> bool:
    """Whether the name is a formula. A file of that name comes first."""
    return isinstance(name, str) and is_formula(name) and not os.path.exists(name)


def open_graph(
    name: arguments.File,
    *,
    format: str | None = None,
    encoding: str | None = None,
    header: bool | None = None,
    delimiter: str | None = None,
    columns: arguments.Columns | None = None,
    comments: bool | None = None,
    weight: arguments.Column | None = None,
    bipartite: bool = False,
) -> OpenGraph:
    """Open a graph for probes: a formula or a store in constant time, or any other file whole.

    Parameters
    ----------
    name : str, path or open file
        A graph file, a store, or a formula such as `regular:n=1e9,degree=8`.
    format, encoding, header, delimiter, columns, comments, weight, bipartite
        As for `read_graph`.

    Returns
    -------
    OpenGraph
        An oracle with labels, which `localspan.lca` takes.

    Raises
    ------
    InputError
        If the file or the formula is malformed.

    Examples
    --------
    >>> open_graph("regular:n=1e9,degree=8").oracle.n
    1000000000
    """
    if names_formula(name):
        if weight is not None or bipartite:
            raise InputError(f"{name} is a formula, which takes neither --weight nor --bipartite")
        formula = formula_oracle(str(name))
        return OpenGraph(formula, NumberLabels(range(formula.n)), formula.edge_count, "formula")
    arguments.require_texts(format=format)
    may_be_store = not bipartite and formats.format_named(format or "store") == formats.STORE
    if may_be_store and isinstance(name, str | os.PathLike) and _can_map(path := os.fsdecode(name)):
        store = Store.open(path)
        notes = apply_weight(store, arguments.weight_text(weight))
        return OpenGraph(store, store.labels, store.edge_count, formats.STORE, notes)
    read = read_graph(
        name,
        format=format,
        encoding=encoding,
        header=header,
        delimiter=delimiter,
        columns=columns,
        comments=comments,
        weight=weight,
        bipartite=bipartite,
    )
    graph = read.graph
    return OpenGraph(ArrayOracle(graph), read.labels, graph.edge_count, read.format, read.notes)


def _can_map(path: str | Path) -> bool:
    # A pipe would lose the bytes that are looked at.
    if str(path) == "-" or not os.path.isfile(path):
        return False
    with blaming(path), open(path, "rb") as stream:
        return has_magic(stream.read(8))
