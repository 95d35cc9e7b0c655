"""Shrinking a counterexample, so that the same property still fails."""

from localspan_check.gate.outcome import Counterexample
from localspan_check.properties.examine import examine
from localspan_check.properties.results import Property, Violation
from localspan_check.properties.trial import Sample
from localspan_check.shrink.search import shrink
from localspan_check.subject import Subject
from localspan_spec.model.case import Case
from localspan_spec.model.case_format import from_document, to_document
from localspan_spec.model.graph import Edge, edge

_MOST_EDGES_ASKED = 300
"""On a larger graph, only the edge of the witness is asked."""


def minimised(found: Counterexample, subject: Subject) -> Counterexample:
    """The shrunk counterexample; the one given, if it does not fail again."""
    case, failing = from_document(found.case), found.violation.property
    for focus in (focus_of(case, found.violation), None):
        if _violation(case, focus, subject, failing) is not None:
            break
    else:
        return found

    def fails(candidate: Case, place: Edge | None) -> bool:
        lost = focus is not None and place is None and _is_large(candidate)
        return not lost and _violation(candidate, place, subject, failing) is not None

    small = shrink(case, fails, focus)
    violation = _violation(small.case, small.focus, subject, failing)
    if violation is None:
        return found
    return Counterexample(to_document(small.case), violation, found.origin, small.minimal)


def focus_of(case: Case, violation: Violation) -> Edge | None:
    """An edge that shows the violation when it alone is asked, if one is likely to."""
    neighbors = case.graph.neighbors
    if violation.edge is not None and violation.edge[1] in neighbors[violation.edge[0]]:
        return edge(*violation.edge)
    if violation.vertex is not None and neighbors[violation.vertex]:
        return edge(violation.vertex, neighbors[violation.vertex][0])
    return None


def _is_large(case: Case) -> bool:
    return len(case.graph.edges) > _MOST_EDGES_ASKED


def _violation(
    case: Case, focus: Edge | None, subject: Subject, failing: Property
) -> Violation | None:
    sample = Sample([focus], 1) if focus is not None and _is_large(case) else None
    # An error may come from any pass, so that one property is not enough to meet it again.
    properties = None if failing is Property.ANSWERS else {failing}
    result = examine(case, subject, properties, sample).results.get(failing)
    return None if result is None else result.violation
