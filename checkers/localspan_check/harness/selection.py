"""Choosing the edges to ask about on a large graph.

Edges of a graph that is known only by its oracle.
"""

from itertools import zip_longest

from localspan import Oracle
from localspan_check.choices import Choices, SeededChoices
from localspan_check.harness.trial import Sample
from localspan_spec.algorithms.kept import Kept
from localspan_spec.model.graph import Edge, Graph, edge


def stratified(
    graph: Graph, kept: Kept, seed: int, allowance: int, most: int | None = None
) -> Sample:
    """The edges, or `most` of them, dealt in turn from those of each rule and those dropped."""
    strata: dict[str, list[Edge]] = {}
    choices = SeededChoices("sample", seed)
    for e in graph.edges if most else choices.shuffled(graph.edges):
        strata.setdefault(kept.get(e, ("",))[0], []).append(e)
    if most:
        strata = {r: [*{choices.choice(strata[r]): 0 for _ in range(most)}] for r in sorted(strata)}
    dealt = [e for hand in zip_longest(*strata.values()) for e in hand if e is not None]
    return Sample(dealt[:most], len(strata), allowance)


def uniform_edge(oracle: Oracle, choices: Choices) -> Edge:
    """Each edge with the same chance. There must be one."""
    while True:
        u = choices.integer(0, oracle.n - 1)
        if (v := oracle.neighbor(u, choices.integer(0, oracle.max_degree - 1))) is not None:
            return edge(u, v)


def telling_edge(oracle: Oracle, choices: Choices) -> Edge:
    """At a random vertex, and as often first in its list as not: most rules favour the first."""
    while True:
        u = choices.integer(0, oracle.n - 1)
        position = choices.integer(0, oracle.degree(u) - 1) if choices.chance(0.5) else 0
        if (v := oracle.neighbor(u, max(0, position))) is not None:
            return edge(u, v)
