"""Large cases of the hub rule, and those of spanner3 and spanner5 with the hub rule added.

A climb is a path on which each step goes to a hub. In most cases `v` is light and has the one hub
`a`, and the edge {v, u} is dropped only because the climbs from `a` and `u` meet.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import TypeVar, cast

from localspan_check.algorithms.entry import Entry
from localspan_check.algorithms.hubs.entry import HUBS3, HUBS5
from localspan_check.algorithms.hubs.generators import (
    joined_params,
    light_parameter,
    under_hub_rule,
)
from localspan_check.algorithms.hubs.mutants import PERFORMANCE_MUTANTS
from localspan_check.algorithms.spanner3.entry import ENTRY as SPANNER3
from localspan_check.algorithms.spanner5.entry import ENTRY as SPANNER5
from localspan_check.choices import Choices
from localspan_check.generate import quantities
from localspan_check.generate.families import Builder, BuiltCase, EntryLike, LargeFamily
from localspan_check.generate.large_cases import PROFILED, SPREAD, under_ids
from localspan_check.generate.quantities import DEGREE, LONG, Quantity, Truncation
from localspan_check.harness.case import OracleCase, SourceCase
from localspan_check.harness.graphs import SparseGraph, renumbered_tape
from localspan_spec.model.graph import Edge, Graph, Vertex, edge
from localspan_spec.model.params import HubParams
from localspan_spec.model.recipe import Recipe

_Item = TypeVar("_Item", bound=Vertex | range)

FIRST_NEIGHBOR = HubParams(stretch=3, hubs=1, degree_per_hub=1, scan=1)
"""Parameters that make a vertex's first neighbour its one hub, which is cheap at any degree."""


def _reordered(v: Vertex, row: Sequence[_Item], asked: Sequence[Edge]) -> tuple[_Item, ...]:
    """The list of `v`, with its first two exchanged if an asked edge would lead to its hub."""
    if len(row) > 1 and isinstance(first := row[0], int) and edge(v, first) in asked:
        return (row[1], row[0], *row[2:])
    return tuple(row)


def _gadget_reordered(case: OracleCase) -> OracleCase:
    graph, source = cast("SparseGraph", case.graph), case.source
    rows = {v: _reordered(v, row, case.asked) for v, row in graph.rows.items()}
    if source is not None:
        asked = [source.edge_for(e) for e in case.asked]
        lists = (_reordered(v, row, asked) for v, row in enumerate(source.case.graph.neighbors))
        source = SourceCase(replace(source.case, graph=Graph(tuple(lists))), source.ids)
    return replace(case, graph=SparseGraph(graph.n, rows), source=source)


def _is_left_to_the_paper(case: OracleCase, e: Edge) -> bool:
    """Whether the hub rule decides the edge neither in the case nor in its source case."""
    graph, source = cast("SparseGraph", case.graph), case.source
    if min(map(graph.degree, e)) <= getattr(case.params, light_parameter(case.params)):
        return False
    if source is not None:
        u, v = source.edge_for(e)
        if source.case.graph.neighbors[u][0] == v or source.case.graph.neighbors[v][0] == u:
            return False
    return 0 not in (graph.index(e.low, e.high), graph.index(e.high, e.low))


def _build(
    base: Entry, family: LargeFamily, entry: EntryLike, choices: Choices, size: int
) -> BuiltCase:
    built = family.build(base, choices, size)
    # In a random case, the order of every list may matter.
    case = built.case if family.is_random else _gadget_reordered(built.case)
    source = case.source and SourceCase(
        under_hub_rule(case.source.case, FIRST_NEIGHBOR), case.source.ids
    )
    params = joined_params(entry.algorithm, case.params, FIRST_NEIGHBOR)
    asked = [e for e in case.asked if _is_left_to_the_paper(case, e)]
    return built._replace(
        case=OracleCase(entry.algorithm, case.graph, params, case.tape, asked, source)
    )


def _inherited(base: Entry, hubs: Entry) -> Iterator[LargeFamily]:
    """The large families of the base algorithm, with a hub rule that decides no edge they ask.

    The families keep their quantities and performance mutants. They spare the reference, whose
    code for the paper's rules has met them under the base algorithm.
    """
    for family in base.large_families():
        if family not in (SPREAD, PROFILED):
            optimisations = {
                name: type(mutant.__name__, (hubs.implementation.procedure, mutant), {})
                for name, mutant in family.optimisations.items()
            }
            build = partial(_build, base, family)
            yield replace(family, build=build, optimisations=optimisations, spares_reference=True)


_SCAN = 4
_LEAST_STRIDE = 5
_BEFORE_UNCOVERED = 5
"""The entries before the uncovered neighbours in the list of `v`: its hub and four asked ends."""
_TESTED = 8
"""The number of vertices at the end of a branching climb that a query must be seen to reach."""
_WIDE = 4 * _TESTED + 2
"""A stride that leaves room, after the second hub, for all other edges of a vertex."""


def _first_uncovered(case: OracleCase, most: int) -> Truncation:
    graph = cast("SparseGraph", case.graph)
    rows = {**graph.rows, 0: graph.rows[0][: _BEFORE_UNCOVERED + most]}
    return Truncation.of(case)._replace(oracle=SparseGraph(graph.n, rows))


_STRIDE = Quantity(
    "stride", "a stride", 2**16 + 1, lambda case, most: DEGREE.cut(case, most * _SCAN)
)
_HUBS = quantities.parameter("hubs")
_SCANNED = quantities.parameter("scan")
_STRETCH = quantities.parameter("stretch", 2001)
_UNCOVERED = Quantity("uncovered", "the number of uncovered neighbours", LONG, _first_uncovered)


def _case(
    entry: EntryLike, b: Builder, light: int, rule: HubParams, asked: Sequence[Edge]
) -> OracleCase:
    """The case on a built graph. It has no centers, so the hub rule sets most of its budget."""
    params, tape = entry.algorithm.derive(2, 1, Recipe())
    chosen = {light_parameter(params): light, "heavy": light + 1, **vars(rule)}
    params = replace(params, **{name: chosen.get(name, 1) for name in vars(params)})
    return OracleCase(entry.algorithm, b.graph(), params, renumbered_tape(tape, {}), asked)


def _long_stride(entry: EntryLike, choices: Choices, size: int) -> BuiltCase:
    """`a` and `u` scan their lists with the stride `size`, and find their common hub `x` last.

    `x` nearly ties in degree with their first neighbours, and is their only or their second hub.
    Their degree is the least or the greatest with this stride. The source case has a short stride.
    """
    slack, is_second = choices.style(((_SCAN - 1, False), (0, False), (_SCAN - 1, True)))

    def of_stride(stride: int) -> OracleCase:
        b, degree = Builder(), _SCAN * stride - slack
        v, x, u, a, *firsts = b.vertices(6)
        for end, first in zip((a, u), firsts, strict=True):
            b.join(end, first, v)
            b.pad((_SCAN - 1) * stride, end)
            b.join(end, x)
        b.pad(degree, a, u, x)
        # The second of these wins if a degree is cut to its low bits.
        b.pad(degree + 1 if is_second else degree - 1, firsts[0])
        b.pad(degree + 1 if is_second else 12, firsts[1])
        rule = HubParams(3, hubs=1 + is_second, degree_per_hub=degree, scan=_SCAN)
        return _case(entry, b, 2, rule, [edge(v, u)])

    case = replace(of_stride(size), source=of_stride(_LEAST_STRIDE).solvable)
    return BuiltCase(case, {_STRIDE: size, DEGREE: _SCAN * size - slack})


def _many_hubs(entry: EntryLike, choices: Choices, size: int) -> BuiltCase:
    """`u` has `size` hubs. The light vertex `last` is the last of them, and `missed` comes next.

    Just before these two, `passed` is skipped because it is adjacent to the last hub but one.
    """
    b = Builder()
    missed, last, passed, *others = b.vertices(size + 1)
    u, a, x, y = b.vertices(4)
    b.join(x, a)
    b.join(u, x, last, missed, a, passed, *others)
    b.join(a, last, missed)
    b.join(others[0], passed)
    b.join(y, *others[1:])
    b.pad(size + 4, a)
    b.pad(size + 5, x)
    rule = HubParams(3, hubs=size, degree_per_hub=1, scan=size + 3)
    case = _case(entry, b, 2, rule, [edge(last, u), edge(missed, u)])
    return BuiltCase(case, {_HUBS: size, _SCANNED: size + 3})


def _many_passed_over(entry: EntryLike, choices: Choices, size: int) -> BuiltCase:
    """The second hub of `u` comes after `size` neighbours that are adjacent to its first."""
    b = Builder()
    missed, second, *passed = b.vertices(size + 2)
    u, a, first = b.vertices(3)
    b.join(first, a, *passed)
    b.join(u, first, *passed, second, missed)
    b.join(a, second, missed)
    b.pad(size + 4, a)
    b.pad(size + 5, first)
    rule = HubParams(3, hubs=2, degree_per_hub=3, scan=size + 5)
    return BuiltCase(_case(entry, b, 2, rule, [edge(second, u), edge(missed, u)]))


def _close_heights(entry: EntryLike, choices: Choices, size: int) -> BuiltCase:
    """Three vertices nearly tie in degree or id, at `size`, and their order decides the answers.

    `high` covers `middle`, which covers `low`. Two light vertices list the three in opposite
    orders.
    """
    is_tied = choices.style((False, True))

    def of_degree(degree: int) -> OracleCase:
        b = Builder()
        ends = b.vertices(3)
        low, middle, high = ends if is_tied else reversed(ends)
        (top,), light = b.vertices(1), b.vertices(2)
        b.join(top, low, middle)
        b.join(high, middle)
        for v, listed in zip(light, (ends, ends[::-1]), strict=True):
            b.join(v, *b.vertices(1), *listed)
        for lower, end in enumerate((high, middle, low)):
            b.pad(degree if is_tied else degree - lower, end)
        return _case(entry, b, 4, FIRST_NEIGHBOR, [edge(v, u) for v in light for u in ends])

    short = of_degree(8)
    source = short.solvable
    assert source is not None
    if not is_tied:
        return BuiltCase(replace(of_degree(size), source=source))
    ids = range(size - 2, size - 2 + short.graph.n)
    return BuiltCase(under_ids(source.case, short.asked, ids, ids.stop))


def _covering(entry: EntryLike, count: int, degree: int) -> OracleCase:
    """A case in which `count` uncovered neighbours, each with its own hub, end the list of `v`.

    Four lower neighbours are asked: covered by the last, first or middle of those, or by none.
    """
    b = Builder()
    (v, a), ends, chosen, hubs = (b.vertices(k) for k in (2, 4, count, count + 2))
    shared = (hubs[count - 1], hubs[0], hubs[count // 2], hubs[count])
    for w, hub in zip((*chosen[::-1], *ends, a), (*hubs[:count], *shared, hubs[-1]), strict=True):
        b.join(w, hub)
    b.join(v, a, *ends)
    b.pad(degree - count, v)
    b.join(v, *chosen[::-1])
    b.pad(degree + 2, *ends, *chosen)
    return _case(entry, b, degree, FIRST_NEIGHBOR, [edge(v, u) for u in ends])


def _many_uncovered(entry: EntryLike, choices: Choices, size: int) -> BuiltCase:
    return BuiltCase(_covering(entry, size, size + _BEFORE_UNCOVERED), {_UNCOVERED: size})


def _long_light_list(count: int, entry: EntryLike, choices: Choices, size: int) -> BuiltCase:
    return BuiltCase(_covering(entry, count, size))


def _long_climb(entry: EntryLike, choices: Choices, size: int) -> BuiltCase:
    """Two paths of hubs meet at the last step allowed, and miss if either starts one step lower."""
    b, stretch = Builder(), size + choices.style((0, 1))
    light, (top,) = b.vertices(3), b.vertices(1)

    def foot_of(steps: int) -> Sequence[Vertex]:
        path = [top, *b.vertices(steps + 1)]
        for lower, upper in zip(path[1:], path, strict=False):
            b.join(lower, upper)
        b.pad(3, *path[1:])
        return path[-2:]

    (a, below_a), (u, below_u) = foot_of((stretch - 1) // 2), foot_of(stretch // 2)
    pairs = list(zip(light, ((a, u), (below_a, u), (a, below_u)), strict=True))
    for v, ends in pairs:
        b.join(v, *ends)
    asked = [edge(v, ends[1]) for v, ends in pairs]
    case = _case(entry, b, 2, replace(FIRST_NEIGHBOR, stretch=stretch), asked)
    return BuiltCase(case, {_STRETCH: stretch})


def _branching_climb(entry: EntryLike, choices: Choices, size: int) -> BuiltCase:
    """A chain of vertices (rungs) whose hubs are 1 and 3 ahead, so paths of unequal length meet.

    The climb up the chain starts from both hubs of `v`, from an uncovered neighbour, from the end
    that is asked, or from a neighbour that may be covered. The climb from the other side follows a
    single path (a ramp), which reaches one rung at the last step.
    """
    order, stretch = choices.style([(order, size - less) for less in (0, 1) for order in (1, -1)])
    b, near, far = Builder(), (stretch - 1) // 2, stretch // 2
    rungs, on_ramps = b.vertices(3 * far + 4)[::order], list[Vertex]()

    def give_hubs(v: Vertex, hubs: Sequence[Vertex]) -> None:
        first, second = (*hubs, *b.vertices(2 - len(hubs)))
        b.join(v, first)
        b.pad(_WIDE, v)
        b.join(v, second)

    def ramp_to(rung: Vertex) -> Sequence[Vertex]:
        ramp = [rung, *b.vertices(far)]
        for upper, lower in pairwise(ramp):
            give_hubs(lower, [upper])
        on_ramps.extend(ramp[1:])
        return ramp

    def light_edge(hubs: Sequence[Vertex], earlier: Sequence[Vertex], u: Vertex) -> Edge:
        v, *leaves = b.vertices(4 - len(hubs) - len(earlier))
        first, second, w = (*hubs, *leaves, *earlier)
        b.join(v, first, w, second, u)
        return edge(v, u)

    for i in reversed(range(len(rungs))):
        give_hubs(rungs[i], rungs[i + 1 : i + 4 : 2])
    foot, asked = rungs[0], list[Edge]()
    below_foot = ramp_to(foot)[far]
    for ramp in map(ramp_to, rungs[1:][-_TESTED:]):
        asked += [
            light_edge([foot, rungs[2]], [], ramp[far]),
            light_edge([], [foot], ramp[far]),
            light_edge([ramp[near]], [], foot),
            light_edge([ramp[near]], [foot], below_foot),
        ]
    b.pad(2 * _WIDE, *rungs)
    b.pad(2 * _WIDE - 1, *on_ramps)
    rule = HubParams(stretch, hubs=2, degree_per_hub=1, scan=2)
    return BuiltCase(_case(entry, b, 4, rule, asked))


def _families(base: Entry, hubs: Entry) -> list[LargeFamily]:
    """The families of the hub rule, those that it inherits, and the generic ones."""
    gadgets = (
        LargeFamily(
            "a long stride",
            _long_stride,
            (2**8 + 1, 2**16 + 1, 2**24 + 1, 2**32 + 1),
            count=3,
            least=_LEAST_STRIDE,
            quantities=(_STRIDE, DEGREE),
            seconds=0.003,
        ),
        LargeFamily(
            "close heights",
            _close_heights,
            (2**15, 2**16, 2**31, 2**40),
            count=2,
            seconds=0.005,
        ),
        LargeFamily(
            "a branching climb",
            _branching_climb,
            (9,),
            (17,),
            count=4,
            least=4,
            is_slow=True,
            spares_reference=True,
            seconds=0.1,
        ),
        LargeFamily(
            "many passed over",
            _many_passed_over,
            (LONG,),
            is_slow=True,
            spares_reference=True,
        ),
        LargeFamily(
            "many hubs",
            _many_hubs,
            (LONG,),
            quantities=(_HUBS, _SCANNED),
            is_slow=True,
            seconds=0.2,
        ),
        LargeFamily(
            "many uncovered neighbours",
            _many_uncovered,
            (LONG,),
            quantities=(_UNCOVERED,),
            is_slow=True,
            spares_reference=True,
            seconds=0.4,
        ),
        LargeFamily("a long light list", partial(_long_light_list, 8), (300,), least=16),
        LargeFamily(
            "a longer light list",
            partial(_long_light_list, 1),
            (1100,),
            (2**16 + 9,),
            is_slow=True,
            spares_reference=True,
            seconds=1,
        ),
        LargeFamily(
            "a long climb",
            _long_climb,
            (2002,),
            count=2,
            quantities=(_STRETCH,),
            is_slow=True,
            spares_reference=True,
        ),
    )
    optimisations = PERFORMANCE_MUTANTS[hubs.algorithm.name]
    return [
        *(replace(family, optimisations=optimisations.get(family.name, {})) for family in gadgets),
        *_inherited(base, hubs),
        replace(SPREAD, spares_reference=True),
        # Too few for a coverage goal: in about one case in five, no answer depends on an id.
        replace(
            SPREAD,
            name="a few spread ids",
            sizes=SPREAD.sizes[-1:],
            count=2,
            is_random=False,
            quantities=(),
        ),
        replace(PROFILED, sizes=(100,), seconds=0.2),
    ]


FAMILIES = {"hubs3": _families(SPANNER3, HUBS3), "hubs5": _families(SPANNER5, HUBS5)}
