"""The circuit of Algorithm 1 against the text's implementation, with no solver."""

from collections import Counter
from dataclasses import replace
from random import Random

import pytest

from localspan_check.paper.bounded import FALSE, TRUE, Circuit, graph_inputs
from localspan_check.paper.errata import ERRATA, smt, stored_cases
from localspan_check.paper.errata.defects import REPAIRED, VERBATIM, Defect
from localspan_check.paper.errata.printed.spanner3 import Algorithm1
from localspan_check.paper.errata.reproduction import set_aside
from localspan_spec.model.graph import Graph
from localspan_spec.model.params import Spanner3Params
from localspan_spec.model.tapes import PerClass, Spanner3Tape

DEFECTS = (Defect.CENTER_EDGE, Defect.BUCKET_WITNESS)
READINGS = (REPAIRED, VERBATIM, *(frozenset([defect]) for defect in DEFECTS))


def folded(case):
    """The formula on this case renumbered by degree, and the case that it reads back."""
    graph = case.graph
    order = sorted(graph.vertices, key=graph.degree)
    rows = [[order.index(u) for u in graph.neighbors[v]] for v in order]
    true = graph_inputs(Graph.from_lists(rows))
    for c in range(1, graph.n):
        true |= {("centers", (c, i)) for i, x in enumerate(order) if x in case.tape.centers[c]}
    formula = smt.Algorithm1Circuit(Circuit(true), graph.n, case.params)
    formula.require_fair()
    return formula, formula.case(true)


def varied(case, random):
    """Other orders, parameters and centers on the same graph, since most random graphs tie."""
    graph = Graph.from_lists([random.sample(row, len(row)) for row in case.graph.neighbors])
    params = Spanner3Params(random.randint(1, 3), random.randint(2, 8))
    class_of = [random.randint(0, 3 if params.threshold == 1 else 2) for _ in graph.vertices]
    centers = (frozenset(x for x in graph.vertices if class_of[x] == c) for c in (1, 2, 3))
    return replace(case, graph=graph, params=params, tape=Spanner3Tape(PerClass(tuple(centers))))


@pytest.mark.parametrize("defect", DEFECTS)
def test_the_circuit_admits_just_the_fair_cases_and_keeps_the_edges_of_the_text(defect):
    erratum, random, seen = ERRATA[defect], Random(0), Counter()
    stored = stored_cases(erratum)
    for drawn in (*stored, *(varied(case, random) for case in stored for _ in range(150))):
        formula, case = folded(drawn)
        fair = not any(set_aside(erratum, drawn))
        assert (FALSE not in formula.c.required) == fair, drawn
        seen["unfair"] += not fair
        for unrepaired in READINGS if fair else ():
            kept = {e for e in formula.g.pairs if formula.keeps(*e, unrepaired) == TRUE}
            assert kept == Algorithm1(case, unrepaired).edges(), (case, unrepaired)
            seen["dropping"] += len(kept) < len(case.graph.edges)
    assert min(seen["unfair"], seen["dropping"]) >= 20, seen
