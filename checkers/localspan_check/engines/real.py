"""Real graphs under both profiles: those that networkx ships, or a user's own."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import msgspec

from localspan.array_graph import ArrayGraph
from localspan.files.labelled import counted
from localspan_check.engines import programs
from localspan_check.harness.level import Level
from localspan_check.harness.results import Property
from localspan_check.harness.selection import ALL_EDGES, Stratified
from localspan_check.harness.trial import Trial
from localspan_check.run.examine import Examination, examine
from localspan_check.run.outcome import GraphRun, Outcome
from localspan_check.run.tasks import Plan, Request, Task
from localspan_spec.model.algorithms import algorithm_named
from localspan_spec.model.case import Case
from localspan_spec.model.errors import TooLargeError
from localspan_spec.model.graph import Edge, Graph
from localspan_spec.model.recipe import Profile

_SHIPPED = (
    "karate_club_graph",
    "florentine_families_graph",
    "davis_southern_women_graph",
    "les_miserables_graph",
)
"""Graphs that networkx ships. The last costs more than the rest, so the quick level omits it."""

_MOST_VERTICES = 1_000_000
_MOST_EDGES = 5_000_000

_WORK_LIMITS: Mapping[Level, int] = {
    Level.QUICK: 100_000,
    Level.STANDARD: 400_000,
    Level.DEEP: 20_000_000,
}
"""The probes after which no further edge is asked, for one algorithm under one profile."""


_WORK_LIMIT_IF_SLOW = 5000
"""The work limit of a slow implementation on the graphs of networkx, at the quick level."""


class RealGraph(NamedTuple):
    """A graph, with what its file calls the vertices."""

    graph: ArrayGraph
    labels: Sequence[str] = ()


def plan(request: Request) -> Plan:
    """Plan the graphs that networkx ships. They are small, so every edge is asked."""
    import networkx as nx

    graphs = {}
    for name in _SHIPPED[:-1] if request.level is Level.QUICK else _SHIPPED:
        G = nx.convert_node_labels_to_integers(getattr(nx, name)(), ordering="sorted")
        lengths = {(u, v): length for u, v, length in G.edges(data="weight", default=1)}
        graph = Graph.from_edges(len(G), G.edges).with_lengths(lengths)
        graphs[name.removesuffix("_graph")] = RealGraph(ArrayGraph.from_graph(graph))
    if request.level is Level.QUICK and request.selection.is_sample:
        return plan_on(request, graphs, all_edges=False, work_limit=_WORK_LIMIT_IF_SLOW)
    return plan_on(request, graphs, all_edges=True)


def plan_on(
    request: Request,
    graphs: Mapping[str, RealGraph],
    *,
    all_edges: bool,
    work_limit: int = 0,
) -> Plan:
    """Plan each algorithm under each profile, on each of these graphs."""
    for name, (graph, _) in graphs.items():
        if graph.n > _MOST_VERTICES or graph.edge_count > _MOST_EDGES:
            raise TooLargeError(
                f"{name} has {graph.n:,} vertices and {graph.edge_count:,} edges, and the "
                f"specifications take at most {_MOST_VERTICES:,} and {_MOST_EDGES:,}; "
                "`build` and `verify` work on larger graphs"
            )
    if not request.implementation.answers_queries:
        lists = {name: (graph.to_graph(), labels) for name, (graph, labels) in graphs.items()}
        return programs.plan_on(request, lists)
    tasks = [
        Task(
            f"real/{name}/{algorithm}/{profile}",
            partial(
                _run,
                request,
                name,
                graph,
                labels,
                algorithm,
                profile,
                0 if all_edges else work_limit or _WORK_LIMITS[request.level],
            ),
            cost=min(5.0, graph.edge_count / 2000),
        )
        for name, (graph, labels) in graphs.items()
        for algorithm in request.algorithms
        for profile in profiles_of(algorithm)
    ]
    asked = "every edge asked" if all_edges else "stretch on every edge"
    coverage = f"sampled: one seeded tape for each profile on {', '.join(graphs)}; {asked}"
    summary = f"sampled: {counted(len(graphs), 'graph')}, one tape for each profile; {asked}"
    return Plan("real", coverage, tasks, False, summary)


def profiles_of(algorithm: str) -> list[Profile]:
    """The profiles to try. They differ only in sampling rates, which greedy does not have."""
    return [Profile.COMPACT] if algorithm_named(algorithm).takes_lengths else list(Profile)


def _run(
    request: Request,
    name: str,
    graph: ArrayGraph,
    labels: Sequence[str],
    algorithm: str,
    profile: Profile,
    work_limit: int,
) -> Outcome:
    recipe = replace(request.recipe, profile=profile)
    named = algorithm_named(algorithm)
    lists = (graph if named.takes_lengths else replace(graph, lengths=None)).to_graph()
    case = Case.seeded(named, lists, recipe)
    # Only the specification can stand in for the edges that a sample leaves out.
    is_sampled = work_limit and request.implementation.follows_specification
    edges = Stratified(work_limit, seed=request.seed) if is_sampled else ALL_EDGES
    examined = examine(case, request.implementation, edges=edges)
    outcome = Outcome()
    origin = f"{name}, {profile} profile, seed {request.seed}"
    if outcome.record(examined, origin, situations=False):
        outcome.runs += _measured(examined, name, profile)
    outcome.counterexamples = [
        msgspec.structs.replace(counterexample, labels=tuple(labels))
        for counterexample in outcome.counterexamples
    ]
    return outcome


def _measured(examined: Examination, name: str, profile: Profile) -> list[GraphRun]:
    case, trial = examined.case, examined.trial
    if trial is None or Property.STRETCH not in examined.results:
        return []
    stretch, stretched = _worst_stretch(trial)
    bound = trial.bounds.stretch(stretched) if stretched else 1
    costliest = max(trial.fresh, key=lambda asked: asked.reply.probes, default=None)
    used = {rule for rules in (trial.specified or {}).values() for rule in rules}
    rules = () if trial.specified is None else case.algorithm.rules
    run = GraphRun(
        name,
        case.algorithm.name,
        profile.value,
        edges=case.graph.edge_count,
        asked=len(trial.forward),
        kept=len(trial.kept),
        size_bound=trial.bounds.size,
        stretch=stretch,
        stretch_bound=int(bound) if bound == int(bound) else float(bound),
        probes=costliest.reply.probes if costliest else 0,
        probe_budget=trial.budgets[costliest.edge] if costliest else 0,
        unused_rules=tuple(rule.value for rule in rules if rule not in used),
    )
    return [run]


def _worst_stretch(trial: Trial) -> tuple[float | None, Edge | None]:
    """The greatest stretch, and an edge that has it. If nothing is dropped, the stretch is 1."""
    if trial.case.algorithm.takes_lengths:
        if worst := trial.worst_detour:
            return float(worst.stretch), worst.edge
    elif detours := trial.detours:
        longest = max(detours, key=lambda e: detours[e] or 0)
        return detours[longest], longest
    return 1, next(iter(trial.graph.edges), None)
