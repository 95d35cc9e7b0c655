"""What each level searches, and how every tape is enumerated.

Tapes are the leaves of a decision tree that branches where a run reads an entry. A deterministic
run does the same on all tapes that agree on the entries that it read. The leaves part the tapes
into such sets, so one run for each leaf is a run for every tape.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, fields, replace
from functools import cache, partial
from itertools import product
from math import comb, prod

from localspan_check.algorithms.registry import entry_named
from localspan_check.engines.exhaustive.small_graphs import labelled_graphs, neighbor_orders
from localspan_check.generate.grids import CORE, EnumeratedField, EveryTape, Grids, Value
from localspan_check.harness.implementation import Capability, ImplementationUnderTest
from localspan_check.harness.level import Level
from localspan_check.harness.results import EVERY_PROPERTY
from localspan_spec.model.algorithms import Algorithm
from localspan_spec.model.case import Case
from localspan_spec.model.case_format import read_tape, to_document
from localspan_spec.model.graph import Graph, Vertex
from localspan_spec.model.params import Params
from localspan_spec.model.recipe import Recipe
from localspan_spec.model.tapes import FieldKind, PerClass


@dataclass(frozen=True)
class EveryClass:
    """A search of every graph up to a size and up to isomorphism."""

    vertices: int
    draws: int
    """The number of seeded cases per graph, each with its own ids, orders, parameters and tape."""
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
"""The searches for an outside implementation, each of whose probes may be a message."""
_QUICK_SECONDS = 0.1

_GENERIC_FIELDS = {
    FieldKind.INTEGER_PER_VERTEX: EnumeratedField(
        lambda graph, params, read, v: range(2), "only 0 and 1"
    ),
    FieldKind.POSITIONS_PER_VERTEX: EnumeratedField(
        lambda graph, params, read, v: [(), *((i,) for i in range(graph.degree(v)))],
        "only of up to one position",
    ),
}
_GENERIC_CASES = (3_000, 40_000, 1_500_000)
"""The most cases that a generic search may have at each level, if every entry is read."""
_CASES_PER_SECOND = 2_000


def class_search(level: Level, implementation: ImplementationUnderTest) -> EveryClass:
    """The search up to isomorphism at this level, which is the same for every algorithm."""
    return (
        _WATCHED_CLASSES
        if Capability.READS_TAPE_LAZILY in implementation.capabilities
        else _OTHER_CLASSES
    )[level]


def tape_searches(
    algorithm: str, level: Level, implementation: ImplementationUnderTest
) -> Sequence[EveryTape]:
    """The searches over every tape. If tape reads cannot be seen, those of a lighter level."""
    grids = grids_of(algorithm)
    searches: Sequence[Sequence[EveryTape]]
    if Capability.READS_TAPE_LAZILY in implementation.capabilities:
        searches = (
            grids.smallest,
            [*grids.small, *grids.standard],
            [*grids.small, *grids.standard, *grids.deep],
        )
    else:
        searches = (
            [s for s in grids.smallest if s.seconds <= _QUICK_SECONDS],
            grids.smallest,
            grids.small,
        )
    return searches[list(Level).index(level)]


def graphs_of(search: EveryTape) -> Iterator[Graph]:
    """The graphs of a search, smallest first."""
    for n in range(1, search.vertices + 1):
        for graph in labelled_graphs(n):
            for ordered in neighbor_orders(graph) if search.every_order else [graph]:
                yield from _with_all_lengths(ordered, search.lengths)


def _with_all_lengths(graph: Graph, lengths: Sequence[float]) -> Iterator[Graph]:
    if not lengths:
        yield graph
        return
    for chosen in product(map(float, lengths), repeat=len(graph.edges)):
        yield Graph(graph.neighbors, dict(zip(graph.edges, chosen, strict=True)))


@cache
def grids_of(algorithm: str) -> Grids:
    """The algorithm's grids, or parameters of 1 and 2 on as many vertices as a level affords."""
    entry = entry_named(algorithm)
    if entry.grids is not None:
        return entry.grids
    quick, standard, deep = (_generic_search(entry.algorithm, most) for most in _GENERIC_CASES)
    tape_fields = {
        name: EnumeratedField(generic.values, f"{name} {generic.symmetry}")
        for name, kind in entry.algorithm.tape_type.layout.items()
        if (generic := _GENERIC_FIELDS.get(kind))
    }
    return Grids([quick], [standard], deep=[] if deep == standard else [deep], fields=tape_fields)


def _generic_search(algorithm: Algorithm, most_cases: int) -> EveryTape:
    names = [field.name for field in fields(algorithm.params_type)]
    search = EveryTape(algorithm.name, 1, dict.fromkeys(names, (1, 2)), _QUICK_SECONDS)
    if not 0 < len(search.points()) <= 64:
        params = vars(algorithm.plan(4, 3, Recipe())[0])
        search = replace(search, grid={name: (value,) for name, value in params.items()})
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


_Trail = list[tuple["_Entries", Vertex, Iterator[Value]]]
"""The entries that have been read, in order, each with the values that it has yet to take."""


class _Entries(dict[Vertex, Value]):
    """A field of the tape whose entries each take their first value when they are first read."""

    def __init__(
        self, trail: _Trail, values: Callable[["_Entries", Vertex], Sequence[Value]]
    ) -> None:
        self._trail = trail
        self._values = values

    def __missing__(self, v: Vertex) -> Value:
        values = iter(self._values(self, v))
        self._trail.append((self, v, values))
        value = self[v] = next(values)
        return value


class _Members(Set[Vertex]):
    """A vertex set. Listing it, or taking its size, reads every vertex's entry."""

    def __init__(self, trail: _Trail, vertices: range, within: Set[Vertex] | range) -> None:
        self._vertices = vertices
        self._entries = _Entries(trail, lambda _, v: (False, True) if v in within else (False,))

    def __contains__(self, v: object) -> bool:
        return isinstance(v, int) and bool(self._entries[v])

    def __iter__(self) -> Iterator[Vertex]:
        return filter(self._entries.__getitem__, self._vertices)

    def __len__(self) -> int:
        return len([*filter(self._entries.__getitem__, self._vertices)])


class TapeTree:
    """The tapes of one algorithm on one graph, under one choice of parameters."""

    def __init__(self, algorithm: Algorithm, graph: Graph, params: Params) -> None:
        self._trail: _Trail = []
        vertices = graph.vertices
        sets: dict[str, _Members] = {}
        others: dict[str, object] = {}
        for name, kind in algorithm.tape_type.layout.items():
            if kind is FieldKind.VERTEX_SET:
                outer = algorithm.tape_type.subsets.get(name)
                sets[name] = _Members(self._trail, vertices, sets[outer] if outer else vertices)
            elif kind is FieldKind.SET_PER_CLASS:
                classes = range(graph.max_degree.bit_length())
                others[name] = PerClass(
                    tuple(_Members(self._trail, vertices, vertices) for _ in classes)
                )
            else:
                others[name] = _Entries(
                    self._trail,
                    partial(grids_of(algorithm.name).fields[name].values, graph, params),
                )
        self._case = Case(algorithm, graph, params, algorithm.tape_type(**sets, **others))

    def leaves(self) -> Iterator[Case]:
        """One case for each class of tapes that agree on all the entries that a run reads.

        Run each before taking the next, since its reads shape the tree.
        """
        yield self._case
        while self._trail:
            entries, v, values = self._trail[-1]
            if (value := next(values, None)) is None:
                self._forget(len(self._trail) - 1)
            else:
                entries[v] = value
                yield self._case

    def explicit(self) -> Case:
        """The current case with an ordinary tape, whose unread entries have their first values."""
        read = len(self._trail)
        case = self._case
        written = to_document(case).tape
        self._forget(read)
        return replace(case, tape=read_tape(case.algorithm, case.graph.n, written))

    def _forget(self, keep: int) -> None:
        while len(self._trail) > keep:
            entries, v, _ = self._trail.pop()
            del entries[v]
