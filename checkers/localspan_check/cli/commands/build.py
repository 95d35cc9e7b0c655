"""`localspan build`: the whole spanner, in a file."""

from dataclasses import replace
from fractions import Fraction
from typing import Annotated, cast

import typer

from localspan_check.cli import options, reading
from localspan_check.cli.output import note, say, say_json
from localspan_check.cli.progress import activity
from localspan_spec.model.algorithms import GREEDY, Algorithm
from localspan_spec.model.errors import InputError
from localspan_spec.model.params import GreedyParams, HubParams
from localspan_spec.model.tapes import GreedyTape


def _advice(algorithm: Algorithm, edges: int, kept: int, n: int) -> list[str]:
    """What to try if most edges are kept, though far fewer could connect the graph."""
    is_sparse = issubclass(algorithm.params_type, HubParams | GreedyParams)
    if is_sparse or 2 * kept <= edges or kept <= 2 * n:
        return []
    return [
        f"{algorithm.name} kept most of the graph; --algorithm hubs3 or hubs5 keeps far fewer "
        "edges of a graph whose degrees vary, at stretch 3 or 5"
    ]


def _stretch(params: GreedyParams) -> float:
    """The stretch as a number that `--stretch` takes back to the same fraction."""
    exact = Fraction(params.numerator, params.denominator)
    return int(exact) if exact.denominator == 1 else float(exact)


def command(
    *,
    graph: reading.GraphFile,
    output: Annotated[
        str,
        typer.Option(
            "--output",
            "-o",
            metavar="OUT",
            help="Its suffix gives the format and any compression; - is standard output.",
        ),
    ],
    choices: options.SpannerOptions,
    max_edges: Annotated[
        int | None,
        typer.Option(
            "--max-edges",
            min=0,
            metavar="N",
            help="Find a stretch at which greedy keeps at most N.",
        ),
    ] = None,
    keep_columns: Annotated[
        bool,
        typer.Option("--keep-columns", help="Write the kept rows of an edge list as they were."),
    ] = False,
    output_format: Annotated[
        str | None,
        typer.Option("--output-format", metavar="F", help="As --format, whatever the suffix."),
    ] = None,
    exact_labels: Annotated[
        bool,
        typer.Option(
            "--exact-labels", help="In CSV and TSV, put no ' before a label that is like a formula."
        ),
    ] = False,
    hints: reading.Reading,
    json: options.Json = False,
) -> None:
    """Write the whole spanner: exactly the edges that `query` keeps.

    Stretch is in hops, or with --weight in lengths.
    """
    from localspan.files import LabelledGraph, writing
    from localspan.global_spanner.any_algorithm import whole_spanner
    from localspan.global_spanner.greedy import fitting_stretch

    if max_edges is not None:
        if choices.stretch is not None or choices.algorithm not in (None, GREEDY.name):
            raise InputError(
                "--max-edges chooses greedy's stretch, so give no --stretch or other -a"
            )
        choices = replace(choices, algorithm=GREEDY.name)
    named, recipe = choices.settled(weighted=hints.weight is not None)
    written = writing.output_format(output, output_format)
    reading.require_output(output, graph, json)
    piped = writing.is_standard_output(output)
    with activity("build") as shown:
        shown.hear("reading the graph")
        table = hints.load_table(graph, written) if keep_columns else None
        source = table.source if table else hints.load(graph)
        n, m = source.graph.n, source.graph.edge_count
        params, tape = named.derive(n, source.graph.max_degree, recipe)
        if max_edges is not None:
            fitting = fitting_stretch(source.graph, cast(GreedyTape, tape), max_edges)
            params, tape = named.derive(
                n, source.graph.max_degree, replace(recipe, stretch=fitting)
            )
        kept = whole_spanner(named.name, source.graph, params, tape)
        shown.hear(f"writing {kept.edge_count:,} edges")
        if piped:
            shown.stop()  # The edges may go to the same screen.
        losses: tuple[str, ...] = ()
        if table:
            table.write(kept, output)
        else:
            spanner = LabelledGraph(kept, source.labels, written, weight=source.weight)
            losses = writing.write_graph(spanner, output, format=written, exact_labels=exact_labels)
    stretch = _stretch(params) if isinstance(params, GreedyParams) else None
    place = "standard output" if piped else output
    reading.note_all(place, losses)
    advice = _advice(named, m, kept.edge_count, n)
    reading.note_all(place, advice)
    if json:
        say_json(
            {
                "algorithm": named.name,
                "seed": recipe.seed,
                "profile": recipe.profile,
                "params": params,
                **({} if stretch is None else {"stretch": stretch, "weight": source.weight}),
                "vertices": n,
                "edges": m,
                "kept": kept.edge_count,
                "output": output,
                "output_format": written,
                "notes": [*source.notes, *losses, *advice],
            }
        )
    else:
        share = f" ({kept.edge_count / m:.1%})" if m else ""
        report = note if piped else say
        at = "" if stretch is None else f" at stretch {stretch}"
        report(f"{named.name} kept {kept.edge_count:,} of {m:,} edges{share}{at}; wrote {place}")
