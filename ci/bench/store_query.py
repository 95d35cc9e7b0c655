"""`localspan query` on a store of 10 million edges: 1 s from process start, within 500 MiB.

Every query is a new process. The store was just written, so it is in the system's file cache.
Besides sampled edges, one joins the two adjacent vertices of highest degree.
"""

import argparse
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from large_graphs import run, verdict, write_edge_list

MOST_SECONDS = 1
MOST_MEBIBYTES = 500
SAMPLED = 6


def hub_edge(store: Path) -> tuple[str, str]:
    """The edge from the vertex of highest degree to its neighbour of highest degree."""
    from localspan.files import read_graph

    source = read_graph(store)
    graph = source.graph
    u = int(graph.degrees.argmax())
    around = graph.targets[graph.offsets[u] : graph.offsets[u + 1]]
    return source.labels[u], source.labels[int(around[graph.degrees[around].argmax()])]


def main() -> int:
    """Print the table. The status is 1 if a target is missed."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--edges", type=int, default=10_000_000)
    parser.add_argument("--algorithm", action="append", help="repeatable; spanner3 if unset")
    arguments = parser.parse_args()
    missed = False
    with TemporaryDirectory() as folder:
        text, store = Path(folder, "graph.txt"), Path(folder, "graph.store")
        write_edge_list(text, "skewed", arguments.edges)
        written = run("store", text, "-o", store)
        print(
            f"Storing {written.results[0]['edges']:,} edges took {written.seconds:.1f} s and "
            f"{written.mebibytes:,.0f} MiB; it has {store.stat().st_size / 2**20:,.0f} MiB.\n"
        )
        edges = [(one["u"], one["v"]) for one in run("query", store, "--sample", SAMPLED).results]
        with ProcessPoolExecutor(1) as pool:
            edges.append(pool.submit(hub_edge, store).result())
        print(
            "| Algorithm | Queries | Most probes | Median | Slowest | Peak memory "
            f"| Slowest in {MOST_SECONDS} s, {MOST_MEBIBYTES} MiB |"
        )
        print("| --- | ---: | ---: | ---: | ---: | ---: | --- |")
        for algorithm in arguments.algorithm or ["spanner3"]:
            runs = [run("query", store, *edge, "--algorithm", algorithm) for edge in edges]
            slowest = max(runs, key=lambda one: one.seconds)
            peak = max(one.mebibytes for one in runs)
            met = slowest.seconds <= MOST_SECONDS and peak <= MOST_MEBIBYTES
            missed |= not met
            print(
                f"| {algorithm} | {len(runs)} | {max(r.results[0]['probes'] for r in runs):,} "
                f"| {median(r.seconds for r in runs):.2f} s "
                f"| {slowest.seconds:.2f} s ({slowest.cpu_seconds:.2f} CPU) | {peak:,.0f} MiB "
                f"| {verdict(met)} |"
            )
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
