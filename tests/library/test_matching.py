"""How `verify` matches the vertices of two files that name them differently."""

from itertools import permutations, product

import networkx as nx
import pytest

from localspan import InputError, read_graph, verify
from localspan.files import write_graph
from support import run_main

ig = pytest.importorskip("igraph")
pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")

# More than ten vertices, so that n10 sorts before n2, and no symmetry to hide a wrong match.
N = 13
EDGES = [(v, v + 1) for v in range(N - 1)] + [(1, 3), (2, 7)]
NAMES, LABELS = ([f"{letter}{5 * v % N}" for v in range(N)] for letter in "vw")
FORMATS = "graphml", "gml", "net"
KINDS = {
    "no names": {},
    "two modes": {"type": [v % 2 == 0 for v in range(N)]},
    "line ends": {"name": ["x\r\ny", "z\r", *NAMES[2:]]},
    "name and label": {"name": NAMES, "label": LABELS},
    "some labels are names": {"name": NAMES, "label": [*NAMES[:4], *LABELS[4:]]},
    "label": {"label": LABELS},
    "repeated": {"name": ["x", "y", "x", *NAMES[3:]]},
    "empty": {"name": ["", *NAMES[2:], ""]},
}


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def saved(path, edges=EDGES, **attributes):
    ig.Graph(edges, vertex_attrs=attributes).write(path)
    return path


@pytest.mark.parametrize("kind", KINDS)
def test_igraphs_copies_match_and_wrong_spanners_still_fail(kind):
    for first, second in permutations(FORMATS, 2):
        graph = saved(f"g.{first}", **KINDS[kind])
        copy = saved(f"h.{second}", **KINDS[kind])
        if (kind, first, second) == ("label", "net", "gml"):
            # igraph leaves `label` out of Pajek, and a spanner's names are never ignored.
            with pytest.raises(InputError, match="share no vertex"):
                verify(graph, copy, 1)
            continue
        assert verify(graph, copy, 1), (first, second)
        wrong = verify(graph, saved(copy, [*EDGES[:-1], (0, 5)], **KINDS[kind]), 3)
        assert (wrong.foreign, wrong.violations) == (1, 1), (first, second)


@pytest.mark.parametrize("attributes", [{}, {"name": NAMES}])
def test_graphml_that_igraph_saved_again_is_matched_by_its_former_ids(attributes):
    write_graph(read_graph(graph := saved("g.graphml", **attributes)), "h.graphml")
    ig.read("h.graphml").write("h.graphml")
    result = verify(graph, "h.graphml", 1)
    assert result.valid
    assert "the spanner's attribute `id`" in result.notes[-1]


@pytest.mark.parametrize("others", [{}, {"label": LABELS}, {"id": LABELS}])
def test_no_other_naming_hides_a_foreign_vertex(others):
    for first, second in product(FORMATS, repeat=2):
        graph = saved(f"g.{first}", name=NAMES, **others)
        spanner = saved(f"h.{second}", name=["stranger", *NAMES[1:]], **others)
        if first == second == "gml" and "label" in others:
            continue  # Both are read under `label`, which has no foreign vertex.
        assert verify(graph, spanner, 3).foreign == 1, (first, second)


def test_the_naming_is_not_chosen_for_its_verdict():
    graph = saved("g.graphml", name=NAMES, label=LABELS)
    assert not verify(graph, saved("h.gml", name=NAMES[::-1], label=LABELS), 3)


def test_graphs_that_share_no_vertex_are_bad_input():
    for first, second in product(FORMATS, repeat=2):
        files = saved(f"g.{first}", name=NAMES), saved(f"h.{second}", name=LABELS)
        done = run_main("verify", *files, "-t", 3)
        assert (done.returncode, "share no vertex" in done.stderr) == (2, True)
    with pytest.raises(InputError, match="share no vertex"):
        verify(nx.path_graph(3), nx.path_graph("012"), 3)


def test_repeated_names_in_another_order_are_bad_input():
    names = KINDS["repeated"]["name"]
    with pytest.raises(InputError, match="repeated or empty"):
        verify(saved("g.graphml", name=names), saved("h.gml", name=names[::-1]), 3)
