"""The bounds of hubs3 and hubs5: those of spanner3 and spanner5, and what the hub rule adds."""

from fractions import Fraction

from localspan_spec.algorithms import hubs3, hubs5
from localspan_spec.algorithms.hubs import far, height, most_hubs, scanned, up
from localspan_spec.bounds import Bounds, spanner3, spanner5
from localspan_spec.model.graph import Edge, Vertex

Structure = hubs3.Structure | hubs5.Structure


def hub_probes(s: Structure, v: Vertex) -> int:
    """The id and the degree of each scanned neighbour, and a test against each earlier hub."""
    return len(scanned(s.graph, s.params, v)) * (1 + most_hubs(s.graph, s.params, v))


def rule_probes(s: Structure, light: int, e: Edge) -> int:
    """The hubs of both ends; if one is light, its list and the hubs on the way up from that."""
    graph, steps = s.graph, far(s.params) - 1
    v, u = sorted(e, key=lambda x: height(graph, x))
    if graph.degree(v) > light:
        return hub_probes(s, u) + hub_probes(s, v)
    starts = {w for w in graph.neighbors[v] if height(graph, w) >= height(graph, u)} | s.hubs[v]
    asked = {u, v}.union(*(up(s.hubs, w, steps) for w in starts if steps >= 0))
    return 2 * graph.degree(v) + sum(hub_probes(s, x) for x in asked)


def stretch(s: Structure, light: int, otherwise: int | Fraction, e: Edge) -> int | Fraction:
    """The parameter, for an edge with a light end."""
    has_light_end = min(s.graph.degree(e.low), s.graph.degree(e.high)) <= light
    return s.params.stretch if has_light_end else otherwise


def _with_hubs(s: Structure, light: int, base: Bounds) -> Bounds:
    return Bounds(
        lambda e: stretch(s, light, base.stretch(e), e),
        base.size + sum(most_hubs(s.graph, s.params, v) for v in s.graph.vertices),
        lambda e: base.probes(e) + rule_probes(s, light, e),
    )


def bounds3(s: hubs3.Structure) -> Bounds:
    """Õ(n^(3/2)) edges and Õ(n^(1/2)) probes under either profile."""
    return _with_hubs(s, s.params.threshold, spanner3.bounds(s.base))


def bounds5(s: hubs5.Structure) -> Bounds:
    """Õ(n^(4/3)) edges and Õ(n^(2/3)) probes under either profile."""
    return _with_hubs(s, s.params.light, spanner5.bounds(s.base))
