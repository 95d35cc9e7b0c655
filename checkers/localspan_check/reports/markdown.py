"""A verdict as Markdown, for a CI job's summary or a comment on a pull request."""

import re
from collections.abc import Iterable, Iterator, Sequence

from localspan_check.reports import tables
from localspan_check.reports.report import Report, setting, status_word
from localspan_check.run.verdict import Verdict
from localspan_check.status import Status
from localspan_check.words import in_markdown, printable, sentence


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
    if counts := [row for item in verdict.tallies.items() for row in tables.tally_rows(*item)]:
        headers = ("algorithm", "check", "cases", "exercised", "failed")
        blocks.append(_folded("Properties, rules and shapes", _table(headers, counts)))
    if reach := list(tables.reach_rows(verdict)):
        blocks.append(_folded("Large quantities", _table(tables.REACH_HEADERS, reach)))
    if declared := list(tables.declared_rows(verdict)):
        blocks.append(_folded("Declared bounds", _table(tables.DECLARED_HEADERS, declared)))
    if runs := [(run.graph, *tables.run_row(run)) for run in verdict.runs]:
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
