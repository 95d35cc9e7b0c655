"""The entry of k2-decomposed."""

from localspan import implementations
from localspan_check.algorithms.entry import BuiltInEntry
from localspan_check.algorithms.k2.contracts import CONTRACTS
from localspan_check.algorithms.k2.explanations import RULE_WORDS
from localspan_check.algorithms.k2_decomposed import explanations, generators, steps
from localspan_check.harness.properties import LISTS_OF_A_SUBGRAPH, check_of_steps
from localspan_spec.algorithms import k2_decomposed
from localspan_spec.bounds.k2_decomposed import bounds
from localspan_spec.model.errors import TooLargeError
from localspan_spec.model.graph import Graph
from localspan_spec.model.params import K2DecomposedParams
from localspan_spec.model.tapes import K2DecomposedTape

_MOST_VERTEX_COPIES = 20_000_000


def _structure(
    graph: Graph, params: K2DecomposedParams, tape: K2DecomposedTape
) -> k2_decomposed.Structure:
    """The specification's structure, refused if a copy of each vertex per colour is too much."""
    copies = min(params.blocks**2, len(graph.edges))
    if copies * graph.n > _MOST_VERTEX_COPIES:
        raise TooLargeError(
            f"the specification of k2-decomposed would hold up to {copies:,} graphs of "
            f"{graph.n:,} vertices; it takes {_MOST_VERTEX_COPIES:,} vertices in all"
        )
    return k2_decomposed.structure(graph, params, tape)


ENTRY = BuiltInEntry(
    __name__,
    implementations.K2_DECOMPOSED,
    structure=_structure,
    kept_edges=k2_decomposed.kept_edges,
    bounds=bounds,
    rule_words=RULE_WORDS,
    generate=generators.generate,
    generate_on=generators.generate_on,
    coverage_goals=generators.COVERAGE_GOALS,
    scene=explanations.scene,
    contracts=CONTRACTS,
    corners=generators.CORNERS,
    lists=LISTS_OF_A_SUBGRAPH,
    steps=check_of_steps(steps.MEANINGS, steps.check),
    grids=generators.GRIDS,
    values=explanations.values,
    local_values=explanations.local_values,
)
