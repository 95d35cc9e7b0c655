"""Whether a class does work for every vertex, as one that copies the tape or makes an array does.

Such a class is right, but would never finish on a huge graph. Lines and bytes are counted, and not
seconds, so that the finding is the same on every run.
"""

import sys
import tracemalloc
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import combinations
from types import FrameType

from localspan_check.algorithms.registry import entry_named
from localspan_check.choices import SeededChoices
from localspan_check.generate.large_cases import under_ids
from localspan_check.harness.case import OracleCase
from localspan_check.harness.implementation import ImplementationUnderTest
from localspan_check.harness.meter import Meter
from localspan_spec.model.case import Case
from localspan_spec.model.graph import Edge, Graph

_FEW, _MANY = 2**10, 2**17
_TRIALS = 6
_MOST_DRAWN = 100
_MOST_EDGES = 60
_MOST_PROBES = 10_000


class _TooMuchError(BaseException):
    """No handler in the class is meant to catch it."""


def works_on_each_vertex(implementation: ImplementationUnderTest, algorithm: str) -> bool:
    """Some queries on small cases, first among few vertices with no edge, and then among many."""
    for small, asked in _small_cases(algorithm):
        # The first run fills whatever caches there are. The ids are the highest, since a set of
        # bits grows with them. They agree in their low bits, so that hash tables go alike.
        runs = (
            under_ids(small, asked, range(n - small.graph.n, n), n) for n in (_FEW, _FEW, _MANY)
        )
        try:
            _, few, many = (_work(implementation, case) for case in runs)
        except _TooMuchError:
            return True
        if any(more - less > _MANY // 16 for less, more in zip(few, many, strict=True)):
            return True
    return False


def _small_cases(algorithm: str) -> Iterator[tuple[Case, Sequence[Edge]]]:
    """Cliques, and then an edge of each rule, since the work may be done for one rule only."""
    entry, clique = entry_named(algorithm), Graph.from_edges(6, combinations(range(6), 2))
    for trial in range(_TRIALS):
        yield entry.generate_on(SeededChoices("growth", trial), clique), clique.edges[::4]
    unseen = set(entry.algorithm.rules)
    for trial in range(_MOST_DRAWN):
        if not unseen:
            return
        case = entry.generate(SeededChoices("growth", trial))
        if case.graph.n < _FEW and len(case.graph.edges) <= _MOST_EDGES:
            # A fault in the specification is for the checkers to find.
            with suppress(Exception):
                by_rule = {rules[0]: e for e, rules in entry.solve(case).kept.items()}
                for rule in sorted(unseen.intersection(by_rule)):
                    unseen.remove(rule)
                    yield case, [by_rule[rule]]


def _work(implementation: ImplementationUnderTest, case: OracleCase) -> tuple[int, int]:
    """The lines of Python that are run, and the most bytes that are held."""
    lines = 0

    def count(frame: FrameType, event: str, argument: object) -> Callable[..., object]:
        nonlocal lines
        lines += 1
        if lines > 8 * _MANY:
            raise _TooMuchError
        return count

    was_tracing, tracer = tracemalloc.is_tracing(), sys.gettrace()
    if not was_tracing:
        tracemalloc.start()
    tracemalloc.reset_peak()
    before, _ = tracemalloc.get_traced_memory()
    sys.settrace(count)  # type: ignore[arg-type]
    try:
        # A fault is for the checkers to find.
        with suppress(Exception, SystemExit):
            implementation.begin(case)
            for e in case.asked:
                meter = Meter(case.oracle, _MOST_PROBES)
                implementation.start(case.algorithm.name, meter, case.params, case.tape).query(*e)
    finally:
        sys.settrace(tracer)
        _, peak = tracemalloc.get_traced_memory()
        if not was_tracing:
            tracemalloc.stop()
    return lines, peak - before
