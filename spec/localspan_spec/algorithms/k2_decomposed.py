"""The paper's last corollary: k2 on each colour of the decomposition."""

from collections.abc import Mapping
from dataclasses import dataclass

from localspan_spec.algorithms import decomposition, k2
from localspan_spec.algorithms.kept import Kept
from localspan_spec.model.graph import Colour, Edge, Graph
from localspan_spec.model.params import K2DecomposedParams
from localspan_spec.model.tapes import K2DecomposedTape


@dataclass(frozen=True)
class Structure:
    """All that the rules speak of."""

    graph: Graph
    params: K2DecomposedParams
    tape: K2DecomposedTape
    colour_of: Mapping[Edge, Colour]
    runs: Mapping[Colour, k2.Structure]
    """k2 on the subgraph of each colour that some edge has, all on the same tape."""


def structure(graph: Graph, params: K2DecomposedParams, tape: K2DecomposedTape) -> Structure:
    """Colour the edges, and run k2 on each colour."""
    colour_of = decomposition.colouring(graph, params.blocks, tape.shifts)
    runs = {
        colour: k2.structure(decomposition.subgraph(graph, colour_of, colour), params, tape)
        for colour in sorted(set(colour_of.values()))
    }
    return Structure(graph, params, tape, colour_of, runs)


def kept_edges(s: Structure) -> Kept:
    """The union of the colours' spanners."""
    return {e: rules for run in s.runs.values() for e, rules in k2.kept_edges(run).items()}


def spanner(graph: Graph, params: K2DecomposedParams, tape: K2DecomposedTape) -> Kept:
    """The kept edges, each with every rule that keeps it."""
    return kept_edges(structure(graph, params, tape))
