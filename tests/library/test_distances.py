"""Distances agree with networkx, whichever search finds them."""

import math
import random
from itertools import pairwise

import networkx as nx
import numpy as np
import pytest
from scipy.sparse import csgraph

from localspan import NetworkxOracle, balls
from localspan.array_graph import ArrayGraph
from localspan.batching import batches_of
from localspan.distances import edge_distances, shortest_path, skewed
from localspan.distances import hops as searches

GRAPHS = {
    "no edges": nx.empty_graph(4),
    "scattered": nx.gnm_random_graph(150, 130, seed=1),
    "dense": nx.gnp_random_graph(90, 0.3, seed=2),
    "hubs": nx.barabasi_albert_graph(200, 2, seed=3),
    "path": nx.path_graph(90),
    "grid": nx.convert_node_labels_to_integers(nx.grid_2d_graph(4, 30)),
}
COSTS = {
    "as shipped": {},
    "meet": {"_SCIPY_CALLS": 0, "_PRODUCT_ARC": 0, "_SEARCH_ARC": 10**6},
    "meet in parts": {"_SCIPY_CALLS": 0, "_PRODUCT_ARC": 0},
    "all three": {"_SCIPY_CALLS": 0, "_PRODUCT_ARC": 2, "_SEARCH_ARC": 0.1},
    "search": {"_SEARCH_ARC": 0},
}


@pytest.mark.parametrize("costs", COSTS)
@pytest.mark.parametrize("name", GRAPHS)
def test_distances_match_networkx(name, costs, monkeypatch):
    for constant, value in COSTS[costs].items():
        monkeypatch.setattr(searches, constant, value)
    G, rng = GRAPHS[name], random.Random(0)
    pairs = [(rng.randrange(len(G)), rng.randrange(len(G))) for _ in range(300)]
    known = dict(nx.all_pairs_shortest_path_length(G))
    exact = [known[u].get(v, -1) for u, v in pairs]
    graph = NetworkxOracle(G).graph
    for limit in (None, 0, 1, 3, 10**30):
        expected = [d if limit is None or d <= limit else -1 for d in exact]
        with batches_of(150 if costs == "meet in parts" else None):
            assert edge_distances(graph, np.array(pairs), limit).tolist() == expected


def seeded_graph(choices):
    """Pieces with and without hubs, thinned, joined here and there, and numbered at random."""
    seed, n = choices.randrange(10**6), choices.randint(8, 220)
    weights = [choices.choice((8, 30)) * (i + 1) ** -0.6 for i in range(n)]
    pieces = [
        nx.expected_degree_graph(weights, seed=seed, selfloops=False),
        nx.barabasi_albert_graph(n, choices.randint(1, 3), seed=seed),
        nx.gnm_random_graph(n, choices.randint(n, 3 * n), seed=seed),
        nx.grid_2d_graph(3, n // 8 + 1),
        nx.cycle_graph(choices.randint(3, 25)),
        nx.star_graph(n // 4),
        nx.complete_graph(8),
    ]
    G = nx.disjoint_union_all(choices.sample(pieces, choices.randint(1, 3)))
    G.add_edges_from(choices.sample(range(len(G)), 2) for _ in range(choices.choice((0, 3, 30))))
    lost, number = choices.choice((0, 0.1, 0.4)), choices.sample(range(len(G)), len(G))
    edges = [(number[u], number[v]) for u, v in G.edges if choices.random() >= lost]
    return ArrayGraph.from_pairs(len(G), *np.array(edges).T)


def scipy_distances(graph):
    return np.nan_to_num(csgraph.shortest_path(balls.unit_lengths(graph)), posinf=-1).astype(int)


def small_batches(choices, monkeypatch):
    width = choices.choice((1, 3, 20, 64, 65, 130, 512))
    monkeypatch.setattr(skewed, "hubs_at_once", lambda n: width)
    monkeypatch.setattr(skewed, "_LAYER_ARC", choices.choice((-(10**9), 0, 0.5, 10**9, 10**9)))
    monkeypatch.setattr(skewed, "_SAMPLE", choices.choice((5, 10**6)))
    monkeypatch.setattr(skewed, "_ROWS", choices.choice((30, 10**4)))
    monkeypatch.setattr(skewed, "_CELLS", 0)
    monkeypatch.setattr(skewed, "_SOURCES", choices.choice((1, 7, 64)))
    monkeypatch.setattr(skewed, "_WALKS", choices.choice((50, 10**5)))


@pytest.mark.parametrize("seed", range(60))
def test_the_search_from_hubs_and_those_after_it_match_scipy(seed, monkeypatch):
    choices = random.Random(seed)
    graph = seeded_graph(choices)
    small_batches(choices, monkeypatch)
    monkeypatch.setattr(skewed, "_FARTHEST", choices.choice((2, 4, 10)))
    monkeypatch.setattr(searches, "has_hubs", lambda graph: True)
    monkeypatch.setattr(searches, "_SCIPY_CALLS", 0)
    monkeypatch.setattr(searches, "_HUBS_ARC", 0)
    monkeypatch.setattr(searches, "_WALK", choices.choice((0.01, 1, 8)))
    pairs = np.random.default_rng(seed).integers(graph.n, size=(600, 2))
    exact = scipy_distances(graph)[*pairs.T]
    assert edge_distances(graph, pairs).tolist() == exact.tolist()
    limit = choices.randint(1, 6)
    exact[exact > limit] = -1
    assert edge_distances(graph, pairs, limit).tolist() == exact.tolist()


@pytest.mark.parametrize("seed", range(40))
def test_the_search_from_hubs_settles_every_pair_that_the_first_hub_joins(seed, monkeypatch):
    choices = random.Random(-seed)
    graph = seeded_graph(choices)
    small_batches(choices, monkeypatch)
    exact, hub = scipy_distances(graph), graph.degrees.argmax()
    u, v = np.random.default_rng(seed).permutation(np.argwhere(exact > 1))[:600].T
    hops = skewed.skewed_distances(graph, u, v, 8, math.inf)
    assert hops[hops > 0].tolist() == exact[u, v][hops > 0].tolist()
    assert hops[(exact[hub, u] >= 0) & (exact[hub, u] + exact[hub, v] <= 8)].all()


def test_only_a_graph_with_hubs_is_searched_from_them():
    assert skewed.has_hubs(NetworkxOracle(GRAPHS["hubs"]).graph)
    for name in "dense", "path", "grid":
        assert not skewed.has_hubs(NetworkxOracle(GRAPHS[name]).graph)


def test_a_graph_of_many_vertices_is_searched_from_fewer_hubs_at_once():
    assert [skewed.hubs_at_once(n << 20) for n in (1, 2, 4, 100)] == [512, 256, 128, 64]


@pytest.mark.parametrize("name", GRAPHS)
def test_shortest_paths(name):
    G = GRAPHS[name]
    graph, known = NetworkxOracle(G).graph, nx.shortest_path_length(G, 1)
    for v in list(G)[:40]:
        path = shortest_path(graph, 1, v)
        if v in known:
            assert (path[0], path[-1], len(path) - 1) == (1, v, known[v])
            assert all(G.has_edge(*step) for step in pairwise(path))
        else:
            assert path is None


def test_a_long_cycle_with_one_edge_dropped():
    n = 200_000
    ids = np.arange(n)
    path = ArrayGraph.from_pairs(n, ids[:-1], ids[1:])
    found = edge_distances(path, np.column_stack([ids, np.roll(ids, -1)]))
    assert found.tolist() == [1] * (n - 1) + [n - 1]


def test_no_pairs():
    nothing = np.empty((0, 2), np.int32)
    assert edge_distances(ArrayGraph.from_pairs(0, *nothing.T), nothing).tolist() == []
