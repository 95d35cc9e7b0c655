"""What a check gives: a result for each property, and a violation where one fails."""

import errno
import traceback
from collections.abc import Iterable
from enum import StrEnum
from pathlib import Path
from typing import NamedTuple

import msgspec

from localspan_check.harness.meter import IllegalProbeError
from localspan_spec.model.graph import Vertex
from localspan_spec.model.plugins import MisbehaviourError

_EXHAUSTED = {errno.ENOMEM, errno.ENOSPC, errno.EDQUOT, errno.EMFILE, errno.ENFILE, errno.EAGAIN}


class Property(StrEnum):
    """The names of the properties that all algorithms share. `properties.py` checks each."""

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
"""A name that stands, in a set of properties, for all that are specific to one algorithm."""

EVERY_PROPERTY: frozenset[str] = frozenset({*Property, STEPS})


class Meaning(NamedTuple):
    """A property in plain words."""

    claim: str
    non_vacuous: str
    """The condition under which a wrong implementation could fail it on a case."""


class Violation(msgspec.Struct, frozen=True, omit_defaults=True):
    """How a property fails on some case."""

    property: str
    """A `Property`, or the name of one that only this algorithm has."""
    message: str
    edge: tuple[int, int] | None = None
    """The pair that was asked about, in the order in which it was asked."""
    vertex: int | None = None
    quoted: tuple[str, ...] = ()
    """Lines to be shown as they are, such as those of a client."""


def vertices_named(violation: Violation) -> tuple[Vertex, ...]:
    """The two ends of the failing edge, or else the failing vertex, or else nothing."""
    return violation.edge or (() if violation.vertex is None else (violation.vertex,))


class Result(NamedTuple):
    """The result of checking one property on one case."""

    non_vacuous: bool
    """Whether a wrong implementation could have failed here."""
    violation: Violation | None


def first_of(violations: Iterable[Violation], *, non_vacuous: bool) -> Result:
    """The result that names the first of the violations, if there is any."""
    return Result(non_vacuous, next(iter(violations), None))


class Halted(Exception):  # noqa: N818
    """A violation after which nothing more can be asked about the case."""

    def __init__(self, violation: Violation) -> None:
        super().__init__(violation.message)
        self.violation = violation


class DeclaredRun(msgspec.Struct):
    """The bounds that an LCA declared for one large graph, and what uniform edges showed."""

    algorithm: str
    graph: str
    n: int
    edges: int
    stretch: int
    size: int
    probes: int
    asked: int = 0
    """The number of edges that were answered; 0 if the first query went on for too long."""
    kept: int = 0
    most_probes: int = 0
    tests_size: bool = msgspec.field(default=False, name="size_bites")
    """Whether the size bound is at most half the edges, and keeping them all would have failed."""
    has_detour: bool = False
    """Whether a dropped edge was seen to have a detour. Otherwise, dropping all would pass too."""
    stopped_after: int = 0
    """The probes after which a query was stopped for lack of time; 0 if none was."""

    @property
    def probes_made(self) -> str:
        """The most probes that one query was seen to make, in words."""
        if self.stopped_after:
            return f"over {self.stopped_after:,}"
        return f"up to {self.most_probes:,}"

    @property
    def tests_probes(self) -> bool:
        """Whether the probe bound is at most a quarter of the edges, too few to read the graph."""
        return bool(self.asked) and 4 * self.probes <= self.edges

    @property
    def is_local(self) -> bool:
        """Whether the queries stayed far from reading the graph, whatever was declared."""
        return bool(self.asked) and 4 * self.most_probes <= self.edges

    @property
    def tests_stretch(self) -> bool:
        """Whether the stretch is at most log² n, which is the paper's O(k²) at k = log n."""
        return self.stretch <= self.n.bit_length() ** 2


def is_environment_error(error: BaseException) -> bool:
    """Whether a resource ran out or a package is broken, which says nothing of the code."""
    if isinstance(error, MisbehaviourError):
        error = error.__cause__ or error
    is_exhausted = isinstance(error, OSError) and error.errno in _EXHAUSTED
    return is_exhausted or isinstance(error, MemoryError | ImportError)


def describe(error: BaseException) -> str:
    """An exception in one line, with the place that raised it."""
    if isinstance(error, IllegalProbeError | MisbehaviourError):
        return str(error)
    frame = traceback.extract_tb(error.__traceback__)[-1]
    place = f"{frame.name}, {Path(frame.filename).name}:{frame.lineno}"
    return f"{type(error).__name__}: {error} (in {place})"
