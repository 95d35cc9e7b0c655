"""Checking saved cases again."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

import msgspec

from localspan_check.harness.case import LargeCase
from localspan_check.harness.case_format import to_document
from localspan_check.harness.examine import Examination, examine
from localspan_check.harness.expectation import Judge, LargeExamination, examine_large
from localspan_check.harness.implementation import ImplementationUnderTest, UntestableError
from localspan_check.harness.results import Property, Violation
from localspan_check.reports import Explanation, explain
from localspan_check.reports.saved import Record, Saved
from localspan_check.run.large_cases import solved
from localspan_check.run.outcome import Counterexample, Finding, Outcome
from localspan_check.run.shrink import minimised
from localspan_check.run.shrink.recheck import OF_ALL_ANSWERS, examine_sample, focus_of, is_large
from localspan_check.run.verdict import FORMAT, EngineResult, Verdict
from localspan_check.status import Status
from localspan_spec.model.errors import InputError
from localspan_spec.model.graph import edge

_ALLOWANCE = 300_000
"""The probes after which no further edge of a large case is asked."""


class Failure(msgspec.Struct, frozen=True):
    """A property that fails on the case at some line of the file."""

    line: int
    violation: Violation


@dataclass
class Replay:
    """One implementation, put to the cases of one file."""

    implementation: ImplementationUnderTest
    is_named: bool
    """False if the subject is the reference only because the user named no other."""
    source: str
    all_edges: bool = False
    shrink: bool = False
    explained: str | None = None
    """The property to explain wherever it fails, in place of the one that was saved."""
    failures: list[Failure] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    explanations: list[Explanation] = field(default_factory=list)
    """Of the first failure for each algorithm and property."""
    _outcome: Outcome = field(default_factory=Outcome)
    _sampled: int = 0

    def run(self, cases: Iterable[Saved]) -> Verdict:
        """Check each case, and leave the subject closed."""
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
            counterexamples=[explained.found for explained in self.explanations],
            stopped=outcome.stopped,
        )

    def _check(self, saved: Saved) -> None:
        line, case, record = saved
        examined: Examination | LargeExamination
        if isinstance(case, LargeCase):
            # The saved witness comes first, so that no allowance leaves it out.
            witness = record and record.violation.edge and edge(*record.violation.edge)
            asked = sorted(case.asked, key=lambda e: e != witness)
            examined = self._examined_large(line, replace(case, asked=asked))
        elif self.all_edges or not is_large(case):
            examined = examine(case, self.implementation)
        else:
            focus = focus_of(case, record.violation) if record else None
            examined = examine_sample(case, self.implementation, focus, _ALLOWANCE)
            self._sampled += 1
            self.notes.append(
                f"line {line}: a sample of the {len(case.graph.edges):,} edges was asked, which "
                "covers each rule and any saved witness; --all-edges asks them all"
            )
        self._outcome.record(examined, "", shapes=False)
        self._outcome.counterexamples.clear()
        self.failures += [Failure(line, violation) for violation in examined.violations]
        if examined.violations:
            self._explain(saved, examined)
        if record is not None:
            self._compare(line, record, examined)

    def _examined_large(self, line: int, case: LargeCase) -> LargeExamination:
        self._sampled += 1
        if Property.AGREEMENT in self.implementation.properties:
            try:
                case = solved(case)
            except InputError:
                raise
            except Exception:
                pass  # `examine_large` meets the error again, and makes a violation of it.
        examined = examine_large(
            case,
            self.implementation,
            allowance=None if self.all_edges or not case.seeding else _ALLOWANCE,
        )
        is_own_judge = examined.judge is Judge.REFERENCE and self.implementation.is_reference
        if not examined.violations and (
            is_own_judge or not any(r.non_vacuous for r in examined.results.values())
        ):
            doubt = "the reference is its own judge here" if is_own_judge else "no edge is asked"
            self._outcome.findings.append(Finding(f"line {line}", Status.INCONCLUSIVE, doubt))
        return examined

    def _compare(self, line: int, record: Record, examined: Examination | LargeExamination) -> None:
        """A pass is no good news unless it puts the saved failure to the test."""
        failing, doubt, name = record.violation.property, "", self.implementation.name
        is_sampled = isinstance(examined, Examination) and examined.trial and examined.trial.sample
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

    def _explain(self, saved: Saved, examined: Examination | LargeExamination) -> None:
        line, case, record = saved
        failing = {violation.property: violation for violation in examined.violations}
        choices = (self.explained, record and record.violation.property, *failing)
        violation = next(failing[name] for name in choices if name in failing)
        if self.explained not in (None, violation.property):
            self.notes.append(f"line {line}: the property {self.explained} does not fail")
        kind = (case.algorithm.name, violation.property)
        if any(
            (e.found.case.algorithm, e.found.violation.property) == kind for e in self.explanations
        ):
            return
        # That it is minimal is not taken on trust: the file or the code may have changed.
        found = Counterexample(to_document(case), violation, f"{self.source}, line {line}")
        if record is not None and record.violation.property == violation.property:
            found = msgspec.structs.replace(
                found, origin=record.origin, labels=record.labels, unshrunk=record.unshrunk
            )
        if self.shrink:
            self.explanations.append(
                explain(minimised(found, self.implementation), self.implementation)
            )
        else:
            self.explanations.append(
                explain(
                    found,
                    self.implementation,
                    examined if isinstance(examined, Examination) else None,
                )
            )
