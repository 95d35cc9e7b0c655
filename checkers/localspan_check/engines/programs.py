"""The engines `exhaustive`, `large` and `real` for a whole-graph program.

A program has no tape and makes no probes, so each of these gives it explicit graphs. Every graph
is tried several times, with other ids, lengths, orders of its edges, stretches and seeds.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import product
from typing import cast

import msgspec

from localspan.files.labelled import counted
from localspan_check.algorithms.registry import entry_named
from localspan_check.choices import Choices, SeededChoices
from localspan_check.engines.exhaustive.small_graphs import (
    edges_of,
    labelled_graphs,
    unlabelled_graphs,
)
from localspan_check.generate.graphs import disguised
from localspan_check.generate.hard_graphs import HARD_FAMILIES, as_built, barely_needed
from localspan_check.harness.coverage import CoverageGoal, Measure
from localspan_check.harness.level import Level
from localspan_check.harness.programs import Domain, GlobalProgram
from localspan_check.harness.results import Property
from localspan_check.run.examine import examine
from localspan_check.run.outcome import Outcome
from localspan_check.run.tasks import Plan, Request, Task
from localspan_check.words import decimal
from localspan_spec.model.algorithms import ANY_SPANNER
from localspan_spec.model.case import Case
from localspan_spec.model.graph import Graph
from localspan_spec.model.randomness import MAX_VERTICES

_STRETCHES = tuple(map(Fraction, ["1", "1.5", "2", "3", "5"]))
_ON_HARD_GRAPHS = tuple(map(Fraction, ["3", "5", "2", "3", "7", "1.5", "4", "3", "2.5"]))
_LABELLED = {Level.QUICK: 4, Level.STANDARD: 5, Level.DEEP: 5}
_UNLABELLED = {Level.QUICK: 6, Level.STANDARD: 7, Level.DEEP: 8}
_DRAWS = {Level.QUICK: 2, Level.STANDARD: 6, Level.DEEP: 60}
"""The runs on each hard graph, and for each stretch on a graph of the user's."""
_CASES_PER_TASK = 500
_CYCLES = 100
_LONGEST_CYCLE = 2000
_EDGES_IN_ORDER = {"order": 1}


def _domain(request: Request) -> Domain:
    return cast("GlobalProgram", request.implementation).domain


def _stretches(request: Request, wanted: Sequence[Fraction]) -> Sequence[Fraction]:
    domain = _domain(request)
    return domain.stretches or list(dict.fromkeys(map(domain.stretch_for, wanted)))


def _case(choices: Choices, graph: Graph, stretch: Fraction) -> Case:
    case = entry_named(ANY_SPANNER.name).generate_on(choices, graph)
    terms = {"numerator": stretch.numerator, "denominator": stretch.denominator}
    return replace(case, params=replace(case.params, **terms))


def _examined(request: Request, cases: Iterable[Case], origin: str) -> Outcome:
    outcome = Outcome()
    for case in cases:
        if not outcome.record(examine(case, request.implementation), origin, situations=False):
            break
    return outcome


def plan_exhaustive(request: Request) -> Plan:
    """Plan every labelled graph up to a size, and every isomorphism class up to a greater one."""
    most = _domain(request).max_n or MAX_VERTICES
    labelled, unlabelled = (min(most, sizes[request.level]) for sizes in (_LABELLED, _UNLABELLED))
    stretches = _stretches(request, _STRETCHES)
    graphs = [graph for n in range(1, labelled + 1) for graph in labelled_graphs(n)]
    for n in range(labelled + 1, unlabelled + 1):
        graphs += [Graph.from_edges(n, edges_of(n, code)) for code in unlabelled_graphs(n)]
    step = max(1, _CASES_PER_TASK // len(stretches))
    tasks = [
        Task(f"exhaustive/{start}", partial(_on_small, request, graphs[start : start + step]), 0.6)
        for start in range(0, len(graphs), step)
    ]
    summary = (
        f"exhausted: labelled graphs on up to {labelled} vertices, and unlabelled ones on up to "
        f"{unlabelled}; lengths and seeds sampled"
    )
    coverage = f"{summary}; each at the stretches {', '.join(map(decimal, stretches))}"
    return Plan("exhaustive", coverage, tasks, generated=False, summary=summary)


def _on_small(request: Request, graphs: Sequence[Graph]) -> Outcome:
    def cases() -> Iterator[Case]:
        for graph, stretch in product(graphs, _stretches(request, _STRETCHES)):
            choices = SeededChoices("small", request.seed, graph.neighbors, stretch)
            if graph.n > _LABELLED[request.level]:
                graph, _ = disguised(choices, graph.n, graph.edges)
            yield _case(choices, graph, stretch)

    return _examined(request, cases(), f"exhaustive search, seed {request.seed}")


def plan_large(request: Request) -> Plan:
    """Plan a few runs on each hard graph, at each size that the program takes."""
    most, tasks = _domain(request).max_n or MAX_VERTICES, list[Task]()
    for name, family in HARD_FAMILIES.items():
        sizes = family.sizes if request.level is Level.QUICK else (*family.sizes, family.larger)
        for n in dict.fromkeys(max(16, min(size, most)) for size in sizes):
            work = partial(_on_hard, request, name, n, len(tasks))
            tasks.append(Task(f"large/{name}/{n}", work, 0.2 * _DRAWS[request.level]))
    # The sampled cycles are built for other stretches than those that the user has listed.
    for stretch in (t for t in _domain(request).stretches if t <= min(most - 2, _LONGEST_CYCLE)):
        tasks.insert(0, Task(f"large/cycles/{stretch}", partial(_on_cycles, request, stretch), 0.1))
    summary = "sampled: dense, high-girth and disconnected graphs, grids, hubs and long paths"
    runs = _DRAWS[request.level] + 1
    coverage = f"sampled: {runs} runs for each size of {', '.join(HARD_FAMILIES)}"
    return Plan(
        "large",
        coverage,
        tasks,
        False,
        summary,
        answers_for=(Property.SIZE,),
        goals=_size_goals(request),
    )


def _size_goals(request: Request) -> list[CoverageGoal]:
    """A declared size may be loose on all small graphs, so any case of the run may show it."""
    if Property.SIZE in request.implementation.waived:
        return []
    return [CoverageGoal(ANY_SPANNER.name, Measure.NON_VACUOUS, Property.SIZE)]


def _on_cycles(request: Request, stretch: Fraction) -> Outcome:
    draws = (SeededChoices("cycle", request.seed, stretch, draw) for draw in range(_CYCLES))
    cases = (_case(choices, barely_needed(choices, stretch), stretch) for choices in draws)
    return _examined(request, cases, f"a cycle with a barely needed edge, seed {request.seed}")


def _on_hard(request: Request, name: str, n: int, turn: int) -> Outcome:
    domain = _domain(request)

    def cases() -> Iterator[Case]:
        for draw in range(_DRAWS[request.level]):
            choices = SeededChoices("hard", request.seed, name, n, draw)
            pairs = HARD_FAMILIES[name].pairs(choices, n)
            wanted = _ON_HARD_GRAPHS[(2 * turn + draw) % len(_ON_HARD_GRAPHS)]
            stretch = domain.stretch_for(wanted, turn + draw)
            yield _case(choices, disguised(choices, n, pairs)[0], stretch)
            if draw == 0:
                orderly = _case(choices, as_built(n, pairs), stretch)
                yield replace(orderly, params=replace(orderly.params, **_EDGES_IN_ORDER))

    return _examined(request, cases(), f"the graph '{name}' on {n:,} vertices, seed {request.seed}")


def plan_on(request: Request, graphs: Mapping[str, tuple[Graph, Sequence[str]]]) -> Plan:
    """Plan several seeds at each stretch, on these graphs with their own lengths and labels."""
    stretches = _stretches(request, _STRETCHES)
    tasks = [
        Task(f"real/{name}/{stretch}", partial(_on_given, request, name, *given, stretch), 0.1)
        for (name, given), stretch in product(graphs.items(), stretches)
    ]
    summary = f"sampled: {_DRAWS[request.level]} seeds for each stretch"
    coverage = f"{summary} of {', '.join(map(decimal, stretches))}, on {', '.join(graphs)}"
    changed = [
        f"{name} as it is; it was changed to suit what the program supports"
        for name, (graph, _) in graphs.items()
        if _is_changed(request, graph)
    ]
    summary += f", on {counted(len(graphs), 'graph')}"
    return Plan("real", coverage, tasks, False, summary, changed, _size_goals(request))


def _is_changed(request: Request, graph: Graph) -> bool:
    """Whether the program gets another graph. To be given no lengths is no change."""
    graph = graph if _domain(request).weighted else Graph(graph.neighbors)
    case = replace(_case(SeededChoices("given"), Graph(()), Fraction(3)), graph=graph)
    return request.implementation.adapted(case).graph is not graph


def _on_given(
    request: Request, name: str, graph: Graph, labels: Sequence[str], stretch: Fraction
) -> Outcome:
    def cases() -> Iterator[Case]:
        for draw in range(_DRAWS[request.level]):
            choices = SeededChoices("given", request.seed, stretch, draw)
            yield replace(_case(choices, Graph(()), stretch), graph=graph)

    outcome = _examined(request, cases(), f"{name}, seed {request.seed}")
    outcome.counterexamples = [
        msgspec.structs.replace(failure, labels=tuple(labels[: _domain(request).max_n]))
        for failure in outcome.counterexamples
    ]
    return outcome
