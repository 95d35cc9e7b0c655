"""Large cases of the rules that spanner3 and spanner5 share.

In each case the bucket rule decides the edge {v, u}, and `x` is a center. A witness `w` is an
earlier member of the cluster of `u` in the same bucket of the list of `v`, which outranks `v`.
"""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import count, pairwise
from typing import NamedTuple

from localspan.local.procedure import Procedure
from localspan_check.choices import Choices
from localspan_check.generate import quantities
from localspan_check.generate.families import Build, Builder, BuiltCase, EntryLike, LargeFamily
from localspan_check.generate.quantities import DEGREE, LONG, POSITION, Quantity
from localspan_check.harness.case import OracleCase
from localspan_check.harness.graphs import Row, SparseGraph
from localspan_spec.algorithms.stars import degree_class
from localspan_spec.model.graph import Edge, Graph, Vertex, edge
from localspan_spec.model.params import Params
from localspan_spec.model.tapes import PerClass, Tape

BUCKET = quantities.parameter("bucket")
MOST_BUCKET = 7
"""An implementation may read a whole bucket, so on a huge list a bucket must be short."""


@dataclass(frozen=True)
class Gadgets:
    """Builds the large cases of the bucket rule for one algorithm, spanner3 or spanner5."""

    field: str
    """The name of the tape's field that holds the centers of heavy vertices."""
    given: Callable[[int, int, PerClass[frozenset[Vertex]]], tuple[Params, Tape]]
    """Makes parameters and a tape from the heavy threshold, the bucket length and the centers."""

    def families(
        self, optimisations: Mapping[str, Mapping[str, type[Procedure]]]
    ) -> list[LargeFamily]:
        """The families of large cases. `optimisations` has their performance mutants, by family."""
        exact = (2**8 + 1, 2**16 + 3, 2**24 + 1, 2**32 + 3)
        families = [
            LargeFamily("a long list", self._long_list, exact, quantities=(DEGREE, POSITION)),
            LargeFamily(
                "a high class",
                self._high_class,
                range(4, 46),
                count=2,
                least=3,
                quantities=(self._classes,),
                seconds=0.002,
            ),
            LargeFamily(
                "many centers", self._centers, (300,), (1100,), quantities=(self._members,)
            ),
            LargeFamily(
                "a long bucket",
                partial(self._scan, False),
                (1100,),
                (4200, 2**16 + 9),
                quantities=(BUCKET,),
            ),
            LargeFamily("many rivals", partial(self._scan, True), (264,), seconds=0.4),
        ]
        return [
            replace(family, optimisations=optimisations.get(family.name, {})) for family in families
        ]

    @cached_property
    def _classes(self) -> Quantity:
        cut = quantities.of_the_tape(self.field, quantities.first_classes)
        return _Classes("class", "a class", 33, cut)

    @cached_property
    def _members(self) -> Quantity:
        cut = quantities.of_the_tape(self.field, quantities.first_members)
        return Quantity("centers", "the number of centers of a vertex", LONG, cut)

    def _case(
        self,
        entry: EntryLike,
        b: Builder,
        heavy: int,
        bucket: int,
        sets: Mapping[int, Iterable[Vertex]],
        asked: Iterable[Edge],
    ) -> OracleCase:
        centers = PerClass(tuple(frozenset(sets.get(c, ())) for c in range(1, max(sets) + 1)))
        return OracleCase(entry.algorithm, b.graph(), *self.given(heavy, bucket, centers), [*asked])

    def _witnessed(self, entry: EntryLike, degree: int, heavy: int) -> OracleCase:
        """A case in which `u` and its witness `w` have this degree, and end the list of `v`.

        `v` has one neighbour less. The source case is a small graph of the same shape and ranks.
        """

        def of_degree(degree: int, heavy: int, bucket: int) -> OracleCase:
            b = Builder()
            x, u, w, v = b.vertices(4)
            b.pad(degree - 3, v)
            b.join(v, w, u)
            b.join(x, u, w)
            b.pad(degree, u, w)
            c = degree_class(degree, heavy)
            # A query that looks at any class but its own pays for these.
            decoys = {other: range(4, 4 + min(degree - 2, 12)) for other in (c - 1, c + 1) if other}
            return self._case(entry, b, heavy, bucket, {**decoys, c: [x]}, [edge(u, v)])

        bucket = next(length for length in count(2) if (degree - 2) % length)
        case = of_degree(degree, heavy, bucket)
        source = of_degree(bucket + 3, bucket + 1, bucket).solvable
        return replace(case, source=source)

    def _long_list(self, entry: EntryLike, choices: Choices, size: int) -> BuiltCase:
        """`u` has the odd degree `size`, just over a class border, and `v` is at that border."""
        case = self._witnessed(entry, size, (size - 1) // 2)
        return BuiltCase(case, {DEGREE: size, POSITION: size - 2})

    def _high_class(self, entry: EntryLike, choices: Choices, size: int) -> BuiltCase:
        degree = choices.style(((1 << size) + 1, 2 << size))
        return BuiltCase(self._witnessed(entry, degree, 2), {self._classes: size})

    def _centers(self, entry: EntryLike, choices: Choices, size: int) -> BuiltCase:
        """`u` has `size` centers. The witness in the list of each `v` has all, or all but one."""
        b = Builder()
        centers, (u,) = b.vertices(size), b.vertices(1)
        b.join(u, *centers)
        asked = []
        for missed in (centers[-1], centers[0], centers[size // 2], None):
            v, w = b.vertices(2)
            b.join(w, *(x for x in centers if x != missed))
            b.join(v, w, u)
            b.pad(size + 3, v)
            b.pad(size + 4, w)
            asked.append(edge(u, v))
        return BuiltCase(
            self._case(entry, b, size + 2, 2, {1: centers}, asked), {self._members: size}
        )

    def _scan(self, among_rivals: bool, entry: EntryLike, choices: Choices, size: int) -> BuiltCase:
        """A bucket of `size` vertices. The last three have no witness, a near and a far one."""
        b = Builder()
        centers, strangers, (v,) = b.vertices(3), b.vertices(20), b.vertices(1)
        rivals, ends = b.vertices(size - 3 if among_rivals else 2), b.vertices(3)
        b.join(v, *rivals[:-1])
        b.pad(size - 4, v)
        b.join(v, rivals[-1], *ends)
        for x, *members in zip(centers, ends, (ends[0], rivals[-1], rivals[0]), strict=True):
            b.join(x, *dict.fromkeys(members))
        b.pad(size, *rivals, *ends)
        asked = [edge(v, u) for u in reversed(ends)]
        case = self._case(entry, b, size - 1, size, {1: [*centers, *strangers]}, asked)
        return BuiltCase(case, {} if among_rivals else {BUCKET: size})


class _Classes(Quantity):
    def threshold_within(self, vertices: int) -> int:
        return min(self.threshold, vertices.bit_length() - 2)


class Inflated(NamedTuple):
    """A graph with padded lists, and the changes to parameters and tape that keep the answers."""

    graph: SparseGraph
    starts: Sequence[int]
    """For each vertex of the source case, the position at which its old list starts."""
    factor: int
    """The factor by which the thresholds must be multiplied."""
    no_centers: tuple[frozenset[Vertex], ...]
    """An empty set of centers for each heavy class that is inserted below the old ones."""


def inflated(
    choices: Choices, source: Graph, size: int, thresholds: Sequence[int], bucket: int
) -> Inflated:
    """Pad the lists to a greatest degree of about `size`, keeping classes, ranks and buckets.

    Either all degrees grow and the ascending `thresholds` with them, or only the heavy degrees do.
    Whole buckets of fillers go in front, so that no filler stands before a neighbour in a bucket.
    """
    factor = max(1, size // source.max_degree)
    new_classes = factor.bit_length() - 1 if choices.style((False, True)) else 0
    unchanged = 0
    if new_classes:
        factor, thresholds, unchanged = 1 << new_classes, thresholds[-1:], thresholds[-1]
    borders = [t << c for t in thresholds for c in range(degree_class(source.max_degree, t) + 1)]
    grown = _growth(choices, borders, factor)
    degrees = [grown(d) if d > unchanged else d for d in map(len, source.neighbors)]
    n, rows, starts = source.n, {}, []
    for v, row in enumerate(source.neighbors):
        missing = degrees[v] - len(row)
        before = missing * choices.choice((4, 4, 4, 3, 0)) // 4 // bucket * bucket
        parts: Row = [range(n, n + before), *row, range(n + before, n + missing)]
        rows[v] = [part for part in parts if part != range(0)]
        starts.append(before)
    graph = SparseGraph(n + max(degrees), rows)
    return Inflated(graph, starts, 1 if new_classes else factor, (frozenset(),) * new_classes)


def _growth(choices: Choices, borders: Sequence[int], factor: int) -> Callable[[int], int]:
    """An increasing map from old degrees to new ones, which multiplies each border by `factor`.

    Every other degree keeps its distance from the border just below it or just above it.
    """
    rising = sorted({0, *borders})
    splits = [choices.integer(low, high) for low, high in pairwise(rising)]

    def grown(degree: int) -> int:
        place = bisect_left(rising, degree)
        border = rising[place - 1] if degree <= splits[place - 1] else rising[place]
        return border * factor + degree - border

    return grown


def inflating(build: Build) -> LargeFamily:
    """The family in which the lists of a hard source case are padded to make them long."""
    sizes = (600, 2**16 + 2**12, 2**26, 2**34)
    return LargeFamily("long lists", build, sizes, count=8, is_random=True, seconds=0.01)
