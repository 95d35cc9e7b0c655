"""The check that a client draws the specified tape from a seed."""

from collections.abc import Sequence
from functools import partial
from itertools import zip_longest

from localspan_check.conform.client import Client
from localspan_check.conform.messages import Draw, WrittenTape
from localspan_check.conform.process import with_evidence
from localspan_check.conform.vectors.tapes import tape_vectors
from localspan_check.harness.results import Halted
from localspan_check.run.outcome import Finding, Outcome
from localspan_check.run.tasks import Plan, Task
from localspan_check.status import Status


def plan(client: Client, algorithms: Sequence[str]) -> Plan:
    """The tape vectors of each source that the client offers."""
    tasks = [Task("tapes", partial(_compare, client, algorithms), 0.5)] if client.tapes else []
    coverage = f"sampled: the tape vectors with {' and '.join(client.tapes)} independence"
    return Plan("tapes", coverage, tasks, generated=False)


def _compare(client: Client, algorithms: Sequence[str]) -> Outcome:
    findings = []
    for algorithm in algorithms:
        for source in client.tapes:
            vectors = [v for v in tape_vectors(algorithm) if v.independence == source]
            faults = (
                _fault(client, Draw(algorithm, v.n, v.seed, source, v.rates), v.tape)
                for v in vectors
            )
            fault = next(filter(None, faults), None)
            status = Status.VIOLATED if fault else Status.PASSED
            detail = fault or f"{len(vectors)} tapes agree"
            findings.append(Finding(f"{algorithm}, {source} tape", status, detail))
    return Outcome(findings=findings)


def _fault(client: Client, request: Draw, expected: WrittenTape) -> str | None:
    try:
        drawn = client.draw(request)
    except Halted as halt:
        return with_evidence(halt.violation.message, halt.violation.quoted)
    given = f"with n = {request.n}, seed {request.seed} and the rates {request.rates}"
    if drawn.keys() != expected.keys():
        return f"{given}, the tape's fields are not {', '.join(expected)}"
    for name in expected:
        pairs = zip_longest(drawn[name], expected[name], fillvalue="absent")
        for position, (own, right) in enumerate(pairs):
            if own != right:
                return f"{given}, {name}[{position}] is {own!s:.400}, but should be {right}"
    return None
