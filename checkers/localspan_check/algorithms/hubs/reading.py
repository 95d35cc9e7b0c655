"""What the symbols of the theories of hubs3 and hubs5 mean in their specifications."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from random import Random

from localspan_check.algorithms.hubs.contracts import CONTRACTS
from localspan_check.algorithms.spanner3 import reading as of_spanner3
from localspan_check.algorithms.spanner5 import reading as of_spanner5
from localspan_check.prover.contracts import Leaf
from localspan_check.prover.reading import Reading, Source, between
from localspan_spec.algorithms import hubs, hubs3, hubs5
from localspan_spec.bounds.hubs import Structure, stretch
from localspan_spec.model.algorithms import HUBS3, HUBS5, Algorithm
from localspan_spec.model.case import Case
from localspan_spec.model.graph import Graph, Vertex
from localspan_spec.model.params import HubParams, Hubs3Params, Hubs5Params
from localspan_spec.model.tapes import Spanner3Tape, Spanner5Tape


@dataclass(frozen=True)
class HubReading(Reading):
    """The symbols of the hub rule."""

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

    def bound(self, u: Vertex, v: Vertex) -> int:
        return stretch(self.hubbed, self.most_light, self.paper_stretch, between(u, v))

    def elements(self) -> dict[str, Iterable[object]]:
        return super().elements() | {"Steps": [0]}


@dataclass(frozen=True)
class Hubs3Reading(HubReading, of_spanner3.Spanner3Reading):
    """One run."""


@dataclass(frozen=True)
class Hubs5Reading(HubReading, of_spanner5.Spanner5Reading):
    """One run."""


def read3(graph: Graph, params: Hubs3Params, tape: Spanner3Tape) -> Hubs3Reading:
    """Run the specification."""
    kept, s = hubs3.spanner(graph, params, tape), hubs3.structure(graph, params, tape)
    light, bucket, base = params.threshold, params.bucket, s.base
    return Hubs3Reading(graph, kept, light, bucket, tape.centers, base.clusters, base, s, light, 3)


def read5(graph: Graph, params: Hubs5Params, tape: Spanner5Tape) -> Hubs5Reading:
    """Run the specification."""
    kept, s = hubs5.spanner(graph, params, tape), hubs5.structure(graph, params, tape)
    centers, clusters = tape.heavy_centers, s.base.heavy_clusters
    return Hubs5Reading(
        graph, kept, params.heavy, params.bucket, centers, clusters, s.base, s, params.light, 5
    )


SOURCE3 = Source(HUBS3, read3, {**of_spanner3.SOURCE.sorts, "Steps": Leaf.INTEGER}, CONTRACTS)
SOURCE5 = Source(HUBS5, read5, {**of_spanner5.SOURCE.sorts, "Steps": Leaf.INTEGER}, CONTRACTS)


def with_hubs(algorithm: Algorithm, cases: Iterable[Case]) -> Iterator[Case]:
    """Those of spanner3 or spanner5, with seeded parameters of the hub rule."""
    random = Random(17)
    for case in cases:
        own = HubParams(random.randint(2, 6), random.randint(1, 2), 2, random.randint(1, 3))
        params = algorithm.params_type(**vars(case.params), **vars(own))
        yield replace(case, algorithm=algorithm, params=params)
