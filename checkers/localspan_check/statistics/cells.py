"""k2: few centers and marks, yet enough of both, and short chains of moves."""

from dataclasses import replace
from math import ceil, log
from random import Random

from localspan_check.statistics.experiments import FALSE_ALARM_RATE, Experiment, Plan, Setting
from localspan_check.statistics.graphs import ladder, regular_lists
from localspan_check.statistics.tails import at_least, moves_at_least, no_head, tied_ranks
from localspan_spec.algorithms import k2
from localspan_spec.algorithms.k2_cells import search
from localspan_spec.bounds.k2 import moves
from localspan_spec.model.params import K2Params
from localspan_spec.model.rates import K2DecomposedRates, K2Rates
from localspan_spec.model.rules import Kind
from localspan_spec.model.sampling import CERTAIN, Coins
from localspan_spec.model.tapes import K2Tape

SEEDS = 40


def cell_rates(plan: Plan) -> tuple[K2Params, float, float]:
    """The parameters, a vertex's chance to be a center, and a center's to be marked."""
    rates = plan.rates.inner if isinstance(plan.rates, K2DecomposedRates) else plan.rates
    assert isinstance(plan.params, K2Params)
    assert isinstance(rates, K2Rates)
    return plan.params, rates.center_chance / CERTAIN, rates.mark_chance / CERTAIN


def _plan(setting: Setting, factor: int = 1) -> Plan:
    return setting.plan(setting.n * factor, setting.n * factor - 1)


def cell_count(setting: Setting) -> Experiment:
    """The number of centers is binomial."""
    plan = _plan(setting, 2)
    _, center, _ = cell_rates(plan)
    return Experiment.of_worst(
        plan,
        lambda tape, _: sum(v in tape.centers for v in range(plan.n)),
        setting.effort,
        lambda t: at_least(t, plan.n, center, plan.wise),
    )


def marked_count(setting: Setting) -> Experiment:
    """So is the number of marked cells. Each takes two words, which halves the independence."""
    plan = _plan(setting, 2)
    _, center, mark = cell_rates(plan)
    return Experiment.of_worst(
        plan,
        lambda tape, _: sum(v in tape.marked for v in range(plan.n)),
        setting.effort,
        lambda t: at_least(t, plan.n, center * mark, plan.wise and plan.wise // 2),
    )


def stranded(setting: Setting) -> Experiment:
    """A stranded vertex has seen `ball` vertices and no center. Here one layer holds just that."""
    plan = _plan(setting)
    params, center, _ = cell_rates(plan)
    graph = regular_lists(plan.n, params.ball - 1)

    def observe(tape: K2Tape, random: Random) -> float:
        return search(graph, params, tape, random.randrange(graph.n)) is Kind.STRANDED

    mean = no_head(params.ball, center, plan.wise)
    return Experiment.of_average(plan, observe, SEEDS * setting.effort, mean)


def unengaged(setting: Setting) -> Experiment:
    """Whether none is marked of ln n / p given cells, such as those around one cluster."""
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
    """The longest chain from the foot of a ladder. Cells and marks are given; ranks are drawn."""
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
