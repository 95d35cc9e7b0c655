"""What each rule means, in plain words."""

from collections.abc import Mapping

from localspan_spec.model.rules import Rule

_MEANINGS: Mapping[Rule, str] = {
    Rule.LIGHT: "an endpoint is light, and a light vertex keeps all its edges",
    Rule.CENTER: "one endpoint is a center of the other",
    Rule.REPRESENTATIVE: "one endpoint is the representative of the other",
    Rule.UNCLUSTERED: "the higher-ranked endpoint has no center, so no cluster offers a detour",
    Rule.BUCKET: (
        "in its bucket of the other endpoint's list, the higher-ranked endpoint is the first "
        "member of one of its clusters to outrank that other endpoint"
    ),
    Rule.SUBSET: "it is the least edge between two subsets of different light clusters",
    Rule.JOIN: "one endpoint joined a sampled cluster along it",
    Rule.LEAVE: "one endpoint left for good, and this is its edge to an adjacent cluster",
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

_VARIANTS: Mapping[tuple[str, Rule], str] = {
    ("spanner5", Rule.UNCLUSTERED): "an endpoint is not in the cluster that a detour would need",
}


def meaning(algorithm: str, rule: Rule) -> str:
    """Why the rule keeps an edge, as a clause that can follow "because"."""
    return _VARIANTS.get((algorithm, rule), _MEANINGS[rule])
