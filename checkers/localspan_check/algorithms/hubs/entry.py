"""The entries of hubs3 and hubs5. Each is composed of its base's entry and of the hub rule."""

from collections.abc import Callable
from functools import partial
from typing import TypeVar, cast

from localspan import implementations
from localspan.implementations import Implementation
from localspan.local.hubs import WithHubs
from localspan_check.algorithms.entry import BuiltInEntry, Entry
from localspan_check.algorithms.hubs import explanations, generators
from localspan_check.algorithms.hubs.contracts import CONTRACTS
from localspan_check.algorithms.spanner3.entry import ENTRY as SPANNER3
from localspan_check.algorithms.spanner5.entry import ENTRY as SPANNER5
from localspan_check.generate.grids import Grids
from localspan_spec.algorithms import hubs3, hubs5
from localspan_spec.algorithms.kept import Kept
from localspan_spec.bounds import Bounds
from localspan_spec.bounds.hubs import bounds3, bounds5
from localspan_spec.model.graph import Graph
from localspan_spec.model.params import Params
from localspan_spec.model.tapes import Tape

_P = TypeVar("_P", bound=Params)
_T = TypeVar("_T", bound=Tape)
_S = TypeVar("_S", hubs3.Structure, hubs5.Structure)


def _with_hub_rule(
    base: Entry,
    implementation: Implementation[_P, _T],
    structure: Callable[[Graph, _P, _T], _S],
    kept_edges: Callable[[_S], Kept],
    bounds: Callable[[_S], Bounds],
    grids: Grids,
) -> Entry:
    procedure = cast("type[WithHubs]", implementation.procedure)
    return BuiltInEntry(
        __name__,
        implementation,
        structure=structure,
        kept_edges=kept_edges,
        bounds=bounds,
        rule_words=explanations.rule_words(base),
        generate=partial(generators.generate, base),
        generate_on=partial(generators.generate_on, base),
        coverage_goals=generators.COVERAGE_GOALS,
        scene=partial(explanations.scene, base),
        corners=[partial(generators.with_one_hub, corner) for corner in base.corners],
        contracts=CONTRACTS,
        share=1 / 7,
        grids=grids,
        values=partial(explanations.values, base),
        local_values=partial(explanations.local_values, base, procedure),
        vectors=f"vectors-{implementation.algorithm.name}.jsonl",
    )


HUBS3 = _with_hub_rule(
    SPANNER3, implementations.HUBS3, hubs3.structure, hubs3.kept_edges, bounds3, generators.GRIDS3
)
HUBS5 = _with_hub_rule(
    SPANNER5, implementations.HUBS5, hubs5.structure, hubs5.kept_edges, bounds5, generators.GRIDS5
)
