"""The options that say how to run a client, for `conform` and `replay`."""

from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from typing import Annotated

import typer

from localspan_check.cli.output import note, say_json
from localspan_check.conform.client import Client
from localspan_check.conform.limits import Limits
from localspan_check.conform.messages import Mode
from localspan_check.subject import SubjectError

DEFAULT = Limits()

Command = Annotated[
    list[str] | None,
    typer.Argument(metavar="-- COMMAND", help="The program that speaks the protocol."),
]
ModeChoice = Annotated[
    Mode, typer.Option("--mode", help="The specified spanner, or any within declared bounds.")
]
Waive = Annotated[
    list[str] | None,
    typer.Option("--waive", metavar="BOUND", help="Leave size or probes unchecked; repeatable."),
]
Isolate = Annotated[
    bool, typer.Option("--isolate", help="Restart the client for every fresh query. This is slow.")
]
Timeout = Annotated[
    float,
    typer.Option("--timeout", metavar="SECONDS", help="For the handshake, a case or a query."),
]
MaxLine = Annotated[
    int, typer.Option("--max-line", metavar="BYTES", help="The longest line from the client.")
]
MaxStderr = Annotated[
    int,
    typer.Option("--max-stderr", metavar="BYTES", help="The most standard error for one query."),
]


@contextmanager
def connected(
    command: Sequence[str] | None,
    mode: Mode,
    waived: Sequence[str] | None,
    isolate: bool,
    limits: Limits,
    as_json: bool,
) -> Iterator[Client]:
    """The client, for as long as the block lasts. One that cannot be tested ends the command."""
    try:
        client = Client(command or (), mode, limits, waived=waived or (), isolate=isolate)
        with closing(client):
            yield client
    except SubjectError as error:
        note(f"error: {error.message}")
        if as_json:
            say_json({"error": error.message})
        raise typer.Exit(error.status) from None
