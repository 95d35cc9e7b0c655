"""The one way to examine a case: every engine, the shrinker, `replay` and the reports use it."""

from collections.abc import Iterator, Set
from contextlib import contextmanager
from dataclasses import dataclass, field
from traceback import clear_frames

from localspan_check.algorithms.registry import entry_named
from localspan_check.harness.case import OracleCase
from localspan_check.harness.expectation import DeclaredBounds, Expectation, strongest_expectation
from localspan_check.harness.implementation import (
    REFERENCE,
    ImplementationUnderTest,
    UntestableError,
)
from localspan_check.harness.properties import Premise
from localspan_check.harness.results import (
    EVERY_PROPERTY,
    Halted,
    Property,
    Result,
    Violation,
    describe,
    is_environment_error,
)
from localspan_check.harness.selection import ALL_EDGES, Fuel, OutOfFuelError, Selection, Uniform
from localspan_check.harness.trial import Trial
from localspan_check.status import Status
from localspan_spec.model.algorithms import ALGORITHMS
from localspan_spec.model.case import Case
from localspan_spec.model.errors import TooLargeError
from localspan_spec.model.plugins import PluginError, installed, plugin_named


@dataclass
class Examination:
    """The results of checking one case against an implementation."""

    case: OracleCase
    expectation: Expectation
    results: dict[str, Result] = field(default_factory=dict)
    """A result for each property that was checked, in the order of the checks."""
    trial: Trial | None = None
    """None if the implementation or the specification failed before any query."""

    @property
    def violations(self) -> list[Violation]:
        """One violation for each property that failed."""
        return [r.violation for r in self.results.values() if r.violation is not None]


def examine(
    case: Case | OracleCase,
    implementation: ImplementationUnderTest = REFERENCE,
    expectation: Expectation | None = None,
    edges: Selection = ALL_EDGES,
    fuel: Fuel | None = None,
    *,
    properties: Set[str] = EVERY_PROPERTY,
) -> Examination:
    """Put a case to an implementation, and run every check that has what it needs.

    Parameters
    ----------
    case
        An explicit case or a large one. It is first adapted to what the implementation supports.
    implementation
        What is tested. Its capabilities decide which properties it is held to.
    expectation
        The test oracle. If unset, it is the strongest one that the case allows.
    edges
        The edges to ask. On a large case, declared bounds are always tested on uniform edges.
    fuel
        A limit on probes that several calls may share. `OutOfFuelError` is raised at its end.
    properties
        Only these are checked.

    Examples
    --------
    >>> from localspan_check.engines.sampled import generated
    >>> from localspan_check.mutants import MUTANTS
    >>> case = generated("spanner3", seed=0, number=9)
    >>> examine(case).violations
    []
    >>> print(examine(case, MUTANTS["keeps_everything"]).violations[0].property)
    agreement
    """
    case, entry = OracleCase.of(case), entry_named(case.algorithm.name)
    if case.explicit and (supported := implementation.adapted(case.explicit)) is not case.explicit:
        case = OracleCase.of(supported)
    expectation = expectation or strongest_expectation(case, implementation, entry.solve)
    if case.explicit is None and isinstance(expectation, DeclaredBounds):
        edges = Uniform()
    elif not implementation.answers_queries:
        edges = ALL_EDGES
    examined = Examination(case, expectation)
    wanted = entry.held_to(implementation, properties)
    premises = _premises(case, expectation, edges)
    with noting_faults(case, examined.results):
        expected = expectation.of(case, implementation.begin(case))
        trial = examined.trial = Trial(case, implementation, expected, edges, fuel)
        for check in entry.checks:
            applies = check.premises <= premises and check.needs <= implementation.capabilities
            if applies and not wanted.keys().isdisjoint(check.meanings):
                results = check.run(trial)
                examined.results |= {name: results[name] for name in wanted if name in results}
    return examined


def _premises(case: OracleCase, expectation: Expectation, edges: Selection) -> set[Premise]:
    is_explicit, is_uniform = case.explicit is not None, isinstance(edges, Uniform)
    has_right_answers = not isinstance(expectation, DeclaredBounds)
    holds = {
        Premise.CHOSEN_EDGES: not is_uniform,
        Premise.UNIFORM_EDGES: is_uniform,
        Premise.REPEATS: edges.repeats,
        Premise.BUDGETS: expectation.has_budgets,
        Premise.EXPLICIT_GRAPH: is_explicit,
        Premise.WHOLE_SPANNER: is_explicit and (has_right_answers or not edges.is_sample),
    }
    return {premise for premise, is_so in holds.items() if is_so}


@contextmanager
def noting_faults(case: OracleCase, results: dict[str, Result]) -> Iterator[None]:
    """End the block at an error, and enter that in the results as a violation.

    An error that shows nothing about the code under test is raised again.
    """
    try:
        yield
    except (TooLargeError, PluginError, OutOfFuelError):
        raise
    except UntestableError as stop:
        stop.case = case
        raise
    except MemoryError as shortage:
        # The frames still hold whatever filled the memory.
        clear_frames(shortage.__traceback__)
        name = case.algorithm.name
        message = f"there is not enough memory for a case of {name}"
        if name not in ALGORITHMS and name in installed():
            message += f", of the package {plugin_named(name).package}"
        stopped = UntestableError(message, Status.INCONCLUSIVE)
        stopped.case = case
        raise stopped from None
    except Halted as halt:
        results[halt.violation.property] = Result(True, halt.violation)
    except (Exception, SystemExit) as error:
        if is_environment_error(error):
            raise
        # It comes from the specification, a step of the LCA or the global implementation.
        results[Property.ANSWERS] = Result(True, Violation(Property.ANSWERS, describe(error)))
