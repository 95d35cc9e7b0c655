"""A large case: a graph known by its oracle, and a few edges to ask about."""

from bisect import bisect_left
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

import msgspec

from localspan import GraphOracle, Oracle
from localspan.local.neighborhoods import neighbors_at
from localspan_check.harness.graphs import Mostly, SparseGraph
from localspan_spec.model.algorithms import Algorithm
from localspan_spec.model.case import Case
from localspan_spec.model.case_format import written_field
from localspan_spec.model.graph import Edge, Graph, Vertex
from localspan_spec.model.params import Params
from localspan_spec.model.recipe import Recipe
from localspan_spec.model.tapes import FieldKind, Tape

if TYPE_CHECKING:
    from localspan_check.algorithms.entry import Solution

MOST_WRITTEN = 500_000
"""A graph of up to so many vertices and edges together is written out for the specification."""


@dataclass(frozen=True, eq=False)
class ImplicitGraph:
    """A formula or a store."""

    name: str
    oracle: Oracle
    edge_count: int
    digest: str = ""
    """That of a store."""

    @classmethod
    def open(cls, name: str) -> "ImplicitGraph":
        """No other kind of file is read."""
        from localspan.formulas import formula_oracle, is_formula

        if is_formula(name):
            formula = formula_oracle(name)
            return cls(name, formula, formula.edge_count)
        from localspan.files import Store

        store = Store.open(name)
        return cls(name, store, store.edge_count, store.digest)

    @property
    def n(self) -> int:
        """The number of vertices."""
        return self.oracle.n

    @property
    def max_degree(self) -> int:
        """Exact."""
        return self.oracle.max_degree

    def written(self) -> Graph:
        """Every list, written out."""
        oracle = self.oracle
        rows = (neighbors_at(oracle, v, range(oracle.degree(v))) for v in range(oracle.n))
        return Graph(tuple(map(tuple, rows)))


class SourceCase(NamedTuple):
    """A small case with the same answers and budgets, on the edges that are asked."""

    case: Case
    ids: Sequence[Vertex]
    """What each of its vertices is in the large case, in ascending order."""

    def edge_for(self, e: Edge) -> Edge:
        """Its edge for one of the large case."""
        return Edge(bisect_left(self.ids, e.low), bisect_left(self.ids, e.high))


class Provenance(msgspec.Struct, frozen=True):
    """The recipe of a generated case. A lower size gives a smaller case of the same kind."""

    family: str
    seed: int
    number: int
    size: int


@dataclass(frozen=True, eq=False)
class LargeCase:
    """Only the edges that it names are asked."""

    algorithm: Algorithm
    graph: SparseGraph | ImplicitGraph
    params: Params
    tape: Tape
    asked: Sequence[Edge]
    small: SourceCase | None = None
    seeding: Recipe | None = None
    """What the tape was drawn from, if it is a seeded one."""
    provenance: Provenance | None = None
    known: "tuple[Graph, Solution] | None" = field(default=None, repr=False)
    """The graph written out and its solution, if making the case took those already."""

    @classmethod
    def seeded(cls, algorithm: Algorithm, graph: ImplicitGraph, recipe: Recipe) -> "LargeCase":
        """With the parameters and tape of a profile, and no edge to ask as yet."""
        params, tape = algorithm.derive(graph.n, graph.max_degree, recipe)
        return cls(algorithm, graph, params, tape, (), seeding=recipe)

    @cached_property
    def specified_by(self) -> SourceCase | None:
        """The case that the specification is run on: the small one, or this one written out."""
        graph = self.graph
        if self.small is not None or graph.n + graph.edge_count > MOST_WRITTEN:
            return self.small
        case = Case(
            self.algorithm, self.known[0] if self.known else graph.written(), self.params, self.tape
        )
        return SourceCase(case, range(graph.n))

    @cached_property
    def oracle(self) -> Oracle:
        """The quickest that there is."""
        if self.small is None and self.specified_by is not None:
            return GraphOracle(self.specified_by.case.graph)
        return self.graph if isinstance(self.graph, SparseGraph) else self.graph.oracle


AnyCase: TypeAlias = Case | LargeCase


def edge_count(case: AnyCase) -> int:
    """The edges of its graph."""
    return case.graph.edge_count if isinstance(case, LargeCase) else len(case.graph.edges)


def written_tape(
    tape: Tape, n: int, names: Iterable[str] | None = None
) -> dict[str, list[int | list[int]]]:
    """As in a case file: all fields, or those named."""
    written = {}
    for name in tape.layout if names is None else names:
        own, kind = getattr(tape, name), tape.layout[name]
        is_sparse = isinstance(own, Mostly)
        written[name] = own.written(n) if is_sparse else written_field(kind, own, range(n))
    return written


def listed_fields(algorithm: Algorithm) -> list[str]:
    """The sets of its tape that a query may list. Even a seeded tape holds them written out."""
    _, tape = algorithm.derive(2**10, 2**10 - 1, Recipe())
    sets = {
        name: getattr(tape, name).sets if kind is FieldKind.SET_PER_CLASS else [getattr(tape, name)]
        for name, kind in tape.layout.items()
        if kind in (FieldKind.VERTEX_SET, FieldKind.SET_PER_CLASS)
    }
    return [name for name in sets if all(isinstance(own, Collection) for own in sets[name])]
