"""What an implementation does on a counterexample, gathered once for every view of it."""

from collections.abc import Sequence, Set
from contextlib import suppress
from dataclasses import dataclass
from math import inf
from typing import NamedTuple

from localspan_check.algorithms.entry import Entry
from localspan_check.algorithms.registry import entry_named
from localspan_check.harness.examine import Examination, examine
from localspan_check.harness.implementation import ImplementationUnderTest, UntestableError
from localspan_check.harness.meter import Probe, RecordingMeter
from localspan_check.harness.results import Halted, Property, Violation
from localspan_check.harness.scene import Scene
from localspan_check.harness.trial import Fuel, OutOfFuelError, Questions, Reply
from localspan_check.reports.values import about_values
from localspan_check.run.shrink.recheck import examine_sample, focus_of, is_large
from localspan_spec.algorithms.kept import Kept
from localspan_spec.bounds import Bounds
from localspan_spec.model.case import Case
from localspan_spec.model.graph import Edge, Vertex, edge

_SECONDS = 3
"""If to ask every edge again would take longer, a sample is asked."""

OF_THE_RULES = (
    Property.AGREEMENT,
    Property.RULE,
    Property.SYMMETRY,
    Property.STRETCH,
    Property.SIZE,
)
"""The failures that a wrong intermediate value may explain."""


class Query(NamedTuple):
    """One query on a fresh instance, watched."""

    ends: tuple[Vertex, Vertex]
    reply: Reply | str
    """Or why there was none."""
    probes: Sequence[Probe]
    messages: int = 0
    """The lines in which a client sent them."""


@dataclass
class Evidence:
    """Whatever could be found out. An implementation may stop answering at any point."""

    case: Case
    violation: Violation
    scene: Scene
    specified: Kept | None = None
    """None if the implementation is not held to the specification, or if that failed."""
    bounds: Bounds | None = None
    kept: Set[Edge] | None = None
    """The implementation's spanner; None if it did not give one."""
    is_sampled: bool = False
    """Whether most edges were not asked, and so count as specified, or else as kept."""
    queries: Sequence[Query] = ()
    others: Sequence[Violation] = ()
    """The other properties that fail on this case."""
    values: Sequence[str] = ()
    """Sentences on the intermediate values that the implementation offers."""
    trouble: str = ""
    """Why some of this is missing or does not match the violation."""

    @property
    def entry(self) -> Entry:
        """That of the case's algorithm."""
        return entry_named(self.case.algorithm.name)

    @property
    def edge(self) -> Edge | None:
        """The witness, if it is an edge of the graph."""
        pair = self.violation.edge
        return edge(*pair) if pair and pair[1] in self.case.graph.neighbors[pair[0]] else None


def gather(
    case: Case,
    violation: Violation,
    implementation: ImplementationUnderTest,
    examined: Examination | None,
) -> Evidence:
    """Put the case to the implementation again, unless it has just been `examined`."""
    evidence = Evidence(case, violation, Scene())
    focus = focus_of(case, violation)
    try:
        if examined is None and not is_large(case):
            with suppress(OutOfFuelError):
                examined = examine(
                    case, implementation, fuel=Fuel(_SECONDS * implementation.probes_per_second)
                )
        _take_in(evidence, examined or examine_sample(case, implementation, focus, 0), focus)
    except UntestableError as error:
        evidence.trouble = f"The implementation could not be asked again: {error.message}"
    finally:
        implementation.close()
    return evidence


def _take_in(evidence: Evidence, examined: Examination, focus: Edge | None) -> None:
    failing, trial = evidence.violation.property, examined.trial
    evidence.others = [v for v in examined.violations if v.property != failing]
    if trial is None:
        return
    trial.fuel.most = inf
    evidence.specified, evidence.bounds = trial.specified, trial.bounds
    if trial.specified is not None:
        evidence.scene = evidence.entry.scene(evidence.case, focus, examined.solution)
    if trial.sample is None and len(evidence.others) == len(examined.violations):
        evidence.trouble = "Asked again, the implementation did not fail in this way."
    if failing == Property.WHOLE:
        if failing in examined.results:
            evidence.kept = trial.implementation.whole(evidence.case)
        return
    with suppress(Halted):
        evidence.kept = trial.kept
        evidence.is_sampled = len(trial.forward) < len(evidence.case.graph.edges)
    if (pair := evidence.violation.edge) is not None:
        budget = trial.bounds.probes(evidence.edge) if evidence.edge else 0
        u, v = pair
        orders = [(u, v), (v, u)] if failing == Property.SYMMETRY else [(u, v)]
        evidence.queries = [watched(trial, ends, budget) for ends in orders]
    if evidence.edge and trial.specified is not None and failing in OF_THE_RULES:
        evidence.values = about_values(
            evidence.case, trial.oracle, trial.implementation, evidence.edge
        )


def watched(trial: Questions, ends: tuple[Vertex, Vertex], budget: int) -> Query:
    """Ask a fresh instance, and note each probe."""
    meter = RecordingMeter(trial.oracle, trial.probe_limit(budget))
    try:
        reply: Reply | str = trial.ask(*ends, meter)
    except Halted as halt:
        reply = halt.violation.message
    return Query(ends, reply, meter.log, meter.messages)
