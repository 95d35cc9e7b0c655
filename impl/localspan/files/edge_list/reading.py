"""Reading edge lists: SNAP, KONECT, CSV, TSV and their kin."""

import re
from array import array
from collections.abc import Collection
from itertools import chain, groupby

import numpy as np

from localspan.files.edge_list.endpoint_buffer import PLAIN_INTEGER, Ends, whole_number
from localspan.files.edge_list.guessing import Guess
from localspan.files.edge_list.headings import separate_id_spaces
from localspan.files.edge_list.layout import AS_LISTS, AS_SIF, MISSING, Layout, option
from localspan.files.edge_list.length_column import LengthColumn
from localspan.files.edge_list.rows import SPACE, Row, cell, is_number, next_filled
from localspan.files.labelled import Listing, Rows, counted
from localspan.files.labels import INTEGER
from localspan.files.number_lines import BLOCK, number_columns
from localspan.files.text import Text

_KONECT = re.compile(rb"\s*%[ \t]*(sym|asym|bip)\s")
_DIRECTED = re.compile(rb"(?im)^[#%][ \t]*(?:directed|asym)\b")
_FILLED_LINE = re.compile(rb".+\n")
_NOT_SPLIT_PLAINLY = (b'"', b"(", b"{", b"\f", b"\v", b"\n\n")
_WORTH_NUMPY = 2048
"""The fewest bytes of integer rows that repay a call."""


def read_edge_list(guessed: Guess, with_rows: bool = False) -> Listing:
    """The edges, on the vertices that they mention, and if asked the row that each came from."""
    text, hints, layout = guessed.text, guessed.hints, guessed.layout
    start = layout.sample[0].start if layout.sample else len(text.data)
    konect = _KONECT.match(text.data)
    column = (
        None if hints.weight is None else LengthColumn(text, layout, hints.weight, bool(konect))
    )
    scan = _Scan(text, layout, bool(konect or hints.columns), column, with_rows)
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
    if hints.bipartite or (konect and konect[1] == b"bip") or (spaces and np.isin(*pairs.T).any()):
        listing.separate_sides()
    listing.may_have_sides = not konect
    if column:
        column.give_to(listing)
    if scan.spans is not None:
        spans = np.frombuffer(scan.spans, np.int64).reshape(-1, 2)
        listing.rows = Rows(text.data, heading(text, layout), spans, layout.syntax.delimiter)
    return listing


def heading(text: Text, layout: Layout) -> bytes:
    """The lines above the edges that say how to read them. Counts would not hold for fewer rows."""
    above = text.data[: layout.sample[0].start if layout.sample else None]
    opening = re.match(rb'(?i)"?sep=.*\n', above) or re.match(
        _KONECT.pattern + rb"(?:(?<=\n)|.*\n)", above
    )
    lines = [opening[0]] if opening else []
    if layout.names and layout.header:
        lines.append(text.data[layout.header.start : layout.header.end])
    elif layout.names:
        lines.append(above.rstrip().rpartition(b"\n")[2] + b"\n")
    return b"".join(lines)


def _decimal_among_integers(fields: Collection[bytes]) -> bytes | None:
    """A field such as `7.0` or `1e+05`, if every field is a whole number or a missing one."""
    decimal = None
    for field in fields:
        if field.strip() not in MISSING and not INTEGER.fullmatch(cell(field)):
            if not whole_number(field):
                return None
            decimal = decimal or field
    return decimal


class _Scan:
    """One pass over the rows. Runs of regular rows go in bulk, and the rest one at a time."""

    def __init__(
        self,
        text: Text,
        layout: Layout,
        lenient: bool,
        column: LengthColumn | None,
        with_rows: bool,
    ) -> None:
        self.ends = Ends()
        self.spans = array("q") if with_rows else None
        """The start and the end of each edge's row."""
        self._column = column
        self.bare = 0
        """How many rows hold nothing but an edge."""
        self.endless = 0
        """How many rows have no ends, as those of the vertices in an export from Neo4j."""
        self._text, self._layout, self._lenient = text, layout, lenient
        self._width = max(layout.width, max(layout.columns) + 1, column.width if column else 0)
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
        ending = column.ending(ending) if column else ending
        self._integer_run = re.compile(rb"(?:%s)*" % self._row_pattern(integer, plain, ending))
        self._named_run = re.compile(rb"(?:%s)*" % self._row_pattern(named, extra, ending))
        self._named_row = re.compile(self._row_pattern(named, extra, ending, group=b"(%s)"))

    def _row_pattern(self, end: bytes, extra: bytes, ending: bytes, group: bytes = b"%s") -> bytes:
        """A row of the usual width. Its ends and its length are each put in `group`."""
        syntax, column = self._layout.syntax, self._column
        fields = [extra] * self._width
        for i in self._layout.columns:
            fields[i] = group % end
        if column:
            if column.index is None:
                return rb"(?!)"  # Rows with dictionaries are read one at a time.
            fields[column.index] = group % extra
        row = fields[0]
        for field, run in groupby(fields[1:]):
            # Written out, a few fields match faster, and thousands take long to compile.
            piece, times = syntax.separator + field, len(list(run))
            row += piece * times if times < 16 else rb"(?:%s){%d}" % (piece, times)
        return rb"(?![ \t]*+(?:[#%%]|//))%s%s%s\n*+" % (syntax.margin, row, ending)

    def run(self, start: int) -> None:
        """Read every row from this offset on."""
        data, syntax, columns = self._text.data, self._layout.syntax, sorted(self._layout.columns)
        delimiter = None if syntax.delimiter == SPACE else syntax.delimiter.decode()
        if self._column and self._column.index is not None:
            columns.append(self._column.index)
        while start < len(data):
            if (end := _reach(self._integer_run, data, start)) - start >= _WORTH_NUMPY:
                pairs, lengths = number_columns(data[start:end], tuple(columns), delimiter)
                self.ends.add_numbers(pairs)
                self._add_run(len(pairs), lengths, _FILLED_LINE, start, end)
            elif (end := _reach(self._named_run, data, start)) > start:
                first, second, *rest = self._split(data[start:end], columns)
                fields = first + second
                fields[0::2], fields[1::2] = first, second
                self.ends.add_fields(fields)
                self._add_run(len(first), rest[0] if rest else [], self._named_row, start, end)
            elif row := syntax.row(self._text, start):
                self._add_row(row)
                end = row.end
            else:
                end = next_filled(self._text, start)
            start = end

    def _split(self, block: bytes, columns: list[int]) -> list[list[bytes]]:
        """These columns of a run of regular rows. Where nothing is quoted, no pattern is needed."""
        mark, width = self._layout.syntax.delimiter, self._width
        if len(mark) == 1 and not any(odd in block for odd in _NOT_SPLIT_PLAINLY):
            fields = block.split() if mark == SPACE else block[:-1].replace(b"\n", mark).split(mark)
            if len(fields) == width * block.count(b"\n"):
                return [fields[i::width] for i in columns]
        fields = list(chain.from_iterable(self._named_row.findall(block)))
        return [fields[sorted(columns).index(i) :: len(columns)] for i in columns]

    def _add_run(
        self, count: int, lengths: list[bytes], row: re.Pattern[bytes], start: int, end: int
    ) -> None:
        """Add all but the ends of `count` regular rows, which the pattern `row` matches."""
        data = self._text.data
        self.bare += count if self._width == 2 else 0
        if self._column:
            self._column.lengths.extend(
                lengths, map(re.Match.start, row.finditer(data, start, end))
            )
        if self.spans is not None:
            self.spans.extend(
                chain.from_iterable(map(re.Match.span, row.finditer(data, start, end)))
            )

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
            if is_first and len(fields) == 1 and fields[0].isdigit():
                title = " (give --header if the first lines count the vertices and edges)"
            lone = self._as_lists() if len(fields) == 1 and not title else ""
            raise text.error(row.start, f"expected two vertices {self._separated()}{title}{lone}")
        if self._column:
            self._column.add(row)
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
        if self.spans is not None:
            self.spans.extend((row.start, row.end))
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
