"""`localspan store`: write a graph once, so that queries need not read it."""

from typing import Annotated

import typer

from localspan_check.cli import options, reading
from localspan_check.cli.output import note, say, say_json


def command(
    *,
    graph: reading.GraphFile,
    output: Annotated[
        str, typer.Option("--output", "-o", metavar="OUT", help="The store, such as graph.store.")
    ],
    hints: reading.Reading,
    json: options.Json = False,
) -> None:
    """Write a graph as a store, on which `query` starts without reading the graph."""
    from localspan.files import formats, writing

    reading.require_output(output, graph, json)
    source = hints.load(graph)
    writing.write_graph(source, output, format=formats.STORE)
    if output.lower().endswith(formats.COMPRESSED):
        note(f"note: {output}: a compressed store is read whole each time that it is opened")
    n, m = source.graph.n, source.graph.edge_count
    if json:
        say_json({"vertices": n, "edges": m, "output": output})
    elif not writing.is_standard_output(output):
        lengths = "" if source.weight is None else f", with the lengths {source.weight!r},"
        say(f"stored {n:,} vertices and {m:,} edges{lengths} in {output}")
