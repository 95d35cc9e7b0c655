"""`lca` and `decompose` speak in the labels of the graph that they are given."""

import pickle
import subprocess
import sys
from itertools import product
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import localspan
from localspan import InputError, NetworkxOracle, decompose, lca, read_graph
from localspan.files import open_graph

PLAIN = nx.gnp_random_graph(40, 0.7, seed=2)
NAMINGS = {
    "from one": lambda v: v + 1,
    "text": lambda v: f"v{v}",
    "mixed": lambda v: [v, str(v - 1), (v, "x"), frozenset({v})][v % 4],
}


@pytest.fixture(params=NAMINGS.values(), ids=NAMINGS)
def G(request):  # noqa: N802
    return nx.relabel_nodes(PLAIN, request.param)


def kept(local, edges):
    found = {frozenset(e) for e in edges if local.query(*e)}
    assert 0 < len(found) < len(edges)
    return found


def test_the_true_answers_are_a_spanner_in_the_graphs_own_nodes(G):
    local = lca("spanner3", G, seed=5)
    by_number, ids = lca("spanner3", oracle := NetworkxOracle(G), seed=5), oracle.ids
    assert isinstance(local, localspan.LCA)
    assert all(local.query(u, v) == by_number.query(ids[u], ids[v]) for u, v in G.edges)
    assert localspan.verify(G, nx.Graph(map(tuple, kept(local, G.edges))), 3)


def test_a_matrix_is_asked_by_row():
    matrix = nx.to_scipy_sparse_array(PLAIN)
    assert kept(lca("spanner3", matrix), PLAIN.edges) == kept(lca("spanner3", PLAIN), PLAIN.edges)
    assert decompose(matrix, 2).neighbors(3, (0, 1)) == decompose(PLAIN, 2).neighbors(3, (0, 1))


@pytest.mark.parametrize("load", [read_graph, open_graph])
@pytest.mark.parametrize("spelling", [str, int, np.int64])
def test_a_file_is_asked_by_label_and_an_integer_stands_for_its_text(load, spelling, tmp_path):
    G = nx.relabel_nodes(PLAIN, NAMINGS["from one"])
    nx.write_edgelist(G, tmp_path / "g.txt", data=False)
    local, expected = lca("spanner3", load(tmp_path / "g.txt")), lca("spanner3", G)
    assert all(local.query(spelling(u), spelling(v)) == expected.query(u, v) for u, v in G.edges)
    found = decompose(load(tmp_path / "g.txt"), 2).neighbors(spelling(7), (1, 1))
    assert found == tuple(map(str, decompose(G, 2).neighbors(7, (1, 1)))) != ()


def test_the_colours_split_each_list_of_neighbours(G):
    parts = decompose(G, 2, seed=1)
    for v in G:
        found = {c: parts.neighbors(v, c) for c in product(range(parts.blocks), repeat=2)}
        assert sorted(map(repr, sum(found.values(), ()))) == sorted(map(repr, G[v]))
        assert all(parts.colour(v, w) == c for c, row in found.items() for w in row)
    view, before = parts.view((0, 1)), parts.probes
    assert view.neighbors(v) == found[0, 1]
    once = parts.probes
    assert view.neighbors(v) == found[0, 1]
    assert (parts.probes, view.queries) == (once, 1)
    assert once > before


@pytest.mark.parametrize("ask", [lambda G: lca("k2", G).query, lambda G: decompose(G, 2).colour])
@pytest.mark.parametrize(
    ("ends", "words"),
    [
        ((1, 3), r"^\(1, 3\) is not an edge"),
        ((3, 3), r"^\(3, 3\) is not an edge.*loops"),
        ((0, 1), "^no vertex is labelled 0; the labels run from 1 to 3"),
        (("1", 2), "^no vertex is labelled '1'"),
        (([1], 2), r"^no vertex is labelled \[1\]"),
    ],
)
def test_an_error_names_labels_and_not_numbers(ask, ends, words):
    with pytest.raises(InputError, match=words):
        ask(nx.Graph([(1, 2), (2, 3), (3, 3)]))(*ends)


def test_a_graph_with_no_vertices_says_so():
    with pytest.raises(InputError, match="the graph has no vertices"):
        lca("spanner3", nx.Graph()).query(0, 1)


def test_it_can_be_sent_to_another_process(G):
    local, edge = lca("spanner5", G), next(iter(G.edges))
    assert pickle.loads(pickle.dumps(local)).query(*edge) == local.query(*edge)


def test_an_oracle_of_ones_own_needs_no_other_library():
    program = (
        "import random, sys, localspan as l; oracle = l.GraphOracle(l.Graph(((1,), (0,))));"
        "assert l.lca('spanner3', oracle, seed=random).query(0, 1); print(*sys.modules)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", program], text=True).split()
    assert {"numpy", "scipy", "networkx"}.isdisjoint(loaded)


USER = """
import io, random
from typing import assert_type

import networkx as nx
import numpy as np

from localspan import LCA, Decomposition, LabelledDecomposition, Oracle, decompose, lca, read_graph


def use(G: "nx.Graph[str]", oracle: Oracle) -> None:
    assert_type(lca("k2", G, seed=random), LCA[str])
    lca("k2", G).query(1, 2)  # type: ignore[arg-type]
    plain: LCA = lca("k2", oracle, seed=np.random.default_rng())
    plain.query(np.int64(1), 2)
    LCA("k2", oracle, plain.params, plain.tape).query("a", 2)  # type: ignore[arg-type]
    assert_type(decompose(oracle, 2), Decomposition)
    assert_type(decompose(G, 2), LabelledDecomposition[str])
    assert_type(decompose(G, 2).view((0, 0)).neighbors("a"), tuple[str, ...])
    file = read_graph(io.StringIO(""), columns=(1, "to"))
    lca("k2", file).query("a", 2)
    assert_type(decompose(file, 2).neighbors("a", (0, 0)), tuple[str, ...])
    lca("k2", "graph.txt")  # type: ignore[call-overload]
"""


@pytest.mark.slow
def test_a_users_file_passes_strict_mypy(tmp_path):
    Path(tmp_path, "user.py").write_text(USER)
    command = [sys.executable, "-m", "mypy", "--strict", "--follow-imports=silent", "user.py"]
    done = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path)
    assert done.returncode == 0, done.stdout


@pytest.mark.parametrize("algorithm", ["hubs3", "hubs5"])
def test_lca_reaches_as_far_as_spanner_does(algorithm):
    G = nx.barabasi_albert_graph(120, 4, seed=1)
    H = localspan.spanner(G, 7, algorithm=algorithm, seed=2)
    far, near = (localspan.lca(algorithm, G, seed=2, stretch=t) for t in (7, None))
    assert all(far.query(*e).kept == H.has_edge(*e) for e in G.edges)
    assert any(near.query(*e).kept != H.has_edge(*e) for e in G.edges)


@pytest.mark.parametrize("stretch", [4.0, 5.9, np.int64(4), np.uint8(7), float("inf"), 10**30])
def test_lca_takes_every_stretch_that_spanner_takes(stretch):
    G = nx.powerlaw_cluster_graph(40, 4, 0.5, seed=1)
    local = localspan.lca("hubs3", G, stretch=stretch)
    H = localspan.spanner(G, stretch, algorithm="hubs3")
    assert local.params.stretch == int(min(stretch, 9))
    assert all(local.query(*e).kept == H.has_edge(*e) for e in G.edges)


def test_lca_refuses_a_stretch_that_it_would_not_heed():
    with pytest.raises(localspan.InputError, match="only for hubs3 and hubs5"):
        localspan.lca("spanner3", nx.path_graph(3), stretch=7)
