"""A claim that holds with high probability or in expectation."""

from collections.abc import Callable
from dataclasses import dataclass

from localspan_check.statistical.biases import Bias
from localspan_check.statistical.experiments import Experiment, Setting
from localspan_spec.model.recipe import Profile


@dataclass(frozen=True)
class Claim:
    """One claim, the experiment that tests it, and the tapes that the experiment must reject."""

    name: str
    quantity: str
    experiment: Callable[[Setting], Experiment]
    controls: tuple[Bias, ...]
    needs_full_independence: bool = False
    """Whether the limit is proved for independent words only. A bounded tape is held to it too."""
    profiles: tuple[Profile, ...] = tuple(Profile)
    """Without one that changes nothing, or whose bound exceeds the edges of a graph this small."""
    cost: int = 1
    """It divides the effort, so that the quick level leaves a slow experiment out."""


SHARE_KEPT = "share of edges kept"
COMPACT_ONLY = (Profile.COMPACT,)
