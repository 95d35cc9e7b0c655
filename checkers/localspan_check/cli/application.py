"""The subcommands. Only the one that is asked for is loaded, so that start-up is quick."""

import signal
import socket
import threading
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from importlib import import_module
from typing import Annotated

import typer

from localspan.outputs import sparing_inputs
from localspan_check.cli.interrupts import stop
from localspan_check.cli.options import expanded
from localspan_check.cli.output import say
from localspan_check.status import Status
from localspan_spec.model.plugins import blaming_plugins

COMMANDS = (
    "check",
    "run",
    "replay",
    "errata",
    "prove",
    "worst",
    "vectors",
    "conform",
    "info",
    "query",
    "build",
    "verify",
    "store",
    "scale",
)
"""The subcommands in the order of `--help`. Each is a module of `commands`."""

_SOLVING = {"errata", "prove", "worst"}


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        say(f"localspan {version('localspan')}")
        raise typer.Exit


def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version and exit.")
    ] = False,
) -> None:
    """Specifications, local algorithms and checks for graph spanners.

    Exit status: 0 all holds, 1 a property is violated, 2 bad input or usage, 3 inconclusive,
    4 an environment error or an internal error.
    """


def _application(arguments: list[str]) -> typer.Typer:
    application = typer.Typer(
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    application.callback()(_root)
    for name in [asked for asked in arguments[:1] if asked in COMMANDS] or COMMANDS:
        module = import_module(f"localspan_check.cli.commands.{name}")
        application.command(name)(expanded(module.command))
    return application


def run(arguments: list[str]) -> int:
    """Run a subcommand and return the status that it chose. Any other exception is raised."""
    try:
        with (
            sparing_inputs(arguments[1:]),
            blaming_plugins(),
            stopping_at_once() if _SOLVING & {*arguments[:1]} else nullcontext(),
        ):
            _application(arguments)(arguments, prog_name="localspan")
    except SystemExit as ending:
        # typer exits while it handles the `Exit` or the usage error that carries the status. But it
        # also exits with 1 on a broken pipe or an EOFError, and so does rich.
        cause = ending.__context__
        if isinstance(ending.code, int) and getattr(cause, "exit_code", None) == ending.code:
            return ending.code
        if isinstance(cause, typer.Abort):
            cause = cause.__cause__
        raise cause or ending from None
    return Status.PASSED


@contextmanager
def stopping_at_once() -> Iterator[None]:
    """Within the block, an interrupt ends the process at once and leaves no file half written.

    A `KeyboardInterrupt` would not do: z3's destructors swallow it, and ctypes turns it into
    another error. And Python runs no handler until z3 returns, so a thread waits for the signal.
    """
    is_ours = signal.getsignal(signal.SIGINT) is signal.default_int_handler
    if not is_ours or threading.current_thread() is not threading.main_thread():
        yield
        return
    # `stop` needs it, and would wait for ever on an import that the interrupt had suspended.
    import_module("localspan.atomic")
    listening, told = socket.socketpair()
    told.setblocking(False)

    def wait() -> None:
        while received := listening.recv(1):
            if received[0] == signal.SIGINT:
                stop()

    waiting = threading.Thread(target=wait, daemon=True)
    waiting.start()
    earlier = signal.set_wakeup_fd(told.fileno())
    handler = signal.signal(signal.SIGINT, lambda *_: waiting.join())
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)
        signal.set_wakeup_fd(earlier)
        told.close()
        waiting.join()
        listening.close()
