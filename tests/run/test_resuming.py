"""The state of a long run: a kill, damage, another request, and shards."""

import json
import signal
import subprocess
import sys
import time
from dataclasses import replace
from pathlib import Path

import pytest

from localspan_check.engines.catalogue import ENGINES
from localspan_check.engines.exhaustive import search as exhaustive
from localspan_check.harness.level import Level
from localspan_check.run import journal as identity
from localspan_check.run.journal import open_journal
from localspan_check.run.outcome import Outcome
from support import run_main, slow_except

SMALL = ("check", "--level", "quick", "--engine", "exhaustive", "-a", "spanner3", "--json")
ALONE = (*SMALL, "--jobs", "1")
STATE = Path("run.state")


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def keys(path=STATE):
    lines = path.read_bytes().split(b"\n")[1:-1] if path.exists() else []
    return [json.loads(line.partition(b" ")[2])[0] for line in lines]


@pytest.mark.parametrize("jobs", slow_except(["1", "2"], "1"))
def test_a_killed_run_resumes_to_the_same_verdict(jobs):
    command = (*SMALL, "-a", "baswana-sen", "--vertices", "6")
    started = [sys.executable, "-m", "localspan_check", *command, "--state", STATE, "-j", jobs]
    with subprocess.Popen(started, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as run:
        while len(keys()) < 3 and run.poll() is None:
            time.sleep(0.002)
        run.send_signal(signal.SIGKILL)
    assert run.returncode == -signal.SIGKILL
    before = keys()
    resumed = run_main(*command, "--state", STATE, "-j", "1")
    after = keys()
    assert 3 <= len(before) < len(after) == len(set(after))
    assert after[: len(before)] == before
    assert f"{len(before)} of {len(after)} tasks are done" in resumed.stderr
    assert f"100%, {len(after)} of {len(after)} tasks" in resumed.stderr
    assert (resumed.returncode, resumed.stdout) == (0, run_main(*command, "-j", "1").stdout)


def test_a_state_that_is_cut_off_anywhere_keeps_its_whole_records():
    run = {"seed": "0"}
    with open_journal(STATE, run) as journal:
        journal.record("first", Outcome())
        journal.record("second", Outcome())
    whole = STATE.read_bytes()
    for length in range(len(whole) + 1):
        STATE.write_bytes(whole[:length])
        with open_journal(STATE, run) as journal:
            assert len(journal.done) == max(0, whole[:length].count(b"\n") - 1)
            journal.record("first", Outcome())
            journal.record("second", Outcome())
        assert STATE.read_bytes() == whole


def test_a_damaged_record_is_done_again_and_a_repeated_one_counts_once():
    expected = run_main(*ALONE, "--state", STATE).stdout
    header, first, *rest = STATE.read_bytes().splitlines(keepends=True)
    damaged = first.replace(b'"cases": ', b'"cases": 1')
    assert damaged != first
    STATE.write_bytes(b"".join([header, damaged, *rest, *rest]))
    resumed = run_main(*ALONE, "--state", STATE)
    assert f"{len(rest)} of {len(rest) + 1} tasks are done" in resumed.stderr
    assert resumed.stdout == expected


def test_a_violation_survives_in_the_state():
    wrong = ("--implementation", "localspan_check.mutants:keeps_everything", "--state", STATE)
    first, again = run_main(*ALONE, *wrong), run_main(*ALONE, *wrong)
    assert "checking" not in again.stderr
    assert (again.returncode, again.stdout) == (1, first.stdout)


def assert_refused(arguments, words):
    before = STATE.read_bytes()
    result = run_main(*arguments)
    assert result.returncode == 2
    assert words in result.stderr
    assert STATE.read_bytes() == before


@pytest.mark.parametrize("option", ["--state", "--merge"])
@pytest.mark.parametrize(
    ("change", "words"),
    [
        (("--seed", "1"), "another request (seed: 0 there, 1 here)"),
        (("-a", "k2"), "algorithms: spanner3 there"),
        (("--engine", "sampled"), "engines: exhaustive there"),
        (("--vertices", "3"), "vertices: unset there, 3 here"),
    ],
)
def test_the_state_of_another_request_is_refused(option, change, words):
    run_main(*ALONE, "--state", STATE)
    assert_refused((*ALONE, *change, option, STATE), words)


def test_the_state_of_other_code_is_refused(monkeypatch):
    run_main(*ALONE, "--state", STATE)
    monkeypatch.setattr(identity, "code_version", lambda: "edited")
    assert_refused((*ALONE, "--state", STATE), "another version of localspan")


def test_the_state_of_another_library_names_it(monkeypatch):
    run_main(*ALONE, "--state", STATE)
    real = identity.versions()
    monkeypatch.setattr(identity, "versions", lambda: real | {"hypothesis": "0.0"})
    words = f"another version of hypothesis ({real['hypothesis']} there, 0.0 here)"
    assert_refused((*ALONE, "--state", STATE), words)


def test_the_version_of_the_code_follows_its_source(tmp_path, monkeypatch):
    (tmp_path / "stand_in").mkdir()
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(identity, "_PACKAGES", ("stand_in",))
    versions = []
    for source in ("a = 1", "a = 2", "a = 1"):
        (tmp_path / "stand_in" / "module.py").write_text(source)
        versions.append(identity.code_version.__wrapped__())
    assert versions[0] == versions[2] != versions[1]


def test_the_state_of_a_graph_that_has_changed_is_refused():
    command = ("check", "graph.txt", "-a", "spanner3", "-j", "1", "--state", STATE)
    Path("graph.txt").write_text("0 1\n1 2\n")
    run_main(*command)
    Path("graph.txt").write_text("0 1\n0 2\n")
    assert_refused(command, "another request (graphs")


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("my notes", "is not a state"),
        ('{"localspan-state": 2}\n', "has format 2"),
        ('{"localspan-state": 1, "ru\n', "damaged"),
    ],
)
def test_any_other_file_is_left_alone(content, words):
    STATE.write_text(content)
    assert_refused((*ALONE, "--state", STATE), words)


def test_two_runs_cannot_share_a_state():
    with open_journal(STATE, {}):
        assert_refused((*ALONE, "--state", STATE), "in use by another run")


@pytest.mark.parametrize(
    "arguments",
    [
        *(("--shard", shard) for shard in ("0/2", "3/2", "1", "1/0", "a/b")),
        ("--state", "."),
        ("--state", "missing/run.state"),
        ("--merge", "missing.state"),
    ],
)
def test_a_bad_shard_or_state_is_refused_and_leaves_no_file(arguments, tmp_path):
    result = run_main(*ALONE, *arguments)
    assert result.returncode == 2
    assert arguments[1] in result.stderr
    assert list(tmp_path.iterdir()) == []


def test_no_shard_passes_but_all_together_do():
    whole = run_main(*ALONE).stdout
    shards = [json.loads(run_main(*ALONE, "--shard", f"{i}/3").stdout) for i in (1, 2, 3)]
    assert all(s["status"] == 3 and not s["engines"][0]["complete"] for s in shards)
    assert "shard 2/3" in shards[1]["stopped"]["detail"]
    counts = [v["tallies"]["spanner3"]["cases"] for v in (json.loads(whole), *shards)]
    assert counts[0] == sum(counts[1:])
    merge = [word for i in (1, 2, 3) for word in ("--merge", f"localspan-quick-{i}of3.state")]
    merged = run_main(*ALONE, *merge)
    assert "checking" not in merged.stderr
    assert (merged.returncode, merged.stdout) == (0, whole)
    assert run_main(*ALONE, *merge[:2], *merge[:2]).stdout == whole


def test_a_deep_run_keeps_a_state_until_it_is_over(monkeypatch):
    plan = exhaustive.plan
    monkeypatch.setitem(ENGINES, "exhaustive", lambda r: plan(replace(r, level=Level.QUICK)))
    command, default = (*ALONE, "--level", "deep"), Path("localspan-deep.state")

    def interrupt(*arguments):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(exhaustive, "search_classes", interrupt)
        assert run_main(*command).returncode == 130
    assert len(keys(default)) == 1
    resumed = run_main(*command)
    assert (resumed.returncode, default.exists()) == (0, False)
    assert "1 of 6 tasks are done" in resumed.stderr
    wrong = ("--implementation", "localspan_check.mutants:keeps_everything", "--fail-fast")
    assert (run_main(*command, *wrong).returncode, default.exists()) == (1, False)
