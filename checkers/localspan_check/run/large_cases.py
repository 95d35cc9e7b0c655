"""Regenerating large cases from their seeds, and validating cases that come from a file.

A few bytes can state a case that contradicts itself, or one that would take days to solve.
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
from localspan_check.generate.families import BuiltCase, LargeFamily
from localspan_check.harness.case import MOST_EXPLICIT, OracleCase, Provenance, Solution, SourceCase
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


def families_of(algorithm: str) -> Sequence[LargeFamily]:
    """The algorithm's families of large cases, or else those that suit any algorithm."""
    return entry_named(algorithm).large_families()


def family_named(algorithm: str, name: str) -> LargeFamily | None:
    """The family with this name; None if only another release has it."""
    known = (*families_of(algorithm), *large_cases.FOR_DECLARED_BOUNDS)
    return next((family for family in known if family.name == name), None)


def made(algorithm: str, family: LargeFamily, seed: int, number: int, size: int) -> BuiltCase:
    """Generate a large case. Its seed and number fix every choice but the size."""
    choices = SeededChoices("large", algorithm, family.name, seed, number, turn=number)
    built = family.build(entry_named(algorithm), choices, size)
    return built._replace(
        case=replace(built.case, provenance=Provenance(family.name, seed, number, size))
    )


_SECONDS_VARIABLE = "LOCALSPAN_SPEC_SECONDS"
_LEAST_SECONDS = 10
_SECONDS_PER_ELEMENT = 0.0002
"""The time for each vertex and edge, about thirty times what a specification usually takes."""


def require_consistent(case: OracleCase) -> bool:
    """Refuse a large case whose answers or budgets differ from those of its source case.

    The specification decides that if it can run on the case. Otherwise the reference LCA compares
    the answers, and the result is False, since the budgets are then taken on trust. A case that its
    provenance reproduces is admitted at once, as it may show a fault of that very LCA.
    """
    if case.source is None or is_as_generated(case):
        return True
    claimed, actual = _rules_and_budgets(case, case.source), None
    if itself := _without_isolated_vertices(case) or replace(case, source=None).solvable:
        with suppress(TooLargeError):
            actual = _rules_and_budgets(case, itself)
    for number, (e, (rule, budget)) in enumerate(zip(case.asked, claimed, strict=True)):
        if actual is None:
            answer = reference_answer(case, e)
            true_rule, true_budget = answer.rule, max(answer.probes, budget)
        else:
            true_rule, true_budget = actual[number]
        if true_rule != rule:
            fates = [f"kept by the {why} rule" if why else "dropped" for why in (true_rule, rule)]
            fault = f"is {fates[0]} in the case, but {fates[1]} in its source case"
        elif true_budget != budget:
            fault = (
                f"may take {true_budget:,} probes in the case, but {budget:,} in its source case"
            )
        else:
            continue
        raise InputError(f"small: the case contradicts itself: the edge {tuple(e)} {fault}")
    return actual is not None


def _rules_and_budgets(case: OracleCase, source: SourceCase) -> list[tuple[Rule | None, int]]:
    solution = _solved_in_time(case, source)
    edges = map(source.edge_for, case.asked)
    return [(solution.kept.get(e, (None,))[0], solution.bounds.probes(e)) for e in edges]


def _without_isolated_vertices(case: OracleCase) -> SourceCase | None:
    """The case without its unused vertices, or None if removing them is unsafe or too costly."""
    graph = case.graph
    if not isinstance(graph, SparseGraph) or graph.edge_count > MOST_EXPLICIT:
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
    """Whether generating the case again from its provenance gives the same case."""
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
    """The case with the specification's solution attached. One that takes too long is refused."""
    if case.solvable is None:
        return case
    return replace(case, solution=_solved_in_time(case, case.solvable))


def _solved_in_time(case: OracleCase, source: SourceCase) -> Solution:
    graph = source.case.graph
    seconds = _LEAST_SECONDS + _SECONDS_PER_ELEMENT * (graph.n + len(graph.edges))
    if (chosen := os.environ.get(_SECONDS_VARIABLE)) is not None:
        seconds = _seconds(chosen)
    try:
        with _processor_time_limit(seconds):
            solution = entry_named(case.algorithm.name).solve(source.case)
            for e in case.asked if case.explicit is None else ():
                solution.bounds.probes(source.edge_for(e))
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
    """The time is up. No handler in a specification is meant to catch this."""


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
