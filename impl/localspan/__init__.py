"""Local computation algorithms for graph spanners. See docs/reference/python.md."""

from typing import TYPE_CHECKING

from localspan.labelled_decomposition import LabelledDecomposition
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
    "LabelledDecomposition",
    "NetworkxOracle",
    "Oracle",
    "Rule",
    "SparseOracle",
    "Verification",
    "decompose",
    "lca",
    "read_graph",
    "spanner",
    "verify",
]

if TYPE_CHECKING:
    from localspan.adapters import ArrayOracle
    from localspan.files import read_graph
    from localspan.holders import NetworkxOracle, SparseOracle
    from localspan.networkx_spanner import spanner
    from localspan.verification import Verification, verify
else:

    def __getattr__(name: str) -> object:
        # These need numpy, scipy or networkx, which take far longer to load than a query to run.
        match name:
            case "ArrayOracle":
                import localspan.adapters as home
            case "NetworkxOracle" | "SparseOracle":
                import localspan.holders as home
            case "read_graph":
                import localspan.files as home
            case "spanner":
                import localspan.networkx_spanner as home
            case "Verification" | "verify":
                import localspan.verification as home
            case _:
                raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(home, name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
