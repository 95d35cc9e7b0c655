"""hubs3 and hubs5 beside networkx.spanner and igraph_spanner, with the greedy spanner as yardstick.

    python ci/bench/against_peers.py [FOLDER] [--seeds N] [--no-greedy]

FOLDER holds the real graphs. igraph needs a C compiler, pkg-config and libigraph-dev. Times are
CPU seconds; times and sizes are medians over the seeds. Stretch is measured for the first seed,
and so are the probes, on 201 uniform edges.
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

from localspan import GraphOracle, lca, read_graph, spanner
from localspan.array_graph import ArrayGraph, Integers
from localspan.distances import edge_distances
from localspan.global_spanner import kept_edges
from localspan_spec.model.algorithms import ALGORITHMS
from localspan_spec.model.recipe import Recipe

HERE = Path(__file__).resolve().parent
T = TypeVar("T")


FILES = {
    "wiki-Vote": "wiki-Vote.txt",
    "ca-AstroPh": "ca-AstroPh.txt.gz",
    "polblogs": "polblogs.gml",
    "C500.9": "C500.9.clq",
    "DSJC1000.5": "DSJC1000.5.col",
    "G(2000, 1/2)": None,
}
SPARSE = ("wiki-Vote", "ca-AstroPh", "polblogs")
STRETCHES = (3, 5)
LEAST_SPEEDUP, MOST_IGRAPH_TIME, MOST_OF_GREEDY, MOST_PROBES = 3, 3, 1.5, 3000
"""The last two are targets for the sparse graphs."""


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


def load(file: str | None, folder: Path) -> ArrayGraph | None:
    if file is None:
        coins = np.random.default_rng(1).random((2000, 2000)) < 0.5
        return ArrayGraph.from_pairs(2000, *np.triu(coins, 1).nonzero())
    return read_graph(folder / file).graph if (folder / file).is_file() else None


def median_probes(graph: ArrayGraph, name: str, k: int = 3, queries: int = 201) -> float:
    local = lca(name, GraphOracle(graph.to_graph()), seed=1, k=k)
    asked = np.random.default_rng(1).choice(graph.edges(), queries)
    return median(local.query(u, v).probes for u, v in asked)


def greedy_share(graph: ArrayGraph, stretch: int) -> float:
    """The share of the edges that greedy keeps with seed 1."""
    plan = ALGORITHMS["greedy"].derive(graph.n, graph.max_degree, Recipe(1, stretch=stretch))
    return len(kept_edges("greedy", graph, *plan)) / graph.edge_count


def measure(graph: ArrayGraph, stretch: int, seeds: int, driver: Path | None) -> dict[str, Result]:
    n, edges = graph.n, graph.edges()
    G: nx.Graph[int] = nx.empty_graph(n)
    G.add_edges_from(edges.tolist())
    tools: dict[str, Callable[[int, int], tuple[float, Integers]]] = {
        "networkx": partial(run_networkx, nx.spanner, G),
        "localspan": partial(run_networkx, partial(spanner, algorithm=f"hubs{stretch}"), G),
        "backend": partial(run_networkx, partial(nx.spanner, backend="localspan"), G),
        "arrays": partial(run_arrays, f"hubs{stretch}", n, edges),
        "paper's": partial(run_arrays, f"spanner{stretch}", n, edges),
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
    """Two tables, and the targets that their figures miss."""

    def __init__(self) -> None:
        self.missed: list[str] = []
        self.sizes: list[list[str]] = []
        self.times: list[list[str]] = []

    def add(
        self,
        name: str,
        stretch: int,
        results: dict[str, Result],
        greedy: float | None,
        probes: float,
    ) -> None:
        ours, theirs, peer = results["arrays"], results["networkx"], results.get("igraph")
        speedups = [theirs.seconds / results[way].seconds for way in ("localspan", "backend")]
        targets = {
            "stretch": all(own.stretch <= stretch for own in results.values()),
            "speed-up on networkx": min(speedups) >= LEAST_SPEEDUP,
            "edges beside igraph": not peer or ours.share < peer.share,
            "time beside igraph": not peer or ours.seconds <= MOST_IGRAPH_TIME * peer.seconds,
        }
        if name in SPARSE:
            targets["edges beside greedy"] = not greedy or ours.share <= MOST_OF_GREEDY * greedy
            targets["probes"] = probes <= MOST_PROBES
        self.missed += [f"{name}, {stretch}: {own}" for own, met in targets.items() if not met]
        row, shown = (
            [name, str(stretch)],
            ("networkx", "igraph", "baswana-sen", "paper's", "arrays"),
        )
        self.sizes.append([
            *row,
            *(size(results.get(tool), stretch) for tool in shown),
            *((f"{greedy:.1%}", f"{ours.share / greedy:.2f}") if greedy else ("not run", "")),
            f"{probes:,.0f}",
        ])  # fmt: skip
        self.times.append([
            *row,
            f"{theirs.seconds:.2f} s",
            *(f"{own:.1f}" for own in speedups),
            f"{peer.seconds:.3f} s" if peer else "not run",
            f"{ours.seconds / peer.seconds:.2f}" if peer else "",
        ])  # fmt: skip

    def lines(self) -> Iterator[str]:
        tools = ["networkx", "igraph", "baswana-sen", "spanner3, 5", "hubs3, 5", "greedy"]
        yield from table([*tools, "hubs ÷ greedy", "Median probes of hubs"], self.sizes)
        ratios = ["networkx ÷ `spanner`", "networkx ÷ backend", "igraph", "Arrays ÷ igraph"]
        yield from table([f"networkx {nx.__version__}", *ratios], self.times)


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
    parser.add_argument("--no-greedy", action="store_true", help="leave out the yardstick")
    options = parser.parse_args()
    if options.seeds < 1:
        parser.error("--seeds must be at least 1")
    report, absent = Report(), []
    with tempfile.TemporaryDirectory() as scratch:
        if not (driver := compile_driver(Path(scratch))):
            absent.append("igraph, which needs cc, pkg-config and libigraph-dev")
        for name, file in FILES.items():
            if (graph := load(file, options.folder)) is None:
                absent.append(f"{name}, as there is no {file} in {options.folder}")
                continue
            for stretch in STRETCHES:
                print(f"{name}, stretch {stretch}", file=sys.stderr)
                results = measure(graph, stretch, options.seeds, driver)
                greedy = None if options.no_greedy else greedy_share(graph, stretch)
                report.add(name, stretch, results, greedy, median_probes(graph, f"hubs{stretch}"))
    print(*report.lines(), sep="\n")
    print(f"Medians over seeds 1 to {options.seeds}.")
    for label, own in ("MISSED", report.missed), ("NOT MEASURED", absent):
        for what in own:
            print(f"{label}: {what}.")
    return 1 if report.missed else 3 if absent else 0


if __name__ == "__main__":
    sys.exit(main())
