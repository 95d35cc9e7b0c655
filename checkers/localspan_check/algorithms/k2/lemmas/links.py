"""The paper's connectivity proof: two adjacent cells are joined through few others."""

from dataclasses import dataclass

import z3
from z3 import And, Exists, Not, Or

from localspan_check.algorithms.k2.contracts import first_shared
from localspan_check.algorithms.k2.lemmas.clusters import Clusters, ClustersInterpretation
from localspan_check.prover.interpretation import between
from localspan_spec.algorithms.k2_clusters import Cluster
from localspan_spec.bounds import k2 as bounds
from localspan_spec.model.graph import Vertex, edge
from localspan_spec.model.rules import Rule


class Links:
    """The axioms and lemmas of the rules between cells: marked, unengaged and indirect."""

    def __init__(self, clusters: Clusters) -> None:
        self.t = t = clusters.t
        self.clusters, self.cells = clusters, clusters.cells
        vertex, cluster = t.vertex, clusters.cluster
        self.placed = t.relation("placed", vertex)
        self.cluster_of = t.function("cluster_of", vertex, cluster)
        self.marked = t.relation("marked", vertex)
        # touches(a, x): x is in Cen(a). Then `least` is a's least edge there, and ends in `far`.
        self.touches = t.relation("touches", cluster, vertex)
        self.least = t.relation("least", cluster, vertex, vertex, vertex)
        self.far = t.function("far", cluster, vertex, cluster)
        self.engaged = t.relation("engaged", cluster)
        self.partner = t.function("partner", cluster, cluster)
        # lowest(a, c, x): x is among the first of Cen(a) ∩ Cen(c). `onward` is the very first.
        self.lowest = t.relation("lowest", cluster, cluster, vertex)
        self.onward = t.function("onward", cluster, cluster, vertex)
        self.before = t.relation("before", vertex, vertex)
        self.moves = t.function("moves", cluster, vertex, t.number)
        self._boundaries()
        self._rules()
        self._ranks()
        self._connectivity()

    def link(self, a: z3.ExprRef, u: z3.ExprRef, v: z3.ExprRef) -> z3.BoolRef:
        """The formula "the edge from `u` to `v` leaves the cluster `a` for another cell"."""
        cell = self.clusters.cell
        leaves = And(self.placed(v), cell(self.cluster_of(v)) != cell(a))
        return And(self.clusters.member(u, a), self.t.edge(u, v), leaves)

    def _boundaries(self) -> None:
        t, clusters, cluster_of, link = self.t, self.clusters, self.cluster_of, self.link
        (u, v, x), a = z3.Consts("u v x", t.vertex), z3.Const("a", clusters.cluster)
        cell, member, far, partner = clusters.cell, clusters.member, self.far, self.partner(a)
        t.axiom("placed", [v, a], member(v, a), self.placed(v))
        t.axiom("cluster-of", [v], self.placed(v), member(v, cluster_of(v)))
        t.axiom("touches", [a, u, v], link(a, u, v), self.touches(a, cell(cluster_of(v))))
        is_least = And(link(a, u, v), self.least(a, x, u, v), cluster_of(v) == far(a, x))
        t.axiom(
            "least", [a, x], self.touches(a, x), And(cell(far(a, x)) == x, Exists([u, v], is_least))
        )
        is_partner = And(self.touches(a, cell(partner)), far(a, cell(partner)) == partner)
        t.axiom("engaged", [a], self.engaged(a), And(self.marked(cell(partner)), is_partner))

        t.lemma(
            "own-cluster",
            [u, a],
            member(u, a),
            And(self.placed(u), cluster_of(u) == a),
            "placed cluster-of one-cluster",
        )
        t.lemma(
            "link-back",
            [a, x],
            self.touches(a, x),
            Exists([v, u], And(link(far(a, x), v, u), cluster_of(u) == a)),
            "least own-cluster cluster-of simple-graph",
        )

    def _rules(self) -> None:
        t, cell, link, cluster_of = self.t, self.clusters.cell, self.link, self.cluster_of
        u, v, w, x, y = z3.Consts("u v w x y", t.vertex)
        a = z3.Const("a", self.clusters.cluster)
        is_marked, far = self.marked(cell(a)), self.far(a, x)
        adjacent = link(a, u, v)
        taken = And(link(a, w, y), cluster_of(y) == cluster_of(v), t.by[Rule.MARKED](w, y))
        if t.without == "same-cell-marked":
            adjacent = And(
                self.clusters.member(u, a), t.edge(u, v), self.placed(v), cluster_of(v) != a
            )
            taken = And(self.clusters.member(w, a), t.edge(w, y), *taken.children()[1:])
        taken = t.always if t.without == "marked" else Exists([w, y], taken)
        t.axiom("marked-keeps", [a, u, v], And(is_marked, adjacent), taken)
        least = And(self.touches(a, x), self.least(a, x, u, v))
        t.rule(Rule.UNENGAGED, [a, x, u, v], And(least, Not(is_marked), Not(self.engaged(a))))
        is_low = And(self.engaged(far), self.lowest(a, self.partner(far), x))
        t.rule(Rule.INDIRECT, [a, x, u, v], And(least, is_low))
        apart = And(self.placed(u), self.placed(v), cell(cluster_of(u)) != cell(cluster_of(v)))
        some = Exists([a], Or(link(a, u, v), link(a, v, u)))
        for rule in Rule.MARKED, Rule.UNENGAGED, Rule.INDIRECT:
            is_free = rule is Rule.MARKED and t.without == "same-cell-marked"
            t.axiom(f"{rule}-only", [u, v], t.by[rule](u, v), t.edge(u, v) if is_free else some)
        t.lemma("apart", [u, v], some, apart, "own-cluster")

    def _ranks(self) -> None:
        t, before, touches = self.t, self.before, self.touches
        (x, y, z), a = z3.Consts("x y z", t.vertex), z3.Const("a", self.clusters.cluster)
        self.below = t.function("below", t.vertex, t.has.domain(0))
        t.fact("below", [x, y], t.has(self.below(x), y) == before(y, x))
        t.axiom("ranks-strict", [x, y], before(x, y), x != y)
        t.axiom("ranks-transitive", [x, y, z], And(before(x, y), before(y, z)), before(x, z))
        t.lemma(
            "fewer-below",
            [x, y],
            before(y, x),
            t.count(self.below(y)) < t.count(self.below(x)),
            "below ranks-strict ranks-transitive count-less",
        )

        b = self.far(a, x)
        c, moves = self.partner(b), self.moves(a, x)
        onward, must_move = self.onward(a, c), And(self.engaged(b), Not(self.lowest(a, c, x)))
        is_asked, other = t.relation("is_asked", a.sort(), a.sort()), z3.Const("c", a.sort())
        t.axiom("asked", [a, x], And(touches(a, x), self.engaged(b)), is_asked(a, c))
        first, id_of = self.onward(a, other), self.cells.id
        common = And(is_asked(a, other), touches(a, x), touches(other, x))
        t.axiom(
            "onward-shared", [a, other, x], common, And(touches(a, first), touches(other, first))
        )
        falls = id_of(first) < id_of(x) if t.without == "center-rank" else before(first, x)
        t.axiom("onward-falls", [a, other, x], And(common, Not(self.lowest(a, other, x))), falls)
        t.axiom("no-move", [a, x], And(touches(a, x), Not(must_move)), moves == 0)
        goes_on = moves == 1 + self.moves(a, onward)
        t.axiom("one-move", [a, x], And(touches(a, x), must_move, before(onward, x)), goes_on)
        t.lemma(
            "moves-descend",
            [a, x],
            And(touches(a, x), must_move),
            And(touches(a, onward), touches(c, onward), before(onward, x)),
            "asked onward-shared onward-falls engaged link-back least touches",
        )

    def _connectivity(self) -> None:
        t, cells, cell, touches = self.t, self.cells, self.clusters.cell, self.touches
        (u, v, x), a = z3.Consts("u v x", t.vertex), z3.Const("a", self.clusters.cluster)
        width, hops, b = 2 * cells.deepest + 1, t.hops, self.far(a, x)
        c = self.partner(b)
        t.lemma(
            "near-center",
            [u, a],
            self.clusters.member(u, a),
            hops(u, cell(a)) <= cells.deepest,
            "in-cell radius-in-hops home",
        )
        t.lemma(
            "crossing",
            [a, u, v],
            And(self.link(a, u, v), t.kept(u, v)),
            hops(cell(a), cell(self.cluster_of(v))) <= width,
            "near-center cluster-of hops",
        )
        joined = hops(cell(a), x) <= width
        t.lemma(
            "marked-joined",
            [a, x],
            And(touches(a, x), self.marked(cell(a))),
            joined,
            "least marked-keeps kept-if crossing",
        )
        t.lemma(
            "least-joined",
            [a, x],
            And(
                touches(a, x), Or(Not(self.engaged(a)), And(self.engaged(b), self.lowest(a, c, x)))
            ),
            joined,
            "marked-joined least rule-unengaged rule-indirect crossing",
        )
        t.lemma(
            "touches-back",
            [a, x],
            touches(a, x),
            And(touches(b, cell(a)), cell(b) == x),
            "link-back touches least",
        )
        must_move = And(self.engaged(b), Not(self.lowest(a, c, x)))
        t.lemma(
            "joined",
            [a, x],
            And(touches(a, x), Not(must_move)),
            joined,
            "least-joined touches-back hops-symmetric",
        )
        t.lemma(
            "move",
            [a, x],
            And(touches(a, x), must_move),
            hops(self.onward(a, c), x) <= 2 * width,
            "moves-descend engaged touches-back marked-joined hops-symmetric hops-triangle",
        )
        t.lemma(
            "connected",
            [a, x],
            touches(a, x),
            hops(cell(a), x) <= (2 * self.moves(a, x) + 1) * width,
            "joined move moves-descend no-move one-move fewer-below count-natural hops-triangle",
            by=t.count(self.below(x)),
        )


@dataclass(frozen=True)
class LinksInterpretation(ClustersInterpretation):
    """The meaning of the symbols of `Links`, and so of all symbols, in one run of k2."""

    def placed(self, v: Vertex) -> bool:
        return v in self.s.cluster_of

    def cluster_of(self, v: Vertex) -> Cluster:
        return self.s.cluster_of[v]

    def marked(self, x: Vertex) -> bool:
        return x in self.s.tape.marked

    def touches(self, a: Cluster, x: Vertex) -> bool:
        return a in self.s.boundary and x in self.s.boundary[a]

    def least(self, a: Cluster, x: Vertex, u: Vertex, v: Vertex) -> bool:
        return self.s.boundary[a][x].edge == edge(u, v)

    def far(self, a: Cluster, x: Vertex) -> Cluster:
        return self.s.boundary[a][x].far

    def engaged(self, a: Cluster) -> bool:
        return a in self.s.engaged

    def partner(self, a: Cluster) -> Cluster:
        return self.s.engaged[a]

    def is_asked(self, a: Cluster, c: Cluster) -> bool:
        return (a, c) in self.s.lowest

    def lowest(self, a: Cluster, c: Cluster, x: Vertex) -> bool:
        return x in self.s.lowest[a, c]

    def onward(self, a: Cluster, c: Cluster) -> Vertex:
        return first_shared(self.s, a, c)

    def before(self, x: Vertex, y: Vertex) -> bool:
        return (self.s.tape.ranks[x], x) < (self.s.tape.ranks[y], y)

    def below(self, x: Vertex) -> frozenset[Vertex]:
        return frozenset(y for y in self.graph.vertices if self.before(y, x))

    def moves(self, a: Cluster, x: Vertex) -> int:
        return bounds.moves(self.s, a, x)

    def bound(self, u: Vertex, v: Vertex) -> int:
        return bounds.stretch(self.s, self.deepest(), between(u, v))
