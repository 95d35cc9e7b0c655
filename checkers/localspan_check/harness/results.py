"""The properties by name, and what checking one gives.

Errors that are the machine's doing, and so show nothing about the code that met them.
"""

import errno
from collections.abc import Iterable, Mapping
from enum import StrEnum
from typing import NamedTuple

import msgspec

from localspan_spec.model.plugins import MisbehaviourError


class Property(StrEnum):
    """Something that must hold on every case of every algorithm. `MEANINGS` says what."""

    ANSWERS = "answers"
    AGREEMENT = "agreement"
    RULE = "rule"
    SYMMETRY = "symmetry"
    ORDER = "order"
    SUBGRAPH = "subgraph"
    STRETCH = "stretch"
    SIZE = "size"
    PROBES = "probes"
    ALL_NEIGHBORS = "all-neighbors"
    WHOLE = "whole"


STEPS = "steps"
"""In a set of properties, this stands for all that an algorithm has of its own."""

EVERY_PROPERTY: frozenset[str] = frozenset({*Property, STEPS})


class Meaning(NamedTuple):
    """A property in plain words."""

    claim: str
    non_vacuous: str
    """When a case counts as one in which the claim could have failed."""


_DROPS = "an edge is dropped"

MEANINGS: Mapping[str, Meaning] = {
    Property.ANSWERS: Meaning(
        "every query is answered, with no error and no probe of a vertex that does not exist",
        "there is an edge",
    ),
    Property.AGREEMENT: Meaning("each local answer is that of the specification", _DROPS),
    Property.RULE: Meaning(
        "a YES names the first rule that keeps the edge, and a NO names none",
        "an edge is dropped, or two rules keep one",
    ),
    Property.SYMMETRY: Meaning("(u, v) and (v, u) get the same answer", _DROPS),
    Property.ORDER: Meaning(
        "one instance, asked in a shuffled order, answers as fresh instances do", _DROPS
    ),
    Property.SUBGRAPH: Meaning(
        "only edges are kept, and a query on a non-edge is refused", "there is a non-edge"
    ),
    Property.STRETCH: Meaning(
        "each dropped edge has a detour within its bound",
        "an edge is dropped, and its bound is below n - 1",
    ),
    Property.SIZE: Meaning(
        "the number of kept edges is within its bound", "the bound is below the number of edges"
    ),
    Property.PROBES: Meaning(
        "each query on a fresh instance keeps its probe budget, and reports its probes truly",
        "a budget is below the cost of reading the graph",
    ),
    Property.ALL_NEIGHBORS: Meaning(
        "each query reads whole lists only, and no more of them than its budget",
        "a budget is below the number of vertices",
    ),
    Property.WHOLE: Meaning(
        "the global implementation keeps the edges of the specification", _DROPS
    ),
}


class Violation(msgspec.Struct, frozen=True, omit_defaults=True):
    """A witness that a property fails on some case."""

    property: str
    """A `Property`, or one that the algorithm has of its own."""
    message: str
    edge: tuple[int, int] | None = None
    """The pair that was asked about, in the order in which it was asked."""
    vertex: int | None = None
    quoted: tuple[str, ...] = ()
    """Lines to be shown as they are, such as those of a client."""


class Result(NamedTuple):
    """One property on one case."""

    non_vacuous: bool
    """Whether a wrong implementation could have failed here."""
    violation: Violation | None


def first_of(violations: Iterable[Violation], *, non_vacuous: bool) -> Result:
    """The result that names the first violation, if there is any."""
    return Result(non_vacuous, next(iter(violations), None))


class Halted(Exception):  # noqa: N818
    """A violation after which nothing more can be asked about the case."""

    def __init__(self, violation: Violation) -> None:
        super().__init__(violation.message)
        self.violation = violation


_EXHAUSTED = {errno.ENOMEM, errno.ENOSPC, errno.EDQUOT, errno.EMFILE, errno.ENFILE, errno.EAGAIN}


def is_environment_error(error: BaseException) -> bool:
    """Whether a resource ran out, or a package is missing or broken."""
    if isinstance(error, MisbehaviourError):
        error = error.__cause__ or error
    is_exhausted = isinstance(error, OSError) and error.errno in _EXHAUSTED
    return is_exhausted or isinstance(error, MemoryError | ImportError)
