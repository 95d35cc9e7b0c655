"""Why a query got its answer: the rule in words, and the probes that it made."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass

from localspan import LCA, Undecided
from localspan.files import OpenGraph
from localspan.files.labels import shown_label
from localspan_check.algorithms.registry import entry_named
from localspan_check.cli.query_batches import outcome
from localspan_check.harness.meter import Probe, RecordingMeter
from localspan_spec.model.recipe import Recipe

PROBES_SHOWN = 20


@dataclass(frozen=True)
class Explanation:
    """One query, told in the user's labels."""

    reason: str
    algorithm: str
    params: dict[str, int]
    degrees: tuple[int, int]
    probes: dict[str, int]
    """How many there were of each kind."""
    all_neighbors: int
    first_probes: list[str]

    def lines(self) -> Iterator[str]:
        """The explanation as text."""
        yield f"why: {self.reason}"
        settings = ", ".join(f"{name} {value:,}" for name, value in self.params.items())
        yield f"algorithm: {self.algorithm} with {settings or 'no parameters'}"
        yield f"degrees: {self.degrees[0]:,} and {self.degrees[1]:,}"
        kinds = ", ".join(f"{count:,} {kind}" for kind, count in self.probes.items())
        lists = f"; all-neighbours queries: {self.all_neighbors:,}" if self.all_neighbors else ""
        yield f"probes: {kinds}{lists}"
        yield from (f"  {probe}" for probe in self.first_probes)
        if rest := sum(self.probes.values()) - len(self.first_probes):
            yield f"  and {rest:,} more"


def explained(
    graph: OpenGraph, algorithm: str, recipe: Recipe, edge: tuple[int, int], limit: int | None
) -> Explanation:
    """Ask about the edge, and watch the probes."""
    entry, watcher = entry_named(algorithm), RecordingMeter(graph.oracle, most=PROBES_SHOWN)
    named = entry.algorithm
    params, tape = named.derive(watcher.n, watcher.max_degree, recipe)
    answer = outcome(LCA(algorithm, watcher, params, tape, limit=limit), edge)
    if isinstance(answer, Undecided):
        reason = f"the query reached its limit of {answer.limit:,} steps"
    elif answer.rule:
        reason = entry.meaning(answer.rule)
    else:
        reason = f"none of the rules keeps it ({', '.join(named.rules)})"
    return Explanation(
        reason,
        algorithm,
        asdict(params),
        (graph.oracle.degree(edge[0]), graph.oracle.degree(edge[1])),
        watcher.counts,
        0 if isinstance(answer, Undecided) else answer.all_neighbors,
        [_spelled_out(graph, probe) for probe in watcher.log],
    )


def _spelled_out(graph: OpenGraph, probe: Probe) -> str:
    def label(v: object) -> str:
        return shown_label(graph.labels[v]) if isinstance(v, int) else "None"

    first, *second = probe.arguments
    if probe.method == "neighbor":
        return f"neighbor({label(first)}, {second[0]}) = {label(probe.result)}"
    if probe.method == "length":
        return f"length({label(first)}, {second[0]}) = {probe.result}"
    return f"{probe.method}({', '.join(map(label, probe.arguments))}) = {probe.result}"
