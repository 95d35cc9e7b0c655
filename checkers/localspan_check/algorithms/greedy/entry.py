"""The entry of greedy."""

from localspan import implementations
from localspan_check.algorithms.entry import BuiltInEntry
from localspan_check.algorithms.greedy import explanations, generators
from localspan_check.algorithms.greedy.contracts import CONTRACTS
from localspan_spec.algorithms import greedy
from localspan_spec.bounds.greedy import bounds

ENTRY = BuiltInEntry(
    __name__,
    implementations.GREEDY,
    structure=greedy.structure,
    kept_edges=greedy.kept_edges,
    bounds=bounds,
    rule_words=explanations.RULE_WORDS,
    generate=generators.generate,
    generate_on=generators.generate_on,
    coverage_goals=generators.COVERAGE_GOALS,
    scene=explanations.scene,
    grids=generators.GRIDS,
    contracts=CONTRACTS,
    values=explanations.values,
    local_values=explanations.local_values,
)
