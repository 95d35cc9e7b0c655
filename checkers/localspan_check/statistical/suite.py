"""Running the experiments, each on honest tapes and on its controls."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from localspan_check.algorithms.entry import Entry
from localspan_check.statistical.claims import Claim
from localspan_check.statistical.experiments import Setting
from localspan_spec.model.recipe import Independence


class Size(NamedTuple):
    """How large the experiments are."""

    n: int
    effort: int


SIZES = {"quick": Size(512, 1), "standard": Size(2048, 3), "deep": Size(2048, 9)}

_CONTROL_SEED = "control"
"""Fixed, so that no choice of seed lets a control slip through by luck."""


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
    """Those that did not. With any of these, the experiment shows too little."""

    @property
    def holds(self) -> bool:
        """Whether the honest tapes stayed within the limit."""
        return self.measured <= self.limit


def experiments(entry: Entry, level: str) -> Iterator[tuple[Claim, Setting]]:
    """Each claim of an algorithm, under each of its profiles and each kind of tape."""
    named, size = entry.algorithm, SIZES[level]
    for claim in entry.extras.claims():
        if effort := size.effort // claim.cost:
            for profile in claim.profiles:
                for independence in Independence:
                    yield claim, Setting(named, profile, independence, size.n, effort)


def examine(claim: Claim, setting: Setting, seed: int) -> Measurement:
    """Derive the limit, then measure."""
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
