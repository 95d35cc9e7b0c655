"""The 3-spanner: Algorithm 1 of the paper, stated for the whole graph."""

from dataclasses import dataclass

from localspan_spec.algorithms.kept import Kept, kept_by_any
from localspan_spec.algorithms.stars import (
    Cluster,
    Membership,
    bucket_edges,
    center_edges,
    clusters_around,
    light_edges,
)
from localspan_spec.model.graph import Edge, Graph, Vertex, edge
from localspan_spec.model.params import Spanner3Params
from localspan_spec.model.rules import Rule
from localspan_spec.model.tapes import Spanner3Tape


@dataclass(frozen=True)
class Structure:
    """All that the rules speak of."""

    graph: Graph
    params: Spanner3Params
    tape: Spanner3Tape
    clusters: Membership
    """Empty for a vertex that is not heavy."""

    def outranks(self, u: Vertex, v: Vertex) -> bool:
        """The greater degree wins, then the greater id (erratum degree-tie)."""
        return (self.graph.degree(u), u) > (self.graph.degree(v), v)


def is_heavy(graph: Graph, params: Spanner3Params, v: Vertex) -> bool:
    """Step 1: a vertex is heavy if its degree exceeds the threshold."""
    return graph.degree(v) > params.threshold


def clusters_of(
    graph: Graph, params: Spanner3Params, tape: Spanner3Tape, v: Vertex
) -> frozenset[Cluster]:
    """Steps 2 and 4: a heavy vertex joins the cluster of each neighbour in S_c."""
    if not is_heavy(graph, params, v):
        return frozenset()
    return clusters_around(graph, v, params.threshold, tape.centers)


def structure(graph: Graph, params: Spanner3Params, tape: Spanner3Tape) -> Structure:
    """Cluster every vertex.

    Parameters
    ----------
    graph : Graph
    params : Spanner3Params
    tape : Spanner3Tape

    Returns
    -------
    Structure
        All that the rules and the bounds speak of. `spanner` has an example.
    """
    clusters = {v: clusters_of(graph, params, tape, v) for v in graph.vertices}
    return Structure(graph, params, tape, clusters)


def unclustered_edges(s: Structure) -> set[Edge]:
    """Step 4: the edges whose higher-ranked endpoint has no center."""
    unclustered = (u for u in s.graph.vertices if not s.clusters[u])
    return {edge(u, v) for u in unclustered for v in s.graph.neighbors[u] if s.outranks(u, v)}


def kept_edges(s: Structure) -> Kept:
    """Steps 1, 3, 4 and 6, in that order.

    Parameters
    ----------
    s : Structure
        What `structure` gives.

    Returns
    -------
    Kept
        Each kept edge, with every rule that keeps it. `spanner` has an example.
    """
    return kept_by_any(
        {
            Rule.LIGHT: light_edges(s.graph, s.params.threshold),
            Rule.CENTER: center_edges(s.clusters),
            Rule.UNCLUSTERED: unclustered_edges(s),
            Rule.BUCKET: bucket_edges(s.graph, s.params.bucket, s.clusters, s.outranks),
        }
    )


def spanner(graph: Graph, params: Spanner3Params, tape: Spanner3Tape) -> Kept:
    """The kept edges, each with every rule that keeps it.

    Parameters
    ----------
    graph : Graph
    params : Spanner3Params
    tape : Spanner3Tape

    Returns
    -------
    Kept

    Examples
    --------
    >>> from localspan_spec.model.algorithms import SPANNER3
    >>> from localspan_spec.model.recipe import Recipe
    >>> path = Graph.from_edges(3, [(0, 1), (1, 2)])
    >>> params, tape = SPANNER3.derive(path.n, path.max_degree, Recipe(seed=1))
    >>> sorted(spanner(path, params, tape))
    [Edge(low=0, high=1), Edge(low=1, high=2)]
    >>> kept_edges(structure(path, params, tape)) == spanner(path, params, tape)
    True
    """
    return kept_edges(structure(graph, params, tape))
