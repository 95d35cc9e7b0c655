"""What the first rows of an edge list say of its delimiter, title and header."""

import re
from collections import Counter

from localspan.files.edge_list import layout, quoting
from localspan.files.edge_list.guessing.columns import Column, Pair, is_quantity
from localspan.files.edge_list.guessing.ends import Choice, Table
from localspan.files.edge_list.headings import (
    are_placeholders,
    key,
    lettered_ends,
    named_ends,
    names_measure,
    numbered_ends,
    twin_ends,
)
from localspan.files.edge_list.layout import COLONS, Hints, Layout, Opening
from localspan.files.edge_list.rows import SPACE, Row, Syntax, cell, is_number
from localspan.files.labels import INTEGER
from localspan.files.text import Text

SAMPLE = 200
"""How many rows decide the delimiter and the header."""
_RUNS, _RUN = 400, 8
"""The columns are judged by so many more runs of so many rows, from all over the file."""
_PREAMBLE = 10
"""How many rows a title and a header may take up."""
_DELIMITERS = (b"\t", b";", b",", b"|")


def find_opening(text: Text, hints: Hints) -> Opening:
    """The syntax that the hints and the first rows imply."""
    # Excel reads and writes a first line that names the delimiter.
    stated = re.match(rb'(?i)"?sep=([\x80-\xff]{1,4}|[^\w\n"])"?[,;\t]*\n', text.data)
    comments = hints.comments is not False
    if hints.delimiter is not None:
        syntax = Syntax(layout.named_delimiter(hints.delimiter), comments)
    elif stated and not stated[1].isascii():
        raise text.error(0, "the delimiter must be in ASCII; save the file with commas or tabs")
    else:
        syntax = Syntax(stated[1], comments) if stated else _likeliest_syntax(text, comments)
    return Opening(syntax, syntax.sample(text, stated.end() if stated else 0, SAMPLE))


def find_layout(text: Text, hints: Hints, opening: Opening) -> Layout:
    """The layout that the hints and a sample of the rows imply."""
    syntax, rows = opening
    commented = _commented_header(text, syntax, rows[0].start if rows else len(text.data))
    told = commented is not None and named_ends(commented) is not None
    told &= syntax.delimiter != SPACE or named_ends(commented or []) == (0, 1)
    if hints.header is False or (told and not hints.header):
        skipped, has_header = 0, False
    else:
        skipped, has_header = _preamble(rows, hints, syntax.delimiter == SPACE)
    header = rows[skipped] if has_header else None
    sample = rows[skipped + has_header :]
    widths = Counter(len(row.fields) for row in sample if len(row.fields) > 1)
    width = widths.most_common(1)[0][0] if widths else 2
    names = header.fields if header else commented or []
    if header and layout.is_counts(header, width):
        names = []
    elif header and _heads_named_rows(names, sample):
        names = [b"", *names]
    choice, ragged = Choice((0, 1)), False
    if ends := layout.settled_ends(hints, names, width):
        choice = Choice(ends)
    elif sample and max(*widths, len(names), 2) > 2:
        spread, complete = _spread(text, syntax, sample)
        table = Table(text, spread, width, complete)
        choice = table.ends(names, commented=not header, spaced=syntax.delimiter == SPACE)
        ragged = syntax.delimiter == b"\t" and table.tails_are_data(sample, choice.columns)
    elif ends := named_ends(names):
        choice = Choice(ends)
    if header and names and syntax.delimiter != SPACE:
        width = max(len(names), 2)
    return Layout(
        syntax,
        titles=rows[:skipped],
        header=header,
        sample=sample,
        columns=choice.columns,
        width=width,
        settled=hints.header is not None or told,
        names=names,
        remark=choice.remark,
        ragged=ragged,
        guarded=quoting.is_marked(text.data),
    )


def _spread(text: Text, syntax: Syntax, sample: list[Row]) -> tuple[list[Row], bool]:
    """The sample and rows from all over the rest, and whether that is every row."""
    rows, size, complete = list(sample), len(text.data), True
    rest = rows[-1].end
    runs = _RUNS if rest - rows[0].start < 2**16 else 8
    for run in range(runs):
        start = rest + (size - rest) * run // runs
        if start > rows[-1].end:
            start, complete = text.after(start), False
        rows += syntax.sample(text, max(start, rows[-1].end), _RUN)
    return rows, complete


def _likeliest_syntax(text: Text, comments: bool) -> Syntax:
    """The delimiter under which the rows look most like edges; on a tie, the rarest in names."""
    candidates = [Syntax(delimiter, comments) for delimiter in (*_DELIMITERS, SPACE)]
    samples = {s: [row.fields for row in s.sample(text, 0, SAMPLE)] for s in candidates}
    whole = all(len(fields) == 1 for rows in samples.values() for fields in rows)
    if whole and {COLONS in fields[0] for fields in samples[candidates[0]]} == {True}:
        return Syntax(COLONS, comments)
    splits = [
        sum(len(f) > 1 and not _tears_brackets(f) for f in samples[s]) for s in candidates[:-1]
    ]
    return max(candidates, key=lambda syntax: _plausibility(text, syntax, samples[syntax], splits))


def _plausibility(
    text: Text, syntax: Syntax, rows: list[list[bytes]], splits: list[int]
) -> tuple[bool, ...]:
    split = [fields for fields in rows if len(fields) > 1]

    def mostly(count: int) -> bool:
        return 2 * count > len(rows)

    def rivals(field: bytes) -> bool:
        marks = (mark for mark in _DELIMITERS if mark != syntax.delimiter)
        whole = field.startswith(b'"') or re.fullmatch(rb"(?:frozenset)?\(.*\)|\{'.*\}", field)
        return not whole and any(mark in field for mark in marks)

    named = any(named_ends(fields) for fields in split[:_PREAMBLE])
    if syntax.delimiter == SPACE:
        # Spaces occur in names, so they win only over marks that lie beyond two clean fields.
        clean = [fields for fields in split if not any(map(rivals, fields[:2]))]
        data = sum(all(map(is_number, f[2:9])) or all(map(bytes.isdigit, f[:2])) for f in clean)
        tabbed = re.search(rb"(?m)^[^#%\t\n]*\t[^\t\n]*[^\s] +[^\s]", text.data[:9999])
        usable = mostly(data) and not (tabbed and any(len(fields) > 2 for fields in split))
        if b"\t" in text.data[:9999]:
            # `Paris Rome<tab>5` could be either; `1 2<tab>5` is an edge with a weight.
            usable &= mostly(sum(len(f) == 2 or all(map(is_number, f[:9])) for f in clean))
        return usable, named, usable, not any(map(mostly, splits))
    if any(map(_tears_quotes, split)) or 2 * sum(map(_tears_brackets, split)) > len(split):
        return False, False, False, False
    usable = mostly(len(split)) or (named and 2 * len(split) >= len(rows))
    clean_ends = mostly(sum(not any(map(rivals, fields[:2])) for fields in split))
    if mostly(sum(bool(re.fullmatch(rb"[0-9]+[ \t]+[0-9]+.*", f[0])) for f in split)):
        clean_ends = False
    return usable, named and usable, usable and (clean_ends or syntax.delimiter == b"\t"), usable


def _tears_quotes(fields: list[bytes]) -> bool:
    """Whether the row was split inside a quoted name, as `a "b,c"` is at its comma."""
    return re.fullmatch(rb'[^\s"]\S*[ \t]+"(?:[^"]|"")*', fields[0]) is not None


def _tears_brackets(fields: list[bytes]) -> bool:
    """Whether the row was split inside a tuple or a dictionary, as `a b {'x': 1, 'y': 2}` is."""
    opened = sum(map(fields[0].count, b"([{")) > sum(map(fields[0].count, b")]}"))
    return opened and any(re.search(rb"[)\]}]", field) for field in fields[1:])


def _commented_header(text: Text, syntax: Syntax, first_row: int) -> list[bytes] | None:
    """The headings in the last comment above the rows, such as `# source target`."""
    last = text.data[:first_row].rstrip().rpartition(b"\n")[2].lstrip(b"#% \t")
    last = re.sub(rb"(?i)\A(?:columns|fields|format):[ \t]*", b"", last)
    row = syntax.row(Text(last + b"\n"), 0)
    below = syntax.row(text, first_row) if first_row < len(text.data) else None
    if not row:
        return None
    ends = named_ends(row.fields) or numbered_ends(row.fields) or lettered_ends(row.fields)
    if ends != (0, 1) and len(row.fields) != len(below.fields if below else ()):
        return None
    # A comment that describes the columns may still stand above a real header.
    if (
        below
        and named_ends(below.fields)
        and last not in (b"source target", b"source target weight")
    ):
        return None
    telling = twin_ends(row.fields) or any(map(names_measure, row.fields[:2]))
    return row.fields if ends or (telling and len(row.fields) > 2) else None


def _integer_ends(row: Row) -> list[bool]:
    return [bool(INTEGER.fullmatch(cell(field))) for field in row.fields[:2]]


def _preamble(rows: list[Row], hints: Hints, spaced: bool) -> tuple[int, bool]:
    """How many rows of title there are, and whether a header follows them."""
    for i, row in enumerate(rows[:_PREAMBLE]):
        if _integer_ends(row) == [True, True]:
            break
        below = rows[i + 1].fields if i + 1 < len(rows) else row.fields
        prose = len(row.fields) > len(below) and named_ends(below)
        if named_ends(row.fields) and not prose:
            return i, True
    numeric = next((i for i, row in enumerate(rows) if _integer_ends(row) == [True, True]), 0)
    if 0 < numeric <= _PREAMBLE and all(all(_integer_ends(row)) for row in rows[numeric:]):
        last = rows[numeric - 1]
        if len(last.fields) > 1 and not any(_integer_ends(last)):
            return numeric - 1, True
    titles = next((i for i, row in enumerate(rows[:_PREAMBLE]) if len(row.fields) != 1), 0)
    if not rows:
        return 0, False
    first, body = rows[titles].fields, rows[titles + 1 :]
    if hints.header or (hints.columns and not re.fullmatch(r"[0-9, ]*", hints.columns)):
        return (titles - 1 if titles and _integer_ends(rows[0]) == [True] else titles), True
    headed = _heads_numbers(first, body) or (len(first) > 2 and not cell(first[0]))
    headed |= hints.weight in [*map(cell, first)] and not any(map(is_number, first))
    headed |= not spaced and _is_pandas_heading(first, body)
    headed |= _heads_named_rows(first, body) and not any(map(is_number, first))
    if ends := numbered_ends(first):
        # In a list of node1, node2, node3 and so on, the first row is an edge like the rest.
        stem = key(first[ends[0]])[:-1]
        headed |= not any(
            key(f).startswith(stem) for row in body for f in row.fields[: ends[1] + 1]
        )
        headed &= bool(body)
    # With no header below it, a lone word may be a title or half an edge: the row check refuses it.
    return (titles, True) if headed else (0, False)


def _below(body: list[Row], column: int) -> list[bytes]:
    return [row.fields[column] for row in body if len(row.fields) > column]


def _heads_numbers(fields: list[bytes], body: list[Row]) -> bool:
    """Whether some column holds a word in this row, and numbers or dates in all the others."""
    for column, field in enumerate(fields[:32]):
        below = _below(body, column)
        missing = key(field) in ("", "na", "null", "none") or is_quantity(field)
        if len(below) > (2 if column < 2 else 0) and not missing and all(map(is_quantity, below)):
            return not any(map(is_number, fields[:2]))
    return False


def _is_pandas_heading(fields: list[bytes], body: list[Row]) -> bool:
    """Whether this is `0,1` or `0,1,2`, above a column that has no other integer."""
    if len(fields) < 2 or fields[0] != b"0" or not are_placeholders(fields):
        return False
    columns = (_below(body, column) for column in range(min(len(fields), 3)))
    unlike = [bool(c) and not any(INTEGER.fullmatch(cell(f)) for f in c) for c in columns]
    return all(unlike[:2]) or (len(body) > 2 and any(unlike))


def _heads_named_rows(names: list[bytes], body: list[Row]) -> bool:
    """Whether the rows start with a name that has no heading, as R writes them."""
    if not body or len(names) < 2 or any(len(row.fields) != len(names) + 1 for row in body):
        return False
    first, second, third = (Column([row.fields[i] for row in body]) for i in range(3))
    quoted = all(field.startswith(b'"') for field in [*names, *(row.fields[0] for row in body)])
    counted = first.counts_rows and first.numbers[0] in (0, 1)
    apart = not Pair(first, second).common and Pair(second, third).common
    return first.distinct and bool(quoted or counted or (apart and third.kind != first.kind))
