"""Compiling loops with numba. Only modules that are loaded on first use may import this one."""

from collections.abc import Callable
from functools import wraps
from typing import ParamSpec, TypeVar

import numba
import numba.extending

_P = ParamSpec("_P")
_R = TypeVar("_R")


def compiled(function: Callable[_P, _R]) -> Callable[_P, _R]:
    """Compile a function that only compiled code of the same file calls.

    It may allocate nothing, so that no references are counted, which would double the time.
    numba renews its cache when the file of a `kernel` changes, and looks at no other file.
    """
    options = {"_nrt": False, "forceinline": True, "error_model": "numpy"}
    return numba.extending.register_jitable(**options)(function)


def kernel(function: Callable[_P, _R]) -> Callable[_P, _R]:
    """Compile a function that Python calls, and cache the machine code if there is a place for it.

    Python handles no interrupt during a call, so a kernel must return after a batch of work.
    """
    try:
        dispatcher = numba.njit(nogil=True, error_model="numpy", cache=True)(function)
    except RuntimeError:
        # Neither the package's folder nor the user's cache can be written.
        dispatcher = numba.njit(nogil=True, error_model="numpy")(function)

    @wraps(function)
    def call(*arguments: _P.args, **keywords: _P.kwargs) -> _R:
        try:
            return dispatcher(*arguments, **keywords)
        except OSError:
            # The code was compiled and could not be saved, as on a full disk.
            return dispatcher(*arguments, **keywords)

    return call
