"""With fixed parameters, the all-neighbours queries of a k2 query grow at most linearly in Δ.

The graph has five large cells. Each center has Δ children, the hubs. A hub has nearly Δ spokes,
and each spoke takes a search of `ball` - 1 lists to show that it lies in a small cell of its own.
So a cluster is `cluster_size` hubs, each as dear as a vertex can be, and to weigh all the children
of a center costs Δ². The dearest query rebuilds four clusters. A control that does weigh all the
children shows that this graph tells the two apart.

Counts are exact, so the result is the same on every machine.
"""

import sys
from collections import defaultdict
from collections.abc import Iterator
from enum import IntEnum
from functools import lru_cache
from math import log
from statistics import linear_regression

from large_graphs import verdict

from localspan import LCA
from localspan.local.k2 import K2
from localspan.local.k2_clusters import Clusters
from localspan_spec.bounds.k2 import all_neighbors
from localspan_spec.model.params import K2Params
from localspan_spec.model.tapes import K2Tape

PARAMS = K2Params(k=2, cluster_size=4, ball=8, lowest=1)
DEGREES = (32, 64, 128, 256, 512)
CONTROL_DEGREES = (16, 32, 64)
MOST_EXPONENT = 1.1
"""A hub has Δ - 5 spokes, so an exactly linear count fits an exponent a little over 1."""
LEAST_CONTROL_EXPONENT = 1.8

ADJACENT_CELLS = ((1, 2, 3, 4), (0, 2), (0, 1, 3), (0, 2, 4), (0, 3))
"""Cells 2 and 3 are engaged with 1 and 4. Cell 0 ranks lower, so no rule ends a query early."""
MARKED_CELLS = (1, 4)
FEELERS = PARAMS.ball - 3


class Role(IntEnum):
    """In order of id, so that a spoke prefers its own center to its hub's."""

    SPOKE_CENTER = 0
    CENTER = 1
    HUB = 2
    SPOKE = 3
    FEELER = 4


class Hubs:
    """The graph as an oracle. An id spells a role, cell, hub, spoke and feeler; some go unused."""

    def __init__(self, degree: int) -> None:
        self.max_degree = degree
        self._radices = (len(Role), len(ADJACENT_CELLS), degree, degree - 5, FEELERS)
        self.n = self.vertex(*(radix - 1 for radix in self._radices)) + 1
        self.row = lru_cache(maxsize=1)(self._row)

    def vertex(self, role: int, cell: int, hub: int = 0, spoke: int = 0, feeler: int = 0) -> int:
        v = 0
        for radix, digit in zip(self._radices, (role, cell, hub, spoke, feeler), strict=True):
            v = v * radix + digit
        return v

    def _row(self, v: int) -> list[int]:
        digits = []
        for radix in reversed(self._radices):
            v, digit = divmod(v, radix)
            digits.append(digit)
        feeler, spoke, hub, cell, role = digits
        vertex, here = self.vertex, (cell, hub, spoke)
        match role:
            case Role.CENTER if hub == spoke == feeler == 0:
                return [vertex(Role.HUB, cell, i) for i in range(self.max_degree)]
            case Role.HUB if spoke == feeler == 0:
                across = [vertex(Role.HUB, other, hub) for other in ADJACENT_CELLS[cell]]
                spokes = [vertex(Role.SPOKE, cell, hub, i) for i in range(self.max_degree - 5)]
                return [vertex(Role.CENTER, cell), *across, *spokes]
            case Role.SPOKE if feeler == 0:
                feelers = [vertex(Role.FEELER, *here, i) for i in range(FEELERS)]
                return [vertex(Role.HUB, cell, hub), *feelers]
            case Role.FEELER if feeler == 0:
                return [vertex(Role.SPOKE, *here), vertex(Role.SPOKE_CENTER, *here)]
            case Role.FEELER:
                return [vertex(Role.SPOKE, *here)]
            case Role.SPOKE_CENTER if feeler == 0:
                return [vertex(Role.FEELER, *here)]
        return []

    def degree(self, v: int, /) -> int:
        return len(self.row(v))

    def neighbor(self, v: int, i: int, /) -> int | None:
        return self.row(v)[i] if i < self.degree(v) else None

    def index(self, u: int, v: int, /) -> int | None:
        return self.row(u).index(v) if v in self.row(u) else None

    def tape(self) -> K2Tape:
        marked = {self.vertex(Role.CENTER, cell) for cell in MARKED_CELLS}
        zeros = defaultdict[int, int](int)
        return K2Tape(range(self.vertex(Role.HUB, 0)), marked, ranks=zeros, levels=zeros)

    def queries(self) -> Iterator[tuple[int, int]]:
        """An edge of each shape at the first hub of cell 2, which has its cluster's least."""
        hub, spoke, feeler = (self.vertex(role, 2) for role in (Role.HUB, Role.SPOKE, Role.FEELER))
        yield from ((hub, self.vertex(Role.HUB, cell)) for cell in ADJACENT_CELLS[2])
        yield from ((hub, self.vertex(Role.CENTER, 2)), (hub, spoke), (spoke, feeler))


class WeighsEveryChild(Clusters):
    """The control: it counts each child's subtree before it looks at the auxiliary tree."""

    def sibling_intervals(self, r: int, child: int) -> Iterator[tuple[int, ...]]:
        for y in self.all_children(r):
            self.subtrees([y], 0)
        return super().sibling_intervals(r, child)


class Control(K2):
    clusters_type = WeighsEveryChild


def measure(name: str, procedure: type[K2], degrees: tuple[int, ...]) -> tuple[float, bool]:
    """Print a row for each degree. Return the fitted exponent, and whether the budget held."""
    counts, within_budget = [], True
    for degree in degrees:
        graph, budget = Hubs(degree), all_neighbors(PARAMS, degree)
        spanner = LCA("k2", graph, PARAMS, graph.tape(), procedure=procedure)
        most = max(spanner.query(u, v).all_neighbors for u, v in graph.queries())
        print(f"| {name} | {degree} | {graph.n:,} | {most:,} | {budget:,} |", flush=True)
        counts.append(most)
        within_budget &= most <= budget
    return linear_regression(list(map(log, degrees)), list(map(log, counts))).slope, within_budget


def main() -> int:
    """Print the tables. The status is 1 if a target is missed."""
    print(f"With {', '.join(f'`{name}` = {value}' for name, value in vars(PARAMS).items())}:\n")
    print("| Procedure | Δ | n | Most all-neighbours queries | Budget |")
    print("| --- | ---: | ---: | ---: | ---: |")
    exponent, within_budget = measure("k2", K2, DEGREES)
    control, _ = measure("control", Control, CONTROL_DEGREES)
    targets = {
        "Counts of k2 | as above | within the budget": within_budget,
        f"Exponent of k2 | {exponent:.2f} | at most {MOST_EXPONENT}": exponent <= MOST_EXPONENT,
        f"Exponent of the control | {control:.2f} | at least {LEAST_CONTROL_EXPONENT}": (
            control >= LEAST_CONTROL_EXPONENT
        ),
    }
    print("\n| Figure | Measured | Target | Result |\n| --- | ---: | --- | --- |")
    for cells, met in targets.items():
        print(f"| {cells} | {verdict(met)} |")
    return 0 if all(targets.values()) else 1


if __name__ == "__main__":
    sys.exit(main())
