"""The options of every command that reads a graph file."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from localspan_check.cli.output import note

if TYPE_CHECKING:
    from localspan.files import LabelledGraph

Format = Annotated[
    str | None,
    typer.Option(
        "--format",
        metavar="F",
        help="edgelist, csv, tsv, mtx, dimacs, metis, graph6, sparse6, graphml, gml, pajek or "
        "store; detected if unset.",
    ),
]
Encoding = Annotated[
    str | None,
    typer.Option("--encoding", metavar="E", help="The file's code page, such as cp1252."),
]
Header = Annotated[
    bool | None,
    typer.Option("--header/--no-header", help="Whether an edge list starts with a header row."),
]
Delimiter = Annotated[
    str | None,
    typer.Option("--delimiter", metavar="D", help="In an edge list: tab, space or one character."),
]
Columns = Annotated[
    str | None,
    typer.Option("--columns", metavar="A,B", help="The columns of the ends: from 1, or by name."),
]
Comments = Annotated[
    bool | None,
    typer.Option("--comments/--no-comments", help="Whether # and % start comments, or names."),
]


def load(
    path: str | Path,
    format: str | None = None,
    encoding: str | None = None,
    header: bool | None = None,
    delimiter: str | None = None,
    columns: str | None = None,
    comments: bool | None = None,
) -> "LabelledGraph":
    """Read a graph file, and print the notes on it."""
    from localspan.files import read_graph

    loaded = read_graph(
        path,
        format=format,
        encoding=encoding,
        header=header,
        delimiter=delimiter,
        columns=columns,
        comments=comments,
    )
    for remark in loaded.notes:
        note(f"note: {'standard input' if str(path) == '-' else path}: {remark}")
    return loaded
