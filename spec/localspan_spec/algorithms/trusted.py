"""The mark of a function whose loops the proofs do not read. They rely on its contract instead.

A contract is assumed of every call in the source, even one that no run makes, so some result must
meet it for any arguments. `localspan_check.prover.symbolic` says which Python the rest of a
specification must keep to.
"""

from collections.abc import Callable
from contextvars import ContextVar
from functools import wraps
from typing import ParamSpec, TypeVar

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")

WATCHER: ContextVar[Callable[..., None] | None] = ContextVar("watcher", default=None)
"""If set, it is told each call: the function, its result, and then its arguments."""


def trusted(function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """The same function, whose calls the gate can hold to the contract."""

    @wraps(function)
    def watched(*arguments: _Arguments.args, **keywords: _Arguments.kwargs) -> _Result:
        result = function(*arguments, **keywords)
        if watcher := WATCHER.get():
            watcher(watched, result, *arguments, **keywords)
        return result

    return watched
