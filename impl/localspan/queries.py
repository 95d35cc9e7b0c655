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
    TypedDict,
    Unpack,
    cast,
    overload,
)

from typing_extensions import TypeVar

from localspan.implementations import implementation_named
from localspan.labelled_decomposition import LabelledDecomposition
from localspan.local.arguments import (
    checked_ends,
    checked_limit,
    not_an_edge,
    plain_integer,
    recipe_stretch,
    require_lengths_heeded,
)
from localspan.local.decomposition import Decomposition
from localspan.local.greedy import DEFAULT_LIMIT, Greedy, WorkLimitError
from localspan.local.procedure import Procedure
from localspan.naming import Naming, numbered
from localspan.oracle import CountingOracle, Oracle, has_lengths, require_oracle
from localspan.seeds import Seed, integer_seed
from localspan.vetting import vetted_query
from localspan_spec.model.algorithms import GREEDY, algorithm_named, supplier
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
    from localspan.holders import Frame, Igraph

_Numbered: TypeAlias = "Oracle | sparray | spmatrix"
_FromFile: TypeAlias = "LabelledGraph | OpenGraph"
_Node = TypeVar("_Node", bound=Hashable)
_Name_contra = TypeVar("_Name_contra", contravariant=True, default=SupportsIndex)


@dataclass(frozen=True)
class Answer:
    """The answer to one query, and what it cost.

    Examples
    --------
    >>> from localspan.formulas import Regular
    >>> graph = Regular(10**9, degree=8)
    >>> answer = lca("spanner3", graph).query(0, graph.neighbor(0, 0))
    >>> answer.kept, answer.rule.value, answer.probes
    (True, 'light', 3)
    """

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


class Undecided(Exception):  # noqa: N818
    """A query of greedy reached its limit on work before it knew the answer.

    The edge is still either kept or dropped, and a query with a greater limit will say which.

    Attributes
    ----------
    probes : int
        The calls made to the oracle before the query gave up.
    limit : int
        The limit, in steps.

    Examples
    --------
    >>> from localspan.formulas import Dense
    >>> graph = Dense(10**9)
    >>> try:
    ...     lca("greedy", graph).query(0, graph.neighbor(0, 0))
    ... except Undecided as undecided:
    ...     print(undecided)
    undecided within the limit of 50,000,000 steps, after 2 probes
    """

    def __init__(self, probes: int, limit: int) -> None:
        super().__init__(probes, limit)
        self.probes = probes
        self.limit = limit

    def __str__(self) -> str:
        return f"undecided within the limit of {self.limit:,} steps, after {self.probes:,} probes"


class LCA(Generic[_Name_contra]):
    """Answers queries about the one spanner that a graph, parameters and a tape determine.

    Nothing is remembered between queries. `lca` makes one from a seed; use this class to give the
    parameters and the tape yourself.

    Parameters
    ----------
    algorithm : str
        The name of a built-in algorithm or of a plug-in.
    oracle : Oracle
    params : Params
    tape : Tape
        The parameters and the random choices, of the algorithm's types.
    procedure : type, optional
        A class that stands in for the algorithm's class in `localspan.local`, so that a variant
        runs under the same counting and validation.
    limit : int, optional
        For greedy, the most steps of work in one query, as in `lca`. By default there is none.

    Raises
    ------
    InputError
        If an argument is not of the type that the algorithm takes.

    Examples
    --------
    >>> from localspan import Graph, GraphOracle
    >>> from localspan_spec.model.params import BaswanaSenParams
    >>> from localspan_spec.model.tapes import BaswanaSenTape
    >>> triangle = GraphOracle(Graph.from_edges(3, [(0, 1), (0, 2), (1, 2)]))
    >>> local = LCA("baswana-sen", triangle, BaswanaSenParams(k=2), BaswanaSenTape((1, 0, 0)))
    >>> local.query(0, 1).kept, local.query(1, 2).kept
    (True, False)
    """

    def __init__(
        self,
        algorithm: str,
        oracle: Oracle,
        params: Params,
        tape: Tape,
        *,
        procedure: type[Procedure] | None = None,
        limit: int | None = None,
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
        self.limit = checked_limit(limit)
        if self.limit is not None and not issubclass(self._procedure, Greedy):
            raise InputError(f"a limit can be given only for greedy, and not for {algorithm}")
        self._is_plugin = (
            supplier(algorithm) is not None
            and self._procedure is implementation_named(algorithm).procedure
        )

    def query(self, u: _Name_contra, v: _Name_contra) -> Answer:
        """Whether the edge {u, v} is in the spanner.

        Parameters
        ----------
        u, v
            The ends, in either order: the graph's nodes or labels if it has any, else integers.

        Returns
        -------
        Answer
            It is true if the edge is kept.

        Raises
        ------
        InputError
            If {u, v} is not an edge of the graph, or the oracle gives a bad length.
        Undecided
            If a query of greedy reaches its limit on work.
        """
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
        if self.limit is not None:
            cast("Greedy", procedure).work_limit = self.limit
        try:
            rule = procedure.decide(*ends)
        except WorkLimitError as error:
            raise Undecided(oracle.probes, *error.args) from None
        return Answer(rule is not None, rule, oracle.probes, procedure.all_neighbors)


class _LabelledLCA(LCA[object]):
    def __init__(
        self,
        algorithm: str,
        oracle: Oracle,
        params: Params,
        tape: Tape,
        naming: Naming[object],
        limit: int | None,
    ) -> None:
        super().__init__(algorithm, oracle, params, tape, limit=limit)
        self._naming = naming

    def query(self, u: object, v: object) -> Answer:
        with self._naming.edge(u, v) as ends:
            return super().query(*ends)


class _Settings(TypedDict, total=False):
    seed: Seed
    profile: str
    k: int
    alpha: float
    independence: str
    stretch: float | None
    weight: Hashable | None
    source: Hashable
    target: Hashable
    limit: int | None


@overload
def lca(algorithm: str, oracle: _Numbered, **settings: Unpack[_Settings]) -> LCA: ...
@overload
def lca(algorithm: str, oracle: "nx.Graph[_Node]", **settings: Unpack[_Settings]) -> LCA[_Node]: ...
@overload
def lca(
    algorithm: str, oracle: _FromFile, **settings: Unpack[_Settings]
) -> LCA[str | SupportsIndex]: ...
@overload
def lca(
    algorithm: str, oracle: "Frame | Igraph", **settings: Unpack[_Settings]
) -> LCA[Hashable]: ...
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
    weight: Hashable | None = None,
    source: Hashable = "source",
    target: Hashable = "target",
    limit: int | None = DEFAULT_LIMIT,
) -> LCA[Never]:
    """Make a local computation algorithm, which says of any one edge whether it is in a spanner.

    A query reads only a part of the graph, and remembers nothing. Yet all answers describe one
    spanner, in any order and in any process, as long as the graph and these arguments are the same.

    Parameters
    ----------
    algorithm : str
        "spanner3" or "spanner5", of stretch 3 or 5; "hubs3" or "hubs5", which have the same stretch
        and mostly keep fewer edges; "baswana-sen", of stretch 2k - 1; "k2", of stretch O(k²);
        "k2-decomposed", which makes fewer probes than k2 at a greater stretch; "greedy", of any
        stretch, which alone heeds the lengths of edges; or a plug-in's name.
    oracle : Oracle, networkx or igraph graph, pandas frame, scipy matrix, or a graph from a file
        The graph. `query` takes its vertex numbers, nodes, rows or labels. An `Oracle` and what
        `open_graph` gives are only probed; any other graph is copied once. A frame has one row
        for each edge, with its ends in the columns "source" and "target".
    seed : int, random generator or None, default 0
        Fixes the random choices. None means 0, and a generator is asked for one integer.
    profile : {"compact", "paper"}, default "compact"
        Constants that are chosen for small spanners, or those of the paper.
    k : int, default 3
        For baswana-sen, k2 and k2-decomposed: a greater k keeps fewer edges, at a greater stretch.
    alpha : float, default 0.5
        For k2-decomposed, in (0, 1/2]: a smaller one saves more probes, at a greater stretch.
    independence : {"full", "bounded"}, default "full"
        With "bounded", the random choices are only Θ(log n)-wise independent.
    stretch : float, optional
        For greedy, any number from 1 up; by default 3. For hubs3 and hubs5, a stretch above 3
        or 5 that they may use, which is rounded down.
    weight : hashable, optional
        For greedy, the attribute or column that holds the lengths; "weight" for the values of a
        matrix. An oracle gives lengths by its method `length(v, i)`, and a file by the `weight`
        that it was read with. Without any of these, every edge has length 1.
    source, target : hashable
        The columns of a frame that hold the ends of the edges.
    limit : int or None, default 50,000,000
        For greedy, the most steps of work in one query; None lifts it. Steps count probes and
        computation, and not time. A query that needs more raises `Undecided`.

    Returns
    -------
    LCA
        Its method `query(u, v)` gives an `Answer`, with `kept`, `rule` and `probes`.

    Raises
    ------
    InputError
        If the algorithm is unknown, the graph is of no such kind, or a value is out of range.
        Also if a length is missing, negative or not finite, or the algorithm takes no lengths.

    See Also
    --------
    spanner : The whole spanner at once, which is far quicker than a query for each edge.

    References
    ----------
    .. [1] Arviv, Chung, Levi and Pyne, "Improved Local Computation Algorithms for Constructing
       Spanners".

    Examples
    --------
    >>> import networkx as nx
    >>> G = nx.complete_graph(30)
    >>> local = lca("hubs3", G, seed=1)
    >>> H = nx.Graph(e for e in G.edges if local.query(*e))
    >>> H.size() < G.size() and nx.diameter(H) <= 3
    True

    With lengths, an edge is dropped if a path of kept edges is at most `stretch` times as long:

    >>> roads = nx.Graph()
    >>> roads.add_weighted_edges_from([("a", "b", 3), ("b", "c", 4), ("a", "c", 5)], weight="km")
    >>> [lca("greedy", roads, stretch=t, weight="km").query("a", "c").kept for t in (1.3, 1.4)]
    [True, False]

    A graph may be far too large to store:

    >>> from localspan.formulas import Regular
    >>> huge = Regular(10**12, degree=8)
    >>> lca("spanner3", huge).query(5, huge.neighbor(5, 0)).kept
    True
    """
    takes_lengths = algorithm_named(algorithm).takes_lengths
    exact = recipe_stretch(algorithm, stretch)
    if weight is not None:
        require_lengths_heeded(algorithm)
    graph, naming = numbered(
        oracle, weight, source=source, target=target, multigraphs=takes_lengths
    )
    if weight is not None and not has_lengths(graph):
        raise InputError(
            f"the graph has no lengths for {weight=}; an oracle needs the method length(v, i), "
            "and open_graph needs the weight too"
        )
    if graph is not oracle and has_lengths(graph):
        require_lengths_heeded(algorithm)  # The file was read with a weight.
    recipe = Recipe.parse(
        seed=integer_seed(seed),
        profile=profile,
        k=plain_integer(k),
        alpha=alpha,
        independence=independence,
        stretch=exact,
    )
    params, tape = _derive(algorithm, _vertices(graph), _degree_bound(graph), recipe)
    steps = limit_for(algorithm, limit)
    if naming is None:
        return LCA(algorithm, graph, params, tape, limit=steps)
    return _LabelledLCA(algorithm, graph, params, tape, naming, steps)


def limit_for(algorithm: str, limit: object) -> int | None:
    """A user's limit on work, checked. Only greedy needs one, so the others have no default."""
    steps = checked_limit(limit)
    return None if steps == DEFAULT_LIMIT and algorithm != GREEDY.name else steps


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
    """Split a graph's edges into `blocks`² colours, each a subgraph of lower degree, locally.

    Parameters
    ----------
    oracle : Oracle, networkx.Graph, scipy sparse matrix, or what `read_graph` gives
        The graph.
    blocks : int
        Each neighbour list is cut into so many blocks. An edge's colour is the pair of the labels
        of its blocks at its two ends.
    seed : int, random generator or None, default 0
        Fixes the labels of the blocks.
    independence : {"full", "bounded"}, default "full"
        With "bounded", the random choices are only Θ(log n)-wise independent.

    Returns
    -------
    Decomposition or LabelledDecomposition
        The second if the graph has nodes or labels, which it then takes and gives.

    Raises
    ------
    InputError
        If the graph is of no such kind, or a value is out of range.

    Examples
    --------
    >>> from localspan.formulas import Dense
    >>> graph = Dense(1000)
    >>> parts, v = decompose(graph, blocks=10), graph.neighbor(0, 0)
    >>> v in parts.neighbors(0, parts.colour(0, v))
    True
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
