"""Every obligation by name."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache

import z3

from localspan_check.algorithms.registry import entry_named
from localspan_check.prover.derivation import derivation
from localspan_check.prover.obligation import Kind, Obligation, Outcome, Proofs
from localspan_check.prover.proving import (
    evaluate_on_code,
    grounded_in_source,
    prove,
    refute,
    steps,
)
from localspan_check.prover.solving import MAX_LIMIT
from localspan_check.prover.symbolic.logic import UntranslatableError
from localspan_check.status import Status
from localspan_spec.model.algorithms import ALGORITHMS, algorithm_names
from localspan_spec.model.errors import InputError, require_range
from localspan_spec.model.plugins import plugin_named

DEFAULT_LIMIT = 40_000_000
"""Resource units for one lemma, axiom or countermodel: over ten times what the hardest takes."""


_WITHOUT = "without-"


def _obligations_of(proofs: Proofs) -> Iterator[Obligation]:
    def obligation(name: str, kind: Kind, statement: str, is_theorem: bool = False) -> Obligation:
        on_source = proofs.source is not None and kind in (Kind.PROOF, Kind.SOURCE)
        own = f"{proofs.name}/{name}"
        return Obligation(own, kind, proofs.algorithms, statement, is_theorem, on_source)

    for name, claim in proofs.claims.items():
        yield obligation(name, Kind.PROOF, claim.words, claim.is_theorem)
    for name, gap in proofs.gaps.items():
        yield obligation(_WITHOUT + name, Kind.COUNTERMODEL, f"{gap.claim} fails if {gap.words}")
    if proofs.source:
        yield obligation("source", Kind.SOURCE, "the axioms follow from the specification's source")
    yield obligation("code", Kind.TIE, "the axioms are true of the code, on fixed cases")


@cache
def theories(algorithm: str) -> Mapping[str, Proofs]:
    """Those that an algorithm rests on. A plug-in's are named after it, so that none clash."""
    found = {proofs.name: proofs for proofs in entry_named(algorithm).proofs()}
    for name in () if algorithm in ALGORITHMS else found:
        if name.partition(".")[0] != algorithm or "/" in name or name in _built_in():
            fault = f"has a theory named {name!r}, which must be {algorithm} or {algorithm}.NAME"
            raise plugin_named(algorithm).error(fault)
    return found


def _built_in() -> dict[str, Proofs]:
    return {name: own for algorithm in ALGORITHMS for name, own in theories(algorithm).items()}


def _theory_named(name: str) -> Proofs | None:
    if name in (built_in := _built_in()):
        return built_in[name]
    algorithm = name.partition(".")[0]
    return theories(algorithm).get(name) if algorithm in algorithm_names() else None


def select(names: Sequence[str] = (), algorithms: Sequence[str] = ()) -> list[Obligation]:
    """The obligations with these names or in these theories that concern these algorithms.

    With neither, they are those of the built-in algorithms.
    """
    known = _built_in()
    for name in names:
        proofs = _theory_named(name) or _named(name)[1]
        known[proofs.name] = proofs
    wanted = {name: own for algorithm in algorithms for name, own in theories(algorithm).items()}
    return [
        one
        for theory, proofs in (known | wanted).items()
        if not algorithms or theory in wanted
        for one in _obligations_of(proofs)
        if not names or one.name in names or theory in names
    ]


def batches(obligations: Iterable[Obligation]) -> dict[str, list[str]]:
    """Their names, in groups for one process each. Proofs from the source share their work."""
    found: dict[str, list[str]] = {}
    for one in obligations:
        batch = f"source/{one.algorithms[-1]}" if one.on_source else one.name
        found.setdefault(batch, []).append(one.name)
    return found


def discharge_all(names: Sequence[str], limit: int = DEFAULT_LIMIT) -> list[Outcome]:
    """Try one batch."""
    return [discharge(name, limit) for name in names]


def discharge(name: str, limit: int = DEFAULT_LIMIT) -> Outcome:
    """Try one obligation. The outcome depends on nothing that the process did before."""
    require_range("the resource limit", limit, 1, MAX_LIMIT)
    obligation, proofs, part = _named(name)
    match obligation.kind:
        case Kind.PROOF:
            return _with_cited(prove(obligation, proofs, part, limit), limit)
        case Kind.COUNTERMODEL:
            return refute(obligation, proofs, part.removeprefix(_WITHOUT), limit)
        case Kind.SOURCE:
            outcome = Outcome(name, obligation.kind, Status.PASSED, obligation.statement)
            return grounded_in_source(outcome, proofs, proofs.theory(None).axioms, limit)
        case Kind.TIE:
            return evaluate_on_code(obligation, proofs)


def _with_cited(outcome: Outcome, limit: int) -> Outcome:
    """An assumption that is named after a claim of another theory stands only with that claim."""
    for name in [own for own in outcome.assumed if "/" in own]:
        cited = discharge(name, limit)
        spent = outcome.resources + cited.resources
        if cited.status is not Status.PASSED:
            shown = f"it rests on {name}, but {cited.shown}"
            return Outcome(outcome.name, outcome.kind, Status.INCONCLUSIVE, shown, spent)
        trusted = tuple(sorted({*outcome.trusted, *cited.trusted}))
        assumed = tuple(x for x in dict.fromkeys(outcome.assumed + cited.assumed) if x != name)
        outcome = replace(outcome, resources=spent, trusted=trusted, assumed=assumed)
    return outcome


def smtlib(name: str, limit: int = DEFAULT_LIMIT) -> dict[str, str]:
    """Each step of a proof as an SMT-LIB script, to which any solver should answer unsat.

    An axiom that z3 does not derive from the source has none.
    """
    require_range("the resource limit", limit, 1, MAX_LIMIT)
    obligation, proofs, part = _named(name)
    theory, denials = proofs.theory(None), {}
    axioms = [*theory.axioms] if obligation.kind is Kind.SOURCE else []
    if obligation.kind is Kind.PROOF:
        for step in steps(theory, part, proofs.claims[part]):
            denials[step.name] = step.formulas
            axioms += step.axioms
    with suppress(UntranslatableError):
        for axiom in axioms:
            if proofs.source and axiom not in theory.assumed:
                derived = derivation(proofs.theory, proofs.source).derive(axiom, limit)
                denials |= {f"source.{axiom}": derived.formulas} if derived.formulas else {}
    return {f"{proofs.name}.{step}": _script(formulas) for step, formulas in denials.items()}


def _script(formulas: Sequence[z3.BoolRef]) -> str:
    solver = z3.Solver(ctx=formulas[0].ctx)
    solver.add(*formulas)
    return f"(set-logic ALL)\n{solver.sexpr()}(check-sat)\n"


def _named(name: str) -> tuple[Obligation, Proofs, str]:
    theory, _, part = name.partition("/")
    if proofs := _theory_named(theory):
        for obligation in _obligations_of(proofs):
            if obligation.name == name:
                return obligation, proofs, part
    raise InputError(f"no obligation is named {name!r}; `localspan prove --list` shows them")
