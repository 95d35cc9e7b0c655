"""`localspan vectors`: test vectors for another implementation."""

from typing import Annotated

import typer

from localspan_check.cli import options
from localspan_check.cli.options import chosen
from localspan_check.cli.output import say, say_json
from localspan_check.status import Status
from localspan_spec.model.algorithms import ON_REQUEST, algorithm_names


def command(
    algorithms: options.AlgorithmNames = None,
    tapes: Annotated[
        bool, typer.Option("--tapes", help="Print seeded tapes, with their parameters and rates.")
    ] = False,
    as_json: options.Json = False,
) -> None:
    """Print small cases with their edges and intermediate values, always as JSON lines."""
    from localspan_check.algorithms.registry import entry_named
    from localspan_check.conform.case_vectors import vectors
    from localspan_check.conform.tape_vectors import tape_vectors

    offered = [name for name in algorithm_names() if name not in ON_REQUEST]
    wanted = chosen(algorithms, offered, entry_named)
    for algorithm in dict.fromkeys(algorithms) if tapes and algorithms else wanted.names:
        if tapes:
            for tape in tape_vectors(algorithm):
                say_json(tape)
        else:
            for vector in vectors(algorithm):
                say(vector.line())
    if wanted.errors:
        raise typer.Exit(Status.INCONCLUSIVE)
