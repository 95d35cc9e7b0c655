"""`localspan build`: the whole spanner, in a file."""

from typing import Annotated

import typer

from localspan_check.cli import options, reading
from localspan_check.cli.output import note, say, say_json
from localspan_spec.model.algorithms import algorithm_named
from localspan_spec.model.recipe import Independence, Profile, Recipe


def command(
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
    algorithm: options.AlgorithmName = "spanner3",
    seed: options.Seed = 0,
    profile: options.ProfileChoice = Profile.COMPACT,
    k: options.K = 3,
    alpha: options.Alpha = "1/2",
    independence: options.IndependenceChoice = Independence.FULL,
    output_format: Annotated[
        str | None,
        typer.Option("--output-format", metavar="F", help="As --format, whatever the suffix."),
    ] = None,
    format: reading.Format = None,
    encoding: reading.Encoding = None,
    header: reading.Header = None,
    delimiter: reading.Delimiter = None,
    columns: reading.Columns = None,
    comments: reading.Comments = None,
    json: options.Json = False,
) -> None:
    """Write the whole spanner: exactly the edges that `query` keeps. Stretch is in hops."""
    from localspan.array_graph import ArrayGraph
    from localspan.bulk import kept_edges
    from localspan.files import LabelledGraph, writing

    named = algorithm_named(algorithm)
    recipe = Recipe.parse(seed=seed, profile=profile, k=k, alpha=alpha, independence=independence)
    written = writing.output_format(output, output_format)
    reading.require_output(output, graph, json)
    source = reading.load(graph, format, encoding, header, delimiter, columns, comments)
    n, m = source.graph.n, source.graph.edge_count
    params, tape = named.derive(n, source.graph.max_degree, recipe)
    kept = kept_edges(named.name, source.graph, params, tape)
    spanner = LabelledGraph(ArrayGraph.from_pairs(n, *kept.T), source.labels, written)
    losses = writing.write_graph(spanner, output, format=written)
    piped = output in writing.STANDARD_OUTPUT
    place = "standard output" if piped else output
    reading.note_all(place, losses)
    if json:
        say_json(
            {
                "algorithm": named.name,
                "seed": seed,
                "profile": profile,
                "params": params,
                "vertices": n,
                "edges": m,
                "kept": len(kept),
                "output": output,
                "output_format": written,
                "notes": [*source.notes, *losses],
            }
        )
    else:
        share = f" ({len(kept) / m:.1%})" if m else ""
        report = note if piped else say
        report(f"{named.name} kept {len(kept):,} of {m:,} edges{share}; wrote {place}")
