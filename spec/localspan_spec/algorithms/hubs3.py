"""spanner3, with the hub rule in place of keeping every edge of a light vertex."""

from dataclasses import dataclass

from localspan_spec.algorithms import spanner3
from localspan_spec.algorithms.hubs import (
    Hubs,
    all_hubs,
    hub_edges,
    uncovered_edges,
    without_light_ends,
)
from localspan_spec.algorithms.kept import Kept, kept_by_any
from localspan_spec.algorithms.stars import bucket_edges, center_edges
from localspan_spec.model.graph import Graph
from localspan_spec.model.params import Hubs3Params
from localspan_spec.model.rules import Rule
from localspan_spec.model.tapes import Spanner3Tape


@dataclass(frozen=True)
class Structure:
    """All that the rules speak of."""

    graph: Graph
    params: Hubs3Params
    hubs: Hubs
    base: spanner3.Structure


def structure(graph: Graph, params: Hubs3Params, tape: Spanner3Tape) -> Structure:
    """Find the hubs, and cluster as spanner3 does.

    Parameters
    ----------
    graph : Graph
    params : Hubs3Params
    tape : Spanner3Tape

    Returns
    -------
    Structure
        All that the rules and the bounds speak of. `spanner` has an example.
    """
    base = spanner3.structure(graph, params, tape)
    return Structure(graph, params, all_hubs(graph, params), base)


def kept_edges(s: Structure) -> Kept:
    """The edge to a center is kept even if the center is light.

    Parameters
    ----------
    s : Structure
        What `structure` gives.

    Returns
    -------
    Kept
        Each kept edge, with every rule that keeps it. `spanner` has an example.
    """
    graph, base, light = s.graph, s.base, s.params.threshold
    buckets = bucket_edges(graph, s.params.bucket, base.clusters, base.outranks)
    return kept_by_any(
        {
            Rule.HUB: hub_edges(s.hubs),
            Rule.UNCOVERED: uncovered_edges(graph, s.params, s.hubs, light),
            Rule.CENTER: center_edges(base.clusters),
            Rule.UNCLUSTERED: without_light_ends(graph, light, spanner3.unclustered_edges(base)),
            Rule.BUCKET: without_light_ends(graph, light, buckets),
        }
    )


def spanner(graph: Graph, params: Hubs3Params, tape: Spanner3Tape) -> Kept:
    """The kept edges, each with every rule that keeps it.

    Parameters
    ----------
    graph : Graph
    params : Hubs3Params
    tape : Spanner3Tape

    Returns
    -------
    Kept

    Examples
    --------
    >>> from localspan_spec.model.algorithms import HUBS3
    >>> from localspan_spec.model.recipe import Recipe
    >>> path = Graph.from_edges(3, [(0, 1), (1, 2)])
    >>> params, tape = HUBS3.derive(path.n, path.max_degree, Recipe(seed=1))
    >>> sorted(spanner(path, params, tape))
    [Edge(low=0, high=1), Edge(low=1, high=2)]
    >>> kept_edges(structure(path, params, tape)) == spanner(path, params, tape)
    True
    """
    return kept_edges(structure(graph, params, tape))
