"""The large cases of spanner3 and spanner5, under a hub rule that leaves their edges alone."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import TypeVar, cast

from localspan_check.algorithms.entry import Entry
from localspan_check.algorithms.hubs.variants import Variant
from localspan_check.choices import Choices
from localspan_check.generate.families import Built, Family
from localspan_check.generate.large_cases import PROFILED, SPREAD
from localspan_check.harness.case import OracleCase, SourceCase
from localspan_check.harness.graphs import SparseGraph
from localspan_spec.model.graph import Edge, Graph, Vertex, edge
from localspan_spec.model.params import HubParams

_Item = TypeVar("_Item", bound=Vertex | range)

FIRST_NEIGHBOR = HubParams(stretch=3, hubs=1, degree_per_hub=1, scan=1)
"""The one hub of each vertex is the first in its list, which costs the same at any degree."""


def _reordered(v: Vertex, row: Sequence[_Item], asked: Sequence[Edge]) -> tuple[_Item, ...]:
    """With the first two exchanged, if an edge that is asked would lead to the hub."""
    if len(row) > 1 and isinstance(first := row[0], int) and edge(v, first) in asked:
        return (row[1], row[0], *row[2:])
    return tuple(row)


def _gadget_reordered(case: OracleCase) -> OracleCase:
    graph, small = cast("SparseGraph", case.graph), case.source
    rows = {v: _reordered(v, row, case.asked) for v, row in graph.rows.items()}
    if small is not None:
        asked = [small.edge_for(e) for e in case.asked]
        lists = (_reordered(v, row, asked) for v, row in enumerate(small.case.graph.neighbors))
        small = SourceCase(replace(small.case, graph=Graph(tuple(lists))), small.ids)
    return replace(case, graph=SparseGraph(graph.n, rows), source=small)


def _is_left_to_the_paper(variant: Variant, case: OracleCase, e: Edge) -> bool:
    """In the large case and in the small one, whose hubs may differ."""
    graph, small = cast("SparseGraph", case.graph), case.source
    if min(map(graph.degree, e)) <= getattr(case.params, variant.light):
        return False
    if small is not None:
        u, v = small.edge_for(e)
        if small.case.graph.neighbors[u][0] == v or small.case.graph.neighbors[v][0] == u:
            return False
    return 0 not in (graph.index(e.low, e.high), graph.index(e.high, e.low))


def _build(variant: Variant, family: Family, entry: Entry, choices: Choices, size: int) -> Built:
    built = family.build(variant.base, choices, size)
    # In a random case, the order of every list may matter.
    case = built.case if family.is_random else _gadget_reordered(built.case)
    small = case.source and SourceCase(
        variant.case(case.source.case, FIRST_NEIGHBOR), case.source.ids
    )
    params = variant.params(case.params, FIRST_NEIGHBOR)
    asked = [e for e in case.asked if _is_left_to_the_paper(variant, case, e)]
    return built._replace(
        case=OracleCase(variant.algorithm, case.graph, params, case.tape, asked, small)
    )


def inherited(variant: Variant) -> Iterator[Family]:
    """With their quantities and their savings, which a run confirms anew.

    The reference has met each of them already, with the same code for the paper's rules.
    """
    assert variant.base.extras.large is not None
    for family in variant.base.extras.large():
        if family not in (SPREAD, PROFILED):
            savings = {
                name: type(wasteful.__name__, (variant.procedure, wasteful), {})
                for name, wasteful in family.savings.items()
            }
            build = partial(_build, variant, family)
            yield replace(family, build=build, savings=savings, spares_reference=True)
