"""Graph spanners, whole or one edge at a time.

A spanner of stretch t is a subgraph in which no distance is more than t times what it is in the
graph. A local computation algorithm (LCA) says whether one edge is in the spanner from a few
probes of the graph, and its answers all fit one spanner. docs/reference/python.md is the manual.

- `spanner` thins a networkx or igraph graph, a pandas frame or a scipy matrix, and `kept_mask`
  thins arrays.
- `lca` answers for single edges, of such a graph or of any `Oracle`.
- `verify` checks any tool's spanner on every edge.
- `read_graph` reads a graph file.

The graph, the algorithm's settings and the seed fix the spanner. It is the same whatever holds
the graph, in whatever order it was built, and whether it is computed whole or edge by edge.

A graph takes this way through the package. `holders` numbers its vertices in the order of their
labels, and makes an `ArrayGraph` of it. The algorithm's profile, in `localspan_spec`, turns the
number of vertices and the seed into parameters and a random tape. From there `global_spanner`
finds all the edges at once, and `holders` gives them back in the user's type. Or else `local`
decides one edge, and sees the graph only through an oracle. The two share no logic, so that the
checkers can hold each to the specification.

Importing this package loads no numerical library. Each is loaded when a function needs it.

Examples
--------
>>> import networkx as nx
>>> import localspan
>>> G = nx.complete_graph(10)
>>> H = localspan.spanner(G, 3, algorithm="hubs3")
>>> H.number_of_edges(), localspan.verify(G, H, 3).valid
(9, True)
>>> localspan.lca("hubs3", G).query(0, 1).kept == H.has_edge(0, 1)
True
"""

from typing import TYPE_CHECKING

from localspan.labelled_decomposition import LabelledDecomposition
from localspan.local.decomposition import Decomposition
from localspan.oracle import CountingOracle, GraphOracle, Oracle
from localspan.queries import LCA, Answer, Undecided, decompose, lca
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
    "Undecided",
    "Verification",
    "decompose",
    "kept_mask",
    "lca",
    "read_graph",
    "spanner",
    "verify",
]

if TYPE_CHECKING:
    from localspan.adapters import ArrayOracle
    from localspan.files import read_graph
    from localspan.holders import NetworkxOracle, SparseOracle
    from localspan.thinning import kept_mask, spanner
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
            case "kept_mask" | "spanner":
                import localspan.thinning as home
            case "Verification" | "verify":
                import localspan.verification as home
            case _:
                raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(home, name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
