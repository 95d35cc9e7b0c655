"""Progress on standard error: a bar for work of a known size, and a line for any other."""

import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from localspan.progress import listening

_TERMINAL_SECONDS = 2.0
"""How long a run stays quiet on a terminal."""
_LOG_SECONDS = 10.0
"""How long a run stays quiet off a terminal, both at first and between two lines."""


@contextmanager
def progress(label: str, total: float) -> Iterator[Callable[[float], None]]:
    """Show a bar, on a terminal only. The block gets a function that adds to the work done."""
    if not sys.stderr.isatty():
        yield lambda amount: None
        return
    from rich import progress as bars
    from rich.console import Console

    columns = (
        bars.TextColumn("{task.description}", markup=False),
        bars.BarColumn(),
        bars.TaskProgressColumn(),
        bars.TimeElapsedColumn(),
    )
    with bars.Progress(
        *columns, console=Console(stderr=True), transient=True, redirect_stdout=False
    ) as display:
        bar = display.add_task(label, total=total)
        yield lambda amount: display.advance(bar, amount)


class Activity:
    """Shows what the library last reported. It has a thread, since one step may take long."""

    def __init__(self, label: str) -> None:
        self._label, self._doing, self._start = label, "starting", time.monotonic()
        self._over = threading.Event()
        self._thread = threading.Thread(target=self._show, daemon=True)
        self._thread.start()

    def hear(self, doing: str) -> None:
        """Take note of what is being done now."""
        self._doing = doing

    def stop(self) -> None:
        """Show no more, and leave a terminal as it was."""
        self._over.set()
        self._thread.join()

    def _seconds(self) -> float:
        return time.monotonic() - self._start

    def _line(self) -> str:
        return f"{self._label}: {self._seconds():.0f} s, {self._doing}"

    def _show(self) -> None:
        # The work does not depend on anybody reading about it.
        with suppress(OSError):
            if sys.stderr is not None:
                (self._redraw if sys.stderr.isatty() else self._log)()

    def _redraw(self) -> None:
        if self._over.wait(_TERMINAL_SECONDS):
            return
        from rich.console import Console
        from rich.live import Live
        from rich.text import Text

        with Live(
            console=Console(stderr=True),
            get_renderable=lambda: Text(self._line(), no_wrap=True, overflow="ellipsis"),
            transient=True,
            redirect_stdout=False,
        ):
            self._over.wait()

    def _log(self) -> None:
        # The lines thin out, so that an hour takes fewer than 50.
        while not self._over.wait(max(_LOG_SECONDS, self._seconds() / 10)):
            # One write, so that a note cannot land inside the line.
            sys.stderr.write(self._line() + "\n")


@contextmanager
def activity(label: str) -> Iterator[Activity]:
    """Once the block has run for long, show what it passes to `localspan.progress.report`."""
    shown = Activity(label)
    try:
        with listening(shown.hear):
            yield shown
    finally:
        shown.stop()
