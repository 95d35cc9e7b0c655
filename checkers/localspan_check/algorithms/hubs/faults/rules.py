"""Wrong versions of the hub rule, and of how it is joined to the paper's rules."""

from collections.abc import Mapping

from localspan.local.buckets import BucketProcedure
from localspan.local.hubs import HubRule, WithHubs
from localspan_check.harness.results import Property
from localspan_spec.model.graph import Vertex
from localspan_spec.model.params import HubParams
from localspan_spec.model.rules import Rule


class StrideRoundedDown(HubRule):
    """Rounds the stride of a scan down."""

    def scanned(self, v: Vertex) -> list[Vertex]:
        return self.highest_first(v, max(1, self.base.degree(v) // self.params.scan))


class TiesToLeastId(HubRule):
    """Takes the lesser id for the higher, between equal degrees."""

    def height(self, v: Vertex) -> tuple[int, Vertex]:
        return self.base.degree(v), -v


class AdjacentHubs(HubRule):
    """Passes over no neighbour."""

    def is_apart(self, u: Vertex, earlier: list[Vertex]) -> bool:
        return True


class HubLateByOne(HubRule):
    """Gives one more hub only above each multiple of degree_per_hub, and not at it."""

    def most_hubs(self, v: Vertex) -> int:
        return min(self.params.hubs, 1 + (self.base.degree(v) - 1) // self.params.degree_per_hub)


class SwapsNearAndFar(HubRule):
    """Gives the odd step of an even stretch to the wrong side."""

    def __init__(self, base: BucketProcedure, params: HubParams) -> None:
        super().__init__(base, params)
        self.near, self.far = self.far, self.near


class ClimbsTooFar(HubRule):
    """Takes half the stretch on both sides, which is one step too many if it is even."""

    def __init__(self, base: BucketProcedure, params: HubParams) -> None:
        super().__init__(base, params)
        self.near = self.far


class OnlyHubsCover(HubRule):
    """Lets no uncovered neighbour cover a later one."""

    def keeps_uncovered(self, u: Vertex, v: Vertex) -> bool:
        return not self.is_covered_by_a_hub(u, v)


class CoveredNeighborsCover(HubRule):
    """Lets every higher neighbour cover, even one whose own edge is dropped."""

    def keeps_uncovered(self, u: Vertex, v: Vertex) -> bool:
        higher = [w for w in self.highest_first(v, 1) if self.height(w) > self.height(u)]
        reached = set(self.up([*self.hubs(v), *higher], self.near))
        return reached.isdisjoint(self.up([u], self.far))


class HubsOfLowerEndOnly(HubRule):
    """Forgets that a hub may lie below its vertex."""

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
