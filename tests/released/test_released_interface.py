"""A program written against a release keeps working. More may be offered, never less."""

import json
import re
from importlib import import_module
from pathlib import Path

import pytest

from localspan_check import assert_conforms
from released import surface
from released.frozen import classes
from released.surface import RECORDED
from support import ROOT, run_main

MANUAL = ROOT / "docs" / "reference" / "compatibility.md"
_POSITIONAL = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")


def each_recorded(name):
    """One test for each key, which is given what every release recorded under it."""
    by_key = {}
    for _, key, value in surface.recorded(name):
        by_key.setdefault(key, []).append(value)
    return pytest.mark.parametrize(("key", "recordings"), by_key.items(), ids=list(by_key))


def breaks(old, new):
    """The ways in which a call that fitted the old parameters may not mean the same now."""
    if old is None:
        return []
    found = []
    for place, (name, kind, default) in enumerate(old):
        named = [p for p in new or () if p[0] == name]
        now = (new or [])[place : place + 1] if kind in _POSITIONAL else named
        if not now or (kind != "POSITIONAL_ONLY" and now[0][0] != name):
            found.append(f"{name} has gone or moved")
        elif now[0][1] not in (kind, "POSITIONAL_OR_KEYWORD"):
            found.append(f"{name} is passed in another way")
        elif default not in (None, now[0][2]):
            found.append(f"{name} has another default")
    known = {name for name, _, _ in old}
    required = (p[0] for p in new or () if p[2] is None and not p[1].startswith("VAR"))
    return found + [f"{name} is newly required" for name in required if name not in known]


A, B = ["a", "POSITIONAL_OR_KEYWORD", None], ["b", "POSITIONAL_OR_KEYWORD", "0"]


@pytest.mark.parametrize(
    "new",
    [
        [A],
        [B, A],
        [A, ["b", "KEYWORD_ONLY", "0"]],
        [A, ["b", "POSITIONAL_OR_KEYWORD", "1"]],
        [A, B, ["c", "KEYWORD_ONLY", None]],
    ],
)
def test_the_comparison_sees_a_break(new):
    assert breaks([A, B], new)
    assert not breaks([A, B], [A, B, ["c", "KEYWORD_ONLY", "None"]])


@each_recorded("names")
def test_a_name_keeps_its_signature_members_and_values(key, recordings):
    new = surface.described(key)
    for old in recordings:
        assert breaks(old.get("parameters"), new.get("parameters")) == []
        for member, parameters in old.get("members", {}).items():
            assert breaks(parameters, new["members"][member]) == [], member
        for name, value in old.get("values", {}).items():
            assert new["values"][name] == value, name


@each_recorded("options")
def test_a_command_keeps_its_options(key, recordings):
    new = surface.options(key)
    for old in recordings:
        for flag, was in old.items():
            assert set(was["choices"]) <= set(new[flag]["choices"]), flag
            assert was | {"choices": []} == new[flag] | {"choices": []}, flag
        assert [flag for flag in new.keys() - old.keys() if new[flag]["required"]] == []


def assert_repeats(new, recordings):
    for old in recordings:
        assert new["status"] == old["status"]
        assert set(old["keys"]) - set(new["keys"]) == set()
        assert old.get("results", {}).items() - new["results"].items() == set()


@each_recorded("json")
def test_a_command_keeps_its_status_json_keys_and_results(key, recordings):
    assert_repeats(surface.outcome(key), recordings)


@pytest.mark.release
@each_recorded("gate")
def test_the_gate_keeps_the_keys_of_every_algorithm(key, recordings):
    assert_repeats(surface.outcome(key), recordings)


@each_recorded("values")
def test_an_option_keeps_its_values(key, recordings):
    # The first unknown value is refused before any work is done, so the others were accepted.
    assert "'unknown-1'" in surface.refusal(key, "unknown-1", "unknown-2")
    values = dict.fromkeys(value for old in recordings for value in old)
    assert "'unknown-2'" in surface.refusal(key, *values, "unknown-2")


def test_prove_takes_every_released_obligation_and_theory():
    recordings = [old for _, key, old in surface.recorded("names") if key == "obligations"]
    obligations = {name for old in recordings for name in old["values"]}
    for names in (obligations, {name.partition("/")[0] for name in obligations}):
        listed = run_main("prove", "--list", "--json", *sorted(names)).stdout
        assert {name for name in obligations if json.dumps(name) not in listed} == set()


def test_replay_explains_every_released_property():
    keys = "\n".join(key for _, _, old in surface.recorded("json") for key in old["keys"])
    properties = set(re.findall(r"\.tried\.(.+): int", keys))
    assert {"agreement", "colour-probes"} <= properties
    with surface.among_inputs():
        for name in properties:
            assert run_main("replay", "case.json", "--explain", name).returncode == 0, name


@each_recorded("seeds")
def test_a_seed_keeps_its_tape_and_edges(key, recordings):
    new = surface.SEEDED[key]()
    for old in recordings:
        assert new == old
        if key in (*surface.ALGORITHMS, *surface.HUBS):
            assert min(run["kept"] for run in old.values()) < len(surface.seeded_graph()[1])


def test_a_plugin_keeps_its_commands_and_optional_parts():
    runs = sorted({run for _, run, _ in surface.recorded("plugin")})
    outcomes, text = surface.call_with_plugin(surface.plugin_outcomes, runs)
    for _, run, old in surface.recorded("plugin"):
        assert_repeats(outcomes[run], [old])
    for words in ("frozen star", "frozen center", "the frozen size bound"):
        assert words in text
    assert re.search("an end is a frozen center|no frozen center closes", " ".join(text.split()))


@pytest.mark.parametrize(("cls", "waive"), [(classes.Exact, []), (classes.Valid, ["size"])])
@pytest.mark.parametrize(
    "cases", ["spanner3-cases.jsonl", pytest.param(None, marks=pytest.mark.slow)]
)
def test_a_class_still_passes(cls, waive, cases):
    assert_conforms(cls, "spanner3", waive=waive, replay=cases and surface.INPUTS / cases)


def test_a_class_is_given_a_huge_graph_and_names_its_rules():
    assert_conforms(classes.Exact, "spanner3", replay=surface.INPUTS / "ranges.json")


@pytest.mark.parametrize("cls", [classes.Exact, classes.Valid])
def test_a_class_that_keeps_no_edge_still_fails(cls):
    wrong = type("KeepsNothing", (cls,), {"query": lambda self, u, v: False})
    with pytest.raises(AssertionError, match=r"detour|specification keeps"):
        assert_conforms(wrong, "spanner3", replay=surface.INPUTS / "spanner3-cases.jsonl")


def test_a_client_is_asked_for_its_values_after_a_wrong_answer():
    with surface.among_inputs():
        surface.run_json("replay case.json --reports out -- values.txt")
        assert any("987654" in path.read_text() for path in Path("out").glob("*.txt"))


def test_a_client_is_asked_to_draw_its_tapes():
    # The recording ends after the tapes, and so does the run.
    with surface.among_inputs():
        result = surface.run_json("conform --fail-fast --no-shrink --jobs 1 -- tapes.txt")
    engines = {engine["name"]: engine for engine in json.loads(result.stdout)["engines"]}
    assert [finding["status"] for finding in engines["tapes"]["findings"]] == [0, 0]


def replayed(conversation, mode):
    client = (*surface.CLIENT, conversation)
    return run_main("replay", RECORDED / f"{mode}-cases.jsonl", "--mode", mode, "--", *client)


@pytest.mark.parametrize("mode", ["exact", "valid"])
def test_a_conversation_of_protocol_1_still_passes(mode):
    result = replayed(RECORDED / f"{mode}-conversation.txt", mode)
    assert result.returncode == 0, result.stdout + result.stderr


def test_the_recorded_client_notices_a_changed_line(tmp_path):
    text = (RECORDED / "exact-conversation.txt").read_text()
    (tmp_path / "changed.txt").write_text(text.replace('"max_degree"', '"degree_bound"'))
    assert "not in the recording" in replayed(tmp_path / "changed.txt", "exact").stdout


def test_the_manual_lists_every_released_name():
    released = {name for _, name, _ in surface.recorded("names") if ":" in name}
    assert released - set(surface.listed_names(MANUAL)) == set()


def test_every_name_that_the_manual_lists_exists():
    listed = [name.split(":") for name in surface.listed_names(MANUAL)]
    assert [name for module, name in listed if not hasattr(import_module(module), name)] == []
    for whole in ("localspan", "localspan_check.plugin"):
        names = [name for module, name in listed if module == whole]
        assert sorted(names) == sorted(import_module(whole).__all__)
