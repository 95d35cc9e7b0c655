"""How large a graph each kind of subject gets, and what it is told when it fails on one."""

import json
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from localspan_check import assert_conforms
from localspan_check.conform.client import Client
from localspan_check.conform.in_process import InProcess
from localspan_check.status import Status
from ports import faults_baswana_sen, k2, spanner3, spanner5
from support import ROOT, names

FAULTS = f"{ROOT}/tests/ports/faults_spanner3.py"
LARGE = ("--level=quick", "--engine=large", "--algorithm=spanner3", "--jobs=1", "--fail-fast")


class Declares(spanner3.Port):
    max_n = 50_000


class HasAnArray(spanner3.Port):
    def __init__(self, oracle, params, tape):
        super().__init__(oracle, params, tape)
        self.seen = bytearray(oracle.n)


class HasASetOfBits(k2.Port):
    def next_layer(self, layer, seen):
        self.bits = sum(1 << v for v in seen)
        return super().next_layer(layer, seen)


class HasAnArrayForOneRule(spanner5.Port):
    def has_unwitnessed(self, centers, rivals):
        self.witnessed = bytearray(self.oracle.n)
        return super().has_unwitnessed(centers, rivals)


class Recurses(faults_baswana_sen.RecursesOverRounds):
    max_n = None


class WrongParent(k2.Port):
    def parent(self, layers, center):
        return super().parent(layers, center) and max(layers[1])

    def intermediate_values(self, u, v):
        places = self.place(u), self.place(v)
        return {"center": [p.cell for p in places], "parent": [p.parent for p in places]}


each_capacity = pytest.mark.parametrize(
    ("implementation", "most"), [(spanner3.Port, 2**48), (Declares, 50_000), (HasAnArray, 140_000)]
)


@each_capacity
def test_a_class_is_limited_by_what_it_declares_or_by_its_work(implementation, most):
    assert InProcess(implementation).most_vertices("spanner3").vertices == most


@pytest.mark.slow
@each_capacity
def test_a_class_passes_on_graphs_as_large_as_it_can_take(implementation, most, tmp_path):
    assert_conforms(implementation, "spanner3", reports=tmp_path)
    verdict = json.loads((tmp_path / "verdict.json").read_text())
    assert f"no case had more than {most:,} vertices" in " ".join(verdict["not_covered"])


@pytest.mark.parametrize(
    ("implementation", "algorithm"), [(HasASetOfBits, "k2"), (HasAnArrayForOneRule, "spanner5")]
)
def test_work_for_every_vertex_is_seen_wherever_it_is_done(implementation, algorithm):
    assert InProcess(implementation).most_vertices(algorithm).vertices == 140_000


@pytest.mark.parametrize("command", [("replay",), ("run", "--by=local")])
@pytest.mark.parametrize(
    ("changed", "words"),
    [
        ({"graph": "a\0b"}, "is no formula or path"),
        ({"algorithm": "baswana-sen", "params": {"k": 2}}, "needs over 1,000 probes"),
        ({}, "draws; the limit is"),
    ],
)
def test_a_case_that_cannot_be_run_is_refused(cli, monkeypatch, command, changed, words):
    monkeypatch.setattr("localspan_check.harness.expectation._MOST_FOR_THE_REFERENCE", 1000)
    case = {
        "format": 2,
        "algorithm": "spanner3",
        "n": 2**48,
        "graph": [[0, [1, 2]], [1, [0, 2, [3, 2**33]]], [2, [0, 1]]],
        "params": {"threshold": 1, "bucket": 3},
        "seeded": {"seed": "1", "profile": "paper", "k": 3, "alpha": "1/2", "independence": "full"},
        "ask": [[1, 2]],
    }
    Path("case.json").write_text(json.dumps(case | changed))
    status, output = cli(*command, "case.json")
    assert status == 2
    assert words in output


@pytest.mark.slow
def test_a_class_that_recurses_over_rounds_passes_until_it_declares_its_size(cli):
    options = ("--level=quick", "--engine=large", "--algorithm=baswana-sen", "--jobs=1")
    status, output = cli("check", *options, f"--implementation={__file__}:Recurses")
    assert status == Status.PASSED
    assert names(output, "1,000 rounds", "max_n")


def test_a_client_with_no_capability_gets_tapes_that_can_be_written(bridge):
    client = Client(bridge)
    assert client.most_vertices("k2").vertices == 140_000
    assert 2**24 < client.most_vertices("spanner3").vertices < 2**25


def test_the_report_names_the_first_wrong_value():
    with pytest.raises(AssertionError, match=r"first.*`parent`.*vertex"):
        assert_conforms(WrongParent, "k2")


def test_a_large_failure_shrinks_to_its_border_and_replays(cli):
    wrong = f"--implementation={FAULTS}:DegreeInUint16"
    status, output = cli("check", *LARGE, wrong)
    assert status == Status.VIOLATED
    assert names(output, "degree", "65,535")
    saved = "localspan-reports/spanner3-agreement.json"
    assert cli("replay", saved, wrong)[0] == Status.VIOLATED
    assert cli("replay", saved, f"--implementation={FAULTS}:Port")[0] == Status.PASSED
    assert "65,535" not in cli("check", *LARGE, wrong, "--no-shrink")[1]


def test_a_stored_large_counterexample_still_opens(cli):
    saved = ROOT / "tests/reports/fixtures/counterexample-case-format-2.json"
    assert cli("replay", saved, f"--implementation={FAULTS}:DegreeInUint16")[0] == Status.VIOLATED


def test_an_interrupt_leaves_the_failure(bridge, tmp_path):
    command = [sys.executable, "-m", "localspan_check", "conform", "--level=deep", "-j1", "--"]
    with subprocess.Popen(
        [*command, *bridge, "reads-the-graph"], cwd=tmp_path, stderr=subprocess.PIPE, text=True
    ) as run:
        first = run.stderr.readline()
        run.send_signal(signal.SIGINT)
        rest = run.stderr.read()
    assert names(first, "spanner3", "probes")
    assert run.returncode == 130
    assert "Traceback" not in rest
    saved = json.loads((tmp_path / "localspan-reports/spanner3-probes.json").read_text())
    assert saved["counterexample"]["violation"]["property"] == "probes"


@pytest.mark.parametrize(("fault", "status"), [("right", 0), ("keeps-everything", 1)])
def test_a_formula_is_judged_by_the_reference(cli, bridge, fault, status):
    options = ("--graph", "dense:n=3000", "-a", "spanner3", "-j", 1, "--no-shrink", "-v")
    found, output = cli("conform", *options, "--", *bridge, fault)
    assert found == status
    assert "the reference LCA" in output


@pytest.mark.slow
def test_a_store_is_a_graph_too(cli, bridge):
    Path("g.txt").write_text("".join(f"{u} {v}\n" for u in range(14) for v in range(u)))
    assert cli("store", "g.txt", "-o", "g.store")[0] == 0
    options = ("--graph", "g.store", "-a", "spanner3", "-j", 1)
    assert cli("conform", *options, "--", *bridge)[0] == Status.PASSED
    assert cli("conform", *options, "--", *bridge, "keeps-everything")[0] == Status.VIOLATED
