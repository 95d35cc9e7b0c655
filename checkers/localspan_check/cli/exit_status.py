"""Giving every way in which a command can end its exit status, and an error its one line.

This module loads no third-party package, so it can report a broken installation too.
"""

import errno
import json
import mmap
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from localspan_check.cli import output
from localspan_check.cli.interrupts import INTERRUPTED, is_interrupt
from localspan_check.status import Status
from localspan_spec.model.errors import InputError

ENVIRONMENT_ERROR = 4
BROKEN_PIPE = 141
_LONGEST = 240
_NO_MEMORY = ("out of memory", "cannot allocate memory", "failed to map segment", "bad_alloc")
"""How z3, the dynamic loader and C++ report a lack of memory, in errors of other types."""
_LOADING_BLAS = ("numpy", "scipy.linalg", "scipy.special")
_ROOM = 96 * 2**20
"""The bytes that OpenBLAS needs for its code and one buffer."""


def status_of(arguments: list[str]) -> int:
    """Run the command line and return its exit status. No exception escapes."""
    is_closed = sys.stdout is None
    output.prepare()
    status: int
    try:
        if is_closed:
            raise InputError("cannot write standard output: it is closed")
        status = _verdict(arguments)
        output.flush()
    except BrokenPipeError:
        status = BROKEN_PIPE
    except BaseException as error:
        if is_interrupt(error):
            status = INTERRUPTED
        else:
            status = Status.BAD_INPUT if isinstance(error, InputError) else ENVIRONMENT_ERROR
            # With no memory or no room left, the status may be all that can be said.
            with suppress(Exception):
                _report(error, "--json" in arguments)
    output.finish()
    return status


def _verdict(arguments: list[str]) -> int:
    with _checking_room_for_blas():
        from localspan_check.cli.application import run

        return run(arguments)


def _report(error: BaseException, as_json: bool) -> None:
    message = str(error) if isinstance(error, InputError) else _described(error)
    if os.environ.get("LOCALSPAN_TRACEBACK"):
        from traceback import format_exception

        output.note("".join(format_exception(error)))
    output.note(f"error: {message}")
    if as_json:
        print(json.dumps({"error": message}))


def _described(error: BaseException) -> str:
    """One line on an error that no command expects: an environment error or a bug."""
    if shortage := list(filter(_is_for_memory, _chain(error))):
        detail = _short(shortage[-1])
        return "there is not enough memory" + (f" ({detail})" if detail else "")
    if isinstance(error, ImportError):
        package = (error.name or "a package").partition(".")[0]
        cause = _short(_chain(error)[-1])
        return f"cannot load {package} ({cause}); install localspan again, with its dependencies"
    if isinstance(error, OSError):
        try:
            # Results that typer wrote are still in the buffer, and fail again.
            output.flush()
        except OSError as again:
            error = again
        reason = error.strerror or _short(error)
        if error.filename == output.STANDARD_OUTPUT:
            return f"cannot write standard output: {reason}"
        return f"{error.filename or 'the system reported an error'}: {reason}"
    if isinstance(error, RuntimeError) and "can't start new thread" in str(error):
        return "there is not enough memory for a thread, or the limit on threads is reached"
    return (
        f"internal error: {type(error).__name__}: {_short(error)}{_place(error)}; "
        "set LOCALSPAN_TRACEBACK=1 for the details"
    )


def _chain(error: BaseException) -> list[BaseException]:
    """The error, and those that it was raised from."""
    chain = [error]
    while (cause := chain[-1].__cause__) is not None and cause not in chain:
        if cause.__traceback__ is None:
            break  # It was never raised: a pool of processes keeps a worker's traceback here.
        chain.append(cause)
    return chain


def _is_for_memory(error: BaseException) -> bool:
    if isinstance(error, MemoryError) or getattr(error, "errno", None) == errno.ENOMEM:
        return True
    return any(words in str(error).lower() for words in _NO_MEMORY)


def _short(error: BaseException) -> str:
    text = " ".join(str(error).split())
    return text if len(text) <= _LONGEST else text[: _LONGEST - 3] + "..."


def _place(error: BaseException) -> str:
    if (last := error.__traceback__) is None:
        return ""
    while last.tb_next is not None:
        last = last.tb_next
    frame = last.tb_frame
    return f" (in {frame.f_code.co_name}, {frame.f_globals.get('__name__')}:{last.tb_lineno})"


class _RoomCheck:
    """An import hook that loads nothing, but raises if OpenBLAS would not fit in memory."""

    def find_spec(self, name: str, *details: object) -> None:
        if name in _LOADING_BLAS:
            mmap.mmap(-1, _ROOM, access=mmap.ACCESS_COPY).close()


@contextmanager
def _checking_room_for_blas() -> Iterator[None]:
    """Within the block, too little memory to load numpy or scipy is an `OSError`.

    Each brings an OpenBLAS, which takes a buffer for every core as it loads. Under a limit such as
    `ulimit -v` it may be refused one. It then exits with status 1 or tries again for ever, and
    Python never hears of it.
    """
    if not _is_limited():
        yield
        return
    # localspan does no linear algebra, so more threads would only use up limited memory.
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    sys.meta_path.insert(0, check := _RoomCheck())
    try:
        yield
    finally:
        sys.meta_path.remove(check)


def _is_limited() -> bool:
    if sys.platform != "linux":
        return False
    import resource

    limits = (resource.RLIMIT_AS, resource.RLIMIT_DATA)
    return any(resource.getrlimit(kind)[0] != resource.RLIM_INFINITY for kind in limits)
