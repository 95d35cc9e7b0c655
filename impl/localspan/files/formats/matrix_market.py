"""Matrix Market: a banner, a line of sizes, then the entries of an adjacency matrix."""

import re
from collections.abc import Iterator

import numpy as np

from localspan.files.formats.label_comments import label_comments, with_commented_labels
from localspan.files.labelled import LabelledGraph, Listing, counted
from localspan.files.labels import NumberLabels
from localspan.files.limits import require_size
from localspan.files.line_writing import edge_lines
from localspan.files.number_lines import COUNT, REAL, ZERO, require_count, vertex_pairs
from localspan.files.text import Text

_BANNER = re.compile(
    rb"(?im)^[ \t]*%+[ \t]*matrixmarket[ \t]+matrix[ \t]+(coordinate|array)[ \t]+"
    rb"(pattern|integer|unsigned-integer|real|double|complex)[ \t]+"
    rb"(general|asymmetric|unsymmetric|symmetric|skew-symmetric|hermitian)(?!\S)"
)
_COMMENT = (b"%", b"#")
_TWO_MODES = (
    "; if rows and columns are different vertices, replace the lines down to this one with "
    "`% bip` and give --format edgelist"
)


def recognises(text: Text) -> bool:
    """Whether one of the first lines is a banner, and is not inside a quoted label."""
    return re.search(rb"(?im)^[ \t]*%+[ \t]*matrixmarket\s", text.unquoted_head) is not None


def read(text: Text) -> Listing:
    """An edge for each entry, on the vertices 1 to n."""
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
    if n != columns:
        advice = _TWO_MODES if entries else ""
        raise text.error(header, f"an adjacency matrix must be square{advice}")
    general = symmetry in (b"general", b"asymmetric", b"unsymmetric")
    if layout == b"array":
        skipped = None if general else int(symmetry == b"skew-symmetric")
        listing = _array(text, header, n, 1 + (field == b"complex"), skipped)
    else:
        listing = _coordinates(text, header, n, entries[0])
    listing.directed = len(listing.first) * general
    return with_commented_labels(text, listing)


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


def _coordinates(text: Text, header: int, n: int, declared: int) -> Listing:
    start = text.after(header)
    # Many files belie their banner's field, so the first entry says how wide all of them are.
    values = min(max(len(next(text.statements(_COMMENT, start), (0, b""))[1].split()) - 2, 0), 2)

    def other(offset: int, line: bytes) -> None:
        if not line.startswith(_COMMENT):
            raise text.error(offset, f"expected an entry, `ROW COLUMN{' VALUE' * values}`")

    row = rb"%s[ \t]++%s(?:[ \t]++%s){%d}" % (COUNT, COUNT, REAL, values)
    first, second = vertex_pairs(text, start, n, row, 0, other).T
    require_count(text, header, declared, len(first), "entries")
    listing = Listing(NumberLabels(range(1, n + 1)), first, second, 0, len(first) * bool(values))
    zero = re.compile(rb"\n[ \t]*+[0-9]++[ \t]++[0-9]++(?:[ \t]++%s)++[ \t]*+(?=\n)" % ZERO)
    if values and (zeros := sum(1 for _ in zero.finditer(text.data, start - 1))):
        listing.notes.append(f"read {counted(zeros, 'listed zero')} like any other entry")
    return listing


def _array(text: Text, header: int, n: int, width: int, skipped: int | None) -> Listing:
    """A dense matrix by columns: all of each, or from `skipped` rows below the diagonal on."""
    entry, zero = (re.compile(rb"\s+".join([number] * width)) for number in (REAL, ZERO))
    filled = bytearray()
    for offset, line in text.statements(_COMMENT, text.after(header)):
        if not entry.fullmatch(line):
            raise text.error(offset, f"expected {counted(width, 'number')}")
        filled.append(not zero.fullmatch(line))
    declared = n * n if skipped is None else (n - skipped) * (n - skipped + 1) // 2
    require_count(text, header, declared, len(filled), "entries")
    places = np.flatnonzero(np.frombuffer(filled, np.uint8))
    if skipped is None:
        first, second = np.divmod(places, max(n, 1))
    else:
        first, second = (side[places] for side in np.triu_indices(n, skipped))
    return Listing(NumberLabels(range(1, n + 1)), first, second, weighted=len(places))


def write(source: LabelledGraph) -> Iterator[str]:
    """The lower triangle of the adjacency matrix."""
    graph = source.graph
    yield "%%MatrixMarket matrix coordinate pattern symmetric\n"
    yield from label_comments("%", source.labels)
    yield f"{graph.n} {graph.n} {graph.edge_count}\n"
    yield from edge_lines("{} {}\n", graph.edges()[:, ::-1] + 1)
