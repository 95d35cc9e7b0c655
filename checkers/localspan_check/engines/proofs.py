"""The engine that runs the obligations of `localspan prove`, for the reference only."""

from collections.abc import Sequence
from functools import partial

from localspan_check.harness.implementation import REFERENCE
from localspan_check.harness.level import Level
from localspan_check.run.outcome import Finding, Outcome
from localspan_check.run.tasks import Plan, Request, Task


def _discharged(names: Sequence[str]) -> Outcome:
    from localspan_check.paper.obligations import discharge
    from localspan_check.prover.obligation import Kind

    findings = []
    for outcome in map(discharge, names):
        counts = outcome.detail if outcome.kind is Kind.TIE else ""
        detail = "; ".join(filter(None, (outcome.shown, counts, outcome.case)))
        findings.append(Finding(outcome.name, outcome.status, detail))
    return Outcome(findings=findings)


def plan(request: Request) -> Plan:
    """Plan every obligation that concerns one of the algorithms, but none at the quick level."""
    if request.level is Level.QUICK or request.implementation is not REFERENCE:
        return Plan("proofs", "nothing", [], generated=False)
    # Imported late, so that a quick run never loads z3.
    from localspan_check.paper.obligations import batches, select

    chosen = select(algorithms=request.algorithms)
    tasks = [
        Task(f"proofs/{task}", partial(_discharged, names), cost=0.4 * len(names) ** 1.5)
        for task, names in batches(chosen).items()
    ]
    theorems = [one.on_source for one in chosen if one.is_theorem]
    summary = (
        f"proved for every size: {theorems.count(True)} claims from the specification's source, "
        f"and {theorems.count(False)} from axioms that are sampled on the code"
    )
    gaps = ["only what `localspan prove --list` names is proved; the rest was checked on cases"]
    return Plan("proofs", summary, tasks, False, summary, gaps)
