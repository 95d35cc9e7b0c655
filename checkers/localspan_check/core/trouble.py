"""Errors that are the machine's doing, and so show nothing about the code that met them."""

import errno

from localspan_spec.model.plugins import MisbehaviourError

_EXHAUSTED = {errno.ENOMEM, errno.ENOSPC, errno.EDQUOT, errno.EMFILE, errno.ENFILE, errno.EAGAIN}


def is_trouble(error: BaseException) -> bool:
    """Whether a resource ran out, or a package is missing or broken."""
    if isinstance(error, MisbehaviourError):
        error = error.__cause__ or error
    is_exhausted = isinstance(error, OSError) and error.errno in _EXHAUSTED
    return is_exhausted or isinstance(error, MemoryError | ImportError)
