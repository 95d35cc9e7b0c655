"""One short run of each command. ci/versions.py repeats these under other versions."""

import json
import sys
from itertools import combinations
from pathlib import Path

import pytest

from localspan_check.cli.application import COMMANDS
from released.surface import CLIQUE, WRONG
from support import ROOT, run_main

CLIENT = (sys.executable, ROOT / "tests" / "conform" / "bridge.py")
RUNS = [
    ("check --level quick --algorithm spanner3 --jobs 2", 0, "PASS"),
    (f"check --level quick --engine sampled --fail-fast --jobs 1 {WRONG}", 1, "FAIL"),
    ("check graph.txt --algorithm k2-decomposed --jobs 1", 0, "PASS"),
    ("run case.json --by local", 0, "max_probes"),
    ("replay case.json", 0, "PASS"),
    ("errata center-edge", 0, "center-edge"),
    ("prove classes k2/partition --jobs 1", 0, "proved"),
    ("worst spanner3-size --n 4", 0, "spanner3-size"),
    ("vectors --algorithm k2", 0, "edges"),
    ("conform --algorithm spanner3 --graph graph.txt --jobs 1 --", 0, "PASS"),
    ("info graph.txt", 0, "66"),
    ("query graph.txt 0 1 --explain", 0, "probes"),
    ("build graph.txt --algorithm spanner5 --output h.txt --json", 0, "66"),
    ("verify graph.txt graph.txt --stretch 3", 0, "PASS"),
    ("verify graph.txt path.txt --stretch 3", 1, "FAIL"),
    ("store graph.txt --output graph.store --json", 0, "66"),
    ("scale --tiny --study spanner3-probes --jobs 1 --output figures", 0, "spanner3"),
]


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("case.json").write_text(json.dumps(CLIQUE))
    Path("graph.txt").write_text("".join(f"{u} {v}\n" for u, v in combinations(range(12), 2)))
    Path("path.txt").write_text("".join(f"{v} {v + 1}\n" for v in range(11)))


def test_no_command_is_left_out():
    assert {run.split()[0] for run, _, _ in RUNS} == set(COMMANDS)


@pytest.mark.parametrize(("run", "status", "words"), RUNS, ids=[run for run, _, _ in RUNS])
def test_a_command_runs(run, status, words):
    result = run_main(*run.split(), *(CLIENT if run.endswith(" --") else ()))
    assert (result.returncode, words in result.stdout) == (status, True), result


@pytest.mark.parametrize("run", ["verify graph.txt graph.txt", "info"])
def test_a_missing_option_or_argument_is_a_usage_error(run):
    result = run_main(*run.split())
    assert (result.returncode, "Missing" in result.stderr) == (2, True), result


def test_the_help_names_every_command():
    assert set(COMMANDS) <= set(run_main("--help").stdout.split())
