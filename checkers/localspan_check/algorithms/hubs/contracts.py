"""What the proofs assume of the functions of the hub rule that have a loop."""

from localspan_check.algorithms.stars.contracts import CONTRACTS as OF_STARS
from localspan_check.prover.contracts import Contract, Leaf
from localspan_spec.algorithms.hubs import Hubs, far, height, hubs_of, near, uncovered, up
from localspan_spec.model.graph import Graph, Vertex
from localspan_spec.model.params import HubParams


def are_neighbors(found: frozenset[Vertex], graph: Graph, params: HubParams, v: Vertex) -> bool:
    """The hubs of `v` are neighbours of it. The stretch does not depend on which ones."""
    return all(w in graph.neighbors[v] for w in found)


def is_climbed(found: frozenset[Vertex], hubs: Hubs, v: Vertex, steps: int) -> bool:
    """The result of `up` holds `v`, and what a hub of `v` reaches in one step less."""
    onward = {x for w in hubs[v] if steps > 0 for x in up(hubs, w, steps - 1)}
    return found == onward | frozenset([v])


def covers_the_rest(
    found: frozenset[Vertex], graph: Graph, params: HubParams, hubs: Hubs, v: Vertex
) -> bool:
    """The uncovered are neighbours above `v`, and with its hubs they cover all the others."""
    above = {u for u in graph.neighbors[v] if height(graph, u) > height(graph, v)}
    reached = {x for w in hubs[v] | found for x in up(hubs, w, near(params))}
    return not found - above and all(reached & up(hubs, u, far(params)) for u in above - found)


CONTRACTS = (
    *OF_STARS,
    Contract(hubs_of, are_neighbors, Leaf.VERTICES, "3fbf02f7d784"),
    Contract(up, is_climbed, Leaf.VERTICES, "97ecc97b8990"),
    Contract(uncovered, covers_the_rest, Leaf.VERTICES, "6d31940244ce"),
)
