"""Hints that tell z3 when to use a fact. They have no bearing on what the fact says."""

from collections.abc import Iterator, Sequence
from itertools import product

import z3


def joined(truth: z3.ExprRef, kind: int) -> list[z3.ExprRef]:
    """The operands of a conjunction, or of a disjunction, however it is bracketed."""
    if not z3.is_app_of(truth, kind):
        return [truth]
    return [x for own in truth.children() for x in joined(own, kind)]


def alternatives(truth: z3.BoolRef) -> list[z3.BoolRef]:
    """Formulas whose disjunction it is."""
    if z3.is_or(truth):
        return [case for own in truth.children() for case in alternatives(own)]
    if z3.is_and(truth):
        return [z3.And(case) for case in product(*map(alternatives, truth.children()))]
    return [truth]


def subterms(term: z3.ExprRef) -> Iterator[z3.ExprRef]:
    """Each once, the whole first."""
    found = {term.get_id(): term}
    waiting = [term]
    for own in waiting:
        yield own
        waiting += [x for x in own.children() if found.setdefault(x.get_id(), x) is x]


def is_plain(term: z3.ExprRef) -> bool:
    """Whether it is made of uninterpreted symbols alone, so that z3 can match it."""
    return all(x.decl().kind() == z3.Z3_OP_UNINTERPRETED for x in subterms(term))


def triggers(
    variables: Sequence[z3.ExprRef], premise: z3.BoolRef, own: z3.ExprRef
) -> list[z3.PatternRef]:
    """For "the premise implies something of `own`": atoms of the premise, without and with that."""
    wanted = {x.get_id() for x in variables}

    def held(term: z3.ExprRef) -> set[int]:
        return wanted & {x.get_id() for x in subterms(term)}

    def completed(chosen: list[z3.ExprRef]) -> list[z3.PatternRef]:
        left = wanted.difference(*map(held, chosen))
        for terms in joined(premise, z3.Z3_OP_AND), subterms(premise):
            pool = [(held(x), x) for x in terms if x.num_args() and is_plain(x)]
            while any(covered & left for covered, _ in pool):
                covered, best = max(pool, key=lambda pair: len(pair[0] & left))
                chosen, left = [*chosen, best], left - covered
            if not chosen:
                return []
        return [] if left else [z3.MultiPattern(*chosen) if len(chosen) > 1 else chosen[0]]

    is_new = (
        own.num_args() and is_plain(own) and not any(map(own.eq, joined(premise, z3.Z3_OP_AND)))
    )
    return completed([]) + (completed([own]) if is_new else [])
