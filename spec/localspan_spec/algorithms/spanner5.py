"""The 5-spanner: Algorithm 2 of the paper."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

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
from localspan_spec.model.params import Spanner5Params
from localspan_spec.model.rules import Rule
from localspan_spec.model.tapes import Spanner5Tape


class Subset(NamedTuple):
    """One of the consecutive pieces of a light cluster."""

    cluster: Cluster
    number: int


@dataclass(frozen=True)
class Structure:
    """All that the rules speak of."""

    graph: Graph
    params: Spanner5Params
    tape: Spanner5Tape
    anchor: Mapping[Vertex, Vertex]
    """For each anchored vertex: itself if it is heavy, else its representative."""
    heavy_clusters: Membership
    """Those of its anchor, for an anchored vertex; empty for any other."""
    light_clusters: Membership
    """Empty unless the vertex is medium and has no representative."""
    subsets: Mapping[Vertex, frozenset[Subset]]
    """A vertex's subset of each of its light clusters."""

    def outranks(self, u: Vertex, v: Vertex) -> bool:
        """Being anchored wins (erratum mixed-edge), then degree, then id (erratum degree-tie)."""
        degree = self.graph.degree
        return (u in self.anchor, degree(u), u) > (v in self.anchor, degree(v), v)


def is_heavy(graph: Graph, params: Spanner5Params, v: Vertex) -> bool:
    """Strictly above the threshold, so that every heavy vertex has a class (erratum class-gap)."""
    return graph.degree(v) > params.heavy


def is_medium(graph: Graph, params: Spanner5Params, v: Vertex) -> bool:
    """Neither light nor heavy."""
    return params.light < graph.degree(v) <= params.heavy


def representative(
    graph: Graph, params: Spanner5Params, tape: Spanner5Tape, v: Vertex
) -> Vertex | None:
    """Step 2b: a medium vertex's sampled heavy neighbour of least id."""
    if not is_medium(graph, params, v):
        return None
    sampled = (graph.neighbors[v][i % graph.degree(v)] for i in tape.samples[v])
    return min((r for r in sampled if is_heavy(graph, params, r)), default=None)


def anchors(graph: Graph, params: Spanner5Params, tape: Spanner5Tape) -> dict[Vertex, Vertex]:
    """The heavy vertex whose clusters each anchored vertex belongs to."""
    heavy = {v: v for v in graph.vertices if is_heavy(graph, params, v)}
    chosen = {v: representative(graph, params, tape, v) for v in graph.vertices}
    return heavy | {v: r for v, r in chosen.items() if r is not None}


def heavy_clusters(
    graph: Graph, params: Spanner5Params, tape: Spanner5Tape, anchor: Mapping[Vertex, Vertex]
) -> Membership:
    """Step 2: a heavy vertex joins its centers, and brings along those that it represents."""
    own = {
        r: clusters_around(graph, r, params.heavy, tape.heavy_centers)
        for r in anchor
        if anchor[r] == r
    }
    return {v: own[anchor[v]] if v in anchor else frozenset() for v in graph.vertices}


def light_clusters_of(
    graph: Graph, params: Spanner5Params, tape: Spanner5Tape, v: Vertex
) -> frozenset[Cluster]:
    """Step 3: the centers of `v` in S²_c, if they are not heavy (erratum heavy-light-center)."""
    candidates = clusters_around(graph, v, params.light, tape.light_centers)
    return frozenset(p for p in candidates if not is_heavy(graph, params, p.center))


def members(graph: Graph, light_clusters: Membership, cluster: Cluster) -> list[Vertex]:
    """Those of a light cluster, in the order of its center's list.

    A member is a vertex that joined the cluster, not any of its class (erratum subset-members).
    """
    return [v for v in graph.neighbors[cluster.center] if cluster in light_clusters[v]]


def occupied(membership: Membership) -> set[Cluster]:
    """The clusters that have a member."""
    return {cluster for clusters in membership.values() for cluster in clusters}


def subsets(graph: Graph, size: int, light_clusters: Membership) -> dict[Vertex, frozenset[Subset]]:
    """Step 5b: cut the members of each light cluster into consecutive pieces."""
    piece = {
        p: {v: i // size for i, v in enumerate(members(graph, light_clusters, p))}
        for p in occupied(light_clusters)
    }
    return {v: frozenset(Subset(p, piece[p][v]) for p in own) for v, own in light_clusters.items()}


def structure(graph: Graph, params: Spanner5Params, tape: Spanner5Tape) -> Structure:
    """Cluster every vertex.

    Parameters
    ----------
    graph : Graph
    params : Spanner5Params
    tape : Spanner5Tape

    Returns
    -------
    Structure
        All that the rules and the bounds speak of. `spanner` has an example.
    """
    anchor = anchors(graph, params, tape)
    heavy = heavy_clusters(graph, params, tape, anchor)
    light: Membership = {
        v: light_clusters_of(graph, params, tape, v)
        if is_medium(graph, params, v) and v not in anchor
        else frozenset()
        for v in graph.vertices
    }
    return Structure(
        graph, params, tape, anchor, heavy, light, subsets(graph, params.subset, light)
    )


def own_clusters(s: Structure) -> Membership:
    """The clusters whose center a vertex is joined to directly, not through a representative."""
    return {
        v: s.heavy_clusters[v] if is_heavy(s.graph, s.params, v) else s.light_clusters[v]
        for v in s.graph.vertices
    }


def representative_edges(s: Structure) -> set[Edge]:
    """Step 2b: the edge from each medium vertex to its representative."""
    return {edge(v, r) for v, r in s.anchor.items() if r != v}


def is_unclustered(s: Structure, u: Vertex, v: Vertex) -> bool:
    """Whether the clusters that should span {u, v} are missing, where `u` outranks `v`."""
    if u in s.anchor:
        return not s.heavy_clusters[u]
    return not (s.light_clusters[u] and s.light_clusters[v])


def unclustered_edges(s: Structure) -> set[Edge]:
    """Not in Algorithm 2: with these the stretch holds on every tape, not only on most."""
    return {
        edge(u, v)
        for u in s.graph.vertices
        for v in s.graph.neighbors[u]
        if is_unclustered(s, u, v) and s.outranks(u, v)
    }


def least_edges_from(s: Structure, cluster: Cluster) -> dict[tuple[Subset, Subset], Edge]:
    """The least edge from each subset of a light cluster to each subset that it is adjacent to."""
    leaving = [
        (edge(u, v), p, v)
        for u in members(s.graph, s.light_clusters, cluster)
        for p in s.subsets[u]
        if p.cluster == cluster
        for v in s.graph.neighbors[u]
    ]
    return {(p, q): e for e, p, v in sorted(leaving, reverse=True) for q in s.subsets[v]}


def subset_edges(s: Structure) -> set[Edge]:
    """Step 5: the least edge between each two subsets of different light clusters."""
    return {
        e
        for cluster in occupied(s.light_clusters)
        for (p, q), e in least_edges_from(s, cluster).items()
        if q.cluster != p.cluster
    }


def kept_edges(s: Structure) -> Kept:
    """Steps 1 to 5.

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
            Rule.LIGHT: light_edges(s.graph, s.params.light),
            Rule.CENTER: center_edges(own_clusters(s)),
            Rule.REPRESENTATIVE: representative_edges(s),
            Rule.UNCLUSTERED: unclustered_edges(s),
            Rule.BUCKET: bucket_edges(s.graph, s.params.bucket, s.heavy_clusters, s.outranks),
            Rule.SUBSET: subset_edges(s),
        }
    )


def spanner(graph: Graph, params: Spanner5Params, tape: Spanner5Tape) -> Kept:
    """The kept edges, each with every rule that keeps it.

    Parameters
    ----------
    graph : Graph
    params : Spanner5Params
    tape : Spanner5Tape

    Returns
    -------
    Kept

    Examples
    --------
    >>> from localspan_spec.model.algorithms import SPANNER5
    >>> from localspan_spec.model.recipe import Recipe
    >>> path = Graph.from_edges(3, [(0, 1), (1, 2)])
    >>> params, tape = SPANNER5.derive(path.n, path.max_degree, Recipe(seed=1))
    >>> sorted(spanner(path, params, tape))
    [Edge(low=0, high=1), Edge(low=1, high=2)]
    >>> kept_edges(structure(path, params, tape)) == spanner(path, params, tape)
    True
    """
    return kept_edges(structure(graph, params, tape))
