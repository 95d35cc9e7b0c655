"""The theory of baswana-sen."""

from collections.abc import Iterator
from random import Random

import z3

from localspan_check.algorithms.baswana_sen.rounds import Rounds, RoundsReading
from localspan_check.prover import example_cases
from localspan_check.prover.contracts import Leaf
from localspan_check.prover.graphs import Graphs
from localspan_check.prover.reading import Source, runs
from localspan_check.prover.theory import Claim, Gap, Proofs
from localspan_spec.algorithms import baswana_sen
from localspan_spec.model.algorithms import BASWANA_SEN
from localspan_spec.model.case import Case
from localspan_spec.model.graph import Graph
from localspan_spec.model.params import BaswanaSenParams
from localspan_spec.model.rules import Rule
from localspan_spec.model.tapes import BaswanaSenTape


def theory(without: str | None = None) -> Graphs:
    """The rounds, played on the whole graph."""
    t = Graphs(without, BASWANA_SEN.rules)
    k, (u, v) = t.integer("k"), z3.Consts("u v", t.vertex)
    rounds = Rounds(t, k, Rule.JOIN, Rule.LEAVE)
    t.fact("whole-graph", [u, v], rounds.edge(u, v) == t.edge(u, v))
    t.axiom("subgraph", [u, v], t.kept(u, v), t.edge(u, v))
    t.lemma(
        "stretch",
        [u, v],
        t.edge(u, v),
        t.hops(u, v) <= 2 * k - 1,
        "subgraph whole-graph rounds-stretch",
    )
    if without is None:
        rounds.claim_size()
    return t


def read(graph: Graph, params: BaswanaSenParams, tape: BaswanaSenTape) -> RoundsReading:
    """Run the specification."""
    kept = baswana_sen.spanner(graph, params, tape)
    return RoundsReading(graph, kept, baswana_sen.structure(graph, params, tape))


def cases() -> Iterator[Case]:
    """Seeded ones on 4 to 10 vertices, with k up to 4."""
    random = Random(7)
    for _ in range(example_cases.CASES):
        n, k = random.randint(4, 10), random.randint(1, 4)
        graph = example_cases.graph(random, n, random.uniform(0.2, 0.9))
        levels = [random.choice([0, 0, random.randint(0, k)]) for _ in range(n)]
        yield Case(BASWANA_SEN, graph, BaswanaSenParams(k), BaswanaSenTape(levels))


SOURCE = Source(BASWANA_SEN, read, {"Round": Leaf.INTEGER})
_SMALL = {"Vertex": 2, "Round": 2}

PROOFS = Proofs(
    "baswana-sen",
    ("baswana-sen", "k2", "k2-decomposed"),
    theory,
    claims={
        "start": Claim("the invariant holds before the first round"),
        "round": Claim(
            "each round keeps it: narrow clusters, and the edges of those that left spanned"
        ),
        "stretch": Claim("the ends of every edge are within 2k - 1 kept edges"),
        "size": Claim("each kept edge fills a slot of its own, among those that the bound counts"),
    },
    gaps={
        "join-edge": Gap("round", "a vertex that joins a cluster keeps no edge to it", _SMALL),
        "leave-edges": Gap("stretch", "a vertex that leaves keeps no edges", _SMALL),
        "last-round": Gap("stretch", "clusters may be sampled in round k", _SMALL),
    },
    examples=lambda: runs(SOURCE, theory(), cases()),
    source=SOURCE,
)
