"""Tape fields that are computed from random words when read, never for all vertices at once."""

from bisect import bisect_left
from collections.abc import Collection, Container, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import ceil

from localspan_spec.model.errors import TooLargeError
from localspan_spec.model.graph import Vertex
from localspan_spec.model.randomness import Stream

CERTAIN = 2**32
"""A chance is an integer out of this."""
SPREAD = 2**53
"""Ranks and sampled positions lie below this."""
_MOST_DRAWS = 10**8


def chance(probability: Fraction) -> int:
    """The probability out of `CERTAIN`, rounded up. One above 1 counts as 1.

    Parameters
    ----------
    probability : Fraction

    Returns
    -------
    int

    Examples
    --------
    >>> chance(Fraction(1, 4)) == CERTAIN // 4
    True
    """
    return min(CERTAIN, ceil(probability * CERTAIN))


@dataclass(frozen=True)
class Draws(Collection[Vertex]):
    """`count` uniform draws from the vertices, with replacement; all of them if `count >= n`.

    This is for sets that a query lists in full. The first read takes O(count) time.

    Parameters
    ----------
    stream : Stream
        The random words, from `source.stream(number)`.
    n : int
        The number of vertices.
    count : int
        The number of draws.

    Examples
    --------
    >>> from localspan_spec.model.randomness import FullSource
    >>> stream = FullSource(seed=1).stream(0)
    >>> list(Draws(stream, n=3, count=5))
    [0, 1, 2]
    >>> len(Draws(stream, n=10**9, count=5))
    5
    """

    stream: Stream
    n: int
    count: int

    @cached_property
    def _members(self) -> Collection[Vertex]:
        if self.count >= self.n:
            return range(self.n)
        if self.count > _MOST_DRAWS:
            raise TooLargeError(
                f"a set of the tape takes {self.count:,} draws; the limit is {_MOST_DRAWS:,}"
            )
        return dict.fromkeys(sorted(self.stream.word(i) % self.n for i in range(self.count)))

    def __contains__(self, v: object) -> bool:
        return v in self._members

    def __iter__(self) -> Iterator[Vertex]:
        return iter(self._members)

    def __len__(self) -> int:
        return len(self._members)


@dataclass(frozen=True)
class Coins(Container[Vertex]):
    """Each vertex, or each one `among` other coins, independently with the given chance.

    Parameters
    ----------
    stream : Stream
        The random words, from `source.stream(number)`.
    chance : int
        Out of `CERTAIN`.
    among : Coins, optional
        A set outside which no vertex is chosen.

    Examples
    --------
    >>> from localspan_spec.model.randomness import FullSource
    >>> stream = FullSource(seed=1).stream(0)
    >>> 7 in Coins(stream, CERTAIN), 7 in Coins(stream, 0)
    (True, False)
    """

    stream: Stream
    chance: int
    among: "Coins | None" = None

    def __contains__(self, v: object) -> bool:
        return (
            isinstance(v, int)
            and self.stream.word(v) % CERTAIN < self.chance
            and (self.among is None or v in self.among)
        )


@dataclass(frozen=True)
class Uniform:
    """For each vertex, a uniform integer below `bound`.

    Parameters
    ----------
    stream : Stream
        The random words, from `source.stream(number)`.
    bound : int

    Examples
    --------
    >>> from localspan_spec.model.randomness import FullSource
    >>> stream = FullSource(seed=1).stream(0)
    >>> {Uniform(stream, bound=3)[v] for v in range(100)}
    {0, 1, 2}
    """

    stream: Stream
    bound: int

    def __getitem__(self, v: Vertex) -> int:
        return self.stream.word(v) % self.bound


@dataclass(frozen=True)
class Samples:
    """For each vertex, one uniform integer from each stream.

    Parameters
    ----------
    streams : tuple of Stream
        One for each sample. A sample lies below 2^53.

    Examples
    --------
    >>> from localspan_spec.model.randomness import FullSource
    >>> stream = FullSource(seed=1).stream(0)
    >>> len(Samples((stream, FullSource(seed=1).stream(1)))[7])
    2
    """

    streams: tuple[Stream, ...]

    def __getitem__(self, v: Vertex) -> tuple[int, ...]:
        return tuple(stream.word(v) % SPREAD for stream in self.streams)


@dataclass(frozen=True)
class Levels:
    """For each vertex, how many of the rounds before round `k` it survives, each with `chance`."""

    stream: Stream
    chance: int
    k: int

    @cached_property
    def survival(self) -> tuple[int, ...]:
        """The chance to survive round 1, rounds 1 and 2, and so on."""
        chances = [CERTAIN]
        while len(chances) < self.k and chances[-1] > 0:
            chances.append(chances[-1] * self.chance // CERTAIN)
        return tuple(chances[1:])

    def __getitem__(self, v: Vertex) -> int:
        coin = self.stream.word(v) % CERTAIN
        return bisect_left(self.survival, True, key=lambda chance: chance <= coin)
