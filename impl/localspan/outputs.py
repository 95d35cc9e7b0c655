"""What may be written: no input of the running command, and no file that is closed to the user.

Files are compared by device and inode, so it does not matter by which name, link or descriptor
either is reached. Inputs are remembered only inside `sparing_inputs`, which the command line opens.
A program that calls `write_graph` may therefore write back to the file that it read.
"""

import os
import re
import stat
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path
from typing import NamedTuple, TextIO

from localspan_spec.model.errors import InputError

_DESCRIPTOR = re.compile(r"(?:/dev|/proc/(?P<process>\d+)(?:/task/\d+)?)/fd/(?P<number>\d{1,9})")
_MOST_LINKS = 40


class _Command(NamedTuple):
    inputs: set[tuple[int, int]]
    descriptors: set[int]
    """Those that were open when it began. Any other is localspan's, and no place for an output."""
    streams: dict[str, tuple[int, int] | None]
    """The file that `stdout` and `stderr` each went to when it began."""
    continued: set[tuple[int, int] | None]
    """Those of these files that had content, as after `>>`."""


_COMMAND: ContextVar[_Command | None] = ContextVar("command", default=None)


@contextmanager
def sparing_inputs(arguments: Iterable[str] = ()) -> Iterator[None]:
    """Within the block, no file that is given to `spare` can be written.

    A command may fail before it has declared its inputs. So no note or error is added to a file
    that has content and that one of its `arguments` names.
    """
    listed = os.listdir("/dev/fd") if os.path.isdir("/dev/fd") else []
    descriptors = set(filter(os.path.exists, map(int, listed)))
    streams = {stream: file_identity(getattr(sys, stream)) for stream in ("stdout", "stderr")}
    continued: set[tuple[int, int] | None] = {
        file
        for name, file in streams.items()
        if file and os.fstat(getattr(sys, name).fileno()).st_size
    }
    words = (word for argument in arguments for word in (argument, argument.partition("=")[2]))
    named = continued & {
        file_identity(word) for word in words if continued and descriptor_named(word) not in (1, 2)
    }
    if streams["stderr"] in named:
        _silence("stderr")
    token = _COMMAND.set(_Command(set(), descriptors, streams, continued))
    try:
        yield
    except InputError:
        if streams["stdout"] in named:
            _silence("stdout")
        raise
    finally:
        _COMMAND.reset(token)


def _silence(stream: str) -> None:
    setattr(sys, stream, open(os.devnull, "w"))  # noqa: SIM115


def file_identity(file: str | Path | TextIO | None) -> tuple[int, int] | None:
    """The device and inode of a regular file. The string `-` is standard input."""
    file = sys.stdin if file == "-" else file
    if file is not None:
        with suppress(OSError, ValueError):
            status = os.stat(file if isinstance(file, str | Path) else file.fileno())
            return (status.st_dev, status.st_ino) if stat.S_ISREG(status.st_mode) else None
    return None


def spare(name: str | Path) -> None:
    """Keep the running command from replacing or removing this file."""
    if (command := _COMMAND.get()) and (identity := file_identity(name)):
        command.inputs.add(identity)


def declare_input(name: str | Path) -> None:
    """Spare a file that the command reads, and refuse to go on if it would print into that file."""
    spare(name)
    if (command := _COMMAND.get()) and (identity := file_identity(name)):
        streams = [stream for stream, file in command.streams.items() if file == identity]
        for stream in streams:
            # The refusal itself must not end up in the file.
            _silence(stream)
        if streams:
            shown = "standard input" if name == "-" else name
            raise InputError(f"standard output is the input, {shown}; send it elsewhere")


def is_input(path: Path) -> bool:
    """Whether the running command reads the file, as data or as the source of a loaded module."""
    if (command := _COMMAND.get()) is None or (identity := file_identity(path)) is None:
        return False
    modules = list(sys.modules.values()) if os.path.realpath(path).endswith(".py") else []
    sources = (getattr(module, "__dict__", {}).get("__file__") for module in modules)
    return identity in command.inputs or identity in map(file_identity, sources)


def descriptor_named(path: str | Path) -> int | str | None:
    """The open descriptor that a name leads to: its number, or its path if another process's."""
    name = os.fspath(path)
    for _ in range(_MOST_LINKS):
        folder = os.path.realpath(os.path.dirname(name))
        name = os.path.join(folder, os.path.basename(name))
        if match := _DESCRIPTOR.fullmatch(name):
            is_ours = match["process"] is None or match["process"] == os.readlink("/proc/self")
            return int(match["number"]) if is_ours else name
        if not os.path.islink(name):
            break
        name = os.path.join(folder, os.readlink(name))
    return None


def may_write(path: str | Path) -> bool:
    """Whether the permissions of a file or a folder let this process change it."""
    needed = os.W_OK | os.X_OK if os.path.isdir(path) else os.W_OK
    return os.access(path, needed, effective_ids=os.access in os.supports_effective_ids)


def require_writable(path: str | Path) -> None:
    """Refuse an output that cannot or must not be written. Call it before any long work."""
    try:
        obstacle = _obstacle(path)
    except BrokenPipeError:
        raise
    except OSError as error:
        obstacle = error.strerror or str(error)
    if obstacle:
        raise InputError(f"cannot write {path or repr(path)}: {obstacle}")


def prepare_folder(folder: Path, names: Iterable[str]) -> None:
    """Make the folder, and refuse it unless files of all these names can be written in it."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the folder {folder}: {error.strerror}") from None
    for name in names:
        require_writable(folder / name)


def _obstacle(path: str | Path) -> str | None:
    if is_input(Path(path)):
        return "it is the input; choose another name"
    descriptor = descriptor_named(path)
    if isinstance(descriptor, int):
        if (command := _COMMAND.get()) and descriptor not in command.descriptors:
            return "that descriptor is not open"
        os.write(descriptor, b"")
        return None
    if (
        not descriptor
        and (command := _COMMAND.get())
        and file_identity(Path(path)) in command.continued
    ):
        return "the shell is appending to it; to append the output, name /dev/stdout"
    with suppress(FileNotFoundError):
        mode = os.stat(path).st_mode
        if stat.S_ISDIR(mode):
            return "it is a folder"
        if not may_write(path):
            return "you have no permission to write it"
        if descriptor or not stat.S_ISREG(mode):
            return None
    folder = os.path.dirname(os.path.realpath(path))
    if not (path and os.path.isdir(os.path.dirname(path) or ".") and os.path.isdir(folder)):
        return "there is no such folder"
    return None if may_write(folder) else "you have no permission to write in its folder"
