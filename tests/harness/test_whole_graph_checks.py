"""What a whole-graph program is given, and how its answer is judged."""

import math
import random
import re
from dataclasses import replace
from fractions import Fraction
from itertools import combinations

import networkx as nx
import pytest

from localspan_check.conform.programs import Function, SizeFormula
from localspan_check.engines.sampled import generated
from localspan_check.harness.implementation import UntestableError
from localspan_check.harness.programs import (
    Domain,
    Feature,
    GlobalProgram,
    ProgramInput,
    SizeLimits,
)
from localspan_check.run.examine import examine
from localspan_spec.model.algorithms import ANY_SPANNER
from localspan_spec.model.case import Case
from localspan_spec.model.case_format import dumps, loads
from localspan_spec.model.errors import InputError
from localspan_spec.model.graph import Graph, edge
from localspan_spec.model.params import ProgramParams
from localspan_spec.model.tapes import Tape

WEIGHTED = Domain(weighted=True)
CASES = [generated(ANY_SPANNER.name, 0, number) for number in range(200)]


def case_of(lengths, stretch, seed=1):
    lengths = {edge(*e): float(x) for e, x in lengths.items()}
    graph = Graph.from_edges(1 + max(e.high for e in lengths), lengths)
    stretch = Fraction(stretch)
    params = ProgramParams(stretch.numerator, stretch.denominator, seed, 1)
    return Case(ANY_SPANNER, Graph(graph.neighbors, lengths), params, Tape())


def clique(n, seed=1):
    return case_of(dict.fromkeys(combinations(range(n), 2), 1), 3, seed)


def failures(case, function, limits=None, **options):
    program = Function(function, WEIGHTED, limits or SizeLimits(), **options)
    return [violation.property for violation in examine(case, program).violations]


def keeping(*pairs):
    return lambda G, stretch, weight, seed: pairs


def test_the_input_is_plain_decimals_and_whole_numbers_have_no_point():
    case = case_of({(0, 1): 1e22, (1, 2): 1e-7, (0, 2): 0}, "2.5", seed=8)
    assert ProgramInput.of(case).text() == f"3 3 2.5 7\n0 1 1{'0' * 22}\n0 2 0\n1 2 0.0000001\n"


def test_every_input_reads_back_as_its_case():
    for case in map(WEIGHTED.adapted, CASES):
        text = ProgramInput.of(case).text()
        assert re.fullmatch(r"[0-9. \n]+", text)
        (n, m, stretch, seed), *rows = (line.split() for line in text.splitlines())
        assert (int(n), int(m), Fraction(stretch)) == (case.graph.n, len(rows), case.params.stretch)
        assert 0 <= int(seed) < 2**31
        lengths = {edge(int(u), int(v)): float(x) for u, v, x in rows}
        assert lengths == {e: case.graph.length(e) for e in case.graph.edges}
        assert ProgramInput.of(*loads(dumps(case))).text() == text


def lengths_in(given):
    return [x for _, _, x in given.edges]


def is_disconnected(given):
    G = nx.empty_graph(given.n)
    G.add_weighted_edges_from(given.edges)
    return not nx.is_connected(G)


HAS = {
    Feature.FRACTIONAL_STRETCH: lambda given: given.stretch % 1 != 0,
    Feature.EVEN_STRETCH: lambda given: math.floor(given.stretch) % 2 == 0,
    Feature.STRETCH_1: lambda given: given.stretch == 1,
    Feature.ZERO_LENGTHS: lambda given: 0 in lengths_in(given),
    Feature.FRACTIONAL_LENGTHS: lambda given: any(x % 1 for x in lengths_in(given)),
    Feature.EXTREME_LENGTHS: lambda given: any(
        x and not 1e-3 <= x <= 1e6 for x in lengths_in(given)
    ),
    Feature.TIED_LENGTHS: lambda given: len(set(lengths_in(given))) < len(given.edges),
    Feature.DISCONNECTED: is_disconnected,
    Feature.EDGELESS: lambda given: not given.edges,
}


@pytest.mark.parametrize("feature", Feature)
def test_each_feature_is_tried_unless_it_is_left_out(feature):
    assert any(HAS[feature](ProgramInput.of(WEIGHTED.adapted(case))) for case in CASES)
    others = random.Random(0)
    for case in CASES:
        without = {feature, *others.sample(list(Feature), others.randrange(4))}
        domain = Domain(True, without=without, max_n=others.choice((None, 7)))
        adapted = domain.adapted(case)
        assert not [f for f in without if HAS[f](ProgramInput.of(adapted))]
        assert adapted.graph.n <= (domain.max_n or math.inf)
        assert domain.adapted(adapted) is adapted


def test_an_unweighted_program_gets_unit_lengths_and_only_the_listed_stretches():
    domain = Domain(stretches=(Fraction(3), Fraction(9, 2)))
    inputs = [ProgramInput.of(domain.adapted(case)) for case in CASES]
    assert {x for given in inputs for x in lengths_in(given)} == {1}
    assert {given.stretch for given in inputs} == set(domain.stretches)


@pytest.mark.parametrize(
    ("kept", "failing"),
    [
        ([(0, 1), (2, 1), (2, 3)], []),
        ([(0, 1), (2, 3)], ["stretch"]),
        ([(0, 1), (0, 2), (2, 3)], ["stretch"]),
        ([(0, 1), (1, 2), (2, 3), (1, 0)], ["subgraph"]),
        ([(0, 1), (1, 2), (2, 3), (0, 3)], ["subgraph"]),
        ([(0, 1), (1, 2), (2, 3), (2, 2)], ["subgraph"]),
        ([(0, 1), (1, 2), (2, 3), (2, 4)], ["subgraph"]),
        ([(0, 1), (1, 2), (2, -1)], ["subgraph"]),
        ([(0, 1), (1, "2")], ["answers"]),
    ],
)
def test_an_answer_fails_the_property_that_it_breaks(kept, failing):
    case = case_of({(0, 1): 1, (1, 2): 2, (0, 2): 5, (2, 3): 1}, 2)
    assert failures(case, keeping(*kept)) == failing


@pytest.mark.parametrize("scale", [1e-300, 1e-9, 1, 1e9, 1e300])
def test_rounding_is_forgiven_at_every_scale_and_nothing_more(scale):
    def triangle(excess):
        sides = {(0, 1): 0.1 * scale, (1, 2): 0.2 * scale, (0, 2): 0.3 * scale / (1 + excess)}
        return case_of(sides, 1)

    path = keeping((0, 1), (1, 2))
    assert failures(triangle(1e-15), path) == []
    assert failures(triangle(1e-10), path) == ["stretch"]
    assert failures(triangle(1e-10), path, tolerance=1e-8) == []


def test_an_edge_of_length_zero_needs_a_detour_of_length_zero():
    path = keeping((0, 1), (1, 2))
    assert failures(case_of({(0, 1): 0, (1, 2): 0, (0, 2): 0}, 1), path) == []
    assert failures(case_of({(0, 1): 5e-324, (1, 2): 0, (0, 2): 0}, 1000), path) == ["stretch"]


def star_and(extra):
    """A right spanner of a clique, with so many edges that it does not need."""

    def spanner(G, stretch, weight, seed):
        others = [e for e in G.edges if 0 not in e]
        return [*G.edges(0), *others[: extra(random.Random(seed))]]

    return spanner


@pytest.mark.parametrize(
    ("limits", "failing"),
    [
        (SizeLimits(each_run=SizeFormula("2*n - 2")), []),
        (SizeLimits(each_run=SizeFormula("2*n - 3")), ["size"]),
        (SizeLimits(ratio=2), []),
        (SizeLimits(ratio=1.99), ["size"]),
        (SizeLimits(mean=SizeFormula("2*n - 2")), []),
        (SizeLimits(mean=SizeFormula("1.6 * n")), ["size"]),
    ],
)
def test_a_size_is_held_to_exactly_its_limit(limits, failing):
    assert failures(clique(10), star_and(lambda _: 9), limits) == failing


def test_a_true_bound_on_the_mean_survives_runs_that_are_far_above_it():
    sometimes_all = star_and(lambda chance: 36 if chance.random() < 0.25 else 0)
    limits = SizeLimits(mean=SizeFormula("9 + 36/4"))
    assert not any(failures(clique(10, seed), sometimes_all, limits) for seed in range(1, 60))


def test_a_mean_that_a_few_large_runs_raise_over_its_bound_is_caught():
    often_all = star_and(lambda chance: 500 if chance.random() < 0.3 else 0)
    limits = SizeLimits(mean=SizeFormula("85"))
    assert any(failures(clique(30, seed), often_all, limits) for seed in range(1, 20))


def test_a_greedy_that_takes_ties_in_the_order_of_the_input_is_within_the_ratio_1():
    class InOrder(GlobalProgram):
        def run(self, given):
            H = nx.empty_graph(given.n)
            for u, v, _ in given.edges:
                if v not in nx.single_source_shortest_path_length(H, u, 3):
                    H.add_edge(u, v)
            return H.edges

    case = clique(20)
    shuffled = replace(case, params=replace(case.params, order=2))
    examined = examine(shuffled, InOrder("greedy", Domain(), SizeLimits(ratio=1), 0))
    assert examined.trial.sizes["kept"] > examined.trial.sizes["greedy"]
    assert examined.violations == []


@pytest.mark.parametrize(
    "text", ["", "n +", "x", "n.real", "__import__('os')", "[n]", "log()", "n if m else t", "'3'"]
)
def test_a_size_formula_is_arithmetic_and_nothing_else(text):
    with pytest.raises(InputError, match="no size bound"):
        SizeFormula(text)


def test_a_size_formula_with_no_value_on_a_graph_is_the_users_error_and_no_violation():
    with pytest.raises(UntestableError) as stop:
        failures(clique(4), star_and(lambda _: 0), SizeLimits(SizeFormula("m / (n - 4)")))
    assert stop.value.status == 2
