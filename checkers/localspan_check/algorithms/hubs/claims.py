"""The statistical claims of hubs3 and hubs5, on heavy vertices. The hub rule reads no tape."""

from functools import lru_cache, partial
from random import Random

from localspan_check.algorithms.stars.claims import (
    TapeSearch,
    heavy_centers_on,
    heavy_rates,
    heavy_size,
    none_found,
)
from localspan_check.statistical.biases import FEW_CENTERS
from localspan_check.statistical.experiments import (
    COMPACT_ONLY,
    SHARE_KEPT,
    Setting,
    StatisticalClaim,
)
from localspan_spec.model.graph import Graph

_VERTICES = 2048
"""The size of the graph. On far fewer vertices, the thresholds leave none heavy."""
_HEAVY = 4


@lru_cache(maxsize=2)
def _few_heavy(degree: int) -> Graph:
    random, others = Random(degree), range(_HEAVY, _VERTICES)
    pairs = ((v, u) for v in range(_HEAVY) for u in random.sample(others, degree))
    return Graph.from_edges(_VERTICES, pairs)


def _heavy_centers(setting: Setting) -> TapeSearch:
    """The search for centers at the least heavy degree, where it is likeliest to fail."""
    threshold, _ = heavy_rates(setting.plan(_VERTICES, _VERTICES - 1))
    return heavy_centers_on(_few_heavy(threshold + 1), setting)


CLAIMS = (
    StatisticalClaim(
        "no-center",
        "share of heavy vertices with no center",
        partial(none_found, _heavy_centers),
        (FEW_CENTERS,),
        profiles=COMPACT_ONLY,
    ),
    StatisticalClaim("size", SHARE_KEPT, heavy_size, (FEW_CENTERS,), profiles=COMPACT_ONLY, cost=3),
)
