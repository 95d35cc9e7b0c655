"""Matrix Market: a banner, a line of sizes, then the entries of an adjacency matrix."""

import re
from collections.abc import Iterator

import numpy as np

from localspan.files.formats.label_comments import label_comments, with_commented_labels
from localspan.files.labelled import LabelledGraph, Listing, counted
from localspan.files.labels import NumberLabels
from localspan.files.lengths import REAL, ZERO, Lengths, zeros_note
from localspan.files.limits import MAX_UNNAMED, require_size
from localspan.files.line_writing import numbered_lines
from localspan.files.number_lines import COUNT, require_count, vertex_pairs
from localspan.files.text import Text

_BANNER = re.compile(
    rb"(?im)^[ \t]*%+[ \t]*matrixmarket[ \t]+matrix[ \t]+(coordinate|array)[ \t]+"
    rb"(pattern|integer|unsigned-integer|real|double|complex)[ \t]+"
    rb"(general|asymmetric|unsymmetric|symmetric|skew-symmetric|hermitian)(?!\S)"
)
_COMMENT = (b"%", b"#")
_TWO_MODES = "; if rows and columns are different vertices, give --bipartite"


def recognises(text: Text) -> bool:
    """Whether one of the first lines is a banner, and is not inside a quoted label."""
    return re.search(rb"(?im)^[ \t]*%+[ \t]*matrixmarket\s", text.unquoted_head) is not None


def read(text: Text, weight: str | None = None, bipartite: bool = False) -> Listing:
    """An edge for each entry, on the vertices 1 to n, or between the rows and the columns."""
    header, line = next(text.statements(_COMMENT), (0, b""))
    if not line:
        raise text.cut_off("there is no line `ROWS COLUMNS ENTRIES`")
    banner = _BANNER.search(text.data, 0, header)
    if not banner and (odd := re.search(rb"(?im)^[ \t]*%+[ \t]*matrixm", text.data[:header])):
        raise text.error(odd.start(), "expected `%%MatrixMarket matrix LAYOUT FIELD SYMMETRY`")
    layout, field, symmetry = (
        map(bytes.lower, banner.groups()) if banner else (b"coordinate", b"", b"general")
    )
    if layout == b"coordinate":
        header, line = _commented_sizes(text, header, line) or (header, line)
    wanted = "ROWS COLUMNS" if layout == b"array" else "ROWS COLUMNS ENTRIES"
    if not re.fullmatch(rb"\s+".join([rb"[0-9]{1,99}"] * len(wanted.split())), line):
        raise text.error(header, f"expected `{wanted}`")
    n, columns, *entries = map(int, line.split())
    require_size(text.line(header), len(text.data), max(n, columns), *entries)
    general = symmetry in (b"general", b"asymmetric", b"unsymmetric")
    if n != columns and not bipartite:
        advice = _TWO_MODES if general else ""
        raise text.error(header, f"an adjacency matrix must be square{advice}")
    if bipartite and not general:
        raise text.error(0, "--bipartite needs a general matrix, which lists all its entries")
    lengths = Lengths.if_asked(text, weight)
    if lengths and (field == b"complex" or symmetry == b"skew-symmetric"):
        raise text.error(0, "the values of a complex or skew-symmetric matrix are no lengths")
    if layout == b"array":
        skipped = None if general else int(symmetry == b"skew-symmetric")
        listing = _array(text, header, (n, columns), 1 + (field == b"complex"), skipped, lengths)
    else:
        listing = _coordinates(text, header, max(n, columns), entries[0], lengths)
    if lengths:
        lengths.give_to(listing)
    if not bipartite:
        listing.directed = len(listing.first) if general else 0
        return with_commented_labels(text, listing)
    if (listing.first >= n).any() or (listing.second >= columns).any():
        raise text.error(header, "an entry lies outside these rows and columns")
    if n + columns > MAX_UNNAMED + len(text.data):
        raise text.error(header, f"two sides may have {MAX_UNNAMED:,} more vertices than bytes")
    listing.separate_sides(np.arange(n), np.arange(columns))
    return listing


def _commented_sizes(text: Text, first: int, line: bytes) -> tuple[int, bytes] | None:
    """The line of sizes, if it was made a comment so that the file reads as an edge list."""
    start = text.data.rfind(b"\n", 0, len(text.data[:first].rstrip())) + 1
    sizes = re.fullmatch(rb"[%#\s]+(([0-9]+)[ \t]+\2[ \t]+[0-9]+)\s*", text.data[start:first])
    if not sizes:
        return None
    fields = line.split()
    if len(fields) == 3 and fields[0] == fields[1]:
        # A first entry on the diagonal looks like sizes too.
        below = sum(1 for _ in text.statements(_COMMENT, first)) - 1
        if fields[2] == b"%d" % below:
            return None
    return start, sizes[1]


def _coordinates(
    text: Text, header: int, n: int, declared: int, lengths: Lengths | None
) -> Listing:
    start = text.after(header)
    # Many files belie their banner's field, so the first entry says how wide all of them are.
    values = min(max(len(next(text.statements(_COMMENT, start), (0, b""))[1].split()) - 2, 0), 2)
    values = 1 if lengths else values

    def other(offset: int, line: bytes) -> None:
        if not line.startswith(_COMMENT):
            if lengths and len(fields := line.split()) > 1:
                lengths.append(b" ".join(fields[2:]), offset)
            raise text.error(offset, f"expected an entry, `ROW COLUMN{' VALUE' * values}`")

    row = rb"%s[ \t]++%s(?:[ \t]++%s){%d}" % (COUNT, COUNT, REAL, values)
    first, second = vertex_pairs(text, start, n, row, (0, 1, 2), other, lengths).T
    require_count(text, header, declared, len(first), "entries")
    listing = Listing(NumberLabels(range(1, n + 1)), first, second, 0, len(first) * bool(values))
    zero = re.compile(rb"\n[ \t]*+[0-9]++[ \t]++[0-9]++(?:[ \t]++%s)++[ \t]*+(?=\n)" % ZERO)
    if values and (zeros := sum(1 for _ in zero.finditer(text.data, start - 1))):
        listing.notes.append(f"read {counted(zeros, 'listed zero')} like any other entry")
    return listing


def _array(
    text: Text,
    header: int,
    shape: tuple[int, int],
    width: int,
    skipped: int | None,
    lengths: Lengths | None,
) -> Listing:
    """A dense matrix by columns: all of each, or from `skipped` rows below the diagonal on."""
    n, columns = shape
    entry, zero = (re.compile(rb"\s+".join([number] * width)) for number in (REAL, ZERO))
    filled = bytearray()
    for offset, line in text.statements(_COMMENT, text.after(header)):
        if not entry.fullmatch(line):
            raise text.error(offset, f"expected {counted(width, 'number')}")
        filled.append(not zero.fullmatch(line))
        if lengths and filled[-1]:
            lengths.append(line, offset)
    declared = n * columns if skipped is None else (n - skipped) * (n - skipped + 1) // 2
    require_count(text, header, declared, len(filled), "entries")
    places = np.flatnonzero(np.frombuffer(filled, np.uint8))
    if skipped is None:
        second, first = np.divmod(places, max(n, 1))
    else:
        first, second = (side[places] for side in np.triu_indices(n, skipped))
    listing = Listing(NumberLabels(range(1, max(shape) + 1)), first, second, weighted=len(places))
    if lengths:
        blank_diagonal = min(shape) - int(np.count_nonzero(first == second))
        listing.notes += zeros_note(declared - len(places) - blank_diagonal)
    return listing


def write(source: LabelledGraph) -> Iterator[str]:
    """The lower triangle of the adjacency matrix."""
    graph = source.graph
    field = "pattern" if graph.lengths is None else "real"
    yield f"%%MatrixMarket matrix coordinate {field} symmetric\n"
    yield from label_comments("%", source.labels)
    yield f"{graph.n} {graph.n} {graph.edge_count}\n"
    yield from numbered_lines("", graph, descending=True)
