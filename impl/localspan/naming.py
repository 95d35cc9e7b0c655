"""A graph in any form that `lca` takes, as an oracle and the labels of its vertices."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from typing import Generic, TypeVar, cast

from localspan.local.arguments import NotAnEdgeError
from localspan.oracle import MEMBERS, Oracle, lacking
from localspan_spec.model.errors import InputError
from localspan_spec.model.graph import Vertex

_Label_co = TypeVar("_Label_co", covariant=True)


@dataclass(frozen=True)
class Naming(Generic[_Label_co]):
    """The label of each vertex, and the way back."""

    labels: Sequence[_Label_co]
    find: Callable[[object], Vertex | None]

    def vertex(self, label: object) -> Vertex:
        """The vertex with this label; an `InputError` if there is none."""
        try:
            if (v := self.find(label)) is not None:
                return v
        except TypeError:
            pass  # What cannot be hashed is no label.
        known = "the graph has no vertices"
        if self.labels:
            known = f"the labels run from {self.labels[0]!r} to {self.labels[-1]!r}"
        raise InputError(f"no vertex is labelled {label!r}; {known}")

    @contextmanager
    def edge(self, first: object, second: object) -> Iterator[tuple[Vertex, Vertex]]:
        """The two vertices. If the block finds that they are no edge, the error has the labels."""
        u, v = self.vertex(first), self.vertex(second)
        if u == v:
            raise InputError(f"({first!r}, {second!r}) is not an edge; loops are dropped")
        try:
            yield u, v
        except NotAnEdgeError:
            raise NotAnEdgeError(f"({first!r}, {second!r}) is not an edge of the graph") from None


def numbered(
    graph: object,
    weight: Hashable | None = None,
    *,
    source: Hashable = "source",
    target: Hashable = "target",
    multigraphs: bool = False,
) -> tuple[Oracle, Naming[object] | None]:
    """The oracle, and its labels unless the vertex numbers are the graph's own names.

    The other arguments are those of `holders.held`. An oracle or an open graph is taken as it is.
    """
    if not (missing := lacking(graph)):
        return cast("Oracle", graph), None
    # These load numpy, which a query of an oracle need not wait for.
    from localspan.adapters import ArrayOracle
    from localspan.files import OpenGraph
    from localspan.holders import HOLDERS, find_in_file, held, is_holder

    if isinstance(graph, OpenGraph):
        return graph.oracle, Naming(graph.labels, partial(find_in_file, graph.labels))
    if not is_holder(graph):
        message = f"the graph must be {HOLDERS}, or an oracle, not {type(graph).__name__}"
        if len(missing) < len(MEMBERS) - 1:
            message += f", which lacks {', '.join(missing)}"
        raise InputError(message)
    snapshot = held(graph, weight, source=source, target=target, multigraphs=multigraphs)
    is_numbered = isinstance(snapshot.labels, range)
    naming = None if is_numbered else Naming(snapshot.labels, snapshot.finder())
    return ArrayOracle(snapshot.graph), naming
