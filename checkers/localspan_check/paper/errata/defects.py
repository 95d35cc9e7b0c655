"""The defects of the paper's text, and the result of running the text with some left in."""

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


Unrepaired: TypeAlias = frozenset[Defect]
"""The defects that a run of the text takes as printed. It repairs all others."""

VERBATIM: Unrepaired = frozenset(Defect)
REPAIRED: Unrepaired = frozenset()


@dataclass(frozen=True)
class BrokenClaim:
    """How a claim of the paper fails on one case, and at which edge or vertex."""

    message: str
    edge: Edge | None = None
    detour: tuple[Vertex, ...] = ()
    """A shortest path between the ends of `edge`, where that is too long."""
    vertex: Vertex | None = None


class PrintedRun(NamedTuple):
    """The result of running the paper's text on one case."""

    failure: BrokenClaim | None
    edges: frozenset[Edge] | None = None
    """The edges that the text keeps; None if it defines no edge set."""


class UndefinedError(Exception):
    """The text names something that does not exist, or is not unique."""

    def __init__(self, message: str, vertex: Vertex) -> None:
        super().__init__(message)
        self.failure = BrokenClaim(message, vertex=vertex)


def braces(*vertices: Vertex) -> str:
    """A set of vertices, as the paper writes it."""
    return "{" + ", ".join(map(str, sorted(vertices))) + "}"


def shortest_path(graph: Graph, start: Vertex, end: Vertex) -> tuple[Vertex, ...]:
    """The shortest path that is first in the order of the lists; empty if there is no path."""
    return tuple(paths.shortest_path(graph.neighbors.__getitem__, start, end))


def stretched(graph: Graph, edges: frozenset[Edge], stretch: int) -> PrintedRun:
    """Test a claim of stretch. A failure names the dropped edge with the longest detour."""
    spanner = Graph.from_edges(graph.n, edges)
    detours = {e: shortest_path(spanner, *e) for e in graph.edges if e not in edges}
    for e, path in sorted(detours.items(), key=lambda item: -(len(item[1]) or graph.n + 1)):
        if not path:
            return PrintedRun(
                BrokenClaim(f"{braces(*e)} is dropped, and no path joins its ends", e), edges
            )
        if (length := len(path) - 1) > stretch:
            message = f"{braces(*e)} is dropped; its shortest detour has {length} edges"
            return PrintedRun(BrokenClaim(f"{message}, not {stretch}", e, path), edges)
    return PrintedRun(None, edges)


def unmatched(edges: frozenset[Edge], local: frozenset[Edge]) -> PrintedRun:
    """Test the claim that the local algorithm says YES to every edge of the global one."""
    if e := min(edges - local, default=None):
        message = f"the global algorithm adds {braces(*e)}; the local one answers NO"
        return PrintedRun(BrokenClaim(message, e), edges)
    return PrintedRun(None, edges)
