"""What the symbols of a theory mean in a specification, and its concrete runs as models.

An interpretation is a dataclass with a method for each symbol. Symbolic execution reads those
methods to prove the axioms for all inputs, and Python runs them to validate the axioms on seeded
cases. A relation with no method means what the theory defines it to.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import combinations, product
from random import Random
from typing import ClassVar

from localspan_check.harness.results import is_environment_error
from localspan_check.prover.contracts import Contract, Leaf, watching
from localspan_check.prover.model import Model, Table, tabulator
from localspan_check.prover.theory import Theory
from localspan_spec.algorithms.kept import Kept
from localspan_spec.algorithms.layers import layers
from localspan_spec.model.algorithms import Algorithm
from localspan_spec.model.case import Case
from localspan_spec.model.graph import Edge, Graph, Vertex
from localspan_spec.model.rules import Rule
from localspan_spec.model.tapes import PerClass

_NO_PATH = 10**6
_UNDEFINED = (LookupError, ValueError)
"""What a method raises where it has no meaning. No axiom depends on its value there."""


def between(u: Vertex, v: Vertex) -> Edge:
    """The edge {u, v}. The specification's own `edge` is among the things to be proved right."""
    return Edge(u, v) if u < v else Edge(v, u)


def distances(n: int, edges: Iterable[Edge]) -> list[list[int]]:
    """The number of edges between each two vertices, or a million where there is no path."""
    graph = Graph.from_edges(n, edges)
    hops = [[_NO_PATH] * n for _ in range(n)]
    for u in graph.vertices:
        for depth, layer in enumerate(layers(graph, [u], n)):
            for v in layer:
                hops[u][v] = depth
    return hops


@dataclass(frozen=True)
class Interpretation:
    """The meaning of the symbols of `Graphs` in one run of a specification."""

    graph: Graph
    spanner: Kept

    UNREAD: ClassVar[tuple[str, ...]] = ("hops",)
    """The methods that run only on concrete cases, and are not executed symbolically."""

    def applies(self) -> bool:
        """Whether the input is one that the theorems speak of. By default every input is."""
        return True

    def inputs(self) -> tuple[object, ...]:
        """The graph, parameters and tape of the structure that the methods read, if any.

        These must be the specification's inputs, or a theorem would be about others.
        """
        return ()

    def edge(self, u: Vertex, v: Vertex) -> bool:
        return v in self.graph.neighbors[u]

    def kept(self, u: Vertex, v: Vertex) -> bool:
        return between(u, v) in self.spanner

    def by(self, rule: Rule, u: Vertex, v: Vertex) -> bool:
        return rule in self.spanner[between(u, v)]

    def has(self, vertices: frozenset[Vertex], x: Vertex) -> bool:
        return x in vertices

    def count(self, vertices: frozenset[Vertex]) -> int:
        return len(vertices)

    def hops(self, u: Vertex, v: Vertex) -> int:
        return self._hops[u][v]

    @cached_property
    def _hops(self) -> list[list[int]]:
        return distances(self.graph.n, self.spanner)

    def elements(self) -> dict[str, Iterable[object]]:
        """The elements of each sort in this run, before the values of functions are added."""
        return {"Vertex": self.graph.vertices, "Set": [frozenset()]}


def method_of(
    interpretation: Interpretation, symbol: str
) -> tuple[Callable[..., object], tuple[object, ...]] | None:
    """The function that gives a symbol its meaning, and its first arguments; None if none does."""
    name, _, rule = symbol.partition(".")
    if not hasattr(interpretation, name):
        return None
    arguments = (interpretation, Rule[rule]) if rule else (interpretation,)
    return getattr(type(interpretation), name), arguments


@dataclass(frozen=True, eq=False)
class Source:
    """A specification, with the interpretation of a theory in it."""

    algorithm: Algorithm
    read: Callable[..., Interpretation]
    """Runs the public `spanner` on a graph, parameters and tape, and interprets the run."""
    sorts: Mapping[str, object]
    """The shape of the elements of each sort that the theory adds to those of `Graphs`."""
    contracts: Sequence[Contract] = ()

    @property
    def shapes(self) -> Mapping[str, object]:
        """The shape of the elements of every sort, those of `Graphs` included."""
        return {"Vertex": Leaf.VERTEX, "Set": Leaf.VERTICES, **self.sorts}


@dataclass(frozen=True)
class Example:
    """One concrete run of the code, on which the axioms of a theory are validated.

    Parameters
    ----------
    worlds : sequence of Model
        The run as one model, or as several: one for each query, say.
    source : Case or str
        The case that was run, or its arguments in words.
    telling : bool
        False for a vacuous run, such as one that drops no edge. It counts toward no premise.

    Examples
    --------
    >>> model = Model()
    >>> model.tables["n"] = 7
    >>> Example([model], "n = 7").telling
    True
    """

    worlds: Sequence[Model]
    source: Case | str
    telling: bool = True


class BrokenRunError(Exception):
    """The specification fails on a case."""

    def __init__(self, message: str, case: Case) -> None:
        super().__init__(message)
        self.case = case


def runs(source: Source, theory: Theory, cases: Iterable[Case]) -> Iterator[Example]:
    """Run the specification on each case, and turn each run into a model of the theory."""
    read = watching(source.contracts, source.read)
    defined = {name: tabulator(*definition) for name, definition in theory.definitions.items()}
    for case in cases:
        try:
            interpretation = read(case.graph, case.params, case.tape)
            model = _model(theory, interpretation, defined)
        except Exception as error:
            if is_environment_error(error):
                raise
            raise BrokenRunError(f"{type(error).__name__}: {error}", case) from error
        yield Example([model], case, len(interpretation.spanner) < len(case.graph.edges))


def _model(
    theory: Theory, interpretation: Interpretation, defined: Mapping[str, Callable[[Model], Table]]
) -> Model:
    listed = interpretation.elements()
    places = {
        s.name(): {x: i for i, x in enumerate(dict.fromkeys(listed[s.name()]))}
        for s in theory.sorts
    }
    lookups = {symbol.name(): method_of(interpretation, symbol.name()) for symbol in theory.symbols}
    methods = {name: partial(method[0], *method[1]) for name, method in lookups.items() if method}
    signatures = {
        symbol.name(): [
            *(symbol.domain(i).name() for i in range(symbol.arity())),
            symbol.range().name(),
        ]
        for symbol in theory.symbols
        if symbol.name() in methods
    }

    def meaning(name: str, *arguments: object) -> object:
        sort = signatures[name][-1]
        try:
            value = methods[name](*arguments)
        except _UNDEFINED:
            return False if sort == "Bool" else 0
        return places[sort].setdefault(value, len(places[sort])) if sort in places else value

    known = None
    while known != (known := sum(map(len, places.values()))):
        for name, (*domains, sort) in signatures.items():
            for arguments in (
                product(*(places[domain] for domain in domains)) if sort in places else ()
            ):
                meaning(name, *arguments)
    model = Model(**{name: list(place) for name, place in places.items()})
    for name, (*domains, _) in signatures.items():
        model.tabulate(name, " ".join(domains), partial(meaning, name))
    for name, tabulate in defined.items():
        if name not in signatures:
            model.tables[name] = tabulate(model)
    return model


CASES = 150
"""The number of seeded cases on which a theory is validated."""


def random_graph(random: Random, n: int, density: float) -> Graph:
    """A random graph with its lists in random order, and one vertex that is likely to be light."""
    sparse = random.randrange(n)
    pairs = [
        pair
        for pair in combinations(range(n), 2)
        if random.random() < (density / 3 if sparse in pair else density)
    ]
    lists = Graph.from_edges(n, pairs).neighbors
    return Graph(tuple(tuple(random.sample(row, len(row))) for row in lists))


def random_centers(random: Random, n: int, classes: int, most: int) -> PerClass[frozenset[Vertex]]:
    """Draw from one to `most` centers for each degree class."""
    sizes = [random.randint(1, min(most, n)) for _ in range(classes)]
    return PerClass(tuple(frozenset(random.sample(range(n), size)) for size in sizes))
