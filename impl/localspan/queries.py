"""Asking whether one edge is in a spanner."""

import math
from collections.abc import Hashable
from dataclasses import dataclass
from functools import lru_cache
from numbers import Integral, Real
from typing import (
    TYPE_CHECKING,
    Generic,
    Never,
    SupportsIndex,
    SupportsInt,
    TypeAlias,
    cast,
    overload,
)

from typing_extensions import TypeVar

from localspan.implementations import implementation_named
from localspan.labelled_decomposition import LabelledDecomposition
from localspan.local.arguments import (
    checked_ends,
    not_an_edge,
    plain_integer,
    require_hubs,
    whole_stretch,
)
from localspan.local.decomposition import Decomposition
from localspan.local.procedure import Procedure
from localspan.naming import Naming, numbered
from localspan.oracle import CountingOracle, Oracle, require_oracle
from localspan.seeds import Seed, integer_seed
from localspan.vetting import vetted_query
from localspan_spec.model.algorithms import algorithm_named, supplier
from localspan_spec.model.errors import InputError
from localspan_spec.model.params import Params
from localspan_spec.model.plugins import plugin_named
from localspan_spec.model.rates import seeded_shifts
from localspan_spec.model.recipe import Recipe
from localspan_spec.model.rules import Rule
from localspan_spec.model.tapes import Tape

if TYPE_CHECKING:
    import networkx as nx
    from scipy.sparse import sparray, spmatrix

    from localspan.files import LabelledGraph, OpenGraph

_Numbered: TypeAlias = "Oracle | sparray | spmatrix"
_FromFile: TypeAlias = "LabelledGraph | OpenGraph"
_Node = TypeVar("_Node", bound=Hashable)
_Name_contra = TypeVar("_Name_contra", contravariant=True, default=SupportsIndex)


@dataclass(frozen=True)
class Answer:
    """The answer to one query, and what it cost."""

    kept: bool
    """Whether the edge is in the spanner."""
    rule: Rule | None
    """The first of the algorithm's rules that keeps the edge; None if it is dropped."""
    probes: int
    """The calls made to the oracle, those that checked the edge included."""
    all_neighbors: int
    """The all-neighbours queries made; 0 for spanner3 and spanner5, which make none."""

    def __bool__(self) -> bool:
        """`kept`, so that `if lca.query(u, v):` means what it says."""
        return self.kept


class LCA(Generic[_Name_contra]):
    """Answers queries about the one spanner that a graph, parameters and a tape determine.

    Nothing is remembered between queries. `procedure` stands in for the algorithm's own class in
    `localspan.local`, so that a variant runs under the same counting and validation.
    """

    def __init__(
        self,
        algorithm: str,
        oracle: Oracle,
        params: Params,
        tape: Tape,
        *,
        procedure: type[Procedure] | None = None,
    ) -> None:
        named = algorithm_named(algorithm)
        if not isinstance(params, named.params_type) or not isinstance(tape, named.tape_type):
            raise InputError(
                f"{algorithm} takes {named.params_type.__name__} and {named.tape_type.__name__}, "
                f"not {type(params).__name__} and {type(tape).__name__}"
            )
        require_oracle(oracle)
        if procedure is not None and Procedure not in getattr(procedure, "__mro__", ()):
            raise InputError(f"procedure must be a subclass of Procedure, not {procedure!r}")
        self.algorithm = algorithm
        self.params = params
        self.tape = tape
        self._oracle = oracle
        self._procedure = procedure or implementation_named(algorithm).procedure
        self._is_plugin = (
            supplier(algorithm) is not None
            and self._procedure is implementation_named(algorithm).procedure
        )

    def query(self, u: _Name_contra, v: _Name_contra) -> Answer:
        """Whether the edge {u, v} is in the spanner. Anything but an edge is an `InputError`."""
        oracle = CountingOracle(self._oracle)
        ends = checked_ends(cast("SupportsIndex", u), cast("SupportsIndex", v), oracle.n)
        if self._is_plugin:
            plugin = plugin_named(self.algorithm)
            rule, probes, lists = vetted_query(
                plugin, self._procedure, self._oracle, self.params, self.tape, ends
            )
            return Answer(rule is not None, rule, probes, lists)
        procedure = self._procedure.start(oracle, self.params, self.tape)
        if not procedure.is_edge(*ends):
            raise not_an_edge(*ends)
        rule = procedure.decide(*ends)
        return Answer(rule is not None, rule, oracle.probes, procedure.all_neighbors)


class _LabelledLCA(LCA[object]):
    def __init__(
        self, algorithm: str, oracle: Oracle, params: Params, tape: Tape, naming: Naming[object]
    ) -> None:
        super().__init__(algorithm, oracle, params, tape)
        self._naming = naming

    def query(self, u: object, v: object) -> Answer:
        with self._naming.edge(u, v) as ends:
            return super().query(*ends)


@overload
def lca(
    algorithm: str,
    oracle: _Numbered,
    *,
    seed: Seed = ...,
    profile: str = ...,
    k: int = ...,
    alpha: float = ...,
    independence: str = ...,
    stretch: float | None = ...,
) -> LCA: ...
@overload
def lca(
    algorithm: str,
    oracle: "nx.Graph[_Node]",
    *,
    seed: Seed = ...,
    profile: str = ...,
    k: int = ...,
    alpha: float = ...,
    independence: str = ...,
    stretch: float | None = ...,
) -> LCA[_Node]: ...
@overload
def lca(
    algorithm: str,
    oracle: _FromFile,
    *,
    seed: Seed = ...,
    profile: str = ...,
    k: int = ...,
    alpha: float = ...,
    independence: str = ...,
    stretch: float | None = ...,
) -> LCA[str | SupportsIndex]: ...
def lca(
    algorithm: str,
    oracle: object,
    *,
    seed: Seed = 0,
    profile: str = "compact",
    k: int = 3,
    alpha: float = 0.5,
    independence: str = "full",
    stretch: float | None = None,
) -> LCA[Never]:
    """The LCA whose parameters follow from the profile, and whose tape follows from the seed.

    `oracle` may also be a networkx graph, a scipy sparse matrix or what `read_graph` gives, and
    `query` then takes its nodes, rows or labels. `k` applies to baswana-sen, k2 and k2-decomposed,
    `alpha` to k2-decomposed alone, and `stretch` to hubs3 and hubs5, which it lets reach further.
    It is rounded down, as in `spanner`.
    """
    algorithm_named(algorithm)
    require_hubs(algorithm, stretch)
    graph, naming = numbered(oracle)
    recipe = Recipe.parse(
        seed=integer_seed(seed),
        profile=profile,
        k=plain_integer(k),
        alpha=alpha,
        independence=independence,
        stretch=None if stretch is None else whole_stretch(stretch),
    )
    params, tape = _derive(algorithm, _vertices(graph), _degree_bound(graph), recipe)
    if naming is None:
        return LCA(algorithm, graph, params, tape)
    return _LabelledLCA(algorithm, graph, params, tape, naming)


@overload
def decompose(
    oracle: _Numbered, blocks: int, *, seed: Seed = ..., independence: str = ...
) -> Decomposition: ...
@overload
def decompose(
    oracle: "nx.Graph[_Node]", blocks: int, *, seed: Seed = ..., independence: str = ...
) -> LabelledDecomposition[_Node]: ...
@overload
def decompose(
    oracle: _FromFile, blocks: int, *, seed: Seed = ..., independence: str = ...
) -> LabelledDecomposition[str]: ...
def decompose(oracle: object, blocks: int, *, seed: Seed = 0, independence: str = "full") -> object:
    """The decomposition into `blocks`² colours whose shifts follow from the seed.

    It takes the graphs that `lca` takes, and speaks in their labels.
    """
    graph, naming = numbered(oracle)
    recipe = Recipe.parse(seed=integer_seed(seed), independence=independence)
    blocks = plain_integer(blocks)
    parts = Decomposition(graph, blocks, seeded_shifts(recipe.source(_vertices(graph)), blocks))
    return parts if naming is None else LabelledDecomposition(parts, naming)


def _vertices(oracle: Oracle) -> int:
    n: object = oracle.n
    if not isinstance(n, Integral) or int(n) < 0:
        raise InputError(f"the oracle's n must be an integer from 0 up, not {n!r}")
    return int(n)


def _degree_bound(oracle: Oracle) -> int:
    bound: object = oracle.max_degree
    if bound is None or (isinstance(bound, Real) and bound == math.inf):
        return max(0, _vertices(oracle) - 1)
    if not (isinstance(bound, Real) and float(bound) >= 0):
        raise InputError(f"the oracle's max_degree must be a number from 0 up, not {bound!r}")
    return int(cast("SupportsInt", bound))


@lru_cache(maxsize=16, typed=True)
def _derive(algorithm: str, n: int, max_degree: int, recipe: Recipe) -> tuple[Params, Tape]:
    """Cached because exact roots and logarithms cost more than most queries. It sees no edge."""
    return algorithm_named(algorithm).derive(n, max_degree, recipe)
