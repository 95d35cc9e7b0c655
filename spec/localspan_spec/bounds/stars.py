"""The counting that spanner3 and spanner5 have in common."""

from collections.abc import Collection

from localspan_spec.algorithms.stars import degree_class
from localspan_spec.bounds import ceil_div
from localspan_spec.model.graph import Graph, Vertex
from localspan_spec.model.tapes import PerClass


def bucket_edge_bound(
    graph: Graph, light: int, heavy: int, bucket: int, centers: PerClass[Collection[Vertex]]
) -> int:
    """Each vertex above `light` keeps one edge per bucket to each cluster that can outrank it.

    Those are the clusters of its own class and above, among the classes that occur.
    """
    degrees = [degree for degree in map(len, graph.neighbors) if degree > light]
    occurring = {degree_class(degree, heavy) for degree in degrees if degree > heavy}
    return sum(
        ceil_div(degree, bucket) * len(centers[c])
        for degree in degrees
        for c in occurring
        if c >= degree_class(degree, heavy)
    )
