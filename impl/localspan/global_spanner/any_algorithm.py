"""The whole spanner of any algorithm, built in or from a plug-in."""

from collections.abc import Iterable, Iterator

import numpy as np

from localspan.adapters import ArrayOracle
from localspan.array_graph import ArrayGraph, Integers
from localspan.implementations import Pairs, implementation_named
from localspan.progress import report
from localspan.queries import LCA
from localspan_spec.model.algorithms import supplier
from localspan_spec.model.params import Params
from localspan_spec.model.plugins import Plugin
from localspan_spec.model.tapes import Tape


def whole_spanner(algorithm: str, graph: ArrayGraph, params: Params, tape: Tape) -> ArrayGraph:
    """The spanner by the algorithm's global implementation, or else by a query for each edge.

    Its edges have the lengths that they have in the graph.
    """
    report("choosing edges")
    kept: Integers
    if (whole := implementation_named(algorithm).whole) is None:
        local, edges = LCA(algorithm, ArrayOracle(graph), params, tape), graph.edges()
        kept = edges[np.fromiter(_answers(local, edges), np.bool_, len(edges))]
    elif (plugin := supplier(algorithm)) is None:
        kept = np.asarray(whole(graph, params, tape))
    else:
        with plugin.running():
            kept = _vetted(plugin, whole(graph, params, tape), graph)
    return graph.subgraph(*kept.T)


def _answers(local: LCA, edges: Integers) -> Iterator[bool]:
    for done, (u, v) in enumerate(edges):
        report("querying: {:,} of {:,} edges", done, len(edges))
        yield local.query(u, v).kept


def _vetted(plugin: Plugin, pairs: Pairs, graph: ArrayGraph) -> Integers:
    listed = list(pairs) if isinstance(pairs, Iterable) else [pairs]
    try:
        rows = np.array([list(pair) for pair in listed] or np.empty((0, 2)))
    except (TypeError, ValueError):
        rows = np.empty(0)
    are_pairs = rows.shape[1:] == (2,) and rows.dtype.kind in "iuf"
    if are_pairs and ((rows >= 0) & (rows < graph.n) & (rows == rows.round())).all():
        edges = rows.astype(np.int64)
        if graph.has_edges(*edges.T).all():
            return edges
    raise plugin.error("has a global implementation that gives other things than edges")
