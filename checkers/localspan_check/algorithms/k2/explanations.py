"""How a report explains k2: the words of its rules, its scene and its intermediate values."""

from collections.abc import Iterator

from localspan import Oracle
from localspan.local.k2 import K2
from localspan_check.algorithms.baswana_sen.explanations import history
from localspan_check.algorithms.baswana_sen.explanations import values as baswana_sen_values
from localspan_check.harness.scene import Group, Outline, Role, Scene
from localspan_check.words import listed
from localspan_spec.algorithms import k2
from localspan_spec.algorithms.k2_clusters import Cluster
from localspan_spec.model.graph import Edge, Vertex, edge
from localspan_spec.model.params import Params
from localspan_spec.model.rules import Kind, Rule
from localspan_spec.model.tapes import Tape

RULE_WORDS = {
    Rule.STRANDED: "an endpoint's search filled its ball before it found a center",
    Rule.REMOTE: "an endpoint is remote, and Baswana–Sen keeps the edge",
    Rule.TREE: "it joins a vertex to its parent in the BFS tree of their cell",
    Rule.MARKED: "it is the least edge between a marked cluster and a cluster of another cell",
    Rule.UNENGAGED: "it is the least edge to a cell from a cluster that touches no marked cell",
    Rule.INDIRECT: (
        "it is a cluster's least edge to a cell, and that cell ranks among the lowest that touch "
        "both this cluster and the marked one that the far end is engaged with"
    ),
}

_ROLES = {
    Kind.CLUSTERED: Role("clustered", Outline.THIN),
    Kind.REMOTE: Role("remote", Outline.DOTTED),
    Kind.STRANDED: Role("stranded", Outline.BOLD),
}


def scene(s: k2.Structure, focus: Edge | None) -> Scene:
    """The picture of a run: each cell with its BFS tree, and its members labelled by cluster."""
    cells: dict[Vertex, list[Cluster]] = {}
    for a in sorted(s.clusters, key=lambda a: (a.cell, min(a.members))):
        cells.setdefault(a.cell, []).append(a)
    is_cut = len(s.clusters) > len(cells)
    return Scene(
        [_cell(s, x, clusters) for x, clusters in cells.items()],
        {v: _ROLES[kind] for v, kind in s.cells.kind.items()},
        s.tape.marked,
        remark="A letter names a cell, and a number one of its clusters." if is_cut else "",
        about_vertex=lambda v: list(_about_vertex(s, v)),
        about_edge=lambda e: list(_about_edge(s, e)),
    )


def _cell(s: k2.Structure, center: Vertex, clusters: list[Cluster]) -> Group:
    members = {
        v: str(number) if len(clusters) > 1 else ""
        for number, a in enumerate(clusters, 1)
        for v in sorted(a.members)
    }
    tree = [edge(v, s.cells.parent[v]) for v in members if v != center]
    return Group(f"cell of {center}", center, members, tree)


def _shown(a: Cluster) -> str:
    return "{" + listed(sorted(a.members)).replace(" and ", ", ") + "}"


def _about_vertex(s: k2.Structure, v: Vertex) -> Iterator[str]:
    if s.cells.kind[v] is Kind.STRANDED:
        yield f"Vertex {v} is stranded: its search fills a ball of {s.params.ball} with no center."
    elif s.cells.kind[v] is Kind.REMOTE:
        yield f"Vertex {v} is remote: no center lies within distance {s.params.k}."
    else:
        (center, depth), a = s.cells.home[v], s.cluster_of[v]
        place = "is a center"
        if depth:
            place = f"is in the cell of {center}, at depth {depth}, under {s.cells.parent[v]}"
        state = "marked" if center in s.tape.marked else "neither marked nor engaged"
        if a in s.engaged:
            state = f"engaged with {_shown(s.engaged[a])}"
        yield f"Vertex {v} {place}. Its cluster {_shown(a)} is {state}."


def _about_edge(s: k2.Structure, e: Edge) -> Iterator[str]:
    if any(s.cells.kind[v] is Kind.REMOTE for v in e):
        yield "Baswana–Sen runs on the edges that have a remote endpoint."
        yield from (history(s.remote, v) for v in e)
    a, b = s.cluster_of.get(e.low), s.cluster_of.get(e.high)
    if a is None or b is None or a.cell == b.cell:
        return
    for near, far in ((a, b), (b, a)):
        link = s.boundary[near][far.cell]
        yield f"The least edge from {_shown(near)} to the cell of {far.cell} is {tuple(link.edge)}."
        if link.edge == e and far in s.engaged:
            lowest = listed(s.lowest[near, s.engaged[far]])
            both = f"{_shown(near)} and {_shown(s.engaged[far])}"
            yield f"Of the cells that touch both {both}, the lowest by rank are those of: {lowest}."


def values(s: k2.Structure) -> dict[str, object]:
    """The specification's intermediate values, as docs/reference/cases.md lists them."""
    vertices, home = s.graph.vertices, s.cells.home
    clusters = sorted(s.clusters, key=lambda a: min(a.members))
    return {
        "kind": [s.cells.kind[v] for v in vertices],
        "center": [home[v].center if v in home else None for v in vertices],
        "parent": [s.cells.parent.get(v) for v in vertices],
        "clusters": [sorted(a.members) for a in clusters],
        "engaged": [clusters.index(s.engaged[a]) if a in s.engaged else None for a in clusters],
        **baswana_sen_values(s.remote),
    }


def local_values(oracle: Oracle, params: Params, tape: Tape, e: Edge) -> dict[str, object]:
    """The reference's values for the ends of an edge, as docs/reference/protocol.md lists them."""
    return of_ends(K2.start(oracle, params, tape), e)


def of_ends(local: K2, e: Edge) -> dict[str, object]:
    """The intermediate values of the ends of an edge, on whichever graph the procedure sees."""
    clusters = [None if local.center(v) is None else local.cluster(v) for v in e]
    partners = [members and local.engagement(members) for members in clusters]
    return {
        "kind": [local.kind(v).value for v in e],
        "center": [local.center(v) for v in e],
        "parent": [local.parent(v) for v in e],
        "cluster": [members and sorted(members) for members in clusters],
        "engagement": [members and sorted(members) for members in partners],
    }
