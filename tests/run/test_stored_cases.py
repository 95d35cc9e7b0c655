"""A case from a file is bad input if it contradicts itself or would take days, and no violation."""

import json
from copy import deepcopy
from dataclasses import replace

import pytest

from localspan_check.run import large_cases
from localspan_check.run.large_cases import families_of, made
from localspan_spec.model.algorithms import ALGORITHMS
from support import ROOT, run_main, slow_except

K4 = [[1, 2, 3], [0, 2, 3], [0, 1, 3], [0, 1, 2]]
SETTING = {"params": {"threshold": 2, "bucket": 3}, "tape": {"centers": [[0]]}}
SPREAD = {
    "format": 2,
    "algorithm": "spanner3",
    "n": 10**9,
    "graph": [[0, [1, 2, 9]], [1, [0, 2, 9]], [2, [0, 1, 9]], [9, [0, 1, 2]]],
    **SETTING,
    "ask": [[1, 2], [1, 9], [2, 9]],
    "small": {
        "case": {"format": 1, "algorithm": "spanner3", "graph": K4, **deepcopy(SETTING)},
        "ids": [0, 1, 2, 9],
    },
}
PADDED = SPREAD | {
    "graph": [[v, [*row, [10, 10**6]]] for v, row in SPREAD["graph"]],
    "params": {"threshold": 10**6 + 2, "bucket": 3},
}
BESIDE_A_STAR = SPREAD | {"graph": [*SPREAD["graph"], [20, [[21, 2500]]]]}
COMMANDS = [("replay",), ("run", "--by=spec"), ("run", "--by=local")]


@pytest.fixture
def run_on(tmp_path):
    def run(case, *command):
        (tmp_path / "case.json").write_text(json.dumps(case))
        return run_main(command[0], tmp_path / "case.json", *command[1:])

    return run


def changed(case, path, value):
    case = inner = deepcopy(case)
    *outer, last = path.split(".")
    for key in outer:
        inner = inner[key]
    inner[last] = value
    return case


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize("case", [SPREAD, PADDED], ids=["spread", "padded"])
def test_a_small_case_that_agrees_is_admitted(run_on, case, command):
    assert run_on(case, *command).returncode == 0


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize(
    ("case", "path", "value"),
    [
        (SPREAD, "params.threshold", 2**48),
        (SPREAD, "params.bucket", 50),
        (SPREAD, "tape.centers", [[]]),
        (SPREAD, "tape.centers", [[0, 500, 501]]),
        (SPREAD, "small.case.graph", [[2], [2, 3], [0, 1, 3], [1, 2]]),
        (SPREAD, "small.case.params", {"threshold": 2, "bucket": 900}),
        (BESIDE_A_STAR, "small.case.params", {"threshold": 2, "bucket": 900}),
        (BESIDE_A_STAR, "params.bucket", 900),
        (PADDED, "params.threshold", 2**48),
        (PADDED, "tape.centers", [[0, *range(2 * 10**6, 2 * 10**6 + 50)]]),
    ],
)
def test_a_small_case_that_differs_is_bad_input(run_on, case, path, value, command):
    result = run_on(changed(case, path, value), *command)
    assert (result.returncode, "line 1: small: the case contradicts" in result.stderr) == (2, True)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"graph": "\ud800"}, "is no formula or path"),
        ({"small": SPREAD["small"] | {"ids": [-1, 1, 2, 9]}}, "ascending ids below n"),
        (
            {
                "algorithm": "baswana-sen",
                "params": {"k": 2},
                "tape": {"levels": {"default": 0, "at": [[1, 0], [1, 1]]}},
                "small": None,
            },
            "two different entries for one vertex",
        ),
    ],
)
def test_other_contradictions_are_bad_input(run_on, changes, words):
    result = run_on(SPREAD | changes, "run")
    assert (result.returncode, words in result.stderr) == (2, True)


@pytest.mark.parametrize("algorithm", slow_except(ALGORITHMS, "spanner3"))
def test_the_generated_cases_are_admitted_even_without_their_recipes(algorithm):
    for family in families_of(algorithm):
        if not family.is_slow:
            case = made(algorithm, family, 0, 1, family.sizes[0]).case
            assert large_cases.is_as_generated(case)
            large_cases.require_consistent(replace(case, provenance=None))


@pytest.mark.parametrize("size", [-3, 0, 10**15])
def test_a_recipe_that_does_not_give_the_case_is_not_followed(run_on, size):
    recipe = {"family": "many centers", "seed": 0, "number": 0, "size": size}
    wrong = "--implementation=localspan_check.mutants:keeps_everything"
    assert run_on(PADDED | {"recipe": recipe}, "replay", "--shrink", wrong).returncode == 1


@pytest.mark.parametrize("command", [("replay",), ("run",)])
def test_the_specification_gets_a_limited_time(run_on, monkeypatch, command):
    hubs = {"stretch": 3, "hubs": 10**9, "degree_per_hub": 1, "scan": 10**6}
    star = {
        "format": 2,
        "algorithm": "hubs3",
        "n": 5002,
        "graph": [[0, [1, [2, 5000]]], [1, [0]]],
        "params": {"threshold": 10**12, "bucket": 3, **hubs},
        "tape": {"centers": []},
        "ask": [[0, 1]],
    }
    monkeypatch.setenv("LOCALSPAN_SPEC_SECONDS", "0.05")
    result = run_on(star, *command)
    assert (result.returncode, "needs over 0.05 s" in result.stderr) == (2, True)
    monkeypatch.setenv("LOCALSPAN_SPEC_SECONDS", "soon")
    assert "LOCALSPAN_SPEC_SECONDS must be above 0" in run_on(star, *command).stderr
    monkeypatch.setenv("LOCALSPAN_SPEC_SECONDS", "0.05")
    explicit = star | {"format": 1, "graph": [list(range(1, 3000)), *[[0]] * 2999]}
    assert "needs over 0.05 s" in run_on(explicit, *command).stderr


def test_replay_says_when_it_cannot_confirm_the_budgets(run_on):
    assert "too large to confirm" in run_on(PADDED, "replay").stderr
    assert "too large to confirm" not in run_on(SPREAD, "replay").stderr


def test_a_class_is_given_no_case_beyond_its_max_n(run_on):
    port = f"--implementation={ROOT}/tests/conform/test_large_subjects.py:Declares"
    result = run_on(SPREAD, "replay", port)
    assert (result.returncode, "at most 50,000 can be sent" in result.stdout) == (3, True)


def test_valid_mode_refuses_a_large_graph_that_it_cannot_sample(run_on):
    valid = f"--implementation={ROOT}/tests/released/frozen/classes.py:Valid"
    result = run_on(SPREAD, "replay", valid)
    assert (result.returncode, "needs a formula or a store" in result.stderr) == (2, True)
