"""From the recipe of a large case to the case.

Admitting a large case from a file. A few bytes can state a contradiction, or days of work.
"""

import os
import signal
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace

from localspan_check.algorithms.registry import entry_named
from localspan_check.choices import SeededChoices
from localspan_check.generate import large_cases
from localspan_check.generate.families import Built, Family
from localspan_check.harness.case import OracleCase, Provenance, Solution, SourceCase
from localspan_check.harness.case_format import dumps, to_document
from localspan_check.harness.expectation import reference_answer
from localspan_check.harness.graphs import SparseGraph, renumbered_tape
from localspan_spec.model.algorithms import ALGORITHMS
from localspan_spec.model.case import Case
from localspan_spec.model.errors import InputError, TooLargeError
from localspan_spec.model.graph import Graph, Vertex
from localspan_spec.model.randomness import MAX_VERTICES
from localspan_spec.model.rules import Rule
from localspan_spec.model.tapes import PerClass


def families_of(algorithm: str) -> Sequence[Family]:
    """Its own, or those that suit any algorithm."""
    own = entry_named(algorithm).extras.large
    return own() if own else large_cases.FOR_ANY_ALGORITHM


def family_named(algorithm: str, name: str) -> Family | None:
    """None if it is of another release."""
    known = (*families_of(algorithm), *large_cases.FOR_DECLARED_BOUNDS)
    return next((family for family in known if family.name == name), None)


def made(algorithm: str, family: Family, seed: int, number: int, size: int) -> Built:
    """All choices but the size are those of the other cases with this seed and number."""
    choices = SeededChoices("large", algorithm, family.name, seed, number, turn=number)
    built = family.build(entry_named(algorithm), choices, size)
    return built._replace(
        case=replace(built.case, provenance=Provenance(family.name, seed, number, size))
    )


_SECONDS_VARIABLE = "LOCALSPAN_SPEC_SECONDS"
_LEAST_SECONDS = 5
_SECONDS_PER_ELEMENT = 0.0002
"""For each vertex and edge. That is about thirty times what a specification usually takes."""
_MOST_EDGES_COMPARED = 2000


def require_consistent(case: OracleCase) -> None:
    """Refuse a case whose small case does not have the answers and budgets that it has itself.

    The specification decides that if the graph has few edges, and otherwise the reference LCA does.
    A case that its recipe reproduces is admitted, since it may show a fault of that very LCA.
    """
    if case.source is None or is_as_generated(case):
        return
    claimed = _rules_and_budgets(case, case.source)
    itself = _without_isolated_vertices(case)
    if itself is not None:
        actual = _rules_and_budgets(case, itself)
    else:
        answers = (reference_answer(case, e) for e in case.asked)
        actual = [(a.rule, max(a.probes, b)) for a, (_, b) in zip(answers, claimed, strict=True)]
    for e, here, there in zip(case.asked, actual, claimed, strict=True):
        if here[0] != there[0]:
            fates = [f"kept by the {rule} rule" if rule else "dropped" for rule, _ in (here, there)]
            fault = f"is {fates[0]} in the case, but {fates[1]} in its small case"
        elif here[1] != there[1]:
            fault = f"may take {here[1]:,} probes in the case, but {there[1]:,} in its small case"
        else:
            continue
        raise InputError(f"small: the case contradicts itself: the edge {tuple(e)} {fault}")


def _rules_and_budgets(case: OracleCase, small: SourceCase) -> list[tuple[Rule | None, int]]:
    solution = _solved_in_time(case, small)
    edges = map(small.edge_for, case.asked)
    return [(solution.kept.get(e, (None,))[0], solution.bounds.probes(e)) for e in edges]


def _without_isolated_vertices(case: OracleCase) -> SourceCase | None:
    """The same case on few vertices, if there is one. A built-in algorithm compares ids only."""
    graph = case.graph
    if not isinstance(graph, SparseGraph) or graph.edge_count > _MOST_EDGES_COMPARED:
        return None
    if case.seeding or case.algorithm.name not in ALGORITHMS:
        return None
    used: set[Vertex] = set(graph.rows)
    used.update(*(run for row in graph.rows.values() for run in row if isinstance(run, range)))
    # A center with no edge still counts toward a budget.
    for field in vars(case.tape).values():
        sets = field.sets if isinstance(field, PerClass) else [field]
        used.update(*(members for members in sets if isinstance(members, frozenset)))
    ids = sorted(used)
    number = {v: place for place, v in enumerate(ids)}
    lists = tuple(tuple(number[u] for u in graph.neighbors(v)) for v in ids)
    tape = renumbered_tape(case.tape, dict(enumerate(ids)))
    return SourceCase(Case(case.algorithm, Graph(lists), case.params, tape), ids)


def is_as_generated(case: OracleCase) -> bool:
    """Whether the case is the one that its recipe gives."""
    recipe = case.provenance
    family = family_named(case.algorithm.name, recipe.family) if recipe else None
    if recipe is None or family is None:
        return False
    if not family.least <= recipe.size <= max([*family.sizes, *family.larger] or [MAX_VERTICES]):
        return False
    with suppress(InputError):
        again = made(case.algorithm.name, family, recipe.seed, recipe.number, recipe.size).case
        return dumps(to_document(again)) == dumps(to_document(case))
    return False


def solved(case: OracleCase) -> OracleCase:
    """The case with the specification's solution attached, if the specification takes it."""
    if case.solvable is None or case.explicit is not None:
        return case
    return replace(case, solution=_solved_in_time(case, case.solvable))


def _solved_in_time(case: OracleCase, small: SourceCase) -> Solution:
    graph = small.case.graph
    seconds = _LEAST_SECONDS + _SECONDS_PER_ELEMENT * (graph.n + len(graph.edges))
    if (chosen := os.environ.get(_SECONDS_VARIABLE)) is not None:
        seconds = _seconds(chosen)
    try:
        with _processor_time_limit(seconds):
            solution = entry_named(case.algorithm.name).solve(small.case)
            for e in case.asked:
                solution.bounds.probes(small.edge_for(e))
    except _OutOfTimeError:
        raise TooLargeError(
            f"the specification of {case.algorithm.name} needs over {seconds:.3g} s for this case; "
            f"use `localspan run --by local`, or allow more with {_SECONDS_VARIABLE}"
        ) from None
    return solution


def _seconds(text: str) -> float:
    with suppress(ValueError):
        if 0 < float(text) <= 10**8:
            return float(text)
    raise InputError(f"{_SECONDS_VARIABLE} must be above 0 and at most 10^8, not {text!r}")


class _OutOfTimeError(BaseException):
    """No handler in a specification is meant to catch this."""


@contextmanager
def _processor_time_limit(seconds: float) -> Iterator[None]:
    """Interrupt the block after so much processor time. Only POSIX's main thread can do that."""
    if (
        not hasattr(signal, "setitimer")
        or threading.current_thread() is not threading.main_thread()
    ):
        yield
        return

    def interrupt(*_: object) -> None:
        raise _OutOfTimeError

    handler = signal.signal(signal.SIGVTALRM, interrupt)
    # The signal is repeated, since Python drops an exception that is raised in a finalizer.
    signal.setitimer(signal.ITIMER_VIRTUAL, seconds, 1)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, handler)
