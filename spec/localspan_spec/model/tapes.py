"""The random choices of each algorithm.

A tape's fields are known only by how they are read. Plain sets and tuples make an explicit tape;
the lazy objects of `sampling` make a seeded one.
"""

from collections.abc import Collection, Container, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import ClassVar, Generic, Protocol, TypeVar

from localspan_spec.model.graph import Vertex

Entry_co = TypeVar("Entry_co", covariant=True)
Set_co = TypeVar("Set_co", bound=Container[Vertex], covariant=True)


class PerVertex(Protocol[Entry_co]):
    """One entry for each vertex: a tuple, or anything else that a vertex can index.

    Examples
    --------
    >>> levels: PerVertex[int] = (0, 2, 1)
    >>> levels[1]
    2
    """

    def __getitem__(self, v: Vertex, /) -> Entry_co: ...


@dataclass(frozen=True)
class PerClass(Generic[Set_co]):
    """One vertex set for each degree class. Classes start at 1, and a missing one is empty.

    Parameters
    ----------
    sets : tuple
        The sets of the classes 1, 2 and so on.

    Examples
    --------
    >>> centers = PerClass(({0, 4}, {2}))
    >>> centers[2], centers[3]
    ({2}, frozenset())
    """

    sets: tuple[Set_co, ...]

    def __getitem__(self, degree_class: int) -> Set_co | frozenset[Vertex]:
        return self.sets[degree_class - 1] if 1 <= degree_class <= len(self.sets) else frozenset()


class FieldKind(Enum):
    """The shape of a tape field, for code that handles every algorithm's tape alike.

    Examples
    --------
    >>> BaswanaSenTape.layout["levels"] is FieldKind.INTEGER_PER_VERTEX
    True
    """

    VERTEX_SET = auto()
    SET_PER_CLASS = auto()
    INTEGER_PER_VERTEX = auto()
    POSITIONS_PER_VERTEX = auto()


@dataclass(frozen=True)
class Tape:
    """Base of all tapes. A tape is a frozen dataclass of the random choices of one run.

    Examples
    --------
    >>> @dataclass(frozen=True)
    ... class CoinTape(Tape):
    ...     heads: Container[Vertex]
    ...     layout: ClassVar = {"heads": FieldKind.VERTEX_SET}
    >>> 2 in CoinTape(heads={0, 2}).heads
    True
    """

    layout: ClassVar[Mapping[str, FieldKind]] = {}
    """The fields, in order, with their shapes."""
    subsets: ClassVar[Mapping[str, str]] = {}
    """Each vertex set that must lie within another, with that other."""


@dataclass(frozen=True)
class Spanner3Tape(Tape):
    """The random choices of spanner3.

    Examples
    --------
    >>> Spanner3Tape(centers=PerClass(({0}, {3}))).centers[2]
    {3}
    """

    centers: PerClass[Collection[Vertex]]
    """S_c: the vertices that may be centers of a heavy vertex of class c."""

    layout: ClassVar[Mapping[str, FieldKind]] = {"centers": FieldKind.SET_PER_CLASS}


@dataclass(frozen=True)
class Spanner5Tape(Tape):
    """The random choices of spanner5.

    Examples
    --------
    >>> tape = Spanner5Tape(PerClass(({0},)), PerClass(({1},)), samples=((0,), (5,)))
    >>> 1 in tape.light_centers[1]
    True
    """

    heavy_centers: PerClass[Collection[Vertex]]
    """S¹_c: the vertices that may be centers of a heavy vertex of class c."""
    light_centers: PerClass[Container[Vertex]]
    """S²_c: likewise for a medium vertex. Too many to list locally, so only tested."""
    samples: PerVertex[Sequence[int]]
    """Where a medium vertex looks for a representative: positions, taken modulo its degree."""

    layout: ClassVar[Mapping[str, FieldKind]] = {
        "heavy_centers": FieldKind.SET_PER_CLASS,
        "light_centers": FieldKind.SET_PER_CLASS,
        "samples": FieldKind.POSITIONS_PER_VERTEX,
    }


@dataclass(frozen=True)
class BaswanaSenTape(Tape):
    """The random choices of baswana-sen.

    Examples
    --------
    >>> BaswanaSenTape(levels=(0, 2, 1)).levels[1]
    2
    """

    levels: PerVertex[int]
    """The cluster centered at x is sampled in each round up to `levels[x]`, but not in round k."""

    layout: ClassVar[Mapping[str, FieldKind]] = {"levels": FieldKind.INTEGER_PER_VERTEX}


@dataclass(frozen=True)
class K2Tape(Tape):
    """The random choices of k2.

    Examples
    --------
    >>> tape = K2Tape(centers={0, 2}, marked={2}, ranks=(5, 0, 1), levels=(0, 0, 0))
    >>> 0 in tape.marked
    False
    """

    centers: Container[Vertex]
    """The centers of the Voronoi cells."""
    marked: Container[Vertex]
    """The centers whose cells are marked."""
    ranks: PerVertex[int]
    """Cells are ordered by `(ranks[center], center)`."""
    levels: PerVertex[int]
    """The tape of Baswana–Sen on the edges with a remote endpoint."""

    layout: ClassVar[Mapping[str, FieldKind]] = {
        "centers": FieldKind.VERTEX_SET,
        "marked": FieldKind.VERTEX_SET,
        "ranks": FieldKind.INTEGER_PER_VERTEX,
        "levels": FieldKind.INTEGER_PER_VERTEX,
    }
    subsets: ClassVar[Mapping[str, str]] = {"marked": "centers"}


@dataclass(frozen=True)
class K2DecomposedTape(K2Tape):
    """The random choices of k2-decomposed.

    Examples
    --------
    >>> K2DecomposedTape({0}, {0}, ranks=(0, 0), levels=(0, 0), shifts=(1, 0)).shifts[0]
    1
    """

    shifts: PerVertex[int]
    """What each vertex adds to the numbers of its blocks, modulo `blocks`, to label them."""

    layout: ClassVar[Mapping[str, FieldKind]] = {
        **K2Tape.layout,
        "shifts": FieldKind.INTEGER_PER_VERTEX,
    }


@dataclass(frozen=True)
class GreedyTape(Tape):
    """The random choices of greedy."""

    ranks: PerVertex[int]
    """Vertices of equal degree are ordered by `(ranks[v], v)`, which breaks ties of lengths."""

    layout: ClassVar[Mapping[str, FieldKind]] = {"ranks": FieldKind.INTEGER_PER_VERTEX}


@dataclass(frozen=True)
class NoiseTape(Tape):
    """In valid mode the seed follows from the tape, so an LCA with no specification has this."""

    noise: PerVertex[int]

    layout: ClassVar[Mapping[str, FieldKind]] = {"noise": FieldKind.INTEGER_PER_VERTEX}
