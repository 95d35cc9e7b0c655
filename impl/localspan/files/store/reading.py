"""Probing a store. No byte is used before the checksum of its block has been seen to hold."""

import json
import math
import mmap
import os
import struct
from bisect import bisect_left
from collections.abc import Callable
from itertools import pairwise
from pathlib import Path

import numpy as np

from localspan.array_graph import ArrayGraph
from localspan.files.labelled import WEIGHT_ADVICE, LabelledGraph, loss_notes
from localspan.files.labels import Labels, NumberLabels, TextLabels
from localspan.files.lengths import UNNAMED, unknown_weight
from localspan.files.store.layout import BLOCK, CHECKSUM, HEADER_SIZE, WITH_LENGTHS, Header, damaged
from localspan.files.text import blaming, shown_name
from localspan.outputs import declare_input
from localspan_spec.model.errors import InputError

CHECKED_AT_ONCE = 2**22
"""A store of up to this many bytes is checked whole on opening, which takes a few milliseconds."""
_SPAN = struct.Struct("<2q")
_LENGTH = struct.Struct("<d")
_TARGET = struct.Struct("<i")


class Store:
    """The oracle of a store, with ascending lists. `Store.open` maps one from its file.

    Parameters
    ----------
    data : bytes or mmap
        The content of the store.
    name : str or path
        What errors call the store.

    Attributes
    ----------
    has_lengths : bool
        Whether `length` gives lengths from the store. Otherwise every edge has length 1.

    Raises
    ------
    InputError
        On opening or at any probe, if the bytes that it needs are damaged.

    Examples
    --------
    >>> import io
    >>> from localspan.files import read_graph, write_graph
    >>> output = io.BytesIO()
    >>> _ = write_graph(read_graph(io.StringIO("a b\\nb c\\n")), output, format="store")
    >>> store = Store(output.getvalue(), "path.store")
    >>> store.degree(1), store.labels[store.neighbor(1, 1)]
    (2, 'c')
    """

    def __init__(self, data: bytes | mmap.mmap, name: str | Path) -> None:
        self._data, self._name = data, name
        self._path = os.path.realpath(name) if isinstance(data, mmap.mmap) else None
        with blaming(name):
            self._header = header = Header.unpacked(data[:HEADER_SIZE], len(data))
        self.n, self.max_degree, self.edge_count = header.n, header.max_degree, header.arcs // 2
        self.digest = header.digest.hex()
        """Equal for two stores exactly if their contents are."""
        self.labels: Labels = _StoredLabels(self._label, header.n, bool(header.numeric))
        self.has_lengths = header.version == WITH_LENGTHS
        self._starts = header.starts
        self._sound: set[int] = set()
        if len(data) <= CHECKED_AT_ONCE:
            self.check()

    @classmethod
    def open(cls, path: str | Path) -> "Store":
        """Map the file into memory. Replacing the file later does not disturb this store."""
        declare_input(path)
        with blaming(path), open(path, "rb") as stream:
            data = mmap.mmap(stream.fileno(), 0, access=mmap.ACCESS_READ) if stream.read(1) else b""
        return cls(data, path)

    def __reduce__(self) -> tuple[object, ...]:
        """A mapped store is pickled and copied as its path, however large it is."""
        state = {"has_lengths": self.has_lengths}
        if self._path is None:
            return Store, (self._data, self._name), state
        return _reopened, (self._path, self._header), state

    @property
    def bytes_read(self) -> int:
        """The size of the blocks that have been touched so far."""
        return min(BLOCK * len(self._sound), len(self._data))

    def check(self) -> None:
        """Refuse the store if any of its blocks is damaged."""
        self._touch(HEADER_SIZE, self._starts.checksums)

    def degree(self, v: int, /) -> int:
        """The number of neighbours of `v`."""
        return len(self._arcs(v))

    def neighbor(self, v: int, i: int, /) -> int | None:
        """The neighbour at position `i` of `v`, or None past the end."""
        arcs = self._arcs(v)
        return self._target(arcs[i]) if 0 <= i < len(arcs) else None

    def index(self, u: int, v: int, /) -> int | None:
        """The position of `v` in `u`'s list, or None if they are not adjacent."""
        arcs = self._arcs(u)
        i = bisect_left(arcs, v, key=self._target)
        return i if i < len(arcs) and self._target(arcs[i]) == v else None

    def length(self, v: int, i: int, /) -> float | None:
        """The length of the edge at position `i` of `v`, or None past the end."""
        arcs = self._arcs(v)
        if not 0 <= i < len(arcs):
            return None
        if not self.has_lengths:
            return 1.0
        at = self._starts.lengths + _LENGTH.size * arcs[i]
        self._touch(at, at + _LENGTH.size)
        length: float = _LENGTH.unpack_from(self._data, at)[0]
        if not 0 <= length < math.inf:
            raise self._damaged(f"it holds the length {length}")
        return length

    def _texts(self) -> list[str]:
        """The notes, after the name of the lengths if the store holds lengths."""
        self._touch(self._starts.notes, self._starts.checksums)
        try:
            return [*map(str, json.loads(self._data[self._starts.notes : self._starts.checksums]))]
        except (ValueError, TypeError):
            raise self._damaged("its labels or notes are not text") from None

    def loaded(self) -> LabelledGraph:
        """The whole graph in memory, with the notes on the file that it came from."""
        self.check()
        data, starts = self._data, self._starts
        try:
            labels = self._loaded_labels()
        except (ValueError, TypeError):
            raise self._damaged("its labels or notes are not text") from None
        offsets = np.frombuffer(data, "<i8", self.n + 1, starts.offsets).astype(np.int64)
        targets = np.frombuffer(data, "<i4", self._header.arcs, starts.targets).astype(np.int32)
        ascending = (offsets[1:] >= offsets[:-1]).all()
        tiled = (offsets[0], offsets[-1]) == (0, len(targets)) and ascending
        if not tiled or not ((targets >= 0) & (targets < self.n)).all():
            raise self._damaged("its lists are out of range")
        notes, lengths, weight = self._texts(), None, None
        if self._header.version == WITH_LENGTHS:
            weight, *notes = notes or [UNNAMED]
        if self.has_lengths:
            lengths = np.frombuffer(data, "<f8", len(targets), starts.lengths).astype(np.float64)
            if not ((lengths >= 0) & (lengths < math.inf)).all():
                raise self._damaged("its lengths are out of range")
        graph = ArrayGraph(offsets, targets, lengths)
        return LabelledGraph(
            graph, labels, "store", tuple(notes), weight if self.has_lengths else None
        )

    def _loaded_labels(self) -> Labels:
        cuts = np.frombuffer(self._data, "<i8", self.n + 1, self._starts.label_offsets)
        names = self._data[self._starts.labels : self._starts.notes]
        if self.n and (first := names[: cuts[1]]) in (b"0", b"1"):
            # Only numbered vertices can be declared by the million.
            numbers = NumberLabels(range(int(first), int(first) + self.n))
            their_cuts, their_names = numbers.encoded()
            if names == their_names and np.array_equal(cuts, their_cuts):
                return numbers
        return TextLabels(names[start:end].decode() for start, end in pairwise(cuts.tolist()))

    def _arcs(self, v: int) -> range:
        return self._span(self._starts.offsets, v, self._header.arcs)

    def _span(self, table: int, v: int, limit: int) -> range:
        if not 0 <= v < self.n:
            raise IndexError(f"{v} is not a vertex")
        at = table + 8 * v
        self._touch(at, at + _SPAN.size)
        start, end = _SPAN.unpack_from(self._data, at)
        if not 0 <= start <= end <= limit:
            raise self._damaged(f"the entry of vertex {v} is out of range")
        return range(start, end)

    def _target(self, arc: int) -> int:
        at = self._starts.targets + _TARGET.size * arc
        self._touch(at, at + _TARGET.size)
        target: int = _TARGET.unpack_from(self._data, at)[0]
        if not 0 <= target < self.n:
            raise self._damaged(f"it lists the vertex {target}")
        return target

    def _label(self, v: int) -> str:
        span = self._span(self._starts.label_offsets, v, self._header.label_bytes)
        start, end = self._starts.labels + span.start, self._starts.labels + span.stop
        self._touch(start, end)
        try:
            return self._data[start:end].decode()
        except UnicodeDecodeError:
            raise self._damaged(f"the label of vertex {v} is not text") from None

    def _touch(self, start: int, end: int) -> None:
        """Check each block that holds one of these bytes, if it has not been checked before."""
        number, last = (start - HEADER_SIZE) // BLOCK, (end - 1 - HEADER_SIZE) // BLOCK
        while number <= last:
            if number not in self._sound:
                self._check_block(number)
            number += 1

    def _check_block(self, number: int) -> None:
        start = HEADER_SIZE + BLOCK * number
        end = min(start + BLOCK, self._starts.checksums)
        stored = CHECKSUM.unpack_from(self._data, self._starts.checksums + CHECKSUM.size * number)
        if self._header.checksum(number, self._data[start:end]) != stored[0]:
            raise self._damaged(f"bytes {start:,} to {end - 1:,} fail their checksum")
        self._sound.add(number)

    def _damaged(self, cause: str) -> InputError:
        return InputError(f"{shown_name(self._name)}: {damaged(cause)}")


def apply_weight(store: Store, weight: str | None) -> tuple[str, ...]:
    """Make a store use its lengths only if `weight` names them, and otherwise return a note."""
    if weight is None:
        ignored, store.has_lengths = store.edge_count if store.has_lengths else 0, False
        return tuple(note + WEIGHT_ADVICE for note in loss_notes(weighted=ignored))
    names = dict.fromkeys([*store._texts()[:1], UNNAMED] if store.has_lengths else ())
    if weight.casefold() not in map(str.casefold, names):
        error = unknown_weight(weight, map(repr, names))
        advice = "" if names else ", as the store was written without --weight"
        raise InputError(f"{shown_name(store._name)}: {error}{advice}")
    return ()


def _reopened(path: str, header: Header) -> Store:
    """The store at this path, which must still have this header and so this content."""
    store = Store.open(path)
    if store._header != header:
        raise InputError(f"{path}: the store was replaced by another graph after it was opened")
    return store


class _StoredLabels(Labels):
    """Labels that are read as they are asked for."""

    def __init__(self, read: Callable[[int], str], n: int, numeric: bool) -> None:
        self._read, self._n, self.numeric = read, n, numeric

    def __len__(self) -> int:
        return self._n

    def _label(self, v: int) -> str:
        return self._read(v)
