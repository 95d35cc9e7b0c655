"""Reading a list of edges to ask about, in the order in which they are written."""

from pathlib import Path

from localspan.files.edge_list.guessing import guess
from localspan.files.edge_list.layout import Hints
from localspan.files.edge_list.rows import cell
from localspan.files.sources import OpenGraph
from localspan.files.text import as_text, blaming, file_bytes
from localspan_spec.model.errors import InputError


def read_edges_of(
    graph: OpenGraph, path: str | Path, encoding: str | None = None
) -> list[tuple[int, int]]:
    """The edge of `graph` that each row names. Rows are written as in an edge list."""
    with blaming(path):
        text = as_text(file_bytes(path), encoding)
        # The graph settles what an edge list alone leaves in doubt: no heading is a vertex.
        layout = guess(text, Hints()).layout
        above = [*layout.titles, *filter(None, [layout.header])]
        if any(cell(field) in graph.labels for row in above for field in row.fields[:2]):
            layout = guess(text, Hints(header=False)).layout
        start = layout.sample[0].start if layout.sample else len(text.data)
        edges = []
        for row in layout.syntax.rows(text, start):
            if len(row.fields) <= max(layout.columns):
                raise text.error(row.start, "expected two vertices")
            first, second = (layout.label(text, row.fields[i]) for i in layout.columns)
            try:
                edges.append(graph.edge(first, second))
            except InputError as error:
                raise InputError(f"line {text.line(row.start)}: {error}") from None
        return edges
