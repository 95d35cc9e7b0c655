"""greedy over the protocol: the probe `length`, and clients that know nothing of it."""

import json
import sys
from contextlib import closing
from fractions import Fraction
from pathlib import Path

import pytest

from localspan_check.conform.client import Client
from localspan_check.conform.process import Limits
from localspan_check.engines.sampled import generated
from localspan_check.run.examine import examine
from localspan_check.status import Status
from localspan_spec.model.algorithms import GREEDY
from localspan_spec.model.case import Case
from localspan_spec.model.graph import Graph
from localspan_spec.model.recipe import Recipe
from support import names

CLIENT = (sys.executable, "-S", str(Path(__file__).with_name("greedy_client.py")))
RELEASED = ["spanner3", "spanner5", "baswana-sen", "k2", "k2-decomposed"]


def triangle(lengths, stretch):
    edges = [(0, 1), (1, 2), (0, 2)]
    graph = Graph.from_edges(3, edges)
    if lengths:
        graph = graph.with_lengths(dict(zip(edges, lengths, strict=True)))
    return Case.seeded(GREEDY, graph, Recipe(stretch=Fraction(stretch)))


def examined(cases, *fault):
    with closing(Client([*CLIENT, *fault], limits=Limits(timeout=120))) as client:
        return [examine(case, client) for case in cases]


def broken(cases, *fault):
    return {v.property for result in examined(cases, *fault) for v in result.violations}


def test_a_right_client_passes_generated_cases():
    cases = [generated("greedy", 0, number) for number in range(30)]
    cases = [case for case in cases if len(case.graph.edges) <= 10]
    assert {case.graph.lengths is None for case in cases} == {True, False}
    results = examined(cases)
    assert not [violation for result in results for violation in result.violations]
    assert sum(len(r.trial.kept) < r.case.graph.edge_count for r in results) >= 3


@pytest.mark.parametrize(
    ("fault", "lengths", "stretch", "properties"),
    [
        ("ignores-lengths", (3, 4, 5), "1.4", {"agreement"}),
        ("ignores-lengths", (0, 1, 1), "1", {"agreement"}),
        # In doubles the sum of the two short sides is the long one. Exactly, it is more.
        ("rounds", (2.0**-60, 1, 1), "1", {"agreement", "stretch"}),
        ("rounds", (1e308, 1.7e308, 1.7e308), "1.5", {"agreement", "stretch"}),
        # In doubles 1.4 × 45 is below 63.
        ("rounds", (31, 32, 45), "1.4", {"agreement"}),
    ],
)
def test_a_wrong_client_fails_where_the_right_one_passes(fault, lengths, stretch, properties):
    case = triangle(lengths, stretch)
    assert broken([case]) == set()
    assert broken([case], fault) >= properties


@pytest.mark.slow
@pytest.mark.parametrize("fault", ["ignores-lengths", "rounds"])
def test_the_gate_finds_a_wrong_client_by_itself(cli, fault):
    options = ("--level=quick", "--engine=sampled", "--jobs=1", "--fail-fast", "--no-shrink")
    status, _ = cli("conform", *options, "--timeout=120", "--", *CLIENT, fault)
    assert status == Status.VIOLATED
    saved = min(Path("localspan-reports").glob("greedy-*.json"))
    assert json.loads(saved.read_text())["format"] == 3
    assert cli("replay", saved, "--", *CLIENT, fault)[0] == Status.VIOLATED
    assert cli("replay", saved, "--", *CLIENT)[0] == Status.PASSED


@pytest.mark.parametrize("lengths", [None, (5e-324, 1e-323, 1.5e-323)])
def test_each_length_costs_one_probe(lengths):
    (result,) = examined([triangle(lengths, 1)])
    assert not result.violations
    # An index, a length past the end and three degrees; then two or three lists with their lengths.
    costs = {5 + lists * (3 + 2) for lists in (2, 3)}
    assert {asked.reply.probes for asked in result.trial.fresh} == costs


def test_a_length_before_the_start_of_a_list_is_an_illegal_probe():
    (result,) = examined([triangle((3, 4, 5), 1)], "probes-before-0")
    assert names(result.violations[0].message, "position -1")


def test_a_client_of_the_release_passes_and_is_never_asked_about_greedy(cli, bridge):
    Path("roads.txt").write_text("0 1 3\n1 2 4\n0 2 5\n")
    options = ("conform", "--graph=roads.txt", "--jobs=1", "--timeout=120")
    status, output = cli(*options, "--json", "--", *bridge)
    (verdict,) = (json.loads(line) for line in output.splitlines() if line.startswith("{"))
    assert (status, list(verdict["tallies"])) == (Status.PASSED, RELEASED)
    status, output = cli(*options, "--weight=3", "--", *bridge)
    assert status == Status.BAD_INPUT
    assert names(output, "does not offer greedy")
