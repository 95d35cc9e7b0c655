"""`localspan run`: the spanner of each case in a file, by one side alone."""

from enum import StrEnum
from typing import Annotated

import typer

from localspan_check.algorithms.registry import entry_named
from localspan_check.cli import options
from localspan_check.cli.output import say_json
from localspan_check.harness.case import AnyCase
from localspan_check.reports.case_files import parse_cases, read_text
from localspan_check.run.large_cases import solved
from localspan_spec.model.case import Case
from localspan_spec.model.errors import InputError


class Side(StrEnum):
    """Who answers."""

    SPEC = "spec"
    LOCAL = "local"


def command(
    cases: Annotated[
        str, typer.Argument(metavar="CASES", help="One case, or one per line; - is standard input.")
    ],
    by: Annotated[
        Side, typer.Option("--by", help="The global specification, or one local query per edge.")
    ] = Side.SPEC,
    as_json: options.Json = False,
) -> None:
    """Print the kept edges of each case, always as one line of JSON."""
    for case in parse_cases(cases, read_text(cases)):
        say_json(_by_spec(case) if by is Side.SPEC else _by_local(case))


def _by_spec(case: AnyCase) -> dict[str, object]:
    if isinstance(case, Case):
        kept = entry_named(case.algorithm.name).solve(case).kept
    elif (small := case.specified_by) is None or (known := solved(case).known) is None:
        raise InputError("the graph is too large for the specification; try --by local")
    else:
        own = known[1].kept
        kept = {e: own[small.edge_for(e)] for e in case.asked if small.edge_for(e) in own}
    edges = sorted(kept)
    return {"edges": edges, "rules": [kept[e] for e in edges]}


def _by_local(case: AnyCase) -> dict[str, object]:
    from localspan import LCA, GraphOracle
    from localspan_check.harness.expectation import reference_answer

    if isinstance(case, Case):
        lca = LCA(case.algorithm.name, GraphOracle(case.graph), case.params, case.tape)
        answers = {e: lca.query(*e) for e in case.graph.edges}
    else:
        answers = {e: reference_answer(case, e) for e in sorted(case.asked)}
    return {
        "edges": [e for e, answer in answers.items() if answer.kept],
        "max_probes": max((answer.probes for answer in answers.values()), default=0),
    }
