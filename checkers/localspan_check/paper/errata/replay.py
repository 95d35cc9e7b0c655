"""Replaying an erratum: its witnesses fail as printed, and hold once repaired."""

from collections.abc import Iterator
from dataclasses import dataclass

from localspan_check.harness.implementation import REFERENCE, ImplementationUnderTest
from localspan_check.paper.errata.admissible import has_paper_thresholds, objection
from localspan_check.paper.errata.catalogue import Erratum, Witnesses
from localspan_check.paper.errata.defects import VERBATIM, Run
from localspan_check.run.examine import examine
from localspan_check.status import Status


@dataclass(frozen=True)
class Replay:
    """What the text does on the witnesses of one erratum."""

    erratum: Erratum
    witnesses: Witnesses
    printed: tuple[Run, ...]
    """One for each witness."""
    faults: tuple[str, ...]
    """Each way in which the witnesses do not show what they should."""

    @property
    def status(self) -> Status:
        """An erratum passes by being reproduced."""
        return Status.VIOLATED if self.faults else Status.PASSED

    @property
    def detail(self) -> str:
        """What goes wrong as printed, or why that was not reproduced."""
        failure = self.printed[0].failure
        return failure.message if failure and not self.faults else "; ".join(self.faults)


def _faults(
    erratum: Erratum, found: Witnesses, implementation: ImplementationUnderTest
) -> Iterator[str]:
    for name, case in zip(Witnesses._fields, found, strict=True):
        if reason := objection(erratum, case):
            yield f"{name} witness: {reason}"
        for violation in examine(case, implementation).violations[:1]:
            yield f"{name} witness: once repaired, {violation.property} fails: {violation.message}"
    if not has_paper_thresholds(found.paper):
        yield "paper witness: its thresholds are not the paper's"


def replay(
    erratum: Erratum, found: Witnesses, implementation: ImplementationUnderTest = REFERENCE
) -> Replay:
    """Run the text on each witness, and hold the subject to every property on it."""
    printed = tuple(erratum.run(case, VERBATIM) for case in found)
    return Replay(erratum, found, printed, tuple(_faults(erratum, found, implementation)))
