"""Format 1 of the store: a header, a body of five sections, and a checksum per block of the body.

All integers are little-endian. docs/reference/graph-files.md has the table of fields.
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

from localspan.files.labelled import LabelledGraph
from localspan_spec.model.errors import InputError

MAGIC = b"\x89LSPAN\r\n"
"""As in PNG, a transfer that treats the file as text cannot leave this intact."""
VERSION = 1
BLOCK = 2**14
CHECKSUM = struct.Struct("<I")
_PREFIX = struct.Struct("<8sI")
_FIELDS = struct.Struct("<I5Q16s")
HEADER_SIZE = _PREFIX.size + _FIELDS.size + CHECKSUM.size + 4


class Starts(NamedTuple):
    """Where each part of the file starts."""

    offsets: int
    label_offsets: int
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

    @property
    def starts(self) -> Starts:
        """Where each section starts. There are no gaps, and the widest entries come first."""
        table = 8 * (self.n + 1)
        sizes = (HEADER_SIZE, table, table, 4 * self.arcs, self.label_bytes, self.note_bytes)
        return Starts(*accumulate(sizes))

    @property
    def blocks(self) -> int:
        """The number of blocks in the body; the last may be short."""
        return -(-(self.starts.checksums - HEADER_SIZE) // BLOCK)

    def checksum(self, number: int, block: bytes | memoryview) -> int:
        """A block's CRC-32. It covers the digest and the place, so a stray block does not pass."""
        return zlib.crc32(block, zlib.crc32(self.digest + number.to_bytes(8, "little")))

    def packed(self) -> bytes:
        """The first bytes of the file."""
        fields = _PREFIX.pack(MAGIC, VERSION) + _FIELDS.pack(*astuple(self)) + bytes(4)
        return fields + CHECKSUM.pack(zlib.crc32(fields))

    @classmethod
    def unpacked(cls, start: bytes, size: int) -> "Header":
        """The header of a file of `size` bytes that starts thus."""
        if not MAGIC.startswith(start[: len(MAGIC)]):
            raise InputError("this is not a store, or its first bytes are damaged")
        if size < HEADER_SIZE:
            raise InputError(f"the store is cut off in its header, after {size} bytes")
        if (version := _PREFIX.unpack_from(start)[1]) != VERSION:
            raise InputError(
                f"the store has format {version}, and this localspan reads format {VERSION}; "
                "it is damaged, or needs a newer localspan"
            )
        header = cls(*_FIELDS.unpack_from(start, _PREFIX.size))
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
    notes = json.dumps(source.notes).encode()
    body = b"".join(
        [
            np.ascontiguousarray(graph.offsets, "<i8").data,
            np.ascontiguousarray(label_offsets, "<i8").data,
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
    )
    yield header.packed()
    yield body
    for number in range(header.blocks):
        yield CHECKSUM.pack(header.checksum(number, body[number * BLOCK : (number + 1) * BLOCK]))
