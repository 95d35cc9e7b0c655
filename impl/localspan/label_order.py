"""The one order of labels, which numbers a graph's vertices alike whatever holds the graph."""

import dataclasses
import re
from collections.abc import Hashable, Iterable
from contextlib import suppress
from fractions import Fraction
from numbers import Integral, Real
from typing import TypeVar

import numpy as np

from localspan.files.labels import TextLabels

Label = TypeVar("Label", bound=Hashable)


def in_canonical_order(nodes: Iterable[Label]) -> tuple[Label, ...]:
    """Distinct labels of any types, sorted in a way that depends on no hash and no address."""
    labels = list(nodes)
    kinds = set(map(type, labels))
    if all(issubclass(kind, str) for kind in kinds):
        # As in a graph file, so that `spanner` and `localspan build` keep the same edges.
        return tuple(TextLabels(labels))  # type: ignore[arg-type]
    if kinds == {int}:
        return tuple(sorted(labels))  # type: ignore[type-var]
    for key in (_label_key, _printed):
        # A node need only be hashable, so its own comparisons and its repr may raise anything.
        with suppress(Exception):
            return tuple(sorted(labels, key=key))
    return tuple(labels)


_ADDRESS = re.compile(r" at 0x[0-9a-fA-F]+")


def _printed(label: object) -> tuple[str, str]:
    return type(label).__qualname__, _ADDRESS.sub("", repr(label))


def _label_key(label: object, *, inside_object: bool = False) -> tuple[object, ...]:
    """A total order on labels of any types that depends on no hash and no address.

    Numbers come first, then strings, tuples, sets and all else. Objects that differ only in
    identity tie, and so stay in insertion order.
    """

    def keys(parts: Iterable[object]) -> list[tuple[object, ...]]:
        return [_label_key(part, inside_object=inside_object) for part in parts]

    kind = type(label)
    if isinstance(label, np.timedelta64):
        # numpy calls each an integer, but `int` takes only some units, and not NaT.
        count = label.item()
        if isinstance(count, int):
            return 0, count, str(label.dtype)
        return 4, kind.__qualname__, [] if count is None else [(5, count)], ""
    if isinstance(label, np.longdouble) and np.isfinite(label):
        return 0, Fraction(*label.as_integer_ratio())  # It cannot be compared with a fraction.
    if isinstance(label, Integral):
        return 0, int(label)
    if isinstance(label, Real) and label == label:
        return 0, float(label) if isinstance(label, np.floating) else label
    if isinstance(label, str):
        return 1, label
    if isinstance(label, tuple | list):
        return 2, keys(label)
    if isinstance(label, frozenset | set):
        return 3, sorted(keys(label))
    # Attributes may lead back to the object, so only those of a value type are followed further.
    state: list[tuple[object, ...]] = []
    if dataclasses.is_dataclass(label) and kind.__eq__ is not object.__eq__:
        state = keys(getattr(label, f.name) for f in dataclasses.fields(label) if f.compare)
    elif kind.__repr__ is object.__repr__ and not inside_object:
        state = [_label_key(item, inside_object=True) for item in _public_attributes(label)]
    return 4, kind.__qualname__, state, _printed(label)[1]


def _public_attributes(label: object) -> list[tuple[str, object]]:
    names = {*getattr(label, "__dict__", ()), *getattr(label, "__slots__", ())}
    return [(name, getattr(label, name, None)) for name in sorted(names) if name[0] != "_"]
