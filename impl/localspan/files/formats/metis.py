"""METIS: a line with the counts, then the neighbours of each vertex on a line of their own."""

import re
from array import array
from collections.abc import Iterator
from itertools import islice, pairwise

import numpy as np
from numpy.typing import NDArray

from localspan.array_graph import pack
from localspan.files.formats.label_comments import label_comments, with_commented_labels
from localspan.files.labelled import LabelledGraph, Listing
from localspan.files.labels import NumberLabels
from localspan.files.lengths import REAL, Lengths, unknown_weight
from localspan.files.limits import require_size
from localspan.files.number_lines import COUNT, out_of_range, require_count
from localspan.files.text import Text
from localspan_spec.model.errors import InputError

_HEADER = re.compile(rb"([0-9]{1,99})\s+([0-9]{1,99})(?:\s+([01]{1,3})(?:\s+([0-9]{1,4}))?)?")
_COMMENT = (b"%", b"#")


def recognises(text: Text) -> bool:
    """Whether all of the text is valid. METIS has no mark, but its lists must agree."""
    header = _HEADER.fullmatch(next(text.statements(_COMMENT), (0, b""))[1])
    if not header or not int(header[2]):
        return False
    # Counting lines spares nearly every edge list a second reading.
    n = int(header[1])
    filled = re.finditer(rb"\n[ \t]*+[^\n%#]", text.data)
    if text.data.count(b"\n") <= n or next(islice(filled, n + 1, None), None):
        return False
    try:
        read(text)
    except InputError:
        return False
    return True


def could_be_edges(text: Text) -> bool:
    """Whether the lines are all of one width, as those of an edge list are."""
    return all(
        a == b for a, b in pairwise(len(line.split()) for _, line in text.statements(_COMMENT))
    )


def read(text: Text, weight: str | None = None) -> Listing:
    """The edges, on the vertices 1 to n."""
    header, line = next(text.statements(_COMMENT), (0, b""))
    if not line:
        raise text.cut_off("there is no line `VERTICES EDGES`")
    counts = _HEADER.fullmatch(line)
    if not counts:
        raise text.error(header, "expected `VERTICES EDGES [FORMAT [CONSTRAINTS]]`")
    n, m = int(counts[1]), int(counts[2])
    require_size(text.line(header), len(text.data), n, m)
    sized, loaded, weighted = map(int, (counts[3] or b"").decode().zfill(3))
    starts = _vertex_lines(text, header, n)
    leading = sized + loaded * max(int(counts[4] or 1), 1)
    if weight is not None and m and not weighted:
        raise unknown_weight(weight, ())
    lengths = Lengths.if_asked(text, weight)
    first, second = _arcs(text, starts, n, leading, weighted, lengths)
    loops = int(np.count_nonzero(first == second))
    # Editors drop the blank lines of isolated vertices at the end; the edges must all be there.
    if len(starts) < n and len(first) + loops < 2 * m:
        require_count(text, header, n, len(starts), "vertices")
    _require_symmetry(text, starts, first, second)
    forward = first <= second
    # Writers count a loop as one edge, as half of one, or not at all.
    if not len(first) - loops - 1 <= 2 * m <= len(first) + loops:
        require_count(text, header, m, int(np.count_nonzero(forward)), "edges")
    listing = Listing(NumberLabels(range(1, n + 1)), first[forward], second[forward])
    listing.weighted = len(listing.first) * weighted
    if lengths:
        # The two ends of an edge may give it different lengths.
        listing.first, listing.second = first, second
        lengths.give_to(listing)
        listing.merge_halves()
    if leading:
        listing.notes.append(f"ignored the weights or sizes of {n:,} vertices")
    return with_commented_labels(text, listing)


def _vertex_lines(text: Text, header: int, n: int) -> list[int]:
    """Where the line of each vertex starts. A blank line is a vertex, unless there are n others."""
    lines = text.lines(text.after(header))
    rows = [(offset, bool(line)) for offset, line in lines if not line.startswith(_COMMENT)]
    filled = [offset for offset, is_filled in rows if is_filled]
    if len(filled) == n:
        return filled
    for offset, is_filled in rows[n:]:
        if is_filled:
            raise text.error(
                offset, f"a line past the {n:,} vertices declared (a blank line is a vertex too)"
            )
    return [offset for offset, _ in rows[:n]]


def _arcs(
    text: Text, starts: list[int], n: int, leading: int, weighted: int, lengths: Lengths | None
) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
    value = REAL + rb"\s++"
    entry = COUNT + rb"\s++" + (value if weighted else b"")
    shape = re.compile(rb"\s*+(?:%s){%d}(?:%s)*+" % (value, leading, entry))
    heads, degrees = array("i"), array("i")
    for start in starts:
        line = text.data[start : text.after(start)]
        if not shape.fullmatch(line):
            wanted = "the vertex's weights, then neighbours" if leading else "neighbours"
            raise text.error(
                start, f"expected {wanted}{', each with a weight' if weighted else ''}"
            )
        row = list(map(int, line.split()[leading :: 1 + weighted]))
        if row and not 1 <= min(row) <= max(row) <= n:
            raise out_of_range(text, start, n)
        if lengths and weighted:
            for field in line.split()[leading + 1 :: 2]:
                lengths.append(field, start)
        heads.extend(row)
        degrees.append(len(row))
    tails = np.repeat(np.arange(len(starts), dtype=np.int32), np.array(degrees, np.int32))
    return tails, np.array(heads, np.int32) - 1


def _require_symmetry(
    text: Text, starts: list[int], first: NDArray[np.int32], second: NDArray[np.int32]
) -> None:
    arcs, mirrored = np.sort(pack(first, second)), np.sort(pack(second, first))
    if len(unequal := np.flatnonzero(arcs != mirrored)):
        arc, mirror = int(arcs[unequal[0]]), int(mirrored[unequal[0]])
        u, v = divmod(arc, 2**32) if arc < mirror else divmod(mirror, 2**32)[::-1]
        raise text.error(starts[u], f"vertex {u + 1} lists {v + 1}, which does not list it back")


def holds(lengths: NDArray[np.float64]) -> bool:
    """Whether METIS can take these as weights, which are positive integers of 32 bits."""
    return bool(((lengths >= 1) & (lengths < 2**31) & (lengths % 1 == 0)).all())


def write(source: LabelledGraph) -> Iterator[str]:
    """The list of each vertex, with a length after each neighbour if there are lengths."""
    graph = source.graph
    yield from label_comments("%", source.labels)
    yield f"{graph.n} {graph.edge_count}{'' if graph.lengths is None else ' 1'}\n"
    entries = (graph.targets + 1)[:, None]
    if graph.lengths is not None:
        entries = np.column_stack([entries, graph.lengths.astype(np.int32)])
    for start, end in pairwise(graph.offsets.tolist()):
        yield " ".join(map(str, entries[start:end].ravel().tolist())) + "\n"
