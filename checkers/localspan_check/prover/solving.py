"""Calls to z3 that give the same answer on every run, however busy the machine."""

import signal
from collections.abc import Iterable
from itertools import product
from typing import Literal, NamedTuple, TypeAlias

import numpy as np
import z3

from localspan_check.prover.evaluate import literal
from localspan_check.prover.theory import Theory, World

Verdict: TypeAlias = Literal["sat", "unsat", "unknown"]

MAX_LIMIT = 2**32 - 1
"""z3 keeps its limit in 32 bits, and reads 0 as none."""


class Solved(NamedTuple):
    """What z3 said, and the resource units that it took."""

    verdict: Verdict
    resources: int
    world: World | None
    """The model, if there is one and all of its numbers are rational."""


def check(solver: z3.Solver, limit: int) -> tuple[Verdict, int]:
    """The verdict within `limit` resource units, and the units spent."""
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


def solve(theory: Theory, formulas: Iterable[z3.BoolRef], limit: int, seed: int = 0) -> Solved:
    """Whether the formulas can all be true."""
    # z3's default strategy for arithmetic changes course on a timer; these two have none.
    if all(symbol.range() == z3.RealSort(theory.context) for symbol in theory.symbols):
        solver = z3.Tactic("qfnra-nlsat", z3.Context()).solver()
        solver.set(seed=seed)
    else:
        solver = z3.SimpleSolver(z3.Context())
        solver.set(random_seed=seed)
    verdict, spent = check(given(solver, formulas), limit)
    model = solver.model().translate(theory.context) if verdict == "sat" else None
    return Solved(verdict, spent, None if model is None else _world(theory, model))


def given(solver: z3.Solver, formulas: Iterable[z3.BoolRef]) -> z3.Solver:
    """Copy them to a solver with a fresh context, as z3's choices depend on earlier terms."""
    solver.add(*(formula.translate(solver.ctx) for formula in formulas))
    return solver


def _world(theory: Theory, model: z3.ModelRef) -> World | None:
    elements = {
        sort.name(): list(model.get_universe(sort) or [model.eval(z3.FreshConst(sort), True)])
        for sort in theory.sorts
    }
    places = {x.get_id(): i for members in elements.values() for i, x in enumerate(members)}
    world = World(**{name: range(len(members)) for name, members in elements.items()})
    for symbol in theory.symbols:
        domains = [elements[symbol.domain(i).name()] for i in range(symbol.arity())]
        terms = [model.eval(symbol(*arguments), True) for arguments in product(*domains)]
        values = [places.get(term.get_id(), literal(term)) for term in terms]
        known = [value for value in values if value is not None]
        if len(known) < len(values):
            return None
        shape = [len(domain) for domain in domains]
        world.tables[symbol.name()] = np.array(known).reshape(shape) if domains else known[0]
    return world
