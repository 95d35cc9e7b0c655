"""The witnesses of the paper's errata: each fails as printed, and holds once repaired."""

from functools import partial

from localspan_check.harness.implementation import REFERENCE
from localspan_check.paper.errata import ERRATA, witnesses
from localspan_check.paper.errata.replay import replay
from localspan_check.run.outcome import Finding, Outcome
from localspan_check.run.tasks import Plan, Request, Task


def _replay(name: str) -> Outcome:
    replayed = replay(ERRATA[name], witnesses(ERRATA[name]))
    return Outcome(findings=[Finding(f"erratum/{name}", replayed.status, replayed.detail)])


def plan(request: Request) -> Plan:
    """The same at every level. The errata say nothing about another implementation."""
    tasks = [
        Task(f"errata/{name}", partial(_replay, name), cost=0.05)
        for name, erratum in ERRATA.items()
        if erratum.algorithm in request.algorithms and request.implementation is REFERENCE
    ]
    coverage = (
        f"replayed: {len(tasks)} errata, each on two witnesses that fail as printed "
        "and hold once repaired"
    )
    summary = f"replayed: {len(tasks)} errata fail as printed, and hold once repaired"
    return Plan("errata", coverage, tasks, generated=False, summary=summary)
