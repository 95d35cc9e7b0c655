"""`localspan build` on a file of 10 million edges: 60 s, 2 GiB, and 13 times the time of 1 million.

Each figure covers a whole process: start-up, reading, the spanner and writing. The smaller file is
built three times and the median taken, since it is the divisor.
"""

import argparse
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from large_graphs import FAMILIES, Run, run, verdict, write_edge_list

MOST_SECONDS = 60
MOST_MEBIBYTES = 2048
MOST_RATIO = 13


def built(graph: Path, edges: int, algorithm: str, repeats: int) -> Run:
    """The median run."""
    output = graph.with_name("spanner.txt")
    runs = [run("build", graph, "--algorithm", algorithm, "-o", output) for _ in range(repeats)]
    if (read := runs[0].results[0]["edges"]) != edges:
        sys.exit(f"{graph.name} has {read:,} edges, and not {edges:,}")
    return sorted(runs, key=lambda one: one.seconds)[repeats // 2]


def main() -> int:
    """Print the table. The status is 1 if a target is missed."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--edges", type=int, default=10_000_000, help="in the larger file")
    parser.add_argument("--algorithm", action="append", help="repeatable; spanner3 if unset")
    arguments = parser.parse_args()
    many, few = arguments.edges, arguments.edges // 10
    print(
        f"| Graph | Algorithm | Kept | {few:,} edges | {many:,} edges | Ratio | Peak memory "
        f"| {MOST_SECONDS} s, {MOST_RATIO}×, {MOST_MEBIBYTES:,} MiB |"
    )
    print("| --- | --- | ---: | ---: | ---: | ---: | ---: | --- |")
    missed = False
    for family in FAMILIES:
        with TemporaryDirectory() as folder:
            files = {edges: Path(folder, f"{edges}.txt") for edges in (few, many)}
            for edges, path in files.items():
                write_edge_list(path, family, edges)
            for algorithm in arguments.algorithm or ["spanner3"]:
                small = built(files[few], few, algorithm, 3)
                large = built(files[many], many, algorithm, 1)
                ratio = large.seconds / small.seconds
                met = large.seconds <= MOST_SECONDS and ratio <= MOST_RATIO
                met &= large.mebibytes <= MOST_MEBIBYTES
                missed |= not met
                times = (f"{r.seconds:.1f} s ({r.cpu_seconds:.1f} CPU)" for r in (small, large))
                print(
                    f"| {family} | {algorithm} | {large.results[0]['kept'] / many:.1%} "
                    f"| {' | '.join(times)} | {ratio:.1f}× | {large.mebibytes:,.0f} MiB "
                    f"| {verdict(met)} |",
                    flush=True,
                )
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
