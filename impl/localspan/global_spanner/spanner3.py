"""spanner3 on arrays."""

from collections.abc import Iterator

from localspan.array_graph import ArrayGraph
from localspan.global_spanner.arrays import Keys, order_numbers
from localspan.global_spanner.clusters import (
    bucket_rule,
    downward_edges,
    heavy_clusters,
    light_edges,
)
from localspan_spec.model.params import Spanner3Params
from localspan_spec.model.tapes import Spanner3Tape


def spanner3(graph: ArrayGraph, params: Spanner3Params, tape: Spanner3Tape) -> Iterator[Keys]:
    """The edges of the four rules of spanner3, in order; or of hubs3, given its parameters."""
    heavy = graph.degrees > params.threshold
    rank = order_numbers(graph.degrees)
    center_edges, clusters = heavy_clusters(graph, tape.centers, params.threshold)
    yield from light_edges(graph, params, ~heavy)
    yield center_edges
    yield from downward_edges(graph, heavy & (clusters.sizes == 0), rank, heavy)
    yield from bucket_rule(graph, heavy, clusters, rank, params.bucket)
