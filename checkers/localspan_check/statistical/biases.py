"""Biased tapes, which serve as negative controls: an experiment must reject them."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from localspan_spec.model.sampling import CERTAIN, Coins, Draws, Levels
from localspan_spec.model.tapes import PerClass, Tape

FACTOR = 32
"""The factor by which a biased rate is too low or too high."""


@dataclass(frozen=True)
class Bias:
    """A way to spoil a seeded tape, which serves as a negative control."""

    name: str
    apply: Callable[[Tape], Tape]


def _scaled(field: Any, factor: float) -> Any:
    match field:
        case PerClass():
            return PerClass(tuple(_scaled(members, factor) for members in field.sets))
        case Draws():
            return replace(field, count=int(field.count * factor))
        case Coins() | Levels():
            return replace(field, chance=min(CERTAIN, int(field.chance * factor)))
    raise TypeError(f"{type(field).__name__} is not sampled at a rate")


def changing(name: str, suffix: str, change: Callable[[Any], Any]) -> Bias:
    """The bias that changes each field whose name has this suffix."""

    def apply(tape: Tape) -> Tape:
        fields = {key: change(field) for key, field in vars(tape).items() if key.endswith(suffix)}
        biased = replace(tape, **fields)
        for inner, outer in tape.subsets.items():
            within = replace(getattr(biased, inner), among=getattr(biased, outer))
            biased = replace(biased, **{inner: within})
        return biased

    return Bias(name, apply)


def scaling(name: str, suffix: str, factor: float) -> Bias:
    """The bias that multiplies the rate of each field whose name has this suffix."""
    return changing(name, suffix, lambda field: _scaled(field, factor))


NO_CENTERS = scaling("no centers", "centers", 0)
FEW_CENTERS = scaling("too few centers", "centers", 1 / FACTOR)
MANY_CENTERS = scaling("too many centers", "centers", FACTOR)
