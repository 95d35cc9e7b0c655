"""`localspan info`: what was read."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from localspan_check.cli import options, reading
from localspan_check.cli.output import say, say_json

if TYPE_CHECKING:
    from localspan.files import LabelledGraph, OpenGraph


@dataclass(frozen=True)
class _Lengths:
    """A summary of the lengths. A graph with no edges has no least, median or greatest."""

    name: str | None
    zeros: int = 0
    least: float | None = None
    median: float | None = None
    """The lower one, if there are two."""
    greatest: float | None = None


def _lengths(source: "LabelledGraph") -> _Lengths | None:
    if source.graph.lengths is None:
        return None
    lengths = source.graph.edge_lengths()
    lengths.sort()
    places = [0, (len(lengths) - 1) // 2, -1] if len(lengths) else []
    return _Lengths(source.weight, int((lengths == 0).sum()), *lengths[places].tolist())


def command(
    *,
    graph: reading.AnyGraph,
    hints: reading.Reading,
    json: options.Json = False,
) -> None:
    """Show what was read from a graph. Every block of a store is checked."""
    from localspan.files.sources import names_formula

    source: OpenGraph | LabelledGraph
    lengths = None
    if names_formula(graph):
        source = hints.open(graph)
        n, m, top, isolated = source.oracle.n, source.edge_count, source.oracle.max_degree, None
    else:
        source = hints.load(graph)
        whole = source.graph
        n, m, top = whole.n, whole.edge_count, whole.max_degree
        isolated, lengths = n - len(whole.linked), _lengths(source)
    first, last = (source.labels[0], source.labels[-1]) if n else (None, None)
    if json:
        counts = {"vertices": n, "edges": m, "max_degree": top, "isolated": isolated}
        labels = {"first_label": first, "last_label": last}
        weighted = {"lengths": lengths} if lengths else {}
        say_json({"format": source.format, **counts, **labels, **weighted, "notes": source.notes})
        return
    say(f"format      {source.format}")
    say(f"vertices    {n:,}" + (f" ({isolated:,} with no edge)" if isolated else ""))
    say(f"edges       {m:,}")
    if n:
        say(f"degree      at most {top:,}, and {2 * m / n:,.2f} on average")
        say(f"labels      {first!r} to {last!r}")
    if lengths and m:
        zeros = f"; {lengths.zeros:,} of them are 0" if lengths.zeros else ""
        say(
            f"lengths     {lengths.name!r}, from {lengths.least:,.10g} to "
            f"{lengths.greatest:,.10g}, with median {lengths.median:,.10g}{zeros}"
        )
