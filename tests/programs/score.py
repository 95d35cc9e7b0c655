"""Usage: python tests/programs/score.py [LEVEL [SEED [NAME...]]]. Runs the gate on each program.

Each is run as its author would run it: with its lengths, its size bound, and no other option. A
wrong program counts as caught only if the gate ends with status 1.
"""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

FOLDER = Path(__file__).resolve().parent
sys.path[0] = str(FOLDER.parent)

from programs import RIGHT, WRONG, gate_arguments  # noqa: E402


def verdict_on(program, level, seed):
    with tempfile.TemporaryDirectory() as reports:
        options = ["--level", level, "--seed", seed, "--reports", reports, "--json"]
        command = [sys.executable, "-m", "localspan_check", "conform", *options]
        run = subprocess.run([*command, *gate_arguments(program)], capture_output=True, check=False)
    return run.returncode, json.loads(run.stdout)


def main(level="quick", seed="0", *names):
    programs, mistakes = WRONG | RIGHT, []
    for name in names or programs:
        start = time.perf_counter()
        status, verdict = verdict_on(programs[name], level, seed)
        found = {failure["violation"]["property"] for failure in verdict.get("counterexamples", ())}
        seconds = time.perf_counter() - start
        print(f"{name:32} status {status}  {seconds:4.0f} s  {' '.join(sorted(found))}", flush=True)
        if status != (1 if name in WRONG else 0):
            mistakes.append(name)
    print(f"misjudged: {', '.join(mistakes) or 'none'}")
    return bool(mistakes)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
