"""Reading edge lists: SNAP, KONECT, CSV, TSV and their kin."""

import re
from collections.abc import Collection
from itertools import chain

import numpy as np

from localspan.files.edge_list.endpoint_buffer import PLAIN_INTEGER, Ends, whole_number
from localspan.files.edge_list.guessing import Guess
from localspan.files.edge_list.headings import separate_id_spaces
from localspan.files.edge_list.layout import AS_LISTS, AS_SIF, MISSING, Layout, option
from localspan.files.edge_list.rows import SPACE, Row, cell, is_number, next_filled
from localspan.files.labelled import Listing, counted
from localspan.files.labels import INTEGER, numbered
from localspan.files.number_lines import BLOCK, integer_columns
from localspan.files.text import Text

_KONECT = re.compile(rb"\s*%[ \t]*(sym|asym|bip)\s")
_DIRECTED = re.compile(rb"(?im)^[#%][ \t]*(?:directed|asym)\b")
_WORTH_NUMPY = 2048
"""The fewest bytes of integer rows that repay a call."""


def read_edge_list(guessed: Guess) -> Listing:
    """The edges, on the vertices that they mention."""
    text, hints, layout = guessed.text, guessed.hints, guessed.layout
    start = layout.sample[0].start if layout.sample else len(text.data)
    konect = _KONECT.match(text.data)
    scan = _Scan(text, layout, lenient=bool(konect or hints.columns))
    scan.run(start)
    decimal = _decimal_among_integers(scan.ends.fields)
    name = (lambda field: whole_number(field) or scan.name(field)) if decimal else scan.name
    labels, pairs = scan.ends.numbered(name)
    listing = Listing(labels, pairs[:, 0], pairs[:, 1], weighted=len(pairs) - scan.bare)
    if scan.endless:
        listing.notes.append(f"skipped {counted(scan.endless, 'row')} in which both ends are blank")
    if decimal:
        listing.notes.append(f"read labels such as {cell(decimal)} as integers")
    if _DIRECTED.search(text.data, 0, start):
        listing.directed = len(pairs)
    guessed.review(listing, scan.ends.fields)
    headings = [layout.names[i] for i in layout.columns if i < len(layout.names)]
    spaces = len(headings) == 2 and separate_id_spaces(*headings)
    if (konect and konect[1] == b"bip") or (spaces and np.isin(*pairs.T).any()):
        _separate_sides(listing)
    return listing


def _decimal_among_integers(fields: Collection[bytes]) -> bytes | None:
    """A field such as `7.0` or `1e+05`, if every field is a whole number or a missing one."""
    decimal = None
    for field in fields:
        if field.strip() not in MISSING and not INTEGER.fullmatch(cell(field)):
            if not whole_number(field):
                return None
            decimal = decimal or field
    return decimal


def _separate_sides(listing: Listing) -> None:
    """KONECT numbers each side of a bipartite graph from 1, so equal numbers are two vertices."""
    (left, first), (right, second) = (
        np.unique(side, return_inverse=True) for side in (listing.first, listing.second)
    )
    names = [f"L{listing.labels[v]}" for v in left] + [f"R{listing.labels[v]}" for v in right]
    listing.labels, vertex = numbered(names)
    listing.first, listing.second = vertex[first], vertex[len(left) + second]
    listing.notes.append(
        f"bipartite: put L before the {len(left):,} labels of the first column, "
        f"and R before the {len(right):,} of the second"
    )


class _Scan:
    """One pass over the rows. Runs of regular rows go in bulk, and the rest one at a time."""

    def __init__(self, text: Text, layout: Layout, lenient: bool) -> None:
        self.ends = Ends()
        self.bare = 0
        """How many rows hold nothing but an edge."""
        self.endless = 0
        """How many rows have no ends, as those of the vertices in an export from Neo4j."""
        self._text, self._layout, self._lenient = text, layout, lenient
        self._width = max(layout.width, max(layout.columns) + 1)
        sample = [row.fields for row in layout.sample if len(row.fields) > max(layout.columns)]
        self._numbered = all(fields[i].isdigit() for fields in sample for i in layout.columns)
        tails = (fields[max(layout.columns) + 1 :] for fields in sample)
        self._worded_tails = not any(tail and all(map(bytes.isdigit, tail)) for tail in tails)
        syntax = layout.syntax
        spaced = syntax.delimiter == SPACE
        filled = (
            syntax.field
            if spaced
            else rb'(?![ \t]*?(?:"")?[%s\n])%s' % (syntax.separator, syntax.field)
        )
        extra = rb"(?![#{])" + syntax.field if spaced else syntax.field
        ending = rb"(?:[ \t]++\{\})?[ \t]*+\n" if spaced else syntax.ending
        # A quoted field may span lines, and numpy would split other bytes as white space.
        plain = rb"[!$-z]++" if spaced else rb'[^"%s\n]*+' % syntax.separator
        integer = PLAIN_INTEGER if spaced else rb" *+" + PLAIN_INTEGER
        named = rb"(?![ \t]*+(?:[#%,;]|//|\xc2\xa0|\f|\"\"))" + filled
        self._integer_run = re.compile(rb"(?:%s)*" % self._row_pattern(integer, plain, ending))
        self._named_run = re.compile(rb"(?:%s)*" % self._row_pattern(named, extra, ending))
        self._named_row = re.compile(self._row_pattern(b"(%s)" % named, extra, ending))

    def _row_pattern(self, end: bytes, extra: bytes, ending: bytes) -> bytes:
        syntax = self._layout.syntax
        first, second = sorted(self._layout.columns)

        def repeated(piece: bytes, times: int) -> bytes:
            # Written out, a few fields match faster, and thousands take long to compile.
            return piece * times if times < 16 else rb"(?:%s){%d}" % (piece, times)

        before, after = extra + syntax.separator, syntax.separator + extra
        row = repeated(before, first) + end + repeated(after, second - first - 1)
        row += syntax.separator + end + repeated(after, self._width - second - 1)
        return rb"(?![ \t]*+(?:[#%%]|//))%s%s%s\n*+" % (syntax.margin, row, ending)

    def run(self, start: int) -> None:
        """Read every row from this offset on."""
        data, syntax, columns = self._text.data, self._layout.syntax, self._layout.columns
        delimiter = None if syntax.delimiter == SPACE else syntax.delimiter.decode()
        while start < len(data):
            if (end := _reach(self._integer_run, data, start)) - start >= _WORTH_NUMPY:
                pairs = integer_columns(data[start:end], columns, delimiter)
                self.ends.add_numbers(pairs)
                self.bare += len(pairs) * (self._width == 2)
            elif (end := _reach(self._named_run, data, start)) > start:
                fields = self._named_row.findall(data, start, end)
                self.ends.add_fields(chain.from_iterable(fields))
                self.bare += len(fields) * (self._width == 2)
            elif row := syntax.row(self._text, start):
                self._add_row(row)
                end = row.end
            else:
                end = next_filled(self._text, start)
            start = end

    def _add_row(self, row: Row) -> None:
        text, layout, fields = self._text, self._layout, row.fields
        if not fields:
            raise text.error(row.start, "a quotation mark is not closed, or text follows it")
        if len(fields) < self._width and row.end == len(text.data) and not text.ended:
            usual = all(len(r.fields) >= self._width for r in layout.sample if r.end < row.end)
            before = sum(r.end < row.end for r in layout.sample)
            if usual and before > 3 * self._lenient:
                raise text.error(row.start, "the file is cut off in its last row")
        ends = [fields[column] for column in sorted(layout.columns) if column < len(fields)]
        if layout.header and not any(map(cell, ends)):
            marks = text.data.count(layout.syntax.delimiter, row.start, row.end)
            if layout.syntax.delimiter != SPACE and len(fields) <= self._width <= marks + 1:
                self.endless += 1
                return
        if len(ends) < 2 or not all(map(cell, ends)):
            is_first = row.start == layout.sample[0].start and not layout.header
            title = " (put # before a title)" if is_first else ""
            lone = self._as_lists() if len(fields) == 1 and not title else ""
            raise text.error(row.start, f"expected two vertices {self._separated()}{title}{lone}")
        if len(fields) != self._width and not self._lenient and not self._harmless(fields):
            if layout.header and all(len(r.fields) == self._width + 1 for r in layout.sample):
                shifted = option((layout.columns[0] + 1, layout.columns[1] + 1))
                raise text.error(
                    row.start,
                    f"each row has a field more than the header; give {shifted} if it is "
                    f"the row's name, or {option(layout.columns)} if it comes last",
                )
            raise text.error(
                row.start,
                f"expected {counted(self._width, 'field')} {self._separated()}, not {len(fields)}; "
                f"quote names that hold the delimiter, or give {option(layout.columns)} if the "
                f"other fields are data{self._as_lists()}",
            )
        self.ends.add_fields(ends)
        with_data = text.data[row.start : row.end].rstrip().endswith(b"}")
        self.bare += len(fields) == 2 and not (with_data and layout.syntax.delimiter == SPACE)

    def _harmless(self, fields: list[bytes]) -> bool:
        """Whether a row of unusual width still leaves no doubt about its two ends."""
        layout = self._layout
        tail = fields[max(layout.columns) + 1 :]
        # A list of neighbours would go on in integers, and a torn name would not be one.
        numbered_ends = all(fields[i].isdigit() for i in layout.columns) and self._numbered
        if layout.ragged or (numbered_ends and not all(map(bytes.isdigit, tail))):
            return True
        if numbered_ends and not tail and self._worded_tails:
            return True
        if layout.syntax.delimiter != SPACE and len(fields) < self._width:
            return layout.header is not None or self._optional_weight(fields)
        return self._optional_weight(fields)

    def _optional_weight(self, fields: list[bytes]) -> bool:
        rows = [fields, *(row.fields for row in self._layout.sample[:5])]
        narrow = max(len(fields), self._width) == 3
        return narrow and all(is_number(field) for row in rows for field in row[2:3])

    def _as_lists(self) -> str:
        return AS_SIF if self._layout.columns == (0, 2) else AS_LISTS

    def _separated(self) -> str:
        delimiter = self._layout.syntax.delimiter.decode()
        return "separated by " + {" ": "spaces", "\t": "tabs"}.get(delimiter, repr(delimiter))

    def name(self, field: bytes) -> str:
        """The label in a field."""
        if label := self._layout.label(self._text, field):
            return label
        text, layout = self._text, self._layout
        rows = layout.syntax.rows(text, layout.sample[0].start)
        ends = ((row, f) for row in rows for i in layout.columns for f in row.fields[i : i + 1])
        offset = next((row.start for row, end in ends if not cell(end)), text.data.find(field))
        raise text.error(offset, "a vertex has a blank name")


def _reach(run: re.Pattern[bytes], data: bytes, start: int) -> int:
    match = run.match(data, start, start + BLOCK)
    return match.end() if match else start
