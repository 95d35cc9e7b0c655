"""The names of vertices, in the canonical order that numbers them."""

import re
from abc import abstractmethod
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple, overload

import numpy as np
from numpy.typing import NDArray

from localspan_spec.model.errors import require_type

INTEGER = re.compile(r"[+-]?[0-9]{1,4000}")
"""Python converts no longer digit string, so a longer one counts as text."""


def all_integers(labels: Iterable[str]) -> bool:
    """Whether these labels are ordered by value rather than by code point."""
    return all(map(INTEGER.fullmatch, labels))


def by_value(label: str) -> tuple[int, str]:
    """The sort key of an integer label. 007 and 7 stay two labels."""
    return int(label), label


class Labels(Sequence[str]):
    """The label of each vertex, as a sequence of distinct strings.

    Labels ascend by value if all are integers, and otherwise by code point.

    Examples
    --------
    >>> import io, localspan
    >>> labels = localspan.read_graph(io.StringIO("10 9\\n9 2\\n")).labels
    >>> labels[0], labels.find("10"), labels.find("7")
    ('2', 2, None)
    """

    numeric: bool
    """Every label is an integer, so the order is by value and not by code point."""

    @abstractmethod
    def _label(self, v: int) -> str: ...

    @overload
    def __getitem__(self, v: int) -> str: ...
    @overload
    def __getitem__(self, v: slice) -> list[str]: ...
    def __getitem__(self, v: int | slice) -> str | list[str]:
        chosen = range(len(self))[v]
        return self._label(chosen) if isinstance(chosen, int) else list(map(self._label, chosen))

    def __iter__(self) -> Iterator[str]:
        return map(self._label, range(len(self)))

    def __contains__(self, label: object) -> bool:
        return isinstance(label, str) and self.find(label) is not None

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Labels | list | tuple) and list(self) == list(other)

    def find(self, label: str) -> int | None:
        """The vertex with exactly this label, if any. It reads O(log n) labels."""
        require_type("a label", label, str, "a string")
        if not self.numeric:
            v = bisect_left(self, label)
        elif INTEGER.fullmatch(label):
            v = bisect_left(self, by_value(label), key=by_value)
        else:
            return None
        return v if v < len(self) and self[v] == label else None

    def encoded(self) -> tuple[NDArray[np.int64], bytes]:
        """Where each label starts and the last one ends, and all of them in a row in UTF-8."""
        pieces = [label.encode() for label in self]
        return np.cumsum([0, *map(len, pieces)], dtype=np.int64), b"".join(pieces)


class NumberLabels(Labels):
    """Ascending integers, each written in its usual way."""

    numeric = True

    def __init__(self, values: range | NDArray[np.int64]) -> None:
        self.values = values

    def __len__(self) -> int:
        return len(self.values)

    def _label(self, v: int) -> str:
        return str(self.values[v])

    def encoded(self) -> tuple[NDArray[np.int64], bytes]:
        if (run := consecutive(self)) is None or not 0 <= run.start <= run.stop < 2**31:
            return super().encoded()
        # A file may declare millions of these in one line, so none becomes a Python string.
        starts, pieces = np.zeros(len(run) + 1, np.int64), []
        for width in range(1, len(str(run.stop)) + 1):
            low, high = (
                max(run.start, 10**width // 10 if width > 1 else 0),
                min(run.stop, 10**width),
            )
            if low < high:
                starts[low - run.start + 1 : high - run.start + 1] = width
                pieces.append(_digits(low, high, width))
        return starts.cumsum(out=starts), b"".join(pieces)


def _digits(low: int, high: int, width: int) -> bytes:
    """The integers from `low` up to `high` in a row. Each has `width` digits."""
    numbers = np.arange(low, high, dtype=np.int32)
    digits = np.empty((len(numbers), width), np.uint8)
    for place in reversed(range(width)):
        digits[:, place] = numbers % 10 + ord("0")
        numbers //= 10
    return digits.tobytes()


def consecutive(labels: object) -> range | None:
    """The labels as integers, if they are known to be consecutive without reading each."""
    if not isinstance(labels, NumberLabels) or not labels:
        return None
    run = range(int(labels.values[0]), int(labels.values[-1]) + 1)
    return run if run.stop - run.start == len(labels) else None


class Namings(NamedTuple):
    """All that a file calls its vertices. Each sequence is in the order of the labels."""

    attributes: Mapping[str, Sequence[str]]
    """The values of each attribute that may hold names. They may be empty or repeated."""
    numbers: Sequence[int] = ()
    """The place of each vertex in the file, from 0, if other tools would keep it."""
    labels_only_count: bool = False
    """Whether the labels are ids such as 0, 1, 2 or n0, n1, n2, which any writer makes up."""


class TextLabels(Labels):
    """Any distinct names, put in canonical order."""

    namings: Namings | None = None

    def __init__(self, names: Iterable[str]) -> None:
        self._names = list(names)
        self.numeric = all_integers(self._names)
        self._names.sort(key=by_value if self.numeric else None)

    def __len__(self) -> int:
        return len(self._names)

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def _label(self, v: int) -> str:
        return self._names[v]


def numbered(names: Sequence[str]) -> tuple[TextLabels, NDArray[np.int32]]:
    """The labels among these names, and the vertex that each name denotes."""
    labels = TextLabels(dict.fromkeys(names))
    vertex = dict(zip(labels, range(len(labels)), strict=True))
    return labels, np.fromiter(map(vertex.__getitem__, names), np.int32, len(names))


def numbered_with_namings(
    names: list[str], ids: list[str], attributes: Mapping[str, list[str]], in_order: bool = True
) -> tuple[Labels, NDArray[np.int32]]:
    """As `numbered`, for distinct names. The labels remember the file's ids and attributes."""
    labels, vertex = numbered(names)
    order = vertex.argsort().tolist()
    numbers, ids_count = order, False
    for prefix, first in ("", 0), ("", 1), ("n", 0):
        if f"{prefix}{first}" in ids:
            number = {f"{prefix}{first + i}": i for i in range(len(ids))}
            if ids_count := all(map(number.__contains__, ids)):
                numbers = [number[ids[i]] for i in order]
                break
    given = {key: [values[i] for i in order] for key, values in attributes.items() if any(values)}
    labels.namings = Namings(given, numbers if in_order else (), ids_count and names == ids)
    return labels, vertex


def counts_from(labels: Labels, first: int) -> bool:
    """Whether the labels are `first`, `first + 1` and so on."""
    if run := consecutive(labels):
        return run.start == first
    return all(label == str(number) for number, label in enumerate(labels, first))


def shown_label(label: str) -> str:
    """A label for a line of text: as it is if it is one plain word, and otherwise quoted."""
    return label if re.fullmatch(r"[\w.+/@-]+", label) else repr(label)
