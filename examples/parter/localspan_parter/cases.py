"""Cases in which the last rules of the reconstructions decide edges.

In the gate's own cases, most vertices are light, are centers or lack one, so few edges are dropped.
"""

from localspan_check.plugin import Case, Choices, Graph
from localspan_parter.model import PARTER3, PARTER5, Parter3Tape, Parter5Tape, Thresholds


def _thresholds(choices: Choices, graph: Graph) -> Thresholds:
    """Few vertices are light, and none, a few or most are heavy."""
    low = choices.choice((1, 2, 2, 3, 4))
    degrees = sorted(map(graph.degree, graph.vertices), reverse=True) or [0]
    high = choices.choice((*degrees[:4], degrees[len(degrees) // 2], low, low + 2))
    return Thresholds(low, max(low, high))


def _sample(choices: Choices, graph: Graph, first: int) -> frozenset[int]:
    """Mostly just enough to give each vertex a center."""
    sample = set(choices.subset(graph.vertices, choices.choice((0.0, 0.0, 0.0, 0.3, 0.8))))
    luck = choices.choice((1.0, 1.0, 1.0, 0.5))
    for row in graph.neighbors:
        if len(row) > first and sample.isdisjoint(row[:first]) and choices.chance(luck):
            sample.add(choices.choice(row[:first]))
    return frozenset(sample)


def parter3_on(choices: Choices, graph: Graph) -> Case:
    params = _thresholds(choices, graph)
    tape = Parter3Tape(_sample(choices, graph, params.low), _sample(choices, graph, params.high))
    return Case(PARTER3, graph, params, tape)


def parter5_on(choices: Choices, graph: Graph) -> Case:
    params = _thresholds(choices, graph)
    positions = tuple(
        tuple(choices.integer(0, 2 * params.low) for _ in range(choices.integer(0, 2)))
        for _ in graph.vertices
    )
    low, high = _sample(choices, graph, params.low), _sample(choices, graph, params.high)
    return Case(PARTER5, graph, params, Parter5Tape(low, high, positions))
