"""What is proved of spanner5: its stretch, its size and its local bucket rule."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from random import Random

import z3
from z3 import And, Exists, ForAll, Implies, Not, Or

from localspan import GraphOracle
from localspan.local.spanner5 import Spanner5
from localspan_check.algorithms.stars.contracts import CONTRACTS
from localspan_check.algorithms.stars.theorems import (
    ABLATIONS,
    CLUSTER,
    DEGREE_CLASSES,
    LOCAL_BUCKETS,
    NO_CLUSTER,
    SLOTS,
    Stars,
    StarsInterpretation,
    all_clusters,
)
from localspan_check.prover.contracts import Leaf
from localspan_check.prover.interpretation import CASES, Source, random_centers, random_graph, runs
from localspan_check.prover.obligation import Ablation, Claim, Proofs
from localspan_spec.algorithms import spanner5
from localspan_spec.algorithms.spanner5 import Subset
from localspan_spec.algorithms.stars import Cluster, degree_class
from localspan_spec.model.algorithms import SPANNER5
from localspan_spec.model.case import Case
from localspan_spec.model.graph import Edge, Graph, Vertex, edge
from localspan_spec.model.params import Spanner5Params
from localspan_spec.model.rules import Rule
from localspan_spec.model.tapes import Spanner5Tape


@dataclass(frozen=True)
class Spanner5Interpretation(StarsInterpretation):
    """The meaning of the theory's symbols in one run of spanner5."""

    s: spanner5.Structure

    def inputs(self) -> tuple[object, ...]:
        return self.s.graph, self.s.params, self.s.tape

    def applies(self) -> bool:
        return self.s.params.light < self.s.params.heavy

    def outranks(self, u: Vertex, v: Vertex) -> bool:
        return self.s.outranks(u, v)

    def light(self, v: Vertex) -> bool:
        return self.graph.degree(v) <= self.s.params.light

    def anchored(self, v: Vertex) -> bool:
        return v in self.s.anchor

    def represents(self, r: Vertex, v: Vertex) -> bool:
        return self.s.anchor.get(v) == r != v

    def light_center(self, d: Cluster) -> Vertex:
        return d.center

    def in_light_class(self, v: Vertex, d: Cluster) -> bool:
        light_class = degree_class(self.graph.degree(v), self.s.params.light)
        return light_class == d.degree_class and d.center in self.s.tape.light_centers[light_class]

    def light_member(self, v: Vertex, d: Cluster) -> bool:
        return d in self.s.light_clusters[v]

    def whole(self, p: Subset) -> Cluster:
        return p.cluster

    def in_subset(self, v: Vertex, p: Subset) -> bool:
        return p in self.s.subsets[v]

    def taken(self, u: Vertex, v: Vertex, p: Subset, q: Subset) -> bool:
        return p.cluster in self._least and self._least[p.cluster].get((p, q)) == edge(u, v)

    @cached_property
    def _least(self) -> dict[Cluster, dict[tuple[Subset, Subset], Edge]]:
        occupied = spanner5.occupied(self.s.light_clusters)
        return {d: spanner5.least_edges_from(self.s, d) for d in occupied}

    def local(self) -> Spanner5:
        return Spanner5(GraphOracle(self.graph), self.s.params, self.s.tape)

    def elements(self) -> dict[str, Iterable[object]]:
        return super().elements() | {
            "LightCluster": all_clusters(self.graph, self.s.tape.light_centers),
            "Subset": sorted({Subset(NO_CLUSTER, 0)}.union(*self.s.subsets.values())),
        }


def read(graph: Graph, params: Spanner5Params, tape: Spanner5Tape) -> Spanner5Interpretation:
    """Run the specification of spanner5, and interpret the run."""
    kept, s = spanner5.spanner(graph, params, tape), spanner5.structure(graph, params, tape)
    return Spanner5Interpretation(
        graph, kept, params.heavy, params.bucket, tape.heavy_centers, s.heavy_clusters, s
    )


SORTS = {"Cluster": CLUSTER, "LightCluster": CLUSTER, "Subset": (Subset, CLUSTER, Leaf.INTEGER)}
SOURCE = Source(SPANNER5, read, SORTS, CONTRACTS)


def cases() -> Iterator[Case]:
    """Seeded cases on 7 to 10 vertices, with thresholds that mix light, medium and heavy ones."""
    random = Random(5)
    for _ in range(CASES):
        n = random.randint(7, 10)
        graph = random_graph(random, n, random.uniform(0.4, 0.9))
        light = random.randint(1, 3)
        heavy = max(light + 1, graph.degree(random.randrange(n)))
        params = Spanner5Params(light, heavy, random.randint(2, 6), random.randint(1, 3))
        samples = [random.sample(range(12), random.randint(0, 2)) for _ in range(n)]
        tape = Spanner5Tape(
            random_centers(random, n, 2, 3), random_centers(random, n, 3, 4), samples
        )
        yield Case(SPANNER5, graph, params, tape)


class Spanner5Theory(Stars):
    """The axioms of spanner5. `cluster` is the sort of its heavy clusters."""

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
            """The formula "{x, y} is less than {u, v}", for the case that x is its lower end."""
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
        """Claim that each kept edge fills a slot that no other edge fills.

        A slot is an edge of a vertex in no cluster, a center, a representative, a slot of the
        bucket rule, or a pair of subsets.
        """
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
    """The theory of spanner5, whole or under the ablation `without`."""
    t = Spanner5Theory(without, SOURCE.algorithm.rules, "stretch")
    t.claim_local_buckets()
    if without is None:
        t.claim_size()
    return t


_SPANNER = Proofs(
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
        **ABLATIONS,
        "center-edge": replace(
            ABLATIONS["center-edge"], sizes={"Vertex": 4, "LightCluster": 2, "Subset": 2}
        ),
        "mixed-edge": Ablation(
            "stretch", "degree alone says which end is the higher", {"Vertex": 4}
        ),
        "subset-members": Ablation(
            "stretch",
            "a subset admits vertices by their degree alone",
            {"Vertex": 7, "LightCluster": 2, "Subset": 2},
        ),
        "bucket-trigger": Ablation(
            "local-buckets", "the global step adds first members of any rank", {"Vertex": 4}
        ),
        "heavy-light-center": Ablation(
            "short-scans", "a light cluster's center may be heavy", {"Vertex": 2}
        ),
    },
    examples=lambda: runs(SOURCE, theory(), cases()),
    source=SOURCE,
)


PROOFS = (_SPANNER, DEGREE_CLASSES)
