"""The options of every command that reads a graph file."""

import re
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
    from localspan.files.kept_rows import Table
    from localspan.files.reading import Options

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
class FileOptions(OptionGroup):
    """How a file is laid out. The fields are keywords of `read_graph`."""

    format: Annotated[
        str | None,
        typer.Option(
            "--format",
            metavar="F",
            help="edgelist, csv, tsv, adjlist, matrix, distances, twomode, sif, mtx, dimacs, "
            "metis, graph6, sparse6, graphml, gml, pajek, tntp, tsplib, steinlib or store; "
            "detected if unset.",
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

    def load_spanner(
        self, path: str, graph: str, hints: "Reading", source: "LabelledGraph"
    ) -> "LabelledGraph":
        """Read a spanner of `source`, which was read from `graph` by `hints`, and print the notes.

        Its lengths are not read. If it is made of the graph's rows, it has the graph's layout.
        """
        from localspan.files.kept_rows import options_for_rows
        from localspan.files.labelled import WEIGHT_ADVICE
        from localspan.files.reading import Options

        options = None
        if source.format == "edgelist" and self == type(self)():
            options = options_for_rows(path, graph, Options(**vars(hints)))
        loaded = _read(path, options or Options(**vars(self)))
        unread = (WEIGHT_ADVICE,) if hints.weight is not None else ()
        remarks = [for_spanner(remark) for remark in loaded.notes if not remark.endswith(unread)]
        unknown = (source.labels.find(label) is None for label in loaded.labels)
        if hints.bipartite and loaded.graph.n and all(unknown):
            remarks.append("give --spanner-bipartite if its two sides are numbered apart too")
        note_all(path, remarks)
        return loaded


@dataclass(frozen=True)
class Reading(FileOptions):
    """How to read a graph file. The fields are the keywords of `read_graph`."""

    weight: Annotated[
        str | None,
        typer.Option(
            "--weight",
            metavar="W",
            help="The lengths: a column's name or number from 1, or an attribute's name. "
            "One unnamed value is called weight.",
        ),
    ] = None
    bipartite: Annotated[
        bool,
        typer.Option(
            "--bipartite", help="The two sides are numbered apart; their labels get L and R."
        ),
    ] = False

    def load(self, path: str | Path) -> "LabelledGraph":
        """Read a graph file, and print the notes on it."""
        from localspan.files.reading import Options

        loaded = _read(path, Options(**vars(self)))
        note_all(path, loaded.notes)
        return loaded

    def load_table(self, path: str, written: str) -> "Table":
        """Read an edge list whose rows are to be written again, and print the notes on it."""
        from localspan.files.kept_rows import Table
        from localspan.files.reading import Options

        _declare_file(path)
        table = Table(path, Options(**vars(self)), written)
        note_all(path, table.source.notes)
        return table

    def open(self, name: str) -> "OpenGraph":
        """Open a formula, a store or a graph file for probes, and print the notes on it."""
        from localspan.files import open_graph

        declare_input(name)
        opened = open_graph(name, **vars(self))
        note_all(name, opened.notes)
        return opened


def for_spanner(advice: str) -> str:
    """The advice on a file, with the options that apply to the spanner in `verify`."""
    names = "format|encoding|header|delimiter|columns|comments|bipartite"
    return re.sub(rf"(?<= )--((?:no-)?(?:{names}))\b", r"--spanner-\1", advice)


def _declare_file(path: str | Path) -> None:
    from localspan.files.sources import names_formula

    if names_formula(path):
        raise InputError(f"{path} is a formula, and this command needs a graph file or a store")
    declare_input(path)


def _read(path: str | Path, options: "Options") -> "LabelledGraph":
    from localspan.files import read_graph

    _declare_file(path)
    return read_graph(path, **options._asdict())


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
