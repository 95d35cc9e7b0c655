"""What spanner3 and spanner5 share: degree classes, centers, and the bucket rule."""

from collections.abc import Container, Iterator
from dataclasses import dataclass

import numpy as np

from localspan.array_graph import ArrayGraph, pack
from localspan.global_spanner import tape
from localspan.global_spanner.arrays import (
    Flags,
    Ids,
    Indices,
    Keys,
    arcs_from,
    chunks,
    edge_keys,
    least,
    offsets_of,
    spread,
    stable_order,
)
from localspan.global_spanner.hubs import hub_rule
from localspan_spec.model.params import HubParams, Params
from localspan_spec.model.tapes import PerClass


@dataclass(frozen=True)
class Memberships:
    """The groups of `v` are `groups[offsets[v]:offsets[v + 1]]`, numbered below `count`."""

    offsets: Indices
    groups: Indices
    count: int

    @property
    def sizes(self) -> Indices:
        """How many groups each vertex is in."""
        return self.offsets[1:] - self.offsets[:-1]

    def inherited(self, donors: Indices) -> "Memberships":
        """The memberships in which each `v` has the groups that `donors[v]` has here."""
        lengths, entries = spread(self.offsets, donors)
        return Memberships(offsets_of(lengths), self.groups[entries], self.count)


def degree_classes(degrees: Indices, threshold: int) -> Ids:
    """The class of each degree, and 0 for those of at most `threshold`."""
    bit_lengths: Ids = np.frexp(np.maximum(degrees - 1, 0) // threshold)[1]
    return bit_lengths


def center_bits(sets: PerClass[Container[int]], classes: Ids) -> Ids:
    """For each vertex, bit c says whether it is in the set of class c, if that class occurs."""
    bits = np.zeros(len(classes), np.int32)
    for c, count in enumerate(np.bincount(classes).tolist()):
        if c and count:
            bits[tape.members(sets[c], len(classes))] |= np.int32(1) << c
    return bits


def center_arcs(graph: ArrayGraph, bits: Ids, classes: Ids) -> tuple[Indices, Indices]:
    """All pairs (center, member), by center and then in the order of the center's list."""
    nothing = np.empty(0, np.int64)
    centers, members = [nothing], [nothing]
    for x, u in arcs_from(graph, bits.nonzero()[0]):
        joins = (bits[x] >> classes[u] & 1).nonzero()[0]
        centers.append(x[joins])
        members.append(u[joins])
    return np.concatenate(centers), np.concatenate(members)


def memberships(n: int, members: Indices, names: Keys) -> Memberships:
    """Each `members[i]` is in the group called `names[i]`. Groups are numbered by name.

    A vertex's groups stay in the order in which they are given.
    """
    distinct, groups = np.unique(names, return_inverse=True)
    offsets = offsets_of(np.bincount(members, minlength=n))
    return Memberships(offsets, groups[stable_order(members)], len(distinct))


def heavy_clusters(
    graph: ArrayGraph, sets: PerClass[Container[int]], threshold: int
) -> tuple[Keys, Memberships]:
    """The edges from the vertices above `threshold` to their centers, and their clusters."""
    classes = degree_classes(graph.degrees, threshold)
    centers, members = center_arcs(graph, center_bits(sets, classes), classes)
    clusters = memberships(graph.n, members, pack(centers, classes[members]))
    return edge_keys(centers, members), clusters


def all_edges_of(graph: ArrayGraph, vertices: Flags) -> Iterator[Keys]:
    """The edges with an end among these vertices."""
    for u, v in arcs_from(graph, vertices.nonzero()[0]):
        once = (u < v) | ~vertices[v]
        yield edge_keys(u[once], v[once])


def light_edges(graph: ArrayGraph, params: Params, light: Flags) -> Iterator[Keys]:
    """The edges with a light end, or those that the hub rule keeps if `params` are for it."""
    if isinstance(params, HubParams):
        return hub_rule(graph, params, light)
    return all_edges_of(graph, light)


def downward_edges(graph: ArrayGraph, vertices: Flags, rank: Ids, among: Flags) -> Iterator[Keys]:
    """The edges from these vertices to those `among` the others that they outrank."""
    for u, v in arcs_from(graph, vertices.nonzero()[0]):
        down = (rank[u] > rank[v]) & among[v]
        yield edge_keys(u[down], v[down])


def bucket_rule(
    graph: ArrayGraph, owners: Flags, clusters: Memberships, rank: Ids, bucket: int
) -> Iterator[Keys]:
    """In each bucket of each owner's list, the first member of each cluster that outranks it."""
    if not clusters.count:
        return
    sizes, vertices = clusters.sizes, owners.nonzero()[0]
    member_rank = np.where(sizes > 0, rank, -1)
    for part in chunks(graph.degrees[vertices], scale=int(sizes.max()) // 4 + 1):
        degrees, arcs = spread(graph.offsets, vertices[part])
        heads = graph.targets[arcs].astype(np.int64)
        up = (member_rank[heads] > rank[vertices[part]].repeat(degrees)).nonzero()[0]
        row = np.arange(len(degrees)).repeat(degrees)[up]
        u, v = heads[up], vertices[part][row]
        first_bucket = offsets_of(-(-degrees // bucket))
        buckets = first_bucket[row] + (arcs[up] - graph.offsets[v]) // bucket
        lengths, entries = spread(clusters.offsets, u)
        _, first = least(
            (buckets * clusters.count).repeat(lengths) + clusters.groups[entries],
            np.arange(len(u)).repeat(lengths),
            int(first_bucket[-1]) * clusters.count,
        )
        yield edge_keys(u[first], v[first])
