"""build, info and store with lengths, as a user calls them."""

import json
import math
import random
from itertools import combinations
from pathlib import Path

import pytest

from graph_files import lengths_of, rows_of
from localspan.files import read_graph
from support import run_main

_draw = random.Random(1)
POINTS = [(_draw.random(), _draw.random()) for _ in range(14)]
EDGES = [(u, v, math.dist(POINTS[u], POINTS[v])) for u, v in combinations(range(14), 2)]
LENGTHS = {(str(u), str(v)): length for u, v, length in EDGES}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rows = [(u, v, '"a, b"', length) for u, v, length in EDGES]
    Path("g.csv").write_text("from,to,note,km\n" + rows_of(rows, ","))


def run(line, status=0):
    done = run_main(*line.split())
    assert done.returncode == status, done.stdout + done.stderr
    return json.loads(done.stdout) if "--json" in line and not status else done


@pytest.mark.parametrize(
    "suffix", ["txt", "csv", "tsv.gz", "mtx", "gr", "graphml", "gml", "net", "store"]
)
def test_the_output_has_the_exact_lengths_and_passes_verify(suffix):
    built = run(f"build g.csv --weight 4 --stretch 1.5 -o thin.{suffix} --json")
    assert (built["algorithm"], built["stretch"], built["weight"]) == ("greedy", 1.5, "km")
    named = suffix in ("csv", "tsv.gz", "graphml", "gml", "store")
    thin = lengths_of(read_graph(f"thin.{suffix}", weight="km" if named else "weight"))
    assert thin.items() < LENGTHS.items()
    assert len(thin) == built["kept"]
    assert "--weight" not in run(f"verify g.csv thin.{suffix} --weight 4 --stretch 1.5").stderr
    run(f"verify g.csv thin.{suffix} --weight 4 --stretch 1.1", status=1)


def test_a_stretch_alone_picks_greedy_and_the_other_algorithms_refuse_a_weight():
    assert run("build g.csv --stretch 2.5 -o thin.txt --json")["algorithm"] == "greedy"
    assert {len(line.split()) for line in Path("thin.txt").read_text().splitlines()} == {2}
    assert run("build g.csv -o thin.txt --json")["algorithm"] == "spanner3"
    assert "takes no weight" in run("build g.csv -a hubs3 --weight km -o x.txt", 2).stderr


def test_max_edges_prints_a_stretch_that_gives_the_same_spanner():
    built = run("build g.csv --weight km --max-edges 30 -o fit.csv --json")
    assert 13 <= built["kept"] <= 30
    printed = run("build g.csv --weight km --max-edges 30 -o fit.csv").stdout
    assert f"at stretch {built['stretch']};" in printed
    run(f"build g.csv --weight km --stretch {built['stretch']} -o same.csv")
    assert Path("same.csv").read_text() == Path("fit.csv").read_text()
    assert "it takes 13" in run("build g.csv --max-edges 12 -o x.txt", 2).stderr
    for other in "--stretch 2", "-a hubs3":
        assert "--max-edges" in run(f"build g.csv --max-edges 30 {other} -o x.txt", 2).stderr


LAYOUTS = {
    "header": ("from,to,note,km\n", '{u},{v},"a,\nb",{w}\n', "--weight km"),
    "semicolons": ("sep=;\nkm;x;y\n", "{comma};v{u};v{v}\n", "--weight km"),
    "chosen columns": ("", "{v} {w} {u} 7\n", "--weight 2 --columns 1,3"),
    "odd headings": ("0,1,2\n", "{u},{v},{w}\n", "--weight 3 --header"),
    "two sides": ("", "{u}\t{v}\t{w}\n", "--weight 3 --bipartite"),
    "konect": ("% bip posweighted\n", "{u} {v} {w} 99\n", "--weight weight"),
    "hops": ("# km source target\n", "{w} {u} {v}\n", "--columns 2,3 -a hubs3"),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_kept_rows_are_as_they_were_and_pass_verify_with_the_same_options(layout):
    heading, row, options = LAYOUTS[layout]
    rows = [row.format(u=u, v=v, w=w, comma=str(w).replace(".", ",")) for u, v, w in EDGES]
    Path("g.txt").write_text(heading + "".join(rows))
    built = run(f"build g.txt {options} --stretch 3 --keep-columns -o thin.txt --json")
    written = Path("thin.txt").read_text()
    kept = [row for row in rows if "\n" + row in "\n" + written]
    assert written == heading + "".join(kept)
    assert len(kept) == built["kept"] < len(rows)
    options = options.removesuffix(" -a hubs3")
    assert run(f"verify g.txt thin.txt {options} -t 3 --json")["spanner_edges"] == len(kept)
    run(f"build g.txt {options} --stretch 3 -o plain.txt")
    run(f"verify g.txt plain.txt {options} -t 3")


def test_of_parallel_rows_the_first_shortest_is_kept_and_counts_are_left_out():
    Path("g.txt").write_text("3 5\n1 2 9 a\n2 1 4 b\n\n1 2 4 c\n3 3 1 d\n2 3 1 e\n")
    options = "--header --columns 1,2 --weight 3 --stretch 2"
    run(f"build g.txt {options} --keep-columns -o thin.txt")
    assert Path("thin.txt").read_text() == "2 1 4 b\n2 3 1 e\n"
    run(f"verify g.txt thin.txt {options}")


def test_the_header_of_the_graph_does_not_hide_an_edge_of_another_spanner():
    Path("g.txt").write_text("x y w\na b 1\nb c 1\n")
    Path("h.txt").write_text("a c 1\na b 1\nb c 1\n")
    assert "not in the graph" in run("verify g.txt h.txt --header -t 3", status=1).stdout


def test_keep_columns_is_refused_where_it_cannot_work():
    run("build g.csv -o g.graphml")
    for line in "g.graphml -o x.csv", "g.csv -o x.gml", "g.csv -o x.tsv":
        assert "--keep-columns" in run(f"build {line} --keep-columns", status=2).stderr
    assert not list(Path().glob("x.*"))


def test_info_shows_the_lengths_of_a_file_and_of_its_store():
    Path("g.txt").write_text("a b 0\nb c 2.5\nc d 7\n")
    run("store g.txt --weight 3 -o g.store")
    for name in "g.txt", "g.store":
        summary = run(f"info {name} --weight weight --json")["lengths"]
        assert summary == {"name": "weight", "zeros": 1, "least": 0, "median": 2.5, "greatest": 7}
        assert "from 0 to 7, with median 2.5" in run(f"info {name} --weight weight").stdout
        assert "give --weight" in run(f"info {name}").stderr
    assert "is a formula" in run("info regular:n=100 --weight km", status=2).stderr


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("h.txt", "1 1\n1 2\n2 1\n2 3\n"),
        ("h.mtx", "%%MatrixMarket matrix coordinate pattern general\n2 3 4\n1 1\n1 2\n2 1\n2 3\n"),
    ],
)
def test_the_advice_on_another_tools_spanner_of_two_sides_works(name, content):
    Path("g.csv").write_text("user,item,km\n1,1,1\n1,2,1\n2,1,1\n2,2,2\n2,3,1\n")
    Path(name).write_text(content)
    line = f"verify g.csv {name} --bipartite --weight km"
    advice = run(f"{line} -t 1.5", 2).stderr
    assert "give --spanner-bipartite" in advice
    assert "give --bipartite" not in advice
    run(f"{line} -t 1.5 --spanner-bipartite")
    run(f"{line} -t 1.4 --spanner-bipartite", 1)
