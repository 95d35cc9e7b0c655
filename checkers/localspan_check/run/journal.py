"""The state of a run on disk: a header line, then one checksummed line for each finished task.

A task's cases count only through its record, and records are looked up by task. So whenever a run
is killed, a task is either recorded or done again, and never counted twice.
"""

import json
import os
import sys
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

import msgspec

from localspan_check.run.identity import differences, versions
from localspan_check.run.outcome import Outcome
from localspan_spec.model.errors import InputError

FORMAT = 1
"""The version of the file."""

_START = b'{"localspan-state": '


class _Header(msgspec.Struct, rename={"format": "localspan-state"}):
    format: int
    run: dict[str, str] = {}


class Journal:
    """The outcomes of the tasks that are done."""

    def __init__(self, path: Path, stream: BinaryIO, done: dict[str, Outcome]) -> None:
        self.path = path
        self.done = done
        """By the key of the task."""
        self._stream = stream

    def record(self, key: str, outcome: Outcome) -> None:
        """Once this returns, the outcome survives a crash."""
        if key not in self.done:
            text = json.dumps([key, msgspec.to_builtins(outcome)]).encode()
            with _explained("write", self.path):
                _append(self._stream, b"%08x %s\n" % (zlib.crc32(text), text))
            self.done[key] = outcome


@contextmanager
def open_journal(path: Path, run: Mapping[str, str]) -> Iterator[Journal]:
    """Start or resume the state of the run with this identity. Any other file is left as it is."""
    header = json.dumps(msgspec.to_builtins(_Header(FORMAT, dict(run)))).encode() + b"\n"
    with _explained("open", path):
        _require_file(path)
        stream = path.open("a+b", buffering=0)
    with stream:
        with _explained("write", path):
            _lock(stream, path)
            stream.seek(0)
            content = stream.read()
            if header.startswith(content):
                done: dict[str, Outcome] = {}
                _append(stream, header[len(content) :])
            else:
                done = _records(path, content, run)
                stream.truncate(content.rindex(b"\n") + 1)
        yield Journal(path, stream, done)


def read_journal(path: Path, run: Mapping[str, str]) -> dict[str, Outcome]:
    """The outcomes in another state of the same run, such as that of a shard."""
    with _explained("read", path):
        _require_file(path)
        return _records(path, path.read_bytes(), run)


def _records(path: Path, content: bytes, run: Mapping[str, str]) -> dict[str, Outcome]:
    """A torn or damaged record is passed over, so that its task is done again."""
    *lines, _torn = content.split(b"\n")
    _require_run(path, lines[0] if lines else b"", run)
    done = {}
    for line in lines[1:]:
        checksum, _, text = line.partition(b" ")
        if checksum == b"%08x" % zlib.crc32(text) and text:
            key, outcome = msgspec.convert(json.loads(text), tuple[str, Outcome])
            done[key] = outcome
    return done


def _require_run(path: Path, line: bytes, run: Mapping[str, str]) -> None:
    if not line.startswith(_START):
        raise InputError(f"{path} is not a state of localspan check; name another with --state")
    advice = "delete it, or name another file with --state"
    try:
        header = msgspec.convert(json.loads(line), _Header)
    except (ValueError, RecursionError):
        raise InputError(f"the first line of {path} is damaged; {advice}") from None
    if header.format != FORMAT:
        raise InputError(f"{path} has format {header.format}, but {FORMAT} can be read; {advice}")
    if other := differences(header.run, {name: run[name] for name in versions() if name in run}):
        raise InputError(f"{path} is the state of {other}; {advice}")
    for name in {**run, **header.run}:
        theirs, ours = header.run.get(name, "unset"), run.get(name, "unset")
        if theirs != ours:
            raise InputError(
                f"{path} is the state of another request ({name}: {theirs} there, {ours} here); "
                + advice
            )


def _require_file(path: Path) -> None:
    if path.exists() and not path.is_file():
        raise InputError(f"the state {path} must be a regular file")


def _append(stream: BinaryIO, data: bytes) -> None:
    while data:
        data = data[stream.write(data) :]
    os.fsync(stream.fileno())


def _lock(stream: BinaryIO, path: Path) -> None:
    """The system lets go of the lock when the process ends, however it ends."""
    if sys.platform != "win32":
        import fcntl

        try:
            fcntl.flock(stream, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise InputError(f"{path} is in use by another run") from None


@contextmanager
def _explained(action: str, path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"cannot {action} the state {path}: {error.strerror or error}") from None
