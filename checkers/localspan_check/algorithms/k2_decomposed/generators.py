"""The small cases of k2-decomposed: generators, corners, coverage goals and exhaustive grids."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import cast

from localspan_check.algorithms.k2 import generators as k2
from localspan_check.choices import Choices
from localspan_check.generate import graphs
from localspan_check.generate.grids import EnumeratedField, EveryTape, Grids, Value, grid
from localspan_spec.algorithms import k2_decomposed
from localspan_spec.algorithms.k2 import Structure
from localspan_spec.model.algorithms import K2_DECOMPOSED
from localspan_spec.model.case import Case
from localspan_spec.model.graph import Graph, Vertex
from localspan_spec.model.params import MAX_PARAMETER, K2DecomposedParams, K2Params, Params
from localspan_spec.model.tapes import K2DecomposedTape, K2Tape


def _case(inner: Case, graph: Graph, blocks: int, shifts: Sequence[int]) -> Case:
    """A case with the parameters and tape of the k2 case `inner`, on a graph that may be larger."""
    _, params, tape = inner.unpack(K2Params, K2Tape)
    ranks, levels = (
        tuple(field[v] if v < inner.graph.n else 0 for v in graph.vertices)
        for field in (tape.ranks, tape.levels)
    )
    return Case(
        K2_DECOMPOSED,
        graph,
        K2DecomposedParams(**vars(params), blocks=blocks),
        K2DecomposedTape(tape.centers, tape.marked, ranks, levels, tuple(shifts)),
    )


def _shifted_at_random(choices: Choices, inner: Case, blocks: int) -> Case:
    shifts = [choices.integer(-2, 5) for _ in inner.graph.vertices]
    return _case(inner, inner.graph, blocks, shifts)


def generate_on(choices: Choices, graph: Graph) -> Case:
    """Parameters and a tape of k2-decomposed for this graph."""
    blocks = choices.choice((2, 2, 2, 2, 3, 3, 4, 1, MAX_PARAMETER))
    return _shifted_at_random(choices, k2.generate_on(choices, graph), blocks)


def _planted(style: Callable[[Choices], Case], choices: Choices) -> Case:
    """A hard case of k2 as one of four colours. Colours drawn at random are too thin to be hard.

    Each list gains a second block, of edges to new vertices, which bears the other label.
    """
    inner = style(choices)
    choices = choices.in_bulk()
    n, label = inner.graph.n, choices.integer(0, 1)
    fillers = range(n, n + inner.graph.max_degree)
    lists: list[list[Vertex]] = [[] for _ in range(fillers.stop)]
    shifts = [choices.integer(0, 1) for _ in lists]
    for v, row in enumerate(inner.graph.neighbors):
        block = choices.integer(0, 1)
        # The first block is the longer one of an odd list.
        padding = choices.shuffled(fillers)[: max(0, len(row) - (1 - block))]
        lists[v] = [*padding, *row] if block else [*row, *padding]
        shifts[v] = label - block
        for filler in padding:
            lists[filler].append(v)
    return _case(inner, Graph(tuple(map(tuple, lists))), 2, shifts)


def _anything(choices: Choices) -> Case:
    return generate_on(choices, graphs.any_graph(choices, 0, 12))


def _wide(choices: Choices) -> Case:
    return _shifted_at_random(choices.in_bulk(), k2.wide(choices), 3)


_STYLES: Sequence[Callable[[Choices], Case]] = (
    *[_anything] * 31,
    *(partial(_planted, style) for style in k2.SMALL_STYLES),
    _wide,
)


def generate(choices: Choices) -> Case:
    """A case of k2-decomposed."""
    return choices.style(_STYLES)(choices)


def _long_labels(choices: Choices) -> Case:
    """A case whose colours need 32 or 64 bits, and differ in only a few of those bits."""
    graph = graphs.any_graph(choices, 4, 8, (graphs.uniform, graphs.dense))
    blocks = 2 ** choices.choice((15, 16, 30, 31, 31, 32, 52))
    shifts = tuple(choices.integer(-3, 1) % blocks for _ in graph.vertices)
    nothing = (0,) * graph.n
    tape = K2DecomposedTape(frozenset({0}), frozenset(), nothing, nothing, shifts)
    return Case(K2_DECOMPOSED, graph, K2DecomposedParams(2, 2, graph.n + 1, 1, blocks), tape)


CORNERS = (_long_labels,) * 3


def _in_one_of_several_colours(
    occurs: Callable[[Structure], bool],
) -> Callable[[k2_decomposed.Structure], bool]:
    return lambda s: len(s.runs) > 1 and any(map(occurs, s.runs.values()))


COVERAGE_GOALS: Mapping[str, Callable[[k2_decomposed.Structure], bool]] = {
    **{name: _in_one_of_several_colours(occurs) for name, occurs in k2.COVERAGE_GOALS.items()},
    "a colour and its mirror": lambda s: any(a != b and (b, a) in s.runs for a, b in s.runs),
    "more blocks than neighbours": lambda s: any(
        0 < degree < s.params.blocks for degree in map(len, s.graph.neighbors)
    ),
}


def _shifts(graph: Graph, params: Params, read: Mapping[Vertex, Value], v: Vertex) -> range:
    """The shifts to try. The first one read is 0, as adding to all shifts only renames colours."""
    return range(cast("K2DecomposedParams", params).blocks if read else 1)


GRIDS = Grids(
    smallest=(
        EveryTape(
            "k2-decomposed", 3, grid(k=1, cluster_size=2, ball=4, lowest=1, blocks=(1, 2)), 0.5
        ),
    ),
    small=(
        EveryTape("k2-decomposed", 4, grid(k=1, cluster_size=2, ball=5, lowest=1, blocks=2), 35),
    ),
    deep=(
        EveryTape(
            "k2-decomposed", 4, grid(k=2, cluster_size=(1, 2), ball=5, lowest=1, blocks=2), 200
        ),
    ),
    fields={
        **k2.GRIDS.fields,
        "shifts": EnumeratedField(_shifts, "shifts modulo blocks and up to a common summand"),
    },
)
