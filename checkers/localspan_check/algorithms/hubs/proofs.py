"""The theories of hubs3 and hubs5. The paper's rules have the edges with no light end."""

from collections.abc import Callable

import z3
from z3 import And, Exists, If, Not, Or

from localspan_check.algorithms.hubs.reading import SOURCE3, SOURCE5, with_hubs
from localspan_check.algorithms.spanner3 import proofs as of_spanner3
from localspan_check.algorithms.spanner3.reading import cases as cases3
from localspan_check.algorithms.spanner5.proofs import Spanner5
from localspan_check.algorithms.spanner5.reading import cases as cases5
from localspan_check.algorithms.stars.theory import Stars
from localspan_check.prover.reading import runs
from localspan_check.prover.theory import Claim, Gap, Proofs
from localspan_spec.model.algorithms import HUBS3, HUBS5
from localspan_spec.model.rules import Rule


class _Hubs3(Stars):
    SCOPE = "member-only-if"

    def in_scope(self, u: z3.ExprRef, v: z3.ExprRef) -> z3.BoolRef:
        return And(self.heavy(u), self.heavy(v))


class _Hubs5(Spanner5):
    SCOPE = "member-only-if representative light-degrees"

    def in_scope(self, u: z3.ExprRef, v: z3.ExprRef) -> z3.BoolRef:
        return And(Not(self.light(u)), Not(self.light(v)))


def _claim_stretch(t: Stars, is_light: Callable[[z3.ExprRef], z3.BoolRef], paper: int) -> None:
    """A dropped edge with a light end leads to a choice of that end, up from it, and down."""
    vertex, steps, hops = t.vertex, t.sort("Steps"), t.hops
    (u, v, w, x), i = z3.Consts("u v w x", vertex), z3.Const("i", steps)
    hub, above, uncovered = (
        t.relation(own, vertex, vertex) for own in ("hub", "above", "uncovered")
    )
    up, length = t.relation("up", vertex, steps, vertex), t.function("length", steps, t.number)
    near, far = (t.function(own, steps)() for own in ("near", "far"))
    fewer, stretch = t.function("fewer", steps, steps)(i), t.integer("stretch")

    t.rule(Rule.HUB, [v, w], hub(v, w))
    t.rule(Rule.UNCOVERED, [v, u], And(is_light(v), uncovered(v, u)))
    onward = And(length(i) > 0, length(fewer) == length(i) - 1, hub(v, w), up(w, fewer, x))
    t.axiom("up", [v, i, x], And(up(v, i, x), x != v), Exists([w], onward))
    in_all = length(near) + length(far) + 1 == stretch
    t.fact("steps", [], And(length(near) >= 0, length(far) >= 0, in_all))
    meet = Exists([w, x], And(Or(hub(v, w), uncovered(v, w)), up(w, near, x), up(u, far, x)))
    t.axiom("covered", [v, u], And(t.edge(v, u), above(u, v), Not(uncovered(v, u))), meet)
    lower = Or(And(above(u, v), is_light(v)), And(above(v, u), is_light(u)))
    has_light_end = And(t.edge(u, v), Not(t.in_scope(u, v)))
    t.axiom("lower-end", [u, v], has_light_end, lower)
    bound = t.function("bound", vertex, vertex, t.number)(u, v)
    t.axiom("bound", [u, v], t.edge(u, v), bound == If(t.in_scope(u, v), paper, stretch))

    t.lemma(
        "climb",
        [v, i, x],
        And(up(v, i, x), length(i) >= 0),
        hops(v, x) <= length(i),
        "up rule-hub hops",
        by=length(i),
    )
    t.lemma(
        "light-edges",
        [u, v],
        has_light_end,
        hops(u, v) <= stretch,
        "lower-end simple-graph covered steps climb rule-hub rule-uncovered hops",
    )
    in_scope = And(t.edge(u, v), t.in_scope(u, v))
    t.lemma("other-edges", [u, v], in_scope, hops(u, v) <= paper, "joined hops")
    t.lemma("stretch", [u, v], t.edge(u, v), hops(u, v) <= bound, "bound light-edges other-edges")


def theory3(without: str | None = None) -> Stars:
    """That of spanner3 with the hub rule."""
    t = _Hubs3(without, HUBS3.rules)
    of_spanner3.describe(t, "joined")
    _claim_stretch(t, lambda v: Not(t.heavy(v)), 3)
    return t


def theory5(without: str | None = None) -> Stars:
    """That of spanner5 with the hub rule."""
    t = _Hubs5(without, HUBS5.rules, "joined")
    _claim_stretch(t, t.light, 5)
    return t


_CLAIMS = {"stretch": Claim("every edge keeps its bound, whether or not it has a light end")}
_GAPS = {
    "hub": Gap("stretch", "the edges to hubs are not kept", {"Vertex": 2}),
    "uncovered": Gap("stretch", "the edges to uncovered neighbours are not kept", {"Vertex": 2}),
}

PROOFS3 = Proofs(
    "hubs3",
    ("hubs3",),
    theory3,
    _CLAIMS,
    _GAPS,
    examples=lambda: runs(SOURCE3, theory3(), with_hubs(HUBS3, cases3())),
    source=SOURCE3,
)
PROOFS5 = Proofs(
    "hubs5",
    ("hubs5",),
    theory5,
    _CLAIMS,
    _GAPS,
    examples=lambda: runs(SOURCE5, theory5(), with_hubs(HUBS5, cases5())),
    source=SOURCE5,
)
