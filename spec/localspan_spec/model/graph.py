"""Simple undirected graphs whose neighbour lists are ordered, and whose edges may have lengths."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from numbers import Integral
from operator import index
from typing import NamedTuple, TypeAlias

from localspan_spec.model.errors import InputError, require_type
from localspan_spec.model.lengths import checked_length

Vertex: TypeAlias = int
"""One of `0..n-1`."""


class Edge(NamedTuple):
    """An undirected edge. Edges compare by the paper's rank, so `min` gives the least edge.

    Attributes
    ----------
    low, high : int
        The ends, the lesser first. `edge` takes them in either order.

    Examples
    --------
    >>> min(Edge(1, 2), Edge(0, 5))
    Edge(low=0, high=5)
    """

    low: Vertex
    high: Vertex


def edge(u: Vertex, v: Vertex) -> Edge:
    """The edge {u, v}.

    Parameters
    ----------
    u, v : int
        The ends, in either order.

    Returns
    -------
    Edge

    Examples
    --------
    >>> edge(5, 2)
    Edge(low=2, high=5)
    """
    return Edge(u, v) if u < v else Edge(v, u)


class Colour(NamedTuple):
    """One subgraph of the decomposition: an edge's labels at its lower and its higher end.

    Attributes
    ----------
    low, high : int
        The two labels, each from 0 to `blocks - 1`.

    Examples
    --------
    >>> Colour(0, 2).high
    2
    """

    low: int
    high: int


@dataclass(frozen=True)
class Graph:
    """One ordered neighbour list per vertex. Use `from_lists` for lists not yet validated.

    Examples
    --------
    >>> graph = Graph.from_edges(3, [(2, 1), (0, 1)])
    >>> graph.neighbors
    ((1,), (0, 2), (1,))
    >>> Graph.from_lists([[1], [2, 0], [1]]).edges == graph.edges
    True
    """

    neighbors: tuple[tuple[Vertex, ...], ...]
    """`neighbors[v][i]` is the neighbour at position `i` of `v`."""
    lengths: Mapping[Edge, float] | None = field(default=None, repr=False, hash=False)
    """The length of every edge, or None if each has length 1. Only greedy reads them."""

    @classmethod
    def from_lists(cls, lists: Sequence[Sequence[Vertex]]) -> "Graph":
        """The graph with these lists, which must be symmetric and free of loops and repeats."""
        try:
            adjacent = [set(map(index, row)) for row in lists]
        except TypeError as error:
            raise InputError(f"lists must hold a list of integers per vertex: {error}") from None
        for v, row in enumerate(lists):
            seen: set[Vertex] = set()
            for position, u in enumerate(row):
                if not 0 <= u < len(lists):
                    fault = f"{u} is not a vertex; ids run from 0 to {len(lists) - 1}"
                elif u == v:
                    fault = f"vertex {v} lists itself; loops are not allowed"
                elif u in seen:
                    fault = f"vertex {v} lists {u} twice"
                elif v not in adjacent[u]:
                    fault = f"vertex {v} lists {u}, but {u} does not list {v}"
                else:
                    seen.add(u)
                    continue
                raise InputError(f"graph[{v}][{position}]: {fault}")
        return cls(tuple(map(tuple, lists)))

    @classmethod
    def from_edges(cls, n: int, edges: Iterable[tuple[Vertex, Vertex]]) -> "Graph":
        """The graph on `n` vertices with these edges, each list in ascending order."""
        require_type("n", n, Integral, "an integer")
        require_type("edges", edges, Iterable, "pairs of integers")
        adjacent: list[set[Vertex]] = [set() for _ in range(n)]
        for pair in edges:
            try:
                u, v = map(index, pair)
            except (TypeError, ValueError):
                raise InputError(f"an edge is a pair of integers, not {pair!r}") from None
            if u == v or not (0 <= u < n and 0 <= v < n):
                raise InputError(f"({u}, {v}) is not an edge of a simple graph on {n} vertices")
            adjacent[u].add(v)
            adjacent[v].add(u)
        return cls(tuple(tuple(sorted(row)) for row in adjacent))

    def with_lengths(self, lengths: Mapping[tuple[Vertex, Vertex], float]) -> "Graph":
        """The same lists, with a length for each edge. Its ends may be given in either order."""
        checked: dict[Edge, float] = {}
        for u, v in self.edges:
            given = [lengths.get(ends, lengths.get(ends[::-1])) for ends in ((u, v), (v, u))]
            checked[Edge(u, v)] = min(checked_length(x, f"the edge ({u}, {v})") for x in given)
        return replace(self, lengths=checked)

    def length(self, e: Edge) -> float:
        """The length of an edge of the graph."""
        return 1.0 if self.lengths is None else self.lengths[e]

    @property
    def n(self) -> int:
        """The number of vertices."""
        return len(self.neighbors)

    @property
    def vertices(self) -> range:
        """All vertices, in ascending order."""
        return range(len(self.neighbors))

    @cached_property
    def edges(self) -> tuple[Edge, ...]:
        """All edges, least first."""
        return tuple(
            Edge(u, v) for u, row in enumerate(self.neighbors) for v in sorted(row) if u < v
        )

    @cached_property
    def max_degree(self) -> int:
        """Δ; 0 for a graph with no edges."""
        return max(map(len, self.neighbors), default=0)

    def degree(self, v: Vertex) -> int:
        """The length of `v`'s list."""
        return len(self.neighbors[v])

    def subgraph(self, keeps: Callable[[Vertex, Vertex], bool]) -> "Graph":
        """All vertices, and the edges that the symmetric test `keeps`, in their original order."""
        lists = (tuple(u for u in row if keeps(v, u)) for v, row in enumerate(self.neighbors))
        lengths = self.lengths and {e: x for e, x in self.lengths.items() if keeps(*e)}
        return Graph(tuple(lists), lengths)
