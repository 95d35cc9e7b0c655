"""Cases of spanner3."""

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
from localspan_spec.model.algorithms import SPANNER3
from localspan_spec.model.case import Case
from localspan_spec.model.graph import Graph
from localspan_spec.model.params import Spanner3Params
from localspan_spec.model.tapes import Spanner3Tape


def generate_on(choices: Choices, graph: Graph) -> Case:
    """Parameters and a tape of spanner3, aimed at this graph."""
    params = Spanner3Params(targeted_threshold(choices, graph), piece_length(choices, graph))
    return Case(
        SPANNER3, graph, params, Spanner3Tape(center_sets(choices, graph, params.threshold))
    )


def dense(choices: Choices) -> Case:
    graph = dense_graph(choices)
    params = Spanner3Params(graph.n // choices.integer(2, 4), graph.n // choices.integer(1, 2))
    return Case(SPANNER3, graph, params, Spanner3Tape(one_center(choices, graph)))


def fringed(choices: Choices) -> Case:
    graph, centers = fringed_graph(choices)
    params = Spanner3Params(choices.integer(2, 5), piece_length(choices, graph))
    return Case(SPANNER3, graph, params, Spanner3Tape(centers))


_STYLES: Sequence[Callable[[Choices], Case]] = (
    *[lambda choices: generate_on(choices, small_graph(choices))] * 2,
    *[lambda choices: generate_on(choices, crowded_graph(choices))] * 5,
    *[fringed] * 2,
    dense,
)


def generate(choices: Choices) -> Case:
    """A case of spanner3."""
    return choices.style(_STYLES)(choices)
