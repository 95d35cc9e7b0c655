"""The mutants of baswana-sen: wrong rules first, and then lost optimisations."""

from localspan.local.baswana_sen import BaswanaSen, Move
from localspan_check.harness.mutants import Mutants
from localspan_check.harness.paths import outward
from localspan_check.harness.results import Property
from localspan_spec.model.graph import Vertex
from localspan_spec.model.rules import Rule

MUTANTS = Mutants("baswana-sen")


@MUTANTS.breaking(Property.STRETCH)
class NoJoinRule(BaswanaSen):
    """Drops the edge along which a vertex joins a sampled cluster."""

    def keeps_join(self, u: Vertex, v: Vertex) -> bool:
        return False


@MUTANTS.breaking(Property.STRETCH)
class NoLeaveRule(BaswanaSen):
    """Drops the edges from a vertex that leaves the clustering to its adjacent clusters."""

    def keeps_leave(self, u: Vertex, v: Vertex) -> bool:
        return False


@MUTANTS.breaking()
class JoinsByPosition(BaswanaSen):
    """Joins a sampled cluster through the first such neighbour in the list, not the least."""

    def join_candidates(self, v: Vertex, i: int) -> list[Vertex]:
        return list(self.view.neighbors(v)) if i < self.params.k else []


@MUTANTS.breaking()
class LeavesByPosition(BaswanaSen):
    """On leaving, keeps the edge to the first neighbour of the list in each cluster."""

    def preferred_neighbors(self, v: Vertex) -> list[Vertex]:
        return list(self.view.neighbors(v))

    def join_candidates(self, v: Vertex, i: int) -> list[Vertex]:
        return sorted(super().join_candidates(v, i))


@MUTANTS.breaking()
class SampledBelowLevel(BaswanaSen):
    """Stops sampling a cluster one round early: in the round of its center's level."""

    def first_unsampled_round(self, center: Vertex) -> int:
        return min(max(self.tape.levels[center], 1), self.params.k)


@MUTANTS.breaking()
class ConnectsToOwnCluster(BaswanaSen):
    """Lets a vertex that leaves the clustering keep an edge into its own cluster too."""

    def connects_to(self, own: Vertex | None, other: Vertex | None) -> bool:
        return other is not None


@MUTANTS.breaking(Property.SYMMETRY)
class OneEndDecides(BaswanaSen):
    """Asks only whether the first end of the query keeps the edge."""

    def decide(self, u: Vertex, v: Vertex) -> Rule | None:
        if self.keeps_join(u, v):
            return Rule.JOIN
        return Rule.LEAVE if self.keeps_leave(u, v) else None


@MUTANTS.breaking(Property.PROBES)
class LooksOneHopTooFar(BaswanaSen):
    """Reads the lists up to min(k, 4) hops from the edge, where k - 1 hops are enough."""

    def decide(self, u: Vertex, v: Vertex) -> Rule | None:
        ball = {u, v}
        for _ in range(min(self.params.k, 4) + 1):
            ball.update(*[self.view.neighbors(w) for w in ball])
        return super().decide(u, v)


@MUTANTS.breaking(Property.PROBES)
class ReadsListEachRound(BaswanaSen):
    """Reads the list of a vertex again in each round in which it moves."""

    def join_candidates(self, v: Vertex, i: int) -> list[Vertex]:
        self.view._lists.pop(v, None)
        return super().join_candidates(v, i)


@MUTANTS.breaking(Property.PROBES)
class PlaysWholeComponent(BaswanaSen):
    """Reads the whole component before it plays the rounds."""

    def moves(self, v: Vertex, last_round: int) -> list[Move]:
        if not self._moves:
            list(outward(self.view.neighbors, [v]))
        return super().moves(v, last_round)
