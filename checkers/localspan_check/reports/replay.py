"""Checking saved cases again."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

import msgspec

from localspan_check.harness.case import OracleCase
from localspan_check.harness.case_format import to_document
from localspan_check.harness.expectation import (
    ReferenceAnswers,
)
from localspan_check.harness.implementation import (
    REFERENCE,
    ImplementationUnderTest,
    UntestableError,
)
from localspan_check.harness.results import Property, Violation
from localspan_check.harness.selection import ALL_EDGES, Listed, Selection, Stratified
from localspan_check.reports import Explanation, explain
from localspan_check.reports.saved import Record, Saved
from localspan_check.run.examine import Examination, examine
from localspan_check.run.outcome import Counterexample, Finding, Outcome
from localspan_check.run.shrink import minimised
from localspan_check.run.shrink.counterexamples import OF_ALL_ANSWERS, focus_of, has_many_edges
from localspan_check.run.verdict import FORMAT, EngineResult, Verdict
from localspan_check.status import Status
from localspan_spec.model.errors import InputError
from localspan_spec.model.graph import edge
from localspan_spec.model.plugins import MisbehaviourError

_WORK_LIMIT = 300_000
"""The probes after which no further edge of a large case is asked."""


class Failure(msgspec.Struct, frozen=True):
    """A property that fails on a saved case, with the line of that case in its file."""

    line: int
    violation: Violation


@dataclass
class Replay:
    """A run of one implementation on the saved cases of one file."""

    implementation: ImplementationUnderTest
    is_named: bool
    """False if the implementation is the reference only because the user named no other."""
    source: str
    all_edges: bool = False
    shrink: bool = False
    explained: str | None = None
    """The property to explain wherever it fails, in place of the one that was saved."""
    failures: list[Failure] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    explanations: list[Explanation] = field(default_factory=list)
    """An explanation of the first failure of each algorithm and property."""
    _outcome: Outcome = field(default_factory=Outcome)
    _sampled: int = 0

    def run(self, cases: Iterable[Saved]) -> Verdict:
        """Check each case, and then close the implementation."""
        outcome = self._outcome
        try:
            for saved in cases:
                self._check(saved)
        except UntestableError as error:
            outcome.stopped = Finding(self.implementation.name, error.status, error.message)
        finally:
            self.implementation.close()
        status = Status.INCONCLUSIVE if outcome.findings else Status.PASSED
        if self.failures:
            status = Status.VIOLATED
        elif outcome.stopped:
            status = outcome.stopped.status
        asked = f"a sample of the edges asked in {self._sampled:,}" if self._sampled else ""
        engine = EngineResult(
            "replay",
            f"replayed: the cases of {self.source}; {asked or 'every edge asked'}",
            outcome.stopped is None,
            {algorithm: tally.cases for algorithm, tally in outcome.tallies.items()},
            outcome.findings,
        )
        return Verdict(
            format=FORMAT,
            status=status,
            implementation=self.implementation.name,
            level="",
            seed=0,
            engines=[engine],
            tallies=outcome.tallies,
            runs=[],
            unexercised=[],
            counterexamples=[explained.counterexample for explained in self.explanations],
            stopped=outcome.stopped,
        )

    def _check(self, saved: Saved) -> None:
        line, case, record, has_true_budgets = saved
        if case.explicit and self.implementation.adapted(case.explicit) is not case.explicit:
            raise InputError(
                f"{self.source}: line {line}: the options leave this case out of what "
                f"{self.implementation.name} supports; give those of the run that saved it"
            )
        if self.implementation.follows_specification:
            try:
                case = saved.solved()
            except Exception as error:
                # `examine` meets any other error again, and makes a violation of it.
                if isinstance(error, InputError) and not isinstance(error, MisbehaviourError):
                    raise
        if not has_true_budgets:
            self.notes.append(
                f"line {line}: the probe budgets are those of its source case; the graph is too "
                "large to confirm them"
            )
        case, edges = self._to_ask(saved._replace(case=case))
        examined = examine(case, self.implementation, edges=edges)
        self._sampled += case.explicit is None or edges.is_sample
        self._outcome.record(examined, "", situations=False)
        self._outcome.counterexamples.clear()
        self.failures += [Failure(line, violation) for violation in examined.violations]
        if examined.violations:
            self._explain(saved, examined)
        elif case.explicit is None and (doubt := self._doubt_on_large_case(examined)):
            self._outcome.findings.append(Finding(f"line {line}", Status.INCONCLUSIVE, doubt))
        if record is not None:
            self._compare(line, record, examined)

    def _to_ask(self, saved: Saved) -> tuple[OracleCase, Selection]:
        """The case and the edges to ask.

        The saved failing edge comes first, so it is never left out.
        """
        line, case, record, _ = saved
        if case.explicit is None:
            failing = record and record.violation.edge and edge(*record.violation.edge)
            case = replace(case, asked=sorted(case.asked, key=lambda e: e != failing))
            return case, Listed(_WORK_LIMIT) if case.seeding and not self.all_edges else ALL_EDGES
        is_asked_whole = self.all_edges or not self.implementation.answers_queries
        if is_asked_whole or not has_many_edges(case.explicit):
            return case, ALL_EDGES
        self.notes.append(
            f"line {line}: a sample of the {case.graph.edge_count:,} edges was asked, which "
            "covers each rule and any saved failing edge; --all-edges asks them all"
        )
        focus = focus_of(case.explicit, record.violation) if record else None
        return case, Stratified(_WORK_LIMIT, focus=focus)

    def _doubt_on_large_case(self, examined: Examination) -> str:
        if isinstance(examined.expectation, ReferenceAnswers) and self.implementation is REFERENCE:
            return "the reference is compared only with itself here"
        is_vacuous = not any(result.non_vacuous for result in examined.results.values())
        return "no edge is asked" if is_vacuous else ""

    def _compare(self, line: int, record: Record, examined: Examination) -> None:
        """Compare the new results with the failure that was saved with the case.

        A pass that does not test the saved property is inconclusive.
        """
        failing, doubt, name = record.violation.property, "", self.implementation.name
        is_sampled = (
            examined.case.explicit and examined.trial and examined.trial.selection.is_sample
        )
        if not (record.reference or self.is_named):
            doubt = (
                f"this is a counterexample to {record.implementation!r}, but {name} "
                "was checked; name the other with --implementation, or give its command after --"
            )
        elif examined.violations:
            return
        elif is_sampled and failing in (*OF_ALL_ANSWERS, Property.ORDER):
            doubt = f"a sample cannot show that the property {failing} now holds; use --all-edges"
        elif failing not in examined.results:
            doubt = f"the property {failing} had failed, but {name} is not held to it"
        if doubt:
            self._outcome.findings.append(Finding(f"line {line}", Status.INCONCLUSIVE, doubt))
        else:
            self.notes.append(
                f"the property {failing} holds for {name} on the case in line {line}, "
                f"where {record.implementation!r} had failed it"
            )

    def _explain(self, saved: Saved, examined: Examination) -> None:
        line, case, record, _ = saved
        failing = {violation.property: violation for violation in examined.violations}
        choices = (self.explained, record and record.violation.property, *failing)
        violation = next(failing[name] for name in choices if name in failing)
        if self.explained not in (None, violation.property):
            self.notes.append(f"line {line}: the property {self.explained} does not fail")
        kind = (case.algorithm.name, violation.property)
        if any(
            (e.counterexample.case.algorithm, e.counterexample.violation.property) == kind
            for e in self.explanations
        ):
            return
        # That it is minimal is not taken on trust: the file or the code may have changed.
        counterexample = Counterexample(to_document(case), violation, f"{self.source}, line {line}")
        if record is not None and record.violation.property == violation.property:
            counterexample = msgspec.structs.replace(
                counterexample, origin=record.origin, labels=record.labels, unshrunk=record.unshrunk
            )
        if self.shrink:
            counterexample = minimised(counterexample, self.implementation)
        self.explanations.append(
            explain(counterexample, self.implementation, None if self.shrink else examined)
        )
