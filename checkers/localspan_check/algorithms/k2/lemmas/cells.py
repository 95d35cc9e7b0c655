"""The proof that each cell of k2 is connected by its BFS tree."""

from dataclasses import dataclass
from functools import cached_property

import z3
from z3 import And, Exists, Not, Or

from localspan_check.algorithms.baswana_sen.theorems import RoundsInterpretation
from localspan_check.algorithms.k2.contracts import distance, within
from localspan_check.prover.interpretation import distances
from localspan_check.prover.theory import Graphs
from localspan_spec.algorithms import k2
from localspan_spec.algorithms.k2_cells import greatest_depth, last_layer
from localspan_spec.model.graph import Vertex
from localspan_spec.model.rules import Kind, Rule


class Cells:
    """The axioms and lemmas of each vertex's search for a center, and of the cells' trees."""

    def __init__(self, t: Graphs, k: z3.ArithRef) -> None:
        self.t, self.k, vertex, sets = t, k, t.vertex, t.has.domain(0)
        self.deepest = t.integer("deepest")
        self.id = t.function("id", vertex, t.number)
        self.distance = t.function("distance", vertex, vertex, t.number)
        self.is_center = t.relation("is_center", vertex)
        # The layer at which a search stops, the vertices before it, and those up to it.
        self.depth = t.function("depth", vertex, t.number)
        self.inner, self.seen = (t.function(name, vertex, sets) for name in ("inner", "seen"))
        self.clustered = t.relation("clustered", vertex)
        self.stranded = t.relation("stranded", vertex)
        self.remote = t.relation("remote", vertex)
        self.home = t.function("home", vertex, vertex)
        self.child = t.relation("child", vertex, vertex)
        self._search()
        self._trees()

    def is_closer(self, u: z3.ExprRef, v: z3.ExprRef) -> z3.BoolRef:
        """The formula "`u` is a neighbour of `v` in the same cell, one step nearer the center"."""
        same = And(self.clustered(u), self.clustered(v), self.home(u) == self.home(v))
        return And(self.t.edge(v, u), same, self.depth(u) == self.depth(v) - 1)

    def _search(self) -> None:
        t, distance, depth, clustered = self.t, self.distance, self.depth, self.clustered
        (u, v, x), ball = z3.Consts("u v x", t.vertex), t.integer("ball")
        inner, seen, home, has, count = self.inner, self.seen, self.home, t.has, t.count
        t.fact("least-parameters", [], And(self.k >= 1, ball >= 1))
        t.axiom("ids", [u, v], self.id(u) == self.id(v), u == v)
        t.fact("distance-zero", [v, x], (distance(v, x) == 0) == (v == x))
        is_near = And(distance(v, x) >= 0, distance(v, x) <= distance(u, x) + 1)
        t.axiom("distance-step", [v, u, x], And(t.edge(v, u), distance(u, x) >= 0), is_near)
        toward = And(t.edge(v, u), distance(u, x) == distance(v, x) - 1)
        t.axiom("distance-path", [v, x], distance(v, x) > 0, Exists([u], toward))
        reached = And(distance(v, x) >= 0, distance(v, x) <= depth(v))
        t.fact("seen", [v, x], has(seen(v), x) == reached)
        t.fact("inner", [v, x], has(inner(v), x) == And(reached, distance(v, x) != depth(v)))

        t.fact("went-on", [v], And(depth(v) >= 0, depth(v) <= self.k, count(inner(v)) < ball))
        t.axiom("met-none", [v, x], has(inner(v), x), Not(self.is_center(x)))
        is_full = count(seen(v)) >= ball
        sees_center = And(has(seen(v), x), self.is_center(x))
        t.fact("stopped", [v], Or(Exists([x], sees_center), is_full, depth(v) == self.k))
        if t.without == "remote-promise":
            sees_center = And(sees_center, is_full)
        t.axiom("finds", [v, x], sees_center, And(clustered(v), self.id(home(v)) <= self.id(x)))
        is_home = And(self.is_center(home(v)), distance(v, home(v)) == depth(v))
        t.axiom("home", [v], clustered(v), And(is_home, depth(v) <= self.deepest))
        t.fact("stranded", [v], self.stranded(v) == And(Not(clustered(v)), is_full))
        t.fact("remote", [v], self.remote(v) == And(Not(clustered(v)), Not(is_full)))

        onward = And(clustered(v), t.edge(v, u), distance(u, home(v)) == depth(v) - 1, depth(v) > 0)
        t.lemma(
            "no-deeper",
            [v, u],
            onward,
            depth(u) < depth(v),
            "home inner met-none",
        )
        t.lemma(
            "sees-less",
            [v, u],
            t.edge(v, u),
            Or(depth(u) >= depth(v) - 1, count(seen(u)) <= count(inner(v))),
            "seen inner distance-step count-subset",
        )
        t.lemma(
            "as-deep",
            [v, u],
            And(t.edge(v, u), clustered(v)),
            depth(u) >= depth(v) - 1,
            "sees-less went-on stopped home distance-step seen inner met-none",
        )
        t.lemma(
            "same-cell",
            [v, u],
            onward,
            self.is_closer(u, v),
            "no-deeper as-deep home seen inner met-none finds distance-step went-on ids",
        )

    def _trees(self) -> None:
        t, depth, home, child = self.t, self.depth, self.home, self.child
        u, v, r = z3.Consts("u v r", t.vertex)
        has_parent = And(self.clustered(v), depth(v) > 0)
        t.axiom("child", [v, r], child(v, r), has_parent)
        t.axiom("one-parent", [v, r, u], And(child(v, r), child(v, u)), r == u)
        is_parent = And(child(v, r), self.is_closer(r, v))
        t.axiom("parent", [v, u], And(has_parent, self.is_closer(u, v)), Exists([r], is_parent))
        t.rule(Rule.TREE, [v, r], child(v, r))
        t.lemma(
            "has-parent",
            [v],
            has_parent,
            Exists([r], is_parent),
            "home distance-path same-cell parent",
        )
        t.lemma(
            "parent-closer",
            [v, r],
            child(v, r),
            self.is_closer(r, v),
            "child has-parent one-parent",
        )
        t.lemma(
            "root",
            [v],
            self.clustered(v),
            And(depth(v) >= 0, (depth(v) == 0) == (home(v) == v)),
            "home went-on distance-zero",
        )
        along_trees = t.metric("tree_hops", t.by[Rule.TREE])
        for hops, step in (t.hops, "rule-tree"), (along_trees, "tree-keeps"):
            t.lemma(
                f"radius-in-{hops.name()}",
                [v],
                self.clustered(v),
                hops(v, home(v)) <= depth(v),
                f"root has-parent {step} {hops.name()}",
                by=depth(v),
            )
        t.lemma(
            "cells",
            [u, v],
            And(self.clustered(u), self.clustered(v), home(u) == home(v)),
            along_trees(u, v) <= 2 * self.deepest,
            "radius-in-tree_hops home tree_hops",
        )


@dataclass(frozen=True)
class CellsInterpretation(RoundsInterpretation):
    """The meaning of the symbols of `Cells` in one run of k2."""

    s: k2.Structure

    UNREAD = ("hops", "tree_hops")

    def inputs(self) -> tuple[object, ...]:
        return self.s.graph, self.s.params, self.s.tape

    def ball(self) -> int:
        return self.s.params.ball

    def deepest(self) -> int:
        return greatest_depth(self.s.cells)

    def id(self, v: Vertex) -> int:
        return v

    def distance(self, v: Vertex, x: Vertex) -> int:
        return distance(self.graph, v, x)

    def is_center(self, x: Vertex) -> bool:
        return x in self.s.tape.centers

    def depth(self, v: Vertex) -> int:
        return last_layer(self.graph, self.s.params, self.s.tape, v).depth

    def inner(self, v: Vertex) -> frozenset[Vertex]:
        return within(self.graph, v, self.depth(v) - 1)

    def seen(self, v: Vertex) -> frozenset[Vertex]:
        return within(self.graph, v, self.depth(v))

    def clustered(self, v: Vertex) -> bool:
        return v in self.s.cells.home

    def stranded(self, v: Vertex) -> bool:
        return self.s.cells.kind[v] is Kind.STRANDED

    def remote(self, v: Vertex) -> bool:
        return self.s.cells.kind[v] is Kind.REMOTE

    def home(self, v: Vertex) -> Vertex:
        return self.s.cells.home[v].center

    def child(self, v: Vertex, r: Vertex) -> bool:
        return self.s.cells.parent.get(v) == r

    def tree_hops(self, u: Vertex, v: Vertex) -> int:
        return self._tree_hops[u][v]

    @cached_property
    def _tree_hops(self) -> list[list[int]]:
        return distances(self.graph.n, [e for e in self.spanner if self.by(Rule.TREE, *e)])
