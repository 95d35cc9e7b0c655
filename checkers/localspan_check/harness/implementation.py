"""The implementation under test, as the harness sees it, and our own code in that role."""

from collections.abc import Mapping, Set
from enum import Enum, auto
from typing import NamedTuple, Protocol, SupportsIndex

from localspan import LCA, Oracle
from localspan.implementations import implementation_named
from localspan.local.procedure import Procedure
from localspan_check.harness.case import OracleCase
from localspan_check.harness.level import Level
from localspan_check.harness.meter import Meter
from localspan_check.status import Status
from localspan_spec.bounds import Bounds
from localspan_spec.model.algorithms import ALGORITHMS, ON_REQUEST, algorithm_names
from localspan_spec.model.case import Case
from localspan_spec.model.graph import Edge
from localspan_spec.model.params import Params
from localspan_spec.model.randomness import MAX_VERTICES
from localspan_spec.model.tapes import Tape

_MOST_EDGES_IN_SMALL_BATCHES = 200


class Capability(Enum):
    """Something that an implementation can do or promises. A check names those that it needs."""

    QUERIES = auto()
    """The implementation says whether one edge is kept, through instances that `start` makes."""
    BUILDS = auto()
    """The implementation gives a whole spanner at once, through `build`."""
    FOLLOWS_SPECIFICATION = auto()
    """The implementation keeps exactly the specified edges. If not, `begin` gives its bounds."""
    SHOWS_STEPS = auto()
    """The implementation's intermediate steps can be called one by one, through `procedure`."""
    REFUSES_NON_EDGES = auto()
    """A query on two vertices that are not adjacent raises an `InputError`."""
    READS_WHOLE_LISTS = auto()
    """The implementation makes only all-neighbours queries, where a theorem counts those."""
    READS_TAPE_LAZILY = auto()
    """The implementation reads only the tape entries that it needs, and the gate sees which."""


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
    """The most vertices that an implementation is given."""

    vertices: int
    reason: str
    """A clause that says why the implementation is given no more vertices."""
    is_declared: bool = False
    """Whether the implementation declares this limit itself, as some large cases require."""


class UntestableError(Exception):
    """The implementation cannot be tested any further. This ends the run, and is not shrunk."""

    def __init__(self, message: str, status: Status) -> None:
        super().__init__(message, status)
        self.message = message
        self.status = status
        self.case: OracleCase | None = None
        """The case that was being examined, if there was one."""


class ImplementationUnderTest:
    """Something that the gate checks. It is pickled to reach worker processes.

    A new kind of implementation extends this class. It lists its `capabilities`, and overrides the
    methods that those name.
    """

    name: str
    capabilities: Set[Capability]
    waived: Set[str] = frozenset()
    """The properties that the user has asked us not to check."""
    size_in_expectation: bool = False
    """Whether the declared size bounds only the mean over the seeds."""
    effort: int = 1
    """A factor on the number of sampled cases that the implementation gets."""
    probes_per_second: int = 400_000
    """A rough speed, which turns a time limit into a probe count that is the same everywhere."""

    @property
    def answers_queries(self) -> bool:
        """Whether the implementation is an LCA. Otherwise it only builds whole spanners."""
        return Capability.QUERIES in self.capabilities

    @property
    def follows_specification(self) -> bool:
        """Whether the implementation must match the specification, and not only its own bounds."""
        return Capability.FOLLOWS_SPECIFICATION in self.capabilities

    @property
    def algorithms(self) -> tuple[str, ...]:
        """The algorithms that are checked unless the user names some."""
        return tuple(name for name in ALGORITHMS if name not in ON_REQUEST)

    def named(self, algorithm: str) -> str:
        """The gate's name for an algorithm that the user has named."""
        return algorithm

    def offers(self, algorithm: str) -> bool:
        """Whether the implementation can be checked as this algorithm."""
        return algorithm in self.algorithms

    def most_vertices(self, algorithm: str) -> Capacity:
        """The most vertices that the implementation can be given, with the reason."""
        return Capacity(MAX_VERTICES, "", is_declared=True)

    def work_limit(self, level: Level) -> int | None:
        """The probes after which no more edges of a generated case are asked; None for no limit."""
        return None

    def may_share_memory(self, algorithm: str) -> bool:
        """Whether the harness must look for a memory that its instances share."""
        return False

    def adapted(self, case: Case) -> Case:
        """The nearest case that the implementation supports: `case` itself if it supports that."""
        return case

    def input_text(self, case: Case) -> str | None:
        """The case as the input text of a whole-graph program; None for other implementations."""
        return None

    def begin(self, case: OracleCase) -> Bounds | None:
        """Start on a case. Return the declared bounds, or None if the specified ones apply."""
        return None

    def start(self, algorithm: str, oracle: Oracle, params: Params, tape: Tape) -> Instance:
        """Make a fresh instance. Probes that are made here are charged to its first query."""
        raise NotImplementedError

    def build(self, case: Case) -> Set[Edge]:
        """Compute the whole spanner of the case that was last begun."""
        raise NotImplementedError

    def procedure(self, algorithm: str) -> type[Procedure]:
        """The class whose methods are the implementation's intermediate steps."""
        raise NotImplementedError

    def intermediate_values(self, meter: Meter, e: Edge) -> Mapping[str, object]:
        """The implementation's intermediate values for an edge of the case that was last begun."""
        return {}

    def replay_arguments(self) -> tuple[str, ...]:
        """The arguments after `localspan replay CASE` that select this implementation."""
        return ()

    def close(self) -> None:
        """Release the implementation's resources. It may be started again afterwards."""


class Reference(ImplementationUnderTest):
    """The LCAs of `localspan` and its plug-ins, or a variant with some procedures replaced."""

    capabilities: Set[Capability] = frozenset(Capability)

    def __init__(
        self, name: str = "localspan", procedures: Mapping[str, type[Procedure]] | None = None
    ) -> None:
        self.name = name
        self._procedures = procedures

    @property
    def algorithms(self) -> tuple[str, ...]:
        return algorithm_names() if self._procedures is None else tuple(self._procedures)

    def may_share_memory(self, algorithm: str) -> bool:
        return algorithm not in ALGORITHMS

    def start(self, algorithm: str, oracle: Oracle, params: Params, tape: Tape) -> Instance:
        return LCA(algorithm, oracle, params, tape, procedure=self.procedure(algorithm))

    def procedure(self, algorithm: str) -> type[Procedure]:
        if self._procedures is None:
            return implementation_named(algorithm).procedure
        return self._procedures[algorithm]

    def build(self, case: Case) -> Set[Edge]:
        """Compute the spanner. Two small cases in three use tiny batches, to test the batching."""
        # These load numpy, which most commands do not need.
        from localspan.array_graph import ArrayGraph
        from localspan.batching import batches_of
        from localspan.global_spanner.any_algorithm import whole_spanner

        edges = len(case.graph.edges)
        size = (None, 1, 16)[edges % 3] if edges <= _MOST_EDGES_IN_SMALL_BATCHES else None
        graph = ArrayGraph.from_graph(case.graph)
        with batches_of(size):
            rows = whole_spanner(case.algorithm.name, graph, case.params, case.tape).edges()
        return set(map(Edge._make, rows.tolist()))

    def __reduce_ex__(self, protocol: SupportsIndex) -> str | tuple[object, ...]:
        # Workers test `is REFERENCE` too, so that one object is pickled by its name.
        return "REFERENCE" if self is REFERENCE else super().__reduce_ex__(protocol)


REFERENCE = Reference()
"""localspan's own LCAs. The proofs, the errata and the statistical tests concern only these."""
