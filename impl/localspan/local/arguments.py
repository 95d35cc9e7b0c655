"""Checks of a user's arguments, made before any probe."""

import math
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Real
from operator import index
from typing import SupportsIndex

from localspan_spec.model.algorithms import algorithm_named
from localspan_spec.model.errors import InputError
from localspan_spec.model.graph import Vertex
from localspan_spec.model.lengths import exact_stretch
from localspan_spec.model.params import MAX_PARAMETER, GreedyParams, HubParams


class NotAnEdgeError(InputError):
    """Two vertices are not adjacent, as distinct from an error that the oracle raises."""


def plain_integer(number: int) -> int:
    """A numpy integer as Python's. Anything else is left for the check of its range to refuse."""
    return number if isinstance(number, int) or not isinstance(number, Integral) else int(number)


def checked_vertex(v: SupportsIndex, n: int) -> Vertex:
    """`v` as a plain integer, if it is one of the `n` vertices."""
    try:
        vertex = index(v)
    except TypeError:
        raise InputError(f"{v!r} is not a vertex; ids are integers") from None
    if not 0 <= vertex < n:
        known = f"ids run from 0 to {n - 1}" if n else "the graph has none"
        raise InputError(f"{vertex} is not a vertex; {known}")
    return vertex


def checked_ends(u: SupportsIndex, v: SupportsIndex, n: int) -> tuple[Vertex, Vertex]:
    """`u` and `v` as plain integers, if they are two different vertices."""
    first, second = checked_vertex(u, n), checked_vertex(v, n)
    if first == second:
        raise InputError(f"({first}, {second}) is not an edge; the graph has no loops")
    return first, second


def not_an_edge(u: Vertex, v: Vertex) -> NotAnEdgeError:
    """The error for two vertices that are not adjacent."""
    return NotAnEdgeError(f"({u}, {v}) is not an edge of the graph")


def require_stretch(stretch: object) -> None:
    """Refuse anything but a number from 1 up."""
    is_number = isinstance(stretch, Real | Decimal) and not isinstance(stretch, bool)
    if not (is_number and stretch == stretch and stretch >= 1):  # type: ignore[operator]
        raise InputError(f"stretch must be a number of at least 1, not {stretch!r}")


def whole_stretch(stretch: float) -> int:
    """Rounded down, and held to what a parameter can be."""
    require_stretch(stretch)
    return MAX_PARAMETER if stretch == math.inf else min(int(stretch), MAX_PARAMETER)


def require_hubs(algorithm: str, stretch: object) -> None:
    """Refuse a stretch for an algorithm that would not heed it."""
    if stretch is not None and not issubclass(
        algorithm_named(algorithm).params_type, HubParams | GreedyParams
    ):
        raise InputError(
            "a stretch can be given only for hubs3 and hubs5, or for greedy, "
            f"and the algorithm is {algorithm}"
        )


def recipe_stretch(algorithm: str, stretch: float | None) -> int | Fraction | None:
    """A user's stretch as the algorithm takes it: exact for greedy, and whole for the hub rule."""
    require_hubs(algorithm, stretch)
    if stretch is None:
        return None
    is_exact = algorithm_named(algorithm).params_type is GreedyParams
    return exact_stretch(stretch) if is_exact else whole_stretch(stretch)


def require_lengths_heeded(algorithm: str) -> None:
    """Refuse to give lengths to an algorithm that would ignore them."""
    if not algorithm_named(algorithm).takes_lengths:
        raise InputError(f"{algorithm} counts hops and takes no weight; greedy takes one")


def checked_limit(limit: object) -> int | None:
    """A limit on work as a plain integer, or None for no limit. 1e6 counts as an integer."""
    if limit is None or (isinstance(limit, Real) and limit == math.inf):
        return None
    steps = int(limit) if isinstance(limit, float) and limit.is_integer() else limit
    if isinstance(steps, Integral) and not isinstance(steps, bool) and int(steps) >= 1:
        return int(steps)
    raise InputError(f"limit must be a whole number of steps from 1 up, not {limit!r}")
