"""Matrices written out in full, with or without labels above and beside them."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import islice, repeat
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from localspan.files.edge_list.headings import are_placeholders, key, named_ends
from localspan.files.edge_list.layout import Hints, Opening
from localspan.files.edge_list.rows import SPACE, Row, cell, is_number, unquoted
from localspan.files.labelled import Listing, counted
from localspan.files.labels import numbered
from localspan.files.lengths import ZERO, Lengths, zeros_note
from localspan.files.text import Text

_WORDS = {"": 0.0, "-": 0.0, "na": 0.0, "nan": 0.0, "false": 0.0, "true": 1.0}
_GAP = re.compile(rb'(?i)"?(?:%s|-|false)?"?' % ZERO)
AS_DISTANCES = "; give --format distances if every entry is a length"
_AS_EDGES = "if each row is an edge, give the columns of its ends, as in --columns 1,2"


class _Frame(NamedTuple):
    """Where the entries stand."""

    header: list[bytes] | None
    """The label of each column of entries."""
    labelled: bool
    """Each row starts with its label."""
    rows: list[Row]
    """The first rows of entries."""
    width: int
    """The number of entries in a row."""


@lru_cache(1024)
def entry_value(field: bytes) -> float | None:
    """The number in a field, with 0 for whatever marks no edge; None for any other word."""
    if not is_number(field):
        return _WORDS.get(cell(field).lower())
    value = float(re.sub("[dD]", "e", cell(field).strip('"')).replace(",", "."))
    return value if np.isfinite(value) else 0.0


def _frame(hints: Hints, opening: Opening, height: int | None = None) -> _Frame | None:
    """The frame that the first rows suggest, if they could be a matrix at all."""
    rows = opening.rows
    while len(rows) > 2 and len(rows[0].fields) == 1 and len(rows[1].fields) > 2:
        rows = rows[1:]  # A title, or the number of vertices.
    if not rows or not all(row.fields for row in rows):
        return None
    top = rows[0].fields
    cornered = not cell(top[0])
    worded = any(entry_value(field) is None for field in top[1:])
    headed = hints.header
    if headed is None:
        # Numbers are labels if they differ and a square stands below them. In a matrix of
        # distances they may differ too, but then the first row is part of the square.
        distinct = len(set(top)) == len(top) > 2
        below = {row.fields[0] for row in rows[1:]}
        counting = distinct and are_placeholders(top) and height != len(top)
        named = distinct and entry_value(top[0]) is None and below <= set(top[1:])
        headed = cornered or worded or counting or named or (distinct and height == len(top) + 1)
    body = rows[headed:]
    if not body:
        return None
    widest = max(len(row.fields) for row in body)
    firsts = [row.fields[0] for row in body]
    labelled = any(entry_value(field) is None for field in firsts)
    if headed:
        labelled |= (
            cornered
            or widest == len(top) + 1
            or (entry_value(top[0]) is None and set(firsts) <= set(top[1:]))
        )
        labelled |= worded and len(set(firsts)) == len(firsts) > 2 and height != len(top) + 1
        header = top[labelled and widest <= len(top) :]
        return _Frame(header, labelled, body, len(header))
    labelled |= height == widest - 1 and len(set(firsts)) == len(firsts) > 2
    return _Frame(None, labelled, body, widest - labelled)


def _height(text: Text, opening: Opening, most: int) -> int:
    """How many rows have several fields; a count past `most` is not finished."""
    rows = opening.syntax.rows(text, opening.rows[0].start)
    lone = next((i for i, row in enumerate(opening.rows) if len(row.fields) > 1), 0)
    return sum(1 for _ in islice(rows, lone, lone + most + 1))


def _entries(frame: _Frame) -> NDArray[np.float64] | None:
    """The entries of the first rows, if all are numbers."""
    entries = np.zeros((len(frame.rows), frame.width))
    for i, row in enumerate(frame.rows):
        values = list(map(entry_value, row.fields[frame.labelled :]))
        if None in values or len(values) > frame.width:
            return None
        entries[i, : len(values)] = values
    return entries


def recognises(text: Text, hints: Hints, opening: Opening) -> bool:
    """Whether the rows are an adjacency matrix. Other matrices, and doubtful ones, are refused."""
    widest = max(len(row.fields) for row in opening.rows)
    if widest < 3 or named_ends(opening.rows[0].fields):
        return False
    if opening.syntax.delimiter == SPACE and len({len(r.fields) for r in opening.rows[2:]}) > 1:
        return False
    if widest * len(opening.rows) > 8 * (opening.rows[-1].end - opening.rows[0].start):
        return False
    height = _height(text, opening, widest + 1)
    frame = _frame(hints, opening, height)
    if frame is None or (entries := _entries(frame)) is None:
        _refuse_damaged(text, opening.rows)
        return False
    if opening.syntax.delimiter == SPACE and len(frame.rows[-1].fields) + 1 < len(
        frame.rows[0].fields
    ):
        return False  # Spaces leave no blank entries, so these are lists with a hub's first.
    height -= frame.header is not None
    start, binary = frame.rows[0].start, bool(np.isin(entries, (0, 1)).all())
    labels = [row.fields[0] for row in frame.rows] if frame.labelled else []
    if len(set(labels)) < len(labels):
        return False
    named = any(entry_value(label) is None for label in labels)
    both = frame.header is not None and frame.labelled
    same = both and _matched(labels, frame.header or []) is not None
    if height == frame.width and (same or not both):
        corner = entries[: frame.width, : len(entries)]
        hollow, symmetric = not corner.diagonal().any(), bool((corner == corner.T).all())
        large = height > 4
        if (same and (named or large)) or (
            height > 2 and binary and (hollow or large or same or not labels)
        ):
            return True
        if symmetric and height > 2 and (large or (hollow and (same or not labels))):
            return True
        guessed = frame.header and all(map(is_number, frame.header)) and not same
        if height > 2 and (hollow or large) and not (guessed and not (hollow and large)):
            raise text.error(
                start,
                "this looks like an adjacency matrix (give --format matrix), or like distances "
                f"between all pairs (give --format distances); {_AS_EDGES}",
            )
    if (
        height in (2, 3)
        and frame.width > 2 * height
        and not binary
        and (entries[:2] % 1 == 0).all()
    ):
        mark = opening.syntax.delimiter.decode()
        more = "" if mark == " " else f", delimiter={mark!r}"
        more += "" if frame.header is None else ", skiprows=1"
        columns = "[:, 1:]" if frame.labelled else ""
        if not named:
            raise text.error(
                start,
                f"this looks like a {height} by m array, with an edge in each column; convert it "
                f"with numpy.savetxt(OUT, numpy.loadtxt(FILE{more}){columns}.T); {_AS_EDGES}",
            )
    least = 2 if frame.header and named else 3 if named or frame.header else 4
    varied = len(entries) > 1 and np.ptp(entries[:, 0]) > 0
    zeros = frame.width > 3 and min((entries == 0).mean(), (entries[:, :2] == 0).mean()) > 0.3
    cornered = both and named and frame.width > 2 and not cell(opening.rows[0].fields[0])
    if (binary and frame.width >= least and (varied or frame.width > 3)) or zeros or cornered:
        square = "; if rows and columns are the same vertices, give --format matrix"
        square = square if height == frame.width else ""
        raise text.error(
            start,
            "this looks like a matrix that is cut off, or one of two modes, whose rows and columns "
            f"are different vertices (give --format twomode){square}; {_AS_EDGES}",
        )
    return False


def _refuse_damaged(text: Text, rows: list[Row]) -> None:
    """Headings that come back one to a row, among numbers, are those of a matrix."""
    headings = {field for field in rows[0].fields if entry_value(field) is None}
    words = [[field for field in row.fields if entry_value(field) is None] for row in rows[1:]]
    labels = headings & {field for row in words for field in row}
    fields = sum(len(row.fields) for row in rows[1:])
    if len(labels) < max(3, len(words) // 2) or 2 * sum(map(len, words)) > fields:
        return
    for row in rows[1:]:
        if len(headings) > 3 and any(entry_value(field) is None for field in row.fields[1:]):
            raise text.error(
                row.start,
                "this looks like an adjacency matrix, but a row must be its label and then only "
                f"numbers; {_AS_EDGES}",
            )


def _matched(rows: list[bytes], columns: list[bytes]) -> list[int] | None:
    """The column of each row's vertex. R changes punctuation, and puts X or V before a number."""
    for spelling in cell, lambda field: re.sub("^[vx](?=[0-9])", "", key(field)):
        place = {spelling(label): i for i, label in enumerate(columns)}
        places = [place.get(spelling(label), -1) for label in rows]
        if -1 not in places and len(set(places)) == len(places):
            return places
    return None


def read(text: Text, hints: Hints, opening: Opening, name: str) -> Listing:
    """An edge for each entry that is not zero or, in `distances`, for each one off the diagonal."""
    two_modes, complete = name == "twomode" or hints.bipartite, name == "distances"
    widest = max((len(row.fields) for row in opening.rows), default=0)
    height = None if two_modes or not widest else _height(text, opening, widest + 1)
    frame = _frame(hints, opening, height)
    if frame is None:
        raise text.error(0, "expected the rows of a matrix")
    rows, entries = zip(*_rows(text, opening, frame), strict=True)
    beside = [row.fields[0] for row in rows] if frame.labelled else None
    diagonal = np.full(len(rows), -1) if two_modes else np.arange(len(rows))
    if two_modes:
        names = _two_modes(text, beside, frame.header, len(rows), frame.width)
        note = (
            f"read a matrix of {counted(len(rows), 'row')} and {frame.width:,} columns as two modes"
        )
    else:
        if len(rows) != frame.width:
            raise text.error(
                rows[-1].start,
                f"there are {counted(len(rows), 'row')} of {frame.width:,} entries, but an "
                "adjacency matrix is square; if rows and columns are different vertices, give "
                "--format twomode",
            )
        if beside and frame.header and (place := _matched(beside, frame.header)):
            diagonal = np.array(place)
        names = _names(text, beside or frame.header, len(rows))
        note = "read a matrix of distances" if complete else "read an adjacency matrix"
        if not beside and not frame.header:
            note += ", with vertices from 0"
    labels, vertex = numbered(names)
    if len(labels) < len(names) or "" in names:
        raise text.error(rows[0].start, "each row and column needs a label of its own")
    lengths = Lengths.if_asked(text, hints.weight)
    filled, zeros, row_of = [], 0, np.argsort(diagonal)
    # Taken as lengths, the zeros that pad a triangle would be the shortest for every pair.
    if padding := _padding(entries, row_of) if complete and not two_modes else 0:
        note += f", of which only the {'lower' if padding > 0 else 'upper'} triangle is filled"
    for i, (row, values, loop) in enumerate(zip(rows, entries, diagonal, strict=True)):
        filled.append(np.flatnonzero(values))
        if lengths or complete:
            fields = (opening.syntax.row(text, row.start) or row).fields[frame.labelled :]
            fields += [b""] * (frame.width - len(fields))
            columns = [j for j, f in enumerate(fields) if j != loop and (complete or not is_gap(f))]
            if padding:
                columns = np.flatnonzero(np.sign(row_of - i) == -padding).tolist()
            filled[-1] = np.array(columns, np.int64)
            zeros += sum(
                map(is_number, fields[:loop] + fields[loop + 1 :] if loop >= 0 else fields)
            )
            if lengths:
                lengths.extend([fields[j] for j in columns], repeat(row.start))
    first = np.repeat(np.arange(len(rows)), list(map(len, filled)))
    second = np.concatenate(filled)
    second = second + len(rows) if two_modes else row_of[second]
    listing = Listing(labels, vertex[first], vertex[second], notes=[note])
    if lengths:
        lengths.give_to(listing)
        if not complete:
            listing.notes += zeros_note(zeros - len(first), "" if two_modes else AS_DISTANCES)
    if not two_modes and not padding:
        listing.merge_halves()
    if any(not np.isin(values, (0, 1)).all() for values in entries):
        listing.weighted = len(listing.first)
    return listing


def _padding(entries: Sequence[NDArray[np.float64]], row_of: NDArray[np.intp]) -> int:
    """1 if only the half above the diagonal has nothing but 0 or NA, -1 if that below, else 0."""
    above = below = False
    for i, values in enumerate(entries):
        others = row_of[np.flatnonzero(values)]
        above, below = above or bool((others > i).any()), below or bool((others < i).any())
    return below - above


def is_gap(field: bytes) -> bool:
    """Whether an entry of an adjacency matrix says plainly that there is no edge."""
    return _GAP.fullmatch(field) is not None


def _rows(text: Text, opening: Opening, frame: _Frame) -> Iterator[tuple[Row, NDArray[np.float64]]]:
    mark = opening.syntax.delimiter
    for row in opening.syntax.rows(text, frame.rows[0].start):
        if not row.fields:
            raise text.error(row.start, "a quotation mark is not closed, or text follows it")
        values = list(map(entry_value, row.fields[frame.labelled :]))
        # Blank entries at the end of a row are no fields, but their delimiters are there.
        room = (
            0 if mark == SPACE else text.data.count(mark, row.start, row.end) + 1 - frame.labelled
        )
        if None in values or not len(values) <= frame.width <= max(len(values), room):
            raise text.error(row.start, f"expected {counted(frame.width, 'number')}")
        yield row._replace(fields=row.fields[:1]), np.array(values, np.float64)


def _names(text: Text, labels: list[bytes] | None, count: int) -> list[str]:
    if labels is None:
        return list(map(str, range(count)))
    return [unquoted(text.decoded(label)) for label in labels]


def _two_modes(
    text: Text, beside: list[bytes] | None, above: list[bytes] | None, height: int, width: int
) -> list[str]:
    """The rows' labels and the columns', with L and R before them if they would clash."""
    left, right = _names(text, beside, height), _names(text, above, width)
    if set(left).isdisjoint(right):
        return left + right
    return ["L" + name for name in left] + ["R" + name for name in right]
