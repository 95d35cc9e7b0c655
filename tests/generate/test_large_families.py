"""The large cases are what they claim to be."""

import json
from dataclasses import replace

import pytest

from localspan.local.spanner3 import Spanner3
from localspan_check.algorithms.registry import entry_named
from localspan_check.engines import large
from localspan_check.harness import case_format as large_format
from localspan_check.harness.case import SourceCase
from localspan_check.harness.graphs import SparseGraph
from localspan_check.harness.implementation import REFERENCE
from localspan_check.harness.level import Level
from localspan_check.harness.selection import Listed
from localspan_check.run.examine import examine
from localspan_check.run.large_cases import families_of, family_named, made
from localspan_check.run.runner import run_gate
from localspan_check.run.tasks import Request
from localspan_check.run.workers import LocalWorkers
from localspan_check.status import Status
from localspan_spec.algorithms import decomposition
from localspan_spec.model.algorithms import ALGORITHMS
from localspan_spec.model.case import Case

FAMILIES = [(name, family.name) for name in ALGORITHMS for family in families_of(name)]


def modest_cases(algorithm, name):
    family = family_named(algorithm, name)
    size = {"a thicket": 8, "a bush": 4, "a high class": 7}.get(name, 9)
    if family.is_random:
        size = 40 if name == "a profile" else 300
    numbers = range(8 if family.is_random and not family.is_slow else family.count)
    return [made(algorithm, family, 1, n, max(size, family.least)).case for n in numbers]


def answers_and_budgets(case, small):
    solution = entry_named(case.algorithm.name).solve(small.case)
    lists = solution.bounds.all_neighbors
    edges = [small.edge_for(e) for e in case.asked]
    return [(solution.kept.get(e), solution.bounds.probes(e), lists and lists(e)) for e in edges]


def colours_asked(case, small):
    """All that decides answers and budgets. To run k2 on the other colours would take minutes."""
    graph, blocks, ids = small.case.graph, small.case.params.blocks, small.ids
    colour_of = decomposition.colouring(graph, blocks, small.case.tape.shifts)
    colours = dict.fromkeys(colour_of[small.edge_for(e)] for e in case.asked)
    lists = [decomposition.subgraph(graph, colour_of, colour).neighbors for colour in colours]
    named = [{ids[v]: [ids[u] for u in row] for v, row in enumerate(own) if row} for own in lists]
    tape, used = small.case.tape, [v for own in lists for v, row in enumerate(own) if row]
    entries = [(v in tape.centers, v in tape.marked, tape.levels[v]) for v in used]
    ranked = sorted(used, key=lambda v: (tape.ranks[v], v))
    params = vars(small.case.params) | {"blocks": -(-graph.max_degree // blocks)}
    return named, entries, [ids[v] for v in ranked], params


@pytest.mark.parametrize(("algorithm", "name"), FAMILIES)
def test_a_case_maps_back_to_one_with_the_same_answers_and_budgets(algorithm, name):
    for case in modest_cases(algorithm, name):
        assert not examine(case, REFERENCE, edges=Listed(repeats=False)).violations
        if case.source is not None:
            case.graph.validate()
            whole = Case(case.algorithm, case.graph.explicit, case.params, case.tape)
            written = SourceCase(whole, range(case.graph.n))
            facts = colours_asked if algorithm == "k2-decomposed" else answers_and_budgets
            assert facts(case, case.source) == facts(case, written)


@pytest.mark.parametrize(("algorithm", "name"), FAMILIES)
def test_a_saved_case_opens_as_it_was(algorithm, name):
    case = modest_cases(algorithm, name)[0]
    text = large_format.dumps(large_format.to_document(case))
    opened = large_format.from_json_value(json.loads(text))
    assert large_format.dumps(large_format.to_document(opened)) == text
    assert opened.solvable.case.graph == case.solvable.case.graph
    assert answers_and_budgets(opened, opened.solvable) == answers_and_budgets(case, case.solvable)


def test_a_sparse_graph_answers_as_its_lists_do():
    sparse = SparseGraph(9, {0: [range(4, 7), 1], 1: [0, range(5, 8), 2], 2: [1]})
    graph = sparse.explicit
    assert (sparse.edge_count, sparse.max_degree) == (len(graph.edges), graph.max_degree)
    for v, row in enumerate(graph.neighbors):
        assert [sparse.neighbor(v, i) for i in range(len(row) + 1)] == [*row, None]
        assert [sparse.index(v, u) for u in range(9)] == [
            row.index(u) if u in row else None for u in range(9)
        ]


def gaps_with(monkeypatch, change):
    """What a run of spanner3 leaves unexercised once its families are changed."""
    families = [change(family) for family in families_of("spanner3") if not family.is_slow]
    monkeypatch.setattr(large, "families_of", lambda _: families)
    monkeypatch.setattr(large, "family_named", lambda _, n: {f.name: f for f in families}[n])
    request = Request(Level.QUICK, ("spanner3",))
    verdict = run_gate(request, [large.plan(request)], LocalWorkers(1))
    assert verdict.status is Status.INCONCLUSIVE
    return " ".join(verdict.unexercised)


def test_a_large_value_that_no_answer_depends_on_does_not_count(monkeypatch):
    def idle(family):
        def build(entry, choices, size):
            built = family.build(entry, choices, size)
            params = replace(built.case.params, threshold=10**6)
            return built._replace(case=replace(built.case, params=params))

        return replace(family, build=build) if family.name == "many centers" else family

    assert "the quantity 'centers'" in gaps_with(monkeypatch, idle)


def test_a_saving_that_no_case_shows_is_no_pass(monkeypatch):
    def with_one_more(family):
        return replace(family, optimisations={**family.optimisations, "nothing is lost": Spanner3})

    assert "saving: nothing is lost" in gaps_with(monkeypatch, with_one_more)
