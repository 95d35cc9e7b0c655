"""A whole spanner of a networkx graph, called as `networkx.spanner` is."""

from collections.abc import Sequence
from dataclasses import replace

import networkx as nx

from localspan.global_spanner import kept_edges
from localspan.holders import NetworkxOracle
from localspan.label_order import Label
from localspan.local.arguments import require_stretch, whole_stretch
from localspan.seeds import Seed, integer_seed
from localspan_spec.model.algorithms import ALGORITHMS
from localspan_spec.model.errors import InputError
from localspan_spec.model.recipe import Recipe

__all__ = ["spanner"]

_LEAST_STRETCH = {"hubs3": 3, "hubs5": 5, "spanner3": 3, "spanner5": 5, "baswana-sen": 1}
"""k2 is not among them, as its stretch is bounded only with high probability."""


def spanner(
    G: "nx.Graph[Label]",
    stretch: float,
    weight: None = None,
    seed: Seed = 0,
    *,
    profile: str = "compact",
    algorithm: str | None = None,
) -> "nx.Graph[Label]":
    """A subgraph of `G`, on all its nodes, whose distances in hops are at most `stretch` times G's.

    The bound holds for every seed. The edges depend only on the graph and the arguments, not on
    the process or on the order in which `G` was built. Attributes are copied as by `G.copy()`, and
    loops are dropped. A `seed` of None means 0, and a random generator is asked for one.

    The `algorithm` is one whose stretch holds for every seed: hubs3 and hubs5 are the smallest on
    most real graphs. If it is None, it is spanner3, spanner5 or baswana-sen, by the stretch.

    A directed graph, a multigraph, a `weight` or a stretch below 1 is an `InputError`.
    """
    if weight is not None:
        raise InputError(
            f"weight={weight!r} is not supported: the stretch is in hops. "
            "Leave it out to ignore weights, or use networkx.spanner"
        )
    require_stretch(stretch)
    oracle = NetworkxOracle(G)
    chosen = _by_default(stretch) if algorithm is None else [_named(algorithm, stretch)]
    return _smallest(
        G, oracle, chosen, stretch, Recipe.parse(seed=integer_seed(seed), profile=profile)
    )


def smallest_spanner(G: "nx.Graph[Label]", stretch: float, seed: Seed) -> "nx.Graph[Label]":
    """That of the algorithm which keeps the fewest edges here. Which one does depends on `G`."""
    require_stretch(stretch)
    allowed = [name for name, least in _LEAST_STRETCH.items() if least <= stretch]
    return _smallest(G, NetworkxOracle(G), allowed, stretch, Recipe(integer_seed(seed)))


def _by_default(stretch: float) -> list[str]:
    if stretch < 3:
        return []
    return ["spanner3" if stretch < 5 else "spanner5" if stretch < 7 else "baswana-sen"]


def _named(algorithm: str, stretch: float) -> str:
    if not isinstance(algorithm, str) or algorithm not in _LEAST_STRETCH:
        raise InputError(
            f"algorithm must be one of {', '.join(_LEAST_STRETCH)}, whose stretch holds for every "
            f"seed, not {algorithm!r}"
        )
    if stretch < (least := _LEAST_STRETCH[algorithm]):
        raise InputError(f"{algorithm} has a stretch of at least {least}, not {stretch}")
    return algorithm


def _smallest(
    G: "nx.Graph[Label]",
    oracle: NetworkxOracle[Label],
    algorithms: Sequence[str],
    stretch: float,
    recipe: Recipe,
) -> "nx.Graph[Label]":
    """With no algorithm, every edge is kept."""
    # Past log n, further rounds cost stretch and save next to no edges.
    k = (int(min(stretch, 2 * max(4, oracle.n.bit_length()))) + 1) // 2
    recipe = replace(recipe, k=k, stretch=whole_stretch(stretch))
    found = [
        kept_edges(
            name, oracle.graph, *ALGORITHMS[name].derive(oracle.n, oracle.max_degree, recipe)
        )
        for name in algorithms
    ]
    edges = min(found, key=len) if found else oracle.graph.edges()

    H: nx.Graph[Label] = nx.Graph()
    H.graph.update(G.graph)
    H.add_nodes_from(G.nodes(data=True))
    adjacency = dict(G.adjacency())
    tails, heads = (map(oracle.labels.__getitem__, ends) for ends in edges.T.tolist())
    H.add_edges_from((u, v, adjacency[u][v]) for u, v in zip(tails, heads, strict=True))
    return H
