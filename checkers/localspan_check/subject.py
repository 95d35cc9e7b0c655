"""The implementation under test, as the checkers see it."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Mapping, Set
from typing import Protocol

from localspan import LCA, Oracle
from localspan.local.procedure import Procedure
from localspan.queries import PROCEDURES
from localspan_check.properties.results import Property
from localspan_check.status import Status
from localspan_spec.bounds import Bounds
from localspan_spec.model.algorithms import ALGORITHMS
from localspan_spec.model.case import Case
from localspan_spec.model.errors import InputError
from localspan_spec.model.graph import Edge
from localspan_spec.model.params import Params
from localspan_spec.model.tapes import Tape


class Decision(Protocol):
    """An answer. If it also has `rule`, `probes` or `all_neighbors`, those are checked too."""

    @property
    def kept(self) -> bool:
        """Whether the edge is in the spanner."""


class Instance(Protocol):
    """An LCA that has been given its oracle, parameters and tape."""

    def query(self, u: int, v: int, /) -> Decision | bool:
        """Whether the edge {u, v} is in the spanner."""


class SubjectError(Exception):
    """The implementation cannot be tested any further. This ends the run, and is not shrunk."""

    def __init__(self, message: str, status: Status) -> None:
        super().__init__(message, status)
        self.message = message
        self.status = status


VISIBLE = frozenset(
    {
        Property.ANSWERS,
        Property.AGREEMENT,
        Property.RULE,
        Property.SYMMETRY,
        Property.ORDER,
        Property.STRETCH,
        Property.SIZE,
        Property.PROBES,
        Property.ALL_NEIGHBORS,
    }
)
"""What can be checked from an implementation's answers on edges and its probes alone."""


class Subject(ABC):
    """An implementation under test. It is pickled to reach worker processes."""

    name: str
    algorithms: tuple[str, ...] = tuple(ALGORITHMS)
    properties: Set[Property] = VISIBLE
    """What it is held to. Without `AGREEMENT`, the specification is not run at all."""
    reads_whole_lists: bool = False
    """Whether, where the theorem counts all-neighbours queries, any other probe is a violation."""

    @abstractmethod
    def start(self, algorithm: str, oracle: Oracle, params: Params, tape: Tape) -> Instance:
        """A fresh instance. Probes made here are charged to its first query."""

    def promise(self, case: Case) -> Bounds | None:
        """The bounds that it declares for this case; None for those of the specification."""
        return None

    def procedure(self, algorithm: str) -> type[Procedure]:
        """The class that gives its intermediate values, if it is held to those."""
        raise NotImplementedError

    def whole(self, case: Case) -> Set[Edge]:
        """The edges that its whole-graph path keeps, if it is held to `WHOLE`."""
        raise NotImplementedError

    def replay_arguments(self) -> tuple[str, ...]:
        """What follows `localspan replay CASE` to test it again."""
        return ()

    def close(self) -> None:  # noqa: B027
        """Release what it holds. It may be started again afterwards."""


class Reference(Subject):
    """The LCAs of `localspan`, or a variant with some of their procedures replaced."""

    properties: Set[Property] = frozenset(Property)
    reads_whole_lists = True

    def __init__(
        self, name: str = "localspan", procedures: Mapping[str, type[Procedure]] = PROCEDURES
    ) -> None:
        self.name = name
        self.algorithms = tuple(procedures)
        self._procedures = procedures

    def start(self, algorithm: str, oracle: Oracle, params: Params, tape: Tape) -> Instance:
        return LCA(algorithm, oracle, params, tape, procedure=self._procedures[algorithm])

    def procedure(self, algorithm: str) -> type[Procedure]:
        return self._procedures[algorithm]

    def whole(self, case: Case) -> Set[Edge]:
        from localspan_check.whole_graph import kept_in_bulk

        return kept_in_bulk(case)


REFERENCE = Reference()


def subject_named(path: str | None, waived: Collection[str] = ()) -> Subject:
    """The subject or the user's class at `module:name` or `file.py:name`; else the reference."""
    found = REFERENCE if path is None else _loaded(path)
    if callable(found):
        from localspan_check.conform.in_process import InProcess

        return InProcess(found, waived)
    if not isinstance(found, Subject):
        raise InputError(f"{path} is a {type(found).__name__}, not an implementation to check")
    if waived:
        raise InputError("--waive is for a client, or a class of your own")
    return found


def _loaded(path: str) -> object:
    from localspan_check.conform.in_process import object_named

    module, _, name = path.rpartition(":")
    if not module or not name:
        raise InputError(f"an implementation is named as module:name, not {path!r}")
    try:
        return object_named(module, name)
    except (Exception, SystemExit) as error:
        raise InputError(f"cannot load {path}: {type(error).__name__}: {error}") from None
