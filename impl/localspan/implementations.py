"""The code that runs each algorithm, built in or from a plug-in."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import TYPE_CHECKING, Generic, TypeAlias, cast

from typing_extensions import TypeVar

from localspan.local import k2
from localspan.local.baswana_sen import BaswanaSen
from localspan.local.greedy import Greedy
from localspan.local.hubs import Hubs3, Hubs5
from localspan.local.k2_decomposed import K2Decomposed
from localspan.local.neighborhoods import View
from localspan.local.procedure import Procedure
from localspan.local.spanner3 import Spanner3
from localspan.local.spanner5 import Spanner5
from localspan.oracle import Oracle
from localspan_spec.model import algorithms
from localspan_spec.model.algorithms import Algorithm, algorithm_named
from localspan_spec.model.errors import InputError
from localspan_spec.model.params import Params
from localspan_spec.model.plugins import plugin_named
from localspan_spec.model.tapes import Tape

if TYPE_CHECKING:
    from localspan.array_graph import ArrayGraph, Integers

_P_co = TypeVar("_P_co", bound=Params, covariant=True, default=Params)
_T_co = TypeVar("_T_co", bound=Tape, covariant=True, default=Tape)

Pairs: TypeAlias = "Integers | Iterable[tuple[int, int]]"
"""Edges, as an array with two columns or as pairs."""
WholePath: TypeAlias = Callable[["ArrayGraph", Params, Tape], Pairs]


class Implementation(Generic[_P_co, _T_co]):
    """An algorithm's LCA, and perhaps a path that finds the same edges all at once.

    Parameters
    ----------
    algorithm : Algorithm
    procedure : type
        The subclass of `OracleProcedure` that answers one query.
    whole : callable, optional
        The global implementation, from an `ArrayGraph`, parameters and a tape to the kept edges.
        Without it, a whole spanner takes one query for each edge.

    Examples
    --------
    >>> Implementation(algorithms.SPANNER3, Spanner3).algorithm.name
    'spanner3'
    """

    def __init__(
        self,
        algorithm: Algorithm[_P_co, _T_co],
        procedure: Callable[[Oracle, _P_co, _T_co], Procedure]
        | Callable[[View, _P_co, _T_co], Procedure],
        whole: Callable[["ArrayGraph", _P_co, _T_co], Pairs] | None = None,
    ) -> None:
        # The class is annotated by its constructor, so that a type checker compares the two sides.
        given: object = procedure
        if not (isinstance(given, type) and issubclass(given, Procedure)):
            raise InputError(f"the LCA of {algorithm.name} must be a subclass of OracleProcedure")
        self.algorithm = algorithm
        self.procedure: type[Procedure] = given
        self.whole = cast("WholePath | None", whole)


def _in_bulk(algorithm: str, graph: "ArrayGraph", params: Params, tape: Tape) -> Pairs:
    # numpy takes far longer to load than a query does to run.
    from localspan.global_spanner import kept_edges

    return kept_edges(algorithm, graph, params, tape)


SPANNER3 = Implementation(algorithms.SPANNER3, Spanner3, partial(_in_bulk, "spanner3"))
SPANNER5 = Implementation(algorithms.SPANNER5, Spanner5, partial(_in_bulk, "spanner5"))
BASWANA_SEN = Implementation(algorithms.BASWANA_SEN, BaswanaSen, partial(_in_bulk, "baswana-sen"))
K2 = Implementation(algorithms.K2, k2.K2, partial(_in_bulk, "k2"))
K2_DECOMPOSED = Implementation(
    algorithms.K2_DECOMPOSED, K2Decomposed, partial(_in_bulk, "k2-decomposed")
)
HUBS3 = Implementation(algorithms.HUBS3, Hubs3, partial(_in_bulk, "hubs3"))
HUBS5 = Implementation(algorithms.HUBS5, Hubs5, partial(_in_bulk, "hubs5"))
GREEDY = Implementation(algorithms.GREEDY, Greedy, partial(_in_bulk, "greedy"))

_ALL: tuple[Implementation, ...] = (
    SPANNER3,
    SPANNER5,
    BASWANA_SEN,
    K2,
    K2_DECOMPOSED,
    HUBS3,
    HUBS5,
    GREEDY,
)
_BUILT_IN: Mapping[str, Implementation] = {code.algorithm.name: code for code in _ALL}


def implementation_named(name: str) -> Implementation:
    """The implementation of the built-in algorithm or the plug-in with this name."""
    if name in _BUILT_IN:
        return _BUILT_IN[name]
    if name.startswith(algorithms.OWN) or name == algorithms.ANY_SPANNER.name:
        raise InputError(f"localspan has no implementation of {name}; it is for `conform --mode`")
    return plugin_named(algorithm_named(name).name).part("implementation", Implementation)
