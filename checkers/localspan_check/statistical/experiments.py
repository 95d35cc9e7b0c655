"""Statistical claims, and the experiments that test them on unbiased and on biased tapes.

An experiment measures a quantity of one seeded run, against a limit derived before any run.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from random import Random
from typing import Any, NamedTuple, TypeAlias

from localspan_check.statistical.biases import Bias
from localspan_check.statistical.tails import average_limit, least_limit
from localspan_spec.model.algorithms import Algorithm
from localspan_spec.model.params import Params
from localspan_spec.model.randomness import BoundedSource
from localspan_spec.model.rates import Rates
from localspan_spec.model.recipe import Independence, Profile, Recipe
from localspan_spec.model.tapes import Tape

FALSE_ALARM_RATE = 1e-8
"""The greatest probability that one experiment fails on unbiased tapes."""

Observe: TypeAlias = Callable[[Any, Random], float]
"""A function that measures one run, given its tape and a generator for any other choices."""


@dataclass(frozen=True)
class Setting:
    """The algorithm, profile, source of randomness and scale for which an experiment is set up."""

    algorithm: Algorithm
    profile: Profile
    independence: Independence
    n: int
    """The size of the graphs that are held in memory."""
    effort: int
    """A factor on the number of seeds."""

    def plan(self, n: int, max_degree: int, k: int = 3) -> "TapeLaw":
        """The algorithm's own parameters and rates for a graph of this size."""
        return _plan(self, n, max_degree, k)


@dataclass(frozen=True)
class TapeLaw:
    """The distribution of a random tape: n, the recipe, the parameters and the sampling rates."""

    n: int
    recipe: Recipe
    params: Params
    rates: Rates

    @property
    def wise(self) -> int | None:
        """The k for which the tape's words are k-wise independent; None if they are fully so."""
        source = self.recipe.source(self.n)
        return source.independence if isinstance(source, BoundedSource) else None

    def tape(self, seed: int) -> Tape:
        """The tape that a user gets with this seed."""
        return self.rates.tape(replace(self.recipe, seed=seed).source(self.n), self.n)


@lru_cache(maxsize=64)
def _plan(setting: Setting, n: int, max_degree: int, k: int) -> TapeLaw:
    recipe = Recipe(profile=setting.profile, k=k, independence=setting.independence)
    return TapeLaw(n, recipe, *setting.algorithm.plan(n, max_degree, recipe))


@dataclass(frozen=True)
class Experiment:
    """A test that unbiased tapes fail with probability at most `FALSE_ALARM_RATE`."""

    plan: TapeLaw
    observe: Observe
    seeds: int
    limit: float
    averaged: bool
    """Whether the limit is on the average over the seeds, and not on the greatest value."""

    @classmethod
    def of_worst(
        cls, plan: TapeLaw, observe: Observe, seeds: int, tail: Callable[[int], float]
    ) -> "Experiment":
        """The experiment on a count up to n that reaches `t` with chance at most `tail(t)`."""
        return cls(plan, observe, seeds, least_limit(tail, plan.n, FALSE_ALARM_RATE / seeds), False)

    @classmethod
    def of_average(cls, plan: TapeLaw, observe: Observe, seeds: int, mean: float) -> "Experiment":
        """The experiment on a share whose expectation is at most `mean`."""
        return cls(plan, observe, seeds, average_limit(mean, seeds, FALSE_ALARM_RATE), True)

    def measure(self, seed: str) -> float:
        """The average or the greatest value, over the unbiased tapes derived from this seed."""
        values = self._values(seed, None)
        return sum(values) / self.seeds if self.averaged else max(values)

    def rejects(self, seed: str, bias: Bias) -> bool:
        """Whether the biased tapes exceed the limit. It stops as soon as that is certain."""
        total = 0.0
        for value in self._values(seed, bias):
            total += value
            if (total / self.seeds if self.averaged else value) > self.limit:
                return True
        return False

    def _values(self, seed: str, bias: Bias | None) -> Iterator[float]:
        random = Random(seed)
        for _ in range(self.seeds):
            tape = self.plan.tape(random.getrandbits(64))
            yield self.observe(bias.apply(tape) if bias else tape, random)


@dataclass(frozen=True)
class StatisticalClaim:
    """One claim, the experiment that tests it, and the tapes that the experiment must reject."""

    name: str
    quantity: str
    experiment: Callable[[Setting], Experiment]
    controls: tuple[Bias, ...]
    needs_full_independence: bool = False
    """Whether the limit is proved for independent words only. A bounded tape is held to it too."""
    profiles: tuple[Profile, ...] = tuple(Profile)
    """The profiles to test. One is left out if it changes nothing, or its bound is vacuous."""
    cost: int = 1
    """A divisor of the effort, by which the quick level leaves a slow experiment out."""


SHARE_KEPT = "share of edges kept"
COMPACT_ONLY = (Profile.COMPACT,)


class ExperimentSize(NamedTuple):
    """How large the experiments are."""

    n: int
    effort: int


SIZES = {
    "quick": ExperimentSize(512, 1),
    "standard": ExperimentSize(2048, 3),
    "deep": ExperimentSize(2048, 9),
}

_CONTROL_SEED = "control"
"""The seed of the controls is fixed, so that no user's seed lets one slip through by luck."""


@dataclass(frozen=True)
class Measurement:
    """What one experiment measured."""

    algorithm: str
    claim: str
    profile: str
    independence: str
    quantity: str
    n: int
    seeds: int
    measured: float
    limit: float
    rate_proved: bool
    """False if the false-alarm rate assumes that this bounded tape is as good as a full one."""
    rejected: tuple[str, ...]
    """The biased tapes that exceeded the limit, as they should."""
    accepted: tuple[str, ...]
    """The biased tapes that stayed within the limit. With any, the experiment shows too little."""

    @property
    def holds(self) -> bool:
        """Whether the unbiased tapes stayed within the limit."""
        return self.measured <= self.limit


def experiments(
    algorithm: Algorithm, claims: Iterable[StatisticalClaim], level: str
) -> Iterator[tuple[StatisticalClaim, Setting]]:
    """Each claim of an algorithm, under each of its profiles and each kind of tape."""
    size = SIZES[level]
    for claim in claims:
        if effort := size.effort // claim.cost:
            for profile in claim.profiles:
                for independence in Independence:
                    yield claim, Setting(algorithm, profile, independence, size.n, effort)


def run_experiment(claim: StatisticalClaim, setting: Setting, seed: int) -> Measurement:
    """Derive the claim's limit, and measure biased and unbiased tapes against it."""
    experiment, name = claim.experiment(setting), setting.algorithm.name
    caught = {bias.name: experiment.rejects(_CONTROL_SEED, bias) for bias in claim.controls}
    return Measurement(
        name,
        claim.name,
        setting.profile.value,
        setting.independence.value,
        claim.quantity,
        experiment.plan.n,
        experiment.seeds,
        experiment.measure(f"{seed} {name} {claim.name} {setting.profile}"),
        experiment.limit,
        setting.independence is Independence.FULL or not claim.needs_full_independence,
        rejected=tuple(bias for bias in caught if caught[bias]),
        accepted=tuple(bias for bias in caught if not caught[bias]),
    )
