"""The global implementation: the whole spanner at once, computed on arrays.

An LCA answers for one edge and forgets what it has read. Asking it about every edge would repeat
nearly all of its work, so `build` and `spanner` use this package, where each rule of an algorithm
is a few passes over the arrays of an `ArrayGraph`.

For the same graph, parameters and tape, it keeps exactly the edges that the specification and the
LCA keep. It shares the model with them and no logic, so the gate's property `whole` compares
independent programs. The size of its batches bounds its memory and never changes a result.
`localspan.batching` lets the gate shrink the batches, so that small cases reach all of the code.

Take spanner3 on a graph that was read from a file. `any_algorithm.whole_spanner` looks up the
algorithm's global implementation, which for a built-in algorithm is `kept_edges`. That drops the
isolated vertices and renumbers the tape to match. The module `spanner3` reads the centers from the
tape as an array, and yields the edges of each rule in batches, each edge packed into one integer.
Two rules may choose the same edge, so the batches are merged into one sorted set. Its integers are
unpacked into rows (u, v), with the vertices numbered as they were given.

Each algorithm has a module of its name. `clusters` and `hubs` hold the rules that spanner3 and
spanner5 share, `cells` and `large_balls` serve k2, `tape` turns the fields of a tape into arrays,
and `arrays` has the operations on sets and ragged lists that all of them use. greedy is
sequential, so it is a compiled loop, in `greedy_search`. Only a run of greedy loads the compiler.
"""

from collections.abc import Iterator, Mapping
from importlib import import_module

import numpy as np
from numpy.typing import NDArray

from localspan.array_graph import ArrayGraph
from localspan.global_spanner.arrays import Keys, union, unpack
from localspan.global_spanner.greedy import fitting_stretch
from localspan.global_spanner.tape import renumbered
from localspan.progress import report
from localspan_spec.model import algorithms
from localspan_spec.model.errors import InputError
from localspan_spec.model.params import HubParams, Params
from localspan_spec.model.tapes import Tape

__all__ = ["fitting_stretch", "kept_edges"]

_RULES: Mapping[str, str] = {
    algorithms.SPANNER3.name: "spanner3",
    algorithms.SPANNER5.name: "spanner5",
    algorithms.BASWANA_SEN.name: "baswana_sen",
    algorithms.K2.name: "k2",
    algorithms.K2_DECOMPOSED.name: "k2_decomposed",
    algorithms.HUBS3.name: "spanner3",
    algorithms.HUBS5.name: "spanner5",
    algorithms.GREEDY.name: "greedy",
}
"""For each algorithm, the module whose function of the same name yields its edges in batches.

A module is loaded on first use, since some need scipy, which is slow to load.
"""


def kept_edges(algorithm: str, graph: ArrayGraph, params: Params, tape: Tape) -> NDArray[np.int32]:
    """The edges that the algorithm keeps, as sorted rows (u, v) with u < v."""
    # No rule looks at an isolated vertex, and the rules use only the order of the others' ids.
    core = graph.without_isolated()
    tape = tape if core is graph else renumbered(tape, graph.linked)
    batches = _batches(algorithm, core, params, tape)
    edges = np.column_stack(unpack(union(_reported(batches) if graph.edge_count else ())))
    return edges if core is graph else graph.linked[edges]


def _reported(batches: Iterator[Keys]) -> Iterator[Keys]:
    # The rules do not know how many batches are to come, and two of them may choose one edge.
    count = 0
    for batch in batches:
        count += len(batch)
        report("choosing edges: {:,} so far, counting repeats", count)
        yield batch


def _batches(name: str, graph: ArrayGraph, params: Params, tape: Tape) -> Iterator[Keys]:
    algorithm = algorithms.algorithm_named(name)
    if (
        name in _RULES
        and isinstance(params, algorithm.params_type)
        and isinstance(tape, algorithm.tape_type)
        # The parameters of hubs3 extend those of spanner3, and would pass for them.
        and isinstance(params, HubParams) == issubclass(algorithm.params_type, HubParams)
    ):
        rules = getattr(import_module(f"{__name__}.{_RULES[name]}"), _RULES[name])
        batches: Iterator[Keys] = rules(graph, params, tape)
        return batches
    raise InputError(f"{name} cannot run on {type(params).__name__} and {type(tape).__name__}")
