"""Large cases of baswana-sen."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise

from localspan_check.algorithms.baswana_sen import mutants
from localspan_check.choices import Choices
from localspan_check.generate import quantities
from localspan_check.generate.families import Builder, BuiltCase, EntryLike, LargeFamily, hard_case
from localspan_check.generate.large_cases import PROFILED, SPREAD, under_ids
from localspan_check.generate.quantities import DEGREE
from localspan_check.harness.case import OracleCase
from localspan_check.harness.graphs import Mostly
from localspan_spec.model.algorithms import BASWANA_SEN
from localspan_spec.model.case import Case
from localspan_spec.model.graph import Edge, Vertex, edge
from localspan_spec.model.params import BaswanaSenParams
from localspan_spec.model.tapes import BaswanaSenTape

ROUNDS = replace(quantities.parameter("k", 2**7 + 1), name="rounds", words="the number of rounds")
"""The number of rounds. Code may recurse on it, so its threshold is well below Python's limit."""
_DEEP_ROUNDS = replace(ROUNDS, threshold=1001, room=2)
_LIST = replace(DEGREE, threshold=2**16 + 1)
"""The degree. Every list is read whole, so its threshold cannot be much higher."""


def _case(b: Builder, k: int, levels: Mapping[Vertex, int], *asked: Edge) -> OracleCase:
    tape = BaswanaSenTape(Mostly(0, levels))
    return OracleCase(BASWANA_SEN, b.graph(), BaswanaSenParams(k), tape, asked)


def many_rounds(entry: EntryLike, choices: Choices, k: int) -> BuiltCase:
    """A case in which the ends of the asked edge first share a cluster in round k - 1."""
    return BuiltCase(choices.style((_restless, _growing))(k), {ROUNDS: k})


def _restless(k: int) -> OracleCase:
    """A case in which `u` joins a new cluster in every round but the last."""
    b = Builder()
    centers, (u, v) = b.vertices(k - 1), b.vertices(2)
    b.join(u, *centers, v)
    b.join(v, centers[-1])
    levels = {x: level for level, x in enumerate(centers, 1)} | {v: k - 2}
    return _case(b, k, levels, edge(u, v), edge(u, centers[-1]))


def _growing(k: int) -> OracleCase:
    """One cluster grows along two paths, by a vertex in each round."""
    b = Builder()
    (x,), paths = b.vertices(1), (b.vertices(k - 1), b.vertices(k - 1))
    for path in paths:
        for near, far in pairwise([x, *path]):
            b.join(near, far)
    b.join(u := paths[0][-1], v := paths[1][-1])
    levels = {w: level for path in paths for level, w in enumerate(path)}
    return _case(b, k, levels | {x: k - 1}, edge(u, v))


def many_clusters(entry: EntryLike, choices: Choices, size: int) -> BuiltCase:
    """`v` leaves beside `size` clusters, and keeps the lesser of its two edges into each.

    The far ends of those edges do not keep them: they reach the cluster of `v` through `mate`.
    """
    b = Builder()
    centers, (mate, v), lesser, greater = (b.vertices(k) for k in (size, 2, size, size))
    b.join(v, mate, *greater, *lesser)
    b.join(mate, *greater, *lesser)
    for x, *members in zip(centers, lesser, greater, strict=True):
        b.join(x, *members)
    asked = (edge(v, u) for u in (greater[-1], lesser[-1], greater[0], greater[size // 2]))
    return BuiltCase(_case(b, 2, dict.fromkeys([*centers, v], 1), *asked))


def _long_list(entry: EntryLike, choices: Choices, size: int) -> BuiltCase:
    """Both ends of the edge join the center `x`, which is the last of `size` neighbours of `u`."""
    b = Builder()
    x, v, u = b.vertices(3)
    b.join(v, u)
    b.pad(size - 1, u)
    b.join(x, u, v)
    return BuiltCase(_case(b, 2, {x: 1}, edge(u, v)), {_LIST: size})


def _long_cycle(entry: EntryLike, choices: Choices, size: int) -> BuiltCase:
    b = Builder()
    cycle = b.vertices(size)
    for u, v in pairwise([*cycle, cycle[0]]):
        b.join(u, v)
    return BuiltCase(_case(b, 3, dict.fromkeys(cycle[::3], 2), Edge(1, 2)))


def _high_levels(entry: EntryLike, choices: Choices, size: int) -> BuiltCase:
    """A source case with each level of k - 1 or more raised to `size`, which changes no answer.

    An integer that is too narrow holds such a level as 0.
    """

    def adapted(case: Case) -> Case | None:
        return case if 2 <= vars(case.params)["k"] <= 5 else None

    source, asked = hard_case(entry, choices, 10, adapted=adapted)
    graph, params, tape = source.unpack(BaswanaSenParams, BaswanaSenTape)
    levels = {v: size if tape.levels[v] >= params.k - 1 else tape.levels[v] for v in graph.vertices}
    case = under_ids(source, asked, graph.vertices, graph.n)
    return BuiltCase(replace(case, tape=BaswanaSenTape(Mostly(0, levels))))


FAMILIES = (
    LargeFamily(
        "many rounds",
        many_rounds,
        (132,),
        count=2,
        least=3,
        quantities=(ROUNDS,),
        optimisations={"each list read once": mutants.ReadsListEachRound},
    ),
    LargeFamily(
        "over 1,000 rounds",
        lambda entry, choices, k: BuiltCase(_growing(k), {_DEEP_ROUNDS: k}),
        (1030,),
        least=3,
        quantities=(_DEEP_ROUNDS,),
        needs_max_n=True,
        is_slow=True,
        seconds=0.5,
    ),
    LargeFamily("many clusters", many_clusters, (300,), (1100,), least=2),
    LargeFamily(
        "a long list", _long_list, (300, 2**16 + 9), quantities=(_LIST,), is_slow=True, seconds=0.4
    ),
    LargeFamily(
        "a long cycle",
        _long_cycle,
        (300,),
        optimisations={"only k - 1 hops": mutants.PlaysWholeComponent},
    ),
    LargeFamily(
        "high levels", _high_levels, (2**8, 2**16, 2**30), count=2, is_random=True, seconds=0.01
    ),
    SPREAD,
    PROFILED,
)
