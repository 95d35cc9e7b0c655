"""`localspan errata`: reproduce each failure of the paper's text."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from localspan_check.cli.options import Json
from localspan_check.cli.output import note, say, say_json, say_table
from localspan_check.status import Status
from localspan_spec.model.errors import InputError

if TYPE_CHECKING:
    from localspan_check.paper.errata import Erratum, ErratumCases
    from localspan_check.paper.errata.defects import PrintedRun
    from localspan_check.paper.errata.reproduction import Reproduction
    from localspan_spec.model.case import Case

FORMAT = 1


def command(
    ids: Annotated[
        list[str] | None, typer.Argument(metavar="[ID]...", help="Only these errata, in detail.")
    ] = None,
    search: Annotated[
        bool,
        typer.Option("--search", help="Find the counterexamples afresh. Takes minutes for all."),
    ] = False,
    seed: Annotated[
        int | None,
        typer.Option(
            metavar="N",
            help="For --search; 0, the default, gives the stored cases, except for center-edge "
            "and bucket-witness, where z3 finds others with as many vertices.",
        ),
    ] = None,
    cases: Annotated[
        Path | None,
        typer.Option(metavar="FOLDER", help="Also write each counterexample as a case file."),
    ] = None,
    pictures: Annotated[
        Path | None,
        typer.Option(metavar="FOLDER", help="Also draw each smallest counterexample as SVG."),
    ] = None,
    as_json: Json = False,
) -> None:
    """Reproduce each failure of the paper's text, and show that its repair holds."""
    from localspan_check.paper.errata import ERRATA, stored_cases
    from localspan_check.paper.errata.reproduction import reproduce

    for name in ids or ():
        if name not in ERRATA:
            raise InputError(f"an erratum must be one of {', '.join(ERRATA)}, not {name!r}")
    if seed is not None and not search:
        raise InputError("--seed applies only with --search")

    chosen = [ERRATA[name] for name in dict.fromkeys(ids or ERRATA)]
    _prepare(chosen, cases, pictures)
    reproductions = []
    for erratum in chosen:
        if examples := _searched(erratum, seed or 0) if search else stored_cases(erratum):
            reproductions.append(reproduce(erratum, examples))
            _write(reproductions[-1], cases, pictures)
    reproduced = sum(r.status is Status.PASSED for r in reproductions)
    if as_json:
        say_json([_as_json(r) for r in reproductions])
    else:
        (_say_details if ids else _say_summary)(reproductions)
        say(f"\n{reproduced} of {len(chosen)} reproduced: fails as printed, holds once repaired.")
    if reproduced < len(reproductions):
        raise typer.Exit(Status.VIOLATED)
    raise typer.Exit(Status.INCONCLUSIVE if len(reproductions) < len(chosen) else Status.PASSED)


def _prepare(chosen: list["Erratum"], cases: Path | None, pictures: Path | None) -> None:
    from localspan.outputs import prepare_folder
    from localspan_check.paper.errata.catalogue import file_names

    if cases is not None:
        prepare_folder(cases, (name for erratum in chosen for name in file_names(erratum)))
    if pictures is not None:
        prepare_folder(pictures, (f"{erratum.id}.svg" for erratum in chosen))


def _searched(erratum: "Erratum", seed: int) -> "ErratumCases | None":
    from localspan_check.paper.errata import ErratumCases, search, stored_cases
    from localspan_check.paper.errata.smt import UndecidedError

    note(f"{erratum.id}: searching")
    try:
        smallest = search.smallest_case(erratum, seed)
        paper = smallest and search.paper_case(erratum, seed)
        if smallest is None or paper is None:
            note(f"{erratum.id}: inconclusive: this seed gives no pair of counterexamples")
            return None
        how = search.none_below(erratum, smallest.graph.n)
    except UndecidedError as error:
        note(f"{erratum.id}: inconclusive: {error}")
        return None
    cases = ErratumCases(smallest, paper)
    least = (
        f"no counterexample has fewer ({how})"
        if how
        else "no single removal leaves a counterexample"
    )
    same = "the same as" if cases == stored_cases(erratum) else "different from"
    note(f"{erratum.id}: {smallest.graph.n} vertices, {least}; {same} the stored counterexamples")
    return cases


def _write(reproduction: "Reproduction", cases: Path | None, pictures: Path | None) -> None:
    from localspan.atomic import write_text
    from localspan_check.paper.errata.catalogue import file_names
    from localspan_spec.model.case_format import dumps

    erratum = reproduction.erratum
    if cases is not None:
        for name, case in zip(file_names(erratum), reproduction.cases, strict=True):
            write_text(cases / name, dumps(case) + "\n")
    if pictures is not None:
        from localspan_check.paper.errata.pictures import picture

        write_text(pictures / f"{erratum.id}.svg", picture(erratum, reproduction.cases.smallest))


def _case_json(case: "Case", printed: "PrintedRun") -> dict[str, object]:
    from localspan_spec.model.case_format import to_document

    written: dict[str, object] = {"case": to_document(case)}
    if printed.edges is not None:
        written["printed_edges"] = [list(e) for e in sorted(printed.edges)]
    if printed.failure is not None:
        written["failure"] = printed.failure.message
        written["edge"] = printed.failure.edge and list(printed.failure.edge)
        written["vertex"] = printed.failure.vertex
    return written


def _as_json(reproduction: "Reproduction") -> dict[str, object]:
    erratum = reproduction.erratum
    smallest, paper = map(_case_json, reproduction.cases, reproduction.printed)
    return {
        "format": FORMAT,
        "id": erratum.id,
        "status": reproduction.status.name.lower(),
        "grade": erratum.grade,
        "place": erratum.place,
        "effect": erratum.effect,
        "repair": erratum.repair,
        **smallest,
        "paper": paper,
        "faults": reproduction.faults,
    }


def _say_summary(reproductions: list["Reproduction"]) -> None:
    rows = [
        (
            r.erratum.id.value,
            r.erratum.grade.value,
            r.erratum.place,
            r.cases.smallest.graph.n,
            r.cases.paper.graph.n,
            f"NOT REPRODUCED: {r.detail}" if r.faults else r.detail,
        )
        for r in reproductions
    ]
    say_table(["Erratum", "Grade", "Place", "n", "Paper's n", "As printed"], rows)


def _say_details(reproductions: list["Reproduction"]) -> None:
    from localspan_spec.model.case_format import dumps

    labels = ("Smallest counterexample", "With the paper's thresholds")
    for number, r in enumerate(reproductions):
        if number:
            say()
        say(f"{r.erratum.id}: {r.erratum.place}")
        for label, case, printed in zip(labels, r.cases, r.printed, strict=True):
            outcome = printed.failure.message if printed.failure else "nothing fails"
            say(f"  {label}, n = {case.graph.n}: {outcome}.\n    {dumps(case)}")
        say(f"  Repair: {r.erratum.repair}.")
        for fault in r.faults:
            say(f"  NOT REPRODUCED: {fault}")
