"""Planning and carrying out the searches of every small graph.

A labelled graph is tried under every tape, and a class of isomorphic graphs under seeded ones.
"""

import zlib
from collections.abc import Iterable, Iterator, Sequence, Set
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import islice, product
from math import ceil

from localspan_check.algorithms.registry import entry_named
from localspan_check.choices import SeededChoices
from localspan_check.engines.exhaustive.scopes import (
    EveryClass,
    TapeTree,
    class_search,
    graphs_of,
    grids_of,
    tape_searches,
)
from localspan_check.engines.exhaustive.small_graphs import (
    Code,
    class_count,
    edges_of,
    nauty_graphs,
    unlabelled_graphs,
)
from localspan_check.generate.graphs import disguised
from localspan_check.generate.grids import CORE, EveryTape
from localspan_check.harness.case import OracleCase, Solution
from localspan_check.harness.implementation import Capability, ImplementationUnderTest
from localspan_check.harness.properties import MEANINGS
from localspan_check.harness.results import Property
from localspan_check.run.examine import Examination, examine
from localspan_check.run.outcome import Outcome
from localspan_check.run.tasks import Plan, Request, Task
from localspan_spec.model.algorithms import algorithm_named
from localspan_spec.model.case import Case
from localspan_spec.model.errors import InputError, require_range

MOST_VERTICES = 10
"""The largest n for a search up to isomorphism. The 10^9 graphs on 11 would not fit in memory."""

_MOST_WITHOUT_NAUTY = 8
_TASK_SECONDS = 2.5
_CASES_PER_TASK = 400


def plan(request: Request) -> Plan:
    """Plan the searches of the level. They have no coverage goals of their own."""
    level, implementation = request.level, request.implementation
    tapes = [
        each for name in request.algorithms for each in tape_searches(name, level, implementation)
    ]
    classes = class_search(level, implementation)
    if request.vertices is not None:
        require_range("--vertices", request.vertices, 1, MOST_VERTICES)
        classes = replace(classes, vertices=request.vertices)
    tasks = [task for search in tapes for task in _tape_tasks(search, request)]
    tasks += _class_tasks(classes, request)
    coverage = "\n  ".join([*_tape_coverage(tapes, request), _class_coverage(classes, request)])
    reached = [
        max((s.vertices for s in tapes if s.algorithm == a), default=0) for a in request.algorithms
    ]
    summary = f"exhausted: unlabelled graphs on up to {classes.vertices} vertices, tapes sampled"
    if min(reached):
        summary += f"; tapes on up to {min(reached)}, on a grid"
    return Plan("exhaustive", coverage, tasks, generated=False, summary=summary)


def _tape_tasks(search: EveryTape, request: Request) -> Iterator[Task]:
    # An even stride would give all the graphs with one edge to the same tasks.
    parts = ceil(search.seconds / _TASK_SECONDS) | 1
    for part in range(parts):
        work = partial(search_tapes, search, request.implementation, part, parts)
        yield Task(f"exhaustive/{search}/{part} of {parts}", work, search.seconds / parts)


def _class_tasks(search: EveryClass, request: Request) -> Iterator[Task]:
    step = _CASES_PER_TASK // search.draws
    per_vertex = 0.0003 if search.properties == CORE else 0.0007
    for n in range(1, search.vertices + 1):
        graphs = _classes(n)
        for start in range(0, len(graphs), step):
            codes = graphs[start : start + step]
            # Another version of nauty may list other graphs, or list them in another order.
            listed = zlib.crc32(repr(list(codes)).encode())
            for algorithm in request.algorithms:
                share = replace(search, draws=request.share(algorithm, search.draws))
                yield Task(
                    f"exhaustive/{algorithm}, classes on {n} vertices/{start} {listed:08x}",
                    partial(search_classes, share, request, algorithm, n, codes),
                    cost=len(codes) * n * per_vertex * share.draws,
                )


def _classes(n: int) -> Sequence[Code]:
    graphs = unlabelled_graphs(n) if n <= _MOST_WITHOUT_NAUTY else nauty_graphs(n)
    if len(graphs) != class_count(n):
        raise InputError(
            f"{len(graphs):,} graphs on {n} vertices were listed, but there are {class_count(n):,}"
        )
    return graphs


def _tape_coverage(searches: Sequence[EveryTape], request: Request) -> Iterator[str]:
    if not searches:
        return
    if Capability.READS_TAPE_LAZILY in request.implementation.capabilities:
        tapes = "every tape (one case for the tapes that agree on all entries read)"
    else:
        tapes = "every value of the tape entries that the specification reads (the rest are fixed)"
    common = _checked(CORE, request.algorithms, request)
    yield f"exhausted: every labelled graph under {tapes}, for {', '.join(common)}:"
    for search in searches:
        more = _checked(search.properties - CORE, [search.algorithm], request)
        yield f"  {search}" + (f"; also {', '.join(more)}" if more else "")
    fields = (field for search in searches for field in grids_of(search.algorithm).fields.values())
    if cuts := dict.fromkeys(field.symmetry for field in fields):
        yield f"taking {'; '.join(cuts)}"


def _class_coverage(search: EveryClass, request: Request) -> str:
    count = sum(map(class_count, range(1, search.vertices + 1)))
    checked = _checked(search.properties, request.algorithms, request)
    return (
        f"exhausted up to isomorphism: all {count:,} graphs on 1 to {search.vertices} vertices; "
        f"sampled: labelling, neighbour order, parameters and tape, {search.draws} for each graph "
        f"and algorithm{request.lesser_shares(search.draws)}, for {', '.join(checked)}"
    )


def _checked(wanted: Set[str], algorithms: Iterable[str], request: Request) -> list[str]:
    entries = map(entry_named, algorithms)
    names = {p: None for entry in entries for p in entry.held_to(request.implementation, wanted)}
    return [*(name for name in Property if name in names), *(n for n in names if n not in MEANINGS)]


def search_tapes(
    search: EveryTape, implementation: ImplementationUnderTest, part: int, parts: int
) -> Outcome:
    """Examine every tape, for every `parts`-th pair of a point of the grid and a graph."""
    outcome = Outcome()
    origin = f"exhaustive search: {search}"
    for params, graph in islice(product(search.points(), graphs_of(search)), part, None, parts):
        tree = TapeTree(algorithm_named(search.algorithm), graph, params)
        for examined in _examinations(tree, implementation, search.properties):
            if not outcome.record(examined, origin, situations=False):
                return outcome
    return outcome


def _examinations(
    tree: TapeTree, implementation: ImplementationUnderTest, properties: Set[str]
) -> Iterator[Examination]:
    watched = Capability.READS_TAPE_LAZILY in implementation.capabilities
    for case in tree.leaves():
        if watched:
            examined = examine(case, implementation, properties=properties)
            if examined.violations:
                examined.case = OracleCase.of(tree.explicit())
            yield examined
        else:
            solution = _solved(case)
            yield examine(
                OracleCase.of(tree.explicit(), solution), implementation, properties=properties
            )


def _solved(case: Case) -> Solution | None:
    """Solve a case and its bounds, to trigger their tape reads; None on an error."""
    with suppress(Exception):
        solution = entry_named(case.algorithm.name).solve(case)
        for e in case.graph.edges:
            solution.bounds.stretch(e)
            solution.bounds.probes(e)
        return solution
    return None


def search_classes(
    search: EveryClass, request: Request, algorithm: str, n: int, codes: Sequence[Code]
) -> Outcome:
    """Examine seeded cases on each of these graphs."""
    outcome = Outcome()
    for code, draw in product(codes, range(search.draws)):
        choices = SeededChoices("class", algorithm, request.seed, n, code, draw)
        graph, _ = disguised(choices, n, edges_of(n, code))
        case = entry_named(algorithm).generate_on(choices, graph)
        examined = examine(case, request.implementation, properties=search.properties)
        origin = f"exhaustive search: the graphs on {n} vertices, seed {request.seed}"
        if not outcome.record(examined, origin, situations=False):
            break
    return outcome
