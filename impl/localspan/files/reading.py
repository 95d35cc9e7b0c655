"""Reading a graph from a file of any format."""

from dataclasses import replace

from localspan.files import arguments, formats, tables
from localspan.files.edge_list.guessing import guess
from localspan.files.edge_list.layout import Hints
from localspan.files.edge_list.reading import read_edge_list
from localspan.files.formats import ncol
from localspan.files.labelled import LabelledGraph
from localspan.files.store import Store, has_magic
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

    Returns
    -------
    LabelledGraph
        The graph, its labels, and notes on whatever was left out or assumed.

    Raises
    ------
    InputError
        If the file is unreadable or malformed, or could mean two graphs.

    Examples
    --------
    >>> import io
    >>> source = read_graph(io.StringIO("source,target\\nAnn,Bob\\nBob,Cy\\n"))
    >>> list(source.labels), source.graph.edge_count
    (['Ann', 'Bob', 'Cy'], 2)
    """
    arguments.require_texts(format=format, encoding=encoding, delimiter=delimiter)
    arguments.require_switches(header=header, comments=comments)
    columns = arguments.columns_text(columns)
    path, stream, encoding = arguments.origin(path, encoding)
    chosen = None if format is None else formats.format_named(format)
    by_name = formats.implied_by_name(path)
    with blaming(path):
        data = file_bytes(path) if stream is None else unpacked(stream)
        if (chosen or by_name) != formats.STORE and not has_magic(data):
            text = as_text(data, encoding)
            del data
            hints = Hints(header, delimiter, columns, comments)
            by_name_alone = chosen is None and hints == Hints()
            if by_name_alone and formats.suffix_of(path) == ".ncol" and ncol.conforms(text):
                return ncol.read(text).simplified("edgelist")
            return parse(text, hints, chosen, by_name)
    return Store(data, path).loaded()


def parse(
    text: Text, hints: Hints, chosen: str | None = None, by_name: str | None = None
) -> LabelledGraph:
    """The graph in a text. The chosen format outranks the content, and that the file's name."""
    if chosen in ("csv", "tsv") and hints.delimiter is None and not _other_marks(text, chosen):
        hints = replace(hints, delimiter=formats.EDGE_LISTS[chosen])
    marked = chosen or formats.implied_by_content(text, by_name if hints == Hints() else "edgelist")
    name = marked or by_name or "edgelist"
    if name in formats.EDGE_LISTS or name in formats.TABLES:
        return _parse_rows(text, hints, chosen, by_name)
    try:
        listing = formats.STRUCTURED[name].read(text)
    except InputError as error:
        if marked:
            raise
        raise InputError(f"{error} (read as {name} for its name; --format overrides)") from None
    if hints != Hints():
        listing.notes.append(f"read as {name}, so the options for edge lists had no effect")
    return listing.simplified(name)


def _parse_rows(text: Text, hints: Hints, chosen: str | None, by_name: str | None) -> LabelledGraph:
    """The graph in rows of fields, which are edges unless something says otherwise."""
    guessed = guess(text, hints)
    opening = guessed.opening
    if chosen in formats.TABLES:
        if hints.columns is not None:
            raise InputError(f"--columns is for edge lists, and not for --format {chosen}")
        return tables.read(text, hints, opening, chosen).simplified(chosen)
    settled = chosen == "edgelist" or hints.columns or formats.is_own_edge_list(text)
    if not settled and (name := tables.implied(text, hints, opening, by_name)):
        return tables.read(text, hints, opening, name).simplified(name)
    return read_edge_list(guessed).simplified("edgelist")


def _other_marks(text: Text, chosen: str) -> bool:
    """Whether a file that is called CSV may have semicolons, as in much of Europe."""
    return chosen == "csv" and b";" in text.head
