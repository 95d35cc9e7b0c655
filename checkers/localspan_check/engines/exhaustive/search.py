"""Carrying out one part of a search."""

from collections.abc import Iterator, Sequence, Set
from contextlib import suppress
from itertools import islice, product

from localspan_check.algorithms.registry import entry_named
from localspan_check.choices import SeededChoices
from localspan_check.engines.exhaustive.labelled import Code, edges_of
from localspan_check.engines.exhaustive.scopes import EveryClass, graphs_of
from localspan_check.engines.exhaustive.tapes import TapeTree
from localspan_check.generate.graphs import disguised
from localspan_check.generate.grids import EveryTape
from localspan_check.harness.case import OracleCase, Solution
from localspan_check.harness.implementation import Capability, ImplementationUnderTest
from localspan_check.run.examine import Examination, examine
from localspan_check.run.outcome import Outcome
from localspan_check.run.tasks import Request
from localspan_spec.model.algorithms import algorithm_named
from localspan_spec.model.case import Case


def search_tapes(
    search: EveryTape, implementation: ImplementationUnderTest, part: int, parts: int
) -> Outcome:
    """Every tape, for every `parts`-th pair of a point of the grid and a graph."""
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
    """Make every read of the specification and its bounds. `examine` reports an error in them."""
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
    """Seeded cases on each of these graphs."""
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
