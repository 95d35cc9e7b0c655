"""Time `localspan conform --level quick` on the example clients, one algorithm at a time.

    python ci/bench/conform_client.py

It also gives the harness's processor time for each probe, as a multiple of the C++ client's.
The status is 1 if a run takes over 15 s. That is meant for an idle machine with 2 cores.
"""

import os
import subprocess
import sys
import time
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

from localspan_check.conform.client import Client
from localspan_check.engines.sampled import generated
from localspan_check.run.examine import examine

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "tests"))
import ports  # noqa: E402

MOST_SECONDS = 15


def run_seconds(algorithm, client, folder):
    """The wall time of one passing run, from the start of Python."""
    command = [sys.executable, "-m", "localspan_check", "conform", "-a", algorithm, "--", *client]
    start = time.perf_counter()
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        sys.exit(f"{done.stdout}{done.stderr}{algorithm} ended with status {done.returncode}")
    return time.perf_counter() - start


def costs_per_probe(client):
    """The harness's and the client's, in microseconds, on 100 generated cases of k2-decomposed."""
    cases = [generated("k2-decomposed", 0, number) for number in range(100)]
    with closing(Client(client)) as implementation:
        before = os.times()
        probes = sum(examine(case, implementation).trial.fuel.spent for case in cases)
    spent = [1e6 * (now - then) / probes for now, then in zip(os.times(), before, strict=True)]
    return spent[0] + spent[1], spent[2] + spent[3]


def main():
    print(f"{os.cpu_count()} cores, load {os.getloadavg()[0]:.1f} at the start.")
    with TemporaryDirectory() as folder:
        cpp = [ports.compiled_client(Path(folder))]
        node = ["node", str(ROOT / "examples" / "javascript" / "client.js")]
        runs = [("C++", cpp, name) for name in ports.IN_CPP]
        runs += [("JavaScript", node, name) for name in ("spanner3", "spanner5")]
        times = {f"{label}, {name}": run_seconds(name, own, folder) for label, own, name in runs}
        harness, client = costs_per_probe(cpp)
    for label, seconds in times.items():
        print(f"{seconds:6.1f} s  {label}")
    print(f"A probe costs the harness {harness:.1f} µs, {harness / client:.1f} times the client.")
    return int(max(times.values()) > MOST_SECONDS)


if __name__ == "__main__":
    sys.exit(main())
