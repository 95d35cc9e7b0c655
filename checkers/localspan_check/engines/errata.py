"""The counterexamples of the paper's errata: each fails as printed, and holds once repaired."""

from functools import partial

from localspan_check.harness.implementation import REFERENCE
from localspan_check.paper.errata import ERRATA, stored_cases
from localspan_check.paper.errata.reproduction import reproduce
from localspan_check.run.outcome import Finding, Outcome
from localspan_check.run.tasks import Plan, Request, Task


def _replay(name: str) -> Outcome:
    reproduction = reproduce(ERRATA[name], stored_cases(ERRATA[name]))
    return Outcome(findings=[Finding(f"erratum/{name}", reproduction.status, reproduction.detail)])


def plan(request: Request) -> Plan:
    """Plan one task for each erratum, but only if the reference LCA is under test."""
    tasks = [
        Task(f"errata/{name}", partial(_replay, name), cost=0.05)
        for name, erratum in ERRATA.items()
        if erratum.algorithm in request.algorithms and request.implementation is REFERENCE
    ]
    coverage = (
        f"replayed: {len(tasks)} errata, each on two counterexamples that fail as printed "
        "and hold once repaired"
    )
    summary = f"replayed: {len(tasks)} errata fail as printed, and hold once repaired"
    return Plan("errata", coverage, tasks, generated=False, summary=summary)
