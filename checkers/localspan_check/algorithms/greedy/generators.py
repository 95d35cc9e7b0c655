"""Small cases of greedy, the situations that they must reach, and its exhaustive searches."""

from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from itertools import combinations, pairwise

from localspan_check.choices import Choices
from localspan_check.generate import graphs, lengths
from localspan_check.generate.grids import EnumeratedField, EveryTape, Grids, grid
from localspan_spec.algorithms.greedy import Structure
from localspan_spec.model.algorithms import GREEDY
from localspan_spec.model.case import Case
from localspan_spec.model.graph import Graph, edge
from localspan_spec.model.params import MAX_PARAMETER, GreedyParams
from localspan_spec.model.tapes import GreedyTape

_STRETCHES = (*lengths.STRETCHES, Fraction(1), Fraction(4, 3), Fraction(MAX_PARAMETER))


def _case(choices: Choices, graph: Graph, stretch: Fraction) -> Case:
    most = choices.choice((0, 1, 3, graph.n, MAX_PARAMETER))
    tape = GreedyTape(tuple(choices.integer(0, most) for _ in graph.vertices))
    return Case(GREEDY, graph, GreedyParams(stretch.numerator, stretch.denominator), tape)


def generate_on(choices: Choices, graph: Graph) -> Case:
    """A stretch and a tape for this graph. If it has no lengths, it mostly gets some."""
    if graph.lengths is None and choices.chance(0.8):
        graph = lengths.with_lengths(choices, graph, (*lengths.ORDINARY, *lengths.EXTREME))
    return _case(choices, graph, choices.choice(_STRETCHES))


def _anything(choices: Choices) -> Case:
    return generate_on(choices, graphs.any_graph(choices, 0, 9))


def _wide(choices: Choices) -> Case:
    """A graph that is wide enough for a query to stay local."""
    families = (graphs.sparse, graphs.grid, graphs.cubic)
    return generate_on(choices, graphs.any_graph(choices, 10, 24, families))


def _dense(choices: Choices) -> Case:
    """A graph with more edges than the bound on the size."""
    return generate_on(choices, graphs.any_graph(choices, 6, 9, (graphs.dense,)))


def _on_the_limit(choices: Choices) -> Case:
    """A cycle whose last edge has a detour at its limit, or a rounding error away from it."""
    stretch = choices.choice([t for t in _STRETCHES if t < 8])
    scale, hops = choices.choice((1, 0.1, 0.7, 1e-3)), int(stretch) + choices.integer(1, 2)
    last = stretch.denominator * hops * choices.integer(1, 5)
    graph, ids = graphs.disguised(choices, hops + 1, pairwise([*range(hops + 1), 0]))
    of_cycle = {edge(*e): float(stretch * last / hops) * scale for e in pairwise(ids)}
    of_cycle[edge(ids[0], ids[-1])] = float(last) * scale
    return _case(choices, Graph(graph.neighbors, of_cycle), stretch)


def generate(choices: Choices) -> Case:
    """A case of greedy."""
    return choices.style((_anything, _anything, _wide, _dense, _on_the_limit))(choices)


def _triangles(s: Structure) -> Iterator[list[float]]:
    """The three lengths of each triangle, ascending."""
    graph = s.graph
    for u, v in graph.edges:
        for w in set(graph.neighbors[u]).intersection(graph.neighbors[v]):
            yield sorted(graph.length(edge(*pair)) for pair in combinations((u, v, w), 2))


def _has_exact_tie(s: Structure) -> bool:
    exact = (list(map(Fraction, sides)) for sides in _triangles(s))
    return any(a + b == s.params.stretch * c > 0 for a, b, c in exact)


def _is_decided_by_rounding(s: Structure) -> bool:
    stretch = s.params.stretch
    return any(
        (a + b <= float(stretch) * c) != (Fraction(a) + Fraction(b) <= stretch * Fraction(c))
        for a, b, c in _triangles(s)
    )


def _has_tie(s: Structure, *, of_degrees: bool) -> bool:
    """Whether two edges in a row have one length, and ends of the same degrees or of others."""
    graph = s.graph
    return any(
        graph.length(e) == graph.length(f)
        and (sorted(map(graph.degree, e)) == sorted(map(graph.degree, f))) == of_degrees
        for e, f in pairwise(s.order)
    )


COVERAGE_GOALS: Mapping[str, Callable[[Structure], bool]] = {
    "no edges": lambda s: not s.graph.edges,
    "no lengths": lambda s: s.graph.lengths is None and bool(s.graph.edges),
    "length 0": lambda s: 0 in map(s.graph.length, s.graph.edges),
    "fractional stretch": lambda s: s.params.stretch.denominator > 1,
    "tie broken by degree": lambda s: _has_tie(s, of_degrees=False),
    "tie broken by rank": lambda s: _has_tie(s, of_degrees=True),
    "detour exactly at the limit": _has_exact_tie,
    "doubles would decide otherwise": _is_decided_by_rounding,
}

GRIDS = Grids(
    smallest=(EveryTape("greedy", 3, grid(numerator=2, denominator=1), 0.1, lengths=(1, 2)),),
    small=(
        EveryTape("greedy", 3, grid(numerator=(2, 3, 4), denominator=2), 2, lengths=(0, 1, 2, 3)),
        EveryTape("greedy", 4, grid(numerator=(2, 3), denominator=1), 2),
    ),
    deep=(
        EveryTape("greedy", 4, grid(numerator=(2, 3, 4, 6), denominator=2), 300, lengths=(0, 1, 2)),
        EveryTape("greedy", 5, grid(numerator=(2, 3, 4), denominator=1), 150),
    ),
    fields={"ranks": EnumeratedField(lambda *_: range(2), "greedy's ranks only 0 and 1")},
)
