"""What exhaustive search enumerates for k2-decomposed."""

from collections.abc import Mapping
from typing import cast

from localspan_check.algorithms.k2 import grids as k2
from localspan_check.generate.grids import EveryTape, Field, Grids, Value, grid
from localspan_spec.model.graph import Graph, Vertex
from localspan_spec.model.params import K2DecomposedParams, Params


def _shifts(graph: Graph, params: Params, read: Mapping[Vertex, Value], v: Vertex) -> range:
    """Adding one number to all shifts only renames the colours, so the first may be 0."""
    return range(cast("K2DecomposedParams", params).blocks if read else 1)


GRIDS = Grids(
    smallest=(
        EveryTape(
            "k2-decomposed", 3, grid(k=1, cluster_size=2, ball=4, lowest=1, blocks=(1, 2)), 0.5
        ),
    ),
    small=(
        EveryTape("k2-decomposed", 4, grid(k=1, cluster_size=2, ball=5, lowest=1, blocks=2), 35),
    ),
    deep=(
        EveryTape(
            "k2-decomposed", 4, grid(k=2, cluster_size=(1, 2), ball=5, lowest=1, blocks=2), 200
        ),
    ),
    fields={
        **k2.GRIDS.fields,
        "shifts": Field(_shifts, "shifts modulo blocks and up to a common summand"),
    },
)
