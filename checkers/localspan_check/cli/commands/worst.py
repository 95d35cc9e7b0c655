"""`localspan worst`: bounded z3 searches for worst cases."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from localspan_check.cli.options import Json
from localspan_check.cli.output import note, say, say_json, say_table
from localspan_check.status import Status
from localspan_spec.model.errors import InputError

if TYPE_CHECKING:
    from localspan_check.paper.worst import Question, WorstCase

FORMAT = 1

_TARGETS = (
    "spanner3-stretch, spanner3-size, spanner3-probes, likewise for spanner5, colour-degree or "
    "cell-clusters. All of them if none is named."
)


def command(
    targets: Annotated[
        list[str] | None, typer.Argument(metavar="[TARGET]...", help=_TARGETS)
    ] = None,
    n: Annotated[int | None, typer.Option("--n", "-n", metavar="N", help="Vertices.")] = None,
    params: Annotated[
        list[str] | None,
        typer.Option("--param", "-p", metavar="NAME=VALUE", help="A parameter; repeatable."),
    ] = None,
    centers: Annotated[
        int | None, typer.Option(metavar="M", help="At most so many centers in each set.")
    ] = None,
    samples: Annotated[
        int | None, typer.Option(metavar="S", help="At most so many samples a vertex; 1 if unset.")
    ] = None,
    clustered: Annotated[
        bool, typer.Option("--clustered", help="Every vertex that is not light is in a cluster.")
    ] = False,
    limit: Annotated[
        int | None, typer.Option(metavar="UNITS", help="z3's resource limit for each search.")
    ] = None,
    optimal: Annotated[
        bool, typer.Option("--optimal", help="Exit with 3 unless every answer is proved optimal.")
    ] = False,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="FILE", help="Save the worst cases, one a line."),
    ] = None,
    as_json: Json = False,
) -> None:
    """Search all graphs, neighbour orders and tapes of one size for the worst case."""
    import z3

    from localspan import atomic, outputs
    from localspan_check.paper import worst

    given = _parsed(params or ())
    if targets or given or clustered or (n, centers, samples) != (None, None, None):
        questions = _questions(
            targets or list(worst.TARGETS), n, given, centers, samples, clustered
        )
    else:
        questions = worst.default_questions()
    limit = worst.DEFAULT_LIMIT if limit is None else limit
    if output is not None:
        outputs.require_writable(output)

    answers = []
    for question in questions:
        note(f"searching {question.target.name} on {question.n} vertices")
        answers.append(worst.search(question, limit))
    statuses = {answer.status for answer in answers}
    if optimal and not all(answer.optimal for answer in answers):
        statuses.add(Status.INCONCLUSIVE)
    status = Status.VIOLATED if Status.VIOLATED in statuses else max(statuses)

    if as_json:
        head = {"format": FORMAT, "status": status.name.lower(), "z3": z3.get_version_string()}
        say_json(head | {"limit": limit, "searches": list(map(_as_data, answers))})
    else:
        _say_answers(answers)
    if output is not None:
        atomic.write_text(output, "".join(f"{line}\n" for line in map(_line, answers) if line))
    raise typer.Exit(status)


def _parsed(assignments: Sequence[str]) -> dict[str, int]:
    values = {}
    for assignment in assignments:
        name, _, value = assignment.partition("=")
        try:
            values[name] = int(value)
        except ValueError:
            raise InputError(f"--param takes NAME=INTEGER, not {assignment!r}") from None
    return values


def _questions(
    names: Sequence[str],
    n: int | None,
    params: Mapping[str, int],
    centers: int | None,
    samples: int | None,
    clustered: bool,
) -> list["Question"]:
    """Each option goes to the targets that take it, and there must be one."""
    from localspan_check.paper.worst import ask, target_named

    targets = [target_named(name) for name in dict.fromkeys(names)]
    known = dict.fromkeys(name for target in targets for name in target.params)
    for name in params:
        if name not in known:
            raise InputError(f"--param must name one of {', '.join(known)}, not {name!r}")
    for name, value in (
        ("centers", centers),
        ("samples", samples),
        ("clustered", clustered or None),
    ):
        if value is not None and not any(name in target.restrictions for target in targets):
            raise InputError(f"--{name} does not apply to {', '.join(dict.fromkeys(names))}")
    return [
        ask(
            target.name,
            n,
            {name: value for name, value in params.items() if name in target.params},
            centers=centers if "centers" in target.restrictions else None,
            samples=samples if "samples" in target.restrictions else None,
            clustered=clustered and "clustered" in target.restrictions,
        )
        for target in targets
    ]


def _params(question: "Question") -> dict[str, int]:
    return {name: getattr(question.params, name) for name in question.target.params}


def _summary(answer: "WorstCase") -> dict[str, object]:
    question, measurement = answer.question, answer.measurement
    return {
        "target": question.target.name,
        "n": question.n,
        "params": _params(question),
        "restrictions": {name: getattr(question, name) for name in question.target.restrictions},
        "status": answer.status.name.lower(),
        "value": measurement and measurement.value,
        "bound": measurement and measurement.bound,
        "focus": answer.focus,
        "optimal": answer.optimal,
        "reason": answer.reason,
        "resources": answer.resources,
    }


def _as_data(answer: "WorstCase") -> dict[str, object]:
    from localspan_spec.model.case_format import to_document

    return _summary(answer) | {"case": answer.case and to_document(answer.case)}


def _line(answer: "WorstCase") -> str | None:
    from localspan_spec.model.case_format import dumps

    return None if answer.case is None else dumps(answer.case, worst=_summary(answer))


def _setting(question: "Question") -> str:
    parts = [f"{name}={value}" for name, value in _params(question).items()]
    if question.centers is not None:
        parts.append(f"centers≤{question.centers}")
    if "samples" in question.target.restrictions:
        parts.append(f"samples≤{question.samples}")
    return " ".join([*parts, "clustered"] if question.clustered else parts)


def _say_answers(answers: Sequence["WorstCase"]) -> None:
    from localspan_spec.model.case_format import dumps

    rows = []
    for answer in answers:
        question = answer.question
        label = "proved optimal" if answer.optimal else "best found"
        if answer.status is not Status.PASSED:
            label = answer.status.name
        value, bound = answer.measurement or ("-", "-")
        rows.append((question.target.name, question.n, _setting(question), value, bound, label))
    say_table(["Target", "n", "Setting", "Largest", "Bound", "Result"], rows)
    for answer in answers:
        target = answer.question.target
        place = f" at {target.place.format(*answer.focus)}" if answer.focus else ""
        say(f"\n{target.name}{place}: {answer.reason}")
        if answer.case is not None:
            say(dumps(answer.case))
