"""Running a function on symbolic values. Whatever is not handled here is refused."""

import ast
import builtins
import inspect
import math
from collections import ChainMap
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, is_dataclass, replace
from enum import EnumType
from functools import cached_property, partial
from pathlib import Path
from types import FunctionType, ModuleType
from typing import cast

import z3

from localspan_check.prover.contracts import Contract, Leaf
from localspan_check.prover.symbolic import containers as c
from localspan_check.prover.symbolic import scalars as s
from localspan_check.prover.symbolic.logic import (
    Truth,
    UnsupportedCodeError,
    all_of,
    any_of,
    implies,
    is_open,
    logic,
    negated,
)
from localspan_check.prover.symbolic.primitives import FUNCTIONS, METHODS, OPERATORS
from localspan_check.prover.symbolic.source import definition, digest, require_plain_record
from localspan_check.prover.symbolic.values import (
    Items,
    Iteration,
    Map,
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
    made_at,
    mapped,
    record,
    shaped,
    substituted,
)

_DEEPEST = 24
"""Calls within each other. Python's own limit would end a recursion with an error from z3."""


def blank(shape: object) -> Value:
    """A value of this shape, made of new variables."""
    current = logic()
    if isinstance(shape, Leaf):
        sorts = {
            Leaf.VERTEX: current.vertex,
            Leaf.BOOLEAN: current.boolean,
            Leaf.INTEGER: current.integer,
            Leaf.FRACTION: current.real,
            Leaf.VERTICES: current.vertices,
        }
        return current.variable(sorts[shape])
    if isinstance(shape, tuple):
        kind, *fields = shape
        require_plain_record(Slice if kind is slice else kind)
        return tuple.__new__(Slice if kind is slice else kind, map(blank, fields))
    if isinstance(shape, dict):
        ((key, value),) = shape.items()
        return Map(Part((), True, (blank(key), blank(value))))
    assert isinstance(shape, list)
    return Items((Part((), True, blank(shape[0])),))


class Executor:
    """Symbolic execution, which enters every called function that has no contract."""

    def __init__(self, contracts: Iterable[Contract]) -> None:
        self._contracts = {contract.function: contract for contract in contracts}
        self.relied_on: dict[str, Contract] = {}
        self._depth = 0

    def call(self, function: object, /, *arguments: Value, **keywords: Value) -> Value:
        """The symbolic value that the call gives in the runs in which it returns."""
        if self._depth == _DEEPEST:
            raise UnsupportedCodeError("a function is recursive, or calls are nested too deeply")
        self._depth += 1
        try:
            return self._call(function, arguments, keywords)
        finally:
            self._depth -= 1

    def _call(
        self, function: object, arguments: Sequence[Value], keywords: dict[str, Value]
    ) -> Value:
        if isinstance(function, _Closure):
            return function(*arguments, **keywords)
        if not isinstance(function, FunctionType | type) and function not in list(FUNCTIONS):
            raise UnsupportedCodeError(f"{getattr(function, '__name__', 'a value')} is called")
        if function in FUNCTIONS:
            if keywords.get("key") is not None:
                keywords["key"] = partial(self.call, keywords["key"])
            return _Closure(FUNCTIONS[function])(*arguments, **keywords)
        assert callable(function)
        if isinstance(function, type):
            require_plain_record(function)
            return record(cast("type[object]", function), _bound(function, arguments, keywords))
        contract = self._contracts.get(function)
        given = _bound(function, arguments, keywords, unwrapped=contract is not None)
        if contract:
            return _in_general(given, partial(self._by_contract, contract), lambda _: True)
        assert isinstance(function, FunctionType)
        body = definition(function.__code__).body
        if inspect.isgeneratorfunction(function):
            parts = _Scope(self, function, ChainMap(given)).yielded(body)
            items = Items(abbreviated(tuple(parts)), iteration=Iteration())
            return made_at(_name(function), items)
        return _in_general(
            given, lambda bound: abbreviated(_Scope(self, function, ChainMap(bound)).returned(body))
        )

    def _by_contract(self, contract: Contract, given: dict[str, Value]) -> Value:
        if (
            contract.name not in self.relied_on
            and digest(contract.function, contract.holds) != contract.digest
        ):
            raise UnsupportedCodeError(
                f"{contract.name} or its contract has changed; run ci/proofs/contracts.py"
            )
        self.relied_on[contract.name] = contract
        symbols = family(contract.name, *given.values())
        result = c.unknown(blank(contract.result), symbols)
        if symbols.is_new:
            symbols.know([], c.truth(self.call(contract.holds, result, *given.values())))
        return result


def _in_general(
    given: dict[str, Value],
    call: Callable[[dict[str, Value]], Value],
    varies: Callable[[z3.ExprRef], bool] = is_open,
) -> Value:
    """Execute a function on fresh variables, so that all its calls share their symbols."""
    varying = {name: x for name, x in given.items() if is_flat(x) and any(map(varies, leaves(x)))}
    general = {name: shaped(x, logic().variable) for name, x in varying.items()}
    old, new = (leaves(tuple(values.values())) for values in (general, varying))
    return substituted(call(given | general), old, new)


def _bound(
    function: Callable[..., object],
    arguments: Sequence[Value],
    keywords: dict[str, Value],
    *,
    unwrapped: bool = False,
) -> dict[str, Value]:
    try:
        bound = inspect.signature(function, follow_wrapped=unwrapped).bind(*arguments, **keywords)
    except TypeError as error:
        raise UnsupportedCodeError(f"{function.__name__}: {error}") from None
    bound.apply_defaults()
    return dict(bound.arguments)


class _Closure:
    """A lambda, a bound method or a primitive."""

    def __init__(self, function: Callable[..., Value]) -> None:
        self._function = function

    def __call__(self, *arguments: Value, **keywords: Value) -> Value:
        try:
            return self._function(*arguments, **keywords)
        except (TypeError, ValueError) as error:
            raise UnsupportedCodeError(f"a call is not understood: {error}") from None


@contextmanager
def _in_a_loop() -> Iterator[None]:
    logic().depth += 1
    try:
        yield
    finally:
        logic().depth -= 1


def _within(outer: Part, inner: Part) -> Part:
    """The items of a nested loop. Only the order of the outer loop is tracked."""
    mapped(inner.item, lambda term: term)  # Refuses what would see the loop's variable late.
    is_one_each = not inner.variables and inner.guard is True
    return Part(
        outer.variables + inner.variables,
        guard := all_of(outer.guard, inner.guard),
        s.narrowed(inner.item, guard),
        outer.order,
        *((outer.place, outer.length) if is_one_each else (None, None)),
        is_counted=outer.is_counted and inner.is_counted,
        ties=(outer.ties, inner.order, inner.ties),
    )


@dataclass(frozen=True)
class _Scope:
    """The local names of one call. Each is bound once, so its value never changes."""

    executor: Executor
    function: FunctionType
    names: ChainMap[str, Value]

    def inner(self) -> "_Scope":
        return replace(self, names=self.names.new_child())

    def given(self, known: Truth) -> "_Scope":
        """The scope of a branch in which `known` holds, so that a name may have fewer types."""
        narrowed = {name: s.narrowed(value, known) for name, value in self.names.items()}
        return replace(self, names=self.names.new_child(narrowed))

    @contextmanager
    def at(self, node: ast.expr | ast.stmt) -> Iterator[None]:
        """Add this node's file and line to an `UnsupportedCodeError` that has none yet."""
        try:
            yield
        except UnsupportedCodeError as error:
            if len(error.args) == 1:
                code = self.function.__code__
                line = code.co_firstlineno + node.lineno - 1
                place = f"{code.co_name}, {Path(code.co_filename).name} line {line}"
                raise UnsupportedCodeError(error.args[0], place) from None
            raise

    def bind(self, target: ast.expr, value: Value, *, may_shadow: bool = False) -> None:
        if isinstance(target, ast.Name) and (may_shadow or target.id not in self.names):
            self.names[target.id] = value
        elif isinstance(target, ast.Tuple) and isinstance(value, tuple):
            if len(target.elts) != len(value):
                raise UnsupportedCodeError("a tuple is unpacked into one of another length")
            for element, part in zip(target.elts, value, strict=True):
                self.bind(element, part, may_shadow=may_shadow)
        else:
            raise UnsupportedCodeError(f"`{ast.unparse(target)}` is assigned again, or changed")

    def assign(self, statement: ast.stmt) -> None:
        match statement:
            case ast.Assign([target], value) | ast.AnnAssign(target, _, ast.expr() as value):
                self.bind(target, abbreviated(self.value(value)))
            case _:
                raise UnsupportedCodeError(f"the statement {type(statement).__name__} is used")

    def returned(self, statements: Sequence[ast.stmt]) -> Value:
        """The symbolic value that these statements of a function return."""
        for number, statement in enumerate(statements, 1):
            with self.at(statement):
                if isinstance(statement, ast.Return):
                    return statement.value and self.value(statement.value)
                if isinstance(statement, ast.If):
                    test, rest = c.truth(self.value(statement.test)), statements[number:]
                    first = self.given(test).returned([*statement.body, *rest])
                    second = self.given(negated(test)).returned([*statement.orelse, *rest])
                    return s.choose(test, first, second)
                self.assign(statement)
        return None

    def yielded(self, statements: Sequence[ast.stmt]) -> list[Part]:
        """The symbolic items that these statements of a generator yield."""
        parts = []
        for statement in statements:
            with self.at(statement):
                match statement:
                    case ast.Expr(ast.Yield(ast.expr() as value)):
                        parts.append(Part((), True, self.value(value)))
                    case ast.If(test, body, orelse):
                        holds = c.truth(self.value(test))
                        for when, side in ((holds, body), (negated(holds), orelse)):
                            branch = self.inner().yielded(side)
                            parts += [_within(Part((), when, None), part) for part in branch]
                    case ast.For(orelse=[]):
                        parts += self.inner().loop(statement)
                    case _:
                        self.assign(statement)
        return parts

    def loop(self, loop: ast.For) -> list[Part]:
        outer = c.single(c.parts_of(self.value(loop.iter)))
        self.bind(loop.target, outer.item)
        with _in_a_loop():
            match loop.body[-1]:
                case ast.Assign([ast.Name(name)], update) if name in self.names:
                    parts = self._carrying(name, update, loop, outer)
                case _:
                    parts = self.yielded(loop.body)
        return [_within(outer, part) for part in parts]

    def _carrying(self, name: str, update: ast.expr, loop: ast.For, outer: Part) -> list[Part]:
        """Execute a loop over sorted distinct integers, whose last line updates a dictionary."""
        start, (i, *more) = self.names[name], outer.variables
        is_rising = not more and [x.get_id() for x in outer.order] == [i.get_id()]
        is_local = name in self.names.maps[1]
        if not (is_local and is_rising and outer.is_counted and isinstance(start, Map)):
            raise UnsupportedCodeError("this loop changes a name")
        read = {node.id for node in ast.walk(loop) if isinstance(node, ast.Name)}
        if name in _read_late(definition(self.function.__code__), loop):
            raise UnsupportedCodeError(f"`{name}` may be read after the loop has changed it")
        used = [value for other, value in sorted(self.names.items()) if other in read]
        symbols = family(f"state{_site(self, loop)}", Part((i,), outer.guard, tuple(used)))
        state = self.names[name] = c.unknown(start, symbols, i)
        parts, after = self.yielded(loop.body[:-1]), self.value(update)
        j = logic().variable(i.sort())
        earlier = Part((j,), all_of(substituted(outer.guard, [i], [j]), j < i), j, (-j,))
        has_earlier, latest = c.first(earlier)
        key = shaped(c.key_and_value(start.entries)[0], logic().variable)
        if not (isinstance(after, Map) and isinstance(state, Map)):
            raise UnsupportedCodeError("a loop changes the type of a name")
        before = s.choose(
            has_earlier, c.entry(substituted(after, [i], [latest]), key), c.entry(start, key)
        )
        symbols.know(
            [i, *leaves(key)], implies(outer.guard, _same_entry(c.entry(state, key), before))
        )
        # After the loop the name has its last value, which is not tracked.
        self.names.maps[1][name] = _Closure(_untracked)
        return parts

    def comprehension(self, loops: Sequence[ast.comprehension], item: ast.expr) -> list[Part]:
        if not loops:
            return [Part((), True, self.value(item))]
        if loops[0].is_async:
            raise UnsupportedCodeError("a comprehension is asynchronous")
        early = _names(loops[0].ifs) | _names(loop.iter for loop in loops[1:2])
        if (early - _names([loops[0].target])) & _names(loop.target for loop in loops[1:]):
            raise UnsupportedCodeError("a comprehension reads a variable before its loop")
        parts, made = c.parts_of(self.value(loops[0].iter)), []
        with _in_a_loop():
            for outer in [c.single(parts)] if any(part.variables for part in parts) else parts:
                scope = self.inner()
                scope.bind(loops[0].target, outer.item, may_shadow=True)
                tests = all_of(*(c.truth(scope.value(test)) for test in loops[0].ifs))
                for inner in scope.comprehension(loops[1:], item):
                    made.append(_within(outer, replace(inner, guard=all_of(tests, inner.guard))))
        return made

    def value(self, node: ast.expr) -> Value:
        """Evaluate an expression symbolically."""
        with self.at(node):
            result = self._value(node)
            is_made = isinstance(node, ast.ListComp | ast.GeneratorExp | ast.SetComp | ast.DictComp)
            return made_at(_site(self, node), result) if is_made else result

    def in_turn(self, nodes: Sequence[ast.expr], always: int, is_and: bool = False) -> list[Value]:
        """Evaluate operands of which Python may skip all but the first `always`.

        A name that a later operand binds is not visible outside the operands. `and` stops at None.
        """
        scope, values = self, []
        for number, node in enumerate(nodes):
            scope = scope if number < always else scope.inner()
            values.append(scope.value(node))
            if is_and and values[-1] is None:
                break
        return values

    def _value(self, node: ast.expr) -> Value:
        value = self.value
        match node:
            case ast.Constant(None | int() as constant):
                return constant
            case ast.Constant(float() as constant) if math.isfinite(constant):
                return s.double(constant)
            case ast.Name(name):
                return self.named(name)
            case ast.NamedExpr(target, assigned):
                self.bind(target, value(assigned))
                return value(target)
            case ast.Attribute(owner, name):
                return s.each(value(owner), partial(self.attribute, name))
            case ast.Subscript(owner, index):
                container, key = value(owner), value(index)
                return s.each(container, lambda child: s.each(key, partial(c.indexed, child)))
            case ast.Slice(start, stop, None):
                return Slice(start and value(start), stop and value(stop))
            case ast.Tuple(items):
                return tuple(map(value, items))
            case ast.List([item]):
                return Items((Part((), True, value(item), (), 0, 1),))
            case ast.Dict(keys, values) if all(key and is_constant(value(key)) for key in keys):
                return {
                    value(key): value(child) for key, child in zip(keys, values, strict=True) if key
                }
            case ast.UnaryOp(ast.Not(), operand):
                return negated(c.truth(value(operand)))
            case ast.UnaryOp(ast.USub(), operand):
                return -s.number(value(operand))
            case ast.BinOp(left, operator, right) if type(operator) in OPERATORS:
                a, b = value(left), value(right)
                return made_at(_site(self, node), OPERATORS[type(operator)](a, b), a, b)
            case ast.Compare(left, operators, others):
                sides = self.in_turn([left, *others], always=2)
                tests = zip(operators, sides, sides[1:], strict=False)
                return all_of(*(OPERATORS[type(child)](a, b) for child, a, b in tests))
            case ast.BoolOp(operator, operands):
                is_and = isinstance(operator, ast.And)
                *early, result = self.in_turn(operands, always=1, is_and=is_and)
                for child in reversed(early):
                    if _is_truth(child) and _is_truth(result):
                        result = (all_of if is_and else any_of)(child, result)
                    else:
                        result = s.choose(s.equal(c.truth(child), is_and), result, child)
                return result
            case ast.IfExp(test, first, second):
                holds = c.truth(value(test))
                if_so = self.given(holds).value(first)
                return s.choose(holds, if_so, self.given(negated(holds)).value(second))
            case ast.Lambda(ast.arguments([], names, None, [], [], None, []), body):
                return _Closure(partial(self.applied, [child.arg for child in names], body))
            case ast.Call(function, arguments, keywords) if all(child.arg for child in keywords):
                named = {str(child.arg): value(child.value) for child in keywords}
                return self.executor.call(value(function), *map(value, arguments), **named)
            case ast.ListComp(item, loops):
                return Items(tuple(self.comprehension(loops, item)))
            case ast.GeneratorExp(item, loops):
                return Items(tuple(self.comprehension(loops, item)), iteration=Iteration())
            case ast.SetComp(item, loops):
                return c.as_set(self.comprehension(loops, item))
            case ast.DictComp(key, child, loops):
                pair = ast.copy_location(ast.Tuple([key, child], ast.Load()), node)
                return _dictionary(self.comprehension(loops, pair))
        raise UnsupportedCodeError(f"the expression `{ast.unparse(node):.60}` is used")

    def applied(self, names: Sequence[str], body: ast.expr, *arguments: Value) -> Value:
        given = dict(zip(names, arguments, strict=True))
        return replace(self, names=self.names.new_child(given)).value(body)

    def named(self, name: str) -> Value:
        if name in self.names:
            return self.names[name]
        code, known = self.function.__code__, vars(builtins) | self.function.__globals__
        if name in code.co_varnames + code.co_cellvars or name not in known:
            raise UnsupportedCodeError(f"`{name}` is read outside the block that binds it")
        if not (callable(known[name]) or isinstance(known[name], ModuleType | int)):
            raise UnsupportedCodeError(f"the global `{name}` may change")
        return known[name]

    def attribute(self, name: str, owner: Value) -> Value:
        if isinstance(owner, ModuleType | EnumType) and callable(member := getattr(owner, name, 0)):
            return member
        if isinstance(owner, EnumType) and name in owner.__members__:
            return getattr(owner, name)
        if isinstance(owner, dict | Map):
            if name in METHODS and getattr(owner, "is_dictionary", True):
                return _Closure(partial(METHODS[name], owner))
        elif name in getattr(owner, "_fields", ()) or (_is_record(owner) and name in vars(owner)):
            return getattr(owner, name)
        elif _is_record(owner):
            match inspect.getattr_static(owner, name, None):
                case property(fget=getter):
                    return self.executor.call(getter, owner)
                case cached_property(func=getter):
                    # Refuses an iterator, which Python would not make again.
                    return mapped(self.executor.call(getter, owner), lambda term: term)
                case FunctionType() as method:
                    return _Closure(partial(self.executor.call, method, owner))
        elif is_constant(owner) and not hasattr(owner, name):
            raise RaisesError(f"{owner} has no attribute {name}")
        raise UnsupportedCodeError(f"the attribute `{name}` is used")


def _is_truth(value: Value) -> bool:
    return isinstance(value, bool) or has_sort(value, logic().boolean)


def _is_record(value: Value) -> bool:
    is_ours = type(value).__module__ == Part.__module__
    return is_dataclass(value) and not is_ours and not isinstance(value, type)


def _name(function: FunctionType) -> str:
    """A function's full name without dots, since a dot ends the name of a family of symbols."""
    return f"_{function.__globals__['__name__']}_{function.__code__.co_qualname}".replace(".", "_")


def _site(scope: _Scope, node: ast.expr | ast.stmt) -> str:
    return f"{_name(scope.function)}_{node.lineno}_{node.col_offset}_{node.end_col_offset}"


def _names(nodes: Iterable[ast.AST]) -> set[str]:
    """The names in these nodes, but for the variables of comprehensions among them."""
    names: set[str] = set()
    for node in nodes:
        inner = {node.id} if isinstance(node, ast.Name) else _names(ast.iter_child_nodes(node))
        if loops := getattr(node, "generators", None):
            inner = (inner - _names(loop.target for loop in loops)) | _names([loops[0].iter])
        names |= inner
    return names


def _read_late(function: ast.FunctionDef, loop: ast.For) -> set[str]:
    """The names in the lambdas and generator expressions that come before the loop."""
    lazy = (node for node in ast.walk(function) if isinstance(node, ast.Lambda | ast.GeneratorExp))
    return _names(node for node in lazy if node.lineno < loop.lineno)


def _same_entry(entry: tuple[Truth, Value], other: Value) -> Truth:
    if not isinstance(other, tuple):
        raise UnsupportedCodeError("a loop changes the type of a name")
    return all_of(s.equal(entry[0], other[0]), implies(entry[0], s.equal(entry[1], other[1])))


def _untracked(*arguments: Value) -> Value:
    raise UnsupportedCodeError("a name is read after the loop that changes it")


def _dictionary(pairs: Sequence[Part]) -> Value:
    if all(
        p.guard is True and is_constant(c.key_and_value(p)[0]) and not p.variables for p in pairs
    ):
        return dict(map(c.key_and_value, pairs))
    return c.as_table(c.single(pairs))
