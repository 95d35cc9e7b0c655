"""From the outcomes of a run to its verdict. A run that exercised too little is no pass."""

from collections.abc import Iterable, Iterator, Mapping, Sequence, Set

import msgspec

from localspan_check.algorithms.registry import caveats_of, entry_named
from localspan_check.harness.case_format import AnyDocument
from localspan_check.harness.coverage import CoverageGoal, Measure, Tally
from localspan_check.harness.expectation import ReferenceAnswers
from localspan_check.harness.results import EVERY_PROPERTY, DeclaredRun, Property
from localspan_check.run.outcome import Counterexample, Finding, GraphRun, Outcome
from localspan_check.run.tasks import Plan, Request
from localspan_check.status import Status

FORMAT = 1
"""The version of a verdict as JSON."""

_OPTIONAL = (Property.RULE, Property.ALL_NEIGHBORS)
"""Properties that check optional output, so that a run need not exercise them."""


LEFT_OUT = "plug-ins"
"""The name of the plan that lists the plug-ins which could not be loaded."""


class EngineResult(msgspec.Struct, frozen=True):
    """What one engine did."""

    name: str
    coverage: str
    complete: bool
    """Whether the engine finished all its tasks. If not, its coverage was not reached."""
    cases: dict[str, int]
    """The number of cases of each algorithm."""
    findings: list[Finding]
    summary: str = ""
    """The coverage in one short line."""


class Verdict(msgspec.Struct, frozen=True):
    """The result of a run of the gate."""

    format: int
    status: Status
    implementation: str
    level: str
    seed: int
    engines: list[EngineResult]
    tallies: dict[str, Tally]
    """For each algorithm, the tally of its generated cases, or of all if none was generated."""
    runs: list[GraphRun]
    unexercised: list[str]
    """The coverage goals that were missed, in words."""
    counterexamples: list[Counterexample]
    stopped: Finding | None
    not_covered: list[str] = []
    """What a pass does not show."""
    floors: dict[str, dict[str, int]] = {}
    """For each algorithm and quantity, how large a value some answer had to depend on."""
    declared: list[DeclaredRun] = []
    """The bounds that the implementation declared on each large graph, and how it met them."""
    stopped_on: AnyDocument | None = None
    """The case on which the run stopped, for lack of memory or of time."""

    @property
    def cases(self) -> int:
        """The number of cases that were examined."""
        return sum(sum(engine.cases.values()) for engine in self.engines)


def conclude(
    request: Request, plans: Sequence[Plan], outcomes: Sequence[Sequence[Outcome]]
) -> Verdict:
    """The verdict on the outcomes of each plan's tasks, which may end early."""
    everything, generated = Outcome(), Outcome()
    engines = []
    for plan, parts in zip(plans, outcomes, strict=True):
        merged = Outcome()
        for part in parts:
            merged.add(part)
        if plan.tasks:
            engines.append(_engine_result(plan, merged, is_whole=len(parts) == len(plan.tasks)))
        everything.add(merged)
        if plan.generated:
            generated.add(merged)
    has_generated = any(plan.generated and plan.tasks for plan in plans)
    planned_goals = dict.fromkeys(goal for plan in plans for goal in plan.goals)
    missed = _shortfalls(planned_goals, everything.tallies)
    if has_generated:
        spared = {name for plan in plans for name in plan.answers_for}
        goals = _goals_of_generated_cases(request, generated.tallies, spared)
        missed = _shortfalls(goals, generated.tallies) + missed
    for algorithm, tally in everything.tallies.items():
        if tally.sizes and tally.sizes["kept"] == tally.sizes["edges"]:
            words = f"{algorithm}: the program never dropped an edge, so nothing is shown"
            if tally.sizes["greedy"] == tally.sizes["edges"]:
                words += "; nor did greedy, so try a greater --stretch or a denser graph"
            missed.insert(0, words)
    status = _status(everything, engines, has_missed=bool(missed))
    if everything.is_violated or everything.stopped or status is Status.BAD_INPUT:
        missed = []
    elif not has_generated and not everything.runs:
        # An engine that runs alone answers only for its own scope, but hides no vacuous check.
        missed += _shortfalls(_goals_of_properties_tried(everything.tallies), everything.tallies)
    thresholds: dict[str, dict[str, int]] = {}
    for goal in planned_goals:
        if goal.measure is Measure.REACH:
            thresholds.setdefault(goal.algorithm, {})[goal.name] = goal.threshold
    return Verdict(
        FORMAT,
        status,
        request.implementation.name,
        request.level.value,
        request.seed,
        engines,
        _with_records(generated.tallies, everything) if has_generated else everything.tallies,
        everything.runs,
        missed,
        everything.counterexamples,
        everything.stopped,
        [*_not_covered(request, everything), *(gap for plan in plans for gap in plan.not_covered)],
        thresholds,
        everything.declared,
        everything.stopped_on,
    )


def _engine_result(plan: Plan, outcome: Outcome, *, is_whole: bool) -> EngineResult:
    return EngineResult(
        plan.engine,
        plan.coverage,
        is_whole and not (outcome.counterexamples or outcome.stopped),
        {algorithm: tally.cases for algorithm, tally in outcome.tallies.items()},
        list(dict.fromkeys(outcome.findings)),
        plan.summary or plan.coverage,
    )


def _status(everything: Outcome, engines: Sequence[EngineResult], *, has_missed: bool) -> Status:
    if everything.is_violated:
        return Status.VIOLATED
    if everything.stopped:
        return everything.stopped.status
    # A plug-in that is left out makes a run inconclusive. A malformed result of one is an error.
    if any(f.status is Status.BAD_INPUT for e in engines if e.name != LEFT_OUT for f in e.findings):
        return Status.BAD_INPUT
    return Status.INCONCLUSIVE if has_missed or _is_undecided(engines) else Status.PASSED


def _with_records(generated: dict[str, Tally], everything: Outcome) -> dict[str, Tally]:
    """The tallies of the generated cases, with the maxima, sizes and situations of all cases."""
    for algorithm, tally in everything.tallies.items():
        shown = generated.setdefault(algorithm, Tally())
        shown.largest, shown.reach, shown.sizes = tally.largest, tally.reach, tally.sizes
        shown.situations, shown.expectations = tally.situations, tally.expectations
    return generated


def _not_covered(request: Request, everything: Outcome) -> Iterator[str]:
    yield from caveats_of(request.algorithms)
    total = Tally()
    for tally in everything.tallies.values():
        total.add(tally)
    if total.cases:
        vertices, degree = total.largest["vertices"], total.largest["degree"]
        yield f"no case had more than {vertices:,} vertices, or a degree above {degree:,}"
    if judged := total.expectations.get(ReferenceAnswers.name):
        yield f"{judged} large cases were judged by the reference LCA, and with no probe budget"
    if request.implementation.size_in_expectation and request.implementation.answers_queries:
        yield "the size on small graphs, since its bound holds only in expectation"
    if any(run.asked < run.edges for run in everything.runs):
        yield "local answers beyond a sample of the edges; see --all-edges"
    entries = [entry_named(name) for name in request.algorithms]
    if unchecked := dict.fromkeys(
        name
        for entry in entries
        for name in entry.properties
        if name not in entry.held_to(request.implementation)
    ):
        yield f"properties that were not checked: {', '.join(unchecked)}"
    if left_out := [
        name for name in request.implementation.algorithms if name not in request.algorithms
    ]:
        yield f"algorithms that were not checked: {', '.join(left_out)}"


def _is_undecided(engines: Sequence[EngineResult]) -> bool:
    return not any(e.cases or e.findings for e in engines) or any(
        not e.complete or any(f.status is not Status.PASSED for f in e.findings) for e in engines
    )


def _shortfalls(goals: Iterable[CoverageGoal], tallies: Mapping[str, Tally]) -> list[str]:
    return [words for goal in goals if (words := goal.shortfall(tallies))]


def _goals_of_properties_tried(tallies: Mapping[str, Tally]) -> Iterator[CoverageGoal]:
    for algorithm, tally in tallies.items():
        yield from (CoverageGoal(algorithm, Measure.NON_VACUOUS, name) for name in tally.tried)


def _goals_of_generated_cases(
    request: Request, tallies: Mapping[str, Tally], spared: Set[str]
) -> Iterator[CoverageGoal]:
    """Each property must be non-vacuous, each rule must decide alone, and each situation occur."""
    for algorithm in request.algorithms:
        entry, tried = entry_named(algorithm), tallies.get(algorithm, Tally()).tried
        for name in entry.held_to(request.implementation, EVERY_PROPERTY - spared):
            if name not in _OPTIONAL or name in tried:
                yield CoverageGoal(algorithm, Measure.NON_VACUOUS, name)
        if request.implementation.follows_specification:
            yield from (CoverageGoal(algorithm, Measure.ALONE, r) for r in entry.algorithm.rules)
            yield from (
                CoverageGoal(algorithm, Measure.SITUATIONS, name) for name in entry.coverage_goals
            )
