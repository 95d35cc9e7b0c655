"""What the views of a run have in common.

A verdict as JUnit XML. A violation is a failure, and all that is inconclusive is an error.

A verdict as Markdown, for a CI job's summary or a comment on a pull request.

A counterexample as one HTML page, which runs no script and loads nothing.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from importlib.resources import files
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from localspan.files.labelled import counted
from localspan_check.algorithms.registry import entry_named
from localspan_check.harness.coverage import Tally
from localspan_check.reports import summary
from localspan_check.reports.explanation import Explanation
from localspan_check.run.verdict import Verdict
from localspan_check.status import Status
from localspan_check.words import in_markdown, printable, sentence


@dataclass(frozen=True)
class Report:
    """A counterexample that has its place in a folder."""

    explanation: Explanation
    case_path: Path
    command: str
    """The one that replays it."""

    @property
    def page_path(self) -> Path:
        """Where its page is."""
        return self.case_path.with_suffix(".html")

    def text(self, *, brief: bool = False) -> str:
        """The explanation and the command."""
        return f"{self.explanation.text(brief=brief)}\n\nTo replay it:\n   {self.command}"


def status_word(verdict: Verdict) -> str:
    """As on the terminal."""
    return verdict.status.name.replace("_", " ")


def setting(verdict: Verdict) -> str:
    """What was run. A replay has no level and no seed."""
    how = f"{verdict.level} level, seed {verdict.seed}" if verdict.level else "replayed"
    return f"{verdict.implementation}, {how}, {counted(verdict.cases, 'case')}"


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


def markdown(verdict: Verdict, reports: Sequence[Report]) -> str:
    """What went wrong first, then what was covered, and the full counts folded away."""
    blocks = [f"## localspan: {status_word(verdict)}", f"Checked: {in_markdown(setting(verdict))}."]
    if problems := list(_problems(verdict)):
        blocks.append("\n".join(f"- {problem}" for problem in problems))
    for report in reports:
        explained = report.explanation
        blocks += [
            f"### {in_markdown(explained.heading)}",
            in_markdown(sentence(explained.found.violation.message)),
            _fenced(report.command, "sh"),
            f"The picture is in {in_markdown(report.page_path.name)}, among the reports.",
            _folded("Step by step", _fenced(explained.text(brief=True), "text")),
        ]
    engines = [
        (e.name, sum(e.cases.values()), "yes" if e.complete else "no", e.coverage)
        for e in verdict.engines
    ]
    if engines:
        blocks += ["### Coverage", _table(("engine", "cases", "finished", "covers"), engines)]
    if verdict.not_covered:
        blocks += [
            "### Not covered",
            "\n".join(f"- {in_markdown(gap)}" for gap in verdict.not_covered),
        ]
    if findings := [(f.name, f.status.name, f.detail) for e in verdict.engines for f in e.findings]:
        blocks.append(_folded("Claims", _table(("claim", "result", "detail"), findings)))
    if counts := [row for item in verdict.tallies.items() for row in summary.tally_rows(*item)]:
        headers = ("algorithm", "check", "cases", "exercised", "failed")
        blocks.append(_folded("Properties, rules and shapes", _table(headers, counts)))
    if reach := list(summary.reach_rows(verdict)):
        blocks.append(_folded("Large quantities", _table(summary.REACH_HEADERS, reach)))
    if declared := list(summary.declared_rows(verdict)):
        blocks.append(_folded("Declared bounds", _table(summary.DECLARED_HEADERS, declared)))
    if runs := [(run.graph, *summary.run_row(run)) for run in verdict.runs]:
        measures = (h for name in ("kept", "stretch", "probes") for h in (name, "bound"))
        columns = ("graph", "algorithm", "profile", "asked", *measures)
        blocks.append(_folded("Real graphs", _table(columns, runs)))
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


def _table(headers: Sequence[str], body: Iterable[Sequence[str | int]]) -> str:
    rows = list(body)
    numeric = [any(isinstance(cell, int) for cell in column) for column in zip(*rows, strict=True)]
    lines = [
        headers,
        ["---:" if right else "---" for right in numeric],
        *([f"{c:,}" if isinstance(c, int) else in_markdown(c) for c in row] for row in rows),
    ]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)


_MOST_SHOWN = 20_000
"""A case of more characters is offered for download only."""


def page(report: Report, case: str, picture: str) -> str:
    """`case` is the text of the case file, and `picture` an SVG."""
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
