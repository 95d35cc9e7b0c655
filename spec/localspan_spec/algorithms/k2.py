"""The O(k²)-spanner: the edge rules of Algorithm 3 of the paper, stated for the whole graph."""

from collections.abc import Mapping
from dataclasses import dataclass

from localspan_spec.algorithms import baswana_sen
from localspan_spec.algorithms.k2_cells import Cells, cells
from localspan_spec.algorithms.k2_clusters import Cluster, clusters
from localspan_spec.algorithms.k2_links import (
    Boundary,
    boundary,
    by_rank,
    engagement,
    is_marked,
    links,
)
from localspan_spec.algorithms.kept import Kept, kept_by_any
from localspan_spec.model.graph import Edge, Graph, Vertex, edge
from localspan_spec.model.params import BaswanaSenParams, K2Params
from localspan_spec.model.rules import Kind, Rule
from localspan_spec.model.tapes import BaswanaSenTape, K2Tape


@dataclass(frozen=True)
class Structure:
    """All that the rules speak of."""

    graph: Graph
    params: K2Params
    tape: K2Tape
    cells: Cells
    clusters: tuple[Cluster, ...]
    cluster_of: Mapping[Vertex, Cluster]
    """For the clustered vertices."""
    boundary: Mapping[Cluster, Boundary]
    """For the clusters that touch another cell; no rule speaks of the others."""
    engaged: Mapping[Cluster, Cluster]
    """The marked cluster that each engaged cluster is engaged with."""
    lowest: Mapping[tuple[Cluster, Cluster], list[Vertex]]
    """For A, and the C that a neighbour of A is engaged with: the first of Cen(A) ∩ Cen(C)."""
    remote: baswana_sen.Structure
    """Baswana–Sen on the edges with a remote endpoint."""


def remote_run(graph: Graph, params: K2Params, tape: K2Tape, found: Cells) -> baswana_sen.Structure:
    """Baswana–Sen on the subgraph of all edges that have a remote endpoint."""
    remote = {v for v in graph.vertices if found.kind[v] is Kind.REMOTE}
    subgraph = graph.subgraph(lambda u, v: u in remote or v in remote)
    return baswana_sen.structure(subgraph, BaswanaSenParams(params.k), BaswanaSenTape(tape.levels))


def lowest_common_cells(
    params: K2Params,
    tape: K2Tape,
    around: Mapping[Cluster, Boundary],
    engaged: Mapping[Cluster, Cluster],
) -> dict[tuple[Cluster, Cluster], list[Vertex]]:
    """The first `lowest` cells of Cen(A) ∩ Cen(C), wherever the indirect rule asks for them."""
    return {
        (a, c): by_rank(tape, around[a].keys() & around[c].keys())[: params.lowest]
        for a in around
        for c in {engaged[link.far] for link in around[a].values() if link.far in engaged}
    }


def structure(graph: Graph, params: K2Params, tape: K2Tape) -> Structure:
    """Form the cells, cut them into clusters, and engage the clusters.

    Parameters
    ----------
    graph : Graph
    params : K2Params
    tape : K2Tape

    Returns
    -------
    Structure
        All that the rules and the bounds speak of. `spanner` has an example.
    """
    found = cells(graph, params, tape)
    parts = tuple(clusters(graph, found, params.cluster_size))
    cluster_of = {v: a for a in parts for v in a.members}
    around = {a: boundary(own) for a in parts if (own := links(graph, cluster_of, a))}
    engaged = {a: c for a in around if (c := engagement(tape, a, around[a])) is not None}
    lowest = lowest_common_cells(params, tape, around, engaged)
    remote = remote_run(graph, params, tape, found)
    return Structure(graph, params, tape, found, parts, cluster_of, around, engaged, lowest, remote)


def stranded_edges(s: Structure) -> set[Edge]:
    """Every edge of a vertex whose search was cut short."""
    stranded = (v for v in s.graph.vertices if s.cells.kind[v] is Kind.STRANDED)
    return {edge(v, u) for v in stranded for u in s.graph.neighbors[v]}


def tree_edges(s: Structure) -> set[Edge]:
    """Step 2a: the BFS tree of each cell."""
    return {edge(v, parent) for v, parent in s.cells.parent.items()}


def marked_edges(s: Structure) -> set[Edge]:
    """Step 2b i: from a marked cluster, the least edge to each adjacent cluster."""
    return {
        e
        for a in s.boundary
        if is_marked(s.tape, a)
        for e in {b: e for e, b in reversed(links(s.graph, s.cluster_of, a))}.values()
    }


def is_unengaged(s: Structure, a: Cluster) -> bool:
    """Neither marked nor next to a marked cell."""
    return not is_marked(s.tape, a) and a not in s.engaged


def unengaged_edges(s: Structure) -> set[Edge]:
    """Step 2b ii: from an unengaged cluster, the least edge to each adjacent cell."""
    return {link.edge for a in s.boundary if is_unengaged(s, a) for link in s.boundary[a].values()}


def indirect_edges(s: Structure) -> set[Edge]:
    """Step 2b iii: A's least edge to the cell of B, if that ranks low among those A shares with C.

    Here B is the cluster at the far end of that edge, and is engaged with C.
    """
    return {
        e
        for a in s.boundary
        for e, b in s.boundary[a].values()
        if b in s.engaged and b.cell in s.lowest[a, s.engaged[b]]
    }


def kept_edges(s: Structure) -> Kept:
    """Steps 1 and 2, after the edges of stranded vertices.

    Parameters
    ----------
    s : Structure
        What `structure` gives.

    Returns
    -------
    Kept
        Each kept edge, with every rule that keeps it. `spanner` has an example.
    """
    return kept_by_any(
        {
            Rule.STRANDED: stranded_edges(s),
            Rule.REMOTE: baswana_sen.kept_edges(s.remote),
            Rule.TREE: tree_edges(s),
            Rule.MARKED: marked_edges(s),
            Rule.UNENGAGED: unengaged_edges(s),
            Rule.INDIRECT: indirect_edges(s),
        }
    )


def spanner(graph: Graph, params: K2Params, tape: K2Tape) -> Kept:
    """The kept edges, each with every rule that keeps it.

    Parameters
    ----------
    graph : Graph
    params : K2Params
    tape : K2Tape

    Returns
    -------
    Kept

    Examples
    --------
    >>> from localspan_spec.model.algorithms import K2
    >>> from localspan_spec.model.recipe import Recipe
    >>> path = Graph.from_edges(3, [(0, 1), (1, 2)])
    >>> params, tape = K2.derive(path.n, path.max_degree, Recipe(seed=1))
    >>> sorted(spanner(path, params, tape))
    [Edge(low=0, high=1), Edge(low=1, high=2)]
    >>> kept_edges(structure(path, params, tape)) == spanner(path, params, tape)
    True
    """
    return kept_edges(structure(graph, params, tape))
