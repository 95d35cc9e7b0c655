"""What exhaustive search enumerates for baswana-sen."""

from collections.abc import Mapping
from typing import cast

from localspan_check.generate.grids import EveryTape, Field, Grids, Value, grid
from localspan_spec.model.graph import Graph, Vertex
from localspan_spec.model.params import BaswanaSenParams, Params


def _levels(graph: Graph, params: Params, read: Mapping[Vertex, Value], v: Vertex) -> range:
    return range(cast("BaswanaSenParams", params).k)


GRIDS = Grids(
    smallest=(EveryTape("baswana-sen", 3, grid(k=2), 0.1),),
    small=(EveryTape("baswana-sen", 4, grid(k=(1, 2, 3)), 2),),
    deep=(EveryTape("baswana-sen", 5, grid(k=(2, 3)), 170),),
    fields={"levels": Field(_levels, "levels from 0 to k - 1")},
)
