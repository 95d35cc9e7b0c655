"""Views of a graph that answer all-neighbours queries and nothing else."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from itertools import repeat
from operator import index
from typing import cast

from localspan.oracle import Oracle
from localspan_spec.model.graph import Vertex


def neighbors_at(oracle: Oracle, v: Vertex, positions: Iterable[int]) -> Iterator[Vertex]:
    """The neighbours at these positions of `v`, which must exist; one probe as each is taken."""
    # A seeded tape computes on ids, and an oracle's numpy integers would overflow there.
    return map(index, cast("Iterator[Vertex]", map(oracle.neighbor, repeat(v), positions)))


class View(ABC):
    """All-neighbours queries on some graph. A list is read once, and kept as long as the view."""

    def __init__(self) -> None:
        self._lists: dict[Vertex, tuple[Vertex, ...]] = {}

    @property
    def queries(self) -> int:
        """The number of lists read."""
        return len(self._lists)

    def neighbors(self, v: Vertex) -> tuple[Vertex, ...]:
        """The whole list of `v`, in order."""
        row = self._lists.get(v)
        if row is None:
            row = self._lists[v] = self._read(v)
        return row

    @abstractmethod
    def _read(self, v: Vertex) -> tuple[Vertex, ...]: ...


class Neighborhoods(View):
    """The view of an oracle's whole graph. A list costs one probe more than its length."""

    def __init__(self, oracle: Oracle) -> None:
        super().__init__()
        self._oracle = oracle

    def _read(self, v: Vertex) -> tuple[Vertex, ...]:
        return tuple(neighbors_at(self._oracle, v, range(self._oracle.degree(v))))
