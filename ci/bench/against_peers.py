"""localspan beside networkx.spanner and igraph_spanner, with the greedy spanner as yardstick.

    python ci/bench/against_peers.py [FOLDER] [--seeds N] [--no-greedy]

FOLDER holds the real graphs. igraph needs a C compiler, pkg-config and libigraph-dev. Times are
CPU seconds; times and sizes are medians over the seeds. Stretch is measured for the first seed.
The exit status is 1 if a target is missed, else 3 if one could not be measured.
"""

import argparse
import gc
import shlex
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from statistics import median
from typing import TypeVar

import networkx as nx
import numpy as np

from localspan import read_graph, spanner
from localspan.array_graph import ArrayGraph, Integers
from localspan.bulk import kept_edges
from localspan.distances import edge_distances
from localspan_spec.algorithms.greedy import greedy_spanner
from localspan_spec.model.algorithms import ALGORITHMS
from localspan_spec.model.recipe import Recipe

HERE = Path(__file__).resolve().parent
T = TypeVar("T")


@dataclass(frozen=True)
class Subject:
    """A graph and its targets."""

    name: str
    file: str | None
    """None for the random graph."""
    least_speedup: float
    most_edges: float
    """As a share of networkx's."""
    most_igraph_time: float | None


SUBJECTS = (
    Subject("C500.9", "C500.9.clq", 10, 0.6, 2),
    Subject("DSJC1000.5", "DSJC1000.5.col", 10, 0.6, 2),
    Subject("G(2000, 1/2)", None, 10, 0.6, 2),
    Subject("wiki-Vote", "wiki-Vote.txt", 5, 1.05, None),
    Subject("ca-AstroPh", "ca-AstroPh.txt.gz", 5, 1.05, None),
)
STRETCHES = (3, 5)


@dataclass(frozen=True)
class Result:
    """What one tool did on one graph."""

    seconds: float
    share: float
    """Of the graph's edges."""
    stretch: float
    """The greatest over all edges, for the first seed."""


def timed(call: Callable[[], T]) -> tuple[float, T]:
    gc.collect()
    start = time.process_time()
    result = call()
    return time.process_time() - start, result


def run_networkx(
    tool: Callable[..., "nx.Graph[int]"], G: "nx.Graph[int]", stretch: int, seed: int
) -> tuple[float, Integers]:
    seconds, H = timed(lambda: tool(G, stretch, seed=seed))
    return seconds, np.array(list(H.edges))


def run_arrays(
    name: str, n: int, edges: Integers, stretch: int, seed: int
) -> tuple[float, Integers]:
    def build() -> Integers:
        graph = ArrayGraph.from_pairs(n, *edges.T)
        recipe = Recipe(seed, k=(stretch + 1) // 2)
        return kept_edges(name, graph, *ALGORITHMS[name].derive(n, graph.max_degree, recipe))

    return timed(build)


def run_igraph(
    driver: Path, n: int, edges: Integers, stretch: int, seed: int
) -> tuple[float, Integers]:
    command = map(str, (driver, n, len(edges), stretch, seed))
    output = subprocess.check_output(list(command), input=edges.astype(np.int32).tobytes())
    seconds, *kept = output.split()
    return float(seconds), edges[np.unique(list(map(int, kept)))]


def compile_driver(folder: Path) -> Path | None:
    """The program that calls igraph; None if there is no igraph or no compiler."""
    driver = folder / "igraph_spanner"
    try:
        flags = subprocess.check_output(["pkg-config", "--cflags", "--libs", "igraph"], text=True)
        source = HERE / "igraph_spanner.c"
        subprocess.check_call(["cc", "-O2", source, "-o", driver, *shlex.split(flags)])
    except (OSError, subprocess.CalledProcessError):
        return None
    return driver


def load(subject: Subject, folder: Path) -> ArrayGraph | None:
    if subject.file is None:
        coins = np.random.default_rng(1).random((2000, 2000)) < 0.5
        return ArrayGraph.from_pairs(2000, *np.triu(coins, 1).nonzero())
    path = folder / subject.file
    return read_graph(path).graph if path.is_file() else None


def measure(graph: ArrayGraph, stretch: int, seeds: int, driver: Path | None) -> dict[str, Result]:
    n, edges = graph.n, graph.edges()
    G: nx.Graph[int] = nx.empty_graph(n)
    G.add_edges_from(edges.tolist())
    tools: dict[str, Callable[[int, int], tuple[float, Integers]]] = {
        "networkx": partial(run_networkx, nx.spanner, G),
        "localspan": partial(run_networkx, spanner, G),
        "arrays": partial(run_arrays, f"spanner{stretch}", n, edges),
        "baswana-sen": partial(run_arrays, "baswana-sen", n, edges),
    }
    if driver:
        tools["igraph"] = partial(run_igraph, driver, n, edges)
    # The tools take turns, so that a change in the machine's load falls on them all.
    rounds = [[run(stretch, seed) for run in tools.values()] for seed in range(1, seeds + 1)]
    return {
        name: Result(
            median(seconds for seconds, _ in runs),
            median(len(kept) for _, kept in runs) / len(edges),
            greatest_stretch(n, edges, runs[0][1]),
        )
        for name, runs in zip(tools, zip(*rounds, strict=True), strict=True)
    }


def greatest_stretch(n: int, edges: Integers, kept: Integers) -> float:
    hops = edge_distances(ArrayGraph.from_pairs(n, *kept.T), edges)
    return float("inf") if hops.min() < 0 else int(hops.max())


class Report:
    """Three tables, and the verdicts in them."""

    def __init__(self) -> None:
        self.verdicts: list[bool] = []
        self.networkx: list[list[str]] = []
        self.igraph: list[list[str]] = []
        self.sizes: list[list[str]] = []

    def judged(self, text: str, met: bool) -> str:
        self.verdicts.append(met)
        return f"{text}: {'met' if met else 'MISSED'}"

    def add(self, s: Subject, stretch: int, results: dict[str, Result], greedy: str) -> None:
        ours, theirs, arrays = results["localspan"], results["networkx"], results["arrays"]
        speedup, edges = theirs.seconds / ours.seconds, ours.share / theirs.share
        worst = max(results[name].stretch for name in ("localspan", "arrays", "baswana-sen"))
        row = [s.name, str(stretch)]
        self.networkx.append([
            *row,
            f"{theirs.seconds:.2f} s",
            f"{ours.seconds:.3f} s",
            self.judged(f"{speedup:.1f}× (≥ {s.least_speedup})", speedup >= s.least_speedup),
            self.judged(f"{edges:.0%} (≤ {s.most_edges:.0%})", edges <= s.most_edges),
            self.judged(f"{worst}", worst <= stretch),
        ])  # fmt: skip
        if peer := results.get("igraph"):
            ratio = arrays.seconds / peer.seconds
            time_cell = f"{ratio:.2f}×"
            if most := s.most_igraph_time:
                time_cell = self.judged(f"{time_cell} (≤ {most})", ratio <= most)
            size_cell = f"{arrays.share / peer.share:.0%}" + " (a loss)" * (
                arrays.share > peer.share
            )
            times = (f"{result.seconds:.3f} s" for result in (peer, arrays))
            self.igraph.append([*row, *times, time_cell, size_cell])
        tools = map(results.get, ("networkx", "igraph", "localspan", "baswana-sen"))
        self.sizes.append([*row, *(size(result, stretch) for result in tools), greedy])

    def lines(self) -> Iterator[str]:
        yield f"From a networkx graph to a networkx graph (networkx {nx.__version__}):"
        ratios = ["Speed-up", "Edges, of networkx's", "Measured stretch"]
        yield from table(["networkx", "localspan", *ratios], self.networkx)
        if self.igraph:
            yield "From an array of edges. Only localspan's time includes indexing it:"
            yield from table(["igraph", "localspan", "Time", "Edges, of igraph's"], self.igraph)
        yield "Edges kept:"
        tools = ["networkx", "igraph", "localspan", "localspan's baswana-sen", "greedy"]
        yield from table(tools, self.sizes)


def size(result: Result | None, stretch: int) -> str:
    if result is None:
        return "not run"
    return f"{result.share:.1%}" + f" (stretch {result.stretch}!)" * (result.stretch > stretch)


def table(columns: list[str], rows: Iterable[list[str]]) -> list[str]:
    header = ["Graph", "Stretch", *columns]
    return ["", *(f"| {' | '.join(row)} |" for row in (header, ["---"] * len(header), *rows)), ""]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", nargs="?", type=Path, default=HERE.parents[2] / "shared/graphs")
    parser.add_argument("--seeds", type=int, default=3, help="runs of each tool (default 3)")
    parser.add_argument("--no-greedy", action="store_true", help="leave out the slow yardstick")
    options = parser.parse_args()
    if options.seeds < 1:
        parser.error("--seeds must be at least 1")
    report, absent = Report(), []
    with tempfile.TemporaryDirectory() as scratch:
        if not (driver := compile_driver(Path(scratch))):
            absent.append("igraph, which needs cc, pkg-config and libigraph-dev")
        for subject in SUBJECTS:
            if (graph := load(subject, options.folder)) is None:
                absent.append(f"{subject.name}, as there is no {subject.file} in {options.folder}")
                continue
            for stretch in STRETCHES:
                print(f"{subject.name}, stretch {stretch}", file=sys.stderr)
                results, greedy = measure(graph, stretch, options.seeds, driver), "not run"
                if not options.no_greedy:
                    kept = greedy_spanner(graph.to_graph(), stretch)
                    greedy = f"{len(kept) / graph.edge_count:.1%}"
                report.add(subject, stretch, results, greedy)
    print(*report.lines(), sep="\n")
    print(f"Medians over seeds 1 to {options.seeds}.", end=" ")
    print(f"{sum(report.verdicts)} of {len(report.verdicts)} targets met.")
    for what in absent:
        print(f"NOT MEASURED: {what}.")
    return 1 if not all(report.verdicts) else 3 if absent else 0


if __name__ == "__main__":
    sys.exit(main())
