"""graph6 and sparse6: one line of six bits to a character, on the vertices 0 to n - 1.

networkx has readers too, but they take a step of Python for each bit and believe any size.
"""

import re
from collections.abc import Iterator
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from localspan.files.labelled import LabelledGraph, Listing
from localspan.files.labels import NumberLabels
from localspan.files.limits import require_size
from localspan.files.text import Text
from localspan_spec.model.errors import InputError

MAX_DENSE_VERTICES = 50_000
"""For writing graph6, which takes n²/12 bytes however few the edges."""
_ZERO = ord("?")
_HEADER = re.compile(rb"(?:>>(?:graph|sparse)6<<)?\s*")
_SIZE = re.compile(rb"~~([?-~]{6})|~([?-}][?-~]{2})|([?-}])")


def _lines(text: Text) -> Iterator[tuple[int, bytes]]:
    bare = ((offset, _HEADER.sub(b"", line, count=1)) for offset, line in text.lines())
    return ((offset, line) for offset, line in bare if line and not line.startswith(b"#"))


def _sized(line: bytes) -> tuple[int, bytes] | None:
    """The number of vertices, and the rest of the line."""
    size = _SIZE.match(line)
    if not size:
        return None
    digits = reversed(size[1] or size[2] or size[3])
    return sum(digit - _ZERO << 6 * i for i, digit in enumerate(digits)), line[size.end() :]


def _dense_length(n: int) -> int:
    return -(-n * (n - 1) // 12) if n > 1 else 0


def recognises_dense(text: Text) -> bool:
    """Whether the text has the header, or lines that cannot be rows such as `ann|bob`."""
    if text.head.lstrip().startswith(b">>graph6<<"):
        return True
    lines = [line for _, line in islice(_lines(text), 20)]
    if not lines or not all(re.fullmatch(rb"[?-~]+", line) for line in lines):
        return False
    exact = all((s := _sized(line)) and len(s[1]) == _dense_length(s[0]) for line in lines)
    return exact or b"?" in lines[0] or lines[0].startswith(b"~")


def recognises_sparse(text: Text) -> bool:
    """Whether the text has the header, or a first line that starts with a colon."""
    first = next(_lines(text), (0, b""))[1]
    return text.head.lstrip().startswith(b">>sparse6<<") or bool(re.fullmatch(rb":[?-~]+", first))


def _only_graph(text: Text, mark: bytes) -> tuple[int, int, NDArray[np.uint8]]:
    """The offset of the graph's line, its number of vertices, and its groups of six bits."""
    lines = list(islice(_lines(text), 2))
    if not lines:
        raise text.cut_off("there is no graph")
    offset, line = lines[0]
    if not line.startswith(mark):
        raise text.error(offset, "sparse6 starts with a colon")
    if stray := re.compile(rb"[^?-~]").search(line, len(mark)):
        raise text.error(offset, f"character {stray.start() + 1:,} is not one of ? to ~")
    if len(lines) > 1:
        raise text.error(lines[1][0], "a second graph, or a broken line; give one graph to a file")
    sized = _sized(line[len(mark) :])
    if sized is None:
        raise text.cut_off("the number of vertices is incomplete")
    require_size(text.line(offset), len(text.data), sized[0])
    return offset, sized[0], np.frombuffer(sized[1], np.uint8) - np.uint8(_ZERO)


def _bits(groups: NDArray[np.uint8]) -> NDArray[np.uint8]:
    return np.unpackbits(groups[:, None], axis=1)[:, 2:]


def read_dense(text: Text, weight: str | None = None) -> Listing:
    """graph6: the upper triangle of the adjacency matrix, column by column."""
    offset, n, groups = _only_graph(text, b"")
    claim = f"{n:,} vertices take {_dense_length(n):,} characters, but there are {len(groups):,}"
    if len(groups) != _dense_length(n):
        raise text.cut_off(claim) if len(groups) < _dense_length(n) else text.error(offset, claim)
    filled = np.flatnonzero(groups)
    group, bit = np.nonzero(_bits(groups[filled]))
    places = 6 * filled[group] + bit
    if len(places) and places[-1] >= n * (n - 1) // 2:
        raise text.error(offset, "the bits that pad the last character are not zero")
    column_starts = np.cumsum(np.arange(n, dtype=np.int64))
    before = np.searchsorted(column_starts, places, side="right") - 1
    return Listing(NumberLabels(range(n)), places - column_starts[before], before + 1)


def _width(n: int) -> int:
    return max(n - 1, 1).bit_length()


def read_sparse(text: Text, weight: str | None = None) -> Listing:
    """sparse6: pairs (b, x). b advances the current vertex; x is a neighbour, or a later vertex."""
    offset, n, groups = _only_graph(text, b":")
    bits, size = _bits(groups).ravel(), 1 + _width(n)
    pairs = bits[: len(bits) // size * size].reshape(-1, size)
    x = np.zeros(len(pairs), np.int64)
    for column in pairs.T[1:]:
        x = x << 1 | column
    steps = np.cumsum(pairs[:, 0], dtype=np.int64)
    # The current vertex follows v = max(v + b, x), which unrolls to a running maximum.
    current = steps + np.maximum.accumulate(np.append(0, x - steps))[:-1]
    inside = np.maximum(current, x) < n
    padding = bits[size * np.count_nonzero(inside) :]
    if len(padding) > 5 or not padding[1:].all():
        raise text.error(offset, "the line is cut off, or names a vertex past the last")
    edges = inside & (x <= current)
    return Listing(NumberLabels(range(n)), x[edges], current[edges])


def _size_field(n: int) -> str:
    prefix, digits = ("", 1) if n < 63 else ("~", 3) if n < 258_048 else ("~~", 6)
    return prefix + "".join(chr(_ZERO + (n >> 6 * i & 63)) for i in reversed(range(digits)))


def _characters(groups: NDArray[np.uint8]) -> str:
    return (groups + np.uint8(_ZERO)).tobytes().decode()


def write_dense(source: LabelledGraph) -> Iterator[str]:
    """graph6, with no header."""
    n = source.graph.n
    if n > MAX_DENSE_VERTICES:
        raise InputError(
            f"graph6 is written for up to {MAX_DENSE_VERTICES:,} vertices; use sparse6"
        )
    low, high = source.graph.edges().astype(np.int64).T
    group, bit = np.divmod(high * (high - 1) // 2 + low, 6)
    groups = np.zeros(_dense_length(n), np.uint8)
    np.bitwise_or.at(groups, group, (32 >> bit).astype(np.uint8))
    yield f"{_size_field(n)}{_characters(groups)}\n"


def write_sparse(source: LabelledGraph) -> Iterator[str]:
    """sparse6, with no header."""
    n, width = source.graph.n, _width(source.graph.n)
    edges = source.graph.edges()
    low, high = edges[np.argsort(edges[:, 1], kind="stable")].astype(np.int64).T
    gap = np.diff(high, prepend=0)
    jumps = np.flatnonzero(gap > 1)
    pairs = np.insert(np.where(gap == 1, 1 << width | low, low), jumps, 1 << width | high[jumps])
    bits = np.column_stack([(pairs >> i & 1).astype(np.uint8) for i in range(width, -1, -1)])
    padding = np.ones(-bits.size % 6, np.uint8)
    if len(padding) > width and n == 1 << width and high[-1] == n - 2:
        padding[0] = 0  # All ones would spell a loop at the last vertex.
    groups = np.packbits(np.append(bits, padding).reshape(-1, 6), axis=1).ravel()
    yield f":{_size_field(n)}{_characters(groups >> np.uint8(2))}\n"
