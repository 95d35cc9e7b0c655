"""A reading of the paper: which defects are left in, and what a run under it gives."""

from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple, TypeAlias

from localspan_check.harness import paths
from localspan_spec.model.graph import Edge, Graph, Vertex


class Defect(StrEnum):
    """The id of an erratum."""

    CENTER_EDGE = "center-edge"
    BUCKET_WITNESS = "bucket-witness"
    DEGREE_TIE = "degree-tie"
    CLASS_GAP = "class-gap"
    MIXED_EDGE = "mixed-edge"
    BUCKET_TRIGGER = "bucket-trigger"
    HEAVY_LIGHT_CENTER = "heavy-light-center"
    SUBSET_MEMBERS = "subset-members"
    LOCAL_JOIN = "local-join"
    AUX_LEAVES = "aux-leaves"
    AUX_ROOT = "aux-root"
    REMOTE_PROMISE = "remote-promise"
    SAME_CELL_MARKED = "same-cell-marked"
    CENTER_RANK = "center-rank"


Reading: TypeAlias = frozenset[Defect]
"""The places that are taken as printed. All others are repaired."""

VERBATIM: Reading = frozenset(Defect)
REPAIRED: Reading = frozenset()


@dataclass(frozen=True)
class Failure:
    """What goes wrong on one case."""

    message: str
    edge: Edge | None = None
    detour: tuple[Vertex, ...] = ()
    """A shortest path between the ends of `edge`, where that is too long."""
    vertex: Vertex | None = None


class Run(NamedTuple):
    """One case under one reading."""

    failure: Failure | None
    edges: frozenset[Edge] | None = None
    """None where the text gives no edge set."""


class UndefinedError(Exception):
    """The text names something that does not exist, or is not unique."""

    def __init__(self, message: str, vertex: Vertex) -> None:
        super().__init__(message)
        self.failure = Failure(message, vertex=vertex)


def braces(*vertices: Vertex) -> str:
    """A set of vertices, as the paper writes it."""
    return "{" + ", ".join(map(str, sorted(vertices))) + "}"


def shortest_path(graph: Graph, start: Vertex, end: Vertex) -> tuple[Vertex, ...]:
    """The least of the shortest paths; empty if there is none."""
    return tuple(paths.shortest_path(graph.neighbors.__getitem__, start, end))


def stretched(graph: Graph, edges: frozenset[Edge], stretch: int) -> Run:
    """The run fails on the dropped edge with the longest detour, if that exceeds the stretch."""
    spanner = Graph.from_edges(graph.n, edges)
    detours = {e: shortest_path(spanner, *e) for e in graph.edges if e not in edges}
    for e, path in sorted(detours.items(), key=lambda item: -(len(item[1]) or graph.n + 1)):
        if not path:
            return Run(Failure(f"{braces(*e)} is dropped, and no path joins its ends", e), edges)
        if (length := len(path) - 1) > stretch:
            message = f"{braces(*e)} is dropped; its shortest detour has {length} edges"
            return Run(Failure(f"{message}, not {stretch}", e, path), edges)
    return Run(None, edges)


def unmatched(edges: frozenset[Edge], local: frozenset[Edge]) -> Run:
    """The run fails on an edge that the global algorithm adds and the local one rejects."""
    if e := min(edges - local, default=None):
        message = f"the global algorithm adds {braces(*e)}; the local one answers NO"
        return Run(Failure(message, e), edges)
    return Run(None, edges)
