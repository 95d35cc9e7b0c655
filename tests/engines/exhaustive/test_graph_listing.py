"""The enumerators, against published counts (OEIS A000088) and against other programs."""

from collections import Counter
from math import factorial, prod

import networkx as nx
import pytest

from localspan_check.engines.exhaustive.small_graphs import (
    canonical,
    class_count,
    edges_of,
    geng_path,
    labelled_graphs,
    nauty_graphs,
    neighbor_orders,
    pairs,
    unlabelled_graphs,
)
from localspan_spec.model.graph import Graph

CLASSES = {1: 1, 2: 2, 3: 4, 4: 11, 5: 34, 6: 156, 7: 1044, 8: 12_346, 9: 274_668, 10: 12_005_168}

needs_nauty = pytest.mark.skipif(geng_path() is None, reason="nauty is not installed")


@pytest.mark.parametrize(("n", "count"), [(1, 1), (2, 2), (3, 8), (4, 64), (5, 1024)])
def test_labelled_graphs_are_all_there_and_once_each(n, count):
    graphs = list(labelled_graphs(n))
    assert len(graphs) == len(set(graphs)) == count
    assert all(Graph.from_lists(graph.neighbors).n == n for graph in graphs)


def test_every_order_of_every_list():
    for graph in labelled_graphs(4):
        orders = list(neighbor_orders(graph))
        expected = prod(factorial(len(row)) for row in graph.neighbors)
        assert len(orders) == len(set(orders)) == expected
        assert {order.edges for order in orders} == {graph.edges}


def test_the_formula_gives_the_known_counts():
    assert {n: class_count(n) for n in CLASSES} == CLASSES


def test_the_graphs_up_to_seven_vertices_are_those_of_the_atlas():
    atlas = Counter(
        (len(G), canonical(len(G), sum(G.has_edge(*p) << i for i, p in enumerate(pairs(len(G))))))
        for G in nx.graph_atlas_g()[1:]
    )
    assert atlas == Counter((n, code) for n in range(1, 8) for code in unlabelled_graphs(n))
    assert len(atlas) == 1252


def test_a_canonical_code_is_that_of_an_isomorphic_graph():
    for code in range(0, 2**15, 97):
        same = canonical(6, code)
        assert nx.is_isomorphic(nx.Graph(edges_of(6, code)), nx.Graph(edges_of(6, same)))


def test_there_are_12346_graphs_on_eight_vertices():
    assert len(set(unlabelled_graphs(8))) == CLASSES[8]


@needs_nauty
def test_nauty_lists_the_same_graphs():
    assert tuple(sorted(canonical(8, code) for code in nauty_graphs(8))) == unlabelled_graphs(8)


@needs_nauty
def test_there_are_274668_graphs_on_nine_vertices():
    codes = nauty_graphs(9)
    assert len(codes) == len(set(codes)) == CLASSES[9]
    by_edges = Counter(map(int.bit_count, codes))
    assert all(by_edges[m] == by_edges[36 - m] > 0 for m in range(37))
