"""`localspan check`: the gate."""

from typing import Annotated

import typer

from localspan_check.cli import gating, options, reading
from localspan_check.gate.run import ENGINES, plans_for
from localspan_check.gate.tasks import Level, Request
from localspan_check.gate.workers import LocalWorkers
from localspan_check.subject import subject_named
from localspan_spec.model.errors import InputError
from localspan_spec.model.recipe import Independence, Recipe


def command(
    graphs: Annotated[
        list[str] | None,
        typer.Argument(metavar="[GRAPH]...", help="Check on these files, under both profiles."),
    ] = None,
    algorithms: options.AlgorithmNames = None,
    level: gating.LevelChoice = Level.STANDARD,
    seed: options.Seed = 0,
    engines: gating.Engines = None,
    fail_fast: gating.FailFast = False,
    reports: gating.Reports = None,
    implementation: gating.Implementation = None,
    jobs: options.Jobs = None,
    all_edges: Annotated[
        bool, typer.Option("--all-edges", help="Ask every edge of a file, however long it takes.")
    ] = False,
    k: options.K = 3,
    alpha: options.Alpha = "0.5",
    independence: options.IndependenceChoice = Independence.FULL,
    format: reading.Format = None,
    encoding: reading.Encoding = None,
    header: reading.Header = None,
    delimiter: reading.Delimiter = None,
    columns: reading.Columns = None,
    comments: reading.Comments = None,
    as_json: options.Json = False,
) -> None:
    """Check that the local answers are the specified spanner, within every bound."""
    subject = subject_named(implementation)
    recipe = Recipe.parse(seed=seed, k=k, alpha=alpha, independence=independence)
    request = Request(level, gating.chosen_algorithms(algorithms, subject), subject, recipe)
    if graphs and engines:
        raise InputError("--engine chooses among generated cases, so it cannot go with a graph")
    if graphs:
        from localspan_check.engines.real import plan_on

        hints = (format, encoding, header, delimiter, columns, comments)
        loaded = {path: reading.load(path, *hints).graph for path in dict.fromkeys(graphs)}
        plans = [plan_on(request, loaded, all_edges=all_edges)]
    else:
        plans = plans_for(request, engines or ENGINES)
    gating.run_and_exit(
        request, plans, LocalWorkers(jobs), fail_fast=fail_fast, reports=reports, as_json=as_json
    )
