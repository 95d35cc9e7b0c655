"""The picture of an erratum: what the printed text does with its counterexample."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from localspan_check.algorithms.registry import entry_named
from localspan_check.harness.scene import Group, Outline, Role, Scene
from localspan_check.paper.errata.catalogue import Erratum
from localspan_check.paper.errata.defects import VERBATIM, Defect, braces
from localspan_check.paper.errata.printed.k2 import Partition
from localspan_check.paper.errata.printed.spanner5 import Algorithm2
from localspan_check.reports.drawing import draw
from localspan_spec.model.case import Case
from localspan_spec.model.graph import edge
from localspan_spec.model.params import K2Params
from localspan_spec.model.tapes import K2Tape


def _specified(case: Case) -> Scene:
    return entry_named(case.algorithm.name).scene(case)


def _light_clusters(case: Case) -> Scene:
    text, scene = Algorithm2(case, VERBATIM), _specified(case)
    groups = []
    for c, x in sorted(set().union(*text.light_clusters)):
        members = [v for v in case.graph.vertices if (c, x) in text.light_clusters[v]]
        links = [edge(v, x) for v in members]
        groups.append(
            Group(f"light cluster of {x}, class {c}", x, dict.fromkeys(members, ""), links)
        )
    return replace(scene, groups=[*(g for g in scene.groups if "light" not in g.name), *groups])


def _overlapping_clusters(case: Case) -> Scene:
    text = Partition(case, VERBATIM)
    owners = {text.cluster_of(v): v for v in reversed(text.vertices)}
    groups = (
        Group(f"cluster {braces(*members)}", text.center[v], dict.fromkeys(sorted(members), ""), ())
        for members, v in owners.items()
    )
    return Scene(sorted(groups, key=lambda group: group.name))


def _remote_vertices(case: Case) -> Scene:
    text = Partition(case, VERBATIM)
    near, remote = Role("not remote", Outline.BOLD), Role("remote", Outline.DOTTED)
    roles = {v: near if v in text.near else remote for v in case.graph.vertices}
    return replace(_specified(case), roles=roles, remark="The cells are those of the repair.")


def _ranked_cells(case: Case) -> Scene:
    graph, _, tape = case.unpack(K2Params, K2Tape)
    centers = sorted((v for v in graph.vertices if v in tape.centers), key=tape.ranks.__getitem__)
    remark = f"The cells by ascending random rank: {', '.join(map(str, centers))}."
    return replace(_specified(case), remark=remark)


_SCENES: Mapping[Defect, Callable[[Case], Scene]] = {
    Defect.HEAVY_LIGHT_CENTER: _light_clusters,
    Defect.AUX_LEAVES: _overlapping_clusters,
    Defect.REMOTE_PROMISE: _remote_vertices,
    Defect.CENTER_RANK: _ranked_cells,
}
"""The scenes of those defects that a picture of the specification's clusters would hide."""

_ORDER_MATTERS = (
    Defect.CENTER_EDGE,
    Defect.BUCKET_WITNESS,
    Defect.DEGREE_TIE,
    Defect.BUCKET_TRIGGER,
    Defect.SUBSET_MEMBERS,
    Defect.LOCAL_JOIN,
    Defect.AUX_LEAVES,
)


def _lists(case: Case) -> str:
    rows = ((v, row) for v, row in enumerate(case.graph.neighbors) if len(row) > 1)
    return "Lists: " + "; ".join(f"N({v})=" + ",".join(map(str, row)) for v, row in rows) + "."


def picture(erratum: Erratum, case: Case) -> str:
    """A standalone SVG of a case on which the erratum shows."""
    failure, edges = erratum.run(case, VERBATIM)
    if failure is None:
        raise ValueError(f"the case is no counterexample of {erratum.id}")
    notes = [_lists(case)] if erratum.id in _ORDER_MATTERS else []
    if edges is None:
        notes.append("The text gives no edge set here; the edges are drawn as repaired.")
    return draw(
        case,
        entry_named(erratum.algorithm).solve(case).kept if edges is None else edges,
        failing=failure.edge or failure.vertex,
        detour=failure.detour,
        title=f"{erratum.id}: {failure.message}",
        caption=" ".join(notes),
        scene=_SCENES.get(erratum.id, _specified)(case),
    )
