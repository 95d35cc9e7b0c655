"""What is proved of hubs3 and hubs5: their stretch.

The theories extend those of spanner3 and spanner5, whose rules decide the edges with no light end.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from random import Random

import z3
from z3 import And, Exists, If, Not, Or

from localspan_check.algorithms.hubs.contracts import CONTRACTS
from localspan_check.algorithms.hubs.generators import under_hub_rule
from localspan_check.algorithms.spanner3 import theorems as of_spanner3
from localspan_check.algorithms.spanner5 import theorems as of_spanner5
from localspan_check.algorithms.stars.theorems import Stars
from localspan_check.prover.contracts import Leaf
from localspan_check.prover.interpretation import Example, Interpretation, Source, between, runs
from localspan_check.prover.obligation import Ablation, Claim, Proofs
from localspan_spec.algorithms import hubs, hubs3, hubs5
from localspan_spec.bounds.hubs import Structure, stretch
from localspan_spec.model.algorithms import HUBS3, HUBS5
from localspan_spec.model.case import Case
from localspan_spec.model.graph import Graph, Vertex
from localspan_spec.model.params import HubParams, Hubs3Params, Hubs5Params
from localspan_spec.model.rules import Rule
from localspan_spec.model.tapes import Spanner3Tape, Spanner5Tape


@dataclass(frozen=True)
class HubInterpretation(Interpretation):
    """The meaning of the symbols of the hub rule in one run."""

    hubbed: Structure
    most_light: int
    paper_stretch: int

    def inputs(self) -> tuple[object, ...]:
        return self.hubbed.graph, self.hubbed.params, self.hubbed.base.tape

    def stretch(self) -> int:
        return self.hubbed.params.stretch

    def near(self) -> int:
        return hubs.near(self.hubbed.params)

    def far(self) -> int:
        return hubs.far(self.hubbed.params)

    def length(self, steps: int) -> int:
        return steps

    def fewer(self, steps: int) -> int:
        return steps - 1 if steps > 0 else 0

    def hub(self, v: Vertex, w: Vertex) -> bool:
        return w in self.hubbed.hubs[v]

    def up(self, v: Vertex, steps: int, x: Vertex) -> bool:
        return x in hubs.up(self.hubbed.hubs, v, steps)

    def above(self, u: Vertex, v: Vertex) -> bool:
        return hubs.height(self.graph, u) > hubs.height(self.graph, v)

    def uncovered(self, v: Vertex, u: Vertex) -> bool:
        return u in hubs.uncovered(self.graph, self.hubbed.params, self.hubbed.hubs, v)

    def bound(self, u: Vertex, v: Vertex) -> int | Fraction:
        return stretch(self.hubbed, self.most_light, self.paper_stretch, between(u, v))

    def elements(self) -> dict[str, Iterable[object]]:
        return super().elements() | {"Steps": [0]}


@dataclass(frozen=True)
class Hubs3Interpretation(HubInterpretation, of_spanner3.Spanner3Interpretation):
    """The meaning of the theory's symbols in one run of hubs3."""


@dataclass(frozen=True)
class Hubs5Interpretation(HubInterpretation, of_spanner5.Spanner5Interpretation):
    """The meaning of the theory's symbols in one run of hubs5."""


def read3(graph: Graph, params: Hubs3Params, tape: Spanner3Tape) -> Hubs3Interpretation:
    """Run the specification of hubs3, and interpret the run."""
    kept, s = hubs3.spanner(graph, params, tape), hubs3.structure(graph, params, tape)
    light, bucket, base = params.threshold, params.bucket, s.base
    return Hubs3Interpretation(
        graph, kept, light, bucket, tape.centers, base.clusters, base, s, light, 3
    )


def read5(graph: Graph, params: Hubs5Params, tape: Spanner5Tape) -> Hubs5Interpretation:
    """Run the specification of hubs5, and interpret the run."""
    kept, s = hubs5.spanner(graph, params, tape), hubs5.structure(graph, params, tape)
    centers, clusters = tape.heavy_centers, s.base.heavy_clusters
    return Hubs5Interpretation(
        graph, kept, params.heavy, params.bucket, centers, clusters, s.base, s, params.light, 5
    )


SOURCE3 = Source(HUBS3, read3, {**of_spanner3.SOURCE.sorts, "Steps": Leaf.INTEGER}, CONTRACTS)
SOURCE5 = Source(HUBS5, read5, {**of_spanner5.SOURCE.sorts, "Steps": Leaf.INTEGER}, CONTRACTS)


def with_hubs(cases: Iterable[Case]) -> Iterator[Case]:
    """Extend cases of spanner3 or spanner5 with seeded parameters of the hub rule."""
    random = Random(17)
    for case in cases:
        hub_params = HubParams(random.randint(2, 6), random.randint(1, 2), 2, random.randint(1, 3))
        yield under_hub_rule(case, hub_params)


class _Hubs3(Stars):
    SCOPE = "member-only-if"

    def in_scope(self, u: z3.ExprRef, v: z3.ExprRef) -> z3.BoolRef:
        return And(self.heavy(u), self.heavy(v))


class _Hubs5(of_spanner5.Spanner5Theory):
    SCOPE = "member-only-if representative light-degrees"

    def in_scope(self, u: z3.ExprRef, v: z3.ExprRef) -> z3.BoolRef:
        return And(Not(self.light(u)), Not(self.light(v)))


def _claim_stretch(t: Stars, is_light: Callable[[z3.ExprRef], z3.BoolRef], paper: int) -> None:
    """Claim the stretch. A light end's detour is one edge, a path up hubs, and a path down."""
    vertex, steps, hops = t.vertex, t.sort("Steps"), t.hops
    (u, v, w, x), i = z3.Consts("u v w x", vertex), z3.Const("i", steps)
    hub, above, uncovered = (
        t.relation(name, vertex, vertex) for name in ("hub", "above", "uncovered")
    )
    up, length = t.relation("up", vertex, steps, vertex), t.function("length", steps, t.number)
    near, far = (t.function(name, steps)() for name in ("near", "far"))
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
    """The theory of spanner3 with the hub rule, whole or under the ablation `without`."""
    t = _Hubs3(without, HUBS3.rules)
    of_spanner3.describe(t, "joined")
    _claim_stretch(t, lambda v: Not(t.heavy(v)), 3)
    return t


def theory5(without: str | None = None) -> Stars:
    """The theory of spanner5 with the hub rule, whole or under the ablation `without`."""
    t = _Hubs5(without, HUBS5.rules, "joined")
    _claim_stretch(t, t.light, 5)
    return t


_CLAIMS = {"stretch": Claim("every edge keeps its bound, whether or not it has a light end")}
_ABLATIONS = {
    "hub": Ablation("stretch", "the edges to hubs are not kept", {"Vertex": 2}),
    "uncovered": Ablation(
        "stretch", "the edges to uncovered neighbours are not kept", {"Vertex": 2}
    ),
}


def _proofs(
    source: Source, theory: Callable[..., Stars], base_cases: Callable[[], Iterable[Case]]
) -> tuple[Proofs]:
    def examples() -> Iterator[Example]:
        return runs(source, theory(), with_hubs(base_cases()))

    name = source.algorithm.name
    return (Proofs(name, (name,), theory, _CLAIMS, _ABLATIONS, examples, source),)


PROOFS = {
    "hubs3": _proofs(SOURCE3, theory3, of_spanner3.cases),
    "hubs5": _proofs(SOURCE5, theory5, of_spanner5.cases),
}
