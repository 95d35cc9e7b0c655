"""The size of the batches in which array code works. It changes speed and memory, and no result."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_size: ContextVar[int | None] = ContextVar("batch size", default=None)


@contextmanager
def batches_of(size: int | None) -> Iterator[None]:
    """Give all batches of this thread one size within the block, or their usual sizes for None.

    With a tiny size, a small graph reaches the code that is written for large ones.
    """
    token = _size.set(size)
    try:
        yield
    finally:
        _size.reset(token)


def batch_size(usual: int) -> int:
    """The size that `batches_of` has set, or else the usual one."""
    return _size.get() or usual
