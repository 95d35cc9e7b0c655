"""All that a package needs to supply an algorithm. See docs/reference/plugins.md."""

from localspan.array_graph import ArrayGraph
from localspan.implementations import Implementation
from localspan.local.procedure import OracleProcedure
from localspan_check.algorithms.entry import Entry
from localspan_check.choices import Choices
from localspan_check.harness.scene import Group, Outline, Role, Scene
from localspan_spec.algorithms.kept import Kept, kept_by_any
from localspan_spec.bounds import Bounds
from localspan_spec.model.algorithms import Algorithm
from localspan_spec.model.arithmetic import power
from localspan_spec.model.case import Case
from localspan_spec.model.errors import InputError
from localspan_spec.model.graph import Edge, Graph, edge
from localspan_spec.model.params import Params
from localspan_spec.model.randomness import Source
from localspan_spec.model.recipe import Profile, Recipe
from localspan_spec.model.rules import Rule
from localspan_spec.model.sampling import CERTAIN, Coins, Draws, Samples, Uniform, chance
from localspan_spec.model.tapes import FieldKind, PerClass, PerVertex, Tape

Dice = Choices
"""The released name of `Choices`."""

__all__ = [
    "CERTAIN",
    "Algorithm",
    "ArrayGraph",
    "Bounds",
    "Case",
    "Choices",
    "Coins",
    "Dice",
    "Draws",
    "Edge",
    "Entry",
    "FieldKind",
    "Graph",
    "Group",
    "Implementation",
    "InputError",
    "Kept",
    "OracleProcedure",
    "Outline",
    "Params",
    "PerClass",
    "PerVertex",
    "Profile",
    "Recipe",
    "Role",
    "Rule",
    "Samples",
    "Scene",
    "Source",
    "Tape",
    "Uniform",
    "chance",
    "edge",
    "kept_by_any",
    "power",
]
