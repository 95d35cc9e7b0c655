"""Writing edge lists that read back as they were meant."""

import io
from collections.abc import Iterator
from itertools import count

import numpy as np
from numpy.typing import NDArray

from localspan.files.edge_list import quoting
from localspan.files.edge_list.layout import Hints
from localspan.files.labelled import LabelledGraph
from localspan.files.lengths import UNNAMED
from localspan.files.line_writing import edge_lines, require_writable
from localspan.files.reading import parse
from localspan.files.text import HEAD, as_text, unpacked
from localspan_spec.model.errors import InputError

_UNWRITABLE = "[\\0\\r]|\\n\ufeff"
_READ_BACK = 250_000
"""A list of more edges with lengths gets a heading without a trial of whether it needs one."""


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
        require_writable(names, _UNWRITABLE, "an edge list")
        names = quoting.quoted(names, delimiter)
    lengths = None if source.graph.lengths is None else source.graph.edge_lengths()
    row = delimiter.join(["{}"] * (2 if lengths is None else 3)) + "\n"
    if delimiter != " ":
        # A heading that is also a label would leave a reader in doubt.
        pairs = (("source" + "_" * i, "target" + "_" * i) for i in count())
        taken = source.weight
        first, second = next(
            p for p in pairs if not any(h in source.labels or h == taken for h in p)
        )
        weight = [source.weight or UNNAMED]
        require_writable(weight, _UNWRITABLE, "an edge list")
        weight = quoting.quoted(map(quoting.guarded, weight), delimiter)
        yield row.format(quoting.marked(first) if guard else first, second, *weight)
    elif lengths is not None:
        # Lengths can pass for ends, and the guess depends on all the rows.
        rows = "".join(edge_lines(row, edges, names, lengths)) if len(edges) <= _READ_BACK else None
        if rows is None or not _reads_back(rows, edges, labels):
            yield "# source target weight\n"
    elif not source.labels.numeric:
        opening = edges[: HEAD // len("u v\n")]
        if not _reads_back("".join(edge_lines(row, opening, names)), opening, labels):
            yield "# source target\n"
    yield from edge_lines(row, edges, names, lengths)


def _reads_back(rows: str, edges: NDArray[np.int32], labels: list[str]) -> bool:
    """Whether these rows are safe with no heading; `from to` would be taken for one."""
    try:
        read = parse(as_text(unpacked(io.BytesIO(rows.encode()))), Hints()).listing
    except InputError:
        return False
    listed = np.array(list(read.labels), object)[np.column_stack([read.first, read.second])]
    return np.array_equal(listed, np.array(labels, object)[edges])
