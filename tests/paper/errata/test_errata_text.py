"""The text as printed: tied to the specification, and to what the paper's own tapes do."""

from dataclasses import replace

import pytest

from localspan_check.algorithms.registry import ENTRIES
from localspan_check.engines.sampled import generated
from localspan_check.paper.errata import ERRATA, stored_cases
from localspan_check.paper.errata.defects import REPAIRED, VERBATIM, Defect
from localspan_check.paper.errata.printed.k2 import EdgeSet
from localspan_check.paper.errata.printed.spanner3 import Algorithm1
from localspan_check.paper.errata.printed.spanner5 import Algorithm2
from localspan_check.paper.errata.reproduction import paper_params, set_aside
from localspan_spec.model.algorithms import ALGORITHMS
from localspan_spec.model.case import Case
from localspan_spec.model.graph import Graph
from localspan_spec.model.recipe import Profile, Recipe
from localspan_spec.model.rules import Kind, Rule


def solved(algorithm, count):
    for number in range(count):
        case = generated(algorithm, 0, number)
        if case.graph.n <= 24:
            yield case, ENTRIES[algorithm].solve(case)


def test_algorithm_1_with_every_repair_is_the_specification():
    dropping = 0
    for case, solution in solved("spanner3", 200):
        assert Algorithm1(case, REPAIRED).edges() == set(solution.kept)
        dropping += len(solution.kept) < len(case.graph.edges)
    assert dropping >= 50


def test_algorithm_2_with_every_repair_is_the_specification_but_for_unclustered_edges():
    alone = set()
    for case, solution in solved("spanner5", 200):
        text = Algorithm2(case, REPAIRED)
        expected = {e for e, rules in solution.kept.items() if rules != (Rule.UNCLUSTERED,)}
        assert text.edges() == expected
        assert {e for e in case.graph.edges if text.query(*e)} == expected
        alone |= {rules[0] for rules in solution.kept.values() if len(rules) == 1}
    assert alone >= {Rule.CENTER, Rule.REPRESENTATIVE, Rule.BUCKET, Rule.SUBSET}


def test_k2_with_every_repair_is_the_specification_where_every_vertex_is_clustered():
    alone, cut = set(), 0
    for case, solution in solved("k2", 300):
        s = solution.structure
        if any(kind is not Kind.CLUSTERED for kind in s.cells.kind.values()):
            continue
        text = EdgeSet(case, REPAIRED)
        assert text.cluster == {v: s.cluster_of[v].members for v in text.vertices}
        assert text.edges() == set(solution.kept)
        assert {e for e in case.graph.edges if text.query(*e)} == set(solution.kept)
        alone |= {rules[0] for rules in solution.kept.values() if len(rules) == 1}
        cut += len(s.clusters) > len(case.tape.centers)
    assert alone == {Rule.TREE, Rule.MARKED, Rule.UNENGAGED, Rule.INDIRECT}
    assert cut >= 10


def paper_runs(name, graph, n):
    """The text under the paper's own tapes for `n` vertices, of which the rest are isolated."""
    erratum = ERRATA[name]
    algorithm = ALGORITHMS[erratum.algorithm]
    for seed in range(12):
        recipe = Recipe(seed=seed, profile=Profile.PAPER, k=2)
        case = Case(algorithm, graph, *algorithm.derive(n, n - 1, recipe))
        assert not any(set_aside(erratum, case))
        assert erratum.run(case, REPAIRED).failure is None
        yield case.tape, erratum.run(case, VERBATIM).failure is not None


def test_mixed_edge_loses_a_bridge_unless_one_end_is_a_center_of_the_other():
    """The bridge joins a star to a vertex whose other neighbours are heavy."""
    hubs, shared, leaves = range(2, 10), range(10, 137), range(137, 152)
    edges = [(0, 1), *((0, x) for x in leaves), *((h, x) for h in hubs for x in (1, *shared))]
    runs = list(paper_runs("mixed-edge", Graph.from_edges(152, edges), 512))
    assert all(failed == (1 not in tape.light_centers[1]) for tape, failed in runs)
    assert {failed for _, failed in runs} == {True, False}


def test_remote_promise_fails_unless_one_of_two_vertices_is_a_center():
    """They are the adjacent roots of two trees of depth 2, whose other vertices are remote."""
    n, children = 8000, 14
    assert 2 * children + 2 < paper_params("k2", n, 2).ball <= children**2
    vertices, edges = iter(range(2, n)), [(0, 1)]
    for root in (0, 1):
        for child in [next(vertices) for _ in range(children)]:
            edges += [(root, child), *((child, next(vertices)) for _ in range(children))]
    runs = list(paper_runs("remote-promise", Graph.from_edges(next(vertices), edges), n))
    assert all(failed == (0 not in tape.centers and 1 not in tape.centers) for tape, failed in runs)
    assert {failed for _, failed in runs} == {True, False}


@pytest.mark.parametrize("added", [10, 100, 1000])
def test_the_list_of_a_heavy_light_center_can_be_any_length(added):
    case = stored_cases(ERRATA["heavy-light-center"]).paper
    query = ERRATA["heavy-light-center"].run(case, VERBATIM).failure.edge
    hub = max(Algorithm2(case, VERBATIM).lists_read(*query), key=case.graph.degree)
    n, rows = case.graph.n, list(case.graph.neighbors)
    rows[hub] += tuple(range(n, n + added))
    grown = replace(case, graph=Graph.from_lists([*rows, *[(hub,)] * added]))
    printed = Algorithm2(grown, frozenset([Defect.HEAVY_LIGHT_CENTER])).lists_read(*query)
    repaired = Algorithm2(grown, REPAIRED).lists_read(*query)
    assert sum(map(grown.graph.degree, printed)) > added + case.params.heavy
    assert max(map(grown.graph.degree, repaired)) <= case.params.heavy
