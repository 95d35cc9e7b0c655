"""Cases of k2 for faults that its other generators reach late or never."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import combinations, pairwise

from localspan_check.algorithms.baswana_sen.cases import levels
from localspan_check.choices import Choices
from localspan_check.generate import graphs
from localspan_check.generate.small_cases import seeded_case
from localspan_spec.algorithms.layers import layers
from localspan_spec.model.algorithms import K2
from localspan_spec.model.case import Case
from localspan_spec.model.graph import Graph, Vertex
from localspan_spec.model.params import (
    K2Params,
)
from localspan_spec.model.tapes import K2Tape


def _case(choices: Choices, graph: Graph, params: K2Params, centers: Sequence[Vertex]) -> Case:
    """Nearly all ranks tie."""
    marked = choices.subset(centers, 0.35)
    ranks = tuple(int(choices.chance(0.2)) for _ in graph.vertices)
    tape = K2Tape(frozenset(centers), frozenset(marked), ranks, levels(choices, graph))
    return Case(K2, graph, params, tape)


def _shore(choices: Choices) -> Case:
    """Paths of k hops from the centers end among remote vertices, with many edges to drop."""
    k, cells = choices.integer(2, 3), choices.integer(1, 3)
    inland = cells * k
    n = inland + cells + choices.integer(3, 5)
    pairs = [(v, v + cells) for v in range(inland)]
    pairs += choices.subset(combinations(range(inland, n), 2), 0.7)
    graph, ids = graphs.disguised(choices, n, pairs)
    return _case(choices, graph, K2Params(k, choices.integer(1, 4), n + 1, 1), ids[:cells])


def _rivals(choices: Choices) -> Case:
    """Cells of two vertices, so that the least edge need not lead to the least center."""
    cells = choices.integer(6, 9)
    pairs = [(v, v + cells) for v in range(cells)]
    pairs += choices.subset(combinations(range(cells, 2 * cells), 2), 0.55)
    graph, ids = graphs.disguised(choices, 2 * cells, pairs)
    return _case(choices, graph, K2Params(1, 2, 2, 1), ids[:cells])


def _stretched(choices: Choices) -> Graph:
    """A small graph with some edges made into paths, in which balls grow slowly."""
    core = graphs.any_graph(choices, 3, 6, (graphs.uniform, graphs.dense, graphs.circulant))
    pairs: graphs.Pairs = []
    n = core.n
    for u, v in core.edges:
        inner = range(n, n + choices.choice((0, 0, 1, 3)))
        pairs += pairwise([u, *inner, v])
        n = inner.stop
    return graphs.disguised(choices, n + choices.integer(0, 1), pairs)[0]


def _full_ball(choices: Choices) -> Case:
    """`ball` is just what one search has seen when it ends, so that one vertex decides its kind."""
    graph = _stretched(choices)
    k = choices.choice((2, 3, 4, graph.n, graph.n))
    centers = choices.shuffled(graph.vertices)[: choices.choice((0, 1, 1, 2))]
    sizes = []
    for v in graph.vertices:
        seen = 0
        for layer in layers(graph, [v], k):
            if any(x in centers for x in layer):
                break
            seen += len(layer)
        sizes.append(seen)
    ball = max(1, *sizes) if choices.chance(0.6) else max(1, choices.choice(sizes))
    return _case(choices, graph, K2Params(k, choices.integer(1, 4), ball, 1), centers)


CORNERS: Sequence[Callable[[Choices], Case]] = (
    _shore,
    *[_rivals] * 2,
    *[_full_ball] * 9,
    partial(seeded_case, K2, K2Params(2, 2, 9, 1)),
)
