"""Where work is done: on local processes, or on the workers of a Dask scheduler."""

from collections.abc import Iterator, Sequence
from typing import Annotated, TypeVar

import typer

from localspan_check.cli.output import note
from localspan_check.run.workers import LocalWorkers, Workers, WorkersLostError
from localspan_check.status import Status
from localspan_spec.model.errors import InputError

_Result = TypeVar("_Result")

Scheduler = Annotated[
    str | None,
    typer.Option(
        "--scheduler", metavar="ADDRESS", help="Use this Dask scheduler's workers, not local ones."
    ),
]


def chosen_workers(jobs: int | None, scheduler: str | None, algorithms: Sequence[str]) -> Workers:
    """The workers that `--jobs` and `--scheduler` ask for, ready for these algorithms."""
    if scheduler is None:
        return LocalWorkers(jobs)
    if jobs is not None:
        raise InputError("--jobs counts local processes, so it cannot go with --scheduler")
    from localspan_check.run.dask_workers import DaskWorkers

    return DaskWorkers(scheduler, notify=note, algorithms=algorithms)


def unless_lost(results: Iterator[_Result]) -> Iterator[_Result]:
    """Pass the results on. If the workers are lost first, end the command as inconclusive."""
    try:
        yield from results
    except WorkersLostError as error:
        note(f"stopped: {error}")
        raise typer.Exit(Status.INCONCLUSIVE) from None
