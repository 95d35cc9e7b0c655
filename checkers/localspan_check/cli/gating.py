"""What the commands that run the gate have in common: options, progress, summary and reports."""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, NoReturn

import typer

from localspan_check.cli import summary
from localspan_check.cli.output import note, say, say_json
from localspan_check.cli.progress import progress
from localspan_check.gate.journal import Journal
from localspan_check.gate.run import ENGINES, run_gate
from localspan_check.gate.shards import WHOLE_RUN, Shard
from localspan_check.gate.tasks import Level, Plan, Request, Task
from localspan_check.gate.verdict import Verdict
from localspan_check.gate.workers import Workers
from localspan_check.reports import Explanation, Folder, case_file, explain, write_reports
from localspan_check.status import Status
from localspan_check.subject import Subject
from localspan_spec.model.algorithms import algorithm_named
from localspan_spec.model.errors import InputError

DEFAULT_REPORTS = Path("localspan-reports")

LevelChoice = Annotated[Level, typer.Option("--level", help="How much work to do.")]
Engines = Annotated[
    list[str] | None,
    typer.Option("--engine", metavar="E", help=f"Only this of {', '.join(ENGINES)}; repeatable."),
]
FailFast = Annotated[bool, typer.Option("--fail-fast", help="Stop at the first violation.")]
Reports = Annotated[
    Path | None,
    typer.Option(
        "--reports",
        metavar="DIR",
        help=f"Write reports here, even on a pass. If unset, a failure's go to {DEFAULT_REPORTS}.",
    ),
]
Implementation = Annotated[
    str | None,
    typer.Option(
        "--implementation", metavar="MODULE:NAME", help="Check this in place of the reference."
    ),
]


def chosen_algorithms(names: Sequence[str] | None, subject: Subject) -> tuple[str, ...]:
    """Those named, or all that the subject offers."""
    for name in names or ():
        if algorithm_named(name).name not in subject.algorithms:
            offered = ", ".join(subject.algorithms)
            raise InputError(f"{subject.name} does not offer {name}, only {offered}")
    return tuple(name for name in subject.algorithms if not names or name in names)


@contextmanager
def _progress(
    plans: Sequence[Plan], journal: Journal | None, shard: Shard
) -> Iterator[Callable[[Task], None]]:
    """A bar on a terminal. Elsewhere, a run that keeps a state notes each percent that it gains."""
    everything = [task for plan in plans for task in plan.tasks]
    tasks = [everything[number] for number in shard.numbers(len(everything))]
    earlier = [task for task in tasks if journal and task.key in journal.done]
    total = sum(task.cost for task in tasks)
    count, spent = len(earlier), sum(task.cost for task in earlier)

    def on_done(task: Task) -> None:
        nonlocal count, spent
        advance(task.cost)
        before, spent, count = spent, spent + task.cost, count + 1
        percent, earlier_percent = (round(100 * cost / (total or 1)) for cost in (spent, before))
        if journal and percent > earlier_percent and not sys.stderr.isatty():
            note(f"checking: {percent}%, {count:,} of {len(tasks):,} tasks")

    with progress("checking", total) as advance:
        advance(spent)
        yield on_done


def run_and_exit(
    request: Request,
    plans: Sequence[Plan],
    workers: Workers,
    *,
    fail_fast: bool,
    reports: Path | None,
    as_json: bool,
    journal: Journal | None = None,
    shard: Shard = WHOLE_RUN,
    implementation: str | None = None,
) -> NoReturn:
    """Run the gate, say what it found, and exit with its status."""
    if reports:
        Folder(reports).clear()
    with _progress(plans, journal, shard) as on_done:
        verdict = run_gate(
            request,
            plans,
            workers,
            fail_fast=fail_fast,
            on_done=on_done,
            journal=journal,
            shard=shard,
        )
    if as_json:
        say_json(verdict)
    else:
        summary.show(verdict)
    # Reports that an earlier failure left in the default folder must not pass for this run's.
    folder = Folder(reports or DEFAULT_REPORTS)
    explained, status = list[str](), verdict.status
    if reports or verdict.counterexamples or folder.has_reports:
        explanations = [explain(found, request.subject) for found in verdict.counterexamples]
        explained, written = saved(verdict, request.subject, folder, implementation, explanations)
        if reports and not written and status is not Status.VIOLATED:
            status = Status.BAD_INPUT
    if not as_json:
        for text in explained:
            say(f"\n{text}")
        if verdict.stopped:
            say(f"\nstopped: {verdict.stopped.detail}")
        say(f"\n{summary.closing_line(verdict)}")
    raise typer.Exit(status)


def saved(
    verdict: Verdict,
    subject: Subject,
    folder: Folder,
    implementation: str | None,
    explanations: Sequence[Explanation],
) -> tuple[list[str], bool]:
    """The text for each counterexample, and whether the reports could be written.

    If they could not, each text ends with its case, so that nothing is lost.
    """
    try:
        texts = write_reports(
            verdict, subject, folder, implementation=implementation, explanations=explanations
        )
    except InputError as error:
        note(f"error: {error}")
        return [
            f"{e.text(brief=True)}\n\nThe case could not be saved, so here it is:\n"
            + case_file(e.found, subject).rstrip()
            for e in explanations
        ], False
    return texts, True
