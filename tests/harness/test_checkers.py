"""What the mutants cannot show of the checkers: faults of the specification, and edge cases."""

from dataclasses import replace

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from localspan import GraphOracle, InputError
from localspan_check import strategies
from localspan_check.algorithms.k2.steps import K2Step
from localspan_check.algorithms.k2_decomposed.steps import ColourStep
from localspan_check.algorithms.registry import ENTRIES
from localspan_check.engines.sampled import generated
from localspan_check.harness.case import OracleCase
from localspan_check.harness.implementation import Reference, UntestableError
from localspan_check.harness.meter import IllegalProbeError, Meter, RunawayError
from localspan_check.harness.paths import detour_lengths
from localspan_check.harness.properties import MEANINGS
from localspan_check.harness.results import Property
from localspan_check.harness.selection import Stratified
from localspan_check.mutants import MUTANTS
from localspan_check.run.examine import examine
from localspan_check.status import Status
from localspan_spec.algorithms.k2_clusters import Cluster
from localspan_spec.model.algorithms import K2, K2_DECOMPOSED, SPANNER3
from localspan_spec.model.case import Case
from localspan_spec.model.case_format import dumps, loads
from localspan_spec.model.graph import Edge, Graph
from localspan_spec.model.params import K2DecomposedParams, K2Params, Spanner3Params
from localspan_spec.model.tapes import K2DecomposedTape, K2Tape, PerClass, Spanner3Tape

PATH = Graph.from_edges(4, [(0, 1), (1, 2), (2, 3)])
ONE_CELL = Case(K2, PATH, K2Params(3, 4, 5, 1), K2Tape({0}, set(), (0,) * 4, (0,) * 4))
CLIQUE = Case(
    SPANNER3,
    Graph.from_edges(9, nx.complete_graph(9).edges),
    Spanner3Params(4, 8),
    Spanner3Tape(PerClass((frozenset({0}),))),
)


def broken(examined):
    return {violation.property for violation in examined.violations}


def with_clusters(case, *members):
    solution = ENTRIES["k2"].solve(case)
    clusters = tuple(Cluster(0, frozenset(own)) for own in members)
    return replace(solution, structure=replace(solution.structure, clusters=clusters))


@pytest.mark.parametrize("name", ENTRIES)
@settings(max_examples=25)
@given(data=st.data())
def test_the_reference_holds_on_cases_composed_from_the_public_strategies(name, data):
    graph = data.draw(strategies.graphs().flatmap(strategies.neighbor_orders))
    params = data.draw(strategies.parameters(name, graph))
    case = Case(ENTRIES[name].algorithm, graph, params, data.draw(strategies.tapes(name, graph)))
    assert examine(case).violations == []


@pytest.mark.parametrize("name", ENTRIES)
def test_generated_cases_are_valid_case_files(name):
    for number in range(60):
        case = generated(name, 3, number)
        assert loads(dumps(case)) == [case]


@pytest.mark.parametrize(
    "members",
    [[(0, 1, 2)], [(0, 1, 2, 3), (3,)], [(0, 1, 2, 3), ()]],
    ids=["gap", "twice", "empty"],
)
def test_clusters_that_are_no_partition_are_caught(members):
    examined = examine(OracleCase.of(ONE_CELL, with_clusters(ONE_CELL, *members)))
    assert K2Step.PARTITION in broken(examined)


def test_an_oversized_cluster_is_caught():
    case = replace(ONE_CELL, params=K2Params(3, 3, 5, 1))
    assert broken(examine(OracleCase.of(case, with_clusters(case, range(4))))) == {K2Step.PARTITION}


def test_too_many_clusters_are_caught():
    solution = with_clusters(ONE_CELL, (0, 1), (2, 3))
    assert broken(examine(OracleCase.of(ONE_CELL, solution))) == {K2Step.CLUSTER_COUNT}


def test_a_specification_that_keeps_a_non_edge_is_caught():
    solution = ENTRIES["k2"].solve(ONE_CELL)
    wrong = replace(solution, kept={**solution.kept, Edge(0, 3): ("tree",)})
    assert Property.SUBGRAPH in broken(examine(OracleCase.of(ONE_CELL, wrong)))


def test_stretch_covers_the_edges_that_were_not_asked():
    solution = ENTRIES["k2"].solve(ONE_CELL)
    wrong = replace(solution, kept={e: r for e, r in solution.kept.items() if e != (2, 3)})
    one_edge = Stratified(0, focus=Edge(0, 1), least=1)
    examined = examine(
        OracleCase.of(ONE_CELL, wrong), edges=one_edge, properties={Property.STRETCH}
    )
    assert [v.edge for v in examined.violations] == [(2, 3)]


def test_a_bound_holds_at_equality_and_fails_just_below():
    solution = ENTRIES["spanner3"].solve(CLIQUE)
    trial = examine(CLIQUE).trial
    stretch, probes = max(trial.detours.values()), max(r.probes for *_, r in trial.fresh)

    def broken_at(slack):
        bounds = replace(
            solution.bounds,
            stretch=lambda e: stretch + slack,
            size=len(solution.kept) + slack,
            probes=lambda e: probes + slack,
        )
        return broken(examine(OracleCase.of(CLIQUE, replace(solution, bounds=bounds))))

    assert broken_at(0) == set()
    assert broken_at(-1) == {Property.STRETCH, Property.SIZE, Property.PROBES}


def test_a_case_that_drops_nothing_puts_nothing_at_risk():
    non_vacuous = {name for name, result in examine(ONE_CELL).results.items() if result.non_vacuous}
    assert non_vacuous.isdisjoint(
        {Property.AGREEMENT, Property.STRETCH, Property.SIZE, Property.PROBES}
    )
    assert examine(CLIQUE).results[Property.SIZE].non_vacuous


@pytest.mark.parametrize("bucket", [8, 2**53 - 1])
def test_a_query_that_never_ends_is_stopped(bucket):
    case = replace(CLIQUE, params=Spanner3Params(4, bucket))
    (violation,) = examine(case, MUTANTS["never_ends"]).violations
    assert "stopped after" in violation.message


def test_too_many_colours_for_the_specification_are_refused():
    n = 5000
    tape = K2DecomposedTape(set(), set(), (0,) * n, (0,) * n, range(n))
    graph = Graph.from_edges(n, nx.cycle_graph(n).edges)
    with pytest.raises(InputError, match="5,000 graphs of 5,000 vertices"):
        examine(Case(K2_DECOMPOSED, graph, K2DecomposedParams(1, 1, 1, 1, n), tape))


def test_running_out_of_memory_is_no_violation():
    class Greedy(Reference):
        def start(self, *arguments):
            raise MemoryError

    with pytest.raises(UntestableError) as stopped:
        examine(CLIQUE, Greedy())
    assert stopped.value.status is Status.INCONCLUSIVE


def test_the_meter_vets_and_counts():
    meter = Meter(GraphOracle(PATH), limit=6)
    assert (meter.degree(1), meter.neighbor(1, 2), meter.index(2, 3)) == (2, None, 1)
    assert (meter.probes, meter.touched) == (3, {1, 2})
    for probe in (
        lambda: meter.degree(-1),
        lambda: meter.neighbor(0, -1),
        lambda: meter.index(0, 4),
    ):
        with pytest.raises(IllegalProbeError):
            probe()
    with pytest.raises(RunawayError):
        meter.degree(0)


@pytest.mark.parametrize("n", [30, 450])
def test_detours_are_those_of_networkx(n):
    H = nx.gnm_random_graph(n, n, seed=1)
    pairs = [Edge(v, v + 7) for v in range(20) if not H.has_edge(v, v + 7)]
    expected = [nx.shortest_path_length(H, u).get(v) for u, v in pairs]
    assert None in expected
    assert detour_lengths(n, {Edge(*e) for e in H.edges}, pairs) == expected


def test_every_property_is_explained_and_checked_somewhere():
    checked = {name for entry in ENTRIES.values() for name in entry.properties}
    assert set(MEANINGS) == set(Property)
    assert checked == {*Property, *K2Step, *ColourStep}
