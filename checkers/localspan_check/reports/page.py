"""A counterexample as one HTML page, which runs no script and loads nothing."""

from importlib.resources import files
from urllib.parse import quote

from localspan_check.reports.report import Report
from localspan_check.words import printable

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
