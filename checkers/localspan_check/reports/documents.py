"""The documents of a run: JUnit XML and Markdown of its verdict, and a page for each failure."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from importlib.resources import files
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from localspan_check.algorithms.registry import entry_named
from localspan_check.harness.coverage import Tally
from localspan_check.reports.explanation import Explanation
from localspan_check.reports.summary import RUN_HEADERS, run_row, setting, status_word, tables
from localspan_check.run.verdict import Verdict
from localspan_check.status import Status
from localspan_check.words import TextTable, in_markdown, printable, sentence


@dataclass(frozen=True)
class Report:
    """An explained counterexample, with the path of its case file."""

    explanation: Explanation
    case_path: Path
    command: str
    """The shell command that replays the case file."""

    @property
    def page_path(self) -> Path:
        """The path of the counterexample's HTML page."""
        return self.case_path.with_suffix(".html")

    def text(self, *, brief: bool = False) -> str:
        """The explanation, followed by the command that replays the case."""
        return f"{self.explanation.text(brief=brief)}\n\nTo replay it:\n   {self.command}"


_ELEMENTS = {
    Status.PASSED: None,
    Status.VIOLATED: "failure",
    Status.BAD_INPUT: "error",
    Status.INCONCLUSIVE: "error",
}
_COUNTS = {"failures": "failure", "errors": "error", "skipped": "skipped"}


class _TestCase(NamedTuple):
    name: str
    element: str | None
    """The XML element that says how the test ended; None for a pass."""
    message: str
    body: str = ""


def junit(verdict: Verdict, reports: Sequence[Report]) -> str:
    """The verdict as JUnit XML, with a suite for the run, each algorithm and each engine.

    A violation is a failure, whatever is inconclusive is an error, and a vacuous property is
    skipped.
    """
    suites = {"gate": list(_of_the_run(verdict))}
    failing = (report.explanation.counterexample.case.algorithm for report in reports)
    for algorithm in dict.fromkeys([*verdict.tallies, *failing]):
        failures = [r for r in reports if r.explanation.counterexample.case.algorithm == algorithm]
        suites[algorithm] = list(
            _properties(algorithm, verdict.tallies.get(algorithm, Tally()), failures)
        )
    for engine in verdict.engines:
        ended = "" if engine.complete else "not finished: "
        suites[f"engine.{engine.name}"] = [
            _TestCase("coverage", "skipped" if ended else None, ended + engine.coverage),
            *(_TestCase(f.name, _ELEMENTS[f.status], f.detail) for f in engine.findings),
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


def _of_the_run(verdict: Verdict) -> Iterator[_TestCase]:
    yield _TestCase(
        "verdict", _ELEMENTS[verdict.status], f"{status_word(verdict)}: {setting(verdict)}"
    )
    if stopped := verdict.stopped:
        yield _TestCase("runs to the end", _ELEMENTS[stopped.status], stopped.detail)
    for gap in verdict.unexercised:
        yield _TestCase(gap, "error", f"not exercised: {gap}")


def _properties(algorithm: str, tally: Tally, reports: Sequence[Report]) -> Iterator[_TestCase]:
    for name, meaning in entry_named(algorithm).properties.items():
        tried, non_vacuous = tally.tried.get(name, 0), tally.non_vacuous.get(name, 0)
        counts = f"{meaning.claim}: {tried:,} tried, {non_vacuous:,} not vacuous"
        if failures := [
            r for r in reports if r.explanation.counterexample.violation.property == name
        ]:
            message = failures[0].explanation.counterexample.violation.message
            yield _TestCase(
                name, "failure", message, "\n\n".join(r.text(brief=True) for r in failures)
            )
        elif failed := tally.failed.get(name):
            yield _TestCase(name, "failure", f"{counts}, {failed:,} failed")
        elif tried:
            yield _TestCase(name, None if non_vacuous else "skipped", counts)


def _totals(tests: Sequence[_TestCase]) -> dict[str, str]:
    counts = {key: sum(t.element == element for t in tests) for key, element in _COUNTS.items()}
    return {key: str(count) for key, count in {"tests": len(tests), **counts}.items()}


def _add(suite: Element, classname: str, test: _TestCase) -> None:
    """Add a test to a suite. `printable` replaces the characters that XML cannot hold."""
    case = SubElement(suite, "testcase", classname=printable(classname), name=printable(test.name))
    message = printable(test.message)
    if test.element is None:
        SubElement(case, "system-out").text = message
    else:
        SubElement(case, test.element, message=message).text = printable(test.body) or message


def markdown(verdict: Verdict, reports: Sequence[Report]) -> str:
    """The verdict as Markdown, for a CI job's summary or a comment on a pull request.

    What went wrong comes first, then what was covered, and then the full counts, folded away.
    """
    blocks = [f"## localspan: {status_word(verdict)}", f"Checked: {in_markdown(setting(verdict))}."]
    if problems := list(_problems(verdict)):
        blocks.append("\n".join(f"- {problem}" for problem in problems))
    for report in reports:
        explained = report.explanation
        blocks += [
            f"### {in_markdown(explained.heading)}",
            in_markdown(sentence(explained.counterexample.violation.message)),
            _fenced(report.command, "sh"),
            f"The picture is in {in_markdown(report.page_path.name)}, among the reports.",
            _folded("Step by step", _fenced(explained.text(brief=True), "text")),
        ]
    engines = [
        (e.name, sum(e.cases.values()), "yes" if e.complete else "no", e.coverage)
        for e in verdict.engines
    ]
    if engines:
        coverage = TextTable("Coverage", ("engine", "cases", "finished", "covers"), engines)
        blocks += [f"### {coverage.title}", coverage.markdown()]
    if verdict.not_covered:
        blocks += [
            "### Not covered",
            "\n".join(f"- {in_markdown(gap)}" for gap in verdict.not_covered),
        ]
    claims = [(f.name, f.status.name, f.detail) for e in verdict.engines for f in e.findings]
    runs = [(run.graph, *run_row(run)) for run in verdict.runs]
    details = [
        TextTable("Claims", ("claim", "result", "detail"), claims),
        *tables(verdict),
        TextTable("Real graphs", ("graph", *RUN_HEADERS), runs),
    ]
    blocks += [_folded(table.title, table.markdown()) for table in details if table.rows]
    return "\n\n".join(blocks) + "\n"


def _problems(verdict: Verdict) -> Iterator[str]:
    if verdict.stopped:
        yield f"**Stopped:** {in_markdown(verdict.stopped.detail)}"
    for engine in verdict.engines:
        for f in engine.findings:
            if f.status is not Status.PASSED:
                word = f.status.name.replace("_", " ").capitalize()
                yield f"**{word}:** {in_markdown(f.name)}: {in_markdown(f.detail)}"
    for gap in verdict.unexercised:
        yield f"**Not exercised:** {in_markdown(gap)}"


def _fenced(code: str, language: str) -> str:
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", code))])
    return f"{fence}{language}\n{printable(code)}\n{fence}"


def _folded(title: str, body: str) -> str:
    return f"<details><summary>{title}</summary>\n\n{body}\n\n</details>"


_MOST_SHOWN = 20_000
"""A case of more characters is offered for download only."""


def page(report: Report, case: str, picture: str) -> str:
    """A counterexample as one HTML page, which runs no script and loads nothing.

    `case` is the text of the case file, and `picture` is an SVG.
    """
    from jinja2 import Environment, StrictUndefined

    environment = Environment(
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters["text"] = printable
    template = files("localspan_check.reports").joinpath("page.html").read_text(encoding="utf-8")
    return environment.from_string(template).render(
        explanation=report.explanation,
        command=report.command,
        picture=picture,
        file_name=report.case_path.name,
        case=case if len(case) <= _MOST_SHOWN else "",
        download="data:application/json," + quote(case, safe=",[]:"),
    )
