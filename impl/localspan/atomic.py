"""Writing a file so that a reader finds the old content or the new, never a part."""

import os
import secrets
import shutil
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from localspan.outputs import descriptor_named, require_writable
from localspan_spec.model.errors import InputError

_DRAFTS: set[Path] = set()
_ENDING = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]


def discard_drafts() -> None:
    """For a process that is about to end without unwinding."""
    for draft in tuple(_DRAFTS):
        draft.unlink(missing_ok=True)


def _end(number: int, frame: object) -> None:
    try:
        discard_drafts()
    finally:
        signal.signal(number, signal.SIG_DFL)
        signal.raise_signal(number)
        # The first process of a container is not killed by its own signal.
        os._exit(128 + number)


@contextmanager
def _drafting(draft: Path) -> Iterator[None]:
    """The draft does not outlast the block, even if a signal ends the process.

    The signals are caught only here, since a handler would have to wait for z3 or numpy to return.
    """
    is_main = threading.current_thread() is threading.main_thread()
    fatal = [n for n in _ENDING if is_main and signal.getsignal(n) is signal.SIG_DFL]
    try:
        _DRAFTS.add(draft)
        for number in fatal:
            signal.signal(number, _end)
        yield
    finally:
        try:
            draft.unlink(missing_ok=True)
        finally:
            _DRAFTS.discard(draft)
            for number in fatal:
                signal.signal(number, signal.SIG_DFL)


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` only if the block ends without an error.

    A descriptor, a pipe or a device cannot be replaced, and is written through.
    """
    require_writable(path)
    try:
        descriptor = descriptor_named(path)
        if descriptor is not None or (path.exists() and not path.is_file()):
            with _opened(path if descriptor is None else descriptor) as stream:
                yield stream
            return
        target = path.resolve()
        draft = target.with_name(f".localspan-{secrets.token_hex(8)}.tmp")
        # The new content of a private file is private from its first byte.
        mode = 0o600 if target.exists() else 0o666
        with _drafting(draft):
            with open(draft, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as stream:
                yield stream
                stream.flush()
                os.fsync(stream.fileno())
            if not target.exists() or _took_owner_and_mode(draft, target):
                draft.replace(target)
            else:
                _copy_into(target, draft)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror or error}") from None


def _opened(place: int | str | Path) -> BinaryIO:
    if not isinstance(place, int):
        return open(place, "ab")
    if printed := {1: sys.stdout, 2: sys.stderr}.get(place):
        printed.flush()
    return open(place, "wb", closefd=False)


def _took_owner_and_mode(draft: Path, target: Path) -> bool:
    """Give the draft the target's owner, group, mode and access list, if the system allows it."""
    old, new = target.stat(), draft.stat()
    if sys.platform != "win32" and (old.st_uid, old.st_gid) != (new.st_uid, new.st_gid):
        try:
            os.chown(draft, old.st_uid, old.st_gid)
        except OSError:
            return False
    shutil.copystat(target, draft)
    os.utime(draft)
    return True


def _copy_into(target: Path, draft: Path) -> None:
    """Overwrite in place, which keeps the owner. What makes the file longer is written first, so
    that a full disk leaves the old content.
    """
    old_size = target.stat().st_size
    with draft.open("rb") as source:
        for start in (old_size, 0):
            try:
                with open(os.open(target, os.O_WRONLY), "wb") as stream:
                    stream.seek(source.seek(start))
                    shutil.copyfileobj(source, stream)
                    stream.truncate()
                    os.fsync(stream.fileno())
            except OSError:
                with suppress(OSError):
                    os.truncate(target, old_size)
                raise


def write_text(path: Path, text: str) -> None:
    """Replace `path` with `text` in UTF-8."""
    with replacing(path) as stream:
        stream.write(text.encode(errors="backslashreplace"))
