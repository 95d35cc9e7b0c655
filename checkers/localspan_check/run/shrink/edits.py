"""Changes to the tape and the parameters of a draft, and those that go with a smaller graph."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from localspan_check.harness.paths import outward
from localspan_check.run.shrink.draft import Draft, Rows
from localspan_spec.model.graph import Vertex
from localspan_spec.model.tapes import FieldKind


def tape_entries(draft: Draft, name: str) -> list[tuple[int, int]]:
    """The places of a field's entries. Where each vertex must have one, 0 counts as none."""
    fixed = draft.layout[name] is FieldKind.INTEGER_PER_VERTEX
    rows = enumerate(draft.tape[name])
    return [(i, j) for i, row in rows for j, value in enumerate(row) if value or not fixed]


def without_entries(draft: Draft, places: Sequence[tuple[int, int]], *, name: str) -> Draft:
    """With these entries gone, or 0 where each vertex must have one."""
    gone, rows = set(places), draft.tape[name]
    left: Rows
    if draft.layout[name] is FieldKind.INTEGER_PER_VERTEX:
        left = [[0 if (0, j) in gone else value for j, value in enumerate(rows[0])]]
    else:
        left = [[x for j, x in enumerate(row) if (i, j) not in gone] for i, row in enumerate(rows)]
    return draft.with_field(name, left)


def with_entry(draft: Draft, value: int, *, name: str, place: tuple[int, int]) -> Draft:
    """With one entry of the tape replaced."""
    rows = [list(row) for row in draft.tape[name]]
    rows[place[0]][place[1]] = value
    return draft.with_field(name, rows)


def with_parameter(draft: Draft, value: int, *, name: str) -> Draft:
    """With one parameter replaced."""
    return replace(draft, params={**draft.params, name: value})


def refitted(smaller: Draft, before: Draft) -> Iterator[Draft]:
    """A draft that has lost vertices, with thresholds and classes that follow its degrees down."""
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
    """With one class's set given to all below it, so that a falling degree keeps its centers."""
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
