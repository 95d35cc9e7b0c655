"""Contracts: what the proofs assume of a function that symbolic execution does not enter."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import Enum, auto
from functools import partial
from typing import ParamSpec, TypeVar

from localspan_spec.algorithms.trusted import WATCHER

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


class Leaf(Enum):
    """The type of one single value in the shape of a result."""

    BOOLEAN = auto()
    INTEGER = auto()
    FRACTION = auto()
    VERTEX = auto()
    VERTICES = auto()
    """A frozen set of vertices."""


@dataclass(frozen=True, eq=False)
class Contract:
    """A postcondition of a function. z3 assumes it, the gate runs it, and CrossHair checks it."""

    function: Callable[..., object]
    holds: Callable[..., bool]
    """The postcondition, given the result and the arguments. It must test any precondition."""
    result: object
    """The shape of the result: a leaf, a class with its fields, or a list or dictionary of one."""
    digest: str
    """The digest of `function` and `holds`, as ci/proofs/contracts.py last checked them."""

    @property
    def name(self) -> str:
        """The name of the function that is under contract."""
        return self.function.__name__


class ContractError(Exception):
    """A call has broken a contract, so the proofs do not hold of the specification."""


def watching(
    contracts: Iterable[Contract], function: Callable[_Arguments, _Result]
) -> Callable[_Arguments, _Result]:
    """Wrap `function` so that it raises `ContractError` if a call in it breaks a contract."""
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
