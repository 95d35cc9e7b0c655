"""What all outside implementations have in common: the two modes, and the audit of their memory.

The gate charges each query on a fresh instance, but cannot see whether an instance is fresh. The
first query of a case is, since nothing has yet been shown of the graph. So it is asked again after
the others, and must give the same answer at the same cost.
"""

import hashlib
from abc import ABC, abstractmethod
from collections.abc import Collection
from dataclasses import dataclass, field
from typing import NamedTuple

import msgspec

from localspan import GraphOracle, Oracle
from localspan_check.conform.messages import Mode
from localspan_check.harness.case import OracleCase, written_tape
from localspan_check.harness.implementation import (
    Capability,
    Capacity,
    Decision,
    ImplementationUnderTest,
    Instance,
    UntestableError,
)
from localspan_check.harness.meter import Meter, RunawayError
from localspan_check.harness.results import Halted, Property, Violation
from localspan_check.status import Status
from localspan_spec.bounds import Bounds
from localspan_spec.model.algorithms import GREEDY, OWN, algorithm_names
from localspan_spec.model.case import Case
from localspan_spec.model.errors import InputError, require_range
from localspan_spec.model.graph import Vertex
from localspan_spec.model.params import MAX_PARAMETER, Params
from localspan_spec.model.randomness import MAX_VERTICES
from localspan_spec.model.tapes import Tape

_CAPABILITIES = {
    Mode.EXACT: frozenset({Capability.QUERIES, Capability.FOLLOWS_SPECIFICATION}),
    Mode.VALID: frozenset({Capability.QUERIES}),
}
_WAIVERS = {"size": {Property.SIZE}, "probes": {Property.PROBES, Property.ALL_NEIGHBORS}}
MOST_IF_PROPORTIONAL = 140_000
"""The most vertices for an implementation that does work for each. Ids still pass 2^17."""
_LEAST_MAX_N = 1000
"""The cases that every implementation gets have fewer vertices than this."""
_MOST_BEFORE_AUDIT = 100
"""The audit follows the first pass over the edges, or so many queries."""


class Declared(NamedTuple):
    """The bounds that an implementation in valid mode sets itself for one case.

    A class returns these from its static method `declare(n, max_degree, params, seed)`.

    Attributes
    ----------
    stretch
        The most hops between the ends of a dropped edge.
    size
        The most edges that are kept.
    probes
        The most probes for a query on a fresh instance.

    Examples
    --------
    >>> n = 100
    >>> Declared(stretch=3, size=round(n**1.5), probes=2 * n)
    Declared(stretch=3, size=1000, probes=200)
    """

    stretch: int
    size: int
    probes: int


class Observed(NamedTuple):
    """What one query on a fresh instance gave and cost."""

    edge: tuple[Vertex, Vertex]
    kept: bool
    probes: int


def seed_of(case: OracleCase) -> int:
    """The seed of valid mode, below 2^53. It follows from the case, but not from its edges."""
    if case.explicit is not None:
        tape: object = written_tape(case.tape, case.graph.n)
    else:
        tape = str(case.seeding and case.seeding.seed)
    stated = msgspec.json.encode([case.graph.n, vars(case.params), tape], order="sorted")
    return int.from_bytes(hashlib.sha256(stated).digest()[:8]) >> 11


def declared_capacity(max_n: object) -> Capacity | None:
    """The capacity of an implementation that states the greatest n that it supports."""
    if max_n is None:
        return None
    if type(max_n) is not int or max_n < _LEAST_MAX_N:
        raise InputError(f"max_n must be an integer of at least {_LEAST_MAX_N:,}, not {max_n!r}")
    reason = "the implementation declares so" if max_n < MAX_VERTICES else ""
    return Capacity(min(max_n, MAX_VERTICES), reason, is_declared=True)


def require_room(case: OracleCase, capacity: Capacity) -> None:
    """End the run if the case has more vertices than the implementation takes."""
    if (n := case.graph.n) > (most := capacity.vertices):
        message = f"a case has {n:,} vertices, but at most {most:,} can be sent: {capacity.reason}"
        raise UntestableError(message, Status.INCONCLUSIVE)


@dataclass
class _Current:
    case: OracleCase
    observed: list[Observed] = field(default_factory=list)
    is_audited: bool = False


class BlackBox(ImplementationUnderTest, ABC):
    """An implementation that is known only by its answers and its probes."""

    def __init__(self, mode: Mode, waived: Collection[str], stretch: int | None) -> None:
        if stretch is not None and mode is Mode.EXACT:
            raise InputError("a stretch can be required in valid mode only; exact mode has its own")
        if stretch is not None:
            require_range("the required stretch", stretch, 1, MAX_PARAMETER)
        self.required_stretch = stretch
        self.mode = mode
        self._waivers = tuple(dict.fromkeys(waived))
        for name in self._waivers:
            if name not in _WAIVERS:
                raise InputError(f"only {' and '.join(_WAIVERS)} can be waived, not {name!r}")
        self.waived = frozenset(p for name in self._waivers for p in _WAIVERS[name])
        self.capabilities = _CAPABILITIES[mode]
        self._compares_cost = Property.PROBES not in self.waived
        self._current: _Current | None = None

    @abstractmethod
    def _begin(self, case: OracleCase) -> Declared | None:
        """Make this the case of all instances from now on. Gives the bounds, in valid mode."""

    @abstractmethod
    def _instance(self, oracle: Meter) -> Instance:
        """An instance that has been told to start afresh."""

    def _label(self, name: str) -> str:
        """The name with the mode and the waivers, so that no verdict hides what was left out."""
        notes = [f"{self.mode} mode", *(f"{bound} waived" for bound in self._waivers)]
        if self.size_in_expectation:
            notes.append("size in expectation")
        if self.required_stretch:
            notes.append(f"stretch {self.required_stretch} required")
        return f"{name} ({', '.join(notes)})"

    def _held_to(self) -> list[str]:
        """The command-line options that hold the implementation to the same bounds again."""
        required = [f"--stretch={self.required_stretch}"] if self.required_stretch else []
        return [*(f"--waive={name}" for name in self._waivers), *required]

    def named(self, algorithm: str) -> str:
        # Valid mode counts hops, so the name greedy must not bring its cases with lengths.
        is_known = algorithm in algorithm_names() and algorithm != GREEDY.name
        is_own = self.mode is Mode.VALID and not is_known
        return OWN + algorithm.removeprefix(OWN) if is_own else algorithm

    def begin(self, case: OracleCase) -> Bounds | None:
        self._current = _Current(case)
        if (declared := self._begin(case)) is None:
            return None
        if self.required_stretch is not None and declared.stretch > self.required_stretch:
            message = (
                f"it declares stretch {declared.stretch}, but {self.required_stretch} is required"
            )
            raise Halted(Violation(Property.STRETCH, message))
        return Bounds(lambda _: declared.stretch, declared.size, lambda _: declared.probes)

    def start(self, algorithm: str, oracle: Oracle, params: Params, tape: Tape) -> Instance:
        current = self._current
        if current is None or current.case.params is not params or current.case.tape is not tape:
            raise RuntimeError("an outside implementation is given each case by `promise` first")
        return _Watched(self, current, oracle if isinstance(oracle, Meter) else Meter(oracle))

    def _observe(self, current: _Current, observed: Observed) -> None:
        if (case := current.case.explicit) is None:
            return
        # The first pass asks (low, high) only, and may be of a sample of the edges.
        seen, is_backward = current.observed, observed.edge[0] > observed.edge[1]
        seen.append(observed)
        most = min(len(case.graph.edges), _MOST_BEFORE_AUDIT)
        if not current.is_audited and (is_backward or len(seen) == most):
            current.is_audited = True
            self._audit(case, seen)

    def _audit(self, case: Case, observed: list[Observed]) -> None:
        self._ask_again(case, observed[:1], "when it is asked afresh later on")

    def _ask_again(self, case: Case, observed: list[Observed], occasion: str) -> None:
        """Halt the trial unless each query goes as it did before."""
        graph = GraphOracle(case.graph)
        for edge, kept, probes in observed:
            meter = Meter(graph, 2 * probes + 8 * (case.graph.n + len(case.graph.edges)) + 1000)
            try:
                same_answer = _kept(self._instance(meter).query(*edge)) == kept
            except RunawayError:
                same_answer = True
            if not same_answer:
                before, after = ("YES", "NO") if kept else ("NO", "YES")
                message = f"the query {edge} is answered {before}, but {after} {occasion}"
                raise Halted(Violation(Property.ORDER, message, edge))
            if self._compares_cost and meter.probes != probes:
                message = (
                    f"the query {edge} makes {probes:,} probes, but {meter.probes:,} {occasion}: "
                    "either probes are remembered from one fresh query to the next, "
                    "or their number depends on chance, such as the order of a hash table"
                )
                raise Halted(Violation(Property.PROBES, message, edge))

    def __getstate__(self) -> dict[str, object]:
        return vars(self) | {"_current": None}


class _Watched:
    """An instance whose first query is noted for the audit."""

    def __init__(self, implementation: BlackBox, current: _Current, oracle: Meter) -> None:
        self._implementation, self._current, self._oracle = implementation, current, oracle
        self._instance = implementation._instance(oracle)
        self._is_fresh = True

    def query(self, u: int, v: int, /) -> Decision | bool:
        answer = self._instance.query(u, v)
        if self._is_fresh and (kept := _kept(answer)) in (True, False):
            self._is_fresh = False
            self._implementation._observe(
                self._current, Observed((u, v), bool(kept), self._oracle.probes)
            )
        return answer


def _kept(answer: Decision | bool) -> object:
    return getattr(answer, "kept", answer)
