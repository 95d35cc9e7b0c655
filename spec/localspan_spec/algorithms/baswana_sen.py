"""The (2k - 1)-spanner of Baswana and Sen, which k2 runs on the edges of remote vertices."""

from collections.abc import Container, Iterator, Mapping
from dataclasses import dataclass
from typing import TypeAlias

from localspan_spec.algorithms.kept import Kept, kept_by_any
from localspan_spec.model.graph import Edge, Graph, Vertex, edge
from localspan_spec.model.params import BaswanaSenParams
from localspan_spec.model.rules import Rule
from localspan_spec.model.tapes import BaswanaSenTape

Clustering: TypeAlias = Mapping[Vertex, Vertex]
"""The center of each vertex that is still in a cluster."""


@dataclass(frozen=True)
class Round:
    """What the vertices of the clusters that were not sampled did in one round."""

    number: int
    joined: Mapping[Vertex, Vertex]
    """Each vertex that joined a sampled cluster, with the neighbour that it followed there."""
    left: Mapping[Vertex, frozenset[Vertex]]
    """Each vertex that left for good, with the neighbours that it keeps an edge to."""
    clusters: Clustering
    """As they stood before the round."""


@dataclass(frozen=True)
class Structure:
    """All that the rules speak of."""

    graph: Graph
    params: BaswanaSenParams
    tape: BaswanaSenTape
    rounds: tuple[Round, ...]
    """Without the rounds in which every vertex stays."""


def guide(
    graph: Graph, clusters: Clustering, sampled: Container[Vertex], v: Vertex
) -> Vertex | None:
    """The least-id neighbour of `v` in a sampled cluster."""
    inside = (u for u in graph.neighbors[v] if u in clusters and clusters[u] in sampled)
    return min(inside, default=None)


def contacts(graph: Graph, clusters: Clustering, v: Vertex) -> frozenset[Vertex]:
    """The least-id neighbour of `v` in each adjacent cluster other than its own."""
    least = {clusters[u]: u for u in sorted(graph.neighbors[v], reverse=True) if u in clusters}
    return frozenset(u for center, u in least.items() if center != clusters[v])


def play(graph: Graph, clusters: Clustering, sampled: Container[Vertex], number: int) -> Round:
    """A vertex stays if its cluster is sampled, else joins a sampled one, else leaves."""
    guides = {v: guide(graph, clusters, sampled, v) for v in clusters if clusters[v] not in sampled}
    return Round(
        number,
        joined={v: u for v, u in guides.items() if u is not None},
        left={v: contacts(graph, clusters, v) for v, u in guides.items() if u is None},
        clusters=clusters,
    )


def clusters_after(clusters: Clustering, played: Round) -> Clustering:
    """The clusters that the next round reads."""
    return {v: clusters[played.joined.get(v, v)] for v in clusters if v not in played.left}


def final_round(params: BaswanaSenParams, tape: BaswanaSenTape, center: Vertex) -> int:
    """The first round in which the cluster of this center is not sampled."""
    return min(max(tape.levels[center], 0) + 1, params.k)


def rounds(graph: Graph, params: BaswanaSenParams, tape: BaswanaSenTape) -> Iterator[Round]:
    """Every vertex starts as its own cluster. One with no edge has nothing to decide."""
    clusters: Clustering = {v: v for v in graph.vertices if graph.degree(v) > 0}
    final = {x: final_round(params, tape, x) for x in clusters}
    for number in sorted(set(final.values())):
        played = play(graph, clusters, {x for x in final if final[x] > number}, number)
        yield played
        clusters = clusters_after(clusters, played)


def structure(graph: Graph, params: BaswanaSenParams, tape: BaswanaSenTape) -> Structure:
    """Play all rounds.

    Parameters
    ----------
    graph : Graph
    params : BaswanaSenParams
    tape : BaswanaSenTape

    Returns
    -------
    Structure
        All that the rules and the bounds speak of. `spanner` has an example.
    """
    return Structure(graph, params, tape, tuple(rounds(graph, params, tape)))


def join_edges(s: Structure) -> set[Edge]:
    """The edges along which a vertex joined a sampled cluster."""
    return {edge(v, u) for played in s.rounds for v, u in played.joined.items()}


def leave_edges(s: Structure) -> set[Edge]:
    """The edges from a vertex that left to the clusters around it."""
    return {edge(v, u) for played in s.rounds for v in played.left for u in played.left[v]}


def kept_edges(s: Structure) -> Kept:
    """An edge is kept if either endpoint chose it in some round.

    Parameters
    ----------
    s : Structure
        What `structure` gives.

    Returns
    -------
    Kept
        Each kept edge, with every rule that keeps it. `spanner` has an example.
    """
    return kept_by_any({Rule.JOIN: join_edges(s), Rule.LEAVE: leave_edges(s)})


def spanner(graph: Graph, params: BaswanaSenParams, tape: BaswanaSenTape) -> Kept:
    """The kept edges, each with every rule that keeps it.

    Parameters
    ----------
    graph : Graph
    params : BaswanaSenParams
    tape : BaswanaSenTape

    Returns
    -------
    Kept

    Examples
    --------
    >>> from localspan_spec.model.algorithms import BASWANA_SEN
    >>> from localspan_spec.model.recipe import Recipe
    >>> path = Graph.from_edges(3, [(0, 1), (1, 2)])
    >>> params, tape = BASWANA_SEN.derive(path.n, path.max_degree, Recipe(seed=1))
    >>> sorted(spanner(path, params, tape))
    [Edge(low=0, high=1), Edge(low=1, high=2)]
    >>> kept_edges(structure(path, params, tape)) == spanner(path, params, tape)
    True
    """
    return kept_edges(structure(graph, params, tape))
