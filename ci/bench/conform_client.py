"""Time `localspan conform --level quick` on the JavaScript example, one algorithm at a time.

    python ci/bench/conform_client.py

The target is for wall time on an idle machine with 2 cores. CPU time, which counts the harness and
the client together, says more on a busy one. Exits with 1 if a run does not pass.
"""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from itertools import product
from pathlib import Path

CLIENT = Path(__file__).resolve().parents[2] / "examples" / "javascript" / "client.js"
ALGORITHMS = ("spanner3", "spanner5")
TARGET_SECONDS = 30


def children_cpu_seconds() -> float:
    times = os.times()
    return times.children_user + times.children_system


def measure(algorithm: str, jobs: int) -> tuple[float, float]:
    """The wall and CPU seconds of one passing run, from the start of Python."""
    command = [sys.executable, "-m", "localspan_check", "conform", "--level", "quick"]
    command += ["--algorithm", algorithm, f"--jobs={jobs}", "--", "node", str(CLIENT)]
    with tempfile.TemporaryDirectory() as folder:
        wall, cpu = time.perf_counter(), children_cpu_seconds()
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
        wall, cpu = time.perf_counter() - wall, children_cpu_seconds() - cpu
    if done.returncode != 0:
        sys.exit(f"{done.stdout}{done.stderr}{algorithm} ended with status {done.returncode}")
    return wall, cpu


def main() -> None:
    if shutil.which("node") is None:
        print("Skipped: node is not installed.")
        return
    version = subprocess.check_output(["node", "--version"], text=True).strip()
    print(f"Node {version}, {os.cpu_count()} cores, load {os.getloadavg()[0]:.1f} at the start.\n")
    print(f"| Algorithm | Jobs | Wall time | CPU time | Wall time within {TARGET_SECONDS} s |")
    print("| --- | --- | --- | --- | --- |")
    for algorithm, jobs in product(ALGORITHMS, (1, 2)):
        wall, cpu = measure(algorithm, jobs)
        verdict = "met" if wall <= TARGET_SECONDS else "missed"
        print(f"| {algorithm} | {jobs} | {wall:.1f} s | {cpu:.1f} s | {verdict} |", flush=True)


if __name__ == "__main__":
    main()
