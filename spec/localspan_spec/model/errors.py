"""The error for input that localspan cannot accept."""

from types import UnionType


class InputError(ValueError):
    """Bad input. The message names the cause and the place, and is fit to show to a user.

    Examples
    --------
    >>> require_range("k", 0, 1, 9)
    Traceback (most recent call last):
    localspan_spec.model.errors.InputError: k must be an integer from 1 to 9, not 0
    """


class TooLargeError(InputError):
    """The input is well formed, but would exhaust the memory of an ordinary machine."""


def require_type(name: str, value: object, kind: type | UnionType, wanted: str) -> None:
    """Refuse anything but an instance of `kind`, which `wanted` puts in words."""
    if not isinstance(value, kind):
        raise InputError(f"{name} must be {wanted}, not {type(value).__name__}")


def require_range(name: str, value: object, least: int, most: int) -> None:
    """Refuse anything but an integer from `least` to `most`."""
    if type(value) is not int or not least <= value <= most:
        raise InputError(f"{name} must be an integer from {least} to {most:,}, not {value!r}")
