"""Cases of spanner5."""

from collections.abc import Callable, Sequence

from localspan_check.algorithms.stars.cases import (
    center_sets,
    crowded_graph,
    dense_graph,
    fringed_graph,
    one_center,
    piece_length,
    small_graph,
    targeted_threshold,
)
from localspan_check.choices import Choices
from localspan_check.generate import graphs
from localspan_spec.model.algorithms import (
    SPANNER5,
)
from localspan_spec.model.case import Case
from localspan_spec.model.graph import Graph
from localspan_spec.model.params import (
    MAX_PARAMETER,
    Spanner5Params,
)
from localspan_spec.model.tapes import (
    PerClass,
    Spanner5Tape,
)


def _samples(choices: Choices, graph: Graph) -> tuple[tuple[int, ...], ...]:
    most = choices.choice((1, 1, 2, 3, 0))
    largest = choices.choice((graph.n, 3 * graph.n, MAX_PARAMETER))
    return tuple(
        tuple(choices.integer(0, largest) for _ in range(choices.integer(0, most)))
        for _ in graph.vertices
    )


def generate_on(choices: Choices, graph: Graph) -> Case:
    """Parameters and a tape of spanner5, aimed at this graph."""
    degrees = sorted(map(len, graph.neighbors)) or [0]
    # Most vertices heavy, a few, or none: the subset rule needs many without a representative.
    heavy = max(
        2,
        choices.choice(
            (targeted_threshold(choices, graph), *degrees[-4:], choices.choice(degrees))
        ),
    )
    light = min(heavy - 1, choices.choice((1, 2, targeted_threshold(choices, graph))))
    params = Spanner5Params(
        light, heavy, piece_length(choices, graph), piece_length(choices, graph)
    )
    tape = Spanner5Tape(
        center_sets(choices, graph, heavy),
        center_sets(choices, graph, light),
        _samples(choices, graph),
    )
    return Case(SPANNER5, graph, params, tape)


def dense(choices: Choices) -> Case:
    graph = dense_graph(choices)
    heavy = choices.choice((graph.n // 2, graph.n - 3, graph.n))
    params = Spanner5Params(graph.n // 3, heavy, graph.n, choices.integer(2, graph.n))
    centers = (one_center(choices, graph), one_center(choices, graph))
    return Case(SPANNER5, graph, params, Spanner5Tape(*centers, _samples(choices, graph)))


def _fringed(choices: Choices) -> Case:
    graph, centers = fringed_graph(choices)
    light = choices.integer(1, 3)
    params = Spanner5Params(
        light, choices.integer(4, 6), piece_length(choices, graph), piece_length(choices, graph)
    )
    tape = Spanner5Tape(centers, center_sets(choices, graph, light), _samples(choices, graph))
    return Case(SPANNER5, graph, params, tape)


def _classes(choices: Choices) -> Case:
    """A low threshold, so that heavy vertices fall into several classes."""
    graph = graphs.any_graph(choices, 9, 14, (graphs.skewed, graphs.fringed))
    heavy = choices.integer(2, 3)
    params = Spanner5Params(1, heavy, piece_length(choices, graph), piece_length(choices, graph))
    centers = (center_sets(choices, graph, heavy), center_sets(choices, graph, 1))
    return Case(SPANNER5, graph, params, Spanner5Tape(*centers, _samples(choices, graph)))


def mixed(choices: Choices) -> Case:
    """A few heavy vertices, so that light clusters lie among vertices with a representative."""
    graph = graphs.any_graph(choices, 8, 13, (graphs.uniform, graphs.skewed, graphs.sparse))
    heavy = max(2, sorted(map(len, graph.neighbors))[-choices.integer(1, 3)] - 1)
    params = Spanner5Params(1, heavy, piece_length(choices, graph), choices.integer(1, 4))
    light_centers = PerClass((frozenset(choices.subset(graph.vertices, 0.35)),) * 3)
    samples = tuple((choices.integer(0, graph.n),) for _ in graph.vertices)
    tape = Spanner5Tape(center_sets(choices, graph, heavy), light_centers, samples)
    return Case(SPANNER5, graph, params, tape)


_STYLES: Sequence[Callable[[Choices], Case]] = (
    *[lambda choices: generate_on(choices, small_graph(choices))] * 2,
    *[lambda choices: generate_on(choices, crowded_graph(choices))] * 3,
    *[_fringed] * 3,
    *[mixed] * 2,
    _classes,
    dense,
)


def generate(choices: Choices) -> Case:
    """A case of spanner5."""
    return choices.style(_STYLES)(choices)


def _mixed_classes(choices: Choices) -> Case:
    """Long lists of light centers with members of several classes, which a sort must not swap."""
    graph = graphs.any_graph(choices, 18, 22, (graphs.skewed,))
    centers = frozenset(sorted(graph.vertices, key=graph.degree)[-2:])
    tape = Spanner5Tape(PerClass(()), PerClass((centers,) * 5), ((),) * graph.n)
    return Case(SPANNER5, graph, Spanner5Params(light=1, heavy=graph.n, bucket=1, subset=2), tape)


CORNERS = (_mixed_classes,)
