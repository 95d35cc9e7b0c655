"""How an edge list is laid out, and the options by which a user says so."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from localspan.files.edge_list import quoting
from localspan.files.edge_list.headings import named_ends
from localspan.files.edge_list.rows import SPACE, Row, Syntax, cell, unquoted
from localspan.files.lengths import UNNAMED
from localspan.files.text import Text
from localspan_spec.model.errors import InputError

AS_LISTS = (
    "; if a row is a vertex and its neighbours, give --format adjlist, "
    "with --bipartite if these are numbered apart, as items are from users"
)
AS_SIF = "; if a row is a vertex, a relation and neighbours, give --format sif"
HEADER_OR_EDGE = "this may be a header or an edge; say which with --header or --no-header"
MISSING = (b"NA", b"NaN", b"nan", b"<NA>", b"N/A", b"NULL", b"null", b"None", b"\\N")
COLONS = b"::"
"""The delimiter of MovieLens. Names hold it too, so it is taken only if no other splits a row."""
_DELIMITER_NAMES = {"tab": b"\t", "\\t": b"\t", "space": SPACE, "comma": b",", "semicolon": b";"}


@dataclass(frozen=True)
class Hints:
    """What the user says of an edge list. None leaves a point to be worked out.

    `weight` and `bipartite` apply to other formats too, so they do not count in comparisons.
    """

    header: bool | None = None
    delimiter: str | None = None
    columns: str | None = None
    comments: bool | None = None
    weight: str | None = field(default=None, compare=False)
    bipartite: bool = field(default=False, compare=False)


@dataclass(frozen=True)
class Layout:
    """Which rows of an edge list are edges, and which of their fields are the ends."""

    syntax: Syntax
    titles: list[Row]
    header: Row | None
    sample: list[Row]
    """The first rows of edges."""
    columns: tuple[int, int]
    width: int
    """The usual number of fields in a row."""
    settled: bool
    """The user or a commented header says which row is the first edge."""
    names: list[bytes]
    """The heading of each column, if there are any."""
    remark: str
    """Why these columns were taken for the ends, for the note on them."""
    ragged: bool
    """Whatever follows the ends is data, however many fields it has."""
    guarded: bool
    """Labels that a spreadsheet would run have an apostrophe before them."""

    def label(self, text: Text, field: bytes) -> str:
        """The name in a field."""
        name = unquoted(text.decoded(field))
        return quoting.unguarded(name) if self.guarded else name


class Opening(NamedTuple):
    """How a file's rows are split, and the first of them."""

    syntax: Syntax
    rows: list[Row]


def named_delimiter(name: str) -> bytes:
    """The delimiter that `--delimiter` names."""
    if name.lower() in _DELIMITER_NAMES:
        return _DELIMITER_NAMES[name.lower()]
    if name == COLONS.decode():
        return COLONS
    if len(name) != 1 or not name.isascii() or name.isalnum() or name in '"\n\r':
        raise InputError(f"the delimiter must be tab, space or one punctuation mark, not {name!r}")
    return name.encode()


def _given_columns(columns: str, names: list[bytes]) -> tuple[int, int]:
    """The two columns, from 0, that `--columns` names under these headings."""
    chosen = [_column(part.strip(), names) for part in columns.split(",")]
    if len(chosen) != 2 or chosen[0] == chosen[1]:
        raise InputError(f"--columns takes two columns, such as 2,3, not {columns!r}")
    return chosen[0], chosen[1]


def settled_ends(hints: Hints, names: list[bytes], width: int) -> tuple[int, int] | None:
    """The ends, if `--columns` gives them or `--weight` leaves only two columns."""
    if hints.columns is not None:
        return _given_columns(hints.columns, names)
    if hints.weight is None or max(width, len(names)) != 3 or named_ends(names):
        return None
    for ends, column in ((0, 1), 2), ((1, 2), 0), ((0, 2), 1):
        heading = cell(names[column]) if column < len(names) else UNNAMED
        if hints.weight.casefold() in (str(column + 1), heading.casefold()):
            return ends
    return None


def is_counts(header: Row, width: int) -> bool:
    """Whether a header above rows of this width holds counts, such as `n m`, and no headings."""
    return len(header.fields) < width and all(field.isdigit() for field in header.fields)


def _column(wanted: str, names: list[bytes]) -> int:
    if re.fullmatch(r"[1-9][0-9]{0,3}", wanted):
        return int(wanted) - 1
    headings = [cell(name).casefold() for name in names]
    if wanted.casefold() not in headings:
        known = ", ".join(map(cell, names[:50])) or "none"
        raise InputError(f"no column {wanted!r}; give a number from 1 or a heading ({known})")
    return headings.index(wanted.casefold())


def option(columns: tuple[int, int]) -> str:
    """The option that chooses these columns."""
    return f"--columns {columns[0] + 1},{columns[1] + 1}"
