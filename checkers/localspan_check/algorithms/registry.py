"""The entry of each algorithm by its name, whether it is built in or comes from a plug-in."""

from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from pkgutil import resolve_name
from typing import cast

from localspan_check.algorithms.entry import Entry, UnspecifiedEntry
from localspan_check.algorithms.plugin_vetting import vetted
from localspan_check.harness.case import Solution
from localspan_check.harness.properties import CHECKS
from localspan_spec.model.algorithms import ANY_SPANNER, OWN, algorithm_named, supplier
from localspan_spec.model.case import Case
from localspan_spec.model.plugins import plugin_named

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
    """The entry of the built-in algorithm or the plug-in with this name."""
    if name in ENTRIES:
        return ENTRIES[name]
    return _supplied(algorithm_named(name).name)


@cache
def _supplied(name: str) -> Entry:
    if name == ANY_SPANNER.name:
        return cast("Entry", resolve_name(f"{__package__}.any_spanner:ENTRY"))
    if name.startswith(OWN):
        return UnspecifiedEntry(algorithm_named(name), CHECKS)
    plugin = plugin_named(name)
    return vetted(plugin.part("", Entry), plugin)


def solution_to_print(case: Case, solution: Solution | None = None) -> Solution:
    """The specification's solution, for a command that prints it and does not run the gate.

    A plug-in's specification may keep a pair that is no edge. The gate reports that as a violation
    of `subgraph`, and here it is an error. Pass the `solution` if it is already known.
    """
    solution = solution or entry_named(case.algorithm.name).solve(case)
    if (plugin := supplier(case.algorithm.name)) and (
        strays := solution.kept.keys() - case.graph.edges
    ):
        raise plugin.error(f"keeps {tuple(min(strays))}, which is not an edge")
    return solution


def caveats_of(names: Iterable[str]) -> tuple[str, ...]:
    """A line for each of these algorithms that has a caveat, once each."""
    caveats = {name: entry_named(name).caveat for name in names}
    return tuple(f"{name}: {caveat}" for name, caveat in caveats.items() if caveat)
