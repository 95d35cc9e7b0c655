"""Finite models, and the truth of a z3 formula in one, evaluated without the solver.

Each bound variable has its own array axis, so a quantifier is `all` or `any` along that axis.
"""

import operator
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import reduce
from itertools import product
from typing import TypeAlias, cast

import numpy as np
import z3
from numpy.typing import NDArray

Table: TypeAlias = NDArray[np.generic] | int | Fraction
"""The meaning of a symbol: an array with one axis per argument, or a number."""


class Model:
    """A finite structure: the elements of each sort, and a table for each symbol.

    Parameters
    ----------
    **elements : sequence
        The elements of each sort, under the sort's name.

    Examples
    --------
    >>> model = Model(Vertex=range(3))
    >>> model.tabulate("is_even", "Vertex", lambda v: v % 2 == 0)
    >>> model.tables["is_even"].tolist()
    [True, False, True]
    """

    def __init__(self, **elements: Sequence[object]) -> None:
        self.elements = elements
        self.tables: dict[str, Table] = {}

    def tabulate(self, name: str, sorts: str, meaning: Callable[..., object]) -> None:
        """Fill the table of a symbol by calling `meaning` on all arguments of these sorts.

        `sorts` holds names apart by spaces. To give an element, `meaning` returns its index.
        """
        domains = [self.elements[sort] for sort in sorts.split()]
        values = np.array([meaning(*arguments) for arguments in product(*domains)])
        self.tables[name] = values.reshape([len(domain) for domain in domains])


_Term: TypeAlias = Callable[[Model], Table]

_UNARY: Mapping[int, Callable[..., Table]] = {
    z3.Z3_OP_NOT: np.logical_not,
    z3.Z3_OP_UMINUS: operator.neg,
    z3.Z3_OP_TO_REAL: operator.pos,
}
_FOLDED: Mapping[int, Callable[..., Table]] = {
    z3.Z3_OP_AND: np.logical_and,
    z3.Z3_OP_OR: np.logical_or,
    z3.Z3_OP_IMPLIES: lambda a, b: np.logical_or(np.logical_not(a), b),
    z3.Z3_OP_EQ: operator.eq,
    z3.Z3_OP_LE: operator.le,
    z3.Z3_OP_LT: operator.lt,
    z3.Z3_OP_GE: operator.ge,
    z3.Z3_OP_GT: operator.gt,
    z3.Z3_OP_ADD: operator.add,
    z3.Z3_OP_SUB: operator.sub,
    z3.Z3_OP_MUL: operator.mul,
    z3.Z3_OP_DIV: Fraction,
}


def evaluator(formula: z3.BoolRef) -> Callable[[Model], bool]:
    """Compile a closed formula into a test of whether it is true in a model."""
    term = _term(formula, ())
    return lambda model: bool(np.all(cast(bool, term(model))))


def tabulator(variables: Sequence[z3.ExprRef], formula: z3.BoolRef) -> Callable[[Model], Table]:
    """Compile a formula into a function that gives its truth table in a model."""
    sorts = tuple(variable.sort().name() for variable in variables)
    term = _term(z3.ForAll(list(variables), formula).body() if variables else formula, sorts)

    def table(model: Model) -> Table:
        shape = [len(model.elements[sort]) for sort in reversed(sorts)]
        return cast(Table, np.broadcast_to(cast(bool, term(model)), shape).T)

    return table


def literal(value: z3.ExprRef) -> bool | int | Fraction | None:
    """The Python value of a z3 literal, Boolean or rational; None for any other term."""
    if z3.is_true(value) or z3.is_false(value):
        return bool(z3.is_true(value))
    if z3.is_int_value(value):
        return int(value.as_long())
    return Fraction(value.as_fraction()) if z3.is_rational_value(value) else None


def _term(node: z3.ExprRef, bound: tuple[str, ...]) -> _Term:
    """Compile a term. `bound` has the sort of each variable in scope, outermost first."""
    if z3.is_quantifier(node):
        return _quantified(node, bound)
    if z3.is_var(node):
        depth = len(bound) - 1 - z3.get_var_index(node)
        shape = (-1,) + (1,) * depth
        return lambda model: np.arange(len(model.elements[bound[depth]])).reshape(shape)
    if (value := literal(node)) is not None:
        return lambda _: value
    parts = [_term(child, bound) for child in node.children()]
    kind, name = node.decl().kind(), node.decl().name()
    if kind == z3.Z3_OP_UNINTERPRETED:
        return _looked_up(name, parts)
    if kind == z3.Z3_OP_DISTINCT and len(parts) == 2:
        return lambda model: parts[0](model) != parts[1](model)
    if kind == z3.Z3_OP_ITE:
        return lambda model: np.where(*(np.asarray(part(model)) for part in parts))
    if kind in _UNARY:
        return lambda model: _UNARY[kind](parts[0](model))
    if kind in _FOLDED:
        return lambda model: reduce(_FOLDED[kind], (part(model) for part in parts))
    raise NotImplementedError(f"cannot evaluate {name}")


def _looked_up(name: str, arguments: list[_Term]) -> _Term:
    if not arguments:
        return lambda model: model.tables[name]

    def value(model: Model) -> Table:
        where = tuple(np.asarray(argument(model)) for argument in arguments)
        return cast(Table, np.asarray(model.tables[name])[where])

    return value


def _quantified(node: z3.QuantifierRef, bound: tuple[str, ...]) -> _Term:
    inner = bound + tuple(node.var_sort(i).name() for i in range(node.num_vars()))
    body = _term(node.body(), inner)
    fold = np.logical_and if node.is_forall() else np.logical_or

    def value(model: Model) -> Table:
        truth = np.asarray(body(model))
        # The axes of these variables lead. One that the body ignores may be missing.
        axes = tuple(range(truth.ndim - len(bound)))
        return cast(Table, fold.reduce(truth, axis=axes))

    return value
