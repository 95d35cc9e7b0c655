"""A folder that holds reports, beside whatever else its owner keeps there.

A manifest lists what localspan wrote. A file is ours if it is listed and unchanged, and no other is
touched. Runs may share the folder: each change is made under a lock, and a run removes only what
was there when it began or what it wrote itself. The verdict is that of the last run to end.
"""

import hashlib
import os
import sys
from collections.abc import Container, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress
from itertools import count
from pathlib import Path

import msgspec

from localspan.atomic import write_text
from localspan.outputs import file_identity, is_input, may_write, require_writable
from localspan_spec.model.errors import InputError

RUN_FILES = ("verdict.json", "junit.xml", "summary.md")
_MANIFEST = ".localspan-reports"
_FORMAT = 1


class _Manifest(msgspec.Struct, omit_defaults=True):
    format: int
    files: dict[str, str]
    """The SHA-256 of each file as it was written."""
    replaced: dict[str, str] = {}
    """The SHA-256 of each file's earlier version, which remains if the run was killed."""


class Folder:
    """One run's use of a folder of reports. The file `spared`, its input, is never removed."""

    def __init__(self, path: Path, spared: Path | None = None) -> None:
        self.path = path
        self._spared = spared and file_identity(str(spared))
        self._is_locked = False
        self._removable: dict[str, tuple[int, int] | None] = {}
        """The inode and time of each file as this run found or wrote it, by name."""
        with suppress(OSError, InputError), _lock(path):
            self._removable = {name: self._version(name) for name in self._ours()}

    @property
    def has_reports(self) -> bool:
        """Whether an earlier run wrote reports in this folder."""
        return os.path.isfile(self.path / _MANIFEST)

    @contextmanager
    def locked(self) -> Iterator[None]:
        """Make the folder, and keep other runs out of it until the block or the process ends."""
        if self._is_locked:
            yield
            return
        try:
            self.path.mkdir(parents=True, exist_ok=True)
            with _lock(self.path):
                self._is_locked = True
                yield
        except OSError as error:
            reason = "it is not a folder" if isinstance(error, FileExistsError) else error.strerror
            raise InputError(f"cannot write reports to {self.path}: {reason or error}") from None
        finally:
            self._is_locked = False

    def clear(self) -> None:
        """Make sure that reports can be written, and then remove those of earlier runs."""
        with self.locked():
            ours = self._ours()
            for name in (_MANIFEST, *RUN_FILES):
                require_writable(self.path / name)
            stale = [name for name in ours if self._may_remove(name)]
            for name in RUN_FILES:
                if name not in stale and self.holds(name):
                    raise InputError(
                        f"{self.path / name} is not as localspan wrote it, and would be "
                        "overwritten; move it, or choose another folder with --reports"
                    )
            for name in stale:
                (self.path / name).unlink()

    def holds(self, name: str) -> bool:
        """Whether the folder has an entry of this name, whoever made it."""
        return os.path.lexists(self.path / name)

    def may_replace(self, name: str) -> bool:
        """Whether the file is still as this run left it. Ask and write under one lock."""
        return name in self._ours() and self._may_remove(name)

    def free_stem(self, name: str, suffixes: Sequence[str], taken: Container[str] = ()) -> str:
        """The name, with a number added if a file has it under one of these suffixes."""
        stems = (name if number == 1 else f"{name}-{number}" for number in count(1))
        return next(
            stem
            for stem in stems
            if not any(stem + suffix in taken or self.holds(stem + suffix) for suffix in suffixes)
        )

    def write(self, files: Mapping[str, str]) -> None:
        """Write the files. The manifest goes first, so a later run can clear up after a crash."""
        with self.locked():
            ours = self._ours()
            digests = {
                n: _digest(text.encode(errors="backslashreplace")) for n, text in files.items()
            }
            replaced = {name: ours[name] for name in files if name in ours}
            manifest = _Manifest(_FORMAT, ours | digests, replaced)
            write_text(self.path / _MANIFEST, msgspec.json.encode(manifest).decode())
            for name, text in files.items():
                write_text(self.path / name, text)
                self._removable[name] = self._version(name)

    def _version(self, name: str) -> tuple[int, int] | None:
        """A file's inode and time, which tell apart two runs that wrote the same bytes."""
        with suppress(FileNotFoundError):
            status = (self.path / name).lstat()
            return status.st_ino, status.st_mtime_ns
        return None

    def _may_remove(self, name: str) -> bool:
        path = self.path / name
        if is_input(path) or file_identity(path) == self._spared or not may_write(path):
            return False
        return name in RUN_FILES or self._removable.get(name) == self._version(name)

    def _ours(self) -> dict[str, str]:
        """The digest of each file that is as localspan wrote it."""
        if not self.holds(_MANIFEST):
            return {}
        path, manifest = self.path / _MANIFEST, None
        if self.has_reports:
            with suppress(msgspec.DecodeError, UnicodeError, RecursionError):
                manifest = msgspec.json.decode(path.read_bytes(), type=_Manifest)
        if manifest is None or manifest.format != _FORMAT:
            raise InputError(f"{path} is damaged or of a later version; choose another folder")
        ours = {}
        for name in sorted(manifest.files.keys() & os.listdir(self.path)):
            entry = self.path / name
            with suppress(FileNotFoundError, PermissionError):
                if entry.is_file() and not entry.is_symlink():
                    digest = _digest(entry.read_bytes())
                    if digest in (manifest.files[name], manifest.replaced.get(name)):
                        ours[name] = digest
        return ours


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


@contextmanager
def _lock(folder: Path) -> Iterator[None]:
    """Lock the folder itself. A killed run then leaves no lock file behind."""
    with ExitStack() as stack:
        if sys.platform != "win32":
            import fcntl

            descriptor = os.open(folder, os.O_RDONLY)
            stack.callback(os.close, descriptor)
            with suppress(OSError):  # Some network file systems cannot lock a folder.
                fcntl.flock(descriptor, fcntl.LOCK_EX)
        yield
