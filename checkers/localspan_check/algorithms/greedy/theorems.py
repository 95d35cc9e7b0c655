"""What is proved of greedy, for any lengths from 0 up and any stretch from 1 up.

The axioms say what happened at the turn of each edge, and what a shortest path is. From them z3
proves that every edge has a detour in the final spanner, that so has every pair of vertices, and
that no kept edge closes a cycle of at most stretch + 1 edges. No axiom is assumed.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from random import Random

import z3
from z3 import And, Exists, Not, Or

from localspan_check.algorithms.greedy.contracts import (
    CONTRACTS,
    Link,
    Links,
    Path,
    links_of,
    shortest_path,
)
from localspan_check.prover.contracts import Leaf
from localspan_check.prover.interpretation import (
    CASES,
    Interpretation,
    Source,
    between,
    random_graph,
    runs,
)
from localspan_check.prover.obligation import Ablation, Claim, Proofs
from localspan_check.prover.theory import Graphs
from localspan_spec.algorithms import greedy
from localspan_spec.model.algorithms import GREEDY
from localspan_spec.model.case import Case
from localspan_spec.model.graph import Graph, Vertex
from localspan_spec.model.params import GreedyParams
from localspan_spec.model.rules import Rule
from localspan_spec.model.tapes import GreedyTape


class _Paths:
    """The shortest paths along some edges. `turn` holds the variable on which those depend, if any.

    Three axioms define them: a path is empty, or a step and then a path of fewer edges, and no
    other step begins a shorter one.
    """

    def __init__(
        self,
        t: Graphs,
        name: str,
        turn: Sequence[z3.ExprRef],
        may_step: z3.BoolRef,
        step: z3.ArithRef,
    ) -> None:
        """`may_step` says that a path may go from u to w, and `step` is the length of that."""
        u, v, w = z3.Consts("u v w", t.vertex)
        sorts = [*(i.sort() for i in turn), t.vertex, t.vertex]
        self.hops = t.function(f"{name}_hops", *sorts, t.number)
        self.length = t.function(f"{name}_distance", *sorts, z3.RealSort(t.context))
        (hops, length), (rest_hops, rest) = (
            (self.hops(*turn, x, v), self.length(*turn, x, v)) for x in (u, w)
        )
        onward = And(may_step, rest_hops >= 0)
        first = Exists([w], And(onward, rest_hops < hops, length == step + rest))
        t.axiom(f"{name}-empty", [*turn, u, v], u == v, And(hops == 0, length == 0))
        t.axiom(f"{name}-step", [*turn, u, v], And(hops >= 0, u != v), first)
        is_least = And(hops >= 0, length <= step + rest)
        t.axiom(f"{name}-least", [*turn, u, w, v], And(onward, u != v), is_least)
        t.groups[name] = [f"{name}-empty", f"{name}-step", f"{name}-least"]

    def exist(self, *ends: z3.ExprRef) -> z3.BoolRef:
        """The formula which says that a path joins the ends."""
        return self.hops(*ends) >= 0

    def within(self, limit: z3.ArithRef, *ends: z3.ExprRef) -> z3.BoolRef:
        """The formula which says that a path no longer than `limit` joins the ends."""
        return And(self.exist(*ends), self.length(*ends) <= limit)


def theory(without: str | None = None) -> Graphs:
    """The theory of greedy, whole or under the ablation `without`."""
    t = Graphs(without)
    real, turns, pair = z3.RealSort(t.context), t.sort("Turn"), (t.vertex, t.vertex)
    (u, v, w, x, y), i = z3.Consts("u v w x y", t.vertex), z3.Const("i", turns)
    edge, kept, stretch = t.edge, t.kept, t.real("stretch")
    length, turn = t.function("length", *pair, real), t.function("turn", *pair, turns)
    number, end = t.function("number", turns, t.number), t.function("end", turns)()
    lesser = t.relation("lesser", *pair)

    # The input and the order.
    t.fact("stretch-range", [], stretch > 0 if without == "stretch-range" else stretch >= 1)
    t.axiom("lengths", [u, v], edge(u, v), And(length(u, v) >= 0, length(u, v) == length(v, u)))
    t.axiom("lower-end", [u, v], edge(u, v), Or(lesser(u, v), lesser(v, u)))
    has_turn = And(turn(u, v) == turn(v, u), number(turn(u, v)) < number(end))
    t.axiom("turns", [u, v], edge(u, v), has_turn)
    is_earlier = And(edge(u, v), edge(w, x), number(turn(u, v)) < number(turn(w, x)))
    if without != "ascending":
        t.axiom("ascending", [u, v, w, x], is_earlier, length(u, v) <= length(w, x))
    t.axiom("subgraph", [u, v], kept(u, v), edge(u, v))

    # Paths in the graph, along the edges kept before turn i, and along those with length 1 each.
    usable = Or(kept(u, w), And(edge(u, w), i != end)) if without == "kept-path" else kept(u, w)
    before = And(usable, number(turn(u, w)) < number(i))
    graph = _Paths(t, "graph", [], edge(u, w), length(u, w))
    spanner = _Paths(t, "spanner", [i], before, length(u, w))
    unit = _Paths(t, "unit", [i], before, z3.RealVal(1, t.context))

    # The turn of one edge. The loop searches from its lesser end.
    its_turn, limit = turn(u, v), stretch * length(u, v)
    allowed = limit + length(u, v) if without == "limit" else limit
    dropped = And(edge(u, v), lesser(u, v), Not(kept(u, v)))
    t.axiom("dropped-only", [u, v], dropped, spanner.within(allowed, its_turn, u, v))
    is_unspanned = Not(spanner.within(limit, its_turn, u, v))
    if without != "dropping":
        t.axiom("kept-only", [u, v], And(kept(u, v), lesser(u, v)), is_unspanned)

    def by_induction(
        name: str, variables: list[z3.ExprRef], hops: z3.ArithRef, then: z3.BoolRef, uses: str
    ) -> None:
        """State a lemma about any path that has `hops` edges."""
        t.lemma(name, variables, hops >= 0, then, uses, by=hops)

    # Distance along kept edges is a metric, which later turns can only shorten.
    edges, hops = "simple-graph undirected subgraph lengths turns", spanner.hops(i, u, v)
    distance = spanner.length(i, u, v)
    by_induction("natural", [i, u, v], hops, distance >= 0, f"spanner-empty spanner-step {edges}")
    onward = And(before, spanner.exist(i, w, v))
    then = spanner.within(length(u, w) + spanner.length(i, w, v), i, u, v)
    uses = f"spanner-empty spanner-least natural {edges}"
    t.lemma("prepend", [i, u, w, v], onward, then, uses)
    induction = "spanner-empty spanner-step prepend"
    both = And(hops >= 0, spanner.exist(i, v, x))
    then = spanner.within(distance + spanner.length(i, v, x), i, u, x)
    t.lemma("triangle", [i, u, v, x], both, then, induction, by=hops)
    back = spanner.within(length(u, w), i, w, u)
    t.lemma("step-back", [i, u, w], before, back, f"spanner-empty prepend {edges}")
    then, uses = spanner.within(distance, i, v, u), "spanner-empty spanner-step step-back triangle"
    by_induction("symmetric", [i, u, v], hops, then, uses)
    then = spanner.within(distance, end, u, v)
    by_induction("lasting", [i, u, v], hops, then, f"{induction} subgraph turns")

    # The stretch of an edge, and then of any pair.
    is_spanned = spanner.within(limit, end, u, v)
    t.lemma("no-shorter", [u, v], edge(u, v), length(u, v) <= limit, "stretch-range lengths")
    uses = f"no-shorter step-back {edges}"
    t.lemma("kept-edges", [u, v], kept(u, v), is_spanned, uses)
    t.lemma("dropped-edges", [u, v], dropped, is_spanned, "dropped-only lasting")
    uses = "kept-edges dropped-edges symmetric lower-end simple-graph undirected lengths"
    t.lemma("stretch", [u, v], edge(u, v), is_spanned, uses)
    then = spanner.within(stretch * graph.length(u, v), end, u, v)
    uses = "graph-empty graph-step spanner-empty stretch triangle"
    by_induction("all-pairs", [u, v], graph.hops(u, v), then, uses)

    # No earlier edge is longer, so a short cycle would have been a detour for its last edge.
    uses = f"kept-only symmetric lower-end {edges}"
    t.lemma("no-detour", [u, v], kept(u, v), is_unspanned, uses)

    def is_bounded(start: z3.ExprRef) -> z3.BoolRef:
        """The distance to x is at most the length of {u, v} for each edge of a path there."""
        most = unit.length(its_turn, start, x) * length(u, v)
        return spanner.within(most, its_turn, start, x)

    is_step = And(edge(u, v), kept(w, y), number(turn(w, y)) < number(its_turn))
    is_next = unit.length(its_turn, w, x) == 1 + unit.length(its_turn, y, x)
    premise, uses = And(is_step, is_next, is_bounded(y)), "prepend ascending subgraph"
    t.lemma("one-more", [u, v, w, x, y], premise, is_bounded(w), uses)
    count, uses = unit.hops(its_turn, w, x), "unit-empty unit-step spanner-empty one-more"
    t.lemma("few-edges", [u, v, w, x], And(edge(u, v), count >= 0), is_bounded(w), uses, by=count)
    closes = And(kept(u, v), unit.exist(its_turn, u, v))
    is_long = unit.length(its_turn, u, v) > stretch
    t.lemma("girth", [u, v], closes, is_long, "no-detour few-edges subgraph lengths")

    # These only narrow the search for a countermodel, whose arithmetic is then linear.
    if without is not None:
        halves = {"stretch-range": 1, "limit": 2}.get(without, 4)
        t.fact("one-stretch", [], 2 * stretch == halves)
    if without in ("limit", "kept-path"):
        t.fact("unit-lengths", [u, v], length(u, v) == 1)
        t.fact("kept-first", [u, v], kept(u, v) == And(edge(u, v), number(its_turn) == 0))
        t.fact("few-turns", [i], And(number(i) >= 0, number(i) <= 3))
    return t


@dataclass(frozen=True)
class GreedyInterpretation(Interpretation):
    """The meaning of the theory's symbols in one run of greedy.

    The stretch and the lengths are read from the input, and only the order from the structure.
    """

    params: GreedyParams
    s: greedy.Structure

    def applies(self) -> bool:
        return self.stretch() >= 1

    def stretch(self) -> Fraction:
        return Fraction(self.params.numerator, self.params.denominator)

    def length(self, u: Vertex, v: Vertex) -> Fraction:
        return Fraction(self.graph.length(between(u, v)))

    def lesser(self, u: Vertex, v: Vertex) -> bool:
        return u < v

    def turn(self, u: Vertex, v: Vertex) -> int:
        return self._every[between(u, v)].turn

    def end(self) -> int:
        return len(self.s.order)

    def number(self, turn: int) -> int:
        return turn

    def graph_hops(self, u: Vertex, v: Vertex) -> int:
        return self._path(self._every, self.end(), u, v).hops

    def graph_distance(self, u: Vertex, v: Vertex) -> Fraction | int:
        return self._path(self._every, self.end(), u, v).length

    def spanner_hops(self, turn: int, u: Vertex, v: Vertex) -> int:
        return self._path(self._kept, turn, u, v).hops

    def spanner_distance(self, turn: int, u: Vertex, v: Vertex) -> Fraction | int:
        return self._path(self._kept, turn, u, v).length

    def unit_hops(self, turn: int, u: Vertex, v: Vertex) -> int:
        return self._path(self._unit, turn, u, v).hops

    def unit_distance(self, turn: int, u: Vertex, v: Vertex) -> Fraction | int:
        return self._path(self._unit, turn, u, v).length

    def _path(self, links: Links, turn: int, u: Vertex, v: Vertex) -> Path:
        return shortest_path(self.graph, links, turn, u, v)

    @cached_property
    def _every(self) -> Links:
        return links_of(self.s, self.s.order)

    @cached_property
    def _kept(self) -> Links:
        return links_of(self.s, greedy.unspanned_edges(self.s))

    @cached_property
    def _unit(self) -> Links:
        return {e: Link(link.turn, Fraction(1)) for e, link in self._kept.items()}

    def elements(self) -> dict[str, Iterable[object]]:
        return super().elements() | {"Turn": [self.end()]}


def read(graph: Graph, params: GreedyParams, tape: GreedyTape) -> GreedyInterpretation:
    """Run the specification of greedy, and interpret the run."""
    # Symbolic execution supports a comprehension, and not `dict.fromkeys`.
    kept = {e: (Rule.UNSPANNED,) for e in greedy.spanner(graph, params, tape)}  # noqa: C420
    return GreedyInterpretation(graph, kept, params, greedy.structure(graph, params, tape))


def cases() -> Iterator[Case]:
    """Seeded cases on 4 or 5 vertices, with no lengths or with ties, zeros and inexact decimals."""
    random = Random(19)
    for _ in range(CASES):
        graph = random_graph(random, random.randint(4, 5), random.uniform(0.7, 1))
        if choices := random.choice([(), (0, 1, 2, 3), (2, 3, 4, 5), (0.1, 0.2, 0.3)]):
            graph = graph.with_lengths({e: random.choice(choices) for e in graph.edges})
        params = GreedyParams(*random.choice([(1, 1), (5, 4), (4, 3), (3, 2), (2, 1), (3, 1)]))
        yield Case(GREEDY, graph, params, GreedyTape([random.randrange(3) for _ in graph.vertices]))


SOURCE = Source(GREEDY, read, {"Turn": Leaf.INTEGER}, CONTRACTS)
_TRIANGLE = {"Vertex": 3, "Turn": 3}

PROOFS = (
    Proofs(
        "greedy",
        ("greedy",),
        theory,
        claims={
            "stretch": Claim("kept edges join the ends of every edge within its stretch"),
            "all-pairs": Claim("kept edges join any two connected vertices within the stretch"),
            "no-detour": Claim("earlier kept edges do not join a kept edge's ends within it"),
            "girth": Claim("no kept edge closes a cycle of at most stretch + 1 kept edges"),
        },
        gaps={
            "limit": Ablation("stretch", "the limit is one length too long", _TRIANGLE),
            "kept-path": Ablation(
                "stretch", "the path may use dropped edges", {"Vertex": 4, "Turn": 4}
            ),
            "stretch-range": Ablation(
                "all-pairs", "the stretch may be below 1", {"Vertex": 2, "Turn": 2}
            ),
            "dropping": Ablation("no-detour", "a spanned edge may be kept", _TRIANGLE),
            "ascending": Ablation("girth", "the edges are taken in any order", _TRIANGLE),
        },
        examples=lambda: runs(SOURCE, theory(), cases()),
        source=SOURCE,
    ),
)
