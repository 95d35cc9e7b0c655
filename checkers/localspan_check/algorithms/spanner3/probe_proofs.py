"""The probe budget of spanner3."""

from collections.abc import Iterator

from localspan import GraphOracle
from localspan.local.spanner3 import Spanner3
from localspan_check.algorithms.spanner3.reading import cases
from localspan_check.harness.meter import RecordingMeter
from localspan_check.prover.scans import Window, claim_probes, world_of
from localspan_check.prover.theory import Claim, Example, Proofs, Theory, World
from localspan_spec.algorithms import spanner3
from localspan_spec.algorithms.stars import degree_class
from localspan_spec.bounds.spanner3 import probes
from localspan_spec.model.graph import Edge
from localspan_spec.model.params import Spanner3Params
from localspan_spec.model.tapes import Spanner3Tape


def theory(without: str | None = None) -> Theory:
    """The loop reads the positions before that of `u` in its bucket."""
    t = Theory()
    start, bucket, budget = map(t.integer, ("start", "bucket", "budget"))
    head, each = 3 + t.integer("candidates"), 2 + t.integer("centers")
    t.fact("budget", [], budget == head + (bucket - 1) * each)
    claim_probes(t, [Window(start, bucket - 1)], head, each, "budget")
    return t


def _query(s: spanner3.Structure, e: Edge) -> World:
    meter, bucket = RecordingMeter(GraphOracle(s.graph)), s.params.bucket
    procedure = Spanner3(meter, s.params, s.tape)
    procedure.is_edge(*e)
    procedure.decide(*e)
    u, v = e if s.outranks(*e) else e[::-1]
    start = s.graph.neighbors[v].index(u) // bucket * bucket
    candidates = s.tape.centers[degree_class(s.graph.degree(u), s.params.threshold)]
    return world_of(
        meter.log,
        [range(start, start + bucket - 1)],
        start=start,
        bucket=bucket,
        budget=probes(s, e),
        candidates=len(candidates) * spanner3.is_heavy(s.graph, s.params, u),
        centers=len(s.clusters[u]),
    )


def examples() -> Iterator[Example]:
    """Every edge of the cases of the theory of spanner3."""
    for case in cases():
        assert isinstance(case.params, Spanner3Params)
        assert isinstance(case.tape, Spanner3Tape)
        s = spanner3.structure(case.graph, case.params, case.tape)
        yield Example([_query(s, e) for e in case.graph.edges], case)


PROOFS = Proofs(
    "bucket-scan",
    ("spanner3",),
    theory,
    claims={"probes": Claim("a query of spanner3 keeps its budget")},
    gaps={},
    examples=examples,
)
