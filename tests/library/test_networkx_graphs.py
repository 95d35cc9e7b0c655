"""Any node that networkx takes is a label, and what a graph holds beside its edges gets a note."""

from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

import localspan

SPANS = [
    np.timedelta64(n, unit) for n, unit in [(10, "D"), (9, "D"), (5, "h"), (3, "ns"), (3, "Y")]
]
NODES = {
    "time spans": [*SPANS, np.timedelta64("NaT", "s"), timedelta(1), 1.5],
    "nested": [(span, 1) for span in SPANS] + [frozenset(SPANS[:2]), ("a", 1)],
    "dates": [np.datetime64("2020-01-01"), np.datetime64(5, "ns"), np.datetime64("NaT"), date.max],
    "numbers": [float("nan"), Decimal("NaN"), Decimal("0.1"), 1j, Fraction(1, 3), 10**400, -np.inf],
    "long floats": [np.longdouble("0.7"), np.longdouble("inf"), Fraction(1, 3), 10**400],
    "scalars": [np.True_, np.uint64(2**63), np.float16(0.5), np.complex64(2j), np.bytes_(b"a")],
}


@pytest.mark.parametrize("nodes", NODES.values(), ids=NODES)
def test_nodes_of_any_type_have_one_order(nodes):
    G = nx.complete_graph(nodes)
    H = nx.spanner(G, 3, backend="localspan")
    assert H.size() < G.size()
    assert localspan.verify(G, H, 3)
    assert localspan.lca("spanner3", G).query(*nodes[:2]).probes
    one, other = (localspan.NetworkxOracle(nx.path_graph(x)).labels for x in (nodes, nodes[::-1]))
    assert list(map(id, one)) == list(map(id, other))


def test_time_spans_that_are_integers_stay_among_the_numbers():
    nodes = [0.5, np.timedelta64(9, "ns"), np.timedelta64(10, "ns"), 11, "a"]
    assert localspan.NetworkxOracle(nx.path_graph(nodes[::-1])).labels == tuple(nodes)


def test_a_node_need_only_be_hashable():
    class Mute:
        def __repr__(self):
            raise RuntimeError

    G = nx.complete_graph([Mute() for _ in range(5)])
    assert localspan.verify(G, localspan.spanner(G, 3, algorithm="hubs3"), 3).spanner_edges == 4


@pytest.mark.parametrize("attribute", ["weight", "length"])
def test_a_graph_gets_the_notes_of_its_file(attribute, tmp_path):
    G = nx.path_graph(4)
    G.add_edges_from([(0, 1), (0, 2), (3, 3)], **{attribute: 2.5})
    nx.write_graphml(G, path := tmp_path / "g.graphml")
    notes = localspan.verify(G, G, 3).notes
    of_the_file = localspan.verify(path, path, 3).notes
    assert notes == [note.removesuffix(" unless you give --weight") for note in of_the_file]
    assert "spanner: ignored the weights or other data of 3 edges; stretch is in hops" in notes
    assert not localspan.verify(nx.path_graph(4), nx.path_graph(4), 3).notes
