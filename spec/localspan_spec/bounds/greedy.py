"""The bounds of greedy."""

from localspan_spec.algorithms.greedy import Structure
from localspan_spec.bounds import Bounds
from localspan_spec.model.arithmetic import floor_root
from localspan_spec.model.graph import Edge


def size(s: Structure) -> int:
    """The most edges of a graph with no cycle of up to stretch + 1 edges.

    The last edge of such a cycle would have been dropped. With no triangle, Mantel's bound holds.
    With no cycle of up to 2k edges, so does the Moore bound of Alon, Hoory and Linial.
    """
    n, hops = s.graph.n, int(s.params.stretch)
    k = min((hops + 1) // 2, n.bit_length())
    if hops < 2 or n < 3:
        return len(s.graph.edges)
    return min(n * n // 4, (floor_root(n ** (k + 1), k) + n) // 2)


def probe_budgets(s: Structure) -> dict[Edge, int]:
    """For each edge, the cost of reading all that its ends reach along earlier edges.

    A vertex costs its degree, and for each entry of its list a length, a neighbour and its degree.
    """
    reached = {v: {v} for v in s.graph.vertices}
    cost = {v: 1 + 3 * s.graph.degree(v) for v in s.graph.vertices}
    leader = list(s.graph.vertices)
    budgets = {}
    for e in s.order:
        lesser, greater = sorted((leader[v] for v in e), key=lambda v: len(reached[v]))
        if lesser != greater:
            cost[greater] += cost[lesser]
            reached[greater] |= reached[lesser]
            for v in reached.pop(lesser):
                leader[v] = greater
        budgets[e] = 2 + cost[greater]
    return budgets


def bounds(s: Structure) -> Bounds:
    """The stretch that was asked for, in lengths. The probes have no sublinear bound."""
    return Bounds(lambda _: s.params.stretch, size(s), probe_budgets(s).__getitem__)
