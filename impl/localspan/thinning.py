"""The whole spanner of a graph held in memory, given back in the form in which it came."""

from collections.abc import Hashable
from dataclasses import replace
from typing import TYPE_CHECKING, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from localspan.array_graph import ArrayGraph
from localspan.files import LabelledGraph
from localspan.files.labels import NumberLabels
from localspan.global_spanner.any_algorithm import whole_spanner
from localspan.global_spanner.greedy import fitting_stretch
from localspan.holders import Array, Frame, HeldColumns, Igraph, Matrix, held
from localspan.local.arguments import plain_integer, require_stretch, whole_stretch
from localspan.seeds import Seed, integer_seed
from localspan_spec.model.algorithms import GREEDY, Algorithm, algorithm_named
from localspan_spec.model.errors import InputError
from localspan_spec.model.lengths import exact_stretch
from localspan_spec.model.params import HubParams
from localspan_spec.model.recipe import Recipe

if TYPE_CHECKING:
    from typing import Any

    import networkx as nx

__all__ = ["kept_mask", "spanner"]

Holder = TypeVar("Holder", bound="nx.Graph[Any] | Frame | Matrix | Igraph | LabelledGraph")

_LEAST_STRETCH = {"hubs3": 3, "hubs5": 5, "spanner3": 3, "spanner5": 5, "baswana-sen": 1}
"""The algorithms that count hops, and whose stretch holds for every seed."""


def spanner(
    G: Holder,
    stretch: float | None = None,
    weight: Hashable | None = None,
    seed: Seed = 0,
    *,
    algorithm: str | None = None,
    max_edges: int | None = None,
    source: Hashable = "source",
    target: Hashable = "target",
    profile: str = "compact",
    k: int | None = None,
    alpha: float = 0.5,
    independence: str = "full",
) -> Holder:
    """A subgraph of `G`, on all its vertices, whose distances are at most `stretch` times G's.

    The edges depend only on the graph and the arguments, and not on what holds the graph or on
    the order in which it was built. They are the edges that `lca` keeps and `localspan build`
    writes. Loops are dropped, and parallel edges count as the shortest of them.

    Parameters
    ----------
    G : networkx or igraph graph, pandas frame, scipy sparse matrix, or LabelledGraph
        An undirected graph, which is left as it is. A frame has a row for each edge. A networkx
        multigraph needs a `weight` or greedy.
    stretch : float, optional
        A number from 1 up. It may be left out if `max_edges` or `algorithm` is given, and an
        algorithm then has the settings that `lca` gives it.
    weight : hashable, optional
        The attribute or column that holds the lengths of the edges; "weight" for a matrix. Without
        it distances are in hops, unless `G` is what `read_graph` gave for a weight.
    seed : int, random generator or None
        None means 0, and a generator is asked for one integer.
    algorithm : str, optional
        Any built-in algorithm or plug-in. With lengths or `max_edges` the default is greedy.
        Otherwise it is to keep every edge below stretch 3, and to use spanner3 from 3, spanner5
        from 5 and baswana-sen from 7. On most graphs greedy, hubs3 and hubs5 keep far fewer.
    max_edges : int, optional
        In place of `stretch`: let greedy find a stretch at which it keeps at most so many edges.
    source, target : hashable
        The columns of a frame that hold the ends of the edges.
    profile, k, alpha, independence
        As in `lca`. k2 and k2-decomposed need `k`. For baswana-sen it follows from the stretch.

    Returns
    -------
    The type of `G`
        A graph with its attributes, a matrix of the same format and dtype, or a frame's kept rows.
        Of an edge's parallel edges or rows, the first of the shortest comes back.

    Raises
    ------
    InputError
        If the graph is directed, a length is missing, negative, infinite or NaN, or the algorithm
        cannot keep to the stretch. No bound is known beforehand for k2, k2-decomposed or a
        plug-in, so their result is verified if a stretch is given.

    Examples
    --------
    >>> import networkx as nx
    >>> G = nx.Graph()
    >>> G.add_weighted_edges_from([("a", "b", 3), ("b", "c", 4), ("a", "c", 5)], weight="km")
    >>> list(spanner(G, 1.5, weight="km").edges(data="km"))
    [('a', 'b', 3), ('b', 'c', 4)]
    >>> spanner(nx.complete_graph(10), 3, algorithm="hubs3").number_of_edges()
    9
    """
    is_greedy = max_edges is not None or (isinstance(algorithm, str) and algorithm == "greedy")
    given = held(G, weight, source=source, target=target, multigraphs=is_greedy)
    recipe = Recipe.parse(
        seed=integer_seed(seed), profile=profile, alpha=alpha, independence=independence
    )
    kept = _thinned(given.graph, algorithm, stretch, max_edges, k, recipe)
    return cast("Holder", given.restricted(kept))


def kept_mask(
    sources: Array[Hashable],
    targets: Array[Hashable],
    stretch: float | None = None,
    lengths: Array[float] | None = None,
    seed: Seed = 0,
    *,
    algorithm: str | None = None,
    max_edges: int | None = None,
    profile: str = "compact",
    k: int | None = None,
    alpha: float = 0.5,
    independence: str = "full",
) -> NDArray[np.bool_]:
    """For each row of an edge list, whether `spanner` keeps it.

    Parameters
    ----------
    sources, targets : array or sequence
        The two ends of each row, as integers of any size, strings or other labels.
    lengths : array or sequence of numbers, optional
        The length of each row. Without them distances are in hops.
    stretch, seed, algorithm, max_edges, profile, k, alpha, independence
        As in `spanner`.

    Returns
    -------
    numpy.ndarray of bool
        One flag is set for each edge of the spanner: that of the first of its shortest rows.

    Raises
    ------
    InputError
        As `spanner` does, and if an end is missing. Rows are counted from 0.

    Examples
    --------
    >>> kept_mask([10, 20, 10, 20], [20, 30, 30, 10], 1.5, lengths=[3, 4, 5, 2]).tolist()
    [False, True, False, True]
    """
    given = HeldColumns(sources, targets, lengths)
    recipe = Recipe.parse(
        seed=integer_seed(seed), profile=profile, alpha=alpha, independence=independence
    )
    return given.flags(_thinned(given.graph, algorithm, stretch, max_edges, k, recipe))


def smallest_spanner(G: Holder, stretch: float, seed: Seed) -> Holder:
    """The spanner with the fewest edges, among those of the algorithms that count hops."""
    require_stretch(stretch)
    given, recipe = held(G), Recipe(integer_seed(seed))
    allowed = (name for name, least in _LEAST_STRETCH.items() if least <= stretch)
    spanners = (_thinned(given.graph, name, stretch, None, None, recipe) for name in allowed)
    return cast("Holder", given.restricted(min(spanners, key=lambda kept: kept.edge_count)))


def _thinned(
    graph: ArrayGraph,
    algorithm: str | None,
    stretch: float | None,
    max_edges: int | None,
    k: int | None,
    recipe: Recipe,
) -> ArrayGraph:
    """The spanner that the arguments of `spanner` ask for."""
    if stretch is not None or (algorithm is None and max_edges is None):
        require_stretch(stretch)
    if algorithm is None:
        if graph.lengths is not None or stretch is None or max_edges is not None:
            algorithm = "greedy"
        elif stretch < 3:
            return graph
        else:
            algorithm = "spanner3" if stretch < 5 else "spanner5" if stretch < 7 else "baswana-sen"
    named = algorithm_named(algorithm)
    if graph.lengths is not None and not named.takes_lengths:
        raise InputError(f"{algorithm} counts hops and takes no weight; greedy takes one")
    if k is not None:
        recipe = replace(recipe, k=plain_integer(k))
    elif algorithm in ("k2", "k2-decomposed"):
        raise InputError(f"{algorithm} needs k, as it has no stretch that holds for every seed")
    if max_edges is not None:
        if stretch is not None or algorithm != "greedy":
            raise InputError("max_edges is for greedy, and takes the place of the stretch")
        _, tape = GREEDY.derive(graph.n, graph.max_degree, recipe)
        recipe = replace(recipe, stretch=fitting_stretch(graph, tape, plain_integer(max_edges)))
    if stretch is not None:
        if algorithm == "baswana-sen" and k is None:
            # Past log n, further rounds cost stretch and save next to no edges.
            rounds = (int(min(stretch, 2 * max(4, graph.n.bit_length()))) + 1) // 2
            recipe = replace(recipe, k=rounds)
        recipe = _with_stretch(named, recipe, stretch)
    kept = whole_spanner(algorithm, graph, *named.derive(graph.n, graph.max_degree, recipe))
    if stretch is not None and algorithm not in (*_LEAST_STRETCH, "greedy"):
        _require_within(stretch, graph, kept, algorithm)
    return kept


def _with_stretch(algorithm: Algorithm, recipe: Recipe, stretch: float) -> Recipe:
    """The recipe in which an algorithm makes use of a stretch; an error if it needs more."""
    name = algorithm.name
    least = 2 * recipe.k - 1 if name == "baswana-sen" else _LEAST_STRETCH.get(name, 1)
    if stretch < least:
        raise InputError(f"{name} has a stretch of at least {least}, not {stretch}")
    if algorithm.takes_lengths:
        return replace(recipe, stretch=exact_stretch(stretch))
    if issubclass(algorithm.params_type, HubParams):
        return replace(recipe, stretch=whole_stretch(stretch))
    return recipe


def _require_within(stretch: float, graph: ArrayGraph, kept: ArrayGraph, algorithm: str) -> None:
    from localspan.verification import verify

    labels = NumberLabels(range(graph.n))
    whole, part = (LabelledGraph(edges, labels, "edgelist") for edges in (graph, kept))
    if violations := verify(whole, part, stretch).violations:
        raise InputError(
            f"{algorithm} stretches {violations:,} of the edges by more than {stretch}; "
            "allow more, or leave the stretch out"
        )
