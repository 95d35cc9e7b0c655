"""The proof that k2's clusters partition each cell, and have at most `cluster_size` members."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations_with_replacement
from typing import NamedTuple

import z3
from z3 import And, Exists, ForAll, Implies, Not, Or

from localspan_check.algorithms.k2.contracts import is_forest, weight_of
from localspan_check.algorithms.k2.lemmas.cells import Cells, CellsInterpretation
from localspan_spec.algorithms import k2_clusters
from localspan_spec.algorithms.k2_clusters import Cluster
from localspan_spec.model.graph import Vertex


class Clusters:
    """The axioms and lemmas of subtrees, of intervals of a list, and of the clusters they form."""

    def __init__(self, cells: Cells) -> None:
        self.t = t = cells.t
        self.cells, vertex, sets = cells, t.vertex, t.has.domain(0)
        self.cluster, self.span = t.sort("Cluster"), t.sort("Span")
        self.most = t.integer("cluster_size")
        self.single, self.tree = (t.function(name, vertex, sets) for name in ("single", "tree"))
        self.size = t.function("size", vertex, t.number)
        # spans(r, s, y): the span s of the list of r holds y. cut(r, s): it makes a cluster.
        self.spans = t.relation("spans", vertex, self.span, vertex)
        self.cut = t.relation("cut", vertex, self.span)
        self.group = t.function("group", vertex, self.span, sets)
        self.weight = t.function("weight", vertex, self.span, t.number)
        self.listed = t.relation("listed", self.cluster)
        self.cell = t.function("cell", self.cluster, vertex)
        self.members = t.function("members", self.cluster, sets)
        self._subtrees()
        self._spans()
        self._kinds()
        self._partition()

    def heavy(self, v: z3.ExprRef) -> z3.BoolRef:
        """The formula which says that the subtree of a vertex is too large for one cluster."""
        return And(self.cells.clustered(v), self.size(v) > self.most)

    def member(self, x: z3.ExprRef, a: z3.ExprRef) -> z3.BoolRef:
        """The formula "`a` is a cluster of the run, and holds `x`"."""
        return And(self.listed(a), self.t.has(self.members(a), x))

    def _is_root(self, r: z3.ExprRef, s: z3.ExprRef, y: z3.ExprRef) -> z3.BoolRef:
        weighs = (
            self.cells.clustered(y) if self.t.without == "aux-leaves" else self.cells.child(y, r)
        )
        return And(self.spans(r, s, y), weighs)

    def _subtrees(self) -> None:
        t, cells, tree, has = self.t, self.cells, self.tree, self.t.has
        (r, v, w, x, y), s = z3.Consts("r v w x y", t.vertex), z3.Const("s", self.span)
        child, depth, some = cells.child, cells.depth, z3.Const("some", has.domain(0))

        def has_parent_in(vertices: z3.ExprRef) -> z3.BoolRef:
            return Exists([w], And(has(vertices, w), t.edge(w, x), child(x, w)))

        t.fact("tree", [v, x], has(tree(v), x) == Or(x == v, has_parent_in(tree(v))))
        group = self.group(r, s)
        t.fact(
            "group", [r, s, x], has(group, x) == Or(self._is_root(r, s, x), has_parent_in(group))
        )
        t.fact("single", [v, x], has(self.single(v), x) == (x == v))
        forest = t.relation("is_forest")()
        descends = ForAll([v, r], Implies(child(v, r), cells.is_closer(r, v)))
        t.axiom("forest", [], descends, forest)
        counted = self.size(v) == t.count(tree(v))
        t.axiom("sizes", [v], And(forest, cells.clustered(v)), counted)

        t.lemma(
            "children",
            [y, r],
            child(y, r),
            And(t.edge(r, y), cells.is_closer(r, y), depth(r) >= 0),
            "parent-closer simple-graph root",
        )
        t.lemma("counted", [v], cells.clustered(v), counted, "forest sizes parent-closer")
        t.lemma(
            "positive",
            [v],
            cells.clustered(v),
            self.size(v) >= 1,
            "counted tree count-positive",
        )
        closed = t.relation("closed", has.domain(0))
        t.define(
            closed(some), ForAll([x, w], Implies(And(has(some, w), child(x, w)), has(some, x)))
        )
        t.lemma("trees-closed", [v], t.always, closed(tree(v)), "closed-if tree children")
        t.lemma("groups-closed", [r, s], t.always, closed(group), "closed-if group children")
        t.lemma(
            "holds-subtree",
            [some, v, x],
            And(closed(some), has(some, v), has(tree(v), x)),
            has(some, x),
            "closed-only-if tree children went-on",
            by=depth(x),
        )
        t.lemma(
            "holds-size",
            [some, v],
            And(closed(some), has(some, v), cells.clustered(v)),
            self.size(v) <= t.count(some),
            "holds-subtree counted count-subset",
        )

    def _spans(self) -> None:
        t, cells, weight, spans, has = self.t, self.cells, self.weight, self.spans, self.t.has
        (r, x, y), (s, z) = z3.Consts("r x y", t.vertex), z3.Consts("s z", self.span)
        length = t.function("length", self.span, t.number)
        # A span without its last position.
        shorter = t.function("shorter", self.span, self.span)(s)
        is_last = t.relation("is_last", t.vertex, self.span, t.vertex)
        is_proper = t.relation("is_proper", self.span)

        empty, long = And(is_proper(s), length(s) <= 0), And(is_proper(s), length(s) > 0)
        t.axiom(
            "span-empty",
            [r, s, y],
            empty,
            And(Not(spans(r, s, y)), weight(r, s) == 0, length(s) == 0),
        )
        t.axiom("shorter", [s], long, And(is_proper(shorter), length(shorter) == length(s) - 1))
        t.axiom(
            "span-step",
            [r, s, y],
            long,
            spans(r, s, y) == Or(spans(r, shorter, y), is_last(r, s, y)),
        )
        t.axiom("one-last", [r, s, x, y], And(is_last(r, s, x), is_last(r, s, y)), x == y)
        weighs = And(is_last(r, s, y), self._is_root(r, s, y))
        t.axiom(
            "weight-step",
            [r, s, y],
            And(long, weighs),
            weight(r, s) == weight(r, shorter) + self.size(y),
        )
        t.axiom(
            "weight-same",
            [r, s],
            And(long, ForAll([y], Not(weighs))),
            weight(r, s) == weight(r, shorter),
        )

        natural = ForAll([y], Implies(cells.child(y, r), self.size(y) >= 0))
        cut = And(natural, self.cut(r, s))
        t.axiom("cuts-light", [r, s], cut, And(is_proper(s), weight(r, s) <= self.most))
        t.axiom(
            "cuts-apart",
            [r, s, z, y],
            And(cut, self.cut(r, z), spans(r, s, y), spans(r, z, y)),
            s == z,
        )
        is_light = And(
            t.edge(r, y), cells.child(y, r), self.size(y) >= 1, self.size(y) <= self.most
        )
        if t.without == "aux-root":
            is_light = And(is_light, self.size(r) > self.most + 1)
        covered = Exists([s], And(self.cut(r, s), spans(r, s, y)))
        t.axiom("cuts-cover", [r, y], And(natural, is_light), covered)
        t.lemma("natural", [r], t.always, natural, "children positive")

        under = Exists([y], And(self._is_root(r, s, y), has(self.tree(y), x)))
        t.lemma(
            "under-root",
            [r, s, x],
            has(self.group(r, s), x),
            under,
            "group tree children went-on",
            by=cells.depth(x),
        )
        t.lemma(
            "root-tree",
            [r, s, x, y],
            And(self._is_root(r, s, y), has(self.tree(y), x)),
            has(self.group(r, s), x),
            "group groups-closed holds-subtree",
        )
        count, rest = t.count(self.group(r, s)), t.count(self.group(r, shorter))
        parts = "under-root root-tree span-step"
        t.lemma(
            "group-step",
            [r, s, y],
            And(long, weighs),
            count <= rest + t.count(self.tree(y)),
            f"{parts} one-last count-union",
        )
        t.lemma(
            "group-same",
            [r, s],
            And(long, ForAll([y], Not(weighs))),
            count <= rest,
            f"{parts} count-subset",
        )
        t.lemma(
            "group-empty", [r, s], empty, count <= weight(r, s), "under-root span-empty count-empty"
        )
        t.lemma(
            "group-size",
            [r, s],
            is_proper(s),
            count <= weight(r, s),
            "group-empty group-step group-same span-empty shorter weight-step weight-same "
            "counted children",
            by=length(s),
        )

    def _kinds(self) -> None:
        t, cells, listed = self.t, self.cells, self.listed
        (v, x), s = z3.Consts("v x", t.vertex), z3.Const("s", self.span)
        a, b = z3.Consts("a b", self.cluster)
        is_root = And(cells.clustered(v), Not(self.heavy(v)), cells.home(v) == v)
        kinds = {
            "alone": ([v], self.heavy(v), self.single(v)),
            "grouped": ([v, s], And(self.heavy(v), self.cut(v, s)), self.group(v, s)),
            "whole": ([v], is_root, self.tree(v)),
        }
        ways = []
        for name, (variables, when, members) in kinds.items():
            is_it = And(self.cell(a) == cells.home(v), self.members(a) == members)
            t.axiom(name, variables, when, Exists([a], And(listed(a), is_it)))
            ways.append(Exists(variables, And(when, is_it)))
        t.axiom("no-other-cluster", [a], listed(a), Or(ways))
        same = And(self.cell(a) == self.cell(b), self.members(a) == self.members(b))
        t.axiom("same-cluster", [a, b], same, a == b)

        t.lemma(
            "cluster-size",
            [a],
            listed(a),
            t.count(self.members(a)) <= self.most,
            "no-other-cluster single count-one least-size natural cuts-light group-size counted",
        )
        t.fact("least-size", [], self.most >= 1)
        t.lemma(
            "tree-in-cell",
            [v, x],
            And(cells.clustered(v), t.has(self.tree(v), x)),
            And(cells.clustered(x), cells.home(x) == cells.home(v)),
            "tree children went-on",
            by=cells.depth(x),
        )
        t.lemma(
            "in-cell",
            [x, a],
            self.member(x, a),
            And(cells.clustered(x), cells.home(x) == self.cell(a)),
            "no-other-cluster single under-root tree-in-cell children",
        )

    def _partition(self) -> None:
        t, cells, member, heavy = self.t, self.cells, self.member, self.heavy
        (r, x), s = z3.Consts("r x", t.vertex), z3.Const("s", self.span)
        a, b = z3.Consts("a b", self.cluster)
        members, has = self.members(a), t.has
        t.lemma(
            "heavy-alone",
            [x, a],
            And(member(x, a), heavy(x)),
            members == self.single(x),
            "no-other-cluster single cluster-size trees-closed groups-closed holds-size",
        )
        t.lemma(
            "light-root",
            [x, a],
            And(member(x, a), Not(heavy(x)), cells.home(x) == x),
            members == self.tree(x),
            "no-other-cluster single in-cell group child root",
        )
        t.lemma(
            "under-heavy",
            [x, r, a],
            And(member(x, a), Not(heavy(x)), cells.child(x, r), heavy(r)),
            Exists([s], And(self.cut(r, s), self.spans(r, s, x), members == self.group(r, s))),
            "no-other-cluster single heavy-alone group tree one-parent child root children",
        )
        t.lemma(
            "under-light",
            [x, r, a],
            And(self.listed(a), cells.child(x, r), Not(heavy(r)), Not(heavy(x))),
            has(members, x) == has(members, r),
            "no-other-cluster single group tree one-parent child root children",
        )
        t.lemma(
            "covered",
            [x],
            cells.clustered(x),
            Exists([a], member(x, a)),
            "alone whole grouped single tree group root has-parent children "
            "natural positive cuts-cover under-light",
            by=cells.depth(x),
        )
        t.lemma(
            "one-cluster",
            [x, a, b],
            And(member(x, a), member(x, b)),
            a == b,
            "in-cell same-cluster heavy-alone light-root under-heavy under-light "
            "root has-parent natural cuts-apart",
            by=cells.depth(x),
        )
        just_one = Exists(
            [a], And(self.cell(a) == cells.home(x), ForAll([b], member(x, b) == (a == b)))
        )
        t.lemma(
            "partition",
            [x],
            t.always,
            z3.If(cells.clustered(x), just_one, ForAll([a], Not(member(x, a)))),
            "covered one-cluster in-cell",
        )


class Span(NamedTuple):
    """A slice that can be hashed."""

    start: int
    stop: int


@dataclass(frozen=True)
class ClustersInterpretation(CellsInterpretation):
    """The meaning of the symbols of `Clusters` in one run of k2."""

    def cluster_size(self) -> int:
        return self.s.params.cluster_size

    def single(self, v: Vertex) -> frozenset[Vertex]:
        return frozenset([v])

    def tree(self, v: Vertex) -> frozenset[Vertex]:
        return k2_clusters.subtrees(self.graph, self.s.cells, [v])

    def is_forest(self) -> bool:
        return is_forest(self.graph, self.s.cells)

    def size(self, v: Vertex) -> int:
        return self._sizes[v]

    @cached_property
    def _sizes(self) -> dict[Vertex, int]:
        return k2_clusters.subtree_sizes(self.graph, self.s.cells)

    def _weights(self, r: Vertex) -> list[int]:
        return k2_clusters.weights(self.graph, self.s.cells, self._sizes, r)

    def is_proper(self, s: Span) -> bool:
        return 0 <= s.start <= s.stop

    def length(self, s: Span) -> int:
        return s.stop - s.start

    def shorter(self, s: Span) -> Span:
        return Span(s.start, max(s.start, s.stop - 1))

    def spans(self, r: Vertex, s: Span, y: Vertex) -> bool:
        return y in self.graph.neighbors[r][s.start : s.stop]

    def is_last(self, r: Vertex, s: Span, y: Vertex) -> bool:
        return (s.stop - 1, y) in enumerate(self.graph.neighbors[r])

    def weight(self, r: Vertex, s: Span) -> int:
        return weight_of(self._weights(r), s.start, s.stop)

    def cut(self, r: Vertex, s: Span) -> bool:
        return slice(s.start, s.stop) in k2_clusters.intervals(
            self._weights(r), self.cluster_size()
        )

    def group(self, r: Vertex, s: Span) -> frozenset[Vertex]:
        return k2_clusters.group(self.graph, self.s.cells, r, slice(s.start, s.stop))

    def listed(self, a: Cluster) -> bool:
        return a in self.s.clusters

    def cell(self, a: Cluster) -> Vertex:
        return a.cell

    def members(self, a: Cluster) -> frozenset[Vertex]:
        return a.members

    def elements(self) -> dict[str, Iterable[object]]:
        ends = range((1 << (self.graph.max_degree - 1).bit_length()) + 1)
        return super().elements() | {
            "Cluster": [Cluster(0, frozenset()), *self.s.clusters],
            "Span": map(Span._make, combinations_with_replacement(ends, 2)),
        }
