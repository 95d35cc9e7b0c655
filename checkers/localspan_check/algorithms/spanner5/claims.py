"""The claims of spanner5 that hold with high probability, beyond those on heavy vertices."""

from functools import partial
from math import comb

from localspan_check.algorithms.stars.claims import (
    HEAVY_CLAIMS,
    TapeSearch,
    Tosses,
    graded,
    most_found,
    none_found,
)
from localspan_check.statistical.biases import FEW_CENTERS, MANY_CENTERS, changing
from localspan_check.statistical.experiments import (
    COMPACT_ONLY,
    SHARE_KEPT,
    Experiment,
    Setting,
    StatisticalClaim,
    TapeLaw,
)
from localspan_check.statistical.regular_graphs import regular, whole_size
from localspan_check.statistical.tails import no_head
from localspan_spec.algorithms import spanner5
from localspan_spec.algorithms.stars import degree_class
from localspan_spec.bounds import ceil_div
from localspan_spec.model.graph import Graph, Vertex
from localspan_spec.model.params import Spanner5Params
from localspan_spec.model.rates import Spanner5Rates
from localspan_spec.model.sampling import CERTAIN, Samples


def _medium(
    setting: Setting,
) -> tuple[Graph, TapeLaw, Spanner5Params, Spanner5Rates, dict[Vertex, int]]:
    """A graph, its plan, parameters and rates, and each medium vertex's heavy-neighbour count."""
    graph = graded(setting.n)
    plan = setting.plan(graph.n, graph.max_degree)
    params, rates = plan.params, plan.rates
    assert isinstance(params, Spanner5Params)
    assert isinstance(rates, Spanner5Rates)
    heavy = {v for v in graph.vertices if spanner5.is_heavy(graph, params, v)}
    medium = (v for v in graph.vertices if spanner5.is_medium(graph, params, v))
    beside = {v: len(heavy.intersection(graph.neighbors[v])) for v in medium}
    return graph, plan, params, rates, beside


def light_centers(setting: Setting) -> TapeSearch:
    """The search for light centers by M₂, the medium vertices with under half heavy neighbours."""
    graph, plan, params, rates, beside = _medium(setting)
    tosses = {
        v: Tosses(
            graph.degree(v) - heavy,
            rates.light_center_chances[degree_class(graph.degree(v), params.light) - 1] / CERTAIN,
        )
        for v, heavy in beside.items()
        if 2 * heavy < graph.degree(v)
    }
    return TapeSearch(
        plan, tosses, lambda tape, v: len(spanner5.light_clusters_of(graph, params, tape, v))
    )


def representatives(setting: Setting) -> TapeSearch:
    """The search for a representative by M₁, the medium vertices with half or more heavy ones."""
    graph, plan, params, rates, beside = _medium(setting)
    tosses = {
        v: Tosses(rates.samples, heavy / graph.degree(v))
        for v, heavy in beside.items()
        if 2 * heavy >= graph.degree(v)
    }
    return TapeSearch(
        plan, tosses, lambda tape, v: spanner5.representative(graph, params, tape, v) is not None
    )


def medium_size(setting: Setting) -> Experiment:
    """The experiment on the size of spanner5, on a regular graph whose vertices are all medium.

    The bound counts the edges of the centers, one edge for each two subsets of different clusters,
    and the edges with an end that has no center.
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
    return whole_size(setting, plan, graph, size)


EQUAL_SAMPLES = changing("all samples equal", "samples", lambda field: Samples(field.streams[:1]))


CLAIMS = (
    *HEAVY_CLAIMS,
    StatisticalClaim(
        "most-light-centers",
        "most centers of a medium vertex",
        partial(most_found, light_centers),
        (MANY_CENTERS,),
    ),
    StatisticalClaim(
        "no-light-center",
        "share of M₂ with no center",
        partial(none_found, light_centers),
        (FEW_CENTERS,),
    ),
    StatisticalClaim(
        "no-representative",
        "share of M₁ with no representative",
        partial(none_found, representatives),
        (EQUAL_SAMPLES,),
    ),
    StatisticalClaim(
        "medium-size", SHARE_KEPT, medium_size, (FEW_CENTERS,), profiles=COMPACT_ONLY, cost=3
    ),
)
