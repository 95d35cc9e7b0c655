"""The lengths of an edge list: a column, or an entry in the dictionaries that networkx writes."""

import re

from localspan.files.edge_list.layout import Layout, is_counts
from localspan.files.edge_list.rows import SPACE, Row, cell
from localspan.files.labelled import Listing
from localspan.files.lengths import UNNAMED, Lengths, unknown_weight, weight_column
from localspan.files.text import Text
from localspan_spec.model.errors import InputError

_ENTRY = re.compile(rb"'([^']*+)': (?:np\.\w+\()?('[^']*+'|\{[^}]*+\}|[^,})]*+)|'[^']*+'")
_TORN = "if a length has a decimal comma, put it in quotes or write a point"


class LengthColumn:
    """Where each row has its length, and the lengths that have been read.

    A length must not be taken from a row whose fields may have shifted. That happens when a name
    holds the delimiter, and when a decimal comma splits a number in a file of commas.
    """

    def __init__(self, text: Text, layout: Layout, weight: str, konect: bool) -> None:
        self._text, self._layout, self._weight = text, layout, weight
        self.index: int | None = None
        """The column, from 0; None if the lengths are in dictionaries."""
        self.width = layout.width
        self._has_commas = layout.syntax.delimiter == b","
        name, names = weight, list(map(cell, layout.names))
        if keys := {key: None for row in layout.sample for key in self._entries(row)}:
            if weight not in keys:
                raise unknown_weight(weight, map(repr, keys))
        elif layout.sample:
            self.width = max(layout.width, len(names), max(layout.columns) + 1)
            if self.width == 2 and any(len(row.fields) == 3 for row in layout.sample):
                self.width = 3  # Most rows lack their length, and the first will be refused.
            names = names or (["", "", UNNAMED] if konect else [])
            self._refuse_unheaded_field()
            try:
                self.index, name = weight_column(weight, names, self.width, layout.columns)
            except InputError as error:
                mark = layout.syntax.delimiter.decode()
                if self.width > 2 or layout.syntax.delimiter == SPACE:
                    raise
                raise InputError(
                    f"{error}, if {mark!r} parts the fields; see --delimiter"
                ) from None
        self.lengths = Lengths(text, name)
        first = layout.header if layout.header and names else next(iter(layout.sample), None)
        self._spare_commas = self._trailing_commas(first) if first else 0

    def _refuse_unheaded_field(self) -> None:
        """R writes a quoted name before each row, with no heading. A split number looks alike."""
        header, row = self._layout.header, self._layout.sample[0]
        is_shifted = header and len(header.fields) < len(self._layout.names)
        if self._has_commas and is_shifted and not row.fields[0].startswith(b'"'):
            raise self._text.error(
                row.start,
                f"each row has a field more than the header; {_TORN}, and if rows start with a "
                "name, start the header with a comma",
            )

    def _entries(self, row: Row) -> dict[str, bytes]:
        line = self._text.data[row.start : row.end]
        data = re.search(rb"\s(\{'.*\})\s*\Z", line) if len(row.fields) == 2 else None
        if not data or self._layout.syntax.delimiter != SPACE:
            return {}
        return {cell(key): value for key, value in _ENTRY.findall(data[1]) if key}

    def _trailing_commas(self, row: Row) -> int:
        """How many empty fields a row has past the usual width."""
        line = self._text.data[row.start : row.end]
        commas = line[len(line.rstrip(b", \t\n")) :].count(b",")
        return max(0, len(row.fields) + commas - self.width)

    def ending(self, usual: bytes) -> bytes:
        """The pattern for the end of a regular row, which has no more commas than the first."""
        return rb"(?:[ \t]*+,){0,%d}[ \t]*+\n" % self._spare_commas if self._has_commas else usual

    def add(self, row: Row) -> None:
        """Add the length of a row that is not regular."""
        if self.index is None:
            self.lengths.append(self._entries(row).get(self._weight, b""), row.start)
            return
        field, following = [*row.fields[self.index : self.index + 2], b"", b""][:2]
        is_first = row == self._layout.sample[0] and not self._layout.header
        if is_first and not field and is_counts(row, self.width):
            complaint = "the length is missing; give --header if this counts the vertices and edges"
            raise self._text.error(row.start, complaint)
        is_wide = len(row.fields) > self.width
        spilled = self._has_commas and (is_wide or self._trailing_commas(row) > self._spare_commas)
        if spilled and (is_wide or (field.isdigit() and following.isdigit())):
            raise self._text.error(row.start, f"expected {self.width} fields, not more; {_TORN}")
        if field and len(row.fields) < self.width and self._layout.syntax.delimiter == SPACE:
            complaint = f"expected {self.width} fields; the one that is missing may be the length"
            raise self._text.error(row.start, complaint)
        if following[:1].isdigit() and is_wide and self._layout.names:
            raise self._text.error(row.start, "the row has more fields than there are headings")
        self.lengths.append(field, row.start)

    def give_to(self, listing: Listing) -> None:
        """Make these the lengths of the listing's edges, with a note if they may be misread."""
        self.lengths.give_to(listing)
        if self.index is None:
            return
        cells = [row.fields[self.index : self.index + 2] for row in self._layout.sample]
        split = any(len(pair) == 2 for pair in cells) and self.index + 1 not in self._layout.columns
        if self._has_commas and split and not self._layout.names:
            if all(field.isdigit() for pair in cells for field in pair):
                listing.notes.append(f"took column {self.index + 1} alone as the length; {_TORN}")
        elif self._layout.syntax.delimiter == b";":
            dotted = [pair[0] for pair in cells if pair and b"." in pair[0]]
            if dotted and all(re.fullmatch(rb'"?[1-9][0-9]{0,2}\.[0-9]{3}"?', f) for f in dotted):
                listing.notes.append(
                    f"read the point in lengths such as {cell(dotted[0])} as a decimal point; "
                    "delete it if it marks thousands"
                )
