"""All that the reports know of particular algorithms."""

from collections.abc import Callable, Mapping
from typing import cast

from localspan_check.registry import ENTRIES, Solution
from localspan_check.reports.scenes import cells, rounds, stars
from localspan_check.reports.scenes.scene import Group, Outline, Role, Scene, listed
from localspan_spec.model.case import Case
from localspan_spec.model.graph import Edge

__all__ = ["Group", "Outline", "Role", "Scene", "listed", "scene_of"]

_SCENES: Mapping[str, object] = {
    "spanner3": stars.of_spanner3,
    "spanner5": stars.of_spanner5,
    "baswana-sen": rounds.of_baswana_sen,
    "k2": cells.of_k2,
    "k2-decomposed": cells.of_k2_decomposed,
}
"""Each takes its algorithm's own `Structure`, and the edge of interest if there is one."""


def scene_of(case: Case, focus: Edge | None = None, solution: Solution | None = None) -> Scene:
    """What the specification finds in the case. Pass the `solution` if it is already known."""
    name = case.algorithm.name
    structure = (solution or ENTRIES[name].solve(case)).structure
    return cast("Callable[[object, Edge | None], Scene]", _SCENES[name])(structure, focus)
