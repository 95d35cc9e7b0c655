"""What every run must keep, on every tape. docs/reference/bounds.md derives each formula.

The paper states its results in Õ notation and with high probability, and no single run can
contradict such a statement. Each bound here is an explicit number for one case, so one run can.
A tape that is unlucky gets a larger bound and is not excused.

Three things are bounded:

- the stretch: how far apart the ends of each edge may lie in the spanner;
- the size: how many edges the spanner may have;
- the probes: what a query on each edge may cost, with nothing remembered from other queries.

The invariant is that a bound follows from the graph, the parameters and the tape, and never from
the output under test. An implementation therefore cannot raise its own bounds.

A case passes through in two steps. The specification computes its `structure`, and the module here
of the same algorithm has `bounds(structure)`, which gives a `Bounds`. The gate then measures an
implementation's spanner and counts its probes, and compares. That the bounds are usually as small
as the paper says is a separate, statistical claim.
"""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

from localspan_spec.model.graph import Edge


@dataclass(frozen=True)
class Bounds:
    """The bounds of one case.

    Examples
    --------
    >>> bounds = Bounds(stretch=lambda e: 3, size=10, probes=lambda e: 40)
    >>> bounds.stretch(Edge(0, 1))
    3
    """

    stretch: Callable[[Edge], int | Fraction]
    """The most hops between the ends of this edge in the spanner."""
    size: int
    """The most edges in the spanner."""
    probes: Callable[[Edge], int]
    """The most probes for a query on this edge, with nothing remembered."""
    all_neighbors: Callable[[Edge], int] | None = None
    """The most all-neighbours queries, for an algorithm whose theorem counts them."""


def ceil_div(dividend: int, divisor: int) -> int:
    """⌈dividend / divisor⌉."""
    return -(-dividend // divisor)
