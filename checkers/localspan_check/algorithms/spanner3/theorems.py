"""What is proved of spanner3: its stretch, its size, its local bucket rule and its probe budget."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from random import Random

import z3
from z3 import And, Exists, Not, Or

from localspan import GraphOracle
from localspan.local.spanner3 import Spanner3
from localspan_check.algorithms.stars.contracts import CONTRACTS
from localspan_check.algorithms.stars.theorems import (
    ABLATIONS,
    CLUSTER,
    DEGREE_CLASSES,
    LOCAL_BUCKETS,
    SLOTS,
    Stars,
    StarsInterpretation,
)
from localspan_check.harness.meter import RecordingMeter
from localspan_check.prover.interpretation import (
    CASES,
    Example,
    Source,
    random_centers,
    random_graph,
    runs,
)
from localspan_check.prover.model import Model
from localspan_check.prover.obligation import Claim, Proofs
from localspan_check.prover.scans import Window, claim_probes, model_of
from localspan_check.prover.theory import Theory
from localspan_spec.algorithms import spanner3
from localspan_spec.algorithms.stars import degree_class
from localspan_spec.bounds.spanner3 import probes
from localspan_spec.model.algorithms import SPANNER3
from localspan_spec.model.case import Case
from localspan_spec.model.graph import Edge, Graph, Vertex
from localspan_spec.model.params import Spanner3Params
from localspan_spec.model.rules import Rule
from localspan_spec.model.tapes import Spanner3Tape


@dataclass(frozen=True)
class Spanner3Interpretation(StarsInterpretation):
    """The meaning of the theory's symbols in one run of spanner3."""

    s: spanner3.Structure

    def inputs(self) -> tuple[object, ...]:
        return self.s.graph, self.s.params, self.s.tape

    def outranks(self, u: Vertex, v: Vertex) -> bool:
        return self.s.outranks(u, v)

    def local(self) -> Spanner3:
        return Spanner3(GraphOracle(self.graph), self.s.params, self.s.tape)


def read(graph: Graph, params: Spanner3Params, tape: Spanner3Tape) -> Spanner3Interpretation:
    """Run the specification of spanner3, and interpret the run."""
    kept, s = spanner3.spanner(graph, params, tape), spanner3.structure(graph, params, tape)
    return Spanner3Interpretation(
        graph, kept, params.threshold, params.bucket, tape.centers, s.clusters, s
    )


SOURCE = Source(SPANNER3, read, {"Cluster": CLUSTER}, CONTRACTS)


def cases() -> Iterator[Case]:
    """Seeded cases of spanner3 on 5 to 10 vertices, on which the axioms are validated."""
    random = Random(3)
    for _ in range(CASES):
        n = random.randint(5, 10)
        graph = random_graph(random, n, random.uniform(0.5, 1))
        params = Spanner3Params(random.randint(1, 4), random.randint(2, 6))
        yield Case(SPANNER3, graph, params, Spanner3Tape(random_centers(random, n, 3, 3)))


def _is_center_of(t: Stars, x: z3.ExprRef, y: z3.ExprRef) -> z3.BoolRef:
    c = z3.Const("c", t.cluster)
    return Exists([c], And(t.member(y, c), t.center(c) == x))


def _is_stray(t: Stars, x: z3.ExprRef) -> z3.BoolRef:
    c = z3.Const("c", t.cluster)
    return Not(Exists([c], t.member(x, c)))


def describe(t: Stars, stretch: str) -> None:
    """Add the definitions and rules of spanner3, and the claim on stretch under the given name.

    A cluster is a pair (c, x) with x in S_c.
    """
    (u, v), c = z3.Consts("u v", t.vertex), z3.Const("c", t.cluster)
    t.rank()
    t.buckets()
    t.define(t.member(u, c), And(t.heavy(u), t.in_class(u, c), t.edge(u, t.center(c))))
    particular = {Rule.LIGHT: Not(t.heavy(v)), Rule.UNCLUSTERED: _is_stray(t, u)}
    t.rules(partial(_is_center_of, t), particular)
    t.lemma(
        "radius-1",
        [u, c],
        t.member(u, c),
        t.kept(u, t.center(c)),
        "undirected oriented member-only-if rule-center",
    )
    t.claim_stretch(3, "undirected oriented rule-unclustered radius-1 cluster-reached", stretch)


def theory(without: str | None = None) -> Stars:
    """The theory of spanner3, whole or under the ablation `without`."""
    t = Stars(without, SOURCE.algorithm.rules)
    describe(t, "stretch")
    u, v = z3.Consts("u v", t.vertex)
    is_stray, is_center_of = partial(_is_stray, t), partial(_is_center_of, t)
    t.claim_local_buckets()
    if without is None:
        in_bucket = And(t.heavy(v), t.bucket_slots()(v, u))
        charged = Or(is_stray(u), is_stray(v), is_center_of(u, v), is_center_of(v, u), in_bucket)
        kept = And(t.decides(u, v), t.kept(u, v))
        t.lemma(
            "size",
            [u, v],
            kept,
            charged,
            f"no-other-rule outranks-only-if degrees-asymmetric {SLOTS}",
        )
    return t


_SPANNER = Proofs(
    "spanner3",
    ("spanner3",),
    theory,
    claims={
        "stretch": Claim("the ends of every edge are within 3 kept edges"),
        "size": Claim("each kept edge fills a slot of its own, among those that the bound counts"),
        "local-buckets": LOCAL_BUCKETS,
    },
    gaps=ABLATIONS,
    examples=lambda: runs(SOURCE, theory(), cases()),
    source=SOURCE,
)


def scan_theory(without: str | None = None) -> Theory:
    """The theory of a query, whose loop reads the positions before that of `u` in its bucket."""
    t = Theory()
    start, bucket, budget = map(t.integer, ("start", "bucket", "budget"))
    head, each = 3 + t.integer("candidates"), 2 + t.integer("centers")
    t.fact("budget", [], budget == head + (bucket - 1) * each)
    claim_probes(t, [Window(start, bucket - 1)], head, each, "budget")
    return t


def _query(s: spanner3.Structure, e: Edge) -> Model:
    meter, bucket = RecordingMeter(GraphOracle(s.graph)), s.params.bucket
    procedure = Spanner3(meter, s.params, s.tape)
    procedure.is_edge(*e)
    procedure.decide(*e)
    u, v = e if s.outranks(*e) else e[::-1]
    start = s.graph.neighbors[v].index(u) // bucket * bucket
    candidates = s.tape.centers[degree_class(s.graph.degree(u), s.params.threshold)]
    return model_of(
        meter.log,
        [range(start, start + bucket - 1)],
        start=start,
        bucket=bucket,
        budget=probes(s, e),
        candidates=len(candidates) * spanner3.is_heavy(s.graph, s.params, u),
        centers=len(s.clusters[u]),
    )


def scan_examples() -> Iterator[Example]:
    """The probes of the query of every edge, in the seeded cases of spanner3."""
    for case in cases():
        s = spanner3.structure(*case.unpack(Spanner3Params, Spanner3Tape))
        yield Example([_query(s, e) for e in case.graph.edges], case)


BUCKET_SCAN = Proofs(
    "bucket-scan",
    ("spanner3",),
    scan_theory,
    claims={"probes": Claim("a query of spanner3 keeps its budget")},
    gaps={},
    examples=scan_examples,
)


PROOFS = (_SPANNER, BUCKET_SCAN, DEGREE_CLASSES)
