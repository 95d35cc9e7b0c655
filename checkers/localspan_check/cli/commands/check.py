"""`localspan check`: the gate, and the state on disk from which a long run resumes."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Annotated

import typer

from localspan.outputs import declare_input, file_identity, is_input
from localspan_check.cli import clients, gating, options, placement, reading
from localspan_check.cli.output import note
from localspan_check.conform.in_process import implementation_at
from localspan_check.engines.catalogue import ENGINES, plans_for
from localspan_check.harness.level import Level
from localspan_check.run.journal import (
    Journal,
    identity,
    module_version,
    open_journal,
    read_journal,
)
from localspan_check.run.tasks import Plan, Request, Shard
from localspan_check.status import Status
from localspan_spec.model.errors import InputError
from localspan_spec.model.recipe import Independence, Recipe

State = Annotated[
    Path | None,
    typer.Option(
        "--state",
        metavar="PATH",
        help="Record finished tasks here, and resume from it. Deep runs and shards have a default.",
    ),
]
ShardChoice = Annotated[
    str, typer.Option("--shard", metavar="I/N", help="Do only the I-th of N shares of the tasks.")
]
Merge = Annotated[
    list[Path] | None,
    typer.Option("--merge", metavar="PATH", help="Take in the state of a shard; repeatable."),
]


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
    state: State = None,
    shard: ShardChoice = "1/1",
    merge: Merge = None,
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
    weighted = hints.weight is not None
    stretch = held_to.stretch_of_greedy(algorithms, graphs, hints.weight)
    most_declared = None if stretch else held_to.most_declared
    implementation = implementation_at(implementation_name, held_to.waived or (), most_declared)
    recipe = Recipe.parse(seed=seed, k=k, alpha=alpha, independence=independence, stretch=stretch)
    if weighted and not graphs:
        raise InputError("--weight names the lengths of a graph file, and none is given")
    chosen = gating.chosen_algorithms(
        algorithms, implementation, weighted=weighted if graphs else None
    )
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
            kept = _kept_state(state, share, merge or (), run, plans)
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


@contextmanager
def _kept_state(
    path: Path | None,
    shard: Shard,
    merge: Sequence[Path],
    run: Mapping[str, str],
    plans: Sequence[Plan],
) -> Iterator[Journal]:
    """The journal at `path`. A default one is removed when nothing is left to resume or merge."""
    share = f"-{shard.number}of{shard.total}" if shard.total > 1 else ""
    used = path or Path(f"localspan-{run['level']}{share}.state")
    if is_input(used):
        raise InputError(f"the state {used} is the input; name another with --state")
    for state in (used, *merge):
        declare_input(state)
    others = [read_journal(other, run) for other in merge]
    tasks = [task for plan in plans for task in plan.tasks]
    wanted = {tasks[number].key for number in shard.numbers(len(tasks))}
    with open_journal(used, run) as journal:
        for other in others:
            for key, outcome in other.items():
                journal.record(key, outcome)
        done = len(wanted & journal.done.keys())
        note(f"state in {used}: {done:,} of {len(wanted):,} tasks are done")
        try:
            yield journal
        except BaseException as ending:
            concluded = isinstance(ending, typer.Exit) and (
                ending.exit_code == Status.VIOLATED or wanted <= journal.done.keys()
            )
            is_named = path is not None or file_identity(used) in map(file_identity, merge)
            if not is_named and (not journal.done or (concluded and not share)):
                used.unlink(missing_ok=True)
            raise
