"""The entry of k2."""

from localspan import implementations
from localspan_check.algorithms.entry import BuiltInEntry
from localspan_check.algorithms.k2 import explanations, generators, steps
from localspan_check.algorithms.k2.contracts import CONTRACTS
from localspan_check.harness.properties import LISTS_OF_THE_GRAPH, check_of_steps
from localspan_spec.algorithms import k2
from localspan_spec.bounds.k2 import bounds

ENTRY = BuiltInEntry(
    __name__,
    implementations.K2,
    structure=k2.structure,
    kept_edges=k2.kept_edges,
    bounds=bounds,
    rule_words=explanations.RULE_WORDS,
    generate=generators.generate,
    generate_on=generators.generate_on,
    coverage_goals=generators.COVERAGE_GOALS,
    scene=explanations.scene,
    contracts=CONTRACTS,
    corners=generators.CORNERS,
    lists=LISTS_OF_THE_GRAPH,
    steps=check_of_steps(steps.MEANINGS, steps.check),
    grids=generators.GRIDS,
    values=explanations.values,
    local_values=explanations.local_values,
)
