"""The obligations of `localspan prove`. They say nothing of another implementation."""

from functools import partial

from localspan_check.gate.outcome import Finding, Outcome
from localspan_check.gate.tasks import Level, Plan, Request, Task
from localspan_check.subject import REFERENCE


def _discharged(name: str) -> Outcome:
    from localspan_check.proofs import Kind, discharge

    outcome = discharge(name)
    counts = outcome.detail if outcome.kind is Kind.TIE else ""
    detail = "; ".join(filter(None, (outcome.shown, counts, outcome.case)))
    return Outcome(findings=[Finding(name, outcome.status, detail)])


def plan(request: Request) -> Plan:
    """Every obligation that concerns one of the algorithms; none at the quick level."""
    if request.level is Level.QUICK or request.subject is not REFERENCE:
        return Plan("proofs", "nothing", [], generated=False)
    # Imported late, so that a quick run never loads z3.
    from localspan_check.proofs import Kind, select

    chosen = select(algorithms=request.algorithms)
    tasks = [
        Task(f"proofs/{one.name}", partial(_discharged, one.name), cost=0.15) for one in chosen
    ]
    claims = sum(one.kind is Kind.PROOF for one in chosen)
    coverage = (
        f"proved for every size: {claims} claims about the specification, "
        "from axioms that are evaluated on the code"
    )
    return Plan("proofs", coverage, tasks, generated=False)
