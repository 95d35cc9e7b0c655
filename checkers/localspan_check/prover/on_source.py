"""Proving the axioms that a claim uses from the source of the specification."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cache

from localspan_check.prover.derivation import Derivation
from localspan_check.prover.outcome import Outcome
from localspan_check.prover.reading import Source
from localspan_check.prover.symbolic.logic import UntranslatableError
from localspan_check.prover.theory import Proofs, Theory
from localspan_check.status import Status


@cache
def derivation(theory: Callable[[str | None], Theory], source: Source) -> Derivation:
    """The claims of a theory share one, as the code that is loaded does not change."""
    return Derivation(theory(None), source)


def grounded_in_source(
    outcome: Outcome, proofs: Proofs, axioms: Iterable[str], limit: int
) -> Outcome:
    """An outcome that rests on these axioms stands only if they hold of the source.

    z3 is told less than Python knows, so its failure shows nothing to be false.
    """
    if proofs.source is None or outcome.status is not Status.PASSED:
        return outcome
    try:
        read = derivation(proofs.theory, proofs.source)
    except UntranslatableError as error:
        shown = f"the source cannot be read: {', in '.join(error.args)}"
        return replace(outcome, status=Status.INCONCLUSIVE, shown=shown)
    used, spent = dict.fromkeys(axioms), outcome.resources
    for axiom in (own for own in used if own not in read.theory.assumed):
        formulas, units = read.derive(axiom, limit)
        spent += units
        if formulas is None:
            shown = f"z3 did not derive {axiom} from the source, within {limit:,} resource units"
            return replace(outcome, status=Status.INCONCLUSIVE, shown=shown, resources=spent)
    assumed = tuple(own for own in used if own in read.theory.assumed)
    trusted = tuple(sorted(read.translator.relied_on))
    return replace(outcome, resources=spent, trusted=trusted, assumed=assumed)
