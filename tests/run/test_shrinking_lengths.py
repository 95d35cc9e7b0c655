"""The shrinker makes lengths and the stretch plain, and each edge keeps its own length."""

from dataclasses import replace
from fractions import Fraction
from itertools import combinations, pairwise
from random import Random

import pytest

from localspan_check.mutants import MUTANTS
from localspan_check.run.examine import examine
from localspan_check.run.shrink import shrink
from localspan_spec.model.algorithms import GREEDY
from localspan_spec.model.case import Case
from localspan_spec.model.graph import Edge, Graph
from localspan_spec.model.recipe import Recipe


def case_with(lengths, stretch="1.37219"):
    graph = Graph.from_edges(1 + max(map(max, lengths)), lengths).with_lengths(lengths)
    return Case.seeded(GREEDY, graph, Recipe(stretch=Fraction(stretch)))


def intricate(scale=1, n=6):
    """A complete graph whose lengths use all the digits of a double."""
    random = Random(0)
    return case_with({e: random.uniform(1, 3) * scale for e in combinations(range(n), 2)})


def lengths_of(case):
    return sorted(map(case.graph.length, case.graph.edges))


def fails(name, broken):
    def still_fails(case, _):
        violations = examine(case, MUTANTS[name], properties={broken}).violations
        return broken in {violation.property for violation in violations}

    return still_fails


def test_lengths_that_do_not_matter_are_dropped():
    small = shrink(intricate(), lambda case, _: bool(case.graph.edges)).case
    assert (small.graph.n, small.graph.lengths, small.params.stretch) == (2, None, 1)


@pytest.mark.parametrize("scale", [1, 1e-320, 1e-9, 5e307])
def test_lengths_that_only_have_to_differ_become_the_least_integers(scale):
    small = shrink(intricate(scale), lambda case, _: len({*lengths_of(case)} - {0}) >= 3)
    assert (lengths_of(small.case), small.minimal) == ([1, 2, 3], True)


def test_a_stretch_that_only_has_to_be_fractional_becomes_three_halves():
    small = shrink(intricate(), lambda case, _: case.params.stretch.denominator > 1).case
    assert (small.params.numerator, small.params.denominator) == (3, 2)


def test_a_length_that_matters_keeps_its_last_bit_and_stays_on_its_edge():
    case, focus = intricate(), Edge(3, 5)
    length = case.graph.length(focus)
    small = shrink(case, lambda case, e: e is not None and case.graph.length(e) == length, focus)
    assert small.case.graph.lengths == {(0, 1): length}
    assert [small.vertices[v] for v in small.focus] == [3, 5]


def test_merging_two_vertices_keeps_the_lengths_of_a_cycle():
    lengths = dict.fromkeys(pairwise(range(9)), 0.123) | {(0, 8): 0.456}

    def is_cycle_with_both(case, _):
        return len(case.graph.edges) == case.graph.n and {*lengths_of(case)} == {0.123, 0.456}

    small = shrink(case_with(lengths), is_cycle_with_both).case
    assert (small.graph.n, {*lengths_of(small)}) == (3, {0.123, 0.456})


@pytest.mark.parametrize("name", ["ignores_lengths", "rounds_stretch_up"])
def test_a_real_failure_ends_as_a_triangle_that_can_be_checked_by_hand(name):
    case, still_fails = intricate(n=5), fails(name, "agreement")
    assert still_fails(case, None)
    small = shrink(case, still_fails).case
    assert still_fails(small, None)
    assert small.graph.n == 3
    assert {*lengths_of(small)} <= {*range(10)}
    assert small.params.stretch in (1, Fraction(3, 2), 2)


def test_a_failure_by_rounding_keeps_the_digits_that_cause_it():
    case = case_with({(0, 1): 0.1, (1, 2): 0.2, (0, 2): 0.3, (2, 3): 0.7123}, stretch=1)
    still_fails = fails("allows_for_rounding", "stretch")
    small = shrink(case, still_fails).case
    assert still_fails(small, None)
    assert lengths_of(small) == [0.1, 0.2, 0.3]
    assert not still_fails(replace(small, graph=Graph(small.graph.neighbors)), None)
