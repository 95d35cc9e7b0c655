"""Studies that take the worst of several families, and that hold ln n fixed."""

from collections import Counter
from random import Random

import msgspec
import pytest

from localspan.formulas import Dense, Skewed
from localspan_check.paper.scale import setups
from localspan_check.paper.scale.measure import jobs_for, measure, random_edge
from localspan_check.paper.scale.results import DataPoint, Estimate, ScaleReport, analysed
from localspan_check.paper.scale.setups import Ring
from localspan_check.paper.scale.studies import ON_REQUEST
from localspan_check.paper.scale.tables import markdown
from localspan_spec.model.graph import Graph
from localspan_spec.model.recipe import Profile, Recipe
from localspan_spec.model.sampling import CERTAIN
from support import ROOT

TOPIC = ON_REQUEST["k2-fixed-probes"].topic


def point(algorithm, family, n, probes):
    return DataPoint(algorithm, n, n, 1, 9, {}, 9, 9, 9, probes, probes, Estimate(1, 1, 1), family)


def test_each_contender_is_fitted_on_its_worst_family_at_each_size():
    points = []
    for e in range(2, 7):
        dear, cheap = "ab" if e % 2 else "ba"
        points += [point("new", dear, 16**e, 4**e), point("new", cheap, 16**e, 3)]
        points += [point("old", dear, 16**e, 5), point("old", cheap, 16**e, 8**e)]
    fits = {f.contender: f.exponent.value for f in analysed(TOPIC, points).fits}
    assert fits == pytest.approx({"new": 1 / 2, "old": 3 / 4})


@pytest.mark.parametrize(
    ("probes", "said"),
    [
        ((20, 5, 20, 5), "first at n = 3, and at every n from 5 on; at n = 5 it makes 0.50 times"),
        ((5, 5, 5, 5), "first at n = 2, the least measured, and at every n from 2 on"),
        ((20, 5, 5, 10), "first at n = 3, but not at the last"),
        ((20, 20, 10, 30), "at no n that was measured; at n = 5 it makes 3.00 times"),
    ],
)
def test_the_crossing_is_told_as_it_is(probes, said):
    points = [point("new", "a", n, count) for n, count in enumerate(probes, 2)]
    points += [point("old", "a", n, 10) for n in range(2, 6)]
    assert said in analysed(TOPIC, points).remark


@pytest.mark.parametrize(("n", "reach"), [(3, 1), (9, 4), (10, 4), (12, 2)])
def test_a_ring_is_a_simple_graph_whose_probes_agree(n, reach):
    ring = Ring(n, reach)
    rows = [[ring.neighbor(v, i) for i in range(ring.degree(v))] for v in range(n)]
    assert len(Graph.from_lists(rows).edges) == ring.edge_count
    for v, row in enumerate(rows):
        assert (row[0], row[-1]) == ((v + 1) % n, (v - 1) % n)
        assert ring.neighbor(v, len(row)) is None
        for u in range(n + 1):
            assert ring.index(v, u) == (row.index(u) if u in row else None)


def test_edges_are_uniform_where_degrees_differ():
    graph, random = Skewed(40, degree=12, low=4, classes=2), Random(0)
    first_ends = Counter(graph.degree(random_edge(graph, random)[0]) for _ in range(4000))
    low, high = sorted(first_ends)
    assert first_ends[high] / 4000 == pytest.approx(high / (low + high), abs=0.03)


@pytest.mark.parametrize("n", [2**12, 2**24, 2**36])
def test_a_fixed_logarithm_leaves_as_many_samples_and_centers_at_every_size(n):
    recipe = setups.FixedLogarithm(profile=Profile.PAPER)
    three, five, k2 = (
        setups.from_recipe(recipe, a, Dense(n, 2)) for a in ("spanner3", "spanner5", "k2")
    )
    expected = (
        three.rates.center_draws[0] * three.params.threshold / n,
        five.rates.heavy_center_draws[0] * five.params.heavy / n,
        five.rates.light_center_chances[0] * five.params.light / CERTAIN,
        five.rates.samples,
        (k2.rates.center_chance * k2.params.ball / CERTAIN) ** 0.5,
    )
    assert expected == pytest.approx([setups.LOGARITHM] * 5)


@pytest.mark.parametrize("study", ON_REQUEST)
def test_each_study_on_request_reaches_the_expensive_branch(study):
    jobs = jobs_for([study], Recipe(), tiny=True)
    points = [measure(job) for job in jobs if job.x == jobs[0].x]
    assert analysed(ON_REQUEST[study].topic, points).is_conclusive


def test_a_report_of_the_first_release_opens_and_is_measured_again():
    stored = (ROOT / "tests" / "released" / "recorded" / "scale.json").read_bytes()
    report = msgspec.json.decode(stored, type=ScaleReport)
    assert msgspec.json.decode(msgspec.json.encode(report)) == (msgspec.json.decode(stored))
    assert "spanner3-probes" in markdown(report)
    jobs = jobs_for(["spanner3-probes"], Recipe(), tiny=True)
    assert list(map(measure, jobs)) == report.studies[0].points
