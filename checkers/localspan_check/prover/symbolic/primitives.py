"""The built-in functions, methods and operators that a specification may use."""

import ast
import operator
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial

import z3

from localspan_check.prover.symbolic import containers as c
from localspan_check.prover.symbolic import scalars as s
from localspan_check.prover.symbolic.logic import (
    Truth,
    UnsupportedCodeError,
    all_of,
    any_of,
    logic,
    negated,
)
from localspan_check.prover.symbolic.values import (
    Either,
    Items,
    Iteration,
    Map,
    Part,
    Slice,
    Value,
    is_constant,
    is_flat,
    leaves,
    made_at,
    opened,
    term,
)

_NOTHING = object()


def _iterator(*parts: Part) -> Items:
    return Items(parts, iteration=Iteration())


def all_vertices() -> Part:
    """The items of `range(n)`, as vertices."""
    v = logic().variable(logic().vertex)
    return Part((v,), True, v, (s.number(v),), v, s.vertex_count())


def _range(start: Value, stop: Value = _NOTHING, /) -> Items:
    if stop is _NOTHING and term(start).eq(s.vertex_count()):
        return Items((all_vertices(),))
    low, high = map(s.number, (0, start) if stop is _NOTHING else (start, stop))
    i, size = logic().variable(logic().integer), z3.If(high > low, high - low, term(0))
    return Items((Part((i,), all_of(low <= i, i < high), i, (i,), i - low, size),))


def _enumerate(items: Value, /) -> Items:
    part = c.placed(c.single(c.parts_of(items)))
    return _iterator(replace(part, item=(part.place, part.item)))


def _reordered(part: Part, order: Sequence[z3.ArithRef], reverse: bool) -> Part:
    directed = tuple(-x if reverse else x for x in order)
    ties = (part.order, part.ties, reverse)
    return replace(part, order=directed, place=None, length=None, ties=ties)


def _reversed(items: Value, /) -> Items:
    part = c.single(c.parts_of(items))
    return _iterator(_reordered(part, part.order, reverse=True))


def _sorted(
    items: Value, /, *, key: Callable[[Value], Value] | None = None, reverse: Value = False
) -> Items:
    if not (reverse is None or isinstance(reverse, bool)):
        raise UnsupportedCodeError("the direction of a sort is not a constant")
    part = c.single(c.parts_of(items))
    logic().depth += 1
    order = c.sort_key(key(part.item) if key else part.item)
    logic().depth -= 1
    return Items((_reordered(part, order, bool(reverse)),))


def _extreme(reverse: bool, *given: Value, default: Value = _NOTHING) -> Value:
    if len(given) == 2:
        a, b = given
        return s.choose(s.less(a, b) if reverse else s.less(b, a), b, a)
    (items,) = given
    (part,) = _sorted(items, reverse=reverse).parts
    # Items that tie are equal, unless they hold a set.
    is_total = len(part.order) == len(leaves(part.item))
    exists, item = c.first(replace(part, ties=None) if is_total else part)
    return item if default is _NOTHING else s.choose(exists, item, default)


def _any(items: Value, /, wanted: bool = True) -> Truth:
    parts = c.parts_of(items)
    meeting = (replace(p, guard=all_of(p.guard, s.equal(c.truth(p.item), wanted))) for p in parts)
    return any_of(*map(c.exists, meeting))


def _tuple(items: Value, /) -> Items:
    """`tuple(items)`. Positions are assigned at once, so that all uses share them."""
    parts = c.parts_of(items)
    return Items(tuple(c.placed(p) if len(parts) == 1 and p.is_counted else p for p in parts))


def _set(name: str, items: Value = (), /) -> Items:
    return made_at(name, c.as_set(c.parts_of(items)))


def _isinstance(value: Value, kind: Value, /) -> Value:
    def test(candidate: Value) -> bool:
        is_record = isinstance(kind, type) and issubclass(kind, tuple) and kind is not tuple
        if not (
            isinstance(kind, type) and is_record and (is_constant(candidate) or is_flat(candidate))
        ):
            raise UnsupportedCodeError("isinstance is used for anything but a named tuple")
        return isinstance(candidate, kind)

    return s.each(value, test)


FUNCTIONS: Mapping[object, Callable[..., Value]] = {
    Fraction: s.fraction,
    all: lambda items, /: negated(_any(items, False)),
    any: lambda items, /: _any(items),
    bool: c.truth,
    enumerate: _enumerate,
    frozenset: lambda *items: c.frozen(_set("frozenset", *items)),
    isinstance: _isinstance,
    len: lambda items, /: s.each(items, c.length),
    max: partial(_extreme, True),
    min: partial(_extreme, False),
    range: _range,
    reversed: _reversed,
    set: partial(_set, "set"),
    slice: Slice,
    sorted: _sorted,
    tuple: _tuple,
}


def _view(choice: Callable[[Value, Value], Value], table: Map | dict[Value, Value]) -> Items:
    if isinstance(table, dict):
        return Items(tuple(Part((), True, choice(*pair)) for pair in table.items()))
    entries = opened(table.entries)
    return Items((replace(entries, item=choice(*c.key_and_value(entries))),))


def _get(table: Map, key: Value, default: Value = None, /) -> Value:
    if isinstance(key, Either) or not isinstance(table, Map):
        raise UnsupportedCodeError("`get` is used with a key of several types, or on a literal")
    return s.choose(*c.entry(table, key), default)


METHODS: Mapping[str, Callable[..., Value]] = {
    "keys": partial(_set, "keys"),
    "values": partial(_view, lambda key, value: value),
    "items": partial(_view, lambda key, value: (key, value)),
    "get": _get,
}
"""The methods of a dictionary that a specification may call."""


def _on_numbers(operation: Callable[..., Value]) -> Callable[[Value, Value], Value]:
    return lambda a, b: operation(s.number(a), s.number(b))


def _sets(a: Value, b: Value) -> tuple[Value, Value]:
    if not (c.is_set(a) and c.is_set(b)):
        raise UnsupportedCodeError("a set's operator is used on something else")
    return a, b


def _union(a: Value, b: Value) -> Value:
    if isinstance(a, Map) and isinstance(b, Map):
        return c.merged(a, b)
    return c.as_set([part for operand in _sets(a, b) for part in c.parts_of(operand)])


def _minus(a: Value, b: Value) -> Value:
    return c.filtered(*_sets(a, b), inside=False) if c.is_set(a) else s.number(a) - s.number(b)


def _equal(a: Value, b: Value) -> Truth:
    if c.is_set(a) and c.is_set(b) and not (is_flat(a) and is_flat(b)):
        return negated(any_of(c.truth(_minus(a, b)), c.truth(_minus(b, a))))
    return s.equal(a, b)


def _is(a: Value, b: Value) -> Value:
    if not is_constant(b):
        raise UnsupportedCodeError("`is` is used with anything but None or a member of an Enum")
    return s.each(a, lambda candidate: candidate is b)


OPERATORS: Mapping[type[ast.AST], Callable[[Value, Value], Value]] = {
    ast.Add: _on_numbers(operator.add),
    ast.Sub: _minus,
    ast.Mult: _on_numbers(operator.mul),
    ast.FloorDiv: _on_numbers(s.quotient),
    ast.Mod: _on_numbers(s.remainder),
    ast.LShift: _on_numbers(s.shifted),
    ast.BitOr: _union,
    ast.BitAnd: lambda a, b: c.filtered(*_sets(a, b), inside=True),
    ast.Eq: _equal,
    ast.NotEq: lambda a, b: negated(_equal(a, b)),
    ast.Lt: s.less,
    ast.Gt: lambda a, b: s.less(b, a),
    ast.LtE: lambda a, b: negated(s.less(b, a)),
    ast.GtE: lambda a, b: negated(s.less(a, b)),
    ast.In: lambda a, b: c.contains(b, a),
    ast.NotIn: lambda a, b: negated(c.contains(b, a)),
    ast.Is: _is,
    ast.IsNot: lambda a, b: negated(_is(a, b)),
}
