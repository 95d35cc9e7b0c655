"""The statistical claims that a vertex has a center or a representative, and O(log n) centers."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import lru_cache, partial
from random import Random
from statistics import fmean
from typing import Any, NamedTuple, cast

import numpy as np

from localspan import LCA
from localspan.array_graph import ArrayGraph
from localspan.formulas import Dense
from localspan_check.statistical.biases import FEW_CENTERS, MANY_CENTERS
from localspan_check.statistical.experiments import (
    SHARE_KEPT,
    Experiment,
    Setting,
    StatisticalClaim,
    TapeLaw,
)
from localspan_check.statistical.tails import at_least, no_head
from localspan_spec.algorithms.stars import clusters_around, degree_class
from localspan_spec.bounds import ceil_div
from localspan_spec.model.graph import Graph, Vertex
from localspan_spec.model.params import HubParams, Spanner3Params, Spanner5Params
from localspan_spec.model.rates import Spanner3Rates, Spanner5Rates
from localspan_spec.model.tapes import Spanner3Tape, Spanner5Tape, Tape

SEEDS = 200


class Tosses(NamedTuple):
    """A vertex's coin tosses. It finds at most one center per head, and some if there is a head."""

    coins: int
    chance: float


@dataclass(frozen=True)
class TapeSearch:
    """A random search by some vertices for centers or representatives, with its coin tosses."""

    plan: TapeLaw
    tosses: Mapping[Vertex, Tosses]
    count: Callable[[Any, Vertex], int]
    """How many centers or representatives a vertex has on a tape, by the specification."""


def heavy_rates(plan: TapeLaw) -> tuple[int, tuple[int, ...]]:
    """The degree above which a vertex is heavy, and how many centers are drawn for each class."""
    params, rates = plan.params, plan.rates
    if isinstance(params, Spanner3Params) and isinstance(rates, Spanner3Rates):
        return params.threshold, rates.center_draws
    assert isinstance(params, Spanner5Params)
    assert isinstance(rates, Spanner5Rates)
    return params.heavy, rates.heavy_center_draws


def heavy_tosses(plan: TapeLaw, degree: int) -> Tosses:
    """The coin tosses of a heavy vertex: each center drawn for its class is a neighbour, or not."""
    threshold, draws = heavy_rates(plan)
    count = draws[degree_class(degree, threshold) - 1]
    return Tosses(count, degree / plan.n) if count < plan.n else Tosses(degree, 1)


def heavy_centers(setting: Setting) -> TapeSearch:
    """The search of the heavy vertices for centers, on a graph with several classes."""
    return heavy_centers_on(graded(setting.n), setting)


def heavy_centers_on(graph: Graph, setting: Setting) -> TapeSearch:
    """The search of this graph's heavy vertices for centers."""
    plan = setting.plan(graph.n, graph.max_degree)
    threshold, _ = heavy_rates(plan)

    def count(tape: Spanner3Tape | Spanner5Tape, v: Vertex) -> int:
        centers = tape.centers if isinstance(tape, Spanner3Tape) else tape.heavy_centers
        return len(clusters_around(graph, v, threshold, centers))

    heavy = (v for v in graph.vertices if graph.degree(v) > threshold)
    return TapeSearch(plan, {v: heavy_tosses(plan, graph.degree(v)) for v in heavy}, count)


def most_found(search_of: Callable[[Setting], TapeSearch], setting: Setting) -> Experiment:
    """The experiment on the most centers of any vertex, by binomial tails and a union bound."""
    search = search_of(setting)
    laws, wise = Counter(search.tosses.values()), search.plan.wise
    return Experiment.of_worst(
        search.plan,
        lambda tape, _: max(search.count(tape, v) for v in search.tosses),
        setting.effort,
        lambda t: sum(count * at_least(t, *law, wise) for law, count in laws.items()),
    )


def none_found(search_of: Callable[[Setting], TapeSearch], setting: Setting) -> Experiment:
    """The experiment on the share of vertices whose search fails. Each seed samples one vertex."""
    search = search_of(setting)
    vertices, wise = list(search.tosses), search.plan.wise

    def observe(tape: object, random: Random) -> float:
        return not search.count(tape, random.choice(vertices))

    mean = fmean(no_head(*law, wise) for law in search.tosses.values())
    return Experiment.of_average(search.plan, observe, SEEDS * setting.effort, mean)


HUGE = 2**24


QUERIES = 40


def heavy_size(setting: Setting) -> Experiment:
    """The experiment on the share of edges kept, where all degrees are just above a class border.

    A vertex keeps an edge to each center and hub, and in each bucket one edge for each draw.
    Any other edge is kept only if its higher end has no center.
    """
    threshold, _ = heavy_rates(setting.plan(HUGE, HUGE - 1))
    graph = Dense(HUGE, (threshold << degree_class(HUGE // 4, threshold)) + 2)
    plan, degree = setting.plan(graph.n, graph.max_degree), graph.max_degree
    assert isinstance(plan.params, Spanner3Params | Spanner5Params)
    draws, chance = heavy_tosses(plan, degree)
    per_vertex = draws * (chance + ceil_div(degree, plan.params.bucket))
    per_vertex += plan.params.hubs if isinstance(plan.params, HubParams) else 0
    mean = 2 * per_vertex / degree + no_head(draws, chance, plan.wise)

    def observe(tape: Tape, random: Random) -> float:
        u = random.randrange(graph.n)
        v = cast("int", graph.neighbor(u, random.randrange(degree)))
        return LCA(setting.algorithm.name, graph, plan.params, tape).query(u, v).kept

    return Experiment.of_average(plan, observe, QUERIES * setting.effort, mean)


@lru_cache(maxsize=2)
def graded(n: int) -> Graph:
    """A random graph whose expected degrees rise geometrically from n^(1/3) to 2 n^(2/3).

    About half of all ends of edges are at vertices of degree over n^(2/3).
    """
    weights = np.geomspace(n ** (1 / 3), 2 * n ** (2 / 3), n)
    coins = np.random.default_rng(n).random((n, n))
    low, high = np.triu(coins * weights.sum() < np.outer(weights, weights), 1).nonzero()
    return ArrayGraph.from_pairs(n, low, high).to_graph()


HEAVY_CLAIMS = (
    StatisticalClaim(
        "most-centers",
        "most centers of a heavy vertex",
        partial(most_found, heavy_centers),
        (MANY_CENTERS,),
    ),
    StatisticalClaim(
        "no-center",
        "share of heavy vertices with no center",
        partial(none_found, heavy_centers),
        (FEW_CENTERS,),
    ),
    StatisticalClaim("size", SHARE_KEPT, heavy_size, (FEW_CENTERS,)),
)
