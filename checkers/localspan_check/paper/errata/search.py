"""The search for an erratum's counterexamples. The seed fixes every choice that it makes.

Candidates come from z3 or from targeted random generators, which give a center to every vertex that
needs one. The first few that show the erratum are shrunk, and the least is taken. Enumerating all
cases on up to three vertices, or z3, can then show that none is smaller.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import astuple, replace
from itertools import combinations, islice, permutations, product
from random import Random
from typing import NamedTuple, TypeVar

from localspan_check.paper.errata import smt
from localspan_check.paper.errata.catalogue import Effect, Erratum
from localspan_check.paper.errata.defects import Defect
from localspan_check.paper.errata.reproduction import has_paper_thresholds, objection, paper_params
from localspan_check.run.shrink import shrink
from localspan_spec.algorithms.stars import degree_class
from localspan_spec.model.algorithms import ALGORITHMS
from localspan_spec.model.case import Case
from localspan_spec.model.case_format import dumps
from localspan_spec.model.graph import Graph, Vertex
from localspan_spec.model.params import K2Params, Params, Spanner3Params, Spanner5Params
from localspan_spec.model.tapes import K2Tape, PerClass, Spanner3Tape, Spanner5Tape

_BY_SOLVER = (Defect.CENTER_EDGE, Defect.BUCKET_WITNESS)
_SOLVER_SIZES = range(3, 13)
_PAPER_SIZES = {"spanner3": (4, 9, 16), "spanner5": (8, 27, 64), "k2": (3, 4, 5, 6, 8, 125)}
"""Squares and cubes need no rounding. From 7 to 93, the paper makes every vertex a center."""

_DRAWS = 12_000
_PAPER_DRAWS = 2000

_FINDS = {"spanner3": 12, "spanner5": 12, "k2": 40}
_PAPER_FINDS = 2
"""How many counterexamples are drawn. Each is shrunk, and the smallest is taken."""

_MOST_EXHAUSTED = 3


def _size(case: Case) -> tuple[int, int, int, str]:
    return case.graph.n, len(case.graph.edges), sum(astuple(case.params)), dumps(case)


def _least(cases: Iterable[Case], shows_erratum: Callable[[Case], bool], finds: int) -> Case | None:
    showing = islice(filter(shows_erratum, cases), finds)
    shrunk = (shrink(case, lambda smaller, _: shows_erratum(smaller)).case for case in showing)
    return min(shrunk, key=_size, default=None)


def _drawn(erratum: Erratum, random: Random, n: int, params: Params) -> Case:
    if isinstance(params, Spanner3Params):
        return random_spanner3_case(random, n, params)
    if isinstance(params, K2Params):
        return random_k2_case(random, n, params)
    assert isinstance(params, Spanner5Params)
    core = PLANTED.get(erratum.id) or random_core(random)
    return random_spanner5_case(random, core, params)


def _small_params(algorithm: str, random: Random) -> Params:
    light, long = random.randint(1, 3), random.randint(2, 6)
    if algorithm == "spanner3":
        return Spanner3Params(light, long)
    if algorithm == "k2":
        return K2Params(2, light + 1, light + 1, 1)
    return Spanner5Params(light, light + random.randint(1, 4), long, random.randint(1, 3))


def _one_bucket(n: int) -> Iterator[Spanner3Params]:
    return (Spanner3Params(threshold, n) for threshold in range(1, n - 1))


def _solved(erratum: Erratum, grid: Iterable[tuple[int, Spanner3Params]]) -> Iterator[Case]:
    """Counterexamples from z3: for each size, any one, then one that no other defect affects."""
    for n, params in grid:
        if case := smt.overstretched_case(erratum.id, n, params, isolated=False):
            yield case
            yield from filter(None, [smt.overstretched_case(erratum.id, n, params, isolated=True)])


def smallest_case(erratum: Erratum, seed: int = 0) -> Case | None:
    """The smallest counterexample found, by vertices and then edges; None if there was none."""
    random = Random(f"{erratum.id}/{seed}")

    def shows_erratum(case: Case) -> bool:
        return objection(erratum, case) is None

    if erratum.id in _BY_SOLVER:
        grid = ((n, params) for n in _SOLVER_SIZES for params in _one_bucket(n))
        return _least(_solved(erratum, grid), shows_erratum, 1)
    cases = (
        _drawn(erratum, random, random.randint(3, 6), _small_params(erratum.algorithm, random))
        for _ in range(_DRAWS)
    )
    return _least(cases, shows_erratum, _FINDS[erratum.algorithm])


def _padded(case: Case, n: int) -> Case:
    """The case with isolated vertices up to `n`, which change only the paper's thresholds."""
    vertices, added, tape = case.graph.vertices, range(case.graph.n, n), case.tape
    empty, zeros = ((),) * len(added), (0,) * len(added)
    if isinstance(tape, Spanner5Tape):
        tape = replace(tape, samples=(*(tape.samples[v] for v in vertices), *empty))
    if isinstance(tape, K2Tape):
        centers = frozenset([*(v for v in vertices if v in tape.centers), *added])
        ranks = (*(tape.ranks[v] for v in vertices), *zeros)
        tape = K2Tape(centers, tape.marked, ranks, (0,) * len(ranks))
    return replace(case, graph=Graph(case.graph.neighbors + empty), tape=tape)


def _paper_case_on(erratum: Erratum, n: int, random: Random) -> Case | None:
    # With k = 2, `lowest` exceeds what a small graph can offer, and ranks decide nothing.
    params = paper_params(erratum.algorithm, n, 3 if erratum.id is Defect.CENTER_RANK else 2)

    def shows_erratum(case: Case) -> bool:
        if case.params != params or objection(erratum, case):
            return False
        return case.graph.n > n or has_paper_thresholds(_padded(case, n))

    if erratum.id in _BY_SOLVER and isinstance(params, Spanner3Params):
        least = _least(_solved(erratum, [(n, params)]), shows_erratum, 1)
    else:
        # A long detour is rarer than any other failure.
        draws = _DRAWS if erratum.effect is Effect.STRETCH else _PAPER_DRAWS
        cases = (_drawn(erratum, random, n, params) for _ in range(draws))
        least = _least(cases, shows_erratum, _PAPER_FINDS)
    return _padded(least, n) if least and least.graph.n <= n else None


def paper_case(erratum: Erratum, seed: int = 0) -> Case | None:
    """A counterexample with the paper's thresholds, for the least n at which one is found."""
    random = Random(f"{erratum.id}/paper/{seed}")
    cases = (_paper_case_on(erratum, n, random) for n in _PAPER_SIZES[erratum.algorithm])
    return next(filter(None, cases), None)


def none_below(erratum: Erratum, n: int) -> str | None:
    """How it was shown that no counterexample has fewer than `n` vertices; None if it was not."""
    if erratum.id in _BY_SOLVER:
        # Isolated vertices stand for smaller graphs, and shorter buckets only add edges.
        grid = _one_bucket(n - 1)
        solved = (smt.overstretched_case(erratum.id, n - 1, p, isolated=False) for p in grid)
        return None if any(solved) else "z3"
    enumerate_cases = {"spanner3": all_spanner3_cases, "k2": all_k2_cases}
    if erratum.algorithm not in enumerate_cases or n - 1 > _MOST_EXHAUSTED:
        return None
    cases = (case for size in range(1, n) for case in enumerate_cases[erratum.algorithm](size))
    return "exhausted" if all(objection(erratum, case) for case in cases) else None


class Core(NamedTuple):
    """The vertices of a spanner5 case that are not light. The rest is drawn around them."""

    heavy: Sequence[bool]
    edges: Sequence[tuple[Vertex, Vertex]]
    joins: Mapping[Vertex, Vertex]
    """The center or representative of each vertex for which it is not left to chance."""


PLANTED: Mapping[Defect, Core] = {
    # Two light clusters, around 2 and 3. Vertex 4 is next to 2 but has the representative 6.
    Defect.SUBSET_MEMBERS: Core(
        heavy=[False] * 6 + [True],
        edges=[(0, 1), (0, 2), (1, 3), (2, 4), (3, 5), (4, 5), (4, 6), (2, 6)],
        joins={0: 2, 1: 3, 5: 3, 4: 6, 2: 6},
    )
}
"""The cores of those defects that need one too large to be drawn by chance."""


def _shuffled(random: Random, n: int, edges: Sequence[tuple[Vertex, Vertex]]) -> Graph:
    rows = Graph.from_edges(n, edges).neighbors
    return Graph(tuple(tuple(random.sample(row, len(row))) for row in rows))


def _pairs(random: Random, n: int) -> list[tuple[Vertex, Vertex]]:
    density = random.choice((0.35, 0.5, 0.7, 1.0))
    return [pair for pair in combinations(range(n), 2) if random.random() < density]


def _per_class(chosen: Sequence[tuple[int, Vertex]]) -> PerClass[frozenset[Vertex]]:
    classes = range(1, 1 + max((c for c, _ in chosen), default=0))
    return PerClass(
        tuple(frozenset(x for class_of_x, x in chosen if class_of_x == c) for c in classes)
    )


def random_spanner3_case(random: Random, n: int, params: Spanner3Params) -> Case:
    """A random graph, in which each heavy vertex makes a random neighbour a center."""
    graph = _shuffled(random, n, _pairs(random, n))
    heavy = (row for row in graph.neighbors if len(row) > params.threshold)
    chosen = [(degree_class(len(row), params.threshold), random.choice(row)) for row in heavy]
    return Case(ALGORITHMS["spanner3"], graph, params, Spanner3Tape(_per_class(chosen)))


def random_core(random: Random) -> Core:
    """A random core of two to five vertices."""
    n, share = random.randint(2, 5), random.choice((0.3, 0.3, 1.0))
    return Core([random.random() < share for _ in range(n)], _pairs(random, n), {})


def _filled(random: Random, core: Core, params: Spanner5Params) -> list[tuple[Vertex, Vertex]]:
    """The core's edges, and edges to light vertices that bring each to a degree of its kind."""
    edges, sharing = list(core.edges), random.choice((0.0, 0.3, 0.7, 1.0))
    fillers: list[list[Vertex]] = []
    for v, heavy in enumerate(core.heavy):
        least = params.heavy + 1 if heavy else params.light + 1
        most = params.heavy + 4 if heavy else params.heavy
        degree = min(random.randint(least, most), random.randint(least, most))
        for _ in range(degree - sum(v in e for e in core.edges)):
            room = [row for row in fillers if len(row) < params.light and v not in row]
            if room and random.random() < sharing:
                random.choice(room).append(v)
            else:
                fillers.append([v])
    return edges + [(v, i) for i, row in enumerate(fillers, len(core.heavy)) for v in row]


def random_spanner5_case(random: Random, core: Core, params: Spanner5Params) -> Case:
    """A case that adds light vertices to the core, whose members each join a neighbour or two."""
    edges = _filled(random, core, params)
    n = max(len(core.heavy), 1 + max(map(max, edges)))
    name = random.sample(range(n), n)
    graph = _shuffled(random, n, [(name[u], name[v]) for u, v in edges])
    heavy: list[tuple[int, Vertex]] = []
    light: list[tuple[int, Vertex]] = []
    samples: list[tuple[int, ...]] = [() for _ in range(n)]
    for member in range(len(core.heavy)):
        row = graph.neighbors[name[member]]
        joined = name[core.joins[member]] if member in core.joins else random.choice(row)
        if len(row) > params.heavy:
            heavy.append((degree_class(len(row), params.heavy), joined))
            continue
        samples[name[member]] = (row.index(joined),)
        if graph.degree(joined) <= params.heavy:
            centers = [joined, random.choice(row)] if random.random() < 0.3 else [joined]
            light += [(degree_class(len(row), params.light), x) for x in centers]
    tape = Spanner5Tape(_per_class(heavy), _per_class(light), tuple(samples))
    return Case(ALGORITHMS["spanner5"], graph, params, tape)


def random_k2_case(random: Random, n: int, params: K2Params) -> Case:
    """A random graph with few centers or with many. If `n` is far above L, one large star."""
    if n > 3 * params.ball:
        n = params.ball + random.randint(1, 4)
        edges = [(0, v) for v in range(1, n)]
        centers = [0, *random.sample(range(1, n), random.randint(0, 2))]
    else:
        edges, share = _pairs(random, n), random.choice((0.2, 0.4, 1.0))
        centers = [v for v in range(n) if random.random() < share]
    marked = frozenset(x for x in centers if random.random() < 0.4)
    tape = K2Tape(frozenset(centers), marked, tuple(random.sample(range(n), n)), (0,) * n)
    return Case(ALGORITHMS["k2"], _shuffled(random, n, edges), params, tape)


_Item = TypeVar("_Item")


def _subsets(items: Sequence[_Item]) -> list[frozenset[_Item]]:
    return [frozenset(part) for size in range(len(items) + 1) for part in combinations(items, size)]


def graphs(n: int) -> Iterator[Graph]:
    """Every labelled graph, under every order of its lists."""
    for edges in _subsets(list(combinations(range(n), 2))):
        rows = Graph.from_edges(n, edges).neighbors
        yield from map(Graph, product(*map(permutations, rows)))


def all_spanner3_cases(n: int) -> Iterator[Case]:
    """Every spanner3 case on n vertices, but for parameters that cannot act differently."""
    classes = max(n - 2, 0).bit_length()
    tapes = [Spanner3Tape(PerClass(sets)) for sets in product(_subsets(range(n)), repeat=classes)]
    for graph, threshold, bucket, tape in product(graphs(n), range(1, n), range(1, n), tapes):
        yield Case(ALGORITHMS["spanner3"], graph, Spanner3Params(threshold, bucket), tape)


def all_k2_cases(n: int) -> Iterator[Case]:
    """Every k2 case on n vertices with k, L ≥ 2. The levels are 0, as no erratum reads them."""
    tapes = [
        K2Tape(centers, marked, ranks, (0,) * n)
        for centers in _subsets(range(n))
        for marked in _subsets(sorted(centers))
        for ranks in permutations(range(n))
    ]
    grid = product(range(2, max(n, 3)), range(2, n + 1), range(1, max(n - 1, 2)))
    for graph, (k, size, lowest), tape in product(graphs(n), grid, tapes):
        yield Case(ALGORITHMS["k2"], graph, K2Params(k, size, size, lowest), tape)
