"""`localspan replay`: check saved cases again."""

from pathlib import Path
from typing import Annotated, NoReturn

import msgspec
import typer

from localspan_check.algorithms.registry import ENTRIES, entry_named
from localspan_check.cli import clients, gating, options
from localspan_check.cli.output import note, say, say_json
from localspan_check.harness.implementation import ImplementationUnderTest
from localspan_check.reports import Folder
from localspan_check.reports.replay import Replay
from localspan_check.reports.saved import Saved, read_cases
from localspan_check.reports.summary import setting, status_word
from localspan_check.run.verdict import Verdict
from localspan_check.status import Status
from localspan_spec.model.errors import InputError

_MOST_LISTED = 20


def command(
    *,
    case: Annotated[
        str,
        typer.Argument(metavar="CASE", help="A file of cases or counterexamples; - is stdin."),
    ],
    client_command: clients.Command = None,
    implementation_name: gating.ImplementationName = None,
    reports: Annotated[
        Path | None, typer.Option("--reports", metavar="DIR", help="Write reports here.")
    ] = None,
    shrink: Annotated[
        bool, typer.Option("--shrink", help="Shrink a failing case before it is explained.")
    ] = False,
    explained: Annotated[
        str | None,
        typer.Option("--explain", metavar="PROPERTY", help="Explain this one, if several fail."),
    ] = None,
    all_edges: Annotated[
        bool, typer.Option("--all-edges", help="Ask every edge of a large case, too.")
    ] = False,
    how: clients.ClientOptions,
    program: clients.ProgramOptions,
    as_json: options.Json = False,
) -> None:
    """Check a saved case or counterexample again, and explain a failure."""
    cases = read_cases(case)
    _require_property(explained, cases)
    with clients.chosen_implementation(
        client_command or None, implementation_name, how, as_json, program
    ) as implementation:
        is_named = bool(client_command) or implementation_name is not None
        replay = Replay(implementation, is_named, case, all_edges, shrink, explained)
        _run_and_exit(replay, cases, reports, implementation_name, as_json)


def _require_property(name: str | None, cases: list[Saved]) -> None:
    entries = [*ENTRIES.values(), *(entry_named(saved.case.algorithm.name) for saved in cases)]
    known = dict.fromkeys(known_name for entry in entries for known_name in entry.properties)
    if name is not None and name not in known:
        raise InputError(f"--explain takes one of {', '.join(known)}, not {name!r}")


def _require_offered(
    cases: list[Saved], implementation: ImplementationUnderTest, path: str
) -> None:
    for saved in cases:
        try:
            gating.require_offered(saved.case.algorithm.name, implementation)
        except InputError as error:
            raise InputError(f"{path}: line {saved.line}: {error}") from None


def _run_and_exit(
    replay: Replay,
    cases: list[Saved],
    reports: Path | None,
    implementation_name: str | None,
    as_json: bool,
) -> NoReturn:
    _require_offered(cases, replay.implementation, replay.source)
    folder = reports and Folder(reports)
    if folder:
        folder.clear()
    verdict = replay.run(cases)
    texts, written = [e.text(brief=True) for e in replay.explanations], True
    if folder:
        texts, written = gating.save_reports(
            verdict, replay.implementation, folder, implementation_name, replay.explanations
        )
    for remark in replay.notes[:_MOST_LISTED]:
        note(remark)
    if as_json:
        failures = [{"line": f.line} | msgspec.to_builtins(f.violation) for f in replay.failures]
        say_json(msgspec.to_builtins(verdict) | {"violations": failures})
    else:
        _show(replay, verdict, texts, several=len(cases) > 1)
    raise typer.Exit(verdict.status if written or replay.failures else Status.BAD_INPUT)


def _show(replay: Replay, verdict: Verdict, texts: list[str], *, several: bool) -> None:
    for text in texts:
        say(f"{text}\n")
    lines = [f"{f.name}: {f.detail}" for engine in verdict.engines for f in engine.findings]
    if several:
        lines += [
            f"line {f.line}: {f.violation.property}: {f.violation.message}" for f in replay.failures
        ]
    for line in lines[:_MOST_LISTED]:
        say(line)
    if len(lines) > _MOST_LISTED:
        say(f"and {len(lines) - _MOST_LISTED:,} more; --json lists them all")
    if verdict.stopped:
        say(f"stopped: {verdict.stopped.detail}")
    say(f"{status_word(verdict)}: {setting(verdict)}")
