"""Pictures of graphs with lengths, and text that must fit on the card."""

from fractions import Fraction
from itertools import combinations, pairwise
from math import dist
from random import Random
from xml.etree import ElementTree

import networkx as nx
import pytest
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from localspan_check.harness.paths import shortest_detour
from localspan_check.harness.scene import Scene
from localspan_check.reports.drawing import draw
from localspan_spec.algorithms import greedy
from localspan_spec.model.algorithms import GREEDY
from localspan_spec.model.case import Case
from localspan_spec.model.graph import Graph, edge
from localspan_spec.model.recipe import Recipe

AWKWARD = [0.0, 5e-324, 0.1, 0.2, 0.3, 0.30000000000000004, 1.0, 2.0**53, 2.0**53 + 2, 1e300]
AWKWARD += [1e-5, 1.7976931348623157e308]


def weighted(lengths):
    return Graph.from_edges(1 + max(map(max, lengths)), lengths).with_lengths(lengths)


def random_graph(seed, n, m):
    random = Random(seed)
    return weighted({e: random.choice(AWKWARD) for e in nx.gnm_random_graph(n, m, seed).edges})


def picture(graph, **words):
    """The SVG of greedy's spanner with its first dropped edge pointed out, and the edges marked."""
    case = Case.seeded(GREEDY, graph, Recipe())
    kept = greedy.spanner(graph, case.params, case.tape)
    e = next((e for e in graph.edges if e not in kept), graph.edges[0])
    path = shortest_detour(graph, kept, *e)
    svg = draw(case, kept, failing=e, detour=path, scene=Scene(), **words)
    return ElementTree.fromstring(svg), {e, *map(edge, path, path[1:])}


def read_lengths(root, graph):
    """Each edge's length as a reader takes it: from the nearest edge, and through the legend."""
    at = {
        int(t.text): (int(t.get("x")), int(t.get("y")) - 5)
        for t in root.findall("{*}text[@class='id']")
    }
    divider = int(root.find("{*}line[@class='rule']").get("x1"))
    labels, legend = [], {}
    for label, following in pairwise([*root.findall("{*}text"), None]):
        if label.get("class") == "length" and int(label.get("x")) > divider:
            legend[label.text] = following.text
        elif label.get("class") == "length":
            labels.append(label)
    drawn = [e for e in graph.edges if e.low in at and e.high in at]
    lengths = {}
    for label in labels:
        p = (int(label.get("x")), int(label.get("y")) - 5)
        e = min(drawn, key=lambda e: sum(dist(at[v], p) for v in e) - dist(*map(at.get, e)))
        lengths[e] = float(legend.get(label.text, label.text))
    assert "length of the edge" in legend.values()
    return lengths, at


@pytest.mark.parametrize(("n", "m"), [(2, 1), (4, 6), (6, 11), (7, 21), (10, 18), (16, 24)])
@pytest.mark.parametrize("seed", range(3))
def test_every_length_of_a_small_graph_can_be_read_back_exactly(n, m, seed):
    graph = random_graph(seed, n, m)
    root, _ = picture(graph)
    lengths, at = read_lengths(root, graph)
    assert lengths == graph.lengths
    plates = [r for r in root.findall("{*}rect") if "plate" in r.get("class")]
    boxes = [[int(r.get(key)) for key in ("x", "y", "width", "height")] for r in plates]
    boxes += [[x - 15, y - 15, 30, 30] for x, y in at.values()]
    for (x, y, w, h), (X, Y, W, H) in combinations(boxes, 2):
        assert x + w <= X or x >= X + W or y + h <= Y or y >= Y + H


@pytest.mark.parametrize(("n", "m"), [(12, 40), (200, 900)])
def test_a_larger_graph_shows_the_lengths_of_the_failing_edge_and_its_detour(n, m):
    graph = random_graph(0, n, m)
    root, marked = picture(graph)
    assert len(marked) > 2
    assert read_lengths(root, graph)[0] == {e: graph.length(e) for e in marked}
    assert f"written on {len(marked)} of the" in root.find("{*}desc").text


@pytest.mark.parametrize(
    ("by_2", "by_3_and_4", "path"),
    [
        ((5, 5), (1, 1, 1), [0, 3, 4, 1]),
        ((1, 1), (1, 0, 1), [0, 2, 1]),
        # Floating point makes the sums equal, and would then prefer fewer hops.
        ((1e300, 1), (1e300, 5e-324, 0), [0, 3, 4, 1]),
        ((0.30000000000000004, 0), (0.1, 0.2, 0), [0, 3, 4, 1]),
        ((1.7e308, 1.7e308), (1.7e308, 1.6e308, 0), [0, 3, 4, 1]),
    ],
)
def test_the_detour_is_the_shortest_in_exact_length_and_then_in_hops(by_2, by_3_and_4, path):
    edges = [(0, 1), (0, 2), (2, 1), (0, 3), (3, 4), (4, 1)]
    graph = weighted(dict(zip(edges, (0, *by_2, *by_3_and_4), strict=True)))
    assert shortest_detour(graph, edges, 0, 1) == path
    assert shortest_detour(graph, [(0, 1), (0, 4), (4, 1)], 0, 1) == []


def test_the_detour_is_as_short_as_that_of_networkx():
    graph = random_graph(1, 12, 30)
    for e in graph.edges:
        G = nx.Graph()
        G.add_weighted_edges_from((*f, Fraction(x)) for f, x in graph.lengths.items() if f != e)
        path = shortest_detour(graph, graph.edges, *e)
        assert nx.path_weight(G, path, "weight") == nx.dijkstra_path_length(G, *e)


@pytest.mark.parametrize(
    "title",
    ["0.30000000000000004 + " * 12, "9" * 400, "WIDE MEMO " * 30, "\x00" * 90, "∞ → " * 90],
    ids=["sums", "one word", "capitals", "escapes", "symbols"],
)
def test_long_text_wraps_within_the_card(title):
    root, _ = picture(random_graph(0, 4, 6), title=title, caption=title)
    for look, size in (("heading", 17), ("soft", 12)):
        # matplotlib's DejaVu Sans is about as wide as the bold of the fonts that are asked for.
        font = FontProperties(family="DejaVu Sans", size=size * 0.92)
        lines = root.findall(f"{{*}}text[@class='{look}']")
        for line in lines:
            width, _, _ = text_to_path.get_text_width_height_descent(line.text, font, False)
            assert int(line.get("x")) + width < int(root.get("width"))
        shown = "".join("".join(line.text for line in lines).split())
        assert "".join(title.replace("\x00", "\\x00").split()) in shown
