"""Where the vertices go. All arithmetic is on integers, so every machine gives the same picture."""

from collections.abc import Mapping, Sequence
from itertools import combinations
from math import isqrt
from typing import TypeAlias

from localspan_spec.model.graph import Edge, Vertex
from localspan_spec.model.randomness import splitmix64

Point: TypeAlias = tuple[int, int]
Places: TypeAlias = dict[Vertex, Point]
_Distances: TypeAlias = Mapping[Vertex, Mapping[Vertex, int]]

_UNIT = 256
_SWEEPS = 40
_LONGEST_EDGE = 170
_VERTEX_GAP = 66
_EDGE_GAP = 34
_CROSSING = 260
"""The layout's penalty for two edges that cross. A gap that is d pixels too small costs 2d²."""
_FEW_EDGES = 45
"""The layout penalises crossings only in a graph of at most this many edges."""
_STEPS = ((1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1))


def place(
    vertices: Sequence[Vertex], lengths: Mapping[Edge, int], level: Edge | None, box: Point
) -> Places:
    """Lay out a graph in the box, with about these edge lengths, and `level` along an axis."""
    if len(vertices) < 2:
        return dict.fromkeys(vertices, (box[0] // 2, box[1] // 2))
    distances, edges = _distances(vertices, lengths), sorted(lengths)
    attempts = (
        _fitted(_turned(_relaxed(distances, seed), level), edges, box)
        for seed in range(max(2, min(16, 2400 // len(vertices) ** 2)))
    )
    best = min(attempts, key=lambda at: sum(_clutter(at, edges, v) for v in vertices))
    return _tidied(best, edges, box, level or ())


def distance(a: Point, b: Point) -> int:
    """The distance between two points, rounded down."""
    return isqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2)


def clearance(p: Point, a: Point, b: Point) -> int:
    """The distance from `p` to the segment between `a` and `b`."""
    dx, dy = b[0] - a[0], b[1] - a[1]
    along, square = (p[0] - a[0]) * dx + (p[1] - a[1]) * dy, dx * dx + dy * dy
    if along <= 0 or along >= square:
        return distance(p, a if along <= 0 else b)
    return abs(_side(a, b, p)) // isqrt(square)


def _side(a: Point, b: Point, p: Point) -> int:
    return (b[0] - a[0]) * (p[1] - a[1]) - (b[1] - a[1]) * (p[0] - a[0])


def _distances(vertices: Sequence[Vertex], lengths: Mapping[Edge, int]) -> _Distances:
    """Floyd–Warshall. Components end up about as far apart as the largest is wide."""
    apart = sum(lengths.values()) + 1
    d = {u: {v: 0 if u == v else apart for v in vertices} for u in vertices}
    for (u, v), length in lengths.items():
        d[u][v] = d[v][u] = length
    for w in vertices:
        for u, v in combinations(vertices, 2):
            d[u][v] = d[v][u] = min(d[u][v], d[u][w] + d[w][v])
    widest = max(1, *(x for row in d.values() for x in row.values() if x < apart))
    return {u: {v: min(x, widest) for v, x in d[u].items() if v != u} for u in vertices}


def _relaxed(distances: _Distances, seed: int) -> Places:
    """Stress majorisation from a seeded start."""
    at = {v: divmod(splitmix64(seed, number) % 2**24, 2**12) for number, v in enumerate(distances)}
    for _ in range(_SWEEPS):
        for v, row in distances.items():
            (x, y), sum_x, sum_y, weights = at[v], 0, 0, 0
            for u, wanted in row.items():
                (ux, uy), weight = at[u], 2**24 // wanted**2 + 1
                now = isqrt((x - ux) ** 2 + (y - uy) ** 2) or 1
                sum_x += weight * (ux + (x - ux) * wanted * _UNIT // now)
                sum_y += weight * (uy + (y - uy) * wanted * _UNIT // now)
                weights += weight
            at[v] = (sum_x // weights, sum_y // weights)
    return at


def _turned(at: Places, level: Edge | None) -> Places:
    """Rotate a layout to be wide, with `level` (or else the farthest pair) along an axis."""
    u, v = level or max(combinations(at, 2), key=lambda pair: distance(at[pair[0]], at[pair[1]]))
    (ux, uy), length = at[u], distance(at[u], at[v])
    if not length:
        return at
    c, s = at[v][0] - ux, at[v][1] - uy
    at = {
        w: (((x - ux) * c + (y - uy) * s) // length, ((y - uy) * c - (x - ux) * s) // length)
        for w, (x, y) in at.items()
    }
    if sum(y for _, y in at.values()) > 0:
        at = {w: (x, -y) for w, (x, y) in at.items()}
    width, height = _extent(at)
    return {w: (-y, x) for w, (x, y) in at.items()} if 4 * height > 5 * width else at


def _extent(at: Places) -> Point:
    xs, ys = zip(*at.values(), strict=True)
    return max(1, max(xs) - min(xs)), max(1, max(ys) - min(ys))


def _fitted(at: Places, edges: Sequence[Edge], box: Point) -> Places:
    """Scale a layout into the middle of the box, stretching one axis by at most a half."""
    (width, height), one = _extent(at), 2**20
    longest = max([1, *(distance(at[u], at[v]) for u, v in edges)]) if edges else _UNIT
    fits = (box[0] * one // width, box[1] * one // height)
    even = min(*fits, _LONGEST_EDGE * one // longest)
    sx, sy = (min(fit, even * 3 // 2) for fit in fits)
    left, top = map(min, zip(*at.values(), strict=True))
    dx, dy = (box[0] - width * sx // one) // 2, (box[1] - height * sy // one) // 2
    return {
        v: (dx + (x - left) * sx // one, dy + (y - top) * sy // one) for v, (x, y) in at.items()
    }


def _clutter(at: Places, edges: Sequence[Edge], v: Vertex) -> int:
    """The penalty for the overlaps and crossings of `v` and its edges in a layout."""
    p = at[v]
    neighbors = [at[e.low + e.high - v] for e in edges if v in e]
    others = [(at[a], at[b]) for a, b in edges if v not in (a, b)]
    points = [q for u, q in at.items() if u != v]
    cost = 2 * sum(max(0, _VERTEX_GAP - distance(p, q)) ** 2 for q in points)
    gaps = [clearance(p, a, b) for a, b in others]
    gaps += [clearance(q, p, end) for end in neighbors for q in points if q is not end]
    cost += 2 * sum((_EDGE_GAP - gap) ** 2 for gap in gaps if gap < _EDGE_GAP)
    if len(edges) <= _FEW_EDGES:
        cost += _CROSSING * sum(
            _side(p, q, a) * _side(p, q, b) < 0 and _side(a, b, p) * _side(a, b, q) < 0
            for q in neighbors
            for a, b in others
        )
    return cost


def _tidied(start: Places, edges: Sequence[Edge], box: Point, pinned: Sequence[Vertex]) -> Places:
    """Nudge vertices off each other and off edges that are not theirs."""
    at = dict(start)

    def cost(v: Vertex, p: Point) -> int:
        stiffness = 4 if v in pinned else 24
        return _clutter({**at, v: p}, edges, v) + distance(p, start[v]) ** 2 // stiffness

    for step in (48, 32, 20, 12, 12, 6) if len(edges) <= _FEW_EDGES else (24, 10):
        for v, (x, y) in at.items():
            near = [(x + dx * step, y + dy * step) for dx, dy in _STEPS]
            inside = [p for p in near if 0 <= p[0] <= box[0] and 0 <= p[1] <= box[1]]
            at[v] = min([at[v], *inside], key=lambda p: cost(v, p))
    return at
