"""All the properties of one case."""

from collections.abc import Iterator, Set
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from traceback import clear_frames

from localspan_check.algorithms.entry import Solution
from localspan_check.algorithms.registry import entry_named
from localspan_check.harness.case import AnyCase
from localspan_check.harness.implementation import (
    REFERENCE,
    ImplementationUnderTest,
    UntestableError,
)
from localspan_check.harness.level import Level
from localspan_check.harness.results import (
    Halted,
    Property,
    Result,
    Violation,
    is_environment_error,
)
from localspan_check.harness.selection import stratified
from localspan_check.harness.trial import Fuel, OutOfFuelError, Sample, Trial, describe
from localspan_check.status import Status
from localspan_spec.model.algorithms import ALGORITHMS
from localspan_spec.model.case import Case
from localspan_spec.model.errors import TooLargeError
from localspan_spec.model.plugins import PluginError, installed, plugin_named

PROCESS_ALLOWANCES = {Level.QUICK: 900, Level.STANDARD: 10_000}
"""The probes after which a process is asked no further edge of a generated case."""


@dataclass(frozen=True)
class Examination:
    """What the checkers made of one case."""

    case: Case
    results: dict[str, Result]
    """For each property that was tried."""
    solution: Solution | None
    """None if the specification was not needed, or raised an error."""
    trial: Trial | None

    @property
    def violations(self) -> list[Violation]:
        """One witness for each property that failed, in the order of the entry's properties."""
        return [r.violation for r in self.results.values() if r.violation is not None]


def examine(
    case: Case,
    implementation: ImplementationUnderTest = REFERENCE,
    properties: Set[str] | None = None,
    sample: Sample | None = None,
    solution: Solution | None = None,
    fuel: Fuel | None = None,
) -> Examination:
    """Check the subject on the case: all that it is held to, or only some `properties` of those.

    Every edge is asked unless there is a `sample`. Pass the `solution` if it is already known.
    """
    entry = entry_named(case.algorithm.name)
    wanted = entry.among(implementation.properties)
    if properties is not None:
        wanted = [name for name in entry.among(properties) if name in wanted]
    exact = Property.AGREEMENT in implementation.properties
    results: dict[str, Result] = {}
    trial = None
    with noting_faults(case, results):
        bounds = implementation.promise(case)
        if exact or bounds is None:
            solution = solution or entry.solve(case)
            bounds = bounds or solution.bounds
        trial = Trial(
            case,
            implementation,
            solution.kept if solution and exact else None,
            bounds,
            sample,
            fuel,
        )
        for name, checker in entry.checkers.items():
            if name in wanted and (result := checker(trial)) is not None:
                results[name] = result
        if solution and any(name in entry.extras.steps for name in wanted):
            steps = entry.extras.check_steps(solution.structure, trial)
            results |= {name: steps[name] for name in wanted if name in steps}
    return Examination(case, results, solution, trial)


@contextmanager
def noting_faults(case: AnyCase, results: dict[str, Result]) -> Iterator[None]:
    """An error ends the examination, and enters the results as a violation."""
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
        message = f"there is not enough memory for a case of {case.algorithm.name}"
        if case.algorithm.name not in ALGORITHMS and case.algorithm.name in installed():
            message += f", of the package {plugin_named(case.algorithm.name).package}"
        stopped = UntestableError(message, Status.INCONCLUSIVE)
        stopped.case = case
        raise stopped from None
    except Halted as halt:
        results[halt.violation.property] = Result(True, halt.violation)
    except (Exception, SystemExit) as error:
        if is_environment_error(error):
            raise
        # From the specification, a step of the LCA or the whole-graph path. It shrinks as well.
        results[Property.ANSWERS] = Result(True, Violation(Property.ANSWERS, describe(error)))


def examine_within(
    case: Case, implementation: ImplementationUnderTest, level: Level
) -> Examination:
    """A process is asked about edges of every rule, and then more until an allowance is spent."""
    allowance = PROCESS_ALLOWANCES.get(level) if implementation.is_process else None
    solution = sample = None
    # Only the specification can stand in for the edges that a sample leaves out.
    if allowance and Property.AGREEMENT in implementation.properties:
        with suppress(Exception):
            solution = entry_named(case.algorithm.name).solve(case)
            sample = stratified(case.graph, solution.kept, 0, allowance)
    return examine(case, implementation, sample=sample, solution=solution)
