"""What is written reads back the same, here and in networkx, scipy and the csv module."""

import csv
import errno
import gzip
import io
from itertools import combinations
from types import SimpleNamespace

import networkx as nx
import pytest
import scipy.io
from hypothesis import given, settings
from hypothesis import strategies as st

from graph_files import edges_of, labelled, unordered
from localspan import InputError
from localspan.files import open_graph, read_graph, write_graph

HOLD_LABELS = ["txt", "csv", "tsv", "mtx", "col", "graph", "graphml", "gml", "net", "store"]
AWKWARD = [
    *("source", "target", "from", "to", "node1", "node2", "graph", "[", "{", "{}", "p", "e", "c"),
    *("#a", "%", "//", "*Vertices", "<graphml>", "a b", " a", "a ", " ", "a,b", "a;b", "a|b", "->"),
    *("1", "2", "007", "-1", "1.0", "1.5", "(0, 1)", "(a", "&amp;", "é", "😀", "\\n", "'", "#N/A"),
    *("\ufeffa", "a\xa0", "a\tb", "=1+1", "{0}", "sep=,", "?", ":", "BZh91AY&SY", "\x85", "\u2028"),
    *("'=1+1", "1e+05", "NA", "a:", "V1", "V2", "0", "frozenset({1, 2})", "404", "Forbidden"),
]
UNWRITABLE_SOMEWHERE = ['a"b', '"', "a\nb", "\n*Vertices 1\n", "a\\", "a\rb", "\0", "\x1b[2J"]


def ring(labels):
    return labelled(list(zip(labels, labels[1:] + labels[:1], strict=True)))


@pytest.mark.parametrize("suffix", HOLD_LABELS)
def test_any_labels_read_back_or_are_refused(tmp_path, suffix):
    label = st.sampled_from(AWKWARD + UNWRITABLE_SOMEWHERE) | st.text(min_size=1, max_size=3)
    path = tmp_path / f"out.{suffix}"

    @settings(max_examples=60)
    @given(st.lists(st.tuples(label, label), max_size=5))
    def check(edges):
        source = labelled(edges)
        try:
            write_graph(source, path)
        except InputError:
            assert suffix in ("txt", "csv", "tsv", "graphml", "net")
            assert not set(source.labels) <= set(AWKWARD)
        else:
            assert edges_of(read_graph(path)) == edges_of(source)

    check()


def rows(path, delimiter):
    with path.open(newline="", encoding="utf-8") as stream:
        return list(csv.reader(stream, delimiter=delimiter))


@pytest.mark.parametrize(
    ("suffix", "peer", "more"),
    [
        ("graphml", lambda path: nx.read_graphml(path).edges, ['a"b', "a\nb", "a\rb"]),
        ("gml", lambda path: nx.read_gml(path).edges, UNWRITABLE_SOMEWHERE),
        ("net", lambda path: nx.read_pajek(path).edges(), []),
        ("csv", lambda path: rows(path, ",")[1:], ['a"b', "a\nb"]),
        ("tsv", lambda path: rows(path, "\t")[1:], ['a"b', "a\nb"]),
        ("txt", lambda path: [r for r in rows(path, " ") if len(r) == 2], ['a"b', "a\nb"]),
    ],
)
def test_other_tools_read_awkward_labels(tmp_path, suffix, peer, more):
    source, path = ring(AWKWARD + more), tmp_path / f"out.{suffix}"
    write_graph(source, path, exact_labels=True)
    assert unordered(peer(path)) == edges_of(read_graph(path)) == edges_of(source)


def test_scipy_reads_matrix_market_with_labels_in_comments(tmp_path):
    source, path = ring(AWKWARD + UNWRITABLE_SOMEWHERE), tmp_path / "out.mtx"
    assert "labels are in its comments" in write_graph(source, path)[0]
    entries = zip(*scipy.io.mmread(path).nonzero(), strict=True)
    assert unordered(entries) == unordered(source.graph.edges())


def small_graphs():
    """All graphs on up to four vertices, and random ones at the sizes where the coding changes."""
    for n in range(5):
        pairs = list(combinations(range(n), 2))
        for chosen in range(2 ** len(pairs)):
            yield n, [pair for i, pair in enumerate(pairs) if chosen >> i & 1]
    for n in 8, 16, 17, 62, 63, 64, 65:
        for seed in range(6):
            yield n, list(nx.gnm_random_graph(n - seed % 2, n + seed, seed=seed).edges)


@pytest.mark.parametrize(
    ("suffix", "peer_reads", "peer_writes"),
    [("g6", nx.read_graph6, nx.write_graph6), ("s6", nx.read_sparse6, nx.write_sparse6)],
)
def test_graph6_and_sparse6_agree_with_networkx(tmp_path, suffix, peer_reads, peer_writes):
    path = tmp_path / f"out.{suffix}"
    for n, edges in small_graphs():
        assert write_graph(labelled(edges, map(str, range(n))), path) == ()
        peer = peer_reads(path)
        assert (len(peer), unordered(peer.edges())) == (n, unordered(edges))
        assert edges_of(read_graph(path)) == unordered(edges)
        peer_writes(peer, path)
        found = read_graph(path)
        assert (found.graph.n, edges_of(found), found.notes) == (n, unordered(edges), ())


@pytest.mark.parametrize(
    "peer_writes", [nx.write_graphml, nx.write_gml, nx.write_pajek, nx.write_weighted_edgelist]
)
def test_what_networkx_writes_is_read(tmp_path, peer_writes):
    G = nx.les_miserables_graph()
    peer_writes(G, str(tmp_path / "graph"))
    assert edges_of(read_graph(tmp_path / "graph")) == unordered(G.edges)


@pytest.mark.parametrize("suffix", HOLD_LABELS)
def test_isolated_vertices_are_kept_or_noted(tmp_path, suffix):
    source, path = labelled([(2, 3)], "145"), tmp_path / f"out.{suffix}"
    notes = write_graph(source, path)
    if suffix in ("txt", "csv", "tsv"):
        assert "left out 3 vertices" in notes[0]
    else:
        assert (read_graph(path).labels, notes) == (source.labels, ())


@pytest.mark.parametrize("length", [1, 64, 65])
def test_names_of_any_length_are_written_across_blocks(tmp_path, monkeypatch, length):
    monkeypatch.setattr("localspan.files.line_writing._ROWS", 2)
    source = ring(["x" * length, "é", "bb", "ccc", "d"])
    write_graph(source, tmp_path / "out.csv")
    assert unordered(rows(tmp_path / "out.csv", ",")[1:]) == edges_of(source)


def test_a_plain_edge_list_has_nothing_but_edges(tmp_path):
    for labels, expected in ("912", "1 2\n1 9\n2 9\n"), ("cab", "a b\na c\nb c\n"):
        write_graph(ring(list(labels)), tmp_path / "out.txt")
        assert (tmp_path / "out.txt").read_text() == expected


@pytest.mark.parametrize(("suffix", "magic"), [("gz", b"\x1f"), ("bz2", b"BZh"), ("xz", b"\xfd7z")])
def test_the_suffix_compresses(tmp_path, suffix, magic):
    source, path = ring(AWKWARD), tmp_path / f"out.gml.{suffix}"
    write_graph(source, path)
    assert path.read_bytes().startswith(magic)
    found = read_graph(path)
    assert (found.format, edges_of(found)) == ("gml", edges_of(source))


def test_a_full_disk_behind_standard_output_is_an_input_error(monkeypatch):
    class Full:
        def write(self, _):
            raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(
        "sys.stdout", SimpleNamespace(closed=False, flush=lambda: None, buffer=Full())
    )
    with pytest.raises(InputError, match="cannot write standard output: No space"):
        write_graph(labelled([(1, 2)]), "-")


def test_a_refused_write_leaves_the_old_file(tmp_path):
    path = tmp_path / "out.net.gz"
    path.write_bytes(gzip.compress(b"old"))
    with pytest.raises(InputError, match="Pajek cannot hold the label"):
        write_graph(labelled([("a", 'b"')]), path)
    assert gzip.decompress(path.read_bytes()) == b"old"
    assert list(tmp_path.iterdir()) == [path]


FORMULAS = ["=1+1", "+A1", "-2+3", "@SUM(A1)", " =x", "\t=x", '=HYPERLINK("a","b")', "＝1"]
HARMLESS = ["-3", "+4", "-1.5e3", "@ann", "@ann_lee", "-", "a=b", "'tis"]


@pytest.mark.parametrize(("suffix", "delimiter"), [("csv", ","), ("tsv", "\t")])
def test_a_formula_stays_text_and_reads_back(tmp_path, suffix, delimiter):
    source, path = ring([*FORMULAS, "'=1+1", *HARMLESS]), tmp_path / f"out.{suffix}"
    (note,) = write_graph(source, path)
    assert "8 labels that a spreadsheet would run" in note
    header, *body = rows(path, delimiter)
    assert header == ["source", "target"]
    cells = {cell for row in body for cell in row}
    assert cells == {*("'" + label for label in FORMULAS), "''=1+1", *HARMLESS}
    assert edges_of(read_graph(path)) == edges_of(source)


def test_an_apostrophe_in_any_other_file_is_part_of_its_label(read):
    for header in "source,target", '"source","target"':
        assert list(read(f"{header}\n'=a,=a\n").labels) == ["'=a", "=a"]


@pytest.mark.parametrize("kind", [io.StringIO, io.BytesIO])
@pytest.mark.parametrize("format", [None, "csv", "graphml"])
def test_an_open_file_is_written_and_left_open(kind, format):
    source, file = labelled([("é", "b"), ("b", "c")]), kind()
    write_graph(source, file, format=format)
    file.seek(0)
    assert open_graph(file).labels == source.labels


def test_the_name_of_an_open_file_gives_the_format_and_no_second_compression(tmp_path):
    with gzip.open(tmp_path / "g.gml.gz", "wt") as file:
        write_graph(labelled([(1, 2)]), file)
    assert gzip.decompress((tmp_path / "g.gml.gz").read_bytes()).startswith(b"graph")


@pytest.mark.parametrize(
    "call",
    [
        lambda source: write_graph(nx.path_graph(2), io.StringIO()),
        lambda source: write_graph(source, None),
        lambda source: write_graph(source, "a\0b"),
        lambda source: write_graph(source, io.StringIO(), format=3),
        lambda source: write_graph(source, io.StringIO(), exact_labels="no"),
        lambda source: write_graph(source, io.StringIO(), format="store"),
        lambda source: write_graph(source, io.BufferedReader(io.BytesIO())),
        lambda source: open_graph(None),
        lambda source: open_graph("g.txt", format=3),
        lambda source: source.labels.find(1),
    ],
)
def test_a_wrong_argument_is_an_input_error(call):
    with pytest.raises(InputError):
        call(labelled([(1, 2)]))
