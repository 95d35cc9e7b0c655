"""The whole spanner at once: exactly the edges that the LCA keeps, computed on arrays.

Each algorithm yields the edges of its rules in batches, as the integers of `arrays.edge_keys`.
"""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from localspan.array_graph import ArrayGraph
from localspan.global_spanner.arrays import Keys, union, unpack
from localspan.global_spanner.baswana_sen import baswana_sen
from localspan.global_spanner.k2 import k2
from localspan.global_spanner.k2_decomposed import k2_decomposed
from localspan.global_spanner.spanner3 import spanner3
from localspan.global_spanner.spanner5 import spanner5
from localspan.global_spanner.tape import renumbered
from localspan.progress import report
from localspan_spec.model import params as p
from localspan_spec.model import tapes as t
from localspan_spec.model.algorithms import algorithm_named
from localspan_spec.model.errors import InputError

__all__ = ["kept_edges"]


def kept_edges(
    algorithm: str, graph: ArrayGraph, params: p.Params, tape: t.Tape
) -> NDArray[np.int32]:
    """The edges that the algorithm keeps, as sorted rows (u, v) with u < v."""
    # No rule looks at an isolated vertex, and the rules use only the order of the others' ids.
    core = graph.without_isolated()
    tape = tape if core is graph else renumbered(tape, graph.linked)
    batches = _batches(algorithm_named(algorithm).name, core, params, tape)
    edges = np.column_stack(unpack(union(_reported(batches) if graph.edge_count else ())))
    return edges if core is graph else graph.linked[edges]


def _reported(batches: Iterator[Keys]) -> Iterator[Keys]:
    # The rules do not know how many batches are to come, and two of them may choose one edge.
    count = 0
    for batch in batches:
        count += len(batch)
        report("choosing edges: {:,} so far, counting repeats", count)
        yield batch


def _batches(algorithm: str, graph: ArrayGraph, params: p.Params, tape: t.Tape) -> Iterator[Keys]:
    # The parameters of hubs3 would pass for those of spanner3.
    has_hubs = isinstance(params, p.HubParams)
    match algorithm if has_hubs == algorithm.startswith("hubs") else None, params, tape:
        case "spanner3" | "hubs3", p.Spanner3Params(), t.Spanner3Tape():
            return spanner3(graph, params, tape)
        case "spanner5" | "hubs5", p.Spanner5Params(), t.Spanner5Tape():
            return spanner5(graph, params, tape)
        case "baswana-sen", p.BaswanaSenParams(), t.BaswanaSenTape():
            return baswana_sen(graph, params, tape)
        case "k2", p.K2Params(), t.K2Tape():
            return k2(graph, params, tape)
        case "k2-decomposed", p.K2DecomposedParams(), t.K2DecomposedTape():
            return k2_decomposed(graph, params, tape)
    raise InputError(f"{algorithm} cannot run on {type(params).__name__} and {type(tape).__name__}")
