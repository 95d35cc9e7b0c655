"""Listing small graphs: all labelled ones, or one of each isomorphism class.

From 9 vertices on, Python is too slow, and the classes come from nauty's `geng`.
"""

import shutil
import subprocess
from array import array
from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import combinations, permutations, product
from math import comb, factorial, gcd, prod
from typing import TypeAlias

from localspan_spec.model.errors import InputError
from localspan_spec.model.graph import Graph, Vertex

Code: TypeAlias = int
"""A labelled graph as one bit for each of `pairs(n)`, the first pair lowest."""


def pairs(n: int) -> list[tuple[Vertex, Vertex]]:
    """All pairs of vertices in the order of graph6, where one more vertex adds pairs at the end."""
    return [(u, v) for v in range(n) for u in range(v)]


def edges_of(n: int, code: Code) -> list[tuple[Vertex, Vertex]]:
    """The edges of the graph with this code."""
    return [pair for bit, pair in enumerate(pairs(n)) if code >> bit & 1]


def labelled_graphs(n: int) -> Iterator[Graph]:
    """Every graph on the vertices `0..n-1`, with ascending lists."""
    return (Graph.from_edges(n, edges_of(n, code)) for code in range(2 ** comb(n, 2)))


def neighbor_orders(graph: Graph) -> Iterator[Graph]:
    """The same edges under every order of every list."""
    return map(Graph, product(*map(permutations, graph.neighbors)))


_Masks = Sequence[int]
"""The neighbours of each vertex, as bits."""
_Cells = list[list[int]]
"""An ordered partition of the vertices."""


@cache
def unlabelled_graphs(n: int) -> tuple[Code, ...]:
    """The canonical code of each isomorphism class, built by adding a vertex to smaller graphs."""
    if n <= 1:
        return (0,)
    codes = set()
    for code in unlabelled_graphs(n - 1):
        smaller = _masks(n - 1, code)
        for degree in range(min(map(int.bit_count, smaller)) + 2):
            for chosen in combinations(range(n - 1), degree):
                grown = [mask | (v in chosen) << n - 1 for v, mask in enumerate(smaller)]
                if min(map(int.bit_count, grown)) >= degree:
                    codes.add(_canonical([*grown, sum(1 << v for v in chosen)]))
    return tuple(sorted(codes))


def canonical(n: int, code: Code) -> Code:
    """The code of an isomorphic graph, the same for all graphs that are isomorphic to this one."""
    return _canonical(_masks(n, code))


def _masks(n: int, code: Code) -> list[int]:
    masks = [0] * n
    for u, v in edges_of(n, code):
        masks[u] |= 1 << v
        masks[v] |= 1 << u
    return masks


def _canonical(masks: _Masks) -> Code:
    places = list(enumerate(pairs(len(masks))))
    return min(
        sum(1 << bit for bit, (i, j) in places if masks[order[i]] >> order[j] & 1)
        for order in _orders(masks, [list(range(len(masks)))])
    )


def _orders(masks: _Masks, cells: _Cells) -> Iterator[list[int]]:
    """Candidate orders of the vertices, by individualisation and refinement. Twins count once."""
    cells = _refined(masks, cells)
    at = next((i for i, cell in enumerate(cells) if len(cell) > 1), None)
    if at is None:
        yield [v for (v,) in cells]
        return
    cell = cells[at]
    for i, v in enumerate(cell):
        if all(masks[v] & ~(1 << u) != masks[u] & ~(1 << v) for u in cell[:i]):
            rest = cell[:i] + cell[i + 1 :]
            yield from _orders(masks, [*cells[:at], [v], rest, *cells[at + 1 :]])


def _refined(masks: _Masks, cells: _Cells) -> _Cells:
    """Split cells until the vertices of each have equally many neighbours in every cell."""
    while len(cells) < len(masks):
        members = [sum(1 << v for v in cell) for cell in cells]
        finer: _Cells = []
        for cell in cells:
            parts: dict[tuple[int, ...], list[int]] = {}
            for v in cell:
                counts = [(masks[v] & m).bit_count() for m in members] if len(cell) > 1 else []
                parts.setdefault(tuple(counts), []).append(v)
            finer += [parts[counts] for counts in sorted(parts)]
        if len(finer) == len(cells):
            break
        cells = finer
    return cells


def class_count(n: int) -> int:
    """The number of graphs on n vertices up to isomorphism, by Burnside's lemma."""
    total = Fraction()
    for cycles in _partitions(n, n):
        orbits = sum(c // 2 for c in cycles) + sum(gcd(a, b) for a, b in combinations(cycles, 2))
        centraliser = prod(c**times * factorial(times) for c, times in Counter(cycles).items())
        total += Fraction(2**orbits, centraliser)
    return int(total)


def _partitions(n: int, largest: int) -> Iterator[tuple[int, ...]]:
    if n == 0:
        yield ()
    for first in range(min(n, largest), 0, -1):
        yield from ((first, *rest) for rest in _partitions(n - first, first))


_LOWEST_FIRST = [int(f"{(byte - 63) % 64:06b}"[::-1], 2) for byte in range(256)]
"""The six bits of each graph6 character."""


def geng_path() -> str | None:
    """Where `geng` is. Debian and Ubuntu put a prefix before the names of nauty's programs."""
    return shutil.which("nauty-geng") or shutil.which("geng")


def nauty_graphs(n: int) -> Sequence[Code]:
    """One graph of each isomorphism class, listed by nauty, for `n` up to 11."""
    if (program := geng_path()) is None:
        raise InputError(
            f"the graphs on {n} vertices are listed by nauty: install it, so that geng or "
            "nauty-geng is on the PATH"
        )
    codes = array("Q")
    every_pair = (1 << comb(n, 2)) - 1
    try:
        with subprocess.Popen([program, "-q", str(n)], stdout=subprocess.PIPE) as geng:
            for line in geng.stdout or ():
                code = sum(_LOWEST_FIRST[byte] << 6 * i for i, byte in enumerate(line[1:-1]))
                codes.append(code & every_pair)
    except OSError as error:
        raise InputError(f"cannot run {program}: {error.strerror or error}") from None
    if geng.returncode:
        raise InputError(f"{program} -q {n} ended with status {geng.returncode}")
    return codes
