"""The names that both sides give to their reasons."""

from enum import StrEnum


class Rule(StrEnum):
    """A reason to keep an edge. `Algorithm.rules` says which ones an algorithm has.

    Examples
    --------
    >>> Rule.LIGHT == "light"
    True
    >>> Rule.named("triangle") is Rule.named("triangle")
    True
    """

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
    HUB = "hub"
    UNCOVERED = "uncovered"
    UNSPANNED = "unspanned"

    @classmethod
    def named(cls, name: str) -> "Rule":
        """The rule of this name, listed above or not. One name always gives the same object."""
        if name not in _RULES:
            rule = _RULES[name] = str.__new__(cls, name)
            rule._name_, rule._value_ = name.upper(), name
        return _RULES[name]

    def __reduce_ex__(self, protocol: object) -> tuple[object, ...]:
        return Rule.named, (self.value,)


_RULES = {rule.value: rule for rule in Rule}


class Kind(StrEnum):
    """What the search for a center makes of a vertex in k2."""

    CLUSTERED = "clustered"
    REMOTE = "remote"
    STRANDED = "stranded"
