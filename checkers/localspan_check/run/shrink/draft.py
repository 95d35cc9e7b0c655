"""A case that can be edited. The tape's layout says how each field follows a change of graph."""

from collections.abc import Callable, Collection, Mapping, Set
from dataclasses import dataclass, replace
from typing import TypeAlias, cast

from localspan_spec.model.algorithms import Algorithm
from localspan_spec.model.case import Case
from localspan_spec.model.case_format import read_tape, to_document
from localspan_spec.model.graph import Edge, Graph, Vertex, edge
from localspan_spec.model.tapes import FieldKind

Rows: TypeAlias = list[list[int]]
"""Any tape field, as rows of integers. A flat field is a single row."""

_FLAT = (FieldKind.VERTEX_SET, FieldKind.INTEGER_PER_VERTEX)


@dataclass(frozen=True)
class Draft:
    """A case in a form that is easy to edit. Each edit gives a new draft."""

    algorithm: Algorithm
    graph: Graph
    params: Mapping[str, int]
    tape: Mapping[str, Rows]
    vertices: tuple[Vertex, ...]
    """The number that each vertex had in the first draft."""
    focus: Edge | None = None
    """An edge that is followed through every renumbering, for as long as it is there."""

    @classmethod
    def of(cls, case: Case, focus: Edge | None = None) -> "Draft":
        """The draft of a case."""
        written, layout = to_document(case).tape, case.tape.layout
        tape = {
            name: cast("Rows", [field] if layout[name] in _FLAT else field)
            for name, field in written.items()
        }
        return cls(
            case.algorithm, case.graph, vars(case.params), tape, tuple(case.graph.vertices), focus
        )

    @property
    def layout(self) -> Mapping[str, FieldKind]:
        """The shape of each tape field."""
        return self.algorithm.tape_type.layout

    def case(self) -> Case:
        """The case, or an `InputError` if the edits have left it invalid."""
        written = {
            name: rows[0] if self.layout[name] in _FLAT else rows
            for name, rows in self.tape.items()
        }
        params = self.algorithm.params_type(**self.params)
        return Case(
            self.algorithm, self.graph, params, read_tape(self.algorithm, self.graph.n, written)
        )

    def with_field(self, name: str, rows: Rows) -> "Draft":
        """This draft with one field of the tape replaced. Its subsets lose what it has lost."""
        tape = {**self.tape, name: rows}
        for inner, outer in self.algorithm.tape_type.subsets.items():
            allowed = set(tape[outer][0])
            tape[inner] = [[v for v in tape[inner][0] if v in allowed]]
        return replace(self, tape=tape)

    def with_graph(self, graph: Graph, follow: bool) -> "Draft":
        """This draft on another graph with the same vertices.

        A tape may hold positions in neighbour lists. With `follow`, each is changed to point at the
        same neighbour as before, or is dropped if that neighbour is gone.
        """
        if graph.lengths is None and self.graph.lengths is not None:
            graph = Graph(graph.neighbors, {e: self.graph.length(e) for e in graph.edges})
        tape = dict(self.tape)
        for name, kind in self.layout.items():
            if follow and kind is FieldKind.POSITIONS_PER_VERTEX:
                rows = zip(tape[name], self.graph.neighbors, graph.neighbors, strict=True)
                tape[name] = [_followed(*row) for row in rows]
        focus = self.focus
        if focus is not None and focus.high not in graph.neighbors[focus.low]:
            focus = None
        return replace(self, graph=graph, tape=tape, focus=focus)

    def with_lengths(self, lengths: Mapping[Edge, float] | None) -> "Draft":
        """This draft with other lengths, or with none."""
        return replace(self, graph=Graph(self.graph.neighbors, lengths))

    def without_edges(self, edges: Collection[Edge], follow: bool) -> "Draft":
        """This draft without these edges."""
        gone = {*edges, *((v, u) for u, v in edges)}
        return self.with_graph(self.graph.subgraph(lambda u, v: (u, v) not in gone), follow)

    def without_vertices(self, vertices: Collection[Vertex], follow: bool) -> "Draft":
        """This draft without these vertices, and with the rest renumbered in their order."""
        gone = set(vertices)
        lists = (
            () if v in gone else tuple(u for u in row if u not in gone)
            for v, row in enumerate(self.graph.neighbors)
        )
        return self.with_graph(Graph(tuple(lists)), follow)._renumbered(gone)

    def merged(self, gone: Vertex, heir: Vertex) -> "Draft":
        """This draft with a vertex merged into a neighbour, which shortens a path."""
        old = self.graph.neighbors
        lists = [[heir if u == gone else u for u in row] for row in old]
        lists[heir] = [w for u in old[heir] for w in (old[gone] if u == gone else [u]) if w != heir]
        lists[gone] = []
        graph = Graph(tuple(tuple(dict.fromkeys(row)) for row in lists))
        if (lengths := self.graph.lengths) is not None:
            # An edge that the heir gains keeps the length that it had at the vertex that is gone.
            inherited = {edge(heir, w): lengths[edge(gone, w)] for w in old[gone]} | {**lengths}
            graph = Graph(graph.neighbors, {e: inherited[e] for e in graph.edges})
        return self.with_graph(graph, follow=True)._renumbered({gone})

    def _renumbered(self, isolated: Set[Vertex]) -> "Draft":
        staying = [v for v in self.graph.vertices if v not in isolated]
        new = {v: number for number, v in enumerate(staying)}
        carried: Mapping[FieldKind, Callable[[Rows], Rows]] = {
            FieldKind.VERTEX_SET: lambda rows: [[new[v] for v in rows[0] if v in new]],
            FieldKind.SET_PER_CLASS: lambda rows: [[new[v] for v in r if v in new] for r in rows],
            FieldKind.INTEGER_PER_VERTEX: lambda rows: [[rows[0][v] for v in staying]],
            FieldKind.POSITIONS_PER_VERTEX: lambda rows: [rows[v] for v in staying],
        }
        lists = tuple(tuple(new[u] for u in self.graph.neighbors[v]) for v in staying)
        lengths = self.graph.lengths
        return replace(
            self,
            graph=Graph(
                lists, lengths and {Edge(new[u], new[v]): x for (u, v), x in lengths.items()}
            ),
            tape={name: carried[self.layout[name]](rows) for name, rows in self.tape.items()},
            vertices=tuple(self.vertices[v] for v in staying),
            focus=self.focus and Edge(new[self.focus.low], new[self.focus.high]),
        )


def _followed(positions: list[int], old: tuple[Vertex, ...], new: tuple[Vertex, ...]) -> list[int]:
    chosen = (old[position % len(old)] for position in positions) if old else ()
    return [new.index(u) for u in chosen if u in new]
