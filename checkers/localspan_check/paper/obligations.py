"""The proof obligations of all algorithms: finding them by name, and discharging them."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache

import z3

from localspan_check.algorithms.registry import entry_named
from localspan_check.prover.derivation import derivation
from localspan_check.prover.obligation import Kind, Obligation, Outcome, Proofs
from localspan_check.prover.proving import (
    derived_from_source,
    prove,
    refute,
    steps,
    validate_on_runs,
)
from localspan_check.prover.solving import MAX_LIMIT
from localspan_check.prover.symbolic.logic import UnsupportedCodeError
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
        return Obligation(
            f"{proofs.name}/{name}", kind, proofs.algorithms, statement, is_theorem, on_source
        )

    for name, claim in proofs.claims.items():
        yield obligation(name, Kind.PROOF, claim.words, claim.is_theorem)
    for name, ablation in proofs.gaps.items():
        yield obligation(
            _WITHOUT + name, Kind.COUNTERMODEL, f"{ablation.claim} fails if {ablation.words}"
        )
    if proofs.source:
        yield obligation("source", Kind.SOURCE, "the axioms follow from the specification's source")
    yield obligation("code", Kind.TIE, "the axioms are true of the code, on fixed cases")


@cache
def theories(algorithm: str) -> Mapping[str, Proofs]:
    """The theories that an algorithm rests on. A plug-in's bear its name, so none clash."""
    by_name = {proofs.name: proofs for proofs in entry_named(algorithm).proofs()}
    for name in () if algorithm in ALGORITHMS else by_name:
        if name.partition(".")[0] != algorithm or "/" in name or name in _theories_of(ALGORITHMS):
            fault = f"has a theory named {name!r}, which must be {algorithm} or {algorithm}.NAME"
            raise plugin_named(algorithm).error(fault)
    return by_name


def _theories_of(algorithms: Iterable[str]) -> dict[str, Proofs]:
    return {name: proofs for one in algorithms for name, proofs in theories(one).items()}


def _theory_named(name: str) -> Proofs | None:
    if name in (built_in := _theories_of(ALGORITHMS)):
        return built_in[name]
    algorithm = name.partition(".")[0]
    return theories(algorithm).get(name) if algorithm in algorithm_names() else None


def select(names: Sequence[str] = (), algorithms: Sequence[str] = ()) -> list[Obligation]:
    """List proof obligations.

    Parameters
    ----------
    names : sequence of str
        Only the obligations with these names, or in the theories with these names.
    algorithms : sequence of str
        Only the obligations that concern these algorithms.

    Returns
    -------
    list of Obligation
        With neither argument, all obligations of the built-in algorithms.

    Examples
    --------
    >>> [one.name for one in select(["classes"])]
    ['classes/no-gap', 'classes/without-class-gap', 'classes/code']
    """
    known = _theories_of(ALGORITHMS)
    for name in names:
        proofs = _theory_named(name) or _named(name)[1]
        known[proofs.name] = proofs
    wanted = _theories_of(algorithms)
    return [
        one
        for theory, proofs in (known | wanted).items()
        if not algorithms or theory in wanted
        for one in _obligations_of(proofs)
        if not names or one.name in names or theory in names
    ]


def batches(obligations: Iterable[Obligation]) -> dict[str, list[str]]:
    """Group the names of obligations for one process each: proofs from one source share work."""
    groups: dict[str, list[str]] = {}
    for one in obligations:
        batch = f"source/{one.algorithms[-1]}" if one.on_source else one.name
        groups.setdefault(batch, []).append(one.name)
    return groups


def discharge_all(names: Sequence[str], limit: int = DEFAULT_LIMIT) -> list[Outcome]:
    """Try each obligation of one batch."""
    return [discharge(name, limit) for name in names]


def discharge(name: str, limit: int = DEFAULT_LIMIT) -> Outcome:
    """Try to meet one obligation. The outcome depends on nothing that ran before.

    Parameters
    ----------
    name : str
        The obligation's name, as `select` gives it.
    limit : int
        z3's resource units for each lemma, axiom or countermodel.

    Returns
    -------
    Outcome
        It is inconclusive, and never passed, if z3 gives up.

    Raises
    ------
    InputError
        If no obligation has that name, or the limit is out of range.

    Examples
    --------
    >>> discharge("classes/no-gap").status.name
    'PASSED'
    """
    require_range("the resource limit", limit, 1, MAX_LIMIT)
    obligation, proofs, part = _named(name)
    match obligation.kind:
        case Kind.PROOF:
            return _with_cited(prove(obligation, proofs, part, limit), limit)
        case Kind.COUNTERMODEL:
            return refute(obligation, proofs, part.removeprefix(_WITHOUT), limit)
        case Kind.SOURCE:
            outcome = Outcome(name, obligation.kind, Status.PASSED, obligation.statement)
            return derived_from_source(outcome, proofs, proofs.theory(None).axioms, limit)
        case Kind.TIE:
            return validate_on_runs(obligation, proofs)


def _with_cited(outcome: Outcome, limit: int) -> Outcome:
    """Prove the claims of other theories that a proof assumed. If one fails, it is inconclusive."""
    for name in [axiom for axiom in outcome.assumed if "/" in axiom]:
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
    """Write each step of a proof as an SMT-LIB script, to which any solver should answer unsat.

    Parameters
    ----------
    name : str
        The obligation's name.
    limit : int
        z3's resource units for deriving each axiom from the source.

    Returns
    -------
    dict of str to str
        The scripts by the names of their steps. An axiom that z3 does not derive has none.

    Examples
    --------
    >>> list(smtlib("classes/no-gap"))
    ['classes.no-gap']
    """
    require_range("the resource limit", limit, 1, MAX_LIMIT)
    obligation, proofs, part = _named(name)
    theory, denials = proofs.theory(None), {}
    axioms = [*theory.axioms] if obligation.kind is Kind.SOURCE else []
    if obligation.kind is Kind.PROOF:
        for step in steps(theory, part, proofs.claims[part]):
            denials[step.name] = step.formulas
            axioms += step.axioms
    with suppress(UnsupportedCodeError):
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
