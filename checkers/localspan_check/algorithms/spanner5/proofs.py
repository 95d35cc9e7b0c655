"""The theory of spanner5."""

from collections.abc import Sequence
from dataclasses import replace

import z3
from z3 import And, Exists, ForAll, Implies, Not, Or

from localspan_check.algorithms.spanner5.reading import SOURCE, cases
from localspan_check.algorithms.stars.theory import GAPS, LOCAL_BUCKETS, SLOTS, Stars
from localspan_check.prover.reading import runs
from localspan_check.prover.theory import Claim, Gap, Proofs
from localspan_spec.model.rules import Rule


class Spanner5(Stars):
    """`cluster` is the sort of heavy clusters; light ones and their subsets have their own."""

    def __init__(self, without: str | None, rules: Sequence[Rule], stretch: str) -> None:
        super().__init__(without, rules)
        vertex = self.vertex
        self.anchored = self.relation("anchored", vertex)
        self.light_cluster = cluster = self.sort("LightCluster")
        self.subset = subset = self.sort("Subset")

        self.light = self.relation("light", vertex)
        self.represents = self.relation("represents", vertex, vertex)
        self.light_center = self.function("light_center", cluster, vertex)
        self.in_light_class = self.relation("in_light_class", vertex, cluster)
        self.light_member = self.relation("light_member", vertex, cluster)
        self.whole = self.function("whole", subset, cluster)
        self.in_subset = self.relation("in_subset", vertex, subset)
        # least(u, v, p, q): {u, v} is the least edge between the subsets p ∋ u and q ∋ v.
        self.least = self.relation("least", vertex, vertex, subset, subset)
        # taken(u, v, p, q): the specification takes it for that, with its ends in either order.
        self.taken = self.relation("taken", vertex, vertex, subset, subset)

        self.buckets()
        self._heavy_clusters()
        self._light_clusters()
        self._least_edges()
        self.rank()
        self._rules()
        self._lemmas()
        radii = "heavy-radius-2 light-radius-1"
        self.claim_stretch(
            5, f"undirected oriented clustered {radii} cluster-reached clusters-linked", stretch
        )

    def medium(self, v: z3.ExprRef) -> z3.BoolRef:
        return And(Not(self.light(v)), Not(self.heavy(v)))

    def stands_above(self, u: z3.ExprRef, v: z3.ExprRef) -> z3.BoolRef:
        by_degree = super().stands_above(u, v)
        if self.without == "mixed-edge":
            return by_degree
        alike = self.anchored(u) == self.anchored(v)
        return Or(And(self.anchored(u), Not(self.anchored(v))), And(alike, by_degree))

    def _heavy_clusters(self) -> None:
        u, v, r = z3.Consts("u v r", self.vertex)
        c = z3.Const("c", self.cluster)
        light, represents = self.light, self.represents
        below = And(Not(self.heavy(u)), Implies(Not(light(v)), self.smaller_degree(u, v)))
        self.axiom("light-degrees", [u, v], light(u), below)
        chosen = And(self.medium(v), self.heavy(r), self.edge(v, r))
        self.axiom("representative", [r, v], represents(r, v), chosen)
        self.axiom("one-representative", [r, u, v], And(represents(r, v), represents(u, v)), r == u)
        self.define(self.anchored(v), Or(self.heavy(v), Exists([r], represents(r, v))))

        def joins(x: z3.ExprRef) -> z3.BoolRef:
            return And(self.heavy(x), self.in_class(x, c), self.edge(x, self.center(c)))

        self.define(self.member(v, c), Or(joins(v), Exists([r], And(represents(r, v), joins(r)))))

    def _light_clusters(self) -> None:
        v = z3.Const("v", self.vertex)
        d = z3.Const("d", self.light_cluster)
        p, q = z3.Consts("p q", self.subset)
        center = self.light_center(d)
        by_degree = And(self.medium(v), self.in_light_class(v, d), self.edge(v, center))
        if self.without != "heavy-light-center":
            by_degree = And(by_degree, Not(self.heavy(center)))
        self.define(self.light_member(v, d), And(by_degree, Not(self.anchored(v))))

        listed = by_degree if self.without == "subset-members" else self.light_member(v, d)
        placed = And(self.in_subset(v, p), self.whole(p) == d)
        self.axiom("subsets-cover", [v, d], listed, Exists([p], placed))
        self.axiom("subsets-within", [v, p, d], placed, listed)
        both = And(self.in_subset(v, p), self.in_subset(v, q), self.whole(p) == self.whole(q))
        self.axiom("subsets-disjoint", [v, p, q], both, p == q)
        self.claim("short-scans", [v, d], self.light_member(v, d), Not(self.heavy(center)))

    def _least_edges(self) -> None:
        u, v, a, b = z3.Consts("u v a b", self.vertex)
        p, q = z3.Consts("p q", self.subset)
        ids = self.smaller_id

        def links(x: z3.ExprRef, y: z3.ExprRef) -> z3.BoolRef:
            return And(self.edge(x, y), self.in_subset(x, p), self.in_subset(y, q))

        def precedes(x: z3.ExprRef, y: z3.ExprRef) -> z3.BoolRef:
            """The edge {x, y} is less than {u, v}, and its end x shows that."""
            return Or(And(ids(x, u), ids(x, v)), And(x == u, ids(y, v)), And(x == v, ids(y, u)))

        lesser = Exists([a, b], And(links(a, b), Or(precedes(a, b), precedes(b, a))))
        self.define(self.least(u, v, p, q), And(links(u, v), Not(lesser)))
        taken = self.taken(u, v, p, q)
        some = Exists([a, b], And(links(a, b), self.taken(a, b, p, q)))
        self.axiom("taken-exists", [u, v, p, q], links(u, v), some)
        self.axiom("taken-undirected", [u, v, p, q], taken, self.taken(v, u, p, q))
        either = Or(self.least(u, v, p, q), self.least(v, u, p, q))
        self.axiom("taken-least", [u, v, p, q], taken, either)

    def _rules(self) -> None:
        u, v = z3.Consts("u v", self.vertex)
        c, d = z3.Const("c", self.cluster), z3.Const("d", self.light_cluster)
        p, q = z3.Consts("p q", self.subset)

        def is_center_of(x: z3.ExprRef, y: z3.ExprRef) -> z3.BoolRef:
            return Or(
                Exists([c], And(self.heavy(y), self.member(y, c), self.center(c) == x)),
                Exists([d], And(self.light_member(y, d), self.light_center(d) == x)),
            )

        def stray(x: z3.ExprRef) -> z3.BoolRef:
            return ForAll([d], Not(self.light_member(x, d)))

        unclustered = Or(
            And(self.anchored(u), ForAll([c], Not(self.member(u, c)))),
            And(Not(self.anchored(u)), Not(self.anchored(v)), Or(stray(u), stray(v))),
        )
        subset = And(self.whole(p) != self.whole(q), self.taken(u, v, p, q))
        self.rules(
            is_center_of,
            {
                Rule.LIGHT: Or(self.light(u), self.light(v)),
                Rule.REPRESENTATIVE: Or(self.represents(u, v), self.represents(v, u)),
                Rule.UNCLUSTERED: unclustered,
                Rule.SUBSET: Exists([p, q], subset),
            },
        )

    def _lemmas(self) -> None:
        u, v, a, b = z3.Consts("u v a b", self.vertex)
        c = z3.Const("c", self.cluster)
        d, e = z3.Consts("d e", self.light_cluster)
        p, q = z3.Consts("p q", self.subset)
        kept, member, light_member = self.kept, self.member, self.light_member

        both_light = And(light_member(u, d), light_member(v, e))
        clustered = Or(Exists([c], member(u, c)), Exists([d, e], both_light))
        self.lemma(
            "clustered",
            [u, v],
            And(self.decides(u, v), self.in_scope(u, v), Not(kept(u, v))),
            clustered,
            "outranks-only-if rule-unclustered",
        )
        two_hops = Exists([a], And(kept(u, a), kept(a, self.center(c))))
        self.lemma(
            "heavy-radius-2",
            [u, c],
            member(u, c),
            Or(kept(u, self.center(c)), two_hops),
            "undirected oriented representative member rule-center rule-representative",
        )
        self.lemma(
            "light-radius-1",
            [u, d],
            light_member(u, d),
            kept(u, self.light_center(d)),
            "undirected oriented light_member-only-if rule-center",
        )
        self.lemma(
            "least-kept",
            [u, v, p, q],
            And(self.edge(u, v), self.taken(u, v, p, q), self.whole(p) != self.whole(q)),
            kept(u, v),
            "undirected oriented taken-undirected rule-subset",
        )
        linked = Exists([a, b], And(kept(a, b), light_member(a, d), light_member(b, e)))
        self.lemma(
            "clusters-linked",
            [u, v, d, e],
            And(self.edge(u, v), both_light, d != e),
            linked,
            "subsets-cover subsets-within taken-exists least-kept",
        )

    def claim_size(self) -> None:
        """A slot is an edge of a vertex in no cluster, a center, a representative, a slot of the
        bucket rule, or a pair of subsets."""
        u, v, a, b = z3.Consts("u v a b", self.vertex)
        c, d = z3.Const("c", self.cluster), z3.Const("d", self.light_cluster)
        p, q = z3.Consts("p q", self.subset)

        def owns(x: z3.ExprRef, y: z3.ExprRef) -> z3.BoolRef:
            is_stray = ForAll([c, d], Not(Or(self.member(x, c), self.light_member(x, d))))
            return Or(
                is_stray,
                self.represents(y, x),
                Exists([c], And(self.heavy(x), self.member(x, c), self.center(c) == y)),
                Exists([d], And(self.light_member(x, d), self.light_center(d) == y)),
            )

        is_same = Or(And(a == u, b == v), And(a == v, b == u))
        alone = ForAll([a, b], Implies(Or(self.least(a, b, p, q), self.least(a, b, q, p)), is_same))
        self.lemma(
            "one-least",
            [u, v, p, q],
            Or(self.least(u, v, p, q), self.least(v, u, p, q)),
            alone,
            "simple-graph ids-total ids-transitive least-only-if",
        )
        in_bucket = And(Not(self.light(v)), self.bucket_slots()(v, u))
        self.lemma(
            "bucket-slot",
            [u, v, c],
            And(self.first(v, u, c), Not(self.light(v))),
            in_bucket,
            f"outranks-only-if degrees-asymmetric heavy-degrees anchored-if {SLOTS} representative",
        )
        between = Exists(
            [p, q], And(p != q, Or(self.least(u, v, p, q), self.least(v, u, p, q)), alone)
        )
        self.lemma(
            "size",
            [u, v],
            And(self.decides(u, v), self.kept(u, v)),
            Or(owns(u, v), owns(v, u), in_bucket, between),
            "no-other-rule taken-least one-least chosen-only-if bucket-slot light-degrees "
            "representative anchored-if member-only-if light_member-only-if",
        )


def theory(without: str | None = None) -> Stars:
    """The definitions and the six rules."""
    t = Spanner5(without, SOURCE.algorithm.rules, "stretch")
    t.claim_local_buckets()
    if without is None:
        t.claim_size()
    return t


PROOFS = Proofs(
    "spanner5",
    ("spanner5",),
    theory,
    claims={
        "stretch": Claim("the ends of every edge are within 5 kept edges"),
        "size": Claim("each kept edge fills a slot of its own, among those that the bound counts"),
        "local-buckets": LOCAL_BUCKETS,
        "short-scans": Claim(
            "no heavy vertex's list is scanned to find a subset",
            "light_member-only-if",
            is_theorem=False,
        ),
    },
    gaps={
        **GAPS,
        "center-edge": replace(
            GAPS["center-edge"], sizes={"Vertex": 4, "LightCluster": 2, "Subset": 2}
        ),
        "mixed-edge": Gap("stretch", "degree alone says which end is the higher", {"Vertex": 4}),
        "subset-members": Gap(
            "stretch",
            "a subset admits vertices by their degree alone",
            {"Vertex": 7, "LightCluster": 2, "Subset": 2},
        ),
        "bucket-trigger": Gap(
            "local-buckets", "the global step adds first members of any rank", {"Vertex": 4}
        ),
        "heavy-light-center": Gap(
            "short-scans", "a light cluster's center may be heavy", {"Vertex": 2}
        ),
    },
    examples=lambda: runs(SOURCE, theory(), cases()),
    source=SOURCE,
)
