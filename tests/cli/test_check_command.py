"""`localspan check`, as its users run it."""

import json
import os
from functools import partial

import networkx as nx
import pytest

from localspan_check.engines import sampled
from localspan_check.engines.catalogue import ENGINES
from localspan_check.harness.level import Level
from localspan_check.run.outcome import Finding, Outcome
from localspan_check.run.runner import run_gate
from localspan_check.run.tasks import Plan, Request, Task
from localspan_check.run.workers import LocalWorkers
from localspan_check.status import Status
from localspan_spec.model.algorithms import ALGORITHMS
from support import localspan, names, run_main

QUICK = ("check", "--level", "quick", "--jobs", "1")


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.release
def test_a_pass_fits_on_a_screen_and_says_what_it_does_not_cover():
    lines = localspan("check", "--level", "quick").stdout.splitlines()
    starts = [line.split(" ")[0] for line in lines]
    assert len(lines) <= 30
    assert max(map(len, lines)) <= 120
    assert [starts.count(name) for name in (*ALGORITHMS, *ENGINES) if name != "proofs"] == [1] * (
        len(ALGORITHMS) + len(ENGINES) - 1
    )
    assert any("proofs" in line for line in lines[lines.index("Not covered:") :])
    assert lines[-1].startswith("PASSED")


def test_a_failure_leads_with_its_cause():
    wrong = "--implementation=localspan_check.mutants:keeps_everything"
    lines = run_main(*QUICK, wrong, "--fail-fast").stdout.splitlines()
    assert names(lines[0], "VIOLATED", "spanner3", "agreement", "query (")
    assert "Not covered:" not in lines


def test_a_verbose_pass_shows_each_rule_and_leaves_no_file(tmp_path):
    engines = ("--engine", "sampled", "--engine", "real")
    result = run_main(*QUICK, "--algorithm", "spanner3", *engines, "--verbose")
    assert result.returncode == 0
    assert all(f"rule: {r}" in result.stdout for r in ("light", "center", "unclustered", "bucket"))
    assert "karate_club" in result.stdout
    assert result.stdout.splitlines()[-1].startswith("PASSED")
    assert list(tmp_path.iterdir()) == []


@pytest.mark.slow
def test_one_seed_gives_one_result_in_any_process(tmp_path):
    command = (
        *QUICK,
        "-a",
        "baswana-sen",
        "--engine",
        "sampled",
        "--engine",
        "hypothesis",
        "--json",
    )
    here = run_main(*command, "--seed", 7).stdout
    environment = {**os.environ, "PYTHONHASHSEED": "2"}
    assert json.loads(here)["status"] == 0
    assert here == localspan(*command, "--seed", 7, "--jobs", 2, env=environment).stdout
    assert (
        json.loads(here)["tallies"] != json.loads(run_main(*command, "--seed", 8).stdout)["tallies"]
    )
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("name", "broken"),
    [
        ("keeps_everything", "agreement"),
        ("drops_center_edge", "agreement"),
        ("depends_on_order", "order"),
        ("scans_graph", "probes"),
    ],
)
def test_a_failure_is_shrunk_saved_and_replayed(tmp_path, name, broken):
    wrong = ("--implementation", f"localspan_check.mutants:{name}")
    result = run_main(*QUICK, *wrong, "--fail-fast", "--json")
    (found,) = json.loads(result.stdout)["counterexamples"]
    assert (result.returncode, found["violation"]["property"]) == (1, broken)
    assert found["minimal"]
    assert len(found["case"]["graph"]) <= 6
    (saved,) = (tmp_path / "localspan-reports").glob(f"**/*{broken}*.json")
    assert run_main("replay", saved, *wrong).returncode == 1


def test_a_rule_that_is_never_exercised_is_inconclusive(monkeypatch):
    def too_tame(algorithm, seed, number, generated=sampled.generated):
        case = generated(algorithm, seed, number)
        return case if case.graph.n < 3 else too_tame(algorithm, seed, number + 1)

    monkeypatch.setattr(sampled, "generated", too_tame)
    monkeypatch.setattr(sampled, "profiled", too_tame)
    result = run_main(*QUICK, "-a", "spanner3", "--engine", "sampled", "--engine", "real")
    assert result.returncode == 3
    assert "the rule bucket never kept an edge alone" in result.stdout
    assert "the property stretch could not have failed" in result.stdout


@pytest.mark.parametrize("status", [Status.PASSED, Status.VIOLATED, Status.INCONCLUSIVE])
def test_a_finding_decides_the_verdict(status):
    task = Task("only", partial(Outcome, findings=[Finding("claim", status, "")]), 1)
    plan = Plan("made-up", "", [task], generated=False)
    assert run_gate(Request(Level.QUICK), [plan], LocalWorkers(1)).status is status


def test_a_run_with_no_work_is_no_pass():
    assert run_gate(Request(Level.QUICK), [], LocalWorkers(1)).status is Status.INCONCLUSIVE


def test_a_killed_worker_is_no_pass():
    tasks = [Task(str(number), partial(os._exit, 9), 1) for number in range(2)]
    verdict = run_gate(Request(), [Plan("made-up", "", tasks, False)], LocalWorkers(2))
    assert verdict.status is Status.INCONCLUSIVE
    assert "killed" in verdict.stopped.detail


def test_a_large_graph_is_sampled_unless_all_edges_are_asked_for(tmp_path):
    nx.write_edgelist(nx.gnp_random_graph(110, 0.5, seed=1), "graph.txt", data=False)
    arguments = (*QUICK, "graph.txt", "-a", "spanner3")
    sampled_run = run_main(*arguments)
    assert sampled_run.returncode == 0
    assert "--all-edges" in sampled_run.stdout
    assert "unused by spanner3, paper: light" in run_main(*arguments, "--verbose").stdout
    runs = json.loads(run_main(*arguments, "--all-edges", "--json").stdout)["runs"]
    assert [run["profile"] for run in runs] == ["paper", "compact"]
    for run in runs:
        assert run["asked"] == run["edges"]
        assert run["stretch"] <= run["stretch_bound"] == 3
        assert 0 < run["probes"] <= run["probe_budget"]
    assert runs[1]["kept"] < runs[1]["edges"]


def test_an_engine_picked_alone_lists_the_checks_that_were_idle():
    result = run_main(*QUICK, "--engine", "exhaustive", "-a", "k2")
    assert "k2: the property probes could not have failed" in result.stdout


def test_a_graph_too_large_for_the_specification_is_refused(tmp_path):
    (tmp_path / "graph.col").write_text("p edge 1000001 1\ne 1 2\n")
    result = run_main("check", "graph.col")
    assert result.returncode == 2
    assert "`build` and `verify`" in result.stderr


def test_a_graph_with_no_edges_passes(tmp_path):
    (tmp_path / "graph.col").write_text("p edge 3 0\n")
    assert run_main(*QUICK, "graph.col").returncode == 0


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--algorithm", "spanner4"], "must be one of spanner3"),
        (["--engine", "guess"], "must be one of sampled"),
        (["--k", "0"], "from 1 to"),
        (["--alpha", "0.7"], "(0, 1/2]"),
        (["--alpha", "0.000001"], "k(1 + 2/alpha) must be from 1"),
        (["--level", "fast"], "quick"),
        (["missing.txt"], "missing.txt"),
        (["--implementation", "nowhere:thing"], "cannot load"),
        (["--implementation", "localspan_check.mutants:scans_graph", "-a", "k2"], "not offer"),
    ],
)
def test_bad_usage_is_a_clear_error(arguments, message):
    result = run_main("check", *arguments)
    assert result.returncode == 2
    assert message in result.stderr
