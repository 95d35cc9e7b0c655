"""Calling a function on many items, in this process or in several."""

import gc
import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Protocol, TypeVar

from localspan_spec.model.plugins import blaming_plugins

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")


class WorkersLostError(Exception):
    """The work could not be finished, through no fault that was found in an implementation."""


class Workers(Protocol):
    """Something that calls a function on many items: local processes, or a Dask cluster."""

    def results(
        self, function: Callable[[_Item], _Result], items: Sequence[_Item]
    ) -> Generator[tuple[int, _Result], None, None]:
        """Each item's number with its result, once, in any order. Closing this stops the work."""


@dataclass(frozen=True)
class LocalWorkers:
    """Workers that are processes on this machine."""

    jobs: int | None = None
    """The number of processes; one for each core if unset. With 1, no process is started."""

    def results(
        self, function: Callable[[_Item], _Result], items: Sequence[_Item]
    ) -> Generator[tuple[int, _Result], None, None]:
        """Each item's number with its result, as they finish."""
        jobs = min(self.jobs or usable_cores(), len(items))
        if jobs <= 1:
            yield from enumerate(map(function, items))
            return
        with _quiet_tracker():
            pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"), _prepare_worker)
        try:
            with _interrupt_deferred():
                numbers = {
                    pool.submit(attributed, function, item): i for i, item in enumerate(items)
                }
            for future in as_completed(numbers):
                yield numbers.pop(future), future.result()
        except BrokenProcessPool:
            raise WorkersLostError("a worker process was killed, perhaps for memory") from None
        finally:
            pool.shutdown(cancel_futures=True)


def attributed(function: Callable[[_Item], _Result], item: _Item) -> _Result:
    """Call the function, and blame a plug-in's error on it while the traceback is still at hand."""
    with blaming_plugins():
        return function(item)


def usable_cores() -> int:
    """The number of cores that this process may run on."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


@contextmanager
def _quiet_tracker() -> Iterator[None]:
    """Silence the tracker of a pool, which warns as it cleans up after an interrupted run."""
    name = "PYTHONWARNINGS"
    earlier = os.environ.get(name)
    os.environ[name] = ",".join(filter(None, (earlier, "ignore:resource_tracker")))
    try:
        yield
    finally:
        del os.environ[name]
        if earlier is not None:
            os.environ[name] = earlier


@contextmanager
def _interrupt_deferred() -> Iterator[None]:
    """Delay SIGINT until the block ends, and in a new worker until it is set up.

    A worker that is interrupted as it loads, or is left half started, prints a traceback.
    """
    handler = signal.getsignal(signal.SIGINT)
    is_main = threading.current_thread() is threading.main_thread()
    if not (callable(handler) and is_main and hasattr(signal, "pthread_sigmask")):
        yield
        return
    arrived: list[int] = []
    signal.signal(signal.SIGINT, lambda number, _: arrived.append(number))
    wakeup = signal.set_wakeup_fd(-1)
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)
        signal.set_wakeup_fd(wakeup)
        signal.signal(signal.SIGINT, handler)
        if arrived:
            signal.raise_signal(signal.SIGINT)


def _prepare_worker() -> None:
    """Make a worker end silently on an interrupt, and make sure that it ends with its parent."""
    # A large case is millions of tuples and hardly a cycle, so frequent collections are wasted.
    gc.set_threshold(100_000)
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    if hasattr(signal, "pthread_sigmask"):
        signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGINT])
    threading.Thread(target=_follow_parent, daemon=True).start()


def _follow_parent() -> None:
    if (parent := multiprocessing.parent_process()) is not None:
        parent.join()
        os._exit(1)
