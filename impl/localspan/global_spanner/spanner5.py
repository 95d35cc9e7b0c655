"""spanner5 on arrays."""

from collections.abc import Iterator, Sequence

import numpy as np

from localspan.array_graph import ArrayGraph, pack
from localspan.global_spanner.arrays import (
    NONE,
    Flags,
    Ids,
    Indices,
    Keys,
    arcs_from,
    chunks,
    edge_keys,
    least,
    offsets_of,
    order_numbers,
    ranges,
    run_starts,
    spread,
)
from localspan.global_spanner.clusters import (
    bucket_rule,
    center_arcs,
    center_bits,
    degree_classes,
    downward_edges,
    heavy_clusters,
    light_edges,
    memberships,
)
from localspan.global_spanner.tape import sampled_positions
from localspan_spec.model.params import Spanner5Params
from localspan_spec.model.tapes import PerVertex, Spanner5Tape


def spanner5(graph: ArrayGraph, params: Spanner5Params, tape: Spanner5Tape) -> Iterator[Keys]:
    """The edges of the six rules of spanner5, in order; or of hubs5, given its parameters."""
    degrees, ids = graph.degrees, np.arange(graph.n)
    light, heavy = degrees <= params.light, degrees > params.heavy
    representative = _representatives(graph, ~light & ~heavy, heavy, tape.samples)
    represented = representative != NONE
    anchored = heavy | represented
    adrift = ~light & ~anchored
    rank = order_numbers(pack(anchored.astype(np.int32), degrees))

    center_edges, clusters = heavy_clusters(graph, tape.heavy_centers, params.heavy)
    clusters = clusters.inherited(np.where(represented, representative, ids))
    classes = degree_classes(degrees * adrift, params.light)
    centers, members = center_arcs(
        graph, center_bits(tape.light_centers, classes) * ~heavy, classes
    )
    centerless = adrift & (np.bincount(members, minlength=graph.n) == 0)

    yield from light_edges(graph, params, light)
    yield center_edges
    yield edge_keys(centers, members)
    yield edge_keys(ids[represented], representative[represented])
    yield from downward_edges(graph, anchored & (clusters.sizes == 0), rank, ~light)
    for u, v in arcs_from(graph, centerless.nonzero()[0]):
        yield edge_keys(u, v)[adrift[v]]
    yield from bucket_rule(graph, ~light, clusters, rank, params.bucket)
    if len(members):
        yield from _subset_rule(graph, centers, members, classes, params.subset)


def _representatives(
    graph: ArrayGraph, medium: Flags, heavy: Flags, samples: PerVertex[Sequence[int]]
) -> Indices:
    """The least sampled heavy neighbour of each medium vertex; NONE where there is none."""
    representative = np.full(graph.n, NONE)
    beside_heavy = np.zeros(graph.n, np.bool_)
    if medium.any():
        for _, v in arcs_from(graph, heavy.nonzero()[0]):
            beside_heavy[v] = True
    seekers = (medium & beside_heavy).nonzero()[0]
    for part in chunks(np.ones_like(seekers)):
        v, position = sampled_positions(samples, seekers[part], graph.degrees[seekers[part]])
        sampled = graph.targets[graph.offsets[v] + position].astype(np.int64)
        np.minimum.at(representative, v, np.where(heavy[sampled], sampled, NONE))
    return representative


def _subset_rule(
    graph: ArrayGraph, centers: Indices, members: Indices, classes: Ids, size: int
) -> Iterator[Keys]:
    """The least edge between each two subsets of different light clusters."""
    names = pack(centers, classes[members])
    order = names.argsort(kind="stable")
    members, opens_cluster = members[order], run_starts(names[order])
    cluster = opens_cluster.cumsum() - 1
    opens_subset = (np.arange(len(members)) - opens_cluster.nonzero()[0][cluster]) % size == 0
    subset = opens_subset.cumsum() - 1
    subsets = memberships(graph.n, members, subset)
    cluster_of = cluster[opens_subset]
    bounds = offsets_of(np.bincount(subset))
    work = np.add.reduceat(graph.degrees[members], bounds[:-1])
    # A pair is tried from its lower subset, so a subset that has had its turn leaves every list.
    ends, waiting = subsets.offsets[1:], subsets.sizes
    for part in chunks(work, scale=int(waiting.max()) // 4 + 1):
        batch = slice(bounds[part.start], bounds[part.stop])
        degrees, arcs = spread(graph.offsets, members[batch])
        heads = graph.targets[arcs].astype(np.int64)
        lengths = waiting[heads]
        pairs = ((subset[batch] - part.start) * subsets.count).repeat(degrees).repeat(lengths)
        pairs += subsets.groups[ranges(ends[heads] - lengths, lengths)]
        pairs, edges = least(
            pairs,
            edge_keys(members[batch].repeat(degrees), heads).repeat(lengths),
            (part.stop - part.start) * subsets.count,
        )
        near, far = np.divmod(pairs, subsets.count)
        yield edges[cluster_of[near + part.start] < cluster_of[far]]
        np.subtract.at(waiting, members[batch], 1)
