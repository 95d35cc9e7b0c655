"""The rows of a verdict's tables, for the terminal and for Markdown."""

from collections.abc import Iterator, Sequence

from localspan_check.algorithms.registry import entry_named
from localspan_check.run.outcome import GraphRun, Tally
from localspan_check.run.verdict import Verdict


def tally_rows(algorithm: str, tally: Tally) -> Iterator[Sequence[str | int]]:
    """The algorithm, a check, and its cases: tried, exercised and failed."""
    entry = entry_named(algorithm)
    for name in entry.properties:
        if name in tally.tried:
            counts = (tally.tried[name], tally.non_vacuous.get(name, 0))
            yield (algorithm, name, *counts, tally.failed.get(name, ""))
    if tally.alone:
        for rule in entry.algorithm.rules:
            yield (algorithm, f"rule: {rule}", "", tally.alone.get(rule, 0), "")
    if tally.shapes:
        for shape in dict.fromkeys([*entry.shapes, *tally.shapes]):
            yield (algorithm, f"shape: {shape}", "", tally.shapes.get(shape, 0), "")


def run_row(run: GraphRun) -> Sequence[str | int]:
    """The algorithm, the profile, the edges asked, and each measure beside its bound."""
    stretch = "none" if run.stretch is None else run.stretch
    return (
        *(run.algorithm, run.profile, run.asked),
        *(run.kept, run.size_bound),
        *(stretch, run.stretch_bound),
        *(run.probes, run.probe_budget),
    )


REACH_HEADERS = ("algorithm", "quantity", "an answer depended on", "floor")
DECLARED_HEADERS = (
    "algorithm",
    "graph",
    "edges",
    "stretch",
    "size",
    "asked",
    "kept",
    "probes",
    "most used",
)


def reach_rows(verdict: Verdict) -> Iterator[Sequence[str | int]]:
    """How large each quantity was where it mattered."""
    for algorithm, tally in verdict.tallies.items():
        floors = verdict.floors.get(algorithm, {})
        for name in dict.fromkeys([*floors, *tally.reach]):
            yield algorithm, name, tally.reach.get(name, 0), floors.get(name, "")


def declared_rows(verdict: Verdict) -> Iterator[Sequence[str | int]]:
    """The declared bounds on each large graph, beside what was seen."""
    for run in verdict.declared:
        sizes = (run.size, run.asked, run.kept)
        yield run.algorithm, run.graph, run.edges, run.stretch, *sizes, run.probes, run.probes_made
