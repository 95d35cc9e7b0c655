"""Verdicts, which are also the exit statuses of every command."""

from enum import IntEnum


class Status(IntEnum):
    """What a command found, which is also its exit status.

    Examples
    --------
    >>> Status(3).name
    'INCONCLUSIVE'
    """

    PASSED = 0
    VIOLATED = 1
    BAD_INPUT = 2
    INCONCLUSIVE = 3
