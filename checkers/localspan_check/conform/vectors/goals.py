"""What the vectors must cover. Each goal is a test on a case, with a name like `rule:bucket`."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from localspan import GraphOracle
from localspan_check.algorithms.registry import entry_named
from localspan_check.harness.case import Solution
from localspan_check.harness.implementation import ImplementationUnderTest
from localspan_check.paper.errata import ERRATA, Erratum
from localspan_check.paper.errata.defects import VERBATIM
from localspan_spec.model.case import Case
from localspan_spec.model.graph import Edge
from localspan_spec.model.rules import Rule


class Goal(NamedTuple):
    """Something that one vector of an algorithm must show."""

    algorithm: str
    name: str
    is_met: Callable[[Case, Solution], bool]


def goals(algorithm: str) -> Iterator[Goal]:
    """Every rule, hard shape, erratum, and wrong implementation that gives wrong answers."""
    entry = entry_named(algorithm)
    for rule in entry.algorithm.rules:
        yield Goal(algorithm, f"rule:{rule}", partial(_is_only_reason, rule))
    for name, occurs in entry.shapes.items():
        yield Goal(algorithm, f"shape:{name}", partial(_has_shape, occurs))
    for name, erratum in ERRATA.items():
        if erratum.algorithm == algorithm:
            yield Goal(algorithm, f"erratum:{name}", partial(_fails_as_printed, erratum))
    for wrong in entry.extras.faults():
        if wrong.gives_wrong_answers:
            yield Goal(algorithm, f"fault:{wrong.name}", partial(_answers_wrongly, wrong))


def kept_by(implementation: ImplementationUnderTest, case: Case) -> list[Edge]:
    """What a user of the vectors would compute: each edge asked once, with nothing remembered."""
    start = partial(
        implementation.start, case.algorithm.name, GraphOracle(case.graph), case.params, case.tape
    )
    answers = {e: start().query(*e) for e in case.graph.edges}
    return [e for e, answer in answers.items() if getattr(answer, "kept", answer)]


def _is_only_reason(rule: Rule, case: Case, solution: Solution) -> bool:
    return (rule,) in solution.kept.values()


def _has_shape(occurs: Callable[[object], bool], case: Case, solution: Solution) -> bool:
    return occurs(solution.structure)


def _fails_as_printed(erratum: Erratum, case: Case, solution: Solution) -> bool:
    return erratum.run(case, VERBATIM).failure is not None


def _answers_wrongly(wrong: ImplementationUnderTest, case: Case, solution: Solution) -> bool:
    try:
        return kept_by(wrong, case) != sorted(solution.kept)
    except Exception:
        # A vector must catch it by a wrong edge, which a port of it would give as well.
        return False
