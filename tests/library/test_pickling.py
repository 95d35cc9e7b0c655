"""An LCA or a decomposition survives pickling and copying, on every kind of graph."""

import copy
import pickle

import networkx as nx
import pytest

import localspan
from localspan.files import open_graph, write_graph
from localspan_spec.model.algorithms import ALGORITHMS

G = nx.complete_graph(12)
COPIERS = [lambda x: pickle.loads(pickle.dumps(x)), copy.deepcopy, copy.copy]


def stored(graph, path):
    nx.write_edgelist(graph, path.with_suffix(".txt"), data=False)
    write_graph(localspan.read_graph(path.with_suffix(".txt")), path)
    return path


@pytest.fixture
def graphs(tmp_path):
    store = stored(G, tmp_path / "g.store")
    return [
        G,
        nx.to_scipy_sparse_array(G),
        localspan.GraphOracle(localspan.Graph.from_edges(len(G), G.edges)),
        localspan.CountingOracle(open_graph(store).oracle),
        open_graph(store),
        localspan.read_graph(store),
        open_graph(tmp_path / "g.txt"),
        open_graph("regular:n=100"),
    ]


def an_edge(graph):
    return (0, graph.oracle.neighbor(0, 0)) if hasattr(graph, "oracle") else (0, 1)


@pytest.mark.parametrize("copied", COPIERS)
def test_a_copy_gives_the_same_answers(graphs, copied):
    for graph in graphs:
        u, v = an_edge(graph)
        for name in ALGORITHMS:
            lca = localspan.lca(name, graph, seed=5, independence="bounded")
            assert lca.query(u, v) == copied(lca).query(u, v)
        parts = localspan.decompose(graph, 2, seed=5)
        view = parts.view(parts.colour(u, v))
        assert parts.colour(u, v) == copied(parts).colour(u, v)
        assert view.neighbors(u) == copied(view).neighbors(u)


def test_a_store_is_found_from_another_folder(tmp_path, monkeypatch):
    stored(G, tmp_path / "g.store")
    monkeypatch.chdir(tmp_path)
    lca = localspan.lca("hubs3", open_graph("g.store"))
    monkeypatch.chdir(tmp_path.parent)
    assert pickle.loads(pickle.dumps(lca)).query(0, 1) == lca.query(0, 1)


def test_a_store_that_was_replaced_or_removed_is_an_error(tmp_path):
    path = stored(nx.path_graph(4), tmp_path / "g.store")
    lca = localspan.lca("hubs3", open_graph(path))
    pickled = pickle.dumps(lca)
    stored(nx.path_graph([0, 1, 3, 2]), path)
    for load in (lambda: pickle.loads(pickled), lambda: copy.deepcopy(lca)):
        with pytest.raises(localspan.InputError, match="replaced by another graph"):
            load()
    path.unlink()
    with pytest.raises(localspan.InputError, match="cannot read"):
        pickle.loads(pickled)
