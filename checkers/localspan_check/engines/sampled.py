"""Seeded cases from the aimed generators."""

from collections.abc import Mapping
from functools import partial

from localspan_check.gate.outcome import Outcome
from localspan_check.gate.tasks import Level, Plan, Request, Task
from localspan_check.generators.dice import SeededDice
from localspan_check.properties.examine import examine
from localspan_check.registry import ENTRIES
from localspan_spec.model.case import Case

_CASES: Mapping[Level, int] = {Level.QUICK: 300, Level.STANDARD: 2000, Level.DEEP: 20_000}
_BATCH = 100


def generated(algorithm: str, seed: int, number: int) -> Case:
    """The case with this number. A deeper level goes on where a lighter one stops."""
    return ENTRIES[algorithm].generate(SeededDice(algorithm, seed, number, turn=number))


def _search(request: Request, algorithm: str, numbers: range) -> Outcome:
    outcome = Outcome()
    for number in numbers:
        examined = examine(generated(algorithm, request.seed, number), request.subject)
        if not outcome.record(examined, f"sampled case {number} of seed {request.seed}"):
            break
    return outcome


def plan(request: Request) -> Plan:
    """A fixed number of cases for each algorithm."""
    count = _CASES[request.level]
    tasks = [
        Task(
            f"sampled/{algorithm}/{start}",
            partial(_search, request, algorithm, range(start, start + _BATCH)),
            cost=0.6,
        )
        for start in range(0, count, _BATCH)
        for algorithm in request.algorithms
    ]
    return Plan("sampled", f"sampled: {count:,} aimed cases for each algorithm", tasks)
