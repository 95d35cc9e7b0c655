"""Reading a graph from a file of any format."""

import sys
from pathlib import Path

from localspan.files import dimacs, edge_list
from localspan.files.labelled import LabelledGraph
from localspan.files.layout import Hints
from localspan.files.text import as_text, unpacked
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
    """The simple undirected graph in a file; `-` is standard input."""
    try:
        with sys.stdin.buffer if path == "-" else open(path, "rb") as stream:
            text = as_text(unpacked(stream), encoding)
        if format == "dimacs" or dimacs.recognises(text):
            return dimacs.read(text).simplified("dimacs")
        hints = Hints(header, delimiter, columns, comments)
        return edge_list.read(text, hints).simplified("edgelist")
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror or error}") from None
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
