"""Local computation algorithms for graph spanners. See docs/python.md."""

from importlib import import_module
from typing import TYPE_CHECKING

from localspan.local.decomposition import Decomposition
from localspan.oracle import CountingOracle, GraphOracle, Oracle
from localspan.queries import LCA, Answer, decompose, lca
from localspan_spec.model.errors import InputError
from localspan_spec.model.graph import Colour, Graph
from localspan_spec.model.rules import Rule

__all__ = [
    "LCA",
    "Answer",
    "ArrayOracle",
    "Colour",
    "CountingOracle",
    "Decomposition",
    "Graph",
    "GraphOracle",
    "InputError",
    "NetworkxOracle",
    "Oracle",
    "Rule",
    "SparseOracle",
    "decompose",
    "lca",
    "read_graph",
    "spanner",
]

if TYPE_CHECKING:
    from localspan.adapters import ArrayOracle, NetworkxOracle, SparseOracle
    from localspan.files import read_graph
    from localspan.networkx_spanner import spanner
else:
    # These need numpy, scipy or networkx, which take far longer to load than a query does to run.
    _ON_FIRST_USE = {
        "ArrayOracle": "adapters",
        "NetworkxOracle": "adapters",
        "SparseOracle": "adapters",
        "read_graph": "files",
        "spanner": "networkx_spanner",
    }

    def __getattr__(name: str) -> object:
        if name not in _ON_FIRST_USE:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_ON_FIRST_USE[name]}"), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
