"""The mutants of spanner3: wrong rules, right rules that are misused, and lost optimisations."""

import sys
from collections.abc import Iterator
from dataclasses import replace

from localspan import LCA, InputError, Oracle
from localspan.local.neighborhoods import neighbors_at
from localspan.local.spanner3 import Spanner3
from localspan_check.algorithms.stars.mutants import mixed_into
from localspan_check.harness.implementation import Instance
from localspan_check.harness.mutants import Answering, Mutant, Mutants
from localspan_check.harness.results import Property
from localspan_spec.model.graph import Vertex
from localspan_spec.model.params import Params
from localspan_spec.model.rules import Rule
from localspan_spec.model.tapes import Tape

MUTANTS = Mutants("spanner3")


@MUTANTS.breaking(Property.SIZE)
class KeepsEverything(Spanner3):
    """Answers YES to every query."""

    def keeps_bucket(self, u: Vertex, v: Vertex) -> bool:
        return True


@MUTANTS.breaking(Property.STRETCH)
class DropsCenterEdge(Spanner3):
    """Forgets the edge to a center of higher degree."""

    def keeps_center(self, u: Vertex, v: Vertex) -> bool:
        return self.is_center_of(v, u)


@MUTANTS.breaking()
class NoLightRule(Spanner3):
    """Leaves an edge between a light and a heavy vertex to the other rules, and may drop it."""

    def keeps_light(self, u: Vertex, v: Vertex) -> bool:
        return not self.is_heavy(u)

    def is_center_of(self, x: Vertex, v: Vertex) -> bool:
        return self.is_heavy(v) and super().is_center_of(x, v)


@MUTANTS.breaking()
class HeavyAtThreshold(Spanner3):
    """Takes a degree equal to the threshold for heavy."""

    def is_heavy(self, v: Vertex) -> bool:
        return self.degree(v) >= self.params.threshold

    def heavy_class(self, v: Vertex) -> int:
        return max(1, super().heavy_class(v))


@MUTANTS.breaking(Property.STRETCH)
class NoUnclusteredRule(Spanner3):
    """Omits the rule that keeps the edges of a heavy vertex with no center."""

    def keeps_unclustered(self, u: Vertex, v: Vertex) -> bool:
        return False


@MUTANTS.breaking(Property.STRETCH)
class NoBucketRule(Spanner3):
    """Omits the bucket rule, which keeps the edges from a vertex into adjacent clusters."""

    def keeps_bucket(self, u: Vertex, v: Vertex) -> bool:
        return False


@MUTANTS.breaking(Property.SYMMETRY)
class TieByQueryOrder(Spanner3):
    """Between equal degrees, lets the first end of the query outrank."""

    def orient(self, u: Vertex, v: Vertex) -> tuple[Vertex, Vertex]:
        return (u, v) if self.degree(u) >= self.degree(v) else (v, u)


@MUTANTS.breaking()
class TieByLeastId(Spanner3):
    """Between equal degrees, lets the lesser id outrank."""

    def standing(self, v: Vertex) -> tuple[int, ...]:
        return self.degree(v), -v


@MUTANTS.breaking()
class AnyWitness(Spanner3):
    """Takes any earlier member of the cluster as a witness, even one below the edge's lower end."""

    def is_witness(self, w: Vertex, v: Vertex) -> bool:
        return True


@MUTANTS.breaking()
class ClustersAcrossClasses(Spanner3):
    """Puts vertices of different classes into one cluster."""

    def shares_class(self, anchor: Vertex, other: Vertex) -> bool:
        return True


@MUTANTS.breaking()
class ClassBorderBelow(Spanner3):
    """Puts a degree on a class border into the class above."""

    def degree_class(self, degree: int, threshold: int) -> int:
        return (degree // threshold).bit_length()


@MUTANTS.breaking()
class BucketsFromOne(Spanner3):
    """Counts positions from 1 when it cuts a list into buckets."""

    def bucket_start(self, position: int) -> int:
        return max(0, super().bucket_start(position + 1) - 1)


@MUTANTS.breaking()
class SlidingBucket(Spanner3):
    """Scans the `bucket` - 1 positions before a neighbour, even those in the previous bucket."""

    def bucket_start(self, position: int) -> int:
        return max(0, position - self.params.bucket + 1)


@MUTANTS.breaking()
class LastInBucket(Spanner3):
    """Keeps the edge to the last member in a bucket, not the first."""

    def earlier_in_bucket(self, u: Vertex, v: Vertex) -> Iterator[Vertex]:
        position = self.position(v, u) or 0
        end = min(self.bucket_start(position) + self.params.bucket, self.degree(v))
        return neighbors_at(self.oracle, v, range(position + 1, end))


@MUTANTS.breaking()
class OneCenterOnly(Spanner3):
    """Puts a vertex into the cluster of its least center alone."""

    def heavy_centers(self, v: Vertex) -> list[Vertex]:
        return sorted(super().heavy_centers(v))[:1]


@MUTANTS.breaking(Property.RULE)
class NamesLaterRule(Spanner3):
    """Names the bucket rule where the center rule comes first."""

    def decide(self, u: Vertex, v: Vertex) -> Rule | None:
        rule = super().decide(u, v)
        is_both = rule is Rule.CENTER and self.keeps_bucket(*self.orient(u, v))
        return Rule.BUCKET if is_both else rule


@MUTANTS.breaking(Property.PROBES)
class ScansGraph(Spanner3):
    """Reads every degree before it answers."""

    def decide(self, u: Vertex, v: Vertex) -> Rule | None:
        for w in range(self.oracle.n):
            self.degree(w)
        return super().decide(u, v)


@MUTANTS.breaking(Property.PROBES)
class ScansForPosition(Spanner3):
    """Finds a position by reading the list."""

    def position(self, v: Vertex, u: Vertex) -> int | None:
        row = neighbors_at(self.oracle, v, range(self.degree(v)))
        return next((i for i, w in enumerate(row) if w == u), None)


@MUTANTS.breaking(Property.ANSWERS)
class ProbesPastLastVertex(Spanner3):
    """Takes the ids to run from 1 to n."""

    def degree(self, v: Vertex) -> int:
        self.oracle.degree(v + 1)
        return super().degree(v)


@MUTANTS.breaking(Property.ORDER)
class DependsOnOrder(Mutant):
    """Keeps an extra edge if the last query at one of its ends was answered NO."""

    def start(self, algorithm: str, oracle: Oracle, params: Params, tape: Tape) -> Instance:
        right = LCA(algorithm, oracle, params, tape)
        short: set[int] = set()

        def ask(u: int, v: int) -> bool:
            kept = right.query(u, v).kept or not short.isdisjoint((u, v))
            (short.difference_update if kept else short.update)((u, v))
            return kept

        return Answering(ask)


@MUTANTS.breaking(Property.ORDER)
class CachesOneDirection(Mutant):
    """Answers NO to the query (v, u) if it was first asked (u, v), even for a kept edge."""

    def start(self, algorithm: str, oracle: Oracle, params: Params, tape: Tape) -> Instance:
        right = LCA(algorithm, oracle, params, tape)
        answers: dict[tuple[int, int], bool] = {}

        def ask(u: int, v: int) -> bool:
            if (v, u) not in answers:
                answers[u, v] = right.query(u, v).kept
            return answers.get((u, v), False)

        return Answering(ask)


@MUTANTS.breaking(Property.ANSWERS)
class ExitsQuietly(Mutant):
    """Ends the program, with status 0, where it should answer NO."""

    def start(self, algorithm: str, oracle: Oracle, params: Params, tape: Tape) -> Instance:
        right = LCA(algorithm, oracle, params, tape)
        return Answering(lambda u, v: right.query(u, v).kept or sys.exit(0))


@MUTANTS.breaking(Property.PROBES)
class UnderreportsProbes(Mutant):
    """Leaves one probe out of its count."""

    def start(self, algorithm: str, oracle: Oracle, params: Params, tape: Tape) -> Instance:
        right = LCA(algorithm, oracle, params, tape)
        return Answering(lambda u, v: replace(a := right.query(u, v), probes=a.probes - 1))


@MUTANTS.breaking(Property.PROBES)
class NeverEnds(Mutant):
    """Repeats one neighbour probe for ever, if the first end of the query has degree 3 or more."""

    def start(self, algorithm: str, oracle: Oracle, params: Params, tape: Tape) -> Instance:
        right = LCA(algorithm, oracle, params, tape)

        def ask(u: int, v: int) -> bool:
            while oracle.neighbor(u, 2) is not None:
                pass
            return right.query(u, v).kept

        return Answering(ask)


@MUTANTS.breaking(Property.SUBGRAPH)
class KeepsNonEdges(Mutant):
    """Answers YES for two vertices that are not adjacent."""

    def start(self, algorithm: str, oracle: Oracle, params: Params, tape: Tape) -> Instance:
        right = LCA(algorithm, oracle, params, tape)

        def ask(u: int, v: int) -> bool:
            try:
                return right.query(u, v).kept
            except InputError:
                return True

        return Answering(ask)


BY_FAMILY = mixed_into(Spanner3, MUTANTS, globals())
