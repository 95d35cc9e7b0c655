"""`localspan query` with lengths, a real stretch and a limit on work."""

import json
import random
from itertools import combinations
from pathlib import Path

import pytest

from localspan import Graph, InputError
from localspan.files import open_graph
from localspan_check.cli.query_batches import GraphName, answers
from localspan_check.cli.reading import Reading
from localspan_check.run.workers import LocalWorkers
from localspan_spec.algorithms import greedy as specification
from localspan_spec.model.algorithms import GREEDY
from localspan_spec.model.lengths import exact_stretch
from localspan_spec.model.recipe import Recipe
from support import run_main

LENGTHS = {e: random.Random(str(e)).randint(5, 30) / 10 for e in combinations(range(12), 2)}
WEIGHTED = ("--weight", "km", "--stretch", 1.5)


def write_roads(lengths):
    rows = "".join(f"{u},{v},{length}\n" for (u, v), length in lengths.items())
    Path("roads.csv").write_text("source,target,km\n" + rows)


@pytest.fixture(autouse=True)
def graph_in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_roads(LENGTHS)
    Path("pairs.txt").write_text("".join(f"{u} {v}\n" for u, v in LENGTHS))


def asked(*arguments):
    run = run_main("query", *arguments, "--json")
    return run.returncode, [json.loads(line) for line in run.stdout.splitlines()]


def specified(graph, stretch):
    recipe = Recipe(stretch=exact_stretch(stretch))
    kept = specification.spanner(graph, *GREEDY.derive(graph.n, graph.max_degree, recipe))
    return [e in kept for e in LENGTHS]


@pytest.mark.parametrize(("name", "jobs"), [("roads.csv", 1), ("roads.csv", 2), ("roads.store", 1)])
def test_a_weight_picks_greedy(name, jobs):
    assert run_main("store", "roads.csv", "--weight", "km", "-o", "roads.store").returncode == 0
    status, results = asked(name, "--edges", "pairs.txt", *WEIGHTED, "--jobs", jobs)
    graph = Graph.from_edges(12, LENGTHS).with_lengths(LENGTHS)
    assert (status, [result["kept"] for result in results]) == (0, specified(graph, 1.5))


def test_a_stretch_alone_picks_greedy_with_lengths_of_one():
    _, results = asked("roads.csv", "--edges", "pairs.txt", "--stretch", 2.5, "--jobs", 1)
    assert [result["kept"] for result in results] == specified(Graph.from_edges(12, LENGTHS), 2.5)


@pytest.mark.parametrize("jobs", [1, 2])
def test_undecided_edges_are_null_among_the_answers_and_make_the_status_3(jobs):
    batch = ("roads.csv", "--edges", "pairs.txt", *WEIGHTED)
    full_status, full = asked(*batch, "--limit", "none", "--jobs", 1)
    status, limited = asked(*batch, "--limit", "2e3", "--jobs", jobs)
    assert (full_status, status) == (0, 3)
    assert {result["kept"] for result in limited} == {True, False, None}
    for result, answer in zip(limited, full, strict=True):
        assert result == answer or (result["kept"], result["rule"]) == (None, None)
        assert 0 < result["probes"] <= answer["probes"]


def test_a_formula_is_sampled_under_the_default_limit():
    status, results = asked("regular:n=1e9,degree=4", "--sample", 3, "-a", "greedy", "--jobs", 1)
    assert (status, [result["rule"] for result in results]) == (0, ["unspanned"] * 3)
    run = run_main("query", "dense:n=1e9", "--sample", 1, "-a", "greedy", "--jobs", 1)
    assert run.returncode == 3
    assert "undecided (2 probes)" in run.stdout
    assert "--limit" in run.stderr


@pytest.mark.parametrize(("limit", "status"), [("none", 0), (500, 3)])
def test_an_explanation_tells_of_the_query_that_was_answered(limit, status):
    ending, [result] = asked("roads.csv", 3, 4, *WEIGHTED, "--limit", limit, "--explain")
    why = result["why"]
    assert ending == status
    assert sum(why["probes"].values()) == result["probes"]
    assert f"length(3, 0) = {LENGTHS[0, 3]}" in why["first_probes"]
    assert ("limit" in why["reason"]) == (result["kept"] is None)


def test_a_worker_refuses_a_graph_whose_lengths_have_changed():
    graph, name = open_graph("roads.csv", weight="km"), GraphName("roads.csv", Reading(weight="km"))
    write_roads(LENGTHS | {(0, 1): 99})
    with pytest.raises(InputError, match="holds another graph"):
        list(answers(graph, name, "greedy", Recipe(), [(0, 1)], LocalWorkers(2)))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (("--weight", "km", "-a", "hubs3"), "counts hops"),
        (("--stretch", 0.9), "at least 1"),
        (("--stretch", "nan"), "at least 1"),
        (("--limit", 5), "only for greedy"),
        ((*WEIGHTED, "--limit", 0), "limit must"),
        ((*WEIGHTED, "--limit", "soon"), "limit must"),
    ],
)
def test_bad_options_are_refused(options, message):
    status, [result] = asked("roads.csv", 0, 1, *options)
    assert status == 2
    assert message in result["error"]
