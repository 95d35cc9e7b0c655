"""Calling a function on many items, on the workers of a Dask scheduler."""

# mypy: allow-untyped-calls

import asyncio
import logging
import pickle
import threading
import time
from collections.abc import Callable, Generator, Iterator, Mapping, Sequence
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from itertools import islice
from queue import Empty, SimpleQueue
from typing import TYPE_CHECKING, TypeVar, cast

from localspan_check.run.journal import differences, plugin_version, versions
from localspan_check.run.workers import WorkersLostError, attributed
from localspan_spec.model.algorithms import ALGORITHMS
from localspan_spec.model.errors import InputError
from localspan_spec.model.plugins import installed, plugin_named

if TYPE_CHECKING:
    from distributed import Client, Future

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")

_AHEAD = 4
"""The number of items submitted at a time for each worker thread, so that no thread waits."""
_POLL_SECONDS = 0.5
_FETCH_SECONDS = 10
_ADVICE = "install the same one everywhere, and restart the workers"

_ONE_AT_A_TIME = threading.Lock()
"""Runs one item at a time in a worker, since z3 and Hypothesis keep process-wide state."""


@dataclass(frozen=True)
class DaskWorkers:
    """The workers of a running Dask scheduler. If one is lost, another redoes its items."""

    address: str
    connect_seconds: float = 5
    patience_seconds: float = 120
    """How long to wait while the scheduler has no worker at all."""
    notify: Callable[[str], None] = lambda text: None
    algorithms: Sequence[str] = ()
    """The algorithms that the work uses.

    Every worker must have the same version of each plug-in.
    """

    def results(
        self, function: Callable[[_Item], _Result], items: Sequence[_Item]
    ) -> Generator[tuple[int, _Result], None, None]:
        """Each item's number with its result, as they finish."""
        plugins = {name: plugin_version(name) for name in self.algorithms if name not in ALGORITHMS}
        with self._connected() as client:
            waiting = enumerate(items)
            running: dict[Future[bytes], int] = {}
            finished: SimpleQueue[Future[bytes]] = SimpleQueue()
            while True:
                with self._losses(client):
                    room = _AHEAD * self._threads(client) - len(running)
                    for number, item in islice(waiting, max(0, room)):
                        call = pickle.dumps((function, item))
                        future = client.submit(_call, versions(), call, plugins, pure=False)
                        running[future] = number
                        future.add_done_callback(finished.put)
                    if not running:
                        return
                    try:
                        future = finished.get(timeout=_POLL_SECONDS)
                    except Empty:
                        continue
                    result, error = pickle.loads(self._fetched(client, future))
                if error is not None:
                    raise error
                yield running.pop(future), cast("_Result", result)

    @contextmanager
    def _connected(self) -> Iterator["Client"]:
        try:
            import distributed
        except ImportError:
            raise InputError(
                '--scheduler needs Dask: run pip install ".[dask]" in a clone of localspan'
            ) from None
        with _unlogged():
            try:
                asyncio.run(asyncio.wait_for(_greet(self.address), self.connect_seconds))
                client = distributed.Client(
                    self.address, timeout=self.connect_seconds, set_as_default=False
                )
            except Exception as error:
                silence = f"no answer within {self.connect_seconds:g} s"
                cause = silence if isinstance(error, TimeoutError) else error
                raise InputError(
                    f"cannot reach a Dask scheduler at {self.address}: {cause}"
                ) from None
            try:
                yield client
            finally:
                with suppress(OSError):
                    client.close(timeout=self.connect_seconds)

    def _threads(self, client: "Client") -> int:
        """The number of threads of all workers together, once there is a worker."""
        start = time.monotonic()
        if not (threads := _count_threads(client)):
            self.notify(f"waiting for a worker to join {self.address}")
        while not threads:
            if time.monotonic() - start > self.patience_seconds:
                raise WorkersLostError(
                    f"the scheduler at {self.address} had no worker for {self.patience_seconds:g} s"
                )
            time.sleep(_POLL_SECONDS)
            threads = _count_threads(client)
        return threads

    def _fetched(self, client: "Client", future: "Future[bytes]") -> bytes:
        """Fetch a result.

        If its worker has died since, wait until another has done the item again.
        """
        while True:
            try:
                return future.result(timeout=_FETCH_SECONDS)
            except TimeoutError:
                self._threads(client)

    @contextmanager
    def _losses(self, client: "Client") -> Iterator[None]:
        from distributed import KilledWorker

        try:
            yield
        except KilledWorker:
            raise WorkersLostError("one task killed several workers, perhaps for memory") from None
        except Exception as error:
            # What a closed client raises has no type of its own in older versions.
            is_lost = isinstance(error, OSError | CancelledError) or client.status != "running"
            if not is_lost:
                raise
            raise WorkersLostError(f"lost the scheduler at {self.address}") from None


@contextmanager
def _unlogged() -> Iterator[None]:
    """Silence Dask's and asyncio's logs, which print tracebacks for a lost connection."""
    known = list(logging.root.manager.loggerDict)  # Dask gives some of its parts a handler each.
    names = [name for name in known if name.split(".")[0] in ("distributed", "tornado", "asyncio")]
    loggers = list(map(logging.getLogger, names))
    earlier = [(logger.handlers, logger.propagate) for logger in loggers]
    for logger in loggers:
        logger.handlers, logger.propagate = [logging.NullHandler()], False
    try:
        yield
    finally:
        for logger, (handlers, propagate) in zip(loggers, earlier, strict=True):
            logger.handlers, logger.propagate = handlers, propagate


def _count_threads(client: "Client") -> int:
    if client.status != "running" or client.scheduler is None:
        raise ConnectionError
    return sum(client.nthreads().values())


async def _greet(address: str) -> None:
    """Greet the scheduler. Dask's client would wait for ever on a port that stays silent."""
    from distributed import Security, rpc

    if not address.rpartition(":")[2].isdigit():
        raise ValueError("an address has the form tcp://HOST:PORT")
    arguments = Security().get_connection_args("client")
    async with rpc(address, connection_args=arguments) as peer:
        if (kind := (await peer.identity())["type"]) != "Scheduler":
            raise ValueError(f"that is a {kind}")


def _call(expected: Mapping[str, str], call: bytes, plugins: Mapping[str, str]) -> bytes:
    """Do one item on a worker. An error is returned as a value, so any that is raised is Dask's."""
    try:
        if other := differences(versions(), expected):
            raise InputError(f"a worker runs {other}; {_ADVICE}")
        with _ONE_AT_A_TIME:
            for name, wanted in plugins.items():
                _require_plugin(name, wanted)
            try:
                function, item = pickle.loads(call)
            except (ImportError, AttributeError) as error:
                raise InputError(f"a worker cannot load what it was sent: {error}") from None
            return pickle.dumps((attributed(function, item), None))
    except Exception as error:
        return pickle.dumps((None, error))


def _require_plugin(name: str, wanted: str) -> None:
    if name not in installed():
        raise InputError(
            f"a worker lacks the package that supplies the algorithm {name}; {_ADVICE}"
        )
    if plugin_version(name) != wanted:
        raise InputError(f"a worker has another version of {plugin_named(name).package}; {_ADVICE}")
