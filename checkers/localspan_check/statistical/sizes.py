"""The share of edges that is kept, against a bound on its expectation, on a dense graph."""

from math import ceil, log
from random import Random

from localspan.array_graph import ArrayGraph
from localspan.global_spanner import kept_edges
from localspan_check.statistical.experiments import FALSE_ALARM_RATE, Experiment, Plan, Setting
from localspan_check.statistical.tails import divergence
from localspan_spec.model.tapes import Tape

DENSE = 512
"""The vertices of the dense graphs whose whole spanner is computed for each seed."""
REJECTED_SHARE = 0.9
"""Whole spanners are computed for enough seeds to put the limit below this."""
MOST_SEEDS = 200


def whole_size(setting: Setting, plan: Plan, graph: ArrayGraph, size: float) -> Experiment:
    """The whole spanner for each seed, against a bound on its expected size."""
    mean = size / graph.edge_count
    needed = -log(FALSE_ALARM_RATE) / divergence(REJECTED_SHARE, min(mean, REJECTED_SHARE - 0.01))

    def observe(tape: Tape, _: Random) -> float:
        return len(kept_edges(setting.algorithm.name, graph, plan.params, tape)) / graph.edge_count

    seeds = min(ceil(needed), MOST_SEEDS) * setting.effort
    return Experiment.of_average(plan, observe, seeds, mean)
