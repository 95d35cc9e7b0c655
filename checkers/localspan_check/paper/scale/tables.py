"""A report of `localspan scale` as tables, and as the files of its output folder."""

from collections.abc import Iterator
from pathlib import Path

import msgspec

from localspan.atomic import replacing
from localspan.outputs import prepare_folder
from localspan_check.paper.scale.results import (
    DataPoint,
    Quantity,
    ScaleReport,
    SlopeSource,
    StudyResult,
    Topic,
)
from localspan_check.words import TextTable, in_markdown, printable


def logarithm(topic: Topic) -> str:
    """The study's logarithmic factor, in words."""
    return {0: "1", 1: "ln n"}.get(topic.log_power, f"(ln n)^{topic.log_power}")


def _points(result: StudyResult) -> Iterator[TextTable]:
    title = f"{result.topic.name}: {result.topic.title}"
    yield _table(title, result, result.points, result.remark)
    if beside := result.beside:
        yield _table(f"{title}, for {printable(beside.name)}", result, beside.points, None)


def _table(
    title: str, result: StudyResult, points: list[DataPoint], remark: str | None
) -> TextTable:
    by_blocks, by_family = result.topic.axis == "R", any(p.family for p in points)
    rows: list[list[str | int]] = [
        [
            p.contender,
            *([p.family] if by_family else []),
            *(p.n, p.degree),
            *([p.x] if by_blocks else []),
            *(p.queries, p.expensive, p.median_probes, p.worst_probes, p.edges),
            f"{p.size.value:.2e} ({p.size.low:.2e} to {p.size.high:.2e})",
        ]
        for p in points
    ]
    headers = ["Algorithm", *(["Family"] if by_family else []), "n", "Δ"]
    headers += [*(["R"] if by_blocks else []), "Queries", "Expensive"]
    headers += ["Median probes", "Worst probes", "Edges", "Kept (95% interval)"]
    return TextTable(title, headers, rows, remark)


def _exponents(report: ScaleReport) -> TextTable:
    rows = [
        [
            result.topic.name,
            (f"{fit.contender}: " if fit.contender else "") + fit.measure + whose,
            result.topic.axis,
            logarithm(result.topic),
            f"{fit.exponent.value:.2f} ± {fit.exponent.high - fit.exponent.value:.2f}",
            f"{fit.raw_exponent:.2f}",
            *(
                " ".join(f"{s.exponent:.2f}" for s in result.topic.references if s.source is source)
                for source in SlopeSource
            ),
        ]
        for result in report.studies
        for fits, whose in ((result.fits, ""), (result.beside and result.beside.fits, ", yours"))
        for fit in fits or ()
    ]
    headers = ["Study", "Of", "Against", "Divided by", "Exponent", "Undivided"]
    if not any(result.topic.references for result in report.studies):
        return TextTable("Exponents", headers, [row[: len(headers)] for row in rows], None)
    headers += ["Theorem", "Parter et al.", "Lower bound"]
    return TextTable("Exponents", headers, rows, "The last three columns are not measurements.")


def tables(report: ScaleReport) -> Iterator[TextTable]:
    """A table of points for each study, and then one of all exponents."""
    for result in report.studies:
        yield from _points(result)
    if any(result.fits for result in report.studies):
        yield _exponents(report)


def markdown(report: ScaleReport) -> str:
    """All tables as one page."""
    lines = ["# Probes and sizes", "", f"Seed {report.seed}, {report.independence} independence."]
    for caveat in report.caveats:
        lines += ["", in_markdown(caveat)]
    for table in tables(report):
        lines += ["", f"## {in_markdown(table.title)}", "", table.markdown()]
        lines += ["", table.remark] if table.remark else []
    return "\n".join(lines) + "\n"


def prepare(folder: Path) -> None:
    """Make the output folder, or refuse one that cannot be written before any work is done."""
    prepare_folder(folder, ["scale.json", "scale.md", *(f"{q}.png" for q in Quantity)])


def write(report: ScaleReport, folder: Path) -> list[str]:
    """Write the report as JSON, Markdown and plots, and return the names of the files."""
    # matplotlib is slow to load, and a run that is refused draws nothing.
    from localspan_check.paper.scale.plots import picture

    files = {
        "scale.json": msgspec.json.format(msgspec.json.encode(report)) + b"\n",
        "scale.md": markdown(report).encode(),
    }
    for quantity in Quantity:
        if results := [r for r in report.studies if r.topic.quantity is quantity]:
            files[f"{quantity}.png"] = picture(results)
    for name, content in files.items():
        with replacing(folder / name) as stream:
            stream.write(content)
    return list(files)
