"""What an implementation does on a counterexample, gathered once for every view of it."""

import json
from collections.abc import Iterator, Mapping, Sequence, Set
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice
from math import inf
from typing import NamedTuple

from localspan.local.neighborhoods import neighbors_at
from localspan.oracle import Oracle
from localspan_check.algorithms.entry import Entry
from localspan_check.algorithms.registry import entry_named
from localspan_check.harness.case import OracleCase, Solution
from localspan_check.harness.expectation import Expectation
from localspan_check.harness.implementation import ImplementationUnderTest, UntestableError
from localspan_check.harness.meter import Meter, Probe, RecordingMeter, RunawayError
from localspan_check.harness.paths import outward
from localspan_check.harness.results import Halted, Property, Violation
from localspan_check.harness.scene import Scene
from localspan_check.harness.selection import Fuel, Listed, OutOfFuelError, Stratified
from localspan_check.harness.trial import Reply, Trial
from localspan_check.run.examine import Examination, examine
from localspan_check.run.shrink.counterexamples import focus_of, has_many_edges
from localspan_spec.algorithms.kept import Kept
from localspan_spec.bounds import Bounds
from localspan_spec.model.graph import Edge, Vertex, edge

_SECONDS = 3
"""If asking every edge again would take more seconds than this, a sample is asked."""
_SECONDS_FOR_VALUES = 2
_MOST_EDGES = 40
_MOST_OF_A_LIST = 12
_OF_THE_RULES = (
    Property.AGREEMENT,
    Property.RULE,
    Property.SYMMETRY,
    Property.STRETCH,
    Property.SIZE,
)
"""The failures that a wrong intermediate value may explain."""


class WatchedQuery(NamedTuple):
    """One query on a fresh instance, with the probes that it made."""

    ends: tuple[Vertex, Vertex]
    reply: Reply | str
    """The reply, or else why there was none."""
    probes: Sequence[Probe]
    messages: int = 0
    """The number of lines in which a client sent the probes."""


@dataclass
class Evidence:
    """What is known of one failure. Fields stay empty if the implementation stops answering."""

    case: OracleCase
    violation: Violation
    scene: Scene
    """The clusters and vertex roles that the specification computes, for prose and pictures."""
    expectation: Expectation | None = None
    solution: Solution | None = None
    specified: Kept | None = None
    """The right answers; None if the implementation need not give them, or they are unknown."""
    bounds: Bounds | None = None
    kept: Set[Edge] | None = None
    """The implementation's spanner; None if it gave none, or if the case is a large one."""
    is_sampled: bool = False
    """Whether most edges were not asked, and so count as specified, or else as kept."""
    queries: Sequence[WatchedQuery] = ()
    others: Sequence[Violation] = ()
    """The other properties that fail on this case."""
    values: Sequence[str] = ()
    """Sentences on the intermediate values that the implementation offers."""
    caveat: str = ""
    """Why some evidence is missing, or does not match the violation."""

    @property
    def entry(self) -> Entry:
        """The entry of the case's algorithm."""
        return entry_named(self.case.algorithm.name)

    @property
    def edge(self) -> Edge | None:
        """The pair that the violation names, if that is an edge of the graph."""
        pair = self.violation.edge
        return edge(*pair) if pair and self.case.oracle.index(*pair) is not None else None


def gather(
    case: OracleCase,
    violation: Violation,
    implementation: ImplementationUnderTest,
    examined: Examination | None,
) -> Evidence:
    """Collect evidence on a violation. The case is run again unless `examined` is given."""
    evidence = Evidence(case, violation, Scene())
    try:
        if examined := examined or _examined_again(evidence, implementation):
            _take_in(evidence, examined)
    except UntestableError as error:
        evidence.caveat = f"The implementation could not be asked again: {error.message}"
    finally:
        implementation.close()
    return evidence


def _examined_again(
    evidence: Evidence, implementation: ImplementationUnderTest
) -> Examination | None:
    """Ask every edge if that is quick, and otherwise the failing edge and little else."""
    case, e = evidence.case, evidence.edge
    if case.explicit is None:
        if e is None or e not in case.asked:
            return None
        return examine(replace(case, asked=[e]), implementation, edges=Listed(repeats=False))
    if not has_many_edges(case.explicit):
        with suppress(OutOfFuelError):
            fuel = Fuel(_SECONDS * implementation.probes_per_second)
            return examine(case, implementation, fuel=fuel)
    sample = Stratified(0, focus=focus_of(case.explicit, evidence.violation))
    return examine(case, implementation, edges=sample)


def _take_in(evidence: Evidence, examined: Examination) -> None:
    case, failing, trial = evidence.case, evidence.violation.property, examined.trial
    evidence.others = [v for v in examined.violations if v.property != failing]
    if trial is None:
        return
    trial.fuel.most = inf
    evidence.expectation, evidence.solution = examined.expectation, trial.solution
    evidence.specified, evidence.bounds = trial.specified, trial.bounds
    if trial.solution is not None and case.solvable is not None:
        if case.explicit is None:
            focus = evidence.edge and case.solvable.edge_for(evidence.edge)
        else:
            focus = focus_of(case.explicit, evidence.violation)
        evidence.scene = evidence.entry.scene(case.solvable.case, focus, trial.solution)
    is_thorough = case.explicit is not None and not trial.selection.is_sample
    if is_thorough and len(evidence.others) == len(examined.violations):
        evidence.caveat = "Asked again, the implementation did not fail in this way."
        if not trial.implementation.answers_queries:
            evidence.caveat += (
                " Either it has randomness that does not come from the seed, or it keeps something "
                "from one graph to the next, in which case it passes with --isolate."
            )
    if failing == Property.WHOLE:
        evidence.kept = trial.built if failing in examined.results else None
        return
    if not trial.implementation.answers_queries:
        evidence.kept = trial.built if trial.sizes else None
        return
    if case.explicit is not None:
        with suppress(Halted):
            evidence.kept = trial.kept
            evidence.is_sampled = len(trial.forward) < case.graph.edge_count
    if (pair := evidence.violation.edge) is not None:
        budget = trial.bounds.probes(evidence.edge) if evidence.edge else 0
        u, v = pair
        orders = [(u, v), (v, u)] if failing == Property.SYMMETRY else [(u, v)]
        evidence.queries = [_watched(trial, ends, budget) for ends in orders]
    if evidence.edge and trial.specified is not None and failing in _OF_THE_RULES:
        evidence.values = _about_values(trial, evidence.edge)


def _watched(trial: Trial, ends: tuple[Vertex, Vertex], budget: int) -> WatchedQuery:
    meter = RecordingMeter(trial.oracle, trial.probe_limit(budget))
    try:
        reply: Reply | str = trial.ask(*ends, meter)
    except Halted as halt:
        reply = halt.violation.message
    return WatchedQuery(ends, reply, meter.log, meter.messages)


def _about_values(trial: Trial, failing: Edge) -> list[str]:
    """Sentences on the first intermediate value that the implementation gets wrong, if it has any.

    Values are compared in the order in which they arise, and then by distance from the edge.
    """
    case, oracle, implementation = trial.case, trial.oracle, trial.implementation
    reference = entry_named(case.algorithm.name).local_values
    left = _SECONDS_FOR_VALUES * implementation.probes_per_second
    wrong: list[tuple[int, str]] = []
    compared: dict[str, None] = {}
    edges = 0
    for e in _edges_near(oracle, failing) if reference else ():
        meter = Meter(oracle, left)
        try:
            if not (offered := implementation.intermediate_values(meter, e)) or reference is None:
                break
            right = reference(Meter(oracle, 10 * left), case.params, case.tape, e)
            wrong += _differences(e, offered, right)
        except (RunawayError, UntestableError):
            break
        except (Exception, SystemExit) as error:
            return [f"Asked for its values on the edge {tuple(e)}, it failed: {error}"]
        compared |= dict.fromkeys(name for name in right if name in offered)
        edges, left = edges + 1, left - meter.probes
    if wrong:
        return [min(wrong, key=lambda difference: difference[0])[1]]
    nearest = "this edge" if edges == 1 else f"the {edges} nearest edges"
    agreeing = f"Its values are right ({', '.join(compared)}) on {nearest}."
    return [agreeing] if compared else []


def _edges_near(oracle: Oracle, failing: Edge) -> list[Edge]:
    def some_neighbors(v: Vertex) -> Iterator[Vertex]:
        return neighbors_at(oracle, v, range(min(oracle.degree(v), _MOST_OF_A_LIST)))

    near = islice(outward(some_neighbors, failing, fair=True), _MOST_EDGES)
    edges = (edge(v, u) for v, _ in near for u in some_neighbors(v))
    return list(dict.fromkeys([failing, *edges]))[:_MOST_EDGES]


def _differences(
    e: Edge, offered: Mapping[str, object], right: Mapping[str, object]
) -> Iterator[tuple[int, str]]:
    for rank, name in enumerate(right):
        given, expected = _plain(offered.get(name, right[name])), _plain(right[name])
        about = f"the edge {tuple(e)}"
        is_of_ends = name != "colour" and isinstance(given, list) and len(given) == 2
        if is_of_ends and isinstance(given, list) and isinstance(expected, list):
            given, expected = (
                [sorted(x) if isinstance(x, list) else x for x in pair]
                for pair in (given, expected)
            )
            end = int(given[0] == expected[0])
            about, given, expected = f"vertex {e[end]}", given[end], expected[end]
        if given != expected:
            yield (
                rank,
                (
                    f"The first that is wrong is `{name}`, of {about}: "
                    f"it gives {json.dumps(given):.200}, "
                    f"but the reference has {json.dumps(expected):.200}."
                ),
            )


def _plain(value: object) -> object:
    """Round-trip a value through JSON, so that it compares as a client's value would."""
    return json.loads(json.dumps(value, default=list))
