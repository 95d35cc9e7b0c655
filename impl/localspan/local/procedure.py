"""What `LCA` needs of the class that answers one query."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from typing import Generic, Self, TypeVar, cast

from localspan.local.neighborhoods import Neighborhoods, View, neighbors_at
from localspan.oracle import Oracle
from localspan_spec.model.graph import Vertex
from localspan_spec.model.params import Params
from localspan_spec.model.rules import Rule
from localspan_spec.model.tapes import Tape

_P = TypeVar("_P", bound=Params)
_T = TypeVar("_T", bound=Tape)


class Procedure(ABC):
    """One query in progress. It may remember whatever it has read or worked out."""

    @classmethod
    def start(cls, oracle: Oracle, params: Params, tape: Tape) -> Self:
        """A procedure that has read nothing. The parameters and tape must be its algorithm's."""
        return cast("Callable[[object, Params, Tape], Self]", cls)(cls.access(oracle), params, tape)

    @classmethod
    def access(cls, oracle: Oracle) -> Oracle | View:
        """All that the procedure is given of the graph."""
        return oracle

    @property
    def all_neighbors(self) -> int:
        """The all-neighbours queries made so far."""
        return 0

    @abstractmethod
    def is_edge(self, u: Vertex, v: Vertex) -> bool:
        """Whether two different vertices are adjacent, by probes that `decide` can use again."""

    @abstractmethod
    def decide(self, u: Vertex, v: Vertex) -> Rule | None:
        """The first rule that keeps the edge {u, v}, or None if it is dropped."""


class OracleProcedure(Procedure, Generic[_P, _T]):
    """A procedure that needs only `decide`. One `index` probe confirms the edge before that.

    Parameters
    ----------
    oracle : Oracle
        The only way to the graph.
    params : Params
    tape : Tape
        The algorithm's parameters and random choices.

    Examples
    --------
    >>> from localspan import Graph, GraphOracle
    >>> class KeepsLeaves(OracleProcedure):
    ...     def decide(self, u, v):
    ...         return Rule.LIGHT if 1 in (self.degree(u), self.degree(v)) else None
    >>> oracle = GraphOracle(Graph.from_edges(2, [(0, 1)]))
    >>> KeepsLeaves.start(oracle, Params(), Tape()).decide(0, 1).value
    'light'
    """

    def __init__(self, oracle: Oracle, params: _P, tape: _T) -> None:
        self.oracle = oracle
        self.params = params
        self.tape = tape
        self.__degrees: dict[Vertex, int] = {}
        self.__positions: dict[tuple[Vertex, Vertex], int | None] = {}

    def degree(self, v: Vertex) -> int:
        """The degree of `v`, probed once."""
        if v not in self.__degrees:
            self.__degrees[v] = self.oracle.degree(v)
        return self.__degrees[v]

    def position(self, v: Vertex, u: Vertex) -> int | None:
        """The position of `u` in `v`'s list, probed once; None if they are not adjacent."""
        if (v, u) not in self.__positions:
            self.__positions[v, u] = self.oracle.index(v, u)
        return self.__positions[v, u]

    def neighbors(self, v: Vertex, start: int = 0, stop: int | None = None) -> Iterator[Vertex]:
        """A slice of `v`'s list, at the cost of its degree and one probe as each is taken."""
        return neighbors_at(self.oracle, v, range(self.degree(v))[start:stop])

    def is_edge(self, u: Vertex, v: Vertex) -> bool:
        return self.position(u, v) is not None


class ViewProcedure(Procedure):
    """A procedure that is handed a view, and so can make all-neighbours queries only."""

    view: View

    @classmethod
    def access(cls, oracle: Oracle) -> Oracle | View:
        return Neighborhoods(oracle)

    @property
    def all_neighbors(self) -> int:
        return self.view.queries

    def is_edge(self, u: Vertex, v: Vertex) -> bool:
        return v in self.view.neighbors(u)
