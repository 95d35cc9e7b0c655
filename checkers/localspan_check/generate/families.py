"""A kind of large case, and the tools with which one is built."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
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

_MOST_SMALL_EDGES = 90
_ATTEMPTS = 25
_REPEATS = {Level.QUICK: 1, Level.STANDARD: 4, Level.DEEP: 30}
_LIGHTER = {Level.STANDARD: Level.QUICK, Level.DEEP: Level.STANDARD}


class EntryLike(Protocol):
    """What a builder of large cases needs of an algorithm's entry."""

    algorithm: Algorithm
    generate: Callable[[Choices], Case]
    solve: Callable[[Case], Solution]


class BuiltCase(NamedTuple):
    """A large case, and what is meant to be large in it. That is tested, not trusted."""

    case: OracleCase
    values: Mapping[Quantity, int] = {}
    parts: Sequence[OracleCase] = ()
    """Simpler cases that it is made of, of which one may fail by itself."""


Build: TypeAlias = Callable[[EntryLike, Choices, int], BuiltCase]
"""The size is the last argument. Its first choice by `choices.style` goes round with the cases."""


@dataclass(frozen=True)
class LargeFamily:
    """Cases of one kind, at any size."""

    name: str
    build: Build
    sizes: Sequence[int]
    """Those of every level."""
    larger: Sequence[int] = ()
    """Those that the standard level adds."""
    count: int = 1
    """The cases of each size."""
    is_random: bool = False
    """Whether more cases would differ, so that higher levels take more."""
    least: int = 8
    """The least size that it can be built at."""
    quantities: Sequence[Quantity] = ()
    """Those that its cases are built to depend on."""
    optimisations: Mapping[str, type[Procedure]] = field(default_factory=dict)
    """By name, with a procedure that has lost it, and that some case must put over budget."""
    is_slow: bool = False
    """Whether each edge is asked only once, and shrinking takes only a few steps."""
    needs_max_n: bool = False
    """Whether it is only for a subject that declares `max_n`, since older advice would fail it."""
    spares_reference: bool = False
    """Whether the reference gets it one level lighter, and so not at the quick level."""
    work_limit: int | None = None
    """The probes after which no more edges of a case are asked, at the quick level."""
    seconds: float = 0.05
    """Roughly what one case takes."""

    def cases(self, level: Level, *, is_reference: bool = False) -> list[tuple[int, int]]:
        """Each size with each number."""
        if is_reference and self.spares_reference:
            return self.cases(_LIGHTER[level]) if level in _LIGHTER else []
        sizes = [*self.sizes, *(() if level is Level.QUICK else self.larger)]
        count = self.count * (_REPEATS[level] if self.is_random else 1)
        return [(size, place * count + i) for place, size in enumerate(sizes) for i in range(count)]

    def work_limit_at(self, level: Level) -> int | None:
        """None if every edge that a case names is asked."""
        return self.work_limit and self.work_limit * _REPEATS[level]


class Builder:
    """A graph, made one edge at a time. Ids, and the positions in each list, follow that order."""

    def __init__(self) -> None:
        self._rows: list[list[Vertex | range]] = []
        self._degrees: list[int] = []
        self._fillers: list[int] = []

    def vertices(self, count: int) -> range:
        """New ones."""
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
        """Add fillers to each list until it is so long. All lists draw on the same fillers."""
        for v in vertices:
            if (missing := degree - self._degrees[v]) > 0:
                self._rows[v].append(range(self._fillers[v], self._fillers[v] + missing))
                self._fillers[v] += missing
                self._degrees[v] = degree

    def graph(self) -> SparseGraph:
        """The fillers get the highest ids."""
        first = len(self._rows)
        rows = {
            v: [range(first + u.start, first + u.stop) if isinstance(u, range) else u for u in row]
            for v, row in enumerate(self._rows)
        }
        return SparseGraph(first + max(self._fillers), rows)


def hard_case(
    entry: EntryLike,
    choices: Choices,
    most_asked: int,
    *,
    adapted: Callable[[Case], Case | None] = lambda case: case,
    disturbed: Callable[[Case], Kept] | None = None,
    rule: str | None = None,
) -> tuple[Case, list[Edge]]:
    """A small case that drops an edge, and edges of every rule to ask about.

    `disturbed` gives the spanner once something has been garbled. A case is preferred in which the
    `rule` alone keeps an edge, and then one in which garbling changes that. Such edges come first.
    """
    seed = choices.integer(0, 2**32)
    best: tuple[tuple[bool, ...], Case, list[Edge]] | None = None
    for attempt in range(40 * _ATTEMPTS):
        own = SeededChoices(seed, attempt)
        case = adapted(entry.generate(own))
        if case is None or not 0 < len(case.graph.edges) <= _MOST_SMALL_EDGES:
            continue
        kept = entry.solve(case).kept
        drops = len(kept) < len(case.graph.edges)
        ruled = {e for e, rules in kept.items() if rule is None or rules == (rule,)}
        changed = kept.keys() ^ disturbed(case).keys() if drops and ruled and disturbed else set()
        merit = (drops, bool(ruled), not disturbed or bool(ruled & changed), bool(changed))
        if best is None or merit > best[0]:
            first = sorted(own.shuffled(sorted(changed)), key=lambda e: e not in ruled)
            dealt = stratified(case.graph.edges, kept, seed).edges
            best = merit, case, list(dict.fromkeys([*first[: most_asked * 2 // 3], *dealt]))
        if all(merit[:3]) or attempt >= _ATTEMPTS * (1 if best[0][1] else 4):
            break
    if best is None:
        raise TooLargeError(
            f"no generated case of {entry.algorithm.name} is small enough to enlarge"
        )
    return best[1], best[2][:most_asked]
