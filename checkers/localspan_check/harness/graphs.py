"""Graphs and tape fields that are huge, but have few entries worth stating."""

from bisect import bisect_right
from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, chain, pairwise
from typing import Generic, NamedTuple, TypeAlias, TypeVar, cast

from localspan_spec.model.errors import InputError
from localspan_spec.model.graph import Graph, Vertex
from localspan_spec.model.tapes import FieldKind, PerClass, Tape

_Entry = TypeVar("_Entry")

Row: TypeAlias = Sequence[Vertex | range]
"""A neighbour list. A range is a run of fillers: consecutive vertices with no row of their own."""


@dataclass(frozen=True, eq=False)
class Mostly(Generic[_Entry]):
    """A field with an entry per vertex, which is the same for all but a few."""

    default: _Entry
    others: Mapping[Vertex, _Entry]

    def __getitem__(self, v: Vertex) -> _Entry:
        return self.others.get(v, self.default)

    def written(self, n: int) -> list[_Entry]:
        """All entries."""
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
    """An oracle. A filler's list is the vertices whose runs hold it, in ascending order."""

    def __init__(self, n: int, rows: Mapping[Vertex, Row]) -> None:
        self.n = n
        self.rows = rows
        self._runs = [(v, run) for v in sorted(rows) for run in rows[v] if isinstance(run, range)]
        self._ends = sorted({end for _, run in self._runs for end in (run.start, run.stop)})
        self._lists: dict[Vertex, _List] = {}
        self._filler_lists: dict[int, _List] = {}

    @cached_property
    def edge_count(self) -> int:
        """The number of edges."""
        between_rows = sum(map(len, self.rows.values())) - len(self._runs)
        return between_rows // 2 + sum(len(run) for _, run in self._runs)

    @cached_property
    def max_degree(self) -> int:
        """Exact."""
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

    def written(self) -> Graph:
        """Every list, written out."""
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
            own = self._list(v)
            runs = sorted((run for run, _ in own.runs), key=lambda run: run.start)
            if not 0 <= v < self.n:
                fault = "is not a vertex"
            elif v in own.positions or len(own.positions) + len(runs) < len(row):
                fault = "lists itself, or a neighbour twice"
            elif any(u not in self.rows or v not in self._list(u).positions for u in own.positions):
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
        if (found := self._lists.get(v)) is None:
            found = self._lists[v] = _indexed(self.rows[v]) if v in self.rows else self._filler(v)
        return found

    def _filler(self, v: Vertex) -> _List:
        """Those between two ends of runs have the same list."""
        stretch = bisect_right(self._ends, v)
        if stretch not in self._filler_lists:
            holders = [u for u, run in self._runs if run.start <= v < run.stop]
            self._filler_lists[stretch] = _indexed(holders)
        return self._filler_lists[stretch]


def renumbered_tape(tape: Tape, origins: Mapping[Vertex, Vertex]) -> Tape:
    """Each of these vertices has the entries of its origin. Any other is in no set, and has 0."""

    def members(own: Container[Vertex]) -> frozenset[Vertex]:
        return frozenset(new for new, old in origins.items() if old in own)

    def field(kind: FieldKind, own: object) -> object:
        if kind is FieldKind.VERTEX_SET:
            return members(cast("Container[Vertex]", own))
        if kind is FieldKind.SET_PER_CLASS:
            return PerClass(tuple(map(members, cast("PerClass[Container[Vertex]]", own).sets)))
        entries = {new: cast("PerVertex[object]", own)[old] for new, old in origins.items()}
        return Mostly(0 if kind is FieldKind.INTEGER_PER_VERTEX else (), entries)

    return type(tape)(
        **{name: field(kind, getattr(tape, name)) for name, kind in tape.layout.items()}
    )
