"""The statistical claims of k2-decomposed. A colour's degree is O(max(log n, deg / R²))."""

from collections import Counter
from dataclasses import replace
from functools import lru_cache
from math import isqrt
from random import Random

import numpy as np
from numpy.typing import NDArray

from localspan.array_graph import ArrayGraph
from localspan_check.algorithms.k2.claims import CELL_CLAIMS, SIZE_CLAIM, expected_edges
from localspan_check.statistical.biases import changing
from localspan_check.statistical.experiments import Experiment, Setting, StatisticalClaim, TapeLaw
from localspan_check.statistical.regular_graphs import DENSE, regular, whole_size
from localspan_check.statistical.tails import at_least
from localspan_spec.algorithms.decomposition import block_length, colouring
from localspan_spec.bounds import ceil_div
from localspan_spec.model.graph import Graph
from localspan_spec.model.params import K2DecomposedParams
from localspan_spec.model.rates import K2DecomposedRates
from localspan_spec.model.sampling import Uniform
from localspan_spec.model.tapes import K2DecomposedTape

HUBS = 2


def colour_degree(setting: Setting) -> Experiment:
    """The greatest degree in a colour under the profile's R, where deg / R² is the greater term."""
    graph = hubs(2 * setting.n, HUBS)
    return _greatest_degree(setting, graph, setting.plan(graph.n, graph.max_degree))


def colour_degree_floor(setting: Setting) -> Experiment:
    """The greatest degree in a colour under R = ⌊√Δ⌋, where log n is the greater term.

    That R is the most that the theorem allows.
    """
    graph = hubs(2 * setting.n, HUBS)
    plan = setting.plan(graph.n, graph.max_degree)
    assert isinstance(plan.rates, K2DecomposedRates)
    rates = replace(plan.rates, blocks=isqrt(graph.max_degree))
    return _greatest_degree(setting, graph, replace(plan, rates=rates))


def _greatest_degree(setting: Setting, graph: Graph, plan: TapeLaw) -> Experiment:
    """The experiment on the greatest degree in a colour, on a graph that `hubs` builds.

    The edges of one colour at a hub lie in one of its blocks, since the hub is their lower end.
    Their number is binomial over the shifts of the far ends, for each of the R² colours.
    """
    assert isinstance(plan.rates, K2DecomposedRates)
    blocks = plan.rates.blocks
    length = block_length(graph, blocks, 0)

    def observe(tape: K2DecomposedTape, _: Random) -> float:
        colours = colouring(graph, blocks, [tape.shifts[v] for v in graph.vertices])
        return max(Counter((v, colour) for e, colour in colours.items() for v in e).values())

    def tail(t: int) -> float:
        return 1 if t <= HUBS else HUBS * blocks**2 * at_least(t, length, 1 / blocks, plan.wise)

    return Experiment.of_worst(plan, observe, setting.effort, tail)


def k2_decomposed_size(setting: Setting) -> Experiment:
    """The experiment on the size, against the sum over the colours of the expected size of k2.

    Every shift is fixed at 0. The lists are shuffled, so these shifts are as good as any.
    """
    graph = regular(DENSE, DENSE - 2)
    plan = setting.plan(graph.n, graph.max_degree)
    assert isinstance(plan.params, K2DecomposedParams)
    size = sum(expected_edges(plan, row) for row in _colour_degrees(graph, plan.params.blocks))
    whole = whole_size(setting, plan, graph, size)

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


@lru_cache(maxsize=2)
def hubs(n: int, count: int) -> Graph:
    """A complete bipartite graph between the first `count` vertices (the hubs) and all others."""
    return Graph.from_edges(n, ((hub, v) for hub in range(count) for v in range(count, n)))


EQUAL_SHIFTS = changing("all shifts equal", "shifts", lambda field: Uniform(field.stream, 1))


_DEGREE = "greatest degree in a colour"
CLAIMS = (
    *CELL_CLAIMS,
    StatisticalClaim("colour-degree", _DEGREE, colour_degree, (EQUAL_SHIFTS,)),
    StatisticalClaim("colour-degree-floor", _DEGREE, colour_degree_floor, (EQUAL_SHIFTS,)),
    replace(SIZE_CLAIM, experiment=k2_decomposed_size, cost=3),
)
