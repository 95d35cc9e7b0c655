"""Running the gate."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import closing
from functools import partial
from importlib import import_module
from itertools import islice

import msgspec

from localspan_check.gate.outcome import Counterexample, Finding, Outcome
from localspan_check.gate.tasks import Plan, Request, Task, carry_out
from localspan_check.gate.verdict import Verdict, conclude
from localspan_check.gate.workers import Workers, WorkersLostError
from localspan_check.shrink import minimised
from localspan_check.status import Status
from localspan_check.subject import Subject, SubjectError
from localspan_spec.model.errors import InputError

ENGINES = ("sampled", "hypothesis", "real")
"""Modules of `localspan_check.engines`. Those that find a fault soonest come first."""

_MOST_REPORTS = 3
"""For one algorithm. One fault often breaks several properties."""


def plans_for(request: Request, engines: Iterable[str] = ENGINES) -> list[Plan]:
    """The work of these engines. One with nothing to do at this level is left out."""
    plans: list[Plan] = []
    for name in dict.fromkeys(engines):
        if name not in ENGINES:
            raise InputError(f"an engine must be one of {', '.join(ENGINES)}, not {name!r}")
        plans.append(import_module(f"localspan_check.engines.{name}").plan(request))
    return [plan for plan in plans if plan.tasks]


def run_gate(
    request: Request,
    plans: Sequence[Plan],
    workers: Workers,
    *,
    fail_fast: bool = False,
    shrink: bool = True,
    on_done: Callable[[Task], None] = lambda task: None,
) -> Verdict:
    """Carry out the plans. The verdict does not depend on the workers or on their timing."""
    tasks = [task for plan in plans for task in plan.tasks]
    outcomes = iter(_outcomes(tasks, request.subject, workers, fail_fast, on_done))
    verdict = conclude(request, plans, [list(islice(outcomes, len(p.tasks))) for p in plans])
    found = _distinct(verdict.counterexamples)
    if shrink:
        found = [_shrunk(counterexample, request.subject) for counterexample in found]
    return msgspec.structs.replace(verdict, counterexamples=found)


def _outcomes(
    tasks: Sequence[Task],
    subject: Subject,
    workers: Workers,
    fail_fast: bool,
    on_done: Callable[[Task], None],
) -> list[Outcome]:
    """In the order of the tasks, up to the first that ends the run."""
    ordered: list[Outcome] = []
    early: dict[int, Outcome] = {}
    try:
        with closing(workers.results(partial(carry_out, subject=subject), tasks)) as results:
            for number, outcome in results:
                on_done(tasks[number])
                early[number] = outcome
                while (due := early.pop(len(ordered), None)) is not None:
                    ordered.append(due)
                    if due.stopped or (fail_fast and due.is_violated):
                        return ordered
    except WorkersLostError as error:
        ordered.append(Outcome(stopped=Finding("workers", Status.INCONCLUSIVE, str(error))))
    return ordered


def _distinct(found: Sequence[Counterexample]) -> list[Counterexample]:
    """The smallest for each algorithm and property."""
    by_algorithm: dict[str, dict[str, Counterexample]] = {c.case.algorithm: {} for c in found}
    for c in sorted(found, key=lambda c: sum(map(len, c.case.graph))):
        by_algorithm[c.case.algorithm].setdefault(c.violation.property, c)
    return [c for own in by_algorithm.values() for c in islice(own.values(), _MOST_REPORTS)]


def _shrunk(counterexample: Counterexample, subject: Subject) -> Counterexample:
    try:
        return minimised(counterexample, subject)
    except SubjectError:
        return counterexample
    finally:
        subject.close()
