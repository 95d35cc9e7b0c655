"""Local computation algorithms for graph spanners."""

from localspan.local.decomposition import Decomposition
from localspan.oracle import CountingOracle, GraphOracle, Oracle
from localspan.queries import LCA, Answer, decompose, lca
from localspan_spec.model.errors import InputError
from localspan_spec.model.graph import Colour, Graph
from localspan_spec.model.rules import Rule

__all__ = [
    "LCA",
    "Answer",
    "Colour",
    "CountingOracle",
    "Decomposition",
    "Graph",
    "GraphOracle",
    "InputError",
    "Oracle",
    "Rule",
    "decompose",
    "lca",
]
