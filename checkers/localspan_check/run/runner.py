"""Carrying out the plans of a run, and shrinking the counterexamples that they find."""

from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from functools import partial
from itertools import islice
from math import inf

import msgspec

from localspan_check.harness.case_format import LargeDocument
from localspan_check.harness.implementation import ImplementationUnderTest, UntestableError
from localspan_check.run.journal import Journal
from localspan_check.run.outcome import Counterexample, Finding, Outcome
from localspan_check.run.shrink import minimised
from localspan_check.run.shrink.counterexamples import SECONDS
from localspan_check.run.tasks import WHOLE_RUN, Plan, Request, Shard, Task, carry_out
from localspan_check.run.verdict import Verdict, conclude
from localspan_check.run.workers import Workers, WorkersLostError
from localspan_check.status import Status

_LEAST_SECONDS = 4
_MOST_REPORTS = 3
"""The most counterexamples for one algorithm. One fault often breaks several properties."""


def run_gate(
    request: Request,
    plans: Sequence[Plan],
    workers: Workers,
    *,
    fail_fast: bool = False,
    shrink: bool = True,
    on_done: Callable[[Task], None] = lambda task: None,
    on_failure: Callable[[Counterexample], None] = lambda counterexample: None,
    journal: Journal | None = None,
    shard: Shard = WHOLE_RUN,
) -> Verdict:
    """Carry out the plans. The verdict depends on neither workers, timing nor interruptions.

    The tasks in the `journal` are not done again, and `on_done` does not hear of them. `on_failure`
    hears of each counterexample as soon as it is found, and of each smaller one after that.
    """
    everything = [(owner, task) for owner, plan in enumerate(plans) for task in plan.tasks]
    assigned = [everything[number] for number in shard.numbers(len(everything))]
    tasks = [task for _, task in assigned]
    by_plan: list[list[Outcome]] = [[] for _ in plans]

    def finished(task: Task, outcome: Outcome) -> None:
        on_done(task)
        for counterexample in outcome.counterexamples:
            on_failure(counterexample)

    with closing(_outcomes(tasks, request.implementation, workers, journal, finished)) as outcomes:
        for (owner, _), outcome in zip(assigned, outcomes, strict=True):
            by_plan[owner].append(outcome)
            if outcome.stopped or (fail_fast and outcome.is_violated):
                break
    verdict = conclude(request, plans, by_plan)
    if (
        len(assigned) < len(everything)
        and verdict.status is Status.INCONCLUSIVE
        and not verdict.stopped
    ):
        detail = (
            f"shard {shard} found no violation in its {len(assigned):,} of "
            f"{len(everything):,} tasks; "
            "--merge the states of all shards for a verdict"
        )
        stopped = Finding("shard", Status.INCONCLUSIVE, detail)
        verdict = msgspec.structs.replace(verdict, unexercised=[], stopped=stopped)
    distinct = _distinct(verdict.counterexamples)
    if shrink:
        seconds = max(_LEAST_SECONDS, SECONDS / max(1, len(distinct)))
        distinct = [_shrunk(each, request.implementation, seconds, on_failure) for each in distinct]
    return msgspec.structs.replace(verdict, counterexamples=distinct)


def _outcomes(
    tasks: Sequence[Task],
    implementation: ImplementationUnderTest,
    workers: Workers,
    journal: Journal | None,
    on_done: Callable[[Task, Outcome], None],
) -> Generator[Outcome, None, None]:
    """The outcomes, in the order of the tasks. If the workers are lost, the last one says so."""
    recorded = journal.done if journal else {}
    ready = {n: recorded[task.key] for n, task in enumerate(tasks) if task.key in recorded}
    left = [number for number in range(len(tasks)) if number not in ready]
    work = partial(carry_out, implementation=implementation)
    try:
        with closing(workers.results(work, [tasks[number] for number in left])) as results:
            for due in range(len(tasks)):
                while due not in ready:
                    place, outcome = next(results)
                    ready[left[place]] = outcome
                    if journal and not outcome.stopped:
                        journal.record(tasks[left[place]].key, outcome)
                    on_done(tasks[left[place]], outcome)
                yield ready.pop(due)
    except WorkersLostError as error:
        yield Outcome(stopped=Finding("workers", Status.INCONCLUSIVE, str(error)))


def _distinct(counterexamples: Sequence[Counterexample]) -> list[Counterexample]:
    """The smallest counterexample for each algorithm and property."""
    by_algorithm: dict[str, dict[str, Counterexample]] = {
        c.case.algorithm: {} for c in counterexamples
    }
    for c in sorted(counterexamples, key=_bulk):
        by_algorithm[c.case.algorithm].setdefault(c.violation.property, c)
    return [c for kinds in by_algorithm.values() for c in islice(kinds.values(), _MOST_REPORTS)]


def _bulk(counterexample: Counterexample) -> float:
    """The size by which counterexamples are sorted. Large cases keep their order, and come last."""
    return (
        inf
        if isinstance(counterexample.case, LargeDocument)
        else sum(map(len, counterexample.case.graph))
    )


def _shrunk(
    counterexample: Counterexample,
    implementation: ImplementationUnderTest,
    seconds: float,
    on_smaller: Callable[[Counterexample], None],
) -> Counterexample:
    try:
        return minimised(counterexample, implementation, seconds, on_smaller)
    except UntestableError:
        return counterexample
    finally:
        implementation.close()
