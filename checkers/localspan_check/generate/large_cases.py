"""The large cases that suit any algorithm.

They are source cases with their ids spread out, graphs under a profile, and the implicit graphs on
which declared bounds are tested.
"""

from bisect import bisect_left
from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from functools import partial
from math import isqrt

from localspan_check.choices import Choices
from localspan_check.generate.families import BuiltCase, EntryLike, LargeFamily, hard_case
from localspan_check.generate.quantities import ID
from localspan_check.harness.case import OracleCase, SourceCase
from localspan_check.harness.graphs import ImplicitGraph, SparseGraph, renumbered_tape
from localspan_check.harness.selection import stratified
from localspan_spec.algorithms.kept import Kept
from localspan_spec.model.arithmetic import floor_root
from localspan_spec.model.case import Case
from localspan_spec.model.graph import Edge, Graph, Vertex, edge
from localspan_spec.model.recipe import Profile, Recipe

STYLES = ("words", "anywhere", "aliased", "words", "consecutive")
"""The styles of ids: equal in their low 16 or 32 bits or in fewer, uniform, or consecutive."""


def spread_ids(choices: Choices, style: str, count: int, n: int) -> Sequence[Vertex]:
    """Choose `count` ascending ids below `n` that narrow integers or floats would confuse."""
    bits = (n - 1).bit_length()
    # A key u · n + v of 32 or 64 bits keeps only so many low bits of u.
    widths = [b for b in (8, 15, 16, 31, 32, 32 - bits, 64 - bits) if 0 < b < bits] or [0]
    # Ids that agree in a word agree in every narrower field too, but there may be few of them.
    width = choices.choice(widths) if style != "words" else 32 if bits > 32 else min(16, bits - 1)
    chosen: Collection[Vertex]
    if style == "anywhere":
        chosen = [choices.integer(0, n - 1) for _ in range(count)]
    elif style in ("aliased", "words"):
        copies = n >> width
        low = [choices.integer(0, (1 << width) - 1) for _ in range(count)]
        places = choices.shuffled(range(count + count // copies % 3))[:count]
        step = max(1, copies // (count + 2)) << width
        chosen = [low[i // copies % count] + i % copies * step for i in places]
    else:
        first = (
            n - count
            if choices.chance(0.5)
            else max(0, min((1 << max(widths)) - count // 2, n - count))
        )
        chosen = range(first, first + count)
    ids = set(chosen)
    spare = (v for v in range(n - 1, -1, -1) if v not in ids)
    return sorted([*ids, *(next(spare) for _ in range(count - len(ids)))])


_ASKED_OF_SPREAD = 20
_ASKED_OF_PROFILED = 60


def _kept_in_another_order(entry: EntryLike, choices: Choices, case: Case) -> Kept:
    old = choices.shuffled(case.graph.vertices)
    new = {v: number for number, v in enumerate(old)}
    graph = Graph(tuple(tuple(new[u] for u in case.graph.neighbors[v]) for v in old))
    kept = entry.solve(
        replace(case, graph=graph, tape=renumbered_tape(case.tape, dict(enumerate(old))))
    ).kept
    return {edge(old[u], old[v]): rules for (u, v), rules in kept.items()}


def under_ids(case: Case, asked: Sequence[Edge], ids: Sequence[Vertex], n: int) -> OracleCase:
    """Renumber a case's vertices with these ascending ids, in a graph padded to `n` vertices."""
    rows = {ids[v]: [ids[u] for u in row] for v, row in enumerate(case.graph.neighbors)}
    return OracleCase(
        case.algorithm,
        SparseGraph(n, rows),
        case.params,
        renumbered_tape(case.tape, {new: old for old, new in enumerate(ids)}),
        [Edge(ids[u], ids[v]) for u, v in asked],
        SourceCase(case, ids),
    )


def _side_by_side(
    case: Case, asked: Sequence[Edge], copies: Sequence[Sequence[Vertex]], n: int
) -> OracleCase:
    """A copy of the case under each list of ids. The edges of the copies are asked in turn."""
    ids = sorted(v for copy in copies for v in copy)
    ranks = [[bisect_left(ids, v) for v in copy] for copy in copies]
    origins = {new: (copy, old) for copy in ranks for old, new in enumerate(copy)}
    lists = (origins[new] for new in range(len(ids)))
    graph = Graph(tuple(tuple(copy[u] for u in case.graph.neighbors[old]) for copy, old in lists))
    tape = renumbered_tape(case.tape, {new: old for new, (_, old) in origins.items()})
    edges = [Edge(copy[u], copy[v]) for u, v in asked for copy in ranks]
    return under_ids(replace(case, graph=graph, tape=tape), edges, ids, n)


def _spread(entry: EntryLike, choices: Choices, n: int) -> BuiltCase:
    disturbed = partial(_kept_in_another_order, entry, choices)
    rule = choices.style(entry.algorithm.rules[::-1])
    case, asked = hard_case(entry, choices, _ASKED_OF_SPREAD, disturbed=disturbed, rule=rule)
    n, copies = max(n, case.graph.n), list[Sequence[Vertex]]()
    # A tape that is sent whole costs as much with one copy of the case as with several.
    for ids in [spread_ids(choices, style, case.graph.n, n) for style in STYLES]:
        if all(set(earlier).isdisjoint(ids) for earlier in copies):
            copies.append(ids)
    parts = [under_ids(case, asked, ids, n) for ids in copies]
    return BuiltCase(_side_by_side(case, asked, copies, n), {ID: max(map(max, copies))}, parts)


def _spread_without_source(entry: EntryLike, choices: Choices, n: int) -> BuiltCase:
    return BuiltCase(replace(_spread(entry, choices, n).case, source=None))


def _profiled(entry: EntryLike, choices: Choices, n: int) -> BuiltCase:
    """A case with a profile's parameters, and degrees near its thresholds so that edges drop."""
    if n < 1000:
        descriptions = [f"dense:n={n}", f"skewed:n={n},degree={n // 4 - 1},classes=4"]
    else:
        descriptions = [f"skewed:n={n},degree={5 * isqrt(n) // 2}", f"regular:n={n},degree=16"]
    description, profile = choices.style([(s, p) for p in reversed(Profile) for s in descriptions])
    recipe = Recipe(choices.integer(0, 2**53), profile, choices.choice((2, 3, 3, 4)))
    graph = ImplicitGraph.open(f"{description},seed={choices.integer(0, 2**32)}")
    case = OracleCase.seeded(entry.algorithm, graph, recipe)
    return BuiltCase(with_edges_of_every_rule(entry, case, _ASKED_OF_PROFILED))


def with_edges_of_every_rule(entry: EntryLike, case: OracleCase, most: int) -> OracleCase:
    """The case with its solution, and with edges of every rule to ask. It must be solvable."""
    assert case.solvable is not None
    explicit = case.solvable.case
    solution = entry.solve(explicit)
    dealt = stratified(explicit.graph.edges, solution.kept, 0, most).edges
    return replace(case, asked=dealt, solution=solution)


SPREAD = LargeFamily(
    "spread ids",
    _spread,
    (2**17, 2**34, 2**48),
    count=8,
    is_random=True,
    least=2,
    quantities=(ID,),
    work_limit=3000,
    seconds=0.02,
)
"""The family that spreads a small case over huge ids, for algorithms that only compare ids."""

PROFILED = LargeFamily(
    "a profile",
    _profiled,
    (280, 2000),
    is_random=True,
    least=32,
    is_slow=True,
    work_limit=30_000,
    seconds=0.6,
)

FOR_ANY_ALGORITHM = (
    replace(
        SPREAD,
        build=_spread_without_source,
        sizes=(2**16 + 2**12,),
        count=4,
        quantities=(),
        seconds=0.5,
    ),
    PROFILED,
)
"""The large families for a plug-in. It may compute with ids, so they have no source case."""


def _for_declared_bounds(name: str, implicit_graph: Callable[[int], str]) -> LargeFamily:
    def build(entry: EntryLike, choices: Choices, n: int) -> BuiltCase:
        recipe = Recipe(choices.integer(0, 2**53))
        return BuiltCase(
            OracleCase.seeded(entry.algorithm, ImplicitGraph.open(implicit_graph(n)), recipe)
        )

    return LargeFamily(name, build, (), least=16, seconds=0.5)


GIRTH_6 = _for_declared_bounds("girth 6", "incidence:n={}".format)
FOR_DECLARED_BOUNDS = (
    _for_declared_bounds("dense", "dense:n={}".format),
    _for_declared_bounds("complete bipartite", "bipartite:n={}".format),
    _for_declared_bounds(
        "degree n^(2/3)", lambda n: f"dense:n={n},degree={floor_root(n * n, 3) & ~1}"
    ),
    GIRTH_6,
    _for_declared_bounds("girth 8", "incidence:n={},girth=8".format),
    _for_declared_bounds("sparse", "regular:n={},degree=8".format),
)
"""The graphs of property-based conformance. The size is their number of vertices."""
