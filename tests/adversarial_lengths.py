"""Seeded graphs whose lengths tie, nearly tie, underflow or overflow when they are added."""

import math
import sys
from fractions import Fraction
from itertools import combinations

from localspan_spec.model.graph import Graph

STRETCHES = [
    *map(Fraction, ("1", "1", "1", "1.1", "4/3", "1.5", "2", "2", "3", "5", "9", 2**53 - 1)),
    Fraction(math.nextafter(1, 2)),
    Fraction(math.nextafter(2, 1)),
]


def _nudged(dice, length):
    return length + dice.randint(-2, 2) * math.ulp(length)


LENGTHS = {
    "uniform": lambda dice, gap: dice.random(),
    "small integers": lambda dice, gap: dice.randint(1, 6),
    "many zeros": lambda dice, gap: dice.choice((0, 0, 1, 2, 0.1)),
    "decimals": lambda dice, gap: dice.randint(1, 12) / dice.choice((10, 100)),
    "collinear": lambda dice, gap: gap,
    "nudged": lambda dice, gap: _nudged(dice, dice.randint(1, 4)),
    "large integers": lambda dice, gap: dice.choice((1, 2, 3, 2**53, 2**53 + 2, 2**54, 2**54 + 4)),
    "absorbed": lambda dice, gap: dice.choice((_nudged(dice, 1), dice.randint(1, 15) * 2**-56)),
    "subnormal": lambda dice, gap: dice.randint(0, 9) * 5e-324,
    "barely normal": lambda dice, gap: _nudged(dice, dice.randint(1, 6) * sys.float_info.min / 2),
    "huge": lambda dice, gap: sys.float_info.max / dice.choice((1, 2, 3, 4, 8, 16, 32, 64)),
    "spread": lambda dice, gap: dice.randint(1, 3) * dice.choice((5e-324, 1e-200, 1, 2.0**1022)),
    "powers": lambda dice, gap: dice.randint(1, 3) * 2.0 ** (37 * dice.randint(-1, 2)),
}
"""Each draws a length, given the gap between the edge's ends as points on a line."""


def weighted_graph(dice, kind):
    """A graph of up to 24 vertices with lengths of this kind, or without lengths for None."""
    n, degree = dice.randint(2, 24), dice.choice((2, 3, 5, 12))
    edges = [e for e in combinations(range(n), 2) if dice.random() < degree / n]
    graph = Graph.from_edges(n, edges)
    if kind is None:
        return graph
    x = [dice.randrange(300) / 100 for _ in range(n)]
    lengths = {e: float(LENGTHS[kind](dice, abs(x[e[0]] - x[e[1]]))) for e in graph.edges}
    return Graph(graph.neighbors, lengths)


def misleading_diamonds(extra):
    """The edge {0, 11} is exactly as long as the best path beside it, which doubles would miss.

    From each end two paths lead to the middle. Doubles add 1 + 3 × 7/16 ulp up to 1, and the
    shorter 1 + 17/16 ulp up to 1 + ulp. An edge of length `extra` lies apart from them.
    """
    ulp = 2.0**-52
    half = {(0, 1): 1.0, (0, 4): 1 - ulp, (4, 5): 33 / 16 * ulp}
    half |= dict.fromkeys([(1, 2), (2, 3), (3, 5)], 7 / 16 * ulp)
    lengths = half | {(11 - v, 11 - u): length for (u, v), length in half.items()}
    lengths |= {(5, 6): 30 / 16 * ulp, (0, 11): 2 + 4 * ulp, (12, 13): extra}
    graph = Graph.from_edges(14, lengths)
    return Graph(graph.neighbors, {e: lengths[e] for e in graph.edges})
