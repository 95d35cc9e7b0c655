"""spanner3 and spanner5: a vertex has a center or a representative, and O(log n) centers."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from random import Random
from statistics import fmean
from typing import Any, NamedTuple

from localspan_check.statistics.experiments import Experiment, Plan, Setting
from localspan_check.statistics.graphs import graded
from localspan_check.statistics.tails import at_least, no_head
from localspan_spec.algorithms import spanner5
from localspan_spec.algorithms.stars import clusters_around, degree_class
from localspan_spec.model.graph import Graph, Vertex
from localspan_spec.model.params import Spanner3Params, Spanner5Params
from localspan_spec.model.rates import Spanner3Rates, Spanner5Rates
from localspan_spec.model.sampling import CERTAIN
from localspan_spec.model.tapes import Spanner3Tape, Spanner5Tape

SEEDS = 200


class Tosses(NamedTuple):
    """A vertex finds at most as many as these coins show heads, and some if any of them does."""

    coins: int
    chance: float


@dataclass(frozen=True)
class Search:
    """Vertices that look for something on the tape."""

    plan: Plan
    tosses: Mapping[Vertex, Tosses]
    found: Callable[[Any, Vertex], int]
    """How many a vertex finds on a tape, by the specification."""


def heavy_rates(plan: Plan) -> tuple[int, tuple[int, ...]]:
    """The degree above which a vertex is heavy, and the draws of each class."""
    params, rates = plan.params, plan.rates
    if isinstance(params, Spanner3Params) and isinstance(rates, Spanner3Rates):
        return params.threshold, rates.center_draws
    assert isinstance(params, Spanner5Params)
    assert isinstance(rates, Spanner5Rates)
    return params.heavy, rates.heavy_center_draws


def heavy_tosses(plan: Plan, degree: int) -> Tosses:
    """Each draw of its class lands among a heavy vertex's neighbours, or not."""
    threshold, draws = heavy_rates(plan)
    count = draws[degree_class(degree, threshold) - 1]
    return Tosses(count, degree / plan.n) if count < plan.n else Tosses(degree, 1)


def heavy_centers(setting: Setting) -> Search:
    """The heavy vertices look for centers."""
    graph = graded(setting.n)
    plan = setting.plan(graph.n, graph.max_degree)
    threshold, _ = heavy_rates(plan)

    def found(tape: Spanner3Tape | Spanner5Tape, v: Vertex) -> int:
        centers = tape.centers if isinstance(tape, Spanner3Tape) else tape.heavy_centers
        return len(clusters_around(graph, v, threshold, centers))

    heavy = (v for v in graph.vertices if graph.degree(v) > threshold)
    return Search(plan, {v: heavy_tosses(plan, graph.degree(v)) for v in heavy}, found)


def _medium(
    setting: Setting,
) -> tuple[Graph, Plan, Spanner5Params, Spanner5Rates, dict[Vertex, int]]:
    """The last item gives the number of heavy neighbours of each medium vertex."""
    graph = graded(setting.n)
    plan = setting.plan(graph.n, graph.max_degree)
    params, rates = plan.params, plan.rates
    assert isinstance(params, Spanner5Params)
    assert isinstance(rates, Spanner5Rates)
    heavy = {v for v in graph.vertices if spanner5.is_heavy(graph, params, v)}
    medium = (v for v in graph.vertices if spanner5.is_medium(graph, params, v))
    beside = {v: len(heavy.intersection(graph.neighbors[v])) for v in medium}
    return graph, plan, params, rates, beside


def light_centers(setting: Setting) -> Search:
    """M₂, the medium vertices with under half of their neighbours heavy, look for light centers."""
    graph, plan, params, rates, beside = _medium(setting)
    tosses = {
        v: Tosses(
            graph.degree(v) - heavy,
            rates.light_center_chances[degree_class(graph.degree(v), params.light) - 1] / CERTAIN,
        )
        for v, heavy in beside.items()
        if 2 * heavy < graph.degree(v)
    }
    return Search(
        plan, tosses, lambda tape, v: len(spanner5.light_clusters_of(graph, params, tape, v))
    )


def representatives(setting: Setting) -> Search:
    """M₁, the other medium vertices, look for a representative."""
    graph, plan, params, rates, beside = _medium(setting)
    tosses = {
        v: Tosses(rates.samples, heavy / graph.degree(v))
        for v, heavy in beside.items()
        if 2 * heavy >= graph.degree(v)
    }
    return Search(
        plan, tosses, lambda tape, v: spanner5.representative(graph, params, tape, v) is not None
    )


def most_found(looking: Callable[[Setting], Search], setting: Setting) -> Experiment:
    """The most that any vertex finds: binomial tails, and a union bound over the vertices."""
    search = looking(setting)
    laws, wise = Counter(search.tosses.values()), search.plan.wise
    return Experiment.of_worst(
        search.plan,
        lambda tape, _: max(search.found(tape, v) for v in search.tosses),
        setting.effort,
        lambda t: sum(count * at_least(t, *law, wise) for law, count in laws.items()),
    )


def none_found(looking: Callable[[Setting], Search], setting: Setting) -> Experiment:
    """Whether one random vertex for each seed finds nothing."""
    search = looking(setting)
    vertices, wise = list(search.tosses), search.plan.wise

    def observe(tape: object, random: Random) -> float:
        return not search.found(tape, random.choice(vertices))

    mean = fmean(no_head(*law, wise) for law in search.tosses.values())
    return Experiment.of_average(search.plan, observe, SEEDS * setting.effort, mean)
