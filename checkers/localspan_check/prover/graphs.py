"""What every theory of a spanner starts from: a graph, its kept edges, distances and counting."""

from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise

import z3
from z3 import And, Exists, ForAll, Implies, Not, Or

from localspan_check.prover.theory import Theory
from localspan_spec.model.rules import Rule


class Graphs(Theory):
    """With the name of a gap, it is the theory that has the gap."""

    def __init__(self, without: str | None, rules: Sequence[Rule] = ()) -> None:
        super().__init__()
        self.without = without
        self.number, self.always = z3.IntSort(self.context), z3.BoolVal(True, self.context)
        self.vertex = vertex = self.sort("Vertex")
        self.edge = self.relation("edge", vertex, vertex)
        self.kept = self.relation("kept", vertex, vertex)
        u, v = z3.Consts("u v", vertex)
        self.axiom("simple-graph", [u, v], self.edge(u, v), And(self.edge(v, u), u != v))
        self.axiom("undirected", [u, v], self.kept(u, v), self.kept(v, u))
        self.by = {rule: self.relation(f"by.{rule.name}", vertex, vertex) for rule in rules}
        """The edges that each rule keeps."""
        if rules:
            self.define(self.kept(u, v), Or([by(u, v) for by in self.by.values()]))

    def rule(
        self, rule: Rule, variables: Sequence[z3.ExprRef], premise: z3.BoolRef, name: str = ""
    ) -> None:
        """The rule keeps the edge between the last two variables, but for the gap of this name."""
        name, ends = name or rule.value, variables[-2:]
        then = self.always if self.without == name else self.by[rule](*ends)
        self.axiom(f"{name}-keeps", variables, premise, then)
        self.lemma(f"rule-{name}", variables, premise, self.kept(*ends), f"{name}-keeps kept-if")

    @cached_property
    def hops(self) -> z3.FuncDeclRef:
        """Distance along kept edges. Where there is no path, it is any number that is too great."""
        return self.metric("hops", self.kept)

    def metric(self, name: str, step: z3.FuncDeclRef) -> z3.FuncDeclRef:
        """Distance along the edges of a relation. A lemma may use its name for all four axioms."""
        hops = self.function(name, self.vertex, self.vertex, self.number)
        u, v, w = z3.Consts("u v w", self.vertex)
        axioms = {
            f"{name}-kept": ([u, v], step(u, v), hops(u, v) <= 1),
            f"{name}-zero": ([u, v], u == v, hops(u, v) == 0),
            f"{name}-symmetric": ([u, v], self.always, hops(u, v) == hops(v, u)),
            f"{name}-triangle": ([u, v, w], self.always, hops(u, w) <= hops(u, v) + hops(v, w)),
        }
        for own, statement in axioms.items():
            self.assume(own, *statement)
        self.groups[name] = [*axioms]
        return hops

    @cached_property
    def has(self) -> z3.FuncDeclRef:
        """has(a, x): the finite set `a` holds the vertex `x`."""
        return self.relation("has", self.sort("Set"), self.vertex)

    @cached_property
    def count(self) -> z3.FuncDeclRef:
        """The number of vertices in a set."""
        has, sets = self.has, self.has.domain(0)
        count = self.function("count", sets, self.number)
        (a, b, c), (x, y) = z3.Consts("a b c", sets), z3.Consts("x y", self.vertex)

        def within(holds: z3.BoolRef) -> z3.BoolRef:
            return ForAll([x], Implies(has(a, x), holds))

        self.assume("count-natural", [a], self.always, count(a) >= 0)
        self.assume("count-empty", [a], count(a) > 0, Exists([x], has(a, x)))
        self.assume("count-positive", [a, y], has(a, y), count(a) > 0)
        self.assume("count-one", [a, y], within(x == y), count(a) <= 1)
        self.assume("count-subset", [a, b], within(has(b, x)), count(a) <= count(b))
        is_less = And(within(has(b, x)), has(b, y), Not(has(a, y)))
        self.assume("count-less", [a, b, y], is_less, count(a) < count(b))
        in_either = within(Or(has(b, x), has(c, x)))
        self.assume("count-union", [a, b, c], in_either, count(a) <= count(b) + count(c))
        return count

    def is_joined(self, u: z3.ExprRef, v: z3.ExprRef, hops: int) -> z3.BoolRef:
        """By a path of at most so many kept edges."""
        stops = [u, *(z3.Const(f"x{i}", self.vertex) for i in range(1, hops))]
        path = self.kept(stops[-1], v)
        for here, there in reversed(list(pairwise(stops))):
            path = Or(self.kept(here, v), Exists([there], And(self.kept(here, there), path)))
        return path
