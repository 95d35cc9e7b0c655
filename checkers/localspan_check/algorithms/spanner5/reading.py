"""What the symbols of the theory of spanner5 mean in its specification."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from random import Random

from localspan import GraphOracle
from localspan.local.spanner5 import Spanner5
from localspan_check.algorithms.stars.contracts import CONTRACTS
from localspan_check.algorithms.stars.reading import CLUSTER, NO_CLUSTER, StarsReading, all_clusters
from localspan_check.prover import example_cases
from localspan_check.prover.contracts import Leaf
from localspan_check.prover.reading import Source
from localspan_spec.algorithms import spanner5
from localspan_spec.algorithms.spanner5 import Subset
from localspan_spec.algorithms.stars import Cluster, degree_class
from localspan_spec.model.algorithms import SPANNER5
from localspan_spec.model.case import Case
from localspan_spec.model.graph import Edge, Graph, Vertex, edge
from localspan_spec.model.params import Spanner5Params
from localspan_spec.model.tapes import Spanner5Tape


@dataclass(frozen=True)
class Spanner5Reading(StarsReading):
    """One run."""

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
        own = degree_class(self.graph.degree(v), self.s.params.light)
        return own == d.degree_class and d.center in self.s.tape.light_centers[own]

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


def read(graph: Graph, params: Spanner5Params, tape: Spanner5Tape) -> Spanner5Reading:
    """Run the specification."""
    kept, s = spanner5.spanner(graph, params, tape), spanner5.structure(graph, params, tape)
    return Spanner5Reading(
        graph, kept, params.heavy, params.bucket, tape.heavy_centers, s.heavy_clusters, s
    )


SORTS = {"Cluster": CLUSTER, "LightCluster": CLUSTER, "Subset": (Subset, CLUSTER, Leaf.INTEGER)}
SOURCE = Source(SPANNER5, read, SORTS, CONTRACTS)


def cases() -> Iterator[Case]:
    """Seeded ones on 7 to 10 vertices, with `heavy` among the degrees so that all kinds occur."""
    random = Random(5)
    for _ in range(example_cases.CASES):
        n = random.randint(7, 10)
        graph = example_cases.graph(random, n, random.uniform(0.4, 0.9))
        light = random.randint(1, 3)
        heavy = max(light + 1, graph.degree(random.randrange(n)))
        params = Spanner5Params(light, heavy, random.randint(2, 6), random.randint(1, 3))
        samples = [random.sample(range(12), random.randint(0, 2)) for _ in range(n)]
        tape = Spanner5Tape(
            example_cases.centers(random, n, 2, 3), example_cases.centers(random, n, 3, 4), samples
        )
        yield Case(SPANNER5, graph, params, tape)
