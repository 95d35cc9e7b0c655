"""What the proofs of spanner3 and spanner5 share: ranks, heavy clusters and buckets.

`Stars` holds the axioms and lemmas, and `StarsInterpretation` their meaning in the specifications.
A small theory at the end shows that the degree classes leave out no degree.
"""

from abc import abstractmethod
from collections.abc import Callable, Container, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product

import z3
from z3 import And, Exists, ForAll, Implies, Not, Or

from localspan.local.buckets import BucketProcedure
from localspan_check.prover.contracts import Leaf
from localspan_check.prover.interpretation import Example, Interpretation
from localspan_check.prover.model import Model
from localspan_check.prover.obligation import Ablation, Claim, Proofs
from localspan_check.prover.theory import Graphs, Theory
from localspan_spec.algorithms.stars import Cluster, Membership, degree_class, first_members
from localspan_spec.model.graph import Graph, Vertex
from localspan_spec.model.rules import Rule
from localspan_spec.model.tapes import PerClass

ABLATIONS = {
    "center-edge": Ablation(
        "stretch",
        "the edge to a center is kept only if the center ranks lower",
        {"Vertex": 6, "Cluster": 2},
    ),
    "bucket-witness": Ablation(
        "stretch", "any earlier member of the cluster causes a NO", {"Vertex": 7, "Cluster": 2}
    ),
    "degree-tie": Ablation(
        "stretch",
        "between equal degrees the order of the query decides",
        {"Vertex": 6, "Cluster": 2},
    ),
    "unclustered": Ablation(
        "stretch", "no rule keeps the edges of a vertex in no cluster", {"Vertex": 2}
    ),
}


LOCAL_BUCKETS = Claim("the global bucket step and the local scan keep the same edges")


SLOTS = (
    "chosen-only-if bucket-range bucket-order classes-rise first-class cluster-class "
    "first-only-if member-only-if"
)
"""The axioms which show that each edge of the bucket rule fills a slot of the size bound."""


class Stars(Graphs):
    """A graph with ordered lists, in which vertices join clusters around centers."""

    SCOPE = ""
    """The axioms that carry `in_scope` from an edge {u, v} to the edge from `v` to a witness."""

    def __init__(self, without: str | None, rules: Sequence[Rule]) -> None:
        super().__init__(without, rules)
        vertex = self.vertex
        self.cluster = cluster = self.sort("Cluster")

        self.smaller_id = self.relation("smaller_id", vertex, vertex)
        self.smaller_degree = self.relation("smaller_degree", vertex, vertex)
        self.heavy = self.relation("heavy", vertex)
        self.outranks = self.relation("outranks", vertex, vertex)
        self.center = self.function("center", cluster, vertex)
        self.in_class = self.relation("in_class", vertex, cluster)
        self.member = self.relation("member", vertex, cluster)
        # earlier(v, w, u): w precedes u in one bucket of N(v).
        self.earlier = self.relation("earlier", vertex, vertex, vertex)
        # first(v, u, c): u stands for the cluster c in its bucket of N(v).
        self.first = self.relation("first", vertex, vertex, cluster)
        # chosen(v, u): it does so for some cluster.
        self.chosen = self.relation("chosen", vertex, vertex)
        # scan(u, v): the LCA's scan of u's bucket of N(v) answers YES.
        self.scan = self.relation("scan", vertex, vertex)

        u, v = z3.Consts("u v", vertex)
        self.axiom("subgraph", [u, v], self.kept(u, v), self.edge(u, v))
        self._orders()

    def _orders(self) -> None:
        u, v, w, x = z3.Consts("u v w x", self.vertex)
        ids, less, earlier = self.smaller_id, self.smaller_degree, self.earlier
        self.fact("ids-total", [u, v], Or(u == v, ids(u, v), ids(v, u)))
        self.axiom("ids-asymmetric", [u, v], ids(u, v), Not(ids(v, u)))
        self.axiom("ids-transitive", [u, v, w], And(ids(u, v), ids(v, w)), ids(u, w))
        self.axiom("degrees-asymmetric", [u, v], less(u, v), Not(less(v, u)))
        self.axiom("degrees-linear", [u, v, w], less(u, v), Or(less(u, w), less(w, v)))
        self.axiom("heavy-degrees", [u, v], And(self.heavy(u), Not(self.heavy(v))), less(v, u))
        listed = And(self.edge(v, w), self.edge(v, u), w != u)
        self.axiom("earlier-neighbors", [v, w, u], earlier(v, w, u), listed)
        chain = And(earlier(v, x, w), earlier(v, w, u))
        self.axiom("earlier-transitive", [v, x, w, u], chain, earlier(v, x, u))

    def in_scope(self, u: z3.ExprRef, v: z3.ExprRef) -> z3.BoolRef:
        """The formula which says that the paper's rules, and not the hub rule, decide {u, v}."""
        return self.always

    def buckets(self) -> None:
        """Define the bucket rule, globally as `first` and locally as `scan`."""
        u, v, w = z3.Consts("u v w", self.vertex)
        c = z3.Const("c", self.cluster)
        alone = ForAll([w], Implies(self.earlier(v, w, u), Not(self.witness(v, w, c))))
        self.define(self.first(v, u, c), And(self.witness(v, u, c), alone))
        self.axiom(
            "first-exists", [v, u, c], self.witness(v, u, c), Exists([w], self.first(v, w, c))
        )
        self.define(self.chosen(v, u), Exists([c], self.first(v, u, c)))
        unreached = Exists([c], And(self.member(u, c), alone))
        self.define(self.scan(u, v), And(self.decides(u, v), unreached))
        reached = Exists([w], And(self.kept(v, w), self.member(w, c)))
        self.lemma(
            "cluster-reached",
            [u, v, c],
            And(self.decides(u, v), self.in_scope(u, v), self.member(u, c)),
            reached,
            f"simple-graph undirected first-exists first-only-if "
            f"chosen-if rule-bucket {self.SCOPE}",
        )

    def witness(self, v: z3.ExprRef, w: z3.ExprRef, c: z3.ExprRef) -> z3.BoolRef:
        """The formula "`w` is a neighbour of `v` in the cluster `c`, and outranks `v`"."""
        member = And(self.edge(v, w), self.member(w, c))
        if self.without in ("bucket-witness", "bucket-trigger"):
            return member
        if self.without == "degree-tie":
            return And(member, Not(self.stands_above(v, w)))
        return And(member, self.outranks(w, v))

    def stands_above(self, u: z3.ExprRef, v: z3.ExprRef) -> z3.BoolRef:
        """The formula "`u` outranks `v` whatever their ids"."""
        return self.smaller_degree(v, u)

    def decides(self, u: z3.ExprRef, v: z3.ExprRef) -> z3.BoolRef:
        """The formula "{u, v} is an edge, and `u` outranks `v`"."""
        return And(self.edge(u, v), self.outranks(u, v))

    def rank(self) -> None:
        """Define `outranks`."""
        u, v = z3.Consts("u v", self.vertex)
        wins_tie = self.smaller_id
        if self.without == "degree-tie":
            # Each edge is asked about in one order, which the other queries cannot know.
            wins_tie = self.relation("asked_second", self.vertex, self.vertex)
            self.fact("one-order", [u, v], (u == v) == (wins_tie(u, v) == wins_tie(v, u)))
            self.fact("two-ends", [u], Not(wins_tie(u, u)))
        tie = And(Not(self.stands_above(v, u)), wins_tie(v, u))
        self.define(self.outranks(u, v), Or(self.stands_above(u, v), tie))
        self.lemma(
            "oriented",
            [u, v],
            self.edge(u, v),
            Or(self.decides(u, v), self.decides(v, u)),
            "simple-graph ids-total outranks-if",
        )
        self.lemma(
            "one-way",
            [u, v],
            self.outranks(u, v),
            Not(self.outranks(v, u)),
            "ids-asymmetric degrees-asymmetric outranks-only-if",
        )

    def rules(
        self,
        is_center_of: Callable[[z3.ExprRef, z3.ExprRef], z3.BoolRef],
        particular: Mapping[Rule, z3.BoolRef],
    ) -> None:
        """State that an edge is kept just if a rule keeps it.

        `particular` has the conditions of the algorithm's other rules, in which u outranks v.
        """
        u, v = z3.Consts("u v", self.vertex)
        rules = {
            **particular,
            Rule.CENTER: Or(is_center_of(v, u), is_center_of(u, v)),
            Rule.BUCKET: self.chosen(v, u),
        }
        if self.without == "center-edge":
            rules[Rule.CENTER] = is_center_of(v, u)
        for rule in Rule.UNCLUSTERED, Rule.BUCKET:
            rules[rule] = And(self.in_scope(u, v), rules[rule])
        rules = {rule: keeps for rule, keeps in rules.items() if rule in self.by}
        for rule, keeps in rules.items():
            self.rule(rule, [u, v], And(self.decides(u, v), keeps))
            kept = And(self.decides(u, v), self.by[rule](u, v))
            self.axiom(f"{rule}-only", [u, v], kept, keeps)
        if rules.keys() == self.by.keys():
            kept = And(self.decides(u, v), self.kept(u, v))
            only = " ".join(f"{rule}-only" for rule in rules)
            self.lemma("no-other-rule", [u, v], kept, Or(*rules.values()), f"kept-only-if {only}")

    def claim_stretch(self, hops: int, uses: str, name: str = "stretch") -> None:
        """Claim that at most `hops` kept edges join the ends of each dropped edge in scope."""
        u, v = z3.Consts("u v", self.vertex)
        dropped = And(self.edge(u, v), self.in_scope(u, v), Not(self.kept(u, v)))
        self.lemma(name, [u, v], dropped, self.is_joined(u, v, hops), f"subgraph {uses}")

    def bucket_slots(self) -> Callable[[z3.ExprRef, z3.ExprRef], z3.BoolRef]:
        """Add the axioms of slots, and return the formula "{v, u} is the only edge in some slot".

        The size bound counts slots: a vertex, one of its buckets, and a cluster of no lower class.
        """
        u, v, w = z3.Consts("u v w", self.vertex)
        c, number = z3.Const("c", self.cluster), self.number
        bucket = self.function("bucket", self.vertex, self.vertex, number)
        last = self.function("last_bucket", self.vertex, number)
        own_class = self.function("own_class", self.vertex, number)
        cluster_class = self.function("cluster_class", self.cluster, number)
        self.axiom(
            "bucket-range", [v, u], self.edge(v, u), And(bucket(v, u) >= 0, bucket(v, u) <= last(v))
        )
        together = And(self.edge(v, w), self.edge(v, u), bucket(v, w) == bucket(v, u))
        ordered = Or(w == u, self.earlier(v, w, u), self.earlier(v, u, w))
        self.axiom("bucket-order", [v, w, u], together, ordered)
        self.axiom(
            "classes-rise", [u, v], Not(self.smaller_degree(u, v)), own_class(v) <= own_class(u)
        )
        self.fact("first-class", [v], And(own_class(v) >= 1, Or(self.heavy(v), own_class(v) == 1)))
        self.axiom("cluster-class", [u, c], self.in_class(u, c), cluster_class(c) == own_class(u))

        def fills(owner: z3.ExprRef, listed: z3.ExprRef) -> z3.BoolRef:
            occurs = Exists([w], And(self.heavy(w), self.in_class(w, c)))
            place = bucket(owner, listed)
            is_slot = And(
                place >= 0, place <= last(owner), occurs, cluster_class(c) >= own_class(owner)
            )
            alone = ForAll(
                [w], Implies(And(self.first(owner, w, c), bucket(owner, w) == place), w == listed)
            )
            return Exists([c], And(self.first(owner, listed, c), is_slot, alone))

        return fills

    def claim_local_buckets(self) -> None:
        """Claim that the global step, run from both ends, adds what the local scan accepts."""
        u, v, w = z3.Consts("u v w", self.vertex)
        c = z3.Const("c", self.cluster)

        def adds(owner: z3.ExprRef, listed: z3.ExprRef) -> z3.BoolRef:
            triggered = Exists([w], And(self.decides(w, owner), self.member(w, c)))
            return Exists([c], And(self.first(owner, listed, c), triggered))

        same = self.scan(u, v) == Or(adds(v, u), adds(u, v))
        self.lemma(
            "local-buckets", [u, v], self.decides(u, v), same, "simple-graph one-way first scan"
        )


CLUSTER = (Cluster, Leaf.INTEGER, Leaf.VERTEX)

NO_CLUSTER = Cluster(0, 0)
"""A cluster with no member. It is in every model, because a z3 sort cannot be empty."""


def all_clusters(graph: Graph, centers: PerClass[Container[Vertex]]) -> list[Cluster]:
    """Every heavy or light cluster that these centers offer, and `NO_CLUSTER`."""
    classes = range(1, len(centers.sets) + 1)
    offered = (Cluster(c, x) for c in classes for x in graph.vertices if x in centers[c])
    return [NO_CLUSTER, *offered]


@dataclass(frozen=True)
class StarsInterpretation(Interpretation):
    """The meaning of the symbols of `Stars` in one run of spanner3 or spanner5."""

    threshold: int
    size: int
    centers: PerClass[Container[Vertex]]
    clusters: Membership

    UNREAD = ("scan", "hops")

    def smaller_id(self, u: Vertex, v: Vertex) -> bool:
        return u < v

    def smaller_degree(self, u: Vertex, v: Vertex) -> bool:
        return self.graph.degree(u) < self.graph.degree(v)

    def heavy(self, v: Vertex) -> bool:
        return self.graph.degree(v) > self.threshold

    def own_class(self, v: Vertex) -> int:
        return degree_class(self.graph.degree(v), self.threshold)

    def cluster_class(self, c: Cluster) -> int:
        return c.degree_class

    def center(self, c: Cluster) -> Vertex:
        return c.center

    def in_class(self, v: Vertex, c: Cluster) -> bool:
        return self.own_class(v) == c.degree_class and c.center in self.centers[c.degree_class]

    def member(self, v: Vertex, c: Cluster) -> bool:
        return c in self.clusters[v]

    def position(self, v: Vertex, u: Vertex) -> int:
        return {w: i for i, w in enumerate(self.graph.neighbors[v])}[u]

    def bucket(self, v: Vertex, u: Vertex) -> int:
        return self.position(v, u) // self.size

    def last_bucket(self, v: Vertex) -> int:
        return (self.graph.degree(v) - 1) // self.size

    def earlier(self, v: Vertex, w: Vertex, u: Vertex) -> bool:
        together = self.edge(v, w) and self.edge(v, u) and self.bucket(v, w) == self.bucket(v, u)
        return together and self.position(v, w) < self.position(v, u)

    def first(self, v: Vertex, u: Vertex, c: Cluster) -> bool:
        row = enumerate(self.graph.neighbors[v])
        above = [(i, w) for i, w in row if self.member(w, c) and self.outranks(w, v)]
        rivals = [
            (i, w) for i, w in above if self.edge(v, u) and i // self.size == self.bucket(v, u)
        ]
        return bool(rivals) and min(rivals)[1] == u

    def chosen(self, v: Vertex, u: Vertex) -> bool:
        return u in first_members(self.graph, self.size, self.clusters, self.outranks, v)

    @abstractmethod
    def outranks(self, u: Vertex, v: Vertex) -> bool:
        """Whether `u` outranks `v` in the specification."""

    @abstractmethod
    def local(self) -> BucketProcedure:
        """The LCA of this run."""

    def scan(self, u: Vertex, v: Vertex) -> bool:
        return self.edge(u, v) and (lca := self.local()).outranks(u, v) and lca.keeps_bucket(u, v)

    def elements(self) -> dict[str, Iterable[object]]:
        return {"Vertex": self.graph.vertices, "Cluster": all_clusters(self.graph, self.centers)}


def class_theory(without: str | None = None) -> Theory:
    """The theory of a degree class c, whose lower border `foot` is 2^(c - 1) times a threshold."""
    t = Theory()
    degree, foot, in_class = t.integer("degree"), t.real("foot"), t.relation("in_class")()
    t.fact("foot", [], foot >= 1)
    above = degree >= foot + 1 if without == "class-gap" else degree > foot
    t.define(in_class, And(above, degree <= 2 * foot))
    t.claim("no-gap", [], And(degree > foot, Not(in_class)), degree > 2 * foot)
    return t


def class_examples() -> Iterator[Example]:
    """The first four classes of each degree above a threshold of up to 5."""
    for threshold, excess in product(range(1, 6), range(1, 31)):
        degree = threshold + excess
        models = [Model() for _ in range(4)]
        for c, model in enumerate(models, start=1):
            model.tables.update(degree=degree, foot=threshold << (c - 1))
            model.tables.update(in_class=degree_class(degree, threshold) == c)
        yield Example(models, f"degree {degree}, threshold {threshold}")


DEGREE_CLASSES = Proofs(
    "classes",
    ("spanner3", "spanner5"),
    class_theory,
    claims={
        "no-gap": Claim(
            "a degree above a class's foot is in it, or above the next one's", is_theorem=False
        )
    },
    gaps={"class-gap": Ablation("no-gap", "a class starts one above its foot")},
    examples=class_examples,
)
