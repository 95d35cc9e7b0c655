"""The decomposition: a colour's degree is O(max(log n, deg / R²))."""

from collections import Counter
from dataclasses import replace
from math import isqrt
from random import Random

from localspan_check.statistics.experiments import Experiment, Plan, Setting
from localspan_check.statistics.graphs import hubs
from localspan_check.statistics.tails import at_least
from localspan_spec.algorithms.decomposition import block_length, colouring
from localspan_spec.model.graph import Graph
from localspan_spec.model.rates import K2DecomposedRates
from localspan_spec.model.tapes import K2DecomposedTape

HUBS = 2


def colour_degree(setting: Setting) -> Experiment:
    """With the profile's R, for which deg / R² is the greater term."""
    graph = hubs(2 * setting.n, HUBS)
    return _greatest_degree(setting, graph, setting.plan(graph.n, graph.max_degree))


def colour_degree_floor(setting: Setting) -> Experiment:
    """With R = ⌊√Δ⌋, the most that the theorem allows, for which log n is the greater term."""
    graph = hubs(2 * setting.n, HUBS)
    plan = setting.plan(graph.n, graph.max_degree)
    assert isinstance(plan.rates, K2DecomposedRates)
    rates = replace(plan.rates, blocks=isqrt(graph.max_degree))
    return _greatest_degree(setting, graph, replace(plan, rates=rates))


def _greatest_degree(setting: Setting, graph: Graph, plan: Plan) -> Experiment:
    """A hub is the lower end of all its edges, so those of one colour lie in one of its blocks.

    Each of the R² pairs of a block and a far label is a binomial count over the far ends' shifts.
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
