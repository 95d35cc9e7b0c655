"""The quantities that z3 maximises, computed by the specification and the LCA, which must agree."""

from collections import Counter
from collections.abc import Mapping
from itertools import product
from typing import NamedTuple

from localspan import LCA, Decomposition, GraphOracle
from localspan.local.k2_cells import Cells
from localspan.local.k2_clusters import Clusters
from localspan.local.neighborhoods import Neighborhoods
from localspan_check.paper.worst.question import Focus, Measurement, MismatchError
from localspan_spec.algorithms import decomposition, k2, k2_clusters, spanner3, spanner5
from localspan_spec.algorithms.kept import Kept
from localspan_spec.algorithms.layers import layers
from localspan_spec.bounds import Bounds, ceil_div
from localspan_spec.bounds import k2 as k2_bounds
from localspan_spec.bounds import spanner3 as spanner3_bounds
from localspan_spec.bounds import spanner5 as spanner5_bounds
from localspan_spec.model import params, tapes
from localspan_spec.model.algorithms import SPANNER3
from localspan_spec.model.case import Case
from localspan_spec.model.graph import Colour, Edge, edge


class _Agreed(NamedTuple):
    """The spanner on which the specification and the LCA agree, with its bounds and probes."""

    kept: Kept
    bounds: Bounds
    probes: Mapping[Edge, int]
    """The probes of each edge's query, in the costlier order of its ends."""


def _run(case: Case) -> _Agreed:
    if case.algorithm is SPANNER3:
        three = spanner3.structure(*case.unpack(params.Spanner3Params, tapes.Spanner3Tape))
        kept, bounds = spanner3.kept_edges(three), spanner3_bounds.bounds(three)
    else:
        five = spanner5.structure(*case.unpack(params.Spanner5Params, tapes.Spanner5Tape))
        kept, bounds = spanner5.kept_edges(five), spanner5_bounds.bounds(five)
    lca = LCA(case.algorithm.name, GraphOracle(case.graph), case.params, case.tape)
    probes = {}
    for e in case.graph.edges:
        answers = (lca.query(e.low, e.high), lca.query(e.high, e.low))
        if any(answer.kept != (e in kept) for answer in answers):
            raise _disagreement(f"the edge {e.low}-{e.high}")
        probes[e] = max(answer.probes for answer in answers)
    return _Agreed(kept, bounds, probes)


def _disagreement(topic: str) -> MismatchError:
    return MismatchError(f"the specification and the LCA disagree on {topic}")


def stretch(case: Case) -> dict[Focus, Measurement]:
    """For each edge, the hops between its ends in the spanner, or n if there is no path."""
    run, n = _run(case), case.graph.n
    spanner = case.graph.subgraph(lambda u, v: edge(u, v) in run.kept)
    hops: dict[Focus, Measurement] = {}
    for e in case.graph.edges:
        depths = (d for d, layer in enumerate(layers(spanner, [e.low], n)) if e.high in layer)
        hops[e] = Measurement(next(depths, n), min(int(run.bounds.stretch(e)), n - 1))
    return hops


def size(case: Case) -> dict[Focus, Measurement]:
    """The number of edges in the spanner."""
    run = _run(case)
    return {(): Measurement(len(run.kept), run.bounds.size)}


def probes(case: Case) -> dict[Focus, Measurement]:
    """For each edge, the probes of its query, in the costlier order of its ends."""
    run = _run(case)
    return {e: Measurement(count, run.bounds.probes(e)) for e, count in run.probes.items()}


def colour_degree(case: Case) -> dict[Focus, Measurement]:
    """For each vertex and colour, the degree of the vertex in the subgraph of that colour."""
    graph, chosen, tape = case.unpack(params.K2DecomposedParams, tapes.K2DecomposedTape)
    colour_of = decomposition.colouring(graph, chosen.blocks, tape.shifts)
    local = Decomposition(GraphOracle(graph), chosen.blocks, tape.shifts)
    degrees: dict[Focus, Measurement] = {}
    for colour in map(Colour._make, product(range(chosen.blocks), repeat=2)):
        for v, row in enumerate(decomposition.subgraph(graph, colour_of, colour).neighbors):
            if local.neighbors(v, colour) != row:
                raise _disagreement(f"the neighbours of {v} in the colour {tuple(colour)}")
            degrees[v, *colour] = Measurement(
                len(row), 2 * ceil_div(graph.degree(v), chosen.blocks)
            )
    return degrees


def cell_clusters(case: Case) -> dict[Focus, Measurement]:
    """For each center, the number of clusters in its cell."""
    graph, chosen, tape = case.unpack(params.K2Params, tapes.K2Tape)
    s = k2.structure(graph, chosen, tape)
    local = Clusters(Cells(Neighborhoods(GraphOracle(graph)), chosen, tape))
    clusters = list(k2_clusters.clusters(graph, s.cells, chosen.cluster_size))
    cell_of = {v: cluster.cell for cluster in clusters for v in cluster.members}
    for v in graph.vertices:
        if local.cells.center(v) != cell_of.get(v):
            raise _disagreement(f"the cell of {v}")
    for cluster in clusters:
        if any(local.cluster(v) != cluster.members for v in cluster.members):
            raise _disagreement(f"the cluster of {min(cluster.members)}")
    counts = Counter(cluster.cell for cluster in clusters)
    # The bound is on the clusters of all cells, and each other cell has at least one.
    bound = k2_bounds.cluster_count(s) - (len(counts) - 1)
    return {(center,): Measurement(count, bound) for center, count in counts.items()}
