"""info, query, build, verify and store, as a user calls them."""

import io
import json
import sys
from pathlib import Path
from types import SimpleNamespace

import networkx as nx
import pytest
import scipy.io

import support
from graph_files import edges_of, unordered
from localspan.files import read_graph
from localspan_check.cli.main import main
from localspan_spec.model.algorithms import ALGORITHMS

G = nx.relabel_nodes(nx.gnp_random_graph(24, 0.7, seed=1), "v {}".format)


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Run a command in a folder that has a dense graph, a cycle and a path round it."""
    monkeypatch.chdir(tmp_path)
    Path("dense.csv").write_text("from,to\n" + "".join(f"{u},{v}\n" for u, v in G.edges))
    Path("cycle.txt").write_text("a b\nb c\nc d\nd e\ne a\n")
    Path("path.txt").write_text("a b\nb c\nc d\nd e\n")

    def runner(line, *more, stdin=b""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin)))
        with pytest.raises(SystemExit) as exited:
            main([*line.split(), *more])
        out, err = capsys.readouterr()
        rows = list(map(json.loads, out.splitlines())) if "--json" in line else None
        return SimpleNamespace(status=exited.value.code, out=out, err=err, rows=rows)

    return runner


def test_info_reads_standard_input_and_keeps_notes_off_standard_output(run):
    done = run("info - --json", stdin=b"1 2\n2 1\n3 3\n")
    assert [done.rows[0][key] for key in ("vertices", "edges", "isolated")] == [3, 1, 1]
    assert "note: standard input: dropped 1 loop" in done.err
    assert "vertices    3 (1 with no edge)" in run("info -", stdin=b"1 2\n3 3\n").out


def test_a_formula_is_a_graph_unless_a_file_has_its_name(run):
    formula = "regular:n=1e9,degree=8"
    assert run(f"info {formula} --json").rows[0]["edges"] == 4 * 10**9
    (sampled,) = run(f"query {formula} --sample 1 --json").rows
    assert run(f"query {formula} {sampled['u']} {sampled['v']} --json").rows == [sampled]
    Path(formula).write_text("1 2\n")
    assert run(f"info {formula} --json").rows[0]["edges"] == 1


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_build_writes_the_edges_that_query_keeps_on_the_file_and_on_its_store(run, algorithm):
    choice = f"--algorithm {algorithm} --seed 3 -k 2 --json"
    built = run(f"build dense.csv -o out.txt {choice}")
    answers = run(f"query dense.csv --edges dense.csv {choice}").rows
    assert [(row["u"], row["v"]) for row in answers] == list(G.edges)
    kept = unordered((row["u"], row["v"]) for row in answers if row["kept"])
    assert edges_of(read_graph("out.txt")) == kept
    assert built.rows[0]["kept"] == len(kept)
    assert run("store dense.csv -o dense.store").status == 0
    Path("few.tsv").write_text("".join(f"{u}\t{v}\n" for u, v in list(G.edges)[::9]))
    assert run(f"query dense.store --edges few.tsv {choice}").rows == answers[::9]
    run(f"build dense.store -o again.txt {choice}")
    assert Path("again.txt").read_bytes() == Path("out.txt").read_bytes()


@pytest.mark.parametrize(
    "suffix", ["txt", "csv.gz", "tsv", "mtx", "col", "graph", "g6", "s6", "graphml", "gml", "net"]
)
def test_what_build_writes_verifies_at_its_stretch_and_not_below(run, suffix):
    kept = run(f"build dense.csv -o out.{suffix} --json").rows[0]["kept"]
    (found,) = run(f"verify dense.csv out.{suffix} --stretch 3 --json").rows
    assert (found["valid"], found["spanner_edges"]) == (True, kept)
    assert run(f"verify dense.csv out.{suffix} --stretch 1").status == 1


def test_a_pipe_gives_the_same_spanner_in_another_process(run):
    rows = Path("dense.csv").read_text().splitlines(keepends=True)
    piped = support.localspan("build", "-", "-o", "-", input=rows[0] + "".join(rows[:0:-1]))
    run("build dense.csv -o out.txt")
    assert (piped.returncode, piped.stdout) == (0, Path("out.txt").read_text())


def test_explain_accounts_for_every_probe(run):
    for row in run("query dense.csv --sample 30 --explain --json").rows:
        why = row["why"]
        assert sum(why["probes"].values()) == row["probes"]
        assert why["degrees"] == [G.degree(row["u"]), G.degree(row["v"])]
        assert why["reason"].startswith("none of the rules") != row["kept"]
    shown = run("query cycle.txt a b --explain").out
    assert shown.startswith("a b: kept by rule light (")
    assert "a light vertex keeps all its edges" in shown
    assert "degree(a) = 2" in shown


def test_a_batch_keeps_its_order_and_repeats_and_takes_no_vertex_for_a_heading(run):
    Path("words.txt").write_text("# source target\nfrom to\nto -1\n")
    done = run("query words.txt --edges - --json", stdin=b"from to\n\n-1 to\nfrom to\n")
    assert [row["u"] for row in done.rows] == ["from", "-1", "from"]
    assert run("query words.txt -- -1 to").out.startswith("-1 to: kept")


def test_labels_cannot_steer_the_terminal_or_forge_a_line(run):
    label = "\x1b[2J\nPASS"
    Path("odd.csv").write_text(f'from,to\n"{label}",b\nb,c\n')
    for done in (
        run("info odd.csv"),
        run("query odd.csv --explain b", label),
        run("query odd.csv c", label),
        run("verify odd.csv path.txt --stretch 3"),
    ):
        assert r"\x1b[2J\nPASS" in done.out + done.err
        assert "\x1b" not in done.out + done.err


def test_verify_shows_the_worst_edge_and_its_detour(run):
    assert run("verify cycle.txt path.txt --stretch 4").status == 0
    failed = run("verify cycle.txt path.txt --stretch 3.9")
    assert failed.status == 1
    assert "worst edge: a e, 4 hops\ndetour: a -> b -> c -> d -> e" in failed.out


def test_verify_refuses_foreign_edges_and_takes_no_detour_over_them(run):
    done = run("verify path.txt - --stretch 9 --json", stdin=b"a b\nb c\nc d\ne a\ne z\n")
    (found,) = done.rows
    assert (done.status, found["first_foreign"]) == (1, [["a", "e"], ["e", "z"]])
    unmeasured = dict.fromkeys(["hops", "detour", "length", "distance"])
    assert found["worst"] == {"edge": ["d", "e"], **unmeasured}
    assert run("verify path.txt cycle.txt --stretch 9").status == 1


@pytest.mark.parametrize("seed", range(5))
def test_verify_agrees_with_networkx_on_a_matrix_from_scipy(run, seed):
    graph = nx.gnp_random_graph(30, 0.3, seed=seed)
    spanner = nx.spanner(graph, 5, seed=seed)
    nx.write_edgelist(graph, "graph.txt", data=False)
    scipy.io.mmwrite("spanner.mtx", nx.to_scipy_sparse_array(spanner, nodelist=range(30)))
    hops = [nx.shortest_path_length(spanner, u, v) for u, v in graph.edges]
    (found,) = run("verify graph.txt spanner.mtx --stretch 2 --json").rows
    assert found["hops"] == {str(h): hops.count(h) for h in set(hops)}
    assert (found["worst"]["hops"], found["violations"]) == (max(hops), sum(h > 2 for h in hops))
    assert nx.is_path(spanner, list(map(int, found["worst"]["detour"])))


def test_the_empty_graph_goes_through_every_command(run):
    Path("empty.txt").touch()
    for line in (
        "store empty.txt -o empty.store",
        "info empty.store",
        "build empty.store -o out.graphml",
        "verify empty.txt out.graphml --stretch 1",
    ):
        assert run(line).status == 0, line
    assert "no edge to sample" in run("query empty.store --sample 1").err
    assert run("verify path.txt empty.txt --stretch 3").status == 1


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("info missing.txt", "cannot read missing.txt"),
        ("info .", "cannot read ."),
        ("info cycle.txt --format store", "not a store"),
        ("info cycle.txt --encoding klingon", "unknown encoding"),
        ("info regular:n=many", "n must be a whole number"),
        ("query cycle.txt a z", "no vertex is labelled 'z'"),
        ("query cycle.txt a c", "('a', 'c') is not an edge; 'a' is adjacent to 'b', 'e'"),
        ("query cycle.txt a a", "is not an edge"),
        ("query cycle.txt a", "give one of"),
        ("query cycle.txt a b --sample 1", "give one of"),
        ("query cycle.txt a b -a best", "algorithm must be one of"),
        ("query path.txt --edges cycle.txt", "cycle.txt: line 5: ('e', 'a') is not an edge"),
        ("query - --edges -", "cannot both"),
        ("build cycle.txt -o ./cycle.txt", "is the input"),
        ("build cycle.txt -o no/out.txt", "no such folder"),
        ("build cycle.txt -o .", "it is a folder"),
        ("build cycle.txt -o out.json", ".json is not written"),
        ("build dense:n=100 -o out.txt", "is a formula"),
        ("store cycle.txt -o cycle.txt", "is the input"),
        ("verify cycle.txt path.txt --stretch 0.5", "from 1 up"),
        ("verify cycle.txt path.txt --stretch nan", "from 1 up"),
        ("verify cycle.txt - --stretch 3", "--spanner-encoding cp1252"),
    ],
)
def test_bad_input_has_status_2_and_names_its_cause(run, line, message):
    done = run(line, stdin=b"a \xe9\n")
    assert (done.status, done.out) == (2, "")
    assert message in done.err
    assert message in run(f"{line} --json", stdin=b"a \xe9\n").rows[0]["error"]
    assert {path.name for path in Path().iterdir()} == {"cycle.txt", "dense.csv", "path.txt"}


def test_a_query_loads_no_heavy_library(run):
    run("store cycle.txt -o cycle.store")
    done = support.localspan("query", "cycle.store", "a", "b", env={"PYTHONPROFILEIMPORTTIME": "1"})
    loaded = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "numpy" in loaded
    assert not loaded & {"scipy", "networkx", "z3", "hypothesis", "matplotlib"}


def test_build_guards_formulas_unless_labels_are_to_be_exact(run):
    Path("sums.txt").write_text("=1+1 b\n")
    assert "--exact-labels" in run("build sums.txt -o out.csv").err
    assert "\n'=1+1,b\n" in Path("out.csv").read_text()
    assert run("verify sums.txt out.csv --stretch 1").status == 0
    assert run("query sums.txt --edges out.csv --json").rows[0]["u"] == "=1+1"
    run("build sums.txt -o out.csv --exact-labels")
    assert Path("out.csv").read_text() == "source,target\n=1+1,b\n"
