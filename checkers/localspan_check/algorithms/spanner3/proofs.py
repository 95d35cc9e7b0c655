"""The theory of spanner3."""

from functools import partial

import z3
from z3 import And, Exists, Not, Or

from localspan_check.algorithms.spanner3.reading import SOURCE, cases
from localspan_check.algorithms.stars.theory import GAPS, LOCAL_BUCKETS, SLOTS, Stars
from localspan_check.prover.reading import runs
from localspan_check.prover.theory import Claim, Proofs
from localspan_spec.model.rules import Rule


def _is_center_of(t: Stars, x: z3.ExprRef, y: z3.ExprRef) -> z3.BoolRef:
    c = z3.Const("c", t.cluster)
    return Exists([c], And(t.member(y, c), t.center(c) == x))


def _is_stray(t: Stars, x: z3.ExprRef) -> z3.BoolRef:
    c = z3.Const("c", t.cluster)
    return Not(Exists([c], t.member(x, c)))


def describe(t: Stars, stretch: str) -> None:
    """The definitions, the rules and the stretch. A cluster is a pair (c, x) with x in S_c."""
    (u, v), c = z3.Consts("u v", t.vertex), z3.Const("c", t.cluster)
    t.rank()
    t.buckets()
    t.define(t.member(u, c), And(t.heavy(u), t.in_class(u, c), t.edge(u, t.center(c))))
    own = {Rule.LIGHT: Not(t.heavy(v)), Rule.UNCLUSTERED: _is_stray(t, u)}
    t.rules(partial(_is_center_of, t), own)
    t.lemma(
        "radius-1",
        [u, c],
        t.member(u, c),
        t.kept(u, t.center(c)),
        "undirected oriented member-only-if rule-center",
    )
    t.claim_stretch(3, "undirected oriented rule-unclustered radius-1 cluster-reached", stretch)


def theory(without: str | None = None) -> Stars:
    """With the size, and the two forms of the bucket rule."""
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


PROOFS = Proofs(
    "spanner3",
    ("spanner3",),
    theory,
    claims={
        "stretch": Claim("the ends of every edge are within 3 kept edges"),
        "size": Claim("each kept edge fills a slot of its own, among those that the bound counts"),
        "local-buckets": LOCAL_BUCKETS,
    },
    gaps=GAPS,
    examples=lambda: runs(SOURCE, theory(), cases()),
    source=SOURCE,
)
