"""How a report explains a case of greedy, and the intermediate values that a port can compare."""

from collections.abc import Iterator

from localspan import Oracle
from localspan.local.greedy import Greedy
from localspan_check.harness.scene import Scene
from localspan_check.words import decimal
from localspan_spec.algorithms.greedy import Structure
from localspan_spec.model.graph import Edge
from localspan_spec.model.params import Params
from localspan_spec.model.rules import Rule
from localspan_spec.model.tapes import Tape

RULE_WORDS = {
    Rule.UNSPANNED: "the edges that are kept before it hold no path between its ends within the "
    "stretch"
}


def scene(s: Structure, focus: Edge | None) -> Scene:
    """greedy forms no clusters, so a scene only says when an edge has its turn."""

    def about_edge(e: Edge) -> Iterator[str]:
        length, turn = s.graph.length(e), s.order.index(e)
        yield (
            f"The edge has length {decimal(length)}, and the stretch is "
            f"{decimal(s.params.stretch)}. It is taken as number {turn + 1} of {len(s.order)}."
        )
        if ties := sum(s.graph.length(f) == length for f in s.order[:turn]):
            yield f"Of the edges that are as long, {ties} come first by degree, rank or id."

    return Scene(about_edge=lambda e: list(about_edge(e)))


def values(s: Structure) -> dict[str, object]:
    """The specification's intermediate values: the edges, in the order in which they are taken."""
    return {"order": list(s.order)}


def local_values(oracle: Oracle, params: Params, tape: Tape, e: Edge) -> dict[str, object]:
    """The reference's intermediate values: which end of the edge has the lesser standing."""
    first = min(e, key=Greedy.start(oracle, params, tape).standing)
    return {"first": [int(v == first) for v in e]}
