"""A program written against a release keeps working. More may be offered, never less."""

import sys
from importlib import import_module

import pytest

from released import surface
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


@each_recorded("json")
def test_a_command_keeps_its_status_and_json_keys(key, recordings):
    new = surface.json_keys(key)
    for old in recordings:
        assert new["status"] == old["status"]
        assert set(old["keys"]) - set(new["keys"]) == set()


SEEDS = {key: value for _, key, value in surface.recorded("seeds")}


@pytest.mark.parametrize("algorithm", surface.ALGORITHMS)
def test_a_seed_keeps_its_tape_and_edges(algorithm):
    old = SEEDS[algorithm]
    assert surface.seeded_edges(algorithm) == old
    assert min(run["kept"] for run in old.values()) < len(surface.seeded_graph()[1])


def test_a_seed_keeps_its_networkx_spanner():
    assert surface.seeded_spanners() == SEEDS["spanner"]


def replayed(conversation, mode):
    client = (sys.executable, surface.HERE / "recorded_client.py", conversation)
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
