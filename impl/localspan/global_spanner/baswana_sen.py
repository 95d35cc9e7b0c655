"""baswana-sen on arrays."""

from collections.abc import Iterator

import numpy as np

from localspan.array_graph import ArrayGraph
from localspan.global_spanner.arrays import (
    NONE,
    Indices,
    Keys,
    arcs_from,
    edge_keys,
    least,
    run_starts,
)
from localspan.global_spanner.tape import levels
from localspan_spec.model.params import BaswanaSenParams
from localspan_spec.model.tapes import BaswanaSenTape


def baswana_sen(
    graph: ArrayGraph, params: BaswanaSenParams, tape: BaswanaSenTape
) -> Iterator[Keys]:
    """The edges of the rules join and leave."""
    yield from rounds(graph, levels(tape.levels, graph.n, params.k))


def rounds(graph: ArrayGraph, last_sampled: Indices) -> Iterator[Keys]:
    """The edges kept when the cluster of `x` is sampled up to the round `last_sampled[x]`.

    Only the rounds in which some cluster stops being sampled are run, so a large k costs nothing.
    """
    cluster = np.arange(graph.n)
    # The last round in which each vertex's cluster is sampled; NONE once the vertex has left.
    level = np.where(graph.degrees > 0, last_sampled, NONE)
    host = np.full(graph.n, NONE)
    while (expired := level.min()) != NONE:
        moving = (level == expired).nonzero()[0]
        host[moving] = NONE
        for v, u in arcs_from(graph, moving):
            far_level = level[u]
            present = far_level != NONE
            np.minimum.at(host, v, np.where(present & (far_level > expired), u, NONE))
            leaves = (present & (host[v] == NONE) & (cluster[u] != cluster[v])).nonzero()[0]
            v, u = v[leaves], u[leaves]
            groups = (run_starts(v).cumsum() - 1) * graph.n + cluster[u]
            # Among the edges of one vertex, the least leads to the least neighbour.
            yield least(groups, edge_keys(v, u), int(groups.max(initial=0)) + 1)[1]
        joining = moving[host[moving] != NONE]
        hosts = host[joining]
        yield edge_keys(joining, hosts)
        level[moving] = NONE
        cluster[joining], level[joining] = cluster[hosts], level[hosts]
