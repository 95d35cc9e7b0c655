"""The algorithms by name: their rules, parameters, tapes and profiles."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from localspan_spec.model import params, profiles, tapes
from localspan_spec.model.errors import InputError, require_range
from localspan_spec.model.randomness import MAX_VERTICES
from localspan_spec.model.rates import Rates
from localspan_spec.model.recipe import Recipe
from localspan_spec.model.rules import Rule


@dataclass(frozen=True)
class Algorithm:
    """All that is known of an algorithm without running it."""

    name: str
    rules: tuple[Rule, ...]
    """In order: a YES names the first rule that keeps the edge."""
    params_type: type[params.Params]
    tape_type: type[tapes.Tape]
    _profile: Callable[[int, int, Recipe], tuple[params.Params, Rates]]

    def plan(self, n: int, max_degree: int, recipe: Recipe) -> tuple[params.Params, Rates]:
        """The parameters and sampling rates for a graph of this size."""
        require_range("the number of vertices", n, 0, MAX_VERTICES)
        return self._profile(max(n, 2), max_degree, recipe)

    def derive(self, n: int, max_degree: int, recipe: Recipe) -> tuple[params.Params, tapes.Tape]:
        """The parameters and the seeded tape for a graph of this size, with no O(n) work."""
        chosen, rates = self.plan(n, max_degree, recipe)
        return chosen, rates.tape(recipe.source(n), n)


_K2_RULES = (Rule.STRANDED, Rule.REMOTE, Rule.TREE, Rule.MARKED, Rule.UNENGAGED, Rule.INDIRECT)

SPANNER3 = Algorithm(
    "spanner3",
    (Rule.LIGHT, Rule.CENTER, Rule.UNCLUSTERED, Rule.BUCKET),
    params.Spanner3Params,
    tapes.Spanner3Tape,
    profiles.spanner3,
)
SPANNER5 = Algorithm(
    "spanner5",
    (Rule.LIGHT, Rule.CENTER, Rule.REPRESENTATIVE, Rule.UNCLUSTERED, Rule.BUCKET, Rule.SUBSET),
    params.Spanner5Params,
    tapes.Spanner5Tape,
    profiles.spanner5,
)
BASWANA_SEN = Algorithm(
    "baswana-sen",
    (Rule.JOIN, Rule.LEAVE),
    params.BaswanaSenParams,
    tapes.BaswanaSenTape,
    profiles.baswana_sen,
)
K2 = Algorithm("k2", _K2_RULES, params.K2Params, tapes.K2Tape, profiles.k2)
K2_DECOMPOSED = Algorithm(
    "k2-decomposed",
    _K2_RULES,
    params.K2DecomposedParams,
    tapes.K2DecomposedTape,
    profiles.k2_decomposed,
)

ALGORITHMS: Mapping[str, Algorithm] = {
    algorithm.name: algorithm for algorithm in (SPANNER3, SPANNER5, BASWANA_SEN, K2, K2_DECOMPOSED)
}


def algorithm_named(name: str) -> Algorithm:
    """The algorithm with this name."""
    if name not in ALGORITHMS:
        raise InputError(f"algorithm must be one of {', '.join(ALGORITHMS)}, not {name!r}")
    return ALGORITHMS[name]
