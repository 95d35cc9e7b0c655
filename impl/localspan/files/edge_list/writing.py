"""Writing edge lists that read back as they were meant."""

import io
from collections.abc import Iterator
from itertools import count

import numpy as np

from localspan.files.edge_list import quoting
from localspan.files.edge_list.layout import Hints
from localspan.files.labelled import LabelledGraph
from localspan.files.line_writing import edge_lines, require_writable
from localspan.files.reading import parse
from localspan.files.text import HEAD, as_text, unpacked
from localspan_spec.model.errors import InputError


def formula_labels(source: LabelledGraph) -> list[str]:
    """The labels in edges that a spreadsheet would run."""
    if source.labels.numeric:
        return []
    used = np.flatnonzero(source.graph.degrees).tolist()
    return list(filter(quoting.is_formula, map(source.labels.__getitem__, used)))


def write_edge_list(source: LabelledGraph, delimiter: str, guard: bool) -> Iterator[str]:
    """A row for each edge, quoted as in CSV where need be. CSV and TSV get a header."""
    edges = source.graph.edges()
    used = np.flatnonzero(source.graph.degrees)
    if 2 * len(used) < source.graph.n:
        # A file may declare millions of vertices that no edge names.
        labels = [source.labels[v] for v in used.tolist()]
        edges = used.searchsorted(edges).astype(np.int32)
    else:
        labels = list(source.labels)
    names = list(map(quoting.guarded, labels)) if guard else labels
    if not source.labels.numeric:
        require_writable(names, "[\\0\\r]|\\n\ufeff", "an edge list")
        names = quoting.quoted(names, delimiter)
    row = f"{{}}{delimiter}{{}}\n"
    if delimiter != " ":
        # A heading that is also a label would leave a reader in doubt.
        pairs = (("source" + "_" * i, "target" + "_" * i) for i in count())
        first, second = next(p for p in pairs if not any(h in source.labels for h in p))
        yield row.format(quoting.marked(first) if guard else first, second)
    elif not source.labels.numeric:
        opening = edges[: HEAD // len("u v\n")]
        meant = [(labels[u], labels[v]) for u, v in opening.tolist()]
        if not _reads_back("".join(edge_lines(row, opening, names)), meant):
            yield "# source target\n"
    yield from edge_lines(row, edges, names)


def _reads_back(rows: str, edges: list[tuple[str, str]]) -> bool:
    """Whether these first rows are safe with no heading; `from to` would be taken for one."""
    try:
        read = parse(as_text(unpacked(io.BytesIO(rows.encode()))), Hints())
    except InputError:
        return False
    pairs = {frozenset((read.labels[u], read.labels[v])) for u, v in read.graph.edges().tolist()}
    return pairs == set(map(frozenset, edges))
