"""What the proofs assume of the functions of k2 that have a loop.

`distance`, `within` and `weight_of` are no part of the specification. They are the words in which
the other contracts are stated, and their own contracts define them.
"""

from collections.abc import Mapping, Sequence

from localspan_check.prover.contracts import Contract, Leaf
from localspan_spec.algorithms.k2 import Structure
from localspan_spec.algorithms.k2_cells import Cells, Layer, last_layer
from localspan_spec.algorithms.k2_clusters import (
    Cluster,
    children,
    intervals,
    subtree_sizes,
    subtrees,
)
from localspan_spec.bounds.k2 import moves
from localspan_spec.model.graph import Graph, Vertex
from localspan_spec.model.params import K2Params
from localspan_spec.model.tapes import K2Tape


def within(graph: Graph, v: Vertex, depth: int) -> frozenset[Vertex]:
    """The vertices that are at most so many edges from `v`."""
    ball, rim = set[Vertex](), {v}
    while rim and depth >= 0:
        ball |= rim
        rim = {u for w in rim for u in graph.neighbors[w]} - ball if depth else set()
        depth -= 1
    return frozenset(ball)


def distance(graph: Graph, v: Vertex, x: Vertex) -> int:
    """The fewest edges from `v` to `x`; -1 if there is no path."""
    return next((depth for depth in range(graph.n) if x in within(graph, v, depth)), -1)


def weight_of(weight: Sequence[int], start: int, stop: int) -> int:
    """The sum of a slice."""
    return sum(weight[start:stop])


def is_distance(found: int, graph: Graph, v: Vertex, x: Vertex) -> bool:
    """The distance is 0 at `v`, or one more than the least distance from a neighbour."""
    onward = [distance(graph, u, x) for u in graph.neighbors[v]]
    return (
        (found == 0) == (v == x)
        and all(0 <= found <= rest + 1 for rest in onward if rest >= 0)
        and (found <= 0 or found - 1 in onward)
    )


def is_ball(found: frozenset[Vertex], graph: Graph, v: Vertex, depth: int) -> bool:
    """The result of `within` holds just the vertices at that distance or less."""
    return all((x in found) == (0 <= distance(graph, v, x) <= depth) for x in graph.vertices)


def is_sum(found: int, weight: Sequence[int], start: int, stop: int) -> bool:
    """The weight of a slice is 0, or its last weight plus the weight of the rest."""
    if start < 0 or stop < 0:
        return True
    if stop <= start:
        return found == 0
    return found == weight_of(weight, start, stop - 1) + (
        weight[stop - 1] if stop <= len(weight) else 0
    )


def is_last_layer(found: Layer, graph: Graph, params: K2Params, tape: K2Tape, v: Vertex) -> bool:
    """The result is a whole layer, and the first at which the search has a reason to stop."""
    inner, seen = within(graph, v, found.depth - 1), within(graph, v, found.depth)
    meets_center = any(x in tape.centers for x in found.vertices)
    return min(params.k, params.ball) < 1 or (
        0 <= found.depth <= params.k
        and found.vertices == seen - inner
        and found.seen == len(seen)
        and (meets_center or found.seen >= params.ball or found.depth == params.k)
        and len(inner) < params.ball
        and not any(x in tape.centers for x in inner)
    )


def is_closed(
    found: frozenset[Vertex], graph: Graph, cells: Cells, roots: Sequence[Vertex]
) -> bool:
    """The subtrees hold the roots and the children of their vertices, and nothing else."""
    return found == set(roots) | {y for v in found for y in children(graph, cells, v)}


def is_forest(graph: Graph, cells: Cells) -> bool:
    """Each parent is clustered, and is less deep than its child, which is too."""
    home = cells.home
    return all(
        v in home and r in home and home[r].depth < home[v].depth for v, r in cells.parent.items()
    )


def are_sizes(found: Mapping[Vertex, int], graph: Graph, cells: Cells) -> bool:
    """In a forest, the size of each vertex is the number of vertices in its subtree."""
    return not is_forest(graph, cells) or all(
        found[v] == len(subtrees(graph, cells, [v])) for v in cells.home
    )


def are_intervals(found: Sequence[slice], weight: Sequence[int], cluster_size: int) -> bool:
    """The intervals are disjoint, weigh 1 to `cluster_size`, and cover each position that does."""
    positions = [i for i, _ in enumerate(weight)]
    owner = {i: own for own in found for i in positions[own]}
    return any(w < 0 for w in weight) or (
        all(0 <= own.start < own.stop for own in found)
        and all(owner[i] == own for own in found for i in positions[own])
        and all(1 <= weight_of(weight, own.start, own.stop) <= cluster_size for own in found)
        and all(i in owner for i, w in enumerate(weight) if 1 <= w <= cluster_size)
    )


def first_shared(s: Structure, a: Cluster, c: Cluster) -> Vertex:
    """The cell of least rank in Cen(A) ∩ Cen(C)."""
    return s.lowest[a, c][0]


def counts_moves(found: int, s: Structure, a: Cluster, cell: Vertex) -> bool:
    """There is no move, or one and then those from a cell of lower rank."""
    far = s.boundary[a][cell].far
    if far not in s.engaged or cell in s.lowest[a, s.engaged[far]]:
        return found == 0
    onward = first_shared(s, a, s.engaged[far])
    # If the ranks did not fall, the equation might have no solution, and then prove anything.
    falls = (s.tape.ranks[onward], onward) < (s.tape.ranks[cell], cell)
    return not falls or found == 1 + moves(s, a, onward)


_INTEGER, _VERTICES = Leaf.INTEGER, Leaf.VERTICES

CONTRACTS = (
    Contract(last_layer, is_last_layer, (Layer, _INTEGER, _VERTICES, _INTEGER), "19c97de670be"),
    Contract(subtrees, is_closed, _VERTICES, "55772f292d99"),
    Contract(subtree_sizes, are_sizes, {Leaf.VERTEX: _INTEGER}, "a664c9fc63ca"),
    Contract(intervals, are_intervals, [(slice, _INTEGER, _INTEGER)], "841bd707b16d"),
    Contract(moves, counts_moves, _INTEGER, "ca35f1329fb1"),
    Contract(distance, is_distance, _INTEGER, "e7e50bf13faa"),
    Contract(within, is_ball, _VERTICES, "c3798ea71041"),
    Contract(weight_of, is_sum, _INTEGER, "51a03b9d24b6"),
)
