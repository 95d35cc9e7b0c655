"""Recognising an interrupt, and ending the process on one.

The entry point loads this module before it can catch an interrupt. At load time the module
therefore imports only `os`, which Python has loaded already.
"""

import os

INTERRUPTED = 130


def is_interrupt(error: BaseException | None) -> bool:
    """Whether an interrupt caused the error. An import that it cuts short may raise another."""
    seen = set()
    while error is not None and id(error) not in seen and not isinstance(error, KeyboardInterrupt):
        seen.add(id(error))
        error = error.__cause__ or error.__context__
    return isinstance(error, KeyboardInterrupt)


def stop() -> None:
    """Remove half-written files, and end the process as interrupted without unwinding."""
    from contextlib import suppress

    from localspan.atomic import discard_drafts

    discard_drafts()
    with suppress(OSError):
        os.write(2, b"interrupted; there is no verdict\n")
    os._exit(INTERRUPTED)
