"""The bytes of a store: a header, a body of sections, and a checksum per block of the body.

Format 2 is format 1 with a section of lengths, and is written only for a graph that has lengths.
All numbers are little-endian. docs/reference/graph-files.md has the table of fields.
"""

import hashlib
import json
import struct
import zlib
from collections.abc import Iterator
from dataclasses import astuple, dataclass
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from localspan.files.labelled import SIDES_ADVICE, WEIGHT_ADVICE, LabelledGraph
from localspan.files.lengths import UNNAMED
from localspan_spec.model.errors import InputError

MAGIC = b"\x89LSPAN\r\n"
"""As in PNG, a transfer that treats the file as text cannot leave this intact."""
PLAIN, WITH_LENGTHS = 1, 2
"""The versions of the format."""
BLOCK = 2**14
CHECKSUM = struct.Struct("<I")
_PREFIX = struct.Struct("<8sI")
_FIELDS = struct.Struct("<I5Q16s")
HEADER_SIZE = _PREFIX.size + _FIELDS.size + CHECKSUM.size + 4


class Starts(NamedTuple):
    """Where each part of the file starts."""

    offsets: int
    label_offsets: int
    lengths: int
    targets: int
    labels: int
    notes: int
    checksums: int


@dataclass(frozen=True)
class Header:
    """All that is known of a store before any block is read."""

    numeric: int
    """1 if the labels are ordered by value, 0 if by code point."""
    n: int
    arcs: int
    max_degree: int
    label_bytes: int
    note_bytes: int
    digest: bytes
    """The first half of the body's SHA-256."""
    version: int = PLAIN

    @property
    def starts(self) -> Starts:
        """Where each section starts. There are no gaps, and the widest entries come first."""
        table = 8 * (self.n + 1)
        lengths = 8 * self.arcs if self.version == WITH_LENGTHS else 0
        arrays = table, table, lengths, 4 * self.arcs
        return Starts(*accumulate((HEADER_SIZE, *arrays, self.label_bytes, self.note_bytes)))

    @property
    def blocks(self) -> int:
        """The number of blocks in the body; the last may be short."""
        return -(-(self.starts.checksums - HEADER_SIZE) // BLOCK)

    def checksum(self, number: int, block: bytes | memoryview) -> int:
        """A block's CRC-32. It covers the digest and the place, so a stray block does not pass."""
        return zlib.crc32(block, zlib.crc32(self.digest + number.to_bytes(8, "little")))

    def packed(self) -> bytes:
        """The first bytes of the file."""
        fields = _PREFIX.pack(MAGIC, self.version) + _FIELDS.pack(*astuple(self)[:-1]) + bytes(4)
        return fields + CHECKSUM.pack(zlib.crc32(fields))

    @classmethod
    def unpacked(cls, start: bytes, size: int) -> "Header":
        """The header of a file of `size` bytes that starts thus."""
        if not MAGIC.startswith(start[: len(MAGIC)]):
            raise InputError("this is not a store, or its first bytes are damaged")
        if size < HEADER_SIZE:
            raise InputError(f"the store is cut off in its header, after {size} bytes")
        if (version := _PREFIX.unpack_from(start)[1]) not in (PLAIN, WITH_LENGTHS):
            raise InputError(
                f"the store has format {version}, and this localspan reads formats 1 and 2; "
                "it is damaged, or needs a newer localspan"
            )
        header = cls(*(*_FIELDS.unpack_from(start, _PREFIX.size), version))
        if header.packed() != start[:HEADER_SIZE]:
            raise damaged("its header fails its checksum")
        declared = header.starts.checksums + CHECKSUM.size * header.blocks
        if size < declared:
            raise InputError(f"the store is cut off: it has {size:,} of {declared:,} bytes")
        if size > declared:
            raise damaged(f"it has {size:,} bytes, and not {declared:,}")
        return header


def has_magic(start: bytes) -> bool:
    """Whether a file that starts thus is meant as a store, even one with changed line ends."""
    return bool(start) and MAGIC.startswith(start[: len(MAGIC) - 2])


def damaged(cause: str) -> InputError:
    """The error for a store that is not as it was written."""
    return InputError(f"the store is damaged: {cause}; write it again with `localspan store`")


def store_pieces(source: LabelledGraph) -> Iterator[bytes]:
    """The bytes of the store. They depend only on the graph, its labels and its notes."""
    graph = source.graph
    label_offsets, labels = source.labels.encoded()
    # Advice on reading the source does not apply to the store.
    remarks = [note.removesuffix(WEIGHT_ADVICE).removesuffix(SIDES_ADVICE) for note in source.notes]
    weighted = graph.lengths is not None
    notes = json.dumps([source.weight or UNNAMED, *remarks] if weighted else remarks).encode()
    body = b"".join(
        [
            np.ascontiguousarray(graph.offsets, "<i8").data,
            np.ascontiguousarray(label_offsets, "<i8").data,
            np.ascontiguousarray(graph.lengths if weighted else (), "<f8").data,
            np.ascontiguousarray(graph.targets, "<i4").data,
            labels,
            notes,
        ]
    )
    header = Header(
        int(source.labels.numeric),
        graph.n,
        len(graph.targets),
        graph.max_degree,
        int(label_offsets[-1]),
        len(notes),
        hashlib.sha256(body).digest()[:16],
        WITH_LENGTHS if weighted else PLAIN,
    )
    yield header.packed()
    yield body
    for number in range(header.blocks):
        yield CHECKSUM.pack(header.checksum(number, body[number * BLOCK : (number + 1) * BLOCK]))
