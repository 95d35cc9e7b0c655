"""Painting a graph that has been laid out, and its legend."""

from collections.abc import Callable, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import count, pairwise, product
from string import ascii_uppercase
from typing import TypeAlias

from localspan_check.harness.scene import Group, Outline, Scene
from localspan_check.reports.drawing.canvas import RADIUS, TINTS, Canvas, plate_size
from localspan_check.reports.drawing.layout import Places, Point, clearance, distance
from localspan_spec.model.graph import Edge, Vertex, edge

LegendRow: TypeAlias = tuple[Callable[[Canvas, Point], None], str]
"""A function that draws a sample mark around a point, and the meaning of that mark."""

_Box: TypeAlias = tuple[Point, Point]
"""The middle of a rectangle, and its width and height."""

_LONGEST_LABEL = 6
"""A length of more characters would hide its edge, so the edge gets a letter for it."""
_LETTERS = "abcdfghjkmnpqrstuvwxyz"
"""The letters that stand for long lengths. e, i, l and o could be read as part of a number."""
_AROUND = ((0, -30), (22, -22), (-22, -22), (31, 0), (-31, 0), (22, 22), (-22, 22), (0, 30))


@dataclass(frozen=True)
class Figure:
    """The part of a case that is drawn."""

    vertices: Sequence[Vertex]
    edges: Sequence[Edge]
    kept: Set[Edge]
    scene: Scene
    failing_edge: Edge | None
    """The pair on which a property fails. It need not be an edge of the graph."""
    failing_ends: Sequence[Vertex]
    """The ends of the failing edge, or the one vertex at which a property fails."""
    detour: Sequence[Vertex]
    most_groups: int
    lengths: Mapping[Edge, float]
    """The lengths to write on edges. It is empty for a graph without lengths."""

    @cached_property
    def groups(self) -> list[Group]:
        """The groups with a member in view. Those that hold an end of the failure come first."""
        shown = set(self.vertices)
        seen = (g for g in self.scene.groups if not shown.isdisjoint(g.members))
        return sorted(seen, key=lambda g: not any(v in g.members for v in self.failing_ends))

    @cached_property
    def lettered(self) -> dict[str, Group]:
        """The groups that are drawn, by their letters."""
        return dict(zip(ascii_uppercase[: self.most_groups], self.groups, strict=False))

    @cached_property
    def hops(self) -> list[Edge]:
        """The edges of the detour."""
        return [edge(u, v) for u, v in pairwise(self.detour)]

    @cached_property
    def _letters(self) -> dict[float, str]:
        """The letter that stands for each length with too many digits, in ascending order."""
        long = sorted({x for x in self.lengths.values() if len(_exactly(x)) > _LONGEST_LABEL})
        names = ("".join(name) for size in count(1) for name in product(_LETTERS, repeat=size))
        return dict(zip(long, names, strict=False))

    @cached_property
    def _centers(self) -> set[Vertex]:
        return {group.center for group in self.scene.groups}

    def _shape(self, v: Vertex) -> str:
        if v not in self._centers:
            return ""
        return "center marked" if v in self.scene.marked else "center"

    def _look(self, e: Edge) -> str:
        look = "kept" if e in self.kept else "dropped"
        if e == self.failing_edge:
            return f"failing {look}"
        if e in self.hops:
            return "detour"
        aside = self.scene.foreground is not None and e not in self.scene.foreground
        return f"{look} aside" if aside else look

    def _lines(self) -> list[Edge]:
        """The edges to draw, with the most important last so that they lie on top."""
        lines = {*self.edges, *([self.failing_edge] if self.failing_edge else [])}
        return sorted(
            lines, key=lambda e: (e == self.failing_edge, e in self.hops, e in self.kept, e)
        )

    def paint(self, canvas: Canvas, at: Places) -> None:
        """Draw the groups, the edges and the vertices."""
        for number, group in enumerate(self.lettered.values()):
            points = [at[v] for v in sorted(group.members) if v in at]
            links = [(at[u], at[v]) for u, v in sorted(group.links) if u in at and v in at]
            canvas.blob(points, links, TINTS[number % len(TINTS)], RADIUS + 13 - number % 3 * 2)
        segments = {e: (at[e.low], at[e.high]) for e in self._lines()}
        for e, (a, b) in segments.items():
            canvas.line(a, b, self._look(e))
        # Beside lengths, the numbers of the hops would pass for lengths too.
        for number, e in enumerate([] if self.lengths else self.hops, 1):
            if e in segments:
                x, y = _free_spot(*segments[e], [s for f, s in segments.items() if f != e])
                canvas.circle((x, y), 9, "badge")
                canvas.text((x, y + 4), str(number), "hop")
        for v, (x, y) in at.items():
            if v in self.failing_ends and not self.failing_edge:
                canvas.circle((x, y), RADIUS + 9, "halo")
            role = self.scene.roles.get(v)
            canvas.vertex((x, y), f"{role.outline if role else Outline.THIN} {self._shape(v)}")
            canvas.text((x, y + 5), str(v), "id" if v < 1000 else "tag")
            self._tag(canvas, v, at[v], list(segments.values()))
        self._write_lengths(canvas, at, segments)

    def _write_lengths(
        self, canvas: Canvas, at: Places, segments: Mapping[Edge, tuple[Point, Point]]
    ) -> None:
        """Label each edge with its length, as far as possible from vertices and other edges."""
        words = {e: self._letters.get(x) or _exactly(x) for e, x in self.lengths.items()}
        vertices = [(point, (2 * RADIUS, 2 * RADIUS)) for point in at.values()]
        plates: dict[Edge, _Box] = {}
        # The second round lets a plate make way for those that were placed after it.
        for e in 2 * sorted(words, key=lambda e: (distance(*segments[e]), e)):
            boxes = [*vertices, *(box for f, box in plates.items() if f != e)]
            crossing = [segment for f, segment in segments.items() if f != e]
            plates[e] = _plate_on(segments[e], plate_size(words[e]), boxes, crossing)
        for e in filter(plates.__contains__, self._lines()):
            look = "on-failing" if e == self.failing_edge else "on-detour" if e in self.hops else ""
            canvas.plate(plates[e][0], words[e], look)

    def _tag(
        self, canvas: Canvas, v: Vertex, at: Point, segments: Sequence[tuple[Point, Point]]
    ) -> None:
        """Name the groups of a vertex, on the side where its edges leave most room."""
        names = [name + g.members[v] for name, g in self.lettered.items() if v in g.members]
        if words := "".join(names):
            wider = 4 * (len(words) - 1)
            spots = [(at[0] + dx + wider * dx // 22, at[1] + dy) for dx, dy in _AROUND]
            x, y = max(spots, key=lambda p: _room(p, segments))
            canvas.text((x, y + 4), words, "tag")

    def legend(self) -> list[LegendRow]:
        """A row for each kind of mark that occurs in the picture."""
        return [*self._edge_rows(), *self._length_rows(), *self._vertex_rows(), *self._group_rows()]

    def _edge_rows(self) -> Iterator[LegendRow]:
        looks = set(map(self._look, self._lines()))
        if self.failing_edge:
            fate = "kept" if self.failing_edge in self.kept else "dropped"
            fate = fate if self.failing_edge in self.edges else "no edge"
            yield (
                partial(_line, self._look(self.failing_edge)),
                f"fails at {tuple(self.failing_edge)}: {fate}",
            )
        elif self.failing_ends:
            yield (
                lambda canvas, at: canvas.circle(at, 8, "halo"),
                f"fails at vertex {self.failing_ends[0]}",
            )
        if self.hops:
            yield partial(_line, "detour"), f"detour: {len(self.hops)} kept edges"
        for look in ("kept", "dropped"):
            if look in looks or f"{look} aside" in looks:
                yield partial(_line, look), f"{look} edge"
        if any(look.endswith("aside") for look in looks):
            yield partial(_line, "kept aside"), "edge of another colour"

    def _length_rows(self) -> Iterator[LegendRow]:
        if self.lengths:
            yield _plate_sample, "length of the edge"
        for length, letter in self._letters.items():
            yield partial(_plate, letter), _exactly(length)

    def _vertex_rows(self) -> Iterator[LegendRow]:
        for look in sorted(set(map(self._shape, self.vertices)) - {""}):
            yield partial(_vertex, f"thin {look}"), " ".join(reversed(look.split()))
        for role in sorted({self.scene.roles[v] for v in self.vertices if v in self.scene.roles}):
            yield partial(_vertex, role.outline), role.name

    def _group_rows(self) -> Iterator[LegendRow]:
        for number, (letter, group) in enumerate(self.lettered.items()):
            yield partial(_swatch, letter, TINTS[number % len(TINTS)]), group.name


def _exactly(length: float) -> str:
    """The shortest decimal that reads back as this double, so no two lengths look alike."""
    return repr(length).removesuffix(".0").replace("e+", "e").replace("e-0", "e-")


def _plate_on(
    segment: tuple[Point, Point],
    size: Point,
    boxes: Sequence[_Box],
    others: Sequence[tuple[Point, Point]],
) -> _Box:
    """Place a label on the segment: clear of the boxes first, then of other lines, then central."""
    (ax, ay), (bx, by) = segment

    def cost(share: int) -> int:
        x, y = spots[share]
        covered = sum(
            max(0, (size[0] + width) // 2 + 3 - abs(x - cx))
            * max(0, (size[1] + height) // 2 + 3 - abs(y - cy))
            for (cx, cy), (width, height) in boxes
        )
        crowding = sum(18 - _room((x + dx * size[0] // 3, y), others) for dx in (-1, 0, 1))
        return 100 * covered + 3 * crowding + abs(share - 20)

    spots = {t: (ax + (bx - ax) * t // 40, ay + (by - ay) * t // 40) for t in range(6, 35)}
    return spots[min(spots, key=cost)], size


def _room(p: Point, segments: Sequence[tuple[Point, Point]]) -> int:
    return min([18, *(clearance(p, a, b) for a, b in segments)])


def _free_spot(a: Point, b: Point, others: Sequence[tuple[Point, Point]]) -> Point:
    """The middle of a segment, or a point near it if another segment passes there."""
    shares = (10, 8, 12, 7, 13) if distance(a, b) > 6 * RADIUS else (10,)
    spots = [(a[0] + (b[0] - a[0]) * t // 20, a[1] + (b[1] - a[1]) * t // 20) for t in shares]
    return max(spots, key=lambda p: _room(p, others))


def _line(look: str, canvas: Canvas, at: Point) -> None:
    canvas.line((at[0] - 12, at[1]), (at[0] + 12, at[1]), look)


def _plate(words: str, canvas: Canvas, at: Point) -> None:
    canvas.plate(at, words)


def _plate_sample(canvas: Canvas, at: Point) -> None:
    canvas.line((at[0] - 16, at[1]), (at[0] + 16, at[1]), "kept")
    canvas.plate(at, "#")


def _vertex(look: str, canvas: Canvas, at: Point) -> None:
    canvas.vertex(at, look, 7)


def _swatch(letter: str, tint: str, canvas: Canvas, at: Point) -> None:
    canvas.blob([at], [], tint, 10)
    canvas.text((at[0], at[1] + 4), letter, "tag")
