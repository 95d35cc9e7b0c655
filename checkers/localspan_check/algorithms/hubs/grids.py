"""What exhaustive search enumerates for hubs3 and hubs5."""

from dataclasses import replace

from localspan_check.algorithms.spanner5.grids import GRIDS as SPANNER5
from localspan_check.generate.grids import EveryTape, Grids, grid

_ONE_HUB = grid(stretch=3, hubs=1, degree_per_hub=1, scan=1)
_RULES = grid(stretch=(2, 3, 4, 5), hubs=(1, 2), degree_per_hub=2, scan=(1, 2, 4))
"""Where every vertex is light no tape is read, so a wider grid is affordable."""


def _search(name: str, vertices: int, seconds: float, **values: int | tuple[int, ...]) -> EveryTape:
    return EveryTape(name, vertices, {**_ONE_HUB, **grid(**values)}, seconds)


def _all_light(search: EveryTape) -> EveryTape:
    return replace(search, grid={**search.grid, **_RULES})


def _in_every_order(search: EveryTape) -> EveryTape:
    return replace(search, every_order=True)


GRIDS3 = Grids(
    smallest=(_search("hubs3", 4, 0.1, threshold=3, bucket=3),),
    small=(
        _search("hubs3", 4, 0.3, threshold=2, bucket=3),
        _all_light(_search("hubs3", 4, 0.7, threshold=3, bucket=1)),
    ),
    deep=(
        _search("hubs3", 5, 60, threshold=(2, 3), bucket=4, scan=(1, 4)),
        _all_light(_search("hubs3", 5, 20, threshold=4, bucket=1)),
        _in_every_order(_search("hubs3", 4, 60, threshold=(2, 3), bucket=3, scan=(1, 2))),
    ),
)

GRIDS5 = Grids(
    smallest=(_search("hubs5", 4, 0.1, light=3, heavy=4, bucket=2, subset=2),),
    small=(
        _search("hubs5", 4, 0.3, light=2, heavy=3, bucket=3, subset=2),
        _all_light(_search("hubs5", 4, 0.9, light=3, heavy=4, bucket=1, subset=1)),
    ),
    deep=(
        _search("hubs5", 5, 300, light=2, heavy=(3, 4), bucket=4, subset=2),
        _all_light(_search("hubs5", 5, 25, light=4, heavy=5, bucket=1, subset=1)),
        _in_every_order(_search("hubs5", 4, 60, light=2, heavy=3, bucket=3, subset=2, scan=(1, 2))),
    ),
    fields=SPANNER5.fields,
)
