"""Each format, in the forms that real files take."""

import bz2
import csv
import gzip
import lzma
import random
import re

import pytest

from graph_files import edges_of, unordered
from localspan import InputError
from localspan.files import read_graph, text
from support import REAL_GRAPHS, needs_real_graphs

PAW = unordered([(1, 2), (1, 3), (2, 3), (3, 4)])
BANNER = "%%MatrixMarket matrix "
NODES = "".join(f'<node id="{v}"/>\n' for v in "1234")
LINKS = "".join(f'<edge source="{u}" target="{v}"/>\n' for u, v in ("12", "13", "23", "34"))
GML_NODES = "".join(f"node [ id {v} ]\n" for v in "1234")
GML_LINKS = "".join(f"edge [ source {u} target {v} ]\n" for u, v in ("12", "13", "23", "34"))

PAWS = {
    "edgelist/plain": "1 2\n1 3\n2 3\n3 4\n",
    "edgelist/snap": "# Directed\n# Nodes: 4 Edges: 5\n1\t2\n2\t1\n1\t3\n2\t3\n3\t4\n",
    "edgelist/konect": "% sym weighted\n% 4 4 4\n1 2  .5\n1 3  2\n2 3  1\n3 4  1\n",
    "edgelist/csv": "Weight,Source,Target\n9,1,2\n9,1,3\n9,2,3\n9,3,4\n",
    "edgelist/semicolons": "My graph\n\nFROM;TO;W\n1;2;0,5\n1;3;1,5\n;;\n2;3;1\n3;4;1\n",
    "edgelist/pandas": ",source,target\n0,1,2.0\n1,1,3.0\n2,2,3.0\n3,3,4.0\n",
    "edgelist/savetxt": "".join(f"{u}.00e+00 {v}.00e+00\n" for u, v in ("12", "13", "23", "34")),
    "edgelist/networkx": "1 2 {}\n1 3 {'weight': 2}\n2 3 {}\n3 4 {}\n",
    "mtx/pattern": BANNER + "coordinate pattern symmetric\n%\n4 4 4\n2 1\n3 1\n3 2\n4 3\n",
    "mtx/one-percent": BANNER[1:]
    + "coordinate integer general\n4 4 4\n1 2 7\n3 1 -1\n3 2 1\n4 3 2\n",
    "mtx/complex": BANNER.upper()
    + "COORDINATE COMPLEX HERMITIAN\n4 4 4\n2 1 0 1\n3 1 1 0\n3 2 1 1\n4 3 1e-3 2\n",
    "mtx/array": BANNER + "array real general\n4 4\n" + "\n".join("0110101011010010") + "\n",
    "mtx/triangle": BANNER + "array real symmetric\n4 4\n" + "\n".join("0110010010") + "\n",
    "mtx/skew": BANNER + "array real skew-symmetric\n4 4\n" + "\n".join("110101") + "\n",
    "dimacs/edges": "c hello\np edge 4 4\ne 1 2\ne 1 3\ne 2 3\ne 3 4\n",
    "dimacs/arcs": "p sp 4 4\na 1 2 9\na 1 3 9\nc between\na 2 3 9\na 3 4 9\n",
    "metis/plain": "% hello\n4 4\n2 3\n1 3\n1 2 4\n3\n",
    "metis/weights": "4 4 011 2\n5 5 2 1 3 1\n5 5 1 1 3 1\n5 5 1 1 2 1 4 1\n5 5 3 1\n",
    "graphml/namespace": '<?xml version="1.0" encoding="UTF-8"?>\n'
    f'<graphml xmlns="http://graphml.graphdrawing.org/xmlns">'
    f"<graph>\n{NODES}{LINKS}</graph></graphml>\n",
    "graphml/bare": f"<graphml><graph edgedefault='directed'>\n{LINKS}{NODES}</graph></graphml>\n",
    "graphml/data": f'<graphml><graph><data key="d"><node id="9"/></data>'
    f"\n{LINKS}</graph></graphml>\n",
    "gml/no-labels": f'Creator "x"\ngraph\n[\n{GML_NODES}{GML_LINKS}]\n',
    "gml/repeats": f"graph [ directed 1 # note\n{GML_LINKS}{GML_LINKS}{GML_NODES}]\n",
    "gml/inner-lists": 'graph [\nnode [ id 0 label "1" graphics [ id 7 label "]" ] ]\n'
    "node [ id 2 ] node [ id 3 ] node [ id 4 ]\n"
    + GML_LINKS.replace("source 1", "source 0")
    + "]\n",
    "pajek/no-vertex-lines": "*Vertices 4\n*Edges\n1 2\n1 3\n2 3\n3 4\n",
    "pajek/arcs-and-edges": "*Network x\n*vertices 4\n"
    "*arcs\n1 2 1.0\n1 3\n*EDGES\n2 3\n3 4 1 c Red\n",
    "pajek/lists": "% hello\n*Vertices 4\n*Arcslist\n1 2 3\n*Edgeslist\n3 2 4\n4\n",
    "pajek/matrix": "*Vertices 4\n*Matrix\n0 1 1 0\n0 0 1 0\n0 0 0 2.5\n0 0 0 0\n",
    "pajek/from-zero": '*Vertices 4\n0 "1"\n1 "2"\n2 "3"\n3 "4"\n*Edges\n0 1\n0 2\n1 2\n2 3\n',
    "pajek/remarks": '*Network "n"\n*Description\nTwo lines\nof prose\n*Licence none\n'
    '*Nodes 4\n*Date "1 May"\n*Links 4\n1 2\n1 3\n2 3\n3 4\n',
    "mtx/commented-sizes": BANNER
    + "coordinate real general\n% 4 4 5\n1 1 9\n2 1 1\n3 1 1\n3 2 1\n4 3 1\n",
    "graphml/names": '<graphml><key id="k" for="node" attr.name="name"/><graph>\n'
    + "".join(f'<node id="n{4 - v}"><data key="k">{v}</data></node>\n' for v in (1, 2, 3, 4))
    + "".join(f'<edge source="n{u}" target="n{v}"/>\n' for u, v in ("32", "31", "21", "10"))
    + "</graph></graphml>\n",
    "adjlist/once": "1 2 3\n2 3\n3 4\n4\n",
    "adjlist/both-ends": "1,2,3\n2,1,3\n3,1,2,4\n4,3\n",
    "adjlist/colons": "1: 2, 3\n2: [3]\n3: 4\n",
    "matrix/labels": ",1,2,3,4\n1,0,1,1,0\n2,1,0,1,0\n3,1,1,0,1\n4,0,0,1,0\n",
    "matrix/shuffled": "id;4;3;2;1\n1;0;1;1;0\n2;0;1;0;1\n3;1;0;1;1\n4;0;1;0;0\n",
    "pajek/project": "*Vertices 4\n*Edgeslist\n1 2 3\n3 2 4\n"
    "*Partition p\n*Vertices 4\n1\n1\n2\n2\n",
}

SAVED = {
    "as it is": str.encode,
    "bom": lambda s: s.encode("utf-8-sig"),
    "utf-16": lambda s: s.encode("utf-16"),
    "utf-16 with no mark": lambda s: s.encode("utf-16-be"),
    "crlf": lambda s: s.replace("\n", "\r\n").encode(),
    "cr": lambda s: s.replace("\n", "\r").encode(),
    "no final newline": lambda s: s.rstrip("\n").encode(),
    "blank rows": lambda s: ("\n" + s.replace("\n", "\n\n")).encode(),
    "trailing spaces": lambda s: s.replace("\n", "  \n").encode(),
    "gzip": lambda s: gzip.compress(s.encode()),
    "bzip2": lambda s: bz2.compress(s.encode()),
    "xz": lambda s: lzma.compress(s.encode(), preset=0),
}


@pytest.mark.parametrize("form", PAWS)
def test_a_form_is_detected_and_read_however_it_was_saved(read, form):
    for way, saved in SAVED.items():
        found = read(saved(PAWS[form]))
        assert (found.format, edges_of(found)) == (form.partition("/")[0], PAW), way
        assert list(found.labels) == ["1", "2", "3", "4"], way


@pytest.mark.parametrize("content", ["Cx\n", ">>graph6<<Cx\n\n", ":CcM\n", ">>sparse6<<:CcM"])
def test_graph6_and_sparse6_count_from_zero(read, content):
    for saved in SAVED.values():
        assert edges_of(read(saved(content))) == unordered([(0, 1), (0, 2), (1, 2), (2, 3)])


@needs_real_graphs
def test_real_files_give_their_published_counts_whatever_their_names(read):
    with (REAL_GRAPHS / "MANIFEST.tsv").open() as manifest:
        rows = list(csv.DictReader(manifest, delimiter="\t"))
    assert rows
    for row in rows:
        path = REAL_GRAPHS / row["file"]
        for graph in read_graph(path).graph, read(path.read_bytes()).graph:
            assert (graph.n, graph.edge_count) == (int(row["vertices"]), int(row["edges"])), path


def test_content_outranks_the_name_and_the_option_outranks_both(read):
    assert read(PAWS["dimacs/edges"], "graph.mtx").format == "dimacs"
    assert edges_of(read("4 4 2\n1 2\n3 4\n", "GRAPH.MTX")) == unordered([(1, 2), (3, 4)])
    assert edges_of(read(PAWS["edgelist/plain"], "graph.graph", format="SNAP")) == PAW
    with pytest.raises(InputError, match="read as metis for its name"):
        read(PAWS["edgelist/plain"], "graph.graph")
    with pytest.raises(InputError, match="format must be one of"):
        read("1 2\n", format="png")


def test_a_text_that_is_both_metis_and_an_edge_list_needs_a_name_or_an_option(read):
    square = "4 4\n2 4\n1 3\n2 4\n1 3\n"
    with pytest.raises(InputError, match="both as METIS and as an edge list"):
        read(square)
    assert read(square, "a.graph").graph.edge_count == 4
    assert read(square, "a.edges", header=False).graph.edge_count == 2


def test_line_order_and_direction_do_not_change_the_graph(read):
    generator = random.Random(1)
    for name in str, "v{}".format:
        rows = [[name(generator.randrange(200)) for _ in "uv"] for _ in range(900)]
        first = read("".join(f"{u} {v}\n" for u, v in rows))
        generator.shuffle(rows)
        second = read("".join(f"{v} {u}\n" for u, v in rows))
        assert first.labels == second.labels
        assert first.graph.to_graph() == second.graph.to_graph()
        assert edges_of(first) == unordered(row for row in rows if row[0] != row[1])


def test_integers_are_ordered_by_value_and_keep_their_spelling(read):
    assert list(read("10 9\n-1 007\n7 9\n").labels) == ["-1", "007", "7", "9", "10"]
    assert list(read("10 9\n9 a\n").labels) == ["10", "9", "a"]


def test_each_loss_has_a_counted_note(read):
    assert read("*Vertices 3\n*Arcs\n1 2 5\n2 1\n3 3\n*Edges\n1 2 7\n").notes == (
        "ignored the direction of 3 edges",
        "ignored the weights or other data of 2 edges; stretch is in hops unless you give --weight",
        "dropped 1 loop",
        "merged 2 repeated edges (u v and v u are the same edge)",
    )
    assert read(PAWS["metis/plain"]).notes == ()


@pytest.mark.parametrize(
    ("content", "labels", "note"),
    [
        ("New York\tSan José\nSan José\tRome\n", ["New York", "Rome", "San José"], None),
        ('a "b,c"\n', ["a", "b,c"], None),
        ('a,b\n"""",a\n"""",""""""\n', ['"', '""', "a", "b"], None),
        ("a\tbinds\tb\n", ["a", "binds"], "columns 1 and 2 .* no value in common"),
        ("ann|bob\n", ["ann", "bob"], None),
        ("e 1 2\ne 3 4\nf 1 5\n", ["1", "3", "e", "f"], "weights"),
        ("% bip unweighted\n1 1\n1 2\n", ["L1", "R1", "R2"], "bipartite"),
        ("Ann Bob\nann Bob\n", ["Ann", "Bob", "ann"], "differ only in case"),
        ("1.2E+11 5\n", ["1.2E+11", "5"], "spreadsheet rounded"),
        ("1.000 2.000\n", ["1.000", "2.000"], None),
        ("4 1\n\n3\n2\n\n", ["1", "2", "3", "4"], None),
        ('graph [ node [ id 1 label "a" ] node [ id 2 label "a" ] ]', ["1", "2"], "by their ids"),
        ('graph [ node [ id 1 label "&quot;é&#233;&x;" ] ]', ['"éé&x;'], None),
        ('*Vertices 2\n2 "a b" 0.1 0.2\n*Edges\n1 "a b"\n', ["1", "a b"], "1 vertex with no label"),
        (BANNER + "coordinate real general\n2 2 1\n1 2 0.0\n", ["1", "2"], "1 listed zero"),
        (
            '<graphml><graph><node id="a"><graph><node id="b"/></graph></node></graph></graphml>',
            ["a", "b"],
            "flattened 1 nested graph",
        ),
    ],
)
def test_labels_are_as_meant(read, content, labels, note):
    found = read(content)
    assert list(found.labels) == labels
    assert re.search(note, " ".join(found.notes)) if note else not found.notes


def test_a_legacy_code_page_is_declared_or_asked_for(read):
    content = "Zoë,Ann\nAnn,Bob\n".encode("cp1252")
    with pytest.raises(InputError, match=r"line 1: .* --encoding"):
        read(content)
    assert "Zoë" in read(content, encoding="cp1252").labels
    xml = '<?xml version="1.0" encoding="cp1251"?><graphml><graph><node id="Ж"/></graph></graphml>'
    assert list(read(xml.encode("cp1251")).labels) == ["Ж"]


LAUGHS = "".join(f'<!ENTITY e{i + 1} "{f"&e{i};" * 10}">' for i in range(12))

REFUSED = [
    ("u\tv\tw\n\t2\tx\n1\t3\tx\n", "line 2: expected two vertices separated by tabs:"),
    ("*Vertices many\n1 a\n", "line 1: expected `.Vertices N`"),
    ("from\tto\tw\n1\t2\tx\n1\t\tx\n", "line 3: expected two vertices"),
    ("from,to,w\na,b,\xa0\nb,\xa0,1\n", "line 3: .*(blank name|two vertices)"),
    ("sep=§\na§b\n", "line 1: the delimiter must be in ASCII"),
    (b"sep=\xa7\na\xa7b\n", "line 1: the delimiter must be in ASCII"),
    ("Title\n<graphml xmlns='x'>\n<graph/></graphml>", "line 1: malformed XML"),
    ("1 2\n3\n4 5\n", "line 2: expected two vertices"),
    ("a b\nNew York b\nb c\n", "line 2: expected 2 fields"),
    ('a,b\nb,c\n"c,d\n', "line 3: a quotation mark"),
    ("from,to\n1,2\n#N/A,3\n", "line 3: a spreadsheet's error"),
    ("# Nodes: 3 Edges: 3\n1 2\n2 3\n", "line 3: the file is cut off"),
    ("New York Rome\nSan Jose Rome\n", "line 1: quote names"),
    ("4 3\n1 2\n2 3\n3 4\n", "line 1: .*counts"),
    ("9 9 3\n1 2 5\n2 3 5\n3 4 5\n", "line 1: .*counts"),
    ("8 12\n2 3 5\n1 4 6\n1 4 7\n", "line 1: .*counts"),
    ("#a #b\n#b c\nc #a\n", "line 1: .*comment or an edge"),
    ('{"nodes": [], "links": []}', "looks like JSON"),
    ("graph G {\na -- b\n}\n", "looks like DOT"),
    ("PK\x03\x04...", "zip archive"),
    ("1 2\n3 \0\n", "line 2: a zero byte"),
    (BANNER + "coordinate pattern general\n2 3 1\n1 3\n", "line 2: .*square"),
    (BANNER + "coordinate pattern general\n2 2 1\n0 1\n", "line 3: .*from 1 to 2"),
    (BANNER + "coordinate pattern general\n2 2 1\n1 2\n2 1\n", "line 2: there are 2 entries"),
    (BANNER + "coordinate real general\n2 2 2\n1 2 1\n2 1\n", "line 4: expected an entry"),
    (BANNER + "coordinate real\n2 2 0\n", "line 1: expected `%%MatrixMarket"),
    (BANNER + f"coordinate real general\n{10**12} {10**12} 1\n", "line 2: .*the limit is"),
    (f"p edge {10**12} 1\n", "line 1: .*the limit is"),
    (f"p edge 5 {10**12}\n", "line 1: .*the limit is"),
    ("e 1 2\ne 2 3\n", "line 1: expected `p edge"),
    ("My graph\np edge 3 2\ne 1 2\ne 2 3\n", "line 1: expected `p edge"),
    (f"*Vertices {10**12}\n*Edges\n", "line 1: .*the limit is"),
    ("*Vertices 2\n*Edges\n1 3\n", "line 3: .*from 1 to 2"),
    ("*Vertices 2\n1 New York\n*Edges\n", "line 2: .*quote a label"),
    ('1 "a"\n*Vertices 2\n*Edges\n', "line 1: expected `.Vertices"),
    ("*Vertices 2\n*Edges\n*Vertices 2\n*Edges\n", "line 3: a second network"),
    ("*Vertices 2\n*Edges\n*States\n1 2\n", "line 3: unknown section"),
    (":~~~~~~~~\n", "line 1: .*the limit is"),
    ("~~~~~~~~\n", "line 1: .*the limit is"),
    ("Cx\nCx\n", "line 2: a second graph"),
    (">>graph6<<Cxx\n", "line 1: 4 vertices take 1 char"),
    (">>graph6<<C x\n", "line 1: character 2"),
    (">>graph6<<B~\n", "line 1: the bits that pad"),
    (":B~~~\n", "line 1: .*past the last"),
    ("graph [ node [ id 1 ]\nedge [ source 1 target 2 ] ]", "line 2: no node has the id 2"),
    ("graph [ node [ id 1 ]\nnode [ id 1 ] ]", "line 2: a second node"),
    ("graph [ node [ id 1\nnode [ id 2 ] ]", "line 2: .*out of place"),
    ("graph [ node [ id 1 ] ]\nnode [ id 2 ]", "line 2: .*out of place"),
    ("graph [ edge [ source 1 ] ]", "line 1: this edge has no target"),
    ("graph [ Edge [ Source 1\nSource 2 ] ]", "line 2: source is given twice"),
    ("graph [ ]\ngraph [ ]", "line 2: a second graph"),
    ("graph [ " + "a [ " * 2000, "line 1: .*nested past the limit"),
    (f'<!DOCTYPE g [<!ENTITY e0 "x">{LAUGHS}]><graphml>&e12;</graphml>', "line 1: XML entities"),
    ('<!DOCTYPE g [<!ENTITY % e "x">]><graphml/>', "line 1: XML entities"),
    ('<!DOCTYPE g SYSTEM "g.dtd">\n<graphml><graph><node id="&a;"/>', "line 2: XML entities"),
    ("<graphml>" + "<a>" * 2000, "line 1: .*nested past the limit"),
    ("<graphml><graph/>\n<graph/></graphml>", "line 2: a second graph"),
    ("<graphml><graph>\n<hyperedge/></graph></graphml>", "line 2: <hyperedge>"),
    ('<graphml><graph>\n<edge source="a"/></graph></graphml>', "line 2: the attribute target"),
    ("<graphml><graph>\n</node></graphml>", "line 2: malformed XML"),
    ('<?xml version="1.0"?>\n<gexf/>', "line 2: .*root is <gexf>"),
]


@pytest.mark.parametrize(("content", "message"), REFUSED, ids=lambda value: repr(value[:40]))
def test_a_malformed_or_doubtful_file_is_refused_with_its_line(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("a,b\nb,é\n", {"encoding": "idna"}),
        ("a\n" + "b\n" * 300 + '"c\n', {"format": "matrix"}),
        ("1 2 {}\n1 ({'w': 2}\n2 3 {}\n3 4 {}\n", {"columns": "1,3"}),
    ],
)
def test_an_option_that_does_not_suit_the_file_is_refused(read, content, options):
    with pytest.raises(InputError, match=r"line \d"):
        read(content, **options)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("3 2\n2\n1 3\n1\n", "line 3: vertex 2 lists 3|line 4: vertex 3 lists 1"),
        ("2 1\n2\n3\n", "line 3: .*from 1 to 2"),
        ("2 1 1\n2 5\n1\n", "line 3: .*each with a weight"),
        ("2 2\n2\n1\n", "line 3: .*declares 2 edges"),
        (f"{10**12} 1\n", "line 1: .*the limit is"),
    ],
)
def test_malformed_metis_is_refused(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content, "a.graph")


@pytest.mark.parametrize("form", [f for f in PAWS if f.startswith(("mtx", "dimacs", "metis", "g"))])
def test_a_format_with_counts_or_brackets_is_refused_wherever_it_is_cut(read, form):
    whole = PAWS[form].rstrip().removesuffix(" 9")  # The graph does not need its last weight.
    for length in range(len(whole)):
        with pytest.raises(InputError, match=r"line \d+"):
            read(whole[:length], format=form.partition("/")[0])


@pytest.mark.parametrize("way", ["gzip", "bzip2", "xz"])
def test_compressed_data_that_is_cut_off_or_too_long_is_refused(read, monkeypatch, way):
    packed = SAVED[way]("1 2\n" * 1000)
    with pytest.raises(InputError, match="damaged or cut off"):
        read(packed[:-5])
    monkeypatch.setattr(text, "MAX_TEXT_BYTES", 1000)
    with pytest.raises(InputError, match="longer than the limit"):
        read(packed)


def test_a_damaged_file_is_read_or_refused_but_never_crashes(read):
    generator = random.Random(1)
    outcomes = set()
    for content in [*PAWS.values(), "Cx\n", ":CcM\n"] * 25:
        data = bytearray(content.encode())
        for _ in range(generator.randint(1, 3)):
            at = generator.randrange(len(data) + 1)
            data[at : at + generator.randrange(3)] = bytes(
                [generator.choice(b' \n\f"#%*,.09[]<\xe9')]
            )
        try:
            outcomes.add(type(read(bytes(data))).__name__)
        except InputError:
            outcomes.add("refused")
    assert outcomes == {"LabelledGraph", "refused"}
