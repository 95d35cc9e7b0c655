"""`localspan scale`: probes and sizes against n and Δ."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from localspan.implementations import implementation_named
from localspan_check.cli import clients, gating, options, placement
from localspan_check.cli.output import note, say, say_json, say_table
from localspan_check.conform.in_process import InProcess
from localspan_check.harness.implementation import REFERENCE, ImplementationUnderTest
from localspan_check.status import Status
from localspan_spec.model.algorithms import ALGORITHMS, algorithm_names
from localspan_spec.model.errors import InputError
from localspan_spec.model.recipe import Independence, Recipe

if TYPE_CHECKING:
    from localspan_check.paper.scale.measure import Job


def command(
    *,
    client_command: clients.Command = None,
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="DIR", help="For the table, JSON and plots.")
    ] = Path("localspan-scale"),
    studies: Annotated[
        list[str] | None,
        typer.Option("--study", metavar="S", help="Only this one, such as k2-degree; repeatable."),
    ] = None,
    algorithms: options.AlgorithmNames = None,
    tiny: Annotated[
        bool, typer.Option("--tiny", help="A trial of seconds, too small for exponents to show.")
    ] = False,
    seed: options.Seed = 0,
    independence: options.IndependenceChoice = Independence.FULL,
    jobs: options.Jobs = None,
    scheduler: placement.Scheduler = None,
    implementation_name: Annotated[
        str | None,
        typer.Option("--implementation", metavar="MODULE:NAME", help="Measure this class too."),
    ] = None,
    how: clients.ClientOptions,
    as_json: options.Json = False,
) -> None:
    """Measure probes and spanner sizes on huge graphs, and fit the paper's exponents."""
    from localspan_check.paper.scale.measure import jobs_for, run
    from localspan_check.paper.scale.studies import STUDIES, studies_of, study_named
    from localspan_check.paper.scale.tables import prepare, tables, write
    from localspan_check.run.workers import WorkersLostError

    with clients.chosen_implementation(
        client_command or None, implementation_name, how, as_json
    ) as implementation:
        other = None if implementation is REFERENCE else implementation
        if other and scheduler:
            raise InputError("a client or a class is measured on this machine: drop --scheduler")
        plugins = [name for name in algorithm_names() if name not in ALGORITHMS]
        if other and not (studies or algorithms):
            algorithms = _offered_by(other)
        wanted = options.chosen(algorithms, () if studies else plugins, implementation_named)
        names = [*(studies or ([] if algorithms else STUDIES))]
        names += [study for algorithm in wanted.names for study in studies_of(algorithm)]
        measured = [algorithm for name in names for algorithm in study_named(name).algorithms]
        workers = placement.chosen_workers(jobs, scheduler, measured)
        planned = jobs_for(names, Recipe(seed, independence=independence), tiny=tiny)
        if other and not any(map(other.offers, measured)):
            gating.require_offered(measured[0], other)
        prepare(output)
        try:
            report = run(
                planned, workers, tiny=tiny, on_done=_noting(planned), implementation=other
            )
        except WorkersLostError as error:
            note(f"inconclusive: {error}")
            if as_json:
                say_json({"error": str(error)})
            raise typer.Exit(Status.INCONCLUSIVE) from None
        for algorithm in filter(implementation.offers, dict.fromkeys(measured)) if other else ():
            most, reason, _ = implementation.most_vertices(algorithm)
            if reason:
                note(f"note: yours got no graph of {algorithm} over {most:,} vertices, as {reason}")
    note(f"wrote {', '.join(write(report, output))} in {output}")
    if as_json:
        say_json(report)
    else:
        for table in tables(report):
            say(table.title)
            say_table(table.headers, table.rows)
            say(f"{table.remark}\n" if table.remark else "")
    for caveat in report.caveats:
        note(f"note: {caveat}")
    if shallow := [result.topic.name for result in report.studies if not result.is_conclusive]:
        note(f"inconclusive: too few queries reached the expensive branch in {', '.join(shallow)}")
    if shallow or wanted.errors:
        raise typer.Exit(Status.INCONCLUSIVE)


def _offered_by(implementation: ImplementationUnderTest) -> list[str]:
    offered = [name for name in implementation.algorithms if name in algorithm_names()]
    if not offered or isinstance(implementation, InProcess):
        raise InputError(
            f"name the algorithm to set {implementation.name} beside, with --algorithm"
        )
    return offered


def _noting(planned: "list[Job]") -> "Callable[[Job], None]":
    waiting = set(planned)

    def on_done(job: "Job") -> None:
        waiting.remove(job)
        if all(other.study != job.study for other in waiting):
            note(f"measured {job.study} ({len(planned) - len(waiting)} of {len(planned)} points)")

    return on_done
