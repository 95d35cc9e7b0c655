"""`localspan conform`: the gate, on a program in any language."""

from typing import Annotated

import typer

from localspan_check.cli import clients, gating, options, reading
from localspan_check.conform import drawing
from localspan_check.conform.limits import Limits
from localspan_check.conform.messages import Mode
from localspan_check.gate.run import ENGINES, plans_for
from localspan_check.gate.tasks import Level, Request
from localspan_check.gate.workers import LocalWorkers
from localspan_check.reports import Folder
from localspan_spec.model.errors import InputError
from localspan_spec.model.recipe import Recipe


def command(
    client_command: clients.Command = None,
    algorithms: options.AlgorithmNames = None,
    mode: clients.ModeChoice = Mode.EXACT,
    level: gating.LevelChoice = Level.QUICK,
    seed: options.Seed = 0,
    engines: gating.Engines = None,
    graphs: Annotated[
        list[str] | None,
        typer.Option("--graph", metavar="GRAPH", help="Ask every edge of this file; repeatable."),
    ] = None,
    fail_fast: gating.FailFast = False,
    reports: gating.Reports = None,
    jobs: Annotated[
        int | None,
        typer.Option(
            "--jobs",
            "-j",
            min=1,
            metavar="N",
            help="If unset, 1 at the quick level, else all cores.",
        ),
    ] = None,
    waived: clients.Waive = None,
    isolate: clients.Isolate = False,
    timeout: clients.Timeout = clients.DEFAULT.timeout,
    max_line: clients.MaxLine = clients.DEFAULT.max_line,
    max_stderr: clients.MaxStderr = clients.DEFAULT.max_stderr,
    as_json: options.Json = False,
) -> None:
    """Check another implementation, over JSON lines on its standard input and output."""
    if graphs and engines:
        raise InputError("--engine chooses among generated cases, so it cannot go with --graph")
    limits = Limits(timeout, max_line, max_stderr)
    if reports:
        # If the handshake fails, an earlier run's reports must not pass for this one's.
        Folder(reports).clear()
    with clients.connected(client_command, mode, waived, isolate, limits, as_json) as client:
        request = Request(level, gating.chosen_algorithms(algorithms, client), client, Recipe(seed))
        if graphs:
            from localspan_check.engines.real import plan_on

            loaded = {path: reading.load(path) for path in dict.fromkeys(graphs)}
            arrays = {path: file.graph for path, file in loaded.items()}
            labels = {path: file.labels for path, file in loaded.items()}
            plans = [plan_on(request, arrays, all_edges=True, labels=labels)]
        else:
            plans = plans_for(request, engines or ENGINES)
            if client.tapes and not engines:
                plans.insert(0, drawing.plan(client, request.algorithms))
        gating.run_and_exit(
            request,
            plans,
            LocalWorkers(jobs or (1 if level is Level.QUICK else None)),
            fail_fast=fail_fast,
            reports=reports,
            as_json=as_json,
        )
