"""What exhaustive search enumerates for spanner5."""

from collections.abc import Mapping
from itertools import combinations
from typing import cast

from localspan_check.generate.grids import EveryTape, Field, Grids, Value, grid
from localspan_spec.model.graph import Graph, Vertex
from localspan_spec.model.params import Params, Spanner5Params


def _samples(
    graph: Graph, params: Params, read: Mapping[Vertex, Value], v: Vertex
) -> list[tuple[int, ...]]:
    """Each set of heavy neighbours. A sample that misses them stands for the empty set."""
    threshold = cast("Spanner5Params", params).heavy
    row = graph.neighbors[v]
    hits = [i for i, u in enumerate(row) if graph.degree(u) > threshold]
    misses = tuple(i for i in range(len(row)) if i not in hits)
    return [misses[:1], *(s for size in range(len(hits)) for s in combinations(hits, size + 1))]


GRIDS = Grids(
    smallest=(EveryTape("spanner5", 3, grid(light=1, heavy=2, bucket=2, subset=2), 0.1),),
    small=(
        EveryTape("spanner5", 4, grid(light=1, heavy=(2, 3), bucket=(2, 3), subset=(1, 2)), 13),
        EveryTape("spanner5", 4, grid(light=2, heavy=3, bucket=3, subset=(1, 2, 3)), 0.5),
    ),
    standard=(EveryTape("spanner5", 5, grid(light=2, heavy=4, bucket=4, subset=2), 7),),
    deep=(
        EveryTape("spanner5", 5, grid(light=1, heavy=(2, 4), bucket=3, subset=2), 430),
        EveryTape("spanner5", 5, grid(light=2, heavy=3, bucket=2, subset=2), 300),
        EveryTape(
            "spanner5", 4, grid(light=1, heavy=(2, 3), bucket=2, subset=2), 300, every_order=True
        ),
        EveryTape("spanner5", 4, grid(light=2, heavy=3, bucket=2, subset=2), 20, every_order=True),
    ),
    fields={"samples": Field(_samples, "samples by the set of heavy neighbours hit")},
)
