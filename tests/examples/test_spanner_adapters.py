"""What docs/evidence/libraries.md says of other libraries can be repeated."""

import functools
import json
import subprocess

import pytest

from spanner_adapters import ADAPTERS, adapter
from support import ROOT, localspan, names, run_main

COUNTEREXAMPLES = ADAPTERS / "counterexamples"
PAGE = (ROOT / "docs/evidence/libraries.md").read_text()
ODD_STRETCHES = ("--without", "fractional-stretch", "--without", "even-stretch")

# The adapter's arguments and the property that fails, for each stored case.
FAULTS = {
    "igraph-stretch": ((), "stretch"),
    "igraph-stretch-2": ((), "stretch"),
    "jgrapht-edgeless": ((), "answers"),
    "ogdf-baswana-sen-epsilon": (("baswana-sen",), "stretch"),
    "ogdf-baswana-sen-twice": (("baswana-sen",), "subgraph"),
    "ogdf-berman-epsilon": (("berman",), "stretch"),
    "ogdf-berman-long": (("berman",), "answers"),
    "ogdf-greedy-epsilon": (("greedy",), "stretch"),
}


@pytest.fixture(scope="module")
def command_of(tmp_path_factory):
    return functools.cache(lambda library: adapter(library, tmp_path_factory.mktemp(library)))


def test_every_stored_case_is_tested_and_shown():
    stored = {path.name for path in COUNTEREXAMPLES.iterdir()}
    assert stored == {name + suffix for name in FAULTS for suffix in (".json", ".in")}
    assert [name for name in FAULTS if f"`{name}`" not in PAGE] == []


@pytest.mark.slow
@pytest.mark.parametrize("name", FAULTS)
def test_a_stored_case_fails_on_its_library(name, command_of, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    arguments, failing = FAULTS[name]
    command = [*command_of(name.split("-")[0]), *arguments]
    case = COUNTEREXAMPLES / f"{name}.json"
    replay = run_main("replay", case, "--mode", "global", "--weighted", "--", *command)
    assert replay.returncode == 1, replay.stdout + replay.stderr
    assert names(replay.stdout, f"fails the property {failing}")

    # The page shows the input, and what the library answers to it without the gate.
    text = case.with_suffix(".in").read_text()
    assert names(replay.stdout, " ".join(text.split()))
    alone = subprocess.run(command, input=text, capture_output=True, text=True, check=False)
    assert (alone.returncode != 0) == (failing == "answers")
    lines = [f"> {line}" for line in text.splitlines()]
    lines += [f"< {line}" for line in alone.stdout.splitlines()]
    assert "\n".join(["```text", *lines, "```"]) in PAGE


@pytest.mark.slow
@pytest.mark.parametrize(
    ("library", "options", "failing"),
    [
        ("networkx", ("--weighted",), []),
        ("igraph", (), ["stretch"]),
        ("igraph", ("--weighted", *ODD_STRETCHES), []),
    ],
    ids=["networkx", "igraph", "igraph at odd stretches"],
)
def test_the_gate_gives_the_published_verdict(library, options, failing, command_of, tmp_path):
    gate = ("conform", "--mode", "global", "--jobs", 1, "--reports", tmp_path, *options)
    run = localspan(*gate, "--", *command_of(library))
    assert run.returncode == (1 if failing else 0), run.stdout + run.stderr
    cases = [json.loads(path.read_text()) for path in tmp_path.glob("any-spanner-*.json")]
    assert [case["counterexample"]["violation"]["property"] for case in cases] == failing
