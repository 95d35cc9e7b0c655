"""The scene of hubs3 and hubs5."""

from collections.abc import Iterator
from dataclasses import replace

from localspan_check.algorithms.hubs.variants import Variant, light_degree
from localspan_check.harness.scene import Group, Scene
from localspan_check.words import listed
from localspan_spec.algorithms.hubs import far, highest_first, near, scanned, uncovered, up
from localspan_spec.bounds.hubs import Structure
from localspan_spec.model.graph import Edge, Vertex, edge
from localspan_spec.model.rules import Rule


def rule_words(variant: Variant) -> dict[Rule, str]:
    """Those of the base algorithm, and two more."""
    return {rule: variant.base.meaning(rule) for rule in variant.algorithm.rules} | {
        Rule.HUB: "one endpoint is a hub of the other",
        Rule.UNCOVERED: (
            "the lower endpoint is light, and neither one of its hubs nor a higher uncovered "
            "neighbour covers the other endpoint"
        ),
    }


def scene(variant: Variant, s: Structure, focus: Edge | None) -> Scene:
    """The stars around hubs; but the paper's clusters, for an edge that has no light end."""
    base = variant.base.scene_of(s.base, focus)

    def has_light_end(e: Edge) -> bool:
        return min(map(s.graph.degree, e)) <= light_degree(s)

    shows_clusters = base.groups and (focus is None or not has_light_end(focus))
    return replace(
        base,
        groups=base.groups if shows_clusters else list(_stars(s)),
        about_vertex=lambda v: [*base.about_vertex(v), *_about_hubs(s, v)],
        about_edge=lambda e: list(_about_cover(s, e)) if has_light_end(e) else base.about_edge(e),
    )


def _stars(s: Structure) -> Iterator[Group]:
    members: dict[Vertex, list[Vertex]] = {}
    for v, own in s.hubs.items():
        for hub in own:
            members.setdefault(hub, []).append(v)
    for hub, below in sorted(members.items()):
        links = [edge(v, hub) for v in below]
        yield Group(f"star of the hub {hub}", hub, dict.fromkeys(below, ""), links)


def _about_hubs(s: Structure, v: Vertex) -> Iterator[str]:
    if own := highest_first(s.graph, s.hubs[v]):
        seen = f"{len(scanned(s.graph, s.params, v))} of its {s.graph.degree(v)} neighbours"
        yield f"Vertex {v} scans {seen}, and has the hub{'s' * (len(own) > 1)} {listed(own)}."


def _about_cover(s: Structure, e: Edge) -> Iterator[str]:
    u, v = highest_first(s.graph, e)
    yield f"{u} is above {v}, which is light."
    if u in s.hubs[v]:
        return
    goals = up(s.hubs, u, far(s.params))
    chosen = highest_first(s.graph, {u, *uncovered(s.graph, s.params, s.hubs, v)})
    for w in (*highest_first(s.graph, s.hubs[v]), *chosen[: chosen.index(u)]):
        if common := goals & up(s.hubs, w, near(s.params)):
            kind = "a hub" if w in s.hubs[v] else "a higher uncovered neighbour"
            yield (
                f"{w}, {kind} of {v}, covers {u}: going from hub to hub, {min(common)} is within "
                f"{near(s.params)} of {w} and within {far(s.params)} of {u}."
            )
            return
    yield f"No hub of {v} covers {u}, and no higher uncovered neighbour does."
