"""The quantities that may be large in a case, and the test of whether an answer depends on one.

An answer depends on a quantity at the value V if it changes when that quantity is cut to V - 1.
"""

from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import NamedTuple, cast

from localspan import LCA, InputError, Oracle
from localspan_check.harness.case import OracleCase
from localspan_check.harness.graphs import Mostly, SparseGraph, renumbered_tape
from localspan_spec.model.graph import Edge, edge
from localspan_spec.model.params import Params
from localspan_spec.model.tapes import PerClass, Tape

LONG = 2**8 + 1
"""The default size that a quantity must reach: more than a byte or a 256-entry buffer holds."""


class Truncation(NamedTuple):
    """A case with one quantity cut down."""

    oracle: Oracle
    params: Params
    tape: Tape
    asked: Sequence[Edge]

    @classmethod
    def of(cls, case: OracleCase) -> "Truncation":
        """The case as it is, with nothing cut yet."""
        return cls(case.oracle, case.params, case.tape, case.asked)


@dataclass(frozen=True)
class Quantity:
    """A number in a case, such as a degree, that an implementation may store in too few bits."""

    name: str
    words: str
    """The quantity's name in a sentence such as "it fails once ... passes 255"."""
    threshold: int
    """A run is inconclusive unless some answer depended on a value this large."""
    cut: Callable[[OracleCase, int], Truncation]
    """Gives the case with the quantity cut down to a limit."""
    room: int = 8
    """With n vertices, the threshold is capped at n // room. 0 means that there is no cap."""

    def threshold_within(self, vertices: int) -> int:
        """The threshold for an implementation that takes only so many vertices."""
        return min(self.threshold, vertices // self.room) if self.room else self.threshold

    def matters(self, case: OracleCase, value: int, kept: Collection[Edge]) -> bool:
        """Whether cutting the quantity below `value` changes an answer.

        `kept` holds the edges that the right answers keep.
        """
        cut = self.cut(case, value - 1)
        local = LCA(case.algorithm.name, cut.oracle, cut.params, cut.tape)
        for e, ends in zip(case.asked, cut.asked, strict=True):
            # That the edge itself is lost says nothing of the rules.
            with suppress(InputError):
                if local.query(*ends).kept != (e in kept):
                    return True
        return False


class _Clamped:
    """An oracle that cuts degrees and positions down to a limit."""

    def __init__(self, oracle: Oracle, degree: int, position: int) -> None:
        self.n, self.max_degree, self.neighbor = oracle.n, oracle.max_degree, oracle.neighbor
        self._oracle, self._degree, self._position = oracle, degree, position

    def degree(self, v: int, /) -> int:
        return min(self._oracle.degree(v), self._degree)

    def index(self, u: int, v: int, /) -> int | None:
        position = self._oracle.index(u, v)
        return position and min(position, self._position)


def _top_bit_flipped(case: OracleCase, limit: int) -> Truncation:
    """Flip the top bit of every id. That changes their order, which is all that matters of ids."""
    bit = 1 << (limit + 1).bit_length() - 1
    rows = cast("dict[int, Sequence[int]]", cast("SparseGraph", case.graph).rows)
    graph = SparseGraph(2 * bit, {v ^ bit: [u ^ bit for u in row] for v, row in rows.items()})
    tape = renumbered_tape(case.tape, {v ^ bit: v for v in rows})
    return Truncation(graph, case.params, tape, [edge(u ^ bit, v ^ bit) for u, v in case.asked])


ID = Quantity("id", "an id", 2**32, _top_bit_flipped, room=2)
DEGREE = Quantity(
    "degree",
    "a degree",
    2**24 + 1,
    lambda case, most: Truncation.of(case)._replace(
        oracle=_Clamped(case.oracle, most, case.graph.n)
    ),
    room=3,
)
POSITION = Quantity(
    "position",
    "a position",
    2**16,
    lambda case, most: Truncation.of(case)._replace(
        oracle=_Clamped(case.oracle, case.graph.n, most)
    ),
    room=3,
)


def parameter(name: str, threshold: int = LONG, room: int = 8) -> Quantity:
    """The quantity that is the parameter of this name. It is cut by lowering it."""

    def cut(case: OracleCase, most: int) -> Truncation:
        lowered = {name: min(most, getattr(case.params, name))}
        return Truncation.of(case)._replace(params=replace(case.params, **lowered))

    return Quantity(name, f"the parameter {name}", threshold, cut, room)


def of_the_tape(
    field: str, change: Callable[[object, int], object]
) -> Callable[[OracleCase, int], Truncation]:
    """A function that truncates a case by applying `change` to one field of its tape."""

    def cut(case: OracleCase, most: int) -> Truncation:
        changed = {field: change(getattr(case.tape, field), most)}
        return Truncation.of(case)._replace(tape=replace(case.tape, **changed))

    return cut


def first_classes(field: object, most: int) -> object:
    """A field of sets per class, with only the first `most` classes."""
    return PerClass(cast("PerClass[frozenset[int]]", field).sets[:most])


def first_members(field: object, most: int) -> object:
    """A field of sets per class, with only the `most` least members of each."""
    sets = cast("PerClass[frozenset[int]]", field).sets
    return PerClass(tuple(frozenset(sorted(members)[:most]) for members in sets))


def first_entries(field: object, most: int) -> object:
    """A field of positions per vertex, with only the first `most` of each vertex."""
    entries = cast("Mostly[Sequence[int]]", field)
    return Mostly(entries.default[:most], {v: row[:most] for v, row in entries.others.items()})


def lowered_entries(field: object, most: int) -> object:
    """A field of integers per vertex, with none above `most`."""
    entries = cast("Mostly[int]", field)
    return Mostly(min(entries.default, most), {v: min(x, most) for v, x in entries.others.items()})
