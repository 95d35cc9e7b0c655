"""The statistical claims of k2: few centers and marks, yet enough, and short chains of moves."""

from dataclasses import replace
from math import ceil, comb, e, exp, log
from random import Random

import numpy as np
from numpy.typing import NDArray

from localspan_check.statistical.biases import (
    FACTOR,
    FEW_CENTERS,
    MANY_CENTERS,
    NO_CENTERS,
    changing,
    scaling,
)
from localspan_check.statistical.experiments import (
    COMPACT_ONLY,
    FALSE_ALARM_RATE,
    SHARE_KEPT,
    Experiment,
    Setting,
    StatisticalClaim,
    TapeLaw,
)
from localspan_check.statistical.regular_graphs import DENSE, regular, regular_lists, whole_size
from localspan_check.statistical.tails import at_least, no_head
from localspan_spec.algorithms import k2
from localspan_spec.algorithms.k2_cells import search
from localspan_spec.bounds.k2 import moves
from localspan_spec.model.graph import Graph
from localspan_spec.model.params import K2Params
from localspan_spec.model.rates import K2DecomposedRates, K2Rates
from localspan_spec.model.rules import Kind
from localspan_spec.model.sampling import CERTAIN, SPREAD, Coins
from localspan_spec.model.tapes import K2Tape

SEEDS = 40


def cell_rates(plan: TapeLaw) -> tuple[K2Params, float, float]:
    """The parameters, a vertex's chance to be a center, and a center's to be marked."""
    rates = plan.rates.inner if isinstance(plan.rates, K2DecomposedRates) else plan.rates
    assert isinstance(plan.params, K2Params)
    assert isinstance(rates, K2Rates)
    return plan.params, rates.center_chance / CERTAIN, rates.mark_chance / CERTAIN


def _plan(setting: Setting, factor: int = 1) -> TapeLaw:
    return setting.plan(setting.n * factor, setting.n * factor - 1)


def cell_count(setting: Setting) -> Experiment:
    """The experiment on the number of centers, which is binomial."""
    plan = _plan(setting, 2)
    _, center, _ = cell_rates(plan)
    return Experiment.of_worst(
        plan,
        lambda tape, _: sum(v in tape.centers for v in range(plan.n)),
        setting.effort,
        lambda t: at_least(t, plan.n, center, plan.wise),
    )


def marked_count(setting: Setting) -> Experiment:
    """The experiment on the number of marked cells. Each takes two draws, halving independence."""
    plan = _plan(setting, 2)
    _, center, mark = cell_rates(plan)
    return Experiment.of_worst(
        plan,
        lambda tape, _: sum(v in tape.marked for v in range(plan.n)),
        setting.effort,
        lambda t: at_least(t, plan.n, center * mark, plan.wise and plan.wise // 2),
    )


def stranded(setting: Setting) -> Experiment:
    """The experiment on the share of stranded vertices, where each has `ball` - 1 neighbours."""
    plan = _plan(setting)
    params, center, _ = cell_rates(plan)
    graph = regular_lists(plan.n, params.ball - 1)

    def observe(tape: K2Tape, random: Random) -> float:
        return search(graph, params, tape, random.randrange(graph.n)) is Kind.STRANDED

    mean = no_head(params.ball, center, plan.wise)
    return Experiment.of_average(plan, observe, SEEDS * setting.effort, mean)


def unengaged(setting: Setting) -> Experiment:
    """The experiment on the chance that none of ln n / p cells is marked, each with chance p."""
    plan = _plan(setting)
    _, _, mark = cell_rates(plan)
    around = min(plan.n, ceil(log(plan.n) / mark))

    def observe(tape: K2Tape, random: Random) -> float:
        assert isinstance(tape.marked, Coins)
        marks = replace(tape.marked, among=None)
        return not any(cell in marks for cell in random.sample(range(plan.n), around))

    mean = no_head(around, mark, plan.wise)
    return Experiment.of_average(plan, observe, SEEDS * setting.effort, mean)


def most_moves(setting: Setting) -> Experiment:
    """The experiment on the longest chain of moves from vertex 0 of `ladder`, over random ranks."""
    plan = _plan(setting, 2)
    params, _, _ = cell_rates(plan)
    graph, marked = ladder(plan.n, params.lowest + params.lowest // 2)
    given = K2Tape(graph.vertices, marked, ranks=graph.vertices, levels=graph.vertices)
    s = k2.structure(graph, params, given)
    foot = s.cluster_of[0]
    cells = s.boundary[foot]

    def observe(tape: K2Tape, _: Random) -> float:
        ranked = replace(given, ranks={cell: tape.ranks[cell] for cell in cells})
        lowest = k2.lowest_common_cells(params, ranked, s.boundary, s.engaged)
        run = replace(s, tape=ranked, lowest=lowest)
        return max(moves(run, foot, cell) for cell in cells)

    count = len(cells)
    # Each seed spends the chance of a tie out of the false-alarm rate, whatever the limit.
    most_seeds = int(0.75 * FALSE_ALARM_RATE / tied_ranks(count))
    return Experiment.of_worst(
        plan,
        observe,
        min(2 * setting.effort, most_seeds),
        lambda t: count * moves_at_least(t, count, params.lowest) + tied_ranks(count),
    )


LARGE_K = 6
"""The k of the size experiment. With less, n^(1 + 1/k) log² n exceeds the edges of its graph."""


def k2_size(setting: Setting) -> Experiment:
    """The experiment on the size of k2, on a graph in which every degree is at least `ball`."""
    graph = regular(DENSE, DENSE // 2)
    plan = setting.plan(graph.n, graph.max_degree, LARGE_K)
    return whole_size(setting, plan, graph, expected_edges(plan, graph.degrees))


def expected_edges(plan: TapeLaw, degrees: NDArray[np.int64]) -> float:
    """The expected size of k2, if no degree is below `ball`; so no cell is deeper than 1.

    There are s clusters: one for each center, and the extra ones of `bounds.k2.cluster_count`. A
    share p of them is marked, and each pair of a cluster and a marked one costs 1 + `lowest`
    edges. A cluster beside x cells keeps x edges with chance (1 - p)^x, so at most 1/(ep).
    """
    params, center, mark = cell_rates(plan)
    least, most, n = int(degrees.min()), int(degrees.max()), plan.n
    if least + 1 < params.ball:
        return int(degrees.sum()) / 2
    clusters = n * center + ((most - 1).bit_length() + 1) * (n // (params.cluster_size + 1))
    clusters_squared = clusters**2 + n * center * (1 - center)
    between = clusters_squared * mark * (1 + params.lowest) + clusters / (e * mark)
    return n + between + int(degrees.sum()) * no_head(least + 1, center, None)


def ladder(n: int, width: int) -> tuple[Graph, range]:
    """A graph on which ranks alone decide how long a chain of moves is, and its marked vertices.

    Every vertex is to be a cell. Vertex 0 is joined to rungs of `width` vertices each. A marked
    vertex is joined to each rung and the next, and the first of the two is engaged with it. So a
    chain climbs one rung with each move, for as long as the next rung has lower ranks.
    """
    rungs = (n - 1) // (width + 1)
    edges = []
    for place in range(rungs * width):
        v, rung = 1 + place, place // width
        edges += [(0, v), (v, n - 1 - rung), (v, n - 1 - max(rung - 1, 0))]
    return Graph.from_edges(n, edges), range(n - rungs, n)


def moves_at_least(moves: int, cells: int, lowest: int) -> float:
    """A bound on the chance that one chain among `cells` independent ranks has so many moves.

    Each move takes the least of `lowest` or more fresh ranks below the present one, which divides
    the s-th moment of the rank by C(lowest + s, s). The last move needs `lowest` ranks below it.

    For ranks uniform in [0, 1], that moment starts at 1 / (s + 1). By Markov's inequality on sets
    of s cells, `lowest` lie below a rank r with chance at most C(cells, s) r^s / C(lowest, s).
    The product holds for each s up to `lowest`, and the best is taken. With s = 1 and `lowest` at
    least n^(1/k), it gives O(k) moves with high probability.
    """
    if moves <= 0:
        return 1.0
    if lowest >= cells:
        return 0.0
    exponent = min(
        log(comb(cells, s))
        - log(comb(lowest, s) * (s + 1))
        - (moves - 1) * log(comb(lowest + s, s))
        for s in range(1, lowest + 1)
    )
    return exp(min(exponent, 0))


def tied_ranks(cells: int) -> float:
    """A bound on the chance that two cells draw the same rank."""
    return comb(cells, 2) / SPREAD


class _Descending:
    def __getitem__(self, v: int) -> int:
        return -v


FEW_MARKS = scaling("too few marks", "marked", 1 / FACTOR)


MANY_MARKS = scaling("too many marks", "marked", FACTOR)


DESCENDING_RANKS = changing("ranks in descending order", "ranks", lambda _: _Descending())


CELL_CLAIMS = (
    StatisticalClaim("cells", "number of cells", cell_count, (MANY_CENTERS,)),
    StatisticalClaim("marked-cells", "number of marked cells", marked_count, (MANY_MARKS,)),
    StatisticalClaim("stranded", "share of vertices stranded", stranded, (FEW_CENTERS,)),
    StatisticalClaim("unengaged", "share of wide clusters unengaged", unengaged, (FEW_MARKS,)),
    StatisticalClaim(
        "moves",
        "most moves t",
        most_moves,
        (DESCENDING_RANKS,),
        needs_full_independence=True,
    ),
)
SIZE_CLAIM = StatisticalClaim(
    "size", SHARE_KEPT, k2_size, (NO_CENTERS,), needs_full_independence=True, profiles=COMPACT_ONLY
)
CLAIMS = (*CELL_CLAIMS, SIZE_CLAIM)
