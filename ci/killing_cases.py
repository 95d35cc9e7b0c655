"""Searches for the cases that kill each mutant, and stores them in tests/mutants/cases.

Usage: python ci/killing_cases.py [ALGORITHM ...]. With no algorithm it searches for all, which
takes a few minutes. If the gate misses a mutant, it fails and leaves that algorithm's file alone.
"""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))
from plugins.installing import PARTER, Site


def main(algorithms: list[str]) -> None:
    from mutants.catalogue import every_mutant
    from mutants.killing_cases import search, store

    by_algorithm = {}
    for mutant in every_mutant():
        by_algorithm.setdefault(mutant.algorithm, []).append(mutant)
    if unknown := [name for name in algorithms if name not in by_algorithm]:
        sys.exit(f"error: {unknown[0]} has no mutants; these have: {', '.join(by_algorithm)}")
    for algorithm in algorithms or by_algorithm:
        lines = {mutant.name: search(mutant) for mutant in by_algorithm[algorithm]}
        if missed := [name for name in lines if not lines[name]]:
            sys.exit(f"error: the gate misses these mutants of {algorithm}: {', '.join(missed)}")
        store(algorithm, [line for name in lines for line in lines[name]])
        print(f"{algorithm}: {len(lines)} mutants")


if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        # The example plug-in has mutants too. It must be there before localspan looks for it.
        site = Site(Path(folder))
        site.install_example(PARTER)
        sys.path.append(str(site.folder))
        main(sys.argv[1:])
