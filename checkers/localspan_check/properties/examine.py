"""All the properties of one case."""

from collections.abc import Set
from dataclasses import dataclass

from localspan_check.properties.results import Halted, Property, Result, Violation
from localspan_check.properties.trial import Sample, Trial, describe
from localspan_check.registry import ENTRIES, Solution
from localspan_check.status import Status
from localspan_check.subject import REFERENCE, Subject, SubjectError
from localspan_spec.model.case import Case
from localspan_spec.model.errors import TooLargeError


@dataclass(frozen=True)
class Examination:
    """What the checkers made of one case."""

    case: Case
    results: dict[Property, Result]
    """For each property that was tried."""
    solution: Solution | None
    """None if the specification was not needed, or raised an error."""
    trial: Trial | None

    @property
    def violations(self) -> list[Violation]:
        """One witness for each property that failed, in the order of `Property`."""
        return [r.violation for r in self.results.values() if r.violation is not None]


def examine(
    case: Case,
    subject: Subject = REFERENCE,
    properties: Set[Property] | None = None,
    sample: Sample | None = None,
    solution: Solution | None = None,
) -> Examination:
    """Check the subject on the case: all that it is held to, or only some `properties` of those.

    Every edge is asked unless there is a `sample`. Pass the `solution` if it is already known.
    """
    entry = ENTRIES[case.algorithm.name]
    wanted = subject.properties if properties is None else subject.properties & properties
    exact = Property.AGREEMENT in subject.properties
    results: dict[Property, Result] = {}
    trial = None
    try:
        bounds = subject.promise(case)
        if exact or bounds is None:
            solution = solution or entry.solve(case)
            bounds = bounds or solution.bounds
        trial = Trial(case, subject, solution.kept if solution and exact else None, bounds, sample)
        for name, checker in entry.checkers.items():
            if name in wanted and (result := checker(trial)) is not None:
                results[name] = result
        if solution and not wanted.isdisjoint(entry.part_properties):
            parts = entry.check_parts(solution, trial)
            results |= {p: parts[p] for p in entry.part_properties if p in wanted and p in parts}
    except (SubjectError, TooLargeError):
        raise
    except MemoryError:
        raise SubjectError("there is not enough memory for a case", Status.INCONCLUSIVE) from None
    except Halted as halt:
        results[halt.violation.property] = Result(True, halt.violation)
    except (Exception, SystemExit) as error:
        # From the specification, a step of the LCA or the whole-graph path. It shrinks as well.
        results[Property.ANSWERS] = Result(True, Violation(Property.ANSWERS, describe(error)))
    return Examination(case, results, solution, trial)
