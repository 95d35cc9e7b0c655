"""Where work is done: on local processes, or on the workers of a Dask scheduler."""

from typing import TYPE_CHECKING, Annotated

import typer

from localspan_check.cli.output import note
from localspan_spec.model.errors import InputError

if TYPE_CHECKING:
    from localspan_check.gate.workers import Workers

Scheduler = Annotated[
    str | None,
    typer.Option(
        "--scheduler", metavar="ADDRESS", help="Use this Dask scheduler's workers, not local ones."
    ),
]


def chosen_workers(jobs: int | None, scheduler: str | None) -> "Workers":
    """Those that `--jobs` and `--scheduler` name."""
    if scheduler is None:
        from localspan_check.gate.workers import LocalWorkers

        return LocalWorkers(jobs)
    if jobs is not None:
        raise InputError("--jobs counts local processes, so it cannot go with --scheduler")
    from localspan_check.gate.cluster import DaskWorkers

    return DaskWorkers(scheduler, notify=note)
