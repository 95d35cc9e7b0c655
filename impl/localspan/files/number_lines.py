"""Lines of vertex numbers, as DIMACS and Matrix Market have them, read a block at a time."""

import io
import re
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from localspan.files.lengths import Lengths
from localspan.files.text import Text
from localspan_spec.model.errors import InputError

BLOCK = 2**19
"""Bytes matched at once: enough to hide the cost of a call, and few enough to stay in cache."""
COUNT = rb"[0-9]{1,18}+"


def number_columns(
    block: bytes, columns: tuple[int, ...], delimiter: str | None = None
) -> tuple[NDArray[np.int64], list[bytes]]:
    """Two columns of integers from a block whose syntax has been checked, and any third as text."""
    if delimiter and len(delimiter) > 1:
        block, delimiter = block.replace(delimiter.encode(), delimiter[0].encode()), delimiter[0]
    parts = [("ends", np.int64, (2,)), ("text", object, ())]
    rows = np.loadtxt(
        io.BytesIO(block),
        np.dtype(parts[: len(columns) - 1]),
        comments=None,
        delimiter=delimiter,
        usecols=columns,
        ndmin=1,
        encoding="latin-1",
    )
    fields = list(map(str.encode, rows["text"].tolist())) if len(columns) > 2 else []
    return np.ascontiguousarray(rows["ends"]), fields


def vertex_pairs(
    text: Text,
    start: int,
    n: int,
    row: bytes,
    columns: tuple[int, ...],
    other: Callable[[int, bytes], None],
    lengths: Lengths | None = None,
) -> NDArray[np.int32]:
    """The vertices, given from 1 in the first two `columns`, of each line that matches `row`.

    `lengths`, if given, gets the third of the columns.
    `other` gets each other line that is not blank, with its offset, and may refuse it.
    """
    run = re.compile(rb"(?:[ \t]*+(?:%s)[ \t]*+\n++)+" % row)
    blocks = [np.empty((0, 2), np.int32)]
    while start < len(text.data):
        match = run.match(text.data, start, max(start + BLOCK, text.after(start)))
        if not match:
            if line := text.data[start : text.after(start)].strip():
                other(start, line)
            start = text.after(start)
            continue
        pairs, fields = number_columns(match[0], columns if lengths else columns[:2])
        offsets = (offset for offset, _ in text.statements(start=start))
        if len(stray := np.flatnonzero(((pairs < 1) | (pairs > n)).any(axis=1))):
            offset = next(offset for i, offset in enumerate(offsets) if i == stray[0])
            raise out_of_range(text, offset, n)
        if lengths:
            lengths.extend(fields, offsets)
        blocks.append((pairs - 1).astype(np.int32))
        start = match.end()
    return np.concatenate(blocks)


def out_of_range(text: Text, offset: int, n: int) -> InputError:
    """The error for a line that names a vertex which the header does not allow."""
    return text.error(offset, f"the vertices are numbered from 1 to {n:,}")


def require_count(text: Text, header: int, declared: int, listed: int, noun: str) -> None:
    """Refuse a file that holds more or fewer entries than the line at `header` declares."""
    if listed < declared:
        claim = f"line {text.line(header)} declares {declared:,} {noun}"
        raise text.cut_off(f"{claim}, but there are {listed:,}")
    if listed > declared:
        raise text.error(header, f"there are {listed:,} {noun}, but this declares {declared:,}")
