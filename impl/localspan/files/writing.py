"""Writing a graph to a file of any format."""

import bz2
import gzip
import io
import lzma
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from dataclasses import replace
from pathlib import Path
from typing import BinaryIO

import numpy as np

from localspan.atomic import replacing
from localspan.files import arguments, formats
from localspan.files.edge_list.writing import formula_labels, write_edge_list
from localspan.files.formats import metis
from localspan.files.labelled import LabelledGraph, counted
from localspan.files.labels import counts_from
from localspan.files.store import store_pieces
from localspan.outputs import descriptor_named
from localspan_spec.model.errors import InputError, require_type

_UNWRITTEN = (".json", ".gexf", ".dot", ".gv", ".xlsx", ".npz", ".parquet", ".zip", ".zst", ".tar")
"""Suffixes that an edge list would belie."""


def is_standard_output(path: str) -> bool:
    """Whether the name is `-`, or leads to descriptor 1."""
    return path in ("-", "/dev/stdout") or descriptor_named(path) == 1


def output_format(path: str | Path, format: str | None = None) -> str:
    """The format to write: the one asked for, or that of the name, or else an edge list."""
    if format is not None:
        if (name := formats.format_named(format)) not in formats.WRITTEN:
            raise InputError(f"{name} is read but not written; try edgelist or graphml")
        return name
    if (suffix := formats.suffix_of(path)) in _UNWRITTEN:
        known = ", ".join(formats.WRITTEN)
        raise InputError(f"cannot write {path}: {suffix} is not written; the formats are {known}")
    implied = formats.implied_by_name(path)
    return implied if implied and implied not in formats.TABLES else "edgelist"


def write_graph(
    source: LabelledGraph,
    path: arguments.Target,
    *,
    format: str | None = None,
    exact_labels: bool = False,
) -> tuple[str, ...]:
    """Write a graph to a file, which is replaced whole or not at all.

    Parameters
    ----------
    source : LabelledGraph
        The graph, as `read_graph` gives it. Any lengths are written exactly.
    path : str, path or open file
        The suffix gives the format, and .gz, .bz2 or .xz a compression. `-` is standard output, and
        a name such as /dev/fd/3 is written through that descriptor. An open file is neither
        compressed nor closed. A replaced file keeps its owner, group and mode.
    format : str, optional
        The name of a format, whatever the suffix.
    exact_labels : bool
        In CSV and TSV, put no apostrophe before a label that a spreadsheet would run as a formula.

    Returns
    -------
    tuple of str
        Notes on whatever the format cannot hold.

    Raises
    ------
    InputError
        If you may not write the file, or the format cannot hold a label.

    Examples
    --------
    >>> import io
    >>> from localspan.files import read_graph
    >>> output = io.StringIO()
    >>> write_graph(read_graph(io.StringIO("b a\\n")), output, format="csv")
    ()
    >>> output.getvalue()
    'source,target\\na,b\\n'
    """
    require_type("source", source, LabelledGraph, "what read_graph gives")
    arguments.require_texts(format=format)
    arguments.require_switches(exact_labels=exact_labels)
    path, write = arguments.destination(path)
    name = output_format(path, format)
    formulas = formula_labels(source) if name in ("csv", "tsv") and not exact_labels else []
    notes = list(_losses(source, name, formulas))
    if (obstacle := _obstacle_to_lengths(source, name)) is not None:
        notes.append(f"left out the lengths, as {obstacle}")
        source = replace(source, graph=replace(source.graph, lengths=None))
    pieces = _pieces(source, name, guard=bool(formulas))
    if write is None:
        write_pieces(path, pieces)
    else:
        _write_open(path, write, pieces)
    return tuple(notes)


def write_pieces(path: str, pieces: Iterable[bytes]) -> None:
    """Replace a file by these bytes, compressed if its name says so; `-` is standard output."""
    target = _standard_output() if path in ("-", "/dev/stdout") else replacing(Path(path))
    with target as stream, _compressed(stream, Path(path).suffix.lower()) as packed:
        for piece in pieces:
            packed.write(piece)


def _obstacle_to_lengths(source: LabelledGraph, name: str) -> str | None:
    if (lengths := source.graph.lengths) is None:
        return None
    if name == "metis" and not metis.holds(lengths):
        return "METIS holds only whole ones from 1 to 2^31 - 1"
    return f"{name} cannot hold them" if name in ("graph6", "sparse6") else None


def _write_open(name: str, write: Callable[[bytes], object], pieces: Iterator[bytes]) -> None:
    try:
        for piece in pieces:
            write(piece)
    except UnicodeError:
        raise InputError(f"cannot write {name} in its encoding; open it as bytes") from None
    except OSError as error:
        raise InputError(f"cannot write {name}: {error.strerror or error}") from None


@contextmanager
def _standard_output() -> Iterator[BinaryIO]:
    if sys.stdout is None or sys.stdout.closed:
        raise InputError("cannot write standard output: it is closed")
    try:
        sys.stdout.flush()
        stream = sys.stdout.buffer
        # Under `python -u` the stream is raw, and would take part of a piece without an error.
        is_raw = isinstance(stream, io.FileIO)
        with open(stream.fileno(), "wb", closefd=False) if is_raw else nullcontext(stream) as whole:
            yield whole
            whole.flush()
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot write standard output: {error.strerror or error}") from None


def _compressed(
    stream: BinaryIO, suffix: str
) -> AbstractContextManager[BinaryIO | io.BufferedIOBase]:
    if suffix == ".gz":
        # With no name and no time in it, one graph always gives the same bytes.
        return gzip.GzipFile("", "wb", 6, stream, mtime=0)
    if suffix == ".bz2":
        return bz2.BZ2File(stream, "wb")
    return lzma.LZMAFile(stream, "wb", preset=3) if suffix == ".xz" else nullcontext(stream)


def _pieces(source: LabelledGraph, name: str, guard: bool) -> Iterator[bytes]:
    if name == formats.STORE:
        return store_pieces(source)
    if name in formats.EDGE_LISTS:
        return map(str.encode, write_edge_list(source, formats.EDGE_LISTS[name], guard))
    write = formats.STRUCTURED[name].write
    assert write is not None
    return map(str.encode, write(source))


def _losses(source: LabelledGraph, name: str, formulas: list[str]) -> Iterator[str]:
    if formulas:
        yield (
            f"put ' before {counted(len(formulas), 'label')} that a spreadsheet would run, such as "
            f"{formulas[0]!r}; localspan reads them back as they were, and --exact-labels omits it"
        )
    if name == "gml" and not source.labels.numeric and not all(map(str.isascii, source.labels)):
        yield "wrote text beyond ASCII as entities, which igraph does not decode; GraphML suits it"
    if name in formats.EDGE_LISTS and (lone := int(np.count_nonzero(source.graph.degrees == 0))):
        yield f"left out {counted(lone, 'vertex')} with no edge, which an edge list cannot hold"
    first = formats.first_number(name)
    if first is not None and not counts_from(source.labels, first):
        fate = "the labels are in its comments" if first else "the labels are lost"
        yield f"{name} numbers the vertices from {first}, in the order of their labels; {fate}"
