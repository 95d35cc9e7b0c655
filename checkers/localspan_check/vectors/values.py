"""The intermediate values of a specification, as plain data. docs/vectors.md lists them."""

from collections.abc import Mapping
from functools import singledispatch
from typing import TypeAlias

from localspan_spec.algorithms import baswana_sen, k2, k2_decomposed, spanner3, spanner5
from localspan_spec.algorithms.stars import Membership

Values: TypeAlias = Mapping[str, object]


@singledispatch
def values(structure: object) -> Values:
    """Those of an algorithm's `Structure`. An algorithm need not have any."""
    return {}


def _clusters(membership: Membership) -> list[object]:
    return [sorted(membership[v]) for v in sorted(membership)]


@values.register
def _spanner3(s: spanner3.Structure) -> Values:
    return {
        "centers": [sorted(p.center for p in s.clusters[v]) for v in s.graph.vertices],
        "clusters": _clusters(s.clusters),
    }


@values.register
def _spanner5(s: spanner5.Structure) -> Values:
    vertices, own = s.graph.vertices, spanner5.own_clusters(s)
    return {
        "centers": [sorted(p.center for p in own[v]) for v in vertices],
        "anchor": [s.anchor.get(v) for v in vertices],
        "heavy_clusters": _clusters(s.heavy_clusters),
        "light_clusters": _clusters(s.light_clusters),
        "subsets": [sorted((*p.cluster, p.number) for p in s.subsets[v]) for v in vertices],
    }


@values.register
def _baswana_sen(s: baswana_sen.Structure) -> Values:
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


@values.register
def _k2(s: k2.Structure) -> Values:
    vertices, home = s.graph.vertices, s.cells.home
    clusters = sorted(s.clusters, key=lambda a: min(a.members))
    return {
        "kind": [s.cells.kind[v] for v in vertices],
        "center": [home[v].center if v in home else None for v in vertices],
        "parent": [s.cells.parent.get(v) for v in vertices],
        "clusters": [sorted(a.members) for a in clusters],
        "engaged": [clusters.index(s.engaged[a]) if a in s.engaged else None for a in clusters],
        **values(s.remote),
    }


@values.register
def _k2_decomposed(s: k2_decomposed.Structure) -> Values:
    return {
        "colours": [
            {"colour": colour, "graph": run.graph.neighbors, **values(run)}
            for colour, run in sorted(s.runs.items())
        ]
    }
