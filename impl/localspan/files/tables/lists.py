"""Adjacency lists: each row is a vertex and its neighbours."""

import re
from array import array
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import chain, count, islice

import numpy as np

from localspan.files.edge_list.layout import HEADER_OR_EDGE, Hints, Opening
from localspan.files.edge_list.rows import SPACE, Row, Syntax, cell, unquoted
from localspan.files.labelled import Listing
from localspan.files.labels import numbered
from localspan.files.lengths import REAL
from localspan.files.text import Text

_NETWORKX = re.compile(rb"#.*\n# GMT .*\n#.*\n")
_COLON = re.compile(rb'[ \t]*+("[^"\n]++"|[^\s:"{,;]++)[ \t]*+:(?=[\s\[{])')
_LISTED = re.compile(rb'"[^"\n]*+"|[^\s,;\[\]{}]++')
_BLOCKS = re.compile(rb"(?:.* 0\n)*+.* [0-9]+\n.* \{.*\}\n")
_BARE_BLOCKS = re.compile(rb"(?:\S+ 0\n)*+\S+ [0-9]+\n\S+ \{(?:'.*)?\}\n")
_PACKED = re.compile(rb"""'[^'\n]*+'|"[^"\n]*+"|[^\s,;|\[\]{}]++""")
_SPACED = re.compile(rb"""(?=\S)(?:'[^'\n]*+'|"[^"\n]*+"|[^,;|\[\]{}]++)""")
_WEIGHTED = re.compile(rb"([^,:]+)[,:]" + REAL)
_TORN = (
    "networkx gives each vertex one row, so the file is cut off or its names have spaces; "
    "write it again with write_graphml"
)
_TRIAL = 5000
"""Lists of one length show within so many rows that two vertices list each other."""


class Neighbours:
    """The lists read so far, by their fields as written."""

    def __init__(self) -> None:
        self._fields: defaultdict[bytes, int] = defaultdict(count().__next__)
        self._first, self._second = array("i"), array("i")
        self._heads: set[int] = set()

    def add(self, vertex: bytes, neighbours: Sequence[bytes]) -> None:
        """Add a vertex, and an edge to each of these."""
        self._heads.add(self._fields[vertex])
        self._first.extend([self._fields[vertex]] * len(neighbours))
        self._second.extend(map(self._fields.__getitem__, neighbours))

    def listing(self, name: Callable[[bytes], str], bipartite: bool) -> Listing:
        """The edges, given the label in each field."""
        labels, vertex = numbered(list(map(name, self._fields)))
        first, second = (vertex[np.array(side, np.int32)] for side in (self._first, self._second))
        listing = Listing(labels, first, second, may_have_sides=True)
        if bipartite:
            listing.separate_sides(vertex[list(self._heads)])
        return listing


def is_marked(text: Text, opening: Opening) -> bool:
    """Whether networkx's comments, or a colon after each vertex, say that these are lists."""
    if _NETWORKX.match(text.head) or _has_colons(text, opening):
        return True
    return _BARE_BLOCKS.match(text.head, opening.rows[0].start) is not None


def _has_colons(text: Text, opening: Opening) -> bool:
    return all(_COLON.match(text.data, row.start) for row in opening.rows)


def recognises(text: Text, hints: Hints, opening: Opening) -> bool:
    """Whether each vertex has one row, and the rows could not well be edges with weights."""
    syntax = _syntax(hints, opening)
    first = opening.rows[bool(hints.header) :]
    widths = {len(row.fields) for row in syntax.sample(text, first[0].start, 200)} if first else {0}
    if _unpacking(text, hints, opening):
        return True
    if widths == {2} or 0 in widths:
        return False
    # Rows of one width, or of two and three fields, must list each edge from both its ends.
    mutual = len(widths) == 1 or widths == {2, 3}
    lists: dict[bytes, set[bytes]] = {}
    listed: set[bytes] = set()
    mirrored = 0
    for row in syntax.rows(text, first[0].start):
        if not row.fields or row.fields[0] in lists:
            return False
        vertex, neighbours = row.fields[0], set(row.fields[1:])
        if mutual:
            earlier = [vertex in lists[other] for other in neighbours if other in lists]
            mirrored += len(earlier)
            if not all(earlier) or vertex in neighbours or (len(lists) > _TRIAL and not mirrored):
                return False
        lists[vertex] = neighbours if mutual else set()
        listed |= neighbours
    if not listed or not listed <= lists.keys():
        return False
    if mutual:
        return 2 * mirrored == sum(map(len, lists.values()))
    counted = [row for row in first if len(row.fields) > 1]
    if len(counted) > 3 and all(row.fields[1] == b"%d" % (len(row.fields) - 2) for row in counted):
        raise text.error(
            counted[0].start,
            "the second field of each row counts those after it; if it is a degree, delete it and "
            "any line of counts, and if it is a neighbour, give --format adjlist",
        )
    return text.ended or max(widths) > 2  # A cut may leave half of the last edge.


def _bare(field: bytes) -> bytes:
    """Without the quotes of CSV or of Python."""
    if len(field) > 1 and field[0] == field[-1] and field[0] in b"'\"":
        return field[1:-1].replace(b'""', b'"')
    return field


def _split_at_marks(field: bytes) -> list[bytes]:
    return [_bare(piece.strip()) for piece in _SPACED.findall(_bare(field))]


def _split_at_spaces(field: bytes) -> list[bytes]:
    return list(map(_bare, _PACKED.findall(_bare(field))))


def _without_weight(field: bytes) -> list[bytes]:
    return [match[1] if (match := _WEIGHTED.fullmatch(field)) else field]


def _unpacking(text: Text, hints: Hints, opening: Opening) -> Callable[[bytes], list[bytes]] | None:
    """What finds the neighbours in a field such as `b,c`, `['b', 'c']` or `b:0.5`, if any.

    Names hold those marks too, so it is the pieces, and not the fields, that must head the rows.
    """
    start = opening.rows[0].start if opening.rows else len(text.data)
    sample = [field for row in opening.rows for field in row.fields[1:]]
    ways = [_without_weight] if all(map(_WEIGHTED.fullmatch, sample[1:])) else []
    if all(len(row.fields) < 3 for row in opening.rows):
        splits = _split_at_marks, _split_at_spaces
        ways += [split for split in splits if any(len(split(field)) > 1 for field in sample)]
    ways = [way for way in ways if 4 * sum(way(f) != [_bare(f)] for f in sample) > len(sample)]
    if not ways:
        return None
    heads: set[bytes] = set()
    fields: set[bytes] = set()
    for row in islice(opening.syntax.rows(text, start), bool(hints.header), None):
        if not row.fields or _bare(row.fields[0]) in heads:
            return None
        heads.add(_bare(row.fields[0]))
        fields.update(row.fields[1:])
    for way in ways:
        changed = [field for field in fields if way(field) != [_bare(field)]]
        pieces = {piece for field in changed for piece in way(field)}
        known = 2 * len(pieces & heads) > max(len(pieces), 4)
        if known and heads.isdisjoint(map(_bare, changed)):
            return way
    return None


def _syntax(hints: Hints, opening: Opening) -> Syntax:
    """Most lists may be too short to show a delimiter, so a mark in any of them decides."""
    rows = [row.fields for row in opening.rows]
    if hints.delimiter is not None or any(len(fields) > 1 for fields in rows):
        return opening.syntax
    bare = b"".join(field for fields in rows for field in fields if field[:1] not in b'("')
    mark = next((mark for mark in (b"\t", b";", b",") if mark in bare), SPACE)
    return Syntax(mark, opening.syntax.comments)


def read(text: Text, hints: Hints, opening: Opening) -> Listing:
    """An edge for each neighbour; it may be listed from one end or from both."""
    lists = Neighbours()
    start = opening.rows[0].start if opening.rows else len(text.data)
    rows: Iterator[Row] = islice(
        _syntax(hints, opening).rows(text, start), bool(hints.header), None
    )
    networkx = _NETWORKX.match(text.head) is not None
    if _has_colons(text, opening):
        rows = (_after_colon(text, row) for row in rows)
    elif _BLOCKS.match(text.head, start):
        rows = _joined_blocks(text, rows)
    elif way := _unpacking(text, hints, opening):
        rows = _unpacked(text, hints, rows, way)
    heads, unheaded = set(), {}
    for row in rows:
        fields = [field for field in row.fields if cell(field)]
        if not fields or not cell(row.fields[0]):
            raise text.error(row.start, "expected a vertex and its neighbours")
        if networkx and fields[0] in heads:
            raise text.error(row.start, _TORN)
        lists.add(fields[0], fields[1:])
        if networkx:
            heads.add(fields[0])
            unheaded.update(dict.fromkeys(fields[1:], row.start))
    for field, offset in unheaded.items():
        if field not in heads:
            raise text.error(offset, _TORN)
    listing = lists.listing(lambda field: unquoted(text.decoded(field)), hints.bipartite)
    listing.notes.append(
        "read each row as a vertex and its neighbours; give --format edgelist if it is one edge"
    )
    return listing


def _unpacked(
    text: Text, hints: Hints, rows: Iterator[Row], way: Callable[[bytes], list[bytes]]
) -> Iterator[Row]:
    """The rows with a field for each neighbour. A first row that stands apart may be headings."""
    first = next(rows)
    headings, apart = set(map(_bare, first.fields)), hints.header is None
    for row in chain([first], rows):
        vertex, *rest = row.fields
        fields = [_bare(vertex), *(piece for field in rest for piece in way(field))]
        if row is first:
            apart &= len(fields) == 2 and headings == set(fields)
        else:
            apart &= headings.isdisjoint(fields)
        yield row._replace(fields=fields)
    if apart:
        raise text.error(first.start, HEADER_OR_EDGE)


def _after_colon(text: Text, row: Row) -> Row:
    head = _COLON.match(text.data, row.start)
    if not head:
        raise text.error(row.start, "expected a vertex, a colon and its neighbours")
    rest = text.data[head.end() : row.end].partition(b" #")[0]
    if re.search(rb"[(:]", rest):
        raise text.error(row.start, "expected neighbours with no weights; give one edge to a line")
    if b"," in rest and re.search(rb'(?:^|,)[ \t]*+[^\s,"]++[ \t]++[^\s,]', rest):
        raise text.error(row.start, "quote names that have spaces")
    return row._replace(fields=[head[1], *_LISTED.findall(rest)])


def _joined_blocks(text: Text, rows: Iterator[Row]) -> Iterator[Row]:
    """networkx's other form: a vertex and its degree, then a line for each neighbour."""
    for row in rows:
        if len(row.fields) != 2 or not re.fullmatch(rb"[0-9]{1,9}", row.fields[1]):
            raise text.error(row.start, "expected a vertex and its degree")
        below = list(islice(rows, degree := int(row.fields[1])))
        if len(below) < degree:
            raise text.cut_off(f"line {text.line(row.start)} declares {degree:,} neighbours")
        for line in below:
            if len(line.fields) < 2 or not line.fields[1].startswith(b"{"):
                raise text.error(line.start, "expected a neighbour and its data")
        yield row._replace(fields=[row.fields[0], *(line.fields[0] for line in below)])
