"""One graph gives one spanner whatever holds it, and gets it back in the same holder."""

import io
import json
import pickle
import random
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import localspan
from localspan import InputError, kept_mask, read_graph, spanner, verify
from localspan_spec.algorithms import greedy
from localspan_spec.model.algorithms import GREEDY
from localspan_spec.model.recipe import Recipe
from support import localspan as command

N = 40


def random_rows():
    """Rows (u, v, length) in no order, with zeros, loops, repeats and both directions.

    All degrees and many lengths tie, so that the numbering of the vertices decides the spanner.
    """
    rng = random.Random(1)
    edges = list(nx.random_regular_graph(20, N, seed=1).edges)
    pairs = [*edges, *edges[::5], *((v, u) for u, v in edges[::3]), (0, 0), (7, 7)]
    rng.shuffle(pairs)
    return [(u, v, rng.choices([0, 1, 1.5, 2], [1, 20, 20, 20])[0]) for u, v in pairs]


ROWS = random_rows()


def as_frame(rows):
    return pd.DataFrame(rows, columns=["source", "target", "weight"])


def as_multigraph(rows):
    return nx.MultiGraph([(u, v, {"weight": length}) for u, v, length in rows])


def as_graph(rows):
    longest_first = sorted(rows, key=lambda row: -row[2])
    return nx.Graph([(u, v, {"weight": length}) for u, v, length in longest_first])


def as_matrix(rows):
    shortest = {(u, v): length for u, v, length in sorted(rows, key=lambda row: -row[2])}
    return sparse.csr_array((list(shortest.values()), tuple(zip(*shortest, strict=True))), (N, N))


def as_igraph(rows):
    return igraph.Graph(N, [row[:2] for row in rows], edge_attrs={"weight": [r[2] for r in rows]})


def as_named_igraph(rows):
    return igraph.Graph.TupleList([(str(u), str(v), x) for u, v, x in rows], weights=True)


def as_text(rows):
    return as_frame(rows).to_csv(index=False)


def as_file(rows, weight="weight"):
    return read_graph(io.StringIO(as_text(rows)), format="csv", weight=weight)


HOLDERS = {
    "frame": as_frame,
    "graph": as_graph,
    "multigraph": as_multigraph,
    "matrix": as_matrix,
    "igraph": as_igraph,
    "named igraph": as_named_igraph,
    "converted igraph": lambda rows: igraph.Graph.from_networkx(as_graph(rows)),
    "file": as_file,
}
each_holder = pytest.mark.parametrize("hold", HOLDERS.values(), ids=HOLDERS)


def edges_of(holder):
    """Each edge as a set of two integers, found by the holder's own library."""
    if isinstance(holder, pd.DataFrame):
        pairs = zip(holder.source, holder.target, strict=True)
    elif isinstance(holder, nx.Graph):
        pairs = holder.edges()
    elif isinstance(holder, igraph.Graph):
        names = next((holder.vs[name] for name in holder.vertex_attributes()), range(N))
        pairs = [(names[u], names[v]) for u, v in holder.get_edgelist()]
    elif sparse.issparse(holder):
        pairs = zip(*holder.tocoo().coords, strict=True)
    else:
        pairs = [(holder.labels[u], holder.labels[v]) for u, v in holder.graph.edges()]
    return {frozenset(map(int, pair)) for pair in pairs}


def specified(stretch, seed):
    lengths = {(u, v): x for u, v, x in as_graph(ROWS).edges(data="weight") if u != v}
    graph = localspan.Graph.from_edges(N, lengths).with_lengths(lengths)
    params, tape = GREEDY.derive(N, graph.max_degree, Recipe(seed, stretch=Fraction(stretch)))
    return set(map(frozenset, greedy.spanner(graph, params, tape)))


@each_holder
@pytest.mark.parametrize(("stretch", "seed"), [(1, 0), (1.5, 0), (3, 4)])
def test_every_holder_gives_the_specified_edges(hold, stretch, seed):
    G = hold(ROWS)
    H = spanner(G, stretch, weight="weight", seed=seed)
    assert type(H) is type(G)
    assert edges_of(H) == specified(stretch, seed)
    assert stretch == 1 or edges_of(H) != specified(stretch, seed + 1)
    assert edges_of(G) == edges_of(hold(ROWS))


@each_holder
def test_verify_takes_every_holder(hold):
    G = hold(ROWS)
    result = verify(G, spanner(G, 1.5, weight="weight"), 1.5, weight="weight")
    assert (result.valid, result.spanner_edges) == (True, len(specified(1.5, 0)))
    assert verify(G, spanner(G, 4, weight="weight"), 1.5, weight="weight").violations


@each_holder
def test_lca_takes_every_holder_and_travels_without_it(hold):
    local = localspan.lca("greedy", hold(ROWS), stretch=1.5, weight="weight", seed=4)
    local = pickle.loads(pickle.dumps(local))
    name = str if hold is as_named_igraph else int
    edges = [edge for edge in edges_of(as_frame(ROWS)) if len(edge) == 2][:60]
    kept = specified(1.5, 4)
    assert {edge for edge in edges if local.query(*map(name, edge))} == kept & set(edges)


def test_build_writes_the_same_edges_and_rows(tmp_path):
    (tmp_path / "g.csv").write_text(as_text(ROWS))
    options = ["--weight", "weight", "--stretch", "1.5", "--seed", "4", "--keep-columns"]
    assert not command("build", "g.csv", *options, "-o", "h.csv", cwd=tmp_path).returncode
    kept = spanner(as_frame(ROWS), 1.5, "weight", seed=4)
    assert pd.read_csv(tmp_path / "h.csv").values.tolist() == kept.values.tolist()


SETTINGS = [
    *({"algorithm": name} for name in ("spanner3", "spanner5", "hubs3", "hubs5", "greedy")),
    {"algorithm": "baswana-sen", "k": 2, "profile": "paper", "independence": "bounded"},
    {"algorithm": "k2", "k": 2},
    {"algorithm": "k2-decomposed", "k": 2, "alpha": 0.25},
]


@pytest.mark.parametrize("settings", SETTINGS, ids=lambda settings: settings["algorithm"])
def test_every_algorithm_keeps_the_edges_of_its_lca_in_every_holder(settings):
    rows = [(u, v, 1) for u, v, _ in ROWS if u != v]
    G = as_graph(rows)
    local = localspan.lca(oracle=G, seed=3, **settings)
    kept = {frozenset(edge) for edge in G.edges if local.query(*edge)}
    for holder in (G, as_frame(rows), as_matrix(rows), as_named_igraph(rows), as_file(rows, None)):
        assert edges_of(spanner(holder, seed=3, **settings)) == kept
    frame = as_frame(rows)
    assert edges_of(frame[kept_mask(frame.source, frame.target, seed=3, **settings)]) == kept


def test_max_edges_finds_the_stretch_that_build_finds(tmp_path):
    (tmp_path / "g.csv").write_text(as_text(ROWS))
    options = ["--weight", "weight", "--max-edges", "45", "--seed", "4", "-o", "h.csv"]
    assert not command("build", "g.csv", *options, cwd=tmp_path).returncode
    frame = as_frame(ROWS)
    kept = spanner(frame, weight="weight", max_edges=np.int64(45), seed=4)
    assert N <= len(kept) <= 45 < len(specified(1, 4))
    assert edges_of(kept) == edges_of(read_graph(tmp_path / "h.csv", columns=(1, 2)))
    assert N - 1 <= kept_mask(frame.source, frame.target, max_edges=100).sum() <= 100


def test_a_stretch_that_is_not_known_beforehand_is_verified():
    G = as_graph(ROWS)
    H = spanner(G, algorithm="k2", k=3)
    hops = verify(G, H, N).worst.hops
    assert spanner(G, hops, algorithm="k2", k=3).edges == H.edges
    with pytest.raises(InputError, match=f"k2 stretches .* by more than {hops - 1}"):
        spanner(G, hops - 1, algorithm="k2", k=3)


def test_a_frame_gets_its_first_shortest_rows_with_all_that_they_hold():
    frame = pd.DataFrame(
        {
            "km": pd.array([9, 3, 3, 4, 5, 0], dtype="Int16"),
            "to": pd.Categorical(list("baacca")),
            "from": list("abbbaa"),
            "day": pd.date_range("2020-01-01", periods=6, tz="UTC"),
        },
        index=pd.Index(list("zyxzwv"), name="flight"),
    )
    frame.attrs["unit"] = "km"
    before = frame.copy()
    kept = spanner(frame, 1.5, "km", source="from", target="to")
    pd.testing.assert_frame_equal(kept, before.iloc[[1, 3]])
    assert kept.attrs == {"unit": "km"}
    columns = {"weight": "km", "source": "from", "target": "to"}
    assert verify(frame, kept, 1.5, **columns).worst_stretch == 1.4
    assert not localspan.lca("greedy", frame, stretch=1.5, **columns).query("c", "a")
    kept.iloc[0, 0] = 7
    pd.testing.assert_frame_equal(frame, before)
    assert list(spanner(frame, 1, source="from", target="to").km) == [9, 4, 5]


FORMATS = ["coo", "csr", "csc", "lil", "dok", "bsr", "dia"]


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize("container", [sparse.coo_array, sparse.coo_matrix])
@pytest.mark.parametrize("dtype", [np.uint8, np.float32])
@pytest.mark.parametrize("part", [np.array, np.triu, np.tril])
def test_a_matrix_keeps_its_class_dtype_and_symmetry(format, container, dtype, part):
    full = np.array([[7, 3, 5, 0], [3, 0, 4, 0], [5, 4, 0, 0], [0, 0, 0, 0]], dtype)
    thin = np.array([[0, 3, 0, 0], [3, 0, 4, 0], [0, 4, 0, 0], [0, 0, 0, 0]], dtype)
    A = container(part(full))
    A = A.tobsr((2, 2)) if format == "bsr" else A.asformat(format)
    B = spanner(A, 1.5, weight="weight")
    assert (type(B), B.dtype, B.toarray().tolist()) == (type(A), dtype, part(thin).tolist())
    assert getattr(B, "blocksize", None) == getattr(A, "blocksize", None)
    assert A.toarray().tolist() == part(full).tolist()


@pytest.mark.parametrize("format", FORMATS[:-1])
def test_a_stored_zero_is_an_edge_only_with_a_weight(format):
    A = sparse.coo_array(([0, 2, 2], ([0, 1, 0], [1, 2, 2])), (3, 3)).asformat(format)
    B = spanner(A, 1, weight="weight")
    assert (B.nnz, B.sum(), A.nnz) == (2, 2, 3)
    assert edges_of(spanner(A, 1)) == {frozenset({0, 2}), frozenset({1, 2})}


def test_the_values_stored_for_one_entry_add_up():
    A = sparse.coo_array(([3, 3, 2, 2], ([0, 0, 0, 1], [2, 2, 1, 2])), (3, 3))
    assert spanner(A, 1, weight="weight").toarray()[0, 2] == 0
    assert A.data.tolist() == [3, 3, 2, 2]


def test_an_igraph_graph_keeps_its_vertices_and_attributes():
    class Network(igraph.Graph):
        pass

    g = Network(4, [(0, 1), (1, 0), (1, 2), (0, 2), (2, 2)], graph_attrs={"title": "air"})
    g.vs["name"], g.es["km"], g.es["id"] = list("dcba"), [9, 3, 4, 5, 1], list("vwxyz")
    h = spanner(g, 1.5, "km")
    assert (type(h), h["title"], h.vs["name"]) == (Network, "air", list("dcba"))
    assert (h.get_edgelist(), h.es["id"], g.ecount()) == ([(0, 1), (1, 2)], ["w", "x"], 5)
    local = localspan.lca("greedy", g, stretch=1.5, weight="km")
    answers = [local.query(*ends).kept for ends in ((0, 1), ("d", "c"), (0, 2), ("d", "b"))]
    assert answers == [True, True, False, False]


def test_a_multigraph_keeps_the_key_and_data_of_a_shortest_edge():
    G = nx.MultiGraph(name="air")
    G.add_edges_from([(0, 1, key, {"km": km}) for key, km in zip("xyz", (9, 3, 3), strict=True)])
    H = spanner(G, 2, "km")
    assert (H.name, list(H.edges(keys=True, data=True))) == ("air", [(0, 1, "y", {"km": 3})])
    assert list(spanner(G, 2, algorithm="greedy").edges) == [(0, 1, "x")]


def test_a_subclass_comes_back_if_it_can_be_empty():
    class Plain(nx.Graph):
        pass

    class Sized(nx.Graph):
        def __init__(self, n):
            super().__init__(nx.complete_graph(n))

    class Filled(Sized):
        def __init__(self):
            super().__init__(5)

    graphs = Plain(nx.complete_graph(5)), Sized(5), Filled()
    spanners = [spanner(G, 3, algorithm="hubs3") for G in graphs]
    assert [(type(H), H.size()) for H in spanners] == [(Plain, 4), (nx.Graph, 4), (nx.Graph, 4)]


def test_a_graph_that_was_read_with_lengths_needs_no_weight_again():
    G = as_file(ROWS)
    H = spanner(G, 1.5)
    assert (edges_of(H), H.labels) == (specified(1.5, 0), G.labels)
    assert H.graph.edge_lengths().sum() == spanner(as_frame(ROWS), 1.5, "weight").weight.sum()
    assert verify(G, H, 1.5)
    assert localspan.lca("greedy", G, stretch=1.5).query(*min(edges_of(H), key=sorted))


IDS = {
    "int8": lambda ids: (ids * 6 - 120).astype(np.int8),
    "sparse": lambda ids: ids * 10**17,
    "uint64": lambda ids: ids.astype(np.uint64) + np.uint64(2**64 - N),
    "huge": lambda ids: [int(v) + 10**30 for v in ids],
    "beyond int64 on both sides": lambda ids: [2**63 + int(v) if v else -1 for v in ids],
    "floats": lambda ids: ids / 4,
    "digits": lambda ids: ids.astype(str),
    "bytes": lambda ids: np.char.zfill(ids.astype("S"), 2),
    "times": lambda ids: (ids + 10).astype("datetime64[ns]"),
    "tuples": lambda ids: [divmod(int(v), 7) for v in ids],
    "nullable": lambda ids: pd.array(ids, dtype="Int64"),
    "categories": lambda ids: pd.Series(ids, dtype="category", index=ids),
}


@pytest.mark.parametrize("renamed", IDS.values(), ids=IDS)
def test_ids_in_the_same_order_give_the_same_mask(renamed):
    frame = as_frame(ROWS)
    ends = renamed(frame.source.to_numpy()), renamed(frame.target.to_numpy())
    mask = kept_mask(*ends, 1.5, lengths=frame.weight)
    assert (mask.dtype, mask.sum()) == (np.bool_, len(specified(1.5, 0)))
    assert edges_of(frame[mask]) == specified(1.5, 0)


def test_ids_of_two_types_are_not_converted_to_one():
    large = np.array([2**62, 2**62 + 1])
    assert kept_mask(large, large[::-1].astype(np.uint64), 1).tolist() == [True, False]
    assert kept_mask([1, "1"], np.array(["1", "2"]), 1).tolist() == [True, True]


@pytest.mark.parametrize("number", [Decimal, Fraction, np.float16, np.longdouble, np.uint8])
def test_a_length_is_any_real_number(number):
    for lengths in ([number(3), 4, 5.0], np.array(list(map(number, (3, 4, 5))))):
        assert kept_mask([0, 1, 0], [1, 2, 2], 1.4, lengths).tolist() == [True, True, False]


def test_nothing_gives_nothing():
    assert kept_mask([], [], 3, lengths=[]).tolist() == []
    assert spanner(as_frame([]), 3, "weight").shape == (0, 3)
    assert spanner(igraph.Graph(2), 3, "km").vcount() == 2
    assert spanner(sparse.csr_array((0, 0)), 3, "weight").shape == (0, 0)


@pytest.mark.parametrize("bad", [-1, -1e-300, float("nan"), float("inf"), None, "7", 10**400, 1j])
def test_a_bad_length_is_named_with_its_edge_or_row(bad):
    rows = [(0, 1, 1.0), (1, 2, bad)]
    frame = pd.DataFrame(rows, ["a", "b"], ["source", "target", "weight"], dtype=object)
    graph = nx.Graph([(u, v, {} if x is None else {"weight": x}) for u, v, x in rows])
    for holder, place in (
        (frame, " in the row with the index 'b'"),
        (graph, ""),
        (as_igraph(rows), ""),
    ):
        with pytest.raises(InputError, match=rf"^the edge \(1, 2\){place} has (no|the) length"):
            spanner(holder, 3, "weight")
    with pytest.raises(InputError, match=r"^the edge \(1, 2\) in row 1 has"):
        kept_mask(*zip(*(row[:2] for row in rows), strict=True), 3, [1.0, bad])


PATH = as_frame([(0, 1, 1.0), (1, 2, 1.0)])


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: spanner(PATH, 3, "km"), "no columns named 'km'; let weight= name one of"),
        (lambda: spanner(PATH, 3, source="from"), "no columns named 'from'; let source="),
        (lambda: spanner(PATH.iloc[:, [0, 1, 1]], 3), "2 columns named 'target'"),
        (lambda: spanner(PATH.assign(target=[1, None]), 3), "index 1 has the target nan"),
        (lambda: spanner(PATH.assign(source=[pd.NA, "a"]), 3), "index 0 has the source"),
        (lambda: spanner(PATH.assign(km=pd.array([1, None])), 3, "km"), "index 1 has the length"),
        (lambda: spanner(PATH, 3, ["weight"]), "weight must be the name"),
        (lambda: spanner(PATH, 3, "weight", algorithm="hubs3"), "hubs3 counts hops"),
        (lambda: spanner(PATH, 3, max_edges=2), "takes the place of the stretch"),
        (lambda: spanner(PATH, max_edges=2, algorithm="hubs3"), "max_edges is for greedy"),
        (lambda: spanner(PATH, max_edges=1), "it takes 2 to connect"),
        (lambda: spanner(PATH, weight="weight"), "stretch must be a number"),
        (lambda: spanner(PATH, 3, algorithm="baswana-sen", k=3), "at least 5, not 3"),
        (lambda: spanner(as_matrix([(0, 1, -2)]), 3, "weight"), r"\(0, 1\) has the length -2"),
        (lambda: spanner(as_matrix(ROWS), 3, "km"), "called 'weight', not 'km'"),
        (lambda: spanner(as_igraph(ROWS), 3, "km"), "has no length"),
        (lambda: spanner(as_file(ROWS, None), 3, "weight"), "give read_graph weight='weight'"),
        (lambda: spanner(as_file(ROWS), 3, "km"), "read with weight='weight', not 'km'"),
        (lambda: kept_mask([0, 1], [1], 3), "sources has 2 rows, and targets 1"),
        (lambda: kept_mask([0], [1], 3, [1, 2]), "sources has 1 rows, and lengths 2"),
        (lambda: kept_mask(np.eye(2), [1, 2], 3), "sources must have one dimension"),
        (lambda: kept_mask([0, 1], "ab", 3), "targets must be an array or a sequence, not str"),
        (lambda: kept_mask([0, [1]], [1, 2], 3), r"row 1 has the source \[1\]"),
        (lambda: kept_mask([0], [1], 3, np.ma.array([1.0], mask=True)), "row 0 has no length"),
    ],
)
def test_the_message_names_the_cause(call, words):
    with pytest.raises(InputError, match=words):
        call()


def test_the_advice_for_a_directed_graph_keeps_the_shorter_direction():
    G = nx.DiGraph([(0, 1, {"km": 2}), (1, 0, {"km": 5})])
    g = igraph.Graph.from_networkx(G)
    with pytest.raises(InputError, match=r"networkx.MultiGraph\(G.edges\(data=True\)\)"):
        spanner(G, 3, "km")
    with pytest.raises(InputError, match=r'g.as_undirected\("each"\)'):
        spanner(g, 3, "km")
    assert spanner(nx.MultiGraph(G.edges(data=True)), 3, "km").size("km") == 2
    assert spanner(g.as_undirected("each"), 3, "km").es["km"] == [2]


def test_a_library_is_loaded_only_by_whoever_holds_its_graphs():
    program = """
import json, sys, localspan
localspan.kept_mask([0, 1], [1, 2], 3, lengths=[1, 2])
loaded = [sorted(sys.modules)]
import networkx as nx
G = nx.les_miserables_graph()
assert localspan.verify(G, localspan.spanner(G, 3, "weight"), 3, weight="weight")
print(json.dumps([*loaded, sorted(sys.modules)]))
"""
    first, second = json.loads(subprocess.check_output([sys.executable, "-c", program]))
    assert "networkx" not in first
    assert not {"pandas", "igraph"} & set(second)


USER = """
from typing import assert_type

import networkx as nx
import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.sparse import csr_array

import localspan
from localspan.files import LabelledGraph


def use(
    G: "nx.Graph[str]", M: "nx.MultiGraph[int]", frame: pd.DataFrame, A: "csr_array[np.float32]"
) -> None:
    assert_type(localspan.spanner(G, 1.5, weight="km"), "nx.Graph[str]")
    assert_type(localspan.spanner(M, 1.5, weight="km"), "nx.MultiGraph[int]")
    assert_type(localspan.spanner(frame, 1.5, weight="km", source="from"), pd.DataFrame)
    assert_type(localspan.spanner(A, 1.5, weight="weight"), "csr_array[np.float32]")
    assert_type(localspan.spanner(localspan.read_graph("g.txt"), 3), LabelledGraph)
    mask = localspan.kept_mask(frame["from"], np.arange(3), 1.5, lengths=[1, 2.5, 3])
    assert_type(mask, NDArray[np.bool_])
    assert localspan.verify(frame, frame, 1.5, weight="km")
    assert localspan.verify(A, A, 1.5, weight="weight")
    assert localspan.lca("greedy", frame, stretch=1.5, weight="km").query("a", "b")
    # A strict checker reports an ignore that is not needed.
    localspan.spanner([(0, 1)], 3)  # type: ignore[type-var]
    localspan.kept_mask([0], [1], 3, lengths=["far"])  # type: ignore[list-item]
"""


def test_a_type_checker_knows_what_comes_back(tmp_path):
    pytest.importorskip("pandas-stubs")
    (tmp_path / "user.py").write_text(USER)
    mypy = [sys.executable, "-m", "mypy", "--strict", "--follow-imports=silent", "user.py"]
    done = subprocess.run(mypy, capture_output=True, text=True, cwd=tmp_path)
    assert done.returncode == 0, done.stdout


@pytest.mark.parametrize("unit", ["s", "ns"])
def test_durations_are_refused_as_lengths(unit):
    with pytest.raises(InputError, match="row 0 has the length"):
        kept_mask([0], [1], 3, np.array([5], f"timedelta64[{unit}]"))


@pytest.mark.parametrize("options", [{"source": "target"}, {"weight": "source"}])
def test_one_column_of_a_frame_cannot_serve_twice(options):
    frame = pd.DataFrame({"source": [1, 2], "target": [2, 3]})
    with pytest.raises(InputError, match="must name different columns"):
        verify(frame, frame[:0], 3, **options)


@pytest.mark.parametrize("holder", [nx.Graph, nx.MultiGraph, igraph.Graph.from_networkx])
def test_a_wrong_weight_is_refused_with_the_attributes_that_exist(holder):
    with pytest.raises(InputError, match=r"the attribute 'Km'; the edges have \['km'\]"):
        spanner(holder(nx.Graph([(0, 1, {"km": 2})])), 3, "Km")
