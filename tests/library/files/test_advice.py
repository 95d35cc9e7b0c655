"""Doing what a refusal advises gives the graph that was meant.

The advice on counts, on two sides, on zeros and on decimal commas is tried beside those formats.
"""

import io
import re

import networkx as nx
import numpy as np
import pytest
import scipy.io
import scipy.sparse

from graph_files import edges_of, rows_of, unordered
from localspan import InputError
from localspan.files import read_graph

CYCLE = ["12", "23", "34", "41"]
NAMES = "a,b\nb,c\nc,a\n"
TRIANGLE = ["ab", "bc", "ca"]
RING = [(v, v % 40 + 1) for v in range(1, 41)] + [(v, v + 2) for v in range(1, 39)]
SQUARE = "0 2 0\n0 0 3\n4 0 0\n"
BY_OPTION = [
    ("x,y\n" + NAMES, "--header", TRIANGLE),
    ("x,y\n" + NAMES, "--no-header", [*TRIANGLE, "xy"]),
    ("4 4\n1 2\n2 3\n3 4\n4 1\n", "--header", CYCLE),
    ("5 4\n1 2\n2 3\n3 4\n4 1\n", "--no-header", [*CYCLE, "54"]),
    ("4 4 4\n1 2\n2 3\n3 4\n4 1\n", "--format mtx", CYCLE),
    ("4 4 4\n1 2\n2 3\n3 4\n4 1\n", "--header", CYCLE),
    ("0,1\n" + rows_of(RING, ","), "--header", RING),
    ("0,1\n" + rows_of(RING, ","), "--no-header", [*RING, "01"]),
    ("4 4\n2 4\n1 3\n2 4\n1 3\n", "--format metis", CYCLE),
    ("a #b\n#b c\n", "--no-comments", [("a", "#b"), ("#b", "c")]),
    ("a #b\n#b c\n", "--comments", [("a", "#b")]),
    (NAMES + "#N/A,a\n", "--comments", TRIANGLE),
    ("id,p,q\n7,11,12\n3,13,14\n9,15,16\n", "--columns 2,3", [(11, 12), (13, 14), (15, 16)]),
    ("id,p,q\n7,11,12\n3,13,14\n9,15,16\n", "--columns 1,2", [(7, 11), (3, 13), (9, 15)]),
    ("from,to\nr,a,b\nr,b,c\n", "--columns 2,3", ["ab", "bc"]),
    ("from,to\na,b,r\na,c,r\n", "--columns 1,2", ["ab", "ac"]),
    ("1 2\n2 3 4 1\n3 4\n4 1\n2 1\n", "--columns 1,2", CYCLE),
    ("1 2\n2 3 4 1\n3 4\n", "--format adjlist", ["12", "23", "24", "34"]),
    (
        "a pp b c d\nb pp c d a\nc pp a\nd pp a b c\n",
        "--format sif",
        ["ab", "ac", "ad", "bc", "bd", "cd"],
    ),
    (SQUARE, "--format matrix", ["01", "12", "20"]),
    (SQUARE, "--columns 1,2", ["02", "40"]),
    ("0 2 1\n5 0 3\n4 6 0\n", "--format distances", ["01", "12", "20"]),
    ("who,x,y\na,1,0\nb,1,1\nc,0,1\n", "--format twomode", ["ax", "bx", "by", "cy"]),
    ("é a\n".encode("cp1252"), "--encoding cp1252", ["éa"]),
    ("# a\nb 0.5\n", "--format edgelist", [("b", "0.5")]),
]


@pytest.mark.parametrize(("content", "option", "edges"), BY_OPTION)
def test_an_option_that_a_refusal_names(read, content, option, edges):
    with pytest.raises(InputError, match=re.escape(option)):
        read(content)
    name, _, value = option.removeprefix("--").partition(" ")
    given = {name.removeprefix("no-"): value or not name.startswith("no-")}
    assert edges_of(read(content, **given)) == unordered(edges)


def test_an_edge_list_that_is_valid_metis_takes_two_options(read):
    content = "4 4\n2 4\n1 3\n2 4\n1 3\n"
    for options, advice in ({}, "--format edgelist"), ({"format": "edgelist"}, "--no-header"):
        with pytest.raises(InputError, match=advice):
            read(content, **options)
    assert edges_of(read(content, format="edgelist", header=False)) == unordered(["24", "13"])


BY_EDIT = [
    ("Friends\na b\nb c\n", "put # before a title", "# Friends\na b\nb c\n", ["ab", "bc"]),
    ("a -- b;\nb -- c;\n", "delete that mark", "a -- b\nb -- c\n", ["ab", "bc"]),
    ("from,to\na,b\nfrom,to\nb,c\n", "delete it here", "from,to\na,b\nb,c\n", ["ab", "bc"]),
    ("# Nodes: 3 Edges: 9\n1 2\n", "delete the declaration", "1 2\n", ["12"]),
    ("[1, 2]\n", "quote such names", '"[1," "2]"\n', [("[1,", "2]")]),
    ("(1, 2)\n(2, 3)\n", "without the brackets", "1, 2\n2, 3\n", ["12", "23"]),
    (
        "Ann Lee Bob\nBob Ann Lee\n",
        "quote names",
        '"Ann Lee" Bob\nBob "Ann Lee"\n',
        [("Ann Lee", "Bob")],
    ),
    ("a: b c, d\n", "quote names", 'a: "b c", d\n', [("a", "b c"), "ad"]),
    ("a: b:1 c:2\n", "one edge to a line", "a b 1\na c 2\n", ["ab", "ac"]),
    (
        "*Vertices 2\n1 a b\n2 c\n*Edges\n1 2\n",
        "quote a label",
        '*Vertices 2\n1 "a b"\n2 c\n*Edges\n1 2\n',
        [("a b", "c")],
    ),
    ("p edge 99000000 1\ne 1 2\n", "correct the count", "p edge 2 1\ne 1 2\n", ["12"]),
    (
        "1 3 2 3 4\n2 1 1\n3 2 1 4\n4 2 1 3\n",
        "if it is a degree, delete it",
        "1 2 3 4\n2 1\n3 1 4\n4 1 3\n",
        ["12", "13", "14", "34"],
    ),
]


@pytest.mark.parametrize(("content", "advice", "edited", "edges"), BY_EDIT)
def test_an_edit_that_a_refusal_describes(read, content, advice, edited, edges):
    with pytest.raises(InputError, match=advice):
        read(content)
    assert edges_of(read(edited)) == unordered(edges)


def saved(save, value):
    save(file := io.BytesIO(), value)
    return file.getvalue()


PATH = [(v, v + 1) for v in range(1, 9)]
LEDA = "LEDA.GRAPH\nstring\nint\n-2\n2\n|{a}|\n|{b}|\n1\n1 2 0 |{1}|\n"
BY_CONVERSION = {
    "npy": (saved(np.save, np.array(PATH)), PATH),
    "npz": (saved(scipy.sparse.save_npz, scipy.sparse.eye_array(9, k=1, format="csr")), PATH),
    "columns": (rows_of(zip(*PATH, strict=True)).encode(), PATH),
    "leda": (LEDA.encode(), ["ab"]),
    "lgl": (b"# a\nb\nc\n# b\nc\n", TRIANGLE),
    "dl": (b"DL n=3\nformat = edgelist1\nlabels embedded:\ndata:\na b\nb c\nc a\n", TRIANGLE),
}


@pytest.mark.parametrize("kind", BY_CONVERSION)
def test_a_conversion_that_a_refusal_spells_out(tmp_path, kind):
    content, edges = BY_CONVERSION[kind]
    file, out = (
        tmp_path / "given",
        tmp_path / "converted.mtx" if kind == "npz" else tmp_path / "converted",
    )
    file.write_bytes(content)
    with pytest.raises(InputError) as refusal:
        read_graph(file)
    code = re.search(r"convert it with ([^;]*\))", str(refusal.value))[1]
    modules = {"numpy": np, "scipy": scipy, "networkx": nx}
    if "igraph" in code:
        modules["igraph"] = pytest.importorskip("igraph")
    eval(code, {**modules, "FILE": str(file), "OUT": str(out)})
    assert edges_of(read_graph(out)) == unordered(edges)
