"""What a search reports, and the command."""

import json
from dataclasses import replace

import pytest

from localspan.local.decomposition import Decomposition
from localspan.local.k2_clusters import Clusters
from localspan.local.spanner3 import Spanner3
from localspan_check.cli.main import main
from localspan_check.paper.bounded import TRUE
from localspan_check.paper.worst import TARGETS, ask, default_questions, maximise, search
from localspan_check.status import Status
from localspan_spec.bounds import spanner3 as spanner3_bounds
from localspan_spec.model.case_format import loads


def run(capsys, *arguments):
    with pytest.raises(SystemExit) as stop:
        main(["worst", *map(str, arguments)])
    return stop.value.code, *capsys.readouterr()


@pytest.mark.slow
@pytest.mark.parametrize(("name", "hops"), [("spanner3-stretch", 3), ("spanner5-stretch", 5)])
def test_the_stretch_of_the_theorem_is_reached(name, hops):
    found = search(ask(name))
    assert (found.status, found.optimal, found.measurement.value) == (Status.PASSED, True, hops)
    assert TARGETS[name].measure(found.case)[found.focus].value == hops


def test_the_theorem_is_relied_on_only_if_it_is_proved(monkeypatch):
    discharge = maximise.discharge
    monkeypatch.setattr(maximise, "discharge", lambda name: discharge(name, limit=1))
    found = search(ask("spanner3-stretch", 4))
    assert (found.measurement.value, found.reason) == (3, "z3 refuted 4")


def test_a_search_that_runs_out_is_not_called_optimal():
    found = search(ask("spanner5-probes", 5), limit=600_000)
    assert (found.status, found.optimal) == (Status.PASSED, False)
    assert found.measurement.value > 0
    assert search(ask("spanner5-probes", 5), limit=600_000) == found


def test_a_wrong_encoding_is_an_error():
    question = ask("spanner3-size", 3)
    encode = question.target.encode
    wrong = replace(question.target, encode=lambda c, q: [TRUE, *encode(c, q)])
    found = search(replace(question, target=wrong))
    assert (found.status, found.optimal) == (Status.VIOLATED, False)
    assert found.reason.startswith("the encoding gives")


@pytest.mark.parametrize(
    ("name", "owner", "method", "wrong", "reason"),
    [
        ("spanner3-stretch", Spanner3, "keeps_bucket", lambda *_: True, "disagree on the edge"),
        ("spanner3-probes", Spanner3, "degree", lambda s, v: s.oracle.degree(v), "encoding gives"),
        ("colour-degree", Decomposition, "_shift", lambda *_: 0, "disagree on the neighbours"),
        ("cell-clusters", Clusters, "rebuild", lambda _, v: [v], "disagree on the cluster"),
        ("spanner3-size", spanner3_bounds, "size", lambda _: 4, "exceeds the bound of 4"),
    ],
)
def test_wrong_code_is_an_error(monkeypatch, capsys, name, owner, method, wrong, reason):
    monkeypatch.setattr(owner, method, wrong)
    code, out, _ = run(capsys, name, "-n", 5)
    assert code == 1
    assert reason in out
    assert "proved optimal" not in out


def test_the_default_set_has_every_target():
    assert [question.target.name for question in default_questions()] == list(TARGETS)


def test_the_worst_cases_are_saved(capsys, tmp_path):
    code, out, _ = run(capsys, "-n", 3, "-p", "bucket=2", "--json", "-o", tmp_path / "w.jsonl")
    searches = json.loads(out)["searches"]
    cases = loads((tmp_path / "w.jsonl").read_text())
    assert code == 0
    assert [one["target"] for one in searches] == list(TARGETS)
    for one, case in zip(searches, cases, strict=True):
        assert one["optimal"]
        assert one["params"].get("bucket", 2) == 2
        assert TARGETS[one["target"]].measure(case)[tuple(one["focus"])].value == one["value"]


@pytest.mark.parametrize(
    ("arguments", "status", "label"),
    [
        (["--limit", 1], 3, "INCONCLUSIVE"),
        (["--limit", 600_000], 0, "best found"),
        (["--limit", 600_000, "--optimal"], 3, "best found"),
    ],
)
def test_exit_status_when_the_limit_is_reached(capsys, arguments, status, label):
    code, out, _ = run(capsys, "spanner5-probes", "-n", 5, *arguments)
    assert code == status
    assert label in out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["girth"], "a target must be one of"),
        (["-n", 1], "n must be an integer from 2"),
        (["-n", 99], "n must be an integer from 2"),
        (["-p", "bucket"], "NAME=INTEGER"),
        (["-p", "bucket=0"], "params.bucket"),
        (["-p", "light=3"], "params.heavy must be greater"),
        (["-p", "blocks=1000"], "params.blocks"),
        (["colour-degree", "-p", "bucket=2"], "must name one of blocks"),
        (["colour-degree", "--clustered"], "does not apply"),
        (["spanner3-size", "--samples", 0], "does not apply"),
        (["--centers", 0], "centers must be"),
        (["--limit", 0], "resource limit"),
        (["-o", "no/such/folder/w.jsonl"], "cannot write"),
    ],
)
def test_worst_refuses_bad_input_and_names_the_cause(capsys, arguments, message):
    code, _, err = run(capsys, *arguments)
    assert code == 2
    assert message in err
