"""Two workers against one on a slice of the deep gate: at least 1.7 times as fast.

The slice is one shard, that is every N-th task of all engines. Planning is left out, since it takes
the same few seconds for the whole run; starting local processes is counted. Both local and Dask
workers are measured, the latter on loopback. It needs two idle cores.
"""

import argparse
import logging
import sys
import time
from collections.abc import Sequence

from localspan_check.engines.catalogue import plans_for
from localspan_check.harness.level import Level
from localspan_check.run.dask_workers import DaskWorkers
from localspan_check.run.runner import run_gate
from localspan_check.run.tasks import Plan, Request, Shard
from localspan_check.run.verdict import Verdict
from localspan_check.run.workers import LocalWorkers, Workers, usable_cores

LEAST_RATIO = 1.7
REQUEST = Request(Level.DEEP)


def timed(plans: Sequence[Plan], shard: Shard, workers: Workers) -> tuple[float, Verdict]:
    """The wall time of the shard, and its verdict."""
    start = time.perf_counter()
    verdict = run_gate(REQUEST, plans, workers, shard=shard)
    return time.perf_counter() - start, verdict


def on_processes(plans: Sequence[Plan], shard: Shard, count: int) -> tuple[float, Verdict]:
    """As `--jobs` runs it."""
    return timed(plans, shard, LocalWorkers(count))


def on_dask(plans: Sequence[Plan], shard: Shard, count: int) -> tuple[float, Verdict]:
    """As `--scheduler` runs it, on workers that are already up."""
    from distributed import LocalCluster

    loopback = {"host": "127.0.0.1", "dashboard_address": None, "silence_logs": logging.CRITICAL}
    with LocalCluster(n_workers=count, threads_per_worker=1, **loopback) as cluster:
        return timed(plans, shard, DaskWorkers(cluster.scheduler_address))


KINDS = {"processes": on_processes, "dask": on_dask}


def main() -> int:
    """Print the table. The status is 1 if a target is missed."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--shard", type=Shard.parse, default=Shard(1, 67), metavar="I/N")
    parser.add_argument("--kind", choices=KINDS, action="append", help="repeatable; both if unset")
    arguments = parser.parse_args()
    shard, plans = arguments.shard, plans_for(REQUEST)
    tasks = sum(len(plan.tasks) for plan in plans)
    print(
        f"Shard {shard} of the deep gate: {len(shard.numbers(tasks)):,} of {tasks:,} tasks, "
        f"on {usable_cores()} cores.\n"
    )
    print(f"| Workers | Cases | One | Two | Ratio | Same verdict | At least {LEAST_RATIO} |")
    print("| --- | ---: | ---: | ---: | ---: | --- | --- |")
    missed = False
    for kind in arguments.kind or KINDS:
        (one, first), (two, second) = (KINDS[kind](plans, shard, count) for count in (1, 2))
        if first.counterexamples or (first.stopped and first.stopped.name != "shard"):
            sys.exit(f"the slice ended early, with status {first.status.name}")
        met = one / two >= LEAST_RATIO and first == second
        missed |= not met
        print(
            f"| {kind} | {first.cases:,} | {one:.1f} s | {two:.1f} s | {one / two:.2f} "
            f"| {'yes' if first == second else 'NO'} | {'met' if met else 'MISSED'} |",
            flush=True,
        )
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
