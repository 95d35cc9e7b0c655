"""`localspan.spanner`, as someone who comes from `networkx.spanner` calls it."""

import os
import random
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

import localspan
from localspan import InputError, NetworkxOracle, spanner

DENSE = nx.gnp_random_graph(70, 0.5, seed=1)


def edge_set(G):
    return set(map(frozenset, G.edges))


def greatest_stretch(G, H):
    hops = dict(nx.all_pairs_shortest_path_length(H))
    return max(hops[u].get(v, float("inf")) for u, v in G.edges)


@pytest.mark.parametrize(
    "stretch",
    [
        *(1, 2, 2.999, 3, 4, 4.999, 5, 6.5, 7, 8, 9, 40, 10**400, float("inf")),
        *(Fraction(7, 2), Decimal("5.5"), np.int64(3), np.float32(7)),
    ],
    ids=lambda stretch: repr(stretch)[:16],
)
def test_the_stretch_is_never_exceeded(stretch):
    for seed, G in enumerate([DENSE, nx.les_miserables_graph(), nx.hypercube_graph(6)]):
        H = spanner(G, stretch, seed=seed)
        assert list(H) == list(G)
        assert edge_set(H) <= edge_set(G)
        assert greatest_stretch(G, H) <= stretch
    assert (len(spanner(DENSE, stretch).edges) < len(DENSE.edges)) == (stretch >= 3)


@pytest.mark.parametrize("profile", ["paper", "compact"])
@pytest.mark.parametrize(
    ("stretch", "algorithm", "k"),
    [
        (4.9, "spanner3", 3),
        (6.9, "spanner5", 3),
        (8.9, "baswana-sen", 4),
        (9, "baswana-sen", 5),
        (1000, "baswana-sen", 6),
    ],
)
def test_the_edges_are_those_of_the_lca(stretch, algorithm, k, profile):
    G = nx.relabel_nodes(nx.gnp_random_graph(32, 0.5, seed=2), lambda v: f"node {v}")
    oracle = NetworkxOracle(G)
    lca = localspan.lca(algorithm, oracle, seed=5, profile=profile, k=k)
    kept = {frozenset(e) for e in G.edges if lca.query(*map(oracle.ids.get, e)).kept}
    assert edge_set(spanner(G, stretch, seed=5, profile=profile)) == kept


@pytest.mark.parametrize("stretch", [1, 3, 5, 7])
@pytest.mark.parametrize("nodes", [[], ["a"], [2, "b", (0, 1)]])
def test_graphs_without_edges(nodes, stretch):
    H = spanner(nx.empty_graph(nodes), stretch)
    assert (list(H), list(H.edges)) == (nodes, [])


def test_attributes_are_copied_and_loops_dropped():
    G = nx.Graph([("a", "b", {"weight": 2}), ("a", "a")], name="pair")
    G.add_node("alone", colour="red")
    before = G.copy()
    H = spanner(nx.freeze(G), 3)
    assert list(H.edges(data=True)) == [("a", "b", {"weight": 2})]
    assert (H.name, H.nodes["alone"]) == ("pair", {"colour": "red"})
    H["a"]["b"]["weight"] = H.nodes["alone"]["colour"] = H.graph["name"] = 0
    assert H["b"]["a"] == {"weight": 0}
    assert nx.utils.graphs_equal(G, before)


def test_a_view_gives_what_its_copy_gives():
    view = DENSE.subgraph(range(10, 60))
    assert edge_set(spanner(view, 3)) == edge_set(spanner(view.copy(), 3))


def test_seeds():
    def kept(seed):
        return edge_set(spanner(DENSE, 3, None, seed))

    assert kept(None) == kept(0) == edge_set(spanner(DENSE, 3)) != kept(1) == kept(np.int8(1))
    for generator in (random.Random, np.random.default_rng, np.random.RandomState):
        assert kept(generator(1)) == kept(generator(1)) != kept(generator(2))


def test_every_process_gives_the_same_spanner():
    program = """
import networkx as nx, localspan
labels = [[f"v{v}", frozenset({f"a{v}", f"b{v}"}), (v, "x"), b"%d" % v][v % 4] for v in range(60)]
edges = {(labels[u], labels[v]) for u, v in nx.gnp_random_graph(60, 0.5, seed=1).edges}
H = localspan.spanner(nx.Graph(list(edges)), 3, seed=1)
assert 0 < len(H.edges) < len(edges)
print(sorted(sorted(map(labels.index, edge)) for edge in H.edges))
"""
    first, second = (
        subprocess.check_output(
            [sys.executable, "-c", program], env={**os.environ, "PYTHONHASHSEED": hash_seed}
        )
        for hash_seed in "12"
    )
    assert first == second


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"G": nx.DiGraph([(0, 1)])}, "directed graphs"),
        ({"G": nx.MultiGraph([(0, 1)])}, "multigraphs"),
        ({"G": [(0, 1)]}, "expected a networkx or igraph graph, .* not list"),
        ({"weight": "length"}, "has no length"),
        ({"seed": 1.5}, "seed must be an integer"),
        ({"profile": "small", "stretch": 1}, "profile must be one of"),
        *(
            ({"stretch": stretch}, "stretch must be a number of at least 1")
            for stretch in (0.99, -3, float("nan"), Decimal("nan"), "3", None, True, 3j)
        ),
    ],
)
def test_bad_arguments(arguments, message):
    with pytest.raises(InputError, match=message):
        spanner(**{"G": DENSE, "stretch": 3, **arguments})


def test_importing_the_package_loads_no_heavy_library():
    program = "import sys, localspan; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", program], text=True).split()
    assert not {"numpy", "scipy", "networkx"} & set(loaded)


def test_every_public_name_is_there():
    assert set(localspan.__all__) <= set(dir(localspan))
    assert [getattr(localspan, name).__name__ for name in localspan.__all__] == localspan.__all__
    assert not hasattr(localspan, "spaner")
