"""The options of every command that reads a graph file."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from localspan.outputs import declare_input, require_writable
from localspan_check.cli.options import OptionGroup
from localspan_check.cli.output import note
from localspan_spec.model.errors import InputError

if TYPE_CHECKING:
    from localspan.files import LabelledGraph, OpenGraph

GraphFile = Annotated[
    str, typer.Argument(metavar="GRAPH", help="A graph file or a store; - is standard input.")
]
AnyGraph = Annotated[
    str,
    typer.Argument(
        metavar="GRAPH",
        help="A graph file, a store, or a formula such as regular:n=1e9,degree=8; "
        "- is standard input.",
    ),
]


@dataclass(frozen=True)
class Reading(OptionGroup):
    """How to read a graph file. The fields are the keywords of `read_graph`."""

    format: Annotated[
        str | None,
        typer.Option(
            "--format",
            metavar="F",
            help="edgelist, csv, tsv, adjlist, matrix, twomode, sif, mtx, dimacs, metis, graph6, "
            "sparse6, graphml, gml, pajek or store; detected if unset.",
        ),
    ] = None
    encoding: Annotated[
        str | None,
        typer.Option("--encoding", metavar="E", help="The file's code page, such as cp1252."),
    ] = None
    header: Annotated[
        bool | None,
        typer.Option("--header/--no-header", help="Whether an edge list starts with a header row."),
    ] = None
    delimiter: Annotated[
        str | None,
        typer.Option(
            "--delimiter", metavar="D", help="In an edge list: tab, space or one character."
        ),
    ] = None
    columns: Annotated[
        str | None,
        typer.Option(
            "--columns", metavar="A,B", help="The columns of the ends: from 1, or by name."
        ),
    ] = None
    comments: Annotated[
        bool | None,
        typer.Option("--comments/--no-comments", help="Whether # and % start comments, or names."),
    ] = None

    def load(self, path: str | Path) -> "LabelledGraph":
        """Read a graph file, and print the notes on it."""
        from localspan.files import read_graph
        from localspan.files.sources import names_formula

        if names_formula(path):
            raise InputError(f"{path} is a formula, and this command needs a graph file or a store")
        declare_input(path)
        loaded = read_graph(path, **vars(self))
        note_all(path, loaded.notes)
        return loaded

    def open(self, name: str) -> "OpenGraph":
        """Open a formula, a store or a graph file for probes, and print the notes on it."""
        from localspan.files import open_graph

        declare_input(name)
        opened = open_graph(name, **vars(self))
        note_all(name, opened.notes)
        return opened


def note_all(path: str | Path, notes: Iterable[str]) -> None:
    """Print the notes on a file."""
    from localspan.files.text import shown_name

    for remark in notes:
        note(f"note: {shown_name(path)}: {remark}")


def require_output(output: str, source: str, json: bool) -> None:
    """Refuse, before any long work, an output that cannot be written or would destroy the input."""
    from localspan.files.writing import is_standard_output

    declare_input(source)
    if not is_standard_output(output):
        require_writable(output)
    elif json:
        raise InputError("--json needs standard output for itself; give -o a file")
