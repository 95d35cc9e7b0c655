"""What the writers of text formats share."""

import re
from collections.abc import Iterable, Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from localspan.array_graph import ArrayGraph
from localspan.files.lengths import spelled
from localspan_spec.model.errors import InputError

_ROWS = 2**16
_WIDEST = 64
"""Names of up to this many bytes go in one array, which is far quicker to index than objects."""


def edge_lines(
    template: str,
    edges: NDArray[np.int32],
    names: Sequence[str] | None = None,
    lengths: NDArray[np.float64] | None = None,
) -> Iterator[str]:
    """Blocks of text: `template` filled with each edge's numbers or `names`, and any length."""
    if lengths is not None:
        return _lines_with_lengths(template, edges, names, lengths)
    blocks = (edges[start : start + _ROWS] for start in range(0, len(edges), _ROWS))
    if names is None:
        return ((template * len(block)).format(*block.ravel().tolist()) for block in blocks)
    encoded = list(map(str.encode, names))
    if max(map(len, encoded), default=0) > _WIDEST or b"\0" in b"".join(encoded):
        table = np.array(names, dtype=object)
        return ((template * len(block)).format(*table[block].ravel()) for block in blocks)
    padded = np.array(encoded, np.bytes_)
    return (_filled(template, padded[block]) for block in blocks)


def _lines_with_lengths(
    template: str,
    edges: NDArray[np.int32],
    names: Sequence[str] | None,
    lengths: NDArray[np.float64],
) -> Iterator[str]:
    table = None if names is None else np.array(names, dtype=object)
    for start in range(0, len(edges), _ROWS):
        block = edges[start : start + _ROWS]
        cells = np.empty((len(block), 3), object)
        cells[:, :2] = block if table is None else table[block]
        cells[:, 2] = spelled(lengths[start : start + _ROWS])
        yield (template * len(block)).format(*cells.ravel().tolist())


def numbered_lines(prefix: str, graph: ArrayGraph, descending: bool = False) -> Iterator[str]:
    """A line for each edge: the prefix, its ends numbered from 1, and its length if it has one."""
    edges = graph.edges()[:, ::-1] if descending else graph.edges()
    if graph.lengths is None:
        return edge_lines(prefix + "{} {}\n", edges + 1)
    return edge_lines(prefix + "{} {} {}\n", edges + 1, lengths=graph.edge_lengths())


def _filled(template: str, ends: NDArray[np.bytes_]) -> str:
    """Lay the rows out at one width, then squeeze out the zero bytes that pad the names."""
    before, between, after = (np.full(len(ends), part.encode()) for part in template.split("{}"))
    columns = before, ends[:, 0].copy(), between, ends[:, 1].copy(), after
    rows = np.hstack([column.view(np.uint8).reshape(len(ends), -1) for column in columns])
    return rows.tobytes().translate(None, b"\0").decode()


def require_writable(labels: Iterable[str], forbidden: str, format: str) -> None:
    """Refuse a label that holds the `forbidden` pattern, rather than change it."""
    for label in filter(re.compile(forbidden).search, labels):
        raise InputError(f"{format} cannot hold the label {label!r}; GML holds any label")
