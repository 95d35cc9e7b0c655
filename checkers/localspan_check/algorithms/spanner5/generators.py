"""The small cases of spanner5: its generators, corners, coverage goals and exhaustive grids."""

from collections.abc import Callable, Mapping, Sequence
from itertools import combinations
from typing import cast

from localspan_check.algorithms.stars import generators as stars
from localspan_check.choices import Choices
from localspan_check.generate import graphs
from localspan_check.generate.grids import EnumeratedField, EveryTape, Grids, Value, grid
from localspan_spec.algorithms import spanner5
from localspan_spec.algorithms.stars import degree_class
from localspan_spec.model.algorithms import SPANNER5
from localspan_spec.model.case import Case
from localspan_spec.model.graph import Graph, Vertex
from localspan_spec.model.params import MAX_PARAMETER, Params, Spanner5Params
from localspan_spec.model.tapes import PerClass, Spanner5Tape


def _samples(choices: Choices, graph: Graph) -> tuple[tuple[int, ...], ...]:
    most = choices.choice((1, 1, 2, 3, 0))
    largest = choices.choice((graph.n, 3 * graph.n, MAX_PARAMETER))
    return tuple(
        tuple(choices.integer(0, largest) for _ in range(choices.integer(0, most)))
        for _ in graph.vertices
    )


def generate_on(choices: Choices, graph: Graph) -> Case:
    """Parameters and a tape of spanner5, targeted at the degrees of this graph."""
    degrees = sorted(map(len, graph.neighbors)) or [0]
    # Most vertices heavy, a few, or none: the subset rule needs many without a representative.
    heavy = max(
        2,
        choices.choice(
            (stars.targeted_threshold(choices, graph), *degrees[-4:], choices.choice(degrees))
        ),
    )
    light = min(heavy - 1, choices.choice((1, 2, stars.targeted_threshold(choices, graph))))
    params = Spanner5Params(
        light, heavy, stars.piece_length(choices, graph), stars.piece_length(choices, graph)
    )
    tape = Spanner5Tape(
        stars.center_sets(choices, graph, heavy),
        stars.center_sets(choices, graph, light),
        _samples(choices, graph),
    )
    return Case(SPANNER5, graph, params, tape)


def dense(choices: Choices) -> Case:
    graph = stars.dense_graph(choices)
    heavy = choices.choice((graph.n // 2, graph.n - 3, graph.n))
    params = Spanner5Params(graph.n // 3, heavy, graph.n, choices.integer(2, graph.n))
    centers = (stars.one_center(choices, graph), stars.one_center(choices, graph))
    return Case(SPANNER5, graph, params, Spanner5Tape(*centers, _samples(choices, graph)))


def _fringed(choices: Choices) -> Case:
    graph, centers = stars.fringed_graph(choices)
    light = choices.integer(1, 3)
    params = Spanner5Params(
        light,
        choices.integer(4, 6),
        stars.piece_length(choices, graph),
        stars.piece_length(choices, graph),
    )
    tape = Spanner5Tape(centers, stars.center_sets(choices, graph, light), _samples(choices, graph))
    return Case(SPANNER5, graph, params, tape)


def _classes(choices: Choices) -> Case:
    """A case with a low threshold, so that heavy vertices fall into several classes."""
    graph = graphs.any_graph(choices, 9, 14, (graphs.skewed, graphs.fringed))
    heavy = choices.integer(2, 3)
    params = Spanner5Params(
        1, heavy, stars.piece_length(choices, graph), stars.piece_length(choices, graph)
    )
    centers = (stars.center_sets(choices, graph, heavy), stars.center_sets(choices, graph, 1))
    return Case(SPANNER5, graph, params, Spanner5Tape(*centers, _samples(choices, graph)))


def mixed(choices: Choices) -> Case:
    """A case with few heavy vertices, so that light clusters lie among represented vertices."""
    graph = graphs.any_graph(choices, 8, 13, (graphs.uniform, graphs.skewed, graphs.sparse))
    heavy = max(2, sorted(map(len, graph.neighbors))[-choices.integer(1, 3)] - 1)
    params = Spanner5Params(1, heavy, stars.piece_length(choices, graph), choices.integer(1, 4))
    light_centers = PerClass((frozenset(choices.subset(graph.vertices, 0.35)),) * 3)
    samples = tuple((choices.integer(0, graph.n),) for _ in graph.vertices)
    tape = Spanner5Tape(stars.center_sets(choices, graph, heavy), light_centers, samples)
    return Case(SPANNER5, graph, params, tape)


_STYLES: Sequence[Callable[[Choices], Case]] = (
    *[lambda choices: generate_on(choices, stars.small_graph(choices))] * 2,
    *[lambda choices: generate_on(choices, stars.crowded_graph(choices))] * 3,
    *[_fringed] * 3,
    *[mixed] * 2,
    _classes,
    dense,
)


def generate(choices: Choices) -> Case:
    """A case of spanner5."""
    return choices.style(_STYLES)(choices)


def _mixed_classes(choices: Choices) -> Case:
    """A case whose light centers have long lists that mix classes, to expose an unstable sort."""
    graph = graphs.any_graph(choices, 18, 22, (graphs.skewed,))
    centers = frozenset(sorted(graph.vertices, key=graph.degree)[-2:])
    tape = Spanner5Tape(PerClass(()), PerClass((centers,) * 5), ((),) * graph.n)
    return Case(SPANNER5, graph, Spanner5Params(light=1, heavy=graph.n, bucket=1, subset=2), tape)


CORNERS = (_mixed_classes,)


def _mixed_edge(s: spanner5.Structure) -> bool:
    return any(
        s.light_clusters[u] and s.anchor.get(v, v) != v and s.graph.degree(u) > s.graph.degree(v)
        for u in s.graph.vertices
        for v in s.graph.neighbors[u]
    )


def _heavy_light_center(s: spanner5.Structure) -> bool:
    graph, params = s.graph, s.params
    return any(
        spanner5.is_heavy(graph, params, x)
        and x in s.tape.light_centers[degree_class(graph.degree(v), params.light)]
        for v in graph.vertices
        if spanner5.is_medium(graph, params, v) and v not in s.anchor
        for x in graph.neighbors[v]
    )


COVERAGE_GOALS: Mapping[str, Callable[[spanner5.Structure], bool]] = {
    "no edges": lambda s: not s.graph.edges,
    "degrees at both thresholds": lambda s: (
        stars.has_degree(s.graph, s.params.light) and stars.has_degree(s.graph, s.params.heavy)
    ),
    "degree at a class border": lambda s: stars.at_class_border(s.graph, s.params.heavy),
    "tie between neighbours": lambda s: stars.tie_above(s.graph, s.params.light),
    "heavy center in two classes": lambda s: stars.center_in_two_classes(s.heavy_clusters),
    "light center in two classes": lambda s: stars.center_in_two_classes(s.light_clusters),
    "represented below a light cluster": _mixed_edge,
    "heavy vertex among light centers": _heavy_light_center,
    "several subsets": lambda s: any(p.number for subsets in s.subsets.values() for p in subsets),
}


def _every_sample(
    graph: Graph, params: Params, read: Mapping[Vertex, Value], v: Vertex
) -> list[tuple[int, ...]]:
    """Samples that hit each set of heavy neighbours, and one that misses them all."""
    threshold = cast("Spanner5Params", params).heavy
    row = graph.neighbors[v]
    hits = [i for i, u in enumerate(row) if graph.degree(u) > threshold]
    misses = tuple(i for i in range(len(row)) if i not in hits)
    return [misses[:1], *(s for size in range(len(hits)) for s in combinations(hits, size + 1))]


GRIDS = Grids(
    smallest=(EveryTape("spanner5", 3, grid(light=1, heavy=2, bucket=2, subset=2), 0.1),),
    small=(
        EveryTape("spanner5", 4, grid(light=1, heavy=(2, 3), bucket=(2, 3), subset=(1, 2)), 13),
        EveryTape("spanner5", 4, grid(light=2, heavy=3, bucket=3, subset=(1, 2, 3)), 0.5),
    ),
    standard=(EveryTape("spanner5", 5, grid(light=2, heavy=4, bucket=4, subset=2), 7),),
    deep=(
        EveryTape("spanner5", 5, grid(light=1, heavy=(2, 4), bucket=3, subset=2), 430),
        EveryTape("spanner5", 5, grid(light=2, heavy=3, bucket=2, subset=2), 300),
        EveryTape(
            "spanner5", 4, grid(light=1, heavy=(2, 3), bucket=2, subset=2), 300, every_order=True
        ),
        EveryTape("spanner5", 4, grid(light=2, heavy=3, bucket=2, subset=2), 20, every_order=True),
    ),
    fields={
        "samples": EnumeratedField(_every_sample, "samples by the set of heavy neighbours hit")
    },
)
