"""The small cases of spanner3: its generators, coverage goals and exhaustive grids."""

from collections.abc import Callable, Mapping, Sequence

from localspan_check.algorithms.stars import generators as stars
from localspan_check.choices import Choices
from localspan_check.generate.grids import EveryTape, Grids, grid
from localspan_spec.algorithms import spanner3
from localspan_spec.model.algorithms import SPANNER3
from localspan_spec.model.case import Case
from localspan_spec.model.graph import Graph
from localspan_spec.model.params import Spanner3Params
from localspan_spec.model.tapes import Spanner3Tape


def generate_on(choices: Choices, graph: Graph) -> Case:
    """Parameters and a tape of spanner3, targeted at the degrees of this graph."""
    params = Spanner3Params(
        stars.targeted_threshold(choices, graph), stars.piece_length(choices, graph)
    )
    return Case(
        SPANNER3, graph, params, Spanner3Tape(stars.center_sets(choices, graph, params.threshold))
    )


def dense(choices: Choices) -> Case:
    graph = stars.dense_graph(choices)
    params = Spanner3Params(graph.n // choices.integer(2, 4), graph.n // choices.integer(1, 2))
    return Case(SPANNER3, graph, params, Spanner3Tape(stars.one_center(choices, graph)))


def fringed(choices: Choices) -> Case:
    graph, centers = stars.fringed_graph(choices)
    params = Spanner3Params(choices.integer(2, 5), stars.piece_length(choices, graph))
    return Case(SPANNER3, graph, params, Spanner3Tape(centers))


_STYLES: Sequence[Callable[[Choices], Case]] = (
    *[lambda choices: generate_on(choices, stars.small_graph(choices))] * 2,
    *[lambda choices: generate_on(choices, stars.crowded_graph(choices))] * 5,
    *[fringed] * 2,
    dense,
)


def generate(choices: Choices) -> Case:
    """A case of spanner3."""
    return choices.style(_STYLES)(choices)


COVERAGE_GOALS: Mapping[str, Callable[[spanner3.Structure], bool]] = {
    "no edges": lambda s: not s.graph.edges,
    "degree at the threshold": lambda s: stars.has_degree(s.graph, s.params.threshold),
    "degree at a class border": lambda s: stars.at_class_border(s.graph, s.params.threshold),
    "tie between heavy neighbours": lambda s: stars.tie_above(s.graph, s.params.threshold),
    "center in two classes": lambda s: stars.center_in_two_classes(s.clusters),
    "several buckets": lambda s: s.graph.max_degree > max(s.params.threshold, s.params.bucket),
}


GRIDS = Grids(
    smallest=(EveryTape("spanner3", 4, grid(threshold=2, bucket=3), 0.1),),
    small=(EveryTape("spanner3", 4, grid(threshold=(1, 2), bucket=(2, 3)), 4),),
    standard=(EveryTape("spanner3", 5, grid(threshold=2, bucket=(2, 3, 4)), 20),),
    deep=(
        EveryTape("spanner3", 5, grid(threshold=(1, 3), bucket=(2, 4)), 600),
        EveryTape("spanner3", 4, grid(threshold=(1, 2), bucket=(2, 3)), 220, every_order=True),
    ),
)
