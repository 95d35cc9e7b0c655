"""`conform --mode global` and `assert_spanner`, from the command to the report."""

import json
import os
import shlex
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest

from localspan_check import assert_spanner
from localspan_spec.model.errors import InputError
from programs import RIGHT, WRONG, gate_arguments
from support import run_main

GLOBAL = ("conform", "--mode", "global", "--jobs", "1")
TINY = ("--engine", "exhaustive", "--stretch", "3")

# It answers each graph with what `answer` makes of its rows.
LOOP = """
import sys
for head in sys.stdin:
    n, m = map(int, head.split()[:2])
    rows = [" ".join(next(sys.stdin).split()[:2]) for _ in range(m)]
    print(*({answer} if n > 2 else [m, *rows]), sep="\\n", flush=True)
"""
READS_TO_THE_END = """
import sys
rows = sys.stdin.read().splitlines()[1:]
print(min(len(rows), 1), *rows[:1], sep="\\n", end="")
"""


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def python(source):
    return ("--", sys.executable, "-S", "-c", source)


@pytest.mark.parametrize(
    ("answer", "status", "words"),
    [
        ("[m, *rows]", 3, "never dropped an edge"),
        ("['done', m, *rows]", 1, "belongs on standard error"),
        ("[m + 1, *rows, '?']", 1, "that it had announced, and then sent a line"),
        ("[-1]", 1, "keeps -1 of"),
        ("[1, '0 0']", 1, "not an edge"),
        ("sys.exit('out of cheese')", 1, "out of cheese"),
        ("[m + 1, *rows]", 3, "--timeout"),
    ],
)
def test_a_program_that_misbehaves_is_no_pass_and_is_told_why(answer, status, words):
    seconds = 3 if words == "--timeout" else 120
    ran = run_main(*GLOBAL, *TINY, "--timeout", seconds, *python(LOOP.format(answer=answer)))
    assert ran.returncode == status
    assert words in " ".join((ran.stdout + ran.stderr).split())
    assert any(Path("localspan-reports").glob("*.in")) == (answer != "[m, *rows]")


def test_a_program_that_reads_to_the_end_needs_isolate_and_is_told_so():
    ran = run_main(*GLOBAL, *TINY, "--timeout", "1", *python(READS_TO_THE_END))
    assert ran.returncode == 2
    assert "--isolate" in ran.stderr
    ran = run_main(*GLOBAL, *TINY, "--isolate", "--json", *python(READS_TO_THE_END))
    (failure,) = json.loads(ran.stdout)["counterexamples"]
    assert (ran.returncode, failure["violation"]["property"]) == (1, "stretch")


@pytest.mark.parametrize(
    "options",
    [
        ("--stretch", "0.5"),
        ("--stretch", "nan"),
        ("--stretch", "1.5", "--without", "fractional-stretch"),
        ("--without", "triangles"),
        ("--max-ratio", "0"),
        ("--max-size", "n +"),
        ("--max-n", "1"),
        ("--tolerance", "1"),
        ("--waive", "size"),
        ("--algorithm", "spanner3"),
    ],
)
def test_a_bad_option_is_bad_input(options):
    ran = run_main(*GLOBAL, *options, *python(LOOP.format(answer="[m, *rows]")))
    assert ran.returncode == 2
    assert "Traceback" not in ran.stderr


def test_a_counterexample_is_small_and_repeats_without_the_gate():
    arguments = gate_arguments(WRONG["rounded-stretch"])
    ran = run_main("conform", "-j", "1", "--engine", "sampled", "--reports", "out", *arguments)
    assert ran.returncode == 1
    text = Path("out/any-spanner-stretch.in").read_text()
    assert text.startswith("3 3 1.5 ")
    command = arguments[arguments.index("--") + 1 :]
    again = subprocess.run(command, input=text, capture_output=True, text=True, check=True)
    assert again.stdout.split()[0] == "2"
    assert "<svg" in Path("out/any-spanner-stretch.html").read_text()
    assert "<failure" in Path("out/junit.xml").read_text()

    (replay,) = [line for line in ran.stdout.splitlines() if "localspan replay" in line]
    assert run_main(*shlex.split(replay)[1:]).returncode == 1
    assert "--mode global" in run_main("replay", "out/any-spanner-stretch.json").stderr
    right = gate_arguments(RIGHT["greedy-hops"])
    assert run_main("replay", "out/any-spanner-stretch.json", *right).returncode == 0


@pytest.mark.slow
def test_a_fault_of_few_seeds_shrinks_under_other_seeds(tmp_path):
    def unlucky(G, stretch, weight, seed):
        if hash((seed, G.number_of_edges(), len(G))) % 16:
            return nx.spanner(G, stretch, weight, seed)
        return nx.minimum_spanning_tree(G, weight)

    with pytest.raises(AssertionError, match="fails the property stretch"):
        assert_spanner(unlucky, weighted=True, stretch=3, max_n=40, reports=tmp_path)
    head, *rows = (tmp_path / "any-spanner-stretch.in").read_text().splitlines()
    assert head.split()[:3] == ["5", "5", "3"]
    assert {row.split()[2] for row in rows} <= {"0", "1"}


def test_a_right_program_passes_and_the_verdict_repeats_its_options_and_its_size():
    arguments = gate_arguments(RIGHT["greedy"])
    ran = run_main("conform", "-j", "1", *TINY, "--without", "zero-lengths", *arguments)
    assert ran.returncode == 0
    assert "stretch 3, without zero-lengths" in ran.stdout
    assert "times as many as greedy" in ran.stdout


@pytest.mark.parametrize(
    "options",
    [{"stretch": 0}, {"without": "cycles"}, {"level": "all"}, {"max_size": 9}, {"max_ratio": "2"}],
)
def test_assert_spanner_refuses_bad_arguments(options):
    with pytest.raises(InputError):
        assert_spanner(nx.spanner, **options)


@pytest.mark.slow
def test_a_function_that_keeps_every_edge_is_no_pass():
    with pytest.raises(AssertionError, match="INCONCLUSIVE"):
        assert_spanner(lambda G, stretch, weight, seed: G, max_n=20)


@pytest.mark.release
@pytest.mark.parametrize("name", WRONG | RIGHT)
def test_the_quick_level_tells_wrong_programs_from_right_ones(name):
    ran = run_main("conform", "--json", *gate_arguments((WRONG | RIGHT)[name]))
    failing = {c["violation"]["property"] for c in json.loads(ran.stdout)["counterexamples"]}
    assert ran.returncode == (name in WRONG)
    # Unsorted edges also spoil the shortcut for a great stretch, and the gate meets that first.
    if name in WRONG:
        assert ("stretch" if name == "unsorted-edges" else WRONG[name].fails) in failing


@pytest.mark.slow
@pytest.mark.parametrize("name", ["nearest-neighbors", "recursive-find"])
def test_faults_that_need_a_large_orderly_graph_are_caught(name):
    options = ("--engine", "large", "--no-shrink", "--fail-fast", "--json")
    ran = run_main("conform", *options, *gate_arguments(WRONG[name]))
    (failure,) = json.loads(ran.stdout)["counterexamples"]
    assert failure["violation"]["property"] == WRONG[name].fails


@pytest.mark.parametrize("afterwards", ["sys.exit(1)", "time.sleep(0.1); print('7 7')"])
def test_an_isolated_program_must_end_cleanly_after_its_answer(afterwards):
    source = f"{READS_TO_THE_END}import time; print(flush=True); {afterwards}"
    ran = run_main(*GLOBAL, *TINY, "--isolate", *python(source))
    assert ran.returncode == 2
    assert "exited with status 1" in ran.stderr or "wrote more" in ran.stderr


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux binds a process to cores")
def test_a_program_has_all_the_cores_that_the_gate_has():
    source = "import os, sys; sys.exit(f'cores: {len(os.sched_getaffinity(0))}')"
    ran = run_main(*GLOBAL, *python(source))
    assert f"cores: {len(os.sched_getaffinity(0))}\n" in ran.stderr


def a_little_too_lax(G, stretch, weight, seed):
    H = nx.empty_graph(len(G))
    for u, v, x in sorted(G.edges(data=weight, default=1), key=lambda row: row[2]):
        if v not in nx.single_source_dijkstra_path_length(H, u, stretch * x * 1.00001):
            H.add_edge(u, v, weight=x)
    return H


def one_hop_too_lax(G, stretch, weight, seed):
    return a_little_too_lax(G, stretch + 1, weight, seed)


@pytest.mark.parametrize(
    ("name", "options", "vertices"),
    [
        ("a_little_too_lax", ("large", "--weighted", "--stretch=1.3", "--without=tied-lengths"), 3),
        ("one_hop_too_lax", ("large", "--stretch=31", "--max-n=40"), 33),
        ("one_hop_too_lax", ("sampled", "--stretch=15"), 17),
    ],
)
def test_a_slight_excess_at_a_listed_stretch_is_caught_on_one_cycle(name, options, vertices):
    program = ("--mode", "global", "--implementation", f"{__file__}:{name}")
    ran = run_main("conform", "-j", "1", "--fail-fast", "--engine", *options, *program)
    assert ran.returncode == 1
    head = Path("localspan-reports/any-spanner-stretch.in").read_text().split()
    assert head[:2] == [str(vertices)] * 2


def test_a_limit_that_the_users_graph_cannot_break_is_no_pass():
    Path("k4.txt").write_text("0 1\n0 2\n0 3\n1 2\n1 3\n2 3\n")
    command = ("--", sys.executable, gate_arguments(RIGHT["greedy"])[-2], "greedy")
    for bound, status in (("n^2", 3), ("n", 0)):
        ran = run_main(*GLOBAL, "--graph=k4.txt", "--stretch=3", "--max-size", bound, *command)
        assert ran.returncode == status
