"""Builders of the text that a whole-graph program reads."""

import random
from decimal import Decimal
from itertools import combinations, pairwise


def graph(edges, stretch, seed=0, n=None):
    """One graph as text. An edge is (u, v, length), or (u, v) if its length is 1."""
    edges = [(*edge, 1)[:3] for edge in edges]
    if n is None:
        n = 1 + max(max(u, v) for u, v, _ in edges)
    lines = [f"{n} {len(edges)} {stretch} {seed}"]
    lines += [f"{u} {v} {Decimal(repr(length)).normalize():f}" for u, v, length in edges]
    return "\n".join(lines) + "\n"


def path(n):
    return list(pairwise(range(n)))


def cycle(n):
    return [*path(n), (0, n - 1)]


def clique(n, first=0):
    return list(combinations(range(first, first + n), 2))


def biclique(side):
    return [(u, side + v) for u in range(side) for v in range(side)]


def triangle(*lengths):
    return [(*pair, length) for pair, length in zip(cycle(3), lengths, strict=True)]


def random_edges(n, m, seed):
    return random.Random(seed).sample(clique(n), m)
