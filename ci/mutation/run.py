"""Mutation testing with the gate as the only killer. See docs/evidence/coverage.md.

mutmut makes the mutants. Each is put into a forked copy of this process, and meets the cases of
the standard gate's `sampled` engine until one fails. It meets only the algorithms that use its
module. Which unstable sorts show depends on the processor, so a few mutants may differ by machine.

Left out are all code outside `PACKAGES`, such as the model and the bounds; `NOT_IN_THE_GATE`; the
type named in a `cast`; and properties and constants outside functions, whose mutants cannot be
installed.

It needs `fork` and the `mutation` extra, and is not part of CI. It exits with status 1 if a
survivor is not in survivors.toml, or the share killed is below `TARGET`.
"""

import argparse
import gc
import os
import pkgutil
import re
import resource
import signal
import sys
import tomllib
import traceback
import warnings
from collections import Counter
from collections.abc import Callable, Iterator
from functools import cache, partial
from importlib import import_module
from itertools import zip_longest
from pathlib import Path

import pytest

from localspan_check.algorithms.registry import ENTRIES
from localspan_check.engines import sampled
from localspan_check.harness.case import OracleCase, Solution
from localspan_check.harness.implementation import UntestableError
from localspan_check.harness.level import Level
from localspan_check.harness.results import EVERY_PROPERTY, Property
from localspan_check.run.examine import examine
from localspan_check.run.workers import usable_cores
from localspan_spec.model.case import Case
from mutants import Mutant, mutants_of

CHECKOUT = Path(__file__).resolve().parents[2]
PACKAGES = ("localspan_spec.algorithms", "localspan.local", "localspan.global_spanner")
NOT_IN_THE_GATE = re.compile(
    r"algorithms\.(greedy|trusted)\.|local\.arguments\.|algorithms\.\w+\.spanner:"
)
"""The yardstick for size, the wording of errors, and one-line wrappers. The tests cover these."""

TARGET = 0.95
SECONDS_PER_CASE = 3
"""Of processor time, against a tenth or so for the slowest case. A gate that hangs fails CI too."""
MEMORY = 4 << 30

_USERS = {
    "spanner3": ("spanner3",),
    "spanner5": ("spanner5",),
    "stars": ("spanner3", "spanner5"),
    "hubs": ("hubs3", "hubs5"),
    "hubs3": ("hubs3",),
    "hubs5": ("hubs5",),
    "buckets": ("spanner3", "spanner5"),
    "clusters": ("spanner3", "spanner5"),
    "baswana_sen": ("baswana-sen", "k2"),
    "decomposition": ("k2-decomposed",),
    "k2_decomposed": ("k2-decomposed",),
    **dict.fromkeys(("k2", "k2_cells", "k2_clusters", "k2_links", "k2_paths"), ("k2",)),
    "localspan.global_spanner.k2": ("k2", "k2-decomposed"),
    "cells": ("k2",),
    "large_balls": ("k2",),
}
"""The algorithms whose cases a module's mutants meet; all of them for any other module."""


@cache
def cases_of(algorithm: str, level: Level) -> list[tuple[Case, Solution]]:
    """The cases of a level, and at the quick one the standard level's corner cases as well.

    They are made before any mutant is, so that generating costs nothing per mutant.
    """
    batches = range(sampled.BATCHES[level])
    further = range(batches.stop, sampled.BATCHES[Level.STANDARD])
    cases = [case for batch in batches for case, _ in sampled.batch_of(algorithm, 0, batch)]
    cases += [case for batch in further for case, _ in sampled.corners_of(algorithm, 0, batch)]
    return [(case, ENTRIES[algorithm].solve(case)) for case in cases]


def cases_for(mutant: Mutant, level: Level) -> list[tuple[Case, Solution]]:
    users = _USERS.get(mutant.module) or _USERS.get(mutant.module.rpartition(".")[2], ENTRIES)
    return [
        pair for row in zip_longest(*(cases_of(a, level) for a in users)) for pair in row if pair
    ]


def survives(mutant: Mutant, cases: list[tuple[Case, Solution]]) -> bool:
    """Only the checkers that can reach the mutated code are run, to save time."""
    is_global = mutant.module.startswith("localspan.global_spanner")
    in_spec = mutant.module.startswith("localspan_spec")
    properties = {Property.WHOLE} if is_global else EVERY_PROPERTY - {Property.WHOLE}
    for case, solution in cases:
        signal.setitimer(signal.ITIMER_VIRTUAL, SECONDS_PER_CASE)
        if examine(
            OracleCase.of(case, None if in_spec else solution), properties=properties
        ).violations:
            return False
    return True


_SURVIVED, _KILLED, _BROKEN, _OUT_OF_MEMORY = range(4)
_FATES = {_SURVIVED: "survived", _OUT_OF_MEMORY: "runaway", -signal.SIGVTALRM: "runaway"}


def start(mutant: Mutant, passes: Callable[[], bool]) -> int:
    """The id of a process whose exit status says what became of the mutant."""
    if process := os.fork():
        return process
    status = _BROKEN
    try:
        warnings.simplefilter("ignore")
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
        mutant.install()
        status = _SURVIVED if passes() else _KILLED
    except UntestableError as error:
        if isinstance(error.__context__, MemoryError):
            status = _OUT_OF_MEMORY
        else:
            traceback.print_exc()
    except BaseException:
        traceback.print_exc()
    finally:
        os._exit(status)


def verdicts(
    mutants: list[tuple[Mutant, Callable[[], bool]]], jobs: int
) -> Iterator[tuple[Mutant, str]]:
    """Each mutant with "survived", "killed" or "runaway", which is out of time or memory."""
    waiting, running = mutants[::-1], {}
    while waiting or running:
        while waiting and len(running) < jobs:
            mutant, passes = waiting.pop()
            running[start(mutant, passes)] = mutant
        process, status = os.wait()
        mutant, code = running.pop(process), os.waitstatus_to_exitcode(status)
        if code == _BROKEN:
            sys.exit(f"could not test {mutant.name}")
        yield mutant, _FATES.get(code, "killed")


def fails(test: str, mutant: Mutant) -> bool:
    """Whether a unit test fails on a survivor. That is never counted as a kill."""
    if process := os.fork():
        return os.waitstatus_to_exitcode(os.waitpid(process, 0)[1]) == 0
    status = None
    try:
        mutant.install()
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        status = pytest.main(["-x", "--tb=no", "-p", "no:cacheprovider", str(CHECKOUT / test)])
    finally:
        os._exit(status != pytest.ExitCode.TESTS_FAILED)


def modules() -> Iterator[str]:
    for package in PACKAGES:
        inner = pkgutil.iter_modules(import_module(package).__path__, f"{package}.")
        yield from (package, *(module.name for module in inner))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, fromfile_prefix_chars="@")
    parser.add_argument("only", nargs="*", help="test the mutants whose names have one of these")
    parser.add_argument("--jobs", type=int, default=usable_cores())
    parser.add_argument("--level", type=Level, choices=list(Level), default=Level.STANDARD)
    arguments = parser.parse_args()
    reasons = tomllib.loads(Path(__file__).with_name("survivors.toml").read_text())
    explained = {name: kind for kind in reasons for g in reasons[kind] for name in g["mutants"]}
    tests = {name: group["test"] for group in reasons["wrong"] for name in group["mutants"]}
    mutants = [
        mutant
        for module in modules()
        for mutant in mutants_of(module)
        if not NOT_IN_THE_GATE.match(mutant.name)
        if not arguments.only or any(part in mutant.name for part in arguments.only)
    ]
    for algorithm in ENTRIES:
        for case, solution in cases_of(algorithm, Level.QUICK)[:20]:
            # The original passes. This also loads what it imports late, once for all mutants.
            assert not examine(OracleCase.of(case, solution)).violations
    gc.freeze()
    counts: dict[str, Counter[str]] = {package: Counter() for package in PACKAGES}
    # A mutant that is known to survive would spend the whole standard level on showing that.
    levels = [(m, Level.QUICK if m.name in explained else arguments.level) for m in mutants]
    trials = [(m, partial(survives, m, cases_for(m, level))) for m, level in levels]
    for mutant, fate in verdicts(trials, arguments.jobs):
        if fate != "survived" and mutant.name in explained:
            print(f"{fate}, though listed as a survivor: {mutant.name}", file=sys.stderr)
        if fate == "survived":
            fate = explained.get(mutant.name, "unexplained")
            if fate == "wrong" and not fails(tests[mutant.name], mutant):
                fate = "unexplained"
            print(f"{fate}: {mutant.name}", file=sys.stderr, flush=True)
        counts[next(p for p in PACKAGES if mutant.module.startswith(p))][fate] += 1
    total = counts["all"] = sum(counts.values(), Counter())
    columns = ("killed", "runaway", *reasons, "unexplained")
    print(f"| Package | Mutants | {' | '.join(columns)} | Killed or runaway |")
    print("| --- " * (len(columns) + 3) + "|")
    for package, count in counts.items():
        cells = " | ".join(f"{count[column]:,}" for column in columns)
        print(f"| {package} | {count.total():,} | {cells} | {_score(count):.2%} |")
    return int(total["unexplained"] > 0 or _score(total) < TARGET)


def _score(count: Counter[str]) -> float:
    return (count["killed"] + count["runaway"]) / max(1, count.total())


if __name__ == "__main__":
    sys.exit(main())
