"""`localspan errata`, its engine in the gate, and its page."""

import json

import pytest

from localspan_check.engines.catalogue import ENGINES
from localspan_check.engines.errata import plan
from localspan_check.harness.implementation import Reference
from localspan_check.harness.level import Level
from localspan_check.paper import errata
from localspan_check.paper.errata import ERRATA, search, stored_cases
from localspan_check.run.tasks import Request
from localspan_check.status import Status
from localspan_spec.model.case_format import from_json_value, loads
from support import ROOT, names, run_main

PICTURES = ROOT / "docs" / "images" / "errata"
PAGE = (ROOT / "docs" / "evidence" / "errata.md").read_text(encoding="utf-8")
WITHOUT_EDGES = {"degree-tie", "class-gap", "aux-leaves", "aux-root", "remote-promise"}


def test_json_is_a_list_of_ids_and_cases():
    result = run_main("errata", "--json")
    entries = json.loads(result.stdout)
    assert result.returncode == 0
    assert [entry["id"] for entry in entries] == list(ERRATA)
    for entry in entries:
        stored = stored_cases(ERRATA[entry["id"]])
        for written, case in zip((entry, entry["paper"]), stored, strict=True):
            assert from_json_value(written["case"]) == case
            assert ("printed_edges" in written) == (entry["id"] not in WITHOUT_EDGES)
            edges = [tuple(e) for e in written.get("printed_edges", [])]
            assert edges == [e for e in case.graph.edges if e in edges]


def test_one_erratum_is_shown_in_detail_and_its_cases_are_written(tmp_path):
    result = run_main("errata", "mixed-edge", "mixed-edge", "--cases", tmp_path / "new")
    assert result.returncode == 0
    assert "no path joins its ends" in result.stdout
    assert "1 of 1 reproduced" in result.stdout
    written = [loads(path.read_text())[0] for path in sorted((tmp_path / "new").iterdir())]
    assert written == list(stored_cases(ERRATA["mixed-edge"]))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["nothing"], "must be one of center-edge"),
        (["--seed", "1"], "only with --search"),
        (["--cases", __file__], "cannot make the folder"),
    ],
)
def test_errata_refuses_bad_usage_and_names_the_cause(arguments, message):
    result = run_main("errata", *arguments)
    assert result.returncode == 2
    assert message in result.stderr


def test_a_counterexample_that_shows_nothing_is_a_violation(monkeypatch):
    monkeypatch.setattr(errata, "stored_cases", lambda _: stored_cases(ERRATA["degree-tie"]))
    result = run_main("errata", "center-edge")
    assert result.returncode == 1
    assert "NOT REPRODUCED" in result.stdout


def test_the_search_says_how_it_ended(monkeypatch):
    result = run_main("errata", "aux-root", "--search")
    assert result.returncode == 0
    assert names(result.stderr, "exhausted", "same as the stored")
    monkeypatch.setattr(search, "smallest_case", lambda erratum, seed: None)
    assert run_main("errata", "aux-root", "--search").returncode == 3


def test_the_gate_replays_the_errata_of_its_algorithms_for_the_reference_only():
    assert "errata" in ENGINES
    assert all(len(plan(Request(level)).tasks) == len(ERRATA) for level in Level)
    assert not plan(Request(implementation=Reference("another"))).tasks
    tasks = plan(Request(algorithms=("spanner3",))).tasks
    assert [f.status for task in tasks for f in task.work().findings] == [Status.PASSED] * 3


def test_the_pictures_are_current(tmp_path):
    result = run_main("errata", "--pictures", tmp_path)
    assert f"{len(ERRATA)} of {len(ERRATA)} reproduced" in result.stdout
    drawn, stored = ({p.name: p.read_bytes() for p in d.iterdir()} for d in (tmp_path, PICTURES))
    stale = sorted(name for name in drawn | stored if drawn.get(name) != stored.get(name))
    assert not stale, "run: localspan errata --pictures docs/images/errata"


def test_the_page_has_a_section_and_a_picture_for_each_erratum():
    for name in ERRATA:
        assert f"\n### {name}\n" in PAGE
        assert f"](../images/errata/{name}.svg)" in PAGE
