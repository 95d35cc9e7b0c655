"""The specifications and their bounds on cases small enough to work out on paper.

The gate cannot notice a bound that is too loose, so the formulas are pinned here.
"""

from itertools import combinations

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from localspan_check.algorithms.registry import ENTRIES
from localspan_check.engines.sampled import generated
from localspan_check.strategies import graphs
from localspan_spec.algorithms import (
    baswana_sen,
    decomposition,
    hubs3,
    hubs5,
    k2,
    k2_decomposed,
    spanner3,
    spanner5,
)
from localspan_spec.algorithms.greedy import spanner as greedy_spanner
from localspan_spec.algorithms.k2_clusters import intervals
from localspan_spec.algorithms.stars import degree_class
from localspan_spec.bounds import baswana_sen as baswana_sen_bounds
from localspan_spec.bounds import k2 as k2_bounds
from localspan_spec.bounds import k2_decomposed as k2_decomposed_bounds
from localspan_spec.bounds import spanner3 as spanner3_bounds
from localspan_spec.bounds import spanner5 as spanner5_bounds
from localspan_spec.bounds.decomposition import neighbor_list_probes
from localspan_spec.model import params, tapes
from localspan_spec.model.graph import Edge, Graph


def complete(n):
    return Graph.from_edges(n, combinations(range(n), 2))


def path(n):
    return Graph.from_edges(n, ((v, v + 1) for v in range(n - 1)))


def per_class(*sets):
    return tapes.PerClass(tuple(map(frozenset, sets)))


def k2_tape(n, centers, marked=(), ranks=None):
    return tapes.K2Tape(frozenset(centers), frozenset(marked), ranks or (0,) * n, (0,) * n)


def test_a_class_ends_at_its_border():
    assert [degree_class(d, 3) for d in (4, 6, 7, 12, 13)] == [1, 1, 2, 2, 3]


def test_spanner3_on_a_complete_graph():
    s = spanner3.structure(
        complete(5), params.Spanner3Params(2, 4), tapes.Spanner3Tape(per_class({0}))
    )
    # Each vertex keeps its center, and the first vertex above it in its list.
    assert spanner3.kept_edges(s) == {
        (0, 1): ("center", "bucket"),
        **{(0, v): ("center",) for v in (2, 3, 4)},
        **{(v, v + 1): ("bucket",) for v in (1, 2, 3)},
    }
    bounds = spanner3_bounds.bounds(s)
    assert bounds.stretch(Edge(1, 3)) == 3
    assert bounds.size == (4 + 4 * 1) + 5 * 1
    assert bounds.probes(Edge(1, 3)) == 3 + 1 + 3 * (2 + 1)


def test_spanner5_between_two_light_clusters():
    tape = tapes.Spanner5Tape(per_class(), per_class({0, 1}), ((),) * 6)
    edges = [(0, 2), (0, 3), (1, 4), (1, 5), (2, 4), (2, 5), (3, 4), (3, 5)]
    s = spanner5.structure(Graph.from_edges(6, edges), params.Spanner5Params(2, 3, 1, 2), tape)
    assert spanner5.kept_edges(s).keys() == {*edges[:4], (2, 4)}
    assert spanner5.kept_edges(s)[2, 4] == ("subset",)
    bounds = spanner5_bounds.bounds(s)
    assert bounds.stretch(Edge(3, 5)) == 5
    assert bounds.size == 2 * 2 + 4 * 1 + 1
    assert bounds.probes(Edge(3, 5)) == 2 + 2 * (3 + 3) + 2 * 3 * 2 + 1 * 2**2


def test_spanner5_with_a_representative():
    graph = Graph.from_edges(6, [*combinations(range(5), 2), (5, 3), (5, 4)])
    tape = tapes.Spanner5Tape(per_class({0}), per_class(), ((),) * 5 + ((3,),))
    s = spanner5.structure(graph, params.Spanner5Params(1, 3, 5, 1), tape)
    assert s.anchor[5] == 4
    assert spanner5.kept_edges(s)[4, 5] == ("representative",)
    bounds = spanner5_bounds.bounds(s)
    assert bounds.size == (4 + 4 * 1 + 1) + 6 * 1
    assert bounds.probes(Edge(3, 5)) == 3 + 4 + 1 + 4 * (2 + 2 + 1)


def test_baswana_sen_joins_the_sampled_vertex():
    tape = tapes.BaswanaSenTape((0, 0, 1, 0))
    s = baswana_sen.structure(complete(4), params.BaswanaSenParams(2), tape)
    assert baswana_sen.kept_edges(s) == dict.fromkeys([(0, 2), (1, 2), (2, 3)], ("join",))
    bounds = baswana_sen_bounds.bounds(s)
    assert (bounds.stretch(Edge(0, 1)), bounds.size) == (3, 4)


def test_baswana_sen_pays_for_the_lists_within_k_minus_1_hops():
    s = baswana_sen.structure(path(9), params.BaswanaSenParams(2), tapes.BaswanaSenTape((0,) * 9))
    assert baswana_sen_bounds.bounds(s).probes(Edge(4, 5)) == 4 * 3


@pytest.mark.parametrize(
    ("k", "ball", "kinds"),
    [(2, 9, "cccrrr"), (5, 3, "ccssss"), (2, 5, "cccsrr"), (5, 1, "csssss")],
)
def test_the_kind_of_a_vertex_follows_from_its_distance_and_its_ball(k, ball, kinds):
    s = k2.structure(path(6), params.K2Params(k, 2, ball, 1), k2_tape(6, {0}))
    assert "".join(s.cells.kind[v][0] for v in range(6)) == kinds


def test_intervals_are_halved_until_they_fit():
    found = intervals([1, 0, 2, 1, 5, 0], 3)
    assert sorted((i.start, i.stop) for i in found) == [(0, 2), (2, 4)]


def test_k2_cuts_one_deep_cell_into_clusters_within_its_bounds():
    graph = Graph.from_edges(6, [(0, 1), (1, 2), (1, 3), (1, 4), (4, 5), (2, 3)])
    s = k2.structure(graph, params.K2Params(3, 2, 7, 1), k2_tape(6, {0}))
    assert sorted(sorted(a.members) for a in s.clusters) == [[0], [1], [2], [3], [4, 5]]
    bounds = k2_bounds.bounds(s)
    assert k2_bounds.cluster_count(s) == 1 + 3 * (2 + 1) * 2
    assert (bounds.stretch(Edge(2, 3)), bounds.size) == (2 * 3, 5)
    assert bounds.all_neighbors(Edge(2, 3)) == 1 + 2 * 6 + 8 * 3 * (1 + 4 * 6)
    assert bounds.probes(Edge(2, 3)) == bounds.all_neighbors(Edge(2, 3)) * 5


def test_k2_moves_to_the_lowest_cell():
    tape = k2_tape(5, range(5), marked={0}, ranks=(9, 1, 2, 3, 4))
    s = k2.structure(complete(5), params.K2Params(1, 1, 2, 1), tape)
    assert k2.kept_edges(s).keys() == {(0, 1), (0, 2), (0, 3), (0, 4), (1, 2), (1, 3), (1, 4)}
    bounds = k2_bounds.bounds(s)
    assert [k2_bounds.edge_moves(s, Edge(*e)) for e in ((1, 4), (3, 4))] == [0, 1]
    assert [bounds.stretch(Edge(*e)) for e in ((1, 4), (3, 4))] == [1, 3]
    assert bounds.size == 5 * (1 + 1)


def test_colours_of_a_complete_graph():
    colours = decomposition.colouring(complete(4), 2, (0, 1, 0, 1))
    assert list(colours.values()) == [(0, 1), (0, 0), (1, 1), (1, 0), (0, 1), (1, 0)]
    assert neighbor_list_probes(7, 3) == 1 + 6 * 3
    tape = tapes.K2DecomposedTape(**vars(k2_tape(4, {0})), shifts=(0, 1, 0, 1))
    s = k2_decomposed.structure(complete(4), params.K2DecomposedParams(1, 1, 2, 1, 2), tape)
    lists = 1 + 2 + 16 * (1 + 1)
    assert k2_decomposed_bounds.bounds(s).probes(Edge(0, 2)) == 4 + lists * (1 + 6 * 2)


@given(graphs(), st.integers(1, 6))
def test_the_greedy_spanner_has_its_stretch_and_no_short_cycle(graph, stretch):
    H = nx.empty_graph(graph.n)
    tape = tapes.GreedyTape((0,) * graph.n)
    H.add_edges_from(greedy_spanner(graph, params.GreedyParams(stretch, 1), tape))
    assert all(nx.shortest_path_length(H, *e) <= stretch for e in graph.edges)
    assert nx.girth(H) > stretch + 1


@pytest.mark.parametrize(
    "module", [spanner3, spanner5, baswana_sen, k2, k2_decomposed, hubs3, hubs5]
)
def test_the_one_call_form_gives_what_the_gate_checks(module):
    name = module.__name__.rpartition(".")[2].replace("_", "-")
    for case in (generated(name, 0, number) for number in range(10)):
        assert module.spanner(case.graph, case.params, case.tape) == ENTRIES[name].solve(case).kept
