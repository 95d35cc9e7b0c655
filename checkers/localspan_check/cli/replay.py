"""`localspan replay`: check saved cases again."""

from typing import Annotated

import typer

from localspan_check.cli import gating, options
from localspan_check.cli.case_files import parse_cases, read_text
from localspan_check.cli.output import say, say_json
from localspan_check.properties.examine import examine
from localspan_check.status import Status
from localspan_check.subject import subject_named


def command(
    case: Annotated[str, typer.Argument(metavar="CASE", help="A saved case or counterexample.")],
    implementation: gating.Implementation = None,
    as_json: options.Json = False,
) -> None:
    """Check a saved case or counterexample again."""
    subject = subject_named(implementation)
    violations = [
        violation
        for parsed in parse_cases(case, read_text(case))
        for violation in examine(parsed, subject).violations
    ]
    status = Status.VIOLATED if violations else Status.PASSED
    if as_json:
        say_json({"status": status, "violations": violations})
    else:
        for violation in violations:
            say(f"{violation.property}: {violation.message}")
        say(status.name)
    raise typer.Exit(status)
