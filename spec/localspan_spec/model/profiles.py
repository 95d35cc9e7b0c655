"""Parameters and sampling rates from the size of the graph, under each profile.

Every function takes `n >= 2`, an upper bound on the degree, and the recipe.
docs/reference/profiles.md states the formulas, and why those of `compact` keep the bounds.
"""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from math import ceil, isqrt

from localspan_spec.model.arithmetic import power
from localspan_spec.model.errors import InputError
from localspan_spec.model.params import (
    BaswanaSenParams,
    GreedyParams,
    HubParams,
    Hubs3Params,
    Hubs5Params,
    K2DecomposedParams,
    K2Params,
    Spanner3Params,
    Spanner5Params,
)
from localspan_spec.model.rates import (
    BaswanaSenRates,
    GreedyRates,
    K2DecomposedRates,
    K2Rates,
    Spanner3Rates,
    Spanner5Rates,
)
from localspan_spec.model.recipe import MAX_K, Profile, Recipe
from localspan_spec.model.sampling import chance


def _halving(first: Fraction, threshold: int, most_degree: int) -> list[Fraction]:
    """The paper's number of centers for each class that can occur: half as many each time."""
    return [first / 2 ** (c - 1) for c in _classes(threshold, most_degree)]


def _expecting(
    centers: Callable[[int], Fraction], n: int, threshold: int, most_degree: int
) -> list[Fraction]:
    """How many centers give a vertex at the foot of class c `centers(c)` of them on average."""
    return [centers(c) * n / (2 ** (c - 1) * threshold) for c in _classes(threshold, most_degree)]


def _classes(threshold: int, most_degree: int) -> range:
    return range(1, (max(most_degree - 1, 0) // threshold).bit_length() + 1)


_LN_2 = Fraction(7, 10)
"""Just over ln 2: so many more centers per class halve the chance of having none."""


def spanner3(n: int, max_degree: int, recipe: Recipe) -> tuple[Spanner3Params, Spanner3Rates]:
    """The profile of spanner3."""
    root = power(n, Fraction(1, 2))
    return _spanner3(n, ceil(root if recipe.profile is Profile.PAPER else root / 2), recipe)


def _spanner3(n: int, threshold: int, recipe: Recipe) -> tuple[Spanner3Params, Spanner3Rates]:
    root = power(n, Fraction(1, 2))
    if recipe.profile is Profile.PAPER:
        bucket, centers = ceil(root), _halving(root * recipe.ln(n), threshold, n - 1)
    else:
        bucket = ceil(2 * root * recipe.ln(n))
        centers = _expecting(lambda c: _LN_2 * c, n, threshold, n - 1)
    return Spanner3Params(threshold, bucket), Spanner3Rates(tuple(map(ceil, centers)))


def spanner5(n: int, max_degree: int, recipe: Recipe) -> tuple[Spanner5Params, Spanner5Rates]:
    """The profile of spanner5."""
    third = power(n, Fraction(1, 3))
    return _spanner5(n, ceil(third if recipe.profile is Profile.PAPER else third / 2), recipe)


def _spanner5(n: int, light: int, recipe: Recipe) -> tuple[Spanner5Params, Spanner5Rates]:
    third, two_thirds = power(n, Fraction(1, 3)), power(n, Fraction(2, 3))
    heavy = max(ceil(two_thirds), light + 1)
    if recipe.profile is Profile.PAPER:
        bucket, subset = ceil(two_thirds), ceil(third)
        heavy_centers = _halving(third * recipe.ln(n), heavy, n - 1)
        light_centers = _halving(two_thirds * recipe.ln(n), light, heavy)
    else:
        bucket, subset = ceil(2 * two_thirds * recipe.ln(n)), 4 * ceil(third / 2)
        # An unclustered heavy vertex keeps n^(1/3) times its share, so must be as much rarer.
        more = max(Fraction(0), recipe.ln(n) / 3 - Fraction(3, 2))
        heavy_centers = _expecting(lambda c: _LN_2 * c + more, n, heavy, n - 1)
        light_centers = _expecting(lambda c: _LN_2 * c, n, light, heavy)
    return Spanner5Params(light, heavy, bucket, subset), Spanner5Rates(
        heavy_center_draws=tuple(map(ceil, heavy_centers)),
        light_center_chances=tuple(chance(count / n) for count in light_centers),
        samples=ceil(recipe.ln(n)),
    )


_FARTHEST = 9
"""The greatest stretch that the hub rule makes use of. Its probes double with every 2 more."""


def _hub_rule(name: str, least: int, recipe: Recipe) -> HubParams:
    """The same under both profiles, and for every n."""
    stretch = least if recipe.stretch is None else int(recipe.stretch)
    if stretch < least:
        raise InputError(f"{name} has a stretch of at least {least}, not {stretch}")
    if stretch < 5:
        return HubParams(stretch, hubs=4, degree_per_hub=8, scan=256)
    return HubParams(min(stretch, _FARTHEST), hubs=2, degree_per_hub=16, scan=256)


def hubs3(n: int, max_degree: int, recipe: Recipe) -> tuple[Hubs3Params, Spanner3Rates]:
    """The profile of hubs3: that of spanner3, from a threshold that is higher by a logarithm."""
    threshold = ceil(4 * power(n, Fraction(1, 2)) * recipe.ln(n))
    base, rates = _spanner3(n, threshold, recipe)
    return Hubs3Params(**vars(base), **vars(_hub_rule("hubs3", 3, recipe))), rates


def hubs5(n: int, max_degree: int, recipe: Recipe) -> tuple[Hubs5Params, Spanner5Rates]:
    """The profile of hubs5: that of spanner5, from thresholds that are higher by logarithms."""
    light = ceil(2 * power(n, Fraction(1, 3)) * recipe.ln(n) ** 2)
    base, rates = _spanner5(n, light, recipe)
    return Hubs5Params(**vars(base), **vars(_hub_rule("hubs5", 5, recipe))), rates


def baswana_sen(
    n: int, max_degree: int, recipe: Recipe
) -> tuple[BaswanaSenParams, BaswanaSenRates]:
    """The profile of baswana-sen, which has no constant to choose."""
    survival = chance(power(n, Fraction(-1, recipe.k)))
    return BaswanaSenParams(recipe.k), BaswanaSenRates(survival, recipe.k)


def k2(n: int, max_degree: int, recipe: Recipe) -> tuple[K2Params, K2Rates]:
    """The profile of k2."""
    third = power(n, Fraction(1, 3))
    size = ceil(third * recipe.ln(n))
    boost = recipe.ln(n) if recipe.profile is Profile.PAPER else 1
    lowest = ceil(power(n, Fraction(1, recipe.k)) * boost)
    _, remote = baswana_sen(n, max_degree, recipe)
    return K2Params(recipe.k, size, size, lowest), K2Rates(
        center_chance=chance(boost / third), mark_chance=chance(1 / third), remote=remote
    )


def k2_decomposed(
    n: int, max_degree: int, recipe: Recipe
) -> tuple[K2DecomposedParams, K2DecomposedRates]:
    """The profile of k2-decomposed: R and k' of the paper's last corollary, with R² ≤ Δ."""
    k, alpha = recipe.k, recipe.alpha
    beta = 3 / (Fraction(3, 2) - alpha) - 2
    blocks = min(ceil(power(n, 1 / (k * (2 + beta)))), max(1, isqrt(max_degree)))
    inner_k = ceil(k * (1 + 2 / alpha))
    if inner_k > MAX_K:
        raise InputError(
            f"k(1 + 2/alpha) must be from 1 to {MAX_K:,}; lower k ({k}) or raise alpha "
            f"({float(alpha):g})"
        )
    inner, rates = k2(n, max_degree, replace(recipe, k=inner_k))
    return K2DecomposedParams(**vars(inner), blocks=blocks), K2DecomposedRates(rates, blocks)


def greedy(n: int, max_degree: int, recipe: Recipe) -> tuple[GreedyParams, GreedyRates]:
    """The stretch of the recipe, or 3 if it has none. Both profiles give the same."""
    stretch = Fraction(3 if recipe.stretch is None else recipe.stretch)
    return GreedyParams(stretch.numerator, stretch.denominator), GreedyRates()
