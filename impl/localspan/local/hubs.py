"""hubs3 and hubs5, one edge at a time."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import zip_longest

from localspan.local.buckets import BucketProcedure
from localspan.local.neighborhoods import neighbors_at
from localspan.local.spanner3 import Spanner3
from localspan.local.spanner5 import Spanner5
from localspan.oracle import Oracle
from localspan_spec.model.graph import Vertex
from localspan_spec.model.params import HubParams, Hubs3Params, Hubs5Params
from localspan_spec.model.rules import Rule
from localspan_spec.model.tapes import Spanner3Tape, Spanner5Tape


class HubRule:
    """The hub rule within one query. In each rule, `u` is above `v`."""

    def __init__(self, base: BucketProcedure, params: HubParams) -> None:
        self.base = base
        self.params = params
        self.near = (params.stretch - 1) // 2
        self.far = params.stretch // 2
        self._hubs: dict[Vertex, list[Vertex]] = {}

    def height(self, v: Vertex) -> tuple[int, Vertex]:
        """What orders vertices for the hub rule: the degree, then the id. Greater is higher."""
        return self.base.degree(v), v

    def highest_first(self, v: Vertex, stride: int) -> list[Vertex]:
        """The neighbours at every so many positions of `v`, at two probes each."""
        neighbors = neighbors_at(self.base.oracle, v, range(0, self.base.degree(v), stride))
        return sorted(neighbors, key=self.height, reverse=True)

    def most_hubs(self, v: Vertex) -> int:
        """How many hubs `v` may have: one, and more for a higher degree."""
        return min(self.params.hubs, 1 + self.base.degree(v) // self.params.degree_per_hub)

    def scanned(self, v: Vertex) -> list[Vertex]:
        """The candidates for the hubs of `v`, highest first."""
        return self.highest_first(v, (self.base.degree(v) - 1) // self.params.scan + 1)

    def is_apart(self, u: Vertex, earlier: list[Vertex]) -> bool:
        """Whether `u` is adjacent to none of the hubs so far."""
        return not any(self.base.is_adjacent(u, w) for w in earlier)

    def hubs(self, v: Vertex) -> list[Vertex]:
        """The hubs of a vertex that has an edge, highest first."""
        if v not in self._hubs:
            chosen = self._hubs[v] = []
            most = self.most_hubs(v)
            for u in self.scanned(v):
                if self.is_apart(u, chosen):
                    chosen.append(u)
                    if len(chosen) == most:
                        break
        return self._hubs[v]

    def up(self, starts: Iterable[Vertex], steps: int) -> Iterator[Vertex]:
        """The vertices within `steps` steps to a hub from `starts`, lazily and nearest first."""
        depth = dict.fromkeys(starts, 0)
        yield from (waiting := list(depth))
        for v in waiting:
            for w in self.hubs(v) if depth[v] < steps else ():
                if w not in depth:
                    depth[w] = depth[v] + 1
                    waiting.append(w)
                    yield w

    def keeps_hub(self, u: Vertex, v: Vertex) -> bool:
        """Either end is a hub of the other."""
        return u in self.hubs(v) or v in self.hubs(u)

    def is_covered_by_a_hub(self, u: Vertex, v: Vertex) -> bool:
        """Whether the steps up from the hubs of `v` meet the steps up from `u`.

        The two sides grow in turn, as they mostly meet long before their last step.
        """
        ours: set[Vertex | None] = set()
        theirs: set[Vertex | None] = set()
        for x, y in zip_longest(self.up(self.hubs(v), self.near), self.up([u], self.far)):
            ours.add(x)
            theirs.add(y)
            if (x is not None and x in theirs) or (y is not None and y in ours):
                return True
        return False

    def keeps_uncovered(self, u: Vertex, v: Vertex) -> bool:
        """Neither a hub of the light `v` covers `u`, nor a neighbour that it chose before `u`."""
        if self.is_covered_by_a_hub(u, v):
            return False
        reached, goals = set(self.up(self.hubs(v), self.near)), set(self.up([u], self.far))
        for w in self.highest_first(v, 1):
            if w == u:
                break
            if reached.isdisjoint(self.up([w], self.far)):
                reached.update(self.up([w], self.near))
                if not reached.isdisjoint(goals):
                    return False
        return True


class WithHubs(BucketProcedure):
    """What hubs3 and hubs5 add to spanner3 and spanner5."""

    hub_params: HubParams
    rule_class = HubRule

    @cached_property
    def rule(self) -> HubRule:
        """The hub rule for this query, which shares the degrees that the query has probed."""
        return self.rule_class(self, self.hub_params)

    @abstractmethod
    def is_light(self, v: Vertex) -> bool:
        """Whether the hub rule decides the edges from `v` to those above it."""

    @abstractmethod
    def is_center_of(self, x: Vertex, v: Vertex) -> bool:
        """Whether the neighbour `x` of `v`, which is not light, is one of its own centers."""

    @abstractmethod
    def decide_without_light_end(self, u: Vertex, v: Vertex) -> Rule | None:
        """The rule of spanner3 or spanner5 that keeps an edge with no light end, or None."""

    def decide(self, u: Vertex, v: Vertex) -> Rule | None:
        v, u = sorted((u, v), key=self.rule.height)
        if self.rule.keeps_hub(u, v):
            return Rule.HUB
        if not self.is_light(v):
            return self.decide_without_light_end(u, v)
        if self.rule.keeps_uncovered(u, v):
            return Rule.UNCOVERED
        return Rule.CENTER if not self.is_light(u) and self.is_center_of(v, u) else None


class Hubs3(Spanner3, WithHubs):
    """One query of hubs3."""

    def __init__(self, oracle: Oracle, params: Hubs3Params, tape: Spanner3Tape) -> None:
        super().__init__(oracle, params, tape)
        self.hub_params = params

    def is_light(self, v: Vertex) -> bool:
        return not self.is_heavy(v)

    decide = WithHubs.decide
    decide_without_light_end = Spanner3.decide


class Hubs5(Spanner5, WithHubs):
    """One query of hubs5."""

    def __init__(self, oracle: Oracle, params: Hubs5Params, tape: Spanner5Tape) -> None:
        super().__init__(oracle, params, tape)
        self.hub_params = params

    decide = WithHubs.decide
    decide_without_light_end = Spanner5.decide
