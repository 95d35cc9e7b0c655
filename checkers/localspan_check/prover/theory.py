"""First-order theories, and the theory of a graph with kept edges that every spanner extends."""

from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import z3
from z3 import And, Exists, ForAll, Implies, Not, Or

from localspan_spec.model.rules import Rule


class Statement(NamedTuple):
    """For all values of the variables, the premise implies the conclusion."""

    variables: Sequence[z3.ExprRef]
    premise: z3.BoolRef
    conclusion: z3.BoolRef

    def formula(self) -> z3.BoolRef:
        """The statement as one closed formula."""
        body = z3.Implies(self.premise, self.conclusion)
        return z3.ForAll(list(self.variables), body) if self.variables else body

    def applies(self) -> z3.BoolRef:
        """The formula which says that the premise holds somewhere: the statement is not vacuous."""
        return z3.Exists(list(self.variables), self.premise) if self.variables else self.premise


class Argument(NamedTuple):
    """The statements from which a lemma is proved, and the induction if there is one."""

    uses: Sequence[str]
    """The only axioms and earlier lemmas that z3 is given."""
    by: z3.ArithRef | None = None
    """For strong induction: an integer, which the step must also show to be at least 0."""


class Theory:
    """Named axioms and claims, in a z3 context that no other theory shares.

    Declare symbols with `sort`, `function`, `relation`, `integer` and `real`. State what is given
    with `axiom`, `fact` and `define`, and what is to be proved with `claim` and `lemma`.

    Examples
    --------
    >>> theory = Theory()
    >>> n = theory.integer("n")
    >>> theory.fact("positive", [], n > 0)
    >>> theory.claim("grows", [], n < 10, n < 2 * n)
    >>> theory.claims["grows"].formula()
    Implies(n < 10, n < 2*n)
    """

    def __init__(self) -> None:
        self.context = z3.Context()
        self.sorts: list[z3.SortRef] = []
        self.symbols: list[z3.FuncDeclRef] = []
        self.axioms: dict[str, Statement] = {}
        self.assumed: list[str] = []
        """The names of the axioms that are assumed, and not derived from the source."""
        self.claims: dict[str, Statement] = {}
        self.arguments: dict[str, Argument] = {}
        self.definitions: dict[str, tuple[Sequence[z3.ExprRef], z3.BoolRef]] = {}
        self.groups: dict[str, Sequence[str]] = {}
        """Names that stand for several axioms in the `uses` of a lemma."""

    def sort(self, name: str) -> z3.SortRef:
        """Declare a sort: a set of any size but 0."""
        self.sorts.append(z3.DeclareSort(name, self.context))
        return self.sorts[-1]

    def function(self, name: str, *signature: z3.SortRef) -> z3.FuncDeclRef:
        """Declare a function from all the sorts but the last to the last."""
        self.symbols.append(z3.Function(name, *signature))
        return self.symbols[-1]

    def relation(self, name: str, *arguments: z3.SortRef) -> z3.FuncDeclRef:
        """Declare a function whose values are true and false."""
        return self.function(name, *arguments, z3.BoolSort(self.context))

    def integer(self, name: str) -> z3.ArithRef:
        """Declare an integer constant, of which only the axioms say anything."""
        return self.function(name, z3.IntSort(self.context))()

    def real(self, name: str) -> z3.ArithRef:
        """Declare a real constant, of which only the axioms say anything."""
        return self.function(name, z3.RealSort(self.context))()

    def axiom(
        self, name: str, variables: Sequence[z3.ExprRef], premise: z3.BoolRef, then: z3.BoolRef
    ) -> None:
        """Add the axiom that the premise implies `then`, for all values of the variables."""
        self.axioms[self._unused(name)] = Statement(variables, premise, then)

    def fact(self, name: str, variables: Sequence[z3.ExprRef], formula: z3.BoolRef) -> None:
        """Add an axiom that has no premise."""
        self.axiom(name, variables, z3.BoolVal(True, self.context), formula)

    def assume(
        self, name: str, variables: Sequence[z3.ExprRef], premise: z3.BoolRef, then: z3.BoolRef
    ) -> None:
        """Add an axiom of mathematics, which is not derived from the specification's source."""
        self.axiom(name, variables, premise, then)
        self.assumed.append(name)

    def define(self, atom: z3.BoolRef, meaning: z3.BoolRef) -> None:
        """Assume that a relation, applied to variables, holds if and only if `meaning` does."""
        name = atom.decl().name()
        self.definitions[name] = atom.children(), meaning
        self.groups[name] = (f"{name}-if", f"{name}-only-if")
        self.axiom(f"{name}-if", atom.children(), meaning, atom)
        self.axiom(f"{name}-only-if", atom.children(), atom, meaning)

    def claim(
        self, name: str, variables: Sequence[z3.ExprRef], premise: z3.BoolRef, then: z3.BoolRef
    ) -> None:
        """State, to be proved, that the premise implies `then` for all values of the variables."""
        self.claims[self._unused(name)] = Statement(variables, premise, then)

    def lemma(
        self,
        name: str,
        variables: Sequence[z3.ExprRef],
        premise: z3.BoolRef,
        then: z3.BoolRef,
        uses: str,
        by: z3.ArithRef | None = None,
    ) -> None:
        """State a claim with its argument: the statements that it `uses`, and any induction.

        `uses` holds names apart by spaces. The name of a defined relation stands for both halves
        of its definition. With `by`, the proof is by strong induction on that integer.
        """
        used = [each for group in uses.split() for each in self.groups.get(group, [group])]
        self.claim(name, variables, premise, then)
        self.arguments[name] = Argument(used, by)

    def _unused(self, name: str) -> str:
        if name in self.axioms or name in self.claims:
            raise ValueError(f"two statements are named {name}")
        return name


class Graphs(Theory):
    """A simple graph and its kept edges, with distances and counting on demand.

    `without` names the ablation to apply, or is None for the whole theory.
    """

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
        """State that under the premise, the rule keeps the edge between the last two variables.

        The ablation called `name`, which is the rule's name if empty, removes that axiom.
        """
        name, ends = name or rule.value, variables[-2:]
        then = self.always if self.without == name else self.by[rule](*ends)
        self.axiom(f"{name}-keeps", variables, premise, then)
        self.lemma(f"rule-{name}", variables, premise, self.kept(*ends), f"{name}-keeps kept-if")

    @cached_property
    def hops(self) -> z3.FuncDeclRef:
        """Distance along kept edges. Where there is no path, it is any number that is too great."""
        return self.metric("hops", self.kept)

    def metric(self, name: str, step: z3.FuncDeclRef) -> z3.FuncDeclRef:
        """Declare the distance along the edges of `step`. Its name stands for its four axioms."""
        hops = self.function(name, self.vertex, self.vertex, self.number)
        u, v, w = z3.Consts("u v w", self.vertex)
        axioms = {
            f"{name}-kept": ([u, v], step(u, v), hops(u, v) <= 1),
            f"{name}-zero": ([u, v], u == v, hops(u, v) == 0),
            f"{name}-symmetric": ([u, v], self.always, hops(u, v) == hops(v, u)),
            f"{name}-triangle": ([u, v, w], self.always, hops(u, w) <= hops(u, v) + hops(v, w)),
        }
        for axiom, statement in axioms.items():
            self.assume(axiom, *statement)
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
        """The formula which says that at most `hops` kept edges join `u` to `v`."""
        stops = [u, *(z3.Const(f"x{i}", self.vertex) for i in range(1, hops))]
        path = self.kept(stops[-1], v)
        for here, there in reversed(list(pairwise(stops))):
            path = Or(self.kept(here, v), Exists([there], And(self.kept(here, there), path)))
        return path
