"""How a report explains spanner3: its scene and its intermediate values."""

from localspan import Oracle
from localspan.local.spanner3 import Spanner3
from localspan_check.algorithms.stars import explanations as stars
from localspan_check.harness.scene import Outline, Role, Scene
from localspan_spec.algorithms import spanner3
from localspan_spec.algorithms.stars import degree_class
from localspan_spec.model.graph import Edge, Vertex
from localspan_spec.model.params import Params
from localspan_spec.model.tapes import Tape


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
        return [f"{opening} heavy, of class {c}, with {stars.centers_in_words(s.clusters[v])}."]

    def about_edge(e: Edge) -> list[str]:
        if light in (roles[e.low], roles[e.high]):
            return []
        return list(stars.about_bucket(s.graph, s.params.bucket, s.clusters, s.outranks, e))

    groups = list(stars.cluster_groups("cluster", s.clusters, {}))
    return Scene(groups, roles, about_vertex=about_vertex, about_edge=about_edge)


def values(s: spanner3.Structure) -> dict[str, object]:
    """The specification's intermediate values, as docs/reference/cases.md lists them."""
    return {
        "centers": [sorted(p.center for p in s.clusters[v]) for v in s.graph.vertices],
        "clusters": stars.cluster_lists(s.clusters),
    }


def local_values(oracle: Oracle, params: Params, tape: Tape, e: Edge) -> dict[str, object]:
    """The reference's values for the ends of an edge, as docs/reference/protocol.md lists them."""
    local = Spanner3.start(oracle, params, tape)
    return {"centers": [sorted(local.heavy_centers(v)) if local.is_heavy(v) else [] for v in e]}
