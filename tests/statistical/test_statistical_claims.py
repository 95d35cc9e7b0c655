"""Honest tapes pass the experiments, biased ones fail them, and the gate says which."""

import pickle
from dataclasses import replace

import pytest

from localspan_check.algorithms.baswana_sen.claims import NO_SURVIVORS
from localspan_check.algorithms.k2 import claims as k2_claims
from localspan_check.algorithms.k2_decomposed.claims import EQUAL_SHIFTS
from localspan_check.algorithms.registry import ENTRIES
from localspan_check.algorithms.spanner5.claims import EQUAL_SAMPLES
from localspan_check.engines import statistical
from localspan_check.harness.level import Level
from localspan_check.run.tasks import Request
from localspan_check.statistical import biases, experiments
from localspan_check.statistical.experiments import Setting, TapeLaw
from localspan_check.status import Status
from localspan_spec.model import randomness
from localspan_spec.model.algorithms import ALGORITHMS
from localspan_spec.model.recipe import Independence, Profile


def findings(algorithm, only=""):
    tasks = statistical.plan(Request(Level.QUICK, (algorithm,))).tasks
    tasks = [pickle.loads(pickle.dumps(task)) for task in tasks if only in task.key]
    return [finding for task in tasks for finding in task.work().findings]


def claim_named(algorithm, name):
    return next(claim for claim in ENTRIES[algorithm].claims() if claim.name == name)


def setting(algorithm, independence=Independence.FULL):
    return Setting(ALGORITHMS[algorithm], Profile.COMPACT, independence, 512, 1)


@pytest.mark.parametrize("algorithm", [name for name in ALGORITHMS if name != "greedy"])
def test_honest_tapes_pass_and_every_control_fails(algorithm):
    found = findings(algorithm)
    assert [f for f in found if f.status is not Status.PASSED] == []
    assert all("rejects: " in f.detail and not f.detail.endswith("rejects: ") for f in found)
    assert {f.name.rpartition("/")[2] for f in found} == set(Independence)


@pytest.mark.parametrize(
    ("algorithm", "claim", "bias"),
    [
        ("spanner3", "no-center", biases.FEW_CENTERS),
        ("spanner3", "most-centers", biases.MANY_CENTERS),
        ("spanner3", "size", biases.FEW_CENTERS),
        ("spanner5", "no-light-center", biases.FEW_CENTERS),
        ("spanner5", "no-representative", EQUAL_SAMPLES),
        ("baswana-sen", "size", NO_SURVIVORS),
        ("k2", "stranded", biases.FEW_CENTERS),
        ("k2", "unengaged", k2_claims.FEW_MARKS),
        ("k2", "marked-cells", k2_claims.MANY_MARKS),
        ("k2", "moves", k2_claims.DESCENDING_RANKS),
        ("k2-decomposed", "colour-degree", EQUAL_SHIFTS),
        ("k2-decomposed", "colour-degree-floor", EQUAL_SHIFTS),
    ],
)
def test_the_gate_reports_a_biased_tape_as_a_violation(monkeypatch, algorithm, claim, bias):
    honest = TapeLaw.tape
    monkeypatch.setattr(TapeLaw, "tape", lambda plan, seed: bias.apply(honest(plan, seed)))
    assert {f.status for f in findings(algorithm, only=f"/{claim}/")} == {Status.VIOLATED}


def test_a_broken_bounded_source_fails_alone(monkeypatch):
    """A polynomial of degree 0 gives uniform words that are all the same."""
    constant = property(lambda source: (randomness.splitmix64(source.seed, 0) % randomness.PRIME,))
    monkeypatch.setattr(randomness.BoundedSource, "coefficients", constant)
    for algorithm, claim in [("k2", "stranded"), ("k2-decomposed", "colour-degree")]:
        for f in findings(algorithm, only=f"/{claim}/"):
            assert (f.status is Status.VIOLATED) == f.name.endswith("bounded"), f


def test_an_experiment_that_accepts_its_control_is_inconclusive(monkeypatch):
    harmless = biases.Bias("nothing changed", lambda tape: tape)
    weak = replace(claim_named("k2", "cells"), controls=(harmless,))
    monkeypatch.setattr(k2_claims, "CLAIMS", (weak,))
    assert {f.status for f in findings("k2")} == {Status.INCONCLUSIVE}


def test_one_seed_gives_one_result_and_another_another():
    claim = claim_named("k2", "cells")
    first, again, *others = (
        experiments.run_experiment(claim, setting("k2"), seed) for seed in (1, 1, 2, 3)
    )
    assert first == again
    assert {m.limit for m in others} == {first.limit}
    assert {m.measured for m in others} != {first.measured}


@pytest.mark.parametrize("name", ["no-center", "no-light-center", "no-representative"])
def test_the_exact_expectations_are_those_of_the_tapes(name):
    """With many seeds the limit is close above the expectation, so the average must be too."""
    many = replace(setting("spanner5"), effort=25)
    experiment = claim_named("spanner5", name).experiment(many)
    assert experiment.limit - 0.07 < experiment.measure("0") <= experiment.limit


def test_only_proved_rates_are_called_so():
    for independence in Independence:
        moves, cells = (
            experiments.run_experiment(claim_named("k2", name), setting("k2", independence), 0)
            for name in ("moves", "cells")
        )
        assert cells.rate_proved
        assert moves.rate_proved == (independence is Independence.FULL)


def test_the_standard_level_runs_every_claim():
    tasks = statistical.plan(Request(Level.STANDARD)).tasks
    assert len({task.key for task in tasks}) == len(tasks)
    ran = {tuple(task.key.split("/")[1:3]) for task in tasks}
    assert ran == {(name, claim.name) for name in ALGORITHMS for claim in ENTRIES[name].claims()}


def test_the_many_seeds_of_the_deep_level_leave_the_limit_on_moves_low():
    claim, setting = next(
        pair
        for pair in experiments.experiments(ENTRIES["k2"].algorithm, ENTRIES["k2"].claims(), "deep")
        if pair[0].name == "moves"
    )
    assert experiments.run_experiment(claim, setting, seed=0).accepted == ()
