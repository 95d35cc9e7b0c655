"""Holding any tool's spanner to its graph, on every edge."""

import math
import os
import sys
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from numbers import Real
from typing import (
    TYPE_CHECKING,
    Generic,
    NamedTuple,
    Protocol,
    TypeAlias,
    TypedDict,
    TypeVar,
    Unpack,
    cast,
    overload,
)

import numpy as np
from numpy.typing import NDArray

from localspan.array_graph import ArrayGraph
from localspan.balls import components
from localspan.distances import edge_distances, shortest_path
from localspan.files import LabelledGraph, read_graph
from localspan.files.arguments import File, is_file
from localspan.files.sources import names_formula
from localspan.holders import HOLDERS, Frame, Igraph, held, is_holder
from localspan.label_order import Label
from localspan.local.arguments import plain_integer, require_stretch
from localspan.matching import Side, matching
from localspan.progress import report
from localspan.seeds import Seed, integer_seed
from localspan_spec.model.errors import InputError, require_range
from localspan_spec.model.lengths import exact_stretch

if TYPE_CHECKING:
    import networkx as nx
    import typing_extensions

    # The default lets a bare `Verification` pass a strict checker. Python 3.11 has no defaults.
    Node = typing_extensions.TypeVar("Node", bound=Hashable, covariant=True, default=str)
else:
    Node = TypeVar("Node", bound=Hashable, covariant=True)

__all__ = ["Distortion", "Verification", "Worst", "verify"]

OtherLabel = TypeVar("OtherLabel", bound=Hashable)
GraphFile: TypeAlias = File | LabelledGraph


class _Matrix(Protocol):
    """A scipy sparse matrix, for a type checker that may not have scipy's stubs."""

    def tocoo(self) -> object: ...


_Table: TypeAlias = Frame | Igraph | _Matrix

FOREIGN_SHOWN = 5
IN_HOPS = "stretch is in hops"
"""The words of the note on a graph whose weights were left out."""
ROUNDING = 1e-12
"""The relative excess that another tool's sums of doubles may have."""


@dataclass(frozen=True)
class Worst(Generic[Node]):
    """An edge of the graph that the spanner stretches most.

    Attributes
    ----------
    edge : pair of vertices
    hops : int or None
        The number of edges in the detour. None if the spanner does not connect the ends.
    detour : list of vertices or None
        A shortest path between the ends in the spanner.
    length, distance : float or None
        The lengths of the edge and of the detour. None without lengths, or if not finite.
    """

    edge: tuple[Node, Node]
    hops: int | None
    detour: list[Node] | None
    length: float | None = None
    distance: float | None = None


@dataclass(frozen=True)
class Distortion:
    """An estimate of how much longer the spanner makes the way between two vertices.

    Attributes
    ----------
    pairs : int
        How many pairs were drawn.
    mean, standard_error, worst : float or None
        Of the distance in the spanner over that in the graph, among those pairs. None if that is
        not finite, and the standard error also for a single pair.
    method : str
        How the pairs were drawn.
    """

    pairs: int
    mean: float | None
    standard_error: float | None
    worst: float | None
    method: str


@dataclass(frozen=True)
class Verification(Generic[Node]):
    """The result of `verify`. Distances count only the spanner's edges that the graph has too.

    Attributes
    ----------
    valid : bool
        Whether there is no foreign edge and no violation. It is also the truth of this object.
    stretch : int or float
        The most hops allowed; or with lengths, the greatest factor allowed.
    edges, spanner_edges : int
    foreign : int
        How many edges of the spanner are not in the graph.
    first_foreign : list of pairs
    violations : int
        How many edges of the graph have no short enough path, the disconnected ones included.
    disconnected : int
    hops : dict
        How many edges of the graph have their ends so many hops apart. Empty with lengths.
    worst : Worst or None
        None if the graph has no edge.
    notes : list of str
    weighted : bool
        Whether distances are in lengths, and not in hops.
    tolerance : float
    worst_stretch, mean_stretch : float or None
        Of each edge's distance in the spanner over its length, rounded, with 0 over 0 as 1. None
        if that is not finite, or if the graph has no edge.
    distortion : Distortion or None
        None unless `pairs` were asked for and the graph has an edge.

    Examples
    --------
    >>> import networkx as nx
    >>> result = verify(nx.cycle_graph(5), nx.path_graph(5), 3)
    >>> result.valid, result.violations, result.hops[1]
    (False, 1, 4)
    """

    valid: bool
    stretch: float
    edges: int
    spanner_edges: int
    foreign: int
    first_foreign: list[tuple[Node, Node]]
    violations: int
    disconnected: int
    hops: dict[int, int]
    worst: Worst[Node] | None
    notes: list[str]
    weighted: bool = False
    tolerance: float = 0.0
    worst_stretch: float | None = None
    mean_stretch: float | None = None
    distortion: Distortion | None = None

    def __bool__(self) -> bool:
        """`valid`, so that `assert verify(...)` can fail."""
        return self.valid


class _Options(TypedDict, total=False):
    weight: Hashable | None
    tolerance: float
    pairs: int
    seed: Seed
    source: Hashable
    target: Hashable


# No call may fit two of these, or mypy would infer Any for the nodes.
@overload
def verify(
    graph: GraphFile, spanner: GraphFile, stretch: float, **options: Unpack[_Options]
) -> Verification[str]: ...
@overload
def verify(
    graph: "nx.Graph[Label]",
    spanner: "nx.Graph[OtherLabel]",
    stretch: float,
    **options: Unpack[_Options],
) -> Verification[Label | OtherLabel]: ...
@overload
def verify(
    graph: "nx.Graph[Label]", spanner: GraphFile, stretch: float, **options: Unpack[_Options]
) -> Verification[Label | str]: ...
@overload
def verify(
    graph: GraphFile, spanner: "nx.Graph[Label]", stretch: float, **options: Unpack[_Options]
) -> Verification[Label | str]: ...
@overload
def verify(
    graph: _Table,
    spanner: "_Table | GraphFile | nx.Graph[Label]",
    stretch: float,
    **options: Unpack[_Options],
) -> Verification[Hashable]: ...
@overload
def verify(
    graph: "GraphFile | nx.Graph[Label]",
    spanner: _Table,
    stretch: float,
    **options: Unpack[_Options],
) -> Verification[Hashable]: ...
def verify(
    graph: object,
    spanner: object,
    stretch: float,
    *,
    weight: Hashable | None = None,
    tolerance: float = 0.0,
    pairs: int = 0,
    seed: Seed = 0,
    source: Hashable = "source",
    target: Hashable = "target",
) -> Verification[Hashable]:
    """Check that `spanner` is a subgraph of `graph` that stretches no edge by more than `stretch`.

    Every edge is checked, and the verdict is exact: lengths are added without rounding.

    Parameters
    ----------
    graph, spanner : graph or file
        Each is a networkx or igraph graph, a pandas frame, a scipy sparse matrix, what `read_graph`
        gives, or a graph file or a store, named or open. Loops are dropped, and parallel edges
        count once.
    stretch : float
        A number from 1 up. Without lengths it counts hops, and is rounded down.
    weight : hashable, optional
        The attribute or column that holds the lengths in `graph`. Any in `spanner` are ignored.
    tolerance : float
        With lengths, allow a stretch of `stretch * (1 + tolerance)`.
    pairs : int
        Estimate the distortion from so many random pairs of vertices. The verdict ignores it.
    seed : int or random generator
        It chooses the pairs.
    source, target : hashable
        The columns that hold the ends of the edges in a frame.

    Returns
    -------
    Verification
        It is true only for a valid spanner.

    Raises
    ------
    InputError
        For a directed graph, two graphs that share no vertex, a stretch below 1, or a length that
        is missing, negative or not finite.

    Examples
    --------
    >>> import networkx as nx
    >>> G = nx.Graph([("a", "b", {"km": 3}), ("b", "c", {"km": 4}), ("a", "c", {"km": 5})])
    >>> H = nx.path_graph("abc")
    >>> result = verify(G, H, 1.5, weight="km")
    >>> result.valid, result.worst_stretch, result.worst.detour
    (True, 1.4, ['a', 'b', 'c'])
    >>> verify(G, H, 1.5).valid
    False
    """
    require_stretch(stretch)
    if isinstance(tolerance, bool) or not (isinstance(tolerance, Real) and 0 <= tolerance <= 1):
        raise InputError(f"tolerance must be a number from 0 to 1, not {tolerance!r}")
    require_range("pairs", pairs := plain_integer(pairs), 0, 10**8)
    dice = np.random.default_rng(number := integer_seed(seed) % 2**64)
    if _path(graph) == _path(spanner) == "-":
        raise InputError("the graph and the spanner cannot both come from standard input")
    if graph is spanner and is_file(graph) and _path(graph) is None:
        raise InputError("the graph and the spanner cannot both come from the same open file")
    given = _argument("graph", graph, weight, source, target)
    if tolerance and given.graph.lengths is None:
        raise InputError("a tolerance is for lengths, so it needs a weight")
    claimed = _argument("spanner", spanner, weight, source, target)
    if given.graph.lengths is not None:
        claimed = replace(claimed, notes=[note for note in claimed.notes if IN_HOPS not in note])
    result, whole, part = _compared(given, claimed, stretch, float(tolerance))
    if not (pairs and whole.edge_count):
        return result
    method = f"uniform among the connected pairs of vertices, with replacement, seed {number}"
    return replace(result, distortion=_distortion(whole, part, pairs, dice, method))


def _path(given: object) -> str | None:
    return os.fsdecode(given) if isinstance(given, str | os.PathLike) else None


def _argument(
    name: str, given: object, weight: Hashable | None, source: Hashable, target: Hashable
) -> Side:
    is_graph = name == "graph"
    try:
        if isinstance(given, str) and names_formula(given):
            raise InputError(f"{given} is a formula, not a graph file or a store")
        if not is_holder(given):
            if not is_file(given):
                raise InputError(f"expected {HOLDERS}, or a file, not {type(given).__name__}")
            given = read_graph(
                cast("File", given), weight=cast("str", weight) if is_graph else None
            )
        arrays = held(
            given, weight, source=source, target=target, multigraphs=True, read_lengths=is_graph
        )
        return Side(name, arrays.graph, arrays.labels, arrays.format, arrays.notes())
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def _compared(
    source: Side, claimed: Side, stretch: float, tolerance: float
) -> tuple[Verification[Hashable], ArrayGraph, ArrayGraph]:
    """The verification, and the graph and the spanner between which it measured."""
    # An isolated vertex lies on no path, so distances are measured without them.
    graph, linked = source.graph.without_isolated(), source.graph.linked
    report("finding the spanner's edges in the graph")
    vertex, on_matching = matching(source, claimed)
    listed = claimed.graph.edges()
    ends = vertex[listed]
    proper = (ends[:, 0] >= 0) & (ends[:, 1] >= 0)
    proper[proper] = source.graph.has_edges(*ends[proper].T)
    foreign = listed[~proper]
    shared = ends[proper] if graph is source.graph else linked.searchsorted(ends[proper])
    spanner = graph.subgraph(*shared.T)
    report("measuring the distances of {:,} edges", graph.edge_count)
    if graph.lengths is None:
        # No shortest path has more than n - 1 hops.
        stretch = max(1, source.graph.n - 1) if stretch == math.inf else int(stretch)
        measured = _in_hops(graph, spanner, stretch)
    else:
        exact = exact_stretch(stretch)
        stretch = int(exact) if exact.denominator == 1 else float(exact)
        measured = _in_lengths(graph, spanner, exact, tolerance)
    if worst := measured.worst:
        u, v, *detour = (source.nodes[linked.item(w)] for w in (*worst.edge, *(worst.detour or ())))
        named = Worst((u, v), worst.hops, detour or None, worst.length, worst.distance)
    on_reading = [f"{side.name}: {note}" for side in (source, claimed) for note in side.notes]

    def node(v: int) -> Hashable:
        """A vertex of the spanner, by the graph's label for it unless that came from a file."""
        in_memory = source.format is None and vertex[v] >= 0
        return source.nodes[vertex[v]] if in_memory else claimed.nodes[v]

    result = Verification(
        valid=not measured.violations and not len(foreign),
        stretch=stretch,
        edges=graph.edge_count,
        spanner_edges=len(listed),
        foreign=len(foreign),
        first_foreign=[(node(u), node(v)) for u, v in foreign[:FOREIGN_SHOWN].tolist()],
        violations=measured.violations,
        disconnected=measured.disconnected,
        hops=measured.hops,
        worst=named if worst else None,
        notes=[*on_reading, *on_matching, *measured.notes],
        weighted=graph.lengths is not None,
        tolerance=tolerance,
        worst_stretch=_figure(np.max, measured.stretches),
        mean_stretch=_figure(np.mean, measured.stretches),
    )
    return result, graph, spanner


class _Measured(NamedTuple):
    """How a spanner stretches the edges of its graph."""

    stretches: NDArray[np.float64]
    violations: int
    disconnected: int
    worst: Worst[int] | None
    hops: dict[int, int]
    notes: Sequence[str] = ()


def _in_hops(graph: ArrayGraph, spanner: ArrayGraph, stretch: int) -> _Measured:
    distances = edge_distances(spanner, edges := graph.edges())
    stretches = np.where(distances < 0, math.inf, distances)
    worst = None
    if len(edges):
        u, v = edges[stretches.argmax()].tolist()
        path = shortest_path(spanner, u, v)
        worst = Worst((u, v), len(path) - 1 if path else None, path)
    tally = np.bincount(distances[distances > 0]).tolist()
    return _Measured(
        stretches,
        int(np.count_nonzero(stretches > min(stretch, graph.n))),
        int(np.count_nonzero(distances < 0)),
        worst,
        {hops: count for hops, count in enumerate(tally) if count},
    )


def _in_lengths(
    graph: ArrayGraph, spanner: ArrayGraph, stretch: Fraction, tolerance: float
) -> _Measured:
    from localspan.distances.lengths import Distances  # It loads the compiler.

    if not graph.edge_count:
        return _Measured(np.empty(0), 0, 0, None, {})
    edges, lengths = graph.edges(), graph.edge_lengths()
    distances = Distances(spanner, edges)
    allowed = stretch * (1 + Fraction(repr(tolerance)))
    exceeds = distances.exceed(allowed, lengths)
    stretches, violations = distances.stretches(lengths), int(np.count_nonzero(exceeds))
    # An edge that passes must not be rounded to a stretch that would fail.
    np.minimum(stretches, float(allowed), out=stretches, where=~exceeds)
    if disconnected := len(edges) - int(np.count_nonzero(distances.connected)):
        row, path, distance = int(distances.connected.argmin()), None, None
    else:
        # Rounding may tie a violation with an edge that is within the stretch.
        row = int((np.where(exceeds, stretches, 0) if violations else stretches).argmax())
        path, exact = distances.path(row), distances.distance(row)
        distance = float(exact) if exact <= sys.float_info.max else None
    u, v = edges[row].tolist()
    worst = Worst((u, v), len(path) - 1 if path else None, path, lengths.item(row), distance)
    notes = []
    if violations and stretches[row] < float(stretch) * (1 + ROUNDING / 2):
        notes.append(
            "every violation is within rounding error, as when a tool adds lengths as doubles; "
            f"--tolerance {ROUNDING} (in Python, tolerance={ROUNDING}) allows for that"
        )
    return _Measured(stretches, violations, disconnected, worst, {}, notes)


def _distortion(
    graph: ArrayGraph, spanner: ArrayGraph, count: int, dice: np.random.Generator, method: str
) -> Distortion:
    """The distortion between so many pairs, each drawn uniformly from all connected pairs."""
    component = components(graph)
    sizes = np.bincount(component)
    chosen = dice.choice(len(sizes), count, p=sizes * (sizes - 1) / (sizes @ (sizes - 1)))
    first = dice.integers(sizes[chosen])
    second = (first + dice.integers(1, sizes[chosen])) % sizes[chosen]
    places = (sizes.cumsum() - sizes)[chosen, None] + np.column_stack([first, second])
    pairs = component.argsort(kind="stable")[places]
    if graph.lengths is None:
        hops = edge_distances(spanner, pairs)
        ratios = np.where(hops < 0, math.inf, hops) / edge_distances(graph, pairs)
    else:
        from localspan.distances.lengths import Distances

        ratios = Distances(spanner, pairs).stretches(Distances(graph, pairs))
    deviation = _figure(np.std, ratios) if count > 1 else None
    error = None if deviation is None else deviation / math.sqrt(count - 1)
    return Distortion(count, _figure(np.mean, ratios), error, _figure(np.max, ratios), method)


def _figure(
    statistic: Callable[[NDArray[np.float64]], np.float64], values: NDArray[np.float64]
) -> float | None:
    """A statistic of the values, or None if it is not finite, since JSON has no such number."""
    with np.errstate(all="ignore"):
        figure = float(statistic(values)) if len(values) else math.nan
    return figure if math.isfinite(figure) else None
