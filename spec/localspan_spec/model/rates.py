"""The sampling rates of each algorithm, and the tape that they make of a source of words.

Rates are integers, so a tape depends on no floating-point arithmetic. A chance is out of
`sampling.CERTAIN`.
"""

from dataclasses import dataclass
from enum import IntEnum
from typing import Protocol

from typing_extensions import TypeVar

from localspan_spec.model.randomness import Source
from localspan_spec.model.sampling import SPREAD, Coins, Draws, Levels, Samples, Uniform
from localspan_spec.model.tapes import (
    BaswanaSenTape,
    GreedyTape,
    K2DecomposedTape,
    K2Tape,
    NoiseTape,
    PerClass,
    Spanner3Tape,
    Spanner5Tape,
    Tape,
)

_T_co = TypeVar("_T_co", bound=Tape, covariant=True, default=Tape)


class Rates(Protocol[_T_co]):
    """How an algorithm's tape is sampled: a frozen dataclass of integers and tuples of them."""

    def tape(self, source: Source, n: int, /) -> _T_co:
        """The tape for `n` vertices, in constant time: its fields are computed when read."""


class _Stream(IntEnum):
    """The first stream of each field. A field's classes or samples take the next ones."""

    CLASS_CENTERS = 0
    LIGHT_CENTERS = 256
    SAMPLES = 512
    LEVELS = 768
    CELL_CENTERS = 1024
    MARKED = 1280
    RANKS = 1536
    SHIFTS = 1792


def _drawn_centers(source: Source, n: int, draws: tuple[int, ...]) -> PerClass[Draws]:
    first = _Stream.CLASS_CENTERS
    return PerClass(tuple(Draws(source.stream(first + i), n, x) for i, x in enumerate(draws)))


@dataclass(frozen=True)
class Spanner3Rates:
    """How the tape of spanner3 is sampled."""

    center_draws: tuple[int, ...]
    """The draws for each class, class 1 first."""

    def tape(self, source: Source, n: int) -> Spanner3Tape:
        """The tape for `n` vertices."""
        return Spanner3Tape(_drawn_centers(source, n, self.center_draws))


@dataclass(frozen=True)
class Spanner5Rates:
    """How the tape of spanner5 is sampled."""

    heavy_center_draws: tuple[int, ...]
    """The draws for each heavy class, class 1 first."""
    light_center_chances: tuple[int, ...]
    """A vertex's chance to be a light center, for each medium class."""
    samples: int
    """Sampled positions per vertex."""

    def tape(self, source: Source, n: int) -> Spanner5Tape:
        """The tape for `n` vertices."""
        light = (
            Coins(source.stream(_Stream.LIGHT_CENTERS + i), chance)
            for i, chance in enumerate(self.light_center_chances)
        )
        return Spanner5Tape(
            _drawn_centers(source, n, self.heavy_center_draws),
            PerClass(tuple(light)),
            Samples(tuple(source.stream(_Stream.SAMPLES + i) for i in range(self.samples))),
        )


@dataclass(frozen=True)
class BaswanaSenRates:
    """How the tape of baswana-sen is sampled."""

    survival_chance: int
    """A cluster's chance to be sampled in one more round."""
    rounds: int
    """The parameter k; levels lie below it."""

    def tape(self, source: Source, n: int) -> BaswanaSenTape:
        """The tape for `n` vertices."""
        stream = source.stream(_Stream.LEVELS)
        return BaswanaSenTape(Levels(stream, self.survival_chance, self.rounds))


@dataclass(frozen=True)
class K2Rates:
    """How the tape of k2 is sampled."""

    center_chance: int
    """A vertex's chance to be a center."""
    mark_chance: int
    """A center's chance to be marked."""
    remote: BaswanaSenRates
    """The rates of Baswana–Sen on remote edges."""

    def tape(self, source: Source, n: int) -> K2Tape:
        """The tape for `n` vertices."""
        centers = Coins(source.stream(_Stream.CELL_CENTERS), self.center_chance)
        return K2Tape(
            centers,
            Coins(source.stream(_Stream.MARKED), self.mark_chance, among=centers),
            Uniform(source.stream(_Stream.RANKS), SPREAD),
            self.remote.tape(source, n).levels,
        )


def seeded_shifts(source: Source, blocks: int) -> Uniform:
    """The tape of the decomposition."""
    return Uniform(source.stream(_Stream.SHIFTS), blocks)


@dataclass(frozen=True)
class K2DecomposedRates:
    """How the tape of k2-decomposed is sampled."""

    inner: K2Rates
    """The rates of k2 on each colour."""
    blocks: int
    """The parameter of that name; shifts lie below it."""

    def tape(self, source: Source, n: int) -> K2DecomposedTape:
        """The tape for `n` vertices."""
        inner = self.inner.tape(source, n)
        shifts = seeded_shifts(source, self.blocks)
        return K2DecomposedTape(inner.centers, inner.marked, inner.ranks, inner.levels, shifts)


@dataclass(frozen=True)
class GreedyRates:
    """How the tape of greedy is sampled."""

    def tape(self, source: Source, n: int) -> GreedyTape:
        """The tape for `n` vertices."""
        return GreedyTape(Uniform(source.stream(_Stream.RANKS), SPREAD))


@dataclass(frozen=True)
class NoiseRates:
    """How the tape of an LCA with no specification is sampled."""

    def tape(self, source: Source, n: int) -> NoiseTape:
        """The tape for `n` vertices."""
        return NoiseTape(Uniform(source.stream(0), SPREAD))


@dataclass(frozen=True)
class NoRates:
    """How an empty tape is sampled. A whole-graph program has a seed among its parameters."""

    def tape(self, source: Source, n: int) -> Tape:
        """The tape for `n` vertices."""
        return Tape()
