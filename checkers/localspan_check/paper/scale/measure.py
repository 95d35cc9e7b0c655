"""Measuring the points of a study, by sampling queries on each of its graphs."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from random import Random
from statistics import median_low
from typing import NamedTuple, TypeAlias

from msgspec.structs import replace

from localspan import LCA, Answer
from localspan.formulas import Formula
from localspan_check.algorithms.registry import caveats_of
from localspan_check.harness.case import OracleCase
from localspan_check.harness.expectation import MOST_PROBES, Expected, no_bounds
from localspan_check.harness.graphs import ImplicitGraph
from localspan_check.harness.implementation import ImplementationUnderTest, UntestableError
from localspan_check.harness.meter import Meter
from localspan_check.harness.results import Halted, Property, Result, Violation
from localspan_check.harness.trial import Reply, Trial
from localspan_check.paper.scale.results import (
    CONFIDENCE,
    FORMAT,
    Beside,
    DataPoint,
    Estimate,
    ScaleReport,
    analysed,
    fits_of,
    share_interval,
)
from localspan_check.paper.scale.setups import Setup
from localspan_check.paper.scale.studies import STUDIES, Study, Sweep, study_named
from localspan_check.run.examine import noting_faults
from localspan_check.run.workers import Workers
from localspan_check.status import Status
from localspan_spec.model.algorithms import algorithm_named
from localspan_spec.model.recipe import Recipe
from localspan_spec.model.rules import Rule

EXPENSIVE = (None, Rule.BUCKET, Rule.SUBSET, Rule.MARKED, Rule.UNENGAGED, Rule.INDIRECT)
"""The answers that come after the early exits. None is a dropped edge. A study may add others."""

Finder: TypeAlias = Callable[[str], Study]
"""A function that gives the study of a name. It is pickled to reach worker processes."""

_TINY_POINTS = 3
_TINY_QUERIES = 5


class Job(NamedTuple):
    """One point to measure. It names its study, so that it can be sent to another process."""

    study: str
    sweep: int
    x: int
    queries: int
    recipe: Recipe


class Measured(NamedTuple):
    """The point of one job for the reference, and for a user's implementation if there is one."""

    reference: DataPoint
    other: DataPoint | None = None


class Unbounded:
    """An oracle that states n - 1 as its maximum degree, so that no query can take a shortcut."""

    def __init__(self, graph: Formula) -> None:
        self.n, self.max_degree = graph.n, graph.n - 1
        self.degree, self.neighbor, self.index = graph.degree, graph.neighbor, graph.index


def random_edge(graph: Formula, random: Random) -> tuple[int, int]:
    """Draw a uniformly random edge, by rejection sampling of a vertex and a list position."""
    while True:
        u = random.randrange(graph.n)
        if (v := graph.neighbor(u, random.randrange(graph.max_degree))) is not None:
            return u, v


def measure(job: Job) -> DataPoint:
    """Measure one data point with the reference LCA. It depends on the job alone."""
    return measure_beside(None, job).reference


def measure_beside(
    implementation: ImplementationUnderTest | None, job: Job, find: Finder = study_named
) -> Measured:
    """Ask the same edges of the reference, and of the implementation if it takes the graph."""
    study = find(job.study)
    sweep = study.sweeps[job.sweep]
    setup = sweep.setup(job.x)
    graph, random = setup.graph, Random(f"{job.recipe.seed} {job.study} {job.x}")
    tape = algorithm_named(setup.algorithm).seeded_tape(setup.rates, graph.n, job.recipe)
    spanner = LCA(setup.algorithm, Unbounded(graph), setup.params, tape)
    edges = [random_edge(graph, random) for _ in range(job.queries)]
    answers = [spanner.query(*e) for e in edges]
    expensive = sum(a.rule in EXPENSIVE or a.rule in study.late_rules for a in answers)
    reference = _point(job, sweep, setup, answers, expensive)
    if implementation is None or not implementation.offers(setup.algorithm):
        return Measured(reference)
    named = ImplicitGraph(job.study, graph, graph.edge_count)
    case = OracleCase(
        algorithm_named(setup.algorithm), named, setup.params, tape, (), seeding=job.recipe
    )
    try:
        if graph.n > implementation.most_vertices(setup.algorithm).vertices:
            return Measured(reference)
        replies = _replies(implementation, case, dict(zip(edges, answers, strict=True)))
    except Halted as halt:
        where = f"{implementation.name} fails in {job.study} at {job.x:,}"
        raise UntestableError(f"{where}: {halt.violation.message}", Status.VIOLATED) from None
    finally:
        implementation.close()
    return Measured(reference, _point(job, sweep, setup, [replies[e] for e in edges], expensive))


def _replies(
    implementation: ImplementationUnderTest,
    case: OracleCase,
    right: Mapping[tuple[int, int], Answer],
) -> dict[tuple[int, int], Reply]:
    """The implementation's replies. A wrong answer halts the run, as its probes would mislead."""
    faults: dict[str, Result] = {}
    with noting_faults(case, faults):
        implementation.begin(case)
    for fault in filter(None, (result.violation for result in faults.values())):
        raise Halted(fault)
    trial, replies = Trial(case, implementation, Expected(None, no_bounds(case))), {}
    for e, answer in right.items():
        replies[e] = trial.ask(*e, Meter(case.oracle, MOST_PROBES))
        if implementation.follows_specification and replies[e].kept != answer.kept:
            message = f"its answer to the query {e} is not that of the reference"
            raise Halted(Violation(Property.AGREEMENT, message))
    return replies


def _point(
    job: Job, sweep: Sweep, setup: Setup, answers: Sequence[Answer | Reply], expensive: int
) -> DataPoint:
    graph = setup.graph
    kept, probes = sum(a.kept for a in answers), [a.probes for a in answers]
    shares = (kept / job.queries, *share_interval(kept, job.queries))
    return DataPoint(
        setup.algorithm,
        job.x,
        graph.n,
        graph.max_degree,
        graph.edge_count,
        dict(vars(setup.params)),
        job.queries,
        expensive,
        kept,
        median_low(probes),
        max(probes),
        Estimate(*(share * graph.edge_count for share in shares)),
        sweep.family,
        sweep.profile,
    )


def jobs_for(
    studies: Sequence[str], recipe: Recipe, *, tiny: bool, find: Finder = study_named
) -> list[Job]:
    """The jobs of these studies; of all that run by default, if none is named."""
    names = dict.fromkeys(studies or STUDIES)
    return [job for name in names for job in _jobs(name, find(name), recipe, tiny)]


def _jobs(name: str, study: Study, recipe: Recipe, tiny: bool) -> Iterator[Job]:
    for number, sweep in enumerate(study.sweeps):
        small = [x for x in sweep.queries if x >= sweep.tiny_from][:_TINY_POINTS]
        for x in small if tiny else sweep.queries:
            queries = sweep.queries[x]
            yield Job(
                name, number, x, max(_TINY_QUERIES, queries // 8) if tiny else queries, recipe
            )


def run(
    jobs: Sequence[Job],
    workers: Workers,
    *,
    tiny: bool,
    on_done: Callable[[Job], None],
    implementation: ImplementationUnderTest | None = None,
    find: Finder = study_named,
) -> ScaleReport:
    """Measure every point and fit the exponents. The report does not depend on the workers."""
    measured: dict[Job, Measured] = {}
    for number, points in workers.results(partial(measure_beside, implementation, find=find), jobs):
        measured[jobs[number]] = points
        on_done(jobs[number])
    results = []
    for name in dict.fromkeys(job.study for job in jobs):
        topic, study_points = find(name).topic, [measured[job] for job in jobs if job.study == name]
        result = analysed(topic, [points.reference for points in study_points])
        if implementation and (others := [points.other for points in study_points if points.other]):
            result = replace(
                result, beside=Beside(implementation.name, others, fits_of(topic, others))
            )
        results.append(result)
    recipe = jobs[0].recipe
    caveats = caveats_of(point.algorithm for result in results for point in result.points)
    independence = recipe.independence.value
    return ScaleReport(FORMAT, recipe.seed, independence, tiny, CONFIDENCE, results, caveats)
