"""Results go to standard output, notes to standard error, and users' text stays text."""

import io
import json
import os
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress

from localspan_check.words import printable

STANDARD_OUTPUT = "standard output"
"""The `filename` of an `OSError` in writing a result."""


def prepare() -> None:
    """Let the streams take any text, and make a closed stream drop what is sent to it."""
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, "w"))  # noqa: SIM115
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")


def flush() -> None:
    """Send the results on, while a failure to do so can still decide the status."""
    with _writing_results():
        sys.stdout.flush()


def finish() -> None:
    """Drop what cannot be written. Python would try again at exit, and change the status."""
    for stream, original in ((sys.stdout, sys.__stdout__), (sys.stderr, sys.__stderr__)):
        try:
            stream.flush()
        except OSError:
            if original is not None and stream is original:
                os.dup2(os.open(os.devnull, os.O_WRONLY), original.fileno())


@contextmanager
def _writing_results() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        error.filename = STANDARD_OUTPUT
        raise


def say(text: str = "") -> None:
    """Print a result."""
    with _writing_results():
        print(printable(text))


def note(text: str) -> None:
    """Print a remark that is no part of the result. If it cannot be printed, the work goes on."""
    with suppress(OSError):
        print(printable(text), file=sys.stderr)


def say_json(value: object) -> None:
    """Print plain data, dataclasses or structs as one line of JSON."""
    import msgspec

    line = json.dumps(msgspec.to_builtins(value))
    with _writing_results():
        print(line)


def say_table(headers: Sequence[str], rows: Iterable[Sequence[str | int]]) -> None:
    """Print a table. Integers get thousands separators, and their columns align right."""
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    body = list(rows)
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for column, header in enumerate(headers):
        numeric = any(isinstance(row[column], int) for row in body)
        table.add_column(Text(header), justify="right" if numeric else "left", overflow="fold")
    for row in body:
        table.add_row(*(Text(f"{c:,}" if isinstance(c, int) else printable(c)) for c in row))
    with _writing_results():
        Console(width=None if sys.stdout.isatty() else 200).print(table)
