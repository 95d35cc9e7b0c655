"""The source of a function that is loaded, and what may be assumed of a class."""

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

from localspan_check.prover.symbolic.logic import UntranslatableError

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
        raise UntranslatableError(f"{code.co_name} is no plain function with a source file")
    tree.body = tree.body[ast.get_docstring(tree) is not None :]
    return tree


def definition(code: CodeType) -> ast.FunctionDef:
    """Its syntax tree, without its docstring."""
    if code.co_freevars:
        raise UntranslatableError(f"{code.co_name} is no plain function with a source file")
    return _parsed(code)


def _fields(kind: type) -> list[str]:
    return (
        [own.name for own in fields(kind)]
        if is_dataclass(kind)
        else [*getattr(kind, "_fields", ())]
    )


def _is_operator(name: str, member: object) -> bool:
    """Whether it is a special method that Python did not write itself."""
    function = getattr(member, "__func__", member)
    code = getattr(function, "__code__", None)
    is_generated = name in _GENERATED and code is not None and code.co_filename == "<string>"
    is_special = name.startswith("__") and name.endswith("__") and name not in _HARMLESS
    return is_special and callable(function) and not is_generated


@cache
def require_plain_fields(kind: type) -> None:
    """Refuse a class whose objects may be anything but their fields."""
    if not (is_dataclass(kind) or hasattr(kind, "_fields")):
        raise UntranslatableError(f"{kind.__name__} is neither a dataclass nor a named tuple")
    bases = (own for own in kind.__mro__ if own not in (object, tuple, Generic))
    for name, member in (pair for own in bases for pair in vars(own).items()):
        is_accessor = type(member).__name__ == "_tuplegetter"
        hides_field = name in _fields(kind) and hasattr(member, "__get__") and not is_accessor
        if hides_field or (_is_operator(name, member) and name != "__post_init__"):
            raise UntranslatableError(f"{kind.__name__} defines {name}")


@cache
def require_plain_record(kind: type) -> None:
    """Refuse also a class whose fields may not be the arguments that it is called with."""
    require_plain_fields(kind)
    if (after := getattr(kind, "__post_init__", None)) and digest(after) not in _VALIDATORS:
        raise UntranslatableError(f"{kind.__name__} defines __post_init__")


def digest(*functions: Callable[..., object]) -> str:
    """Of their source, and of all that it reaches. Comments do not count.

    That is each function, wrapper, constant and class that it names, and the methods of those
    classes that it may call.
    """
    found: list[object] = [*functions]
    attributes: set[str] = set()
    known = None
    while known != (known := (len(found), len(attributes))):
        texts = []
        for own in found:
            text, reached = _described(own, attributes)
            texts.append(text)
            found += [x for x in reached if not any(x is other for other in found)]
    return hashlib.sha256("\n".join(texts).encode()).hexdigest()[:12]


def _described(own: object, attributes: set[str]) -> tuple[str, list[object]]:
    """Its text, and what that leads to. The attributes that a function reads are added."""
    if _is_standard(own):
        return _label(own), []
    if isinstance(own, FunctionType):
        nodes = list(ast.walk(tree := _parsed(own.__code__)))
        attributes |= {node.attr for node in nodes if isinstance(node, ast.Attribute)}
        names = {node.id for node in nodes if isinstance(node, ast.Name)}
        named = {name: own.__globals__[name] for name in sorted(names & own.__globals__.keys())}
        cells = [cell.cell_contents for cell in own.__closure__ or ()]
        return f"{ast.unparse(tree)} {_labels(named)}", [*named.values(), *cells]
    if isinstance(own, ModuleType):
        used = {name: vars(own)[name] for name in sorted(attributes & vars(own).keys())}
        return _labels(used), [*used.values()]
    if isinstance(own, type):
        bases = [base for base in own.__mro__ if not _is_standard(base)]
        members = [
            (name, member)
            for base in bases
            for name, member in sorted(vars(base).items())
            if name in attributes or _is_operator(name, member)
            if not _is_standard(getattr(member, "__func__", member))
        ]
        hints = [x for base in bases for x in inspect.get_annotations(base).values()]
        used = dict(reversed(members))
        return f"{own.__name__} {_fields(own)} {_labels(used)}", [*used.values(), *hints]
    if isinstance(own, property | cached_property):
        return "", [own.fget if isinstance(own, property) else own.func]
    if isinstance(own, partial):
        return _label((own.args, own.keywords)), [own.func, *own.args]
    return _label(own), [getattr(own, "__wrapped__", None), *get_args(own)]


def _is_standard(own: object) -> bool:
    """Whether it is a module, class or function of Python's, which may differ between versions."""
    if isinstance(own, FunctionType):
        name = own.__globals__["__name__"]
    elif isinstance(own, type | BuiltinFunctionType):
        name = own.__module__ or "builtins"
    else:
        name = own.__name__ if isinstance(own, ModuleType) else ""
    return name.partition(".")[0] in sys.stdlib_module_names


def _labels(named: dict[str, object]) -> str:
    return " ".join(f"{name}={_label(own)}" for name, own in named.items())


def _label(own: object) -> str:
    """The value of plain data, and the name of anything else that has one."""
    if isinstance(own, tuple | list | set | frozenset | dict):
        labels = [*map(_label, own.items() if isinstance(own, dict) else own)]
        return repr(sorted(labels) if isinstance(own, set | frozenset) else labels)
    if isinstance(own, property):
        return ""  # It has a name only from Python 3.13 on.
    is_data = isinstance(own, int | float | str | range) or is_dataclass(type(own))
    return repr(own) if is_data else str(getattr(own, "__name__", ""))
