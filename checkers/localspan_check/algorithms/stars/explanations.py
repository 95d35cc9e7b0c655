"""What the scenes and the intermediate values of spanner3 and spanner5 share."""

from collections.abc import Iterator, Mapping

from localspan_check.harness.scene import Group
from localspan_check.words import listed, plural
from localspan_spec.algorithms.stars import Cluster, Membership, Outranks
from localspan_spec.model.graph import Edge, Graph, Vertex, edge
from localspan_spec.model.rules import Rule

RULE_WORDS = {
    Rule.LIGHT: "an endpoint is light, and a light vertex keeps all its edges",
    Rule.CENTER: "one endpoint is a center of the other",
    Rule.UNCLUSTERED: "the higher-ranked endpoint has no center, so no cluster offers a detour",
    Rule.BUCKET: (
        "in its bucket of the other endpoint's list, the higher-ranked endpoint is the first "
        "member of one of its clusters to outrank that other endpoint"
    ),
}


def cluster_groups(
    noun: str, membership: Membership, anchor: Mapping[Vertex, Vertex]
) -> Iterator[Group]:
    members: dict[Cluster, list[Vertex]] = {}
    for v, clusters in membership.items():
        for cluster in clusters:
            members.setdefault(cluster, []).append(v)
    for (c, x), inside in sorted(members.items()):
        links = [edge(v, x if anchor.get(v, v) == v else anchor[v]) for v in inside]
        yield Group(f"{noun} of {x}, class {c}", x, dict.fromkeys(inside, ""), links)


def centers_in_words(clusters: frozenset[Cluster]) -> str:
    if not clusters:
        return "no center"
    return f"the {plural('center', clusters)} {listed(sorted(p.center for p in clusters))}"


def about_bucket(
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
        clusters = f"the {plural('cluster', centers)} of {listed(centers)}"
        yield f"In that bucket, {w} is the first member of {clusters} that outranks {v}."


def cluster_lists(membership: Membership) -> list[object]:
    return [sorted(membership[v]) for v in sorted(membership)]
