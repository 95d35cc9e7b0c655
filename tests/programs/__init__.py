"""Right and wrong whole-graph spanner programs, with which to measure the gate.

`python tests/programs/run.py NAME` runs any of them. A wrong program is a right one with one
fault, given as edits to the text of spanners.py. A model wrote the faults with no sight of the
gate's generators, and test_programs.py confirms each with a checker that shares nothing with the
gate.
"""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from programs.inputs import biclique, clique, cycle, graph, path, random_edges, triangle


class Bound(NamedTuple):
    """A bound on the number of kept edges. In the formula, k is floor((stretch + 1) / 2)."""

    formula: str
    in_expectation: bool


class Right(NamedTuple):
    name: str
    weighted: bool
    supports: str
    bound: Bound | None


class Wrong(NamedTuple):
    name: str
    right: Right
    fails: str  # answers, subgraph, stretch or size
    fault: str
    edits: dict[str, str]
    input: Callable[[], str]  # Built on demand, so that a program starts quickly.

    @property
    def weighted(self):
        return self.right.weighted

    @property
    def supports(self):
        return self.right.supports

    @property
    def bound(self):
        return self.right.bound


ANY_LENGTHS = "every simple graph, every stretch from 1, and every finite length from 0"
NO_LENGTHS = "every simple graph and every stretch from 1, with no lengths"
EVERY_RUN = Bound("n ** (1 + 1 / k) + n", in_expectation=False)
EXPECTED = Bound("k * n ** (1 + 1 / k)", in_expectation=True)

# Rounding can hide a detour of exactly the stretch, so this bound is certain only for exact sums.
GREEDY = Right("greedy", True, ANY_LENGTHS, EVERY_RUN)
GREEDY_HOPS = Right("greedy-hops", False, NO_LENGTHS, EVERY_RUN)
BASWANA_SEN = Right("baswana-sen", True, ANY_LENGTHS, EXPECTED)
BASWANA_SEN_HOPS = Right("baswana-sen-hops", False, NO_LENGTHS, EXPECTED)
ELKIN_NEIMAN = Right("elkin-neiman", False, NO_LENGTHS, None)
BALL_GROWING = Right("ball-growing", False, NO_LENGTHS, EVERY_RUN)

RIGHT = {
    right.name: right
    for right in (GREEDY, GREEDY_HOPS, BASWANA_SEN, BASWANA_SEN_HOPS, ELKIN_NEIMAN, BALL_GROWING)
}

FAULTS = (
    Wrong(
        "rounded-stretch",
        GREEDY_HOPS,
        "stretch",
        "A fractional stretch is rounded to the nearest number of hops, and not down.",
        {"hops = int(stretch)": "hops = round(stretch)"},
        lambda: graph(cycle(3), 1.75),
    ),
    Wrong(
        "even-stretch",
        BASWANA_SEN_HOPS,
        "stretch",
        "The formula for the number of levels is right only for odd stretches.",
        {"(int(stretch) + 1) // 2": "int(stretch) // 2 + 1"},
        lambda: graph(random_edges(6, 10, seed=78), 2, n=6),
    ),
    Wrong(
        "floored-growth",
        BALL_GROWING,
        "stretch",
        "The growth factor is held in an integer, so a ball may grow for too many layers.",
        {"n ** (1 / levels(stretch)) * (1 + 1e-12)": "int(n ** (1 / levels(stretch)) + 1e-9)"},
        lambda: graph(cycle(7), 5),
    ),
    Wrong(
        "early-forest",
        GREEDY,
        "stretch",
        "The shortcut to a minimum spanning forest is taken at a stretch that is too low by one.",
        {"if stretch >= n - 1:": "if stretch >= n - 2:"},
        lambda: graph(cycle(5), 3),
    ),
    Wrong(
        "discarded-ties",
        BASWANA_SEN,
        "stretch",
        "Edges to a cluster that ties with the nearest are discarded, though none of them is kept.",
        {"if cluster[w] in linked)": "if lightest[cluster[w]][0] <= reach)"},
        lambda: graph(path(3), 3, seed=8),
    ),
    Wrong(
        "first-not-lightest",
        BASWANA_SEN,
        "stretch",
        "The last phase keeps the first listed edge to each cluster, and not the lightest.",
        {
            "[(v, w) for _, w in lightest_edges(remaining[v], cluster).values()]": (
                "[(v, w) for w in {cluster[x]: x for x in reversed(remaining[v])}.values()]"
            )
        },
        lambda: graph(
            [(0, 2, 1), (1, 2, 9), (1, 3, 1), (0, 4, 9), (3, 4, 2), (0, 1, 1), (1, 4, 2)], 3, seed=2
        ),
    ),
    Wrong(
        "zero-as-missing",
        GREEDY,
        "stretch",
        "A length of zero is taken for a missing one, and replaced by 1.",
        {"float(length)": "float(length) or 1.0"},
        lambda: graph(triangle(1, 1, 0), 2),
    ),
    Wrong(
        "absolute-epsilon",
        GREEDY,
        "stretch",
        "A detour may exceed its limit by 1e-9, however small the lengths are.",
        {"min(stretch * length,": "min(stretch * length + 1e-9,"},
        lambda: graph(triangle(1e-10, 1e-10, 1e-10), 1.5),
    ),
    Wrong(
        "single-precision",
        GREEDY,
        "stretch",
        "The lengths are stored in single precision.",
        {
            "import sys\n": "import sys\nfrom ctypes import c_float\n",
            "float(length)": "c_float(float(length)).value",
        },
        lambda: graph(triangle(2**24 + 1, 2**24 + 1, 2**25), 1),
    ),
    Wrong(
        "finite-infinity",
        BASWANA_SEN,
        "stretch",
        "The search for a lightest edge starts from 2^31 - 1, so it never picks a longer one.",
        {"(math.inf,)": "(2**31 - 1,)"},
        lambda: graph([(0, 1, 3_000_000_000)], 1),
    ),
    Wrong(
        "byte-stamps",
        GREEDY_HOPS,
        "stretch",
        "The stamps of visited vertices are bytes, so old marks come back after 128 searches.",
        {"stamp += 2": "stamp = (stamp + 2) % 256"},
        lambda: graph(random_edges(60, 200, seed=712), 3, n=60),
    ),
    Wrong(
        "packed-pairs",
        BASWANA_SEN_HOPS,
        "stretch",
        "Repeated edges are found by a key with ten bits for an id, so distinct edges may collide.",
        {"{(min(u, v), max(u, v)): (u, v)": "{min(u, v) << 10 | max(u, v): (u, v)"},
        lambda: graph([(0, 1026), (1, 2)], 3),
    ),
    Wrong(
        "cluster-zero",
        BASWANA_SEN_HOPS,
        "stretch",
        "A neighbour in the cluster of vertex 0 is taken to be in no cluster.",
        {"if cluster[w] is not None}": "if cluster[w]}"},
        lambda: graph(path(3), 3, seed=1),
    ),
    Wrong(
        "reused-lists",
        GREEDY,
        "stretch",
        "The adjacency lists are reused, uncleared, if a graph has as many vertices as the last.",
        {
            "def greedy(": "POOL = []\ndef greedy(",
            "    incident = [[] for _ in range(n)]\n": (
                "    if len(POOL) != n:\n"
                "        POOL[:] = [[] for _ in range(n)]\n"
                "    incident = POOL\n"
            ),
        },
        lambda: graph(cycle(4), 2) * 2,
    ),
    Wrong(
        "one-component",
        BALL_GROWING,
        "stretch",
        "Each new center is taken from the rim of an earlier ball, so one component is covered.",
        {
            "    for center in range(n):": "    centers = [0][:n]\n    for center in centers:",
            "        removed |= ball": "        removed |= ball\n        centers += parents",
        },
        lambda: graph([(0, 1), (2, 3)], 3),
    ),
    Wrong(
        "smaller-end-first",
        BALL_GROWING,
        "stretch",
        "An edge is looked up as it was given, in a set that has the smaller end first.",
        {"if (min(u, v), max(u, v)) in tree": "if (u, v) in tree"},
        lambda: graph([(1, 0)], 3),
    ),
    Wrong(
        "search-budget",
        GREEDY_HOPS,
        "stretch",
        "A search gives up at a layer of over 500 vertices, and presumes that a detour exists.",
        {
            "            layer = reached\n": (
                "            if len(reached) > 500:\n"
                "                return True\n"
                "            layer = reached\n"
            )
        },
        lambda: graph([(0, leaf) for leaf in range(5, 600)] + cycle(5), 3),
    ),
    Wrong(
        "nearest-neighbors",
        GREEDY,
        "stretch",
        "Above 5,000 edges, only the 32 lightest edges at each vertex are considered.",
        {
            "    if stretch >= n - 1:": (
                "    if len(edges) > 5000:\n"
                "        rank, candidates = [0] * n, []\n"
                "        for u, v, length in edges:\n"
                "            rank[u] += 1\n"
                "            rank[v] += 1\n"
                "            if min(rank[u], rank[v]) <= 32:\n"
                "                candidates.append((u, v, length))\n"
                "        edges = candidates\n"
                "    if stretch >= n - 1:"
            )
        },
        lambda: graph([*clique(72), *clique(72, first=72), (0, 72, 2)], 3),
    ),
    Wrong(
        "one-redraw",
        ELKIN_NEIMAN,
        "stretch",
        "Shifts that are too large are redrawn once, and the second draw is used whatever it is.",
        {"    while True:\n        shifts": "    for _ in range(2):\n        shifts"},
        lambda: graph(cycle(5), 3, seed=8),
    ),
    Wrong(
        "edge-to-center",
        BASWANA_SEN_HOPS,
        "subgraph",
        "A vertex that joins a cluster is linked to its center, and not to its neighbour there.",
        {"kept.append((v, contact[center]))": "kept.append((v, center))"},
        lambda: graph(path(4), 5, seed=21),
    ),
    Wrong(
        "renumbered-output",
        ELKIN_NEIMAN,
        "subgraph",
        "Isolated vertices are squeezed out of the numbering, and the old ids are not restored.",
        {
            "    rate = ": (
                "    ids = sorted({v for edge in edges for v in edge[:2]})\n"
                "    n, index = len(ids), {v: i for i, v in enumerate(ids)}\n"
                "    edges = [(index[u], index[v], length) for u, v, length in edges]\n"
                "    rate = "
            )
        },
        lambda: graph([(1, 2)], 3),
    ),
    Wrong(
        "recursive-find",
        GREEDY,
        "answers",
        "The union-find is recursive, and overflows the stack on a long chain.",
        {
            "        while self.parent[v] != v:\n"
            "            self.parent[v] = self.parent[self.parent[v]]\n"
            "            v = self.parent[v]\n"
            "        return v\n": (
                "        if self.parent[v] != v:\n"
                "            self.parent[v] = self.find(self.parent[v])\n"
                "        return self.parent[v]\n"
            )
        },
        lambda: graph(cycle(1200), 3),
    ),
    Wrong(
        "warning-in-output",
        ELKIN_NEIMAN,
        "answers",
        "After three failed draws of the shifts, a warning is printed on standard output.",
        {
            "    while True:\n        shifts": (
                "    for failures in range(sys.maxsize):\n"
                "        if failures == 3:\n"
                "            print('warning: still drawing shifts')\n"
                "        shifts"
            )
        },
        lambda: graph(path(3), 3, seed=52),
    ),
    Wrong(
        "one-hop-short",
        GREEDY_HOPS,
        "size",
        "The search stops one hop early, so a detour of exactly the stretch is missed.",
        {"range(min(hops, n))": "range(1, min(hops, n))"},
        lambda: graph(biclique(15), 3),
    ),
    Wrong(
        "unsorted-edges",
        GREEDY,
        "size",
        "The sorted list is thrown away, so the edges are taken in the order of the input.",
        {"edges = sorted(edges, key": "sorted(edges, key"},
        lambda: graph([(u, v, 4 ** (20 - u)) for u, v in clique(20)], 3),
    ),
    Wrong(
        "integer-exponent",
        BASWANA_SEN,
        "size",
        "The exponent -1/k is an integer division, so clusters are sampled with probability 1/n.",
        {"(-1 / k)": "(-1 // k)"},
        lambda: "".join(graph(clique(90), 7, seed) for seed in range(12)),
    ),
)

WRONG = {wrong.name: wrong for wrong in FAULTS}


def gate_arguments(program):
    """The arguments of `conform` that state what this program promises, and how it is run."""
    arguments = ["--mode", "global", *(["--weighted"] if program.weighted else [])]
    if bound := program.bound:
        arguments += ["--max-mean-size" if bound.in_expectation else "--max-size", bound.formula]
    return [*arguments, "--", sys.executable, str(Path(__file__).with_name("run.py")), program.name]
