"""The decomposition of a graph into R² colours, each of far smaller degree."""

from collections.abc import Mapping

from localspan_spec.model.graph import Colour, Edge, Graph, Vertex, edge
from localspan_spec.model.tapes import PerVertex


def block_length(graph: Graph, blocks: int, v: Vertex) -> int:
    """⌈deg v / R⌉."""
    return -(-graph.degree(v) // blocks)


def labels(graph: Graph, blocks: int, shifts: PerVertex[int], v: Vertex) -> dict[Vertex, int]:
    """The label at `v` of each neighbour: the number of its block, shifted."""
    length = block_length(graph, blocks, v)
    return {u: (i // length + shifts[v]) % blocks for i, u in enumerate(graph.neighbors[v])}


def colouring(graph: Graph, blocks: int, shifts: PerVertex[int]) -> dict[Edge, Colour]:
    """An edge's colour is its label at its lower end, then that at its higher end."""
    label = [labels(graph, blocks, shifts, v) for v in graph.vertices]
    return {e: Colour(label[e.low][e.high], label[e.high][e.low]) for e in graph.edges}


def subgraph(graph: Graph, colour_of: Mapping[Edge, Colour], colour: Colour) -> Graph:
    """The edges of one colour, in the order of the original lists."""
    return graph.subgraph(lambda u, v: colour_of[edge(u, v)] == colour)
