"""A case as the gate sees it: a graph behind an oracle, parameters, a tape and edges to ask."""

from bisect import bisect_left
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import msgspec

from localspan import GraphOracle, Oracle
from localspan_check.harness.graphs import CaseGraph, ExplicitGraph, ImplicitGraph, Mostly
from localspan_spec.algorithms.kept import Kept
from localspan_spec.bounds import Bounds
from localspan_spec.model.algorithms import Algorithm
from localspan_spec.model.case import Case
from localspan_spec.model.case_format import written_field
from localspan_spec.model.graph import Edge, Vertex
from localspan_spec.model.params import Params
from localspan_spec.model.recipe import Recipe
from localspan_spec.model.tapes import FieldKind, Tape

MOST_EXPLICIT = 500_000
"""A graph with at most this many vertices plus edges is made explicit for the specification."""


@dataclass(frozen=True)
class Solution:
    """What the specification says of one case."""

    structure: object
    """The `Structure` of the algorithm's specification, which holds its intermediate values."""
    kept: Kept
    bounds: Bounds


class SourceCase(NamedTuple):
    """The source case of a metamorphic relation.

    It is an explicit case, from which a large one was made by a transformation that keeps the
    answers and the budgets of the edges that are asked.
    """

    case: Case
    ids: Sequence[Vertex]
    """The id that each of its vertices has in the large case, in ascending order."""

    def edge_for(self, e: Edge) -> Edge:
        """The edge of the source case that corresponds to an edge of the large case."""
        return Edge(bisect_left(self.ids, e.low), bisect_left(self.ids, e.high))


class Provenance(msgspec.Struct, frozen=True):
    """How a large case was generated. A lower size gives a smaller case of the same kind."""

    family: str
    seed: int
    number: int
    size: int


@dataclass(frozen=True, eq=False)
class OracleCase:
    """A case whose graph may be too large to write out. `of` converts the public `Case` to it."""

    algorithm: Algorithm
    graph: CaseGraph
    params: Params
    tape: Tape
    asked: Sequence[Edge]
    """The edges that may be asked: all edges of an explicit case, and a few of a large one."""
    source: SourceCase | None = None
    seeding: Recipe | None = None
    """What the tape was drawn from, if it is a seeded one."""
    provenance: Provenance | None = None
    solution: Solution | None = field(default=None, repr=False)
    """The solution of `solvable`, if it is known already."""
    explicit: Case | None = field(default=None, repr=False)
    """The public case that this one was converted from; None for a large case."""

    @classmethod
    def of(cls, case: "Case | OracleCase", solution: Solution | None = None) -> "OracleCase":
        """Convert a `Case` to an `OracleCase`, attaching its solution if that is known."""
        if isinstance(case, OracleCase):
            return case
        graph, setting = ExplicitGraph(case.graph), (case.params, case.tape, case.graph.edges)
        return cls(case.algorithm, graph, *setting, solution=solution, explicit=case)

    @classmethod
    def seeded(cls, algorithm: Algorithm, graph: ImplicitGraph, recipe: Recipe) -> "OracleCase":
        """The case with the parameters and tape of a profile, and with no edge to ask as yet."""
        params, tape = algorithm.derive(graph.n, graph.max_degree, recipe)
        return cls(algorithm, graph, params, tape, (), seeding=recipe)

    @cached_property
    def solvable(self) -> SourceCase | None:
        """The case that the specification runs on: the source case, or this one made explicit.

        It is None if the graph is too large to make explicit and there is no source case.
        """
        graph = self.graph
        if self.explicit is not None:
            return SourceCase(self.explicit, range(graph.n))
        if self.source is not None or graph.n + graph.edge_count > MOST_EXPLICIT:
            return self.source
        written = Case(self.algorithm, graph.explicit, self.params, self.tape)
        return SourceCase(written, range(graph.n))

    @cached_property
    def oracle(self) -> Oracle:
        """An oracle of the graph. It reads explicit lists where those are made anyway."""
        if self.explicit is None and self.source is None and self.solvable is not None:
            return GraphOracle(self.solvable.case.graph)
        return self.graph.oracle


def written_tape(
    tape: Tape, n: int, names: Iterable[str] | None = None
) -> dict[str, list[int | list[int]]]:
    """The fields of a tape as a case file has them: all of them, or those that are named."""
    written = {}
    for name in tape.layout if names is None else names:
        entries = getattr(tape, name)
        if isinstance(entries, Mostly):
            written[name] = entries.written(n)
        else:
            written[name] = written_field(tape.layout[name], entries, range(n))
    return written


def listed_fields(algorithm: Algorithm) -> list[str]:
    """The fields of an algorithm's tape whose sets a query may list, and not only test."""
    _, tape = algorithm.derive(2**10, 2**10 - 1, Recipe())
    sets = {
        name: getattr(tape, name).sets if kind is FieldKind.SET_PER_CLASS else [getattr(tape, name)]
        for name, kind in tape.layout.items()
        if kind in (FieldKind.VERTEX_SET, FieldKind.SET_PER_CLASS)
    }
    return [name for name in sets if all(isinstance(members, Collection) for members in sets[name])]
