"""How much work a run of the gate does."""

from enum import StrEnum


class Level(StrEnum):
    """How much work a run does. A level is a fixed count of cases, never a length of time."""

    QUICK = "quick"
    STANDARD = "standard"
    DEEP = "deep"
