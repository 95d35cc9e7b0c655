"""Meeting each kind of obligation: proof, derivation from source, ablation and validation."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial
from graphlib import TopologicalSorter
from typing import NamedTuple

import numpy as np
import z3

from localspan_check.prover.derivation import derivation
from localspan_check.prover.interpretation import BrokenRunError
from localspan_check.prover.model import Model, evaluator
from localspan_check.prover.obligation import Claim, Obligation, Outcome, Proofs
from localspan_check.prover.solving import grounded, solve
from localspan_check.prover.symbolic.logic import UnsupportedCodeError
from localspan_check.prover.theory import Argument, Statement, Theory
from localspan_check.status import Status
from localspan_spec.model.case_format import dumps


class ProofStep(NamedTuple):
    """One lemma or claim. It is proved if its formulas cannot all be true."""

    name: str
    formulas: list[z3.BoolRef]
    axioms: list[str]
    """The names of the axioms that are among the formulas."""


def steps(theory: Theory, name: str, claim: Claim) -> Iterator[ProofStep]:
    """The proof steps of a claim, lemmas first. Each negates its goal and adds its premises."""
    known = dict(theory.axioms)
    for goal, (uses, by) in _arguments(theory, name, claim).items():
        given = [known[used].formula() for used in uses]
        statement = known[goal] = theory.claims[goal]
        denial = [z3.Not(statement.formula())] if by is None else _induction(statement, by)
        yield ProofStep(goal, [*given, *denial], [used for used in uses if used in theory.axioms])


def _arguments(theory: Theory, name: str, claim: Claim) -> dict[str, Argument]:
    """The premises and induction of a claim and of each of its lemmas, in order of proof."""
    if claim.uses is not None or name not in theory.arguments:
        listed = {**claim.lemmas, name: claim.uses}
        return {
            goal: Argument([*theory.axioms] if uses is None else uses.split())
            for goal, uses in listed.items()
        }
    needs, waiting = {}, [name]
    for goal in waiting:
        needs[goal] = [used for used in theory.arguments[goal].uses if used not in theory.axioms]
        waiting += [used for used in needs[goal] if used not in waiting]
    return {goal: theory.arguments[goal] for goal in TopologicalSorter(needs).static_order()}


def _induction(statement: Statement, by: z3.ArithRef) -> list[z3.BoolRef]:
    """Formulas that assert a counterexample to the statement at which `by` is least."""
    variables, premise, conclusion = statement
    others = [z3.Const(f"{x}'", x.sort()) for x in variables]
    less, meets, holds = (
        z3.substitute(part, *zip(variables, others, strict=True))
        for part in (by, premise, conclusion)
    )
    hypothesis = z3.ForAll(others, z3.Implies(z3.And(meets, less >= 0, less < by), holds))
    return [hypothesis, premise, z3.Not(z3.And(by >= 0, conclusion))]


def prove(obligation: Obligation, proofs: Proofs, name: str, limit: int) -> Outcome:
    """Prove a claim. It passes only if z3 refutes the negation of every step."""
    theory, claim = proofs.theory(None), proofs.claims[name]
    status, shown, spent = Status.PASSED, obligation.statement, 0
    planned = list(steps(theory, name, claim))
    detail = f"by way of {', '.join(step.name for step in planned[:-1])}" if planned[1:] else ""
    for step in planned:
        solved = solve(theory, step.formulas, limit)
        spent += solved.resources
        if solved.verdict == "unknown":
            status, shown = Status.INCONCLUSIVE, _undecided(step.name, limit)
        elif solved.verdict == "sat":
            status, shown = Status.VIOLATED, f"{step.name} does not follow from the axioms it uses"
        if status is not Status.PASSED:
            detail = "" if solved.model is None else _described(solved.model)
            break
    outcome = Outcome(obligation.name, obligation.kind, status, shown, spent, detail)
    axioms = (axiom for step in planned for axiom in step.axioms)
    return derived_from_source(outcome, proofs, axioms, limit)


def refute(obligation: Obligation, proofs: Proofs, name: str, limit: int) -> Outcome:
    """Refute a claim under an ablation, by a countermodel that is checked again without z3."""
    theory, ablation = proofs.theory(name), proofs.gaps[name]
    formulas = [axiom.formula() for axiom in theory.axioms.values()]
    formulas.append(z3.Not(theory.claims[ablation.claim].formula()))
    sizes = {sort.name(): ablation.sizes.get(sort.name(), 1) for sort in theory.sorts}
    verdict, spent, model = solve(theory, grounded(theory, formulas, sizes), limit)
    if verdict == "unknown":
        status, shown = Status.INCONCLUSIVE, _undecided(f"{ablation.claim} without {name}", limit)
    elif verdict == "unsat" and sizes:
        status, shown = Status.INCONCLUSIVE, f"no countermodel has the sizes {sizes}"
    elif verdict == "unsat":
        status, shown = Status.VIOLATED, f"{ablation.claim} holds even without {name}"
    elif model is None:
        status, shown = Status.INCONCLUSIVE, "the countermodel is irrational, and was not checked"
    elif not all(evaluator(formula)(model) for formula in formulas):
        status, shown = Status.VIOLATED, "z3's countermodel does not satisfy the formulas"
    else:
        status, shown = Status.PASSED, obligation.statement
    detail = "" if model is None else _described(model)
    return Outcome(obligation.name, obligation.kind, status, shown, spent, detail)


def _undecided(what: str, limit: int) -> str:
    return f"z3 answered unknown for {what}, with a limit of {limit:,} resource units"


def _described(model: Model) -> str:
    """The numbers of a model, and its kept and dropped edges."""
    tables = model.tables
    parts = [
        f"{name} = {value}" for name, value in tables.items() if not isinstance(value, np.ndarray)
    ]
    if "edge" in tables:
        edges, kept = np.triu(np.asarray(tables["edge"])), np.asarray(tables["kept"])
        parts.append(f"{len(edges)} vertices")
        for word, chosen in (("kept", edges & kept), ("dropped", edges & ~kept)):
            parts.append(f"{word} {' '.join(f'{u}-{v}' for u, v in np.argwhere(chosen)) or 'none'}")
    return ", ".join(parts)


def derived_from_source(
    outcome: Outcome, proofs: Proofs, axioms: Iterable[str], limit: int
) -> Outcome:
    """Let a passed outcome stand only if z3 derives these axioms from the source.

    z3 is told less than Python knows, so a failure is inconclusive and shows nothing to be false.
    """
    if proofs.source is None or outcome.status is not Status.PASSED:
        return outcome
    try:
        read = derivation(proofs.theory, proofs.source)
    except UnsupportedCodeError as error:
        shown = f"the source cannot be read: {', in '.join(error.args)}"
        return replace(outcome, status=Status.INCONCLUSIVE, shown=shown)
    used, spent = dict.fromkeys(axioms), outcome.resources
    for axiom in (name for name in used if name not in read.theory.assumed):
        formulas, units = read.derive(axiom, limit)
        spent += units
        if formulas is None:
            shown = f"z3 did not derive {axiom} from the source, within {limit:,} resource units"
            return replace(outcome, status=Status.INCONCLUSIVE, shown=shown, resources=spent)
    assumed = tuple(name for name in used if name in read.theory.assumed)
    trusted = tuple(sorted(read.executor.relied_on))
    return replace(outcome, resources=spent, trusted=trusted, assumed=assumed)


LEAST_EXERCISED = 10
"""Validation is inconclusive if fewer runs than this meet the premise of a statement."""


def validate_on_runs(obligation: Obligation, proofs: Proofs) -> Outcome:
    """Pass if every statement is true in every concrete run, and none is vacuous."""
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
