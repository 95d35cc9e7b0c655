"""Cases for faults that the other generators reach late or never, as mutation testing shows."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import combinations, pairwise

from localspan_check.generators import graphs
from localspan_check.generators.dice import Dice
from localspan_check.generators.rounds import levels
from localspan_spec.algorithms.layers import layers
from localspan_spec.model.algorithms import BASWANA_SEN, K2, K2_DECOMPOSED, SPANNER5, Algorithm
from localspan_spec.model.case import Case
from localspan_spec.model.graph import Graph, Vertex
from localspan_spec.model.params import (
    BaswanaSenParams,
    K2DecomposedParams,
    K2Params,
    Params,
    Spanner5Params,
)
from localspan_spec.model.recipe import Profile, Recipe
from localspan_spec.model.tapes import K2DecomposedTape, K2Tape, PerClass, Spanner5Tape


def _case(dice: Dice, graph: Graph, params: K2Params, centers: Sequence[Vertex]) -> Case:
    """Nearly all ranks tie."""
    marked = dice.subset(centers, 0.35)
    ranks = tuple(int(dice.chance(0.2)) for _ in graph.vertices)
    tape = K2Tape(frozenset(centers), frozenset(marked), ranks, levels(dice, graph))
    return Case(K2, graph, params, tape)


def _shore(dice: Dice) -> Case:
    """Paths of k hops from the centers end among remote vertices, with many edges to drop."""
    k, cells = dice.integer(2, 3), dice.integer(1, 3)
    inland = cells * k
    n = inland + cells + dice.integer(3, 5)
    pairs = [(v, v + cells) for v in range(inland)]
    pairs += dice.subset(combinations(range(inland, n), 2), 0.7)
    graph, ids = graphs.disguised(dice, n, pairs)
    return _case(dice, graph, K2Params(k, dice.integer(1, 4), n + 1, 1), ids[:cells])


def _rivals(dice: Dice) -> Case:
    """Cells of two vertices, so that the least edge need not lead to the least center."""
    cells = dice.integer(6, 9)
    pairs = [(v, v + cells) for v in range(cells)]
    pairs += dice.subset(combinations(range(cells, 2 * cells), 2), 0.55)
    graph, ids = graphs.disguised(dice, 2 * cells, pairs)
    return _case(dice, graph, K2Params(1, 2, 2, 1), ids[:cells])


def _stretched(dice: Dice) -> Graph:
    """A small graph with some edges made into paths, in which balls grow slowly."""
    core = graphs.any_graph(dice, 3, 6, (graphs.uniform, graphs.dense, graphs.circulant))
    pairs: graphs.Pairs = []
    n = core.n
    for u, v in core.edges:
        inner = range(n, n + dice.choice((0, 0, 1, 3)))
        pairs += pairwise([u, *inner, v])
        n = inner.stop
    return graphs.disguised(dice, n + dice.integer(0, 1), pairs)[0]


def _full_ball(dice: Dice) -> Case:
    """`ball` is just what one search has seen when it ends, so that one vertex decides its kind."""
    graph = _stretched(dice)
    k = dice.choice((2, 3, 4, graph.n, graph.n))
    centers = dice.shuffled(graph.vertices)[: dice.choice((0, 1, 1, 2))]
    sizes = []
    for v in graph.vertices:
        seen = 0
        for layer in layers(graph, [v], k):
            if any(x in centers for x in layer):
                break
            seen += len(layer)
        sizes.append(seen)
    ball = max(1, *sizes) if dice.chance(0.6) else max(1, dice.choice(sizes))
    return _case(dice, graph, K2Params(k, dice.integer(1, 4), ball, 1), centers)


def _long_labels(dice: Dice) -> Case:
    """Colours that fill 32 or 64 bits, and differ in only a few of them."""
    graph = graphs.any_graph(dice, 4, 8, (graphs.uniform, graphs.dense))
    blocks = 2 ** dice.choice((15, 16, 30, 31, 31, 32, 52))
    shifts = tuple(dice.integer(-3, 1) % blocks for _ in graph.vertices)
    nothing = (0,) * graph.n
    tape = K2DecomposedTape(frozenset({0}), frozenset(), nothing, nothing, shifts)
    return Case(K2_DECOMPOSED, graph, K2DecomposedParams(2, 2, graph.n + 1, 1, blocks), tape)


def _seeded(algorithm: Algorithm, params: Params, dice: Dice) -> Case:
    """A seeded tape, made for a larger k, under parameters small enough to drop edges."""
    graph = graphs.any_graph(dice, 10, 14, (graphs.uniform,))
    recipe = Recipe(seed=dice.integer(0, 2**32), profile=Profile.PAPER, k=4)
    return replace(Case.seeded(algorithm, graph, recipe), params=params)


def _mixed_classes(dice: Dice) -> Case:
    """Long lists of light centers with members of several classes, which a sort must not swap."""
    graph = graphs.any_graph(dice, 18, 22, (graphs.skewed,))
    centers = frozenset(sorted(graph.vertices, key=graph.degree)[-2:])
    tape = Spanner5Tape(PerClass(()), PerClass((centers,) * 5), ((),) * graph.n)
    return Case(SPANNER5, graph, Spanner5Params(light=1, heavy=graph.n, bucket=1, subset=2), tape)


CORNERS: Mapping[str, Sequence[Callable[[Dice], Case]]] = {
    SPANNER5.name: (_mixed_classes,),
    BASWANA_SEN.name: (partial(_seeded, BASWANA_SEN, BaswanaSenParams(2)),),
    K2.name: (
        _shore,
        *[_rivals] * 2,
        *[_full_ball] * 9,
        partial(_seeded, K2, K2Params(2, 2, 9, 1)),
    ),
    K2_DECOMPOSED.name: (_long_labels,) * 3,
}
"""For some algorithms, the styles of one round of such cases."""
