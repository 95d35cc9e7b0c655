"""How a report explains hubs3 and hubs5. Each function extends that of the `base` entry."""

from collections.abc import Iterator
from dataclasses import replace

from localspan import Oracle
from localspan.local.hubs import WithHubs
from localspan_check.algorithms.entry import Entry
from localspan_check.algorithms.hubs.generators import light_degree
from localspan_check.harness.scene import Group, Scene
from localspan_check.words import listed, plural
from localspan_spec.algorithms.hubs import far, highest_first, near, scanned, uncovered, up
from localspan_spec.bounds.hubs import Structure
from localspan_spec.model.graph import Edge, Vertex, edge
from localspan_spec.model.params import Params
from localspan_spec.model.rules import Rule
from localspan_spec.model.tapes import Tape


def rule_words(base: Entry) -> dict[Rule, str]:
    """The words of the base algorithm's rules, and those of the two rules of hubs."""
    return {rule: base.meaning(rule) for rule in base.algorithm.rules} | {
        Rule.HUB: "one endpoint is a hub of the other",
        Rule.UNCOVERED: (
            "the lower endpoint is light, and neither one of its hubs nor a higher uncovered "
            "neighbour covers the other endpoint"
        ),
    }


def scene(base: Entry, s: Structure, focus: Edge | None) -> Scene:
    """The picture of a run: the hubs' stars, or the base clusters for an edge with no light end."""
    plain = base.scene_of(s.base, focus)

    def has_light_end(e: Edge) -> bool:
        return min(map(s.graph.degree, e)) <= light_degree(s)

    shows_clusters = plain.groups and (focus is None or not has_light_end(focus))
    return replace(
        plain,
        groups=plain.groups if shows_clusters else list(_stars(s)),
        about_vertex=lambda v: [*plain.about_vertex(v), *_about_hubs(s, v)],
        about_edge=lambda e: list(_about_cover(s, e)) if has_light_end(e) else plain.about_edge(e),
    )


def _stars(s: Structure) -> Iterator[Group]:
    members: dict[Vertex, list[Vertex]] = {}
    for v, hubs in s.hubs.items():
        for hub in hubs:
            members.setdefault(hub, []).append(v)
    for hub, below in sorted(members.items()):
        links = [edge(v, hub) for v in below]
        yield Group(f"star of the hub {hub}", hub, dict.fromkeys(below, ""), links)


def _about_hubs(s: Structure, v: Vertex) -> Iterator[str]:
    if hubs := highest_first(s.graph, s.hubs[v]):
        seen = f"{len(scanned(s.graph, s.params, v))} of its {s.graph.degree(v)} neighbours"
        yield f"Vertex {v} scans {seen}, and has the {plural('hub', hubs)} {listed(hubs)}."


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


def values(base: Entry, s: Structure) -> dict[str, object]:
    """The specification's intermediate values, as docs/reference/cases.md lists them."""
    assert base.values is not None
    graph, light = s.graph, light_degree(s)
    return {
        "hubs": [sorted(s.hubs[v]) for v in graph.vertices],
        "uncovered": [
            sorted(uncovered(graph, s.params, s.hubs, v)) if graph.degree(v) <= light else []
            for v in graph.vertices
        ],
        **base.values(s.base),
    }


def local_values(
    base: Entry, procedure: type[WithHubs], oracle: Oracle, params: Params, tape: Tape, e: Edge
) -> dict[str, object]:
    """The reference's values for the ends of an edge, as docs/reference/protocol.md lists them."""
    rule = procedure.start(oracle, params, tape).rule
    assert base.local_values is not None
    hubs = [sorted(rule.hubs(v)) for v in e]
    return {"hubs": hubs, **base.local_values(oracle, params, tape, e)}
