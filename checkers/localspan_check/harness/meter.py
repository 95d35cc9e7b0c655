"""The oracle that the harness hands to an implementation. No other count of probes is trusted."""

import sys
from itertools import repeat
from typing import NamedTuple, TypeVar, cast

from localspan.oracle import Oracle, has_lengths, length_at
from localspan_spec.model.graph import Vertex

_Found = TypeVar("_Found", bound=float | list[int] | None)


class IllegalProbeError(Exception):
    """A probe named a vertex that does not exist, or a negative position."""


class RunawayError(Exception):
    """A query has gone so far past its budget that it may never end."""


class Probe(NamedTuple):
    """One call to the oracle."""

    method: str
    arguments: tuple[int, ...]
    result: float | list[int] | None


class Meter:
    """An oracle that counts each probe, and refuses one that is out of range."""

    def __init__(self, graph: Oracle, limit: int = sys.maxsize) -> None:
        self.n = graph.n
        self.max_degree = graph.max_degree
        self.has_lengths = has_lengths(graph)
        self.limit = limit
        """The count of probes past which a `RunawayError` is raised."""
        self.probes = 0
        self.index_probes = 0
        self.messages = 0
        """The number of lines in which a client sent its probes."""
        self.touched: set[Vertex] = set()
        """The vertices whose lists were probed. Each counts as one all-neighbours query."""
        self._graph = graph

    def degree(self, v: int, /) -> int:
        """The number of neighbours of `v`."""
        self._charge(v)
        return self._graph.degree(v)

    def neighbor(self, v: int, i: int, /) -> int | None:
        """The neighbour at position `i` of `v`, or None past the end."""
        self._charge(v)
        if i < 0:
            raise IllegalProbeError(f"it probed position {i} of vertex {v}")
        return self._graph.neighbor(v, i)

    def index(self, u: int, v: int, /) -> int | None:
        """The position of `v` in `u`'s list, or None if they are not adjacent."""
        self._charge(u)
        self._require_vertex(v)
        self.index_probes += 1
        return self._graph.index(u, v)

    def length(self, v: int, i: int, /) -> float | None:
        """The length of the edge at position `i` of `v`, or None past the end."""
        self._charge(v)
        if i < 0:
            raise IllegalProbeError(f"it probed position {i} of vertex {v}")
        return length_at(self._graph, v, i)

    def neighbors(self, v: int, /) -> list[int]:
        """The whole list of `v`, as the protocol offers it: one probe more than its length."""
        self._charge(v)
        graph = self._graph
        degree = graph.degree(v)
        self.probes += degree
        if self.probes > self.limit:
            raise RunawayError
        return cast("list[int]", list(map(graph.neighbor, repeat(v), range(degree))))

    def _charge(self, v: int) -> None:
        self.probes += 1
        if self.probes > self.limit:
            raise RunawayError
        if v not in self.touched:
            self._require_vertex(v)
            self.touched.add(v)

    def _require_vertex(self, v: int) -> None:
        if not 0 <= v < self.n:
            raise IllegalProbeError(f"it probed vertex {v}, but ids run from 0 to {self.n - 1}")


class RecordingMeter(Meter):
    """A meter that also counts each kind of probe, and keeps the first `most` for a report."""

    def __init__(self, graph: Oracle, limit: int = sys.maxsize, most: int = sys.maxsize) -> None:
        super().__init__(graph, limit)
        self.log: list[Probe] = []
        self.counts = dict.fromkeys(("degree", "neighbor", "index"), 0)
        self._most = most

    def degree(self, v: int, /) -> int:
        return self._noted("degree", (v,), super().degree(v))

    def neighbor(self, v: int, i: int, /) -> int | None:
        return self._noted("neighbor", (v, i), super().neighbor(v, i))

    def index(self, u: int, v: int, /) -> int | None:
        return self._noted("index", (u, v), super().index(u, v))

    def length(self, v: int, i: int, /) -> float | None:
        return self._noted("length", (v, i), super().length(v, i))

    def neighbors(self, v: int, /) -> list[int]:
        return self._noted("neighbors", (v,), super().neighbors(v))

    def _noted(self, method: str, arguments: tuple[int, ...], result: _Found) -> _Found:
        self.counts[method] = self.counts.get(method, 0) + 1
        if len(self.log) < self._most:
            self.log.append(Probe(method, arguments, result))
        return result
