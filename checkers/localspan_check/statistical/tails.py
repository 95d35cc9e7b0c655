"""The inequalities behind every limit. docs/evidence/coverage.md says what they assume.

They take words to be uniform, and so ignore the bias of reducing one modulo m, under m / 2^53.
`wise` is how many of the coins are known to be independent at a time; None means all of them.
"""

from bisect import bisect_left
from collections.abc import Callable
from math import log, sqrt

from scipy.special import bdtrc, rel_entr

_GRID = 10**6


def at_least(heads: int, coins: int, chance: float, wise: int | None) -> float:
    """A bound on the chance of so many heads or more; exact for independent coins."""
    if heads > coins:
        return 0.0
    if heads <= 0 or chance >= 1:
        return 1.0
    if wise is None or wise >= coins or chance <= 0:
        return float(bdtrc(heads - 1, coins, chance))
    return _christoffel(heads, coins, chance, wise // 2)


def no_head(coins: int, chance: float, wise: int | None) -> float:
    """A bound on the chance that every coin shows tails; exact for independent coins."""
    return at_least(coins, coins, 1 - chance, wise)


def _christoffel(heads: int, coins: int, chance: float, degree: int) -> float:
    """The Chebyshev–Markov–Stieltjes inequality, from the first 2·`degree` binomial moments.

    With the orthonormal Krawtchouk polynomials p_j, the square of Σ p_j(x) p_j(t) / Σ p_j(t)² has
    mean 1 / Σ p_j(t)². It is at least 1 for x ≥ t if t lies above the zeros of every p_j used,
    which is so as long as all of them are positive at t.
    """
    before, value, weight, total = 0.0, 1.0, 0.0, 1.0
    for j in range(degree):
        middle = chance * (coins - j) + (1 - chance) * j
        next_weight = sqrt((j + 1) * (coins - j) * chance * (1 - chance))
        before, value = value, ((heads - middle) * value - weight * before) / next_weight
        if value <= 0:
            break
        weight, total = next_weight, total + value * value
    return 1 / total


def least_limit(tail: Callable[[int], float], most: int, rate: float) -> int:
    """The least limit, up to `most`, that a count with this tail exceeds with chance ≤ `rate`."""
    return bisect_left(range(most), True, key=lambda limit: tail(limit + 1) <= rate)


def divergence(share: float, mean: float) -> float:
    """The Kullback–Leibler divergence of Bernoulli(`share`) from Bernoulli(`mean`)."""
    return float(rel_entr(share, mean) + rel_entr(1 - share, 1 - mean))


def average_limit(mean: float, runs: int, rate: float) -> float:
    """Hoeffding's inequality, for independent runs with values in [0, 1] and at most this mean.

    Their average exceeds the result with chance at most `rate`.
    """

    def is_rare(step: int) -> bool:
        return step / _GRID >= mean and runs * divergence(step / _GRID, mean) >= -log(rate)

    return bisect_left(range(_GRID), True, key=is_rare) / _GRID
