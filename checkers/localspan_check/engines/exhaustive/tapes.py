"""Every tape, as the leaves of a decision tree that branches where a run reads an entry.

A run that is deterministic does the same on all tapes that agree on the entries that it read. The
leaves part the tapes into such sets, so one run for each leaf is a run for every tape.
"""

from collections.abc import Callable, Iterator, Sequence, Set
from dataclasses import replace
from functools import partial

from localspan_check.engines.exhaustive.scopes import grids_of
from localspan_check.generate.grids import Value
from localspan_spec.model.algorithms import Algorithm
from localspan_spec.model.case import Case
from localspan_spec.model.case_format import read_tape, to_document
from localspan_spec.model.graph import Graph, Vertex
from localspan_spec.model.params import Params
from localspan_spec.model.tapes import FieldKind, PerClass

_Trail = list[tuple["_Entries", Vertex, Iterator[Value]]]
"""The entries that have been read, in order, each with the values that it has yet to take."""


class _Entries(dict[Vertex, Value]):
    """An entry takes its first value when it is first read."""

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
        """Run on each case before taking the next: what is read decides where the tree branches."""
        yield self._case
        while self._trail:
            entries, v, values = self._trail[-1]
            if (value := next(values, None)) is None:
                self._forget(len(self._trail) - 1)
            else:
                entries[v] = value
                yield self._case

    def explicit(self) -> Case:
        """The present leaf with a plain tape, whose unread entries have their first values."""
        read = len(self._trail)
        case = self._case
        written = to_document(case).tape
        self._forget(read)
        return replace(case, tape=read_tape(case.algorithm, case.graph.n, written))

    def _forget(self, keep: int) -> None:
        while len(self._trail) > keep:
            entries, v, _ = self._trail.pop()
            del entries[v]
