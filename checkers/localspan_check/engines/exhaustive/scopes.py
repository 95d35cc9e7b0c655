"""What each level searches: every tape on labelled graphs, and seeded tapes on every class."""

from collections.abc import Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, fields, replace
from functools import cache
from math import comb, prod

from localspan_check.algorithms.registry import entry_named
from localspan_check.engines.exhaustive.labelled import labelled_graphs, neighbor_orders
from localspan_check.generate.grids import CORE, EveryTape, Field, Grids
from localspan_check.harness.implementation import Capability, ImplementationUnderTest
from localspan_check.harness.level import Level
from localspan_check.harness.results import EVERY_PROPERTY
from localspan_spec.model.algorithms import Algorithm
from localspan_spec.model.graph import Graph
from localspan_spec.model.recipe import Recipe
from localspan_spec.model.tapes import FieldKind


@dataclass(frozen=True)
class EveryClass:
    """Every graph up to a size and up to isomorphism, for every algorithm."""

    vertices: int
    draws: int
    """For each graph, so many seeded labellings, with their orders, parameters and tapes."""
    properties: Set[str] = CORE


_WATCHED_CLASSES: Mapping[Level, EveryClass] = {
    Level.QUICK: EveryClass(5, 2),
    Level.STANDARD: EveryClass(7, 2),
    Level.DEEP: EveryClass(8, 3, EVERY_PROPERTY),
}
_OTHER_CLASSES: Mapping[Level, EveryClass] = {
    Level.QUICK: EveryClass(4, 1),
    Level.STANDARD: EveryClass(6, 1, EVERY_PROPERTY),
    Level.DEEP: EveryClass(7, 2, EVERY_PROPERTY),
}
"""For another implementation, each of whose probes may be a message to another process."""
_QUICK_SECONDS = 0.1

_GENERIC_FIELDS = {
    FieldKind.INTEGER_PER_VERTEX: Field(lambda graph, params, read, v: range(2), "only 0 and 1"),
    FieldKind.POSITIONS_PER_VERTEX: Field(
        lambda graph, params, read, v: [(), *((i,) for i in range(graph.degree(v)))],
        "only of up to one position",
    ),
}
_GENERIC_CASES = (3_000, 40_000, 1_500_000)
"""The most cases that a generic search may have at each level, if every entry is read."""
_CASES_PER_SECOND = 2_000


def class_search(level: Level, implementation: ImplementationUnderTest) -> EveryClass:
    """It is the same for every algorithm."""
    return (
        _WATCHED_CLASSES
        if Capability.READS_TAPE_LAZILY in implementation.capabilities
        else _OTHER_CLASSES
    )[level]


def tape_searches(
    algorithm: str, level: Level, implementation: ImplementationUnderTest
) -> Sequence[EveryTape]:
    """Another implementation than the reference gets the searches of a lighter level."""
    own = grids_of(algorithm)
    searches: Sequence[Sequence[EveryTape]]
    if Capability.READS_TAPE_LAZILY in implementation.capabilities:
        searches = own.smallest, [*own.small, *own.standard], [*own.small, *own.standard, *own.deep]
    else:
        searches = [s for s in own.smallest if s.seconds <= _QUICK_SECONDS], own.smallest, own.small
    return searches[list(Level).index(level)]


def graphs_of(search: EveryTape) -> Iterator[Graph]:
    """The smallest first."""
    for n in range(1, search.vertices + 1):
        for graph in labelled_graphs(n):
            yield from neighbor_orders(graph) if search.every_order else [graph]


@cache
def grids_of(algorithm: str) -> Grids:
    """Its own; or else parameters of 1 and 2, on as many vertices as each level can afford."""
    entry = entry_named(algorithm)
    if entry.extras.grids is not None:
        return entry.extras.grids
    quick, standard, deep = (_generic_search(entry.algorithm, most) for most in _GENERIC_CASES)
    tape_fields = {
        name: Field(generic.values, f"{name} {generic.symmetry}")
        for name, kind in entry.algorithm.tape_type.layout.items()
        if (generic := _GENERIC_FIELDS.get(kind))
    }
    return Grids([quick], [standard], deep=[deep] * (deep != standard), fields=tape_fields)


def _generic_search(algorithm: Algorithm, most_cases: int) -> EveryTape:
    names = [field.name for field in fields(algorithm.params_type)]
    search = EveryTape(algorithm.name, 1, dict.fromkeys(names, (1, 2)), _QUICK_SECONDS)
    if not 0 < len(search.points()) <= 64:
        own = vars(algorithm.plan(4, 3, Recipe())[0])
        search = replace(search, grid={name: (value,) for name, value in own.items()})
    while True:
        n = search.vertices + 1
        choices = {
            FieldKind.VERTEX_SET: 2,
            FieldKind.SET_PER_CLASS: 2 ** (n - 1).bit_length(),
            FieldKind.INTEGER_PER_VERTEX: 2,
            FieldKind.POSITIONS_PER_VERTEX: n,
        }
        tapes = prod(choices[kind] ** n for kind in algorithm.tape_type.layout.values())
        cases = len(search.points()) * 2 ** comb(n, 2) * tapes
        if cases > most_cases:
            return search
        search = replace(search, vertices=n, seconds=cases / _CASES_PER_SECOND)
