"""The statistical claim of baswana-sen: its size in expectation."""

from itertools import pairwise
from math import e
from typing import cast

from localspan_check.statistical.biases import FACTOR, scaling
from localspan_check.statistical.experiments import (
    COMPACT_ONLY,
    SHARE_KEPT,
    Experiment,
    Setting,
    StatisticalClaim,
)
from localspan_check.statistical.regular_graphs import DENSE, regular, whole_size
from localspan_spec.model.rates import BaswanaSenRates
from localspan_spec.model.sampling import CERTAIN, Levels


def baswana_sen_size(setting: Setting) -> Experiment:
    """The experiment on the size of baswana-sen, on a dense regular graph.

    In a round that samples with chance p, a vertex beside x clusters expects to keep at most
    1 + x(1 - p)^x ≤ 1 + 1/(ep) edges. In the last round it keeps one per remaining cluster.
    """
    graph = regular(DENSE, DENSE // 2)
    plan = setting.plan(graph.n, graph.max_degree)
    levels = cast("BaswanaSenRates", plan.rates).tape(plan.recipe.source(plan.n), plan.n).levels
    assert isinstance(levels, Levels)
    alive = [CERTAIN, *levels.survival]
    per_vertex = sum(1 + before / after / e for before, after in pairwise(alive))
    return whole_size(setting, plan, graph, graph.n * (per_vertex + graph.n * alive[-1] / CERTAIN))


NO_SURVIVORS = scaling("no cluster sampled", "levels", 0)


MANY_SURVIVORS = scaling("too many clusters sampled", "levels", FACTOR)


CLAIMS = (
    StatisticalClaim(
        "size",
        SHARE_KEPT,
        baswana_sen_size,
        (NO_SURVIVORS, MANY_SURVIVORS),
        needs_full_independence=True,
        profiles=COMPACT_ONLY,
    ),
)
