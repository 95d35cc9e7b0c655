"""Symbolic lists, sets and dictionaries.

Every one is finite, and that is all that the facts below add to their definitions: one that has an
item has a first item. Where Python's order is not tracked, the facts allow any order.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import count, takewhile

import z3

from localspan_check.prover.symbolic.logic import (
    PAIRS,
    WITNESS,
    SymbolFamily,
    Truth,
    UnsupportedCodeError,
    all_of,
    any_of,
    implies,
    logic,
    negated,
    solved,
)
from localspan_check.prover.symbolic.scalars import choose, each, equal, exact, number, precedes
from localspan_check.prover.symbolic.values import (
    Either,
    Items,
    Map,
    Members,
    Part,
    RaisesError,
    Slice,
    Value,
    abbreviated,
    family,
    has_sort,
    is_constant,
    is_flat,
    leaves,
    opened,
    origin,
    shape_of,
    shaped,
    substituted,
    term,
)


def first(part: Part, kind: str = "first") -> tuple[Truth, Value]:
    """Whether a comprehension has any item, and its first item. Ties may go either way."""
    if not part.variables or part.guard is False:
        return part.guard, substituted(part.item, part.variables, _anything(part.variables))
    symbols = family(kind, Part(part.variables, part.guard, None, part.order, ties=part.ties))
    exists = symbols("exists", logic().boolean)
    chosen = [symbols(str(i), x.sort()) for i, x in enumerate(part.variables)]
    guard, item, order = substituted((part.guard, part.item, part.order), part.variables, chosen)
    is_first = all_of(exists, negated(precedes(part.order, order)))
    symbols.derive([], exists, chosen[0], guard, None if part.order else True, WITNESS)
    symbols.derive(part.variables, part.guard, exists, is_first, None if part.order else False)
    return exists, item


def _anything(variables: Sequence[z3.ExprRef]) -> list[z3.ExprRef]:
    return [logic().family("anything")(x.sort().name(), x.sort()) for x in variables]


def exists(part: Part) -> Truth:
    """Whether the comprehension `part` has any item."""
    if not part.variables or isinstance(part.guard, bool):
        return first(Part(part.variables, part.guard, None), "some")[0]
    variables, (guard,) = solved(part.variables, part.guard)
    return first(Part(tuple(variables), guard, None), "some")[0]


def matching(part: Part, pattern: Value, target: Value) -> Part:
    """Restrict a comprehension to the items for which `pattern` equals `target`."""
    variables = part.variables
    if is_flat(pattern) and is_flat(target) and shape_of(pattern) == shape_of(target):
        given = {x.get_id(): y for x, y in zip(leaves(pattern), leaves(target), strict=True)}
        fixed = [x for x in variables if x.get_id() in given]
        variables = tuple(x for x in variables if x.get_id() not in given)
        part, pattern = substituted((part, pattern), fixed, [given[x.get_id()] for x in fixed])
    return replace(part, variables=variables, guard=all_of(part.guard, equal(pattern, target)))


def parts_of(value: Value) -> Sequence[Part]:
    """The items that iterating over a value gives, as symbolic comprehensions."""
    if isinstance(value, Items):
        if iteration := value.iteration:
            if iteration.depth != logic().depth:
                raise UnsupportedCodeError("an iterator may be read more than once")
            iteration.depth = None
        return [opened(part) for part in value.parts]
    if isinstance(value, Map) and value.is_dictionary:
        entries = opened(value.entries)
        return [replace(entries, item=key_and_value(entries)[0])]
    if isinstance(value, tuple | dict):
        return [Part((), True, item) for item in value]
    if has_sort(value, logic().vertices):
        x = logic().variable(logic().vertex)
        return [Part((x,), _has(value, x), x)]
    raise UnsupportedCodeError(f"a {type(value).__name__} is iterated over")


def key_and_value(entries: Part) -> tuple[Value, Value]:
    """Split the item of a dictionary's entries into its key and its value."""
    assert isinstance(entries.item, tuple)
    return entries.item[0], entries.item[1]


def _has(vertices: Value, x: z3.ExprRef) -> z3.BoolRef:
    return logic().family("sets")("has", logic().boolean, term(vertices), x)


def _holds(parts: Iterable[Part], item: Value) -> Truth:
    return any_of(*(exists(matching(part, part.item, item)) for part in parts))


def contains(container: Value, item: Value) -> Truth:
    """`item in container`."""

    def parts(collection: Value) -> Sequence[Part]:
        return (
            [opened(collection.part)] if isinstance(collection, Members) else parts_of(collection)
        )

    return each(container, lambda collection: each(item, lambda x: _holds(parts(collection), x)))


def as_set(parts: Sequence[Part]) -> Items:
    """The symbolic set of all items of these comprehensions, without repeats."""
    if not all(is_flat(part.item) for part in parts) or len({shape_of(p.item) for p in parts}) > 1:
        raise UnsupportedCodeError("a set holds items of several kinds")
    if not parts:
        return Items((), is_set=True)
    item = shaped(parts[0].item, logic().variable)
    distinct = Part(tuple(leaves(item)), _holds(parts, item), item, ties=origin("", *parts))
    return Items((distinct,), is_set=True)


def single(parts: Sequence[Part]) -> Part:
    """Merge comprehensions into one. Merging several loses the order and count of the items."""
    if not parts:
        raise UnsupportedCodeError("an empty literal is used as a list")
    return parts[0] if len(parts) == 1 else replace(as_set(parts).parts[0], is_counted=False)


def frozen(items: Items) -> Value:
    """Turn a set of vertices into a term, so that it can be a key or a field of a key."""
    if not (items.parts and has_sort(items.parts[0].item, logic().vertex)):
        return items
    (part,) = items.parts
    symbols = family("set", replace(part, ties=None))
    named = symbols("of", logic().vertices)
    symbols.derive(part.variables, _has(named, part.item), named, part.guard)
    symbols.derive(part.variables, part.guard, _has(named, part.item), _has(named, part.item))
    return named


def is_set(value: Value) -> bool:
    """Whether a value has the operators of a set."""
    return has_sort(value, logic().vertices) or (isinstance(value, Items) and value.is_set)


def filtered(items: Value, other: Value, *, inside: bool) -> Items:
    """The intersection or the difference of two sets."""
    return as_set(
        [
            replace(p, guard=all_of(p.guard, equal(contains(other, p.item), inside)))
            for p in parts_of(items)
        ]
    )


def truth(value: Value) -> Truth:
    """`bool(value)`."""
    if isinstance(value, Either):
        return each(value, truth)
    if isinstance(value, bool) or z3.is_bool(value):
        return value
    if is_constant(value) or isinstance(value, tuple | dict):
        return bool(value)
    if isinstance(value, Items) and value.iteration:
        return True
    if isinstance(value, Items | Map) or is_set(value):
        return any_of(*map(exists, parts_of(value)))
    return number(value) != 0


def placed(part: Part) -> Part:
    """Copy a comprehension, adding symbols for each item's position and for the length."""
    if part.place is not None:
        return part
    if not part.is_counted:
        raise UnsupportedCodeError("items are numbered whose repeats are not tracked")
    symbols, integer = family("list", part), logic().integer
    place, length = symbols("place", integer, *part.variables), symbols("length", integer)
    part = replace(part, place=place, length=length)
    other = opened(part)
    inverse = [symbols(str(i), x.sort(), place) == x for i, x in enumerate(part.variables)]
    symbols.know([], all_of(length >= 0, implies(length > 0, exists(part))))
    symbols.derive(part.variables, part.guard, place, all_of(place >= 0, place < length, *inverse))
    in_order = all_of(part.guard, other.guard, precedes(part.order, other.order))
    symbols.know(part.variables + other.variables, implies(in_order, place < other.place), PAIRS)
    return part


def length(value: Value) -> Value:
    """`len(value)`."""
    if isinstance(value, tuple | dict):
        return len(value)
    if isinstance(value, Map):
        value = as_set(parts_of(value))
    if isinstance(value, Items) and value.is_set:
        value = frozen(as_set(parts_of(value)))
    if has_sort(value, logic().vertices):
        return _count(term(value))
    if isinstance(value, Items) and not value.iteration:
        return placed(single(parts_of(value))).length if value.parts else 0
    raise UnsupportedCodeError(f"the length of a {type(value).__name__} is taken")


def _count(vertices: z3.ExprRef) -> z3.ArithRef:
    symbols, some = logic().family("count"), logic().variable(logic().vertices)
    x, y = (logic().variable(logic().vertex) for _ in range(2))
    has_two = all_of(_has(some, x), _has(some, y), x != y)
    symbols.know([some, x, y], implies(has_two, symbols("of", logic().integer, some) > 1))
    return symbols("of", logic().integer, vertices)


def entry(table: Map, key: Value) -> tuple[Truth, Value]:
    """Whether a dictionary has the key, and the key's value if so."""
    entries = opened(table.entries)
    stored_key, _ = key_and_value(entries)
    if not is_flat(key) or shape_of(key) != shape_of(stored_key):
        error = RaisesError if is_constant(key) else UnsupportedCodeError
        raise error("a key is of another type than those of its dictionary")
    match = matching(entries, stored_key, key)
    return match.guard, key_and_value(match)[1]


def as_table(part: Part) -> Map:
    """The dictionary of a comprehension of key-value pairs. The last pair with a key wins."""
    stored_key, _ = key_and_value(part)
    key = shaped(stored_key, logic().variable)
    match = matching(replace(part, order=tuple(-x for x in part.order)), stored_key, key)
    guard, value = first(replace(match, item=key_and_value(match)[1]), "entry")
    ties = origin("", part)
    return abbreviated(Map(Part(tuple(leaves(key)), guard, (key, value), ties=ties)))


def merged(earlier: Map, later: Map) -> Map:
    """`earlier | later`."""
    key = shaped(key_and_value(earlier.entries)[0], logic().variable)
    (had, old), (has, new) = entry(earlier, key), entry(later, key)
    return abbreviated(
        Map(Part(tuple(leaves(key)), any_of(had, has), (key, choose(has, new, old))))
    )


def indexed(container: Value, index: Value) -> Value:
    """`container[index]`. The result is unconstrained if the index or key is missing."""
    if container is None:
        raise RaisesError("None is indexed")
    if isinstance(container, Map):
        return entry(container, index)[1]
    if isinstance(container, tuple) and isinstance(index, int) and -1 < index < len(container):
        return container[index]
    if isinstance(container, dict) and is_constant(index) and index in container:
        return container[index]
    if not isinstance(container, Items) or container.is_set or container.iteration:
        raise UnsupportedCodeError(f"a {type(container).__name__} is indexed")
    part = placed(single(parts_of(container)))
    if isinstance(index, Slice):
        return Items((_sliced(part, index),))
    if has_sort(index, logic().vertex) and _is_by_vertex(part):
        return matching(part, part.place, index).item
    symbols, i = family("at", part), logic().variable(logic().integer)
    chosen = [symbols(str(j), x.sort(), i) for j, x in enumerate(part.variables)]
    guard, item, place = substituted((part.guard, part.item, part.place), part.variables, chosen)
    symbols.know([i], implies(all_of(i >= 0, i < part.length), all_of(guard, number(place) == i)))
    wanted = number(index)
    return substituted(item, [i], [z3.If(wanted < 0, wanted + part.length, wanted)])


def _is_by_vertex(part: Part) -> bool:
    """Whether a comprehension has one item for each vertex, in the order of their ids."""
    is_whole = part.guard is True and len(part.variables) == 1
    return is_whole and term(part.place).eq(part.variables[0])


def _sliced(part: Part, cut: Slice) -> Part:
    size = number(part.length)

    def clamped(bound: Value) -> z3.ArithRef:
        i = z3.If(number(bound) < 0, number(bound) + size, number(bound))
        return z3.If(i < 0, term(0), z3.If(i > size, size, i))

    start = term(0) if cut.start is None else clamped(cut.start)
    stop, place = size if cut.stop is None else clamped(cut.stop), number(part.place)
    return replace(
        part,
        guard=all_of(part.guard, start <= place, place < stop),
        place=place - start,
        length=z3.If(stop > start, stop - start, term(0)),
    )


def sort_key(value: Value) -> tuple[z3.ArithRef, ...]:
    """The numbers by which `sorted` compares a value: its fields, up to the first that is a set."""
    return tuple(map(exact, takewhile(lambda x: not is_set(x), leaves(value))))


def unknown(model: Value, symbols: SymbolFamily, *arguments: z3.ExprRef) -> Value:
    """An unconstrained value with the shape of `model`: a scalar, tuple, dictionary or list."""
    parts = count()

    def leaf_of(*given: z3.ExprRef) -> Callable[[z3.SortRef], z3.ExprRef]:
        return lambda sort: symbols(str(next(parts)), sort, *arguments, *given)

    if is_flat(model):
        return shaped(model, leaf_of())
    if isinstance(model, Map):
        key_model, value_model = key_and_value(model.entries)
        variables = tuple(leaves(key := shaped(key_model, logic().variable)))
        value = shaped(value_model, leaf_of(*variables))
        return Map(Part(variables, leaf_of(*variables)(logic().boolean), (key, value)))
    variables = tuple(leaves(item := shaped(single(parts_of(model)).item, logic().variable)))
    return Items((Part(variables, leaf_of(*variables)(logic().boolean), item, is_counted=False),))
