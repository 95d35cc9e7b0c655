"""Lines to and from one running program, within limits. No read or write can block for ever."""

import os
import select
import socket
import subprocess
import sys
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, fields
from pathlib import Path
from time import monotonic

from localspan_spec.model.errors import InputError

_MOST = 10**12


@dataclass(frozen=True)
class Limits:
    """What a program may use. Each field is also an option of `localspan conform`."""

    timeout: float = 10.0
    """Seconds for the handshake, for taking in a case, or for one query with all its probes."""
    max_line: int = 2**20
    """Bytes in one line, and in output that runs ahead of the harness."""
    max_stderr: int = 2**24
    """Bytes of standard error in one such exchange."""

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if not 0 < value <= _MOST:
                raise InputError(f"{_option(name)} must be above 0 and at most 10^12, not {value}")

    def arguments(self) -> list[str]:
        """The options that set these limits."""
        changed = (f.name for f in fields(self) if getattr(self, f.name) != f.default)
        return [f"{_option(name)}={getattr(self, name)}" for name in changed]


def _option(name: str) -> str:
    return "--" + name.replace("_", "-")


_SUPERVISOR = Path(__file__).with_name("supervisor.py")
_CHUNK = 2**16
_TAIL_BYTES = 2000
_TAIL_LINES = 13
_QUOTED_BYTES = 200
_GRACE = 0.5
"""Seconds for a program to end by itself, once one of its pipes is closed."""
_CLEAN_ENDINGS = ("exited with status 0", "closed its output")


class FaultError(Exception):
    """The program did what no client may. The message follows the words "the client"."""


class EndedError(FaultError):
    """The program ended, or closed its output, where a line was due."""


class LimitError(FaultError):
    """The program ran into a limit, which does not show that it is wrong."""


class Process:
    """A running program. A supervisor ends it and its descendants when this process ends."""

    def __init__(self, command: Sequence[str], limits: Limits, *, one_core: bool = True) -> None:
        self._limits = limits
        self._cores = _stay_on_this_core() if one_core else set()
        self._lifeline, far_end = socket.socketpair()
        with far_end:
            self._supervisor = subprocess.Popen(
                [sys.executable, "-I", "-S", _SUPERVISOR, str(far_end.fileno()), *command],
                bufsize=0,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                pass_fds=[far_end.fileno()],
                start_new_session=True,
            )
        supervisor = self._supervisor
        self._pipes = [
            pipe for pipe in (supervisor.stdin, supervisor.stdout, supervisor.stderr) if pipe
        ]
        self._in, self._out, self._err = (pipe.fileno() for pipe in self._pipes)
        for descriptor in (self._in, self._out, self._err):
            os.set_blocking(descriptor, False)
        self._events = select.poll()
        self._events.register(self._out, select.POLLIN)
        self._events.register(self._err, select.POLLIN)
        self._output_alone = [(self._out, select.POLLIN)]
        self._unread = bytearray()
        self._has_output = True
        self._sent = self._received = self._tail = b""
        self.begin_exchange()

    def begin_exchange(self) -> None:
        """Start a new exchange, with the full limits on time and on standard error."""
        self._deadline = monotonic() + self._limits.timeout
        self._stderr_left = self._limits.max_stderr

    def allow(self, seconds: float) -> None:
        """Add to the time for this exchange."""
        self._deadline += seconds

    def send(self, line: bytes) -> None:
        """Write a line. If nobody reads it, the next `receive` tells why."""
        self._sent = line.rpartition(b"\n")[2]
        rest: bytes | memoryview = line + b"\n"
        while True:
            try:
                if (written := os.write(self._in, rest)) == len(rest):
                    return
                rest = memoryview(rest)[written:]
            except BrokenPipeError:
                return
            except BlockingIOError:
                self._events.register(self._in, select.POLLOUT)
                self._wait("did not read its input")
                self._events.unregister(self._in)
                if len(self._unread) > self._limits.max_line:
                    raise FaultError(
                        f"flooded its output: over {self._limits.max_line:,} bytes "
                        "without reading its input (--max-line)"
                    ) from None

    def receive(self, *, may_end_output: bool = False) -> bytes:
        """Read a line. If it `may_end_output`, the end of the output ends a line too."""
        most = self._limits.max_line
        # A short cut for what nearly always happens: one whole line, and nothing else.
        left = 0 if self._unread else min(self._deadline - monotonic(), 60)
        if left > 0 and self._has_output and self._events.poll(1000 * left) == self._output_alone:
            chunk = os.read(self._out, _CHUNK)
            if chunk.find(b"\n") == len(chunk) - 1 >= 0 and len(chunk) <= most:
                self._received = chunk[:-1]
                return self._received
            self._unread += chunk
        while (end := self._unread.find(b"\n", 0, most + 1)) < 0:
            if len(self._unread) > most:
                raise FaultError(f"sent a line of more than {most:,} bytes (--max-line)")
            if not self._has_output:
                if not (may_end_output and self.has_unread_output):
                    raise EndedError(self._ending())
                self._unread += b"\n"
                continue
            self._wait("did not finish")
        self._received = bytes(self._unread[:end])
        del self._unread[: end + 1]
        return self._received

    def _wait(self, failure: str) -> None:
        left = self._deadline - monotonic()
        if left <= 0:
            raise LimitError(
                f"{failure} within {self._limits.timeout:g} s (--timeout); "
                "does it end each line and flush its output?"
            )
        for descriptor, _ in self._events.poll(1000 * min(left, 60)):
            if descriptor == self._in:
                continue
            chunk = os.read(descriptor, _CHUNK)
            if not chunk:
                self._events.unregister(descriptor)
            if descriptor == self._out:
                self._unread += chunk
                self._has_output = bool(chunk)
                continue
            self._tail = (self._tail + chunk)[-_TAIL_BYTES:]
            self._stderr_left -= len(chunk)
            if self._stderr_left < 0:
                most = self._limits.max_stderr
                raise LimitError(f"flooded its standard error: over {most:,} bytes (--max-stderr)")

    def _ending(self) -> str:
        self._lifeline.settimeout(_GRACE)
        with suppress(TimeoutError):
            if told := self._lifeline.recv(_CHUNK):
                return told.decode()
        return "closed its output"

    def close_input(self) -> None:
        """Let the program see the end of its input."""
        self._pipes[0].close()

    def await_end(self) -> None:
        """Wait until it writes more or ends. An end with any status but 0 is an `EndedError`."""
        while self._has_output and not self.has_unread_output:
            self._wait("did not end")
        if not self._has_output and (ending := self._ending()) not in _CLEAN_ENDINGS:
            raise EndedError(f"answered, and then {ending}")

    @property
    def has_unread_output(self) -> bool:
        """Whether more than white space has arrived after the last line that was read."""
        return bool(self._unread.strip())

    def finish(self) -> None:
        """Close its input, let it end by itself for a moment, and then kill what is left."""
        self.close_input()
        try:
            self._ending()
        finally:
            self.kill()

    def kill(self) -> None:
        """End it now. When this returns, it and its descendants are gone."""
        self._lifeline.close()
        self._supervisor.wait()
        if self._cores:
            os.sched_setaffinity(0, self._cores)
        if not self._pipes[2].closed:
            with suppress(BlockingIOError):
                self._tail = (self._tail + os.read(self._err, 16 * _CHUNK))[-_TAIL_BYTES:]
        for pipe in self._pipes:
            pipe.close()

    def evidence(self) -> tuple[str, ...]:
        """The last line each way, and the end of its standard error."""
        lines = [f"last line to it:   {_quoted(self._sent)}"]
        if self._received:
            lines.append(f"last line from it: {_quoted(self._received)}")
        if self._unread and b"\n" not in self._unread[: self._limits.max_line + 1]:
            lines.append(f"unfinished line:   {_quoted(bytes(self._unread))}")
        tail = [line for line in _text(self._tail).splitlines() if line.strip()][-_TAIL_LINES:]
        lines.append("the end of its standard error:" if tail else "its standard error is empty")
        return (*lines, *(f"  {line}" for line in tail))


def _stay_on_this_core() -> set[int]:
    """Bind this thread, and so its children, to one core. Gives the cores that it had, on Linux.

    The two sides take turns, and to wake a process on another core costs more than a probe does.
    """
    with suppress(AttributeError, OSError, ValueError, IndexError):
        cores = os.sched_getaffinity(0)
        status = Path("/proc/thread-self/stat").read_bytes().rpartition(b")")[2].split()
        os.sched_setaffinity(0, {int(status[36])})
        return cores
    return set()


def with_evidence(message: str, evidence: Sequence[str]) -> str:
    """The message, and under it the lines that it rests on."""
    return "\n  ".join([message, *evidence])


def _text(raw: bytes) -> str:
    return raw.decode(errors="backslashreplace")


def _quoted(line: bytes) -> str:
    return _text(line[:_QUOTED_BYTES]) + ("…" if len(line) > _QUOTED_BYTES else "")
