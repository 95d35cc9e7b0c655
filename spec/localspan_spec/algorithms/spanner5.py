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
    pieces,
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


def subsets(graph: Graph, size: int, light_clusters: Membership) -> dict[Vertex, frozenset[Subset]]:
    """Step 5b: cut each light cluster into pieces, in the order of its center's list.

    A member is a vertex that joined the cluster, not any of its class (erratum subset-members).
    """
    found: dict[Vertex, set[Subset]] = {v: set() for v in graph.vertices}
    for cluster in {p for clusters in light_clusters.values() for p in clusters}:
        members = [v for v in graph.neighbors[cluster.center] if cluster in light_clusters[v]]
        for number, piece in enumerate(pieces(members, size)):
            for v in piece:
                found[v].add(Subset(cluster, number))
    return {v: frozenset(own) for v, own in found.items()}


def structure(graph: Graph, params: Spanner5Params, tape: Spanner5Tape) -> Structure:
    """Cluster every vertex."""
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


def least_edges_from(s: Structure, p: Subset, members: set[Vertex]) -> set[Edge]:
    """The least edge from the subset `p` to each subset of another light cluster."""
    descending = sorted(
        ((edge(u, v), v) for u in members for v in s.graph.neighbors[u]), reverse=True
    )
    least = {q: e for e, v in descending for q in s.subsets[v]}
    return {e for q, e in least.items() if q.cluster != p.cluster}


def subset_edges(s: Structure) -> set[Edge]:
    """Step 5: the least edge between each two subsets of different light clusters."""
    members: dict[Subset, set[Vertex]] = {}
    for v, own in s.subsets.items():
        for p in own:
            members.setdefault(p, set()).add(v)
    return {e for p in members for e in least_edges_from(s, p, members[p])}


def kept_edges(s: Structure) -> Kept:
    """Steps 1 to 5."""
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
    """The kept edges, each with every rule that keeps it."""
    return kept_edges(structure(graph, params, tape))
