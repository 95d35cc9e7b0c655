"""The hard situations of spanner3 and spanner5."""

from collections.abc import Callable, Mapping

from localspan_spec.algorithms import spanner3, spanner5
from localspan_spec.algorithms.stars import Membership, degree_class
from localspan_spec.model.graph import Graph


def _has_degree(graph: Graph, degree: int) -> bool:
    return degree in map(len, graph.neighbors)


def _at_class_border(graph: Graph, threshold: int) -> bool:
    degrees = set(map(len, graph.neighbors))
    return any(d == threshold << degree_class(d, threshold) for d in degrees)


def _tie_above(graph: Graph, threshold: int) -> bool:
    return any(graph.degree(u) == graph.degree(v) > threshold for u, v in graph.edges)


def _center_in_two_classes(membership: Membership) -> bool:
    clusters = {cluster for own in membership.values() for cluster in own}
    return len({cluster.center for cluster in clusters}) < len(clusters)


def _mixed_edge(s: spanner5.Structure) -> bool:
    return any(
        s.light_clusters[u] and s.anchor.get(v, v) != v and s.graph.degree(u) > s.graph.degree(v)
        for u in s.graph.vertices
        for v in s.graph.neighbors[u]
    )


def _heavy_light_center(s: spanner5.Structure) -> bool:
    graph, params = s.graph, s.params
    return any(
        spanner5.is_heavy(graph, params, x)
        and x in s.tape.light_centers[degree_class(graph.degree(v), params.light)]
        for v in graph.vertices
        if spanner5.is_medium(graph, params, v) and v not in s.anchor
        for x in graph.neighbors[v]
    )


SPANNER3: Mapping[str, Callable[[spanner3.Structure], bool]] = {
    "no edges": lambda s: not s.graph.edges,
    "degree at the threshold": lambda s: _has_degree(s.graph, s.params.threshold),
    "degree at a class border": lambda s: _at_class_border(s.graph, s.params.threshold),
    "tie between heavy neighbours": lambda s: _tie_above(s.graph, s.params.threshold),
    "center in two classes": lambda s: _center_in_two_classes(s.clusters),
    "several buckets": lambda s: s.graph.max_degree > max(s.params.threshold, s.params.bucket),
}

SPANNER5: Mapping[str, Callable[[spanner5.Structure], bool]] = {
    "no edges": lambda s: not s.graph.edges,
    "degrees at both thresholds": lambda s: (
        _has_degree(s.graph, s.params.light) and _has_degree(s.graph, s.params.heavy)
    ),
    "degree at a class border": lambda s: _at_class_border(s.graph, s.params.heavy),
    "tie between neighbours": lambda s: _tie_above(s.graph, s.params.light),
    "heavy center in two classes": lambda s: _center_in_two_classes(s.heavy_clusters),
    "light center in two classes": lambda s: _center_in_two_classes(s.light_clusters),
    "represented below a light cluster": _mixed_edge,
    "heavy vertex among light centers": _heavy_light_center,
    "several subsets": lambda s: any(p.number for own in s.subsets.values() for p in own),
}
