"""The options of a long run: its state on disk, and its shards."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer

from localspan.outputs import declare_input, file_identity, is_input
from localspan_check.cli.output import note
from localspan_check.run.journal import Journal, open_journal, read_journal
from localspan_check.run.tasks import Plan, Shard
from localspan_check.status import Status
from localspan_spec.model.errors import InputError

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


@contextmanager
def kept_state(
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
    own = {tasks[number].key for number in shard.numbers(len(tasks))}
    with open_journal(used, run) as journal:
        for other in others:
            for key, outcome in other.items():
                journal.record(key, outcome)
        done = len(own & journal.done.keys())
        note(f"state in {used}: {done:,} of {len(own):,} tasks are done")
        try:
            yield journal
        except BaseException as ending:
            concluded = isinstance(ending, typer.Exit) and (
                ending.exit_code == Status.VIOLATED or own <= journal.done.keys()
            )
            is_named = path is not None or file_identity(used) in map(file_identity, merge)
            if not is_named and (not journal.done or (concluded and not share)):
                used.unlink(missing_ok=True)
            raise
