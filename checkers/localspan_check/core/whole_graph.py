"""Running the global implementation so that small cases reach its code for large graphs."""

from localspan.array_graph import ArrayGraph
from localspan.batching import batches_of
from localspan.global_spanner.any_algorithm import whole_spanner
from localspan_spec.model.case import Case
from localspan_spec.model.graph import Edge

_MOST_EDGES_IN_SMALL_BATCHES = 200


def kept_in_bulk(case: Case) -> set[Edge]:
    """The edges of the global implementation. Two small cases in three get tiny batches."""
    edges = len(case.graph.edges)
    size = (None, 1, 16)[edges % 3] if edges <= _MOST_EDGES_IN_SMALL_BATCHES else None
    graph = ArrayGraph.from_graph(case.graph)
    with batches_of(size):
        rows = whole_spanner(case.algorithm.name, graph, case.params, case.tape).edges()
    return set(map(Edge._make, rows.tolist()))
