"""How a report explains baswana-sen: its rules in words, its scene and its intermediate values."""

from collections.abc import Iterator

from localspan import Oracle
from localspan.local.baswana_sen import BaswanaSen
from localspan_check.harness.scene import Group, Scene
from localspan_check.words import listed
from localspan_spec.algorithms import baswana_sen
from localspan_spec.algorithms.baswana_sen import Clustering, Round, Structure, clusters_after
from localspan_spec.model.graph import Edge, Vertex, edge
from localspan_spec.model.params import Params
from localspan_spec.model.rules import Rule
from localspan_spec.model.tapes import Tape

RULE_WORDS = {
    Rule.JOIN: "one endpoint joined a sampled cluster along it",
    Rule.LEAVE: "one endpoint left for good, and this is its edge to an adjacent cluster",
}


def scene(s: Structure, focus: Edge | None) -> Scene:
    """The picture of a run: each cluster that some vertex joined, at its largest."""
    joins: dict[Vertex, dict[Vertex, Vertex]] = {}
    for clusters, played in _rounds(s):
        for v, guide in played.joined.items():
            joins.setdefault(clusters[guide], {})[v] = guide
    groups = [
        Group(
            f"cluster of {x}, level {s.tape.levels[x]}",
            x,
            dict.fromkeys([x, *guides], ""),
            [edge(*step) for step in guides.items()],
        )
        for x, guides in sorted(joins.items())
    ]
    remark = "Each cluster is shown at its largest; one that no vertex joins is not shown."
    return Scene(groups, remark=remark if groups else "", about_vertex=lambda v: [history(s, v)])


def history(s: Structure, v: Vertex) -> str:
    """What a vertex does, round by round."""
    moves = []
    for clusters, played in _rounds(s):
        if v in played.joined:
            guide = played.joined[v]
            move = f"joins the cluster of {clusters[guide]} by its edge to {guide}"
        elif v in played.left:
            contacts = sorted(played.left[v])
            kept = f"an edge to {listed(contacts)}" if contacts else "no further edge"
            move = f"leaves for good, keeping {kept}"
        else:
            continue
        moves.append(f"in round {played.number} it {move}")
    return f"Vertex {v} has level {s.tape.levels[v]}; {'; '.join(moves) or 'it has no edge'}."


def _rounds(s: Structure) -> Iterator[tuple[Clustering, Round]]:
    """Each round, with the clusters that it reads."""
    clusters: Clustering = {v: v for v in s.graph.vertices}
    for played in s.rounds:
        yield clusters, played
        clusters = clusters_after(clusters, played)


def values(s: baswana_sen.Structure) -> dict[str, object]:
    """The specification's intermediate values, as docs/reference/cases.md lists them."""
    rounds = [
        {
            "round": played.number,
            "joined": sorted(played.joined.items()),
            "left": [(v, sorted(picked)) for v, picked in sorted(played.left.items())],
        }
        for played in s.rounds
        if played.joined or played.left
    ]
    return {"rounds": rounds}


def local_values(oracle: Oracle, params: Params, tape: Tape, e: Edge) -> dict[str, object]:
    """The reference's values for the ends of an edge, as docs/reference/protocol.md lists them."""
    local = BaswanaSen.start(oracle, params, tape)
    return {"cluster": [local.cluster(v, local.params.k - 1) for v in e]}
