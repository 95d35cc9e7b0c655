"""What the values in a table's columns are like, singly and in pairs."""

import re
from collections import Counter
from enum import Enum, auto
from functools import cached_property
from itertools import pairwise

from localspan.files.edge_list.endpoint_buffer import whole_number
from localspan.files.edge_list.rows import cell, is_number

_MOMENT = re.compile(
    rb'"?(?:[0-9]{4}([-/])[0-9]{1,2}\1[0-9]{1,2}|[0-9]{1,2}([-/])[0-9]{1,2}\2[0-9]{2,4}'
    rb"|[0-9]{2}\.[0-9]{2}\.[0-9]{4}|[0-9]{1,2}:[0-9]{2}(?::[0-9]{2})?)"
    rb"(?:[ T][0-9][-+:.0-9 APMZ]*)?\"?"
)
_UNIX_TIMES = [range(8 * 10**8 * unit, 2 * 10**9 * unit) for unit in (1, 10**3, 10**6, 10**9)]
_DAY = re.compile(r"(?:19|20)[0-9]{2}(?:0[1-9]|1[0-2])(?:0[1-9]|[12][0-9]|3[01])")
_YEARS = range(1900, 2051)
_ADJOINING = 200
"""So many of the first values come from rows that follow one another."""


class Kind(Enum):
    """How most values of a column are spelled."""

    INTEGER = auto()
    WHOLE_DECIMAL = auto()
    FRACTION = auto()
    MOMENT = auto()
    WORD = auto()


def is_quantity(field: bytes) -> bool:
    """Whether a field is a number, a date or a time."""
    return _kind(field) != Kind.WORD


def _kind(field: bytes) -> Kind:
    if field.strip(b'"').removeprefix(b"-").isdigit():
        return Kind.INTEGER
    if is_number(field):
        return Kind.WHOLE_DECIMAL if whole_number(field) else Kind.FRACTION
    return Kind.MOMENT if _MOMENT.fullmatch(field) else Kind.WORD


class Column:
    """The values of one column in a sample of rows, in the order of the file."""

    def __init__(self, fields: list[bytes]) -> None:
        self._fields = fields

    @cached_property
    def values(self) -> list[str]:
        """The column's fields without their quotes."""
        return list(map(cell, self._fields))

    @cached_property
    def vocabulary(self) -> Counter[str]:
        """How often each value occurs. A blank is no value."""
        return Counter(filter(None, self.values))

    @cached_property
    def kind(self) -> Kind:
        """The commonest spelling, though a few fractions among integers make measurements."""
        kinds = Counter(map(_kind, self._fields[:: 1 + len(self._fields) // _ADJOINING]))
        usual = kinds.most_common(1)[0][0]
        return Kind.FRACTION if usual != Kind.WORD and kinds[Kind.FRACTION] > 1 else usual

    @cached_property
    def numbers(self) -> list[int]:
        """The values, in a column of whole numbers."""
        if self.kind not in (Kind.INTEGER, Kind.WHOLE_DECIMAL):
            return []
        spelled = (whole_number(field.strip(b'"')) for field in self._fields)
        return [int(number) for number in spelled if number]

    @property
    def distinct(self) -> bool:
        """Whether no value occurs twice."""
        return len(self.vocabulary) == len(self.values)

    @property
    def counts_rows(self) -> bool:
        """Whether it goes up by one from row to row."""
        steps = {b - a for a, b in pairwise(self.numbers[:_ADJOINING])}
        return steps == {1} and self.distinct

    @property
    def is_ordered(self) -> bool:
        """Whether it rises or falls, and with gaps: the ids in a sorted list leave few."""
        first = self.numbers[:_ADJOINING]
        if len(set(first)) < 3 or abs(first[-1] - first[0]) < 4 * len(set(first)):
            return False
        return self.numbers == sorted(self.numbers, reverse=first[-1] < first[0])

    @property
    def holds_times(self) -> bool:
        """Whether it holds dates, with or without punctuation, or Unix times."""
        if not self.numbers:
            return self.kind == Kind.MOMENT
        if len(self.values) > 3 and all(map(_DAY.fullmatch, self.values)):
            return True
        return any(min(self.numbers) in era and max(self.numbers) in era for era in _UNIX_TIMES)

    @property
    def holds_years(self) -> bool:
        """Whether all its values could be years."""
        return bool(self.numbers) and min(self.numbers) in _YEARS and max(self.numbers) in _YEARS

    @property
    def is_measure(self) -> bool:
        """Whether it holds times or fractions, which hardly ever name vertices."""
        return self.kind == Kind.FRACTION or self.holds_times

    @property
    def is_handful(self) -> bool:
        """Whether it has few values for so many rows."""
        return len(self.vocabulary) ** 2 <= len(self.values) + 1 > 2


class Pair:
    """Two columns, read as the ends of edges."""

    def __init__(self, first: Column, second: Column) -> None:
        self.first, self.second = first, second
        self.rows = len(first.values)
        self.common = first.vocabulary.keys() & second.vocabulary.keys()
        self.words = first.kind == second.kind == Kind.WORD

    @property
    def overlap(self) -> float:
        """The part of all their values that both columns have. One column twice shares nothing."""
        if self.loops == self.rows > 3:
            return 0
        values = len(self.first.vocabulary) + len(self.second.vocabulary) - len(self.common)
        return len(self.common) / max(values, 1)

    @cached_property
    def likeness(self) -> float:
        """`overlap`, or that of their ranges: in a sample of a large graph few values recur."""
        one, other = self.first.numbers, self.second.numbers
        if not one or not other or self.first.kind != self.second.kind:
            return self.overlap
        lows, highs = (min(one), min(other)), (max(one), max(other))
        return max(self.overlap, (min(highs) - max(lows)) / max(max(highs) - min(lows), 1))

    @cached_property
    def loops(self) -> int:
        """How many rows have one value twice."""
        return sum(u == v for u, v in zip(self.first.values, self.second.values, strict=True))

    @cached_property
    def repeats(self) -> int:
        """How many rows have the two values of an earlier row."""
        return self.rows - len(set(zip(self.first.values, self.second.values, strict=True)))

    @cached_property
    def _chance_loops(self) -> float:
        meetings = (self.first.vocabulary[v] * self.second.vocabulary[v] for v in self.common)
        return sum(meetings) / self.rows

    @property
    def avoids_loops(self) -> bool:
        """Whether the two are equal far less often than chance would have it, as ends are."""
        return self._chance_loops >= 8 + 6 * self.loops

    @property
    def is_one_range(self) -> bool:
        """Whether both fill one range of numbers, and are never equal where chance would be.

        In a sample of a large graph chance makes few loops, so the ranges must agree more closely.
        """
        if not self.first.numbers or not self.second.numbers:
            return False
        large = min(len(self.first.vocabulary), len(self.second.vocabulary)) > 1000
        if large and self.likeness >= 0.95:
            return True
        return not self.loops and self.likeness >= 0.8 and self._chance_loops >= 3

    @property
    def unrelated(self) -> bool:
        """Whether the two are equal about as often as a vertex and a weight would be."""
        usual = self._chance_loops / 6 <= self.loops <= 4 * self._chance_loops + 3
        return self.loops > 0 and (usual or 5 * self.loops > self.rows)

    @property
    def is_one_name(self) -> bool:
        """Whether a value comes back, and nearly always beside the same one, as `Ann Lee` does."""
        return self.repeats > 0 and self.rows - self.repeats <= 1.25 * len(self.first.vocabulary)
