"""TSPLIB: lines `KEYWORD: value`, then sections of coordinates, of distances or of edges.

The graph is complete unless a section lists its edges. The distance functions are those of
Reinelt's "TSPLIB 95", which round to integers.
"""

import re
from collections.abc import Callable, Iterator
from itertools import compress, pairwise, repeat
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from localspan.array_graph import Integers
from localspan.files.labelled import Listing
from localspan.files.labels import NumberLabels
from localspan.files.lengths import REAL, UNNAMED, Lengths
from localspan.files.limits import MAX_IMPLIED_EDGES, require_size
from localspan.files.number_lines import COUNT, out_of_range, require_count
from localspan.files.text import Text

_Reals: TypeAlias = NDArray[np.float64]
_KEYWORD = re.compile(rb"(?m)^[ \t]*+(?:(\w+_SECTION|EOF)\b[ \t]*+:?|([A-Z]\w*+)[ \t]*+:(.*))")
_COORDINATE = rb"\s++[-+]?(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][-+]?[0-9]++)?"
_NUMBER = re.compile(REAL)
_TRIANGLE = re.compile(r"(UPPER|LOWER)(_DIAG)?_(ROW|COL)")
_PAIRS_AT_ONCE = 2**18


def _nearest_integer(x: _Reals) -> _Reals:
    return np.floor(x + 0.5)


def _squared(p: _Reals, q: _Reals) -> _Reals:
    squares: _Reals = np.square(p - q).sum(axis=1)
    return squares


def _geographical(p: _Reals, q: _Reals) -> _Reals:
    """Kilometres between places written as degrees.minutes, with TSPLIB's own π and radius."""
    p, q = (3.141592 * (np.trunc(x) + 5 * (x - np.trunc(x)) / 3) / 180 for x in (p, q))
    q1, q2, q3 = np.cos(p[:, 1] - q[:, 1]), np.cos(p[:, 0] - q[:, 0]), np.cos(p[:, 0] + q[:, 0])
    angles: _Reals = np.arccos(np.clip(0.5 * ((1 + q1) * q2 - (1 - q1) * q3), -1, 1))
    return np.floor(6378.388 * angles + 1)


_DISTANCES: dict[str, Callable[[_Reals, _Reals], _Reals]] = {
    "EUC": lambda p, q: _nearest_integer(np.sqrt(_squared(p, q))),
    "MAN": lambda p, q: _nearest_integer(np.abs(p - q).sum(axis=1)),
    "MAX": lambda p, q: _nearest_integer(np.abs(p - q).max(axis=1)),
    "CEIL": lambda p, q: np.ceil(np.sqrt(_squared(p, q))),
    "ATT": lambda p, q: np.ceil(np.sqrt(_squared(p, q) / 10)),
    "GEO": _geographical,
}
_FUNCTION = re.compile(r"(?:EUC|MAN|MAX)_[23]D|CEIL_2D|ATT|GEO")


def recognises(text: Text) -> bool:
    """Whether the text opens with a keyword, and has a dimension and a kind of edges."""
    head = text.unquoted_head
    marks = rb"(?m)^[ \t]*+DIMENSION[ \t]*+:", rb"(?m)^[ \t]*+(?:EDGE_\w+[ \t]*+:|\w+_SECTION\b)"
    return bool(_KEYWORD.match(head.lstrip())) and all(re.search(mark, head) for mark in marks)


class _Instance:
    """The keywords of a file, and where its sections lie."""

    def __init__(self, text: Text) -> None:
        self.text = text
        self.values: dict[str, str] = {}
        self.spans: dict[str, tuple[int, int]] = {}
        for keyword, following in pairwise([*_KEYWORD.finditer(text.data), None]):
            name = (keyword[1] or keyword[2]).decode() if keyword else ""
            if not keyword or name in ("COMMENT", "EOF"):
                continue
            if name in self.spans:
                raise text.error(keyword.start(), f"{name} is given twice")
            self.spans[name] = keyword.end(), following.start() if following else len(text.data)
            self.values[name] = (keyword[3] or b"").strip().decode(errors="replace").upper()

    def place(self, name: str) -> int:
        """An offset in the line of a keyword that the file must have."""
        if name not in self.spans:
            raise self.text.cut_off(f"there is no {name}")
        return self.spans[name][0]

    def lines(self, section: str) -> Iterator[tuple[int, bytes]]:
        """The lines of a section that the file must have."""
        start = self.place(section)
        return Text(self.text.data[: self.spans[section][1]]).statements(start=start)


def read(text: Text, weight: str | None = None) -> Listing:
    """The edges, on the vertices 1 to n."""
    instance = _Instance(text)
    header, lengths = instance.place("DIMENSION"), Lengths.if_asked(text, weight)
    if not re.fullmatch("[0-9]{1,99}", instance.values["DIMENSION"]):
        raise text.error(header, "expected `DIMENSION: N`")
    n = int(instance.values["DIMENSION"])
    kind, listed = instance.values.get("EDGE_WEIGHT_TYPE"), "EDGE_DATA_SECTION" in instance.spans
    if not listed:
        instance.place("EDGE_WEIGHT_TYPE")
        if kind != "EXPLICIT" and (m := n * (n - 1) // 2) > MAX_IMPLIED_EDGES:
            raise text.error(
                header,
                f"the complete graph on these points has {m:,} edges, and the limit for edges that "
                f"a file does not list is {MAX_IMPLIED_EDGES:,}",
            )
    require_size(text.line(header), len(text.data), n)
    if kind == "EXPLICIT":
        if listed:
            raise text.error(
                instance.place("EDGE_DATA_SECTION"), "edges beside a matrix are not read"
            )
        return _explicit(instance, n, lengths)
    points = _points(instance, n, 3 if kind.endswith("3D") else 2) if kind else None
    first, second = _listed_edges(instance, n) if listed else _pairs(np.tri(n, k=-1, dtype=bool))
    listing = Listing(NumberLabels(range(1, n + 1)), first, second, 0, len(first) if kind else 0)
    if lengths and kind and points is not None:
        listing.lengths, listing.weight = _distances(instance, kind, points, listing), UNNAMED
    return listing


def _pairs(filled: NDArray[np.bool_]) -> tuple[Integers, Integers]:
    rows, columns = np.nonzero(filled)
    return rows.astype(np.int32), columns.astype(np.int32)


def _explicit(instance: _Instance, n: int, lengths: Lengths | None) -> Listing:
    """A full matrix or a triangle. The diagonal is no edge, whatever stands there."""
    text, place = instance.text, instance.place("EDGE_WEIGHT_FORMAT")
    layout = instance.values["EDGE_WEIGHT_FORMAT"]
    if not (triangle := _TRIANGLE.fullmatch(layout)) and layout != "FULL_MATRIX":
        raise text.error(place, "expected FULL_MATRIX, or a triangle such as UPPER_ROW")
    diagonal = not triangle or bool(triangle[2])
    lines = list(instance.lines("EDGE_WEIGHT_SECTION"))
    declared = n * (n + 1 if diagonal else n - 1) // 2 if triangle else n * n
    entries = sum(len(line.split()) for _, line in lines)
    require_count(text, instance.place("DIMENSION"), declared, entries, "distances")
    filled = np.tri(n, k=0 if diagonal else -1, dtype=bool) if triangle else np.ones((n, n), bool)
    # The upper triangle by columns is the lower one by rows.
    by_lower_rows = triangle and (triangle[1] == "LOWER") == (triangle[3] == "ROW")
    first, second = _pairs(filled if by_lower_rows else filled.T)
    proper, entry = first != second, 0
    listing = Listing(NumberLabels(range(1, n + 1)), first[proper], second[proper])
    for offset, line in lines:
        fields = line.split()
        if lengths:
            lengths.extend([*compress(fields, proper[entry : entry + len(fields)])], repeat(offset))
        elif not all(map(_NUMBER.fullmatch, fields)):
            raise text.error(offset, "expected distances")
        entry += len(fields)
    if lengths:
        lengths.give_to(listing)
    if not triangle:
        listing.merge_halves()
    listing.weighted = len(listing.first)
    return listing


def _points(instance: _Instance, n: int, dimensions: int) -> _Reals:
    text, points = instance.text, {}
    row = re.compile(COUNT + _COORDINATE * dimensions)
    for offset, line in instance.lines("NODE_COORD_SECTION"):
        if not row.fullmatch(line):
            raise text.error(offset, f"expected a vertex and its {dimensions} coordinates")
        number, *coordinates = line.split()
        if not 1 <= int(number) <= n:
            raise out_of_range(text, offset, n)
        if int(number) in points:
            raise text.error(offset, f"vertex {int(number)} is described twice")
        points[int(number)] = list(map(float, coordinates))
    require_count(text, instance.place("DIMENSION"), n, len(points), "points")
    return np.array([points[v] for v in sorted(points)], np.float64).reshape(n, dimensions)


def _distances(instance: _Instance, kind: str, points: _Reals, listing: Listing) -> _Reals:
    text, lengths = instance.text, np.empty(len(listing.first))
    if not _FUNCTION.fullmatch(kind):
        raise text.error(instance.place("EDGE_WEIGHT_TYPE"), "these distances are not computed")
    distance = _DISTANCES[kind.partition("_")[0]]
    with np.errstate(over="ignore", invalid="ignore"):
        for start in range(0, len(lengths), _PAIRS_AT_ONCE):
            part = slice(start, start + _PAIRS_AT_ONCE)
            lengths[part] = distance(points[listing.first[part]], points[listing.second[part]])
    if not np.isfinite(lengths).all():
        raise text.error(instance.place("NODE_COORD_SECTION"), "some distance is infinite")
    return lengths


def _listed_edges(instance: _Instance, n: int) -> tuple[Integers, Integers]:
    """Pairs, or lists that are a vertex, its neighbours and -1. A further -1 ends the section."""
    text, as_lists = instance.text, instance.values.get("EDGE_DATA_FORMAT") == "ADJ_LIST"
    ends: list[int] = []
    tail, closed = None, False
    for offset, line in instance.lines("EDGE_DATA_SECTION"):
        for field in line.split():
            if closed or (field == b"-1" and tail is not None and not as_lists):
                raise text.error(offset, "expected one -1, after the last whole edge")
            if field == b"-1":
                tail, closed = None, tail is None
            elif not re.fullmatch(COUNT, field) or not 1 <= int(field) <= n:
                raise out_of_range(text, offset, n)
            elif tail is None:
                tail = int(field)
            else:
                ends += tail, int(field)
                tail = tail if as_lists else None
    if not closed:
        raise text.cut_off("the edges do not end with -1")
    vertices = np.array(ends, np.int32) - 1
    return vertices[0::2], vertices[1::2]
