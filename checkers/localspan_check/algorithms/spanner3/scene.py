"""The scene of spanner3."""

from localspan_check.algorithms.stars.scene import about_bucket, centers_in_words, cluster_groups
from localspan_check.harness.scene import Outline, Role, Scene
from localspan_spec.algorithms import spanner3
from localspan_spec.algorithms.stars import degree_class
from localspan_spec.model.graph import Edge, Vertex


def scene(s: spanner3.Structure, focus: Edge | None) -> Scene:
    """Heavy vertices, in the clusters of their centers."""
    threshold = s.params.threshold
    light = Role(f"light: degree ≤ {threshold}", Outline.THIN)
    heavy = Role(f"heavy: degree > {threshold}", Outline.BOLD)
    roles = {v: heavy if s.graph.degree(v) > threshold else light for v in s.graph.vertices}

    def about_vertex(v: Vertex) -> list[str]:
        opening = f"Vertex {v} has degree {s.graph.degree(v)}, so it is"
        if roles[v] is light:
            return [f"{opening} light."]
        c = degree_class(s.graph.degree(v), threshold)
        return [f"{opening} heavy, of class {c}, with {centers_in_words(s.clusters[v])}."]

    def about_edge(e: Edge) -> list[str]:
        if light in (roles[e.low], roles[e.high]):
            return []
        return list(about_bucket(s.graph, s.params.bucket, s.clusters, s.outranks, e))

    groups = list(cluster_groups("cluster", s.clusters, {}))
    return Scene(groups, roles, about_vertex=about_vertex, about_edge=about_edge)
