"""Hypothesis strategies for graphs, neighbour orders, parameters, tapes and whole cases.

They are the gate's own generators, so they aim at the same thresholds, ties and unlucky tapes.
"""

from collections.abc import Callable
from functools import partial
from typing import TypeVar

from hypothesis import strategies as st

from localspan_check.algorithms.registry import entry_named
from localspan_check.choices import Choices, SeededChoices
from localspan_check.generate import graphs as families
from localspan_spec.model.case import Case
from localspan_spec.model.errors import require_range
from localspan_spec.model.graph import Graph
from localspan_spec.model.params import Params
from localspan_spec.model.tapes import Tape

__all__ = ["cases", "graphs", "neighbor_orders", "parameters", "tapes"]

_Value = TypeVar("_Value")
_MOST_VERTICES = 2000


class _DrawnChoices(Choices):
    def __init__(self, draw: st.DrawFn) -> None:
        self._draw = draw

    def integer(self, least: int, most: int) -> int:
        return self._draw(st.integers(least, most))

    def chance(self, probability: float) -> bool:
        # Up to 128 values, Hypothesis draws uniformly.
        return self.integer(0, 99) >= 100 - round(100 * probability)

    def in_bulk(self) -> Choices:
        return SeededChoices(self.integer(0, 2**32))


def _rolled(generate: Callable[[Choices], _Value]) -> st.SearchStrategy[_Value]:
    @st.composite
    def rolled(draw: st.DrawFn) -> _Value:
        return generate(_DrawnChoices(draw))

    return rolled()


def _for_graph(
    generate: Callable[[Choices, Graph], _Value], graph: Graph
) -> st.SearchStrategy[_Value]:
    small = graph.n <= families.MOST_RECORDED
    return _rolled(lambda choices: generate(choices if small else choices.in_bulk(), graph))


def graphs(min_vertices: int = 0, max_vertices: int = 12) -> st.SearchStrategy[Graph]:
    """Ordered graphs: dense, skewed, regular, bipartite, bridged, disconnected, sparse, empty."""
    require_range("max_vertices", max_vertices, 0, _MOST_VERTICES)
    require_range("min_vertices", min_vertices, 0, max_vertices)
    return _rolled(partial(families.any_graph, least=min_vertices, most=max_vertices))


def neighbor_orders(graph: Graph) -> st.SearchStrategy[Graph]:
    """The same edges, with each list in any order."""
    return _for_graph(families.in_any_order, graph)


def cases(algorithm: str, graph: Graph | None = None) -> st.SearchStrategy[Case]:
    """Cases of an algorithm: on graphs built to be hard for it, or on the one given."""
    entry = entry_named(algorithm)
    return _rolled(entry.generate) if graph is None else _for_graph(entry.generate_on, graph)


def parameters(algorithm: str, graph: Graph) -> st.SearchStrategy[Params]:
    """Parameters that put this graph's degrees at thresholds and class borders."""
    return cases(algorithm, graph).map(lambda case: case.params)


def tapes(algorithm: str, graph: Graph) -> st.SearchStrategy[Tape]:
    """Explicit tapes for this graph, lucky and unlucky. Each is valid under any parameters."""
    return cases(algorithm, graph).map(lambda case: case.tape)
