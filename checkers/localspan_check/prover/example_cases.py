"""Seeded pieces of the small cases on which the axioms are evaluated."""

from itertools import combinations
from random import Random

from localspan_spec.model.graph import Graph, Vertex
from localspan_spec.model.tapes import PerClass

CASES = 150


def graph(random: Random, n: int, density: float) -> Graph:
    """A random graph with its lists in random order, and one vertex that is likely to be light."""
    sparse = random.randrange(n)
    pairs = [
        pair
        for pair in combinations(range(n), 2)
        if random.random() < (density / 3 if sparse in pair else density)
    ]
    lists = Graph.from_edges(n, pairs).neighbors
    return Graph(tuple(tuple(random.sample(row, len(row))) for row in lists))


def centers(random: Random, n: int, classes: int, most: int) -> PerClass[frozenset[Vertex]]:
    """From one to `most` centers for each class."""
    sizes = [random.randint(1, min(most, n)) for _ in range(classes)]
    return PerClass(tuple(frozenset(random.sample(range(n), size)) for size in sizes))
