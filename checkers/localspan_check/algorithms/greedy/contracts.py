"""What the proofs assume of the loop of greedy: what it did at the turn of each edge.

`shortest_path` and `has_path_within` are no part of the specification. They are the words in which
the loop's contract is stated, and their own contracts define them.
"""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from heapq import heappop, heappush
from typing import NamedTuple, TypeAlias

from localspan_check.prover.contracts import Contract, Leaf
from localspan_spec.algorithms.greedy import Structure, unspanned_edges
from localspan_spec.model.graph import Edge, Graph, Vertex


class Link(NamedTuple):
    """An edge that a path may use: its position in the order of greedy, and its length."""

    turn: int
    length: Fraction


class Path(NamedTuple):
    """The length of a path and the number of its edges, which is -1 if there is no path."""

    length: Fraction | int
    hops: int


Links: TypeAlias = Mapping[Edge, Link]


def links_of(s: Structure, edges: Iterable[Edge]) -> Links:
    """The turn and the length of each of these edges."""
    chosen = set(edges)
    return {e: Link(turn, s.lengths[e]) for turn, e in enumerate(s.order) if e in chosen}


def links_at(graph: Graph, links: Links, u: Vertex) -> list[tuple[Vertex, Link]]:
    """Each link at `u`, after its far end."""
    edges = [(w, Edge(u, w) if u < w else Edge(w, u)) for w in graph.neighbors[u]]
    return [(w, links[e]) for w, e in edges if e in links]


def shortest_path(graph: Graph, links: Links, turn: int, u: Vertex, v: Vertex) -> Path:
    """Of the shortest paths from `u` to `v` along links before `turn`, one with fewest edges."""
    return _search(graph, links, turn, u, v, None)


def has_path_within(graph: Graph, links: Links, turn: int, e: Edge, limit: Fraction) -> bool:
    """Whether the links before `turn` join the ends of `e` by a path no longer than `limit`."""
    return _search(graph, links, turn, e.low, e.high, limit).hops >= 0


def _search(
    graph: Graph, links: Links, turn: int, u: Vertex, v: Vertex, limit: Fraction | None
) -> Path:
    queue, settled = [(Path(0, 0), u)], set()
    while queue:
        path, x = heappop(queue)
        if limit is not None and path.length > limit:
            break
        if x == v:
            return path
        if x not in settled:
            settled.add(x)
            for w, link in links_at(graph, links, x):
                if link.turn < turn and w not in settled:
                    heappush(queue, (Path(path.length + link.length, path.hops + 1), w))
    return Path(0, -1)


def is_shortest(path: Path, graph: Graph, links: Links, turn: int, u: Vertex, v: Vertex) -> bool:
    """The path is empty, or a link and then a shortest path; and no other link begins a shorter.

    The number of edges falls along it. Without that, links of length 0 could fake a path.
    """
    if any(link.length < 0 for link in links.values()):
        return True
    if u == v:
        return path.length == 0 and path.hops == 0
    onward = [
        Path(link.length + rest.length, rest.hops + 1)
        for w, link in links_at(graph, links, u)
        for rest in [shortest_path(graph, links, turn, w, v)]
        if link.turn < turn and rest.hops >= 0
    ]
    is_least = all(path.hops >= 0 and path.length <= other.length for other in onward)
    return is_least and (path.hops < 0 or path in onward)


def is_within(
    answer: bool, graph: Graph, links: Links, turn: int, e: Edge, limit: Fraction
) -> bool:
    """The answer is yes just if there is a shortest path, and it keeps the limit."""
    path = shortest_path(graph, links, turn, e.low, e.high)
    return any(link.length < 0 for link in links.values()) or answer == (
        path.hops >= 0 and path.length <= limit
    )


def follows_the_rule(kept: Sequence[Edge], s: Structure) -> bool:
    """Each edge was dropped just if edges kept before it held a path within its limit."""
    every, links = links_of(s, s.order), links_of(s, kept)
    return any(link.length < 0 for link in every.values()) or (
        all(e in every for e in kept)
        and all(
            (e not in links) == has_path_within(s.graph, links, link.turn, e, s.limits[e])
            for e, link in every.items()
        )
    )


CONTRACTS = (
    Contract(unspanned_edges, follows_the_rule, [(Edge, Leaf.VERTEX, Leaf.VERTEX)], "f078bf4c6fcb"),
    Contract(has_path_within, is_within, Leaf.BOOLEAN, "1a17d623c20f"),
    Contract(shortest_path, is_shortest, (Path, Leaf.FRACTION, Leaf.INTEGER), "100da2cc76ce"),
)
