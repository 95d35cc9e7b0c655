"""Which edges of a case are asked, and how much work may go into them."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest
from math import inf
from typing import NamedTuple

from localspan import Oracle
from localspan_check.choices import Choices, SeededChoices
from localspan_check.harness.case import OracleCase
from localspan_spec.algorithms.kept import Kept
from localspan_spec.model.graph import Edge, edge

_LEAST_LISTED = 2


class OutOfFuelError(Exception):
    """Some work has cost more probes than it was allowed."""


@dataclass
class Fuel:
    """The probes that some work has cost, over any number of queries and cases, and their limit.

    Work is limited by a count and not by a clock, so that it ends at the same point on any machine.
    """

    most: float = inf
    spent: int = 0

    def spend(self, probes: int) -> None:
        """Count the probes, and end the work if they are too many."""
        self.spent += probes
        if self.spent > self.most:
            raise OutOfFuelError


class Chosen(NamedTuple):
    """Edges, in the order in which they are asked."""

    edges: Sequence[Edge]
    least: int
    """The number of edges that are always asked. More follow until the work limit is reached."""


@dataclass(frozen=True)
class Selection(ABC):
    """One way to choose the edges that are asked."""

    work_limit: float = inf
    """The probes after which no further edge is asked."""
    repeats: bool = True
    """Whether each edge is also asked the other way round, and on a shared instance."""

    @abstractmethod
    def choose(self, case: OracleCase, kept: Kept | None) -> Chosen:
        """The edges to ask. `kept` has the right answers, if they are known."""

    @property
    def is_sample(self) -> bool:
        """Whether the selection may leave out some of the case's edges."""
        return self.work_limit < inf


class Listed(Selection):
    """The edges that the case lists, in their order. With no work limit, all of them are asked."""

    def choose(self, case: OracleCase, kept: Kept | None) -> Chosen:
        return Chosen(case.asked, _LEAST_LISTED if self.is_sample else len(case.asked))


ALL_EDGES = Listed()


@dataclass(frozen=True)
class Stratified(Selection):
    """A seeded sample that has a dropped edge and an edge of each rule, and then more of each."""

    seed: int = 0
    focus: Edge | None = None
    """An edge to ask before the others."""
    least: int | None = None
    """The number of edges that are always asked; by default, one of each stratum."""

    def choose(self, case: OracleCase, kept: Kept | None) -> Chosen:
        edges, strata = stratified(case.asked, kept or {}, self.seed)
        if self.focus is not None:
            edges, strata = [self.focus, *(e for e in edges if e != self.focus)], strata + 1
        return Chosen(edges, strata if self.least is None else self.least)


class Uniform(Selection):
    """Uniform edges of an implicit graph. `survey.py` draws them, for as long as it needs more."""

    def choose(self, case: OracleCase, kept: Kept | None) -> Chosen:
        return Chosen((), 0)


def stratified(edges: Sequence[Edge], kept: Kept, seed: int, most: int | None = None) -> Chosen:
    """Order the edges, or `most` of them, round-robin over the rules and the dropped edges."""
    strata: dict[str, list[Edge]] = {}
    choices = SeededChoices("sample", seed)
    for e in edges if most else choices.shuffled(edges):
        strata.setdefault(kept.get(e, ("",))[0], []).append(e)
    if most:
        strata = {
            rule: list(dict.fromkeys(choices.choice(strata[rule]) for _ in range(most)))
            for rule in sorted(strata)
        }
    dealt = [e for hand in zip_longest(*strata.values()) for e in hand if e is not None]
    return Chosen(dealt[:most], len(strata))


def uniform_edge(oracle: Oracle, choices: Choices) -> Edge:
    """Draw an edge, each with the same chance. The graph must have one."""
    while True:
        u = choices.integer(0, oracle.n - 1)
        if (v := oracle.neighbor(u, choices.integer(0, oracle.max_degree - 1))) is not None:
            return edge(u, v)


def telling_edge(oracle: Oracle, choices: Choices) -> Edge:
    """Draw an edge. Half of the time it is the first of a list, since most rules favour that."""
    while True:
        u = choices.integer(0, oracle.n - 1)
        position = choices.integer(0, oracle.degree(u) - 1) if choices.chance(0.5) else 0
        if (v := oracle.neighbor(u, max(0, position))) is not None:
            return edge(u, v)
