"""Tape fields as arrays. Seeded fields are computed in numpy; all others are read entry by entry.

An explicit tape may hold integers of any size, so each reader reduces them before numpy sees them.
"""

from collections.abc import Container, Sequence
from dataclasses import dataclass, replace
from typing import Generic, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from localspan.global_spanner.arrays import Flags, Ids, Indices, order_numbers
from localspan_spec.model.randomness import (
    GOLDEN,
    MIX_FIRST,
    MIX_SECOND,
    PRIME,
    SplitMixStream,
    Stream,
)
from localspan_spec.model.sampling import CERTAIN, SPREAD, Coins, Draws, Levels, Samples, Uniform
from localspan_spec.model.tapes import FieldKind, PerClass, PerVertex, Tape

_Field = TypeVar("_Field")


@dataclass(frozen=True)
class _Renumbered(Generic[_Field]):
    """A field whose vertex `v` is the vertex `ids[v]` of another. Only this module can read it."""

    field: _Field
    ids: Indices


@dataclass(frozen=True)
class _RenumberedClasses:
    """A `PerClass` in each of whose sets the vertex `v` is the vertex `ids[v]` of another."""

    sets: PerClass[Container[int]]
    ids: Indices

    def __getitem__(self, degree_class: int) -> _Renumbered[Container[int]]:
        return _Renumbered(self.sets[degree_class], self.ids)


def renumbered(tape: Tape, ids: Ids) -> Tape:
    """The tape of the graph in which `v` stands for `ids[v]`, for the readers of this module."""
    fields = {
        name: (_RenumberedClasses if kind is FieldKind.SET_PER_CLASS else _Renumbered)(
            getattr(tape, name), ids.astype(np.int64)
        )
        for name, kind in tape.layout.items()
    }
    return replace(tape, **fields)


def _located(field: _Field, vertices: Indices) -> tuple[_Field, Indices]:
    """The field that holds the entries of these vertices, and their ids there."""
    if isinstance(field, _Renumbered):
        return cast("_Field", field.field), field.ids[vertices]
    return field, vertices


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
    return _members(*_located(vertices, np.arange(n)))


def _members(vertices: Container[int], ids: Indices) -> Flags:
    if isinstance(vertices, Coins):
        heads = words(vertices.stream, ids, CERTAIN) < vertices.chance
        return heads if vertices.among is None else heads & _members(vertices.among, ids)
    if isinstance(vertices, Draws) and vertices.count < vertices.n:
        return np.isin(ids, words(vertices.stream, np.arange(vertices.count), vertices.n))
    return np.fromiter(map(vertices.__contains__, ids.tolist()), np.bool_, len(ids))


def levels(field: PerVertex[int], n: int, k: int) -> Indices:
    """The last of the rounds 1 to k - 1 in which each vertex is sampled, or 0."""
    field, ids = _located(field, np.arange(n))
    if isinstance(field, Levels):
        coins = words(field.stream, ids, CERTAIN)
        descending = np.array(field.survival[: k - 1], np.int64)
        return (-descending).searchsorted(-coins)
    return np.array([min(max(field[v], 0), k - 1) for v in ids.tolist()], np.int64)


def residues(field: PerVertex[int], n: int, modulus: int) -> Indices:
    """Each vertex's integer, modulo `modulus`."""
    field, ids = _located(field, np.arange(n))
    if isinstance(field, Uniform) and field.bound <= SPREAD:
        return words(field.stream, ids, field.bound) % modulus
    return np.array([field[v] % modulus for v in ids.tolist()], np.int64)


def places(field: PerVertex[int], n: int) -> Ids:
    """Each vertex's place in the order by (integer, id)."""
    field, ids = _located(field, np.arange(n))
    if isinstance(field, Uniform) and field.bound <= SPREAD:
        return order_numbers(words(field.stream, ids, field.bound))
    return order_numbers(np.array([field[v] for v in ids.tolist()], object))


def sampled_positions(
    field: PerVertex[Sequence[int]], vertices: Indices, degrees: Indices
) -> tuple[Indices, Indices]:
    """All pairs (vertex, position) that these vertices sample, given their positive degrees."""
    field, ids = _located(field, vertices)
    if isinstance(field, Samples) and field.streams:
        positions = [words(stream, ids, SPREAD) % degrees for stream in field.streams]
        return np.tile(vertices, len(positions)), np.concatenate(positions)
    pairs = [
        (v, sample % degree)
        for v, place, degree in zip(vertices.tolist(), ids.tolist(), degrees.tolist(), strict=True)
        for sample in field[place]
    ]
    table = np.array(pairs, np.int64).reshape(-1, 2)
    return table[:, 0], table[:, 1]
