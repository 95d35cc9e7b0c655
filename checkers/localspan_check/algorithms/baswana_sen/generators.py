"""The small cases of baswana-sen: its generators, corners, coverage goals and exhaustive grids."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import cast

from localspan_check.choices import Choices
from localspan_check.generate import graphs
from localspan_check.generate.grids import EnumeratedField, EveryTape, Grids, Value, grid
from localspan_check.generate.small_cases import seeded_case
from localspan_spec.algorithms.baswana_sen import Structure
from localspan_spec.model.algorithms import BASWANA_SEN
from localspan_spec.model.case import Case
from localspan_spec.model.graph import Graph, Vertex
from localspan_spec.model.params import MAX_PARAMETER, BaswanaSenParams, Params
from localspan_spec.model.tapes import BaswanaSenTape


def levels(choices: Choices, graph: Graph) -> tuple[int, ...]:
    """Levels that are geometric, or have gaps. Some are negative, and some beyond any round."""
    survival = choices.choice((0.3, 0.5, 0.65, 0.0))
    step = choices.choice((1, 1, 1, 2))

    def level() -> int:
        survived = 0
        while survived < 5 and choices.chance(survival):
            survived += 1
        return survived * step if survived or not choices.chance(0.1) else -choices.integer(1, 2)

    return tuple(level() for _ in graph.vertices)


def generate_on(choices: Choices, graph: Graph) -> Case:
    """Parameters and a tape of baswana-sen for this graph."""
    params = BaswanaSenParams(choices.choice((2, 2, 2, 3, 3, 3, 4, 5, 1, MAX_PARAMETER)))
    return Case(BASWANA_SEN, graph, params, BaswanaSenTape(levels(choices, graph)))


def _anything(choices: Choices) -> Case:
    return generate_on(choices, graphs.any_graph(choices, 0, 12))


def _wide(choices: Choices) -> Case:
    """A case on a graph so wide that a query need not read all of it."""
    families = (graphs.sparse, graphs.grid, graphs.cubic)
    return generate_on(choices, graphs.any_graph(choices, 10, 24, families))


def _dense(choices: Choices) -> Case:
    """A dense case in which few clusters are sampled, so the size bound is below its edge count."""
    graph = graphs.any_graph(choices, 8, 12, (graphs.dense, graphs.uniform, graphs.circulant))
    lasting = choices.shuffled(graph.vertices)[: choices.integer(1, 4)]
    tape = BaswanaSenTape(
        tuple(choices.integer(1, 2) if v in lasting else 0 for v in graph.vertices)
    )
    return Case(BASWANA_SEN, graph, BaswanaSenParams(choices.integer(2, 3)), tape)


def generate(choices: Choices) -> Case:
    """A case of baswana-sen."""
    return choices.style((_anything, _anything, _wide, _dense))(choices)


CORNERS = (partial(seeded_case, BASWANA_SEN, BaswanaSenParams(2)),)


def _joins_twice(s: Structure) -> bool:
    joins = [v for played in s.rounds for v in played.joined]
    return len(set(joins)) < len(joins)


def _follows_a_follower(s: Structure) -> bool:
    joined: set[int] = set()
    for played in s.rounds:
        if not joined.isdisjoint(played.joined.values()):
            return True
        joined.update(played.joined)
    return False


COVERAGE_GOALS: Mapping[str, Callable[[Structure], bool]] = {
    "no edges": lambda s: not s.graph.edges,
    "a vertex joins twice": _joins_twice,
    "cluster of depth 2": _follows_a_follower,
    "a vertex leaves early": lambda s: any(played.left for played in s.rounds[:-1]),
    "level of k or more": lambda s: any(s.tape.levels[v] >= s.params.k for v in s.graph.vertices),
}


def _levels(graph: Graph, params: Params, read: Mapping[Vertex, Value], v: Vertex) -> range:
    return range(cast("BaswanaSenParams", params).k)


GRIDS = Grids(
    smallest=(EveryTape("baswana-sen", 3, grid(k=2), 0.1),),
    small=(EveryTape("baswana-sen", 4, grid(k=(1, 2, 3)), 2),),
    deep=(EveryTape("baswana-sen", 5, grid(k=(2, 3)), 170),),
    fields={"levels": EnumeratedField(_levels, "levels from 0 to k - 1")},
)
