"""Greedy reduction of a case, for any test of failure. It makes no random choice."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple, TypeAlias, TypeVar

from localspan_check.shrink.draft import Draft, Rows
from localspan_spec.model.case import Case
from localspan_spec.model.errors import InputError
from localspan_spec.model.graph import Edge, Graph
from localspan_spec.model.tapes import FieldKind

_Item = TypeVar("_Item")

Fails: TypeAlias = Callable[[Case, Edge | None], bool]
"""Whether a candidate still fails. It is also told where the focus lies now, if it is left."""

EFFORT = 6_000_000
"""The vertices and edges of all candidates together, past which the search gives up."""

_MOST_CUTS = 8
"""At first, a list is cut into no more pieces than this, so that every kind of cut gets a turn."""


class Shrunk(NamedTuple):
    """The smallest failing case that was found."""

    case: Case
    focus: Edge | None
    minimal: bool
    """Whether every single removal was tried on it, and none still fails."""


def shrink(case: Case, fails: Fails, focus: Edge | None = None, effort: int = EFFORT) -> Shrunk:
    """A case that still fails, given one that does."""
    search = _Search(Draft.of(case, focus), fails, effort)
    try:
        search.run()
        minimal = True
    except _OutOfEffortError:
        minimal = False
    return Shrunk(search.draft.case(), search.draft.focus, minimal)


class _OutOfEffortError(Exception):
    pass


class _Search:
    def __init__(self, draft: Draft, fails: Fails, effort: int) -> None:
        self.draft = draft
        self._fails = fails
        self._effort = effort
        positions = FieldKind.POSITIONS_PER_VERTEX in draft.layout.values()
        self._ways = (True, False) if positions else (False,)

    def run(self) -> None:
        """Coarse cuts while they work, and ever finer ones when they do not."""
        pieces = _MOST_CUTS
        while True:
            before = self.draft
            finest = pieces >= _longest_list(before)
            self._cut(lambda d: d.graph.vertices, self._each_way(Draft.without_vertices), pieces)
            self._lower_parameters()
            self._cut_tape(pieces)
            if finest or self.draft.graph.n == before.graph.n:
                self._cut(lambda d: d.graph.edges, self._each_way(Draft.without_edges), pieces)
            if self.draft is before and finest:
                self._lower_tape()
                self._sort_lists()
                if self.draft is before:
                    return
            if self.draft.graph.n * 10 > before.graph.n * 9 and not finest:
                pieces *= 4

    def _accepts(self, candidate: Draft) -> bool:
        self._effort -= candidate.graph.n + len(candidate.graph.edges) + 1
        if self._effort < 0:
            raise _OutOfEffortError
        try:
            case = candidate.case()
        except InputError:
            return False
        if self._fails(case, candidate.focus):
            self.draft = candidate
            return True
        return False

    def _each_way(
        self, edit: Callable[[Draft, _Item, bool], Draft]
    ) -> list[Callable[[Draft, _Item], Draft]]:
        """With sampled positions following their neighbours, and with them left as they are."""

        def one_way(follow: bool) -> Callable[[Draft, _Item], Draft]:
            return lambda draft, change: edit(draft, change, follow)

        return [one_way(follow) for follow in self._ways]

    def _cut(
        self,
        items: Callable[[Draft], Sequence[_Item]],
        removals: Sequence[Callable[[Draft, Sequence[_Item]], Draft]],
        pieces: int,
    ) -> None:
        """Remove halves, then quarters and so on, down to so many pieces or to single items."""
        size = len(items(self.draft))
        while size:
            end = len(items(self.draft))
            while end > 0:
                part = items(self.draft)[max(0, end - size) : end]
                any(self._accepts(without(self.draft, part)) for without in removals)
                end -= size
            if size == 1 or len(items(self.draft)) > pieces * (size := -(-size // 2)):
                return

    def _cut_tape(self, pieces: int) -> None:
        for name, kind in self.draft.layout.items():
            entries = partial(_entries, name=name)
            self._cut(entries, [partial(_without_entries, name=name)], pieces)
            while kind is FieldKind.SET_PER_CLASS and self.draft.tape[name][-1:] == [[]]:
                if not self._accepts(self.draft.with_field(name, self.draft.tape[name][:-1])):
                    break

    def _lower_parameters(self) -> None:
        for name in self.draft.params:
            self._lower(self.draft.params[name], 1, partial(_with_parameter, name=name))

    def _lower_tape(self) -> None:
        for name, kind in self.draft.layout.items():
            if kind in (FieldKind.INTEGER_PER_VERTEX, FieldKind.POSITIONS_PER_VERTEX):
                for place in _entries(self.draft, name):
                    value = self.draft.tape[name][place[0]][place[1]]
                    self._lower(value, 0, partial(_with_entry, name=name, place=place))

    def _lower(self, value: int, least: int, edit: Callable[[Draft, int], Draft]) -> None:
        while True:
            nearer = _nearer(value, least, self.draft.graph.n)
            lower = next((x for x in nearer if self._accepts(edit(self.draft, x))), None)
            if lower is None:
                return
            value = lower

    def _sort_lists(self) -> None:
        for v in self.draft.graph.vertices:
            lists = list(self.draft.graph.neighbors)
            if lists[v] != (ascending := tuple(sorted(lists[v]))):
                lists[v] = ascending
                graph = Graph(tuple(lists))
                any(self._accepts(self.draft.with_graph(graph, way)) for way in self._ways)


def _nearer(value: int, least: int, n: int) -> Iterator[int]:
    """Values nearer to `least`: the very low ones, then half of the way, a quarter, and so on."""
    distance = value - least
    low = range(least, least + min(abs(distance), 3 if abs(distance) < 2**20 else n + 2))
    yield from low
    while distance := int(distance / 2):
        if value - distance not in low:
            yield value - distance


def _longest_list(draft: Draft) -> int:
    entries = (len(_entries(draft, name)) for name in draft.layout)
    return max(draft.graph.n, len(draft.graph.edges), *entries)


def _entries(draft: Draft, name: str) -> list[tuple[int, int]]:
    """The places of a field's entries. Where each vertex must have one, 0 counts as none."""
    fixed = draft.layout[name] is FieldKind.INTEGER_PER_VERTEX
    rows = enumerate(draft.tape[name])
    return [(i, j) for i, row in rows for j, value in enumerate(row) if value or not fixed]


def _without_entries(draft: Draft, places: Sequence[tuple[int, int]], *, name: str) -> Draft:
    gone, rows = set(places), draft.tape[name]
    left: Rows
    if draft.layout[name] is FieldKind.INTEGER_PER_VERTEX:
        left = [[0 if (0, j) in gone else value for j, value in enumerate(rows[0])]]
    else:
        left = [[x for j, x in enumerate(row) if (i, j) not in gone] for i, row in enumerate(rows)]
    return draft.with_field(name, left)


def _with_entry(draft: Draft, value: int, *, name: str, place: tuple[int, int]) -> Draft:
    rows = [list(row) for row in draft.tape[name]]
    rows[place[0]][place[1]] = value
    return draft.with_field(name, rows)


def _with_parameter(draft: Draft, value: int, *, name: str) -> Draft:
    return replace(draft, params={**draft.params, name: value})
