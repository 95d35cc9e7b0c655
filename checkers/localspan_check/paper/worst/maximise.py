"""Maximising a quantity with z3, and checking each case that z3 gives against the real code."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

from localspan_check.paper.bounded import FALSE, TRUE, Circuit, holds, solver_for, term, true_inputs
from localspan_check.paper.obligations import discharge
from localspan_check.paper.worst.question import (
    Focus,
    Measurement,
    MismatchError,
    Question,
    case_of,
    inputs_of,
)
from localspan_check.prover.solving import MAX_LIMIT, check
from localspan_check.status import Status
from localspan_spec.model.case import Case
from localspan_spec.model.errors import require_range

DEFAULT_LIMIT = 100_000_000
"""z3's resource units for one whole search."""


@dataclass(frozen=True)
class WorstCase:
    """The result of one search: the worst case met, and whether it is proved to be the worst."""

    question: Question
    status: Status
    """Passed if there is a case, optimal or not; violated on a mismatch or a broken bound."""
    reason: str
    """Why the search stopped."""
    optimal: bool = False
    """Whether it is proved that no case that the question admits has a larger value."""
    measurement: Measurement | None = None
    case: Case | None = None
    """The case with the largest value, or the one on which the circuit and the code differ."""
    focus: Focus = ()
    resources: int = 0


def encoded_value(question: Question, case: Case, focus: Focus) -> int | None:
    """What the circuit gives for a case, with no solver; None if it does not admit the case."""
    circuit = Circuit(inputs_of(case, focus))
    bits = question.target.encode(circuit, question)
    return None if FALSE in circuit.required else bits.count(TRUE)


def search(question: Question, limit: int = DEFAULT_LIMIT) -> WorstCase:
    """The largest value that z3 finds within `limit` resource units."""
    require_range("the resource limit", limit, 1, MAX_LIMIT)
    problem = _Problem(question)
    best = WorstCase(question, Status.INCONCLUSIVE, "no case was found")
    spent = 0
    while True:
        wanted = 0 if best.measurement is None else best.measurement.value + 1
        problem.demand(wanted)
        verdict, used = check(problem.solver, limit - spent) if spent < limit else ("unknown", 0)
        spent += used
        if verdict == "unknown":
            best = replace(
                best, reason=f"z3 reached its limit, with {wanted} neither met nor refuted"
            )
            break
        if verdict == "unsat":
            if best.measurement is not None:
                best = replace(best, optimal=True, reason=f"z3 refuted {wanted}")
            break
        best = _replayed(question, *problem.answer())
        if best.status is Status.VIOLATED:
            break
        if (proof := _theorem_reached(best)) is not None:
            best = replace(best, optimal=True, reason=f"{proof} is proved for every n")
            break
    return replace(best, resources=spent)


class _Problem:
    """A question's circuit in a solver of its own."""

    def __init__(self, question: Question) -> None:
        self._question = question
        self._circuit = Circuit()
        self._weights = Counter(question.target.encode(self._circuit, question))
        self.solver = solver_for(self._circuit)

    def demand(self, value: int) -> None:
        """From now on, admit only cases with at least this value."""
        weights = " ".join(map(str, self._weights.values()))
        bits = " ".join(map(term, self._weights))
        self.solver.from_string(f"(assert ((_ pbge {value} {weights}) {bits}))")

    def answer(self) -> tuple[Case, Focus, int]:
        """The case in z3's model, the place to measure it, and the value that z3 claims there."""
        model = self.solver.model()
        true = true_inputs(model, self._circuit)
        claimed = sum(weight for bit, weight in self._weights.items() if holds(model, bit))
        return *case_of(self._question, true), claimed


def _replayed(question: Question, case: Case, focus: Focus, claimed: int) -> WorstCase:
    """Measure z3's case with the real code, check the circuit, and report the worst place."""
    try:
        measurements = question.target.measure(case)
        _require_equal(claimed, measurements.get(focus), focus)
        for place, measurement in measurements.items():
            if measurement.value > measurement.bound:
                reason = f"{measurement.value} exceeds the bound of {measurement.bound}"
                return WorstCase(question, Status.VIOLATED, reason, False, measurement, case, place)
        worst = max(measurements, key=lambda place: measurements[place].value)
        _require_equal(encoded_value(question, case, worst), measurements[worst], worst)
    except MismatchError as error:
        return WorstCase(question, Status.VIOLATED, str(error), case=case, focus=focus)
    return WorstCase(question, Status.PASSED, "", False, measurements[worst], case, tuple(worst))


def _require_equal(
    encoded: int | None, measurement: Measurement | None, focus: Sequence[int]
) -> None:
    real = None if measurement is None else measurement.value
    if encoded != real:
        raise MismatchError(f"the encoding gives {encoded} and the code {real}, at {tuple(focus)}")


def _theorem_reached(best: WorstCase) -> str | None:
    """The name of a theorem whose bound the value attains, if z3 proves it again; else None."""
    theorem = best.question.target.theorem
    if theorem is None or best.measurement is None or best.measurement.value != theorem[1]:
        return None
    return theorem[0] if discharge(theorem[0]).status is Status.PASSED else None
