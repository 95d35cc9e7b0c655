"""The scenes of spanner3 and spanner5."""

from collections.abc import Iterator, Mapping
from functools import partial

from localspan_check.reports.scenes.scene import Group, Outline, Role, Scene, listed
from localspan_spec.algorithms import spanner3, spanner5
from localspan_spec.algorithms.stars import Cluster, Membership, Outranks, degree_class
from localspan_spec.model.graph import Edge, Graph, Vertex, edge


def of_spanner3(s: spanner3.Structure, focus: Edge | None) -> Scene:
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
        return [f"{opening} heavy, of class {c}, with {_centers(s.clusters[v])}."]

    def about_edge(e: Edge) -> list[str]:
        if light in (roles[e.low], roles[e.high]):
            return []
        return list(_about_bucket(s.graph, s.params.bucket, s.clusters, s.outranks, e))

    groups = list(_groups("cluster", s.clusters, {}))
    return Scene(groups, roles, about_vertex=about_vertex, about_edge=about_edge)


def of_spanner5(s: spanner5.Structure, focus: Edge | None) -> Scene:
    """Heavy clusters, which reach through representatives, and light ones."""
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
        *_groups("heavy cluster", s.heavy_clusters, s.anchor),
        *_groups("light cluster", s.light_clusters, {}),
    ]
    return Scene(
        groups, roles, about_vertex=partial(_about_vertex, s), about_edge=partial(_about_edge, s)
    )


def _groups(noun: str, membership: Membership, anchor: Mapping[Vertex, Vertex]) -> Iterator[Group]:
    members: dict[Cluster, list[Vertex]] = {}
    for v, clusters in membership.items():
        for cluster in clusters:
            members.setdefault(cluster, []).append(v)
    for (c, x), own in sorted(members.items()):
        links = [edge(v, x if anchor.get(v, v) == v else anchor[v]) for v in own]
        yield Group(f"{noun} of {x}, class {c}", x, dict.fromkeys(own, ""), links)


def _centers(clusters: frozenset[Cluster]) -> str:
    if not clusters:
        return "no center"
    return f"the center{'s' * (len(clusters) > 1)} {listed(sorted(p.center for p in clusters))}"


def _about_bucket(
    graph: Graph, size: int, membership: Membership, outranks: Outranks, e: Edge
) -> Iterator[str]:
    u, v = e if outranks(*e) else e[::-1]
    position = graph.neighbors[v].index(u)
    earlier = graph.neighbors[v][position - position % size : position]
    place = f"after {listed(earlier)}" if earlier else "first"
    yield f"{u} outranks {v}. It is at position {position} of {v}'s list, {place} in its bucket."
    firsts: dict[Vertex, list[Vertex]] = {}
    for p in sorted(membership[u]) if earlier else ():
        first = next(w for w in (*earlier, u) if p in membership[w] and outranks(w, v))
        firsts.setdefault(first, []).append(p.center)
    for w, centers in firsts.items():
        clusters = f"the cluster{'s' * (len(centers) > 1)} of {listed(centers)}"
        yield f"In that bucket, {w} is the first member of {clusters} that outranks {v}."


def _about_vertex(s: spanner5.Structure, v: Vertex) -> list[str]:
    degree = s.graph.degree(v)
    opening = f"Vertex {v} has degree {degree}, so it is"
    if degree <= s.params.light:
        return [f"{opening} light."]
    if degree > s.params.heavy:
        c = degree_class(degree, s.params.heavy)
        return [f"{opening} heavy, of class {c}, with {_centers(s.heavy_clusters[v])}."]
    if v in s.anchor:
        inherited = _centers(s.heavy_clusters[v])
        return [f"{opening} medium. Its representative is {s.anchor[v]}, which has {inherited}."]
    c = degree_class(degree, s.params.light)
    own = _centers(s.light_clusters[v])
    return [f"{opening} medium, of class {c}, with no representative and {own}."]


def _about_edge(s: spanner5.Structure, e: Edge) -> list[str]:
    if min(map(s.graph.degree, e)) <= s.params.light:
        return []
    if e.low in s.anchor or e.high in s.anchor:
        return list(_about_bucket(s.graph, s.params.bucket, s.heavy_clusters, s.outranks, e))

    def subset(p: spanner5.Subset) -> str:
        x = p.cluster.center
        members = ", ".join(str(w) for w in s.graph.neighbors[x] if p in s.subsets[w])
        return f"the subset {{{members}}} of the light cluster of {x}"

    return [
        f"Vertex {v} is in {listed(map(subset, sorted(s.subsets[v])))}." for v in e if s.subsets[v]
    ]
