"""The entry of spanner3."""

from localspan import implementations
from localspan_check.algorithms.entry import BuiltInEntry
from localspan_check.algorithms.spanner3 import explanations, generators
from localspan_check.algorithms.stars.contracts import CONTRACTS
from localspan_check.algorithms.stars.explanations import RULE_WORDS
from localspan_spec.algorithms import spanner3
from localspan_spec.bounds.spanner3 import bounds

ENTRY = BuiltInEntry(
    __name__,
    implementations.SPANNER3,
    structure=spanner3.structure,
    kept_edges=spanner3.kept_edges,
    bounds=bounds,
    rule_words=RULE_WORDS,
    generate=generators.generate,
    generate_on=generators.generate_on,
    coverage_goals=generators.COVERAGE_GOALS,
    scene=explanations.scene,
    contracts=CONTRACTS,
    grids=generators.GRIDS,
    values=explanations.values,
    local_values=explanations.local_values,
)
