"""Right clients pass, and wrong ones are caught, shrunk and replayed."""

import json
import os
import re
import shlex
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest
from jsonschema import Draft202012Validator

from localspan_check.conform import messages, tape_vectors
from localspan_check.conform.black_box import seed_of
from localspan_check.conform.case_vectors import vectors
from localspan_check.conform.client import Client
from localspan_check.conform.messages import Mode
from localspan_check.conform.process import Limits
from localspan_check.engines.sampled import generated
from localspan_check.harness.case import OracleCase
from localspan_check.harness.results import Property
from localspan_check.run.examine import examine
from localspan_check.status import Status
from localspan_spec.model.algorithms import ALGORITHMS
from localspan_spec.model.case import Case
from localspan_spec.model.case_format import loads
from localspan_spec.model.graph import Graph
from support import ROOT

PATIENT = Limits(timeout=120)
BUCKET = next(vector.case for vector in vectors("spanner3") if "rule:bucket" in vector.covers)
SCHEMA = ROOT / "docs" / "protocol.schema.json"


def failing(client, *cases):
    with closing(client):
        return [v for case in cases for v in examine(case, client).violations]


def test_the_library_passes_over_the_protocol(bridge):
    cases = [generated(algorithm, 0, number) for algorithm in ALGORITHMS for number in range(3)]
    assert not failing(Client([*bridge, "offers all"], limits=PATIENT), *cases)


@pytest.mark.parametrize(
    ("fault", "broken", "words"),
    [
        ("drops-bucket-edges", Property.AGREEMENT, "keeps it by the bucket rule"),
        ("reads-the-graph", Property.PROBES, "its budget is"),
        ("follows-the-run", Property.ORDER, "on a fresh instance, but YES after"),
        ("caches", Property.PROBES, "but 0 when it is asked afresh later on"),
        ("never-forgets", Property.PROBES, "but 0 when it is asked afresh later on"),
    ],
)
def test_wrong_clients_are_caught(bridge, fault, broken, words):
    found = {v.property: v for v in failing(Client([*bridge, fault], limits=PATIENT), BUCKET)}
    assert words in found[broken].message


def test_only_a_restart_shows_memory_across_cases(bridge):
    (violation,) = failing(Client([*bridge, "counts-cases"], limits=PATIENT), *[BUCKET] * 8)[-1:]
    assert "after the client is restarted" in violation.message


def test_isolation_leaves_a_cache_nothing_to_use(bridge):
    edge = Case(BUCKET.algorithm, Graph.from_edges(4, [(0, 1)]), BUCKET.params, BUCKET.tape)
    with closing(Client([*bridge, "never-forgets"], limits=PATIENT, isolate=True)) as client:
        examined = examine(edge, client)
    assert not examined.violations
    assert [reply.probes for _, _, reply in examined.trial.fresh] == [3, 3]


def test_valid_mode_needs_a_bound_that_could_fail(cli, greedy):
    options = ["--mode", "valid", "--engine", "hypothesis", "--timeout", 120]
    status, output = cli("conform", *options, "--", *greedy)
    assert status == Status.INCONCLUSIVE
    assert re.findall(r"the property (\w+) could not have failed", output) == ["probes"]


def test_a_client_passes_valid_mode_on_a_graph_file(cli, greedy):
    Path("k5.txt").write_text("".join(f"{u} {v}\n" for u in range(5) for v in range(u)))
    options = ["--mode", "valid", "--waive", "probes", "--graph", "k5.txt", "--timeout", 120]
    status, output = cli("conform", *options, "--", *greedy)
    assert status == Status.PASSED
    assert "greedy (valid mode, probes waived)" in output


@pytest.mark.parametrize("bound", ["stretch", "size", "probes"])
def test_valid_mode_holds_a_client_to_its_word(greedy, bound):
    square = Graph.from_edges(4, [(0, 1), (1, 2), (2, 3), (3, 0)])
    case = Case(BUCKET.algorithm, square, BUCKET.params, BUCKET.tape)
    violations = failing(Client([*greedy, bound], Mode.VALID, PATIENT), case)
    assert [v.property for v in violations] == [bound]


def test_the_seed_of_valid_mode_tells_nothing_of_the_edges():
    empty = Graph.from_edges(BUCKET.graph.n, [])
    without_edges = Case(BUCKET.algorithm, empty, BUCKET.params, BUCKET.tape)
    assert seed_of(OracleCase.of(without_edges)) == seed_of(OracleCase.of(BUCKET))
    cases = (OracleCase.of(generated("spanner3", 0, number)) for number in range(20))
    assert len(set(map(seed_of, cases))) > 15


@pytest.mark.slow
def test_the_workflow_gates_and_its_report_replays(cli, bridge):
    text = (ROOT / "examples" / "github-actions" / "localspan.yml").read_text()
    gate, summary = re.findall(r"run: \|\n((?: {10}.*\n)+)", text)
    environment = os.environ | {
        "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
        "CLIENT": shlex.join([*bridge, "keeps-everything"]),
        "ALGORITHM": "spanner3",
        "LEVEL": "quick",
        "GITHUB_STEP_SUMMARY": "page.md",
    }
    steps = [
        subprocess.run(["bash", "-ec", step], env=environment, capture_output=True, text=True)
        for step in (gate, summary)
    ]
    assert [step.returncode for step in steps] == [1, 0]
    assert "agreement" in Path("page.md").read_text()
    assert {"junit.xml", "verdict.json"} <= set(os.listdir("reports"))
    saved = Path("reports/spanner3-agreement.json")
    assert loads(saved.read_text())[0].graph.n <= 6
    command = shlex.split(re.search(rf"localspan (replay {saved}.*)", steps[0].stdout)[1])
    assert cli(*command)[0] == Status.VIOLATED
    assert cli(*command[:-1])[0] == Status.PASSED


def test_a_replay_keeps_the_settings(greedy):
    client = Client(greedy, Mode.VALID, PATIENT, waived=["size"], isolate=True)
    options = ("--mode=valid", "--waive=size", "--isolate", "--timeout=120")
    assert client.replay_arguments() == (*options, "--", *greedy)


@pytest.mark.parametrize(
    ("fault", "status"), [("transcribes", Status.PASSED), ("rounds-seeds", Status.VIOLATED)]
)
def test_drawn_tapes_are_compared(bridge, fault, status):
    with closing(Client([*bridge, fault], limits=PATIENT)) as client:
        (task,) = tape_vectors.plan(client, ["spanner3"]).tasks
        assert [finding.status for finding in task.work().findings] == [status] * 2


def test_the_published_schema_is_current():
    assert SCHEMA.read_text() == messages.schema()
    Draft202012Validator.check_schema(json.loads(SCHEMA.read_text()))


def side(name):
    return Draft202012Validator(
        {"$ref": f"#/$defs/{name}", "$defs": json.loads(SCHEMA.read_text())["$defs"]}
    )


def test_the_schema_accepts_real_and_documented_lines(bridge, tmp_path):
    notes = tmp_path / "transcript"
    with closing(Client([*bridge, "transcribes", str(notes)], limits=PATIENT)) as client:
        examine(BUCKET, client)
        client.draw(messages.Draw("spanner3", 5, "1", "full", {"center_draws": [2]}))
    documented = (ROOT / "docs" / "reference" / "protocol.md").read_text()
    sides = {">": side("ToClient"), "<": side("FromClient")}
    for text in (notes.read_text(), documented):
        lines = [(mark, json.loads(j)) for mark, j in re.findall(r"^([<>]) (.*)", text, re.M)]
        assert len({line["type"] for _, line in lines}) == 10
        for mark, line in lines:
            assert [m for m in sides if sides[m].is_valid(line)] == [mark], line


@pytest.mark.parametrize(
    "line",
    [
        {"type": "answer", "id": 1},
        {"type": "answer", "id": 1, "kept": True, "rul": "light"},
        {"type": "probe", "probes": [["degree", 1, 2]]},
        {"type": "probe", "probes": [["index", 1]]},
        {"type": "bounds", "stretch": 3, "size": -1, "probes": 1},
    ],
)
def test_the_schema_rejects_a_malformed_line(line):
    assert not side("FromClient").is_valid(line)
