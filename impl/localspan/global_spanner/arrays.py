"""Sets, groups and ragged lists as flat arrays."""

from collections.abc import Iterable, Iterator
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from localspan.array_graph import ArrayGraph, Integers, pack
from localspan.batching import batch_size

Flags: TypeAlias = NDArray[np.bool_]
Ids: TypeAlias = NDArray[np.int32]
Indices: TypeAlias = NDArray[np.int64]
Keys: TypeAlias = NDArray[np.int64]
"""Packed pairs, such as edges."""

NONE = np.iinfo(np.int64).max
"""The least of no keys."""


def chunk_size() -> int:
    """Entries per batch: enough to hide numpy's overhead, few enough to stay in the cache."""
    return batch_size(1 << 17)


def edge_keys(u: Integers, v: Integers) -> Keys:
    """The edges {u, v} as integers that sort by rank."""
    return pack(np.minimum(u, v), np.maximum(u, v))


def unpack(keys: Keys) -> tuple[Ids, Ids]:
    """The two halves of each packed pair."""
    return (keys >> 32).astype(np.int32), keys.astype(np.int32)


def run_starts(values: Integers | NDArray[np.float64]) -> Flags:
    """Whether each entry differs from the one before it."""
    starts = np.ones(len(values), np.bool_)
    np.not_equal(values[1:], values[:-1], out=starts[1:])
    return starts


def union(batches: Iterable[Integers]) -> Keys:
    """The distinct values, ascending, in memory that their repeats do not inflate."""
    merged = np.empty(0, np.int64)
    waiting: list[Integers] = []
    count = 0
    for batch in batches:
        waiting.append(batch)
        count += len(batch)
        if count > len(merged) + 32 * chunk_size():
            merged, count = _merge(merged, waiting), 0
    return _merge(merged, waiting)


def _merge(merged: Keys, waiting: list[Integers]) -> Keys:
    """Empty the waiting batches into the ascending values."""
    values = np.concatenate([merged, *waiting], dtype=np.int64)
    waiting.clear()
    fresh = values[len(merged) :]
    # The stable sort merges ascending runs, so it is the quicker one only if they are long.
    if 64 * np.count_nonzero(fresh[1:] < fresh[:-1]) > len(fresh):
        fresh.sort()
    values.sort(kind="stable")
    return values[run_starts(values)]


def stable_order(values: Integers) -> Indices:
    """The stable argsort of non-negative values in linear time, 16 bits a pass.

    numpy has a radix sort for no wider type.
    """
    order = values.astype(np.uint16).argsort(kind="stable")
    for shift in range(16, int(values.max(initial=0)).bit_length(), 16):
        order = order[(values >> shift).astype(np.uint16)[order].argsort(kind="stable")]
    return order


def least(groups: Indices, values: Indices, bound: int) -> tuple[Indices, Indices]:
    """The groups that occur, all below `bound`, ascending; and the least value in each."""
    if bound <= 8 * len(groups):
        table = np.full(bound, NONE)
        np.minimum.at(table, groups, values)
        present = (table != NONE).nonzero()[0]
        return present, table[present]
    order = stable_order(groups)
    groups = groups[order]
    starts = run_starts(groups).nonzero()[0]
    return groups[starts], np.minimum.reduceat(values[order], starts)


def offsets_of(counts: Integers) -> Indices:
    """Where each of some consecutive lists starts, and where the last one ends."""
    offsets = np.zeros(len(counts) + 1, np.int64)
    counts.cumsum(out=offsets[1:])
    return offsets


def spread(offsets: Indices, rows: Integers) -> tuple[Indices, Indices]:
    """The length of each of these lists, and the indices of their entries, one list after another.

    `x.repeat(lengths)` then carries a value from each row to its entries.
    """
    starts = offsets[rows]
    lengths = offsets[1:][rows] - starts
    return lengths, ranges(starts, lengths)


def ranges(starts: Indices, lengths: Indices) -> Indices:
    """The ranges with these starts and lengths, one after another."""
    entries: Indices = (starts + lengths - lengths.cumsum()).repeat(lengths)
    entries += np.arange(len(entries))
    return entries


def chunks(weights: Integers, scale: int = 1) -> Iterator[slice]:
    """Consecutive ranges that weigh about `chunk_size() / scale`, or hold one heavier item."""
    before = offsets_of(weights)
    start = 0
    while start < len(weights):
        stop = int(before.searchsorted(before[start] + chunk_size() // scale, side="right")) - 1
        yield slice(start, stop := max(stop, start + 1))
        start = stop


def arcs_from(graph: ArrayGraph, vertices: Indices) -> Iterator[tuple[Indices, Indices]]:
    """The arcs out of these vertices as (tails, heads), in order, in batches of whole lists."""
    for part in chunks(graph.degrees[vertices]):
        lengths, arcs = spread(graph.offsets, vertices[part])
        yield vertices[part].repeat(lengths), graph.targets[arcs].astype(np.int64)


def subgraph(graph: ArrayGraph, keeps: Flags) -> ArrayGraph:
    """The graph of the flagged arcs, which must come in opposite pairs."""
    arcs = keeps.nonzero()[0]
    return ArrayGraph(arcs.searchsorted(graph.offsets), graph.targets[arcs])


def order_numbers(values: Integers) -> Ids:
    """The place of each entry in the order by (value, index)."""
    places = np.empty(len(values), np.int32)
    places[values.argsort(kind="stable")] = np.arange(len(values), dtype=np.int32)
    return places
