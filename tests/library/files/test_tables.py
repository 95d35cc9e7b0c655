"""Adjacency lists, matrices and SIF, and what is recognised but not read."""

import io

import networkx as nx
import pytest
import scipy.sparse

from graph_files import edges_of, rows_of, unordered
from localspan import InputError
from localspan.files import write_graph


@pytest.mark.parametrize("G", [nx.cycle_graph(7), nx.random_regular_graph(3, 6000, seed=1)])
def test_lists_of_one_length_are_not_weighted_edges(read, G):
    content = rows_of([v, *G[v]] for v in G)
    found = read(content)
    assert (found.format, edges_of(found)) == ("adjlist", unordered(G.edges))
    assert read(content, columns="1,2").format == "edgelist"


def test_lists_that_leave_out_a_vertex_need_the_option_or_the_name(read, advised):
    content, meant = "a b c d\nb c\n", unordered(["ab", "ac", "ad", "bc"])
    with pytest.raises(InputError, match="--format adjlist"):
        read(content)
    assert edges_of(read(content, format="adjlist")) == meant
    assert edges_of(read(content, "g.adjlist")) == meant


@pytest.mark.parametrize(
    ("content", "edges"),
    [
        ("a pp b c\nb pd c\nd\n", ["ab", "ac", "bc"]),
        ("a x\tbinds to\tb\nc\nd\n", [("a x", "b")]),
        ("source\tinteraction\ttarget\na\t-1\tb\nc\t1\td\n", ["ab", "cd"]),
        ("a b\nc d\n", ["ab", "cd"]),
    ],
)
def test_sif_is_read(read, content, edges):
    found = read(content, "g.sif")
    assert (found.graph.n, edges_of(found)) == (4, unordered(edges))


def test_sif_with_weights_is_refused_with_the_way_out(advised):
    assert edges_of(advised("a pp b 0.5\nb pp c 0.7\n", "g.sif")) == unordered(["ab", "bc"])


@pytest.mark.parametrize(
    ("content", "edges"),
    [
        ("0 1 1\n1 0 0\n1 0 0\n", ["01", "02"]),
        ("3\n0 1 0\n0 0 1\n0 0 0\n", ["01", "12"]),
        ("0 1 2\n1 0 0\n2 0 0\n", ["01", "02"]),
        ("0 5 0\n0 0 7\n0 0 0\n", ["01", "12"]),
        ("a 0 1 0\nb 1 0 1\nc 0 1 0\n", ["ab", "bc"]),
        ("a b c\n0 1 0\n1 0 1\n0 1 0\n", ["ab", "bc"]),
        ("name,a,b,c\na,,2.5,\nb,,,NA\nc,1,,\n", ["ab", "ac"]),
        (",a,b\na,0,1\nb,1,0\n", ["ab"]),
        ("who,x,y\na,1,0\nb,1,1\nc,0,1\n", ["ax", "bx", "by", "cy"]),
        (",x,y,z\na,1,0,0\nb,0,1,0\nc,0,1,1\n", ["ax", "by", "cy", "cz"]),
        (",x,y,z\na,4,0,2\nb,0,3,0\n", ["ax", "az", "by"]),
        ("1 0 0 1\n0 1 1 0\n", [("L0", "R0"), ("L0", "R3"), ("L1", "R1"), ("L1", "R2")]),
    ],
)
def test_a_matrix_is_read_at_once_or_by_the_option_in_its_refusal(advised, content, edges):
    assert edges_of(advised(content)) == unordered(edges)


def test_a_few_weighted_edges_are_no_matrix(read):
    for content in "1 2 3\n2 4 1\n3 1 2\n", "u,v,w\n1,2,5\n2,3,1\n3,1,2\n", "1 0 1\n2 0 1\n3 0 1\n":
        assert read(content).format == "edgelist"


@pytest.mark.parametrize(
    "content",
    ["n,a,b,c\na,0,1,1\nb,1,0,?\nc,1,0,0\n", "a,b,c,n\n0,1,1,a\n1,0,0,b\n1,0,0,c\n"],
)
def test_a_matrix_with_a_word_among_its_entries_is_not_read_as_edges(read, content):
    for header in None, True:
        with pytest.raises(InputError, match="its label and then only numbers"):
            read(content, header=header)


def test_a_matrix_that_is_cut_off_is_refused(read):
    rows = nx.to_numpy_array(nx.petersen_graph(), dtype=int).tolist()
    for cut in rows[:-1], [*rows[:-1], rows[-1][:5]]:
        for options in {}, {"format": "matrix"}:
            with pytest.raises(InputError, match=r"line \d+"):
                read(rows_of(cut, ","), **options)


def test_the_advice_on_tgf_and_on_a_matrix_market_file_of_two_modes_is_right(read):
    tgf = ["1 First one", "2 Second", "3", "#", "1 2 is near", "2 3"]
    with pytest.raises(InputError, match=r"TGF; delete lines 1 to 4, .* --columns 1,2"):
        read("\n".join(tgf))
    assert edges_of(read("\n".join(tgf[4:]), columns="1,2")) == unordered(["12", "23"])
    wide = "%%MatrixMarket matrix coordinate pattern general\n2 3 2\n1 1\n1 3\n"
    with pytest.raises(InputError, match=r"line 2: .*give --bipartite"):
        read(wide)
    assert edges_of(read(wide, bipartite=True)) == unordered([("L1", "R1"), ("L1", "R3")])


@pytest.mark.parametrize(
    ("content", "what"),
    [
        (b"404: Not Found", "failed download"),
        (b"Entry not found\n", "failed download"),
        (b"<!DOCTYPE html>\n<html><body>Sign in</body></html>\n", "failed download"),
        (b'<?xml version="1.0"?>\n<Error><Code>AccessDenied</Code></Error>', "failed download"),
        (b"PAR1\x15\x04\x15\0PAR1", "Parquet"),
        (b"X\n\0\0\0\x03", "R data"),
        (b"\x80\x04\x95\0", "pickle"),
        (b"(1, 2)\n(2, 3)\n", "without the brackets"),
    ],
)
def test_what_is_not_read_is_named(read, content, what):
    with pytest.raises(InputError, match=what):
        read(content)


def test_an_edge_list_may_look_a_little_like_those(read):
    for content in "PAR1 F2\nF2 F5\n", "# edges\n1 2\n# more\n2 3\n", "1 2\n#\n2 3\n":
        assert read(content).graph.edge_count == 2


def test_these_formats_are_not_written(read, tmp_path):
    with pytest.raises(InputError, match="read but not written"):
        write_graph(read("1 2\n"), tmp_path / "out", format="matrix")


PACKED = {
    "commas": lambda u, near: f"{u}\t{','.join(map(str, near))}",
    "a Python list": lambda u, near: f"{u}\t{near}",
    "a list in CSV": lambda u, near: f'{u},"{near}"',
    "semicolons in CSV": lambda u, near: f'{u},"{"; ".join(map(str, near))}"',
    "weights": lambda u, near: f"{u}\t" + "\t".join(f"{v},{len(near)}" for v in near),
    "weights after colons": lambda u, near: f"{u} " + " ".join(f"{v}:0.5" for v in near),
}


@pytest.mark.parametrize("form", PACKED)
@pytest.mark.parametrize("name", [int, "v{}".format], ids=["numbers", "names"])
def test_neighbours_that_share_a_field_or_carry_weights(read, form, name):
    G = nx.relabel_nodes(nx.gnm_random_graph(12, 30, seed=1), lambda v: name(v))
    content = "".join(PACKED[form](u, list(G[u])) + "\n" for u in G)
    assert edges_of(read(content)) == unordered(G.edges)


def test_headings_above_such_lists_are_no_edge(advised):
    G = nx.complete_graph(6)
    content = "user,friends\n" + "".join(f'{u},"{list(G[u])}"\n' for u in G)
    assert edges_of(advised(content)) == unordered(G.edges)


def test_names_with_commas_are_not_lists(read):
    names = ["Lee, Ann", "Ray, Bob", "Fox, Cy", "Day, Di", "Lee, Ed", "Fox, Flo"]
    meant = nx.cycle_graph(names).edges
    assert edges_of(read(rows_of(meant, "\t"))) == unordered(meant)


def test_blocks_of_neighbours_need_no_comments(read):
    G = nx.cycle_graph(5)
    assert edges_of(read("\n".join(nx.generate_multiline_adjlist(G)))) == unordered(G.edges)


def test_a_relation_before_several_neighbours_is_advised_as_sif(read):
    with pytest.raises(InputError, match="--format sif"):
        read("a pp b c d\nb pp c d a\nc pp a\nd pp a b c\n")


def test_a_saved_sparse_matrix_is_named(read):
    file = io.BytesIO()
    scipy.sparse.save_npz(file, scipy.sparse.eye_array(3, format="csr"))
    with pytest.raises(InputError, match="load_npz"):
        read(file.getvalue())


@pytest.mark.parametrize("content", ["error code: 1020", "Found. Redirecting to /a.csv\n"])
def test_further_answers_of_servers(read, content):
    with pytest.raises(InputError, match="failed download"):
        read(content)


def test_a_degree_before_the_neighbours_is_no_neighbour(read):
    G = nx.wheel_graph(7)
    with pytest.raises(InputError, match="if it is a degree, delete it"):
        read(rows_of((u, len(G[u]), *G[u]) for u in G))


@pytest.mark.parametrize("G", [nx.wheel_graph(7), nx.star_graph(6)])
def test_the_list_of_a_hub_is_no_row_of_a_matrix(read, G):
    assert edges_of(read(rows_of((u, *G[u]) for u in G))) == unordered(G.edges)
