"""The entry point. It loads next to nothing before it can catch an interrupt."""

import sys

from localspan_check.cli.interrupts import INTERRUPTED, is_interrupt, stop

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import NoReturn


def main(arguments: list[str] | None = None) -> "NoReturn":
    """Run the command line and exit with its status.

    Parameters
    ----------
    arguments : list of str, optional
        The words after `localspan`. If unset, they are those of this process.

    Raises
    ------
    SystemExit
        With the exit status of the command.
    """
    earlier = sys.unraisablehook

    def swallowed(lost: "sys.UnraisableHookArgs") -> None:
        # Python would print an interrupt that lands in a destructor or a callback, and go on.
        if isinstance(lost.exc_value, KeyboardInterrupt):
            stop()
        earlier(lost)

    try:
        sys.unraisablehook = swallowed
        from localspan_check.cli.exit_status import status_of

        status = status_of(sys.argv[1:] if arguments is None else arguments)
    except BaseException as error:
        if not is_interrupt(error):
            raise
        status = INTERRUPTED
    finally:
        sys.unraisablehook = earlier
    sys.exit(status)
