"""Algorithm 1 as printed, as a circuit: z3 chooses the graph, the lists and the centers.

Vertices are numbered by ascending degree. That loses nothing, since a counterexample has no tie
between heavy neighbours, and then Algorithm 1 never looks at an id.
"""

from collections.abc import Set
from itertools import pairwise

from localspan_check.paper.bounded import (
    Bit,
    Circuit,
    Key,
    SymbolicGraph,
    column,
    graph_of,
    solver_for,
    true_inputs,
)
from localspan_check.paper.errata.defects import REPAIRED, VERBATIM, Defect, Unrepaired
from localspan_check.prover.solving import check
from localspan_spec.model.algorithms import SPANNER3
from localspan_spec.model.case import Case
from localspan_spec.model.graph import Vertex
from localspan_spec.model.params import Spanner3Params
from localspan_spec.model.tapes import PerClass, Spanner3Tape

LIMIT = 400_000_000
"""z3's resource limit for one call. Unlike a time limit, it gives the same result everywhere."""


class UndecidedError(Exception):
    """z3 reached its resource limit."""


class Algorithm1Circuit:
    """Algorithm 1 on a symbolic graph and tape, with the conditions on a counterexample."""

    def __init__(self, c: Circuit, n: int, params: Spanner3Params) -> None:
        self.c, self.params = c, params
        self.g = g = SymbolicGraph(c, n)
        for lower, higher in pairwise(g.degree):
            for d in g.vertices:
                c.require(-lower.exceeds(d), higher.exceeds(d))
        self.heavy = [degree.exceeds(params.threshold) for degree in g.degree]
        classes = g.classes(params.threshold, n)
        self.centers = [g.vertex_set(None, "centers", i + 1) for i in range(len(classes[0]))]
        self.member = [
            [
                [c.all(in_class, chosen[x], g.edge[v][x]) for x in g.vertices]
                for in_class, chosen in zip(classes[v], self.centers, strict=True)
            ]
            for v in g.vertices
        ]
        """member[v][c - 1][x]: v is of class c, and x is in S_c ∩ N(v)."""
        self.earlier = g.earlier(params.bucket)

    def _is_center_of(self, x: Vertex, v: Vertex) -> Bit:
        return self.c.any(*column(self.member[v], x))

    def keeps(self, v: Vertex, u: Vertex, unrepaired: Unrepaired) -> Bit:
        """Whether the edge v < u is kept. Step 4 is left out, as `require_fair` excludes it."""
        c, g = self.c, self.g
        counted = g.vertices[0 if Defect.BUCKET_WITNESS in unrepaired else v :]
        earlier = {w: self.earlier[v][u][w] for w in counted if w not in (u, v)}
        reasons = [-self.heavy[v], self._is_center_of(v, u)]
        if Defect.CENTER_EDGE not in unrepaired:
            reasons.append(self._is_center_of(u, v))
        for i, clusters in enumerate(self.member[u]):
            for x, belongs in enumerate(clusters):
                blocked = c.meet(earlier.values(), [self.member[w][i][x] for w in earlier])
                reasons.append(c.all(belongs, -blocked))
        return c.all(g.edge[v][u], c.any(*reasons))

    def require_fair(self) -> None:
        """Require that heavy vertices have centers and no tied neighbour, and centers one class."""
        c, g = self.c, self.g
        for v in g.vertices:
            c.require(-self.heavy[v], *(self._is_center_of(x, v) for x in g.vertices))
            c.require_at_most(1, column(self.centers, v))
        for v, u in g.pairs:
            c.require(-g.edge[v][u], -self.heavy[v], c.greater(g.degree[u], g.degree[v]))

    def require_overstretched(self, unrepaired: Unrepaired) -> None:
        """Require an edge whose ends are more than 3 hops apart in the spanner.

        `near[i]` holds every vertex within i hops of one end, and `near[3]` misses the other end.
        """
        c, g = self.c, self.g
        near = [[c.input("near", i, v) for v in g.vertices] for i in range(4)]
        for inner, outer in pairwise(near):
            for v in g.vertices:
                c.require(-inner[v], outer[v])
        for v, u in g.pairs:
            kept = self.keeps(v, u, unrepaired)
            for inner, outer in pairwise(near):
                c.require(-kept, -inner[u], outer[v])
                c.require(-kept, -inner[v], outer[u])
        c.require(*(c.all(g.edge[v][u], near[0][v], -near[3][u]) for v, u in g.pairs))

    def require_isolated(self, defect: Defect) -> None:
        """Require that the other defects change no edge, whether `defect` is repaired or not."""
        for alike in ((frozenset([defect]), VERBATIM), (REPAIRED, VERBATIM - {defect})):
            for v, u in self.g.pairs:
                one, other = (self.keeps(v, u, unrepaired) for unrepaired in alike)
                self.c.require(-one, other)
                self.c.require(one, -other)

    def case(self, true: Set[Key]) -> Case:
        """The case that these true inputs spell out."""
        centers = (
            frozenset(x for x in self.g.vertices if ("centers", (i + 1, x)) in true)
            for i in range(len(self.centers))
        )
        tape = Spanner3Tape(PerClass(tuple(centers)))
        return Case(SPANNER3, graph_of(self.g.n, true), self.params, tape)


def overstretched_case(
    defect: Defect, n: int, params: Spanner3Params, *, isolated: bool = True, limit: int = LIMIT
) -> Case | None:
    """A fair case on which this defect alone breaks stretch 3; None if z3 shows there is none."""
    circuit = Circuit()
    algorithm = Algorithm1Circuit(circuit, n, params)
    algorithm.require_fair()
    algorithm.require_overstretched(frozenset([defect]))
    if isolated:
        algorithm.require_isolated(defect)
    solver = solver_for(circuit)
    verdict, _ = check(solver, limit)
    if verdict == "unknown":
        raise UndecidedError(f"z3 gave up on {defect} at {n} vertices with {params}")
    return algorithm.case(true_inputs(solver.model(), circuit)) if verdict == "sat" else None
