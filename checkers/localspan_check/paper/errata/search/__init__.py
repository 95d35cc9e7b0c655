"""The search for witnesses. It makes no choice that the seed does not fix."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import astuple, replace
from itertools import islice
from random import Random

from localspan_check.paper.errata.admissible import has_paper_thresholds, objection, paper_params
from localspan_check.paper.errata.catalogue import Effect, Erratum
from localspan_check.paper.errata.reading import Defect
from localspan_check.paper.errata.search import aimed, every, smt
from localspan_check.paper.errata.search.smt import UndecidedError
from localspan_check.run.shrink import shrink
from localspan_spec.model.case import Case
from localspan_spec.model.case_format import dumps
from localspan_spec.model.graph import Graph
from localspan_spec.model.params import K2Params, Params, Spanner3Params, Spanner5Params
from localspan_spec.model.tapes import K2Tape, Spanner5Tape

__all__ = ["UndecidedError", "none_below", "paper_witness", "smallest_witness"]

_BY_SOLVER = (Defect.CENTER_EDGE, Defect.BUCKET_WITNESS)
_SOLVER_SIZES = range(3, 13)
_PAPER_SIZES = {"spanner3": (4, 9, 16), "spanner5": (8, 27, 64), "k2": (3, 4, 5, 6, 8, 125)}
"""Squares and cubes need no rounding. From 7 to 93, the paper makes every vertex a center."""

_DRAWS = 12_000
_PAPER_DRAWS = 2000

_FINDS = {"spanner3": 12, "spanner5": 12, "k2": 40}
_PAPER_FINDS = 2
"""Drawing stops after this many witnesses. Each is shrunk, and the least is taken."""

_MOST_EXHAUSTED = 3


def _size(case: Case) -> tuple[int, int, int, str]:
    return case.graph.n, len(case.graph.edges), sum(astuple(case.params)), dumps(case)


def _least(cases: Iterable[Case], is_witness: Callable[[Case], bool], finds: int) -> Case | None:
    found = islice(filter(is_witness, cases), finds)
    shrunk = (shrink(case, lambda smaller, _: is_witness(smaller)).case for case in found)
    return min(shrunk, key=_size, default=None)


def _drawn(erratum: Erratum, random: Random, n: int, params: Params) -> Case:
    if isinstance(params, Spanner3Params):
        return aimed.spanner3_case(random, n, params)
    if isinstance(params, K2Params):
        return aimed.k2_case(random, n, params)
    assert isinstance(params, Spanner5Params)
    core = aimed.PLANTED.get(erratum.id) or aimed.random_core(random)
    return aimed.spanner5_case(random, core, params)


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
    """The quicker formula first; the other is needed only if its model rests on another defect."""
    for n, params in grid:
        if case := smt.overstretched_case(erratum.id, n, params, isolated=False):
            yield case
            yield from filter(None, [smt.overstretched_case(erratum.id, n, params, isolated=True)])


def smallest_witness(erratum: Erratum, seed: int = 0) -> Case | None:
    """The least witness found, by vertices and then edges. No single removal leaves a witness."""
    random = Random(f"{erratum.id}/{seed}")

    def is_witness(case: Case) -> bool:
        return objection(erratum, case) is None

    if erratum.id in _BY_SOLVER:
        grid = ((n, params) for n in _SOLVER_SIZES for params in _one_bucket(n))
        return _least(_solved(erratum, grid), is_witness, 1)
    cases = (
        _drawn(erratum, random, random.randint(3, 6), _small_params(erratum.algorithm, random))
        for _ in range(_DRAWS)
    )
    return _least(cases, is_witness, _FINDS[erratum.algorithm])


def _padded(case: Case, n: int) -> Case:
    """With isolated vertices up to `n`, which change the thresholds and nothing else."""
    own, added, tape = case.graph.vertices, range(case.graph.n, n), case.tape
    empty, zeros = ((),) * len(added), (0,) * len(added)
    if isinstance(tape, Spanner5Tape):
        tape = replace(tape, samples=(*(tape.samples[v] for v in own), *empty))
    if isinstance(tape, K2Tape):
        centers = frozenset([*(v for v in own if v in tape.centers), *added])
        ranks = (*(tape.ranks[v] for v in own), *zeros)
        tape = K2Tape(centers, tape.marked, ranks, (0,) * len(ranks))
    return replace(case, graph=Graph(case.graph.neighbors + empty), tape=tape)


def _paper_witness_on(erratum: Erratum, n: int, random: Random) -> Case | None:
    # With k = 2, `lowest` exceeds what a small graph can offer, and ranks decide nothing.
    params = paper_params(erratum.algorithm, n, 3 if erratum.id is Defect.CENTER_RANK else 2)

    def is_witness(case: Case) -> bool:
        if case.params != params or objection(erratum, case):
            return False
        return case.graph.n > n or has_paper_thresholds(_padded(case, n))

    if erratum.id in _BY_SOLVER and isinstance(params, Spanner3Params):
        found = _least(_solved(erratum, [(n, params)]), is_witness, 1)
    else:
        # A long detour is rarer than any other failure.
        draws = _DRAWS if erratum.effect is Effect.STRETCH else _PAPER_DRAWS
        cases = (_drawn(erratum, random, n, params) for _ in range(draws))
        found = _least(cases, is_witness, _PAPER_FINDS)
    return _padded(found, n) if found and found.graph.n <= n else None


def paper_witness(erratum: Erratum, seed: int = 0) -> Case | None:
    """A witness with the paper's thresholds, for the least n at which one is found."""
    random = Random(f"{erratum.id}/paper/{seed}")
    found = (_paper_witness_on(erratum, n, random) for n in _PAPER_SIZES[erratum.algorithm])
    return next(filter(None, found), None)


def none_below(erratum: Erratum, n: int) -> str | None:
    """How it was shown that no witness has fewer than `n` vertices; None if it was not."""
    if erratum.id in _BY_SOLVER:
        # Isolated vertices stand for smaller graphs, and shorter buckets only add edges.
        grid = _one_bucket(n - 1)
        solved = (smt.overstretched_case(erratum.id, n - 1, p, isolated=False) for p in grid)
        return None if any(solved) else "z3"
    enumerate_cases = {"spanner3": every.spanner3_cases, "k2": every.k2_cases}
    if erratum.algorithm not in enumerate_cases or n - 1 > _MOST_EXHAUSTED:
        return None
    cases = (case for size in range(1, n) for case in enumerate_cases[erratum.algorithm](size))
    return "exhausted" if all(objection(erratum, case) for case in cases) else None
