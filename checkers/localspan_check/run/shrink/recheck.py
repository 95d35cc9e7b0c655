"""Examining a case again, at a cost that suits its size."""

from collections.abc import Set
from contextlib import suppress

from localspan_check.algorithms.registry import entry_named
from localspan_check.harness.examine import Examination, examine
from localspan_check.harness.implementation import ImplementationUnderTest
from localspan_check.harness.results import Property, Violation
from localspan_check.harness.selection import stratified
from localspan_check.harness.trial import Fuel, Sample
from localspan_spec.model.case import Case
from localspan_spec.model.graph import Edge, Vertex, edge

MOST_EDGES_ASKED = 1000
"""Up to so many edges, a saved case is replayed in full."""

OF_ALL_ANSWERS = frozenset({Property.STRETCH, Property.SIZE})
"""A sample of an implementation's answers says little about these."""


def is_large(case: Case) -> bool:
    """Whether asking every edge may take too long."""
    return sum(map(len, case.graph.neighbors)) > 2 * MOST_EDGES_ASKED


def witnesses(violation: Violation) -> tuple[Vertex, ...]:
    """The two vertices that a violation names, or the one, or none."""
    return violation.edge or (() if violation.vertex is None else (violation.vertex,))


def focus_of(case: Case, violation: Violation) -> Edge | None:
    """An edge that shows the violation when it alone is asked, if one is likely to."""
    neighbors = case.graph.neighbors
    if violation.edge is not None and violation.edge[1] in neighbors[violation.edge[0]]:
        return edge(*violation.edge)
    if violation.vertex is not None and neighbors[violation.vertex]:
        return edge(violation.vertex, neighbors[violation.vertex][0])
    return None


def examine_sample(
    case: Case,
    implementation: ImplementationUnderTest,
    focus: Edge | None,
    allowance: int,
    properties: Set[str] | None = None,
    fuel: Fuel | None = None,
) -> Examination:
    """Ask the focus, and then edges of every rule until so many probes are spent."""
    solution = None
    if Property.AGREEMENT in implementation.properties:
        # `examine` meets an error of the specification again, and makes a violation of it.
        with suppress(Exception):
            solution = entry_named(case.algorithm.name).solve(case)
    else:
        # Nothing speaks for the edges that are not asked.
        properties = (
            set(implementation.properties if properties is None else properties) - OF_ALL_ANSWERS
        )
    dealt = stratified(case.graph, solution.kept if solution else {}, 0, allowance)
    edges = dealt.edges if focus is None else [focus, *(e for e in dealt.edges if e != focus)]
    least = 1 if properties is not None and focus is not None else dealt.least + 1
    return examine(
        case, implementation, properties, Sample(edges, least, allowance), solution, fuel
    )
