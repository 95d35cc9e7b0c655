"""The performance mutants of the bucket rule. Each is mixed into spanner3 and into spanner5."""

from collections.abc import Iterator
from itertools import islice

from localspan.local.buckets import BucketProcedure
from localspan.local.neighborhoods import neighbors_at
from localspan.local.procedure import Procedure
from localspan_check.harness.mutants import Mutants, mixed
from localspan_check.harness.results import Property
from localspan_spec.model.graph import Vertex


class _ReadingLists(BucketProcedure):
    def row(self, v: Vertex) -> Iterator[Vertex]:
        return neighbors_at(self.oracle, v, range(self.degree(v)))


class ReadsListForCenters(_ReadingLists):
    """Finds the centers of a heavy vertex by reading its list."""

    def heavy_centers(self, v: Vertex) -> list[Vertex]:
        return [x for x in self.row(v) if x in self.heavy_candidates(v)]


class ReadsListForPosition(_ReadingLists):
    """Finds a position by reading the list from its start."""

    def position(self, v: Vertex, u: Vertex) -> int | None:
        return next((i for i, w in enumerate(self.row(v)) if w == u), None)


class ReadsEarlierBuckets(_ReadingLists):
    """Reads a list from its start, to reach one bucket."""

    def earlier_in_bucket(self, u: Vertex, v: Vertex) -> Iterator[Vertex]:
        position = self.position(v, u) or 0
        return islice(self.row(v), self.bucket_start(position), position)


class TriesEveryClass(_ReadingLists):
    """Probes the centers of every degree class, and not only those of the vertex's class."""

    def heavy_centers(self, v: Vertex) -> list[Vertex]:
        centers = {
            x for members in self._center_sets.sets for x in members if self.is_adjacent(v, x)
        }
        return sorted(centers.intersection(self.heavy_candidates(v)))


class FindsCentersOfRivals(_ReadingLists):
    """Finds all centers of each possible witness, and not just those shared with the edge's end."""

    def shares_class(self, anchor: Vertex, other: Vertex) -> bool:
        self.heavy_centers(other)
        return super().shares_class(anchor, other)


class ReadsListsOfRivals(_ReadingLists):
    """Reads the whole list of each possible witness, where adjacency probes would do."""

    def shares_class(self, anchor: Vertex, other: Vertex) -> bool:
        sum(self.row(other))
        return super().shares_class(anchor, other)


_BY_FAMILY: dict[str, dict[str, type]] = {
    "a long list": {
        "centers by adjacency probes": ReadsListForCenters,
        "a position by one probe": ReadsListForPosition,
        "one bucket of a list": ReadsEarlierBuckets,
        "one class of centers": TriesEveryClass,
        "no list of a rival": ReadsListsOfRivals,
    },
    "many rivals": {"only the centers of the edge": FindsCentersOfRivals},
}


def mixed_into(
    right: type[BucketProcedure], mutants: Mutants, scope: dict[str, object]
) -> dict[str, dict[str, type[Procedure]]]:
    """Mix each performance mutant into the `right` procedure, and enter it among the `mutants`.

    The result has them by large family and optimisation. Each also becomes a name in `scope`.
    """
    enter = mutants.breaking(Property.PROBES)
    return {
        family: {name: enter(mixed(part, right, scope)) for name, part in parts.items()}
        for family, parts in _BY_FAMILY.items()
    }
