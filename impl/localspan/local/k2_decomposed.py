"""k2 on the subgraph of the queried edge's colour."""

from typing import ClassVar

from localspan.local.arguments import NotAnEdgeError
from localspan.local.decomposition import Decomposition
from localspan.local.k2 import K2
from localspan.local.neighborhoods import View
from localspan.local.procedure import Procedure
from localspan.oracle import Oracle
from localspan_spec.model.graph import Vertex
from localspan_spec.model.params import K2DecomposedParams
from localspan_spec.model.rules import Rule
from localspan_spec.model.tapes import K2DecomposedTape


class K2Decomposed(Procedure):
    """One query of k2-decomposed.

    Probes are made on the original graph, and all-neighbours queries on the colour's subgraph.
    """

    decomposition_type: ClassVar[type[Decomposition]] = Decomposition
    k2_type: ClassVar[type[K2]] = K2

    def __init__(self, oracle: Oracle, params: K2DecomposedParams, tape: K2DecomposedTape) -> None:
        self.params = params
        self.tape = tape
        self.decomposition = self.decomposition_type(oracle, params.blocks, tape.shifts)
        self._subgraphs: dict[tuple[Vertex, Vertex], View] = {}

    @property
    def all_neighbors(self) -> int:
        return sum(view.queries for view in self._subgraphs.values())

    def subgraph(self, u: Vertex, v: Vertex) -> View:
        """The subgraph of the colour of the edge {u, v}."""
        if (u, v) not in self._subgraphs:
            self._subgraphs[u, v] = self.decomposition.view(self.decomposition.colour(u, v))
        return self._subgraphs[u, v]

    def is_edge(self, u: Vertex, v: Vertex) -> bool:
        try:
            self.subgraph(u, v)
        except NotAnEdgeError:
            return False
        return True

    def decide(self, u: Vertex, v: Vertex) -> Rule | None:
        return self.k2_type(self.subgraph(u, v), self.params, self.tape).decide(u, v)
