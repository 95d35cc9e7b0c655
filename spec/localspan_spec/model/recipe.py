"""The few choices from which parameters and a tape are derived."""

from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction
from typing import TypeVar

from localspan_spec.model import arithmetic
from localspan_spec.model.errors import InputError, require_range
from localspan_spec.model.params import MAX_PARAMETER
from localspan_spec.model.randomness import BoundedSource, FullSource, Source

MAX_K = 100_000
"""Far above log n, past which a larger k no longer makes a spanner smaller."""

_Choice = TypeVar("_Choice", bound=StrEnum)


class Profile(StrEnum):
    """How parameters and sampling rates follow from the size of the graph.

    Examples
    --------
    >>> Profile("paper") is Profile.PAPER
    True
    """

    PAPER = "paper"
    """The paper's formulas, with natural logarithms and constants 1, rounded up."""
    COMPACT = "compact"
    """The same rules and Õ bounds, with constants chosen for small output."""


class Independence(StrEnum):
    """How independent the entries of a seeded tape are.

    Attributes
    ----------
    FULL
        Pseudorandom words stand in for fully independent ones.
    BOUNDED
        Any Θ(log n) words are independent, and the whole tape follows from O(log² n) bits.

    Examples
    --------
    >>> Recipe.parse(independence="bounded").independence is Independence.BOUNDED
    True
    """

    FULL = "full"
    BOUNDED = "bounded"


@dataclass(frozen=True)
class Recipe:
    """With `n` and the maximum degree, this fixes an algorithm's parameters and tape.

    Raises
    ------
    InputError
        If a value is out of its range.

    Examples
    --------
    >>> recipe = Recipe.parse(seed=7, profile="paper", alpha=0.25)
    >>> recipe.alpha
    Fraction(1, 4)
    """

    seed: int = 0
    """Taken modulo 2^64."""
    profile: Profile = Profile.COMPACT
    k: int = 3
    """For baswana-sen, k2 and k2-decomposed: the spanner has Õ(n^(1 + 1/k)) edges."""
    alpha: Fraction = Fraction(1, 2)
    """For k2-decomposed: a smaller α saves more probes, at a greater stretch."""
    independence: Independence = Independence.FULL
    stretch: int | Fraction | None = None
    """That of greedy. hubs3 and hubs5 use its whole part, if that is more than 3 or 5."""

    def __post_init__(self) -> None:
        if type(self.seed) is not int:
            raise InputError(f"seed must be an integer, not {self.seed!r}")
        require_range("k", self.k, 1, MAX_K)
        if isinstance(self.stretch, Fraction):
            if self.stretch < 1 or self.stretch.numerator > MAX_PARAMETER:
                raise InputError(f"stretch must be at least 1, in small terms, not {self.stretch}")
        elif self.stretch is not None:
            require_range("stretch", self.stretch, 1, MAX_PARAMETER)
        if not 0 < self.alpha <= Fraction(1, 2):
            raise InputError(f"alpha must be in (0, 1/2], not {self.alpha}")

    @classmethod
    def parse(
        cls,
        *,
        seed: int = 0,
        profile: str = "compact",
        k: int = 3,
        alpha: float | Fraction | str = 0.5,
        independence: str = "full",
        stretch: int | Fraction | None = None,
    ) -> "Recipe":
        """The recipe for values as a user gives them. A float α means the decimal as written."""
        try:
            exact_alpha = Fraction(repr(float(alpha)) if "/" not in str(alpha) else str(alpha))
        except (ValueError, TypeError, ZeroDivisionError):
            raise InputError(f"alpha must be a number in (0, 1/2], not {alpha!r}") from None
        return cls(
            seed,
            _choose(Profile, "profile", profile),
            k,
            exact_alpha,
            _choose(Independence, "independence", independence),
            stretch,
        )

    def ln(self, n: int) -> Fraction:
        """A profile's ln n, to 50 digits. Profiles take it from here, so a study can fix it."""
        return arithmetic.ln(n)

    def source(self, n: int) -> Source:
        """The random words for a graph of `n` vertices."""
        seed = self.seed % 2**64
        if self.independence is Independence.BOUNDED:
            return BoundedSource.for_graph(seed, n)
        return FullSource(seed)


def _choose(choices: type[_Choice], name: str, value: str) -> _Choice:
    try:
        return choices(value)
    except (ValueError, TypeError):
        raise InputError(f"{name} must be one of {', '.join(choices)}, not {value!r}") from None
