"""`localspan prove`: z3 proofs for every size."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from localspan_check.cli import options
from localspan_check.cli.options import AlgorithmNames, Jobs, Json
from localspan_check.cli.output import note, say, say_json, say_table
from localspan_check.status import Status
from localspan_spec.model.algorithms import algorithm_names
from localspan_spec.model.errors import InputError

if TYPE_CHECKING:
    from localspan_check.prover.obligation import Obligation, Outcome

FORMAT = 1

_PASSED = {
    "proof": "proved",
    "source": "derived",
    "countermodel": "countermodel",
    "tie": "evaluated",
}


def command(
    names: Annotated[
        list[str] | None,
        typer.Argument(metavar="[NAME]...", help="Only these obligations or theories."),
    ] = None,
    algorithms: AlgorithmNames = None,
    limit: Annotated[
        int | None, typer.Option(metavar="UNITS", help="z3's resource limit for each step.")
    ] = None,
    listing: Annotated[bool, typer.Option("--list", help="Only list the obligations.")] = False,
    verbose: Annotated[
        bool, typer.Option("--verbose", "-v", help="Show lemmas, countermodels and counts.")
    ] = False,
    export: Annotated[
        Path | None,
        typer.Option(metavar="FOLDER", help="Also write each step of each proof as SMT-LIB."),
    ] = None,
    jobs: Jobs = None,
    as_json: Json = False,
) -> None:
    """Prove stretch and size for graphs of every size, from the specifications' source."""
    import z3

    from localspan_check.paper import obligations as proofs

    wanted = options.chosen(algorithms, () if names else algorithm_names(), proofs.theories)
    chosen = proofs.select(names or (), wanted.names)
    if not chosen:
        raise InputError(
            "no such obligation concerns those algorithms; see `localspan prove --list`"
        )
    limit = proofs.DEFAULT_LIMIT if limit is None else limit
    if export is not None:
        _export(chosen, export, limit)
    if listing:
        if as_json:
            say_json({"format": FORMAT, "obligations": chosen})
        else:
            say_table(
                ["Obligation", "Kind", "To show"], [(o.name, o.kind, o.statement) for o in chosen]
            )
        raise typer.Exit(Status.INCONCLUSIVE if wanted.errors else Status.PASSED)

    outcomes = _discharged(chosen, limit, jobs)
    statuses = {outcome.status for outcome in outcomes}
    statuses |= {Status.INCONCLUSIVE for _ in wanted.errors}
    status = Status.VIOLATED if Status.VIOLATED in statuses else max(statuses)
    version = z3.get_version_string()
    if as_json:
        rows = [vars(outcome) | {"status": outcome.status.name.lower()} for outcome in outcomes]
        head = {"format": FORMAT, "status": status.name.lower(), "z3": version, "limit": limit}
        say_json(head | {"obligations": rows})
    else:
        _say_outcomes(outcomes, verbose)
        _say_grounds(chosen, outcomes)
        met = sum(outcome.status is Status.PASSED for outcome in outcomes)
        say(f"\n{met} of {len(outcomes)} obligations met, with z3 {version}.")
    raise typer.Exit(status)


def _discharged(chosen: list["Obligation"], limit: int, jobs: int | None) -> list["Outcome"]:
    from localspan_check.paper.obligations import batches, discharge_all
    from localspan_check.run.workers import LocalWorkers

    # One theory is done before further processes have started.
    is_short = len({one.name.partition("/")[0] for one in chosen}) == 1
    work = sorted(batches(chosen).values(), key=len, reverse=True)
    results = LocalWorkers(1 if is_short else jobs).results(
        partial(discharge_all, limit=limit), work
    )
    by_name = {outcome.name: outcome for _, outcomes in results for outcome in outcomes}
    return [by_name[one.name] for one in chosen]


def _say_grounds(chosen: list["Obligation"], outcomes: list["Outcome"]) -> None:
    """Print the claims that were proved, and the contracts and axioms that they rest on."""
    met = {outcome.name for outcome in outcomes if outcome.status is Status.PASSED}
    theorems = [one for one in chosen if one.is_theorem and one.name in met]
    grounds = {
        "Proved from the source": [one.name for one in theorems if one.on_source],
        "Proved from axioms that are only evaluated on runs": [
            one.name for one in theorems if not one.on_source
        ],
        "Trusted, by their contracts": sorted({name for done in outcomes for name in done.trusted}),
        "Assumed": sorted({name for done in outcomes for name in done.assumed}),
    }
    for title, names in grounds.items():
        if names:
            say(f"\n{title} ({len(names)}): {', '.join(names)}")


def _export(chosen: list["Obligation"], folder: Path, limit: int) -> None:
    from localspan.atomic import write_text
    from localspan.outputs import prepare_folder
    from localspan_check.paper.obligations import smtlib

    scripts = {name: text for one in chosen for name, text in smtlib(one.name, limit).items()}
    prepare_folder(folder, (f"{name}.smt2" for name in scripts))
    for name, text in scripts.items():
        write_text(folder / f"{name}.smt2", text)
    note(f"wrote {len(scripts)} SMT-LIB scripts to {folder}")


def _say_outcomes(outcomes: list["Outcome"], verbose: bool) -> None:
    rows = []
    for outcome in outcomes:
        passed = outcome.status is Status.PASSED
        result = _PASSED[outcome.kind] if passed else outcome.status.name
        shown = outcome.detail if passed and outcome.cases else outcome.shown
        rows.append((outcome.name, result, outcome.resources, shown))
    say_table(["Obligation", "Result", "z3 units", "What was shown"], rows)
    for outcome in outcomes:
        if (verbose or outcome.status is not Status.PASSED) and (outcome.detail or outcome.case):
            say(f"\n{outcome.name}: {outcome.detail or outcome.case}")
        if verbose:
            for name, count in outcome.exercised.items():
                say(f"{count:7,}  {name}")
