"""Rows of fields that are not one edge each: adjacency lists, matrices and SIF.

These files split into rows and fields as edge lists do, and most of them would parse as an edge
list and give a wrong graph. So `implied` looks at the rows before the reader of edge lists does.
It names a table only on evidence that an edge list would not show, such as a square of zeros and
ones, or one row for each vertex. A doubtful file is refused with the `--format` that settles it.

Take a CSV file whose first row is `,a,b,c`, and whose other rows start with a, b and c. `matrix`
finds the same labels above and beside a square of numbers, so `implied` answers `matrix`. `read`
then lists an edge for each entry that is not zero, and keeps one half if the square is symmetric.

A `triangle` is half of a matrix, and is known by its rows of 1, 2, 3 and more numbers.
These formats are read and not written.
"""

from contextlib import suppress

from localspan.files.edge_list.layout import Hints, Opening
from localspan.files.labelled import Listing
from localspan.files.tables import lists, matrix, sif, triangle
from localspan.files.text import Text
from localspan_spec.model.errors import InputError


def implied(text: Text, hints: Hints, opening: Opening, by_name: str | None) -> str | None:
    """The kind of table that the rows or the file's name show; None for an edge list."""
    if not opening.rows:
        return None
    if by_name == "sif" and any(len(row.fields) != 2 for row in opening.rows):
        return "sif"
    if lists.is_marked(text, opening):
        return "adjlist"
    shape = _triangle(text, hints, opening) if by_name != "adjlist" else None
    if shape and shape.side > 2 and not lists.recognises(text, hints, opening):
        return "distances"
    if matrix.recognises(text, hints, opening):
        return "matrix"
    return "adjlist" if by_name == "adjlist" or lists.recognises(text, hints, opening) else None


def read(text: Text, hints: Hints, opening: Opening, name: str, chosen: bool) -> Listing:
    """The graph in a table of this kind, which the user has `chosen` or the rows imply."""
    if name in ("adjlist", "sif") and hints.weight is not None:
        raise InputError(f"no lengths are read from {name}; give one edge and its length to a row")
    if name == "adjlist":
        return lists.read(text, hints, opening)
    if name == "sif":
        return sif.read(text, hints)
    if name != "twomode" and not hints.bipartite:
        shape = (triangle.find if name == "distances" else _triangle)(text, hints, opening)
        if shape:
            return triangle.read(text, hints, shape, name if chosen else None)
    return matrix.read(text, hints, opening, name)


def _triangle(text: Text, hints: Hints, opening: Opening) -> triangle.Triangle | None:
    """The triangle that the rows form, unless blanks fill them to an adjacency matrix."""
    shape = triangle.find(text, hints, opening)
    with suppress(InputError):
        if shape and triangle.is_padded(text, opening) and matrix.recognises(text, hints, opening):
            return None
    return shape
