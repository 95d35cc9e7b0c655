"""The profiles meet the premises of the arguments in docs/reference/profiles.md."""

from math import exp, log

import pytest

from localspan_spec.model.algorithms import HUBS3, HUBS5, K2, SPANNER3, SPANNER5
from localspan_spec.model.recipe import Profile, Recipe
from localspan_spec.model.sampling import CERTAIN

SIZES = [*range(2, 130), *(10**e + 1 for e in range(3, 15)), 2**48]


def unclustered_cost(threshold, rates):
    """A bound on the expected edges that a vertex of any class keeps for want of a center."""
    feet = (threshold * 2**i for i in range(len(rates)))
    return max((2 * d * exp(-rate * d) for d, rate in zip(feet, rates, strict=True)), default=0)


def test_unclustered_vertices_cost_no_more_than_their_share():
    for n in SIZES:
        params, rates = SPANNER3.plan(n, n - 1, Recipe())
        per_vertex = [draws / n for draws in rates.center_draws]
        assert unclustered_cost(params.threshold, per_vertex) <= n ** (1 / 2)

        params, rates = SPANNER5.plan(n, n - 1, Recipe())
        per_vertex = [draws / n for draws in rates.heavy_center_draws]
        # The argument of docs/reference/profiles.md, with its constant: about e^(3/2) n^(1/3).
        assert unclustered_cost(params.heavy, per_vertex) <= exp(1.5) * params.heavy / n ** (1 / 3)
        per_vertex = [chance / CERTAIN for chance in rates.light_center_chances]
        assert unclustered_cost(params.light, per_vertex) <= n ** (1 / 3)
        assert rates.samples + 1 >= 0.7 * len(per_vertex)


def test_the_higher_thresholds_of_the_hub_rule_cost_only_logarithms():
    for n in SIZES:
        params, rates = HUBS3.plan(n, n - 1, Recipe())
        assert params.threshold <= 4 * n ** (1 / 2) * log(n) + 1
        per_vertex = [draws / n for draws in rates.center_draws]
        assert unclustered_cost(params.threshold, per_vertex) <= params.threshold

        params, rates = HUBS5.plan(n, n - 1, Recipe())
        assert params.light <= 2 * n ** (1 / 3) * log(n) ** 2 + 1
        per_vertex = [draws / n for draws in rates.heavy_center_draws]
        assert unclustered_cost(params.heavy, per_vertex) <= exp(1.5) * params.heavy / n ** (1 / 3)
        per_vertex = [chance / CERTAIN for chance in rates.light_center_chances]
        assert unclustered_cost(params.light, per_vertex) <= params.light
        assert rates.samples + 1 >= 0.7 * len(per_vertex)


@pytest.mark.parametrize("profile", Profile)
@pytest.mark.parametrize(("own", "base"), [(HUBS3, SPANNER3), (HUBS5, SPANNER5)])
def test_the_hub_rule_lengthens_no_piece_and_adds_no_center(own, base, profile):
    for n in SIZES:
        (params, rates), (before, drawn) = (
            a.plan(n, n - 1, Recipe(profile=profile)) for a in (own, base)
        )
        for name in {"bucket", "subset"} & vars(before).keys():
            assert getattr(params, name) == getattr(before, name)
        for name in vars(rates).keys() - {"samples"}:
            pairs = zip(getattr(rates, name), getattr(drawn, name), strict=False)
            assert all(ours <= theirs for ours, theirs in pairs)


def test_centers_are_few():
    for n in SIZES:
        assert sum(SPANNER3.plan(n, n - 1, Recipe())[1].center_draws) <= 6 * n ** (1 / 2) + log(n)
        rates = SPANNER5.plan(n, n - 1, Recipe())[1]
        assert sum(rates.heavy_center_draws) <= n ** (1 / 3) * (log(n) + 1)
        assert sum(rates.light_center_chances) / CERTAIN * n <= 6 * n ** (2 / 3)


@pytest.mark.parametrize("profile", Profile)
def test_stranded_vertices_are_rare(profile):
    for n in SIZES:
        params, rates = K2.plan(n, n - 1, Recipe(profile=profile))
        assert (1 - rates.center_chance / CERTAIN) ** params.ball <= 1 / n
