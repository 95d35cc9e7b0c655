"""What exhaustive search enumerates for one algorithm."""

from collections.abc import Callable, Mapping, Sequence, Set
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import product
from typing import NamedTuple, TypeAlias

from localspan_check.harness.results import EVERY_PROPERTY, Property
from localspan_spec.model.algorithms import algorithm_named
from localspan_spec.model.errors import InputError
from localspan_spec.model.graph import Graph, Vertex
from localspan_spec.model.params import Params

CORE: frozenset[str] = frozenset(
    {
        Property.ANSWERS,
        Property.AGREEMENT,
        Property.RULE,
        Property.SYMMETRY,
        Property.STRETCH,
        Property.SIZE,
        Property.PROBES,
        Property.ALL_NEIGHBORS,
    }
)
"""The properties that two fresh queries on each edge show."""

LOCAL = EVERY_PROPERTY - {Property.WHOLE}
"""All properties but `whole`: the global implementation reads all of the tape, which is slow."""


@dataclass(frozen=True)
class EveryTape:
    """Every labelled graph up to a size, under every tape, at each point of a grid."""

    algorithm: str
    vertices: int
    grid: Mapping[str, Sequence[int]]
    """The values of each parameter. Every combination is taken."""
    seconds: float
    """Roughly what it takes, which decides into how many tasks it is cut."""
    every_order: bool = False
    """Whether the lists take every order, and not only the ascending one."""
    properties: Set[str] = CORE
    lengths: Sequence[float] = ()
    """If there are any, each edge takes each of these lengths."""

    def points(self) -> list[Params]:
        """The points of the grid that are valid parameters."""
        params_type = algorithm_named(self.algorithm).params_type
        combinations = product(*self.grid.values())
        points = []
        for combination in combinations:
            with suppress(InputError):
                points.append(params_type(**dict(zip(self.grid, combination, strict=True))))
        return points

    def __str__(self) -> str:
        lists = "every neighbour order" if self.every_order else "ascending lists"
        if self.lengths:
            lists += f", lengths from {' '.join(f'{x:g}' for x in self.lengths)}"
        grid = " ".join(f"{name}={','.join(map(str, self.grid[name]))}" for name in self.grid)
        return (
            f"{self.algorithm}, 1 to {self.vertices} vertices, {lists}, {grid or 'no parameters'}"
        )


Value: TypeAlias = int | tuple[int, ...]


class EnumeratedField(NamedTuple):
    """How one field with an entry per vertex is enumerated."""

    values: Callable[[Graph, Params, Mapping[Vertex, Value], Vertex], Sequence[Value]]
    """The values to try for one vertex, given the entries of this field that were read before."""
    symmetry: str
    """Why the values tried stand for all others, in words. Tests confirm it by brute force."""


@dataclass(frozen=True)
class Grids:
    """An algorithm's exhaustive searches, with parameters so small that each drops edges."""

    smallest: Sequence[EveryTape]
    small: Sequence[EveryTape]
    standard: Sequence[EveryTape] = ()
    """What the standard level adds to `small`."""
    deep: Sequence[EveryTape] = ()
    """The searches that the deep level adds to `small` and `standard`."""
    fields: Mapping[str, EnumeratedField] = field(default_factory=dict)
    """How to enumerate each field of the tape that has an entry per vertex."""


def grid(**values: int | tuple[int, ...]) -> Mapping[str, Sequence[int]]:
    """A grid of parameters, from one value or a tuple of values for each."""
    return {name: (given,) if isinstance(given, int) else given for name, given in values.items()}
