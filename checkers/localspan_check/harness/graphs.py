"""The graphs that a case may have: explicit, sparse or implicit. Each gives an oracle."""

from bisect import bisect_right
from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, chain, pairwise
from typing import Generic, NamedTuple, Protocol, TypeAlias, TypeVar, cast

from localspan.local.neighborhoods import neighbors_at
from localspan.oracle import GraphOracle, Oracle, has_lengths
from localspan_spec.model.errors import InputError
from localspan_spec.model.graph import Edge, Graph, Vertex
from localspan_spec.model.tapes import FieldKind, PerClass, PerVertex, Tape

_Entry = TypeVar("_Entry")

Row: TypeAlias = Sequence[Vertex | range]
"""A neighbour list. A range stands for fillers: consecutive vertices with no stored list."""


class CaseGraph(Protocol):
    """What the harness needs to know of a graph, however it is held."""

    @property
    def n(self) -> int:
        """The number of vertices."""

    @property
    def edge_count(self) -> int:
        """The number of edges."""

    @property
    def max_degree(self) -> int:
        """The greatest degree, exactly."""

    @property
    def oracle(self) -> Oracle:
        """An oracle that answers probes of the graph."""

    @property
    def explicit(self) -> Graph:
        """The graph with every list written out, which takes time for each vertex and edge."""


class ExplicitGraph:
    """A graph whose lists are all in memory."""

    def __init__(self, graph: Graph) -> None:
        self.explicit = graph
        self.oracle = GraphOracle(graph)
        self.n, self.edge_count, self.max_degree = graph.n, len(graph.edges), graph.max_degree


@dataclass(frozen=True, eq=False)
class ImplicitGraph:
    """A formula or a store, which is known by its name and is read only through its oracle."""

    name: str
    oracle: Oracle
    edge_count: int
    digest: str = ""
    """The fingerprint of a store's content; empty for a formula."""

    @classmethod
    def open(cls, name: str) -> "ImplicitGraph":
        """Open the formula or the store with this name. No other kind of file is read."""
        from localspan.formulas import formula_oracle, is_formula

        if is_formula(name):
            formula = formula_oracle(name)
            return cls(name, formula, formula.edge_count)
        from localspan.files import Store

        store = Store.open(name)
        store.has_lengths = False  # A store's lengths count only under --weight.
        return cls(name, store, store.edge_count, store.digest)

    @property
    def n(self) -> int:
        """The number of vertices."""
        return self.oracle.n

    @property
    def max_degree(self) -> int:
        """The greatest degree, exactly."""
        return self.oracle.max_degree

    @cached_property
    def explicit(self) -> Graph:
        """The graph with every list written out."""
        oracle = self.oracle
        rows = (neighbors_at(oracle, v, range(oracle.degree(v))) for v in range(oracle.n))
        lists = tuple(map(tuple, rows))
        if not has_lengths(oracle):
            return Graph(lists)
        arcs = ((v, i, u) for v, row in enumerate(lists) for i, u in enumerate(row) if v < u)
        return Graph(lists, {Edge(v, u): cast("float", oracle.length(v, i)) for v, i, u in arcs})


@dataclass(frozen=True, eq=False)
class Mostly(Generic[_Entry]):
    """A field of a tape with an entry per vertex, which is the same for all but a few of them."""

    default: _Entry
    others: Mapping[Vertex, _Entry]

    def __getitem__(self, v: Vertex) -> _Entry:
        return self.others.get(v, self.default)

    def written(self, n: int) -> list[_Entry]:
        """The entries of all `n` vertices, as a list."""
        entries = [self.default] * n
        for v, entry in self.others.items():
            entries[v] = entry
        return entries


class _List(NamedTuple):
    row: Row
    starts: list[int]
    """The position of each item of the row, and then the degree."""
    positions: dict[Vertex, int]
    runs: list[tuple[range, int]]


def _indexed(row: Row) -> _List:
    starts = [0, *accumulate(len(item) if isinstance(item, range) else 1 for item in row)]
    placed = list(zip(row, starts, strict=False))
    return _List(
        row,
        starts,
        {u: at for u, at in placed if not isinstance(u, range)},
        [(run, at) for run, at in placed if isinstance(run, range)],
    )


class SparseGraph:
    """A huge graph in which only a few vertices have their lists stated. It is its own oracle.

    Any other vertex is a filler. Its list is the vertices whose runs hold it, in ascending order.
    """

    def __init__(self, n: int, rows: Mapping[Vertex, Row]) -> None:
        self.n = n
        self.rows = rows
        self._runs = [(v, run) for v in sorted(rows) for run in rows[v] if isinstance(run, range)]
        self._ends = sorted({end for _, run in self._runs for end in (run.start, run.stop)})
        self._lists: dict[Vertex, _List] = {}
        self._filler_lists: dict[int, _List] = {}

    @property
    def oracle(self) -> "SparseGraph":
        """The graph itself, which answers probes."""
        return self

    @cached_property
    def edge_count(self) -> int:
        """The number of edges."""
        between_rows = sum(map(len, self.rows.values())) - len(self._runs)
        return between_rows // 2 + sum(len(run) for _, run in self._runs)

    @cached_property
    def max_degree(self) -> int:
        """The greatest degree, exactly."""
        steps = sorted(step for _, run in self._runs for step in ((run.start, 1), (run.stop, -1)))
        of_fillers = accumulate(change for _, change in steps)
        return max(chain(map(self.degree, self.rows), of_fillers), default=0)

    def degree(self, v: int, /) -> int:
        """The number of neighbours of `v`."""
        return self._list(v).starts[-1]

    def neighbor(self, v: int, i: int, /) -> int | None:
        """The neighbour at position `i` of `v`, or None past the end."""
        row, starts, _, _ = self._list(v)
        if not 0 <= i < starts[-1]:
            return None
        place = bisect_right(starts, i) - 1
        item = row[place]
        return item[i - starts[place]] if isinstance(item, range) else item

    def index(self, u: int, v: int, /) -> int | None:
        """The position of `v` in `u`'s list, or None if they are not adjacent."""
        _, _, positions, runs = self._list(u)
        if v in positions:
            return positions[v]
        return next((at + v - run.start for run, at in runs if run.start <= v < run.stop), None)

    def neighbors(self, v: Vertex) -> list[Vertex]:
        """The whole list of `v`."""
        row = self._list(v).row
        return [u for item in row for u in (item if isinstance(item, range) else [item])]

    @cached_property
    def explicit(self) -> Graph:
        """The graph with every list written out."""
        lists: list[list[Vertex]] = [[] for _ in range(self.n)]
        for v in self.rows:
            lists[v] = self.neighbors(v)
        for v, run in self._runs:
            for filler in run:
                lists[filler].append(v)
        return Graph(tuple(map(tuple, lists)))

    def validate(self) -> None:
        """Refuse rows that do not describe a simple graph."""
        listed = sorted(self.rows)
        for v, row in self.rows.items():
            indexed = self._list(v)
            runs = sorted((run for run, _ in indexed.runs), key=lambda run: run.start)
            if not 0 <= v < self.n:
                fault = "is not a vertex"
            elif v in indexed.positions or len(indexed.positions) + len(runs) < len(row):
                fault = "lists itself, or a neighbour twice"
            elif any(
                u not in self.rows or v not in self._list(u).positions for u in indexed.positions
            ):
                fault = "lists a vertex that does not list it"
            elif any(not 0 <= run.start < run.stop <= self.n for run in runs):
                fault = "has a run that is empty, or leaves the graph"
            elif any(a.stop > b.start for a, b in pairwise(runs)) or any(
                bisect_right(listed, run.start - 1) < bisect_right(listed, run.stop - 1)
                for run in runs
            ):
                fault = "has a run that meets another, or holds a vertex with a list of its own"
            else:
                continue
            raise InputError(f"graph: {v} {fault}")

    def _list(self, v: Vertex) -> _List:
        if (indexed := self._lists.get(v)) is None:
            indexed = self._lists[v] = _indexed(self.rows[v]) if v in self.rows else self._filler(v)
        return indexed

    def _filler(self, v: Vertex) -> _List:
        """The neighbours of a vertex with no stored list. Those in the same ranges share it."""
        interval = bisect_right(self._ends, v)
        if interval not in self._filler_lists:
            holders = [u for u, run in self._runs if run.start <= v < run.stop]
            self._filler_lists[interval] = _indexed(holders)
        return self._filler_lists[interval]


def renumbered_tape(tape: Tape, origins: Mapping[Vertex, Vertex]) -> Tape:
    """The tape in which each key of `origins` has the entries of its value.

    Any other vertex is in no set, and has the entry 0 or an empty list.
    """

    def members(original: Container[Vertex]) -> frozenset[Vertex]:
        return frozenset(new for new, old in origins.items() if old in original)

    def field(kind: FieldKind, original: object) -> object:
        if kind is FieldKind.VERTEX_SET:
            return members(cast("Container[Vertex]", original))
        if kind is FieldKind.SET_PER_CLASS:
            return PerClass(tuple(map(members, cast("PerClass[Container[Vertex]]", original).sets)))
        entries = {new: cast("PerVertex[object]", original)[old] for new, old in origins.items()}
        return Mostly(0 if kind is FieldKind.INTEGER_PER_VERTEX else (), entries)

    return type(tape)(
        **{name: field(kind, getattr(tape, name)) for name, kind in tape.layout.items()}
    )
