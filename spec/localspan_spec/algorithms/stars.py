"""What spanner3 and spanner5 have in common: clusters around a center, and buckets."""

from collections.abc import Callable, Container, Mapping, Sequence
from typing import NamedTuple, TypeAlias, TypeVar

from localspan_spec.model.graph import Edge, Graph, Vertex, edge
from localspan_spec.model.tapes import PerClass

_Item = TypeVar("_Item")


class Cluster(NamedTuple):
    """The vertices of one degree class that have one center."""

    degree_class: int
    center: Vertex


Membership: TypeAlias = Mapping[Vertex, frozenset[Cluster]]
"""The clusters that each vertex belongs to."""

Outranks: TypeAlias = Callable[[Vertex, Vertex], bool]
"""A strict total order on the vertices."""


def degree_class(degree: int, threshold: int) -> int:
    """The least c ≥ 1 with degree ≤ 2^c · threshold (erratum class-gap)."""
    c = 1
    while degree > threshold << c:
        c += 1
    return c


def clusters_around(
    graph: Graph, v: Vertex, threshold: int, centers: PerClass[Container[Vertex]]
) -> frozenset[Cluster]:
    """The cluster (c, x) of each x in N(v) ∩ S_c, where c is the class of v."""
    c = degree_class(graph.degree(v), threshold)
    candidates = centers[c]
    return frozenset(Cluster(c, x) for x in graph.neighbors[v] if x in candidates)


def pieces(items: Sequence[_Item], size: int) -> list[Sequence[_Item]]:
    """Consecutive pieces of the given size; the last may be shorter."""
    return [items[start : start + size] for start in range(0, len(items), size)]


def light_edges(graph: Graph, threshold: int) -> set[Edge]:
    """The edges with an endpoint of degree at most `threshold`."""
    light = (v for v in graph.vertices if graph.degree(v) <= threshold)
    return {edge(v, u) for v in light for u in graph.neighbors[v]}


def center_edges(membership: Membership) -> set[Edge]:
    """The edge from each vertex to each of its centers, of any degree (erratum center-edge)."""
    return {edge(v, cluster.center) for v, clusters in membership.items() for cluster in clusters}


def first_members(bucket: Sequence[Vertex], membership: Membership) -> set[Vertex]:
    """The first member in the bucket of each cluster that has one there."""
    return set({cluster: u for u in reversed(bucket) for cluster in membership[u]}.values())


def bucket_edges(graph: Graph, size: int, membership: Membership, outranks: Outranks) -> set[Edge]:
    """From each v, in each bucket of N(v), the edge to each cluster's first member above v.

    Only members that outrank v count: the edge to any other is decided in that member's list,
    and may be dropped there (errata bucket-witness and bucket-trigger).
    """
    return {
        edge(v, u)
        for v in graph.vertices
        for bucket in pieces(graph.neighbors[v], size)
        for u in first_members([w for w in bucket if outranks(w, v)], membership)
    }
