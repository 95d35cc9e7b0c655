"""Fixed regular graphs for the experiments, and the experiment on the size of a whole spanner."""

from functools import lru_cache
from math import ceil, log
from random import Random

import numpy as np

from localspan.array_graph import ArrayGraph
from localspan.global_spanner import kept_edges
from localspan_check.statistical.experiments import FALSE_ALARM_RATE, Experiment, Setting, TapeLaw
from localspan_check.statistical.tails import divergence
from localspan_spec.model.graph import Graph
from localspan_spec.model.tapes import Tape


@lru_cache(maxsize=8)
def regular(n: int, degree: int) -> ArrayGraph:
    """A circulant graph on random differences, each list shuffled. An odd degree is rounded up."""
    random = np.random.default_rng([n, degree])
    steps = 1 + random.permutation((n - 1) // 2)[: (degree + 1) // 2]
    rows = random.permuted((np.arange(n)[:, None] + np.append(steps, -steps)) % n, axis=1)
    return ArrayGraph(np.arange(n + 1) * rows.shape[1], rows.ravel().astype(np.int32))


@lru_cache(maxsize=4)
def regular_lists(n: int, degree: int) -> Graph:
    """The graph of `regular`, in the form that the specifications take."""
    return regular(n, degree).to_graph()


DENSE = 512
"""The number of vertices of the dense graphs whose whole spanner is computed for each seed."""
REJECTED_SHARE = 0.9
"""Enough seeds are drawn, if possible, to put the limit on the share of kept edges below this."""
MOST_SEEDS = 200


def whole_size(setting: Setting, plan: TapeLaw, graph: ArrayGraph, size: float) -> Experiment:
    """The experiment that holds the average share of kept edges to an expected `size`."""
    mean = size / graph.edge_count
    needed = -log(FALSE_ALARM_RATE) / divergence(REJECTED_SHARE, min(mean, REJECTED_SHARE - 0.01))

    def observe(tape: Tape, _: Random) -> float:
        return len(kept_edges(setting.algorithm.name, graph, plan.params, tape)) / graph.edge_count

    seeds = min(ceil(needed), MOST_SEEDS) * setting.effort
    return Experiment.of_average(plan, observe, seeds, mean)
