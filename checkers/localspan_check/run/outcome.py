"""What a task found, as plain data that can cross a process boundary or be stored."""

from collections.abc import Iterable, Mapping

import msgspec

from localspan_check.algorithms.registry import entry_named
from localspan_check.harness.case_format import AnyDocument, to_document
from localspan_check.harness.examine import Examination
from localspan_check.harness.expectation import LargeExamination
from localspan_check.harness.results import Violation
from localspan_check.harness.survey import DeclaredRun
from localspan_check.status import Status


def count(counts: dict[str, int], names: Iterable[str]) -> None:
    """Add 1 for each name."""
    for name in map(str, names):
        counts[name] = counts.get(name, 0) + 1


def raise_to(records: dict[str, int], values: Mapping[str, int]) -> None:
    """Keep the greater value of each name."""
    for name, value in values.items():
        records[name] = max(value, records.get(name, 0))


class Tally(msgspec.Struct):
    """How far the cases of one algorithm exercised it. Most figures are numbers of cases."""

    cases: int = 0
    tried: dict[str, int] = {}
    """By property."""
    non_vacuous: dict[str, int] = msgspec.field(default_factory=dict, name="at_risk")
    """By property: those in which it could have failed."""
    failed: dict[str, int] = {}
    """By property."""
    alone: dict[str, int] = {}
    """By rule: those in which it was the only reason for some edge."""
    shapes: dict[str, int] = {}
    """By shape."""
    judges: dict[str, int] = {}
    """The large cases, by who said what is right."""
    largest: dict[str, int] = {}
    """Over all cases: the most vertices, the greatest degree, and the most of a probe budget."""
    reach: dict[str, int] = {}
    """By quantity: the largest value on which an answer depended."""

    def record(self, examined: Examination | LargeExamination, *, shapes: bool) -> None:
        """Count one more case."""
        results, graph = examined.results, examined.case.graph
        self.cases += 1
        raise_to(self.largest, {"vertices": graph.n, "degree": graph.max_degree})
        count(self.tried, results)
        count(self.non_vacuous, (name for name in results if results[name].non_vacuous))
        count(self.failed, (name for name in results if results[name].violation))
        if isinstance(examined, LargeExamination):
            count(self.judges, [examined.judge])
            return
        if (solution := examined.solution) is None or examined.violations:
            return
        trial = examined.trial
        asked = trial.forward if trial and trial.sample else solution.kept
        reasons = {solution.kept.get(e, ()) for e in asked}
        count(self.alone, sorted(rules[0] for rules in reasons if len(rules) == 1))
        if shapes:
            known = entry_named(examined.case.algorithm.name).shapes
            count(self.shapes, (name for name in known if known[name](solution.structure)))

    def add(self, other: "Tally") -> None:
        """Count another's cases too."""
        self.cases += other.cases
        raise_to(self.largest, other.largest)
        raise_to(self.reach, other.reach)
        for field in ("tried", "non_vacuous", "failed", "alone", "shapes", "judges"):
            own = getattr(self, field)
            for name, number in getattr(other, field).items():
                own[name] = own.get(name, 0) + number


class Unshrunk(msgspec.Struct, frozen=True):
    """The failure as it was first met."""

    vertices: int
    edges: int
    violation: Violation
    labels: tuple[str, ...] = ()
    """What the user's file calls the vertices of its witness."""


class Counterexample(msgspec.Struct, frozen=True):
    """A case on which a property fails. Every report is a view of this."""

    case: AnyDocument
    violation: Violation
    origin: str
    """Where it was found, in a few words."""
    minimal: bool = False
    """Whether it has been shrunk until no single removal still fails."""
    labels: tuple[str, ...] = ()
    """What the user's file calls each vertex, if the graph came from one."""
    unshrunk: Unshrunk | None = None
    border: str = ""
    """For a large case: a sentence on the size at which its recipe starts to fail."""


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
    """The edges that were asked locally."""
    kept: int
    size_bound: int
    stretch: int | None
    """The longest detour of any edge; None if one has none."""
    stretch_bound: int
    """The bound of that edge."""
    probes: int
    """The most for one query."""
    probe_budget: int
    """The budget of that query."""
    unused_rules: tuple[str, ...]


class Outcome(msgspec.Struct):
    """What one task found, or several together."""

    tallies: dict[str, Tally] = {}
    """By algorithm."""
    counterexamples: list[Counterexample] = []
    findings: list[Finding] = []
    runs: list[GraphRun] = []
    declared: list[DeclaredRun] = []
    stopped: Finding | None = None
    """Why the implementation could not be tested any further."""
    stopped_on: AnyDocument | None = None
    """The case that was being examined then."""

    def record(
        self, examined: Examination | LargeExamination, origin: str, *, shapes: bool = True
    ) -> bool:
        """Count a case, keep it if it is a counterexample, and say whether all held."""
        case = examined.case
        self.tallies.setdefault(case.algorithm.name, Tally()).record(examined, shapes=shapes)
        if violations := examined.violations:
            self.counterexamples.append(Counterexample(to_document(case), violations[0], origin))
        return not violations

    def add(self, other: "Outcome") -> None:
        """Take in what another task found."""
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
