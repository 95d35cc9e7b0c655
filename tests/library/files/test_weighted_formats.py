"""TNTP, TSPLIB, SteinLib and distance matrices, and the advice on files that are like them."""

import random
import re
from itertools import combinations

import pytest

from graph_files import edges_of, lengths_of, rows_of, unordered
from localspan import InputError

TNTP = (
    "<NUMBER OF ZONES> 1\n<NUMBER OF NODES> 4\n<FIRST THRU NODE> 2\n<NUMBER OF LINKS> 3\n"
    "<END OF METADATA>\n\n@\n\t1\t2\t900\t2.5\t7\t;\n~ a remark\n2 1 900 1.5 8;\n2 3 900 0 9\n"
)
STP = (
    '33D32945 STP File, STP Format Version 1.0\nSECTION Comment\nName "E 1 2 3"\nEND\n'
    "Section Graph\nNodes 4\nEdges 2 # a remark\nE 1 2 7\n\ne 2 3 0 # free\nEnd\n"
    "SECTION Terminals\nTerminals 1\nT 1\nEND\nSECTION Tree Decomposition\nb 1 1 2\n1 2\nEND\nEOF\n"
)


@pytest.mark.parametrize(
    ("headings", "time"),
    [
        ("~ \tInit node \tTerm node \tCapacity \tLength \tFree Flow Time \t;", "free flow time"),
        ("~ init_node term_node capacity length minutes ;", "minutes"),
        ("~ the links follow", "free_flow_time"),
        ("", 5),
    ],
)
def test_tntp_names_its_columns_or_has_the_standard_ones(read, headings, time):
    content = TNTP.replace("@", headings)
    source = read(content, weight="length")
    assert (source.graph.n, lengths_of(source)) == (4, {("1", "2"): 1.5, ("2", "3"): 0})
    assert any("pass through zones" in note for note in source.notes)
    assert lengths_of(read(content, weight=time)) == {("1", "2"): 7, ("2", "3"): 9}


def test_an_empty_field_of_tntp_does_not_shift_the_length(read):
    content = TNTP.replace("@", "").replace("2 1 900 1.5 8;", "\t2\t1\t\t1.5\t8\t;")
    with pytest.raises(InputError, match="line 10: expected 5 fields"):
        read(content, weight="length")


def test_steinlib_and_its_variant_with_no_first_line(read):
    for content in STP, STP[STP.index("Section Graph") :]:
        source = read(content, "instance.gr", weight="weight")
        assert (source.format, source.graph.n) == ("steinlib", 4)
        assert lengths_of(source) == {("1", "2"): 7, ("2", "3"): 0}


def tsplib(n, kind, *lines):
    return "\n".join(["NAME : t", f"DIMENSION: {n}", f"EDGE_WEIGHT_TYPE : {kind}", *lines, "EOF\n"])


def distance(i, j):
    return 0 if {i, j} == {1, 3} else 10 * min(i, j) + max(i, j)


FOUR = range(1, 5)
DISTANCES = {(str(i), str(j)): distance(i, j) for i, j in combinations(FOUR, 2)}
PARTS = {
    "UPPER": lambda i, j: i < j,
    "LOWER": lambda i, j: i > j,
    "UPPER_DIAG": lambda i, j: i <= j,
    "LOWER_DIAG": lambda i, j: i >= j,
}


@pytest.mark.parametrize(
    "layout", ["FULL_MATRIX", *(p + o for p in PARTS for o in ("_ROW", "_COL"))]
)
def test_every_layout_of_explicit_distances(read, layout):
    cells = [(j, i) if layout.endswith("COL") else (i, j) for i in FOUR for j in FOUR]
    has = PARTS.get(layout[:-4], lambda i, j: True)
    entries = [-1 if i == j else distance(i, j) for i, j in cells if has(i, j)]
    body = rows_of([entries[:4], entries[4:]])
    content = tsplib(4, "EXPLICIT", f"EDGE_WEIGHT_FORMAT: {layout}", "EDGE_WEIGHT_SECTION", body)
    assert lengths_of(read(content, weight="weight")) == DISTANCES
    assert edges_of(read(content)) == unordered(DISTANCES)


@pytest.mark.parametrize(
    ("kind", "p", "q", "length"),
    [
        ("EUC_2D", "0 0", "1.5 2", 3),
        ("EUC_2D", "0 0", "1 1", 1),
        ("CEIL_2D", "0 0", "1 1", 2),
        ("EUC_3D", "1 1 1", "3 4 7.0e0", 7),
        ("MAN_2D", "0 0", "-1.4 1.4", 3),
        ("MAN_3D", "0 0 0", "1 2 3", 6),
        ("MAX_2D", "0 0", "2.5 -1", 3),
        ("MAX_3D", "0 0 0", "1 2 -9", 9),
        ("ATT", "0 0", "10 0", 4),
        ("ATT", "0 0", "30 10", 10),
        ("GEO", "0 0", "0 1.00", 112),  # A degree on the equator is 111.3 km, and 1 is added.
        ("GEO", "-0.30 5", "0.30 5", 112),
        ("GEO", "60 0", "60 1", 56),
    ],
)
def test_each_distance_function(read, kind, p, q, length):
    content = tsplib(2, kind, "NODE_COORD_SECTION", f" 2 {q}", f"1 {p}", "DEMAND_SECTION", "1 0")
    assert lengths_of(read(content, weight="weight")) == {("1", "2"): length}


@pytest.mark.parametrize(
    ("layout", "body"), [("EDGE_LIST", "1 2\n1 4\n3 4\n-1"), ("ADJ_LIST", "1 2 4 -1\n3 4 -1\n-1")]
)
def test_tsplib_that_lists_its_edges_is_not_complete(read, layout, body):
    content = f"DIMENSION : 4\nEDGE_DATA_FORMAT : {layout}\nEDGE_DATA_SECTION\n{body}\nEOF\n"
    assert edges_of(read(content)) == unordered(["12", "14", "34"])


POINTS = "NODE_COORD_SECTION\n1 0 0\n2 1 1"
MATRIX = "EDGE_WEIGHT_FORMAT: UPPER_ROW\nEDGE_WEIGHT_SECTION\n1 2"


@pytest.mark.parametrize(
    ("content", "complaint"),
    [
        (tsplib(85_900, "EUC_2D", POINTS), "line 2: the complete graph .* 3,689,362,050 edges"),
        (tsplib(10**6, "EXPLICIT", MATRIX), "declares 499,999,500,000 distances, but there are 2"),
        (tsplib(3, "EUC_2D", POINTS), "declares 3 points, but there are 2"),
        (tsplib(2, "EUC_3D", POINTS), "line 5: expected a vertex and its 3 coordinates"),
        (tsplib(2, "EUC_2D", POINTS, "2 3 3"), "line 7: vertex 2 is described twice"),
        (tsplib(2, "EUC_2D", POINTS + "e999"), "some distance is infinite"),
        (tsplib(2, "SPECIAL", POINTS), "line 3: these distances are not computed"),
        (tsplib(3, "EXPLICIT", MATRIX, "-4"), "line 7: the length is '-4'"),
        (STP.replace("Edges 2", "Edges 3"), "declares 3 edges, but there are 2"),
        (STP.replace("E 1 2 7", "E 1 5 7"), "line 8: the vertices are numbered from 1 to 4"),
        (STP[: STP.index("End")], "cut off"),
        (TNTP.replace("@", "").replace("LINKS> 3", "LINKS> 4"), "declares 4 links"),
        (TNTP.replace("@", "").replace("2 3 900", "2 9 900"), "line 11: the vertices are"),
        ("<NUMBER OF ZONES> 2\n<END OF METADATA>\nOrigin 1\n2 : 5.0;\n", "only a network"),
    ],
)
def test_a_faulty_file_is_refused_with_its_cause(read, content, complaint):
    with pytest.raises(InputError, match=complaint):
        read(content, weight=3)


def triangle(part, labels, delimiter, pad=False):
    """Rows of a matrix of distances, with labels `above` them, `beside` them, both or neither."""
    rows = [["v"] * ("beside" in labels) + [f"v{j}" for j in FOUR]] if "above" in labels else []
    has = PARTS.get(part, lambda i, j: True)
    for i in FOUR:
        row = [(0 if i == j else distance(i, j) + 1) if has(i, j) else "" for j in FOUR]
        rows.append([f"v{i}"] * ("beside" in labels) + [x for x in row if pad or x != ""])
    return rows_of(rows, delimiter)


@pytest.mark.parametrize("part", [*PARTS, "FULL"])
@pytest.mark.parametrize("labels", ["", "above", "beside", "above and beside"])
@pytest.mark.parametrize(("delimiter", "pad"), [(" ", False), (",", False), ("\t", True)])
def test_a_matrix_of_distances_in_every_shape(read, part, labels, delimiter, pad):
    source = read(triangle(part, labels, delimiter, pad), format="distances", weight="weight")
    assert list(source.labels) == (["v1", "v2", "v3", "v4"] if labels else ["0", "1", "2", "3"])
    assert source.graph.edge_lengths().tolist() == [d + 1 for d in DISTANCES.values()]


@pytest.mark.parametrize(
    "content",
    [
        "\n2.5,\n3,4,\n5,6,7,\n",
        "2.5,,\n3,4,\n5,6,7\n",
        "0,,,\n2.5,0,,\n3,4,0,\n5,6,7,0\n",
        "0\n2.5 0\n3 4 0\n5 6 7 0\n",
        "2.5 3 5\n4 6\n7\n",
        "4\na\nb 2.5\nc 3 4\nd 5 6 7\n",
        "a b c\nb 2.5\nc 3 4\nd 5 6 7\n",
    ],
)
def test_a_triangle_is_known_by_its_shape(read, content):
    for options in {}, {"format": "matrix"}:
        source = read(content, weight="weight", **options)
        assert source.graph.edge_lengths().tolist() == [2.5, 3, 5, 4, 6, 7]


def test_the_lists_of_a_complete_graph_are_no_triangle(read):
    assert read("0 1 2 3\n1 2 3\n2 3\n3\n").graph.n == 4


def advice(read, content, **options):
    """The options that a refusal, or else the notes, name."""
    try:
        message = " ".join(read(content, **options).notes)
    except InputError as error:
        message = str(error)
    return re.findall(r"--format \w+|--[\w-]+", message)


@pytest.mark.parametrize("weight", [None, "weight"])
@pytest.mark.parametrize("delimiter", [" ", ",", "\t"])
@pytest.mark.parametrize("counts", ["{n}{d}{m}\n", "{n}\n{m}\n"])
@pytest.mark.parametrize("n", [7, 60, 300])
def test_the_advice_on_lines_of_counts_gives_the_right_graph(read, n, counts, delimiter, weight):
    draw = random.Random(n)
    edges = [(v, v + 1) for v in range(1, n)] + [(v, v + 4) for v in range(1, n - 4, 9)]
    rows = [(u, v, draw.randrange(1000, 9999)) for u, v in edges]
    content = counts.format(n=n, m=len(rows), d=delimiter) + rows_of(rows, delimiter)
    assert advice(read, content, weight=weight)[0] == "--header"
    source = read(content, header=True, weight=weight)
    assert lengths_of(source) == {(str(u), str(v)): w if weight else 1 for u, v, w in rows}


def test_the_advice_on_two_sides_gives_the_right_graph(read):
    draw = random.Random(3)
    lists = {user: draw.sample(range(15), draw.randrange(2, 7)) for user in range(10)}
    meant = unordered((f"L{user}", f"R{item}") for user in lists for item in lists[user])
    content = rows_of((user, *items) for user, items in lists.items())
    assert advice(read, content)[-2:] == ["--format adjlist", "--bipartite"]
    source = read(content + "11\n", format="adjlist", bipartite=True)
    assert (edges_of(source), "L11" in source.labels) == (meant, True)
    content = rows_of((user, item, draw.randrange(999)) for user in lists for item in lists[user])
    assert "--bipartite" in advice(read, content)
    assert edges_of(read(content, bipartite=True)) == meant
    with pytest.raises(InputError, match="dimacs has one set of vertices"):
        read("p edge 2 1\ne 1 2\n", bipartite=True)


def test_the_advice_on_zeros_gives_the_right_graph(read):
    triangular, square = "1\n0 2\n3 4 5\n", "0 1 0 3\n1 0 2 4\n0 2 0 5\n3 4 5 0\n"
    for content in triangular, square:
        assert "--format distances" in advice(read, content, weight="weight")
        as_lengths = read(content, format="distances", weight="weight")
        assert as_lengths.graph.edge_lengths().tolist() == [1, 0, 3, 2, 4, 5]
        as_gaps = read(content, format="matrix", weight="weight")
        assert as_gaps.graph.edge_lengths().tolist() == [1, 3, 2, 4, 5]


THREE = {("0", "1"): 4, ("0", "2"): 0, ("1", "2"): 5}


@pytest.mark.parametrize(
    "content",
    [
        "0 4 0\n0 0 5\n0 0 0\n",
        "0,0,0\n4,0,0\n0,5,0\n",
        "NA,NA,NA\n4,NA,NA\n0,5,NA\n",
        ",2,0,1\n0,0,0,4\n1,5,0,0\n2,0,0,0\n",
    ],
)
def test_what_pads_a_triangle_to_a_square_is_no_length(read, content):
    source = read(content, format="distances", weight="weight")
    assert lengths_of(source) == THREE
    assert ["triangle is filled" in note for note in source.notes] == [True]


@pytest.mark.parametrize("content", ["3\n4\n0 5\n", "3\n4 0\n5\n", "3\n99\n4 99\n0 5 99\n"])
def test_a_count_shows_whether_a_triangle_has_its_diagonal(read, content):
    assert lengths_of(read(content, format="distances", weight="weight")) == THREE


@pytest.mark.parametrize(
    ("content", "line"),
    [("1\n2,3\nn/a,5,6\n7,8,9,1\n2.5,3,4,5,6\n", 3), ("1,n/a,3,4\n5,6,7\n8,9\n1\n", 1)],
)
@pytest.mark.parametrize("format", [None, "distances"])
def test_a_stray_word_does_not_turn_distances_into_labels(read, content, line, format):
    with pytest.raises(InputError, match=f"line {line}: 'n/a' is no distance"):
        read(content, format=format, weight="weight")


def test_the_advice_on_a_word_among_numbers_gives_the_right_graph(read):
    rows = "1\n2 4\nX 6 5\n"
    with pytest.raises(InputError, match="in a first row and give --header"):
        read(rows, format="distances", weight="weight")
    source = read("1 2 X\n" + rows, format="distances", weight="weight", header=True)
    assert lengths_of(source) == {("1", "2"): 4, ("1", "X"): 6, ("2", "X"): 5}


def test_a_length_too_great_for_a_double_is_not_blamed_on_its_spelling(read):
    with pytest.raises(InputError, match="a length is a finite number"):
        read("a b 1e400\n", weight="weight")


@pytest.mark.parametrize("content", ['"4",""\n"0","5",""\n', '"","4","0"\n"","","5"\n'])
def test_a_triangle_may_have_its_blanks_quoted(read, content):
    assert lengths_of(read(content, format="distances", weight="weight")) == THREE
