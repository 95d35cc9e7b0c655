"""The source of a generator's choices."""

import random
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from typing import TypeVar

_Item = TypeVar("_Item")


class Choices(ABC):
    """The source of every choice that a generator of cases makes.

    The gate supplies the choices, from a seed or from Hypothesis. Hypothesis shrinks toward low
    integers and early options, so those should give the simplest cases.

    Examples
    --------
    >>> def degrees(choices: Choices) -> list[int]:
    ...     return [choices.integer(1, 3) for _ in range(choices.choice((2, 4)))]
    >>> degrees(SeededChoices(7)) == degrees(SeededChoices(7))
    True
    """

    @abstractmethod
    def integer(self, least: int, most: int) -> int:
        """An integer from `least` to `most`."""

    @abstractmethod
    def chance(self, probability: float) -> bool:
        """True with about this probability."""

    def in_bulk(self) -> "Choices":
        """A source for many choices, which Hypothesis records as one seed and not one by one."""
        return self

    def choice(self, options: Sequence[_Item]) -> _Item:
        """One of the options."""
        return options[self.integer(0, len(options) - 1)]

    def style(self, styles: Sequence[_Item]) -> _Item:
        """A generator's first choice: the kind of case. One listed twice has twice the share."""
        return self.choice(styles)

    def subset(self, items: Iterable[_Item], probability: float) -> list[_Item]:
        """A list that has each of the items with this probability."""
        return [item for item in items if self.chance(probability)]

    def shuffled(self, items: Iterable[_Item]) -> list[_Item]:
        """The items in any order."""
        order = list(items)
        for i in range(len(order) - 1):
            j = self.integer(i, len(order) - 1)
            order[i], order[j] = order[j], order[i]
        return order


class SeededChoices(Choices):
    """Choices that follow from a seed.

    They use `random()` alone, since Python promises the same sequence of those in every version.
    """

    def __init__(self, *seed: object, turn: int | None = None) -> None:
        self._turn = turn
        self._random = random.Random("/".join(map(str, seed))).random

    def integer(self, least: int, most: int) -> int:
        return least + int(self._random() * (most - least + 1))

    def chance(self, probability: float) -> bool:
        return self._random() < probability

    def style(self, styles: Sequence[_Item]) -> _Item:
        """Cases with consecutive turns go round the styles, so that no seed misses a rare one."""
        return self.choice(styles) if self._turn is None else styles[self._turn % len(styles)]
