"""Tape fields as arrays. Seeded fields are computed in numpy; all others are read entry by entry.

An explicit tape may hold integers of any size, so each reader reduces them before numpy sees them.
"""

from collections.abc import Container, Sequence

import numpy as np
from numpy.typing import NDArray

from localspan.bulk.arrays import Flags, Ids, Indices, order_numbers
from localspan_spec.model.randomness import (
    GOLDEN,
    MIX_FIRST,
    MIX_SECOND,
    PRIME,
    SplitMixStream,
    Stream,
)
from localspan_spec.model.sampling import CERTAIN, SPREAD, Coins, Draws, Levels, Samples, Uniform
from localspan_spec.model.tapes import PerVertex


def words(stream: Stream, indices: Indices, bound: int) -> Indices:
    """`stream.word(i) % bound` for each index, where `bound` is at most 2^63."""
    points = indices.astype(np.uint64)
    if isinstance(stream, SplitMixStream):
        z = (points + 1) * GOLDEN + stream.state
        z = (z ^ (z >> 30)) * MIX_FIRST
        z = (z ^ (z >> 27)) * MIX_SECOND
        z ^= z >> 31
    else:
        points += stream.first_point
        z = np.zeros_like(points)
        for coefficient in stream.coefficients:
            z = (_congruent_product(z, points) + coefficient) % PRIME
    return (z % bound).astype(np.int64)


def _congruent_product(a: NDArray[np.uint64], b: NDArray[np.uint64]) -> NDArray[np.uint64]:
    """A number below 2^63 + 2^33 that is congruent to a·b, for a, b < 2^61, as 2^61 is to 1."""
    a_high, a_low, b_high, b_low = a >> 31, a & (2**31 - 1), b >> 31, b & (2**31 - 1)
    middle = a_high * b_low + a_low * b_high
    product: NDArray[np.uint64] = 2 * a_high * b_high + a_low * b_low
    product += (middle >> 30) + ((middle & (2**30 - 1)) << 31)
    return product


def members(vertices: Container[int], n: int) -> Flags:
    """Whether each vertex is in the set."""
    if isinstance(vertices, Coins):
        heads = words(vertices.stream, np.arange(n), CERTAIN) < vertices.chance
        return heads if vertices.among is None else heads & members(vertices.among, n)
    if isinstance(vertices, Draws) and vertices.count < vertices.n:
        drawn = words(vertices.stream, np.arange(vertices.count), vertices.n)
        return np.bincount(drawn, minlength=n)[:n] > 0
    return np.fromiter(map(vertices.__contains__, range(n)), np.bool_, n)


def levels(field: PerVertex[int], n: int, k: int) -> Indices:
    """The last of the rounds 1 to k - 1 in which each vertex is sampled, or 0."""
    if isinstance(field, Levels):
        coins = words(field.stream, np.arange(n), CERTAIN)
        descending = np.array(field.survival[: k - 1], np.int64)
        return (-descending).searchsorted(-coins)
    return np.array([min(max(field[v], 0), k - 1) for v in range(n)], np.int64)


def residues(field: PerVertex[int], n: int, modulus: int) -> Indices:
    """Each vertex's integer, modulo `modulus`."""
    if isinstance(field, Uniform) and field.bound <= SPREAD:
        return words(field.stream, np.arange(n), field.bound) % modulus
    return np.array([field[v] % modulus for v in range(n)], np.int64)


def places(field: PerVertex[int], n: int) -> Ids:
    """Each vertex's place in the order by (integer, id)."""
    if isinstance(field, Uniform) and field.bound <= SPREAD:
        return order_numbers(words(field.stream, np.arange(n), field.bound))
    return order_numbers(np.array([field[v] for v in range(n)], object))


def sampled_positions(
    field: PerVertex[Sequence[int]], vertices: Indices, degrees: Indices
) -> tuple[Indices, Indices]:
    """All pairs (vertex, position) that these vertices sample, given their positive degrees."""
    if isinstance(field, Samples) and field.streams:
        positions = [words(stream, vertices, SPREAD) % degrees for stream in field.streams]
        return np.tile(vertices, len(positions)), np.concatenate(positions)
    pairs = [
        (v, sample % degree)
        for v, degree in zip(vertices.tolist(), degrees.tolist(), strict=True)
        for sample in field[v]
    ]
    table = np.array(pairs, np.int64).reshape(-1, 2)
    return table[:, 0], table[:, 1]
