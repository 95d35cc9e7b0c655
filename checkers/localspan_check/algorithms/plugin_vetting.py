"""Run-time checks that the entry of a plug-in gives results of the types that the gate expects.

A malformed result is a `PluginError`, which ends any command with status 2. An exception is caught
by `Plugin.running`: the gate reports it as a violation on the case that it examines, and every
other command ends with status 2. Each message names the package.
"""

from collections.abc import Callable, Hashable, Iterable, Mapping
from copy import copy
from dataclasses import asdict, is_dataclass, replace
from functools import partial
from math import floor, isfinite
from numbers import Real
from operator import index
from reprlib import repr as abridged
from typing import TYPE_CHECKING, Any

import msgspec

from localspan_check.algorithms.entry import Entry
from localspan_check.harness.case import Solution
from localspan_check.harness.scene import Group, Outline, Role, Scene
from localspan_spec.bounds import Bounds
from localspan_spec.model.algorithms import Algorithm
from localspan_spec.model.case import Case
from localspan_spec.model.case_format import to_document
from localspan_spec.model.graph import Edge, Graph
from localspan_spec.model.plugins import Plugin, blaming_plugins
from localspan_spec.model.recipe import Recipe
from localspan_spec.model.rules import Rule

if TYPE_CHECKING:  # It loads z3.
    from localspan_check.prover.obligation import Proofs

_TRIAL_VERTICES = 64


def vetted(entry: Entry, plugin: Plugin) -> Entry:
    """A copy of the plug-in's entry that checks each result as it is made."""
    with blaming_plugins():
        _vet_profile(entry.algorithm, plugin)
    for name, is_met in entry.coverage_goals.items():
        if not (isinstance(name, str) and callable(is_met)):
            raise plugin.error(f"has a coverage goal {name!r}, but not as a name and a function")

    def goal(is_met: Callable[[object], bool], structure: object) -> bool:
        with plugin.running():
            return bool(is_met(structure))

    checked = copy(entry)
    checked.solve = partial(_solution, entry, plugin)
    checked.generate = partial(_case, entry.algorithm, plugin, entry.generate)
    checked.generate_on = partial(_case, entry.algorithm, plugin, entry.generate_on)
    checked.coverage_goals = {name: partial(goal, f) for name, f in entry.coverage_goals.items()}
    checked.scene_of = partial(_scene, entry, plugin)
    checked.proofs = partial(_proofs, entry, plugin)
    return checked


def _vet_profile(algorithm: Algorithm, plugin: Plugin) -> None:
    graph = Graph.from_edges(_TRIAL_VERTICES, ((0, v) for v in range(1, _TRIAL_VERTICES)))
    _, rates = algorithm.plan(graph.n, graph.max_degree, Recipe())
    try:
        msgspec.convert(asdict(rates) if is_dataclass(rates) else None, dict[str, int | list[int]])
    except msgspec.ValidationError:
        raise plugin.error(
            "has rates that are no dataclass of integers, or tuples of them"
        ) from None
    with plugin.running():
        first, *again = (to_document(Case.seeded(algorithm, graph, Recipe())) for _ in range(4))
    if any(other != first for other in again):
        raise plugin.error("gives two tapes for one seed; take all randomness from the source")


def _case(
    algorithm: Algorithm, plugin: Plugin, generate: Callable[..., Case], *given: object
) -> Case:
    with plugin.running():
        case = generate(*given)
    if not (isinstance(case, Case) and getattr(case.algorithm, "name", None) == algorithm.name):
        raise plugin.error("has a generator that does not give a Case of that algorithm")
    kinds: dict[str, type] = {
        "graph": Graph,
        "params": algorithm.params_type,
        "tape": algorithm.tape_type,
    }
    for part, kind in kinds.items():
        if not isinstance(getattr(case, part), kind):
            raise plugin.error(
                f"has a generator that gives a Case whose {part} is no {kind.__name__}"
            )
    try:
        to_document(case)
    except (TypeError, ValueError, LookupError, AttributeError) as error:
        raise plugin.error(
            f"has a generator that gives a tape which does not fit its layout and graph: {error}"
        ) from error
    return case


def _solution(entry: Entry, plugin: Plugin, case: Case) -> Solution:
    with plugin.running():
        solution = entry.solve(case)
        if not (isinstance(solution.kept, Mapping) and isinstance(solution.bounds, Bounds)):
            raise plugin.error(
                "must give `kept_by_any(...)` as its edges, and `Bounds` as its bounds"
            )
        kept = {
            _edge(plugin, pair): _rules(entry.algorithm, plugin, rules)
            for pair, rules in solution.kept.items()
        }
        return Solution(solution.structure, kept, _bounds(plugin, solution.bounds))


def _edge(plugin: Plugin, pair: Any) -> Edge:
    """A plug-in's kept pair as an `Edge`. The property `subgraph` checks that the graph has it."""
    try:
        u, v = pair
        if not (int(u) == u and int(v) == v):
            raise ValueError
    except (TypeError, ValueError, OverflowError):
        raise plugin.error(f"keeps {abridged(pair)}, which is no pair of vertices") from None
    if u > v:
        raise plugin.error(f"keeps ({u}, {v}) with its ends reversed; make it with `edge(u, v)`")
    return Edge(int(u), int(v))


def _rules(algorithm: Algorithm, plugin: Plugin, rules: object) -> tuple[Rule, ...]:
    if isinstance(rules, str) or not (isinstance(rules, Iterable) and isinstance(rules, Hashable)):
        raise plugin.error(f"keeps an edge by {abridged(rules)}, which is no tuple of rules")
    given = list(rules)
    in_order = [rule for rule in algorithm.rules if rule in given]
    if not given or given != in_order:
        raise plugin.error(
            f"keeps an edge by {', '.join(map(str, given)) or 'no rule'}, "
            f"but its rules are, in order: {', '.join(algorithm.rules)}"
        )
    return tuple(in_order)


def _bounds(plugin: Plugin, bounds: Bounds) -> Bounds:
    def whole_number(name: str, bound: object) -> int:
        # Counts are whole, so rounding a bound down changes nothing.
        if not (isinstance(bound, Real) and isfinite(bound)):
            raise plugin.error(f"has a bound on {name} that is no finite number: {bound!r:.50}")
        return index(floor(bound))

    def of_an_edge(name: str, bound: Callable[[Edge], object]) -> Callable[[Edge], int]:
        if not callable(bound):
            raise plugin.error(f"has a bound on {name} that is no function of the edge")

        def checked(e: Edge) -> int:
            with plugin.running():
                return whole_number(name, bound(e))

        return checked

    return Bounds(
        of_an_edge("stretch", bounds.stretch),
        whole_number("size", bounds.size),
        of_an_edge("probes", bounds.probes),
        None if bounds.all_neighbors is None else of_an_edge("lists", bounds.all_neighbors),
    )


def _scene(entry: Entry, plugin: Plugin, structure: object, focus: Edge | None) -> Scene:
    """The plug-in's scene, or an empty one that names its error, so the report is still written."""
    try:
        scene = entry.scene_of(structure, focus)
        groups = [Group(g.name, g.center, dict(g.members), list(g.links)) for g in scene.groups]
        roles = {v: Role(role.name, Outline(role.outline)) for v, role in scene.roles.items()}
        return replace(scene, groups=groups, roles=roles)
    except Exception as error:
        return Scene(remark=f"The scene of {plugin.package} failed: {error!r:.200}.")


def _proofs(entry: Entry, plugin: Plugin) -> list["Proofs"]:
    from localspan_check.prover.obligation import Proofs

    with plugin.running():
        given = entry.proofs()
        theories = list(given) if isinstance(given, Iterable) else None
    if theories is None or not all(isinstance(theory, Proofs) for theory in theories):
        raise plugin.error(f"has proofs that give {abridged(given)}, and not a list of Proofs")
    return theories
