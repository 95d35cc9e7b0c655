"""How a report explains spanner5: the words of its rules, its scene and its intermediate values."""

from functools import partial

from localspan import Oracle
from localspan.local.spanner5 import Spanner5
from localspan_check.algorithms.stars import explanations as stars
from localspan_check.harness.scene import Outline, Role, Scene
from localspan_check.words import listed
from localspan_spec.algorithms import spanner5
from localspan_spec.algorithms.stars import degree_class
from localspan_spec.model.graph import Edge, Vertex
from localspan_spec.model.params import Params
from localspan_spec.model.rules import Rule
from localspan_spec.model.tapes import Tape

RULE_WORDS = {
    **stars.RULE_WORDS,
    Rule.REPRESENTATIVE: "one endpoint is the representative of the other",
    Rule.UNCLUSTERED: "an endpoint is not in the cluster that a detour would need",
    Rule.SUBSET: "it is the least edge between two subsets of different light clusters",
}


def scene(s: spanner5.Structure, focus: Edge | None) -> Scene:
    """The picture of a run: the heavy clusters, with their represented vertices, and the light."""
    by_degree = (
        Role(f"light: degree ≤ {s.params.light}", Outline.DOTTED),
        Role("medium", Outline.THIN),
        Role(f"heavy: degree > {s.params.heavy}", Outline.BOLD),
    )
    roles = {
        v: by_degree[(len(row) > s.params.light) + (len(row) > s.params.heavy)]
        for v, row in enumerate(s.graph.neighbors)
    }
    groups = [
        *stars.cluster_groups("heavy cluster", s.heavy_clusters, s.anchor),
        *stars.cluster_groups("light cluster", s.light_clusters, {}),
    ]
    return Scene(
        groups, roles, about_vertex=partial(_about_vertex, s), about_edge=partial(_about_edge, s)
    )


def _about_vertex(s: spanner5.Structure, v: Vertex) -> list[str]:
    degree = s.graph.degree(v)
    opening = f"Vertex {v} has degree {degree}, so it is"
    if degree <= s.params.light:
        return [f"{opening} light."]
    if degree > s.params.heavy:
        c = degree_class(degree, s.params.heavy)
        return [
            f"{opening} heavy, of class {c}, with {stars.centers_in_words(s.heavy_clusters[v])}."
        ]
    if v in s.anchor:
        inherited = stars.centers_in_words(s.heavy_clusters[v])
        return [f"{opening} medium. Its representative is {s.anchor[v]}, which has {inherited}."]
    c = degree_class(degree, s.params.light)
    centers = stars.centers_in_words(s.light_clusters[v])
    return [f"{opening} medium, of class {c}, with no representative and {centers}."]


def _about_edge(s: spanner5.Structure, e: Edge) -> list[str]:
    if min(map(s.graph.degree, e)) <= s.params.light:
        return []
    if e.low in s.anchor or e.high in s.anchor:
        return list(stars.about_bucket(s.graph, s.params.bucket, s.heavy_clusters, s.outranks, e))

    def subset(p: spanner5.Subset) -> str:
        x = p.cluster.center
        members = ", ".join(str(w) for w in s.graph.neighbors[x] if p in s.subsets[w])
        return f"the subset {{{members}}} of the light cluster of {x}"

    return [
        f"Vertex {v} is in {listed(map(subset, sorted(s.subsets[v])))}." for v in e if s.subsets[v]
    ]


def values(s: spanner5.Structure) -> dict[str, object]:
    """The specification's intermediate values, as docs/reference/cases.md lists them."""
    vertices, clusters = s.graph.vertices, spanner5.own_clusters(s)
    return {
        "centers": [sorted(p.center for p in clusters[v]) for v in vertices],
        "anchor": [s.anchor.get(v) for v in vertices],
        "heavy_clusters": stars.cluster_lists(s.heavy_clusters),
        "light_clusters": stars.cluster_lists(s.light_clusters),
        "subsets": [sorted((*p.cluster, p.number) for p in s.subsets[v]) for v in vertices],
    }


def local_values(oracle: Oracle, params: Params, tape: Tape, e: Edge) -> dict[str, object]:
    """The reference's values for the ends of an edge, as docs/reference/protocol.md lists them."""
    local = Spanner5.start(oracle, params, tape)

    def centers(v: int) -> list[int]:
        if local.is_heavy(v):
            return sorted(local.heavy_centers(v))
        is_in_light_clusters = local.is_medium(v) and local.anchor(v) is None
        return sorted(p.center for p in local.light_clusters(v)) if is_in_light_clusters else []

    return {"anchor": [local.anchor(v) for v in e], "centers": [centers(v) for v in e]}
