"""Second thoughts on an edge list, once all of it is read.

Nearly any text parses as an edge list. What was probably meant otherwise is refused here, with the
option that settles it, and each lesser guess gets a note.
"""

import re
from collections.abc import Collection, Iterable, Iterator

import numpy as np
from numpy.typing import NDArray

from localspan.files.edge_list.headings import are_placeholders, named_ends
from localspan.files.edge_list.layout import HEADER_OR_EDGE, MISSING, Hints, Layout
from localspan.files.edge_list.rows import COMMENT_MARKS, SPACE, Syntax, cell
from localspan.files.labelled import Listing, counted
from localspan.files.labels import INTEGER
from localspan.files.text import Text, shown

_COUNTS_OR_EDGE = (
    "this may be the counts of vertices and edges (give --header) or an edge (give --no-header)"
)
_FAILED_CELL = re.compile(rb"\n#(?:N/A|REF!|VALUE!|DIV/0!|NAME\?|NUM!|NULL!|SPILL!)[,;\t|]")
_DECLARED_EDGES = re.compile(
    rb"(?im)^#[ \t]*nodes:[ \t]*[0-9]+,?[ \t]*edges:[ \t]*([0-9]{1,30})"
    rb"|\A%[ \t]*(?:a?sym|bip)\s.*\n%[ \t]*([0-9]{1,30})[ \t]+[0-9]+"
)


def review(
    text: Text, hints: Hints, layout: Layout, listing: Listing, fields: Collection[bytes]
) -> None:
    """Refuse a doubtful reading, or add its notes to the listing."""
    _require_declared_edges(text, layout, listing)
    if hints.delimiter is None:
        _refuse_split_brackets(text, layout)
    _refuse_terminators(text, layout)
    _refuse_second_header(text, layout, listing)
    if not layout.settled:
        listing.notes += _first_row_doubts(text, layout, listing)
    if hints.comments is None:
        listing.notes += _comment_doubts(text, layout, listing, fields)
    listing.notes += _skipped(text, layout)
    listing.notes += _missing_values(listing, fields)
    if not len(listing.first):
        listing.notes.append("the file lists no edges")


def _require_declared_edges(text: Text, layout: Layout, listing: Listing) -> None:
    start = layout.sample[0].start if layout.sample else len(text.data)
    match = _DECLARED_EDGES.search(text.data, 0, start)
    if match and len(listing.first) < (declared := int(match[1] or match[2])):
        raise text.cut_off(
            f"line {text.line(match.end())} declares {declared:,} edges, but there are "
            f"{len(listing.first):,}; if that is meant, delete the declaration"
        )


def _refuse_split_brackets(text: Text, layout: Layout) -> None:
    """`(0, 1) (0, 2)` and `[1, 2]` split into fields, but not into the ones that were meant."""
    firsts = [row.fields[0] for row in layout.sample]
    if firsts and all(re.fullmatch(rb"[(\[{][^)\]}]*", field) for field in firsts):
        raise text.error(
            layout.sample[0].start,
            "the delimiter stands inside brackets; quote such names, or give --delimiter",
        )


def _refuse_terminators(text: Text, layout: Layout) -> None:
    """In `a -- b;` and `b -- c;` the vertex b would be two."""
    rows = [row.fields for row in layout.sample if len(row.fields) > max(layout.columns)]
    firsts, seconds = ([fields[i] for fields in rows] for i in sorted(layout.columns))
    marks = {field[-1:] for field in seconds}
    if len(marks) == 1 and (mark := marks.pop()) in (b";", b",", b"."):
        bare = {field for field in firsts if not field.endswith(mark)}
        if len(bare) == len(set(firsts)) and any(field[:-1] in bare for field in seconds):
            raise text.error(
                layout.sample[0].start,
                f"every edge ends in {mark.decode()!r}; delete that mark, or quote the names "
                "if it is part of them",
            )


def _refuse_second_header(text: Text, layout: Layout, listing: Listing) -> None:
    header = layout.header
    if (
        header
        and (ends := named_ends(header.fields))
        and cell(header.fields[ends[0]]) in listing.labels
    ):
        line = text.data[header.start : header.end]
        if (again := text.data.find(b"\n" + line, header.end - 1)) >= 0:
            raise text.error(
                again + 1,
                "the header comes again, as in files that were joined; delete it here and below",
            )


def _first_row_doubts(text: Text, layout: Layout, listing: Listing) -> Iterator[str]:
    for row in [*layout.titles, *filter(None, [layout.header])]:
        ends = [cell(row.fields[i]) for i in layout.columns if i < len(row.fields)]
        edge_like = len(ends) == 2 and len(row.fields) <= layout.width
        if edge_like and any(end in listing.labels and not end.isdigit() for end in ends):
            raise text.error(row.start, HEADER_OR_EDGE)
    if layout.header or len(listing.first) < 3:
        return
    row = layout.sample[0]
    _refuse_counts(text, layout, listing)
    if len(row.fields) <= max(layout.columns):
        raise text.error(row.start, "expected two vertices")
    names = [cell(row.fields[i]) for i in layout.columns]
    u, v = map(listing.labels.find, names)
    if u is None or v is None:
        return
    uses = sum(
        np.bincount(e, minlength=len(listing.labels)) for e in (listing.first, listing.second)
    )
    uses = np.asarray(uses)
    if layout.syntax.delimiter != SPACE and names == ["0", "1"] and are_placeholders(row.fields):
        yield from _pandas_doubts(text, layout, listing, uses)
    if listing.labels.numeric:
        # A first line `n m`, as in programming contests.
        uses[u] -= 1
        uses[v] -= 1
        n, m = map(int, names)
        highest = int(listing.labels[int(np.flatnonzero(uses)[-1])])
        if m == len(listing.first) - 1 > 2 and highest <= n and len(row.fields) == 2:
            raise text.error(row.start, _COUNTS_OR_EDGE)
    elif uses[u] == uses[v] == 1 and names[1] == str(len(listing.first) - 1) and names[0].isdigit():
        raise text.error(row.start, _COUNTS_OR_EDGE)
    elif uses[u] == uses[v] == 1 and not all(map(INTEGER.fullmatch, names)):
        lone = np.count_nonzero((uses[listing.first] == 1) & (uses[listing.second] == 1))
        if _unlike_the_rest(names, layout, alone=lone == 1):
            raise text.error(row.start, f"neither name occurs again, so {HEADER_OR_EDGE}")
        yield (
            f"read line {text.line(row.start)} as an edge, though neither {names[0]!r} nor "
            f"{names[1]!r} occurs again; give --header if it is a header"
        )


def _unlike_the_rest(names: list[str], layout: Layout, alone: bool) -> bool:
    """Whether two names that occur once are more likely headings than a component of their own."""
    rows = [row.fields for row in layout.sample[1:] if len(row.fields) > max(layout.columns)]
    others = [cell(fields[i]) for fields in rows for i in layout.columns]
    digit = re.compile("[0-9]").search
    if all(map(digit, others)) and not any(map(digit, names)):
        return True
    if not alone or layout.syntax.delimiter != SPACE:
        return alone
    stems = {re.sub("[0-9]+", "0", name) for name in others}
    numbered = all(re.sub("[0-9]+", "0", name) in stems for name in names)
    return not numbered and len(set(map(len, names + others))) > 1


def _pandas_doubts(
    text: Text, layout: Layout, listing: Listing, uses: NDArray[np.int64]
) -> Iterator[str]:
    """`0,1` is the first edge of many a sorted list, and pandas' heading for unnamed columns."""
    start = layout.sample[0].start
    zero, one = (listing.labels.find(name) for name in "01")
    same = np.count_nonzero((listing.first == zero) & (listing.second == one))
    if start or same > 1:
        return
    hanging = np.count_nonzero(uses == 1)
    odd = 10 * hanging <= len(uses) < len(listing.first) or (uses[one] == 1 and hanging == 2)
    if uses[zero] == 1 and odd:
        raise text.error(
            start,
            "0 does not occur again, so this may be pandas' heading (give --header) "
            "or an edge (give --no-header)",
        )
    if uses[zero] == 1 or layout.syntax.delimiter == b",":
        yield "read line 1 as the edge 0 1; give --header if it is the heading that pandas writes"


def _refuse_counts(text: Text, layout: Layout, listing: Listing) -> None:
    """The first line of a Matrix Market file with no banner, or of a damaged METIS file."""
    first, *rest = (row.fields for row in layout.sample)
    if not all(field.isdigit() for field in first):
        return
    sizes = first == [first[0], first[0], b"%d" % (len(listing.first) - 1)]
    if sizes or (len(rest) > 2 and all(len(fields) != len(first) for fields in rest)):
        raise text.error(
            layout.sample[0].start,
            "this may be a line of counts (give --header, --format mtx or --format metis) "
            "or an edge (give --no-header)",
        )


def _comment_doubts(
    text: Text, layout: Layout, listing: Listing, fields: Iterable[bytes]
) -> Iterator[str]:
    """A line such as `#python #rust` is a comment in one file and an edge in another."""
    if layout.syntax.delimiter != SPACE and (failed := _FAILED_CELL.search(text.data)):
        raise text.error(
            failed.end(), "a spreadsheet's error stands for a vertex; --comments skips such rows"
        )
    if listing.labels.numeric and len(listing.first):
        return
    literal = Syntax(layout.syntax.delimiter, comments=False)
    if not layout.sample and not layout.header:
        literal = Syntax(b"," if b"," in text.data else SPACE, comments=False)
    starts = (match.start() for match in re.finditer(rb"(?m)^[ \t]*+[#%][^\s#%]", text.data))
    rows = (literal.row(text, start) for start in starts)
    suspects = [
        row.start
        for row in rows
        if row and (len(row.fields) == layout.width or (not layout.sample and len(row.fields) > 1))
    ]
    marked = (field.lstrip().startswith(COMMENT_MARKS) for field in fields)
    if suspects and (not layout.sample or any(marked)):
        raise text.error(
            suspects[0], "this may be a comment or an edge; give --comments or --no-comments"
        )
    if suspects:
        yield (
            f"skipped {counted(len(suspects), 'comment')} shaped like an edge, first on line "
            f"{text.line(suspects[0])}; give --no-comments if names start with # or %"
        )


def _skipped(text: Text, layout: Layout) -> Iterator[str]:
    if layout.titles:
        first = layout.titles[0]
        title = shown(text.data[first.start : first.end].strip())
        yield f"skipped {counted(len(layout.titles), 'line')} of title: {title}"
    first_end, second_end = sorted(column + 1 for column in layout.columns)
    ends = f"columns {first_end} and {second_end} as the ends{layout.remark}"
    wide = any(len(row.fields) > 2 for row in layout.sample)
    others = "; --columns chooses others" if wide else ""
    if header := layout.header:
        headings = shown(text.data[header.start : header.end].strip())
        yield f"took line {text.line(header.start)} as a header, and {ends}: {headings}{others}"
    elif wide:
        yield f"took {ends}{others}"


def _missing_values(listing: Listing, fields: Collection[bytes]) -> Iterator[str]:
    """NA is a missing value in R, and Namibia elsewhere."""
    for mark in MISSING:
        v = listing.labels.find(name := mark.decode())
        if v is not None and (mark in fields or b" " + mark in fields):
            edges = int(np.count_nonzero((listing.first == v) | (listing.second == v)))
            yield (
                f"read {name} as a vertex, in {counted(edges, 'row')}; "
                "if it marks a missing value, delete those rows"
            )
