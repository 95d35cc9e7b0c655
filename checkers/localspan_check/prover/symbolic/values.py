"""The symbolic values that stand for Python's.

An integer, a truth value, a vertex and a frozen set of vertices are z3 terms. A tuple or a record
is itself, with symbolic values in it. The classes below stand for the rest.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, is_dataclass, replace
from enum import Enum
from typing import NamedTuple, TypeAlias, TypeVar, cast

import z3

from localspan_check.prover.symbolic.logic import (
    SymbolFamily,
    Truth,
    UnsupportedCodeError,
    is_plain,
    logic,
    subterms,
)

Value: TypeAlias = object
_Value = TypeVar("_Value")


class RaisesError(UnsupportedCodeError):
    """Python would raise an exception here."""


@dataclass(frozen=True, eq=False)
class Either:
    """A conditional value whose branches differ in type: `first if condition else second`."""

    condition: z3.BoolRef
    first: Value
    second: Value


@dataclass(frozen=True, eq=False)
class Part:
    """A finite symbolic comprehension: `item`, for all values of `variables` that meet `guard`."""

    variables: tuple[z3.ExprRef, ...]
    guard: Truth
    item: Value
    order: tuple[z3.ArithRef, ...] = ()
    """The sort key of the item: a lesser tuple comes first. Nothing is known of ties."""
    place: Value = None
    """The position of the item, if it is known. `length` is the number of items, likewise."""
    length: Value = None
    is_counted: bool = True
    """Whether Python has exactly one item for each value of the variables."""
    ties: Value = None
    """What else decides Python's order. Two parts break ties alike only if this is the same."""


class Iteration:
    """The state of an iterator, which may be read once, at the loop depth where it was made."""

    def __init__(self) -> None:
        self.depth: int | None = logic().depth


@dataclass(frozen=True, eq=False)
class Items:
    """A list, a set or an iterator. Nothing is known of the order between its parts."""

    parts: tuple[Part, ...]
    is_set: bool = False
    iteration: Iteration | None = None


@dataclass(frozen=True, eq=False)
class Map:
    """A symbolic dictionary: a comprehension of key-value pairs, with the variables as the key."""

    entries: Part
    is_dictionary: bool = True
    """False for a field of the tape, which can only be indexed."""


@dataclass(frozen=True, eq=False)
class Members:
    """A set on the tape that supports only `in`."""

    part: Part


class Slice(NamedTuple):
    """A slice with no step."""

    start: Value
    stop: Value


def is_constant(value: Value) -> bool:
    """Whether a value is None or a member of an enumeration, which equal only themselves."""
    return value is None or (isinstance(value, Enum) and not isinstance(value, int | tuple))


def has_sort(value: Value, sort: z3.SortRef) -> bool:
    """Whether a value is a term of this sort."""
    return isinstance(value, z3.ExprRef) and value.sort() == sort


def like(model: tuple[Value, ...], fields: Iterable[Value]) -> tuple[Value, ...]:
    """Make a tuple of the same class as `model` from these fields."""
    return tuple.__new__(type(model), fields)


def record(kind: type[_Value], fields: dict[str, Value]) -> _Value:
    """A named tuple or a dataclass, made without running its code."""
    if issubclass(kind, tuple):
        return cast("_Value", tuple.__new__(kind, fields.values()))
    made = object.__new__(kind)
    vars(made).update(fields)
    return made


def mapped(value: _Value, change: Callable[[z3.ExprRef], Value]) -> _Value:
    """Copy a value with `change` applied to each term in it."""
    if isinstance(value, z3.ExprRef):
        return cast("_Value", change(value))
    if isinstance(value, tuple):
        return cast("_Value", like(value, [mapped(inner, change) for inner in value]))
    if isinstance(value, dict):
        return cast("_Value", {key: mapped(inner, change) for key, inner in value.items()})
    if is_dataclass(value) and not isinstance(value, type):
        return record(type(value), mapped(vars(value), change))
    if is_constant(value) or isinstance(value, int):
        return value
    raise UnsupportedCodeError("a function or an iterator is kept for later")


def substituted(value: _Value, old: Sequence[z3.ExprRef], new: Sequence[z3.ExprRef]) -> _Value:
    """Copy a value with the new terms in place of the old variables."""
    pairs = list(zip(old, new, strict=True))
    return mapped(value, lambda term: z3.substitute(term, *pairs)) if pairs else value


def opened(part: Part) -> Part:
    """Copy a comprehension, renaming its bound variables to fresh ones."""
    return substituted(part, part.variables, [logic().variable(x.sort()) for x in part.variables])


def term(value: Value) -> z3.ExprRef:
    """Convert a scalar to a z3 term."""
    if isinstance(value, bool):
        return z3.BoolVal(value, logic().context)
    if isinstance(value, int) and not isinstance(value, Enum):
        return z3.IntVal(value, logic().context)
    if not isinstance(value, z3.ExprRef):
        raise UnsupportedCodeError(f"a {type(value).__name__} is used as a single value")
    return value


def is_flat(value: Value) -> bool:
    """Whether a value is a scalar, or a tuple of scalars, possibly nested."""
    if isinstance(value, tuple):
        return all(map(is_flat, value))
    return isinstance(value, z3.ExprRef | int) and not isinstance(value, Enum)


def leaves(value: Value) -> list[z3.ExprRef]:
    """The z3 terms of a scalar or of a nested tuple of scalars, from left to right."""
    return (
        [x for field in value for x in leaves(field)] if isinstance(value, tuple) else [term(value)]
    )


def shaped(model: Value, make: Callable[[z3.SortRef], z3.ExprRef]) -> Value:
    """Copy a scalar or nested tuple, with `make(sort)` in place of each scalar."""
    if isinstance(model, tuple):
        return like(model, [shaped(field, make) for field in model])
    return make(term(model).sort())


def shape_of(value: Value) -> str:
    """The type of a scalar or nested tuple as text: its tuple classes and z3 sorts."""
    if isinstance(value, tuple):
        kind = type(value)
        return f"{kind.__module__}.{kind.__qualname__}({' '.join(map(shape_of, value))})"
    return str(term(value).sort().name())


def _contents(value: Value) -> Iterable[Value]:
    if isinstance(value, tuple):
        return value
    return value.items() if isinstance(value, dict) else vars(value).values()


def family(kind: str, *about: Value) -> SymbolFamily:
    """The z3 symbols for a result that depends on these values. The same values share them."""
    bound: list[z3.ExprRef] = []

    def words(value: Value) -> Iterator[str]:
        bound.extend(value.variables if isinstance(value, Part) else ())
        if isinstance(value, z3.ExprRef):
            yield value.sexpr()
        elif is_constant(value) or isinstance(value, int):
            yield repr(value)
        elif isinstance(value, tuple | dict) or is_dataclass(value):
            yield f"[{type(value).__name__}"
            for inner in _contents(value):
                yield from words(inner)
            yield "]"
        else:
            raise UnsupportedCodeError("a function or an iterator is kept for later")

    return logic().family(kind, " ".join(words(about)), bound)


def origin(site: str, *about: Value) -> z3.ExprRef:
    """A term that names the unknown order of a collection made at `site` from these values."""
    return family(f"origin{site}", *about)("of", logic().integer)


def made_at(site: str, value: _Value, *operands: Value) -> _Value:
    """Record that a collection's order depends on `site` and the operands. Other values stay."""
    if isinstance(value, Map):
        return replace(value, entries=replace(value.entries, ties=origin(site, value, *operands)))
    if not isinstance(value, Items) or not any(part.variables for part in value.parts):
        return value
    ties = origin(site, value.parts, *operands)
    return replace(value, parts=tuple(replace(part, ties=ties) for part in value.parts))


def abbreviated(value: _Value) -> _Value:
    """Copy a value with a symbol for each term that has a condition, to keep formulas small."""

    def name(expression: z3.ExprRef) -> z3.ExprRef:
        if is_plain(expression) or not any(
            z3.is_bool(x) and x.num_args() for x in subterms(expression)
        ):
            return expression
        named = family("name", expression)
        symbol = named("of", expression.sort())
        if z3.is_bool(expression):
            named.derive([], symbol, symbol, expression, True)
            named.derive([], expression, symbol, symbol, False)
        else:
            named.derive([], True, symbol, symbol == expression)
        return symbol

    try:
        return mapped(value, name)
    except UnsupportedCodeError:
        return value


def is_same(a: Value, b: Value) -> bool:
    """Whether two values are written alike, and so are equal for every input."""
    one, other = (family("same", abbreviated(value)) for value in (a, b))
    return one.name == other.name and all(map(z3.eq, one.parameters, other.parameters))
