"""The options that name an implementation under test, and say how it is run."""

from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass
from typing import Annotated

import typer

from localspan.outputs import spare
from localspan_check.cli.options import OptionGroup
from localspan_check.cli.output import note, say_json
from localspan_check.conform.client import Client
from localspan_check.conform.in_process import implementation_at
from localspan_check.conform.messages import Mode
from localspan_check.conform.process import Limits
from localspan_check.harness.implementation import ImplementationUnderTest, UntestableError
from localspan_spec.model.errors import InputError

Command = Annotated[
    list[str] | None,
    typer.Argument(metavar="-- COMMAND", help="The program that speaks the protocol."),
]


@dataclass(frozen=True)
class HeldTo(OptionGroup):
    """The options that say which bounds a user's implementation is held to."""

    waived: Annotated[
        list[str] | None,
        typer.Option(
            "--waive", metavar="BOUND", help="Leave size or probes unchecked; repeatable."
        ),
    ] = None
    stretch: Annotated[
        int | None,
        typer.Option("--stretch", metavar="T", help="In valid mode, the most that it may declare."),
    ] = None


@dataclass(frozen=True)
class ClientOptions(HeldTo):
    """How a client is run, and what it is held to."""

    mode: Annotated[
        Mode, typer.Option("--mode", help="The specified spanner, or any within declared bounds.")
    ] = Mode.EXACT
    isolate: Annotated[
        bool,
        typer.Option("--isolate", help="Restart the client for every fresh query. This is slow."),
    ] = False
    timeout: Annotated[
        float,
        typer.Option("--timeout", metavar="SECONDS", help="For the handshake, a case or a query."),
    ] = Limits.timeout
    max_line: Annotated[
        int, typer.Option("--max-line", metavar="BYTES", help="The longest line from the client.")
    ] = Limits.max_line
    max_stderr: Annotated[
        int,
        typer.Option(
            "--max-stderr", metavar="BYTES", help="The most standard error for one query."
        ),
    ] = Limits.max_stderr

    @property
    def limits(self) -> Limits:
        """The time and the bytes that the client may use."""
        return Limits(self.timeout, self.max_line, self.max_stderr)


def spare_files(command: Sequence[str] | None) -> None:
    """Keep outputs off any file that a word of the client's command, or its `=FILE`, names."""
    for word in command or ():
        spare(word)
        spare(word.partition("=")[2])


@contextmanager
def connected(command: Sequence[str] | None, how: ClientOptions, as_json: bool) -> Iterator[Client]:
    """Start the client, and stop it when the block ends."""
    with _ending_if_untestable(as_json):
        client = Client(
            command or (),
            how.mode,
            how.limits,
            waived=how.waived or (),
            isolate=how.isolate,
            stretch=how.stretch,
        )
        with closing(client):
            yield client


@contextmanager
def chosen_implementation(
    command: Sequence[str] | None,
    implementation_name: str | None,
    how: ClientOptions,
    as_json: bool,
) -> Iterator[ImplementationUnderTest]:
    """The client of `command`, the class of `implementation_name`, or else the reference."""
    if command and implementation_name:
        raise InputError("give --implementation or a command after --, not both")
    if command:
        spare_files(command)
        with connected(command, how, as_json) as client:
            yield client
        return
    if how != ClientOptions(how.waived, how.stretch):
        raise InputError("--mode, --isolate and the limits are for a client: add -- COMMAND...")
    with _ending_if_untestable(as_json):
        yield implementation_at(implementation_name, how.waived or (), how.stretch)


@contextmanager
def _ending_if_untestable(as_json: bool) -> Iterator[None]:
    try:
        yield
    except UntestableError as error:
        note(f"error: {error.message}")
        if as_json:
            say_json({"error": error.message})
        raise typer.Exit(error.status) from None
