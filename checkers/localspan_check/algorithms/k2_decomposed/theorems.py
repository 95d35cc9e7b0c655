"""What is proved of k2-decomposed, in three theories.

The colours partition the edges, so each edge keeps the bound of k2. One colour's list keeps its
probe budget. The exponents of the paper's last corollary are right for all real numbers.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import product
from random import Random

import z3
from z3 import And, ForAll, Implies, Not

from localspan import GraphOracle
from localspan.local.decomposition import Decomposition
from localspan_check.algorithms.k2 import theorems as of_k2
from localspan_check.algorithms.k2.contracts import CONTRACTS
from localspan_check.harness.meter import RecordingMeter
from localspan_check.prover.contracts import Leaf
from localspan_check.prover.interpretation import (
    CASES,
    Example,
    Interpretation,
    Source,
    between,
    distances,
    random_graph,
    runs,
)
from localspan_check.prover.model import Model
from localspan_check.prover.obligation import Ablation, Claim, Proofs
from localspan_check.prover.scans import Window, claim_probes, model_of
from localspan_check.prover.theory import Graphs, Theory
from localspan_spec.algorithms import k2, k2_decomposed
from localspan_spec.algorithms.decomposition import block_length
from localspan_spec.algorithms.kept import Kept
from localspan_spec.bounds import Bounds
from localspan_spec.bounds.decomposition import neighbor_list_probes
from localspan_spec.bounds.k2_decomposed import bounds
from localspan_spec.model import profiles
from localspan_spec.model.algorithms import K2_DECOMPOSED
from localspan_spec.model.arithmetic import power
from localspan_spec.model.case import Case
from localspan_spec.model.graph import Colour, Graph, Vertex, edge
from localspan_spec.model.params import K2DecomposedParams
from localspan_spec.model.recipe import Recipe
from localspan_spec.model.tapes import K2DecomposedTape


def theory(without: str | None = None) -> Graphs:
    """The theory of the colours, in which a part is the subgraph of one colour."""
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
    has_colour = And(t.edge(u, v), colour(u, v) == c)
    both_ways = And(part_edge(c, u, v) == has_colour, part_edge(c, v, u) == has_colour)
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
class ColoursInterpretation(Interpretation):
    """The meaning of the symbols of the colours in one run of k2-decomposed."""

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
        return int(self._bounds.stretch(between(u, v)))

    @cached_property
    def _bounds(self) -> Bounds:
        return bounds(self.s)

    def elements(self) -> dict[str, Iterable[object]]:
        return super().elements() | {"Colour": [Colour(0, 0), *self.s.runs]}


def read(graph: Graph, params: K2DecomposedParams, tape: K2DecomposedTape) -> ColoursInterpretation:
    """Run the specification of k2-decomposed, and interpret the run."""
    kept = k2_decomposed.spanner(graph, params, tape)
    return ColoursInterpretation(graph, kept, k2_decomposed.structure(graph, params, tape))


def cases() -> Iterator[Case]:
    """The seeded cases of k2, with one or two blocks."""
    random = Random(13)
    for case in of_k2.cases():
        params = K2DecomposedParams(**vars(case.params), blocks=random.randint(1, 2))
        shifts = [random.randrange(4) for _ in case.graph.vertices]
        tape = K2DecomposedTape(**vars(case.tape), shifts=shifts)
        yield Case(K2_DECOMPOSED, case.graph, params, tape)


SOURCE = Source(K2_DECOMPOSED, read, {"Colour": (Colour, Leaf.INTEGER, Leaf.INTEGER)}, CONTRACTS)

_COLOURS = Proofs(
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


def scan_theory(without: str | None = None) -> Theory:
    """The theory of listing a colour, whose loop reads the two blocks that bear its labels."""
    t = Theory()
    length, head, each = map(t.integer, ("length", "head", "each"))
    t.fact("costs", [], (head == 1) & (each == 3))
    t.fact("budget", [], t.integer("budget") == 1 + 6 * length)
    windows = [Window(t.integer(name), length) for name in ("one", "other")]
    claim_probes(t, windows, head, each, "costs budget")
    return t


def scan_examples() -> Iterator[Example]:
    """One colour's list of each vertex, in seeded graphs of 5 to 12 vertices."""
    random = Random(11)
    for number in range(CASES):
        graph = random_graph(random, random.randint(5, 12), random.uniform(0.4, 1))
        blocks, models = random.randint(1, 4), []
        shifts = [random.randrange(9) for _ in graph.vertices]
        for v in graph.vertices:
            meter = RecordingMeter(GraphOracle(graph))
            colour = random.randrange(blocks), random.randrange(blocks)
            Decomposition(meter, blocks, shifts).neighbors(v, colour)
            length = block_length(graph, blocks, v)
            budget = neighbor_list_probes(graph.degree(v), blocks)
            one, other = ((label - shifts[v]) % blocks * length for label in colour)
            windows = [range(start, start + length) for start in (one, other)]
            numbers = {"head": 1, "each": 3, "length": length, "budget": budget}
            models.append(model_of(meter.log, windows, one=one, other=other, **numbers))
        yield Example(
            models, f"graph {number}: {graph.neighbors}, {blocks} blocks, shifts {shifts}"
        )


BLOCK_SCAN = Proofs(
    "block-scan",
    ("k2-decomposed",),
    scan_theory,
    claims={"probes": Claim("one colour's list of a vertex keeps its budget")},
    gaps={},
    examples=scan_examples,
)


def corollary_theory(without: str | None = None) -> Theory:
    """The theory of the corollary's exponents. R is ⌈n^r⌉, and each colour's k is `inner_k`."""
    t = Theory()
    alpha, beta, k, inner_k = map(t.real, ("alpha", "beta", "k", "inner_k"))
    r, root, blocks = map(t.real, ("r", "root", "blocks"))
    half = z3.Q(1, 2, t.context)

    most = 1 if without == "alpha-range" else half
    t.fact("ranges", [], And(alpha > 0, alpha <= most, k >= 1, root >= 1))
    t.fact("beta-chosen", [], (2 + beta) * (3 * half - alpha) == 3)
    t.fact("r-chosen", [], r * k * (2 + beta) == 1)
    t.fact("blocks", [], And(root <= blocks, blocks < root + 1))
    unrounded = k if without == "inner-k" else k * (1 + 2 / alpha)
    t.fact("inner-k", [], And(unrounded <= inner_k, inner_k < unrounded + 1))

    def claim(name: str, *parts: z3.BoolRef) -> None:
        t.claim(name, [], alpha > 0, And(*parts))

    printed = 2 / (k * (2 + alpha)) + 1 / (k * (1 + 2 / alpha))
    claim("beta", alpha < beta, beta <= 1)
    claim("size", 2 * r + 1 / inner_k <= printed, printed == 1 / k)
    claim("probes", 3 * r == (3 * half - alpha) / k)
    claim("stretch", inner_k <= k * (2 + 2 / alpha))
    claim("colours", 2 * r < 1 / k, blocks * blocks <= 4 * root * root)
    return t


def corollary_examples() -> Iterator[Example]:
    """The profile of k2-decomposed for k up to 6 and each α that is a multiple of 1/24."""
    for k, numerator in product(range(1, 7), range(1, 13)):
        yield corollary_example(k, Fraction(numerator, 24))


def corollary_example(k: int, alpha: Fraction) -> Example:
    """A model of the corollary: R and k' from the profile, and β and r solved from their axioms."""
    r = (Fraction(3, 2) - alpha) / (3 * k)
    models = []
    for n in (10**3, 10**9, 10**30):
        params, _ = profiles.k2_decomposed(n, n - 1, Recipe(k=k, alpha=alpha))
        model = Model()
        model.tables.update(alpha=alpha, k=k, inner_k=params.k, blocks=params.blocks)
        model.tables.update(r=r, beta=1 / (r * k) - 2, root=power(n, r))
        models.append(model)
    return Example(models, f"k = {k}, alpha = {alpha}")


COROLLARY = Proofs(
    "corollary",
    ("k2-decomposed",),
    corollary_theory,
    claims={
        "beta": Claim("α < β ≤ 1, so writing α for β in the size bound is harmless"),
        "size": Claim("R² n^(1 + 1/k') has an exponent of at most 1 + 1/k"),
        "probes": Claim("n^(2/3) / R³ has the exponent 2/3 - (1.5 - α)/k"),
        "stretch": Claim("k' ≤ k (2 + 2/α), so the stretch stays O(k²)"),
        "colours": Claim("there are at most 4 n^(1/k) colours, with R rounded up"),
    },
    gaps={
        "alpha-range": Ablation("beta", "α may exceed 1/2"),
        "inner-k": Ablation("size", "each colour runs k2 with k in place of k'"),
    },
    examples=corollary_examples,
)


PROOFS = (*of_k2.PROOFS, _COLOURS, BLOCK_SCAN, COROLLARY)
