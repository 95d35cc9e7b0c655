"""Why a query got its answer: the rule in words, and the probes that it made."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass

from localspan import LCA
from localspan.files import OpenGraph
from localspan.files.labels import shown_label
from localspan_check.rule_words import meaning
from localspan_spec.model.algorithms import algorithm_named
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
        yield f"algorithm: {self.algorithm} with {settings}"
        yield f"degrees: {self.degrees[0]:,} and {self.degrees[1]:,}"
        kinds = ", ".join(f"{count:,} {kind}" for kind, count in self.probes.items())
        lists = f"; all-neighbours queries: {self.all_neighbors:,}" if self.all_neighbors else ""
        yield f"probes: {kinds}{lists}"
        yield from (f"  {probe}" for probe in self.first_probes)
        if rest := sum(self.probes.values()) - len(self.first_probes):
            yield f"  and {rest:,} more"


def explained(
    graph: OpenGraph, algorithm: str, recipe: Recipe, edge: tuple[int, int]
) -> Explanation:
    """Ask about the edge, and watch the probes."""
    named, watcher = algorithm_named(algorithm), _Watcher(graph)
    params, tape = named.derive(watcher.n, watcher.max_degree, recipe)
    answer = LCA(algorithm, watcher, params, tape).query(*edge)
    reason = f"none of the rules keeps it ({', '.join(named.rules)})"
    return Explanation(
        meaning(algorithm, answer.rule) if answer.rule else reason,
        algorithm,
        asdict(params),
        (graph.oracle.degree(edge[0]), graph.oracle.degree(edge[1])),
        watcher.counts,
        answer.all_neighbors,
        watcher.first_probes,
    )


class _Watcher:
    """An oracle that counts probes by kind, and spells out the first few."""

    def __init__(self, graph: OpenGraph) -> None:
        self.n, self.max_degree = graph.oracle.n, graph.oracle.max_degree
        self.counts = dict.fromkeys(("degree", "neighbor", "index"), 0)
        self.first_probes: list[str] = []
        self._graph = graph

    def _counted(self, kind: str) -> bool:
        """Count a probe, and say whether it is among those shown."""
        self.counts[kind] += 1
        return len(self.first_probes) < PROBES_SHOWN

    def _label(self, v: int | None) -> str:
        return "None" if v is None else shown_label(self._graph.labels[v])

    def degree(self, v: int, /) -> int:
        found = self._graph.oracle.degree(v)
        if self._counted("degree"):
            self.first_probes.append(f"degree({self._label(v)}) = {found}")
        return found

    def neighbor(self, v: int, i: int, /) -> int | None:
        found = self._graph.oracle.neighbor(v, i)
        if self._counted("neighbor"):
            self.first_probes.append(f"neighbor({self._label(v)}, {i}) = {self._label(found)}")
        return found

    def index(self, u: int, v: int, /) -> int | None:
        found = self._graph.oracle.index(u, v)
        if self._counted("index"):
            self.first_probes.append(f"index({self._label(u)}, {self._label(v)}) = {found}")
        return found
