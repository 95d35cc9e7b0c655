"""The parent of one client: `supervisor.py LIFELINE COMMAND...`. It leaves no process behind.

LIFELINE is a socket whose other end only the harness holds, so it closes however the harness ends,
even by SIGKILL. Then, or when the client ends, the supervisor kills all that the client started. It
writes to the lifeline how the client ended, unless it ended the client itself.

This is run as a script, and imports little, since every restart pays for it.
"""

import os
import select
import signal
import sys
from contextlib import suppress

_PR_SET_CHILD_SUBREAPER = 36
_ENDING = (signal.SIGHUP, signal.SIGINT, signal.SIGTERM)


def _adopt_orphans() -> None:
    """On Linux, even a descendant that leaves the process group comes back to the supervisor."""
    if sys.platform == "linux":
        with suppress(ImportError, OSError):
            import ctypes

            ctypes.CDLL(None).prctl(_PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)


def _children() -> list[int]:
    pids = []
    for entry in filter(str.isdigit, os.listdir("/proc") if sys.platform == "linux" else ()):
        with suppress(OSError, IndexError), open(f"/proc/{entry}/stat", "rb") as stat:
            if int(stat.read().rpartition(b")")[2].split()[1]) == os.getpid():
                pids.append(int(entry))
    return pids


def _kill_all(client: int) -> None:
    with suppress(ProcessLookupError, PermissionError):
        os.killpg(client, signal.SIGKILL)
    with suppress(ChildProcessError):
        while True:
            if os.waitpid(-1, os.WNOHANG)[0] == 0:
                for child in _children():
                    with suppress(ProcessLookupError, PermissionError):
                        os.kill(child, signal.SIGKILL)
                os.wait()


def _watch(client: int, lifeline: int, signals: int) -> str:
    """Wait until the client or the harness is gone."""
    events = select.poll()
    for source in (lifeline, signals):
        events.register(source, select.POLLIN)
    while True:
        ended, status = os.waitpid(client, os.WNOHANG)
        if ended:
            code = os.waitstatus_to_exitcode(status)
            if code >= 0:
                return f"exited with status {code}"
            return f"was killed by signal {-code} ({signal.strsignal(-code)})"
        if lifeline in dict(events.poll()) or set(os.read(signals, 4096)) & set(_ENDING):
            return ""


def _keep(lifeline: int, command: list[str]) -> str:
    os.set_inheritable(lifeline, False)
    signals, wakeup = os.pipe()
    os.set_blocking(wakeup, False)
    signal.set_wakeup_fd(wakeup)
    for number in (signal.SIGCHLD, *_ENDING):
        signal.signal(number, lambda number, frame: None)
    _adopt_orphans()
    ignored_by_python = (signal.SIGPIPE, signal.SIGXFSZ)
    try:
        client = os.posix_spawnp(
            command[0], command, os.environ, setpgroup=0, setsigdef=ignored_by_python
        )
    except OSError as error:
        return f"could not be started: {error.strerror}"
    try:
        # The harness must see the pipes close when the client closes them.
        os.close(0)
        os.close(1)
        return _watch(client, lifeline, signals)
    finally:
        _kill_all(client)


if __name__ == "__main__":
    with suppress(ConnectionError):
        os.write(int(sys.argv[1]), _keep(int(sys.argv[1]), sys.argv[2:]).encode())
