"""The source of a generator's choices."""

import random
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from typing import TypeVar

_Item = TypeVar("_Item")


class Choices(ABC):
    """Low values should give simple cases, since Hypothesis shrinks toward them."""

    @abstractmethod
    def integer(self, least: int, most: int) -> int:
        """An integer from `least` to `most`."""

    @abstractmethod
    def chance(self, probability: float) -> bool:
        """True with about this probability."""

    def in_bulk(self) -> "Choices":
        """Dice for more choices than are worth recording one by one."""
        return self

    def choice(self, options: Sequence[_Item]) -> _Item:
        """One of the options."""
        return options[self.integer(0, len(options) - 1)]

    def style(self, styles: Sequence[_Item]) -> _Item:
        """A generator's first choice: the kind of case. One listed twice has twice the share."""
        return self.choice(styles)

    def subset(self, items: Iterable[_Item], probability: float) -> list[_Item]:
        """Each item with this probability."""
        return [item for item in items if self.chance(probability)]

    def shuffled(self, items: Iterable[_Item]) -> list[_Item]:
        """The items in any order."""
        order = list(items)
        for i in range(len(order) - 1):
            j = self.integer(i, len(order) - 1)
            order[i], order[j] = order[j], order[i]
        return order


class SeededChoices(Choices):
    """Uses `random()` alone: Python promises the same sequence of those in every version."""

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
