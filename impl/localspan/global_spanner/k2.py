"""k2 on arrays."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from localspan.array_graph import ArrayGraph, Integers, pack
from localspan.balls import vertex_sets
from localspan.global_spanner.arrays import (
    NONE,
    Flags,
    Ids,
    Indices,
    Keys,
    chunks,
    edge_keys,
    least,
    offsets_of,
    order_numbers,
    run_starts,
    spread,
    stable_order,
    subgraph,
    unpack,
)
from localspan.global_spanner.baswana_sen import rounds
from localspan.global_spanner.cells import find_cells, find_clusters
from localspan.global_spanner.clusters import all_edges_of
from localspan.global_spanner.tape import levels, members, places
from localspan_spec.model.params import K2Params
from localspan_spec.model.tapes import K2Tape


@dataclass(frozen=True)
class Choices:
    """The tape of k2, with one entry of each array for each vertex."""

    centers: Flags
    marked: Flags
    ranks: Ids
    levels: Indices

    @classmethod
    def read(cls, tape: K2Tape, n: int, k: int) -> "Choices":
        """The choices of the vertices below `n`."""
        return cls(
            members(tape.centers, n),
            members(tape.marked, n),
            places(tape.ranks, n),
            levels(tape.levels, n, k),
        )

    def __getitem__(self, vertices: Integers) -> "Choices":
        return Choices(*(field[vertices] for field in vars(self).values()))


def k2(graph: ArrayGraph, params: K2Params, tape: K2Tape) -> Iterator[Keys]:
    """The edges of the six rules of k2."""
    yield from k2_rules(graph, params, Choices.read(tape, graph.n, params.k))


def k2_rules(graph: ArrayGraph, params: K2Params, choices: Choices) -> Iterator[Keys]:
    """The edges of the rules stranded, remote and tree, then those that join cells."""
    cells = find_cells(graph, choices.centers, params.k, params.ball)
    yield from all_edges_of(graph, cells.stranded)
    if cells.remote.any():
        touches_remote = cells.remote.repeat(graph.degrees) | cells.remote[graph.targets]
        yield from rounds(subgraph(graph, touches_remote), choices.levels)
    children = (cells.parent >= 0).nonzero()[0]
    yield edge_keys(children, cells.parent[children])

    centers = cells.layers[0]
    if len(centers) > 1:
        # Cells are numbered by rank. The spare last entry serves the center -1.
        number = np.full(graph.n + 1, -1, np.int32)
        number[centers] = order_numbers(choices.ranks[centers])
        cell = number[cells.center]
        marked = choices.marked[cells.center] & (cell >= 0)
        cluster = find_clusters(graph, cells, params.cluster_size)
        yield from _between_cells(graph, cell, cluster, marked, params.lowest)


def _between_cells(
    graph: ArrayGraph, cell: Ids, cluster: Ids, marked: Flags, lowest: int
) -> Iterator[Keys]:
    """The rules marked, unengaged and indirect."""
    yield edge_keys(*_least_arcs(graph, marked, cell, cluster, cluster))

    # One link for each cluster and adjacent cell, by cluster and then by the cell's rank.
    near, far = _least_arcs(graph, cell >= 0, cell, cluster, cell)
    engagement = np.full(graph.n, NONE)
    proposals = (marked[far] & ~marked[near]).nonzero()[0]
    suitors, edges = cluster[near[proposals]], edge_keys(near[proposals], far[proposals])
    np.minimum.at(engagement, suitors, edges)
    chosen = proposals[engagement[suitors] == edges]
    partner = np.full(graph.n, -1, np.int32)
    partner[cluster[near[chosen]]] = cluster[far[chosen]]
    partner = partner[cluster]

    keeps = (~marked & (partner < 0))[near]
    if len(chosen):
        keeps |= _indirect(graph.n, cluster[near], cell[far], partner[far], lowest)
    yield edge_keys(near[keeps], far[keeps])


def _least_arcs(
    graph: ArrayGraph, tails: Flags, cell: Ids, cluster: Ids, group: Ids
) -> tuple[Ids, Ids]:
    """The least edge from each cluster of `tails` to each group in another cell, as (near, far).

    They are sorted by cluster, and then by group.
    """
    vertices = tails.nonzero()[0]
    vertices = vertices[stable_order(cluster[vertices])]
    opens_cluster = run_starts(cluster[vertices])
    starts, number = opens_cluster.nonzero()[0], opens_cluster.cumsum() - 1
    bounds, groups = np.append(starts, len(vertices)), int(group.max()) + 1
    near, far = [np.empty(0, np.int32)], [np.empty(0, np.int32)]
    for part in chunks(np.add.reduceat(graph.degrees[vertices], starts)):
        batch = slice(bounds[part.start], bounds[part.stop])
        degrees, arcs = spread(graph.offsets, vertices[batch])
        u, v = vertices[batch].repeat(degrees), graph.targets[arcs].astype(np.int64)
        far_cell = cell[v]
        crosses = ((far_cell >= 0) & (far_cell != cell[u])).nonzero()[0]
        u, v = u[crosses], v[crosses]
        # The spare lowest bit remembers which way the edge was crossed.
        _, best = least(
            ((number[batch] - part.start) * groups).repeat(degrees)[crosses] + group[v],
            pack(np.minimum(u, v), np.maximum(u, v) << 1 | (u > v)),
            (part.stop - part.start) * groups,
        )
        low, high = unpack(best >> 32 << 32 | (best & 2**32 - 1) >> 1)
        backward = best & 1 == 1
        near.append(np.where(backward, high, low))
        far.append(np.where(backward, low, high))
    return np.concatenate(near), np.concatenate(far)


def _indirect(n: int, owner: Ids, far_cell: Ids, partner: Ids, lowest: int) -> Flags:
    """Whether each link's cell is among the lowest adjacent to both its owner and its partner."""
    offsets = offsets_of(np.bincount(owner, minlength=n))
    counts = offsets[1:] - offsets[:-1]
    # The intersection has no more cells below the link's than either of the two sets has.
    cutoff = np.full(n + 1, np.iinfo(np.int32).max, np.int32)
    long = (counts > lowest).nonzero()[0]
    cutoff[long] = far_cell[offsets[long] + lowest - 1]
    keeps = partner >= 0
    unsure = ((far_cell > cutoff[owner]) & (far_cell > cutoff[partner])).nonzero()[0]
    if not len(unsure):
        return keeps
    unsure = unsure[stable_order(partner[unsure])]
    row = np.zeros(n, np.int32)
    row[long] = np.arange(len(long))
    adjacent = vertex_sets(offsets, far_cell, int(far_cell.max()) + 1)[long].T.tocsr()
    for start, stop in pairwise([*run_starts(partner[unsure]).nonzero()[0], len(unsure)]):
        links = unsure[start:stop]
        marked_cluster = partner[links[0]]
        its_cells = far_cell[offsets[marked_cluster] : offsets[marked_cluster + 1]]
        # Column A lists Cen(A) ∩ Cen(C) in ascending order, as positions in Cen(C).
        shared = adjacent[its_cells].tocsc()
        column = row[owner[links]]
        last = np.minimum(shared.indptr[column] + np.int64(lowest), shared.indptr[column + 1]) - 1
        keeps[links] = far_cell[links] <= its_cells[shared.indices[last]]
    return keeps
