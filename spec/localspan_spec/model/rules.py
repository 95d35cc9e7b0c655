"""The names that both sides give to their reasons."""

from enum import StrEnum


class Rule(StrEnum):
    """A reason to keep an edge. `Algorithm.rules` says which ones an algorithm has."""

    LIGHT = "light"
    CENTER = "center"
    REPRESENTATIVE = "representative"
    UNCLUSTERED = "unclustered"
    BUCKET = "bucket"
    SUBSET = "subset"
    JOIN = "join"
    LEAVE = "leave"
    STRANDED = "stranded"
    REMOTE = "remote"
    TREE = "tree"
    MARKED = "marked"
    UNENGAGED = "unengaged"
    INDIRECT = "indirect"


class Kind(StrEnum):
    """What the search for a center makes of a vertex in k2."""

    CLUSTERED = "clustered"
    REMOTE = "remote"
    STRANDED = "stranded"
