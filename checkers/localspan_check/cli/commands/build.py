"""`localspan build`: the whole spanner, in a file."""

from typing import Annotated

import typer

from localspan_check.cli import options, reading
from localspan_check.cli.output import note, say, say_json
from localspan_check.cli.progress import activity
from localspan_spec.model.algorithms import Algorithm
from localspan_spec.model.params import HubParams


def _advice(algorithm: Algorithm, edges: int, kept: int, n: int) -> list[str]:
    """What to try if most edges are kept, though far fewer could connect the graph."""
    if issubclass(algorithm.params_type, HubParams) or 2 * kept <= edges or kept <= 2 * n:
        return []
    return [
        f"{algorithm.name} kept most of the graph; --algorithm hubs3 or hubs5 keeps far fewer "
        "edges of a graph whose degrees vary, at stretch 3 or 5"
    ]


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
    """Write the whole spanner: exactly the edges that `query` keeps. Stretch is in hops."""
    from localspan.files import LabelledGraph, writing
    from localspan.global_spanner.any_algorithm import whole_spanner

    named = options.named_algorithm(choices.algorithm)
    recipe = choices.recipe()
    written = writing.output_format(output, output_format)
    reading.require_output(output, graph, json)
    piped = writing.is_standard_output(output)
    with activity("build") as shown:
        shown.hear("reading the graph")
        source = hints.load(graph)
        n, m = source.graph.n, source.graph.edge_count
        params, tape = named.derive(n, source.graph.max_degree, recipe)
        kept = whole_spanner(named.name, source.graph, params, tape)
        spanner = LabelledGraph(kept, source.labels, written)
        shown.hear(f"writing {kept.edge_count:,} edges")
        if piped:
            shown.stop()  # The edges may go to the same screen.
        losses = writing.write_graph(spanner, output, format=written, exact_labels=exact_labels)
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
        report(f"{named.name} kept {kept.edge_count:,} of {m:,} edges{share}; wrote {place}")
