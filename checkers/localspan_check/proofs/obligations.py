"""Every obligation by name."""

from collections.abc import Iterator, Sequence

import z3

from localspan_check.proofs import baswana_sen, classes, corollary, spanner3, spanner5
from localspan_check.proofs.claims import prove, refute, steps
from localspan_check.proofs.outcome import Kind, Obligation, Outcome
from localspan_check.proofs.solving import MAX_LIMIT
from localspan_check.proofs.theory import Subject
from localspan_check.proofs.tie import tie
from localspan_spec.model.algorithms import algorithm_named
from localspan_spec.model.errors import InputError, require_range

DEFAULT_LIMIT = 40_000_000
"""Resource units for one call to z3: over ten times what the hardest takes."""

SUBJECTS = {
    module.SUBJECT.name: module.SUBJECT
    for module in (spanner3, spanner5, classes, baswana_sen, corollary)
}

_WITHOUT = "without-"


def _obligations_of(subject: Subject) -> Iterator[Obligation]:
    def obligation(name: str, kind: Kind, statement: str) -> Obligation:
        return Obligation(f"{subject.name}/{name}", kind, subject.algorithms, statement)

    for name, claim in subject.claims.items():
        yield obligation(name, Kind.PROOF, claim.words)
    for name, gap in subject.gaps.items():
        yield obligation(_WITHOUT + name, Kind.COUNTERMODEL, f"{gap.claim} fails if {gap.words}")
    yield obligation("code", Kind.TIE, "the axioms are true of the code, on fixed cases")


OBLIGATIONS = tuple(one for subject in SUBJECTS.values() for one in _obligations_of(subject))


def select(names: Sequence[str] = (), algorithms: Sequence[str] = ()) -> list[Obligation]:
    """The obligations with these names or in these theories that concern these algorithms."""
    for name in names:
        if name not in SUBJECTS:
            _named(name)
    wanted = {algorithm_named(name).name for name in algorithms}
    return [
        one
        for one in OBLIGATIONS
        if not names or one.name in names or one.name.partition("/")[0] in names
        if not wanted or wanted.intersection(one.algorithms)
    ]


def discharge(name: str, limit: int = DEFAULT_LIMIT) -> Outcome:
    """Try one obligation. The outcome depends on nothing that the process did before."""
    require_range("the resource limit", limit, 1, MAX_LIMIT)
    obligation, subject, part = _named(name)
    match obligation.kind:
        case Kind.PROOF:
            return prove(obligation, subject, part, limit)
        case Kind.COUNTERMODEL:
            return refute(obligation, subject, part.removeprefix(_WITHOUT), limit)
        case Kind.TIE:
            return tie(obligation, subject)


def smtlib(name: str) -> dict[str, str]:
    """Each step of a proof as an SMT-LIB script, to which any solver should answer unsat."""
    obligation, subject, part = _named(name)
    if obligation.kind is not Kind.PROOF:
        return {}
    theory = subject.theory(None)
    scripts = {}
    for step in steps(theory, part, subject.claims[part]):
        solver = z3.Solver(ctx=theory.context)
        solver.add(*step.formulas)
        scripts[f"{subject.name}.{step.name}"] = f"(set-logic ALL)\n{solver.sexpr()}(check-sat)\n"
    return scripts


def _named(name: str) -> tuple[Obligation, Subject, str]:
    subject, _, part = name.partition("/")
    for obligation in OBLIGATIONS:
        if obligation.name == name:
            return obligation, SUBJECTS[subject], part
    raise InputError(f"no obligation is named {name!r}; `localspan prove --list` shows them")
