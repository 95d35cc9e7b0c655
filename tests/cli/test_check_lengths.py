"""`localspan check` on a file with lengths: its verdict, its state and its reports."""

import json
from pathlib import Path
from xml.etree import ElementTree

import pytest

from localspan_spec.model.algorithms import ALGORITHMS
from support import names, run_main

ROADS = "source,target,km\na,b,3\nb,c,4\na,c,5\nc,d,0.25\n"
CHECK = ("check", "roads.csv", "--jobs", "1")
WEIGHTED = (*CHECK, "--weight", "km")


@pytest.fixture(autouse=True)
def beside_the_roads(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("roads.csv").write_text(ROADS)


def only_run(*arguments):
    result = run_main(*arguments, "--json")
    assert result.returncode == 0, result.stdout + result.stderr
    (run,) = json.loads(result.stdout)["runs"]
    return run["algorithm"], run["kept"], run["stretch"], run["stretch_bound"]


@pytest.mark.parametrize(
    ("options", "measured"),
    [
        (("--weight", "km", "--stretch", "1.5"), (3, 1.4, 1.5)),
        (("--weight", "km", "--stretch", "1.4"), (3, 1.4, 1.4)),
        (("--weight", "km", "--stretch", "1.39"), (4, 1, 1.39)),
        (("--weight", "km"), (3, 1.4, 3)),
        (("-a", "greedy", "--stretch", "1.5"), (4, 1, 1.5)),
        (("-a", "greedy"), (3, 2, 3)),
    ],
)
def test_greedy_is_checked_in_the_lengths_and_at_the_stretch_that_are_given(options, measured):
    assert only_run(*CHECK, *options) == ("greedy", *measured)


@pytest.mark.parametrize("algorithm", [name for name in ALGORITHMS if name != "greedy"])
@pytest.mark.parametrize("beside", [(), ("-a", "greedy")])
def test_an_algorithm_that_counts_hops_refuses_a_weight(algorithm, beside):
    result = run_main(*WEIGHTED, *beside, "-a", algorithm)
    assert (result.returncode, result.stdout) == (2, "")
    assert names(result.stderr, algorithm, "takes no weight", "greedy")


@pytest.mark.parametrize(
    ("arguments", "parts"),
    [
        (("check", "--weight", "km"), ("--weight", "graph file")),
        ((*CHECK, "--weight", "miles"), ("roads.csv", "miles")),
        ((*WEIGHTED, "--stretch", "0.5"), ("stretch", "0.5")),
        ((*WEIGHTED, "--stretch", "nan"), ("stretch", "nan")),
        (("check", "regular:n=20,degree=4", "--weight", "km"), ("formula", "--weight")),
    ],
)
def test_a_weight_or_stretch_that_cannot_be_used_is_refused(arguments, parts):
    result = run_main(*arguments)
    assert (result.returncode, result.stdout) == (2, "")
    assert names(result.stderr, *parts), result.stderr


def test_the_algorithms_on_offer_include_greedy_and_not_the_name_for_programs():
    offered = run_main(*CHECK, "-a", "unknown").stderr
    assert names(offered, *ALGORITHMS, "greedy")
    assert "any-spanner" not in offered + run_main("check", "--help").stdout


def test_a_state_resumes_only_with_the_same_lengths_and_stretch():
    command = (*WEIGHTED, "--stretch", "1.5", "--state", "run.state")
    first, again = run_main(*command), run_main(*command)
    assert (again.returncode, again.stdout) == (0, first.stdout)
    assert "1 of 1 tasks are done" in again.stderr
    state = Path("run.state").read_bytes()
    other_stretch = run_main(*command, "--stretch", "1.25")
    no_weight = run_main(*CHECK, "-a", "greedy", "--stretch", "1.5", "--state", "run.state")
    Path("roads.csv").write_text(ROADS.replace("0.25", "0.25000000000000006"))
    other_length = run_main(*command)
    for result, cause in (
        (other_stretch, "stretch"),
        (no_weight, "graphs"),
        (other_length, "graphs"),
    ):
        assert result.returncode == 2
        assert names(result.stderr, "another request", cause), result.stderr
    assert Path("run.state").read_bytes() == state


def reported(mutant, *options):
    """The text, the lengths in the picture and the saved case of the first counterexample."""
    wrong = ("--implementation", f"localspan_check.mutants:{mutant}")
    assert run_main(*WEIGHTED, *wrong, *options, "--reports", "out").returncode == 1
    saved = min(Path("out").glob("greedy-*.json"))
    assert run_main("replay", saved, *wrong).returncode == 1
    picture = ElementTree.parse(saved.with_suffix(".svg")).getroot()
    drawn = {label.text for label in picture.findall("{*}text[@class='length']")}
    return saved.with_suffix(".txt").read_text(), drawn, json.loads(saved.read_text())


def test_a_report_and_its_picture_show_the_lengths():
    text, drawn, saved = reported("rounds_stretch_up", "--stretch", "1.25", "--no-shrink")
    assert names(text, "length(0, 1) = 3", "length(0, 2) = 5", "length(2, 3) = 0.25")
    assert names(text, "length 7, over the limit of 1.25 × 5 = 6.25: 0 → 1 → 2")
    assert "length(0, 0..1) = 3" in text
    assert "hops" not in text
    assert drawn >= {"3", "4", "5", "0.25"}
    assert (saved["format"], saved["lengths"]) == (3, [[3, 5], [3, 4], [5, 4, 0.25], [0.25]])


def test_a_report_says_when_only_exact_arithmetic_shows_the_fault():
    Path("roads.csv").write_text("source,target,km\na,b,1e-30\nb,c,1\na,c,1\n")
    text, drawn, _ = reported("allows_for_rounding", "--stretch", "1", "--no-shrink")
    assert names(text, "length(0, 1) = 1e-30", "in exact arithmetic just over the limit")
    assert "1e-30" in drawn
