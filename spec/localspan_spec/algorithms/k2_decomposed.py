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
    """Colour the edges, and run k2 on each colour.

    Parameters
    ----------
    graph : Graph
    params : K2DecomposedParams
    tape : K2DecomposedTape

    Returns
    -------
    Structure
        All that the rules and the bounds speak of. `spanner` has an example.
    """
    colour_of = decomposition.colouring(graph, params.blocks, tape.shifts)
    runs = {
        colour: k2.structure(decomposition.subgraph(graph, colour_of, colour), params, tape)
        for colour in sorted(set(colour_of.values()))
    }
    return Structure(graph, params, tape, colour_of, runs)


def kept_edges(s: Structure) -> Kept:
    """The union of the colours' spanners.

    Parameters
    ----------
    s : Structure
        What `structure` gives.

    Returns
    -------
    Kept
        Each kept edge, with every rule that keeps it. `spanner` has an example.
    """
    return {e: rules for run in s.runs.values() for e, rules in k2.kept_edges(run).items()}


def spanner(graph: Graph, params: K2DecomposedParams, tape: K2DecomposedTape) -> Kept:
    """The kept edges, each with every rule that keeps it.

    Parameters
    ----------
    graph : Graph
    params : K2DecomposedParams
    tape : K2DecomposedTape

    Returns
    -------
    Kept

    Examples
    --------
    >>> from localspan_spec.model.algorithms import K2_DECOMPOSED
    >>> from localspan_spec.model.recipe import Recipe
    >>> path = Graph.from_edges(3, [(0, 1), (1, 2)])
    >>> params, tape = K2_DECOMPOSED.derive(path.n, path.max_degree, Recipe(seed=1))
    >>> sorted(spanner(path, params, tape))
    [Edge(low=0, high=1), Edge(low=1, high=2)]
    >>> kept_edges(structure(path, params, tape)) == spanner(path, params, tape)
    True
    """
    return kept_edges(structure(graph, params, tape))
