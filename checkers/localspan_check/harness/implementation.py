"""The implementation under test, as the checkers see it.

Running the global implementation so that small cases reach its code for large graphs.
"""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Set
from typing import NamedTuple, Protocol

from localspan import LCA, Oracle
from localspan.array_graph import ArrayGraph
from localspan.batching import batches_of
from localspan.global_spanner.any_algorithm import whole_spanner
from localspan.implementations import implementation_named
from localspan.local.procedure import Procedure
from localspan_check.harness.case import AnyCase
from localspan_check.harness.meter import Meter
from localspan_check.harness.results import EVERY_PROPERTY, Property
from localspan_check.status import Status
from localspan_spec.bounds import Bounds
from localspan_spec.model.algorithms import ALGORITHMS, ON_REQUEST, algorithm_names
from localspan_spec.model.case import Case
from localspan_spec.model.graph import Edge
from localspan_spec.model.params import Params
from localspan_spec.model.randomness import MAX_VERTICES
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


class Capacity(NamedTuple):
    """The most vertices that a subject is given."""

    vertices: int
    reason: str
    """Why not more, as a clause."""
    is_declared: bool = False
    """Whether the subject says so itself. It then also gets the families that ask for that."""


class UntestableError(Exception):
    """The implementation cannot be tested any further. This ends the run, and is not shrunk."""

    def __init__(self, message: str, status: Status) -> None:
        super().__init__(message, status)
        self.message = message
        self.status = status
        self.case: AnyCase | None = None
        """The case that was being examined, if there was one."""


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


class ImplementationUnderTest(ABC):
    """An implementation under test. It is pickled to reach worker processes."""

    name: str
    is_reference: bool = False
    """Whether it is localspan's own code, which alone the proofs, errata and statistics concern."""
    properties: Set[str] = VISIBLE
    """What it is held to. Without `AGREEMENT`, the specification is not run at all."""
    reads_whole_lists: bool = False
    """Whether, where the theorem counts all-neighbours queries, any other probe is a violation."""
    size_in_expectation: bool = False
    """Whether the size that it declares bounds only the mean over the seeds."""
    required_stretch: int | None = None
    """The most that it may declare."""
    is_process: bool = False
    """Whether each probe is a message, so that it is asked a sample of the edges of a wide case."""
    probes_per_second: int = 400_000
    """Roughly. It turns the time meant for some work into a count that is the same anywhere."""
    reads_tape_on_demand: bool = False
    """Whether its reads of the tape can be followed. Any other may copy the tape whole."""

    @property
    def algorithms(self) -> tuple[str, ...]:
        """Those that are checked unless the user names some."""
        return tuple(name for name in ALGORITHMS if name not in ON_REQUEST)

    def named(self, algorithm: str) -> str:
        """What the gate calls the algorithm that the user calls so."""
        return algorithm

    def offers(self, algorithm: str) -> bool:
        """Whether it can be checked as this algorithm."""
        return algorithm in self.algorithms

    def most_vertices(self, algorithm: str) -> Capacity:
        """How large a graph it can be given."""
        return Capacity(MAX_VERTICES, "", is_declared=True)

    def values(self, meter: Meter, e: Edge) -> Mapping[str, object]:
        """Those intermediate values for an edge that it offers, on the case last promised."""
        return {}

    def may_remember(self, algorithm: str) -> bool:
        """Whether the checkers must look for a memory that its instances share."""
        return False

    @abstractmethod
    def start(self, algorithm: str, oracle: Oracle, params: Params, tape: Tape) -> Instance:
        """A fresh instance. Probes made here are charged to its first query."""

    def promise(self, case: AnyCase) -> Bounds | None:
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


class Reference(ImplementationUnderTest):
    """The LCAs of `localspan` and its plug-ins, or a variant with some procedures replaced."""

    properties: Set[str] = EVERY_PROPERTY
    reads_whole_lists = True
    reads_tape_on_demand = True

    def __init__(
        self, name: str = "localspan", procedures: Mapping[str, type[Procedure]] | None = None
    ) -> None:
        self.name = name
        self.is_reference = name == "localspan" and procedures is None and type(self) is Reference
        self._procedures = procedures

    @property
    def algorithms(self) -> tuple[str, ...]:
        return algorithm_names() if self._procedures is None else tuple(self._procedures)

    def may_remember(self, algorithm: str) -> bool:
        return algorithm not in ALGORITHMS

    def start(self, algorithm: str, oracle: Oracle, params: Params, tape: Tape) -> Instance:
        return LCA(algorithm, oracle, params, tape, procedure=self.procedure(algorithm))

    def procedure(self, algorithm: str) -> type[Procedure]:
        if self._procedures is None:
            return implementation_named(algorithm).procedure
        return self._procedures[algorithm]

    def whole(self, case: Case) -> Set[Edge]:
        return kept_in_bulk(case)


REFERENCE = Reference()


_MOST_EDGES_IN_SMALL_BATCHES = 200


def kept_in_bulk(case: Case) -> set[Edge]:
    """The edges of the global implementation. Two small cases in three get tiny batches."""
    edges = len(case.graph.edges)
    size = (None, 1, 16)[edges % 3] if edges <= _MOST_EDGES_IN_SMALL_BATCHES else None
    graph = ArrayGraph.from_graph(case.graph)
    with batches_of(size):
        rows = whole_spanner(case.algorithm.name, graph, case.params, case.tape).edges()
    return set(map(Edge._make, rows.tolist()))
