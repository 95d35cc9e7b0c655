"""Faults that the gate's cases miss. ci/mutation/survivors.toml names the test for each."""

import warnings
from importlib import import_module

import networkx as nx
import numpy as np
import pytest

from localspan.array_graph import ArrayGraph
from localspan.batching import batches_of
from localspan.global_spanner import arrays, large_balls, tape
from localspan_check.engines.sampled import corners_of, generated
from localspan_check.harness.implementation import REFERENCE
from localspan_spec.algorithms import k2, spanner3
from localspan_spec.bounds.k2 import cluster_count
from localspan_spec.model.graph import Graph
from localspan_spec.model.params import K2Params, Spanner3Params
from localspan_spec.model.randomness import FullSource
from localspan_spec.model.rules import Rule
from localspan_spec.model.sampling import CERTAIN, Coins, Draws
from localspan_spec.model.tapes import K2Tape, PerClass, Spanner3Tape

TRIANGLE = Graph.from_edges(3, [(0, 1), (1, 2), (0, 2)])


def as_arrays(G):
    return ArrayGraph.from_graph(Graph.from_edges(len(G), G.edges))


def ball_sizes(G, radius):
    return np.array([len(nx.single_source_shortest_path_length(G, v, radius)) for v in sorted(G)])


def test_without_cells_the_cluster_bound_is_zero():
    no_centers = K2Tape(frozenset(), frozenset(), (0,) * 3, (0,) * 3)
    assert cluster_count(k2.structure(TRIANGLE, K2Params(1, 1, 9, 1), no_centers)) == 0


def test_a_degree_at_the_threshold_is_not_heavy():
    all_centers = Spanner3Tape(PerClass((frozenset(range(3)),)))
    kept = spanner3.spanner(TRIANGLE, Spanner3Params(threshold=2, bucket=1), all_centers)
    assert [Rule.CENTER in kept[e] for e in TRIANGLE.edges] == [False] * 3


@pytest.mark.parametrize("G", [nx.path_graph(9), nx.lollipop_graph(3, 6), nx.star_graph(4)])
@batches_of(1)
def test_crowding_is_exact_for_every_radius_and_size(G):
    for radius in range(len(G) + 1):
        for enough in range(1, len(G) + 2):
            found = large_balls.crowded(as_arrays(G), np.full(len(G), radius), enough)
            assert found.tolist() == (ball_sizes(G, radius) >= enough).tolist()


def test_in_a_tree_walks_count_the_ball_exactly():
    G = nx.balanced_tree(2, 4)
    for radius in range(2, 7):
        sizes = ball_sizes(G, radius)
        # From 8 up, even one vertex is worth a pass over this graph.
        for enough in range(8, len(G) + 1):
            left = large_balls._with_enough_walks(
                as_arrays(G), np.arange(len(G)), np.full(len(G), radius), enough
            )
            assert set(left.tolist()) == set((sizes >= enough).nonzero()[0].tolist())


def test_sort_keys_are_never_negative(monkeypatch):
    lowest = []

    def spy_on(module, name):
        def spy(keys, *rest):
            lowest.append(keys.min(initial=0))
            return getattr(arrays, name)(keys, *rest)

        monkeypatch.setattr(import_module(f"localspan.global_spanner.{module}"), name, spy)

    spy_on("clusters", "least")
    spy_on("k2_decomposed", "stable_order")
    for number in range(40):
        REFERENCE.build(generated("spanner3", 0, number))
        REFERENCE.build(generated("k2-decomposed", 0, number))
    for batch in range(20):
        for case, _ in corners_of("k2-decomposed", 0, batch):
            REFERENCE.build(case)
    assert min(lowest) == 0


def test_the_arithmetic_of_spanner5_raises_no_warning():
    with warnings.catch_warnings(record=True) as raised:
        warnings.simplefilter("always")
        for number in range(20):
            REFERENCE.build(generated("spanner5", 0, number))
    assert not raised


def test_seeded_sets_are_read_exactly_at_their_borders():
    stream, other = map(FullSource(1).stream, (0, 1))
    on_the_border = Coins(stream, stream.word(0) % CERTAIN)
    nested = Coins(stream, CERTAIN // 2, among=Coins(other, CERTAIN // 2))
    for vertices in (on_the_border, nested, Draws(stream, 30, 30)):
        assert tape.members(vertices, 30).tolist() == [v in vertices for v in range(30)]


def test_ranks_beyond_64_bits_keep_their_order():
    assert tape.places((2**63 + 1, 2**63, -1), 3).tolist() == [2, 1, 0]
