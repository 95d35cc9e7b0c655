"""Coverage: what the cases of a run have exercised, and the goals that they must reach."""

from collections.abc import Iterable, Mapping
from enum import Enum
from typing import NamedTuple

import msgspec


class Tally(msgspec.Struct):
    """How far the cases of one algorithm exercised it. Most figures are numbers of cases."""

    cases: int = 0
    tried: dict[str, int] = {}
    """For each property, the cases on which it was checked."""
    non_vacuous: dict[str, int] = msgspec.field(default_factory=dict, name="at_risk")
    """For each property, the cases on which it could have failed."""
    failed: dict[str, int] = {}
    """For each property, the cases on which it did fail."""
    alone: dict[str, int] = {}
    """For each rule, the cases in which it was the only reason to keep some edge."""
    situations: dict[str, int] = msgspec.field(default_factory=dict, name="shapes")
    """For each situation in which a mistake is likely to show, the cases that were in it."""
    expectations: dict[str, int] = msgspec.field(default_factory=dict, name="judges")
    """For each kind of expectation, the large cases that it decided."""
    largest: dict[str, int] = {}
    """Over all cases: the most vertices, the greatest degree, and the most of a probe budget."""
    reach: dict[str, int] = {}
    """For each quantity, the largest value on which an answer depended."""

    sizes: dict[str, int] = {}
    """A whole-graph program's totals: all `edges`, those `kept`, and those `greedy` keeps."""

    def add(self, other: "Tally") -> None:
        """Merge another tally into this one."""
        self.cases += other.cases
        raise_to(self.largest, other.largest)
        raise_to(self.reach, other.reach)
        for ledger in _SUMMED:
            add_to(getattr(self, ledger), getattr(other, ledger))


_SUMMED = ("tried", "non_vacuous", "failed", "alone", "situations", "expectations", "sizes")


def add_to(counts: dict[str, int], numbers: Mapping[str, int]) -> None:
    """Add each of `numbers` to the count with the same name."""
    for name, number in numbers.items():
        counts[name] = counts.get(name, 0) + number


def count(counts: dict[str, int], names: Iterable[str]) -> None:
    """Add 1 to the count of each name."""
    for name in map(str, names):
        counts[name] = counts.get(name, 0) + 1


def raise_to(records: dict[str, int], values: Mapping[str, int]) -> None:
    """Update each running maximum in `records` with the value of the same name."""
    for name, value in values.items():
        records[name] = max(value, records.get(name, 0))


class Measure(Enum):
    """A field of a `Tally` that a goal can be set on, with the words for missing such a goal."""

    NON_VACUOUS = "the property {name} could not have failed in any case"
    ALONE = "the rule {name} never kept an edge alone"
    SITUATIONS = "no case reached the coverage goal '{name}'"
    REACH = (
        "no answer depended on the quantity '{name}' above {reached:,}; "
        "its threshold is {threshold:,}"
    )


class CoverageGoal(NamedTuple):
    """Something that the cases of an algorithm must exercise, or the run is inconclusive."""

    algorithm: str
    measure: Measure
    name: str
    threshold: int = 1

    def shortfall(self, tallies: Mapping[str, Tally]) -> str | None:
        """How the goal was missed, in words; None if it was reached."""
        ledger = getattr(tallies.get(self.algorithm, Tally()), self.measure.name.lower())
        if (reached := ledger.get(self.name, 0)) >= self.threshold:
            return None
        words = self.measure.value.format(name=self.name, reached=reached, threshold=self.threshold)
        return f"{self.algorithm}: {words}"
