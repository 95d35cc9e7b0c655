"""`localspan run`: the spanner of each case in a file, by one side alone."""

from enum import StrEnum
from typing import Annotated

import typer

from localspan.queries import LCA
from localspan_check.algorithms.registry import solution_to_print
from localspan_check.cli import options
from localspan_check.cli.output import say_json
from localspan_check.harness.case import OracleCase
from localspan_check.harness.expectation import reference_answer
from localspan_check.reports.saved import read_cases
from localspan_spec.model.errors import InputError


class Side(StrEnum):
    """What computes the spanner: the global specification, or the LCA."""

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
    for saved in read_cases(cases, needs_records=False):
        say_json(_by_spec(saved.solved()) if by is Side.SPEC else _by_local(saved.case))


def _by_spec(case: OracleCase) -> dict[str, object]:
    if case.solvable is None:
        raise InputError("the graph is too large for the specification; try --by local")
    solution = solution_to_print(case.solvable.case, case.solution)
    rules = {e: solution.kept.get(case.solvable.edge_for(e)) for e in sorted(case.asked)}
    return {"edges": [e for e in rules if rules[e]], "rules": list(filter(None, rules.values()))}


def _by_local(case: OracleCase) -> dict[str, object]:
    if case.explicit is None:
        answers = {e: reference_answer(case, e) for e in sorted(case.asked)}
    else:
        lca = LCA(case.algorithm.name, case.oracle, case.params, case.tape)
        answers = {e: lca.query(*e) for e in case.asked}
    return {
        "edges": [e for e, answer in answers.items() if answer.kept],
        "max_probes": max((answer.probes for answer in answers.values()), default=0),
    }
