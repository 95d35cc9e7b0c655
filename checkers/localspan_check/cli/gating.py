"""What the commands that run the gate have in common: options, progress, summary and reports."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, NoReturn

import typer

from localspan_check.cli import summary
from localspan_check.cli.output import say, say_json
from localspan_check.cli.progress import progress
from localspan_check.gate.run import ENGINES, run_gate
from localspan_check.gate.tasks import Level, Plan, Request
from localspan_check.gate.workers import Workers
from localspan_check.reports import write_reports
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


def run_and_exit(
    request: Request,
    plans: Sequence[Plan],
    workers: Workers,
    *,
    fail_fast: bool,
    reports: Path | None,
    as_json: bool,
) -> NoReturn:
    """Run the gate, say what it found, and exit with its status."""
    with progress("checking", sum(task.cost for p in plans for task in p.tasks)) as advance:
        verdict = run_gate(
            request, plans, workers, fail_fast=fail_fast, on_done=lambda task: advance(task.cost)
        )
    if as_json:
        say_json(verdict)
    else:
        summary.show(verdict)
    explained = []
    if reports or verdict.counterexamples:
        explained = write_reports(verdict, request.subject, reports or DEFAULT_REPORTS)
    if not as_json:
        for text in explained:
            say(f"\n{text}")
        if verdict.stopped:
            say(f"\nstopped: {verdict.stopped.detail}")
        say(f"\n{summary.closing_line(verdict)}")
    raise typer.Exit(verdict.status)
