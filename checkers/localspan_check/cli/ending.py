"""Giving every way of ending its status.

Only the standard library is loaded outside the guard, so a broken installation is caught too.
"""

import json
import os
import sys
from contextlib import suppress

from localspan_check.cli import output
from localspan_check.cli.interrupted import INTERRUPTED, is_interrupt
from localspan_check.cli.memory import loading_with_care
from localspan_check.cli.trouble import READER_GONE, TROUBLE, explained
from localspan_check.status import Status
from localspan_spec.model.errors import InputError


def status_of(arguments: list[str]) -> int:
    """Run the command line."""
    is_closed = sys.stdout is None
    output.prepare()
    status: int
    try:
        if is_closed:
            raise InputError("cannot write standard output: it is closed")
        status = _verdict(arguments)
        output.flush()
    except BrokenPipeError:
        status = READER_GONE
    except BaseException as error:
        if is_interrupt(error):
            status = INTERRUPTED
        else:
            status = Status.BAD_INPUT if isinstance(error, InputError) else TROUBLE
            # With no memory or no room left, the status may be all that can be said.
            with suppress(Exception):
                _report(error, "--json" in arguments)
    output.finish()
    return status


def _verdict(arguments: list[str]) -> int:
    with loading_with_care():
        from localspan_check.cli.application import run

        return run(arguments)


def _report(error: BaseException, as_json: bool) -> None:
    message = str(error) if isinstance(error, InputError) else explained(error)
    if os.environ.get("LOCALSPAN_TRACEBACK"):
        from traceback import format_exception

        output.note("".join(format_exception(error)))
    output.note(f"error: {message}")
    if as_json:
        print(json.dumps({"error": message}))
