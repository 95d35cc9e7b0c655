"""Proving a claim, and refuting it in a theory that has a gap."""

from collections.abc import Iterator
from graphlib import TopologicalSorter
from typing import NamedTuple

import numpy as np
import z3

from localspan_check.prover.evaluate import evaluator
from localspan_check.prover.grounding import grounded
from localspan_check.prover.on_source import grounded_in_source
from localspan_check.prover.outcome import Obligation, Outcome
from localspan_check.prover.solving import solve
from localspan_check.prover.theory import Argument, Claim, Proofs, Statement, Theory, World
from localspan_check.status import Status


class Step(NamedTuple):
    """One lemma or claim. It is proved if its formulas cannot all be true."""

    name: str
    formulas: list[z3.BoolRef]
    axioms: list[str]
    """Those among the formulas."""


def steps(theory: Theory, name: str, claim: Claim) -> Iterator[Step]:
    """The lemmas and then the claim, each denied beside the statements that it may use."""
    known = dict(theory.axioms)
    for goal, (uses, by) in _arguments(theory, name, claim).items():
        given = [known[used].formula() for used in uses]
        statement = known[goal] = theory.claims[goal]
        denial = [z3.Not(statement.formula())] if by is None else _induction(statement, by)
        yield Step(goal, [*given, *denial], [used for used in uses if used in theory.axioms])


def _arguments(theory: Theory, name: str, claim: Claim) -> dict[str, Argument]:
    """In the order in which they are proved. One that comes too late is not known to the others."""
    if claim.uses is not None or name not in theory.arguments:
        listed = {**claim.lemmas, name: claim.uses}
        return {
            own: Argument([*theory.axioms] if uses is None else uses.split())
            for own, uses in listed.items()
        }
    needs, waiting = {}, [name]
    for own in waiting:
        needs[own] = [used for used in theory.arguments[own].uses if used not in theory.axioms]
        waiting += [used for used in needs[own] if used not in waiting]
    return {own: theory.arguments[own] for own in TopologicalSorter(needs).static_order()}


def _induction(statement: Statement, by: z3.ArithRef) -> list[z3.BoolRef]:
    """A least counterexample: the statement holds wherever `by` is less, but not negative."""
    variables, premise, conclusion = statement
    others = [z3.Const(f"{x}'", x.sort()) for x in variables]
    less, meets, holds = (
        z3.substitute(own, *zip(variables, others, strict=True))
        for own in (by, premise, conclusion)
    )
    hypothesis = z3.ForAll(others, z3.Implies(z3.And(meets, less >= 0, less < by), holds))
    return [hypothesis, premise, z3.Not(z3.And(by >= 0, conclusion))]


def prove(obligation: Obligation, proofs: Proofs, name: str, limit: int) -> Outcome:
    """Passed only if z3 refutes the denial of every step."""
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
            detail = "" if solved.world is None else _described(solved.world)
            break
    outcome = Outcome(obligation.name, obligation.kind, status, shown, spent, detail)
    axioms = (axiom for step in planned for axiom in step.axioms)
    return grounded_in_source(outcome, proofs, axioms, limit)


def refute(obligation: Obligation, proofs: Proofs, name: str, limit: int) -> Outcome:
    """Passed only on a model of all axioms and the denial, checked again without the solver."""
    theory, gap = proofs.theory(name), proofs.gaps[name]
    formulas = [axiom.formula() for axiom in theory.axioms.values()]
    formulas.append(z3.Not(theory.claims[gap.claim].formula()))
    sizes = {sort.name(): gap.sizes.get(sort.name(), 1) for sort in theory.sorts}
    verdict, spent, world = solve(theory, grounded(theory, formulas, sizes), limit)
    if verdict == "unknown":
        status, shown = Status.INCONCLUSIVE, _undecided(f"{gap.claim} without {name}", limit)
    elif verdict == "unsat" and sizes:
        status, shown = Status.INCONCLUSIVE, f"no countermodel has the sizes {sizes}"
    elif verdict == "unsat":
        status, shown = Status.VIOLATED, f"{gap.claim} holds even without {name}"
    elif world is None:
        status, shown = Status.INCONCLUSIVE, "the countermodel is irrational, and was not checked"
    elif not all(evaluator(formula)(world) for formula in formulas):
        status, shown = Status.VIOLATED, "z3's countermodel does not satisfy the formulas"
    else:
        status, shown = Status.PASSED, obligation.statement
    detail = "" if world is None else _described(world)
    return Outcome(obligation.name, obligation.kind, status, shown, spent, detail)


def _undecided(what: str, limit: int) -> str:
    return f"z3 answered unknown for {what}, with a limit of {limit:,} resource units"


def _described(world: World) -> str:
    """The numbers of a model, and its kept and dropped edges."""
    tables = world.tables
    parts = [
        f"{name} = {value}" for name, value in tables.items() if not isinstance(value, np.ndarray)
    ]
    if "edge" in tables:
        edges, kept = np.triu(np.asarray(tables["edge"])), np.asarray(tables["kept"])
        parts.append(f"{len(edges)} vertices")
        for word, chosen in (("kept", edges & kept), ("dropped", edges & ~kept)):
            parts.append(f"{word} {' '.join(f'{u}-{v}' for u, v in np.argwhere(chosen)) or 'none'}")
    return ", ".join(parts)
