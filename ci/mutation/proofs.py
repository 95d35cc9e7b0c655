"""Mutation testing with `prove` as the only killer. See docs/evidence/proofs.md.

The gate's cases only say which mutants of the specifications break a stretch. `prove` must not
pass on any of those, unless it keeps its own bounds. The runs of the code that `prove` makes are
left out, so a kill here is that of the source alone.
"""

import argparse
import gc
import os
import signal
import sys
from collections.abc import Callable, Iterator
from functools import partial

from localspan_check.algorithms.registry import ENTRIES
from localspan_check.harness.level import Level
from localspan_check.paper.obligations import discharge, select
from localspan_check.run.workers import usable_cores
from localspan_check.status import Status
from localspan_spec.model.graph import Edge, Graph
from mutants import Mutant, blind_spots, mutants_of
from run import SECONDS_PER_CASE, cases_for, cases_of, modules, verdicts

LIMIT = 4_000_000
"""A tenth of the default, to save time. The specifications as they are pass within it."""
SMALL, LARGE = (2, 3), 70_001
"""A blind spot at a small value shows whether that at the large one breaks a stretch."""


_BOUNDS: dict[int, dict[Edge, int]] = {}
"""Those of each solved case, worked out before a mutant can have a part in them."""


def is_within(graph: Graph, e: Edge, hops: int) -> bool:
    """By a search of its own, as that of the specifications is mutated too."""
    ball = {e.low}
    for _ in range(min(hops, graph.n)):
        ball |= {u for v in ball for u in graph.neighbors[v]}
        if e.high in ball:
            return True
    return False


def keeps_stretch(mutant: Mutant, *, own_bounds: bool = False) -> bool:
    """Whether it keeps the original's bounds on the gate's cases, or at least does not return.

    The bounds of k2 count its moves, so a mutant that makes more has greater bounds of its own.
    """
    for case, original in cases_for(mutant, Level.QUICK):
        signal.setitimer(signal.ITIMER_VIRTUAL, SECONDS_PER_CASE)
        name = f"localspan_spec.algorithms.{case.algorithm.name.replace('-', '_')}"
        try:
            kept = sys.modules[name].spanner(case.graph, case.params, case.tape)
        except Exception:
            continue
        spanner = Graph.from_edges(case.graph.n, (e for e in case.graph.edges if e in kept))
        bound = _BOUNDS[id(original)].__getitem__
        if own_bounds:
            bound = ENTRIES[case.algorithm.name].solve(case).bounds.stretch
        for e in (e for e in case.graph.edges if e not in kept):
            if not is_within(spanner, e, bound(e)):
                return False
    return True


def is_proved(mutant: Mutant | None) -> bool:
    """Whether every stretch is still proved."""
    wanted = {case.algorithm.name for case, _ in cases_for(mutant, Level.QUICK)} if mutant else ()
    claims = [one for one in select() if one.on_source and one.name.endswith("/stretch")]
    claims.sort(key=lambda one: one.name.partition("/")[0] not in wanted)
    return all(discharge(one.name, LIMIT).status is Status.PASSED for one in claims)


def failing(test: Callable[[Mutant], bool], mutants: list[Mutant], jobs: int) -> list[Mutant]:
    """Those on which the test gives False."""
    found = verdicts([(mutant, partial(test, mutant)) for mutant in mutants], jobs)
    return [mutant for mutant, fate in found if fate == "killed"]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("only", nargs="*", help="test the mutants whose names have one of these")
    parser.add_argument("--jobs", type=int, default=usable_cores())
    arguments = parser.parse_args()

    def made(make: Callable[[str], Iterator[Mutant]]) -> list[Mutant]:
        own = (
            m
            for m in modules()
            if m.startswith("localspan_spec") and not m.endswith(("greedy", "trusted"))
        )
        found = (mutant for module in own for mutant in make(module))
        return [m for m in found if any(part in m.name for part in arguments.only or [""])]

    for algorithm in ENTRIES:
        for case, solved in cases_of(algorithm, Level.QUICK):
            _BOUNDS[id(solved)] = {e: solved.bounds.stretch(e) for e in case.graph.edges}
    select()
    # In a process of its own, as a mutant must not inherit the original's translation.
    if (process := os.fork()) == 0:
        os._exit(not is_proved(None))
    assert os.waitpid(process, 0)[1] == 0, "the specifications as they are must pass"
    gc.freeze()

    usual, blind = made(mutants_of), made(partial(blind_spots, value=LARGE))
    small = [mutant for value in SMALL for mutant in made(partial(blind_spots, value=value))]
    harmful = {mutant.name for mutant in failing(keeps_stretch, small, arguments.jobs)}
    kinds = {
        "mutmut": (usual, failing(keeps_stretch, usual, arguments.jobs)),
        "one large value": (blind, [mutant for mutant in blind if mutant.name in harmful]),
    }
    print("| Mutants | Made | Break a stretch | Of those, not proved |\n| --- | --- | --- | --- |")
    missed = 0
    for kind, (every, breaking) in kinds.items():
        refused = failing(is_proved, breaking, arguments.jobs)
        print(f"| {kind} | {len(every)} | {len(breaking)} | {len(refused)} |", flush=True)
        for mutant in (own for own in breaking if own not in refused):
            twins = [own for own in small if own.name == mutant.name] or [mutant]
            is_false = bool(failing(partial(keeps_stretch, own_bounds=True), twins, arguments.jobs))
            verb = "breaks" if is_false else "keeps"
            print(f"still proved, and {verb} its own bounds: {mutant.name}", file=sys.stderr)
            missed += is_false
    return int(missed > 0)


if __name__ == "__main__":
    sys.exit(main())
