"""The entry of an LCA that is checked under its own name, against the bounds that it declares.

Holding a plug-in to the types of the interface, which its author may not have checked.

The entry of each algorithm, built in or from a plug-in.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from copy import copy
from dataclasses import asdict, is_dataclass, replace
from functools import cache
from math import floor, isfinite
from numbers import Real
from operator import index
from pkgutil import resolve_name
from typing import TYPE_CHECKING, NoReturn, cast

import msgspec

from localspan.implementations import Implementation
from localspan.local.procedure import OracleProcedure
from localspan_check.algorithms.entry import Entry
from localspan_check.harness.case import Solution
from localspan_check.harness.scene import Scene
from localspan_spec.bounds import Bounds
from localspan_spec.model.algorithms import OWN, Algorithm, algorithm_named
from localspan_spec.model.case import Case
from localspan_spec.model.case_format import to_document
from localspan_spec.model.errors import InputError
from localspan_spec.model.graph import Edge, Graph
from localspan_spec.model.params import Params
from localspan_spec.model.plugins import Plugin, blaming_plugins, plugin_named
from localspan_spec.model.recipe import Recipe
from localspan_spec.model.tapes import Tape


def unspecified(algorithm: Algorithm) -> Entry:
    """It has generic cases, and nothing to compare an answer with."""

    def refuse(*given: object) -> NoReturn:
        raise InputError(f"{algorithm.name} has no specification; replay it in valid mode")

    class Missing(OracleProcedure[Params, Tape]):
        def decide(self, u: int, v: int) -> NoReturn:
            refuse()

    class Unspecified(Entry):
        lists = None

    implementation = Implementation(algorithm, Missing)
    return Unspecified(implementation, structure=refuse, kept_edges=refuse, bounds=refuse)


_TRIAL_VERTICES = 64


def vetted(entry: Entry, plugin: Plugin) -> Entry:
    """The entry, with each of its results checked as it is made."""
    algorithm = entry.algorithm
    with blaming_plugins():
        _vet_profile(algorithm, plugin)

    def own(case: Case) -> Case:
        if not (isinstance(case, Case) and case.algorithm.name == algorithm.name):
            raise plugin.error("has a generator that does not give a Case of that algorithm")
        return case

    def scene(structure: object, focus: Edge | None) -> Scene:
        # A picture is not worth the report that it is part of.
        try:
            return replace(entry.scene_of(structure, focus))
        except Exception as error:
            return Scene(remark=f"The scene of {plugin.package} failed: {error!r:.200}.")

    checked = copy(entry)
    checked.solve = lambda case: _solution(entry.solve(case), algorithm, plugin)
    checked.generate = lambda choices: own(entry.generate(choices))
    checked.generate_on = lambda choices, graph: own(entry.generate_on(choices, graph))
    checked.scene_of = scene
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
    first, *again = (to_document(Case.seeded(algorithm, graph, Recipe())) for _ in range(4))
    if any(other != first for other in again):
        raise plugin.error("gives two tapes for one seed; take all randomness from the source")


def _solution(found: Solution, algorithm: Algorithm, plugin: Plugin) -> Solution:
    def whole_number(name: str, bound: object) -> int:
        """Counts are whole, so rounding a bound down changes nothing."""
        if not (isinstance(bound, Real) and isfinite(bound)):
            raise plugin.error(f"has a bound on {name} that is no finite number: {bound!r:.50}")
        return index(floor(bound))

    def of_an_edge(name: str, bound: Callable[[Edge], object]) -> Callable[[Edge], int]:
        if not callable(bound):
            raise plugin.error(f"has a bound on {name} that is no function of the edge")
        return lambda e: whole_number(name, bound(e))

    kept, bounds = found.kept, found.bounds
    if not (isinstance(kept, Mapping) and isinstance(bounds, Bounds)):
        raise plugin.error("must give `kept_by_any(...)` as its edges, and `Bounds` as its bounds")
    for rules in set(kept.values()):
        if not rules or list(rules) != [rule for rule in algorithm.rules if rule in rules]:
            raise plugin.error(
                f"keeps an edge by {', '.join(rules) or 'no rule'}, but its rules are, in order: "
                + ", ".join(algorithm.rules)
            )
    return Solution(
        found.structure,
        {Edge(*e): rules for e, rules in kept.items()},
        Bounds(
            of_an_edge("stretch", bounds.stretch),
            whole_number("size", bounds.size),
            of_an_edge("probes", bounds.probes),
            None if bounds.all_neighbors is None else of_an_edge("lists", bounds.all_neighbors),
        ),
    )


if TYPE_CHECKING:
    from localspan_check.harness.mutants import Mutant

_BUILT_IN = {
    "spanner3": "spanner3.entry:ENTRY",
    "spanner5": "spanner5.entry:ENTRY",
    "baswana-sen": "baswana_sen.entry:ENTRY",
    "k2": "k2.entry:ENTRY",
    "k2-decomposed": "k2_decomposed.entry:ENTRY",
    "hubs3": "hubs.entry:HUBS3",
    "hubs5": "hubs.entry:HUBS5",
    "greedy": "greedy.entry:ENTRY",
}


class _BuiltInEntries(Mapping[str, Entry]):
    def __getitem__(self, name: str) -> Entry:
        return _built_in(name)

    def __iter__(self) -> Iterator[str]:
        return iter(_BUILT_IN)

    def __len__(self) -> int:
        return len(_BUILT_IN)


ENTRIES: Mapping[str, Entry] = _BuiltInEntries()
"""The entries of the built-in algorithms, by name. Each is imported when it is first looked up."""


@cache
def _built_in(name: str) -> Entry:
    return cast("Entry", resolve_name(f"{__package__}.{_BUILT_IN[name]}"))


def entry_named(name: str) -> Entry:
    """That of the built-in algorithm or the plug-in with this name."""
    if name in ENTRIES:
        return ENTRIES[name]
    return _supplied(algorithm_named(name).name)


@cache
def _supplied(name: str) -> Entry:
    if name.startswith(OWN):
        return unspecified(algorithm_named(name))
    plugin = plugin_named(name)
    return vetted(plugin.part("", Entry), plugin)


def caveats_of(names: Iterable[str]) -> tuple[str, ...]:
    """A line for each of these algorithms that has a caveat, once each."""
    caveats = {name: entry_named(name).caveat for name in names}
    return tuple(f"{name}: {caveat}" for name, caveat in caveats.items() if caveat)


@cache
def built_in_mutants() -> dict[str, "Mutant"]:
    """Those of the built-in algorithms, by name."""
    return {wrong.name: wrong for entry in ENTRIES.values() for wrong in entry.mutants()}
