"""The arguments of the readers and writers, checked and put as the command line gives them."""

import io
import os
from collections.abc import Callable, Sequence
from numbers import Integral
from typing import TYPE_CHECKING, Any, BinaryIO, NamedTuple, Protocol, SupportsIndex, TypeAlias

import numpy as np

from localspan_spec.model.errors import InputError, require_type

if TYPE_CHECKING:
    from _typeshed import WriteableBuffer


class OpenFile(Protocol):
    """A file that is open for reading, as text or as bytes."""

    def read(self, size: int, /) -> str | bytes: ...


class WritableFile(Protocol):
    """A file that is open for writing, as text or as bytes."""

    def write(self, data: Any, /) -> object: ...


Target: TypeAlias = str | os.PathLike[str] | WritableFile
File: TypeAlias = str | os.PathLike[str] | OpenFile
Column: TypeAlias = SupportsIndex | str
Columns: TypeAlias = str | Sequence[Column]


class Origin(NamedTuple):
    """Where a graph is read from."""

    name: str
    stream: BinaryIO | None
    """None if the name has yet to be opened."""
    encoding: str | None


def is_file(given: object) -> bool:
    """Whether this is a path or an open file."""
    is_open = callable(getattr(given, "read", None)) and not isinstance(given, type)
    return is_open or isinstance(given, str | os.PathLike)


def origin(file: File, encoding: str | None) -> Origin:
    """Where to read a path or an open file. `encoding` is dropped for a file open as text."""
    if not is_file(file):
        raise InputError(f"expected a path or an open file, not {type(file).__name__}")
    if isinstance(file, str | os.PathLike):
        return Origin(_path(file, "read"), None, encoding)
    name = name_of(file)
    try:
        is_text = isinstance(file.read(0), str)
    except (OSError, ValueError):
        state = "closed" if getattr(file, "closed", False) else "not open for reading"
        raise InputError(f"cannot read {name}: it is {state}") from None
    return Origin(name, io.BufferedReader(_Bytes(file)), "utf-8" if is_text else encoding)


def destination(file: Target) -> tuple[str, Callable[[bytes], object] | None]:
    """The file's name and, if it is open, what writes to it. Text must come in whole characters."""
    if isinstance(file, str | os.PathLike):
        return _path(file, "write"), None
    if isinstance(file, type) or not callable(getattr(file, "write", None)):
        raise InputError(f"expected a path or an open file, not {type(file).__name__}")
    try:
        try:
            file.write(b"")
        except TypeError:
            file.write("")
            return name_of(file), lambda piece: file.write(piece.decode())
    except (OSError, ValueError):
        state = "closed" if getattr(file, "closed", False) else "not open for writing"
        raise InputError(f"cannot write {name_of(file)}: it is {state}") from None
    return name_of(file), file.write


def _path(file: str | os.PathLike[str], verb: str) -> str:
    if "\0" in (path := os.fsdecode(file)):
        raise InputError(f"cannot {verb} {path!r}: a path cannot hold a zero byte")
    return path


def name_of(file: object) -> str:
    """What messages call a path or an open file."""
    name = file if isinstance(file, str | os.PathLike) else getattr(file, "name", None)
    return os.fsdecode(name) if name and isinstance(name, str | os.PathLike) else "the open file"


class _Bytes(io.RawIOBase):
    """Any open file as bytes, with text in UTF-8. Closing this leaves the file open."""

    def __init__(self, file: OpenFile) -> None:
        self._file = file
        self._left = memoryview(b"")

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: "WriteableBuffer", /) -> int:
        room = memoryview(buffer)
        self._left = self._left or memoryview(self._next(len(room)))
        size = min(len(room), len(self._left))
        room[:size], self._left = self._left[:size], self._left[size:]
        return size

    def _next(self, size: int) -> bytes:
        try:
            block = self._file.read(size)
            return block.encode(errors="surrogateescape") if isinstance(block, str) else block
        except (UnicodeDecodeError, UnicodeEncodeError) as error:
            raise InputError(
                f"not valid {error.encoding} ({error.reason}); open it in another encoding"
            ) from None
        except (OSError, MemoryError):
            raise
        except Exception as error:
            # A file that unpacks as it goes has errors of its own, such as gzip's EOFError.
            raise InputError(f"reading failed: {error}") from error


def require_texts(**options: object) -> None:
    """Refuse an option that is neither a string nor None."""
    for name, value in options.items():
        require_type(name, value, str | None, "a string or None")


def require_switches(**options: object) -> None:
    """Refuse an option that is neither a truth value nor None."""
    for name, value in options.items():
        require_type(name, value, int | np.bool_ | None, "True, False or None")


def columns_text(columns: Columns | None) -> str | None:
    """Two numbers or headings, as `--columns` takes them."""
    if columns is None or isinstance(columns, str):
        return columns
    is_pair = isinstance(columns, Sequence) and len(columns) == 2
    if not (is_pair and all(isinstance(column, Integral | str) for column in columns)):
        raise InputError(f"columns takes two columns, such as (1, 3), not {columns!r}")
    if any(isinstance(column, Integral) and int(column) < 1 for column in columns):
        raise InputError(f"columns count from 1, so {columns!r} does not name two")
    if any("," in str(column) for column in columns):
        raise InputError(f"give a column whose heading has a comma by its number, not {columns!r}")
    return ",".join(map(str, columns))


def weight_text(weight: Column | None) -> str | None:
    """A name or a number from 1, as `--weight` takes it."""
    if weight is None or isinstance(weight, str):
        return weight
    if isinstance(weight, bool) or not isinstance(weight, Integral) or int(weight) < 1:
        raise InputError(f"weight takes a name, or a column's number from 1, not {weight!r}")
    return str(weight)
