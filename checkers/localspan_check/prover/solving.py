"""Calls to z3 that give the same answer on every run, however busy the machine."""

import signal
from collections.abc import Iterable, Mapping, Sequence
from itertools import product
from typing import Literal, NamedTuple, TypeAlias

import numpy as np
import z3

from localspan_check.prover.model import Model, literal
from localspan_check.prover.theory import Theory

Verdict: TypeAlias = Literal["sat", "unsat", "unknown"]

MAX_LIMIT = 2**32 - 1
"""z3 keeps its limit in 32 bits, and reads 0 as none."""


class Solved(NamedTuple):
    """The verdict of a call to z3, the resource units that it spent, and any model."""

    verdict: Verdict
    resources: int
    model: Model | None
    """The model, if there is one and all of its numbers are rational."""


def check(solver: z3.Solver, limit: int) -> tuple[Verdict, int]:
    """Ask a solver for its verdict within `limit` resource units. Return it and the units spent."""
    # z3 would take an interrupt away from a program that has a handler of its own.
    solver.set(rlimit=limit, ctrl_c=signal.getsignal(signal.SIGINT) is signal.default_int_handler)
    before = _resources(solver)
    answer = solver.check()
    if answer == z3.unknown and "keyboard" in solver.reason_unknown():
        raise KeyboardInterrupt
    spent = (_resources(solver) - before) % (MAX_LIMIT + 1)
    return "sat" if answer == z3.sat else "unsat" if answer == z3.unsat else "unknown", spent


def _resources(solver: z3.Solver) -> int:
    statistics = solver.statistics()
    counted = "rlimit count" in statistics.keys()  # noqa: SIM118 (it is no dictionary)
    return int(statistics.get_key_value("rlimit count")) if counted else 0


def solve(theory: Theory, formulas: Iterable[z3.BoolRef], limit: int) -> Solved:
    """Ask z3 whether the formulas of a theory can all be true, and for a model if they can."""
    # z3's default strategy for arithmetic changes course on a timer; these two have none.
    if all(symbol.range() == z3.RealSort(theory.context) for symbol in theory.symbols):
        solver = z3.Tactic("qfnra-nlsat", z3.Context()).solver()
        solver.set(seed=0)
    else:
        solver = z3.SimpleSolver(z3.Context())
        solver.set(random_seed=0)
    verdict, spent = check(given(solver, formulas), limit)
    answer = solver.model().translate(theory.context) if verdict == "sat" else None
    return Solved(verdict, spent, None if answer is None else _model(theory, answer))


def given(solver: z3.Solver, formulas: Iterable[z3.BoolRef]) -> z3.Solver:
    """Copy formulas into a solver's fresh context, as z3's choices depend on earlier terms."""
    solver.add(*(formula.translate(solver.ctx) for formula in formulas))
    return solver


def _model(theory: Theory, answer: z3.ModelRef) -> Model | None:
    elements = {
        sort.name(): list(answer.get_universe(sort) or [answer.eval(z3.FreshConst(sort), True)])
        for sort in theory.sorts
    }
    places = {x.get_id(): i for members in elements.values() for i, x in enumerate(members)}
    model = Model(**{name: range(len(members)) for name, members in elements.items()})
    for symbol in theory.symbols:
        domains = [elements[symbol.domain(i).name()] for i in range(symbol.arity())]
        terms = [answer.eval(symbol(*arguments), True) for arguments in product(*domains)]
        values = [places.get(term.get_id(), literal(term)) for term in terms]
        known = [value for value in values if value is not None]
        if len(known) < len(values):
            return None
        shape = [len(domain) for domain in domains]
        model.tables[symbol.name()] = np.array(known).reshape(shape) if domains else known[0]
    return model


def grounded(
    theory: Theory, formulas: Iterable[z3.BoolRef], sizes: Mapping[str, int]
) -> list[z3.BoolRef]:
    """Expand the quantifiers of the formulas over sorts of the given sizes.

    z3 refutes quantified formulas well, but seldom finds their models unaided.
    """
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
