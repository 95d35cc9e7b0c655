"""A case as one SVG: the choice of what to show, and a card with heading, legend and notes."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from textwrap import wrap

from localspan_check.algorithms.registry import entry_named
from localspan_check.harness.paths import outward
from localspan_check.harness.scene import Scene
from localspan_check.reports.drawing.canvas import Canvas, text_width
from localspan_check.reports.drawing.figure import Figure
from localspan_check.reports.drawing.layout import Places, place
from localspan_check.words import decimal
from localspan_spec.model.case import Case
from localspan_spec.model.errors import InputError
from localspan_spec.model.graph import Edge, Graph, Vertex, edge
from localspan_spec.model.params import GreedyParams

MOST_VERTICES = 36
_MOST_EDGES = 110
_MOST_EDGES_OF_A_PART = 40
"""The limit on edges once a graph must be cut anyway. It is lower, for a clearer picture."""


def _visible(graph: Graph, scene: Scene, core: Sequence[Vertex], most: int) -> list[Vertex]:
    """The vertices to draw: the core, its centers, and the nearest others while there is room."""
    if graph.n <= most and len(graph.edges) <= _MOST_EDGES * most // MOST_VERTICES:
        return list(graph.vertices)
    centers = (g.center for g in scene.groups if any(v in g.members for v in core[:2]))
    shown: set[Vertex] = set()
    edges = 0
    sources = [*core, *centers] or [max(graph.vertices, key=graph.degree)]
    for v, _ in outward(graph.neighbors.__getitem__, sources, fair=True):
        edges += sum(u in shown for u in graph.neighbors[v])
        if len(shown) >= most or (v not in core and edges > _MOST_EDGES_OF_A_PART):
            break
        shown.add(v)
    return sorted(shown)


_MOST_LENGTHS = 24
"""With more edges than this, only the failing edge and its detour are labelled with lengths."""
_MOST_GROUPS = 8
_MOST_GROUPS_OF_A_PART = 4
_PAD = 24
_MARGIN = 44
"""The room around the outermost vertices, for their groups and tags."""
_LEGEND = 216
_ROW = 24
_LINE = 17
_NOTE_SIZE = 11
"""Notes are set at 12 pixels and not in bold, which is as wide as bold text at this size."""


def draw(
    case: Case,
    kept: Iterable[tuple[Vertex, Vertex]],
    *,
    failing: tuple[Vertex, Vertex] | Vertex | None = None,
    detour: Sequence[Vertex] = (),
    title: str = "",
    caption: str = "",
    scene: Scene | None = None,
    most_vertices: int = MOST_VERTICES,
) -> str:
    """The case with these edges kept, as a standalone SVG. Equal arguments give equal bytes.

    `failing` is the edge or vertex to point out, and `detour` the vertices of a path, as from
    `shortest_detour`. The clusters are those of the specification unless a `scene` is given.
    Of a large or dense graph only the surroundings of the failure are drawn, and a note says so.
    Lengths are written on the failing edge and the detour, and on all edges if there are few.
    """
    graph = case.graph
    ends = [failing] if isinstance(failing, int) else list(failing or ())
    if stray := [v for v in (*ends, *detour) if v not in graph.vertices]:
        raise InputError(f"cannot point out {stray[0]}: the graph has {graph.n} vertices")
    pair = edge(*ends) if len(set(ends)) == 2 else None
    nearest = (edge(v, u) for v in ends for u in graph.neighbors[v])
    scene = scene or entry_named(case.algorithm.name).scene(case, pair or next(nearest, None))
    shown = _visible(graph, scene, [*ends, *detour], max(2, most_vertices))
    inside = set(shown)
    edges = sorted(Edge(u, v) for u in shown for v in graph.neighbors[u] if u < v and v in inside)
    spanner = {edge(u, v) for u, v in kept if u in inside and v in inside}
    shaded = _MOST_GROUPS if len(shown) == graph.n else _MOST_GROUPS_OF_A_PART
    of_the_failure = {pair, *(edge(u, v) for u, v in pairwise(detour))}
    labelled = [e for e in edges if len(edges) <= _MOST_LENGTHS or e in of_the_failure]
    lengths = {e: graph.length(e) for e in labelled} if graph.lengths else {}
    figure = Figure(shown, edges, spanner, scene, pair, ends, detour, shaded, lengths)

    notes = [caption, scene.remark]
    if len(shown) < graph.n:
        around = "the failure" if ends else "a vertex of greatest degree"
        notes.append(f"Only {len(shown)} of {graph.n:,} vertices are drawn: those around {around}.")
    if graph.lengths:
        notes.append("Edges are not drawn to scale.")
        if len(lengths) < len(edges):
            notes.append(f"Lengths are written on {len(lengths)} of the {len(edges)} edges here.")
    if len(figure.groups) > shaded:
        notes.append(f"Only {shaded} of the {len(figure.groups):,} clusters here are shaded.")
    settings = ", ".join(f"{name} {value}" for name, value in vars(case.params).items())
    if isinstance(case.params, GreedyParams):
        settings = f"stretch {decimal(case.params.stretch)}"
    setting = f"{case.algorithm.name} with {settings or 'no parameters'}"
    return _composed(figure, title, setting, " ".join(filter(None, notes)))


def _places(figure: Figure, width: int) -> Places:
    """Lay out the figure. Kept edges are short, so clusters gather and a detour looks like one."""
    links = {e for group in figure.lettered.values() for e in group.links}
    spans = {e: 10 if e in links else 11 if e in figure.kept else 15 for e in figure.edges}
    if figure.failing_edge:
        spans[figure.failing_edge] = 13
    height = min(width * 3 // 4, 130 + 18 * len(figure.vertices))
    return place(figure.vertices, spans, figure.failing_edge, (width, height))


def _wrapped(text: str, width: int, font_size: int, columns: int) -> list[str]:
    """The text in lines of at most `columns` characters, or fewer if its characters are wide."""
    while any(text_width(line, font_size) > width for line in wrap(text, columns)):
        columns -= 1
    return wrap(text, columns)


def _composed(figure: Figure, title: str, setting: str, notes: str) -> str:
    inner = 440 if len(figure.vertices) <= 14 else 660
    at, legend = _places(figure, inner), figure.legend()
    if figure.lengths:
        # Longer edges leave room for their labels.
        inner, at = inner * 3 // 2, {v: (x * 3 // 2, y * 3 // 2) for v, (x, y) in at.items()}
    divider = inner + 2 * _MARGIN + _PAD
    width = divider + _LEGEND
    room = width - 2 * _PAD
    heading = _wrapped(title, room, 17, room // 9)
    subheading = _wrapped(setting, width - _PAD, _NOTE_SIZE, room)
    footer = _wrapped(notes, room, _NOTE_SIZE, room // 6 - 4)
    ys = [y for _, y in at.values()] or [0]
    top = _PAD + 22 * len(heading) + _LINE * len(subheading)
    body = max(max(ys) - min(ys) + 2 * _MARGIN, _ROW * (len(legend) + 1))
    height = top + body + _LINE * len(footer) + (_PAD if footer else _PAD // 2)

    described = [setting, *(meaning for _, meaning in legend), *filter(None, [notes])]
    canvas = Canvas(width, height, title or setting, "; ".join(described))
    for number, line in enumerate(heading):
        canvas.text((_PAD, _PAD + 12 + 22 * number), line, "heading")
    for number, line in enumerate(subheading, 1 - len(subheading)):
        canvas.text((_PAD, top - 7 + _LINE * number), line, "soft")
    down = top + (body - max(ys) - min(ys)) // 2
    figure.paint(canvas, {v: (x + _MARGIN + _PAD // 2, y + down) for v, (x, y) in at.items()})
    canvas.line((divider, top + 8), (divider, top + body - 8), "rule")
    for number, (sample, meaning) in enumerate(legend):
        y = top + (body - _ROW * (len(legend) - 1)) // 2 + _ROW * number
        sample(canvas, (divider + 26, y))
        canvas.text((divider + 48, y + 4), meaning)
    for number, line in enumerate(footer, 1):
        canvas.text((_PAD, top + body + _LINE * number), line, "soft")
    return canvas.svg()
