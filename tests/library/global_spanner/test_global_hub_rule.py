"""The global hub rule keeps the specification's edges, whichever way it works."""

import random
from dataclasses import replace

import networkx as nx
import pytest

from localspan.array_graph import ArrayGraph
from localspan.batching import batches_of
from localspan.global_spanner import hubs, kept_edges
from localspan_check.algorithms.registry import ENTRIES
from localspan_check.engines.sampled import generated
from localspan_spec.model.case import Case
from localspan_spec.model.graph import Graph
from localspan_spec.model.recipe import Recipe

pytestmark = pytest.mark.parametrize("name", ["hubs3", "hubs5"])


@pytest.fixture(autouse=True, params=[0, 10**9], ids=["by sorting", "by tables"])
def cells(request, monkeypatch):
    """This decides both the test of adjacency and the numbering."""
    monkeypatch.setattr(hubs, "_MATRIX_CELLS", request.param)


@pytest.fixture(autouse=True, params=[8, 200, None], ids="chunks of {}".format)
def chunk(request):
    with batches_of(request.param):
        yield


def agreed_rules(case):
    name, graph = case.algorithm.name, ArrayGraph.from_graph(case.graph)
    kept = ENTRIES[name].solve(case).kept
    assert kept_edges(name, graph, case.params, case.tape).tolist() == sorted(map(list, kept))
    return {kept[e][0] if e in kept else None for e in case.graph.edges}


def test_aimed_cases(name):
    rules = set().union(*(agreed_rules(generated(name, 7, number)) for number in range(68)))
    assert rules == {*ENTRIES[name].algorithm.rules, None}


def test_skewed_graphs_with_long_climbs_and_many_hubs(name):
    rng = random.Random(name)
    for stretch in (2, 3, 4, 5, 6, 9):
        G = nx.barabasi_albert_graph(90, 4, seed=stretch)
        graph = Graph(tuple(tuple(rng.sample(list(G[v]), len(G[v]))) for v in range(len(G))))
        case = Case.seeded(ENTRIES[name].algorithm, graph, Recipe())
        rule = {"hubs": rng.choice((1, 3, 12)), "degree_per_hub": 3, "scan": rng.choice((3, 256))}
        case = replace(case, params=replace(case.params, stretch=stretch, **rule))
        assert agreed_rules(case) >= {"hub", None}
