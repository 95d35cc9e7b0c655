"""`localspan replay`."""

import json
import shutil
from dataclasses import replace
from pathlib import Path

import networkx as nx
import pytest

from localspan_check.engines.sampled import generated
from localspan_check.harness.implementation import Reference, UntestableError
from localspan_check.mutants import MUTANTS
from localspan_check.run.examine import examine
from localspan_check.status import Status
from localspan_spec.model.algorithms import ALGORITHMS
from localspan_spec.model.case import Case
from localspan_spec.model.case_format import dumps
from localspan_spec.model.graph import Graph
from localspan_spec.model.recipe import Recipe
from support import names, run_main

# Written by the first release. It must never be edited or written again.
FORMAT_1 = Path(__file__).parent / "fixtures" / "counterexample-format-1.json"
WRONG = "--implementation=localspan_check.mutants:drops_center_edge"
RIGHT = "--implementation=localspan_check.subject:REFERENCE"


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def edited(**changes):
    saved = json.loads(FORMAT_1.read_text())
    saved["counterexample"] |= changes
    Path("case.json").write_text(json.dumps(saved))
    return "case.json"


def test_a_counterexample_of_format_1_still_opens(tmp_path):
    result = run_main("replay", FORMAT_1, WRONG)
    assert result.returncode == 1
    record = json.loads(FORMAT_1.read_text())["counterexample"]
    words = " ".join(result.stdout.split())
    assert record["violation"]["message"] in words
    assert " – ".join(record["unshrunk"]["labels"]) in words
    assert list(tmp_path.iterdir()) == []
    assert run_main("run", FORMAT_1, "--by", "spec").returncode == 0


def test_a_counterexample_to_another_implementation_is_no_pass():
    result = run_main("replay", FORMAT_1)
    assert result.returncode == 3
    assert "counterexample to 'drops_center_edge'" in result.stdout
    assert json.loads(run_main("replay", FORMAT_1, "--json").stdout)["status"] == 3


def test_a_repair_is_a_pass_that_says_so():
    for arguments in ((FORMAT_1, RIGHT), (edited(reference=True),)):
        result = run_main("replay", *arguments)
        assert result.returncode == 0
        assert "holds for localspan" in result.stderr


def test_nothing_that_a_file_names_is_imported(tmp_path, monkeypatch):
    Path("trap.py").write_text("open('sprung', 'w').close()")
    monkeypatch.syspath_prepend(tmp_path)
    assert run_main("replay", edited(implementation="trap:x")).returncode == 3
    assert not Path("sprung").exists()


def test_each_case_of_a_file_is_checked():
    cases = [generated("spanner3", 0, number) for number in range(12)]
    Path("cases.jsonl").write_text("\n".join(map(dumps, cases)))
    assert names(run_main("replay", "cases.jsonl").stdout, "PASSED", "12 cases")
    implementation = MUTANTS["drops_center_edge"]
    failing = {
        line for line, case in enumerate(cases, 1) if examine(case, implementation).violations
    }
    told = json.loads(run_main("replay", "cases.jsonl", WRONG, "--json").stdout)
    assert {violation["line"] for violation in told["violations"]} == failing != set()
    assert f"line {min(failing)}: agreement" in run_main("replay", "cases.jsonl", WRONG).stdout


def test_a_large_case_is_sampled_and_can_be_shrunk():
    G = nx.gnp_random_graph(150, 0.5, seed=2)
    case = Case.seeded(ALGORITHMS["spanner3"], Graph.from_edges(150, G.edges), Recipe())
    Path("large.json").write_text(dumps(case))
    result = run_main("replay", "large.json", WRONG, "--reports=whole")
    assert result.returncode == 1
    assert "--all-edges" in result.stderr
    assert "of 150 vertices are drawn" in Path("whole/spanner3-agreement.svg").read_text()
    arguments = ("whole/spanner3-agreement.json", WRONG, "--shrink", "--json")
    (found,) = json.loads(run_main("replay", *arguments).stdout)["counterexamples"]
    assert found["minimal"]
    assert len(found["case"]["graph"]) < 12


def test_a_sample_does_not_clear_a_failure_of_stretch():
    graph = Graph.from_edges(1100, nx.path_graph(1100).edges)
    record = json.loads(FORMAT_1.read_text())["counterexample"]
    record["violation"]["property"] = "stretch"
    case = replace(generated("spanner3", 0, 4), graph=graph)
    Path("large.json").write_text(dumps(case, counterexample=record))
    assert run_main("replay", "large.json", RIGHT).returncode == 3
    assert run_main("replay", "large.json", RIGHT, "--all-edges").returncode == 0


def test_reports_never_replace_the_file_that_is_replayed():
    run_main("replay", FORMAT_1, WRONG, "--reports=out")
    saved = Path("out/spanner3-agreement.json")
    before = saved.read_bytes()
    assert run_main("replay", saved, RIGHT, "--reports=out").returncode == 0
    assert not saved.with_suffix(".html").exists()
    assert run_main("replay", saved, WRONG, "--reports=out", "--shrink").returncode == 1
    assert saved.read_bytes() == before


def test_an_implementation_that_stops_is_no_pass(monkeypatch):
    def hang_up(*arguments):
        raise UntestableError("it hung up", Status.INCONCLUSIVE)

    monkeypatch.setattr(Reference, "start", hang_up)
    result = run_main("replay", FORMAT_1, WRONG, "--reports=out")
    assert result.returncode == 3
    assert "it hung up" in result.stdout
    assert "it hung up" in Path("out/summary.md").read_text()


@pytest.mark.parametrize(
    "changes",
    [
        {"violation": {"property": "agreement", "message": "", "edge": [-9, 99]}},
        {"labels": ["one"]},
        {"added later": 1},
    ],
)
def test_a_record_that_no_longer_fits_its_case_does_no_harm(changes):
    assert run_main("replay", edited(**changes), WRONG, "--shrink").returncode == 1


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"format": 2}, "case.json: line 1: counterexample.format: version 2 is unknown"),
        ({"violation": 5}, "case.json: line 1: counterexample: Expected `object`"),
    ],
)
def test_a_bad_record_is_a_clear_error(changes, message):
    result = run_main("replay", edited(**changes))
    assert result.returncode == 2
    assert message in result.stderr


def test_bad_usage_is_a_clear_error():
    shutil.copy(FORMAT_1, "case.json")
    Path("empty.json").touch()
    other = "--implementation=localspan_check.mutants:no_tree_rule"
    for arguments, message in (
        (["missing.json"], "cannot read missing.json"),
        (["empty.json"], "no case in it"),
        (["case.json", other], "line 1: no_tree_rule does not offer spanner3"),
    ):
        result = run_main("replay", *arguments)
        assert result.returncode == 2
        assert message in result.stderr
