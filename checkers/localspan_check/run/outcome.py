"""What a task found, as plain data that can cross a process boundary or be stored."""

import msgspec

from localspan_check.algorithms.registry import entry_named
from localspan_check.harness.case_format import AnyDocument, to_document
from localspan_check.harness.coverage import Tally, add_to, count, raise_to
from localspan_check.harness.results import DeclaredRun, Violation
from localspan_check.run.examine import Examination
from localspan_check.status import Status


class Unshrunk(msgspec.Struct, frozen=True):
    """A failure as it was first met, before it was shrunk."""

    vertices: int
    edges: int
    violation: Violation
    labels: tuple[str, ...] = ()
    """What the user's file calls the vertices that the violation names."""


class Counterexample(msgspec.Struct, frozen=True):
    """A case on which a property fails. Every report is a view of this."""

    case: AnyDocument
    violation: Violation
    origin: str
    """Where the case came from, in a few words."""
    minimal: bool = False
    """Whether the case has been shrunk until no single removal still fails."""
    labels: tuple[str, ...] = ()
    """What the user's file calls each vertex, if the graph came from one."""
    unshrunk: Unshrunk | None = None
    border: str = ""
    """For a large case: a sentence on the size at which its family starts to fail."""


class Finding(msgspec.Struct, frozen=True):
    """The result of a check that is no search over cases: a proof, a statistical test."""

    name: str
    status: Status
    detail: str


class GraphRun(msgspec.Struct, frozen=True):
    """One algorithm under one profile on a real graph, measured against its bounds."""

    graph: str
    algorithm: str
    profile: str
    edges: int
    asked: int
    """The number of edges that were asked."""
    kept: int
    size_bound: int
    stretch: int | float | None
    """The greatest stretch of any edge; None if the ends of some edge are not connected."""
    stretch_bound: int | float
    """The bound on the stretch of the edge with the longest detour."""
    probes: int
    """The most probes that one query made."""
    probe_budget: int
    """The budget of the query that made the most probes."""
    unused_rules: tuple[str, ...]


class Outcome(msgspec.Struct):
    """The tallies, counterexamples and findings of one task, or of several merged."""

    tallies: dict[str, Tally] = {}
    """A tally for each algorithm."""
    counterexamples: list[Counterexample] = []
    findings: list[Finding] = []
    runs: list[GraphRun] = []
    declared: list[DeclaredRun] = []
    stopped: Finding | None = None
    """Why the implementation could not be tested any further."""
    stopped_on: AnyDocument | None = None
    """The case that was being examined when the run stopped."""

    def record(self, examined: Examination, origin: str, *, situations: bool = True) -> bool:
        """Count a case, keep it if it is a counterexample, and say whether all properties held.

        `origin` says where the case came from. Looking for `situations` takes time, so engines that
        have no such goals turn it off.
        """
        case, results, trial = examined.case, examined.results, examined.trial
        tally = self.tallies.setdefault(case.algorithm.name, Tally())
        tally.cases += 1
        raise_to(tally.largest, {"vertices": case.graph.n, "degree": case.graph.max_degree})
        count(tally.tried, results)
        count(tally.non_vacuous, (name for name in results if results[name].non_vacuous))
        count(tally.failed, (name for name in results if results[name].violation))
        if trial is not None and (sizes := trial.sizes):
            add_to(tally.sizes, sizes)
            percent = 100 * sizes["kept"] // max(1, sizes["greedy"])
            raise_to(tally.largest, {"percent of greedy": percent})
        if case.explicit is None:
            count(tally.expectations, [examined.expectation.name])
        if violations := examined.violations:
            self.counterexamples.append(Counterexample(to_document(case), violations[0], origin))
        elif case.explicit is not None and trial is not None and trial.solution is not None:
            reasons = {trial.solution.kept.get(e, ()) for e in trial.forward}
            count(tally.alone, sorted(rules[0] for rules in reasons if len(rules) == 1))
            goals = entry_named(case.algorithm.name).coverage_goals if situations else {}
            structure = trial.solution.structure
            count(tally.situations, (name for name in goals if goals[name](structure)))
        return not violations

    def add(self, other: "Outcome") -> None:
        """Merge another task's outcome into this one."""
        for algorithm, tally in other.tallies.items():
            self.tallies.setdefault(algorithm, Tally()).add(tally)
        self.counterexamples += other.counterexamples
        self.findings += other.findings
        self.runs += other.runs
        self.declared += other.declared
        if self.stopped is None:
            self.stopped, self.stopped_on = other.stopped, other.stopped_on

    @property
    def is_violated(self) -> bool:
        """Whether some claim was seen to be false."""
        return bool(self.counterexamples) or any(f.status is Status.VIOLATED for f in self.findings)
