"""The probe budget of one colour's list in the decomposition."""

from collections.abc import Iterator
from random import Random

from localspan import GraphOracle
from localspan.local.decomposition import Decomposition
from localspan_check.harness.meter import RecordingMeter
from localspan_check.prover import example_cases
from localspan_check.prover.scans import Window, claim_probes, world_of
from localspan_check.prover.theory import Claim, Example, Proofs, Theory
from localspan_spec.algorithms.decomposition import block_length
from localspan_spec.bounds.decomposition import neighbor_list_probes


def theory(without: str | None = None) -> Theory:
    """The loop reads the two blocks that bear the colour's labels."""
    t = Theory()
    length, head, each = map(t.integer, ("length", "head", "each"))
    t.fact("costs", [], (head == 1) & (each == 3))
    t.fact("budget", [], t.integer("budget") == 1 + 6 * length)
    windows = [Window(t.integer(name), length) for name in ("one", "other")]
    claim_probes(t, windows, head, each, "costs budget")
    return t


def examples() -> Iterator[Example]:
    """One colour's list of each vertex, in seeded graphs of 5 to 12 vertices."""
    random = Random(11)
    for number in range(example_cases.CASES):
        graph = example_cases.graph(random, random.randint(5, 12), random.uniform(0.4, 1))
        blocks, worlds = random.randint(1, 4), []
        shifts = [random.randrange(9) for _ in graph.vertices]
        for v in graph.vertices:
            meter, colour = (
                RecordingMeter(GraphOracle(graph)),
                (random.randrange(blocks), random.randrange(blocks)),
            )
            Decomposition(meter, blocks, shifts).neighbors(v, colour)
            length, budget = (
                block_length(graph, blocks, v),
                neighbor_list_probes(graph.degree(v), blocks),
            )
            one, other = ((label - shifts[v]) % blocks * length for label in colour)
            windows = [range(start, start + length) for start in (one, other)]
            numbers = {"head": 1, "each": 3, "length": length, "budget": budget}
            worlds.append(world_of(meter.log, windows, one=one, other=other, **numbers))
        yield Example(
            worlds, f"graph {number}: {graph.neighbors}, {blocks} blocks, shifts {shifts}"
        )


PROOFS = Proofs(
    "block-scan",
    ("k2-decomposed",),
    theory,
    claims={"probes": Claim("one colour's list of a vertex keeps its budget")},
    gaps={},
    examples=examples,
)
