"""Runs of spanner3 and spanner5, read as structures for their theories.

Whatever the specification computes is taken from it, and `scan` from the LCA.
"""

from collections.abc import Container, Iterator
from itertools import product
from random import Random

from localspan import GraphOracle
from localspan.local.buckets import BucketProcedure
from localspan.local.spanner3 import Spanner3
from localspan.local.spanner5 import Spanner5
from localspan_check.proofs import draws
from localspan_check.proofs.theory import Example, World
from localspan_spec.algorithms import spanner3 as spec3
from localspan_spec.algorithms import spanner5 as spec5
from localspan_spec.algorithms.kept import Kept
from localspan_spec.algorithms.stars import Cluster, Membership, degree_class, first_members, pieces
from localspan_spec.model.algorithms import SPANNER3, SPANNER5
from localspan_spec.model.case import Case
from localspan_spec.model.graph import Graph, Vertex, edge
from localspan_spec.model.params import Spanner3Params, Spanner5Params
from localspan_spec.model.tapes import PerClass, Spanner3Tape, Spanner5Tape

CASES = 150

_NO_CLUSTER = Cluster(0, 0)
"""A sort cannot be empty, so each has one element that no vertex belongs to."""


def spanner3() -> Iterator[Example]:
    """Seeded cases on 5 to 10 vertices."""
    random = Random(3)
    for _ in range(CASES):
        n = random.randint(5, 10)
        graph = draws.graph(random, n, random.uniform(0.5, 1))
        params = Spanner3Params(random.randint(1, 4), random.randint(2, 6))
        yield spanner3_example(graph, params, Spanner3Tape(draws.centers(random, n, 3, 3)))


def spanner5() -> Iterator[Example]:
    """Seeded cases on 7 to 10 vertices, with `heavy` among the degrees so that all kinds occur."""
    random = Random(5)
    for _ in range(CASES):
        n = random.randint(7, 10)
        graph = draws.graph(random, n, random.uniform(0.4, 0.9))
        light = random.randint(1, 3)
        heavy = max(light + 1, graph.degree(random.randrange(n)))
        params = Spanner5Params(light, heavy, random.randint(2, 6), random.randint(1, 3))
        samples = [random.sample(range(12), random.randint(0, 2)) for _ in range(n)]
        tape = Spanner5Tape(draws.centers(random, n, 2, 3), draws.centers(random, n, 3, 4), samples)
        yield spanner5_example(graph, params, tape)


def spanner3_example(graph: Graph, params: Spanner3Params, tape: Spanner3Tape) -> Example:
    """The meaning of each symbol in one run of spanner3."""
    s = spec3.structure(graph, params, tape)
    kept = spec3.kept_edges(s)
    world = World(Vertex=graph.vertices, Cluster=_clusters(graph, tape.centers))
    world.tabulate("heavy", "Vertex", lambda v: spec3.is_heavy(graph, params, v))
    _tabulate_graph(world, s, kept)
    _tabulate_clusters(world, graph, params.threshold, s.clusters)
    _tabulate_buckets(world, s, s.clusters, Spanner3(GraphOracle(graph), params, tape))
    return Example([world], Case(SPANNER3, graph, params, tape), len(kept) < len(graph.edges))


def spanner5_example(graph: Graph, params: Spanner5Params, tape: Spanner5Tape) -> Example:
    """The meaning of each symbol in one run of spanner5."""
    s = spec5.structure(graph, params, tape)
    kept = spec5.kept_edges(s)
    light_clusters = _clusters(graph, tape.light_centers)
    subsets = sorted({spec5.Subset(_NO_CLUSTER, 0)}.union(*s.subsets.values()))
    world = World(
        Vertex=graph.vertices,
        Cluster=_clusters(graph, tape.heavy_centers),
        LightCluster=light_clusters,
        Subset=subsets,
    )
    world.tabulate("heavy", "Vertex", lambda v: spec5.is_heavy(graph, params, v))
    world.tabulate("light", "Vertex", lambda v: graph.degree(v) <= params.light)
    world.tabulate("anchored", "Vertex", lambda v: v in s.anchor)
    world.tabulate("represents", "Vertex Vertex", lambda r, v: s.anchor.get(v) == r != v)
    _tabulate_graph(world, s, kept)
    _tabulate_clusters(world, graph, params.heavy, s.heavy_clusters)
    _tabulate_buckets(world, s, s.heavy_clusters, Spanner5(GraphOracle(graph), params, tape))
    world.tabulate("light_center", "LightCluster", lambda d: d.center)
    world.tabulate(
        "in_light_class",
        "Vertex LightCluster",
        lambda v, d: degree_class(graph.degree(v), params.light) == d.degree_class,
    )
    world.tabulate("light_member", "Vertex LightCluster", lambda v, d: d in s.light_clusters[v])
    world.tabulate("whole", "Subset", lambda p: light_clusters.index(p.cluster))
    world.tabulate("in_subset", "Vertex Subset", lambda v, p: p in s.subsets[v])
    least = {
        pair: e
        for e in reversed(graph.edges)
        for u, v in (e, e[::-1])
        for pair in product(s.subsets[u], s.subsets[v])
    }
    world.tabulate(
        "least",
        "Vertex Vertex Subset Subset",
        lambda u, v, p, q: (
            p in s.subsets[u] and q in s.subsets[v] and least.get((p, q)) == edge(u, v)
        ),
    )
    return Example([world], Case(SPANNER5, graph, params, tape), len(kept) < len(graph.edges))


def _clusters(graph: Graph, centers: PerClass[Container[Vertex]]) -> list[Cluster]:
    classes = range(1, len(centers.sets) + 1)
    return [
        _NO_CLUSTER,
        *(Cluster(c, x) for c in classes for x in graph.vertices if x in centers[c]),
    ]


def _tabulate_graph(world: World, s: spec3.Structure | spec5.Structure, kept: Kept) -> None:
    degree = s.graph.degree
    world.tabulate("edge", "Vertex Vertex", lambda u, v: v in s.graph.neighbors[u])
    world.tabulate("kept", "Vertex Vertex", lambda u, v: edge(u, v) in kept)
    world.tabulate("smaller_id", "Vertex Vertex", lambda u, v: u < v)
    world.tabulate("smaller_degree", "Vertex Vertex", lambda u, v: degree(u) < degree(v))
    world.tabulate("outranks", "Vertex Vertex", s.outranks)


def _tabulate_clusters(world: World, graph: Graph, threshold: int, clusters: Membership) -> None:
    classes = [degree_class(graph.degree(v), threshold) for v in graph.vertices]
    world.tabulate("center", "Cluster", lambda c: c.center)
    world.tabulate("in_class", "Vertex Cluster", lambda v, c: classes[v] == c.degree_class)
    world.tabulate("member", "Vertex Cluster", lambda v, c: c in clusters[v])


def _tabulate_buckets(
    world: World, s: spec3.Structure | spec5.Structure, clusters: Membership, lca: BucketProcedure
) -> None:
    lists = s.graph.neighbors
    buckets = [
        (v, bucket) for v, row in enumerate(lists) for bucket in pieces(row, s.params.bucket)
    ]
    earlier = {(v, w, u) for v, bucket in buckets for i, u in enumerate(bucket) for w in bucket[:i]}
    first = {
        (v, u, c)
        for v, bucket in buckets
        for c in {c for w in bucket for c in clusters[w]}
        for u in first_members(
            [w for w in bucket if s.outranks(w, v)], {w: clusters[w] & {c} for w in bucket}
        )
    }
    world.tabulate("earlier", "Vertex Vertex Vertex", lambda *triple: triple in earlier)
    world.tabulate("first", "Vertex Vertex Cluster", lambda *triple: triple in first)
    world.tabulate(
        "scan",
        "Vertex Vertex",
        lambda u, v: v in lists[u] and lca.outranks(u, v) and lca.keeps_bucket(u, v),
    )
