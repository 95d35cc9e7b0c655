"""Testing an implementation's declared bounds on ever larger graphs, until none is vacuous."""

from collections.abc import Iterator, Sequence
from functools import partial

from localspan_check.generate.families import LargeFamily
from localspan_check.generate.large_cases import FOR_DECLARED_BOUNDS, GIRTH_6
from localspan_check.harness.graphs import ImplicitGraph
from localspan_check.harness.implementation import ImplementationUnderTest
from localspan_check.harness.level import Level
from localspan_check.harness.results import DeclaredRun, Property
from localspan_check.harness.selection import Listed
from localspan_check.harness.survey import FALSE_ALARM_RATE
from localspan_check.run.examine import Examination, examine
from localspan_check.run.large_cases import made
from localspan_check.run.outcome import Finding, Outcome
from localspan_check.run.tasks import Plan, Request, Task
from localspan_check.status import Status
from localspan_spec.model.algorithms import algorithm_named
from localspan_spec.model.case import Case
from localspan_spec.model.recipe import Recipe

_WHOLE = (
    "bipartite:n=60",
    "incidence:n=50",
    "incidence:n=54,girth=8",
    "dense:n=120,degree=2",
    "dense:n=56",
)
"""Every edge of these graphs is asked, so that size and stretch are known exactly."""
_ALWAYS = (2**8, 2**12)
_WHILE_VACUOUS = (2**16, 2**20, 2**24, 2**28)
_FOR_GIRTH = 2**20
"""At this size, stretch 3 or 4 takes over 250 edges for each vertex of a graph of girth 6."""
_SEEDS = {Level.QUICK: 1, Level.STANDARD: 3, Level.DEEP: 20}


def plan(request: Request) -> Plan:
    """For each algorithm and a few seeds, plan the graphs that are asked whole, and the larger
    ones.
    """
    tasks = [
        Task(
            f"large/{algorithm}/{part.__name__}/{number}",
            partial(part, request, algorithm, number),
            3,
        )
        for algorithm in request.algorithms
        for number in range(_SEEDS[request.level])
        for part in (_whole, _climb)
    ]
    graphs = len(tasks) // 2 * len(FOR_DECLARED_BOUNDS) * len(_ALWAYS + _WHILE_VACUOUS)
    summary = (
        "sampled: dense, bipartite, high-girth and sparse graphs; false-alarm rate at most "
        f"{graphs * FALSE_ALARM_RATE:.1g}"
    )
    coverage = f"{summary}; every edge of {', '.join(_WHOLE)}, and uniform edges of the larger ones"
    gaps = ["on the larger graphs: a size only a little over its bound, and most detours"]
    return Plan(
        "large", coverage, tasks, False, summary, gaps, answers_for=(Property.SIZE, Property.PROBES)
    )


def _whole(request: Request, algorithm: str, number: int) -> Outcome:
    outcome = Outcome()
    for name in _WHOLE:
        graph = ImplicitGraph.open(name).explicit
        case = Case.seeded(algorithm_named(algorithm), graph, Recipe(request.seed + number))
        if not outcome.record(
            examine(case, request.implementation, edges=Listed(repeats=False)),
            name,
            situations=False,
        ):
            break
    return outcome


def _climb(request: Request, algorithm: str, number: int) -> Outcome:
    implementation, outcome = request.implementation, Outcome()
    most = implementation.most_vertices(algorithm).vertices
    runs: list[DeclaredRun] = []

    def examined_on(family: LargeFamily, n: int) -> Examination | None:
        examination = examine(made(algorithm, family, request.seed, number, n).case, implementation)
        origin = f"the graph '{family.name}' on {n:,} vertices"
        return examination if outcome.record(examination, origin) else None

    for n in dict.fromkeys(min(size, most) for size in _ALWAYS + _WHILE_VACUOUS):
        # An implementation that reads the graph is not put to a larger one.
        is_done = not any(vacuous_bounds(runs, implementation)) or not any(
            run.is_local for run in runs
        )
        if n > _ALWAYS[-1] and is_done:
            break
        runs = []
        for family in FOR_DECLARED_BOUNDS:
            if (examined := examined_on(family, n)) is None:
                return outcome
            if examined.trial and examined.trial.declared:
                runs.append(examined.trial.declared)
        outcome.declared += runs
        if not all(run.tests_stretch for run in runs) and n >= _ALWAYS[-1]:
            break
    outcome.findings += vacuous_bounds(runs, implementation)
    # A tight bound may be too good to be true, and yet hold on all graphs so far.
    n = min(_FOR_GIRTH, most)
    if not outcome.findings and all(run.n < n // 2 for run in runs):
        examined_on(GIRTH_6, n)
    return outcome


def vacuous_bounds(
    runs: Sequence[DeclaredRun], implementation: ImplementationUnderTest
) -> Iterator[Finding]:
    """Inconclusive findings for the declared bounds that these largest runs could not test."""
    if not runs:
        return
    densest = max(runs, key=lambda run: run.edges)
    reasons = dict(_reasons_for_vacuity(runs, densest))
    for name, reason in reasons.items():
        if name not in implementation.waived:
            detail = f"the declared bound on {name} is vacuous on the largest graphs: {reason}"
            yield Finding(densest.algorithm, Status.INCONCLUSIVE, detail)
    # A global algorithm may stop early on a dense graph, and so have a true and tight bound.
    sparsest = min(runs, key=lambda run: run.edges / run.n)
    is_global = not (Property.PROBES in reasons or sparsest.is_local)
    if is_global and Property.PROBES not in implementation.waived:
        detail = (
            f"a query on {sparsest.graph} takes more probes than a quarter of its edges, or than "
            "there is time for, so the algorithm is not shown to be local; "
            "give --waive probes if it is not meant to be"
        )
        yield Finding(densest.algorithm, Status.INCONCLUSIVE, detail)
    sparing = [run for run in runs if run.tests_size] or [r for r in runs if r.kept < r.asked]
    if sparing and not any(run.has_detour for run in sparing):
        detail = (
            f"edges of {sparing[0].graph} are dropped, but the search for a detour was not "
            "finished, and none lies among the edges that were probed; let a query probe the "
            "detour of an edge that it drops, or check a smaller graph whole with --graph FILE"
        )
        yield Finding(densest.algorithm, Status.INCONCLUSIVE, detail)


def _reasons_for_vacuity(
    runs: Sequence[DeclaredRun], densest: DeclaredRun
) -> Iterator[tuple[Property, str]]:
    loosest, where = max(runs, key=lambda run: run.stretch), f"on {densest.graph} it is"
    if not loosest.tests_stretch:
        reason = f"on {loosest.graph} it is {loosest.stretch:,}, which is more than log² n"
        yield Property.STRETCH, f"{reason}; declare a lower one"
    if not any(run.tests_size for run in runs):
        reason = (
            f"it must be at most half the edges of one; {where} {densest.size:,} of "
            f"{densest.edges:,}"
        )
        if 2 * densest.size <= densest.edges:
            reason += (
                f", but its queries take so many probes that only {densest.asked} could be asked"
            )
        yield Property.SIZE, f"{reason}; declare a lower one, or give --waive size"
    if not any(run.tests_probes for run in runs):
        reason = (
            f"it must be at most a quarter of the edges of one; {where} {densest.probes:,} of "
            f"{densest.edges:,}"
        )
        yield Property.PROBES, f"{reason}; declare a lower one, or give --waive probes"
