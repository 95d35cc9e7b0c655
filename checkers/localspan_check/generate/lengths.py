"""Lengths and stretches that are hard for a spanner algorithm, in doubles or exactly."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from math import dist
from typing import TypeAlias

from localspan_check.choices import Choices
from localspan_spec.model.graph import Graph

Lengths: TypeAlias = Callable[[Choices, Graph], Sequence[float]]
"""Gives a length for each edge of the graph, in the order of its edges."""

STRETCHES = tuple(
    map(
        Fraction,
        ["3", "3", "3", "2", "5", "1", "1.5", "2.5", "4", "7", "1.1", "1.7", "3.5", "2.99"],
    )
)
"""Stretches to test: whole and fractional, odd and even, and some that no double holds exactly."""


def _each(draw: Callable[[Choices], float]) -> Lengths:
    return lambda choices, graph: [float(draw(choices)) for _ in graph.edges]


def _from(*options: float) -> Lengths:
    return _each(lambda choices: choices.choice(options))


def _real(choices: Choices) -> float:
    """A number between 0 and 1 that uses all the digits of a double."""
    return choices.integer(1, 2**53 - 1) / 2**53


def euclidean(choices: Choices, graph: Graph) -> list[float]:
    """Distances between points of a small lattice, so that many lie in a line or coincide."""
    side = choices.choice((2, 4, 9, 1000))
    points = [(choices.integer(0, side), choices.integer(0, side)) for _ in graph.vertices]
    return [dist(points[u], points[v]) for u, v in graph.edges]


def _scaled(*factors: float) -> Lengths:
    """Integer lengths times one tiny or huge factor, to expose an absolute tolerance."""

    def lengths(choices: Choices, graph: Graph) -> list[float]:
        factor, most = choices.choice(factors), choices.choice((3, 10, 100))
        return [choices.integer(1, most) * factor for _ in graph.edges]

    return lengths


def _nearly_tied(choices: Choices, graph: Graph) -> list[float]:
    """Lengths that are equal in single precision, or within a relative tolerance, but differ."""
    base = choices.choice((1.0, 2.0**24, 10.0**9, 2.0**40))
    step = base * choices.choice((2.0**-24, 1e-7, 1e-10))
    return [base * choices.integer(1, 3) + step * choices.integer(0, 4) for _ in graph.edges]


ORDINARY: Sequence[Lengths] = (
    _from(1, 2),
    _from(1, 2, 3, 4),
    _each(lambda choices: choices.integer(1, 20)),
    _each(lambda choices: choices.integer(1, 10**4)),
    _from(0, 1),
    _from(0, 1, 1, 2, 3, 5),
    _from(0.1, 0.2, 0.3, 0.4, 0.7),
    _each(lambda choices: choices.integer(1, 300) / 100),
    _each(_real),
    euclidean,
    _each(lambda choices: 2.0 ** choices.integer(0, 12)),
    _each(lambda choices: _real(choices) * 10.0 ** choices.integer(-20, 20)),
    _scaled(1e-5, 1e-10, 1e-25, 1e-60),
    _scaled(1e5, 1e9, 2.0**31, 1e19, 1e60),
    _nearly_tied,
)
"""Generators of tied, zero, fractional, tiny, huge and spread lengths whose sums never overflow."""

EXTREME: Sequence[Lengths] = (
    _from(5e-324, 1e-323, 1.5e-323, 2e-323, 0),
    _from(1e308, 1.5e308, 6e307, 1.7976931348623157e308),
    _from(1, 2, 2.0**-53, 2.0**-60, 1 + 2.0**-52),
    _from(1e-300, 1, 1e300, 2e300),
)
"""Lengths whose sums underflow, overflow or lose digits, and so need exact arithmetic."""


def with_lengths(choices: Choices, graph: Graph, styles: Sequence[Lengths]) -> Graph:
    """The graph with lengths in one of these styles."""
    lengths = choices.choice(styles)(choices, graph)
    return Graph(graph.neighbors, dict(zip(graph.edges, lengths, strict=True)))
