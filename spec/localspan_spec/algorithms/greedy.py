"""The greedy spanner of Althöfer, Das, Dobkin, Joseph and Soares. It is not from the paper.

Take the edges from the shortest up, and keep each one unless the edges kept so far join its ends
within the stretch. All arithmetic is exact.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from heapq import heappop, heappush
from typing import TypeAlias

from localspan_spec.algorithms.kept import Kept, kept_by_any
from localspan_spec.algorithms.trusted import trusted
from localspan_spec.model.graph import Edge, Graph, Vertex
from localspan_spec.model.params import GreedyParams
from localspan_spec.model.rules import Rule
from localspan_spec.model.tapes import GreedyTape

Standing: TypeAlias = tuple[int, int, Vertex]


@dataclass(frozen=True)
class Structure:
    """A graph, with the order in which its edges are taken, and the longest detour of each."""

    graph: Graph
    params: GreedyParams
    order: Sequence[Edge]
    lengths: Mapping[Edge, Fraction]
    limits: Mapping[Edge, Fraction]


def standing(graph: Graph, tape: GreedyTape, v: Vertex) -> Standing:
    """A vertex of higher degree comes first, then one of lower rank, then one of lower id."""
    return -graph.degree(v), tape.ranks[v], v


def priority(graph: Graph, tape: GreedyTape, e: Edge) -> tuple[float, Standing, Standing]:
    """A shorter edge comes first. Equal lengths go by their first end, and then by their second."""
    low, high = standing(graph, tape, e.low), standing(graph, tape, e.high)
    return graph.length(e), min(low, high), max(low, high)


def structure(graph: Graph, params: GreedyParams, tape: GreedyTape) -> Structure:
    """Put the edges in order. The limit of an edge is the stretch times its length."""
    order = sorted(graph.edges, key=lambda e: priority(graph, tape, e))
    lengths = {e: Fraction(graph.length(e)) for e in graph.edges}
    limits = {e: params.stretch * lengths[e] for e in graph.edges}
    return Structure(graph, params, order, lengths, limits)


def is_spanned(kept: Sequence[Mapping[Vertex, Fraction]], e: Edge, limit: Fraction) -> bool:
    """Whether a path of kept edges, of length at most `limit`, joins the ends of `e`."""
    queue: list[tuple[Fraction | int, Vertex]] = [(0, e.low)]
    settled: set[Vertex] = set()
    while queue and e.high not in settled:
        distance, v = heappop(queue)
        if v not in settled:
            settled.add(v)
            for w, length in kept[v].items():
                if w not in settled and distance + length <= limit:
                    heappush(queue, (distance + length, w))
    return e.high in settled


@trusted
def unspanned_edges(s: Structure) -> list[Edge]:
    """The edges that the kept edges before them do not span."""
    kept: list[dict[Vertex, Fraction]] = [{} for _ in s.graph.vertices]
    for e in s.order:
        if not is_spanned(kept, e, s.limits[e]):
            kept[e.low][e.high] = kept[e.high][e.low] = s.lengths[e]
    return [e for e in s.order if e.high in kept[e.low]]


def kept_edges(s: Structure) -> Kept:
    """Each kept edge, with the one rule that greedy has."""
    return kept_by_any({Rule.UNSPANNED: unspanned_edges(s)})


def spanner(graph: Graph, params: GreedyParams, tape: GreedyTape) -> frozenset[Edge]:
    """The edges of the greedy spanner."""
    return frozenset(kept_edges(structure(graph, params, tape)))
