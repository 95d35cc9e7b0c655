"""Collecting the ends of millions of edges without an object for each."""

import re
from array import array
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable
from decimal import Decimal
from itertools import chain, count
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from localspan.files.labels import Labels, NumberLabels, numbered

_Int = TypeVar("_Int", np.int32, np.int64)

PLAIN_INTEGER = rb"(?:[1-9][0-9]{0,17}+|0)"
"""A label that its value spells again, so that nothing is lost by keeping only the value."""
WHOLE_DECIMAL = (
    r"(?:[0-9]{1,18}\.(?!000\Z)0+|[0-9](?:[.,]([0-9]{1,30}))?(?:e|(?<=[0-9.][0-9])E)"
    r"\+([0-9]{1,2}))"
)
"""How pandas, numpy, R and spreadsheets may write an integer. 1.000 could as well be a thousand."""
_PLAIN, _DECIMAL = re.compile(PLAIN_INTEGER), re.compile(WHOLE_DECIMAL.encode())


def whole_number(field: bytes) -> str | None:
    """The integer in a field such as `7`, `7.0` or `1e+05`, if no digit of it can be lost."""
    if _PLAIN.fullmatch(field := field.strip()):
        return field.decode()
    if not (match := _DECIMAL.fullmatch(field)):
        return None
    exponent = int(match[2] or 0)
    # R drops only zeros, and only to save space. A spreadsheet, which writes E, rounds.
    by_r = b"e" in field and len(field) <= exponent < 15
    if len(match[1] or b"") < exponent and not by_r:
        return None
    value = Decimal(field.decode().replace(",", "."))
    return str(int(value)) if value == int(value) else None


class Ends:
    """Pairs of labels, in the order in which they are added."""

    def __init__(self) -> None:
        self._numbers: list[NDArray[np.int64]] = []
        self._fields: defaultdict[bytes, int] = defaultdict(count().__next__)
        self._named = array("i")
        self._named_before: list[int] = []
        """For each block of numbers, how many named pairs came before it."""

    def add_numbers(self, pairs: NDArray[np.int64]) -> None:
        """Add edges whose labels are plain integers."""
        self._numbers.append(pairs)
        self._named_before.append(len(self._named) // 2)

    def add_fields(self, fields: Iterable[bytes]) -> None:
        """Add an edge for every two fields."""
        self._named.extend(map(self._fields.__getitem__, fields))

    @property
    def fields(self) -> Collection[bytes]:
        """The distinct fields, as written."""
        return self._fields

    def numbered(self, name: Callable[[bytes], str]) -> tuple[Labels, NDArray[np.int32]]:
        """The labels, given the name in each field, and a row of two vertices for each edge."""
        names = list(map(name, self._fields))
        named = np.frombuffer(self._named, np.intc).reshape(-1, 2)
        if all(map(re.compile(PLAIN_INTEGER.decode()).fullmatch, names)):
            spelled = np.array(list(map(int, names)), np.int64)[named]
            values, pairs = _ranked(self._in_order(self._numbers, spelled))
            return NumberLabels(values), pairs
        values, pairs = _ranked(np.concatenate([np.empty((0, 2), np.int64), *self._numbers]))
        labels, vertex = numbered([*names, *map(str, values.tolist())])
        blocks = np.split(
            vertex[len(names) :][pairs], np.cumsum([*map(len, self._numbers)], dtype=int)
        )
        return labels, self._in_order(blocks[:-1], vertex[named])

    def _in_order(self, blocks: list[NDArray[_Int]], named: NDArray[_Int]) -> NDArray[_Int]:
        *before, last = np.split(named, self._named_before)
        return np.concatenate([*chain.from_iterable(zip(before, blocks, strict=True)), last])


def _ranked(numbers: NDArray[np.int64]) -> tuple[NDArray[np.int64], NDArray[np.int32]]:
    """The distinct numbers in ascending order, and the rank of each number among them."""
    largest = int(numbers.max(initial=0))
    if largest < 4 * numbers.size:
        present = np.zeros(largest + 1, np.bool_)
        present[numbers] = True
        return np.flatnonzero(present), (np.cumsum(present, dtype=np.int32) - 1)[numbers]
    values, ranks = np.unique(numbers, return_inverse=True)
    return values, ranks.astype(np.int32).reshape(numbers.shape)
