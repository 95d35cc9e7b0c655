"""The Õ sizes: the paper's counting in expectation, on graphs with far more edges than that.

Every quantity is the share of the edges that is kept.
"""

from dataclasses import replace
from itertools import pairwise
from math import ceil, comb, e, log
from random import Random
from typing import cast

import numpy as np
from numpy.typing import NDArray

from localspan import LCA
from localspan.array_graph import ArrayGraph
from localspan.bulk import kept_edges
from localspan.formulas import Dense
from localspan_check.statistics.cells import cell_rates
from localspan_check.statistics.centers import heavy_rates, heavy_tosses
from localspan_check.statistics.experiments import FALSE_ALARM_RATE, Experiment, Plan, Setting
from localspan_check.statistics.graphs import regular
from localspan_check.statistics.tails import divergence, no_head
from localspan_spec.algorithms.stars import degree_class
from localspan_spec.bounds import ceil_div
from localspan_spec.model.params import K2DecomposedParams, Spanner3Params, Spanner5Params
from localspan_spec.model.rates import BaswanaSenRates, Spanner5Rates
from localspan_spec.model.sampling import CERTAIN, Levels
from localspan_spec.model.tapes import K2DecomposedTape, Tape

HUGE = 2**24
QUERIES = 40
DENSE = 512
"""The vertices of the dense graphs whose whole spanner is computed for each seed."""
LARGE_K = 6
"""The k of k2. With a smaller one, n^(1 + 1/k) log² n exceeds the edges of so small a graph."""
REJECTED_SHARE = 0.9
"""Whole spanners are computed for enough seeds to put the limit below this."""
MOST_SEEDS = 200


def heavy_size(setting: Setting) -> Experiment:
    """One query for each seed, on a huge graph whose vertices lie at the foot of a heavy class.

    A vertex keeps an edge to each center, and in each bucket one edge for each draw. Any other
    edge is kept only if its higher end has no center.
    """
    threshold, _ = heavy_rates(setting.plan(HUGE, HUGE - 1))
    graph = Dense(HUGE, (threshold << degree_class(HUGE // 4, threshold)) + 2)
    plan, degree = setting.plan(graph.n, graph.max_degree), graph.max_degree
    assert isinstance(plan.params, Spanner3Params | Spanner5Params)
    draws, chance = heavy_tosses(plan, degree)
    per_vertex = draws * (chance + ceil_div(degree, plan.params.bucket))
    mean = 2 * per_vertex / degree + no_head(draws, chance, plan.wise)

    def observe(tape: Tape, random: Random) -> float:
        u = random.randrange(graph.n)
        v = cast("int", graph.neighbor(u, random.randrange(degree)))
        return LCA(setting.algorithm.name, graph, plan.params, tape).query(u, v).kept

    return Experiment.of_average(plan, observe, QUERIES * setting.effort, mean)


def medium_size(setting: Setting) -> Experiment:
    """spanner5 where all vertices are medium.

    It keeps the edges of the centers, one for each two subsets of different clusters, and those
    with an end that has no center.
    """
    n = 1000
    plan = setting.plan(n, n - 1)
    params, rates = plan.params, plan.rates
    assert isinstance(params, Spanner5Params)
    assert isinstance(rates, Spanner5Rates)
    graph = regular(n, params.heavy - 1)
    degree = graph.max_degree
    chance = rates.light_center_chances[degree_class(degree, params.light) - 1] / CERTAIN
    size = n * chance * degree + comb(n, 2) * (chance * ceil_div(degree, params.subset)) ** 2
    size += n * degree * no_head(degree, chance, plan.wise)
    return _whole(setting, plan, graph, size)


def baswana_sen_size(setting: Setting) -> Experiment:
    """In a round that samples with chance p, a vertex beside x clusters keeps 1 + x(1 - p)^x edges.

    That is at most 1 + 1/(ep). In the last round it keeps one edge for each cluster that is left.
    """
    graph = regular(DENSE, DENSE // 2)
    plan = setting.plan(graph.n, graph.max_degree)
    levels = cast("BaswanaSenRates", plan.rates).tape(plan.recipe.source(plan.n), plan.n).levels
    assert isinstance(levels, Levels)
    alive = [CERTAIN, *levels.survival]
    per_vertex = sum(1 + before / after / e for before, after in pairwise(alive))
    return _whole(setting, plan, graph, graph.n * (per_vertex + graph.n * alive[-1] / CERTAIN))


def k2_size(setting: Setting) -> Experiment:
    """k2 on a graph so dense that every vertex sees `ball` others in its first layer."""
    graph = regular(DENSE, DENSE // 2)
    plan = setting.plan(graph.n, graph.max_degree, LARGE_K)
    return _whole(setting, plan, graph, _k2_edges(plan, graph.degrees))


def k2_decomposed_size(setting: Setting) -> Experiment:
    """The sum of the bounds of k2 over the colours, which are given: every shift is 0.

    The lists are shuffled, so these shifts are as good as any.
    """
    graph = regular(DENSE, DENSE - 2)
    plan = setting.plan(graph.n, graph.max_degree)
    assert isinstance(plan.params, K2DecomposedParams)
    size = sum(_k2_edges(plan, row) for row in _colour_degrees(graph, plan.params.blocks))
    whole = _whole(setting, plan, graph, size)

    def observe(tape: K2DecomposedTape, random: Random) -> float:
        return whole.observe(replace(tape, shifts=[0] * graph.n), random)

    return replace(whole, observe=observe)


def _colour_degrees(graph: ArrayGraph, blocks: int) -> list[NDArray[np.int64]]:
    """The degrees in each colour of a regular graph, when every shift is 0."""
    degree, tails, heads = graph.max_degree, graph.sources(), graph.targets
    label = np.zeros((graph.n, graph.n), np.int64)
    label[tails, heads] = np.arange(len(heads)) % degree // ceil_div(degree, blocks)
    low, high = np.minimum(tails, heads), np.maximum(tails, heads)
    colours = label[low, high] * blocks + label[high, low]
    return [np.bincount(tails[colours == c], minlength=graph.n) for c in range(blocks**2)]


def _k2_edges(plan: Plan, degrees: NDArray[np.int64]) -> float:
    """The expected size of k2, if no degree is below `ball`; so no cell is deeper than 1.

    There are s clusters: one for each center, and the extra ones of `bounds.k2.cluster_count`. A
    share p of them is marked, and each pair of a cluster and a marked one costs 1 + `lowest`
    edges. A cluster beside x cells keeps x edges with chance (1 - p)^x, so at most 1/(ep).
    """
    params, center, mark = cell_rates(plan)
    least, most, n = int(degrees.min()), int(degrees.max()), plan.n
    if least + 1 < params.ball:
        return int(degrees.sum()) / 2
    clusters = n * center + ((most - 1).bit_length() + 1) * (n // (params.cluster_size + 1))
    clusters_squared = clusters**2 + n * center * (1 - center)
    between = clusters_squared * mark * (1 + params.lowest) + clusters / (e * mark)
    return n + between + int(degrees.sum()) * no_head(least + 1, center, None)


def _whole(setting: Setting, plan: Plan, graph: ArrayGraph, size: float) -> Experiment:
    """The whole spanner for each seed, against a bound on its expected size."""
    mean = size / graph.edge_count
    needed = -log(FALSE_ALARM_RATE) / divergence(REJECTED_SHARE, min(mean, REJECTED_SHARE - 0.01))

    def observe(tape: Tape, _: Random) -> float:
        return len(kept_edges(setting.algorithm.name, graph, plan.params, tape)) / graph.edge_count

    seeds = min(ceil(needed), MOST_SEEDS) * setting.effort
    return Experiment.of_average(plan, observe, seeds, mean)
