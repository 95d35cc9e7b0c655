"""The networkx backend, and the choice of an algorithm in `localspan.spanner`."""

import os
import random
import subprocess
import sys
import warnings
from contextlib import nullcontext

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
    ("algorithm", "said"), [("hubs5", "at least 5"), ("k2", "every seed"), (["hubs3"], "one of")]
)
def test_an_algorithm_that_may_break_the_stretch_is_refused(algorithm, said):
    with pytest.raises(localspan.InputError, match=said):
        localspan.spanner(SOCIAL, 3, algorithm=algorithm)


def test_weights_are_declined_and_networkx_falls_back():
    G = nx.complete_graph(8)
    nx.set_edge_attributes(G, 2, "weight")
    for call in (
        lambda **k: nx.spanner(G, 3, "weight", **k),
        lambda **k: nx.spanner(G, 3, weight="weight", **k),
    ):
        with pytest.raises(NotImplementedError, match="localspan"):
            call(backend="localspan")
    with nx.config.backend_priority(algos=["localspan"], generators=["localspan"]):
        assert (
            nx.spanner(G, 3, "weight", seed=1).edges
            == nx.spanner(G, 3, "weight", 1, backend="networkx").edges
        )
        assert (
            nx.spanner(SOCIAL, 3, seed=1).edges
            == nx.spanner(SOCIAL, 3, seed=1, backend="localspan").edges
        )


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
    with pytest.raises(NotImplementedError) if "_weighted" in name else nullcontext():
        getattr(test_sparsifiers, name)()
