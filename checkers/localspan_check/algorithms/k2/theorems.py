"""What is proved of k2: the paper's main theorem, edge by edge. `lemmas` has its three parts."""

from collections.abc import Iterator
from random import Random

import z3
from z3 import And, Not, Or

from localspan_check.algorithms.baswana_sen.theorems import PROOFS as OF_REMOTE_EDGES
from localspan_check.algorithms.baswana_sen.theorems import Rounds
from localspan_check.algorithms.k2.contracts import CONTRACTS
from localspan_check.algorithms.k2.lemmas.cells import Cells
from localspan_check.algorithms.k2.lemmas.clusters import Clusters, Span
from localspan_check.algorithms.k2.lemmas.links import Links, LinksInterpretation
from localspan_check.prover.contracts import Leaf
from localspan_check.prover.interpretation import CASES, Source, random_graph, runs
from localspan_check.prover.obligation import Ablation, Claim, Proofs
from localspan_check.prover.theory import Graphs
from localspan_spec.algorithms import k2
from localspan_spec.algorithms.k2_clusters import Cluster
from localspan_spec.model.algorithms import K2
from localspan_spec.model.case import Case
from localspan_spec.model.graph import Graph
from localspan_spec.model.params import K2Params
from localspan_spec.model.rules import Rule
from localspan_spec.model.tapes import K2Tape


def theory(without: str | None = None) -> Graphs:
    """The theory of k2: cells, clusters, edges between cells, and Baswana–Sen on remote edges."""
    t = Graphs(without, K2.rules)
    k, (u, v) = t.integer("k"), z3.Consts("u v", t.vertex)
    cells = Cells(t, k)
    links, rounds = Links(Clusters(cells)), Rounds(t, k, Rule.REMOTE, Rule.REMOTE)
    edge, hops, home, depth = t.edge(u, v), t.hops(u, v), cells.home, cells.deepest
    stranded, remote = (Or(kind(u), kind(v)) for kind in (cells.stranded, cells.remote))
    clustered = And(cells.clustered(u), cells.clustered(v))
    t.rule(Rule.STRANDED, [u, v], And(edge, stranded))
    t.fact("remote-graph", [u, v], rounds.edge(u, v) == And(edge, remote))

    # `bound` is the function that the gate holds every edge to.
    bound = t.function("bound", t.vertex, t.vertex, t.number)(u, v)
    a, b = links.cluster_of(u), links.cluster_of(v)
    one, other = links.moves(a, home(v)), links.moves(b, home(u))
    moves = z3.If(one < other, one, other)
    placed = And(links.placed(u), links.placed(v))
    homes = And(links.clusters.cell(a) == home(u), links.clusters.cell(b) == home(v))
    t.lemma("homes", [u, v], clustered, And(placed, homes), "covered own-cluster in-cell")
    inside = And(clustered, placed, homes)
    kinds = {
        "stranded": (stranded, 1, "rule-stranded hops-kept"),
        "remote": (And(remote, Not(stranded)), 2 * k - 1, "remote-graph rounds-stretch"),
        "inner": (And(inside, home(u) == home(v)), 2 * depth, "radius-in-hops home hops"),
        "outer": (
            And(inside, home(u) != home(v)),
            (2 * moves + 2) * (2 * depth + 1) - 1,
            "between hops-symmetric simple-graph",
        ),
    }
    t.lemma(
        "between",
        [u, v],
        And(edge, inside, home(u) != home(v)),
        hops <= (2 * one + 2) * (2 * depth + 1) - 1,
        "cluster-of touches connected near-center hops-symmetric hops-triangle",
    )
    for name, (when, most, uses) in kinds.items():
        t.axiom(f"{name}-bound", [u, v], And(edge, when), bound == most)
        t.lemma(f"{name}-edges", [u, v], And(edge, when), hops <= bound, f"{name}-bound {uses}")
    edges = " ".join(f"{name}-edges" for name in kinds)
    t.lemma("stretch", [u, v], edge, hops <= bound, f"subgraph stranded remote homes {edges}")

    t.axiom("stranded-only", [u, v], t.by[Rule.STRANDED](u, v), And(edge, stranded))
    t.axiom("remote-only", [u, v], t.by[Rule.REMOTE](u, v), And(edge, remote))
    is_tree_edge = Or(cells.child(u, v), cells.child(v, u))
    t.axiom("tree-only", [u, v], t.by[Rule.TREE](u, v), is_tree_edge)
    only = " ".join(f"{rule}-only" for rule in K2.rules)
    t.lemma(
        "subgraph", [u, v], t.kept(u, v), edge, f"kept-only-if {only} parent-closer simple-graph"
    )
    kept_inside = And(t.kept(u, v), clustered, home(u) == home(v))
    uses = f"kept-only-if {only} stranded remote apart homes"
    t.lemma("trees-only", [u, v], kept_inside, is_tree_edge, uses)
    # These only narrow the search for a countermodel.
    if without in ("indirect", "center-rank"):
        t.fact("flat", [], depth == 0)
    if without == "aux-leaves":
        t.fact("one-cell", [u, v], And(clustered, home(u) == home(v), links.clusters.most == 1))
    return t


def read(graph: Graph, params: K2Params, tape: K2Tape) -> LinksInterpretation:
    """Run the specification of k2, and interpret the run."""
    kept, s = k2.spanner(graph, params, tape), k2.structure(graph, params, tape)
    return LinksInterpretation(graph, kept, s.remote, s)


def cases() -> Iterator[Case]:
    """Seeded cases on 6 to 8 vertices: with few centers, with many, and with none."""
    random = Random(2)
    for number in range(CASES):
        n = random.randint(6, 8)
        count, density, ball = random.choice(
            [(1, 0.35, n), (1, 0.6, 3), (2, 0.5, 4), (n, 0.65, n), (n, 0.65, n), (0, 0.6, n + 1)]
        )
        graph = random_graph(random, n, density)
        params = K2Params(random.randint(1, 3), random.randint(1, 3), ball, 1)
        centers = random.sample(range(n), count)
        ranks, levels = random.sample(range(n), n), [random.choice([0, 0, 1, 2]) for _ in range(n)]
        tape = K2Tape(frozenset(centers), frozenset(centers[: number % 3]), ranks, levels)
        yield Case(K2, graph, params, tape)


def _sizes(n: int) -> dict[str, int]:
    return {"Vertex": n, "Set": 2**n, "Cluster": n + 1, "Span": n, "Round": 2}


_SORTS = {
    "Round": Leaf.INTEGER,
    "Cluster": (Cluster, Leaf.VERTEX, Leaf.VERTICES),
    "Span": (Span, Leaf.INTEGER, Leaf.INTEGER),
}
SOURCE = Source(K2, read, _SORTS, CONTRACTS)

_SPANNER = Proofs(
    "k2",
    ("k2", "k2-decomposed"),
    theory,
    claims={
        "cells": Claim("any two vertices of a cell are within 2D edges of its tree"),
        "partition": Claim("each vertex of a cell is in just one cluster, and no other is in any"),
        "cluster-size": Claim("no cluster has more than cluster_size members"),
        "moves-descend": Claim("each move of the connectivity proof goes to a cell of lower rank"),
        "stretch": Claim("every edge keeps its bound, whatever the kinds of its ends"),
        "trees-only": Claim("within a cell, only the edges of its tree are kept"),
    },
    gaps={
        "stranded": Ablation("stretch", "the edges of a stranded vertex are not kept", _sizes(2)),
        "join-edge": Ablation("stretch", "no edge is kept to join a remote cluster", _sizes(2)),
        "leave-edges": Ablation(
            "stretch", "no edge is kept on leaving the remote rounds", _sizes(2)
        ),
        "tree": Ablation("cells", "the trees are not kept", _sizes(2)),
        "marked": Ablation("stretch", "a marked cluster keeps no edge of its own", _sizes(2)),
        "unengaged": Ablation(
            "stretch", "an unengaged cluster keeps no edge of its own", _sizes(2)
        ),
        "indirect": Ablation("stretch", "the indirect rule is left out", _sizes(3)),
        "aux-leaves": Ablation(
            "partition", "every neighbour weighs, and not only children", _sizes(3)
        ),
        "aux-root": Ablation(
            "partition", "the auxiliary tree's root is never a cluster", _sizes(2)
        ),
        "remote-promise": Ablation(
            "cells", "a vertex that sees few is remote, beside a center too", _sizes(3)
        ),
        "same-cell-marked": Ablation(
            "trees-only", "clusters of one marked cell are joined", _sizes(3)
        ),
        "center-rank": Ablation(
            "moves-descend", "the lowest cells are those of least id", _sizes(3)
        ),
    },
    examples=lambda: runs(SOURCE, theory(), cases()),
    source=SOURCE,
)


PROOFS = (*OF_REMOTE_EDGES, _SPANNER)
