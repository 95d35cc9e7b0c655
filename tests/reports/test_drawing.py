"""Pictures, read back as geometry."""

from itertools import combinations
from math import dist
from xml.etree import ElementTree

import networkx as nx
import pytest

from localspan_check.algorithms.registry import ENTRIES
from localspan_check.engines.sampled import generated
from localspan_check.harness.paths import shortest_detour
from localspan_check.reports.drawing import draw
from localspan_spec.model.algorithms import ALGORITHMS
from localspan_spec.model.case import Case
from localspan_spec.model.errors import InputError
from localspan_spec.model.graph import Graph, edge
from localspan_spec.model.recipe import Recipe
from support import ROOT, run_main


def read(svg):
    """The place of each vertex, the classes of each edge, and all text."""
    root = ElementTree.fromstring(svg)
    at = {
        (int(t.get("x")), int(t.get("y")) - 5): int(t.text)
        for t in root.findall("{*}text[@class='id']")
    }
    looks = {}
    for line in root.findall("{*}line"):
        ends = [(int(line.get(f"x{i}")), int(line.get(f"y{i}"))) for i in (1, 2)]
        if all(end in at for end in ends):
            looks[edge(*map(at.get, ends))] = line.get("class").split()
    return at, looks, " ".join(t.text for t in root.findall("{*}text"))


def with_a_dropped_edge(algorithm):
    for number in range(300):
        case = generated(algorithm, 0, number)
        kept = ENTRIES[algorithm].solve(case).kept
        dropped = [e for e in case.graph.edges if e not in kept]
        if (
            dropped
            and 6 <= case.graph.n <= 12
            and ENTRIES[case.algorithm.name].scene(case, dropped[0]).groups
        ):
            return case, kept, dropped[0]
    pytest.fail("no such case")


# greedy forms no groups, and its detours are measured in lengths: see test_drawing_lengths.py.
@pytest.mark.parametrize("algorithm", [name for name in ALGORITHMS if name != "greedy"])
def test_the_picture_is_the_case(algorithm):
    case, kept, e = with_a_dropped_edge(algorithm)
    path = shortest_detour(case.graph, kept, *e)
    assert len(path) - 1 == nx.shortest_path_length(nx.Graph(list(kept)), *e)
    svg = draw(case, kept, failing=e, detour=path)
    at, looks, text = read(svg)
    assert sorted(at.values()) == list(case.graph.vertices)
    assert min(dist(p, q) for p, q in combinations(at, 2)) > 36
    assert sorted(looks) == list(case.graph.edges)
    assert {f for f in looks if "dropped" not in looks[f]} == set(kept)
    assert [f for f in looks if "failing" in looks[f]] == [e]
    assert {f for f in looks if "detour" in looks[f]} == set(map(edge, path, path[1:]))
    assert ENTRIES[case.algorithm.name].scene(case, e).groups[0].name in text
    assert svg == draw(case, [f[::-1] for f in reversed(kept)], failing=e[::-1], detour=path)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_a_scene_can_speak_of_every_vertex_and_edge(algorithm):
    for number in range(40):
        case = generated(algorithm, 1, number)
        solution = ENTRIES[algorithm].solve(case)
        for e in case.graph.edges[:25]:
            scene = ENTRIES[case.algorithm.name].scene(case, e, solution)
            # Of a vertex, greedy asks only the degree, which a report gives by itself.
            said = all(f"Vertex {v} " in " ".join(scene.about_vertex(v)) for v in e)
            assert said or (algorithm == "greedy" and scene.about_edge(e))
            assert all(words.endswith(".") for words in scene.about_edge(e))
        for group in ENTRIES[case.algorithm.name].scene(case, None, solution).groups:
            assert set(group.links) <= set(case.graph.edges)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize("n", [0, 1, 2, 7])
def test_a_graph_with_no_edges_can_be_drawn(algorithm, n):
    case = Case.seeded(ALGORITHMS[algorithm], Graph.from_edges(n, []), Recipe())
    at, looks, _ = read(draw(case, [], failing=0 if n else None))
    assert (len(at), looks) == (n, {})


def test_of_a_large_graph_the_surroundings_of_the_failure_are_drawn():
    G = nx.gnp_random_graph(200, 0.4, seed=1)
    case = Case.seeded(ALGORITHMS["spanner3"], Graph.from_edges(200, G.edges), Recipe())
    kept = ENTRIES["spanner3"].solve(case).kept
    e = next(e for e in reversed(case.graph.edges) if e not in kept)
    path = shortest_detour(case.graph, kept, *e)
    at, looks, text = read(draw(case, kept, failing=e, detour=path))
    assert set(path) <= set(at.values())
    assert len(looks) <= 110
    assert f"Only {len(at)} of 200 vertices are drawn" in text


def test_text_stays_text():
    case, kept, _ = with_a_dropped_edge("spanner3")
    _, _, text = read(draw(case, kept, title="<script>&\x00", caption="]]>\udc80"))
    assert "<script>&\\x00" in text
    assert "]]>\\udc80" in text


def test_a_failing_edge_outside_the_graph_is_refused():
    case, kept, _ = with_a_dropped_edge("spanner3")
    with pytest.raises(InputError, match="cannot point out 99"):
        draw(case, kept, failing=(0, 99))


def test_no_detour_is_an_empty_path():
    graph = Graph.from_edges(3, [(0, 1), (1, 2)])
    assert shortest_detour(graph, [(0, 1), (1, 2)], 0, 1) == []
    assert shortest_detour(graph, [], 0, 1) == []


def test_the_picture_in_the_readme_is_what_this_machine_draws(tmp_path):
    images = ROOT / "docs" / "images"
    wrong = "--implementation=localspan_check.mutants:drops_center_edge"
    run_main(
        "replay", images / "counterexample.json", wrong, "--explain=stretch", "--reports", tmp_path
    )
    drawn = (tmp_path / "spanner3-stretch.svg").read_bytes()
    assert drawn == (images / "counterexample.svg").read_bytes()
