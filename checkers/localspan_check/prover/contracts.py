"""What the proofs assume of a function that they do not read, and holding its calls to that."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import Enum, auto
from functools import partial
from typing import ParamSpec, TypeVar

from localspan_spec.algorithms.trusted import WATCHER

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


class Leaf(Enum):
    """A single value in the shape of a result."""

    INTEGER = auto()
    VERTEX = auto()
    VERTICES = auto()
    """A frozen set."""


@dataclass(frozen=True, eq=False)
class Contract:
    """One text serves three ends: z3 assumes it, the gate runs it, and CrossHair checks it."""

    function: Callable[..., object]
    holds: Callable[..., bool]
    """Of the result, and then the arguments. It has no precondition but those that it tests."""
    result: object
    """Its shape: a leaf; a tuple of a class and its fields; a list or dictionary with one such."""
    digest: str
    """That of the two functions, as ci/proofs/contracts.py last checked them."""

    @property
    def name(self) -> str:
        """That of the function."""
        return self.function.__name__


class ContractError(Exception):
    """A call has broken a contract, so the proofs do not hold of the specification."""


def watching(
    contracts: Iterable[Contract], function: Callable[_Arguments, _Result]
) -> Callable[_Arguments, _Result]:
    """The same function, but it raises `ContractError` if one of its calls breaks a contract."""
    tests = {contract.function: contract.holds for contract in contracts}

    def check(called: Callable[..., object], *call: object, **keywords: object) -> None:
        # A contract may make such calls itself.
        if called in tests and not _under(None, tests[called], *call, **keywords):
            raise ContractError(f"the specification's {called.__name__} breaks its contract")

    return partial(_under, check, function) if tests else function


def _under(
    watcher: Callable[..., None] | None,
    function: Callable[..., _Result],
    /,
    *arguments: object,
    **keywords: object,
) -> _Result:
    token = WATCHER.set(watcher)
    try:
        return function(*arguments, **keywords)
    finally:
        WATCHER.reset(token)
