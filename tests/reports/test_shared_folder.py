"""Runs that share a folder of reports, and the files in it that are not theirs to remove."""

import hashlib
import json
import os
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

import pytest

from localspan_check.reports import folder as folder_module
from localspan_check.reports.folder import RUN_FILES, Folder
from support import localspan, run_main

WRONG = "--implementation=localspan_check.mutants:drops_center_edge"
FAILING = ("check", "--level=quick", "--engine=sampled", "--jobs=1", "--fail-fast", WRONG)
OUT = Path("out")


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def finish(folder, text):
    with folder.locked():
        folder.clear()
        name = folder.free_stem("case", [".json"]) + ".json"
        folder.write(dict.fromkeys([name, *RUN_FILES], text))


def left_by_the_next_run():
    Folder(OUT).clear()
    return set(os.listdir(OUT)) - {".localspan-reports"}


@pytest.mark.skipif(sys.platform == "win32", reason="it cannot lock a folder")
def test_runs_at_the_same_time_leave_a_folder_that_the_next_can_use():
    def run(number):
        folder = Folder(OUT)
        folder.clear()
        finish(folder, str(number))

    OUT.mkdir()
    (OUT / "case.json").write_text("mine")
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(run, range(24)))
    assert len({(OUT / name).read_text() for name in RUN_FILES}) == 1
    assert left_by_the_next_run() == {"case.json"}


def test_a_run_leaves_what_another_saved_after_it_began():
    finish(Folder(OUT), "earlier")
    first, second = Folder(OUT), Folder(OUT)
    finish(first, "first")
    finish(second, "second")
    texts = [(OUT / name).read_text() for name in ("case.json", "case-2.json", "verdict.json")]
    assert texts == ["first", "second", "second"]
    assert not left_by_the_next_run()


def test_a_saved_case_that_was_changed_since_is_not_replaced():
    folder = Folder(OUT)
    folder.write({"case.json": "found"})
    assert folder.may_replace("case.json")
    (OUT / "case.json").write_text("edited")
    assert not folder.may_replace("case.json")


@pytest.mark.parametrize("writes", range(7))
def test_a_run_that_ends_after_any_write_is_cleared_by_the_next(writes, monkeypatch):
    write_text, allowed = folder_module.write_text, iter(range(writes))

    def dying(path, text):
        next(allowed)
        write_text(path, text)

    with monkeypatch.context() as patch, suppress(StopIteration):
        patch.setattr(folder_module, "write_text", dying)
        folder = Folder(OUT)
        folder.write({"case.json": "found"})
        folder.write(dict.fromkeys(["case.json", *RUN_FILES], "shrunk"))
    assert not left_by_the_next_run()


def test_the_manifest_of_earlier_versions_is_recognised():
    OUT.mkdir()
    for name in (*RUN_FILES, "mine.txt"):
        (OUT / name).write_text("text")
    files = dict.fromkeys(RUN_FILES, hashlib.sha256(b"text").hexdigest())
    (OUT / ".localspan-reports").write_text(json.dumps({"format": 1, "files": files}))
    assert left_by_the_next_run() == {"mine.txt"}


@pytest.mark.parametrize("name", ["-", "out/../out/spanner3-agreement.json"])
def test_a_replayed_counterexample_stays(name):
    run_main(*FAILING, "--reports=out")
    case = OUT / "spanner3-agreement.json"
    before = case.read_bytes()
    with case.open() as stream:
        assert localspan("replay", name, WRONG, "--reports=out", stdin=stream).returncode == 1
    assert case.read_bytes() == before
    assert (OUT / "spanner3-agreement-2.json").exists()


@pytest.mark.skipif(sys.platform == "win32", reason="it runs no clients")
def test_a_file_that_a_client_is_given_stays():
    finish(Folder(OUT), "earlier")
    run_main("conform", "--reports=out", "--", sys.executable, "-c", "", "--table=out/case.json")
    assert set(os.listdir(OUT)) == {".localspan-reports", "case.json"}
