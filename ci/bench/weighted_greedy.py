"""greedy with lengths at stretch 3: beside OGDF, JGraphT and networkx, on large files, and cold.

    python ci/bench/weighted_greedy.py [FOLDER] [--part peers|large|start]... [--edges N]

All times are processor times.

peers   Each tool is called four times on each graph in one process, and the median of the last
        three counts. localspan's time is that of `kept_mask` on arrays in random order, with all
        indexing. OGDF's and JGraphT's is that of the call alone, on a graph that is built already.
        `localspan.spanner` and `networkx.spanner` get the same networkx graph.
large   Whole `build` and `verify` processes with a warm cache, on a file that joins each random
        point of a square to its 20 nearest. The file of N edges is run once, and one of N / 10
        three times, of which the median counts.
start   A whole Python process that imports localspan and calls `kept_mask` on a triangle: once with
        an empty cache, and then the median of five more.

FOLDER holds the real graphs. The peers need what the scripts in examples/spanners name. The exit
status is 1 if a target is missed, else 3 if one could not be measured.
"""

import argparse
import os
import resource
import subprocess
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import networkx as nx
import numpy as np
from against_peers import HERE, timed
from large_graphs import run, verdict
from numpy.typing import NDArray
from scipy.spatial import KDTree

from localspan import kept_mask, read_graph, spanner
from localspan.array_graph import ArrayGraph

STRETCH, CALLS, NEAREST = 3, 4, 20
FILES = {
    "Austin roads": ("Austin_net.tntp", "length"),
    "flights": ("flights.csv", "km"),
    "pa561": ("pa561.tsp", "weight"),
}
PEERS = {"OGDF": "timed_ogdf.cpp", "JGraphT": "TimedJGraphT.java"}
TRIANGLE = "import localspan; localspan.kept_mask([0, 1, 2], [1, 2, 0], 3, lengths=[1, 2, 3])"

Rows = tuple[NDArray[np.int32], NDArray[np.int32], NDArray[np.float64]]
Target = tuple[str, str, bool | None]
"""What is asked, the figure, and whether it is met; None if it was not measured."""


def nearest_neighbours(points: int) -> ArrayGraph:
    places = np.random.default_rng(1).random((points, 2))
    lengths, others = KDTree(places).query(places, NEAREST + 1)
    ends = np.arange(points).repeat(NEAREST + 1), np.ravel(others)
    return ArrayGraph.from_weighted_pairs(points, *ends, np.ravel(lengths))


def shuffled(graph: ArrayGraph) -> Rows:
    order = np.random.default_rng(1).permutation(graph.edge_count)
    first, second = graph.edges().T
    return first[order], second[order], graph.edge_lengths()[order]


def lines(rows: Rows) -> Iterator[str]:
    return map("{} {} {!r}\n".format, *(column.tolist() for column in rows))


def of_call(call: Callable[[], int]) -> tuple[int, float]:
    """The size that a call gives, and its time."""
    runs = [timed(call) for _ in range(CALLS)]
    return runs[0][1], median(seconds for seconds, _ in runs[1:])


def of_program(program: Path, n: int, rows: Rows) -> tuple[int, float]:
    """The size and the time that a peer's timing wrapper prints."""
    graph = f"{n} {len(rows[0])} {STRETCH} 1\n" + "".join(lines(rows))
    words = subprocess.check_output([program], input=graph * CALLS, text=True).split()
    return int(words[0]), median(map(float, words[3::2]))


def beside_peers(name: str, graph: ArrayGraph, programs: dict[str, Path]) -> Iterator[Target]:
    rows = first, second, lengths = shuffled(graph)
    G: nx.Graph[int] = nx.Graph()
    G.add_weighted_edges_from(zip(*(column.tolist() for column in rows), strict=True))
    results = {
        "kept_mask": of_call(lambda: int(kept_mask(first, second, STRETCH, lengths=lengths).sum())),
        **{peer: of_program(program, graph.n, rows) for peer, program in programs.items()},
        "spanner": of_call(lambda: spanner(G, STRETCH, weight="weight").number_of_edges()),
        "networkx": of_call(lambda: nx.spanner(G, STRETCH, "weight", 1).number_of_edges()),
    }
    print(f"{name}, {graph.edge_count:,} edges", flush=True)
    for tool, (size, seconds) in results.items():
        print(f"  {tool}: keeps {size:,} ({size / graph.edge_count:.1%}) in {seconds:.4f} s")
    for ours, theirs, least in ("kept_mask", PEERS, 4), ("spanner", ["networkx"], 2):
        asked = f"{name}: {least} times as fast as {' and '.join(theirs)}"
        if all(tool in results for tool in theirs):
            ratio = min(results[tool][1] for tool in theirs) / results[ours][1]
            yield asked, f"{ratio:.1f}", ratio >= least
        else:
            yield asked, "a peer could not be built", None


def peers(options: argparse.Namespace, scratch: Path) -> Iterator[Target]:
    programs = {}
    for peer, wrapper in PEERS.items():
        build = HERE.parents[1] / "examples/spanners" / peer.lower() / "build"
        environment = {"OGDF": sys.prefix} | os.environ
        if not subprocess.call([build, scratch / peer, HERE / wrapper], env=environment):
            programs[peer] = scratch / peer / "spanner"
    for name, (file, weight) in FILES.items():
        if (path := options.folder / file).is_file():
            yield from beside_peers(name, read_graph(path, weight=weight).graph, programs)
        else:
            yield name, f"there is no {path}", None
    yield from beside_peers("nearest neighbours", nearest_neighbours(10_000), programs)


def write_nearest(path: Path, edges: int) -> None:
    """Each point adds about 11 edges, and the few that are too many are left out at random."""
    first, second, lengths = shuffled(nearest_neighbours(edges * 10 // 108))
    with path.open("w") as stream:
        for start in range(0, edges, 1 << 16):
            part = slice(start, min(start + (1 << 16), edges))
            stream.writelines(lines((first[part], second[part], lengths[part])))


def large(options: argparse.Namespace, scratch: Path) -> Iterator[Target]:
    runs = {}
    # The first file only fills the cache.
    for edges, repeats in (1000, 1), (options.edges // 10, 3), (options.edges, 1):
        graph, kept = scratch / "graph.txt", scratch / "kept.txt"
        with ProcessPoolExecutor(1) as pool:  # A child's peak memory starts from its parent's.
            pool.submit(write_nearest, graph, edges).result()
        for command, *arguments in ("build", "-o", kept), ("verify", kept):
            call = partial(run, command, graph, *arguments, "--weight", 3, "--stretch", STRETCH)
            ordered = sorted((call() for _ in range(repeats)), key=lambda one: one.cpu_seconds)
            runs[command, edges] = ordered[repeats // 2]
            if (read := ordered[0].results[0]["edges"]) != edges:
                sys.exit(f"the file has {read:,} edges, and not {edges:,}")
    for command in "build", "verify":
        few, many = runs[command, options.edges // 10], runs[command, options.edges]
        name, ratio = f"{command} on {options.edges:,} edges", many.cpu_seconds / few.cpu_seconds
        yield f"{name}: 60 s", f"{many.cpu_seconds:.1f} s", many.cpu_seconds <= 60
        yield f"{name}: 2,048 MiB", f"{many.mebibytes:,.0f} MiB", many.mebibytes <= 2048
        figure = f"{ratio:.1f} times {few.cpu_seconds:.2f} s"
        yield f"{name}: 13 times a tenth of them", figure, ratio <= 13


def start(options: argparse.Namespace, scratch: Path) -> Iterator[Target]:
    def process_seconds() -> float:
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        cache = {"NUMBA_CACHE_DIR": str(scratch / "cache")}
        subprocess.check_call([sys.executable, "-c", TRIANGLE], env=os.environ | cache)
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime

    first, later = process_seconds(), median(process_seconds() for _ in range(5))
    yield "the first process: 10 s", f"{first:.1f} s", first <= 10
    yield "a later process: 1 s", f"{later:.2f} s", later <= 1


def main() -> int:
    parts = {"start": start, "large": large, "peers": peers}
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", nargs="?", type=Path, default=HERE.parents[2] / "shared/graphs")
    parser.add_argument("--part", action="append", choices=parts, help="repeatable; all if unset")
    parser.add_argument("--edges", type=int, default=10_000_000, help="in the larger file")
    options, outcomes = parser.parse_args(), set()
    with TemporaryDirectory() as scratch:
        for part in options.part or parts:
            for asked, figure, met in parts[part](options, Path(scratch)):
                outcome = "not measured" if met is None else verdict(met)
                print(f"| {asked} | {figure} | {outcome} |", flush=True)
                outcomes.add(met)
    return 1 if False in outcomes else 3 if None in outcomes else 0


if __name__ == "__main__":
    sys.exit(main())
