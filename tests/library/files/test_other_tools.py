"""Round trips through igraph and networkx with any label, and ordinary files of other tools."""

import random
import re
from itertools import pairwise

import igraph
import networkx as nx
import pytest

from graph_files import edges_of, labelled, unordered
from localspan import InputError, verify
from localspan.files import read_graph, write_graph

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")

PIECES = [*"ab1 \"'\\\n\r\t&#%<>[],;é日😀", "\\n", "&#34;", "&amp;", "&quot;", "&#233;", "]]>"]
MARKS = [
    *("<graphml xmlns", '<graphml xmlns="x">', "</graphml>", "\n*Vertices 2\n1 a\n*Edges\n"),
    *("\ngraph [ node [ id 1 ] ]\n", "\np edge 2 1\ne 1 2\ne 2 1\n", "\n%%MatrixMarket matrix\n"),
]


def paths(pieces, count=60):
    """Seeded paths, as lists of labels. A digit in each keeps their spellings apart."""
    generator = random.Random(1)
    for _ in range(count):
        labels = []
        for v in range(generator.randint(2, 5)):
            parts = [*generator.choices(pieces, k=generator.randint(1, 3)), f"{v}x"]
            generator.shuffle(parts)
            labels.append("".join(parts))
        yield labels


def path_on(labels):
    return labelled(list(pairwise(labels)))


def in_igraph(labels):
    edges = [(v, v + 1) for v in range(len(labels) - 1)]
    return igraph.Graph(edges, vertex_attrs={"name": labels})


@pytest.mark.parametrize("format", ["pajek", "gml", "graphml"])
def test_what_igraph_writes_is_the_same_graph(tmp_path, format):
    path = str(tmp_path / "graph")
    for labels in paths(PIECES + MARKS):
        in_igraph(labels).write(path, format=format)
        source, copy = path_on(labels), read_graph(path)
        assert copy.format == format
        assert verify(source, copy, 1), labels
        assert verify(copy, source, 1), labels
        if format == "gml" or (format == "graphml" and "\r" not in "".join(labels)):
            assert edges_of(copy) == edges_of(source)


@pytest.mark.parametrize("labels", [['a "b"', "c", "d"], ["z\ny", "c\\d", "&amp;"]])
def test_the_escapes_of_pajek_are_decoded(tmp_path, labels):
    in_igraph(labels).write_pajek(path := str(tmp_path / "graph"))
    assert edges_of(read_graph(path)) == edges_of(path_on(labels))


def test_a_label_is_matched_up_to_escapes_only_if_no_other_could_be_meant(read):
    spanner = read('*Vertices 2\n1 "z"\n2 "a\\nb"\n*Edges\n1 2\n')
    assert verify(labelled([("a\rb", "z")]), spanner, 1)
    assert verify(labelled([("a\rb", "z")], ["a\\nb"]), spanner, 1).foreign == 1
    assert verify(labelled([("a b", "z")]), spanner, 1).foreign == 1
    assert verify(labelled([("a\rb", "z")]), labelled([("a\nb", "z")]), 1).foreign == 1


def test_ncol_has_no_comments_quotes_or_header(tmp_path):
    path = str(tmp_path / "graph.ncol")
    for labels in [["source", "target", "#"], *paths([*"ab\"'\\&#%,;|({", "//"])]:
        in_igraph(labels).write_ncol(path, weights=None)
        assert edges_of(read_graph(path)) == edges_of(path_on(labels))


def test_what_igraph_writes_with_no_labels_is_the_same_graph(tmp_path):
    g, path = igraph.Graph.Famous("Zachary"), str(tmp_path / "graph")
    source = labelled(g.get_edgelist())
    for write in g.write_edgelist, g.write_gml, g.write_pajek:
        write(path)
        assert verify(source, path, 1), write
    g.write_dimacs(path, 0, 1, [1.5] * g.ecount())
    assert verify(source, path, 1)


def test_attributes_that_igraph_writes_beside_the_ends_are_no_ends(tmp_path):
    g = in_igraph(["a", "b", "c"])
    g.es["Source"], g.es["Target"], g.vs["Id"], g["Node"] = "x", 7, "y", 1
    g.write_gml(path := str(tmp_path / "graph"))
    assert edges_of(read_graph(path)) == unordered(["ab", "bc"])


@pytest.mark.parametrize("suffix", ["gml", "graphml", "net", "csv", "txt", "ncol", "mtx", "col"])
def test_what_is_written_is_read_back_here_and_by_igraph(tmp_path, suffix):
    path, written = tmp_path / f"graph.{suffix}", 0
    peers = {
        "gml": (igraph.Graph.Read_GML, "label"),
        "graphml": (igraph.Graph.Read_GraphML, "id"),
        "net": (igraph.Graph.Read_Pajek, "name"),
    }
    for labels in paths(PIECES + MARKS, 100):
        try:
            write_graph(source := path_on(labels), path)
        except InputError:
            continue
        written += 1
        assert edges_of(read_graph(path)) == edges_of(source)
        in_entities = suffix == "gml" and not all(" " <= c <= "~" for c in "".join(labels))
        misread = suffix == "graphml" and "&" in "".join(labels)  # igraph makes it &#38; in an id.
        if suffix in peers and not (in_entities or misread):
            reader, attribute = peers[suffix]
            g = reader(str(path))
            assert unordered(g.vs[e][attribute] for e in g.get_edgelist()) == edges_of(source)
    assert written > 9


@pytest.mark.parametrize(
    ("write", "pieces"),
    [
        (nx.write_gml, PIECES + MARKS),
        (nx.write_graphml, PIECES + MARKS),
        (nx.write_pajek, [*"a \\&é", "\\n", "&#34;", "<graphml xmlns="]),
    ],
)
def test_what_networkx_writes_keeps_its_labels(tmp_path, write, pieces):
    for labels in paths(pieces):
        write(nx.path_graph(labels), tmp_path / "graph")
        assert edges_of(read_graph(tmp_path / "graph")) == edges_of(path_on(labels))


def test_pajek_in_the_order_that_localspan_writes_keeps_its_backslashes(read):
    found = read('*Vertices 2\n1 "C:\\new"\n2 "D:"\n*Edges\n1 2\n')
    assert list(found.labels) == ["C:\\new", "D:"]


def graphml(inside):
    return (
        '<?xml version="1.0"?><!DOCTYPE graphml SYSTEM "g.dtd">'
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns"><graph edgedefault="undirected">'
        f'<node id="1">{inside}</node><node id="2"/><edge source="1" target="2"/></graph></graphml>'
    )


def gml(inside="", beside="", before=""):
    return f"{before}graph [ node [ id 1 {inside} ] {beside} node [ id 2 ] {EDGE} ]"


EDGE = "edge [ source 1 target 2 ]"
ORDINARY = [
    ("pajek", "*Vertices 4\n*Arcslist\n-1 -2 3\n*Edgeslist\n4 -3\n"),
    ("pajek", "*Vertices 3\n"),
    ("pajek", '*Network x\n*Vertices 3\n1 "a"\n'),
    ("pajek", 'A survey of 1999\nby "us"\n*Vertices 2\n*Edges\n1 2\n'),
    ("pajek", "*Network x\nsecond line\n*Vertices 2\n*Arcs\n1 2 -1\n"),
    ("pajek", '*Vertices 2\n1 "a" star\n2 "graph [ x 1 ]" 0.1 0.2 box ic Red\n*Edges\n1 2\n'),
    ("pajek", '*Vertices 2\n1 "<graphml xmlns=x>"\n2 "</graphml>"\n*Edges\n1 2\n'),
    ("gml", gml(beside='node [ label "lone" ] node [ ] node [ id 4 ]')),
    ("gml", gml("edge [ source 1 target 1 ] graph [ node [ id 9 ] ] node [ x 1 ]")),
    ("gml", gml(beside="graph [ a 1 ]")),
    ("gml", gml('label "a" label "b"')),
    ("gml", gml('label "<graphml xmlns=\n*Vertices 2\n*Edges\n"')),
    ("gml", gml(before='# from yEd\nCreator "y\nFiles"\nVersion -2.2\n')),
    ("graphml", graphml("<desc><![CDATA[&nbsp;]]></desc>")),
    ("graphml", graphml("<!-- &copy; --><?note &x; ?>")),
]


@pytest.mark.parametrize(("format", "content"), ORDINARY)
def test_an_ordinary_file_is_read_as_igraph_reads_it(read, tmp_path, format, content):
    found = read(content)
    peer = igraph.read(str(tmp_path / "graph"), format=format)
    assert found.format == format
    assert (found.graph.n, found.graph.edge_count) == (peer.vcount(), peer.ecount())


def test_pajek_may_leave_out_the_count_of_vertices(read):
    found = read('*Network "n"\n*Vertices\n1 "a"\n2 "b"\n3 "c"\n*Edges\n1 3\n')
    assert (list(found.labels), edges_of(found)) == (["a", "b", "c"], unordered(["ac"]))


@pytest.mark.parametrize(
    ("content", "note"),
    [
        ('*Vertices 2\n1 "a"\n2 "b"\n', "is the file cut off"),
        ("Title\n*Vertices 2\n*Edges\n", "skipped 1 line"),
        (gml("\nnode [ id 3 ]"), "ignored 1 inner list .* line 2"),
        (gml(beside="node [ ]"), "unused id to 1 node"),
    ],
)
def test_what_could_be_damage_gets_a_note(read, content, note):
    assert re.search(note, " ".join(read(content).notes))


@pytest.mark.parametrize("mark", MARKS)
def test_no_label_changes_the_format_of_an_edge_list(read, mark):
    quoted = mark.replace('"', '""')
    assert edges_of(read(f'From,To\na,b\nb,"{quoted}"\n')) == unordered(["ab", ("b", mark)])
