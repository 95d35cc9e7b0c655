"""Large cases of k2. Most have two links (edges between two cells), or a triangle in one cell."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import count, pairwise
from typing import cast

from localspan_check.algorithms.baswana_sen import large as baswana_sen
from localspan_check.algorithms.k2 import mutants
from localspan_check.choices import Choices
from localspan_check.generate import quantities
from localspan_check.generate.families import (
    Build,
    Builder,
    BuiltCase,
    EntryLike,
    LargeFamily,
    hard_case,
)
from localspan_check.generate.large_cases import PROFILED, SPREAD, under_ids
from localspan_check.generate.quantities import DEGREE, Quantity
from localspan_check.harness.case import OracleCase
from localspan_check.harness.graphs import Mostly
from localspan_spec.algorithms.kept import Kept
from localspan_spec.model.algorithms import K2
from localspan_spec.model.case import Case
from localspan_spec.model.graph import Edge, Vertex, edge
from localspan_spec.model.params import MAX_PARAMETER, K2Params
from localspan_spec.model.tapes import K2Tape

_DEPTH = replace(quantities.parameter("k", 1001), name="depth", words="the depth of a cell", room=2)
_BALL, _CLUSTER_SIZE, _LOWEST = map(quantities.parameter, ("ball", "cluster_size", "lowest"))
_RANK = Quantity(
    "rank", "a rank", 2**52, quantities.of_the_tape("ranks", quantities.lowered_entries), room=0
)
LIST = replace(DEGREE, threshold=2**10 + 1)
"""The degree of a vertex. k2 searches from every entry of a list, so the threshold is low."""


def _case(
    b: Builder,
    params: K2Params,
    centers: Iterable[Vertex],
    asked: Sequence[Edge],
    marked: Iterable[Vertex] = (),
    ranks: Mapping[Vertex, int] | None = None,
) -> OracleCase:
    tape = K2Tape(frozenset(centers), frozenset(marked), Mostly(0, ranks or {}), Mostly(0, {}))
    return OracleCase(K2, b.graph(), params, tape, asked)


def _deep_cell(entry: EntryLike, choices: Choices, depth: int) -> BuiltCase:
    """A cell of this depth, with a triangle at its bottom and two edges to a cell at its top."""
    b = Builder()
    (x, other, leaf), path, (u, v) = (b.vertices(k) for k in (3, depth - 1, 2))
    b.join(x, other, leaf)
    b.join(leaf, other)
    for near, far in pairwise([x, *path]):
        b.join(near, far)
    b.join(u, path[-1], v)
    b.join(v, path[-1])
    params = K2Params(depth, depth + 3, 3 * depth + 9, 1)
    return BuiltCase(_case(b, params, [x, other], [edge(u, v), edge(leaf, other)]), {_DEPTH: depth})


def _deep_clusters(entry: EntryLike, choices: Choices, depth: int) -> BuiltCase:
    """Two paths of this depth, each one cluster, joined at both ends. The greater edge is dropped.

    To find the lesser edge, a query must walk a whole path, toward the center or away from it.
    """
    b = Builder()
    paths = b.vertices(depth + 1), b.vertices(depth + 1)
    for path in paths:
        for near, far in pairwise(path):
            b.join(near, far)
    lesser, greater = (edge(paths[0][i], paths[1][i]) for i in (0, -1))
    b.join(*lesser)
    b.join(*greater)
    params = K2Params(depth, depth + 1, 2 * depth + 3, 1)
    return BuiltCase(_case(b, params, choices.style((lesser, greater)), [greater]))


def _many_centers(entry: EntryLike, choices: Choices, size: int) -> BuiltCase:
    """`u` lists `size` centers, the least last. Only if `u` joins that one is {u, v} dropped."""
    b = Builder()
    (v, u), centers = b.vertices(2), b.vertices(size)
    b.join(u, v, *reversed(centers))
    b.join(v, centers[0])
    return BuiltCase(_case(b, K2Params(1, 3, 2, 1), centers, [edge(u, v)]))


def _many_paths(entry: EntryLike, choices: Choices, size: int) -> BuiltCase:
    """`size` shortest paths lead from `u` to its center, and its parent comes last in its list."""
    b = Builder()
    (x, u), lower, upper = b.vertices(2), b.vertices(size), b.vertices(size)
    for near, far in zip(reversed(lower), upper, strict=True):
        b.join(near, u, far)
        b.join(x, far)
    return BuiltCase(_case(b, K2Params(3, 1, 2 * size + 3, 1), [x], [edge(u, lower[0])]))


def _full_ball(entry: EntryLike, choices: Choices, size: int) -> BuiltCase:
    """`u` sees `size` - 1 vertices before a center. `ball` just strands it, or just does not."""
    b = Builder()
    x, u, v, between = b.vertices(4)
    b.join(u, v)
    b.pad(size - 3, u)
    b.join(between, u, v, x)
    ball = choices.style((size, size - 1))
    return BuiltCase(
        _case(b, K2Params(3, 1, ball, 1), [x], [edge(u, v)]), {_BALL: size} if ball == size else {}
    )


def _large_cluster(entry: EntryLike, choices: Choices, size: int) -> BuiltCase:
    """A star of `size` vertices that just fits one cluster, or just does not, beside a center."""
    b = Builder()
    (x, other), leaves = b.vertices(2), b.vertices(size - 1)
    fits, marked = choices.style(((True, []), (False, []), (True, [other])))
    order = list(reversed(leaves)) if marked else leaves
    b.join(x, *order, other)
    b.join(other, leaves[0], leaves[size // 2], leaves[-1])
    asked = [edge(other, leaves[i]) for i in (-1, size // 2, 0)]
    case = _case(b, K2Params(1, size - (not fits), 2, 1), [x, other], asked, marked)
    return BuiltCase(case, {_CLUSTER_SIZE: size} if fits else {})


def _long_list(entry: EntryLike, choices: Choices, size: int) -> BuiltCase:
    """A center of degree `size`, whose last two children share a cluster and touch another cell."""
    b = Builder()
    x, other, first, second = b.vertices(4)
    b.pad(size - 2, x)
    b.join(x, second, first)
    b.join(other, first, second)
    params = K2Params(1, next(2**e for e in count(1) if (size - 1) % 2**e), 2, 1)
    return BuiltCase(_case(b, params, [x, other], [edge(other, second)]), {LIST: size})


def _ranked(lowest: int, top: int) -> OracleCase:
    """A case in which `a` keeps its edge to the `lowest`-th cell by rank, but not to the next.

    Each vertex is a cell, and is engaged with the marked `hub`. Ranks fall from `top` as ids rise.
    """
    b = Builder()
    cells, (hub, a) = b.vertices(lowest + 1), b.vertices(2)
    b.join(hub, *cells, a)
    b.join(a, *cells)
    b.join(cells[0], *cells[1:])
    b.join(cells[1], *cells[2:])
    ranks = {x: top - place for place, x in enumerate(cells)} | {a: top}
    asked = [edge(a, cells[1]), edge(a, cells[0])]
    return _case(b, K2Params(1, 1, 1, lowest), [*cells, hub, a], asked, [hub], ranks)


def _many_cells(entry: EntryLike, choices: Choices, size: int) -> BuiltCase:
    return BuiltCase(_ranked(size, size), {_LOWEST: size})


def _near_tie(entry: EntryLike, choices: Choices, size: int) -> BuiltCase:
    return BuiltCase(_ranked(2, size), {_RANK: size})


def _high_ranks(entry: EntryLike, choices: Choices, size: int) -> BuiltCase:
    """A source case with high ranks in the same order: nearly tied, or reversed in low bits."""

    def disturbed(case: Case) -> Kept:
        tied = replace(cast("K2Tape", case.tape), ranks=Mostly(0, {}))
        return entry.solve(replace(case, tape=tied)).kept

    source, asked = hard_case(entry, choices, 10, disturbed=disturbed)
    graph, _, tape = source.unpack(K2Params, K2Tape)
    order = sorted({tape.ranks[v] for v in graph.vertices})
    step = 1 << max(0, size.bit_length() - len(order).bit_length() - 1)
    first, step = choices.style(((size - len(order), 1), (-size, 1), (step - 1, max(1, step - 1))))
    ranks = {v: first + step * order.index(tape.ranks[v]) for v in graph.vertices}
    case = under_ids(source, asked, graph.vertices, graph.n)
    return BuiltCase(replace(case, tape=replace(cast("K2Tape", case.tape), ranks=Mostly(0, ranks))))


def _remote(build: Build, entry: EntryLike, choices: Choices, size: int) -> BuiltCase:
    """A large case of baswana-sen, made into a case of k2 in which every vertex is remote."""
    case, values, _ = build(entry, choices, size)
    params = K2Params(vars(case.params)["k"], 1, case.graph.n + 1, 1)
    tape = K2Tape(frozenset(), frozenset(), Mostly(0, {}), vars(case.tape)["levels"])
    return BuiltCase(replace(case, algorithm=K2, params=params, tape=tape), values)


def _thicket(entry: EntryLike, choices: Choices, width: int) -> BuiltCase:
    """A center with `width` children, each adjacent to a vertex in each of `width` other cells.

    The budget allows about 16 lists for each child. Reading around every child takes `width` each.
    """
    b = Builder()
    (x, other), children, centers = b.vertices(2), b.vertices(width), b.vertices(width)
    b.join(x, *children, other)
    for child in children:
        b.join(child, *(beside := b.vertices(width)))
        for center, v in zip(centers, beside, strict=True):
            b.join(center, v)
    asked = [edge(children[-1], beside[-1]), edge(x, other)]
    marked = choices.style(([x], centers[:1], []))
    return BuiltCase(_case(b, K2Params(1, 1, 2, 1), [x, other, *centers], asked, marked))


def _bush(entry: EntryLike, choices: Choices, degree: int) -> BuiltCase:
    """A center with a path of 8 vertices, and a tree of depth 4 that branches about `degree` ways.

    The cell reaches two levels into the tree, so reading around all of it reads the whole tree. So
    does a search from the center to the path's end. The path and the tree fill one interval of the
    center's list, whose subtrees are counted to find the cluster of `leaf`.
    """
    b = Builder()
    (x, other, leaf), tail = b.vertices(3), b.vertices(8)
    for near, far in pairwise([x, *tail]):
        b.join(near, far)
    layer: Sequence[Vertex] = [x]
    for width in (min(7, degree - 3), degree - 1, degree - 1, degree - 1):
        below = b.vertices(width * len(layer))
        for place, v in enumerate(layer):
            b.join(v, *below[place * width : (place + 1) * width])
        layer = below
    b.join(leaf, x, other)
    b.join(x, other)
    asked = [edge(tail[-2], tail[-1]), edge(leaf, other), edge(x, other)]
    return BuiltCase(_case(b, K2Params(len(tail), 1, degree + 2, 1), [x, other], asked))


def _wilderness(entry: EntryLike, choices: Choices, size: int) -> BuiltCase:
    """A long cycle with one center, far from the edge, whose ends are stranded or remote."""
    b = Builder()
    cycle = b.vertices(size)
    for u, v in pairwise([*cycle, cycle[0]]):
        b.join(u, v)
    k, ball = choices.style(((size // 2, 2), (1, 4)))
    return BuiltCase(_case(b, K2Params(k, 1, ball, 1), [cycle[size // 2]], [Edge(0, 1)]))


THICKET = LargeFamily(
    "a thicket",
    _thicket,
    (40,),
    (64,),
    count=3,
    is_slow=True,
    seconds=0.1,
    optimisations={
        "only the new half is weighed": mutants.WeighsWholeList,
        "four clusters at most": mutants.RebuildsEveryNeighbor,
    },
)

BUSH = LargeFamily(
    "a bush",
    _bush,
    (11,),
    least=4,
    is_slow=True,
    seconds=0.5,
    optimisations={
        "a parent from one search": mutants.SearchesFromCenter,
        "counting stops at cluster_size": mutants.CountsWholeSubtrees,
        "no whole cell": mutants.ReadsWholeCell,
    },
)

GADGETS = (
    LargeFamily(
        "a full ball", _full_ball, (300,), (1100,), count=2, quantities=(_BALL,), seconds=0.1
    ),
    LargeFamily(
        "a large cluster", _large_cluster, (300,), (1100,), count=3, quantities=(_CLUSTER_SIZE,)
    ),
    LargeFamily("many cells", _many_cells, (300,), (1100,), least=2, quantities=(_LOWEST,)),
    LargeFamily(
        "a near tie",
        _near_tie,
        (2**24 + 1, 2**32, MAX_PARAMETER),
        quantities=(_RANK,),
        seconds=0.01,
    ),
    LargeFamily(
        "many remote rounds",
        partial(_remote, baswana_sen.many_rounds),
        (132,),
        count=2,
        least=3,
        quantities=(baswana_sen.ROUNDS,),
        seconds=0.1,
    ),
    LargeFamily(
        "many remote clusters",
        partial(_remote, baswana_sen.many_clusters),
        (70,),
        (270,),
        least=2,
        is_slow=True,
        seconds=0.1,
    ),
    LargeFamily(
        "a wilderness",
        _wilderness,
        (600,),
        count=2,
        optimisations={
            "a search stops at ball": mutants.NoBallCutOff,
            "Baswana–Sen within one ball": mutants.FindsAllRemoteEdges,
            "no whole component": mutants.ReadsComponent,
        },
    ),
    LargeFamily("many centers", _many_centers, (300,), (1100,), is_slow=True),
    LargeFamily("many shortest paths", _many_paths, (300,), (1100,), is_slow=True),
    LargeFamily("deep clusters", _deep_clusters, (270,), count=2, is_slow=True, seconds=0.1),
    LargeFamily("a deep cell", _deep_cell, (1030,), quantities=(_DEPTH,), is_slow=True, seconds=1),
)
"""The families that k2-decomposed takes over as they are."""

LONG_LIST = LargeFamily(
    "a long list", _long_list, (1100,), (2**16 + 2,), quantities=(LIST,), is_slow=True, seconds=0.3
)
HIGH_RANKS = LargeFamily(
    "high ranks",
    _high_ranks,
    (2**31 + 9, MAX_PARAMETER),
    count=3,
    is_random=True,
    least=200,
    seconds=0.03,
)

FAMILIES = (LONG_LIST, *GADGETS, THICKET, BUSH, HIGH_RANKS, SPREAD, PROFILED)
