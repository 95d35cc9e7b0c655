"""Testing a few edges each of cases so large that they overflow narrow integers and buffers."""

from collections.abc import Iterator, Sequence
from functools import partial
from math import inf

from localspan import LCA
from localspan.local.procedure import Procedure
from localspan_check.algorithms.registry import entry_named
from localspan_check.engines import declared
from localspan_check.generate.families import BuiltCase, LargeFamily
from localspan_check.harness.case import OracleCase
from localspan_check.harness.coverage import CoverageGoal, Measure, Tally, count
from localspan_check.harness.implementation import REFERENCE, ImplementationUnderTest
from localspan_check.harness.meter import Meter, RunawayError
from localspan_check.harness.properties import LISTS_OF_THE_GRAPH
from localspan_check.harness.results import Property
from localspan_check.harness.selection import Listed
from localspan_check.harness.trial import Trial
from localspan_check.run.examine import examine
from localspan_check.run.large_cases import families_of, family_named, made
from localspan_check.run.outcome import Outcome
from localspan_check.run.tasks import Plan, Request, Task
from localspan_spec.model.algorithms import ALGORITHMS

_TASK_SECONDS = 1.5
_MOST_UNBUDGETED = 3000
"""If probes are waived, a graph may take at most this many to read, as a query may read it all."""
_LEAST_FOR_OPTIMISATIONS = 20_000
"""The least n for the goals on optimisations. Below it, code without them may stay in budget."""
_OPTIMISATION = "saving: "
"""In a verdict's JSON, this starts the name of the goal that shows an optimisation."""


def plan(request: Request) -> Plan:
    """Plan each algorithm's large cases, up to the largest n that the implementation takes."""
    implementation = request.implementation
    if not implementation.follows_specification:
        return declared.plan(request)
    tasks: list[Task] = []
    goals: list[CoverageGoal] = []
    gaps, postponed = [], []
    limited: dict[tuple[int, str], list[str]] = {}
    for algorithm in request.algorithms:
        most, reason, is_declared = implementation.most_vertices(algorithm)
        families = []
        for family in families_of(algorithm):
            if family.needs_max_n and not is_declared:
                gaps.append(f"{family.name}, which takes a declared max_n")
            elif _cases(request, family):
                families.append(family)
            else:
                postponed.append(algorithm)
        tasks += (task for family in families for task in _tasks(request, algorithm, family, most))
        limited.setdefault((most, reason), []).append(algorithm)
        if Property.PROBES not in implementation.waived:
            goals += _goals(algorithm, families, most)
    gaps += [
        f"{', '.join(names)}: no graph of more than {most:,} vertices, since {reason}"
        for (most, reason), names in limited.items()
        if reason
    ]
    if names := ", ".join(dict.fromkeys(postponed)):
        gaps.append(f"{names}: the large families that begin at the standard level")
    if Property.PROBES in implementation.waived:
        gaps.append(
            f"no graph that takes over {_MOST_UNBUDGETED:,} probes to read, as probes are waived"
        )
    if names := ", ".join(name for name in request.algorithms if name not in ALGORITHMS):
        gaps.append(f"no quantity but n was made large, and no optimisation tested, for {names}")
    gaps.append("on large cases: stretch, size, and all but the few edges that were asked")
    coverage = (
        "sampled: small hard cases spread over huge ids or padded to huge degrees, gadgets with "
        "long lists, deep cells and many rounds, and graphs under a profile; a few edges of each "
        "are asked"
    )
    summary = "sampled: a few edges of graphs with huge ids and degrees, long lists and deep cells"
    return Plan("large", coverage, tasks, False, summary, [*dict.fromkeys(gaps)], goals)


def _goals(algorithm: str, families: Sequence[LargeFamily], most: int) -> Iterator[CoverageGoal]:
    """The coverage goals: an answer depends on each quantity, and a budget on each optimisation."""
    quantities = {quantity.name: quantity for family in families for quantity in family.quantities}
    for name, quantity in quantities.items():
        yield CoverageGoal(algorithm, Measure.REACH, name, quantity.threshold_within(most))
    for family in families if most >= _LEAST_FOR_OPTIMISATIONS else ():
        for name in family.optimisations:
            yield CoverageGoal(algorithm, Measure.SITUATIONS, _OPTIMISATION + name)


def _cases(request: Request, family: LargeFamily) -> list[tuple[int, int]]:
    return family.cases(request.level, is_reference=request.implementation is REFERENCE)


def _tasks(request: Request, algorithm: str, family: LargeFamily, most: int) -> Iterator[Task]:
    cases = _cases(request, family)
    step = max(1, int(_TASK_SECONDS / family.seconds))
    for start in range(0, len(cases), step):
        batch = cases[start : start + step]
        work = partial(_search, request, algorithm, family.name, batch, most)
        yield Task(
            f"large/{algorithm}/{family.name}/{start} within {most}",
            work,
            family.seconds * len(batch),
        )


def _search(
    request: Request, algorithm: str, name: str, cases: Sequence[tuple[int, int]], most: int
) -> Outcome:
    family, implementation, outcome = (
        family_named(algorithm, name),
        request.implementation,
        Outcome(),
    )
    assert family is not None
    tally, seen = outcome.tallies.setdefault(algorithm, Tally()), set()
    for size, number in cases:
        built = _fitting(
            partial(made, algorithm, family, request.seed, number),
            family,
            size,
            implementation,
            most,
        )
        if built is None or built.case.provenance is None:
            continue
        # Sizes that the implementation cannot take all come down to the same few cases.
        key = built.case.provenance.size, number if family.is_random else number % family.count
        if key in seen:
            continue
        seen.add(key)
        edges = Listed(family.work_limit_at(request.level) or inf, repeats=not family.is_slow)
        examined = examine(built.case, implementation, edges=edges)
        origin = f"large case {number} of the family '{name}', seed {request.seed}"
        if not outcome.record(examined, origin):
            break
        if examined.trial is not None:
            _measure(built, family, examined.trial, tally)
    return outcome


def _fitting(
    make: "partial[BuiltCase]",
    family: LargeFamily,
    size: int,
    implementation: ImplementationUnderTest,
    most: int,
) -> BuiltCase | None:
    """The case of this size, or else the largest of its family that the implementation takes."""

    def fits(built: BuiltCase) -> bool:
        graph = built.case.graph
        is_affordable = graph.n + 2 * graph.edge_count <= _MOST_UNBUDGETED
        return graph.n <= most and (is_affordable or Property.PROBES not in implementation.waived)

    while not fits(built := make(size)):
        if size <= family.least:
            return None
        size = max(family.least, min(most, size - 1 if size < 64 else size - size // 8))
    return built


def _measure(built: BuiltCase, family: LargeFamily, trial: Trial, tally: Tally) -> None:
    """Record the coverage goals that the case reaches, judged by the reference and its mutants."""
    case = built.case
    for quantity, value in built.values.items():
        is_record = value > tally.reach.get(quantity.name, 0)
        if is_record and quantity.matters(case, value, trial.specified or {}):
            tally.reach[quantity.name] = value
    for name, mutant in family.optimisations.items():
        goal = _OPTIMISATION + name
        if goal not in tally.situations and _breaks_a_budget(mutant, case, trial):
            count(tally.situations, [goal])


def _breaks_a_budget(mutant: type[Procedure], case: OracleCase, trial: Trial) -> bool:
    """Whether a mutant that lacks an optimisation exceeds a measurable budget on this case."""
    entry, bounds = entry_named(case.algorithm.name), trial.bounds
    are_lists_seen = entry.lists is LISTS_OF_THE_GRAPH
    for e in trial.forward:
        meter = Meter(case.oracle, bounds.probes(e))
        try:
            LCA(case.algorithm.name, meter, case.params, case.tape, procedure=mutant).query(*e)
        except RunawayError:
            return True
        if are_lists_seen and bounds.all_neighbors and len(meter.touched) > bounds.all_neighbors(e):
            return True
    return False
