"""Three families of simple graphs in which every probe takes constant expected time."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import lru_cache

from localspan.formulas.shuffle import Shuffle
from localspan_spec.model.arithmetic import floor_root
from localspan_spec.model.errors import InputError, require_range
from localspan_spec.model.randomness import MAX_VERTICES, splitmix64

MAX_CLASSES = 64

_subkey = lru_cache(maxsize=1 << 13)(splitmix64)
"""A graph of low degree has few steps and blocks, and a key costs as much as a shuffle."""


class Formula(ABC):
    """An oracle that computes its lists. They are in no sorted order."""

    n: int
    max_degree: int
    """Exact."""
    edge_count: int

    @abstractmethod
    def degree(self, v: int, /) -> int:
        """The number of neighbours of `v`."""

    @abstractmethod
    def neighbor(self, v: int, i: int, /) -> int | None:
        """The neighbour at position `i` of `v`, or None past the end."""

    @abstractmethod
    def index(self, u: int, v: int, /) -> int | None:
        """The position of `v` in `u`'s list, or None if they are not adjacent."""


def _root_key(seed: int) -> int:
    require_range("seed", seed, 0, 2**64 - 1)
    return splitmix64(seed, 0)


class _Uniform(Formula):
    """Every vertex has one degree. Positions 2j and 2j + 1 are a step and its inverse.

    With an odd degree, the last position is a perfect matching.
    """

    def __init__(self, n: int, degree: int, seed: int) -> None:
        require_range("n", n, 1, MAX_VERTICES)
        require_range("degree", degree, 0, n - 1)
        if n % 2 and degree % 2:
            raise InputError(f"no graph has an odd number of vertices ({n:,}) all of odd degree")
        self.n, self.max_degree, self.edge_count = n, degree, n * degree // 2
        self._steps = degree // 2
        self._key = _root_key(seed)

    def degree(self, v: int, /) -> int:
        """The number of neighbours of `v`."""
        return self.max_degree


class Dense(_Uniform):
    """A circulant graph on a pseudorandom set of differences; by default of density 1/2.

    Parameters
    ----------
    n : int
        The number of vertices, up to 2^48.
    degree : int, optional
        The degree of every vertex.
    seed : int, default 0
        Chooses one graph of the family.

    Raises
    ------
    InputError
        If the family has no graph with these arguments.

    Examples
    --------
    >>> graph = Dense(10**9)
    >>> graph.degree(0), graph.index(7, graph.neighbor(7, 1000))
    (500000000, 1000)
    """

    def __init__(self, n: int, degree: int | None = None, seed: int = 0) -> None:
        super().__init__(n, n // 4 * 2 if degree is None else degree, seed)
        self._differences = Shuffle((n - 1) // 2)

    def neighbor(self, v: int, i: int, /) -> int | None:
        """The neighbour at position `i` of `v`, or None past the end."""
        if not 0 <= i < self.max_degree:
            return None
        if i == 2 * self._steps:
            return (v + self.n // 2) % self.n
        difference = 1 + self._differences.forward(i >> 1, self._key)
        return (v - difference if i & 1 else v + difference) % self.n

    def index(self, u: int, v: int, /) -> int | None:
        """The position of `v` in `u`'s list, or None if they are not adjacent."""
        ahead = (v - u) % self.n
        if not ahead or not 0 <= v < self.n:
            return None
        if 2 * ahead == self.n:
            return self.max_degree - 1 if self.max_degree % 2 else None
        step = self._differences.backward(min(ahead, self.n - ahead) - 1, self._key)
        return 2 * step + (2 * ahead > self.n) if step < self._steps else None


class Regular(_Uniform):
    """A union of pseudorandom permutations, so that balls grow as in a random regular graph.

    A step shuffles the vertices within blocks of `width`, which moves each by less than `width`,
    and then rotates them all. So `v - u` falls in a band of 2 width - 1 values that belongs to one
    position alone: no edge is repeated, and the band of a pair says which position to try.

    Parameters
    ----------
    n : int
        The number of vertices, up to 2^48.
    degree : int, default 8
        The degree of every vertex.
    seed : int, default 0
        Chooses one graph of the family.

    Raises
    ------
    InputError
        If the family has no graph with these arguments.

    Examples
    --------
    >>> Regular(10**9, degree=8).edge_count
    4000000000
    """

    def __init__(self, n: int, degree: int = 8, seed: int = 0) -> None:
        super().__init__(n, degree, seed)
        self._width = ((n - 1) // max(degree, 1) + 1) // 2 or 1
        self._band = 2 * self._width - 1
        self._block = Shuffle(self._width)

    def neighbor(self, v: int, i: int, /) -> int | None:
        """The neighbour at position `i` of `v`, or None past the end."""
        if not 0 <= i < self.max_degree:
            return None
        n, step = self.n, i >> 1
        key = _subkey(self._key, step)
        if step == self._steps:
            half = n // 2
            if v < half:
                return half + self._shuffled(v, half, key, Shuffle.forward)
            return self._shuffled(v - half, half, key, Shuffle.backward)
        # Each step cuts its blocks from another place, or the graph would be nearly bipartite.
        origin, rotation = key % n, self._width + step * self._band
        if i & 1:
            moved = self._shuffled((v - rotation - origin) % n, n, key, Shuffle.backward)
            return (moved + origin) % n
        return (self._shuffled((v - origin) % n, n, key, Shuffle.forward) + origin + rotation) % n

    def _shuffled(
        self, x: int, size: int, key: int, way: Callable[[Shuffle, int, int], int]
    ) -> int:
        start = x - x % self._width
        block = self._block if start + self._width <= size else Shuffle(size - start)
        return start + way(block, x - start, _subkey(key, start))

    def index(self, u: int, v: int, /) -> int | None:
        """The position of `v` in `u`'s list, or None if they are not adjacent."""
        ahead = (v - u) % self.n
        step = (min(ahead, self.n - ahead) - 1) // self._band
        i = 2 * step + (2 * ahead > self.n) if step < self._steps else 2 * self._steps
        return i if self.neighbor(u, i) == v else None


class Skewed(Formula):
    """Equally large classes whose degrees rise geometrically from about `low` to about `degree`.

    Vertex `v` is in class `v % classes`. A third of its edges go to the next class, and the rest
    stay in its own or come from the one before. So some vertices of medium degree have a heavy
    neighbour and some have none. The last `n % classes` vertices are leaves on the first ones.

    Parameters
    ----------
    n : int
        The number of vertices, up to 2^48.
    degree : int, optional
        Roughly the greatest degree; by default half the size of a class.
    low : int, default 4
        Roughly the least degree.
    classes : int, default 6
    seed : int, default 0
        Chooses one graph of the family.

    Raises
    ------
    InputError
        If the family has no graph with these arguments.

    Examples
    --------
    >>> graph = Skewed(6000, degree=500)
    >>> graph.degree(0) < graph.degree(3) < graph.degree(5)
    True
    """

    def __init__(
        self, n: int, degree: int | None = None, low: int = 4, classes: int = 6, seed: int = 0
    ) -> None:
        require_range("classes", classes, 2, MAX_CLASSES)
        require_range("low", low, 3, MAX_VERTICES // MAX_CLASSES - 1)
        require_range("n", n, classes * (low + 1), MAX_VERTICES)
        size = n // classes
        top = max(low, size // 2) if degree is None else degree
        require_range("degree", top, low, size - 1)
        last = classes - 1
        wanted = [floor_root(low ** (last - c) * top**c, last) for c in range(classes)]
        self._up = [d // 3 for d in wanted[:-1]] + [0]
        self._down = [0, *self._up[:-1]]
        self._keys = [splitmix64(_root_key(seed), c) for c in range(classes)]
        self._within = [
            Dense(size, (d - down - up) // 2 * 2, key)
            for d, down, up, key in zip(wanted, self._down, self._up, self._keys, strict=True)
        ]
        self._orders = [
            Shuffle(self._down[c] + self._up[c] + self._within[c].max_degree)
            for c in range(classes)
        ]
        self._offsets = Shuffle(size)
        self._classes, self._size, self._core, self._leaves = (
            classes,
            size,
            size * classes,
            n % classes,
        )
        self.n = n
        self.max_degree = max(map(self.degree, range(classes)))
        self.edge_count = size * sum(order.size for order in self._orders) // 2 + self._leaves

    def degree(self, v: int, /) -> int:
        """The number of neighbours of `v`."""
        return 1 if v >= self._core else self._orders[v % self._classes].size + (v < self._leaves)

    def neighbor(self, v: int, i: int, /) -> int | None:
        """The neighbour at position `i` of `v`, or None past the end."""
        if v >= self._core:
            return v - self._core if i == 0 else None
        x, c = divmod(v, self._classes)
        order, down, up = self._orders[c], self._down[c], self._up[c]
        if not 0 <= i < order.size:
            return v + self._core if i == order.size and v < self._leaves else None
        j = order.forward(i, self._keys[c])
        if j >= down + up:
            y = self._within[c].neighbor(x, j - down - up)
            return None if y is None else y * self._classes + c
        if j >= down:
            y, c = x + self._offsets.forward(j - down, self._keys[c]), c + 1
        else:
            y, c = x - self._offsets.forward(j, self._keys[c - 1]), c - 1
        return y % self._size * self._classes + c

    def index(self, u: int, v: int, /) -> int | None:
        """The position of `v` in `u`'s list, or None if they are not adjacent."""
        if not 0 <= v < self.n:
            return None
        if max(u, v) >= self._core:
            return self.degree(u) - 1 if abs(u - v) == self._core else None
        (x, c), (y, other) = divmod(u, self._classes), divmod(v, self._classes)
        down, up = self._down[c], self._up[c]
        if other == c:
            j, skipped, count = self._within[c].index(x, y), down + up, self._size
        elif other == c + 1:
            j, skipped, count = (
                self._offsets.backward((y - x) % self._size, self._keys[c]),
                down,
                up,
            )
        elif other == c - 1:
            j, skipped, count = (
                self._offsets.backward((x - y) % self._size, self._keys[other]),
                0,
                down,
            )
        else:
            return None
        if j is None or j >= count:
            return None
        return self._orders[c].backward(skipped + j, self._keys[c])
