"""The proof of greedy and the contract of its loop, against wrong specifications."""

import importlib.util
import sys
from dataclasses import replace
from itertools import combinations, product
from pathlib import Path

import pytest

from localspan_check.algorithms.greedy import contracts, theorems
from localspan_check.prover import proving
from localspan_check.prover.contracts import ContractError, watching
from localspan_check.prover.obligation import Kind, Obligation
from localspan_check.prover.symbolic.source import digest
from localspan_check.status import Status
from localspan_spec.algorithms import greedy
from localspan_spec.model.graph import Graph
from localspan_spec.model.params import GreedyParams
from localspan_spec.model.tapes import GreedyTape

OBLIGATION = Obligation("greedy", Kind.PROOF, ("greedy",), "shown")
KEEP = "            kept[e.low][e.high] = kept[e.high][e.low] = s.lengths[e]\n"
RESULT = "    return [e for e in s.order if e.high in kept[e.low]]"
THROUGH_DROPPED_EDGES = {
    "    for e in s.order:\n": "    chosen = []\n    for e in s.order:\n",
    KEEP: f"            chosen.append(e)\n{KEEP[4:]}",
    RESULT: "    return chosen",
}


@pytest.fixture
def edited(monkeypatch, tmp_path):
    """Load the specification, contracts and theorems anew, with these replacements in them."""

    def load(edits):
        made = []
        for module in (greedy, contracts, theorems):
            text = Path(module.__file__).read_text()
            for old, new in edits.items():
                made += [old] * text.count(old)
                text = text.replace(old, new)
            (path := tmp_path / f"{module.__name__}.py").write_text(text)
            spec = importlib.util.spec_from_file_location(module.__name__, path)
            copy = importlib.util.module_from_spec(spec)
            monkeypatch.setitem(sys.modules, module.__name__, copy)
            monkeypatch.setattr(module.__name__, copy)
            spec.loader.exec_module(copy)
        assert sorted(made) == sorted(edits)
        return copy

    return load


def attempt(loaded, claim, *, accepted=False):
    source = loaded.SOURCE
    if accepted:
        current = [replace(c, digest=digest(c.function, c.holds)) for c in source.contracts]
        source = replace(source, contracts=current)
    return proving.prove(OBLIGATION, replace(loaded.PROOFS[0], source=source), claim, 1_000_000)


def run_under_contract(loaded):
    spanner = watching(loaded.CONTRACTS, loaded.greedy.spanner)
    for case in loaded.cases():
        spanner(case.graph, case.params, case.tape)


@pytest.mark.parametrize("claim", theorems.PROOFS[0].claims)
def test_each_claim_is_proved_from_the_source_with_no_assumed_axiom(claim):
    outcome = attempt(theorems, claim)
    assert (outcome.status, outcome.assumed) == (Status.PASSED, ())
    assert set(outcome.trusted) == {contract.name for contract in contracts.CONTRACTS}


def test_another_order_of_ties_is_proved_too(edited):
    loaded = edited({"-graph.degree(v)": "graph.degree(v)"})
    assert attempt(loaded, "girth").status is Status.PASSED


@pytest.mark.parametrize(
    ("old", "new", "claim", "said"),
    [
        ("params.stretch * ", "(params.stretch + 1) * ", "stretch", "derive dropped-only"),
        ("* lengths[e] for", "* lengths[e] + (e.low == 70001) for", "stretch", "dropped-only"),
        ("params.stretch * ", "", "no-detour", "derive kept-only"),
        ("* lengths[e] for", "* graph.length(e) for", "stretch", "a float is used in arithmetic"),
        ("sorted(graph.edges,", "sorted(graph.edges[:70001],", "stretch", "did not derive"),
        ("return graph.length(e), min", "return 1.0, min", "girth", "derive ascending"),
    ],
)
def test_a_wrong_limit_or_order_is_not_proved(edited, old, new, claim, said):
    outcome = attempt(edited({old: new}), claim)
    assert outcome.status is Status.INCONCLUSIVE
    assert said in outcome.shown


@pytest.mark.parametrize(
    "edits",
    [
        THROUGH_DROPPED_EDGES,
        {"distance + length <= limit": "distance + length <= limit + 1"},
        {"distance + length <= limit": "distance + length < limit"},
    ],
    ids=["through dropped edges", "too far", "strictly within"],
)
def test_a_wrong_loop_breaks_its_contract_and_is_not_proved(edited, edits):
    loaded = edited(edits)
    assert "unspanned_edges or its contract has changed" in attempt(loaded, "stretch").shown
    with pytest.raises(ContractError):
        run_under_contract(loaded)


def test_a_contract_that_fits_a_path_through_dropped_edges_gives_no_proof(edited):
    loaded = edited(THROUGH_DROPPED_EDGES | {"(s.graph, links, link": "(s.graph, every, link"})
    run_under_contract(loaded)
    assert "did not derive dropped-only" in attempt(loaded, "stretch", accepted=True).shown


def test_the_contracts_hold_on_four_vertices_with_every_choice_of_three_lengths():
    complete = Graph.from_edges(4, combinations(range(4), 2))
    for lengths in product([0, 2, 3], repeat=6):
        graph = complete.with_lengths(dict(zip(complete.edges, lengths, strict=True)))
        s = greedy.structure(graph, GreedyParams(3, 2), GreedyTape([0] * 4))
        assert contracts.follows_the_rule(greedy.unspanned_edges(s), s)
        before_last = graph, contracts.links_of(s, s.order), 5
        last = s.order[-1]
        path = contracts.shortest_path(*before_last, *last)
        assert contracts.is_shortest(path, *before_last, *last)
        answer = contracts.has_path_within(*before_last, last, s.limits[last])
        assert contracts.is_within(answer, *before_last, last, s.limits[last])
