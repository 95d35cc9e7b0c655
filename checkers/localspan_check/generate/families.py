"""What a family of large cases is, and the tools with which its cases are built."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import IntEnum, auto
from typing import NamedTuple, Protocol, TypeAlias

from localspan.local.procedure import Procedure
from localspan_check.choices import Choices, SeededChoices
from localspan_check.generate.quantities import Quantity
from localspan_check.harness.case import OracleCase, Solution
from localspan_check.harness.graphs import SparseGraph
from localspan_check.harness.level import Level
from localspan_check.harness.selection import stratified
from localspan_spec.algorithms.kept import Kept
from localspan_spec.model.algorithms import Algorithm
from localspan_spec.model.case import Case
from localspan_spec.model.errors import TooLargeError
from localspan_spec.model.graph import Edge, Vertex

_MOST_SOURCE_EDGES = 90
_ATTEMPTS = 25
_REPEATS = {Level.QUICK: 1, Level.STANDARD: 4, Level.DEEP: 30}
_LIGHTER = {Level.STANDARD: Level.QUICK, Level.DEEP: Level.STANDARD}


class EntryLike(Protocol):
    """What a builder of large cases needs of an algorithm's entry."""

    algorithm: Algorithm
    generate: Callable[[Choices], Case]
    solve: Callable[[Case], Solution]


class BuiltCase(NamedTuple):
    """A large case, with the quantities that are meant to be large in it, which the gate tests."""

    case: OracleCase
    values: Mapping[Quantity, int] = {}
    """The quantities that were made large, with their values."""
    parts: Sequence[OracleCase] = ()
    """Simpler cases that the case is made of, of which one may fail by itself."""


Build: TypeAlias = Callable[[EntryLike, Choices, int], BuiltCase]
"""A function that builds a case of a given size. `choices.style` takes each style in turn."""


@dataclass(frozen=True)
class LargeFamily:
    """One kind of large case, which can be built at any size."""

    name: str
    build: Build
    sizes: Sequence[int]
    """The sizes that every level builds."""
    larger: Sequence[int] = ()
    """The sizes that the standard and deep levels add."""
    count: int = 1
    """The number of cases of each size."""
    is_random: bool = False
    """Whether more cases would differ, so that higher levels take more."""
    least: int = 8
    """The least size at which a case can be built."""
    quantities: Sequence[Quantity] = ()
    """The quantities on which the answers of its cases are built to depend."""
    optimisations: Mapping[str, type[Procedure]] = field(default_factory=dict)
    """For each optimisation, the performance mutant that some case must put over its budget."""
    is_slow: bool = False
    """Whether each edge is asked only once, and shrinking takes only a few steps."""
    needs_max_n: bool = False
    """Whether the family is only for implementations that declare `max_n`; others may recurse."""
    spares_reference: bool = False
    """Whether the reference LCA runs this family one level lower, and so not at the quick level."""
    work_limit: int | None = None
    """The probes after which no more edges of a case are asked, at the quick level."""
    seconds: float = 0.05
    """Roughly what one case takes."""

    def cases(self, level: Level, *, is_reference: bool = False) -> list[tuple[int, int]]:
        """The size and the number of each case that this level builds."""
        if is_reference and self.spares_reference:
            return self.cases(_LIGHTER[level]) if level in _LIGHTER else []
        sizes = [*self.sizes, *(() if level is Level.QUICK else self.larger)]
        count = self.count * (_REPEATS[level] if self.is_random else 1)
        return [(size, place * count + i) for place, size in enumerate(sizes) for i in range(count)]

    def work_limit_at(self, level: Level) -> int | None:
        """The probes that one case may take at this level; None if all its edges are asked."""
        return self.work_limit and self.work_limit * _REPEATS[level]


class Builder:
    """A graph, made one edge at a time. Ids, and the positions in each list, follow that order."""

    def __init__(self) -> None:
        self._rows: list[list[Vertex | range]] = []
        self._degrees: list[int] = []
        self._fillers: list[int] = []

    def vertices(self, count: int) -> range:
        """Add so many vertices, and return their ids."""
        first = len(self._rows)
        self._rows += [[] for _ in range(count)]
        self._degrees += [0] * count
        self._fillers += [0] * count
        return range(first, first + count)

    def join(self, v: Vertex, *others: Vertex) -> None:
        """Add an edge from `v` to each of the others."""
        for u in others:
            for a, b in ((u, v), (v, u)):
                self._rows[a].append(b)
                self._degrees[a] += 1

    def pad(self, degree: int, *vertices: Vertex) -> None:
        """Bring each vertex to this degree by edges to fillers, which all vertices share."""
        for v in vertices:
            if (missing := degree - self._degrees[v]) > 0:
                self._rows[v].append(range(self._fillers[v], self._fillers[v] + missing))
                self._fillers[v] += missing
                self._degrees[v] = degree

    def graph(self) -> SparseGraph:
        """The graph that has been built. The fillers get the highest ids."""
        first = len(self._rows)
        rows = {
            v: [range(first + u.start, first + u.stop) if isinstance(u, range) else u for u in row]
            for v, row in enumerate(self._rows)
        }
        return SparseGraph(first + max(self._fillers), rows)


class _Merit(IntEnum):
    """How well a candidate would serve as a source case, from the worst to the best."""

    NONE = auto()
    USES_RULE = auto()
    DROPS = auto()
    DROPS_AND_USES_RULE = auto()
    SHOWS_GARBLING = auto()
    IDEAL = auto()


def hard_case(
    entry: EntryLike,
    choices: Choices,
    most_asked: int,
    *,
    adapted: Callable[[Case], Case | None] = lambda case: case,
    disturbed: Callable[[Case], Kept] | None = None,
    rule: str | None = None,
) -> tuple[Case, list[Edge]]:
    """Draw a small case that drops an edge, to be enlarged, and choose edges of each rule to ask.

    `adapted` changes or refuses each candidate. `disturbed` gives the spanner of a mutant that
    garbles what is to be made large. A case is preferred in which the `rule` alone keeps an edge,
    and then one in which garbling changes that. The edges that garbling changes come first.
    """
    seed = choices.integer(0, 2**32)
    best: tuple[Case, list[Edge]] | None = None
    best_merit = _Merit.NONE
    for attempt in range(40 * _ATTEMPTS):
        of_attempt = SeededChoices(seed, attempt)
        case = adapted(entry.generate(of_attempt))
        if case is None or not 0 < len(case.graph.edges) <= _MOST_SOURCE_EDGES:
            continue
        kept = entry.solve(case).kept
        ruled = {e for e, rules in kept.items() if rule is None or rules == (rule,)}
        changed: set[Edge] = set()
        if len(kept) == len(case.graph.edges):
            merit = _Merit.USES_RULE if ruled else _Merit.NONE
        elif not ruled:
            merit = _Merit.DROPS
        elif disturbed is None or ruled & (changed := kept.keys() ^ disturbed(case).keys()):
            merit = _Merit.IDEAL
        else:
            merit = _Merit.SHOWS_GARBLING if changed else _Merit.DROPS_AND_USES_RULE
        if best is None or merit > best_merit:
            first = sorted(of_attempt.shuffled(sorted(changed)), key=lambda e: e not in ruled)
            dealt = stratified(case.graph.edges, kept, seed).edges
            best = case, list(dict.fromkeys([*first[: most_asked * 2 // 3], *dealt]))
            best_merit = merit
        lacks_rule = best_merit in (_Merit.NONE, _Merit.DROPS)
        if merit is _Merit.IDEAL or attempt >= _ATTEMPTS * (4 if lacks_rule else 1):
            break
    if best is None:
        raise TooLargeError(
            f"no generated case of {entry.algorithm.name} is small enough to enlarge"
        )
    return best[0], best[1][:most_asked]
