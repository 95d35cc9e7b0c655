"""Reading a graph from a file of any format."""

from dataclasses import replace
from typing import NamedTuple

from localspan.files import arguments, formats, tables
from localspan.files.edge_list.guessing import guess
from localspan.files.edge_list.layout import Hints
from localspan.files.edge_list.reading import read_edge_list
from localspan.files.formats import matrix_market, ncol
from localspan.files.labelled import LabelledGraph, Listing
from localspan.files.lengths import unknown_weight
from localspan.files.store import Store, apply_weight, has_magic
from localspan.files.text import Text, as_text, blaming, file_bytes, unpacked
from localspan_spec.model.errors import InputError


def read_graph(
    path: arguments.File,
    *,
    format: str | None = None,
    encoding: str | None = None,
    header: bool | None = None,
    delimiter: str | None = None,
    columns: arguments.Columns | None = None,
    comments: bool | None = None,
    weight: arguments.Column | None = None,
    bipartite: bool = False,
) -> LabelledGraph:
    """Read a file of any format as a simple undirected graph.

    Parameters
    ----------
    path : str, path or open file
        The file, which may be compressed; `-` is standard input.
    format : str, optional
        The name of a format, such as `csv` or `mtx`. It is detected if unset.
    encoding : str, optional
        The code page, such as `cp1252`. Unicode encodings are detected.
    header : bool, optional
        Whether an edge list starts with a row of headings.
    delimiter : str, optional
        What parts the fields of an edge list: `tab`, `space` or one character.
    columns : str or pair, optional
        The columns of an edge's ends, by heading or by number from 1.
    comments : bool, optional
        Whether `#` and `%` start comments in an edge list.
    weight : str or int, optional
        The lengths of the edges: a column's heading or number from 1, or an attribute's name. One
        unnamed value is called `weight`. If unset, the graph has no lengths.
    bipartite : bool
        Whether the first ends and the second are numbered apart. Their labels then get L and R.

    Returns
    -------
    LabelledGraph
        The graph, its labels, and notes on whatever was left out or assumed.

    Raises
    ------
    InputError
        If the file is unreadable or malformed, or could mean two graphs, or if a length is missing,
        negative or not finite.

    Examples
    --------
    >>> import io
    >>> source = read_graph(io.StringIO("source,target\\nAnn,Bob\\nBob,Cy\\n"))
    >>> list(source.labels), source.graph.edge_count
    (['Ann', 'Bob', 'Cy'], 2)
    >>> read_graph(io.StringIO("a b 2.5\\nb a 1.5\\n"), weight="weight").graph.edge_lengths()
    array([1.5])
    """
    options = Options(format, encoding, header, delimiter, columns, comments, weight, bipartite)
    content = read_content(path, options)
    if isinstance(content, LabelledGraph):
        return content
    with blaming(arguments.name_of(path)):
        return content.listing.simplified(content.format)


class Options(NamedTuple):
    """The keywords of `read_graph`, not yet checked."""

    format: str | None = None
    encoding: str | None = None
    header: bool | None = None
    delimiter: str | None = None
    columns: arguments.Columns | None = None
    comments: bool | None = None
    weight: arguments.Column | None = None
    bipartite: bool = False


class Parsed(NamedTuple):
    """The edges that a text lists, and the format that it was read in."""

    listing: Listing
    format: str


def read_content(
    file: arguments.File, options: Options, with_rows: bool = False
) -> Parsed | LabelledGraph:
    """The edges of a text file as it lists them, or the graph in a store."""
    format, encoding, header, delimiter, columns, comments, weight, bipartite = options
    arguments.require_texts(format=format, encoding=encoding, delimiter=delimiter)
    arguments.require_switches(header=header, comments=comments, bipartite=bipartite)
    columns, weight = arguments.columns_text(columns), arguments.weight_text(weight)
    hints = Hints(header, delimiter, columns, comments, weight, bool(bipartite))
    path, stream, encoding = arguments.origin(file, encoding)
    chosen = None if format is None else formats.format_named(format)
    by_name = formats.implied_by_name(path)
    with blaming(path):
        data = file_bytes(path) if stream is None else unpacked(stream)
        if (chosen or by_name) != formats.STORE and not has_magic(data):
            text = as_text(data, encoding)
            del data
            by_name_alone = chosen is None and hints == Hints() and not bipartite
            if by_name_alone and formats.suffix_of(path) == ".ncol" and ncol.conforms(text):
                return Parsed(ncol.read(text, weight), "edgelist")
            return parse(text, hints, chosen, by_name, with_rows)
        if bipartite:
            raise _no_sides(formats.STORE)
    store = Store(data, path)
    ignored, loaded = apply_weight(store, weight), store.loaded()
    return replace(loaded, notes=(*loaded.notes, *ignored))


def parse(
    text: Text,
    hints: Hints,
    chosen: str | None = None,
    by_name: str | None = None,
    with_rows: bool = False,
) -> Parsed:
    """The edges in a text. The chosen format outranks the content, and that the file's name."""
    if chosen in ("csv", "tsv") and hints.delimiter is None and not _other_marks(text, chosen):
        hints = replace(hints, delimiter=formats.EDGE_LISTS[chosen])
    marked = chosen or formats.implied_by_content(text, by_name if hints == Hints() else "edgelist")
    name = marked or by_name or "edgelist"
    if name in formats.EDGE_LISTS or name in formats.TABLES:
        return _parse_rows(text, hints, chosen, by_name, with_rows)
    if hints.bipartite and name != "mtx":
        raise _no_sides(name)
    try:
        if hints.bipartite:
            listing = matrix_market.read(text, hints.weight, bipartite=True)
        else:
            listing = formats.STRUCTURED[name].read(text, hints.weight)
    except InputError as error:
        if marked:
            raise
        raise InputError(f"{error} (read as {name} for its name; --format overrides)") from None
    if hints.weight is not None and listing.lengths is None:
        raise unknown_weight(hints.weight, ())
    if hints != Hints():
        listing.notes.append(f"read as {name}, so the options for edge lists had no effect")
    return Parsed(listing, name)


def _parse_rows(
    text: Text, hints: Hints, chosen: str | None, by_name: str | None, with_rows: bool
) -> Parsed:
    """The edges in rows of fields, which are one edge each unless something says otherwise."""
    guessed = guess(text, hints)
    if chosen in formats.TABLES:
        if hints.columns is not None:
            raise InputError(f"--columns is for edge lists, and not for --format {chosen}")
        return Parsed(tables.read(text, hints, guessed.opening, chosen, chosen=True), chosen)
    settled = chosen == "edgelist" or hints.columns or formats.is_own_edge_list(text)
    if not settled and (name := tables.implied(text, hints, guessed.opening, by_name)):
        return Parsed(tables.read(text, hints, guessed.opening, name, chosen=False), name)
    return Parsed(read_edge_list(guessed, with_rows), "edgelist")


def _no_sides(format: str) -> InputError:
    return InputError(
        f"--bipartite is for lists and matrices, and {format} has one set of vertices"
    )


def _other_marks(text: Text, chosen: str) -> bool:
    """Whether a file that is called CSV may have semicolons, as in much of Europe."""
    return chosen == "csv" and b";" in text.head
