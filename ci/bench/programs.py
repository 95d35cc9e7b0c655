"""Time `localspan conform --mode global` at the quick level, with one job.

    python ci/bench/programs.py

It times a passing run on igraph and on networkx, and igraph's failure from its discovery to the
written reports. It needs what examples/spanners/igraph/build names. The status is 1 if the clock
gives over 15 s for the compiled program, or over 30 s for another. Those limits are meant for an
idle machine.
"""

import os
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import psutil

ADAPTERS = Path(__file__).resolve().parents[2] / "examples/spanners"
CONFORM = [sys.executable, "-m", "localspan_check", "conform", "--mode", "global", "--jobs", "1"]
ODD_STRETCHES = ["--without", "fractional-stretch", "--without", "even-stretch"]


def processor_seconds(process):
    """What a running process and its descendants have used so far."""
    return sum(sum(each.cpu_times()[:4]) for each in [process, *process.children(recursive=True)])


def seconds(arguments, status, folder):
    """The wall and processor time of a run, counted from its first failure if it has one."""
    start, used = time.perf_counter(), sum(os.times()[2:4])
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    with psutil.Popen([*CONFORM, *arguments], cwd=folder, **pipes) as gate:
        lines = []
        for line in gate.stdout:
            lines.append(line)
            if line.startswith("found:"):
                start, used = time.perf_counter(), used + processor_seconds(gate)
                break
        lines += gate.stdout
    if gate.returncode != status:
        sys.exit(f"{''.join(lines)}The gate ended with status {gate.returncode}, not {status}.")
    return time.perf_counter() - start, sum(os.times()[2:4]) - used


def main():
    print(f"{os.cpu_count()} cores, load {os.getloadavg()[0]:.1f} at the start.")
    too_slow = False
    with TemporaryDirectory() as folder:
        subprocess.run([ADAPTERS / "igraph/build", folder], check=True)
        igraph = ["--", Path(folder, "spanner")]
        networkx = ["--", sys.executable, ADAPTERS / "networkx/spanner.py"]
        for label, arguments, status, most in (
            ("igraph, odd stretches", ["--weighted", *ODD_STRETCHES, *igraph], 0, 15),
            ("networkx", ["--weighted", *networkx], 0, 30),
            ("igraph, from its failure to the report", ["--weighted", *igraph], 1, 30),
        ):
            wall, processor = seconds(arguments, status, folder)
            print(f"{wall:6.1f} s by the clock, {processor:5.1f} s of processor time  {label}")
            too_slow |= wall > most
    return int(too_slow)


if __name__ == "__main__":
    sys.exit(main())
