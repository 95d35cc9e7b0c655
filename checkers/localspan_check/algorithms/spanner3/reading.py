"""What the symbols of the theory of spanner3 mean in its specification."""

from collections.abc import Iterator
from dataclasses import dataclass
from random import Random

from localspan import GraphOracle
from localspan.local.spanner3 import Spanner3
from localspan_check.algorithms.stars.contracts import CONTRACTS
from localspan_check.algorithms.stars.reading import CLUSTER, StarsReading
from localspan_check.prover import example_cases
from localspan_check.prover.reading import Source
from localspan_spec.algorithms import spanner3
from localspan_spec.model.algorithms import SPANNER3
from localspan_spec.model.case import Case
from localspan_spec.model.graph import Graph, Vertex
from localspan_spec.model.params import Spanner3Params
from localspan_spec.model.tapes import Spanner3Tape


@dataclass(frozen=True)
class Spanner3Reading(StarsReading):
    """One run."""

    s: spanner3.Structure

    def inputs(self) -> tuple[object, ...]:
        return self.s.graph, self.s.params, self.s.tape

    def outranks(self, u: Vertex, v: Vertex) -> bool:
        return self.s.outranks(u, v)

    def local(self) -> Spanner3:
        return Spanner3(GraphOracle(self.graph), self.s.params, self.s.tape)


def read(graph: Graph, params: Spanner3Params, tape: Spanner3Tape) -> Spanner3Reading:
    """Run the specification."""
    kept, s = spanner3.spanner(graph, params, tape), spanner3.structure(graph, params, tape)
    return Spanner3Reading(
        graph, kept, params.threshold, params.bucket, tape.centers, s.clusters, s
    )


SOURCE = Source(SPANNER3, read, {"Cluster": CLUSTER}, CONTRACTS)


def cases() -> Iterator[Case]:
    """Seeded ones on 5 to 10 vertices."""
    random = Random(3)
    for _ in range(example_cases.CASES):
        n = random.randint(5, 10)
        graph = example_cases.graph(random, n, random.uniform(0.5, 1))
        params = Spanner3Params(random.randint(1, 4), random.randint(2, 6))
        yield Case(SPANNER3, graph, params, Spanner3Tape(example_cases.centers(random, n, 3, 3)))
