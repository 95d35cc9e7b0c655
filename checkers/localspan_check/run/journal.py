"""The state of a long run on disk, and the identity of the run that it belongs to.

The file has a header line, and then one checksummed line for each finished task, so a crash loses
at most the line that was being written. The header holds all that must be equal for the outcomes of
two processes to belong to one run.
"""

import hashlib
import json
import os
import sys
import zlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cache
from importlib.metadata import PackageNotFoundError, version
from importlib.util import find_spec
from pathlib import Path
from typing import BinaryIO

import msgspec

from localspan_check.run.outcome import Outcome
from localspan_check.run.tasks import Plan, Request
from localspan_spec.model.algorithms import ALGORITHMS, algorithm_named
from localspan_spec.model.errors import InputError
from localspan_spec.model.plugins import plugin_named

_PACKAGES = ("localspan_spec", "localspan", "localspan_check")
_LIBRARIES = ("hypothesis", "z3-solver")
"""Another version of one of these libraries draws other cases, or gives other answers."""


def digest(parts: Iterable[bytes | memoryview]) -> str:
    """A short fingerprint of a sequence of byte strings."""
    whole = hashlib.sha256()
    for part in parts:
        whole.update(hashlib.sha256(part).digest())
    return whole.hexdigest()[:16]


@cache
def code_version() -> str:
    """A fingerprint of localspan's source, which a version number alone would not be."""
    return digest(part for package in _PACKAGES for part in _sources(package))


def versions() -> dict[str, str]:
    """The fingerprint of localspan, and the version of each library that an outcome depends on."""
    return {"localspan": code_version(), **{name: _installed(name) for name in _LIBRARIES}}


@cache
def _installed(library: str) -> str:
    try:
        return version(library)
    except PackageNotFoundError:
        return "none"


def differences(there: Mapping[str, str], here: Mapping[str, str]) -> str:
    """Each package whose versions differ, in words; empty if none does."""
    return " and ".join(
        f"another version of {name} ({there.get(name, 'unknown')} there, {mine} here)"
        for name, mine in here.items()
        if there.get(name) != mine
    )


@cache
def plugin_version(algorithm: str) -> str:
    """A fingerprint of the source of the package that supplies this algorithm."""
    code = plugin_named(algorithm_named(algorithm).name).code
    return digest(part for package in sorted(code) for part in _sources(package))


def _sources(package: str) -> Iterator[bytes]:
    # Extension modules enter names that they were not imported by.
    installed = (
        getattr(sys.modules[package], "__spec__", None)
        if package in sys.modules
        else find_spec(package)
    )
    roots = [Path(root) for root in (installed and installed.submodule_search_locations) or ()]
    files = {f.relative_to(root).as_posix(): f for root in roots for f in root.rglob("*.py")}
    if installed and installed.has_location and not roots:
        files[package] = Path(str(installed.origin))
    for name, file in sorted(files.items()):
        yield name.encode()
        yield file.read_bytes().replace(b"\r\n", b"\n")


def module_version(name: str) -> str:
    """A fingerprint of the source of one loaded module."""
    path = Path(getattr(sys.modules.get(name), "__file__", name) or "")
    return digest([path.read_bytes()] if path.is_file() else [])


def identity(request: Request, plans: Sequence[Plan], **inputs: str) -> dict[str, str]:
    """All that a run depends on, in the order in which a difference is best explained.

    `inputs` names whatever the request does not hold, such as the content of a graph file.
    """
    keys = (task.key.encode(errors="backslashreplace") for plan in plans for task in plan.tasks)
    return {
        "level": request.level.value,
        "seed": str(request.seed),
        "algorithms": ", ".join(request.algorithms),
        "k": str(request.recipe.k),
        "alpha": str(request.recipe.alpha),
        "stretch": str(request.recipe.stretch or "unset"),
        "independence": request.recipe.independence.value,
        "vertices": str(request.vertices or "unset"),
        "implementation": request.implementation.name,
        **inputs,
        **versions(),
        **{f"plug-in {a}": plugin_version(a) for a in request.algorithms if a not in ALGORITHMS},
        "engines": ", ".join(plan.engine for plan in plans if plan.tasks),
        "tasks": digest(keys),
    }


FORMAT = 1
"""The version of the state file's format."""

_START = b'{"localspan-state": '


class _Header(msgspec.Struct, rename={"format": "localspan-state"}):
    format: int
    run: dict[str, str] = {}


class Journal:
    """The outcomes of the tasks that are done."""

    def __init__(self, path: Path, stream: BinaryIO, done: dict[str, Outcome]) -> None:
        self.path = path
        self.done = done
        """The outcome of each finished task, by the task's key."""
        self._stream = stream

    def record(self, key: str, outcome: Outcome) -> None:
        """Write down the outcome of a task. Once this returns, it survives a crash."""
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
    """Read the records. A torn or damaged one is passed over, so that its task is done again."""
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
    """Lock the file. The system releases the lock when the process ends, however it ends."""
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
