"""The bounds of spanner5."""

from functools import partial
from math import comb

from localspan_spec.algorithms.spanner5 import Structure, is_heavy, is_medium
from localspan_spec.algorithms.stars import degree_class
from localspan_spec.bounds import Bounds
from localspan_spec.bounds.stars import bucket_edge_bound
from localspan_spec.model.graph import Edge, Vertex


def own_edges(s: Structure, v: Vertex) -> int:
    """All edges of a vertex in no cluster; else those to its centers or its representative."""
    if not (s.heavy_clusters[v] or s.light_clusters[v]):
        return s.graph.degree(v)
    if is_heavy(s.graph, s.params, v):
        return len(s.heavy_clusters[v])
    return 1 if v in s.anchor else len(s.light_clusters[v])


def size(s: Structure) -> int:
    """Each vertex's own edges, the bucket edges, and one edge for each pair of subsets."""
    p = s.params
    subsets = len({subset for own in s.subsets.values() for subset in own})
    return (
        sum(own_edges(s, v) for v in s.graph.vertices)
        + bucket_edge_bound(s.graph, p.light, p.heavy, p.bucket, s.tape.heavy_centers)
        + comb(subsets, 2)
    )


def most_samples(s: Structure) -> int:
    """s: the longest sample list of a medium vertex. No other vertex samples."""
    medium = (v for v in s.graph.vertices if is_medium(s.graph, s.params, v))
    return max((len(s.tape.samples[v]) for v in medium), default=0)


def anchored_probes(s: Structure, samples: int, u: Vertex) -> int:
    """3 + 4s + |S¹_c| + (bucket - 1)(2 + 2s + h), for `u` in h clusters of class c."""
    c = degree_class(s.graph.degree(s.anchor[u]), s.params.heavy)
    scan = (s.params.bucket - 1) * (2 + 2 * samples + len(s.heavy_clusters[u]))
    return 3 + 4 * samples + len(s.tape.heavy_centers[c]) + scan


def unanchored_probes(s: Structure, samples: int, u: Vertex, v: Vertex) -> int:
    """2 + 4s + 2(deg u + deg v) + (p + q) heavy (2 + 2s) + p q subset², for p and q clusters."""
    p, q = len(s.light_clusters[u]), len(s.light_clusters[v])
    centers = 2 * (s.graph.degree(u) + s.graph.degree(v))
    members = (p + q) * s.params.heavy * (2 + 2 * samples)
    return 2 + 4 * samples + centers + members + p * q * s.params.subset**2


def probes(s: Structure, samples: int, e: Edge) -> int:
    """The budget depends on whether the higher-ranked end is anchored."""
    u, v = (e.low, e.high) if s.outranks(e.low, e.high) else (e.high, e.low)
    if u in s.anchor:
        return anchored_probes(s, samples, u)
    return unanchored_probes(s, samples, u, v)


def bounds(s: Structure) -> Bounds:
    """Stretch 5, Õ(n^(4/3)) edges and Õ(n^(2/3)) probes under either profile."""
    return Bounds(lambda _: 5, size(s), partial(probes, s, most_samples(s)))
