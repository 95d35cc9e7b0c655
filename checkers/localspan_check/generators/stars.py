"""Cases of spanner3 and spanner5."""

from collections.abc import Callable, Sequence

from localspan_check.generators import graphs
from localspan_check.generators.dice import Dice
from localspan_spec.model.algorithms import SPANNER3, SPANNER5
from localspan_spec.model.case import Case
from localspan_spec.model.graph import Graph, Vertex
from localspan_spec.model.params import MAX_PARAMETER, Spanner3Params, Spanner5Params
from localspan_spec.model.tapes import PerClass, Spanner3Tape, Spanner5Tape

_CROWDED = (graphs.uniform, graphs.skewed, graphs.circulant, graphs.bipartite, graphs.islands)


def _threshold(dice: Dice, graph: Graph) -> int:
    """One that puts some vertex at the threshold or at a class border, or just above."""
    degree = graph.degree(dice.choice(graph.vertices)) if graph.n else 1
    return max(1, (degree - dice.integer(0, 1)) >> dice.choice((0, 1, 1, 2, 2, 3)))


def _length(dice: Dice, graph: Graph) -> int:
    """Of a bucket or a subset."""
    return dice.choice((2, 1, 3, 4, 5, 7, max(1, graph.n), max(1, graph.n), MAX_PARAMETER))


def _center_sets(dice: Dice, graph: Graph, threshold: int) -> PerClass[frozenset[Vertex]]:
    """From no centers to all vertices; a class may be missing, or one too many be listed."""
    classes = (max(graph.max_degree - 1, 0) // threshold).bit_length()
    classes += dice.choice((0, 0, 0, 0, 0, 0, -1, 1))
    density = dice.choice((0.1, 0.15, 0.2, 0.2, 0.3, 0.3, 0.5, 0.0, 1.0))
    common = dice.subset(graph.vertices, density / 2)
    return PerClass(
        tuple(frozenset(common + dice.subset(graph.vertices, density / 2)) for _ in range(classes))
    )


def _one_center(dice: Dice, graph: Graph) -> PerClass[frozenset[Vertex]]:
    return PerClass((frozenset([dice.choice(graph.vertices)]),) * 2)


def _any_graph(dice: Dice) -> Graph:
    return graphs.any_graph(dice, 0, 9)


def _crowded_graph(dice: Dice) -> Graph:
    return graphs.any_graph(dice, 6, dice.choice((10, 12, 18)), _CROWDED)


def _dense_graph(dice: Dice) -> Graph:
    """With few centers and long buckets, this brings the size bound below the number of edges."""
    return graphs.any_graph(dice, 9, 14, (graphs.dense,))


def _fringed_graph(dice: Dice) -> tuple[Graph, PerClass[frozenset[Vertex]]]:
    """With centers in its core, so that the edges of the fringe have a detour and few reasons."""
    graph = graphs.any_graph(dice, 10, 14, (graphs.fringed,))
    core = sorted(graph.vertices, key=graph.degree)[-3:]
    return graph, PerClass((frozenset(dice.shuffled(core)[: dice.integer(1, 2)]),) * 3)


def spanner3_on(dice: Dice, graph: Graph) -> Case:
    """Parameters and a tape of spanner3, aimed at this graph."""
    params = Spanner3Params(_threshold(dice, graph), _length(dice, graph))
    return Case(SPANNER3, graph, params, Spanner3Tape(_center_sets(dice, graph, params.threshold)))


def _dense3(dice: Dice) -> Case:
    graph = _dense_graph(dice)
    params = Spanner3Params(graph.n // dice.integer(2, 4), graph.n // dice.integer(1, 2))
    return Case(SPANNER3, graph, params, Spanner3Tape(_one_center(dice, graph)))


def _fringed3(dice: Dice) -> Case:
    graph, centers = _fringed_graph(dice)
    params = Spanner3Params(dice.integer(2, 5), _length(dice, graph))
    return Case(SPANNER3, graph, params, Spanner3Tape(centers))


_STYLES3: Sequence[Callable[[Dice], Case]] = (
    *[lambda dice: spanner3_on(dice, _any_graph(dice))] * 2,
    *[lambda dice: spanner3_on(dice, _crowded_graph(dice))] * 5,
    *[_fringed3] * 2,
    _dense3,
)


def spanner3(dice: Dice) -> Case:
    """A case of spanner3."""
    return dice.style(_STYLES3)(dice)


def _samples(dice: Dice, graph: Graph) -> tuple[tuple[int, ...], ...]:
    most = dice.choice((1, 1, 2, 3, 0))
    largest = dice.choice((graph.n, 3 * graph.n, MAX_PARAMETER))
    return tuple(
        tuple(dice.integer(0, largest) for _ in range(dice.integer(0, most)))
        for _ in graph.vertices
    )


def spanner5_on(dice: Dice, graph: Graph) -> Case:
    """Parameters and a tape of spanner5, aimed at this graph."""
    degrees = sorted(map(len, graph.neighbors)) or [0]
    # Most vertices heavy, a few, or none: the subset rule needs many without a representative.
    heavy = max(2, dice.choice((_threshold(dice, graph), *degrees[-4:], dice.choice(degrees))))
    light = min(heavy - 1, dice.choice((1, 2, _threshold(dice, graph))))
    params = Spanner5Params(light, heavy, _length(dice, graph), _length(dice, graph))
    tape = Spanner5Tape(
        _center_sets(dice, graph, heavy), _center_sets(dice, graph, light), _samples(dice, graph)
    )
    return Case(SPANNER5, graph, params, tape)


def _dense5(dice: Dice) -> Case:
    graph = _dense_graph(dice)
    heavy = dice.choice((graph.n // 2, graph.n - 3, graph.n))
    params = Spanner5Params(graph.n // 3, heavy, graph.n, dice.integer(2, graph.n))
    centers = (_one_center(dice, graph), _one_center(dice, graph))
    return Case(SPANNER5, graph, params, Spanner5Tape(*centers, _samples(dice, graph)))


def _fringed5(dice: Dice) -> Case:
    graph, centers = _fringed_graph(dice)
    light = dice.integer(1, 3)
    params = Spanner5Params(light, dice.integer(4, 6), _length(dice, graph), _length(dice, graph))
    tape = Spanner5Tape(centers, _center_sets(dice, graph, light), _samples(dice, graph))
    return Case(SPANNER5, graph, params, tape)


def _classes5(dice: Dice) -> Case:
    """A low threshold, so that heavy vertices fall into several classes."""
    graph = graphs.any_graph(dice, 9, 14, (graphs.skewed, graphs.fringed))
    heavy = dice.integer(2, 3)
    params = Spanner5Params(1, heavy, _length(dice, graph), _length(dice, graph))
    centers = (_center_sets(dice, graph, heavy), _center_sets(dice, graph, 1))
    return Case(SPANNER5, graph, params, Spanner5Tape(*centers, _samples(dice, graph)))


def _mixed5(dice: Dice) -> Case:
    """A few heavy vertices, so that light clusters lie among vertices with a representative."""
    graph = graphs.any_graph(dice, 8, 13, (graphs.uniform, graphs.skewed, graphs.sparse))
    heavy = max(2, sorted(map(len, graph.neighbors))[-dice.integer(1, 3)] - 1)
    params = Spanner5Params(1, heavy, _length(dice, graph), dice.integer(1, 4))
    light_centers = PerClass((frozenset(dice.subset(graph.vertices, 0.35)),) * 3)
    samples = tuple((dice.integer(0, graph.n),) for _ in graph.vertices)
    tape = Spanner5Tape(_center_sets(dice, graph, heavy), light_centers, samples)
    return Case(SPANNER5, graph, params, tape)


_STYLES5: Sequence[Callable[[Dice], Case]] = (
    *[lambda dice: spanner5_on(dice, _any_graph(dice))] * 2,
    *[lambda dice: spanner5_on(dice, _crowded_graph(dice))] * 3,
    *[_fringed5] * 3,
    *[_mixed5] * 2,
    _classes5,
    _dense5,
)


def spanner5(dice: Dice) -> Case:
    """A case of spanner5."""
    return dice.style(_STYLES5)(dice)
