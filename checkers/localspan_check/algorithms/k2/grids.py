"""What exhaustive search enumerates for k2."""

from collections.abc import Mapping
from itertools import pairwise
from typing import cast

from localspan_check.algorithms.baswana_sen import grids as baswana_sen
from localspan_check.generate.grids import LOCAL, EveryTape, Field, Grids, Value, grid
from localspan_spec.model.graph import Graph, Vertex
from localspan_spec.model.params import Params


def _ranks(graph: Graph, params: Params, read: Mapping[Vertex, Value], v: Vertex) -> list[int]:
    """One in each gap. There is room to halve a gap once for every vertex."""
    borders = [0, *sorted(cast("Mapping[Vertex, int]", read).values()), 1 << graph.n]
    return [(below + above) // 2 for below, above in pairwise(borders)]


GRIDS = Grids(
    smallest=(EveryTape("k2", 3, grid(k=1, cluster_size=2, ball=4, lowest=1), 0.1),),
    small=(EveryTape("k2", 4, grid(k=(1, 2), cluster_size=2, ball=4, lowest=1), 17),),
    deep=(
        EveryTape(
            "k2",
            4,
            grid(k=(1, 2), cluster_size=(1, 2), ball=(3, 5), lowest=(1, 2)),
            240,
            properties=LOCAL,
        ),
    ),
    fields={**baswana_sen.GRIDS.fields, "ranks": Field(_ranks, "ranks by their order")},
)
