"""The vectors, as another implementation would read them."""

import json
from collections import defaultdict

import pytest

from localspan_check.cli.main import main
from localspan_check.conform.case_vectors import goals, kept_by, meets, vectors
from localspan_check.harness.implementation import REFERENCE
from localspan_check.mutants import MUTANTS
from localspan_check.run.shrink import shrink
from localspan_spec.model.algorithms import ALGORITHMS
from localspan_spec.model.case_format import from_json_value

LINES = [json.loads(vector.line()) for name in ALGORITHMS for vector in vectors(name)]
CASES = [(from_json_value(line), list(map(tuple, line["edges"])), line) for line in LINES]
GOALS = {(goal.algorithm, goal.name): goal for name in ALGORITHMS for goal in goals(name)}


def printed(capsys, *options):
    with pytest.raises(SystemExit) as ended:
        main(["vectors", *options])
    return ended.value.code, [json.loads(line) for line in capsys.readouterr().out.splitlines()]


def test_the_command_prints_the_vectors_of_the_algorithms_that_are_named(capsys):
    unasked = [line for line in LINES if not line["algorithm"].startswith(("hubs", "greedy"))]
    assert printed(capsys) == printed(capsys, "--json") == (0, unasked)
    assert unasked + printed(capsys, "-a", "hubs3", "-a", "hubs5", "-a", "greedy")[1] == LINES
    assert printed(capsys, "-a", "k2")[1] == [line for line in LINES if line["algorithm"] == "k2"]
    assert {line["algorithm"] for line in printed(capsys, "--tapes")[1]} == {
        line["algorithm"] for line in unasked
    }
    assert printed(capsys, "-a", "k3") == (2, [])


def test_the_local_algorithms_give_the_edges():
    for case, edges, _ in CASES:
        assert kept_by(REFERENCE, case) == edges


@pytest.mark.parametrize("name", [n for n, m in MUTANTS.items() if m.gives_wrong_answers])
def test_the_edges_alone_catch(name):
    miniature = MUTANTS[name]
    own = [(c, edges, line) for c, edges, line in CASES if f"fault:{name}" in line["covers"]]
    assert any(kept_by(miniature, case) != edges for case, edges, _ in own)


def test_every_goal_is_met_by_the_vector_that_names_it():
    covered = {
        (line["algorithm"], name): case for case, _, line in CASES for name in line["covers"]
    }
    assert covered.keys() == GOALS.keys(), "run python -m localspan_check.conform.case_vectors"
    assert [key for key in GOALS if not meets(GOALS[key], covered[key], dropping=False)] == []


def test_every_rule_alone_keeps_some_edge():
    alone = {(v["algorithm"], r[0]) for v in LINES for r in v["rules"] if len(r) == 1}
    assert alone == {(a.name, rule) for a in ALGORITHMS.values() for rule in a.rules}


def test_most_drop_an_edge_and_all_are_small():
    assert sum(len(edges) < len(case.graph.edges) for case, edges, _ in CASES) > 0.8 * len(CASES)
    assert max(case.graph.n for case, _, _ in CASES) <= 16


def test_no_vector_shrinks_further():
    for case, edges, line in CASES:
        goal = GOALS[line["algorithm"], line["covers"][0]]
        dropping = len(edges) < len(case.graph.edges)
        if not goal.name.startswith("erratum:"):
            small = shrink(case, lambda c, _, g=goal, d=dropping: meets(g, c, dropping=d))
            assert small.case == case, goal.name


def ruled(line, rule):
    return {
        tuple(e) for e, rules in zip(line["edges"], line["rules"], strict=True) if rule in rules
    }


def pairs(targets):
    return {(min(v, x), max(v, x)) for v, row in targets for x in row if x not in (None, v)}


def test_the_intermediate_values_account_for_the_rules():
    for line in LINES:
        found = defaultdict(set)
        for values in line["values"].get("colours", [line["values"]]):
            found["center"] |= pairs(enumerate(values.get("centers", ())))
            found["representative"] |= pairs(enumerate(zip(values.get("anchor", ()))))
            found["hub"] |= pairs(enumerate(values.get("hubs", ())))
            found["uncovered"] |= pairs(enumerate(values.get("uncovered", ())))
            found["tree"] |= pairs(enumerate(zip(values.get("parent", ()))))
            for played in values.get("rounds", ()):
                join, leave = ("remote",) * 2 if "kind" in values else ("join", "leave")
                found[join] |= pairs((v, [u]) for v, u in played["joined"])
                found[leave] |= pairs(played["left"])
            if "kind" in values:
                clustered = [v for v, kind in enumerate(values["kind"]) if kind == "clustered"]
                assert sorted(v for a in values["clusters"] for v in a) == clustered
        for rule in (
            "center",
            "representative",
            "tree",
            "join",
            "leave",
            "remote",
            "hub",
            "uncovered",
        ):
            assert found[rule] == ruled(line, rule)
