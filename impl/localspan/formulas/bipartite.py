"""Two bipartite families: the densest with no triangle, and the densest with no short cycle."""

from math import isqrt

from localspan.formulas.families import Formula
from localspan_spec.model.arithmetic import floor_root
from localspan_spec.model.errors import InputError, require_range
from localspan_spec.model.randomness import MAX_VERTICES


class Bipartite(Formula):
    """Every even vertex is joined to every odd one."""

    def __init__(self, n: int) -> None:
        require_range("n", n, 2, MAX_VERTICES)
        self.n, self.max_degree, self.edge_count = n, (n + 1) // 2, n * n // 4

    def degree(self, v: int, /) -> int:
        """The number of neighbours of `v`."""
        return (self.n + v % 2) // 2

    def neighbor(self, v: int, i: int, /) -> int | None:
        """The neighbour at position `i` of `v`, or None past the end."""
        return 2 * i + 1 - v % 2 if 0 <= i < self.degree(v) else None

    def index(self, u: int, v: int, /) -> int | None:
        """The position of `v` in `u`'s list, or None if they are not adjacent."""
        return v // 2 if (u + v) % 2 and 0 <= v < self.n else None


class Incidence(Formula):
    """Wenger's graph of points and lines over a prime field, with no cycle shorter than `girth`.

    A spanner of stretch below `girth` - 1 keeps all its edges. Each vertex has d = girth/2 - 1
    coordinates, and p lies on l if l[j] + p[j] = l[j - 1] · p[0] for each j > 0. The prime q is the
    greatest with 2 q^d ≤ n, and the vertices that are left over have no edge.
    """

    def __init__(self, n: int, girth: int = 6) -> None:
        if girth not in (6, 8):
            raise InputError(f"girth must be 6 or 8, not {girth}")
        self._dimension = girth // 2 - 1
        require_range("n", n, 2 * 2**self._dimension, MAX_VERTICES)
        descending = range(floor_root(n // 2, self._dimension), 1, -1)
        q = next(q for q in descending if all(q % p for p in range(2, isqrt(q) + 1)))
        self._side: int = q**self._dimension
        self.n, self.max_degree, self.edge_count = n, q, self._side * q

    def degree(self, v: int, /) -> int:
        """The number of neighbours of `v`."""
        return self.max_degree if v < 2 * self._side else 0

    def neighbor(self, v: int, i: int, /) -> int | None:
        """The neighbour at position `i` of `v`, which is the one whose first coordinate is `i`."""
        if not 0 <= i < self.degree(v):
            return None
        q, (is_line, number) = self.max_degree, divmod(v, self._side)
        digits = [number // q**j % q for j in range(self._dimension)]
        other = [i]
        point, line = (other, digits) if is_line else (digits, other)
        for j in range(1, self._dimension):
            other.append((line[j - 1] * point[0] - digits[j]) % q)
        return int(sum(x * q**j for j, x in enumerate(other))) + (1 - is_line) * self._side

    def index(self, u: int, v: int, /) -> int | None:
        """The position of `v` in `u`'s list, or None if they are not adjacent."""
        i = v % self.max_degree
        return i if self.neighbor(u, i) == v else None
