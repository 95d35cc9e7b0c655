"""Lengths are read from every format that has them, written exactly, and never misread."""

import io
import pickle
import random
from dataclasses import replace
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
import scipy.io

from graph_files import lengths_of, rows_of
from localspan import InputError
from localspan.array_graph import ArrayGraph
from localspan.files import Store, open_graph, read_graph, write_graph

GRAPHML = (
    '<graphml>\n<key id="k" for="edge" attr.name="weight"><default>0.5</default></key>\n<graph>\n'
    '<edge source="1" target="2"/>\n<edge source="2" target="3"><data key="k">@</data></edge>\n'
    "</graph></graphml>\n"
)
GML = "graph [ node [ id 1 ] node [ id 2 ] node [ id 3 ]\nedge [ source 1 target 2 weight 0.5 ]\n"
MTX = "%%MatrixMarket matrix {} real symmetric\n"
TNTP = "<NUMBER OF NODES> 3\n<NUMBER OF LINKS> 2\n<END OF METADATA>\n~\tfrom\tto\tweight\t;\n"
# In each file the edge 1 2 has length 0.5, and @ stands for the length of the edge 2 3.
FILES = {
    "plain.txt": "1 2 0.5\n2 3 @\n",
    "commas.csv": "source,target,Weight,kind\n1,2,0.5,x\n2,3,@,y\n",
    "first.tsv": "weight\tu\tv\n0.5\t1\t2\n@\t2\t3\n",
    "timed.konect": "% sym posweighted\n1 2 0.5 99\n2 3 @ 99\n",
    "names.ncol": "1 2 0.5\n2 3 @\n",
    "networkx.txt": "1 2 {'a': 'b, c', 'weight': 0.5}\n2 3 {'weight': np.float64(@)}\n",
    "sparse.mtx": MTX.format("coordinate") + "3 3 2\n2 1 0.5\n3 2 @\n",
    "arcs.gr": "p sp 3 2\na 1 2 0.5\nc a remark\na 2 3 @\n",
    "lists.graph": "3 2 11\n7 2 0.5\n7 1 0.5 3 @\n7 2 @\n",
    "default.graphml": GRAPHML,
    "lists.gml": GML + "edge [ source 2 target 3 weight @ ]\n]\n",
    "edges.net": "*Vertices 3\n*Edges\n1 2 0.5 c Blue\n2 3 @\n",
    "roads.tntp": TNTP + "\t1\t2\t0.5\t;\n\t2\t3\t@\t;\n",
    "steiner.gr": "SECTION Graph\nNodes 3\nEdges 2\nE 1 2 0.5\nE 2 3 @\nEND\nEOF\n",
}
DENSE = {
    "dense.mtx": MTX.format("array") + "3 3\n0\n0.5\n0\n0\n@\n0\n",
    "matrix.net": "*Vertices 3\n*Matrix\n0 0.5 0\n0 0 @\n0 0 0\n",
    "matrix.csv": ",1,2,3\n1,0,0.5,0\n2,0.5,0,@\n3,0,@,0\n",
}


def filled(read, name, length):
    options = {"format": "matrix"} if name == "matrix.csv" else {}
    return read((FILES | DENSE)[name].replace("@", length), name, weight="weight", **options)


@pytest.mark.parametrize("name", FILES | DENSE)
def test_every_format_gives_its_lengths(read, name):
    assert lengths_of(filled(read, name, "1.25e2")) == {("1", "2"): 0.5, ("2", "3"): 125}


@pytest.mark.parametrize("name", FILES)
def test_a_listed_zero_is_a_length(read, name):
    assert lengths_of(filled(read, name, "-0.0"))["2", "3"].hex() == "0x0.0p+0"


@pytest.mark.parametrize("name", DENSE)
def test_a_zero_in_an_adjacency_matrix_is_no_edge_and_gets_a_note(read, name):
    source = filled(read, name, "0")
    assert lengths_of(source) == {("1", "2"): 0.5}
    assert any("as no edge, not as length 0" in note for note in source.notes)


@pytest.mark.parametrize("name", FILES | DENSE)
@pytest.mark.parametrize("length", ["-1", "-1e-999", "nan", "inf", "1e999", "1_0", "far"])
def test_a_bad_length_names_its_line(read, name, length):
    content = (FILES | DENSE)[name]
    line = content[: content.index("@")].count("\n") + 1
    with pytest.raises(InputError, match=f"line {line}: "):
        filled(read, name, length)


@pytest.mark.parametrize("name", sorted(FILES.keys() - {"lists.gml", "lists.graph"}))
def test_a_missing_length_names_its_line(read, name):
    line = FILES[name][: FILES[name].index("@")].count("\n") + 1
    with pytest.raises(InputError, match=f"line {line}: .*missing"):
        filled(read, name, "")


@pytest.mark.parametrize("name", FILES | DENSE)
def test_a_wrong_name_lists_the_right_one_and_no_name_advises_the_option(read, name):
    content = (FILES | DENSE)[name].replace("@", "2")
    with pytest.raises(InputError, match=r"(?i)no value 'km'; --weight takes one of: .*'weight'"):
        read(content, name, weight="km")
    source = read(content, name)
    assert source.graph.lengths is None
    assert any(note.endswith("unless you give --weight") for note in source.notes)


@pytest.mark.parametrize(
    "content", ["1 2\n", ">>graph6<<Bw\n", "3 2\n2\n1 3\n2\n", "p edge 2 1\ne 1 2\n", "a: b c\n"]
)
def test_a_file_without_lengths_refuses_a_weight(read, content):
    with pytest.raises(InputError, match=r"no value|missing|no lengths"):
        read(content, weight="weight")


def test_a_column_is_named_by_heading_or_by_number(read):
    content = "a,from,to,km,KM\n1,x,y,2,3\n"
    for weight, name, length in [("km", "km", 2), ("KM", "KM", 3), (4, "km", 2), ("1", "a", 1)]:
        source = read(content, weight=weight)
        assert (source.weight, lengths_of(source)) == (name, {("x", "y"): length})
    for weight in "Km", "from", 2, 6, 0, True, 1.5:
        with pytest.raises(InputError):
            read(content, weight=weight)


def test_the_weight_is_never_taken_for_an_end(read):
    rows = [(u + 1, u + 2, (7 * u) % 40 + 1) for u in range(40)]
    meant = {(str(u), str(v)): length for u, v, length in rows}
    assert lengths_of(read(rows_of(rows), weight="weight")) == meant
    assert lengths_of(read(rows_of((w, u, v) for u, v, w in rows), weight=1)) == meant


@pytest.mark.parametrize(
    "content",
    [
        "a b 3\nb a 2\na b 4\n",
        "p sp 2 2\na 1 2 3\na 2 1 2\n",
        "2 1 1\n2 3\n1 2\n",
        ",a,b\na,0,3\nb,2,0\n",
    ],
)
def test_parallel_and_antiparallel_edges_count_as_their_shortest(read, content):
    source = read(content, "g.graph" if content[0] == "2" else "g", weight="weight")
    assert source.graph.edge_lengths().tolist() == [2]
    assert any("shortest" in note for note in source.notes)


@pytest.mark.parametrize("delimiter", [" ", ",", "\t"])
@pytest.mark.parametrize("name", ["{}", "v{}", '"v {}"'])
def test_each_length_stays_with_its_edge_however_the_rows_are_read(
    read, monkeypatch, delimiter, name
):
    monkeypatch.setattr("localspan.files.edge_list.reading.BLOCK", 4096)
    draw = random.Random(1)
    meant, lines = {}, []
    for u in range(3000):
        # Now and then a row leaves the path of its neighbours, or a blank line breaks their run.
        other = "w{}" if u % 700 == 5 else name
        u_name, v_name, length = name.format(2 * u), other.format(2 * u + 1), draw.random()
        meant[frozenset((u_name.strip('"'), v_name.strip('"')))] = length
        lines.append(delimiter.join([u_name, repr(length), v_name]) + "\n" * (1 + (u % 900 == 3)))
    source = read("".join(lines), weight=2, header=False)
    assert {frozenset(edge): length for edge, length in lengths_of(source).items()} == meant
    lines[2500] = delimiter.join([name.format(1), "-2", name.format(2)]) + "\n"
    with pytest.raises(InputError, match="line 2504: the length is '-2'"):
        read("".join(lines), weight=2, header=False)


@pytest.mark.parametrize(
    "content",
    [
        "from;to;km\na;b;1,5\nb;c;1,250\n",
        'from,to,km\na,b,"1,5"\nb,c,"1,250"\n',
        "a\tb\t1,5\nb\tc\t1,250\n",
        "1 2 1,5\n2 3 1,250\n",
    ],
)
def test_a_decimal_comma_is_read_with_a_note(read, content):
    source = read(content, weight=3)
    assert source.graph.edge_lengths().tolist() == [1.5, 1.25]
    assert any("comma" in note for note in source.notes)


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("from;to;km\na;b;12\nb;c;1,250\n", {}),
        ("from;to;km\na;b;1.250\nb;c;2,5\n", {}),
        ("from;to;km\na;b;2,5\nb;c;1.250,5\n", {}),
        ("from,to,km\na,b,2\nb,c,1,5\n", {}),
        ("from,to,km\n1,2,2\n2,3,1,5\n", {"columns": "1,2"}),
        ("from,to,km,note\n1,2,2,\n2,3,1,5,\n", {}),
        ("1,2,2\n3,4,2\n2,3,1,5\n", {"columns": "1,2"}),
    ],
)
def test_a_comma_that_may_mean_two_things_is_refused(read, content, options):
    with pytest.raises(InputError, match=r"line 3: .*point"):
        read(content, weight=3, **options)


def test_a_split_number_is_no_name_of_a_row(read):
    with pytest.raises(InputError, match=r"line 2: .*decimal comma.*start the header with a comma"):
        read("from,to,km\n1,2,1,5\n2,3,2,25\n3,4,3,5\n", weight="km")
    assert lengths_of(read(",from,to,km\n1,2,1,5\n", weight="km")) == {("1", "2"): 5}


def test_a_comma_that_passes_for_the_delimiter_is_named(read):
    with pytest.raises(InputError, match="if ',' parts the fields; see --delimiter"):
        read("a b 1,5\nb c 2,5\n", weight=3)
    assert lengths_of(read("a b 1,5\n", weight=3, delimiter="space")) == {("a", "b"): 1.5}


@pytest.mark.parametrize("content", ["a,b,1,5\nb,c,2,25\n", "a;b;1.250\nb;c;980\n"])
def test_a_number_that_may_be_split_or_grouped_gets_a_note(read, content):
    assert any("point" in note for note in read(content, weight=3).notes)


def test_graphml_has_a_key_for_each_type_and_gml_a_line_for_a_missing_length(read):
    G = nx.Graph([("a", "b", {"km": 2}), ("b", "c", {"km": 0.5, "other": 1})])
    for lines in nx.generate_graphml(G), nx.generate_gml(G):
        content = "\n".join(lines)
        assert lengths_of(read(content, weight="km")) == {("a", "b"): 2, ("b", "c"): 0.5}
        with pytest.raises(InputError, match=r"line \d+: the length is missing"):
            read(content, weight="other")


AWKWARD = [0, 1, 0.1 + 0.2, 1e-7, 5e-324, 1e16, 1.7976931348623157e308, 123456789.125, 1e22]


def awkward(read, weight="km"):
    rows = [(f"v{i}", f"v {i + 1}", repr(length)) for i, length in enumerate(AWKWARD)]
    return replace(read("from,to,km\n" + rows_of(rows, ","), weight="km"), weight=weight)


@pytest.mark.parametrize(
    "suffix", ["txt", "csv", "tsv", "mtx", "gr", "graphml", "gml", "net", "store"]
)
@pytest.mark.parametrize("weight", ["km", "target", 'a "b", {c}'])
def test_lengths_are_written_exactly(read, tmp_path, suffix, weight):
    source, path = awkward(read, weight), tmp_path / f"out.{suffix}"
    assert not any("lengths" in note for note in write_graph(source, path))
    named = suffix in ("csv", "tsv", "graphml", "store") or (suffix, weight) == ("gml", "km")
    assert lengths_of(read_graph(path, weight=weight if named else "weight")) == lengths_of(source)
    assert lengths_of(read_graph(path)).keys() == lengths_of(source).keys()


def test_other_libraries_read_the_same_lengths(read, tmp_path):
    source = awkward(read)
    for suffix, reader, key in [
        ("gml", nx.read_gml, "km"),
        ("graphml", nx.read_graphml, "km"),
        ("net", nx.read_pajek, "weight"),
    ]:
        write_graph(source, path := tmp_path / f"out.{suffix}")
        assert sorted(w for *_, w in reader(path).edges(data=key)) == sorted(AWKWARD)
    write_graph(source, path := tmp_path / "out.mtx")
    assert sorted(scipy.io.mmread(path).data) == sorted(2 * AWKWARD)


def test_a_format_that_cannot_hold_the_lengths_says_so(read, tmp_path):
    for suffix in "g6", "s6", "graph":
        notes = write_graph(awkward(read), path := tmp_path / f"out.{suffix}")
        assert any(note.startswith("left out the lengths") for note in notes)
        assert read_graph(path).graph.edge_count == len(AWKWARD)
    whole = read("1 2 7\n2 3 9\n", weight=3)
    assert write_graph(whole, path) == ()
    assert path.read_text() == "3 2 1\n2 7\n1 7 3 9\n2 9\n"


def test_whole_lengths_in_a_plain_list_never_pass_for_ends(read):
    draw, headed = random.Random(2), 0
    for _ in range(100):
        n = draw.choice([3, 8, 40])
        rows = [
            (v, v + draw.choice([1, 1, 50]), draw.randrange(n)) for v in range(draw.randrange(n))
        ]
        source, output = (
            read("from,to,w\n" + rows_of(rows, ","), weight=3, columns="1,2"),
            io.BytesIO(),
        )
        write_graph(source, output)
        headed += output.getvalue().startswith(b"#")
        assert lengths_of(read(output.getvalue(), weight="weight")) == lengths_of(source)
        assert lengths_of(read(output.getvalue())).keys() == lengths_of(source).keys()
    assert 0 < headed < 50


FORMAT_2 = Path(__file__).parents[1] / "store" / "format-2.store"


def test_a_store_of_format_2_opens_and_is_written_as_it_was(read):
    source, output = read("from,to,km\na,b,1.5\nb,c,0\n", weight="km"), io.BytesIO()
    write_graph(replace(source, notes=("a note",)), output, format="store")
    assert output.getvalue() == FORMAT_2.read_bytes()
    store = Store.open(FORMAT_2)
    assert [store.length(1, i) for i in (-1, 0, 1, 2)] == [None, 1.5, 0, None]
    assert (store.loaded().weight, store.loaded().notes) == ("km", ("a note",))


def test_the_lengths_of_a_store_are_used_only_under_a_weight():
    for weight, length in ("km", 1.5), ("weight", 1.5), (None, 1):
        opened = open_graph(FORMAT_2, weight=weight)
        for store in opened.oracle, pickle.loads(pickle.dumps(opened.oracle)):
            assert (store.length(0, 0), store.has_lengths) == (length, weight is not None)
        assert read_graph(FORMAT_2, weight=weight).graph.edge_lengths()[0] == length
        assert any("--weight" in note for note in opened.notes) == (weight is None)
    with pytest.raises(InputError, match="one of: 'km', 'weight'"):
        open_graph(FORMAT_2, weight="miles")
    with pytest.raises(InputError, match="written without --weight"):
        open_graph(FORMAT_2.with_name("format-1.store"), weight="km")


def test_a_store_without_lengths_holds_no_advice_on_its_source(read):
    output = io.BytesIO()
    write_graph(read("1 2 0.5\n2 2 1\n", columns="1,2"), output, format="store")
    assert output.getvalue()[8] == 1
    assert read(output.getvalue()).notes[-2:] == (
        "ignored the weights or other data of 2 edges; stretch is in hops",
        "dropped 1 loop",
    )


def test_a_store_never_gives_a_bad_length(read):
    source, output = read("a b 1\n", weight=3), io.BytesIO()
    graph = ArrayGraph(source.graph.offsets, source.graph.targets, np.array([np.nan, -1]))
    write_graph(replace(source, graph=graph), output, format="store")
    store = Store(output.getvalue(), "s")
    for touch in lambda: store.length(0, 0), lambda: store.length(1, 0), store.loaded:
        with pytest.raises(InputError, match="damaged"):
            touch()
