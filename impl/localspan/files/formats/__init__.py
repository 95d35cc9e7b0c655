"""The text formats that have a grammar, by name, and how to tell them apart.

Each format is a module with the same three functions, entered in `STRUCTURED`.

- `recognises(text)` says whether the text bears the format's marks. It looks outside quotation
  marks only, so that no label can change a file's format.
- `read(text, weight)` gives a `Listing`, or an error that names the line. It checks every count in
  the file, against the limits before it spends memory and against the content afterwards.
- `write(graph)` gives pieces of text that `read` takes back to the same graph. A format that is
  only read has none, and no suffix either, since its marks are sure.

Take a file named `road.txt` that opens with `p sp 5 7`. Its name implies nothing, so
`implied_by_content` asks each format in turn, and DIMACS knows the line. `dimacs.read` then takes
the lines of arcs in blocks, and refuses the file unless there are 7. Had no format known the
text, `unread` would have looked for a format that is not read, such as JSON, before the text was
left to the reader of edge lists.

To add a format, write such a module and enter it in `STRUCTURED`.
"""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import PurePath

from localspan.files.formats import (
    dimacs,
    gml,
    graph6,
    graphml,
    matrix_market,
    metis,
    pajek,
    steinlib,
    tntp,
    tsplib,
    unread,
)
from localspan.files.labelled import LabelledGraph, Listing
from localspan.files.text import Text
from localspan_spec.model.errors import InputError


@dataclass(frozen=True)
class Format:
    """A format with a grammar of its own, unlike an edge list."""

    suffixes: tuple[str, ...]
    recognises: Callable[[Text], bool]
    read: Callable[[Text, str | None], Listing]
    write: Callable[[LabelledGraph], Iterator[str]] | None
    first_number: int | None = None
    """The number of the first vertex, if vertices have numbers and no labels."""


STRUCTURED: Mapping[str, Format] = {
    "tntp": Format((), tntp.recognises, tntp.read, None, 1),
    "tsplib": Format((), tsplib.recognises, tsplib.read, None, 1),
    "steinlib": Format((), steinlib.recognises, steinlib.read, None, 1),
    "graphml": Format((".graphml", ".xml"), graphml.recognises, graphml.read, graphml.write),
    "mtx": Format(
        (".mtx", ".mm"), matrix_market.recognises, matrix_market.read, matrix_market.write, 1
    ),
    "pajek": Format((".net", ".paj", ".pajek"), pajek.recognises, pajek.read, pajek.write),
    "gml": Format((".gml",), gml.recognises, gml.read, gml.write),
    "dimacs": Format(
        (".dimacs", ".col", ".clq", ".gr"), dimacs.recognises, dimacs.read, dimacs.write, 1
    ),
    "sparse6": Format(
        (".s6", ".sparse6"), graph6.recognises_sparse, graph6.read_sparse, graph6.write_sparse, 0
    ),
    "graph6": Format(
        (".g6", ".graph6"), graph6.recognises_dense, graph6.read_dense, graph6.write_dense, 0
    ),
    "metis": Format((".graph", ".metis"), metis.recognises, metis.read, metis.write, 1),
}
"""In the order of detection: those with the surest marks come first."""

EDGE_LISTS: Mapping[str, str] = {"edgelist": " ", "csv": ",", "tsv": "\t"}
"""With the delimiter that each is written with."""
TABLES = ("adjlist", "matrix", "distances", "twomode", "sif")
"""Rows of fields that are not one edge each. They are read, and not written."""
STORE = "store"
FORMATS = (*EDGE_LISTS, *TABLES, *STRUCTURED, STORE)
WRITTEN = (*EDGE_LISTS, *(name for name in STRUCTURED if STRUCTURED[name].write), STORE)
COMPRESSED = (".gz", ".bz2", ".xz")

_ALIASES = {
    **dict.fromkeys(("snap", "konect", "txt"), "edgelist"),
    "matrixmarket": "mtx",
    "tsp": "tsplib",
    "stp": "steinlib",
}
_BY_SUFFIX = {
    **dict.fromkeys((".edges", ".edgelist", ".el", ".konect"), "edgelist"),
    ".csv": "csv",
    ".tsv": "tsv",
    ".tab": "tsv",
    ".adjlist": "adjlist",
    ".sif": "sif",
    ".store": STORE,
    **{suffix: name for name, format in STRUCTURED.items() for suffix in format.suffixes},
}


def format_named(name: str) -> str:
    """The usual name of a format, given that name or a suffix of its files."""
    key = re.sub(r"[ ._-]", "", name.lower())
    format = key if key in FORMATS else _ALIASES.get(key) or _BY_SUFFIX.get(f".{key}")
    if format is None:
        raise InputError(f"the format must be one of {', '.join(FORMATS)}, not {name!r}")
    return format


def first_number(name: str) -> int | None:
    """The number of the first vertex, for a format in which vertices have only numbers."""
    if name in ("matrix", "distances"):
        return 0
    return STRUCTURED[name].first_number if name in STRUCTURED else None


def suffix_of(path: str | PurePath) -> str:
    """The suffix that stands before any compression's, in lower case."""
    name = PurePath(PurePath(path).name.lower())
    return PurePath(name.stem).suffix if name.suffix in COMPRESSED else name.suffix


def implied_by_name(path: str | PurePath) -> str | None:
    """The format that a file's name suggests. `.txt` suggests none."""
    return _BY_SUFFIX.get(suffix_of(path))


def is_own_edge_list(text: Text) -> bool:
    """Whether the text has the heading that localspan writes. Below it, any mark is a label."""
    return re.match(rb'(?:# )?"?source_*"?[ ,\t]target_*(?:[ ,\t].*)?\n', text.head) is not None


def implied_by_content(text: Text, by_name: str | None = None) -> str | None:
    """The format whose marks the text bears; None for what may be an edge list."""
    if is_own_edge_list(text):
        return None
    unread.refuse_failed_download(text)
    # To recognise METIS is to read it, which a file of that name is about to be anyway.
    candidates = (name for name in STRUCTURED if not name == by_name == "metis")
    format = next((name for name in candidates if STRUCTURED[name].recognises(text)), None)
    if format == "metis" and metis.could_be_edges(text):
        if by_name in EDGE_LISTS:
            return None
        raise InputError(
            "this is valid both as METIS and as an edge list; "
            "give --format metis or --format edgelist"
        )
    if format is None:
        unread.refuse_other_text(text)
    return format
