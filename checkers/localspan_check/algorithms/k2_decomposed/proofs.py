"""The theory of k2-decomposed: the colours partition the edges, so each keeps the bound of k2."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from random import Random

import z3
from z3 import And, ForAll, Implies, Not

from localspan_check.algorithms.k2 import proofs as of_k2
from localspan_check.algorithms.k2.contracts import CONTRACTS
from localspan_check.prover.contracts import Leaf
from localspan_check.prover.graphs import Graphs
from localspan_check.prover.reading import Reading, Source, between, distances, runs
from localspan_check.prover.theory import Claim, Proofs
from localspan_spec.algorithms import k2, k2_decomposed
from localspan_spec.algorithms.kept import Kept
from localspan_spec.bounds import Bounds
from localspan_spec.bounds.k2_decomposed import bounds
from localspan_spec.model.algorithms import K2_DECOMPOSED
from localspan_spec.model.case import Case
from localspan_spec.model.graph import Colour, Graph, Vertex, edge
from localspan_spec.model.params import K2DecomposedParams
from localspan_spec.model.tapes import K2DecomposedTape


def theory(without: str | None = None) -> Graphs:
    """A part is the subgraph of one colour."""
    t = Graphs(without)
    colours, pair = t.sort("Colour"), (t.vertex, t.vertex)
    (u, v, x, y), c = z3.Consts("u v x y", t.vertex), z3.Const("c", colours)
    colour, bound = t.function("colour", *pair, colours), t.function("bound", *pair, t.number)
    part_edge, part_kept = (t.relation(name, colours, *pair) for name in ("part_edge", "part_kept"))
    part_hops = t.function("part_hops", colours, *pair, t.number)(c, u, v)

    t.axiom("colour-undirected", [u, v], t.edge(u, v), colour(u, v) == colour(v, u))
    t.axiom("in-its-part", [u, v], t.edge(u, v), part_edge(colour(u, v), u, v))
    t.axiom("in-no-other", [c, u, v], part_edge(c, u, v), And(t.edge(u, v), colour(u, v) == c))
    t.axiom("union", [c, u, v], part_kept(c, u, v), t.kept(u, v))
    uses = "simple-graph colour-undirected in-its-part in-no-other"
    is_own = And(t.edge(u, v), colour(u, v) == c)
    both_ways = And(part_edge(c, u, v) == is_own, part_edge(c, v, u) == is_own)
    t.lemma("partition", [c, u, v], t.always, both_ways, uses)

    listed_twice = t.relation("listed_twice", colours, *pair)
    t.axiom("listed-once", [c, u, v], part_edge(c, u, v), Not(listed_twice(c, u, v)))
    is_proper = And(part_edge(c, y, x), x != y, Not(listed_twice(c, x, y)))
    is_simple = ForAll([x, y], Implies(part_edge(c, x, y), is_proper))
    t.assume("k2/stretch", [c, u, v], And(is_simple, part_edge(c, u, v)), part_hops <= bound(u, v))
    is_within = ForAll([x, y], Implies(part_kept(c, x, y), t.kept(x, y)))
    t.assume("hops-subgraph", [c, u, v], is_within, t.hops(u, v) <= part_hops)
    t.lemma(
        "stretch",
        [u, v],
        t.edge(u, v),
        t.hops(u, v) <= bound(u, v),
        "simple-graph partition in-its-part listed-once union k2/stretch hops-subgraph",
    )
    return t


@dataclass(frozen=True)
class ColoursReading(Reading):
    """One run."""

    s: k2_decomposed.Structure

    UNREAD = ("hops", "part_hops", "bound")

    def inputs(self) -> tuple[object, ...]:
        return self.s.graph, self.s.params, self.s.tape

    def colour(self, u: Vertex, v: Vertex) -> Colour:
        return self.s.colour_of[edge(u, v)]

    def part_edge(self, c: Colour, u: Vertex, v: Vertex) -> bool:
        return c in self.s.runs and v in self.s.runs[c].graph.neighbors[u]

    def listed_twice(self, c: Colour, u: Vertex, v: Vertex) -> bool:
        places = [i for i, x in enumerate(self.s.runs[c].graph.neighbors[u]) if x == v]
        return any(i != j for i in places for j in places)

    def part_kept(self, c: Colour, u: Vertex, v: Vertex) -> bool:
        return c in self.s.runs and between(u, v) in self._spanners[c]

    @cached_property
    def _spanners(self) -> dict[Colour, Kept]:
        s = self.s
        return {c: k2.spanner(run.graph, s.params, s.tape) for c, run in s.runs.items()}

    def part_hops(self, c: Colour, u: Vertex, v: Vertex) -> int:
        return self._part_hops.get(c, self._hops)[u][v]

    @cached_property
    def _part_hops(self) -> dict[Colour, list[list[int]]]:
        return {c: distances(self.graph.n, kept) for c, kept in self._spanners.items()}

    def bound(self, u: Vertex, v: Vertex) -> int:
        return self._bounds.stretch(between(u, v))

    @cached_property
    def _bounds(self) -> Bounds:
        return bounds(self.s)

    def elements(self) -> dict[str, Iterable[object]]:
        return super().elements() | {"Colour": [Colour(0, 0), *self.s.runs]}


def read(graph: Graph, params: K2DecomposedParams, tape: K2DecomposedTape) -> ColoursReading:
    """Run the specification."""
    kept = k2_decomposed.spanner(graph, params, tape)
    return ColoursReading(graph, kept, k2_decomposed.structure(graph, params, tape))


def cases() -> Iterator[Case]:
    """Those of k2, with one or two blocks."""
    random = Random(13)
    for case in of_k2.cases():
        params = K2DecomposedParams(**vars(case.params), blocks=random.randint(1, 2))
        shifts = [random.randrange(4) for _ in case.graph.vertices]
        tape = K2DecomposedTape(**vars(case.tape), shifts=shifts)
        yield Case(K2_DECOMPOSED, case.graph, params, tape)


SOURCE = Source(K2_DECOMPOSED, read, {"Colour": (Colour, Leaf.INTEGER, Leaf.INTEGER)}, CONTRACTS)

PROOFS = Proofs(
    "k2-decomposed",
    ("k2-decomposed",),
    theory,
    claims={
        "partition": Claim("each edge is in the subgraph of just one colour, from both its ends"),
        "stretch": Claim("every edge keeps the bound of k2 on its colour"),
    },
    gaps={},
    examples=lambda: runs(SOURCE, theory(), cases()),
    source=SOURCE,
)
