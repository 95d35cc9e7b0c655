"""Holding any tool's spanner to its graph, on every edge."""

import math
import os
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Generic, TypeAlias, TypeVar, cast, overload

import numpy as np
from numpy.typing import NDArray

from localspan.array_graph import ArrayGraph
from localspan.distances import edge_distances, shortest_path
from localspan.files import LabelledGraph, Labels, formats, read_graph
from localspan.files.arguments import File, is_file
from localspan.files.formats.spelling import LOSSY, spelled_alike
from localspan.files.labelled import counted, loss_notes
from localspan.files.labels import INTEGER, NumberLabels, consecutive, counts_from
from localspan.files.sources import names_formula
from localspan.holders import NetworkxOracle
from localspan.label_order import Label
from localspan.local.arguments import require_stretch
from localspan.progress import report
from localspan_spec.model.errors import InputError

if TYPE_CHECKING:
    import networkx as nx
    import typing_extensions

    # The default lets a bare `Verification` pass a strict checker. Python 3.11 has no defaults.
    Node = typing_extensions.TypeVar("Node", bound=Hashable, covariant=True, default=str)
else:
    Node = TypeVar("Node", bound=Hashable, covariant=True)

__all__ = ["Verification", "Worst", "verify"]

OtherLabel = TypeVar("OtherLabel", bound=Hashable)
GraphFile: TypeAlias = File | LabelledGraph

FOREIGN_SHOWN = 5


@dataclass(frozen=True)
class Worst(Generic[Node]):
    """The first edge of the graph whose ends lie farthest apart in the spanner."""

    edge: tuple[Node, Node]
    hops: int | None
    """None if the spanner does not connect them."""
    detour: list[Node] | None


@dataclass(frozen=True)
class Verification(Generic[Node]):
    """What was found. Distances count only the spanner's edges that the graph has too."""

    valid: bool
    stretch: int
    """The most hops allowed."""
    edges: int
    spanner_edges: int
    foreign: int
    """How many edges of the spanner are not in the graph."""
    first_foreign: list[tuple[Node, Node]]
    violations: int
    """How many edges of the graph have no short enough path, the disconnected ones included."""
    disconnected: int
    hops: dict[int, int]
    """How many edges of the graph have their ends at each distance."""
    worst: Worst[Node] | None
    notes: list[str]

    def __bool__(self) -> bool:
        """`valid`, so that `assert verify(...)` can fail."""
        return self.valid


# No call may fit two of these, or mypy would infer Any for the nodes.
@overload
def verify(graph: GraphFile, spanner: GraphFile, stretch: float) -> Verification[str]: ...
@overload
def verify(
    graph: "nx.Graph[Label]", spanner: "nx.Graph[OtherLabel]", stretch: float
) -> Verification[Label | OtherLabel]: ...
@overload
def verify(
    graph: "nx.Graph[Label]", spanner: GraphFile, stretch: float
) -> Verification[Label | str]: ...
@overload
def verify(
    graph: GraphFile, spanner: "nx.Graph[Label]", stretch: float
) -> Verification[Label | str]: ...
def verify(graph: object, spanner: object, stretch: float) -> Verification[Hashable]:
    """Whether `spanner` is a subgraph of `graph` that stretches no edge past `stretch` hops.

    Each is a networkx graph, a graph file or a store, named or open, or what `read_graph` gives.
    Weights are ignored, loops are dropped, and the stretch is rounded down. The result is true
    only for a valid spanner.

    A directed graph, a multigraph or a stretch below 1 is an `InputError`.
    """
    require_stretch(stretch)
    if _path(graph) == _path(spanner) == "-":
        raise InputError("the graph and the spanner cannot both come from standard input")
    if graph is spanner and is_file(graph) and _path(graph) is None:
        raise InputError("the graph and the spanner cannot both come from the same open file")
    source, claimed = _argument("graph", graph), _argument("spanner", spanner)
    # No shortest path has more than n - 1 hops.
    hops = max(1, source.graph.n - 1) if stretch == math.inf else int(stretch)
    return _compared(source, claimed, hops)


@dataclass(frozen=True)
class _Argument:
    """The graph or the spanner, in whichever form it came."""

    name: str
    graph: ArrayGraph
    nodes: Sequence[Hashable]
    format: str | None
    """None for a networkx graph."""
    notes: Sequence[str]


def _path(given: object) -> str | None:
    return os.fsdecode(given) if isinstance(given, str | os.PathLike) else None


def _argument(name: str, given: object) -> _Argument:
    try:
        if isinstance(given, str) and names_formula(given):
            raise InputError(f"{given} is a formula, not a graph file or a store")
        if is_file(given):
            given = read_graph(cast("File", given))
        if isinstance(given, LabelledGraph):
            return _Argument(name, given.graph, given.labels, given.format, given.notes)
        return _from_networkx(name, given)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def _from_networkx(name: str, G: object) -> _Argument:
    import networkx as nx  # Two files need not wait for it.

    if not isinstance(G, nx.Graph):
        raise InputError(
            f"expected a networkx graph, a file or what read_graph gives, not {type(G).__name__}"
        )
    oracle = NetworkxOracle(G)
    weighted = sum(1 for _, _, attributes in G.edges(data=True) if attributes)
    notes = loss_notes(weighted=weighted, loops=nx.number_of_selfloops(G))
    return _Argument(name, oracle.graph, oracle.labels, None, notes)


def _compared(source: _Argument, claimed: _Argument, stretch: int) -> Verification[Hashable]:
    # An isolated vertex lies on no path, so distances are measured without them.
    graph, linked = source.graph.without_isolated(), source.graph.linked
    report("finding the spanner's edges in the graph")
    vertex, on_matching = _matching(source, claimed)
    listed = claimed.graph.edges()
    ends = vertex[listed]
    proper = (ends[:, 0] >= 0) & (ends[:, 1] >= 0)
    proper[proper] = source.graph.has_edges(*ends[proper].T)
    foreign = listed[~proper]
    shared = ends[proper] if graph is source.graph else linked.searchsorted(ends[proper])
    spanner = ArrayGraph.from_pairs(graph.n, *shared.T)
    edges = graph.edges()
    report("measuring the distances of {:,} edges", len(edges))
    distances = edge_distances(spanner, edges)
    disconnected = int(np.count_nonzero(distances < 0))
    violations = disconnected + int(np.count_nonzero(distances > min(stretch, graph.n)))
    worst = None
    if len(edges):
        u, v = edges[distances.argmin() if disconnected else distances.argmax()].tolist()
        worst = _worst(spanner, lambda w: source.nodes[linked.item(w)], u, v)
    tally = np.bincount(distances[distances > 0]).tolist()
    on_reading = [f"{side.name}: {note}" for side in (source, claimed) for note in side.notes]

    def node(v: int) -> Hashable:
        """A vertex of the spanner, as a networkx graph's own node if it is one."""
        in_networkx = source.format is None and vertex[v] >= 0
        return source.nodes[vertex[v]] if in_networkx else claimed.nodes[v]

    return Verification(
        valid=not violations and not len(foreign),
        stretch=stretch,
        edges=len(edges),
        spanner_edges=len(listed),
        foreign=len(foreign),
        first_foreign=[(node(u), node(v)) for u, v in foreign[:FOREIGN_SHOWN].tolist()],
        violations=violations,
        disconnected=disconnected,
        hops={hops: count for hops, count in enumerate(tally) if count},
        worst=worst,
        notes=on_reading + on_matching,
    )


def _worst(spanner: ArrayGraph, node: Callable[[int], Hashable], u: int, v: int) -> Worst[Hashable]:
    if (path := shortest_path(spanner, u, v)) is None:
        return Worst((node(u), node(v)), None, None)
    return Worst((node(u), node(v)), len(path) - 1, list(map(node, path)))


def _matching(source: _Argument, claimed: _Argument) -> tuple[NDArray[np.int32], list[str]]:
    """The graph's vertex for each of the spanner's, or -1, and notes on how they were matched."""
    vertex = _places(_keys(source, claimed), _keys(claimed, source))
    if not (unknown := int(np.count_nonzero(vertex < 0))):
        return vertex, []
    if len(vertex) == source.graph.n and _has_only_numbers(claimed):
        return np.arange(len(vertex), dtype=np.int32), [
            f"{claimed.format} has no labels, so its vertices were matched with the graph's "
            "in the order of their labels"
        ]
    notes = []
    may_be_escaped = not (consecutive(source.nodes) or consecutive(claimed.nodes))
    if may_be_escaped and {source.format, claimed.format} & set(LOSSY):
        unmatched = np.setdiff1d(np.arange(source.graph.n), vertex).tolist()
        if alike := spelled_alike(
            {v: str(claimed.nodes[v]) for v in np.flatnonzero(vertex < 0).tolist()},
            {v: str(source.nodes[v]) for v in unmatched},
            (source.format, claimed.format),
        ):
            vertex[list(alike)] = list(alike.values())
            unknown -= len(alike)
            notes.append(f"matched {counted(len(alike), 'label')} up to escapes and line ends")
    if unknown:
        example = claimed.nodes[int(vertex.argmin())]
        notes.append(f"the graph lacks {counted(unknown, 'vertex')}, such as {example!r}")
    return vertex, notes


def _places(keys: Sequence[Hashable], wanted: Sequence[Hashable]) -> NDArray[np.int32]:
    """The place of each wanted key among the keys, or -1.

    Consecutive numbers are never listed, since a file may declare millions of them in one line.
    """
    run, wanted_run = consecutive(keys), consecutive(wanted)
    if not wanted_run:
        place = _place_in(run) if run else {key: v for v, key in enumerate(keys)}.get
        return np.fromiter((-1 if (v := place(key)) is None else v for key in wanted), np.int32)
    places = np.full(len(wanted), -1, np.int32)
    if not run:
        inverse = _places(wanted, keys)
        places[inverse[inverse >= 0]] = np.flatnonzero(inverse >= 0)
    elif (low := max(run.start, wanted_run.start)) < (high := min(run.stop, wanted_run.stop)):
        shared = np.arange(low - run.start, high - run.start, dtype=np.int32)
        places[low - wanted_run.start : high - wanted_run.start] = shared
    return places


def _place_in(run: range) -> Callable[[Hashable], int | None]:
    def place(key: Hashable) -> int | None:
        is_number = isinstance(key, str) and INTEGER.fullmatch(key) and str(int(key)) == key
        return number - run.start if is_number and (number := int(str(key))) in run else None

    return place


def _keys(side: _Argument, other: _Argument) -> Sequence[Hashable]:
    """What each vertex is matched by: itself, or its text if only the other came from a file."""
    if side.format is not None or other.format is None:
        return side.nodes
    texts = list(map(str, side.nodes))
    first: dict[str, int] = {}
    for v, text in enumerate(texts):
        if (u := first.setdefault(text, v)) != v and text in other.nodes:
            raise InputError(
                f"{side.name}: the label {text!r} in the {other.name}'s file is ambiguous, as it "
                f"could be the node {side.nodes[u]!r} or {side.nodes[v]!r}; "
                "relabel one of them, or give two networkx graphs"
            )
    return texts


def _has_only_numbers(given: _Argument) -> bool:
    if given.format == "pajek":
        return isinstance(given.nodes, NumberLabels)
    first = None if given.format is None else formats.first_number(given.format)
    return first is not None and counts_from(cast(Labels, given.nodes), first)
