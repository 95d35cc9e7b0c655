"""Evaluating a theory's own formulas on runs of the code."""

from functools import partial

from localspan_check.prover.evaluate import evaluator
from localspan_check.prover.outcome import Obligation, Outcome
from localspan_check.prover.reading import BrokenRunError
from localspan_check.prover.theory import Proofs
from localspan_check.status import Status
from localspan_spec.model.case_format import dumps

LEAST_EXERCISED = 10
"""A statement whose premise fewer runs meet has not been tested."""


def evaluate_on_code(obligation: Obligation, proofs: Proofs) -> Outcome:
    """Passed if every axiom and claim is true in every run, and each applies often enough."""
    theory = proofs.theory(None)
    try:
        examples = list(proofs.examples())
    except BrokenRunError as error:
        shown = f"a run of the code fails: {error}"
        return Outcome(
            obligation.name, obligation.kind, Status.VIOLATED, shown, case=dumps(error.case)
        )
    outcome = partial(Outcome, obligation.name, obligation.kind, cases=len(examples))
    exercised = {}
    for name, statement in (theory.axioms | theory.claims).items():
        holds, applies = evaluator(statement.formula()), evaluator(statement.applies())
        for example in examples:
            if not all(map(holds, example.worlds)):
                case = example.source if isinstance(example.source, str) else dumps(example.source)
                return outcome(Status.VIOLATED, f"{name} is false in a run of the code", case=case)
        exercised[name] = sum(e.telling and any(map(applies, e.worlds)) for e in examples)
    rarest = min(exercised, key=exercised.__getitem__)
    detail = (
        f"{len(theory.axioms)} axioms hold in {len(examples)} runs; "
        f"the least exercised, {rarest}, applies in {exercised[rarest]}"
    )
    if exercised[rarest] < LEAST_EXERCISED:
        shown = f"{rarest} applies in fewer than {LEAST_EXERCISED} runs"
        return outcome(Status.INCONCLUSIVE, shown, detail=detail, exercised=exercised)
    return outcome(Status.PASSED, obligation.statement, detail=detail, exercised=exercised)
