"""`localspan vectors`: test vectors for another implementation."""

from typing import Annotated

import typer

from localspan_check.cli import options
from localspan_check.cli.output import say, say_json
from localspan_spec.model.algorithms import ALGORITHMS, algorithm_named


def command(
    algorithms: options.AlgorithmNames = None,
    tapes: Annotated[
        bool, typer.Option("--tapes", help="Print seeded tapes, with their parameters and rates.")
    ] = False,
    as_json: options.Json = False,
) -> None:
    """Print small cases with their edges and intermediate values, always as JSON lines."""
    wanted = dict.fromkeys(algorithm_named(name).name for name in algorithms or ALGORITHMS)
    if tapes:
        from localspan_check.vectors.tapes import tape_vectors

        for algorithm in wanted:
            for tape in tape_vectors(algorithm):
                say_json(tape)
        return
    from localspan_check.vectors.stored import vectors

    for vector in vectors():
        if vector.case.algorithm.name in wanted:
            say(vector.line())
