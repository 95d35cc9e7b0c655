"""Each inequality, against laws that are worked out exactly."""

from fractions import Fraction
from itertools import permutations, product
from math import comb, log

import numpy as np
import pytest
from scipy.optimize import linprog

from localspan_check.algorithms.k2.claims import moves_at_least
from localspan_check.statistical import tails


def binomial(coins, chance):
    return [comb(coins, h) * chance**h * (1 - chance) ** (coins - h) for h in range(coins + 1)]


def test_independent_coins_get_the_exact_tail():
    law = binomial(30, Fraction(1, 5))
    for heads in range(-1, 33):
        exact = float(sum(law[max(heads, 0) :]))
        assert tails.at_least(heads, 30, 0.2, None) == pytest.approx(exact, rel=1e-9, abs=0)
    assert tails.no_head(30, 0.2, None) == pytest.approx(0.8**30)


@pytest.mark.parametrize(("coins", "chance", "wise"), [(12, 0.5, 2), (16, 0.25, 4), (18, 0.1, 7)])
def test_no_law_of_bounded_independence_beats_the_bound(coins, chance, wise):
    """Every law of the count with the right first moments is that of some such coins."""
    moments = [[comb(h, j) / comb(coins, j) for h in range(coins + 1)] for j in range(wise + 1)]
    wanted = [chance**j for j in range(wise + 1)]

    def worst(counts):
        objective = [-float(h in counts) for h in range(coins + 1)]
        return -linprog(objective, A_eq=moments, b_eq=wanted).fun

    for heads in range(coins + 1):
        assert worst(range(heads, coins + 1)) <= tails.at_least(heads, coins, chance, wise) + 1e-7
    assert worst([0]) <= tails.no_head(coins, chance, wise) + 1e-7
    # The binomial tail would not do, and the bound is no trivial one.
    far = coins * 3 // 4
    assert tails.at_least(far, coins, chance, None) < worst(range(far, coins + 1))
    assert tails.at_least(far, coins, chance, wise) < 0.3


@pytest.mark.parametrize("wise", [None, 4])
def test_the_bounds_are_exact_for_coins_that_are_certain(wise):
    assert tails.at_least(9, 9, 1, wise) == 1
    assert tails.at_least(1, 9, 0, wise) == 0
    assert tails.no_head(9, 1, wise) == 0
    assert tails.no_head(0, 0.5, wise) == 1


@pytest.mark.parametrize("lowest", [1, 2])
def test_the_tail_of_moves_holds_over_all_orders(lowest):
    cells = 7
    random = np.random.default_rng(lowest)
    systems = [[set(range(c, min(c + lowest + 1, cells))) for c in range(cells)]]
    systems += [
        [{c, *random.choice(cells, lowest + 1).tolist()} for c in range(cells)] for _ in range(5)
    ]
    longest = 0
    for shared in systems:
        chains = []
        for ranks in permutations(range(cells)):
            cell, moves = 0, 0
            while cell not in (order := sorted(shared[cell], key=ranks.__getitem__))[:lowest]:
                cell, moves = order[0], moves + 1
            chains.append(moves)
        longest = max(longest, *chains)
        for t in range(cells):
            share = sum(moves >= t for moves in chains) / len(chains)
            assert share <= moves_at_least(t, cells, lowest)
    assert moves_at_least(longest, cells, lowest) < 0.2


@pytest.mark.parametrize("k", [2, 3, 6])
def test_the_limit_on_moves_is_linear_in_k_and_free_of_n(k):
    for lowest in (8, 32, 128):
        n = lowest**k
        limit = tails.least_limit(
            lambda t, n=n, lowest=lowest: n * n * moves_at_least(t, n, lowest), 1000, 1 / n
        )
        assert limit <= 4 * k


def test_the_least_limit_is_least():
    limit = tails.least_limit(lambda t: 2.0**-t, 100, 1 / 1000)
    assert 2.0 ** -(limit + 1) <= 1 / 1000 < 2.0**-limit
    assert tails.least_limit(lambda t: 1, 100, 0.5) == 100


@pytest.mark.parametrize(("mean", "runs"), list(product([0, 1e-9, 0.01, 0.3], [20, 200])))
def test_an_average_exceeds_its_limit_rarely(mean, runs):
    limit = tails.average_limit(mean, runs, 1e-8)
    law = binomial(runs, mean)
    assert sum(chance for heads, chance in enumerate(law) if heads / runs > limit) <= 1e-8
    assert mean <= limit <= mean + (log(1e8) / 2 / runs) ** 0.5


def test_a_trivial_mean_gives_a_trivial_limit():
    assert tails.average_limit(1.7, 100, 1e-8) == tails.average_limit(0.9, 2, 1e-8) == 1
