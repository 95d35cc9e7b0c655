"""Every obligation is met, and each kind of obligation is seen to fail."""

import json
import pickle
from dataclasses import replace
from graphlib import CycleError

import pytest
import z3

from localspan.local.buckets import BucketProcedure
from localspan_check.cli.main import main
from localspan_check.engines import proofs as engine
from localspan_check.harness.level import Level
from localspan_check.paper.obligations import (
    DEFAULT_LIMIT,
    discharge,
    select,
    theories,
)
from localspan_check.prover import proving
from localspan_check.prover.derivation import derivation
from localspan_check.prover.obligation import Claim, Kind, Proofs
from localspan_check.prover.theory import Theory
from localspan_check.run.tasks import Request
from localspan_check.status import Status
from localspan_spec.algorithms import baswana_sen, k2, k2_clusters, spanner3, spanner5, stars
from localspan_spec.model import profiles
from localspan_spec.model.algorithms import ALGORITHMS
from localspan_spec.model.case_format import loads
from support import ROOT, localspan

OBLIGATIONS = select()
THEORIES = {name: own for algorithm in ALGORITHMS for name, own in theories(algorithm).items()}


def alter(monkeypatch, name, **changes):
    for algorithm in THEORIES[name].algorithms:
        monkeypatch.setitem(theories(algorithm), name, replace(THEORIES[name], **changes))


def run(capsys, *arguments):
    with pytest.raises(SystemExit) as stop:
        main(["prove", *map(str, arguments)])
    return stop.value.code, *capsys.readouterr()


@pytest.mark.release
@pytest.mark.parametrize("obligation", OBLIGATIONS, ids=lambda one: one.name)
def test_each_obligation_is_discharged(obligation):
    outcome = discharge(obligation.name)
    assert outcome.status is Status.PASSED, outcome
    assert (outcome.cases if obligation.kind is Kind.TIE else outcome.resources) > 0
    assert pickle.loads(pickle.dumps(outcome)) == outcome


@pytest.mark.slow
def test_another_process_spends_the_same_resources():
    names = ["spanner5/stretch", "spanner5/without-mixed-edge", "corollary/size"]
    elsewhere = json.loads(localspan("prove", "--json", *names).stdout)["obligations"]
    here = [discharge(name) for name in reversed(names)][::-1]
    assert [(o["resources"], o["detail"]) for o in elsewhere] == [
        (o.resources, o.detail) for o in here
    ]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "gap"),
    [(name, gap) for name, implementation in THEORIES.items() for gap in implementation.gaps],
)
def test_the_proof_does_not_go_through_with_a_gap(name, gap):
    implementation = THEORIES[name]
    theory, goal = implementation.theory(gap), implementation.gaps[gap].claim
    # An axiom that the gap removes stays in name, and says nothing.
    for missing in implementation.theory(None).axioms.keys() - theory.axioms.keys():
        theory.fact(missing, [], z3.BoolVal(True, theory.context))
    broken = replace(implementation, theory=lambda _: theory, source=None)
    assert proving.prove(OBLIGATIONS[0], broken, goal, 200_000).status is not Status.PASSED


@pytest.mark.parametrize(
    ("by", "is_proved"), [(lambda n: n, True), (lambda n: -n, False), (None, False)]
)
def test_induction_needs_a_measure_that_falls_and_is_not_negative(by, is_proved):
    def theory(without):
        t = Theory()
        x = z3.Const("x", thing := t.sort("Thing"))
        number, good = t.function("number", thing, z3.IntSort(t.context)), t.relation("good", thing)
        before = t.function("before", thing, thing)(x)
        t.fact("natural", [x], number(x) >= 0)
        t.axiom("base", [x], number(x) == 0, good(x))
        t.axiom(
            "step", [x], number(x) > 0, z3.And(number(before) < number(x), good(before) == good(x))
        )
        t.lemma(
            "all", [x], number(x) == number(x), good(x), "natural base step", by and by(number(x))
        )
        return t

    proofs = Proofs("toy", (), theory, {"all": Claim("")}, {}, tuple)
    assert (
        proving.prove(OBLIGATIONS[0], proofs, "all", 200_000).status is Status.PASSED
    ) == is_proved


def test_a_false_claim_is_violated(monkeypatch):
    def theory(without, build=THEORIES["corollary"].theory):
        t = build(without)
        t.claims["beta"] = t.claims["beta"]._replace(conclusion=z3.Real("beta", t.context) < 1)
        return t

    alter(monkeypatch, "corollary", theory=theory)
    outcome = discharge("corollary/beta")
    assert outcome.status is Status.VIOLATED
    assert "alpha = 1/2" in outcome.detail


def test_a_proof_cannot_use_what_is_not_yet_proved():
    theory = THEORIES["spanner3"].theory(None)
    for circular in (Claim("", "stretch"), Claim("", "oriented", {"oriented": "stretch"})):
        with pytest.raises(KeyError):
            list(proving.steps(theory, "stretch", circular))
    theory.arguments["oriented"] = theory.arguments["oriented"]._replace(uses=["stretch"])
    with pytest.raises(CycleError):
        list(proving.steps(theory, "stretch", Claim("")))
    with pytest.raises(ValueError, match="two statements"):
        theory.fact("stretch", [], z3.BoolVal(True, theory.context))


@pytest.mark.parametrize(
    ("name", "status"),
    [
        ("corollary/without-inner-k", Status.VIOLATED),
        ("spanner3/without-unclustered", Status.INCONCLUSIVE),
        ("spanner5/without-mixed-edge", Status.INCONCLUSIVE),
    ],
)
def test_a_gap_that_changes_nothing_has_no_countermodel(monkeypatch, name, status):
    implementation = THEORIES[name.partition("/")[0]]
    alter(monkeypatch, implementation.name, theory=lambda _: implementation.theory(None))
    assert discharge(name).status is status


def test_a_model_that_is_none_is_refused(monkeypatch):
    ground = proving.grounded
    monkeypatch.setattr(
        proving, "grounded", lambda t, formulas, sizes: ground(t, formulas[-1:], sizes)
    )
    assert discharge("spanner3/without-center-edge").status is Status.VIOLATED


def nothing(*_):
    return set()


def any_rank(graph, size, membership, _):
    return stars.bucket_edges(graph, size, membership, lambda *_: True)


def rounded_up_too_far(n, degree, recipe, profile=profiles.k2_decomposed):
    params, rates = profile(n, degree, recipe)
    return replace(params, blocks=params.blocks + 1), rates


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "owner", "attribute", "wrong", "axiom"),
    [
        ("spanner3", spanner3, "center_edges", nothing, "center-keeps"),
        ("spanner3", spanner3, "unclustered_edges", nothing, "unclustered-keeps"),
        ("spanner3", spanner3, "bucket_edges", any_rank, "bucket-keeps"),
        ("spanner3", spanner3, "light_edges", lambda graph, _: graph.edges, "light-only"),
        ("spanner3", BucketProcedure, "is_witness", lambda *_: True, "scan-if"),
        ("spanner5", spanner5, "representative_edges", nothing, "representative-keeps"),
        ("spanner5", spanner5, "subset_edges", nothing, "subset-keeps"),
        ("spanner5", spanner5.Structure, "outranks", spanner3.Structure.outranks, "scan-if"),
        ("baswana-sen", baswana_sen, "join_edges", nothing, "join-edge-keeps"),
        ("baswana-sen", baswana_sen, "leave_edges", nothing, "leave-edges-keeps"),
        ("k2", k2, "indirect_edges", nothing, "indirect-keeps"),
        ("k2", k2_clusters, "group", lambda *_: frozenset(), "group"),
        ("bucket-scan", BucketProcedure, "bucket_start", lambda *_: 0, "in-window"),
        (
            "bucket-scan",
            BucketProcedure,
            "degree",
            lambda own, v: own.oracle.degree(v),
            "first-turn",
        ),
        ("corollary", profiles, "k2_decomposed", rounded_up_too_far, "blocks"),
    ],
)
def test_wrong_code_breaks_the_tie(monkeypatch, name, owner, attribute, wrong, axiom):
    monkeypatch.setattr(owner, attribute, wrong)
    outcome = discharge(f"{name}/code")
    assert (outcome.status, outcome.shown.split()[0]) == (Status.VIOLATED, axiom)
    assert name == "corollary" or loads(outcome.case)[0].algorithm.name in THEORIES[name].algorithms


def test_cases_that_drop_no_edge_are_no_tie(monkeypatch):
    examples = THEORIES["spanner3"].examples
    alter(monkeypatch, "spanner3", examples=lambda: (e for e in examples() if not e.telling))
    assert discharge("spanner3/code").status is Status.INCONCLUSIVE


@pytest.mark.parametrize("name", ["spanner5/stretch", "spanner3/without-center-edge", "corollary"])
def test_unknown_is_no_pass(capsys, name):
    code, out, _ = run(capsys, name, "--limit", 1)
    assert code == 3
    assert "z3 answered unknown" in out


def test_a_violation_exits_with_1_and_shows_the_case(monkeypatch, capsys, request):
    # The translation of the wrong code must not reach a later test.
    request.addfinalizer(derivation.cache_clear)
    monkeypatch.setattr(baswana_sen, "join_edges", nothing)
    code, out, _ = run(capsys, "baswana-sen", "--limit", 1)
    assert code == 1
    assert '"algorithm": "baswana-sen"' in out


def test_exported_steps_are_unsatisfiable(capsys, tmp_path):
    assert run(capsys, "spanner3", "--list", "--export", tmp_path / "smt")[0] == 0
    scripts = sorted((tmp_path / "smt").iterdir())
    assert {"spanner3.stretch.smt2", "spanner3.source.light-keeps.smt2"} <= {
        s.name for s in scripts
    }
    for script in scripts:
        solver = z3.SimpleSolver(z3.Context())
        solver.set(rlimit=DEFAULT_LIMIT, auto_config=False)
        solver.from_file(str(script))
        assert solver.check() == z3.unsat


@pytest.mark.parametrize(
    "arguments", [["fermat"], ["-a", "k9"], ["corollary", "-a", "spanner3"], ["--limit", 0]]
)
def test_prove_refuses_bad_input(capsys, arguments):
    code, _, err = run(capsys, *arguments)
    assert code == 2
    assert err.startswith("error:")


def test_the_gate_runs_those_that_concern_its_algorithms():
    assert not engine.plan(Request(Level.QUICK)).tasks
    planned = [name for task in engine.plan(Request()).tasks for name in task.work.args[0]]
    assert sorted(planned) == sorted(one.name for one in OBLIGATIONS)
    tasks = pickle.loads(pickle.dumps(engine.plan(Request(algorithms=("baswana-sen",))).tasks))
    findings = [finding for task in tasks for finding in task.work().findings]
    assert {f.name for f in findings} == {one.name for one in select(["baswana-sen"])}
    assert {f.status for f in findings} == {Status.PASSED}


def test_the_manual_names_every_claim_and_gap():
    manual = (ROOT / "docs" / "evidence" / "proofs.md").read_text()
    for implementation in THEORIES.values():
        for name in (
            *(f"{implementation.name}/{claim}" for claim in implementation.claims),
            *implementation.gaps,
        ):
            assert f"`{name}`" in manual
