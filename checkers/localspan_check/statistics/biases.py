"""Tapes that are not what their rates promise. Each claim must fail on those that it names."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from localspan_spec.model.sampling import CERTAIN, Coins, Draws, Levels, Samples, Uniform
from localspan_spec.model.tapes import K2Tape, PerClass, Tape

FACTOR = 32
"""How many times too few or too many."""


@dataclass(frozen=True)
class Bias:
    """A fault of a seeded tape."""

    name: str
    apply: Callable[[Tape], Tape]


class _Descending:
    def __getitem__(self, v: int) -> int:
        return -v


def _scaled(field: Any, factor: float) -> Any:
    match field:
        case PerClass():
            return PerClass(tuple(_scaled(members, factor) for members in field.sets))
        case Draws():
            return replace(field, count=int(field.count * factor))
        case Coins() | Levels():
            return replace(field, chance=min(CERTAIN, int(field.chance * factor)))
    raise TypeError(f"{type(field).__name__} is not sampled at a rate")


def _changing(name: str, suffix: str, change: Callable[[Any], Any]) -> Bias:
    """The bias that changes each field whose name has this suffix."""

    def apply(tape: Tape) -> Tape:
        fields = {key: change(field) for key, field in vars(tape).items() if key.endswith(suffix)}
        biased = replace(tape, **fields)
        if isinstance(biased, K2Tape) and isinstance(biased.marked, Coins):
            assert isinstance(biased.centers, Coins)
            return replace(biased, marked=replace(biased.marked, among=biased.centers))
        return biased

    return Bias(name, apply)


def _scaling(name: str, suffix: str, factor: float) -> Bias:
    return _changing(name, suffix, lambda field: _scaled(field, factor))


NO_CENTERS = _scaling("no centers", "centers", 0)
FEW_CENTERS = _scaling("too few centers", "centers", 1 / FACTOR)
MANY_CENTERS = _scaling("too many centers", "centers", FACTOR)
FEW_MARKS = _scaling("too few marks", "marked", 1 / FACTOR)
MANY_MARKS = _scaling("too many marks", "marked", FACTOR)
NO_SURVIVORS = _scaling("no cluster sampled", "levels", 0)
MANY_SURVIVORS = _scaling("too many clusters sampled", "levels", FACTOR)
EQUAL_SAMPLES = _changing("all samples equal", "samples", lambda field: Samples(field.streams[:1]))
EQUAL_SHIFTS = _changing("all shifts equal", "shifts", lambda field: Uniform(field.stream, 1))
DESCENDING_RANKS = _changing("ranks in descending order", "ranks", lambda _: _Descending())
