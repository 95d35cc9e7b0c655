"""A user's implicit graphs, formulas or stores, of which a few edges are asked."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import product

from localspan_check.algorithms.registry import entry_named
from localspan_check.choices import SeededChoices
from localspan_check.engines.declared import vacuous_bounds
from localspan_check.engines.real import profiles_of
from localspan_check.generate.large_cases import with_edges_of_every_rule
from localspan_check.harness.case import OracleCase
from localspan_check.harness.expectation import reference_answer
from localspan_check.harness.graphs import ImplicitGraph
from localspan_check.harness.implementation import REFERENCE
from localspan_check.harness.level import Level
from localspan_check.harness.selection import Listed, telling_edge
from localspan_check.run.examine import examine
from localspan_check.run.outcome import Finding, Outcome
from localspan_check.run.tasks import Plan, Request, Task
from localspan_check.status import Status
from localspan_spec.model.algorithms import algorithm_named
from localspan_spec.model.errors import InputError
from localspan_spec.model.graph import Edge
from localspan_spec.model.recipe import Profile

_MOST_ASKED = {Level.QUICK: 60, Level.STANDARD: 400, Level.DEEP: 10_000}
_WORK_LIMITS = {Level.QUICK: 100_000, Level.STANDARD: 1_000_000, Level.DEEP: 20_000_000}


def plan_on(request: Request, graphs: Sequence[ImplicitGraph]) -> Plan:
    """Plan each algorithm under each profile, on each of these graphs."""
    for graph, algorithm in product(graphs, request.algorithms):
        most, reason, _ = request.implementation.most_vertices(algorithm)
        if graph.n > most or not graph.edge_count:
            fault = (
                f"{algorithm} gets at most {most:,}, since {reason}"
                if graph.edge_count
                else "no edge"
            )
            raise InputError(f"{graph.name} has {graph.n:,} vertices, and {fault}")
    # In valid mode the parameters are only hints.
    is_exact = request.implementation.follows_specification
    tasks = [
        Task(
            f"huge/{graph.name} {graph.digest}/{algorithm}/{profile}",
            partial(_run, request, graph.name, algorithm, profile),
            3,
        )
        for graph, algorithm in product(graphs, request.algorithms)
        for profile in (profiles_of(algorithm) if is_exact else [request.recipe.profile])
    ]
    coverage = f"sampled: a few edges of {', '.join(graph.name for graph in graphs)}"
    if is_exact:
        coverage += ", under each profile"
    gaps = ["on a formula or a large store: all but the few edges that were asked"]
    return Plan("huge", coverage, tasks, False, not_covered=gaps)


def _run(request: Request, name: str, algorithm: str, profile: Profile) -> Outcome:
    implementation, outcome, work_limit = (
        request.implementation,
        Outcome(),
        _WORK_LIMITS[request.level],
    )
    recipe = replace(request.recipe, profile=profile)
    case = OracleCase.seeded(algorithm_named(algorithm), ImplicitGraph.open(name), recipe)
    origin = f"{name}, {profile} profile, seed {request.seed}"
    if not implementation.follows_specification:
        examined = examine(case, implementation)
        if outcome.record(examined, origin) and examined.trial and examined.trial.declared:
            outcome.declared.append(examined.trial.declared)
            outcome.findings += vacuous_bounds(outcome.declared, implementation)
        return outcome
    if case.solvable is not None:
        case = with_edges_of_every_rule(entry_named(algorithm), case, _MOST_ASKED[request.level])
    elif implementation is REFERENCE:
        detail = (
            "the graph is too large for the specification, and the reference is no test of itself"
        )
        return Outcome(findings=[Finding(name, Status.INCONCLUSIVE, detail)])
    else:
        case = replace(case, asked=_affordable(case, request))
    outcome.record(examine(case, implementation, edges=Listed(work_limit)), origin)
    return outcome


def _affordable(case: OracleCase, request: Request) -> list[Edge]:
    """As many edges as the reference answers within the work limit, and at least one."""
    choices, spent = SeededChoices("huge", request.seed), 0
    edges: list[Edge] = []
    while len(edges) < _MOST_ASKED[request.level] and spent < _WORK_LIMITS[request.level]:
        edges.append(telling_edge(case.oracle, choices))
        spent += reference_answer(case, edges[-1]).probes
    return list(dict.fromkeys(edges))
