"""How much of a graph one query of greedy reads.

For each graph and each of the stretches 1.5 and 3, the same 201 edges are asked, drawn uniformly
with a fixed seed, under the seed 0 and the default limit. An entry of a list counts as read if its
length or its neighbour was probed. An undecided query counts with what it had read. Every answer is
compared with the whole spanner, and a difference ends the run.
"""

import argparse
import random
from collections.abc import Iterator
from pathlib import Path
from statistics import median

import numpy as np
from scipy.spatial import KDTree

from localspan import ArrayOracle, Undecided, lca, read_graph
from localspan.array_graph import ArrayGraph
from localspan.global_spanner.any_algorithm import whole_spanner

QUERIES = 201
STRETCHES = (1.5, 3)


class EntryCounter(ArrayOracle):
    """An oracle that notes which entries of its lists are probed."""

    def __init__(self, graph: ArrayGraph) -> None:
        super().__init__(graph)
        self.entries: set[tuple[int, int]] = set()

    def neighbor(self, v: int, i: int, /) -> int | None:
        self.entries.add((v, i))
        return super().neighbor(v, i)

    def length(self, v: int, i: int, /) -> float | None:
        self.entries.add((v, i))
        return super().length(v, i)


def nearest_neighbours(n: int, k: int) -> ArrayGraph:
    """Each of `n` random points in a square is joined to the `k` nearest."""
    points = np.random.default_rng(1).random((n, 2))
    lengths, nearest = map(np.asarray, KDTree(points).query(points, k + 1))
    sources = np.arange(n).repeat(k + 1)
    return ArrayGraph.from_weighted_pairs(n, sources, nearest.ravel(), lengths.ravel())


def grid(side: int) -> ArrayGraph:
    """A square grid, without lengths."""
    cells = np.arange(side * side).reshape(side, side)
    first = np.concatenate([cells[:, :-1].ravel(), cells[:-1].ravel()])
    second = np.concatenate([cells[:, 1:].ravel(), cells[1:].ravel()])
    return ArrayGraph.from_pairs(side * side, first, second)


def graphs(folder: Path) -> Iterator[tuple[str, ArrayGraph]]:
    """The graphs of the table, with their names."""
    yield "Austin roads", read_graph(folder / "Austin_net.tntp", weight="length").graph
    for n in (10_000, 100_000):
        yield f"20 nearest neighbours of {n:,} points", nearest_neighbours(n, 20)
    yield "300 × 300 grid, no lengths", grid(300)
    yield "flights", read_graph(folder / "flights.csv", weight="km").graph


def measured(graph: ArrayGraph, stretch: float) -> str:
    """The median and the most of the entries read and of the probes, and how many are undecided."""
    oracle, edges = EntryCounter(graph), graph.edges()
    asked = edges[random.Random(1).sample(range(len(edges)), QUERIES)]
    local = lca("greedy", oracle, stretch=stretch)
    expected = whole_spanner("greedy", graph, local.params, local.tape).has_edges(*asked.T)
    entries, probes, undecided = [], [], 0
    for (u, v), kept in zip(asked, expected, strict=True):
        oracle.entries.clear()
        try:
            answer = local.query(u, v)
            if answer.kept != kept:
                raise SystemExit(f"the query and the whole spanner differ on ({u}, {v})")
            probes.append(answer.probes)
        except Undecided as ending:
            probes.append(ending.probes)
            undecided += 1
        entries.append(len(oracle.entries))
    cells = [f"{median(counts):,}; {max(counts):,}" for counts in (entries, probes)]
    return " | ".join([*cells, str(undecided)])


def main() -> None:
    """Print the table."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="it holds Austin_net.tntp and flights.csv")
    folder = parser.parse_args().folder
    print("| Graph | Entries in all | Stretch | Entries read | Probes | Undecided |")
    print("| --- | ---: | ---: | ---: | ---: | ---: |")
    for name, graph in graphs(folder):
        for stretch in STRETCHES:
            size = 2 * graph.edge_count
            print(f"| {name} | {size:,} | {stretch} | {measured(graph, stretch)} |", flush=True)


if __name__ == "__main__":
    main()
