"""What is proved of baswana-sen: the invariant of its rounds, its stretch and its size.

The theory of k2 uses `Rounds` too, for its remote edges.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from random import Random

import z3
from z3 import And, Exists, ForAll, Implies, Not, Or

from localspan_check.prover.contracts import Leaf
from localspan_check.prover.interpretation import CASES, Interpretation, Source, random_graph, runs
from localspan_check.prover.obligation import Ablation, Claim, Proofs
from localspan_check.prover.theory import Graphs
from localspan_spec.algorithms import baswana_sen
from localspan_spec.model.algorithms import BASWANA_SEN
from localspan_spec.model.case import Case
from localspan_spec.model.graph import Graph, Vertex
from localspan_spec.model.params import BaswanaSenParams
from localspan_spec.model.rules import Rule
from localspan_spec.model.tapes import BaswanaSenTape


class Rounds:
    """The axioms and lemmas of the rounds. A round in which every vertex stays is not `played`."""

    def __init__(self, t: Graphs, k: z3.ArithRef, join: Rule, leave: Rule) -> None:
        """Extend `t`. `join` and `leave` are the rules that keep the edges of those two moves."""
        self.t, self.k, self._rules = t, k, (join, leave)
        vertex, self.round = t.vertex, t.sort("Round")
        self.edge = t.relation("round_edge", vertex, vertex)
        self.has_edges = t.relation("has_edges", vertex)
        self.played = t.relation("played", self.round)
        self.number = t.function("number", self.round, t.number)
        self.final = t.function("final", vertex, t.number)
        self.final_round = t.function("final_round", vertex, self.round)
        self.is_first = t.relation("is_first", self.round)
        self.previous = t.function("previous", self.round, self.round)
        self.following = t.function("following", self.round, self.round)
        # These two say how things stand before the round.
        self.inside = t.relation("inside", self.round, vertex)
        self.center = t.function("cluster", self.round, vertex, vertex)
        self.joins = t.relation("joins", self.round, vertex, vertex)
        self.leaves = t.relation("leaves", self.round, vertex)
        self.picks = t.relation("picks", self.round, vertex, vertex)
        self._sequence()
        self._moves()
        self._stretch()

    def _survives(self, r: z3.ExprRef, v: z3.ExprRef) -> z3.BoolRef:
        return And(self.inside(r, v), self.final(self.center(r, v)) > self.number(r))

    def _sequence(self) -> None:
        t, played, number = self.t, self.played, self.number
        (u, v), (r, s) = z3.Consts("u v", t.vertex), z3.Consts("r s", self.round)
        t.axiom("round-edges", [u, v], self.edge(u, v), And(self.edge(v, u), self.has_edges(u)))
        t.axiom("numbers", [r, s], number(r) == number(s), r == s)
        t.axiom("round-number", [r], played(r), And(number(r) >= 1, number(r) <= self.k))
        last = self.final_round(v)
        is_played = And(played(last), number(last) == self.final(v))
        if t.without == "last-round":
            is_played = Implies(self.final(v) <= self.k, is_played)
        t.axiom("final-round", [v], self.has_edges(v), is_played)
        both, before = And(played(r), played(s)), self.previous(r)
        t.axiom("first", [r, s], And(both, self.is_first(r)), number(r) <= number(s))
        later = And(played(r), Not(self.is_first(r)))
        t.axiom("previous", [r], later, And(played(before), number(before) < number(r)))
        t.axiom(
            "none-between", [r, s], And(both, number(s) < number(r)), number(s) <= number(before)
        )
        after = self.following(r)
        is_next = And(played(after), number(r) < number(after), number(after) <= number(s))
        t.axiom(
            "next",
            [r, s],
            And(both, number(r) < number(s)),
            And(is_next, self.previous(after) == r),
        )
        is_alone = And(
            self.inside(r, v) == self.has_edges(v),
            Implies(self.inside(r, v), self.center(r, v) == v),
        )
        t.axiom("singletons", [r, v], And(played(r), self.is_first(r)), is_alone)
        stays = And(self.inside(before, v), Not(self.leaves(before, v)))
        t.axiom("stays-inside", [r, v], later, self.inside(r, v) == stays)
        moved = self.center(r, v) == self.center(before, u)
        t.axiom("follows", [r, v, u], And(later, self.joins(before, v, u)), moved)
        unmoved = self.center(r, v) == self.center(before, v)
        t.axiom("stays", [r, v], And(later, self._survives(before, v)), unmoved)

    def _moves(self) -> None:
        t, inside, center = self.t, self.inside, self.center
        (u, v, w), r = z3.Consts("u v w", t.vertex), z3.Const("r", self.round)
        moves = And(self.played(r), inside(r, v), Not(self._survives(r, v)))
        guides = And(self.edge(v, u), self._survives(r, u))
        t.axiom("acts", [r, v], moves, Or(self.leaves(r, v), Exists([u], self.joins(r, v, u))))
        t.axiom("join", [r, v, u], self.joins(r, v, u), And(moves, guides, Not(self.leaves(r, v))))
        t.axiom("leave", [r, v], self.leaves(r, v), And(moves, ForAll([u], Not(guides))))
        foreign = And(
            self.leaves(r, v), self.edge(v, u), inside(r, u), center(r, u) != center(r, v)
        )
        contact = Exists([w], And(self.picks(r, v, w), center(r, w) == center(r, u)))
        t.axiom("contacts", [r, v, u], foreign, contact)
        t.axiom("picks", [r, v, u], self.picks(r, v, u), foreign)
        t.rule(self._rules[0], [r, v, u], self.joins(r, v, u), "join-edge")
        t.rule(self._rules[1], [r, v, u], self.picks(r, v, u), "leave-edges")

    def _stretch(self) -> None:
        t, hops, number, inside = self.t, self.t.hops, self.number, self.inside
        (u, v), r = z3.Consts("u v", t.vertex), z3.Const("r", self.round)

        def invariant(at: z3.ExprRef) -> z3.BoolRef:
            """In round i clusters have radius under i, and edges of those that left are spanned."""
            x = self.center(at, v)
            lasted = And(self.has_edges(x), self.final(x) >= number(at))
            return And(
                ForAll([v], Implies(inside(at, v), And(hops(v, x) < number(at), lasted))),
                ForAll([v, u], Implies(And(self.edge(v, u), Not(inside(at, v))), spanned)),
            )

        spanned, played, before = hops(v, u) <= 2 * self.k - 1, self.played(r), self.previous(r)
        t.lemma(
            "start",
            [r],
            And(played, self.is_first(r)),
            invariant(r),
            "singletons first round-edges final-round round-number hops-zero",
        )
        leaving = And(invariant(r), self.leaves(r, v), self.edge(v, u))
        t.lemma(
            "left-spanned",
            [r, v, u],
            leaving,
            spanned,
            "leave contacts picks rule-leave-edges round-edges round-number hops",
        )
        step = And(played, Not(self.is_first(r)), invariant(before))
        t.lemma(
            "round",
            [r],
            step,
            invariant(r),
            "previous none-between final-round stays-inside follows stays acts join "
            "rule-join-edge left-spanned hops",
        )
        t.lemma(
            "invariant",
            [r],
            played,
            invariant(r),
            "start round previous round-number",
            by=number(r),
        )
        after = self.following(r)
        t.lemma(
            "goes-on",
            [r, v],
            And(played, inside(r, v), Not(self.leaves(r, v))),
            And(self.played(after), number(after) > number(r), inside(after, v)),
            "invariant final-round acts join next first stays-inside",
        )
        t.lemma(
            "all-leave",
            [r, v],
            And(played, inside(r, v)),
            Exists([s := z3.Const("s", self.round)], self.leaves(s, v)),
            "goes-on round-number",
            by=self.k - number(r),
        )
        t.lemma(
            "rounds-stretch",
            [v, u],
            self.edge(v, u),
            spanned,
            "round-edges final-round invariant all-leave leave left-spanned",
        )

    def claim_size(self) -> None:
        """Claim that each kept edge fills its own slot, among those that the size bound counts.

        A slot is a vertex with a round before it leaves, or with a cluster that ends as it leaves.
        """
        t, number, center = self.t, self.number, self.center
        (u, v, w), (r, s) = z3.Consts("u v w", t.vertex), z3.Consts("r s", self.round)

        def chooses(a: z3.ExprRef, b: z3.ExprRef) -> z3.BoolRef:
            return Exists([r], Or(self.joins(r, a, b), self.picks(r, a, b)))

        t.axiom("no-other-rule", [u, v], t.kept(u, v), Or(chooses(u, v), chooses(v, u)))
        t.axiom("one-join", [r, v, u, w], And(self.joins(r, v, u), self.joins(r, v, w)), u == w)
        alike = And(self.picks(r, v, u), self.picks(r, v, w), center(r, u) == center(r, w))
        t.axiom("one-pick", [r, v, u, w], alike, u == w)
        after = And(self.leaves(s, v), self.played(r), number(s) < number(r))
        t.lemma(
            "gone",
            [r, s, v],
            after,
            Not(self.inside(r, v)),
            "leave first previous none-between numbers stays-inside round-number",
            by=number(r),
        )

        def fills(a: z3.ExprRef, b: z3.ExprRef) -> z3.BoolRef:
            """The formula "{a, b} is the only edge in a slot of `a`", which leaves in round `s`."""
            only_join = ForAll([w], self.joins(r, a, w) == (w == b))
            joined = Exists([r], And(only_join, number(r) >= 1, number(r) < number(s)))
            x = center(s, b)
            only_pick = ForAll([w], And(self.picks(s, a, w), center(s, w) == x) == (w == b))
            picked = And(
                only_pick,
                self.final(x) == number(s),
                x != center(s, a),
                self.has_edges(x),
            )
            once = ForAll([r], self.leaves(r, a) == (r == s))
            return Exists([s], And(self.edge(a, b), once, Or(joined, picked)))

        common = "gone leave numbers round-number"
        t.lemma(
            "join-slot",
            [r, v, u],
            self.joins(r, v, u),
            fills(v, u),
            f"join one-join all-leave {common}",
        )
        t.lemma(
            "pick-slot",
            [r, v, u],
            self.picks(r, v, u),
            fills(v, u),
            f"picks one-pick invariant {common}",
        )
        t.lemma(
            "size",
            [u, v],
            t.kept(u, v),
            Or(fills(u, v), fills(v, u)),
            "no-other-rule join-slot pick-slot",
        )


@dataclass(frozen=True)
class RoundsInterpretation(Interpretation):
    """The meaning of the symbols of `Rounds` in a run on a graph or a part of one."""

    run: baswana_sen.Structure

    def inputs(self) -> tuple[object, ...]:
        return self.run.graph, self.run.params, self.run.tape

    def _round(self, r: int) -> baswana_sen.Round:
        return {step.number: step for step in self.run.rounds}[r]

    def k(self) -> int:
        return self.run.params.k

    def round_edge(self, u: Vertex, v: Vertex) -> bool:
        return v in self.run.graph.neighbors[u]

    def has_edges(self, v: Vertex) -> bool:
        return self.run.graph.degree(v) > 0

    def played(self, r: int) -> bool:
        return any(step.number == r for step in self.run.rounds)

    def number(self, r: int) -> int:
        return r

    def final(self, x: Vertex) -> int:
        return baswana_sen.final_round(self.run.params, self.run.tape, x)

    def final_round(self, x: Vertex) -> int:
        return self.final(x)

    def is_first(self, r: int) -> bool:
        return not any(step.number < r for step in self.run.rounds)

    def previous(self, r: int) -> int:
        return max(step.number for step in self.run.rounds if step.number < r)

    def following(self, r: int) -> int:
        return min(step.number for step in self.run.rounds if step.number > r)

    def inside(self, r: int, v: Vertex) -> bool:
        return self.played(r) and v in self._round(r).clusters

    def cluster(self, r: int, v: Vertex) -> Vertex:
        return self._round(r).clusters[v]

    def joins(self, r: int, v: Vertex, u: Vertex) -> bool:
        return self.played(r) and self._round(r).joined.get(v) == u

    def leaves(self, r: int, v: Vertex) -> bool:
        return self.played(r) and v in self._round(r).left

    def picks(self, r: int, v: Vertex, u: Vertex) -> bool:
        return self.leaves(r, v) and u in self._round(r).left[v]

    def elements(self) -> dict[str, Iterable[object]]:
        return super().elements() | {"Round": [0, *(step.number for step in self.run.rounds)]}


def theory(without: str | None = None) -> Graphs:
    """The theory of baswana-sen, complete or under the ablation `without`."""
    t = Graphs(without, BASWANA_SEN.rules)
    k, (u, v) = t.integer("k"), z3.Consts("u v", t.vertex)
    rounds = Rounds(t, k, Rule.JOIN, Rule.LEAVE)
    t.fact("whole-graph", [u, v], rounds.edge(u, v) == t.edge(u, v))
    t.axiom("subgraph", [u, v], t.kept(u, v), t.edge(u, v))
    t.lemma(
        "stretch",
        [u, v],
        t.edge(u, v),
        t.hops(u, v) <= 2 * k - 1,
        "subgraph whole-graph rounds-stretch",
    )
    if without is None:
        rounds.claim_size()
    return t


def read(graph: Graph, params: BaswanaSenParams, tape: BaswanaSenTape) -> RoundsInterpretation:
    """Run the specification of baswana-sen, and interpret the run."""
    kept = baswana_sen.spanner(graph, params, tape)
    return RoundsInterpretation(graph, kept, baswana_sen.structure(graph, params, tape))


def cases() -> Iterator[Case]:
    """Seeded cases on 4 to 10 vertices with k up to 4, on which the axioms are validated."""
    random = Random(7)
    for _ in range(CASES):
        n, k = random.randint(4, 10), random.randint(1, 4)
        graph = random_graph(random, n, random.uniform(0.2, 0.9))
        levels = [random.choice([0, 0, random.randint(0, k)]) for _ in range(n)]
        yield Case(BASWANA_SEN, graph, BaswanaSenParams(k), BaswanaSenTape(levels))


SOURCE = Source(BASWANA_SEN, read, {"Round": Leaf.INTEGER})
_SMALL = {"Vertex": 2, "Round": 2}

_ROUNDS = Proofs(
    "baswana-sen",
    ("baswana-sen", "k2", "k2-decomposed"),
    theory,
    claims={
        "start": Claim("the invariant holds before the first round"),
        "round": Claim(
            "each round keeps it: narrow clusters, and the edges of those that left spanned"
        ),
        "stretch": Claim("the ends of every edge are within 2k - 1 kept edges"),
        "size": Claim("each kept edge fills a slot of its own, among those that the bound counts"),
    },
    gaps={
        "join-edge": Ablation("round", "a vertex that joins a cluster keeps no edge to it", _SMALL),
        "leave-edges": Ablation("stretch", "a vertex that leaves keeps no edges", _SMALL),
        "last-round": Ablation("stretch", "clusters may be sampled in round k", _SMALL),
    },
    examples=lambda: runs(SOURCE, theory(), cases()),
    source=SOURCE,
)


PROOFS = (_ROUNDS,)
