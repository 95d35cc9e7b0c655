"""One query on a graph too large to load: a median of 2 s, within 500 MiB.

Each row runs in a process of its own, and asks uniform edges until enough of them have passed every
early exit. The target is judged twice: on all of those queries, and on the expensive ones alone.
Nothing is remembered between queries, but the first pays for listing the tape's center sets.
"""

import argparse
import resource
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from random import Random
from statistics import median_high
from typing import NamedTuple

from large_graphs import verdict

from localspan import lca
from localspan.formulas import formula_oracle
from localspan_spec.model.algorithms import SPANNER3, SPANNER5
from localspan_spec.model.recipe import Profile, Recipe
from localspan_spec.model.rules import Rule

MOST_SECONDS = 2
MOST_MEBIBYTES = 500
EXPENSIVE = (None, Rule.BUCKET, Rule.SUBSET, Rule.MARKED, Rule.UNENGAGED, Rule.INDIRECT)
MOST_QUERIES = 10_000


class Row(NamedTuple):
    algorithm: str
    branch: str
    graph: str
    profile: Profile
    stride: int = 1
    """Only edges between multiples of this are asked."""


class Query(NamedTuple):
    seconds: float
    cpu_seconds: float
    probes: int
    is_expensive: bool


def rows(profile: Profile) -> list[Row]:
    """For each branch, the degree at which it costs most under this profile."""
    recipe = Recipe(profile=profile)
    threshold = vars(SPANNER3.plan(10**9, 0, recipe)[0])["threshold"]
    heavy = vars(SPANNER5.plan(10**6, 0, recipe)[0])["heavy"]
    # The lowest of three classes is just medium and meets no heavy vertex, yet must look for one.
    beside_heavy = f"skewed:n=1e6,low={heavy * 9 // 10},degree={heavy * 11 // 10},classes=3"
    return [
        Row("spanner3", "bucket", f"dense:n=1e9,degree={2 * threshold}", profile),
        Row("spanner5", "bucket", f"dense:n=1e6,degree={2 * heavy}", profile),
        Row("spanner5", "subset", f"dense:n=1e6,degree={heavy}", profile),
        Row("spanner5", "subset, with samples", beside_heavy, profile, stride=3),
        Row("k2", "clusters", "regular:n=1e9,degree=8", profile),
    ]


def measure(row: Row, wanted: int, k: int) -> tuple[list[Query], float]:
    """The queries, and the peak memory in MiB."""
    graph, random = formula_oracle(row.graph), Random(1)
    spanner = lca(row.algorithm, graph, seed=1, profile=row.profile, k=k)
    queries: list[Query] = []
    while sum(q.is_expensive for q in queries) < wanted:
        if len(queries) == MOST_QUERIES:
            sys.exit(f"{row.algorithm} on {row.graph} does not reach its expensive branch")
        u = random.randrange(0, graph.n, row.stride)
        v = graph.neighbor(u, random.randrange(graph.degree(u)))
        if v is not None and v % row.stride == 0:
            start, cpu_start = time.perf_counter(), time.process_time()
            answer = spanner.query(u, v)
            times = time.perf_counter() - start, time.process_time() - cpu_start
            # An edge that is dropped within one cell of k2 rebuilds no cluster, but is very rare.
            queries.append(Query(*times, answer.probes, answer.rule in EXPENSIVE))
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return queries, peak / (2**20 if sys.platform == "darwin" else 2**10)


def middle(queries: list[Query], value: Callable[[Query], float]) -> float:
    return median_high(map(value, queries))


def main() -> int:
    """Print the table. The status is 1 if a target is missed."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--queries", type=int, default=5, help="expensive ones, for each row")
    parser.add_argument("--algorithm", action="append", help="repeatable; all three if unset")
    parser.add_argument("-k", type=int, default=3, help="for k2")
    arguments = parser.parse_args()
    target = f"{MOST_SECONDS} s, {MOST_MEBIBYTES} MiB"
    print(
        "| Algorithm | Profile | Graph | Branch | Reach it | Median, all | Median, in the branch "
        f"| Its probes | Peak memory | {target}: all | In the branch |"
    )
    print("| --- | --- | --- | --- | ---: | ---: | ---: | ---: | ---: | --- | --- |")
    missed = False
    for row in (row for both in zip(*map(rows, Profile), strict=True) for row in both):
        if arguments.algorithm and row.algorithm not in arguments.algorithm:
            continue
        with ProcessPoolExecutor(1, get_context("spawn")) as pool:
            queries, peak = pool.submit(measure, row, arguments.queries, arguments.k).result()
        deep = [q for q in queries if q.is_expensive]
        medians = [middle(some, lambda q: q.seconds) for some in (queries, deep)]
        met = [seconds <= MOST_SECONDS and peak <= MOST_MEBIBYTES for seconds in medians]
        missed |= not all(met)
        print(
            f"| {row.algorithm} | {row.profile} | `{row.graph}` | {row.branch} "
            f"| {len(deep)} of {len(queries)} | {medians[0]:.3f} s "
            f"| {medians[1]:.3f} s ({middle(deep, lambda q: q.cpu_seconds):.3f} CPU) "
            f"| {middle(deep, lambda q: q.probes):,} | {peak:,.0f} MiB "
            f"| {' | '.join(map(verdict, met))} |",
            flush=True,
        )
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
