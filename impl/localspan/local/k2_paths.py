"""Placing a long unbranched path of descendants with few searches. No answer depends on this.

One search places all the ancestors of its vertex, but none of its descendants, so walking down a
path of m vertices would take m searches, each at least as long as the walk so far. Doubling and
then bisecting takes O(log m). At most m of those are wasted on vertices beyond the subtree.
"""

from bisect import bisect_left
from collections.abc import Iterator
from itertools import islice

from localspan.local.k2_cells import Cells
from localspan_spec.model.graph import Vertex


def place_path_below(cells: Cells, v: Vertex, most: int) -> list[Vertex]:
    """The clustered vertex `v`, and up to `most` descendants on the unbranched path below it."""
    path = [v]
    onward = islice(_onward(cells, v), most)

    def strays(i: int) -> bool:
        return cells.parent(path[i]) != path[i - 1]

    while stride := list(islice(onward, len(path))):
        placed = len(path)
        path += stride
        if strays(len(path) - 1):
            return path[: bisect_left(range(len(path)), True, lo=placed, key=strays)]
    return path


def _onward(cells: Cells, v: Vertex) -> Iterator[Vertex]:
    """The path from `v` away from its parent, through vertices of degree 2 and short of a center.

    If one of these is the child of the one before it, so are all that come earlier.
    """
    previous = cells.parent(v)
    while len(row := cells.view.neighbors(v)) == 2:
        previous, v = v, row[1] if row[0] == previous else row[0]
        if cells.is_center(v):
            return
        yield v
