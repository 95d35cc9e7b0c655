"""The entry of baswana-sen."""

from localspan import implementations
from localspan_check.algorithms.baswana_sen import explanations, generators
from localspan_check.algorithms.entry import BuiltInEntry
from localspan_spec.algorithms import baswana_sen
from localspan_spec.bounds.baswana_sen import bounds

ENTRY = BuiltInEntry(
    __name__,
    implementations.BASWANA_SEN,
    structure=baswana_sen.structure,
    kept_edges=baswana_sen.kept_edges,
    bounds=bounds,
    rule_words=explanations.RULE_WORDS,
    generate=generators.generate,
    generate_on=generators.generate_on,
    coverage_goals=generators.COVERAGE_GOALS,
    scene=explanations.scene,
    corners=generators.CORNERS,
    grids=generators.GRIDS,
    values=explanations.values,
    local_values=explanations.local_values,
)
