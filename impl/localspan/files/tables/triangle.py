"""One triangle of a symmetric matrix: the lower or the upper, with or without its diagonal."""

from dataclasses import dataclass, replace
from itertools import chain, compress, dropwhile, repeat

import numpy as np

from localspan.files.edge_list.layout import Hints, Opening
from localspan.files.edge_list.rows import Row, cell, unquoted
from localspan.files.labelled import Listing
from localspan.files.labels import numbered
from localspan.files.lengths import Lengths, zeros_note
from localspan.files.tables.matrix import AS_DISTANCES, entry_value, is_gap
from localspan.files.text import Text, shown


@dataclass(frozen=True)
class Triangle:
    """Rows of numbers, each of which is one longer, or each one shorter, than the row above."""

    rows: list[Row]
    """The entries, without labels."""
    lower: bool
    above: list[bytes]
    """The labels in the header, if any."""
    beside: list[bytes]
    """The label that starts each row, if any."""
    count: int | None = None
    """The number of vertices, if the first line gives it."""

    @property
    def side(self) -> int:
        """The number of entries in the longest row."""
        return max(len(row.fields) for row in self.rows)

    @property
    def has_diagonal(self) -> bool:
        """Whether each vertex has an entry for itself. A count or labels show that, or zeros do."""
        if self.count is not None:
            return self.count == self.side
        if len(self.rows) > self.side or len(self.above) > self.side:
            return False
        if self.beside and self.above in ([], self.beside):
            return True
        return all(is_gap(row.fields[-1 if self.lower else 0]) for row in self.rows)


def shaped(rows: list[Row], header: bool | None) -> Triangle | None:
    """The triangle that these rows form, if they do. As in PHYLIP, a count may come first."""
    for count in (len(rows) - 1, len(rows)) if len(rows) > 2 else ():
        if rows[0].fields == [b"%d" % count] and (rest := shaped(rows[1:], header)):
            if count in (rest.side, rest.side + 1):
                return replace(rest, count=count)
            if count < len(rows):
                return rest
    if len(rows) < 2 or not all(row.fields for row in rows):
        return None
    top = rows[0].fields
    cornered = not cell(top[0]) and bool(cell(rows[1].fields[0]))
    headed = cornered or None in map(entry_value, top[1:]) if header is None else header
    above, body = (top[not cell(top[0]) :], rows[1:]) if headed else ([], rows)
    labelled = cornered or any(entry_value(row.fields[0]) is None for row in body)
    beside = [row.fields[0] for row in body] if labelled else []
    if labelled and len(above) > len(beside) and above[1:] == beside:
        above = above if len(body[0].fields) == 2 and cornered else above[1:]
    lower = [row._replace(fields=row.fields[labelled:]) for row in body]
    upper = [row._replace(fields=[*dropwhile(lambda f: not f, row.fields)]) for row in lower]
    for entries, rising in (lower, lower), (upper, upper[::-1]):
        least = len(rising[0].fields)
        if least < 2 and all(len(row.fields) == least + i for i, row in enumerate(rising)):
            numbers = (entry_value(field) is not None for row in entries for field in row.fields)
            return Triangle(entries, entries is lower, above, beside) if all(numbers) else None
    return None


def find(text: Text, hints: Hints, opening: Opening) -> Triangle | None:
    """The triangle that the whole text is, if it is one."""
    some = list(map(_with_bare_blanks, opening.rows[2:6]))
    widths = [len(row.fields) for row in some]
    has_gaps = any(b"" in row.fields[:2] for row in some)
    if not opening.rows or (len(set(widths)) < len(widths) and not has_gaps):
        return None
    rows: list[Row] = []
    for row in map(_with_bare_blanks, opening.syntax.rows(text, opening.rows[0].start)):
        rows.append(row)
        if len(rows) > 3 + max(
            len(rows[0].fields), len(rows[min(1, len(rows) - 1)].fields), len(row.fields)
        ):
            return None
    return shaped(rows, hints.header)


def _with_bare_blanks(row: Row) -> Row:
    """The row as it would be if its blank fields were not quoted."""
    fields = [b"" if field == b'""' else field for field in row.fields]
    while len(fields) > 1 and not fields[-1]:
        fields.pop()
    return row._replace(fields=fields)


def is_padded(text: Text, opening: Opening) -> bool:
    """Whether blank entries fill each row to one width, so that it may be a square with gaps."""
    rows, mark = opening.rows, opening.syntax.delimiter
    return mark != b" " and len({text.data.count(mark, row.start, row.end) for row in rows}) == 1


def read(text: Text, hints: Hints, triangle: Triangle, name: str | None) -> Listing:
    """An edge for each entry off the diagonal. `name` says what 0 is, if the user gave a format."""
    _refuse_stray_word(text, hints, triangle)
    diagonal = triangle.has_diagonal
    n = triangle.side + (not diagonal)
    proper = slice(None, -1) if triangle.lower else slice(1, None)
    rows = [row._replace(fields=row.fields[proper]) if diagonal else row for row in triangle.rows]
    is_edge = np.array([not is_gap(field) for row in rows for field in row.fields], np.bool_)
    if name is None and not is_edge.all():
        raise text.error(
            next(row.start for row in rows if any(map(is_gap, row.fields))),
            "in this triangle, 0 may be a length (give --format distances) or no edge "
            "(give --format matrix)",
        )
    is_edge |= name == "distances"
    names = _names(text, triangle, n)
    labels, vertex = numbered(names)
    if len(labels) != n or len(names) != n or "" in names:
        raise text.error(rows[0].start, f"expected {n:,} different labels, alike above and beside")
    first, second = np.tril_indices(n, -1) if triangle.lower else np.triu_indices(n, 1)
    note = (
        f"read the {'lower' if triangle.lower else 'upper'} triangle for {n:,} vertices, "
        f"{'with' if diagonal else 'without'} its diagonal"
    )
    listing = Listing(labels, vertex[first[is_edge]], vertex[second[is_edge]], notes=[note])
    listing.weighted = len(listing.first)
    if lengths := Lengths.if_asked(text, hints.weight):
        fields = chain.from_iterable(row.fields for row in rows)
        offsets = chain.from_iterable(repeat(row.start, len(row.fields)) for row in rows)
        lengths.extend([*compress(fields, is_edge)], compress(offsets, is_edge))
        lengths.give_to(listing)
        listing.notes += zeros_note(int(np.count_nonzero(~is_edge)), AS_DISTANCES)
    return listing


def _refuse_stray_word(text: Text, hints: Hints, triangle: Triangle) -> None:
    """One word such as n/a makes a row or a column of distances look like labels."""
    if triangle.above and (triangle.beside or hints.header):
        return
    labels = triangle.above or triangle.beside
    words = [i for i, label in enumerate(labels) if entry_value(label) is None]
    if words and 2 * len(words) < len(labels):
        start = triangle.rows[0 if triangle.above else words[0]].start
        raise text.error(
            text.data.rfind(labels[words[0]], 0, start) if triangle.above else start,
            f"{shown(labels[words[0]])} is no distance; if it and the numbers in line with it are "
            "labels, list all labels in a first row and give --header",
        )


def _names(text: Text, triangle: Triangle, n: int) -> list[str]:
    """The label of each vertex; none if the labels above and beside the rows disagree."""
    above, beside = (
        [unquoted(text.decoded(label)) for label in labels]
        for labels in (triangle.above, triangle.beside)
    )
    if not above or not beside:
        return above or beside or list(map(str, range(n)))
    # Without a diagonal, one vertex may have no row and another no column, as R prints them.
    starting, ending = (above, beside) if triangle.lower else (beside, above)
    names = [*starting[: n - 1], ending[-1]]
    return names if starting == names[: len(starting)] and ending == names[-len(ending) :] else []
