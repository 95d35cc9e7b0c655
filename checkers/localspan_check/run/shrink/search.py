"""Greedy reduction of an explicit case, for any test of failure. It makes no random choice."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from functools import partial
from itertools import chain, combinations
from math import inf
from typing import NamedTuple, TypeAlias, TypeVar

from localspan_check.harness.paths import outward
from localspan_check.run.shrink.draft import Draft, Rows
from localspan_spec.model.case import Case
from localspan_spec.model.errors import InputError
from localspan_spec.model.graph import Edge, Graph, Vertex
from localspan_spec.model.tapes import FieldKind

_Item = TypeVar("_Item")

Fails: TypeAlias = Callable[[Case, Edge | None], bool | Edge]
"""Whether a candidate still fails. It is also told where the focus lies now, if it is left.

An edge in place of True moves the focus there.
"""

EFFORT = 6_000_000
"""The vertices and edges of all candidates together, past which the search gives up."""

_MOST_CUTS = 8
"""At first, a list is cut into no more pieces than this, so that every kind of cut gets a turn."""
_LEAST_ZOOM = 12
_MOST_FOR_PAIRS = 16
_LOW = 64
"""A number up to this is tried at every lower value."""


class Shrunk(NamedTuple):
    """The smallest failing case that was found."""

    case: Case
    focus: Edge | None
    minimal: bool
    """Whether every single removal was tried on it, and none still fails."""
    vertices: tuple[Vertex, ...]
    """The number that each of its vertices had in the case that was given."""


class GiveUpError(Exception):
    """A test of failure raises this to end the search with the smallest case so far."""


def shrink(
    case: Case, fails: Fails, focus: Edge | None = None, effort: int = EFFORT, seeds: int = 0
) -> Shrunk:
    """Reduce a failing case to a small one that still fails.

    A randomised program may fail on a smaller graph only under another seed. So a candidate that
    passes is tried again with so many other `seeds` as its parameter `seed`.
    """
    search = _Search(Draft.of(case, focus), fails, effort, seeds)
    try:
        search.run()
        minimal = True
    except GiveUpError:
        minimal = False
    return Shrunk(search.draft.case(), search.draft.focus, minimal, search.draft.vertices)


class _Search:
    def __init__(self, draft: Draft, fails: Fails, effort: int, seeds: int) -> None:
        self._seeds = seeds
        self.draft = draft
        self._fails = fails
        self._effort = effort
        positions = FieldKind.POSITIONS_PER_VERTEX in draft.layout.values()
        self._ways = (True, False) if positions else (False,)

    def run(self) -> None:
        """Make coarse cuts while they work, and ever finer ones when they do not."""
        self._zoom()
        pieces = _MOST_CUTS
        while True:
            before = self.draft
            finest = pieces >= _longest_list(before)
            self._cut(lambda d: d.graph.vertices, self._each_way(Draft.without_vertices), pieces)
            self._lower_parameters(finest)
            self._cut_tape(pieces)
            if finest or self.draft.graph.n == before.graph.n:
                self._cut(lambda d: d.graph.edges, self._each_way(Draft.without_edges), pieces)
            if self.draft is before and finest:
                self._lower_tape()
                self._simplify_lengths()
                self._sort_lists()
                self._leap()
                if self.draft is before:
                    return
            if self.draft.graph.n * 10 > before.graph.n * 9 and not finest:
                pieces *= 4

    def _accepts(self, candidate: Draft) -> bool:
        if self._takes(candidate):
            return True
        if not self._seeds or candidate.params["seed"] != self.draft.params["seed"]:
            return False
        reseeded = (with_parameter(candidate, seed + 1, name="seed") for seed in range(self._seeds))
        return any(map(self._takes, reseeded))

    def _takes(self, candidate: Draft) -> bool:
        self._effort -= candidate.graph.n + sum(map(len, candidate.graph.neighbors)) // 2 + 1
        if self._effort < 0:
            raise GiveUpError
        try:
            case = candidate.case()
        except InputError:
            return False
        if failure := self._fails(case, candidate.focus):
            self.draft = (
                replace(candidate, focus=failure) if isinstance(failure, Edge) else candidate
            )
        return bool(failure)

    def _zoom(self) -> None:
        """Try ever larger surroundings of the focus. Small candidates cost next to nothing."""
        whole, order, size = self.draft, by_distance(self.draft), _LEAST_ZOOM
        while 4 * size <= whole.graph.n:
            near = whole.without_vertices(order[size:], follow=True)
            if self._accepts(near) or any(map(self._accepts, refitted(near, whole))):
                return
            size *= 2

    def _leap(self) -> None:
        """When no single step is left, remove vertices and make up for them in the same step."""
        stuck = self.draft
        for v in reversed(stuck.graph.vertices):
            merged = (stuck.merged(v, u) for u in stuck.graph.neighbors[v])
            if any(map(self._accepts, merged)) or any(
                map(self._accepts, refitted(stuck.without_vertices([v], follow=True), stuck))
            ):
                return
        for start in chain([stuck], levelled(stuck)):
            for part in _parts(stuck.graph):
                if self._accepts(start.without_vertices(part, follow=True)):
                    return

    def _each_way(
        self, edit: Callable[[Draft, _Item, bool], Draft]
    ) -> list[Callable[[Draft, _Item], Draft]]:
        """Two forms of an edit: sampled positions follow their neighbours, or stay as they are."""

        def one_way(follow: bool) -> Callable[[Draft, _Item], Draft]:
            return lambda draft, change: edit(draft, change, follow)

        return [one_way(follow) for follow in self._ways]

    def _cut(
        self,
        items: Callable[[Draft], Sequence[_Item]],
        removals: Sequence[Callable[[Draft, Sequence[_Item]], Draft]],
        pieces: int,
    ) -> None:
        """Try to remove all the draft's `items`, then each half, each quarter and so on.

        It stops after single items, or when there would be more than `pieces` parts to try.
        """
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
            entries = partial(tape_entries, name=name)
            self._cut(entries, [partial(without_entries, name=name)], pieces)
            while kind is FieldKind.SET_PER_CLASS and self.draft.tape[name][-1:] == [[]]:
                if not self._accepts(self.draft.with_field(name, self.draft.tape[name][:-1])):
                    break

    def _lower_parameters(self, finest: bool) -> None:
        for name in self.draft.params:
            self._lower(self.draft.params[name], 1, partial(with_parameter, name=name), finest)

    def _lower_tape(self) -> None:
        for name, kind in self.draft.layout.items():
            if kind in (FieldKind.INTEGER_PER_VERTEX, FieldKind.POSITIONS_PER_VERTEX):
                for place in tape_entries(self.draft, name):
                    value = self.draft.tape[name][place[0]][place[1]]
                    self._lower(value, 0, partial(with_entry, name=name, place=place), finest=True)

    def _lower(
        self, value: int, least: int, edit: Callable[[Draft, int], Draft], finest: bool
    ) -> None:
        tried: set[int] = set()
        while True:
            for lower in _nearer(value, least, finest):
                if lower not in tried:
                    tried.add(lower)
                    if self._accepts(edit(self.draft, lower)):
                        value = lower
                        break
            else:
                return

    def _simplify_lengths(self) -> None:
        """Try a plain stretch, then plain lengths for all edges at once, and then for each."""
        if not self.draft.algorithm.takes_lengths:
            return
        any(map(self._accepts, _with_plainer_stretches(self.draft)))
        any(self._accepts(self.draft.with_lengths(x)) for x in _plainer_lengths(self.draft.graph))
        for e in self.draft.graph.lengths or ():
            lengths = self.draft.graph.lengths or {}
            plainer = _plainer(lengths[e], lengths.values())
            any(self._accepts(self.draft.with_lengths({**lengths, e: x})) for x in plainer)

    def _sort_lists(self) -> None:
        for v in self.draft.graph.vertices:
            lists = list(self.draft.graph.neighbors)
            if lists[v] != (ascending := tuple(sorted(lists[v]))):
                lists[v] = ascending
                graph = Graph(tuple(lists))
                any(self._accepts(self.draft.with_graph(graph, way)) for way in self._ways)


def _parts(graph: Graph) -> Iterator[Sequence[Vertex]]:
    """Vertices that may have to go together, since they only make up the degrees of others."""
    ascending = sorted(graph.vertices, key=graph.degree)
    yield from (ascending[:count] for count in range(min(graph.n, _LOW) - 1, 0, -1))
    if graph.n <= _MOST_FOR_PAIRS:
        yield from combinations(graph.vertices, 2)


def _nearer(value: int, least: int, finest: bool) -> Iterator[int]:
    """Values nearer to `least`: low ones, doubling, then half of the way, a quarter, and so on."""
    distance, sign = abs(value - least), 1 if value > least else -1
    yield from range(least, least + min(distance, _LOW if finest and distance <= _LOW else 3))
    yield from (least + 2**power for power in range(2, distance.bit_length() - 1))
    while distance := distance // 2:
        yield value - sign * distance


def _longest_list(draft: Draft) -> int:
    entries = (len(tape_entries(draft, name)) for name in draft.layout)
    return max(draft.graph.n, len(draft.graph.edges), *entries)


def tape_entries(draft: Draft, name: str) -> list[tuple[int, int]]:
    """The places of a field's entries. Where each vertex must have one, 0 counts as none."""
    fixed = draft.layout[name] is FieldKind.INTEGER_PER_VERTEX
    rows = enumerate(draft.tape[name])
    return [(i, j) for i, row in rows for j, value in enumerate(row) if value or not fixed]


def without_entries(draft: Draft, places: Sequence[tuple[int, int]], *, name: str) -> Draft:
    """The draft without these entries of the tape, or with 0 where each vertex must have one."""
    gone, rows = set(places), draft.tape[name]
    left: Rows
    if draft.layout[name] is FieldKind.INTEGER_PER_VERTEX:
        left = [[0 if (0, j) in gone else value for j, value in enumerate(rows[0])]]
    else:
        left = [[x for j, x in enumerate(row) if (i, j) not in gone] for i, row in enumerate(rows)]
    return draft.with_field(name, left)


def with_entry(draft: Draft, value: int, *, name: str, place: tuple[int, int]) -> Draft:
    """The draft with one entry of the tape replaced."""
    rows = [list(row) for row in draft.tape[name]]
    rows[place[0]][place[1]] = value
    return draft.with_field(name, rows)


def with_parameter(draft: Draft, value: int, *, name: str) -> Draft:
    """The draft with one parameter replaced."""
    return replace(draft, params={**draft.params, name: value})


def refitted(smaller: Draft, before: Draft) -> Iterator[Draft]:
    """Variants of a draft that has lost vertices, whose thresholds follow its degrees down."""
    params = smaller.params
    old, new = max(1, before.graph.max_degree), smaller.graph.max_degree
    choices = [
        {name: value - 1 for name, value in params.items()},
        {name: value * new // old for name, value in params.items()},
    ]
    choices += [{name: lower[name]} for lower in choices for name in params]
    seen = [params]
    for choice in choices:
        lowered = {**params, **{name: max(1, value) for name, value in choice.items()}}
        if lowered not in seen:
            seen.append(lowered)
            yield replace(smaller, params=lowered)
    for name, kind in smaller.layout.items():
        if kind is FieldKind.SET_PER_CLASS and len(rows := smaller.tape[name]) > 1:
            yield smaller.with_field(name, rows[1:])


def levelled(draft: Draft) -> Iterator[Draft]:
    """Variants in which lower classes get the set of a higher one, so that no center is lost."""
    for name, kind in draft.layout.items():
        rows = draft.tape[name]
        for c in range(len(rows) - 1, 0, -1) if kind is FieldKind.SET_PER_CLASS else ():
            if rows[c] and (copied := [rows[c]] * c + rows[c:]) != rows:
                yield draft.with_field(name, copied)


def by_distance(draft: Draft) -> list[Vertex]:
    """All vertices, those nearest to the focus first."""
    order = [v for v, _ in outward(draft.graph.neighbors.__getitem__, draft.focus or ())]
    seen = set(order)
    return order + [v for v in draft.graph.vertices if v not in seen]


def _intricacy(length: float) -> tuple[int, float]:
    """A plain number has few digits and is near 1. The shrinker only ever lowers this."""
    return len(f"{Decimal(repr(length)).normalize():f}"), length or 1.5


def _plainer(length: float, others: Iterable[float]) -> list[float]:
    rounded = (float(f"{length:.{digits}g}") for digits in range(1, 17))
    options = {*map(float, range(10)), *others, *rounded, length // 2, float(round(length))}
    plainer = (x for x in options if x < inf and _intricacy(x) < _intricacy(length))
    return sorted(plainer, key=_intricacy)


def _plainer_lengths(graph: Graph) -> Iterator[Mapping[Edge, float] | None]:
    """No lengths at all; each length as its rank; and all lengths scaled by one factor."""
    if (lengths := graph.lengths) is None:
        return
    yield None
    distinct = sorted({0.0, *lengths.values()})
    if len(distinct) < 2:
        return
    options = [{e: float(distinct.index(x)) for e, x in lengths.items()}]
    for unit in (distinct[1], distinct[1] / 10, distinct[1] / 100, 10.0, 0.1, 2.0):
        scaled = {e: x / (unit or 1) for e, x in lengths.items()}
        options += [{e: float(f"{x:.{digits}g}") for e, x in scaled.items()} for digits in (2, 15)]

    def total(option: Mapping[Edge, float]) -> tuple[int, float]:
        digits, sizes = zip(*map(_intricacy, option.values()), strict=True)
        return sum(digits), sum(sizes)

    finite = (option for option in options if max(option.values()) < inf)
    yield from (option for option in finite if total(option) < total(lengths))


def _with_plainer_stretches(draft: Draft) -> Iterator[Draft]:
    """Both terms of the stretch change together, since a change of one alone moves it too far."""
    stretch = Fraction(draft.params["numerator"], draft.params["denominator"])
    for plain in (1, 2, 3, 5, Fraction(3, 2), round(stretch), round(stretch, 1), round(stretch, 2)):
        terms = {"numerator": plain.numerator, "denominator": plain.denominator}
        if sum(terms.values()) < draft.params["numerator"] + draft.params["denominator"]:
            yield replace(draft, params={**draft.params, **terms})
