"""`localspan conform`: the gate, on a program in any language."""

from dataclasses import replace
from typing import Annotated

import typer

from localspan.outputs import declare_input
from localspan_check.cli import clients, gating, options, reading
from localspan_check.conform import tape_vectors
from localspan_check.conform.client import Client, require_posix
from localspan_check.engines.catalogue import ENGINES, plans_for
from localspan_check.harness.level import Level
from localspan_check.reports import Folder
from localspan_check.run.tasks import Request
from localspan_check.run.workers import LocalWorkers
from localspan_spec.model.errors import InputError
from localspan_spec.model.recipe import Recipe


def command(
    *,
    client_command: clients.Command = None,
    algorithms: options.AlgorithmNames = None,
    level: gating.LevelChoice = Level.QUICK,
    seed: options.Seed = 0,
    engines: gating.Engines = None,
    graphs: Annotated[
        list[str] | None,
        typer.Option("--graph", metavar="GRAPH", help="A file, a store or a formula; repeatable."),
    ] = None,
    weight: Annotated[
        str | None,
        typer.Option("--weight", metavar="W", help="The column or attribute of a graph's lengths."),
    ] = None,
    function: Annotated[
        str | None,
        typer.Option(
            "--implementation",
            metavar="FILE.py:FUNCTION",
            help="In global mode, a Python function in place of a command.",
        ),
    ] = None,
    fail_fast: gating.FailFast = False,
    no_shrink: gating.NoShrink = False,
    reports: gating.Reports = None,
    jobs: Annotated[
        int | None,
        typer.Option(
            "--jobs",
            "-j",
            min=1,
            metavar="N",
            help="How many clients run at once; all cores if unset.",
        ),
    ] = None,
    how: clients.ClientOptions,
    program: clients.ProgramOptions,
    verbose: gating.Verbose = False,
    as_json: options.Json = False,
) -> None:
    """Check another program: an LCA, or with --mode global one that reads a whole graph."""
    require_posix()
    if graphs and engines:
        raise InputError("--engine chooses among generated cases, so it cannot go with --graph")
    if function and how.mode is not clients.Conformance.GLOBAL:
        raise InputError("a function needs --mode global; for an LCA's class, use localspan check")
    if weight is not None and not graphs:
        raise InputError("--weight names the lengths of a --graph; for generated ones, --weighted")
    if weight is not None and how.mode is clients.Conformance.GLOBAL:
        program = replace(program, weighted=True)
    is_exact = how.mode is clients.Conformance.EXACT
    if stretch := how.stretch_of_greedy(algorithms, graphs, weight) if is_exact else None:
        how = replace(how, stretches=None)
    clients.spare_files(client_command)
    for graph in graphs or ():
        declare_input(graph)
    if reports:
        # If the handshake fails, an earlier run's reports must not pass for this one's.
        Folder(reports).clear()
    with clients.chosen_implementation(
        client_command or (), function, how, as_json, program
    ) as client:
        chosen = gating.chosen_algorithms(algorithms, client, weighted=weight is not None)
        request = Request(level, chosen.names, client, Recipe(seed, stretch=stretch))
        if graphs:
            plans = gating.plans_on(
                request, graphs, reading.Reading(weight=weight), all_edges=True
            )[0]
        else:
            plans = plans_for(request, engines or ENGINES)
            if isinstance(client, Client) and client.tapes and not engines:
                plans.insert(0, tape_vectors.plan(client, request.algorithms))
        gating.run_and_exit(
            request,
            [*plans, *gating.left_out(chosen)],
            LocalWorkers(jobs),
            fail_fast=fail_fast,
            reports=reports,
            as_json=as_json,
            verbose=verbose,
            shrink=not no_shrink,
        )
