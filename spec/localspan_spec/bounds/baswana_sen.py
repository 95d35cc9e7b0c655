"""The bounds of baswana-sen."""

from functools import partial

from localspan_spec.algorithms.baswana_sen import Structure, final_round
from localspan_spec.algorithms.layers import layers
from localspan_spec.bounds import Bounds
from localspan_spec.model.graph import Edge


def size(s: Structure) -> int:
    """A vertex that leaves in round i joined under i times, and meets each other cluster once."""
    finals = [final_round(s.params, s.tape, x) for x in s.graph.vertices if s.graph.degree(x) > 0]
    total = 0
    for played in s.rounds:
        # A vertex leaves only if no cluster around it is sampled, so all of those end here.
        others = finals.count(played.number) - 1
        total += sum(min(s.graph.degree(v), played.number - 1 + others) for v in played.left)
    return total


def probes(s: Structure, e: Edge) -> int:
    """The cost of reading the list of every vertex within k - 1 hops of the edge."""
    return sum(s.graph.degree(x) + 1 for layer in layers(s.graph, e, s.params.k - 1) for x in layer)


def bounds(s: Structure) -> Bounds:
    """Stretch 2k - 1, O(k n^(1 + 1/k)) edges in expectation, and no probe beyond k hops."""
    return Bounds(lambda _: 2 * s.params.k - 1, size(s), partial(probes, s))
