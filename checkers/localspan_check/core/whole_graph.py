"""Running the whole-graph path so that small cases reach the code written for large graphs."""

from collections.abc import Iterator
from contextlib import contextmanager

from localspan import balls
from localspan.array_graph import ArrayGraph
from localspan.global_spanner import arrays
from localspan.global_spanner.any_algorithm import whole_spanner
from localspan_spec.model.case import Case
from localspan_spec.model.graph import Edge

_MOST_EDGES_IN_SMALL_BATCHES = 200


def kept_in_bulk(case: Case) -> set[Edge]:
    """The edges of the whole-graph path. Two small cases in three get tiny batches of work."""
    edges = len(case.graph.edges)
    size = (None, 1, 16)[edges % 3] if edges <= _MOST_EDGES_IN_SMALL_BATCHES else None
    graph = ArrayGraph.from_graph(case.graph)
    with _batches_of(size):
        rows = whole_spanner(case.algorithm.name, graph, case.params, case.tape).edges()
    return set(map(Edge._make, rows.tolist()))


@contextmanager
def _batches_of(size: int | None) -> Iterator[None]:
    if size is None:
        yield
        return
    usual = arrays.CHUNK, balls.MOST_ARCS
    arrays.CHUNK = balls.MOST_ARCS = size
    try:
        yield
    finally:
        arrays.CHUNK, balls.MOST_ARCS = usual
