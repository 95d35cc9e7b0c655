"""Versions of baswana-sen that give the right answers, but have lost one of its savings."""

from localspan.local.baswana_sen import BaswanaSen, Move
from localspan_check.harness.mutants import Mutants
from localspan_check.harness.paths import outward
from localspan_check.harness.results import Property
from localspan_spec.model.graph import Vertex

MUTANTS = Mutants("baswana-sen")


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
