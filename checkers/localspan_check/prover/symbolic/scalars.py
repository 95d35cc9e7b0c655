"""Arithmetic, comparisons and conditionals on symbolic values."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import z3

from localspan_check.prover.symbolic.logic import (
    PAIRS,
    Truth,
    UnsupportedCodeError,
    all_of,
    any_of,
    formula,
    implies,
    logic,
    mentions,
    negated,
)
from localspan_check.prover.symbolic.values import (
    Either,
    Items,
    RaisesError,
    Slice,
    Value,
    family,
    has_sort,
    is_constant,
    is_flat,
    like,
    shape_of,
    term,
)


def vertex_count() -> z3.ArithRef:
    """The number of vertices of the symbolic graph."""
    return logic().family("ids")("n", logic().integer)


def number(value: Value) -> z3.ArithRef:
    """The exact number that Python sees: a vertex is its id, and a truth value 0 or 1."""
    current = logic()
    if value is None:
        raise RaisesError("None is used as a number")
    if has_sort(expression := term(value), current.vertex):
        return current.family("ids")("id", current.integer, expression)
    if has_sort(expression, current.vertices):
        raise UnsupportedCodeError("a set is used as a number")
    if has_sort(expression, current.double):
        raise UnsupportedCodeError("a float is used in arithmetic, which may round")
    return expression if z3.is_arith(expression) else z3.If(expression, term(1), term(0))


def exact(value: Value) -> z3.ArithRef:
    """The number by which Python compares a value. For a float, this is its exact real value."""
    if has_sort(value, logic().double):
        return logic().family("doubles")("value", logic().real, term(value))
    return number(value)


def double(constant: float) -> z3.ExprRef:
    """The term for a finite float literal."""
    ratio = constant.as_integer_ratio()
    symbols = family("double", *ratio)
    symbol = symbols("of", logic().double)
    symbols.know([], exact(symbol) == z3.Q(*ratio, logic().context))
    return symbol


def fraction(value: Value, denominator: Value = 1, /) -> z3.ArithRef:
    """`Fraction(value, denominator)`. A quotient is left open, so that it may be any real."""
    if not (isinstance(denominator, int) and denominator == 1):
        return logic().family("ratio")("of", logic().real, number(value), number(denominator))
    return z3.ToReal(whole) if z3.is_int(whole := exact(value)) else whole


def declare_ids() -> None:
    """Record that the vertices have different ids, from 0 to n - 1."""
    ids, v = logic().family("ids"), logic().variable(logic().vertex)
    ids.know([v], all_of(number(v) >= 0, number(v) < vertex_count()))
    ids.know([v], ids("vertex", logic().vertex, number(v)) == v)


def _operation(name: str, facts: Callable[..., Sequence[Truth]]) -> Callable[..., z3.ArithRef]:
    """An uninterpreted integer operation with only these facts, as z3 is slow on the real one."""

    def apply(a: z3.ArithRef, b: z3.ArithRef) -> z3.ArithRef:
        if not (z3.is_int(a) and z3.is_int(b)):
            raise UnsupportedCodeError("an operator of integers is used on a fraction")
        symbols, integer = logic().family(name), logic().integer
        x, y, z = variables = [logic().variable(integer) for _ in range(3)]
        for fact in facts(lambda *given: symbols("of", integer, *given), x, y, z):
            symbols.know(variables, fact, PAIRS if mentions(formula(fact), z) else 1)
        return symbols("of", integer, a, b)

    return apply


quotient = _operation(
    "quotient",
    lambda f, x, y, z: [
        implies(all_of(y > 0, x >= 0), all_of(f(x, y) >= 0, f(x, y) <= x)),
        implies(all_of(y > 0, x <= z), f(x, y) <= f(z, y)),
    ],
)
remainder = _operation(
    "remainder", lambda f, x, y, z: [implies(y > 0, all_of(f(x, y) >= 0, f(x, y) < y))]
)
shifted = _operation(
    "shifted",
    lambda f, x, y, z: [
        implies(all_of(x >= 0, y >= 0), f(x, y) >= x),
        implies(all_of(x >= 0, y >= 0, y <= z), f(x, y) <= f(x, z)),
    ],
)


def choose(condition: Truth, first: Value, second: Value) -> Value:
    """`first if condition else second`."""
    if isinstance(condition, bool) or first is second:
        return second if condition is False else first
    if is_flat(first) and is_flat(second) and shape_of(first) == shape_of(second):
        if isinstance(first, tuple) and isinstance(second, tuple):
            return like(
                first, (choose(condition, *pair) for pair in zip(first, second, strict=True))
            )
        a, b = term(first), term(second)
        if z3.is_bool(a):
            if z3.is_true(a) or z3.is_true(b):
                return (
                    any_of(condition, _folded(b))
                    if z3.is_true(a)
                    else implies(condition, _folded(a))
                )
            return any_of(all_of(condition, _folded(a)), all_of(negated(condition), _folded(b)))
        return first if a.eq(b) else z3.If(condition, a, b)
    if isinstance(first, Items) and isinstance(second, Items) and first.is_set and second.is_set:
        sides = ((condition, first), (negated(condition), second))
        parts = (
            replace(part, guard=all_of(when, part.guard), place=None, length=None)
            for when, side in sides
            for part in side.parts
        )
        return Items(tuple(parts), is_set=True)
    return Either(condition, first, second)


def _folded(truth: z3.BoolRef) -> Truth:
    return z3.is_true(truth) or (not z3.is_false(truth) and truth)


def each(value: Value, operation: Callable[[Value], Value]) -> Value:
    """Apply an operation to each alternative of an `Either`, skipping those where Python raises."""
    if not isinstance(value, Either):
        return operation(value)
    try:
        first = each(value.first, operation)
    except RaisesError:
        return each(value.second, operation)
    try:
        return choose(value.condition, first, each(value.second, operation))
    except RaisesError:
        return first


def narrowed(value: Value, known: Truth) -> Value:
    """Copy a value without the alternatives that `known` rules out."""
    if isinstance(value, tuple):
        return like(value, [narrowed(field, known) for field in value])
    if not isinstance(value, Either):
        return value
    sides = ((value.condition, value.first), (negated(value.condition), value.second))
    possible = [
        narrowed(side, all_of(known, when)) for when, side in sides if _may_be(all_of(known, when))
    ]
    return choose(value.condition, *possible) if len(possible) == 2 else [*possible, value][0]


def _may_be(truth: Truth) -> bool:
    solver = z3.SimpleSolver(logic().context)
    solver.set(rlimit=100_000, ctrl_c=False)  # Or z3 would swallow an interrupt.
    solver.add(formula(truth))
    return bool(solver.check() != z3.unsat)


def equal(a: Value, b: Value) -> Truth:
    """`a == b`, for anything but collections."""
    if isinstance(a, Either) or isinstance(b, Either):
        return each(a, lambda x: each(b, lambda y: equal(x, y)))
    if not all(is_constant(x) or is_flat(x) or isinstance(x, tuple) for x in (a, b)):
        raise UnsupportedCodeError("lists, dictionaries or dataclasses are compared")
    if isinstance(a, Slice) != isinstance(b, Slice):
        return False
    if is_constant(a) or is_constant(b):
        return is_constant(a) and is_constant(b) and a == b
    if isinstance(a, tuple) and isinstance(b, tuple) and len(a) == len(b):
        return all_of(*map(equal, a, b))
    if isinstance(a, tuple) or isinstance(b, tuple):
        return False
    if isinstance(b, bool) and z3.is_bool(term(a)):
        return a if b else negated(a)
    x, y = (term(a), term(b)) if shape_of(a) == shape_of(b) else (number(a), number(b))
    return x.eq(y) or x == y


def numbers(value: Value) -> tuple[z3.ArithRef, ...]:
    """The numbers by which a number, or a tuple of numbers, is ordered."""
    if isinstance(value, tuple):
        return tuple(x for field in value for x in numbers(field))
    return (exact(value),)


def precedes(a: Sequence[z3.ArithRef], b: Sequence[z3.ArithRef]) -> Truth:
    """Whether `a` comes before `b` in lexicographic order."""
    if not a:
        return False
    return any_of(a[0] < b[0], all_of(a[0] == b[0], precedes(a[1:], b[1:])))


def less(a: Value, b: Value) -> Truth:
    """`a < b`."""
    if isinstance(a, Either) or isinstance(b, Either):
        return each(a, lambda x: each(b, lambda y: less(x, y)))
    if (isinstance(a, tuple) or isinstance(b, tuple)) and shape_of(a) != shape_of(b):
        raise UnsupportedCodeError("tuples of different shapes are ordered")
    return precedes(numbers(a), numbers(b))
