"""What spanner3 and spanner5 share: degree classes, heavy clusters and the bucket rule."""

from abc import abstractmethod
from collections.abc import Collection, Iterator
from typing import cast

from localspan.local.neighborhoods import neighbors_at
from localspan.local.procedure import Procedure
from localspan.oracle import Oracle
from localspan_spec.model.graph import Vertex
from localspan_spec.model.tapes import PerClass


class BucketProcedure(Procedure):
    """A procedure in which a vertex joins the clusters of its anchor.

    A heavy vertex is its own anchor. In spanner5, a representative is an anchor too.
    """

    def __init__(
        self, oracle: Oracle, heavy: int, bucket: int, centers: PerClass[Collection[Vertex]]
    ) -> None:
        self.oracle = oracle
        self._heavy = heavy
        self._bucket = bucket
        self._center_sets = centers
        self._degrees: dict[Vertex, int] = {}
        self._positions: dict[tuple[Vertex, Vertex], int | None] = {}
        self._heavy_centers: dict[Vertex, list[Vertex]] = {}

    @abstractmethod
    def anchor(self, v: Vertex) -> Vertex | None:
        """The heavy vertex whose clusters `v` belongs to, if there is one."""

    @abstractmethod
    def standing(self, v: Vertex) -> tuple[int, ...]:
        """What `outranks` compares. It ends in the id, so that nothing ties (degree-tie)."""

    def degree(self, v: Vertex) -> int:
        """The degree of `v`, probed once."""
        degree = self._degrees.get(v)
        if degree is None:
            degree = self._degrees[v] = self.oracle.degree(v)
        return degree

    def position(self, v: Vertex, u: Vertex) -> int | None:
        """The position of `u` in `v`'s list, probed once."""
        if (v, u) not in self._positions:
            self._positions[v, u] = self.oracle.index(v, u)
        return self._positions[v, u]

    def is_adjacent(self, u: Vertex, v: Vertex) -> bool:
        """Whether {u, v} is an edge, in one probe."""
        return self.oracle.index(u, v) is not None

    def is_edge(self, u: Vertex, v: Vertex) -> bool:
        # Asked this way round, the probe also gives the position that the bucket rule needs.
        u, v = self.orient(u, v)
        return self.position(v, u) is not None

    def outranks(self, u: Vertex, v: Vertex) -> bool:
        """Whether `u` stands above `v`."""
        return self.standing(u) > self.standing(v)

    def orient(self, u: Vertex, v: Vertex) -> tuple[Vertex, Vertex]:
        """The two ends, the one that outranks the other first."""
        return (u, v) if self.outranks(u, v) else (v, u)

    def degree_class(self, degree: int, threshold: int) -> int:
        """The least c with degree ≤ 2^c · threshold. Every greater degree has one (class-gap)."""
        return ((degree - 1) // threshold).bit_length()

    def is_heavy(self, v: Vertex) -> bool:
        """Whether `v`'s degree exceeds the threshold for heavy vertices."""
        return self.degree(v) > self._heavy

    def heavy_class(self, v: Vertex) -> int:
        """The class of a heavy vertex."""
        return self.degree_class(self.degree(v), self._heavy)

    def heavy_candidates(self, v: Vertex) -> Collection[Vertex]:
        """S_c, for the class c of a heavy vertex."""
        return self._center_sets[self.heavy_class(v)]

    def heavy_centers(self, v: Vertex) -> list[Vertex]:
        """The centers of a heavy vertex, at one probe for each member of S_c."""
        if v not in self._heavy_centers:
            self._heavy_centers[v] = [x for x in self.heavy_candidates(v) if self.is_adjacent(v, x)]
        return self._heavy_centers[v]

    def bucket_start(self, position: int) -> int:
        """The first position of the bucket that holds this one."""
        return position - position % self._bucket

    def earlier_in_bucket(self, u: Vertex, v: Vertex) -> Iterator[Vertex]:
        """The vertices before `u` in its bucket of N(v)."""
        position = cast("int", self.position(v, u))
        return neighbors_at(self.oracle, v, range(self.bucket_start(position), position))

    def is_witness(self, w: Vertex, v: Vertex) -> bool:
        """Whether `w` may stand for its clusters in a bucket of N(v).

        Unless it outranks `v`, the edge {w, v} is decided in a bucket of N(w), and may be dropped
        there (bucket-witness).
        """
        return self.outranks(w, v)

    def shares_class(self, anchor: Vertex, other: Vertex) -> bool:
        """Whether a center common to two heavy vertices puts them in one cluster (c, x)."""
        return self.heavy_class(anchor) == self.heavy_class(other)

    def keeps_bucket(self, u: Vertex, v: Vertex) -> bool:
        """For some heavy cluster of `u`, no member that outranks `v` precedes it in its bucket."""
        anchor = self.anchor(u)
        if anchor is None:
            return False
        unreached = self.heavy_centers(anchor)
        for w in self.earlier_in_bucket(u, v):
            other = self.anchor(w)
            if other is not None and self.shares_class(anchor, other) and self.is_witness(w, v):
                unreached = [x for x in unreached if not self.is_adjacent(other, x)]
                if not unreached:
                    break
        return bool(unreached)
