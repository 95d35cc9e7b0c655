"""Seeded tapes written out, with the parameters and rates that lead to them."""

from collections.abc import Iterator, Mapping
from dataclasses import asdict, is_dataclass
from fractions import Fraction

import msgspec

from localspan_spec.model.algorithms import algorithm_named
from localspan_spec.model.case import Case
from localspan_spec.model.case_format import to_document
from localspan_spec.model.graph import Graph
from localspan_spec.model.params import HubParams
from localspan_spec.model.recipe import Independence, Profile, Recipe

FORMAT = 1

_SETTINGS = (
    # n, max_degree, seed, k, α. Among them are exact roots, and seeds that need all 64 bits.
    (1, 0, 0, 1, Fraction(1, 2)),
    (10, 9, 1, 2, Fraction(1, 2)),
    (64, 20, 2**64 - 1, 3, Fraction(1, 2)),
    (100, 99, 2**63 + 12345, 4, Fraction(1, 4)),
    (729, 400, 7, 3, Fraction(1, 10)),
)
_WITH_HEAVY_VERTICES = 1400
"""Under the thresholds of the hub rule, the sizes above have hardly a class of centers."""
_STRETCHES = (6, 12)
"""One that the profiles heed, and one that they cut down."""


class TapeVector(msgspec.Struct, frozen=True, omit_defaults=True):
    """`params`, `rates` and `tape` follow from the other fields."""

    format: int
    algorithm: str
    n: int
    max_degree: int
    seed: str
    """In decimal, since not every JSON reader keeps 64 bits."""
    independence: Independence
    profile: Profile
    k: int
    alpha: str
    params: dict[str, int]
    rates: dict[str, int | list[int]]
    tape: dict[str, list[int | list[int]]]
    stretch: int | None = None


def tape_vector(algorithm: str, n: int, max_degree: int, recipe: Recipe) -> TapeVector:
    """What the recipe gives on any graph of this size."""
    named = algorithm_named(algorithm)
    params, rates = named.plan(n, max_degree, recipe)
    written = to_document(
        Case(named, Graph.from_edges(n, ()), params, named.seeded_tape(rates, n, recipe))
    )
    return TapeVector(
        FORMAT,
        algorithm,
        n,
        max_degree,
        str(recipe.seed % 2**64),
        recipe.independence,
        recipe.profile,
        recipe.k,
        str(recipe.alpha),
        written.params,
        _flat(asdict(rates) if is_dataclass(rates) else {}),
        written.tape,
        recipe.stretch,
    )


def tape_vectors(algorithm: str) -> Iterator[TapeVector]:
    """Both sources under both profiles, at several sizes."""
    for n, max_degree, seed, k, alpha in _SETTINGS:
        for independence in Independence:
            for profile in Profile:
                recipe = Recipe(seed, profile, k, alpha, independence)
                yield tape_vector(algorithm, n, max_degree, recipe)
    if issubclass(algorithm_named(algorithm).params_type, HubParams):
        n = _WITH_HEAVY_VERTICES
        for independence in Independence:
            for profile, stretch in zip(Profile, _STRETCHES, strict=True):
                recipe = Recipe(11, profile, independence=independence, stretch=stretch)
                yield tape_vector(algorithm, n, n - 1, recipe)


def _flat(rates: Mapping[str, object]) -> dict[str, int | list[int]]:
    flat: dict[str, int | list[int]] = {}
    for name, rate in rates.items():
        if isinstance(rate, dict):
            flat |= _flat(rate)
        else:
            flat[name] = rate if isinstance(rate, int) else msgspec.convert(rate, list[int])
    return flat
