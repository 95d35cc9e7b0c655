"""Deriving the axioms of a theory from the symbolic execution of its specification."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from itertools import chain
from typing import NamedTuple, cast

import z3

from localspan_check.prover.interpretation import Interpretation, Source, method_of
from localspan_check.prover.model import literal
from localspan_check.prover.solving import check, given
from localspan_check.prover.symbolic import scalars
from localspan_check.prover.symbolic.containers import truth
from localspan_check.prover.symbolic.execution import Executor, blank
from localspan_check.prover.symbolic.inputs import any_case
from localspan_check.prover.symbolic.logic import (
    Logic,
    UnsupportedCodeError,
    families_in,
    family_of,
    formula,
    implies,
    negated,
)
from localspan_check.prover.symbolic.values import (
    Value,
    is_same,
    leaves,
    shape_of,
    substituted,
    term,
)
from localspan_check.prover.theory import Theory

_FIRST_LIMIT = 150_000


class Derived(NamedTuple):
    """The result of trying to derive one axiom."""

    formulas: list[z3.BoolRef] | None
    """The formulas that negate the axiom and that z3 refuted; None if it refuted none."""
    resources: int


class Derivation:
    """A specification, executed symbolically, from which axioms can be derived.

    The constructor raises `UnsupportedCodeError` if the source cannot be executed symbolically.
    """

    def __init__(self, theory: Theory, source: Source) -> None:
        self.theory, self._source = theory, source
        self._meanings: dict[str, tuple[list[z3.ExprRef], Value]] = {}
        self._derived: dict[tuple[str, int], Derived] = {}
        self._logic, self.executor = Logic(), Executor(source.contracts)
        with self._logic.in_use():
            inputs = any_case(source.algorithm)
            interpretation = cast("Interpretation", self.executor.call(source.read, *inputs))
            stored = self.executor.call(type(interpretation).inputs, interpretation)
            if stored and not is_same(stored, inputs):
                raise UnsupportedCodeError("the structure does not hold the inputs as they came")
            self._premise = formula(
                truth(self.executor.call(type(interpretation).applies, interpretation))
            )
            # All at once, so that no symbol's name depends on which axioms are asked for.
            for symbol in theory.symbols:
                if (
                    method := method_of(interpretation, symbol.name())
                ) and symbol.name() not in interpretation.UNREAD:
                    self._read(symbol, partial(self.executor.call, method[0], *method[1]))
            heads = {
                family_of(x) for _, meaning in self._meanings.values() for x in leaves(meaning)
            }
        self._notions = {name: age for name, age in self._logic.derived.items() if name in heads}

    def derive(self, axiom: str, limit: int) -> Derived:
        """Try to prove the axiom from the source, with rising effort, in `limit` resource units."""
        if (axiom, limit) not in self._derived:
            self._derived[axiom, limit] = _refuted(self.denials(axiom), limit)
        return self._derived[axiom, limit]

    def denials(self, axiom: str) -> Iterator[list[z3.BoolRef]]:
        """Lists of formulas that deny the axiom. Refuting any one list proves it of the source.

        The first list has all that is known. The others leave ever more of the theory's notions
        unexplained, in the order in which the specification computes them. That spares z3 the
        steps of the algorithm that come before the one that the axiom is about.
        """
        with self._logic.in_use():
            statement = self._value(self.theory.axioms[axiom].formula(), ())
            denied = z3.And(self._premise, formula(negated(statement)))
        ages = sorted(self._notions[name] for name in families_in(denied) & self._notions.keys())
        tried = set()
        for cut in [0, *(age + step for age in ages for step in (0, 1))][: max(1, 2 * len(ages))]:
            closed = {name for name, age in self._notions.items() if age < cut}
            facts = self._logic.facts_for(denied, closed)
            if len(facts) not in tried:
                tried.add(len(facts))
                yield [*facts, denied]

    def _blank(self, sort: z3.SortRef) -> Value:
        return blank(self._source.shapes[sort.name()])

    def _read(self, symbol: z3.FuncDeclRef, method: Callable[..., Value]) -> None:
        arguments = tuple(self._blank(symbol.domain(i)) for i in range(symbol.arity()))
        value, sort = method(*arguments), symbol.range()
        if sort.kind() == z3.Z3_UNINTERPRETED_SORT and shape_of(value) != shape_of(
            self._blank(sort)
        ):
            raise UnsupportedCodeError(f"{symbol.name()} does not give a {sort.name()}")
        convert: dict[int, Callable[[Value], Value]] = {
            z3.Z3_BOOL_SORT: truth,
            z3.Z3_INT_SORT: scalars.number,
            z3.Z3_REAL_SORT: scalars.fraction,
        }
        self._meanings[symbol.name()] = (
            leaves(arguments),
            convert.get(sort.kind(), lambda x: x)(value),
        )

    def _value(self, node: z3.ExprRef, bound: Sequence[Value]) -> Value:
        """Interpret a term. `bound` has the value of each variable in scope, outermost first."""
        if z3.is_quantifier(node):
            quantified = tuple(self._blank(node.var_sort(i)) for i in range(node.num_vars()))
            body = term(self._value(node.body(), (*bound, *quantified)))
            return (z3.ForAll if node.is_forall() else z3.Exists)(leaves(quantified), body)
        if z3.is_var(node):
            return bound[-1 - z3.get_var_index(node)]
        if (constant := literal(node)) is not None:
            return node.translate(self._logic.context) if z3.is_real(node) else constant
        parts = tuple(self._value(child, bound) for child in node.children())
        kind, name = node.decl().kind(), node.decl().name()
        if kind == z3.Z3_OP_UNINTERPRETED and name in self._meanings:
            variables, meaning = self._meanings[name]
            return substituted(meaning, variables, leaves(parts))
        if kind == z3.Z3_OP_UNINTERPRETED:
            formals, defined = self.theory.definitions[name]
            return self._value(z3.ForAll(formals, defined).body() if parts else defined, parts)
        if kind in (z3.Z3_OP_EQ, z3.Z3_OP_DISTINCT):
            return scalars.equal(scalars.equal(*parts), kind == z3.Z3_OP_EQ)
        if kind == z3.Z3_OP_IMPLIES:
            return implies(*parts)
        if kind == z3.Z3_OP_ITE:
            return scalars.choose(*parts)
        return node.decl().translate(self._logic.context)(*map(term, parts))


def _refuted(denials: Iterator[list[z3.BoolRef]], limit: int) -> Derived:
    again: list[tuple[list[z3.BoolRef], int]] = []
    spent = 0
    for formulas, effort in chain(((denial, _FIRST_LIMIT) for denial in denials), again):
        solver = z3.SimpleSolver(z3.Context())
        solver.set(random_seed=0, auto_config=False)
        verdict, units = check(given(solver, formulas), min(effort, limit - spent))
        spent += units
        if verdict == "unsat":
            return Derived(formulas, spent)
        if spent >= limit:
            break
        if units >= effort:
            again.append((formulas, 3 * effort))
    return Derived(None, spent)


@cache
def derivation(theory: Callable[[str | None], Theory], source: Source) -> Derivation:
    """The symbolic execution of a specification, cached for all claims of its theory."""
    return Derivation(theory(None), source)
