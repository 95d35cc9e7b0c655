"""`localspan info`: what was read."""

from typing import TYPE_CHECKING

from localspan_check.cli import options, reading
from localspan_check.cli.output import say, say_json

if TYPE_CHECKING:
    from localspan.files import LabelledGraph, OpenGraph


def command(
    *,
    graph: reading.AnyGraph,
    hints: reading.Reading,
    json: options.Json = False,
) -> None:
    """Show what was read from a graph. Every block of a store is checked."""
    from localspan.files.sources import names_formula

    source: OpenGraph | LabelledGraph
    if names_formula(graph):
        source = reading.Reading().open(graph)
        n, m, top, isolated = source.oracle.n, source.edge_count, source.oracle.max_degree, None
    else:
        source = hints.load(graph)
        whole = source.graph
        n, m, top = whole.n, whole.edge_count, whole.max_degree
        isolated = n - len(whole.linked)
    first, last = (source.labels[0], source.labels[-1]) if n else (None, None)
    if json:
        counts = {"vertices": n, "edges": m, "max_degree": top, "isolated": isolated}
        labels = {"first_label": first, "last_label": last}
        say_json({"format": source.format, **counts, **labels, "notes": source.notes})
        return
    say(f"format      {source.format}")
    say(f"vertices    {n:,}" + (f" ({isolated:,} with no edge)" if isolated else ""))
    say(f"edges       {m:,}")
    if n:
        say(f"degree      at most {top:,}, and {2 * m / n:,.2f} on average")
        say(f"labels      {first!r} to {last!r}")
