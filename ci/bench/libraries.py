"""Run the quick gate on the four libraries, and print the table of docs/evidence/libraries.md.

    python ci/bench/libraries.py [LIBRARY]...

It needs what examples/spanners/README.md names.
"""

import json
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

ADAPTERS = Path(__file__).resolve().parents[2] / "examples/spanners"
CONFORM = [sys.executable, "-m", "localspan_check", "conform", "--mode", "global", "--json"]
SHORTHANDS = {
    "odd": "--without fractional-stretch --without even-stretch",
    "moderate": "--without extreme-lengths --tolerance 1e-5",
}
EDGES, TINY = "--without edgeless", "--max-n 12"

# For each adapter and its argument: the runs without lengths, and those with them.
RUNS = {
    "networkx": ([[]], [[]]),
    "igraph": ([[], ["--without fractional-stretch"], ["odd"]], [[], ["odd"]]),
    "jgrapht": ([[], ["odd", EDGES]], [["odd", EDGES]]),
    "ogdf greedy": ([[]], [[], ["moderate"]]),
    "ogdf baswana-sen": ([["odd"]], [["odd"]]),
    "ogdf baswana-sen --marked": ([], [["odd", "moderate"]]),
    "ogdf elkin-neiman": ([["odd"]], []),
    "ogdf kortsarz-peleg": ([["--stretch 2", "--max-n 40"]], []),
    "ogdf berman": ([[TINY]], [[TINY], [TINY, "moderate"]]),
}


def built(library, folder):
    """The command of a library's adapter."""
    if library == "networkx":
        return [sys.executable, ADAPTERS / "networkx/spanner.py"]
    if not (folder / library).exists():
        subprocess.run([ADAPTERS / library / "build", folder / library], check=True)
    return [folder / library / "spanner"]


def outcome(arguments, folder):
    """The verdict, and for a pass its number of cases and its size against greedy's."""
    run = subprocess.run([*CONFORM, *arguments], cwd=folder, capture_output=True, check=False)
    verdict = json.loads(run.stdout)
    if run.returncode == 1:
        failing = sorted({case["violation"]["property"] for case in verdict["counterexamples"]})
        return ["fails " + ", ".join(f"`{name}`" for name in failing), "", ""]
    if run.returncode != 0:
        return [f"status {run.returncode}", "", ""]
    sizes = verdict["tallies"]["any-spanner"]["sizes"]
    cases = sum(engine["cases"].get("any-spanner", 0) for engine in verdict["engines"])
    return ["passed", f"{cases:,}", f"{sizes['kept'] / sizes['greedy']:.2f}"]


def main(libraries):
    print("| Adapter | Lengths | Options | Verdict | Cases | Size |")
    print("| --- | --- | --- | --- | --: | --: |")
    with TemporaryDirectory() as folder:
        for name, (unweighted, weighted) in RUNS.items():
            library, *choice = name.split()
            if libraries and library not in libraries:
                continue
            command = ["--", *built(library, Path(folder)), *choice]
            for flags, runs in (([], unweighted), (["--weighted"], weighted)):
                for options in runs:
                    words = " ".join(SHORTHANDS.get(option, option) for option in options).split()
                    shown = ", ".join(o if o in SHORTHANDS else f"`{o}`" for o in options)
                    cells = [f"`{name}`", "yes" if flags else "no", shown]
                    cells += outcome([*flags, *words, *command], folder)
                    print(f"| {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
