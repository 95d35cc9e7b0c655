"""Hypothesis strategies for graphs, neighbour orders, parameters, tapes and whole cases.

They are the gate's own generators, so they target the same thresholds, ties and unlucky tapes.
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
    """A strategy for graphs with ordered lists.

    They are dense, skewed, regular, bipartite, bridged, disconnected, sparse or empty.

    Parameters
    ----------
    min_vertices, max_vertices
        The range of their number of vertices, which may reach 2,000.

    Examples
    --------
    >>> from hypothesis import find
    >>> find(graphs(min_vertices=3), lambda graph: True).n
    3
    """
    require_range("max_vertices", max_vertices, 0, _MOST_VERTICES)
    require_range("min_vertices", min_vertices, 0, max_vertices)
    return _rolled(partial(families.any_graph, least=min_vertices, most=max_vertices))


def neighbor_orders(graph: Graph) -> st.SearchStrategy[Graph]:
    """A strategy for the same graph, with each of its lists in any order.

    Parameters
    ----------
    graph
        The graph whose edges are kept.

    Examples
    --------
    >>> from hypothesis import find
    >>> path = Graph.from_edges(3, [(0, 1), (1, 2)])
    >>> find(neighbor_orders(path), lambda graph: graph != path).neighbors
    ((1,), (2, 0), (1,))
    """
    return _for_graph(families.in_any_order, graph)


def cases(algorithm: str, graph: Graph | None = None) -> st.SearchStrategy[Case]:
    """A strategy for whole cases: a graph, parameters and an explicit tape.

    Parameters
    ----------
    algorithm
        The name of an algorithm or a plug-in.
    graph
        The graph of every case. If unset, graphs are built to be hard for the algorithm.

    Examples
    --------
    >>> from hypothesis import find
    >>> find(cases("spanner3"), lambda case: True).algorithm.name
    'spanner3'
    """
    entry = entry_named(algorithm)
    return _rolled(entry.generate) if graph is None else _for_graph(entry.generate_on, graph)


def parameters(algorithm: str, graph: Graph) -> st.SearchStrategy[Params]:
    """A strategy for parameters that put a graph's degrees at thresholds and class borders.

    Parameters
    ----------
    algorithm
        The name of an algorithm or a plug-in.
    graph
        The graph whose degrees are targeted.

    Examples
    --------
    >>> from hypothesis import find
    >>> find(parameters("spanner3", Graph.from_edges(2, [(0, 1)])), lambda _: True).threshold
    1
    """
    return cases(algorithm, graph).map(lambda case: case.params)


def tapes(algorithm: str, graph: Graph) -> st.SearchStrategy[Tape]:
    """A strategy for explicit tapes, lucky and unlucky. Each is valid under any parameters.

    Parameters
    ----------
    algorithm
        The name of an algorithm or a plug-in.
    graph
        The graph for whose vertices the tape has entries.

    Examples
    --------
    >>> from hypothesis import find
    >>> len(find(tapes("baswana-sen", Graph.from_edges(2, [(0, 1)])), lambda _: True).levels)
    2
    """
    return cases(algorithm, graph).map(lambda case: case.tape)
