"""The graphs and parameters that are measured.

Most queries on most graphs end at an early rule and cost next to nothing. Each setup here is
therefore targeted at the most expensive query of some rule.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from math import ceil, isqrt
from typing import NamedTuple

from localspan.formulas import Dense, Formula, Regular, Skewed
from localspan_spec.model.algorithms import HUBS3, algorithm_named
from localspan_spec.model.arithmetic import floor_root, power
from localspan_spec.model.errors import require_range
from localspan_spec.model.params import (
    HubParams,
    Hubs3Params,
    Hubs5Params,
    K2DecomposedParams,
    K2Params,
    Params,
)
from localspan_spec.model.rates import BaswanaSenRates, K2DecomposedRates, K2Rates, Rates
from localspan_spec.model.recipe import Profile, Recipe
from localspan_spec.model.sampling import CERTAIN

FIXED = K2Params(k=3, cluster_size=4, ball=4, lowest=2)
"""Small constants for k2. With a profile's L, Δ² shows only once L²Δ² exceeds the whole graph."""
FIXED_RATES = K2Rates(CERTAIN // 3, CERTAIN // 4, BaswanaSenRates(CERTAIN // 2, FIXED.k))
DEEP_K = 8
"""The k for expanders. With a smaller one most vertices are remote, and their queries cheap."""


@dataclass(frozen=True)
class Setup:
    """An algorithm, an implicit graph, parameters and rates: a case that lacks only its seed."""

    algorithm: str
    graph: Formula
    params: Params
    rates: Rates


def _paper(algorithm: str, graph: Formula, k: int = 3) -> Setup:
    return from_recipe(Recipe(profile=Profile.PAPER, k=k), algorithm, graph)


def root_degree(algorithm: str, n: int) -> Setup:
    """A circulant of degree 2√n, where spanner3 has most candidate centers and sparse buckets."""
    return _paper(algorithm, Dense(n, 2 * isqrt(n)))


def twice_the_threshold(n: int) -> Setup:
    """hubs3 on a circulant whose degree class has the most candidate centers."""
    params, _ = HUBS3.plan(n, n - 1, Recipe(profile=Profile.PAPER))
    return _paper("hubs3", Dense(n, 2 * params.threshold))


def top_medium(n: int) -> Setup:
    """spanner5 on a circulant of degree n^(2/3), where the subset rule scans the longest lists."""
    return _paper("spanner5", Dense(n, floor_root(n * n, 3)))


def half_dense(algorithm: str, n: int) -> Setup:
    """An algorithm on a circulant in which half of all pairs are edges."""
    return _paper(algorithm, Dense(n))


def of_degree(algorithm: str, n: int, degree: int) -> Setup:
    """An algorithm on a circulant of this degree."""
    return _paper(algorithm, Dense(n, degree))


def sparse(n: int) -> Setup:
    """k2 on an expander of degree 8, where the searches of neighbours barely overlap."""
    return _paper("k2", Regular(n, 8), DEEP_K)


def on_expander(algorithm: str, n: int, degree: int) -> Setup:
    """An algorithm on an expander. `DEEP_K` makes R small, so each colour has cycles to cut."""
    return _paper(algorithm, Regular(n, degree), DEEP_K)


def fixed_cells(n: int, degree: int) -> Setup:
    """k2 with cells far larger than clusters, so each neighbour of a cluster costs a whole list."""
    return Setup("k2", Dense(n, degree), FIXED, FIXED_RATES)


def fixed_colours(n: int, degree: int, blocks: int) -> Setup:
    """The decomposition into `blocks`² colours, each with the parameters of `fixed_cells`."""
    params = K2DecomposedParams(**vars(FIXED), blocks=blocks)
    return Setup("k2-decomposed", Dense(n, degree), params, K2DecomposedRates(FIXED_RATES, blocks))


LOGARITHM = 3
"""The constant for ln n. A vertex lacks a center with probability at most e^(-3)."""
_FIXED_LOG_K = 16
"""On an expander of degree 3, a search meets a center long before this many layers."""
_SCAN = 8
"""The hub rule's scan. With the profile's 256 it would read most of any measurable graph."""


@dataclass(frozen=True)
class FixedLogarithm(Recipe):
    """A recipe with a constant in place of ln n, so that only the powers of n vary.

    The number of samples is then constant, and so is the number of centers that a vertex expects.
    """

    logarithm: int = LOGARITHM

    def ln(self, n: int) -> Fraction:
        return Fraction(self.logarithm)


def from_recipe(recipe: Recipe, algorithm: str, graph: Formula) -> Setup:
    """The setup with the parameters and rates that the recipe gives for the graph."""
    params, rates = algorithm_named(algorithm).plan(graph.n, graph.max_degree, recipe)
    return Setup(algorithm, graph, params, rates)


def fixed_log_k2(graph: Formula) -> Setup:
    """k2 with ln n fixed, and with k so large that hardly a vertex is remote."""
    return from_recipe(FixedLogarithm(profile=Profile.PAPER, k=_FIXED_LOG_K), "k2", graph)


def fixed_log_hubs(algorithm: str, logarithm: int, graph: Formula) -> Setup:
    """hubs3 or hubs5 with ln n fixed. Even at 1, a heavy vertex expects several centers."""
    setup = from_recipe(
        FixedLogarithm(profile=Profile.PAPER, logarithm=logarithm), algorithm, graph
    )
    assert isinstance(setup.params, HubParams)
    return replace(setup, params=replace(setup.params, scan=_SCAN))


def fixed_log_dense_hubs(algorithm: str, logarithm: int, n: int) -> Setup:
    """hubs3 or hubs5 with ln n fixed, on a dense circulant.

    The degree is the greatest up to n/2 that is the top of a heavy class. A vertex then expects the
    same number of centers at every n.
    """
    params = fixed_log_hubs(algorithm, logarithm, Dense(n)).params
    assert isinstance(params, Hubs3Params | Hubs5Params)
    heavy = params.threshold if isinstance(params, Hubs3Params) else params.heavy
    doublings = (n // 2 // heavy).bit_length() - 1
    return fixed_log_hubs(algorithm, logarithm, Dense(n, heavy << doublings))


class Ring(Formula):
    """A graph in which a scan that waits for a shared center cannot stop early.

    Vertex v lists v + 1, …, v + reach, and then v - reach, …, v - 1, modulo n. So only the vertices
    just before x have x early in their lists, and they come last in the list of x.
    """

    def __init__(self, n: int, reach: int) -> None:
        require_range("reach", reach, 1, (n - 1) // 2)
        self.n, self.max_degree, self.edge_count = n, 2 * reach, n * reach
        self._reach = reach

    def degree(self, v: int, /) -> int:
        """The number of neighbours of `v`."""
        return self.max_degree

    def neighbor(self, v: int, i: int, /) -> int | None:
        """The neighbour at position `i` of `v`, or None past the end."""
        if not 0 <= i < self.max_degree:
            return None
        return (v + i + 1 if i < self._reach else v + i - self.max_degree) % self.n

    def index(self, u: int, v: int, /) -> int | None:
        """The position of `v` in `u`'s list, or None if they are not adjacent."""
        ahead = (v - u) % self.n
        if not ahead or not 0 <= v < self.n:
            return None
        if ahead <= self._reach:
            return ahead - 1
        return self.max_degree - (self.n - ahead) if self.n - ahead <= self._reach else None


class GraphFamily(NamedTuple):
    """A kind of graph with one member for each n, and its name in tables."""

    name: str
    graph: Callable[[int], Formula]


def _degree(n: int, exponent: str, times: int = 1) -> int:
    """times · n^exponent as an even number that is not above a threshold of the same formula."""
    return ceil(times * power(n, Fraction(exponent))) // 2 * 2


def _words(exponent: str, times: int = 1) -> str:
    return f"{times if times > 1 else ''}n^({exponent})"


def circulant(exponent: str, times: int = 1) -> GraphFamily:
    """Circulants of degree times · n^exponent, with pseudorandom differences."""
    return GraphFamily(
        f"circulant {_words(exponent, times)}", lambda n: Dense(n, _degree(n, exponent, times))
    )


def ring(exponent: str, times: int = 1) -> GraphFamily:
    """Circulants of degree times · n^exponent, with consecutive differences."""
    return GraphFamily(
        f"ring {_words(exponent, times)}",
        lambda n: Ring(n, min(_degree(n, exponent, times), n - 1) // 2),
    )


def two_classes(exponent: str) -> GraphFamily:
    """Graphs in which half of the vertices have degree n^exponent, and half 3/2 of that.

    A third of the edges of the first kind lead to the second, so most find a representative.
    """

    def graph(n: int) -> Formula:
        low, most = _degree(n, exponent), n // 2 - 1
        return Skewed(n, min(3 * low // 2, most), min(low, most), classes=2)

    return GraphFamily(f"two classes {_words(exponent)}", graph)


def expander(degree: int) -> GraphFamily:
    """Expanders of this degree, in which the searches of neighbours barely overlap."""
    return GraphFamily(f"expander {degree}", lambda n: Regular(n, degree))


FOR_SPANNER3 = (circulant("1/2", 2),)
"""Graphs on which spanner3 has the most candidate centers, and few cluster members in a bucket."""
FOR_SPANNER5 = (circulant("2/3"), two_classes("2/3"))
"""Graphs on which spanner5's subset rule scans most, and on which it uses representatives."""
FOR_K2 = (expander(3), expander(4))
"""Graphs for k2. A search grows by whole layers, so at low degree its cost grows most smoothly."""
FOR_HUBS3 = (circulant("1/2", 4), circulant("1/2", 8))
"""Graphs for hubs3 with ln n fixed at 1: the hub rule's longest lists, and degree class 1."""
FOR_HUBS5 = (circulant("1/3", 2), *FOR_SPANNER5)
"""Graphs for hubs5 with ln n fixed at 1: the hub rule's longest lists, and spanner5's graphs."""
