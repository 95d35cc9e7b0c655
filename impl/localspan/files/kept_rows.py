"""A spanner as a selection of an edge list's own rows: writing one, and knowing one again."""

import os
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

import numpy as np

from localspan.array_graph import ArrayGraph, pack
from localspan.files import arguments, formats
from localspan.files.edge_list.guessing import guess
from localspan.files.edge_list.layout import Hints
from localspan.files.edge_list.reading import heading
from localspan.files.labelled import LabelledGraph, Listing, Rows
from localspan.files.reading import Options, read_content
from localspan.files.text import as_text, file_bytes, shown_name
from localspan.files.writing import write_pieces
from localspan_spec.model.errors import InputError

_DELIMITERS = {"csv": (b",", b";"), "tsv": (b"\t",)}
_COMPARED = 20
"""How many of a file's first lines must be lines of the graph's file."""


class Table:
    """An edge list that is read so that some of its rows can be written in `written` format."""

    def __init__(self, path: str, options: Options, written: str) -> None:
        if written not in formats.EDGE_LISTS:
            raise InputError(f"--keep-columns writes rows of an edge list, and not {written}")
        content = read_content(path, options, with_rows=True)
        if isinstance(content, LabelledGraph) or content.listing.rows is None:
            format = "ncol" if content.format == "edgelist" else content.format
            raise InputError(
                f"{shown_name(path)}: --keep-columns needs an edge list with columns, such as a "
                f"CSV file, and this is {format}"
            )
        self._listing: Listing = content.listing
        self._rows: Rows = content.listing.rows
        delimiter = self._rows.delimiter
        is_alike = written == formats.implied_by_name(path)
        if not is_alike and delimiter not in _DELIMITERS.get(written, [delimiter]):
            raise InputError(
                f"--keep-columns leaves the rows as they are, with {delimiter.decode()!r} between "
                f"their fields, which is not {written}; end the output's name in .txt"
            )
        self.source = content.listing.simplified(content.format)

    def write(self, kept: ArrayGraph, path: str) -> None:
        """Write the heading and, in the file's order, the first shortest row of each kept edge."""
        write_pieces(path, self._pieces(kept))

    def _pieces(self, kept: ArrayGraph) -> Iterator[bytes]:
        listing, data = self._listing, self._rows.data
        chosen = np.flatnonzero(kept.has_edges(listing.first, listing.second))
        first, second = listing.first[chosen], listing.second[chosen]
        edges = pack(np.minimum(first, second), np.maximum(first, second))
        order = np.lexsort([edges] if listing.lengths is None else [listing.lengths[chosen], edges])
        chosen = np.sort(chosen[order[np.diff(edges[order], prepend=-1) != 0]])
        yield self._rows.heading
        for spans in np.array_split(self._rows.spans[chosen], 1 + len(chosen) // 2**16):
            yield b"".join(data[start:end].rstrip(b"\n") + b"\n" for start, end in spans.tolist())


def options_for_rows(path: str, graph: str, options: Options) -> Options | None:
    """How to read `path` if it opens with the heading and rows of the edge list `graph`.

    Fewer rows may suggest another layout, so that of the graph is spelled out. The answer is None
    for any other file, and for a pipe, which cannot be read twice.
    """
    if "-" in (path, graph) or not (os.path.isfile(path) and os.path.isfile(graph)):
        return None
    with suppress(InputError, OSError):
        rows = as_text(file_bytes(path))
        if options == Options() and re.search(rb"\n\w+[ ,\t]\w+\n\Z", rows.data[-200:]):
            return None  # Rows of two plain fields are not worth a second reading of the graph.
        text = as_text(file_bytes(graph), options.encoding)
        delimiter = options.delimiter or {"tsv": "tab"}.get(options.format or "")
        columns, weight = arguments.columns_text(options.columns), options.weight
        hints = Hints(
            options.header, delimiter, columns, options.comments, arguments.weight_text(weight)
        )
        layout = guess(text, hints).layout
        if not layout.sample or not rows.data.startswith(above := heading(text, layout)):
            return None
        start = layout.sample[0].start
        for line in islice(re.finditer(rb".*\n", rows.data[len(above) :]), _COMPARED):
            if not text.data.startswith(line[0], start) and b"\n" + line[0] not in text.data:
                return None
        return options._replace(
            format="edgelist",
            encoding=None,
            header=bool(layout.header and layout.names),
            delimiter=layout.syntax.delimiter.decode(),
            columns=[column + 1 for column in layout.columns],
            weight=None,
        )
    return None
