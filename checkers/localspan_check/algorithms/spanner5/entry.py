"""The entry of spanner5."""

from localspan import implementations
from localspan_check.algorithms.entry import BuiltInEntry
from localspan_check.algorithms.spanner5 import explanations, generators
from localspan_check.algorithms.stars.contracts import CONTRACTS
from localspan_spec.algorithms import spanner5
from localspan_spec.bounds.spanner5 import bounds

ENTRY = BuiltInEntry(
    __name__,
    implementations.SPANNER5,
    structure=spanner5.structure,
    kept_edges=spanner5.kept_edges,
    bounds=bounds,
    rule_words=explanations.RULE_WORDS,
    generate=generators.generate,
    generate_on=generators.generate_on,
    coverage_goals=generators.COVERAGE_GOALS,
    scene=explanations.scene,
    contracts=CONTRACTS,
    corners=generators.CORNERS,
    grids=generators.GRIDS,
    values=explanations.values,
    local_values=explanations.local_values,
)
