"""The claims that hold with high probability or in expectation, for each algorithm."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial

from localspan_check.statistics import biases as b
from localspan_check.statistics import cells, centers, colours, sizes
from localspan_check.statistics.experiments import Experiment, Setting
from localspan_spec.model.recipe import Profile


@dataclass(frozen=True)
class Claim:
    """One claim, the experiment that tests it, and the tapes that the experiment must reject."""

    name: str
    quantity: str
    experiment: Callable[[Setting], Experiment]
    controls: tuple[b.Bias, ...]
    needs_full_independence: bool = False
    """Whether the limit is proved for independent words only. A bounded tape is held to it too."""
    profiles: tuple[Profile, ...] = tuple(Profile)
    """Without one that changes nothing, or whose bound exceeds the edges of a graph this small."""
    cost: int = 1
    """It divides the effort, so that the quick level leaves a slow experiment out."""


_KEPT = "share of edges kept"
_COMPACT = (Profile.COMPACT,)

_HEAVY = (
    Claim(
        "most-centers",
        "most centers of a heavy vertex",
        partial(centers.most_found, centers.heavy_centers),
        (b.MANY_CENTERS,),
    ),
    Claim(
        "no-center",
        "share of heavy vertices with no center",
        partial(centers.none_found, centers.heavy_centers),
        (b.FEW_CENTERS,),
    ),
    Claim("size", _KEPT, sizes.heavy_size, (b.FEW_CENTERS,)),
)
_MEDIUM = (
    Claim(
        "most-light-centers",
        "most centers of a medium vertex",
        partial(centers.most_found, centers.light_centers),
        (b.MANY_CENTERS,),
    ),
    Claim(
        "no-light-center",
        "share of M₂ with no center",
        partial(centers.none_found, centers.light_centers),
        (b.FEW_CENTERS,),
    ),
    Claim(
        "no-representative",
        "share of M₁ with no representative",
        partial(centers.none_found, centers.representatives),
        (b.EQUAL_SAMPLES,),
    ),
    Claim("medium-size", _KEPT, sizes.medium_size, (b.FEW_CENTERS,), profiles=_COMPACT, cost=3),
)
_CELLS = (
    Claim("cells", "number of cells", cells.cell_count, (b.MANY_CENTERS,)),
    Claim("marked-cells", "number of marked cells", cells.marked_count, (b.MANY_MARKS,)),
    Claim("stranded", "share of vertices stranded", cells.stranded, (b.FEW_CENTERS,)),
    Claim("unengaged", "share of wide clusters unengaged", cells.unengaged, (b.FEW_MARKS,)),
    Claim(
        "moves",
        "most moves t",
        cells.most_moves,
        (b.DESCENDING_RANKS,),
        needs_full_independence=True,
    ),
)
_K2_SIZE = Claim(
    "size", _KEPT, sizes.k2_size, (b.NO_CENTERS,), needs_full_independence=True, profiles=_COMPACT
)
_DEGREE = "greatest degree in a colour"

CLAIMS: Mapping[str, tuple[Claim, ...]] = {
    "spanner3": _HEAVY,
    "spanner5": (*_HEAVY, *_MEDIUM),
    "baswana-sen": (
        Claim(
            "size",
            _KEPT,
            sizes.baswana_sen_size,
            (b.NO_SURVIVORS, b.MANY_SURVIVORS),
            needs_full_independence=True,
            profiles=_COMPACT,
        ),
    ),
    "k2": (*_CELLS, _K2_SIZE),
    "k2-decomposed": (
        *_CELLS,
        Claim("colour-degree", _DEGREE, colours.colour_degree, (b.EQUAL_SHIFTS,)),
        Claim("colour-degree-floor", _DEGREE, colours.colour_degree_floor, (b.EQUAL_SHIFTS,)),
        replace(_K2_SIZE, experiment=sizes.k2_decomposed_size, cost=3),
    ),
}
