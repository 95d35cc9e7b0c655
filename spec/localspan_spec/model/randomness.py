"""The words behind a seeded tape: any one can be read without reading the others.

A source is a table of words, addressed by a stream and an index. docs/reference/profiles.md
specifies both sources to the bit.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

from localspan_spec.model.errors import require_range

MAX_VERTICES = 2**48
"""Indices lie below this, so that a stream and an index make one point of the field."""

GOLDEN = 0x9E3779B97F4A7C15
MIX_FIRST = 0xBF58476D1CE4E5B9
MIX_SECOND = 0x94D049BB133111EB
PRIME = 2**61 - 1
_MASK = 2**64 - 1


def splitmix64(state: int, index: int) -> int:
    """Output number `index`, from 0, of the SplitMix64 generator that starts at `state`."""
    z = (state + (index + 1) * GOLDEN) & _MASK
    z = ((z ^ (z >> 30)) * MIX_FIRST) & _MASK
    z = ((z ^ (z >> 27)) * MIX_SECOND) & _MASK
    return z ^ (z >> 31)


@dataclass(frozen=True)
class SplitMixStream:
    """The outputs of one SplitMix64 generator."""

    state: int

    def word(self, index: int) -> int:
        """A word below 2^64."""
        return splitmix64(self.state, index)


@dataclass(frozen=True)
class PolynomialStream:
    """The values of a polynomial over GF(2^61 - 1) at consecutive points."""

    coefficients: tuple[int, ...]
    """Highest power first."""
    first_point: int

    def word(self, index: int) -> int:
        """A word below 2^61 - 1."""
        point = self.first_point + index
        value = 0
        for coefficient in self.coefficients:
            value = (value * point + coefficient) % PRIME
        return value


Stream: TypeAlias = SplitMixStream | PolynomialStream


@dataclass(frozen=True)
class FullSource:
    """Pseudorandom words that stand in for fully independent ones.

    Examples
    --------
    >>> FullSource(seed=1).stream(0).word(10**9) == FullSource(seed=1).stream(0).word(10**9)
    True
    """

    seed: int

    def stream(self, number: int) -> Stream:
        """The stream with this number."""
        return SplitMixStream(splitmix64(self.seed, number))


@dataclass(frozen=True)
class BoundedSource:
    """Words of which any `independence` are independent, over all streams together.

    They are the values of one polynomial, whose coefficients are the only random bits: 61 for
    each degree of independence. The seed stands in for those bits.
    """

    seed: int
    independence: int

    @classmethod
    def for_graph(cls, seed: int, n: int) -> "BoundedSource":
        """The Θ(log n)-wise independent source for a graph of `n` vertices."""
        return cls(seed, 2 * max(n, 2).bit_length())

    @cached_property
    def coefficients(self) -> tuple[int, ...]:
        """The polynomial, highest power first."""
        return tuple(splitmix64(self.seed, i) % PRIME for i in range(self.independence))

    def stream(self, number: int) -> Stream:
        """The stream with this number, which must be below 2^12."""
        require_range("the number of a stream", int(number), 0, 2**12 - 1)
        return PolynomialStream(self.coefficients, number * MAX_VERTICES)


Source: TypeAlias = FullSource | BoundedSource
"""The random words of one seed. `source.stream(number).word(index)` reads one of them."""
