"""The networkx backend, and the choice of an algorithm in `localspan.spanner`."""

import os
import random
import subprocess
import sys
import warnings

import networkx as nx
import pytest
from networkx.algorithms.tests import test_sparsifiers

import localspan

SOCIAL = nx.powerlaw_cluster_graph(300, 12, 0.6, seed=1)
REGULAR = nx.random_regular_graph(12, 300, seed=1)
ALGORITHMS = {"hubs3": 3, "hubs5": 5, "spanner3": 3, "spanner5": 5, "baswana-sen": 1}


@pytest.mark.parametrize("stretch", [1, 2.5, 3, 4, 5, 6.5, 9, 40, float("inf")])
@pytest.mark.parametrize(
    "G", [SOCIAL, REGULAR, nx.empty_graph(0)], ids=["social", "regular", "none"]
)
def test_it_is_the_smallest_of_all_that_keep_the_stretch(G, stretch):
    sizes = []
    for name in (name for name, least in ALGORITHMS.items() if least <= stretch):
        H = localspan.spanner(G, stretch, seed=random.Random(1), algorithm=name)
        assert localspan.verify(G, H, stretch)
        sizes.append(H.number_of_edges())
    H = nx.spanner(G, stretch, seed=1, backend="localspan")
    assert localspan.verify(G, H, stretch)
    assert (H.number_of_edges(), set(H)) == (min(sizes), set(G))


def test_a_greater_stretch_lets_the_hub_rule_reach_further():
    sizes = [localspan.spanner(SOCIAL, t, algorithm="hubs3").number_of_edges() for t in (3, 4, 5)]
    assert sizes == sorted(set(sizes), reverse=True)
    assert sizes[0] < 0.7 * localspan.spanner(SOCIAL, 3).number_of_edges()


@pytest.mark.parametrize(
    ("algorithm", "said"), [("hubs5", "at least 5"), ("k2", "every seed"), (["hubs3"], "a name")]
)
def test_an_algorithm_that_may_break_the_stretch_is_refused(algorithm, said):
    with pytest.raises(localspan.InputError, match=said):
        localspan.spanner(SOCIAL, 3, algorithm=algorithm)


def test_a_weight_gives_the_greedy_spanner():
    G = nx.les_miserables_graph()
    greedy = localspan.spanner(G, 1.5, "weight", seed=random.Random(1))
    assert nx.utils.graphs_equal(nx.spanner(G, 1.5, "weight", 1, backend="localspan"), greedy)
    with nx.config.backend_priority(algos=["localspan"], generators=["localspan"]):
        assert nx.spanner(G, 1.5, weight="weight", seed=1).edges == greedy.edges
        assert (
            nx.spanner(SOCIAL, 3, seed=1).edges
            == nx.spanner(SOCIAL, 3, seed=1, backend="localspan").edges
        )


def test_a_missing_weight_is_an_error_as_in_networkx():
    G = nx.Graph([(0, 1, {"km": 2}), (1, 2, {})])
    with pytest.raises(KeyError):
        nx.spanner(G, 3, "km", backend="networkx")
    with pytest.raises(localspan.InputError, match=r"\(1, 2\) has no length"):
        nx.spanner(G, 3, "km", backend="localspan")


@pytest.mark.parametrize("name", ["greedy", "spanner3"])
def test_an_algorithm_can_be_named(name):
    H = nx.spanner(SOCIAL, 3, seed=1, backend="localspan", algorithm=name)
    assert H.edges == localspan.spanner(SOCIAL, 3, seed=random.Random(1), algorithm=name).edges
    assert H.edges != nx.spanner(SOCIAL, 3, seed=1, backend="localspan").edges
    assert "algorithm : str, optional" in nx.spanner.__doc__


def test_a_second_call_sees_a_changed_graph_and_gives_no_warning():
    G = nx.path_graph(4)
    with warnings.catch_warnings(action="error"):
        nx.spanner(G, 3, backend="localspan")
        nx.spanner(G, 3, backend="localspan")
        G.add_edge(3, 4)
        assert nx.spanner(G, 3, backend="localspan").has_edge(3, 4)


def test_importing_networkx_loads_nothing_else_of_ours():
    script = "import sys, networkx; print(*(m for m in sys.modules if m.startswith('localspan')))"
    assert (
        subprocess.check_output([sys.executable, "-c", script], text=True) == "localspan_networkx\n"
    )


def test_networkx_can_test_it_as_it_does_other_backends(tmp_path):
    done = subprocess.run(
        [
            sys.executable,
            "-m",
            "pytest",
            "-rx",
            "--pyargs",
            "networkx.algorithms.tests.test_sparsifiers",
        ],
        env=os.environ | {"NETWORKX_TEST_BACKEND": "localspan", "NETWORKX_FALLBACK_TO_NX": "True"},
        cwd=tmp_path,
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode == 0, done.stdout


@pytest.mark.parametrize(
    "name", [name for name in vars(test_sparsifiers) if name.startswith("test_")]
)
def test_their_own_assertions_hold_of_our_edges(monkeypatch, name):
    theirs = nx.spanner

    def ours(G, stretch, weight=None, seed=None):
        return theirs(G, stretch, weight, seed, backend="localspan")

    monkeypatch.setattr(nx, "spanner", ours)
    getattr(test_sparsifiers, name)()
