"""The probes through which a local algorithm sees a graph."""

from typing import Protocol, TypeGuard

from localspan_spec.model.errors import InputError, require_type
from localspan_spec.model.graph import Graph, edge

MEMBERS = ("n", "max_degree", "degree", "neighbor", "index")


class Oracle(Protocol):
    """A simple undirected graph on the vertices `0..n-1`. Each method call is one probe.

    Notes
    -----
    Any object with these five members is an oracle, with no need to inherit. Its lists may be in
    any order, which must not change between probes.

    An oracle may also have `length(v, i)`: the length of the edge at position `i` of `v`, or None
    past the end. A length is a finite number from 0 up, and the same at both ends of its edge.
    Only greedy probes it. Without that method, or if the oracle has an attribute `has_lengths`
    that is false, every edge has length 1.

    Examples
    --------
    >>> import localspan
    >>> class Cycle:
    ...     n, max_degree = 10**9, 2
    ...     def degree(self, v):
    ...         return 2
    ...     def neighbor(self, v, i):
    ...         return (v + (1, -1)[i]) % self.n if i < 2 else None
    ...     def index(self, u, v):
    ...         return {1: 0, self.n - 1: 1}.get((v - u) % self.n)
    >>> localspan.lca("spanner3", Cycle()).query(7, 8).kept
    True
    """

    @property
    def n(self) -> int:
        """The number of vertices."""

    @property
    def max_degree(self) -> int:
        """An upper bound on every degree."""

    def degree(self, v: int, /) -> int:
        """The number of neighbours of `v`."""

    def neighbor(self, v: int, i: int, /) -> int | None:
        """The neighbour at position `i` of `v`, or None past the end."""

    def index(self, u: int, v: int, /) -> int | None:
        """The position of `v` in `u`'s list, or None if they are not adjacent."""


class WeightedOracle(Oracle, Protocol):
    """An oracle with the optional fourth probe."""

    def length(self, v: int, i: int, /) -> float | None:
        """The length of the edge at position `i` of `v`, or None past the end."""


def has_lengths(oracle: Oracle) -> TypeGuard[WeightedOracle]:
    """Whether to probe this oracle for lengths. If not, every edge has length 1.

    An oracle has lengths if it has the method `length`, unless its attribute `has_lengths` is
    false. This makes no probe.
    """
    return callable(getattr(oracle, "length", None)) and bool(getattr(oracle, "has_lengths", True))


def length_at(oracle: Oracle, v: int, i: int) -> float | None:
    """The probe `length` of any oracle, with or without lengths. It is one probe."""
    if has_lengths(oracle):
        return oracle.length(v, i)
    return None if oracle.neighbor(v, i) is None else 1.0


def lacking(given: object) -> list[str]:
    """The members of an `Oracle` that `given` does not have."""
    return [name for name in MEMBERS if not hasattr(given, name)]


def require_oracle(given: object) -> None:
    """Refuse what is no `Oracle`. This makes no probe."""
    if missing := lacking(given):
        kind = type(given).__name__
        raise InputError(f"expected an oracle, not {kind}, which lacks {', '.join(missing)}")


class GraphOracle:
    """The oracle of a graph that is held as ordered neighbour lists.

    Parameters
    ----------
    graph : Graph

    Examples
    --------
    >>> oracle = GraphOracle(Graph.from_lists([[1], [2, 0], [1]]))
    >>> oracle.degree(1), oracle.neighbor(1, 0), oracle.index(1, 0)
    (2, 2, 1)
    """

    def __init__(self, graph: Graph) -> None:
        require_type("graph", graph, Graph, "a localspan.Graph")
        self.n = graph.n
        self.max_degree = graph.max_degree
        self.has_lengths = graph.lengths is not None
        self._graph = graph
        self._lists = graph.neighbors
        self._positions: dict[int, dict[int, int]] = {}

    def degree(self, v: int, /) -> int:
        """The number of neighbours of `v`."""
        return len(self._lists[v])

    def neighbor(self, v: int, i: int, /) -> int | None:
        """The neighbour at position `i` of `v`, or None past the end."""
        row = self._lists[v]
        return row[i] if 0 <= i < len(row) else None

    def index(self, u: int, v: int, /) -> int | None:
        """The position of `v` in `u`'s list, or None if they are not adjacent."""
        positions = self._positions.get(u)
        if positions is None:
            positions = self._positions[u] = {w: i for i, w in enumerate(self._lists[u])}
        return positions.get(v)

    def length(self, v: int, i: int, /) -> float | None:
        """The length of the edge at position `i` of `v`, or None past the end."""
        row = self._lists[v]
        return self._graph.length(edge(v, row[i])) if 0 <= i < len(row) else None


class CountingOracle:
    """Passes probes on to another oracle, and counts them.

    Parameters
    ----------
    oracle : Oracle

    Attributes
    ----------
    probes : int
        The probes made so far.

    Examples
    --------
    >>> oracle = CountingOracle(GraphOracle(Graph.from_edges(2, [(0, 1)])))
    >>> oracle.degree(0), oracle.neighbor(0, 0), oracle.probes
    (1, 1, 2)
    """

    def __init__(self, oracle: Oracle) -> None:
        require_oracle(oracle)
        self.n = oracle.n
        self.max_degree = oracle.max_degree
        self.has_lengths = has_lengths(oracle)
        self.probes = 0
        self._oracle = oracle

    def degree(self, v: int, /) -> int:
        """The number of neighbours of `v`."""
        self.probes += 1
        return self._oracle.degree(v)

    def neighbor(self, v: int, i: int, /) -> int | None:
        """The neighbour at position `i` of `v`, or None past the end."""
        self.probes += 1
        return self._oracle.neighbor(v, i)

    def index(self, u: int, v: int, /) -> int | None:
        """The position of `v` in `u`'s list, or None if they are not adjacent."""
        self.probes += 1
        return self._oracle.index(u, v)

    def length(self, v: int, i: int, /) -> float | None:
        """The length of the edge at position `i` of `v`, or None past the end."""
        self.probes += 1
        return length_at(self._oracle, v, i)
