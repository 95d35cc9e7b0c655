"""Estimates and fits, against values that are known."""

from math import log
from random import Random

import pytest
from msgspec.structs import replace

from localspan import lca
from localspan.array_graph import ArrayGraph
from localspan.formulas import Dense
from localspan.global_spanner import kept_edges
from localspan_check.paper.scale.measure import Job, Unbounded, jobs_for, measure, random_edge
from localspan_check.paper.scale.plots import picture
from localspan_check.paper.scale.results import DataPoint, Estimate, analysed, share_interval
from localspan_check.paper.scale.studies import STUDIES
from localspan_spec.model.graph import Graph
from localspan_spec.model.recipe import Recipe


def point(x, probes, algorithm="k2", size=1.0):
    return DataPoint(
        algorithm, x, x, x, 9, {}, 9, 9, 9, probes, 2 * probes, Estimate(size, size, 9)
    )


def test_a_fit_divides_out_the_stated_logarithm():
    topic = STUDIES["spanner5-probes"].topic
    sizes = [10**e for e in range(3, 9)]
    result = analysed(topic, [point(n, round(n ** (2 / 3) * log(n) ** 2)) for n in sizes])
    assert [fit.measure for fit in result.fits] == ["median", "worst"]
    for fit in result.fits:
        assert fit.exponent.low == pytest.approx(2 / 3, abs=1e-4) == fit.exponent.high
        assert fit.raw_exponent > 0.8


def test_a_sample_with_no_kept_edge_is_drawn_but_not_fitted():
    points = [point(10**e, 1, size=float(e % 3)) for e in (1, 2, 3, 4)]
    result = analysed(STUDIES["spanner3-size"].topic, points)
    assert result.fits == []
    assert picture([result]).startswith(b"\x89PNG")


def test_the_interval_is_that_of_clopper_and_pearson():
    assert share_interval(0, 20) == pytest.approx((0, 1 - 0.025 ** (1 / 20)))
    assert share_interval(20, 20) == pytest.approx((0.025 ** (1 / 20), 1))


@pytest.mark.parametrize(("study", "n"), [("spanner3-size", 256), ("spanner5-size", 512)])
def test_the_interval_holds_the_true_size(study, n):
    setup, recipe = STUDIES[study].sweeps[0].setup(n), Recipe(5)
    rows = [[setup.graph.neighbor(v, i) for i in range(n // 2)] for v in range(n)]
    graph = ArrayGraph.from_graph(Graph.from_lists(rows))
    tape = setup.rates.tape(recipe.source(n), n)
    size = len(kept_edges(setup.algorithm, graph, setup.params, tape))
    estimate = measure(Job(study, 0, n, 2000, recipe)).size
    assert 0.8 * size < estimate.low <= size <= estimate.high < 1.2 * size


@pytest.mark.parametrize(
    ("probes", "said"),
    [
        ((5, 20, 5), "from Δ = 3 on"),
        ((20, 5, 2), "from Δ = 2 on"),
        ((5, 5, 5), "from Δ = 1, the least measured, on"),
        ((5, 5, 20), "does not pay"),
    ],
)
def test_the_decomposition_pays_only_from_where_it_stays_ahead(probes, said):
    points = [point(x, count, "k2-decomposed") for x, count in enumerate(probes, 1)]
    points += [point(x, 10) for x in (1, 2, 3)]
    assert said in analysed(STUDIES["decomposition-degree"].topic, points).remark


@pytest.mark.parametrize("study", STUDIES)
def test_each_family_reaches_the_expensive_branch(study):
    jobs = [job for job in jobs_for([study], Recipe(), tiny=True) if job.sweep == 0]
    last = measure(jobs[-1])
    assert 2 * last.expensive > last.queries
    result = analysed(STUDIES[study].topic, [last])
    assert result.is_conclusive
    assert not replace(result, points=[replace(last, expensive=0)]).is_conclusive


def test_hiding_the_greatest_degree_costs_spanner5_probes_and_changes_no_answer():
    graph, random = Dense(512, 64), Random(0)
    told, untold = (lca("spanner5", oracle) for oracle in (graph, Unbounded(graph)))
    edges = [random_edge(graph, random) for _ in range(30)]
    pairs = [(told.query(*e), untold.query(*e)) for e in edges]
    assert all(a.rule == b.rule and a.probes < b.probes for a, b in pairs)
    assert {a.kept for a, _ in pairs} == {True, False}
