"""Cases for any algorithm, from the names of its parameters and the layout of its tape alone."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import fields, replace
from typing import cast

from localspan_check.choices import Choices
from localspan_check.generate import graphs
from localspan_spec.model.algorithms import Algorithm
from localspan_spec.model.case import Case
from localspan_spec.model.case_format import read_tape
from localspan_spec.model.errors import InputError
from localspan_spec.model.graph import Graph
from localspan_spec.model.params import Params
from localspan_spec.model.recipe import Profile, Recipe
from localspan_spec.model.tapes import FieldKind, Tape

_ATTEMPTS = 12

_GRAPHS: Sequence[tuple[int, int, Sequence[graphs.GraphFamily]]] = (
    *[(0, 12, graphs.ALL_FAMILIES)] * 4,
    # Size bounds are non-vacuous on dense graphs, and probe budgets on wide ones.
    *[(8, 16, (graphs.dense, graphs.uniform, graphs.fringed, graphs.bipartite))] * 4,
    (10, 24, (graphs.sparse, graphs.grid, graphs.islands, graphs.skewed)),
    (40, 60, (graphs.cubic, graphs.grid)),
)


def case(generate_on: Callable[[Choices, Graph], Case], choices: Choices) -> Case:
    """A case on a graph of any family."""
    graph = graphs.any_graph(choices, *choices.style(_GRAPHS))
    return generate_on(choices if graph.n <= graphs.MOST_RECORDED else choices.in_bulk(), graph)


def case_on(algorithm: Algorithm, choices: Choices, graph: Graph) -> Case:
    """A case on this graph, with parameters that are small or near a degree, and any tape."""
    return Case(
        algorithm, graph, _params(algorithm, choices, graph), _tape(algorithm, choices, graph)
    )


def _params(algorithm: Algorithm, choices: Choices, graph: Graph) -> Params:
    def value() -> int:
        degree = graph.degree(choices.choice(graph.vertices)) if graph.n else 1
        return max(1, choices.choice((1, 2, 2, 3, 4, degree // 2, degree - 1, degree, graph.n)))

    for _ in range(_ATTEMPTS):
        with suppress(InputError):
            return algorithm.params_type(**{f.name: value() for f in fields(algorithm.params_type)})
    return algorithm.plan(graph.n, graph.max_degree, Recipe())[0]


def _tape(algorithm: Algorithm, choices: Choices, graph: Graph) -> Tape:
    def some(among: Sequence[int]) -> list[int]:
        return choices.subset(among, choices.choice((0.1, 0.1, 0.2, 0.3, 0.5, 0.0, 1.0)))

    entries: dict[str, object] = {}
    for name, kind in algorithm.tape_type.layout.items():
        most = choices.choice((1, 2, 3, graph.n, 3 * graph.n))
        match kind:
            case FieldKind.VERTEX_SET:
                outer = entries.get(algorithm.tape_type.subsets.get(name, ""), graph.vertices)
                entries[name] = some(cast("Sequence[int]", outer))
            case FieldKind.SET_PER_CLASS:
                entries[name] = [some(graph.vertices) for _ in range(graph.max_degree.bit_length())]
            case FieldKind.INTEGER_PER_VERTEX:
                entries[name] = [choices.integer(0, most) for _ in graph.vertices]
            case FieldKind.POSITIONS_PER_VERTEX:
                lengths = [choices.integer(0, 3) for _ in graph.vertices]
                entries[name] = [[choices.integer(0, most) for _ in range(k)] for k in lengths]
    return read_tape(algorithm, graph.n, entries)


def seeded_case(algorithm: Algorithm, params: Params, choices: Choices) -> Case:
    """A small random case with these parameters, and a tape seeded by the paper's profile."""
    graph = graphs.any_graph(choices, 10, 14, (graphs.uniform,))
    recipe = Recipe(seed=choices.integer(0, 2**32), profile=Profile.PAPER, k=4)
    return replace(Case.seeded(algorithm, graph, recipe), params=params)
