"""From a failure to its written report, for every wrong implementation.

    python ci/bench/report_time.py [--cpp]

Each meets the quick level until it fails. The clock then runs while that failure is shrunk,
explained and written in every form. The status is 1 if any takes over 30 s.
"""

import argparse
import os
import sys
import time
from contextlib import closing
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from localspan_check.conform.client import Client
from localspan_check.conform.in_process import InProcess
from localspan_check.engines.catalogue import plans_for
from localspan_check.harness.level import Level
from localspan_check.mutants import MUTANTS
from localspan_check.reports import write_reports
from localspan_check.run.runner import run_gate
from localspan_check.run.tasks import Request
from localspan_check.run.workers import LocalWorkers

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "tests"))
import ports

MOST_SECONDS = 30


def report_seconds(implementation, algorithm, folder):
    """None if the quick level finds no failure."""
    request, moments = Request(Level.QUICK, (algorithm,), implementation), []
    with closing(implementation):
        verdict = run_gate(
            request,
            plans_for(request),
            LocalWorkers(1),
            fail_fast=True,
            on_failure=lambda found: moments.append(time.perf_counter()),
        )
        write_reports(verdict, implementation, folder)
    return time.perf_counter() - moments[0] if moments else None


def subjects(cpp):
    for name, wrong in MUTANTS.items():
        yield name, wrong, wrong.algorithms[0]
    for algorithm, wrong in ports.wrong_ports():
        yield f"{algorithm} {wrong.__name__}", InProcess(wrong), algorithm
    program = cpp and ports.cpp_client()
    for fault, algorithm in ports.CPP_FAULTS.items() if cpp else ():
        os.environ["FAULT"] = fault
        yield fault, Client([program]), algorithm


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cpp", action="store_true", help="also the faults of the C++ client")
    with TemporaryDirectory() as scratch:
        measured = {
            name: report_seconds(implementation, algorithm, Path(scratch, "reports"))
            for name, implementation, algorithm in subjects(parser.parse_args().cpp)
        }
    times = {name: seconds for name, seconds in measured.items() if seconds is not None}
    print(f"The quick level catches {len(times)} of {len(measured)}.")
    print(f"It misses: {', '.join(sorted(measured.keys() - times.keys())) or 'none'}.")
    print(f"The median is {median(times.values()):.2f} s. The slowest:")
    for name in sorted(times, key=times.get, reverse=True)[:8]:
        print(f"{times[name]:6.1f} s  {name}")
    return int(max(times.values()) > MOST_SECONDS)


if __name__ == "__main__":
    sys.exit(main())
