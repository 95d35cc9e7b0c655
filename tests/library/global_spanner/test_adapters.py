"""The oracles of graphs in memory answer every probe as the plain lists do."""

import enum
import random
from dataclasses import dataclass
from datetime import date
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from scipy import sparse

from localspan import ArrayOracle, Graph, InputError, NetworkxOracle, SparseOracle, read_graph
from localspan.array_graph import ArrayGraph


def assert_has_lists(oracle, lists):
    assert (oracle.n, oracle.max_degree) == (len(lists), max(map(len, lists), default=0))
    for u, row in enumerate(lists):
        answers = [oracle.degree(u), *(oracle.neighbor(u, i) for i in range(-1, len(row) + 2))]
        answers += [oracle.index(u, v) for v in range(oracle.n)]
        positions = [row.index(v) if v in row else None for v in range(oracle.n)]
        assert answers == [len(row), None, *row, None, None, *positions]
        assert {type(answer) for answer in answers} == {int, type(None)}


@pytest.mark.parametrize("density", [0, 0.08, 0.6])
def test_arrays_keep_the_order_of_their_lists(density):
    G, rng = nx.gnp_random_graph(25, density, seed=1), random.Random(1)
    for order in (sorted, lambda row: rng.sample(list(row), len(row))):
        lists = tuple(tuple(order(G[v])) for v in G)
        assert_has_lists(ArrayOracle(ArrayGraph.from_graph(Graph(lists))), lists)


@pytest.mark.parametrize(("n", "count"), [(1, 3), (30, 0), (30, 40), (30, 400)])
def test_pairs_lose_their_loops_and_repeats(n, count):
    pairs = np.random.default_rng(1).integers(0, n, (count, 2))
    G = nx.empty_graph(n)
    G.add_edges_from(pairs.tolist())
    graph = ArrayGraph.from_pairs(n, *pairs.T)
    assert (graph.offsets.dtype, graph.targets.dtype) == (np.int64, np.int32)
    assert_has_lists(ArrayOracle(graph), [sorted(set(G[v]) - {v}) for v in G])


def test_a_networkx_graph_is_numbered_by_label():
    G = nx.Graph([("c", "b"), ("c", "a"), ("c", "c")])
    G.add_node("d")
    oracle = NetworkxOracle(G)
    G.add_edge("a", "d")
    assert (oracle.labels, oracle.ids["c"]) == (("a", "b", "c", "d"), 2)
    assert_has_lists(oracle, [[2], [2], [0, 1], []])


@dataclass(frozen=True)
class Stop:
    lines: frozenset


class Person:
    def __init__(self, name):
        self.name = name
        self.friends = [self]


Suit = enum.Enum("Suit", "CLUBS HEARTS")


@pytest.mark.parametrize(
    "labels",
    [
        [-1, 2, 10, 2**70],
        ["-3", "2", "10"],
        ["10", "2", "a"],
        [Fraction(1, 3), np.float32(0.5), 1, np.int8(2), 2.5, "1", (1,), frozenset({1}), b"1"],
        [(), (0, 2), (0, 10), (0, "a"), (1, (2,))],
        [frozenset("ab"), frozenset("ac"), frozenset("b")],
        [Stop(frozenset("ab")), Stop(frozenset("b"))],
        [Person("Ada"), Person("Bo"), Person("Cy")],
        [Suit.CLUBS, Suit.HEARTS, date(2020, 1, 1), float("nan")],
    ],
)
def test_the_order_of_labels_ignores_insertion(labels):
    rng = random.Random(1)
    for _ in range(6):
        G = nx.empty_graph(rng.sample(labels, len(labels)))
        assert list(NetworkxOracle(G).labels) == labels


@pytest.mark.parametrize("text", ["10 2\n2 7\n", "b 10\n10 2\nB b\n"])
def test_a_file_is_numbered_alike_through_networkx(text, tmp_path):
    path = tmp_path / "graph.txt"
    path.write_text(text)
    read, oracle = read_graph(path, header=False), NetworkxOracle(nx.read_edgelist(path))
    assert list(oracle.labels) == list(read.labels)
    assert oracle.graph.to_graph() == read.graph.to_graph()


@pytest.mark.parametrize("kind", ["coo", "csr", "csc", "lil", "dok", "bsr", "dia"])
@pytest.mark.parametrize("container", [sparse.coo_array, sparse.coo_matrix])
def test_sparse_matrices(container, kind):
    # A one-way entry, opposite values, a loop, a stored zero, and two entries that cancel.
    entries = [(2, 0, 0.5), (0, 1, 1), (1, 0, -1), (3, 3, 1), (1, 3, 0), (2, 3, 4), (2, 3, -4)]
    rows, columns, values = zip(*entries, strict=True)
    matrix = container((values, (rows, columns)), shape=(5, 5)).asformat(kind)
    stored = matrix.nnz
    assert_has_lists(SparseOracle(matrix), [[1, 2], [0], [0], [], []])
    assert matrix.nnz == stored


@pytest.mark.parametrize(
    ("matrix", "message"),
    [
        (np.eye(2), "expected a scipy sparse matrix, not ndarray"),
        (sparse.csr_array((2, 3)), r"square, not of shape \(2, 3\)"),
        (sparse.coo_array((2**31, 2**31)), "at most 2,147,483,647 rows"),
    ],
)
def test_bad_matrices(matrix, message):
    with pytest.raises(InputError, match=message):
        SparseOracle(matrix)
