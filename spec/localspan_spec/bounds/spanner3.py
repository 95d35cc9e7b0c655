"""The bounds of spanner3."""

from functools import partial

from localspan_spec.algorithms.spanner3 import Structure, is_heavy
from localspan_spec.algorithms.stars import degree_class
from localspan_spec.bounds import Bounds
from localspan_spec.bounds.stars import bucket_edge_bound
from localspan_spec.model.graph import Edge


def size(s: Structure) -> int:
    """A vertex counts its centers, or its degree if it has none; then come the bucket edges."""
    own = sum(len(s.clusters[v]) or s.graph.degree(v) for v in s.graph.vertices)
    threshold = s.params.threshold
    return own + bucket_edge_bound(s.graph, threshold, threshold, s.params.bucket, s.tape.centers)


def probes(s: Structure, e: Edge) -> int:
    """3 + |S_c| + (bucket - 1)(2 + centers of u), for the higher-ranked end u of class c."""
    u = e.low if s.outranks(e.low, e.high) else e.high
    c = degree_class(s.graph.degree(u), s.params.threshold)
    candidates = len(s.tape.centers[c]) if is_heavy(s.graph, s.params, u) else 0
    return 3 + candidates + (s.params.bucket - 1) * (2 + len(s.clusters[u]))


def bounds(s: Structure) -> Bounds:
    """Stretch 3, Õ(n^(3/2)) edges and Õ(n^(1/2)) probes under either profile."""
    return Bounds(lambda _: 3, size(s), partial(probes, s))
