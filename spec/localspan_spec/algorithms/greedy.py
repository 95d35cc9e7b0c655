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
from localspan_spec.model.graph import Edge, Graph, Vertex
from localspan_spec.model.params import GreedyParams
from localspan_spec.model.rules import Rule
from localspan_spec.model.tapes import GreedyTape

Standing: TypeAlias = tuple[int, int, Vertex]


@dataclass(frozen=True)
class Structure:
    """A graph, with the order in which its edges are taken."""

    graph: Graph
    params: GreedyParams
    order: Sequence[Edge]


def standing(graph: Graph, tape: GreedyTape, v: Vertex) -> Standing:
    """A vertex of higher degree comes first, then one of lower rank, then one of lower id."""
    return -graph.degree(v), tape.ranks[v], v


def priority(graph: Graph, tape: GreedyTape, e: Edge) -> tuple[float, list[Standing]]:
    """A shorter edge comes first. Equal lengths go by their first end, and then by their second."""
    return graph.length(e), sorted(standing(graph, tape, v) for v in e)


def structure(graph: Graph, params: GreedyParams, tape: GreedyTape) -> Structure:
    """Put the edges in order."""
    return Structure(graph, params, sorted(graph.edges, key=lambda e: priority(graph, tape, e)))


def is_spanned(kept: Sequence[Mapping[Vertex, Fraction]], e: Edge, limit: Fraction) -> bool:
    """Whether a path of kept edges, of length at most `limit`, joins the ends of `e`."""
    queue, settled = [(Fraction(0), e.low)], set()
    while queue and e.high not in settled:
        distance, v = heappop(queue)
        if v not in settled:
            settled.add(v)
            for w, length in kept[v].items():
                if w not in settled and distance + length <= limit:
                    heappush(queue, (distance + length, w))
    return e.high in settled


def unspanned_edges(s: Structure) -> set[Edge]:
    """The edges that the kept edges before them do not span."""
    kept: list[dict[Vertex, Fraction]] = [{} for _ in s.graph.vertices]
    for e in s.order:
        length = Fraction(s.graph.length(e))
        if not is_spanned(kept, e, s.params.stretch * length):
            kept[e.low][e.high] = kept[e.high][e.low] = length
    return {e for e in s.order if e.high in kept[e.low]}


def kept_edges(s: Structure) -> Kept:
    """Each kept edge, with the one rule that greedy has."""
    return kept_by_any({Rule.UNSPANNED: unspanned_edges(s)})


def spanner(graph: Graph, params: GreedyParams, tape: GreedyTape) -> frozenset[Edge]:
    """The edges of the greedy spanner."""
    return frozenset(kept_edges(structure(graph, params, tape)))
