"""Loading a function's source, hashing it, and checking that a class is a plain record."""

import ast
import hashlib
import inspect
import sys
from collections.abc import Callable
from dataclasses import fields, is_dataclass
from functools import cache, cached_property, partial
from textwrap import dedent
from types import BuiltinFunctionType, CodeType, FunctionType, ModuleType
from typing import Generic, get_args

from localspan_check.prover.symbolic.logic import UnsupportedCodeError

_VALIDATORS = {"6a2e3837a794"}
"""The digests of the `__post_init__` methods that are known to change nothing: that of `Params`."""

_GENERATED = {"__new__", "__init__", "__eq__", "__hash__", "__setattr__", "__delattr__"}
"""The operators that Python writes for a dataclass or a named tuple."""
_HARMLESS = {"__repr__", "__getnewargs__", "__replace__", "__annotate_func__", "__class_getitem__"}


@cache
def _parsed(code: CodeType) -> ast.FunctionDef:
    try:
        tree = ast.parse(dedent(inspect.getsource(code))).body[0]
    except (OSError, SyntaxError):
        tree = None
    if not isinstance(tree, ast.FunctionDef) or tree.name != code.co_name:
        raise UnsupportedCodeError(f"{code.co_name} is no plain function with a source file")
    tree.body = tree.body[ast.get_docstring(tree) is not None :]
    return tree


def definition(code: CodeType) -> ast.FunctionDef:
    """The syntax tree of a function, without its docstring."""
    if code.co_freevars:
        raise UnsupportedCodeError(f"{code.co_name} is no plain function with a source file")
    return _parsed(code)


def _fields(kind: type) -> list[str]:
    return (
        [field.name for field in fields(kind)]
        if is_dataclass(kind)
        else [*getattr(kind, "_fields", ())]
    )


def _is_operator(name: str, member: object) -> bool:
    """Whether a member of a class is a special method that Python did not generate."""
    function = getattr(member, "__func__", member)
    code = getattr(function, "__code__", None)
    is_generated = name in _GENERATED and code is not None and code.co_filename == "<string>"
    is_special = name.startswith("__") and name.endswith("__") and name not in _HARMLESS
    return is_special and callable(function) and not is_generated


@cache
def require_plain_fields(kind: type) -> None:
    """Refuse all but dataclasses and named tuples with no custom operator or field descriptor."""
    if not (is_dataclass(kind) or hasattr(kind, "_fields")):
        raise UnsupportedCodeError(f"{kind.__name__} is neither a dataclass nor a named tuple")
    bases = (base for base in kind.__mro__ if base not in (object, tuple, Generic))
    for name, member in (pair for base in bases for pair in vars(base).items()):
        is_accessor = type(member).__name__ == "_tuplegetter"
        hides_field = name in _fields(kind) and hasattr(member, "__get__") and not is_accessor
        if hides_field or (_is_operator(name, member) and name != "__post_init__"):
            raise UnsupportedCodeError(f"{kind.__name__} defines {name}")


@cache
def require_plain_record(kind: type) -> None:
    """Refuse a class whose objects may hold anything but the constructor's arguments."""
    require_plain_fields(kind)
    if (after := getattr(kind, "__post_init__", None)) and digest(after) not in _VALIDATORS:
        raise UnsupportedCodeError(f"{kind.__name__} defines __post_init__")


def digest(*functions: Callable[..., object]) -> str:
    """A hash of the source of the functions, and of all that it reaches. Comments do not count.

    It reaches each function, wrapper, constant and class that it names, and the methods of those
    classes that it may call.
    """
    things: list[object] = [*functions]
    attributes: set[str] = set()
    known = None
    while known != (known := (len(things), len(attributes))):
        texts = []
        for thing in things:
            text, reached = _described(thing, attributes)
            texts.append(text)
            things += [x for x in reached if not any(x is other for other in things)]
    return hashlib.sha256("\n".join(texts).encode()).hexdigest()[:12]


def _described(thing: object, attributes: set[str]) -> tuple[str, list[object]]:
    """The text to hash for an object, and the objects that it leads to.

    The attributes that a function reads are added to `attributes`.
    """
    if _is_standard(thing):
        return _label(thing), []
    if isinstance(thing, FunctionType):
        nodes = list(ast.walk(tree := _parsed(thing.__code__)))
        attributes |= {node.attr for node in nodes if isinstance(node, ast.Attribute)}
        names = {node.id for node in nodes if isinstance(node, ast.Name)}
        named = {name: thing.__globals__[name] for name in sorted(names & thing.__globals__.keys())}
        cells = [cell.cell_contents for cell in thing.__closure__ or ()]
        return f"{ast.unparse(tree)} {_labels(named)}", [*named.values(), *cells]
    if isinstance(thing, ModuleType):
        used = {name: vars(thing)[name] for name in sorted(attributes & vars(thing).keys())}
        return _labels(used), [*used.values()]
    if isinstance(thing, type):
        bases = [base for base in thing.__mro__ if not _is_standard(base)]
        members = [
            (name, member)
            for base in bases
            for name, member in sorted(vars(base).items())
            if name in attributes or _is_operator(name, member)
            if not _is_standard(getattr(member, "__func__", member))
        ]
        hints = [x for base in bases for x in inspect.get_annotations(base).values()]
        used = dict(reversed(members))
        return f"{thing.__name__} {_fields(thing)} {_labels(used)}", [*used.values(), *hints]
    if isinstance(thing, property | cached_property):
        return "", [thing.fget if isinstance(thing, property) else thing.func]
    if isinstance(thing, partial):
        return _label((thing.args, thing.keywords)), [thing.func, *thing.args]
    return _label(thing), [getattr(thing, "__wrapped__", None), *get_args(thing)]


def _is_standard(thing: object) -> bool:
    """Whether an object is of the standard library, whose text varies between versions."""
    if isinstance(thing, FunctionType):
        name = thing.__globals__["__name__"]
    elif isinstance(thing, type | BuiltinFunctionType):
        name = thing.__module__ or "builtins"
    else:
        name = thing.__name__ if isinstance(thing, ModuleType) else ""
    return name.partition(".")[0] in sys.stdlib_module_names


def _labels(named: dict[str, object]) -> str:
    return " ".join(f"{name}={_label(thing)}" for name, thing in named.items())


def _label(thing: object) -> str:
    """The value of plain data, and the name of anything else that has one."""
    if isinstance(thing, tuple | list | set | frozenset | dict):
        labels = [*map(_label, thing.items() if isinstance(thing, dict) else thing)]
        return repr(sorted(labels) if isinstance(thing, set | frozenset) else labels)
    if isinstance(thing, property):
        return ""  # It has a name only from Python 3.13 on.
    is_data = isinstance(thing, int | float | str | range) or is_dataclass(type(thing))
    return repr(thing) if is_data else str(getattr(thing, "__name__", ""))
