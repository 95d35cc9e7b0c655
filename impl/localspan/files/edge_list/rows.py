"""The syntax of an edge list: rows of fields, which may be quoted as in CSV."""

import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from localspan.files.lengths import REAL
from localspan.files.text import Text

SPACE = b" "
"""As a delimiter: any run of spaces and tabs."""
QUOTED = rb'"[^"]*+(?:""[^"]*+)*"'
COMMENT_MARKS = (b"#", b"%")
_COMMENT = re.compile(rb"[ \t]*+(?:[#%]|//[ \t])")
_TAIL = rb"(?:[ \t]++(?:\{[^\n]*\}|#[^\n]*+))?[ \t]*+\n"
"""What may follow fields that spaces separate: networkx's dictionary of data, or a comment."""
_INTRICATE = re.compile(rb'["#(\[{]')
_WORD = re.compile(rb"[^ \t]+")
_NUMBER = re.compile(REAL)
_BLANK_LINES = re.compile(rb"\n*+")
_SAMPLE_BYTES = 2**19


def _bracketed(depth: int) -> bytes:
    inner = b"|" + _bracketed(depth - 1) if depth else b""
    return rb"[(\[{](?:[^()\[\]{}\n]++%s)*+[)\]}]" % inner


_TUPLE = rb"(?=\(|frozenset\()(?:frozenset)?(?=[^ \t\n,]*+,|\(+'[^'\n]*+',)" + _bracketed(3)
_LITERAL = _TUPLE + rb"|(?=\{')" + _bracketed(3)
"""A tuple or a dictionary as networkx writes it, with no quotes around its commas and spaces."""


class Row(NamedTuple):
    """One row that is neither blank nor a comment."""

    start: int
    end: int
    fields: list[bytes]
    """As written, with any quotes, and without the empty ones at the end. Empty if malformed."""


class Syntax:
    """How to split rows at one delimiter."""

    def __init__(self, delimiter: bytes, comments: bool = True) -> None:
        self.delimiter = delimiter
        self.comments = comments
        if delimiter == SPACE:
            self.margin, self.separator, self.ending = rb"[ \t]*+", rb"[ \t]++", _TAIL
            self.field = rb'(?>%s|(?=[({f])(?:%s)(?=\s)|[^ \t\n"][^ \t\n]*+)' % (QUOTED, _LITERAL)
        else:
            mark = re.escape(delimiter)
            self.margin, self.separator, self.ending = b"", mark, rb"[ \t%s]*+\n" % mark
            padding = rb" *+" if delimiter == b"\t" else rb"[ \t]*+"
            python = rb"(?=[({f])(?:%s)%s(?=[%s\n])" % (_LITERAL, padding, mark)
            self.field = rb'%s(?>%s%s|%s|(?!")[^%s\n]*+)' % (padding, QUOTED, padding, python, mark)
        self._first = re.compile(rb"%s(%s)" % (self.margin, self.field))
        self._next = re.compile(rb"%s(%s)" % (self.separator, self.field))
        self._end = re.compile(self.ending if delimiter == SPACE else rb"\n")
        self._blank = re.compile(rb'(?:[ \t\f,;%s]|\xc2\xa0|""(?!"))*+\n' % re.escape(delimiter))

    def is_comment(self, text: Text, start: int) -> bool:
        """Whether the line that starts here is a comment."""
        return self.comments and _COMMENT.match(text.data, start) is not None

    def row(self, text: Text, start: int) -> Row | None:
        """The row that starts here; None for a blank line or a comment."""
        if self._blank.match(text.data, start) or self.is_comment(text, start):
            return None
        end = text.after(start)
        if _INTRICATE.search(text.data, start, end):
            end, fields = self._matched(text, start)
        elif self.delimiter == SPACE:
            fields = list(map(bytes.strip, _WORD.findall(text.data, start, end - 1)))
        else:
            fields = list(map(bytes.strip, text.data[start:end].split(self.delimiter)))
        while len(fields) > 1 and not fields[-1] and self.delimiter != SPACE:
            fields.pop()
        return Row(start, end, fields)

    def _matched(self, text: Text, start: int) -> tuple[int, list[bytes]]:
        """The end and the fields of a row that may have quotes, brackets or a comment."""
        data, fields, unclosed = text.data, [], 0
        match = self._first.match(data, start)
        while match:
            fields.append(match[1].strip())
            at = match.end()
            match = self._next.match(data, at)
            brace = match is not None and match[1].startswith(b"{")
            if brace and at < unclosed:
                continue  # To seek the closing brace again for each field would be quadratic.
            end = self._end.match(data, at)
            # `a #b` is an edge, and `a # b` is a name with a comment.
            if end and (len(fields) > 1 or not re.match(rb"\s+(?:\{|#\S)", end[0])):
                return end.end(), fields
            if brace and not end:
                unclosed = text.after(at) - 1
        return text.after(start), []

    def rows(self, text: Text, start: int = 0) -> Iterator[Row]:
        """Each row from this offset on."""
        while start < len(text.data):
            row = self.row(text, start)
            start = row.end if row else next_filled(text, start)
            if row:
                yield row

    def sample(self, text: Text, start: int, count: int) -> list[Row]:
        """So many rows from this offset on, or fewer if they are very long."""
        rows: list[Row] = []
        for row in islice(self.rows(text, start), count):
            rows.append(row)
            if len(rows) > 3 and row.end - rows[0].start > _SAMPLE_BYTES:
                break
        return rows


def next_filled(text: Text, offset: int) -> int:
    """Where the next line that is not empty starts."""
    empty = _BLANK_LINES.match(text.data, text.after(offset))
    return empty.end() if empty else text.after(offset)


def is_number(field: bytes) -> bool:
    """Whether a field could be a weight."""
    return _NUMBER.fullmatch(field.strip(b'"')) is not None


def unquoted(field: str) -> str:
    """The name in a field. Space around it counts only inside quotes."""
    field = field.strip()
    quoted = len(field) > 1 and field[0] == field[-1] == '"'
    return field[1:-1].replace('""', '"') if quoted else field


def cell(field: bytes) -> str:
    """The content of a field, for judging the layout; never for a label."""
    return unquoted(field.decode(errors="replace"))
