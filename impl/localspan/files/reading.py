"""Reading a graph from a file of any format."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from localspan.files import edge_list, formats
from localspan.files.labelled import LabelledGraph
from localspan.files.layout import Hints
from localspan.files.text import Text, as_text, unpacked
from localspan_spec.model.errors import InputError


def read_graph(
    path: str | Path,
    *,
    format: str | None = None,
    encoding: str | None = None,
    header: bool | None = None,
    delimiter: str | None = None,
    columns: str | None = None,
    comments: bool | None = None,
) -> LabelledGraph:
    """The simple undirected graph in a file; `-` is standard input.

    `format` overrides detection. The options after `encoding` describe an edge list.
    """
    chosen = None if format is None else formats.format_named(format)
    by_name = formats.implied_by_name(path)
    with blaming(path):
        data = file_bytes(path)
        text = as_text(data, encoding)
        del data
        return parse(text, Hints(header, delimiter, columns, comments), chosen, by_name)


def parse(
    text: Text, hints: Hints, chosen: str | None = None, by_name: str | None = None
) -> LabelledGraph:
    """The graph in a text. The chosen format outranks the content, and that the file's name."""
    if chosen in ("csv", "tsv") and hints.delimiter is None and not _other_marks(text, chosen):
        hints = replace(hints, delimiter=formats.EDGE_LISTS[chosen])
    marked = chosen or formats.implied_by_content(text, by_name if hints == Hints() else "edgelist")
    name = marked or by_name or "edgelist"
    if name in formats.EDGE_LISTS:
        return edge_list.read(text, hints).simplified("edgelist")
    try:
        listing = formats.STRUCTURED[name].read(text)
    except InputError as error:
        if marked:
            raise
        raise InputError(f"{error} (read as {name} for its name; --format overrides)") from None
    if hints != Hints():
        listing.notes.append(f"read as {name}, so the options for edge lists had no effect")
    return listing.simplified(name)


def _other_marks(text: Text, chosen: str) -> bool:
    """Whether a file that is called CSV may have semicolons, as in much of Europe."""
    return chosen == "csv" and b";" in text.head


def file_bytes(path: str | Path) -> bytes:
    """The decompressed content of a file or, for `-`, of standard input."""
    if str(path) != "-":
        with open(path, "rb") as stream:
            return unpacked(stream)
    if sys.stdin is None:
        raise InputError("it is closed")
    return unpacked(sys.stdin.buffer)


def shown_name(path: str | Path) -> str:
    """What messages call a file."""
    return "standard input" if str(path) == "-" else str(path)


@contextmanager
def blaming(path: str | Path) -> Iterator[None]:
    """Turn each failure to read into an `InputError` that names the file."""
    try:
        yield
    except OSError as error:
        raise InputError(f"cannot read {shown_name(path)}: {error.strerror or error}") from None
    except MemoryError:
        raise InputError(f"{shown_name(path)}: there is not enough memory to read it") from None
    except InputError as error:
        raise InputError(f"{shown_name(path)}: {error}") from None
