"""The mutants of hubs3 and hubs5: hub rules that are wrong or misapplied, and lost optimisations.

Each class is a wrong part, which is mixed into both algorithms.
"""

from collections.abc import Iterable, Iterator, Mapping

from localspan.local.buckets import BucketProcedure
from localspan.local.hubs import HubRule, Hubs3, Hubs5, WithHubs
from localspan.local.neighborhoods import neighbors_at
from localspan.local.procedure import Procedure
from localspan_check.harness.mutants import Mutants, mixed
from localspan_check.harness.results import Property
from localspan_spec.model.graph import Vertex
from localspan_spec.model.params import HubParams
from localspan_spec.model.rules import Rule


class StrideRoundedDown(HubRule):
    """Rounds the stride of a scan down."""

    def scanned(self, v: Vertex) -> list[Vertex]:
        return self.highest_first(v, max(1, self.base.degree(v) // self.params.scan))


class TiesToLeastId(HubRule):
    """Between equal degrees, ranks the vertex of lesser id higher."""

    def height(self, v: Vertex) -> tuple[int, Vertex]:
        return self.base.degree(v), -v


class AdjacentHubs(HubRule):
    """Takes a neighbour as a hub even if it is adjacent to an earlier hub."""

    def is_apart(self, u: Vertex, earlier: list[Vertex]) -> bool:
        return True


class HubLateByOne(HubRule):
    """Gives one more hub only above each multiple of degree_per_hub, and not at it."""

    def most_hubs(self, v: Vertex) -> int:
        return min(self.params.hubs, 1 + (self.base.degree(v) - 1) // self.params.degree_per_hub)


class SwapsNearAndFar(HubRule):
    """Swaps the steps allowed from the covering and the covered vertex, unequal at even stretch."""

    def __init__(self, base: BucketProcedure, params: HubParams) -> None:
        super().__init__(base, params)
        self.near, self.far = self.far, self.near


class ClimbsTooFar(HubRule):
    """Allows ⌊stretch / 2⌋ hub steps from both vertices, one too many in all at even stretch."""

    def __init__(self, base: BucketProcedure, params: HubParams) -> None:
        super().__init__(base, params)
        self.near = self.far


class OnlyHubsCover(HubRule):
    """Lets only a light vertex's hubs cover its neighbours, and not its uncovered neighbours."""

    def keeps_uncovered(self, u: Vertex, v: Vertex) -> bool:
        return not self.is_covered_by_a_hub(u, v)


class CoveredNeighborsCover(HubRule):
    """Lets every higher neighbour cover, even one whose own edge is dropped."""

    def keeps_uncovered(self, u: Vertex, v: Vertex) -> bool:
        higher = [w for w in self.highest_first(v, 1) if self.height(w) > self.height(u)]
        reached = set(self.up([*self.hubs(v), *higher], self.near))
        return reached.isdisjoint(self.up([u], self.far))


class HubsOfLowerEndOnly(HubRule):
    """Keeps the edge to a hub only if the hub is the higher end, by degree and then id."""

    def keeps_hub(self, u: Vertex, v: Vertex) -> bool:
        return u in self.hubs(v)


class HubEdgesOnlyIfLight(WithHubs):
    """Leaves an edge with no light end to the paper's rules alone."""

    def decide(self, u: Vertex, v: Vertex) -> Rule | None:
        if self.is_light(u) or self.is_light(v):
            return WithHubs.decide(self, u, v)
        return self.decide_without_light_end(u, v)


class DropsLightCenter(WithHubs):
    """Leaves the edge to a light center to the hub rule alone."""

    def decide(self, u: Vertex, v: Vertex) -> Rule | None:
        rule = WithHubs.decide(self, u, v)
        return None if rule is Rule.CENTER and (self.is_light(u) or self.is_light(v)) else rule


class HubRuleForAll(WithHubs):
    """Lets the hub rule decide the edges that have no light end too."""

    def decide_without_light_end(self, u: Vertex, v: Vertex) -> Rule | None:
        return Rule.UNCOVERED if self.rule.keeps_uncovered(u, v) else None


BREAKS: Mapping[type, str] = {
    StrideRoundedDown: Property.AGREEMENT,
    TiesToLeastId: Property.AGREEMENT,
    AdjacentHubs: Property.AGREEMENT,
    HubLateByOne: Property.AGREEMENT,
    SwapsNearAndFar: Property.AGREEMENT,
    ClimbsTooFar: Property.STRETCH,
    OnlyHubsCover: Property.AGREEMENT,
    CoveredNeighborsCover: Property.STRETCH,
    HubsOfLowerEndOnly: Property.AGREEMENT,
    HubEdgesOnlyIfLight: Property.AGREEMENT,
    DropsLightCenter: Property.AGREEMENT,
    HubRuleForAll: Property.AGREEMENT,
}


class _ReadingLists(HubRule):
    def row(self, v: Vertex) -> list[Vertex]:
        return list(neighbors_at(self.base.oracle, v, range(self.base.degree(v))))


class ReadsListToScan(_ReadingLists):
    """Reads a whole list, and then picks the positions of the scan."""

    def highest_first(self, v: Vertex, stride: int) -> list[Vertex]:
        return sorted(self.row(v)[::stride], key=self.height, reverse=True)


class ReadsBothLists(_ReadingLists):
    """Reads the list of the higher end, as well as that of the light one."""

    def keeps_uncovered(self, u: Vertex, v: Vertex) -> bool:
        self.row(u)
        return super().keeps_uncovered(u, v)


class ReadsListsOfHubs(_ReadingLists):
    """Reads the list of each earlier hub, in place of an adjacency probe."""

    def is_apart(self, u: Vertex, earlier: list[Vertex]) -> bool:
        return not any(u in self.row(w) for w in earlier)


class ForgetsHubs(HubRule):
    """Scans the list of a vertex again each time that it needs that vertex's hubs."""

    def hubs(self, v: Vertex) -> list[Vertex]:
        self._hubs.clear()
        return super().hubs(v)


class FindsHubsPastLastStep(HubRule):
    """Finds the hubs of every vertex on a path of hubs, even where no further step is allowed."""

    def up(self, starts: Iterable[Vertex], steps: int) -> Iterator[Vertex]:
        for v in super().up(starts, steps):
            self.hubs(v)
            yield v


class FindsHubsOfLowerNeighbors(HubRule):
    """Finds the hubs of all neighbours of the light end, even those below the edge's other end."""

    def highest_first(self, v: Vertex, stride: int) -> list[Vertex]:
        ranked = super().highest_first(v, stride)
        for w in ranked if len(ranked) > self.params.scan else ():
            self.hubs(w)
        return ranked


BY_FAMILY: Mapping[str, Mapping[str, type[HubRule]]] = {
    "a long stride": {
        "a scan of few positions": ReadsListToScan,
        "only the list of the light end": ReadsBothLists,
        "no list of a hub": ReadsListsOfHubs,
    },
    "a long light list": {
        "each scan once": ForgetsHubs,
        "no scan at the last step": FindsHubsPastLastStep,
        "no scan of a lower neighbour": FindsHubsOfLowerNeighbors,
    },
}


_PROCEDURES: Mapping[str, type[Procedure]] = {"hubs3": Hubs3, "hubs5": Hubs5}
MUTANTS = {name: Mutants(name) for name in _PROCEDURES}


def _entered(algorithm: str, part: type, breaks: str) -> type[Procedure]:
    if issubclass(part, HubRule):
        part = type(part.__name__, (), {"__doc__": part.__doc__, "rule_class": part})
    return MUTANTS[algorithm].breaking(breaks)(mixed(part, _PROCEDURES[algorithm], globals()))


def _all_entered(algorithm: str) -> dict[str, dict[str, type[Procedure]]]:
    for part, breaks in BREAKS.items():
        _entered(algorithm, part, breaks)
    return {
        family: {name: _entered(algorithm, part, Property.PROBES) for name, part in parts.items()}
        for family, parts in BY_FAMILY.items()
    }


PERFORMANCE_MUTANTS = {name: _all_entered(name) for name in _PROCEDURES}
"""By algorithm, large family and optimisation: the procedure that has lost the optimisation."""
