"""The values that a tape's integers and samples run through: one of each kind that can matter.

Each cut is a symmetry of the algorithms, and is tested against brute force.
"""

from collections.abc import Callable, Mapping, Sequence
from itertools import combinations, pairwise
from typing import NamedTuple, TypeAlias, cast

from localspan_spec.model.graph import Graph, Vertex
from localspan_spec.model.params import K2DecomposedParams, K2Params, Params, Spanner5Params

Value: TypeAlias = int | tuple[int, ...]


class Field(NamedTuple):
    """How one field with an entry per vertex is enumerated."""

    values: Callable[[Graph, Params, Mapping[Vertex, Value], Vertex], Sequence[Value]]
    """Those of one vertex, given the entries of this field that were read before it."""
    symmetry: str


def _levels(graph: Graph, params: Params, read: Mapping[Vertex, Value], v: Vertex) -> range:
    return range(cast("K2Params", params).k)


def _ranks(graph: Graph, params: Params, read: Mapping[Vertex, Value], v: Vertex) -> list[int]:
    """One in each gap. There is room to halve a gap once for every vertex."""
    borders = [0, *sorted(cast("Mapping[Vertex, int]", read).values()), 1 << graph.n]
    return [(below + above) // 2 for below, above in pairwise(borders)]


def _shifts(graph: Graph, params: Params, read: Mapping[Vertex, Value], v: Vertex) -> range:
    """Adding one number to all shifts only renames the colours, so the first may be 0."""
    return range(cast("K2DecomposedParams", params).blocks if read else 1)


def _samples(
    graph: Graph, params: Params, read: Mapping[Vertex, Value], v: Vertex
) -> list[tuple[int, ...]]:
    """Each set of heavy neighbours. A sample that misses them stands for the empty set."""
    threshold = cast("Spanner5Params", params).heavy
    row = graph.neighbors[v]
    hits = [i for i, u in enumerate(row) if graph.degree(u) > threshold]
    misses = tuple(i for i in range(len(row)) if i not in hits)
    return [misses[:1], *(s for size in range(len(hits)) for s in combinations(hits, size + 1))]


FIELDS: Mapping[str, Field] = {
    "samples": Field(_samples, "samples by the set of heavy neighbours hit"),
    "levels": Field(_levels, "levels from 0 to k - 1"),
    "ranks": Field(_ranks, "ranks by their order"),
    "shifts": Field(_shifts, "shifts modulo blocks and up to a common summand"),
}
