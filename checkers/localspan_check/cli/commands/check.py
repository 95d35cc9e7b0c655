"""`localspan check`: the gate."""

from contextlib import ExitStack
from typing import Annotated

import typer

from localspan_check.cli import clients, gating, options, placement, reading, resuming
from localspan_check.conform.in_process import implementation_at
from localspan_check.engines.catalogue import ENGINES, plans_for
from localspan_check.harness.level import Level
from localspan_check.run.identity import identity, module_version
from localspan_check.run.tasks import Request, Shard
from localspan_spec.model.errors import InputError
from localspan_spec.model.recipe import Independence, Recipe


def command(
    *,
    graphs: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[GRAPH]...", help="Check on these files or formulas, under both profiles."
        ),
    ] = None,
    algorithms: options.AlgorithmNames = None,
    level: gating.LevelChoice = Level.STANDARD,
    seed: options.Seed = 0,
    engines: gating.Engines = None,
    fail_fast: gating.FailFast = False,
    no_shrink: gating.NoShrink = False,
    reports: gating.Reports = None,
    implementation_name: gating.ImplementationName = None,
    held_to: clients.HeldTo,
    jobs: options.Jobs = None,
    scheduler: placement.Scheduler = None,
    state: resuming.State = None,
    shard: resuming.ShardChoice = "1/1",
    merge: resuming.Merge = None,
    vertices: Annotated[
        int | None,
        typer.Option(
            "--vertices", metavar="N", help="List all graphs up to this size; from 9 on, by nauty."
        ),
    ] = None,
    all_edges: Annotated[
        bool, typer.Option("--all-edges", help="Ask every edge of a file, however long it takes.")
    ] = False,
    k: options.K = 3,
    alpha: options.Alpha = "0.5",
    independence: options.IndependenceChoice = Independence.FULL,
    hints: reading.Reading,
    verbose: gating.Verbose = False,
    as_json: options.Json = False,
) -> None:
    """Check that the local answers are the specified spanner, within every bound."""
    implementation = implementation_at(implementation_name, held_to.waived or (), held_to.stretch)
    recipe = Recipe.parse(seed=seed, k=k, alpha=alpha, independence=independence)
    chosen = gating.chosen_algorithms(algorithms, implementation)
    request = Request(level, chosen.names, implementation, recipe, vertices)
    share, workers = Shard.parse(shard), placement.chosen_workers(jobs, scheduler, chosen.names)
    resumable = bool(level is Level.DEEP or state or merge or share.total > 1)
    inputs = {}
    if implementation_name:
        inputs["implementation's source"] = module_version(implementation_name.partition(":")[0])
    if vertices is not None and (graphs or "exhaustive" not in (engines or ENGINES)):
        raise InputError("--vertices is for the exhaustive engine, which this run leaves out")
    if graphs and engines:
        raise InputError("--engine chooses among generated cases, so it cannot go with a graph")
    if graphs:
        plans, content = gating.plans_on(request, graphs, hints, all_edges=all_edges)
        inputs |= {"graphs": content, "all edges": str(all_edges)}
    else:
        plans = plans_for(request, engines or ENGINES)
    plans += gating.left_out(chosen)
    with ExitStack() as stack:
        journal = None
        if resumable:
            run = identity(request, plans, **inputs)
            kept = resuming.kept_state(state, share, merge or (), run, plans)
            journal = stack.enter_context(kept)
        gating.run_and_exit(
            request,
            plans,
            workers,
            fail_fast=fail_fast,
            reports=reports,
            as_json=as_json,
            verbose=verbose,
            shrink=not no_shrink,
            journal=journal,
            shard=share,
            implementation_name=implementation_name,
        )
