"""From the outcomes of a run to its verdict. A run that exercised too little is no pass."""

from collections.abc import Iterator, Mapping, Sequence, Set

import msgspec

from localspan_check.algorithms.registry import caveats_of, entry_named
from localspan_check.harness.case_format import AnyDocument
from localspan_check.harness.expectation import Judge
from localspan_check.harness.results import Property
from localspan_check.harness.survey import DeclaredRun
from localspan_check.run.outcome import Counterexample, Finding, GraphRun, Outcome, Tally
from localspan_check.run.tasks import Plan, Request
from localspan_check.status import Status

FORMAT = 1
"""The version of a verdict as JSON."""

_OPTIONAL = (Property.RULE, Property.ALL_NEIGHBORS)
"""These rest on what an implementation reports, and it need not report anything."""


class EngineResult(msgspec.Struct, frozen=True):
    """What one engine did."""

    name: str
    coverage: str
    complete: bool
    """False if the run ended first. Its coverage was then not reached."""
    cases: dict[str, int]
    """By algorithm."""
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
    """By algorithm: of the generated cases if there are any, else of the given graphs."""
    runs: list[GraphRun]
    unexercised: list[str]
    counterexamples: list[Counterexample]
    stopped: Finding | None
    not_covered: list[str] = []
    """What a pass does not show."""
    floors: dict[str, dict[str, int]] = {}
    """By algorithm and quantity: what the `reach` of its tally had to be."""
    declared: list[DeclaredRun] = []
    """In valid mode: the bounds on each large graph."""
    stopped_on: AnyDocument | None = None
    """The case on which the run stopped, for lack of memory or of time."""

    @property
    def cases(self) -> int:
        """All cases that were examined."""
        return sum(sum(engine.cases.values()) for engine in self.engines)


def conclude(
    request: Request, plans: Sequence[Plan], outcomes: Sequence[Sequence[Outcome]]
) -> Verdict:
    """The verdict on the outcomes of each plan's tasks, which may end early."""
    everything, generated = Outcome(), Outcome()
    engines = []
    for plan, parts in zip(plans, outcomes, strict=True):
        own = Outcome()
        for part in parts:
            own.add(part)
        complete = len(parts) == len(plan.tasks) and not (own.counterexamples or own.stopped)
        cases = {algorithm: tally.cases for algorithm, tally in own.tallies.items()}
        if plan.tasks:
            findings, summary = list(dict.fromkeys(own.findings)), plan.summary or plan.coverage
            engines.append(
                EngineResult(plan.engine, plan.coverage, complete, cases, findings, summary)
            )
        everything.add(own)
        if plan.generated:
            generated.add(own)
    must_exercise = any(plan.generated and plan.tasks for plan in plans)
    spared = {name for plan in plans for name in plan.answers_for}
    gaps = list(_unexercised(request, generated.tallies, spared)) if must_exercise else []
    gaps += (gap for plan in plans for gap in _not_reached(plan, everything.tallies))
    for algorithm, tally in everything.tallies.items() if must_exercise else ():
        shown = generated.tallies.setdefault(algorithm, Tally())
        shown.largest, shown.reach, shown.judges = tally.largest, tally.reach, tally.judges
        shown.shapes = tally.shapes
    undecided = bool(gaps) or _is_undecided(engines)
    if not must_exercise and not everything.runs:
        # An engine that was picked alone answers only for its own scope, but hides no idle check.
        gaps += list(_idle(everything.tallies))
    if everything.is_violated:
        status, gaps = Status.VIOLATED, []
    elif everything.stopped:
        status, gaps = everything.stopped.status, []
    elif undecided:
        status = Status.INCONCLUSIVE
    else:
        status = Status.PASSED
    return Verdict(
        FORMAT,
        status,
        request.implementation.name,
        request.level.value,
        request.seed,
        engines,
        generated.tallies if must_exercise else everything.tallies,
        everything.runs,
        gaps,
        everything.counterexamples,
        everything.stopped,
        [*_not_covered(request, everything), *(gap for plan in plans for gap in plan.not_covered)],
        {name: dict(floors) for plan in plans for name, floors in plan.floors.items()},
        everything.declared,
        everything.stopped_on,
    )


def _not_covered(request: Request, everything: Outcome) -> Iterator[str]:
    yield from caveats_of(request.algorithms)
    total = Tally()
    for tally in everything.tallies.values():
        total.add(tally)
    if total.cases:
        vertices, degree = total.largest["vertices"], total.largest["degree"]
        yield f"no case had more than {vertices:,} vertices, or a degree above {degree:,}"
    if judged := total.judges.get(Judge.REFERENCE):
        yield f"{judged} large cases were judged by the reference LCA, and with no probe budget"
    if request.implementation.size_in_expectation:
        yield "the size on small graphs, since its bound holds only in expectation"
    if any(run.asked < run.edges for run in everything.runs):
        yield "local answers beyond a sample of the edges; see --all-edges"
    entries = [entry_named(name) for name in request.algorithms]
    held_to = request.implementation.properties
    if unchecked := dict.fromkeys(
        name for entry in entries for name in entry.properties if name not in entry.among(held_to)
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


def _never_at_risk(algorithm: str, name: str) -> str:
    return f"{algorithm}: the property {name} could not have failed in any case"


def _idle(tallies: Mapping[str, Tally]) -> Iterator[str]:
    for algorithm, tally in tallies.items():
        yield from (_never_at_risk(algorithm, p) for p in tally.tried if p not in tally.non_vacuous)


def _not_reached(plan: Plan, tallies: Mapping[str, Tally]) -> Iterator[str]:
    for algorithm, floors in plan.floors.items():
        reach = tallies.get(algorithm, Tally()).reach
        for name, floor in floors.items():
            if reach.get(name, 0) < floor:
                yield (
                    f"{algorithm}: no answer depended on the quantity '{name}' above "
                    f"{reach.get(name, 0):,}; its floor is {floor:,}"
                )
    for algorithm, shapes in plan.shapes.items():
        for shape in shapes:
            if shape not in tallies.get(algorithm, Tally()).shapes:
                yield f"{algorithm}: no case had the shape '{shape}'"


def _unexercised(request: Request, tallies: Mapping[str, Tally], spared: Set[str]) -> Iterator[str]:
    held_to = request.implementation.properties
    for algorithm in request.algorithms:
        entry, tally = entry_named(algorithm), tallies.get(algorithm, Tally())
        for name in entry.among(held_to - spared):
            expected = name not in _OPTIONAL or name in tally.tried
            if expected and name not in tally.non_vacuous:
                yield _never_at_risk(algorithm, name)
        if Property.AGREEMENT in held_to:
            for rule in entry.algorithm.rules:
                if rule not in tally.alone:
                    yield f"{algorithm}: the rule {rule} never kept an edge alone"
            for shape in entry.shapes:
                if shape not in tally.shapes:
                    yield f"{algorithm}: no case had the shape '{shape}'"
