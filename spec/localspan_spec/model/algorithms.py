"""The algorithms by name: their rules, parameters, tapes and profiles."""

import re
from collections.abc import Callable, Container, Iterable, Mapping
from dataclasses import dataclass, fields
from functools import cache
from typing import Generic

from typing_extensions import TypeVar

from localspan_spec.model import params, plugins, profiles, tapes
from localspan_spec.model.errors import InputError, require_range, require_type
from localspan_spec.model.randomness import MAX_VERTICES
from localspan_spec.model.rates import NoiseRates, NoRates, Rates
from localspan_spec.model.recipe import Recipe
from localspan_spec.model.rules import Rule

OWN = "own."
"""It starts the name of somebody's own LCA, which has no specification and is in valid mode."""

_P_co = TypeVar("_P_co", bound=params.Params, covariant=True, default=params.Params)
_T = TypeVar("_T", bound=tapes.Tape)
_T_co = TypeVar("_T_co", bound=tapes.Tape, covariant=True, default=tapes.Tape)


@dataclass(frozen=True)
class Algorithm(Generic[_P_co, _T_co]):
    """All that is known of an algorithm without running it.

    Raises
    ------
    InputError
        If a name is malformed, a rule is repeated, or the types are not dataclasses of the model.

    Examples
    --------
    >>> SPANNER3.name, SPANNER3.rules[0].value
    ('spanner3', 'light')
    >>> chosen, tape = BASWANA_SEN.derive(1000, 10, Recipe(k=4))
    >>> chosen
    BaswanaSenParams(k=4)
    """

    name: str
    rules: tuple[Rule, ...]
    """In order: a YES names the first rule that keeps the edge."""
    params_type: type[_P_co]
    tape_type: type[_T_co]
    profile: Callable[[int, int, Recipe], tuple[_P_co, Rates[_T_co]]]
    """From n, which is at least 2, an upper bound on the degree, and the recipe."""
    takes_lengths: bool = False
    """Whether its stretch is in the lengths of edges. Any other algorithm counts hops."""

    def __post_init__(self) -> None:
        # Names of algorithms and rules become parts of file names and of other names.
        for name in (self.name, *self.rules):
            if not re.fullmatch(r"[a-z0-9][a-z0-9_-]{0,49}", name.removeprefix(OWN)):
                raise InputError(f"{name!r} must be 1 to 50 lower-case letters, digits, - and _")
        if not self.rules or len(set(self.rules)) < len(self.rules):
            raise InputError(f"{self.name} must have at least one rule, and none twice")
        for cls, base in ((self.params_type, params.Params), (self.tape_type, tapes.Tape)):
            if not issubclass(cls, base) or "__dataclass_fields__" not in vars(cls):
                raise InputError(f"{cls.__name__} must be a dataclass that extends {base.__name__}")
        if list(self.tape_type.layout) != [field.name for field in fields(self.tape_type)]:
            raise InputError(f"{self.tape_type.__name__}.layout must list its fields, in order")

    def plan(self, n: int, max_degree: int, recipe: Recipe) -> tuple[_P_co, Rates[_T_co]]:
        """The parameters and sampling rates for a graph of this size."""
        require_range("the number of vertices", n, 0, MAX_VERTICES)
        if (plugin := supplier(self.name)) is None:
            return self.profile(max(n, 2), max_degree, recipe)
        with plugin.running():
            chosen, rates = self.profile(max(n, 2), max_degree, recipe)
        if not isinstance(chosen, self.params_type):
            raise plugin.misbehaviour("has a profile that does not give its own parameters")
        return chosen, rates

    def seeded_tape(self, rates: Rates[_T], n: int, recipe: Recipe) -> _T:
        """The tape that these rates of the algorithm make of the recipe's seed."""
        source = recipe.source(n)
        if (plugin := supplier(self.name)) is None:
            return rates.tape(source, n)
        with plugin.running():
            tape = rates.tape(source, n)
            if not issubclass(type(tape), self.tape_type):
                raise plugin.misbehaviour("has a profile that does not give its own tape")
            for name, kind in tape.layout.items():
                field = getattr(tape, name)
                if not (isinstance(field, Container) or hasattr(field, "__getitem__")):
                    raise plugin.misbehaviour(f"has a tape whose {name} is no {kind.name}")
        return tape

    def derive(self, n: int, max_degree: int, recipe: Recipe) -> tuple[_P_co, _T_co]:
        """The parameters and the seeded tape for a graph of this size, with no O(n) work."""
        chosen, rates = self.plan(n, max_degree, recipe)
        return chosen, self.seeded_tape(rates, n, recipe)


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
_HUB_RULES = (Rule.HUB, Rule.UNCOVERED)
HUBS3 = Algorithm(
    "hubs3", _HUB_RULES + SPANNER3.rules[1:], params.Hubs3Params, tapes.Spanner3Tape, profiles.hubs3
)
HUBS5 = Algorithm(
    "hubs5", _HUB_RULES + SPANNER5.rules[1:], params.Hubs5Params, tapes.Spanner5Tape, profiles.hubs5
)
GREEDY = Algorithm(
    "greedy", (Rule.UNSPANNED,), params.GreedyParams, tapes.GreedyTape, profiles.greedy, True
)


def _program_profile(
    n: int, max_degree: int, recipe: Recipe
) -> tuple[params.ProgramParams, NoRates]:
    terms = vars(profiles.greedy(n, max_degree, recipe)[0])
    return params.ProgramParams(**terms, seed=recipe.seed % 2**31 + 1, order=1), NoRates()


ANY_SPANNER = Algorithm(
    "any-spanner", (Rule.named("kept"),), params.ProgramParams, tapes.Tape, _program_profile, True
)
"""What a whole-graph program implements: it may keep any edges that give the stretch."""

_BUILT_IN: tuple[Algorithm, ...] = (
    SPANNER3,
    SPANNER5,
    BASWANA_SEN,
    K2,
    K2_DECOMPOSED,
    HUBS3,
    HUBS5,
    GREEDY,
)
ALGORITHMS: Mapping[str, Algorithm] = {algorithm.name: algorithm for algorithm in _BUILT_IN}
"""The built-in ones. No plug-in can take their names."""
ON_REQUEST = frozenset({HUBS3.name, HUBS5.name, GREEDY.name})
"""A class is held to these, and their vectors are printed, only if they are named.

They came after the first release, whose users may know of no others.
"""


def algorithm_names() -> tuple[str, ...]:
    """The built-in algorithms, and then those of plug-ins, which are not loaded for this."""
    return tuple(dict.fromkeys([*ALGORITHMS, *plugins.installed()]))


def algorithm_named(name: str) -> Algorithm:
    """The built-in algorithm or the plug-in with this name."""
    require_type("algorithm", name, str, "a name")
    if name in ALGORITHMS:
        return ALGORITHMS[name]
    if name == ANY_SPANNER.name:
        return ANY_SPANNER
    if name.startswith(OWN):
        return _own(name)
    if name not in plugins.installed():
        raise InputError(f"algorithm must be one of {', '.join(algorithm_names())}, not {name!r}")
    return _supplied(plugins.plugin_named(name))


def supplier(name: str) -> plugins.Plugin | None:
    """The plug-in that supplies the algorithm of this name, if one does."""
    if name in ALGORITHMS or name not in plugins.installed():
        return None
    return plugins.plugin_named(name)


@cache
def _own(name: str) -> Algorithm:
    def profile(n: int, max_degree: int, recipe: Recipe) -> tuple[params.Params, NoiseRates]:
        return params.Params(), NoiseRates()

    return Algorithm(name, (Rule.named("kept"),), params.Params, tapes.NoiseTape, profile)


@cache
def _supplied(plugin: plugins.Plugin) -> Algorithm:
    algorithm: Algorithm = plugin.part("algorithm", Algorithm)
    if algorithm.name != plugin.name:
        raise plugin.error(f"calls itself {algorithm.name}; its entry point must have that name")
    with plugins.blaming_plugins():
        algorithm.derive(2, 1, Recipe())
    return algorithm


def shadowed_plugins(names: Iterable[str]) -> list[plugins.PluginError]:
    """An error for each plug-in that has taken one of these names from a built-in algorithm."""
    return [
        plugin.error("is left out, since a built-in algorithm has that name")
        for name in names
        if name in ALGORITHMS
        for plugin in plugins.installed().get(name, ())
    ]
