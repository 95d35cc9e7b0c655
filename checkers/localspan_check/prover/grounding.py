"""Formulas over sorts of a fixed size, with their quantifiers written out.

z3 refutes quantified formulas well, but seldom finds their models unaided.
"""

from collections.abc import Iterable, Mapping, Sequence
from itertools import product

import z3

from localspan_check.prover.theory import Theory


def grounded(
    theory: Theory, formulas: Iterable[z3.BoolRef], sizes: Mapping[str, int]
) -> list[z3.BoolRef]:
    """Formulas without quantifiers, whose models are those of `formulas` with these sizes."""
    elements = {
        sort.name(): [z3.Const(f"{sort.name()}{i}", sort) for i in range(sizes[sort.name()])]
        for sort in theory.sorts
    }
    distinct = [z3.Distinct(*members) for members in elements.values()]
    closed = [
        z3.Or([symbol(*arguments) == value for value in elements[symbol.range().name()]])
        for symbol in theory.symbols
        if symbol.range().name() in elements
        for arguments in product(
            *(elements[symbol.domain(i).name()] for i in range(symbol.arity()))
        )
    ]
    return [*distinct, *closed, *(_expanded(formula, elements) for formula in formulas)]


def _expanded(node: z3.ExprRef, elements: Mapping[str, Sequence[z3.ExprRef]]) -> z3.ExprRef:
    if z3.is_quantifier(node):
        variables = [z3.FreshConst(node.var_sort(i)) for i in range(node.num_vars())]
        body = _expanded(z3.substitute_vars(node.body(), *reversed(variables)), elements)
        join = z3.And if node.is_forall() else z3.Or
        for x in variables:
            values = elements[x.sort().name()]
            body = join([z3.substitute(body, (x, value)) for value in values])
        return body
    if node.decl().kind() == z3.Z3_OP_UNINTERPRETED or not z3.is_bool(node):
        return node
    return node.decl()(*(_expanded(child, elements) for child in node.children()))
