"""The two kinds of search: every tape on labelled graphs, and seeded tapes on every class."""

from collections.abc import Iterator, Mapping, Sequence, Set
from dataclasses import dataclass
from itertools import product

from localspan_check.exhaustive.entries import FIELDS
from localspan_check.exhaustive.labelled import labelled_graphs, neighbor_orders
from localspan_check.properties.results import Property
from localspan_spec.model.algorithms import ALGORITHMS
from localspan_spec.model.graph import Graph
from localspan_spec.model.params import Params

CORE = frozenset(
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
"""What two fresh queries on each edge show."""

LOCAL = frozenset(Property) - {Property.WHOLE}
"""The whole-graph path reads the whole tape, which would leave no branch uncut."""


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
    properties: Set[Property] = CORE

    def points(self) -> list[Params]:
        """The points of the grid."""
        params_type = ALGORITHMS[self.algorithm].params_type
        combinations = product(*self.grid.values())
        return [params_type(**dict(zip(self.grid, c, strict=True))) for c in combinations]

    def graphs(self) -> Iterator[Graph]:
        """The smallest first."""
        for n in range(1, self.vertices + 1):
            for graph in labelled_graphs(n):
                yield from neighbor_orders(graph) if self.every_order else [graph]

    def __str__(self) -> str:
        lists = "every neighbour order" if self.every_order else "ascending lists"
        grid = " ".join(f"{name}={','.join(map(str, self.grid[name]))}" for name in self.grid)
        return f"{self.algorithm}, 1 to {self.vertices} vertices, {lists}, {grid}"


@dataclass(frozen=True)
class EveryClass:
    """Every graph up to a size and up to isomorphism, for every algorithm."""

    vertices: int
    draws: int
    """For each graph, so many seeded labellings, with their orders, parameters and tapes."""
    properties: Set[Property] = CORE


def symmetries(searches: Sequence[EveryTape]) -> list[str]:
    """Those by which the tapes of these searches are cut down."""
    fields = {name for s in searches for name in ALGORITHMS[s.algorithm].tape_type.layout}
    return [field.symmetry for name, field in FIELDS.items() if name in fields]
