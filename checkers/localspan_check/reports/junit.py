"""A verdict as JUnit XML. A violation is a failure, and all that is inconclusive is an error."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from localspan_check.algorithms.registry import entry_named
from localspan_check.reports.report import Report, setting, status_word
from localspan_check.run.outcome import Tally
from localspan_check.run.verdict import Verdict
from localspan_check.status import Status
from localspan_check.words import printable

_ELEMENTS = {
    Status.PASSED: None,
    Status.VIOLATED: "failure",
    Status.BAD_INPUT: "error",
    Status.INCONCLUSIVE: "error",
}
_COUNTS = {"failures": "failure", "errors": "error", "skipped": "skipped"}


class _Test(NamedTuple):
    name: str
    element: str | None
    """None for a pass."""
    message: str
    body: str = ""


def junit(verdict: Verdict, reports: Sequence[Report]) -> str:
    """One suite for the run, one for each algorithm, and one for each engine."""
    suites = {"gate": list(_of_the_run(verdict))}
    failing = (report.explanation.found.case.algorithm for report in reports)
    for algorithm in dict.fromkeys([*verdict.tallies, *failing]):
        own = [r for r in reports if r.explanation.found.case.algorithm == algorithm]
        suites[algorithm] = list(
            _properties(algorithm, verdict.tallies.get(algorithm, Tally()), own)
        )
    for engine in verdict.engines:
        ended = "" if engine.complete else "not finished: "
        suites[f"engine.{engine.name}"] = [
            _Test("coverage", "skipped" if ended else None, ended + engine.coverage),
            *(_Test(f.name, _ELEMENTS[f.status], f.detail) for f in engine.findings),
        ]
    totals = _totals([t for s in suites.values() for t in s])
    del totals["skipped"]  # Jenkins's schema allows it on a suite alone.
    root = Element("testsuites", totals, name="localspan")
    for name, tests in suites.items():
        suite = SubElement(root, "testsuite", _totals(tests), name=printable(name))
        for test in tests:
            _add(suite, f"localspan.{name}", test)
    indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, encoding="unicode")}\n'


def _of_the_run(verdict: Verdict) -> Iterator[_Test]:
    yield _Test("verdict", _ELEMENTS[verdict.status], f"{status_word(verdict)}: {setting(verdict)}")
    if stopped := verdict.stopped:
        yield _Test("runs to the end", _ELEMENTS[stopped.status], stopped.detail)
    for gap in verdict.unexercised:
        yield _Test(gap, "error", f"not exercised: {gap}")


def _properties(algorithm: str, tally: Tally, reports: Sequence[Report]) -> Iterator[_Test]:
    for name, meaning in entry_named(algorithm).properties.items():
        tried, non_vacuous = tally.tried.get(name, 0), tally.non_vacuous.get(name, 0)
        counts = f"{meaning.claim}: {tried:,} tried, {non_vacuous:,} could have failed"
        if own := [r for r in reports if r.explanation.found.violation.property == name]:
            message = own[0].explanation.found.violation.message
            yield _Test(name, "failure", message, "\n\n".join(r.text(brief=True) for r in own))
        elif failed := tally.failed.get(name):
            yield _Test(name, "failure", f"{counts}, {failed:,} failed")
        elif tried:
            yield _Test(name, None if non_vacuous else "skipped", counts)


def _totals(tests: Sequence[_Test]) -> dict[str, str]:
    counts = {key: sum(t.element == element for t in tests) for key, element in _COUNTS.items()}
    return {key: str(count) for key, count in {"tests": len(tests), **counts}.items()}


def _add(suite: Element, classname: str, test: _Test) -> None:
    """XML cannot hold every character, even escaped; `printable` leaves only those that it can."""
    case = SubElement(suite, "testcase", classname=printable(classname), name=printable(test.name))
    message = printable(test.message)
    if test.element is None:
        SubElement(case, "system-out").text = message
    else:
        SubElement(case, test.element, message=message).text = printable(test.body) or message
