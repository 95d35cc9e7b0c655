"""The decomposition of a graph into `blocks`² subgraphs of lower degree."""

from typing import SupportsIndex, cast

from localspan.local.arguments import checked_ends, checked_vertex, not_an_edge
from localspan.local.neighborhoods import View, neighbors_at
from localspan.oracle import CountingOracle, Oracle
from localspan_spec.model.errors import InputError, require_range
from localspan_spec.model.graph import Colour, Vertex
from localspan_spec.model.params import MAX_PARAMETER
from localspan_spec.model.tapes import PerVertex


class Decomposition:
    """Answers queries about the colours that a graph, `blocks` and the shifts determine.

    Nothing is remembered between queries, but `probes` adds up what they cost.

    Parameters
    ----------
    oracle : Oracle
    blocks : int
        Each list is cut into so many blocks, and there are `blocks`² colours.
    shifts : sequence of int
        What each vertex adds to the numbers of its blocks to label them. `decompose` takes a seed.

    Examples
    --------
    >>> from localspan import Graph, GraphOracle
    >>> star = GraphOracle(Graph.from_edges(3, [(0, 1), (0, 2)]))
    >>> parts = Decomposition(star, blocks=2, shifts=(0, 0, 0))
    >>> parts.colour(0, 2), parts.neighbors(0, (1, 0))
    (Colour(low=1, high=0), (2,))
    """

    def __init__(self, oracle: Oracle, blocks: int, shifts: PerVertex[int]) -> None:
        require_range("blocks", blocks, 1, MAX_PARAMETER)
        if not hasattr(shifts, "__getitem__"):
            raise InputError(f"shifts must be an integer per vertex, not {type(shifts).__name__}")
        self.blocks = blocks
        self.shifts = shifts
        self._oracle = CountingOracle(oracle)

    @property
    def probes(self) -> int:
        """The probes made so far, those of its views included."""
        return self._oracle.probes

    def colour(self, u: SupportsIndex, v: SupportsIndex) -> Colour:
        """The colour of the edge {u, v}, in 4 probes. Anything but an edge is an `InputError`."""
        u, v = checked_ends(u, v, self._oracle.n)
        position = self._oracle.index(u, v)
        if position is None:
            raise not_an_edge(u, v)
        label = self._label(u, position, self._oracle.degree(u))
        return self._pair(u, label, v, self._label_at(v, u))

    def neighbors(self, v: SupportsIndex, colour: tuple[int, int]) -> tuple[Vertex, ...]:
        """The neighbours of `v` in one colour, in their original order.

        Only the blocks that bear one of the colour's two labels are read, so this takes at most
        1 + 6⌈deg v / blocks⌉ probes.
        """
        v, colour = checked_vertex(v, self._oracle.n), self._checked_colour(colour)
        degree = self._oracle.degree(v)
        size = self._block_size(degree)
        in_colour = []
        for block, label in sorted({(self._block(v, label), label) for label in colour}):
            positions = range(degree)[block * size : (block + 1) * size]
            for w in neighbors_at(self._oracle, v, positions):
                if self._pair(v, label, w, self._label_at(w, v)) == colour:
                    in_colour.append(w)
        return tuple(in_colour)

    def view(self, colour: tuple[int, int]) -> View:
        """One colour's subgraph, for all-neighbours queries. The view remembers what it reads."""
        return _ColourView(self, self._checked_colour(colour))

    def _block_size(self, degree: int) -> int:
        return -(-degree // self.blocks)

    def _shift(self, v: Vertex) -> int:
        return self.shifts[v]

    def _label(self, v: Vertex, position: int, degree: int) -> int:
        return (position // self._block_size(degree) + self._shift(v)) % self.blocks

    def _block(self, v: Vertex, label: int) -> int:
        """The block of `v` that bears this label. It may lie past the end of the list."""
        return (label - self._shift(v)) % self.blocks

    def _label_at(self, v: Vertex, w: Vertex) -> int:
        """The label at `v` of the edge {v, w}, in 2 probes."""
        return self._label(v, cast("int", self._oracle.index(v, w)), self._oracle.degree(v))

    def _pair(self, u: Vertex, at_u: int, v: Vertex, at_v: int) -> Colour:
        """An edge's two labels as its colour: that of the lower end comes first."""
        return Colour(at_u, at_v) if u < v else Colour(at_v, at_u)

    def _checked_colour(self, colour: tuple[int, int]) -> Colour:
        try:
            low, high = colour
        except (TypeError, ValueError):
            raise InputError(f"a colour is a pair of labels, not {colour!r}") from None
        for label in (low, high):
            require_range("a colour's label", label, 0, self.blocks - 1)
        return Colour(low, high)


class _ColourView(View):
    def __init__(self, decomposition: Decomposition, colour: Colour) -> None:
        super().__init__()
        self._decomposition = decomposition
        self._colour = colour

    def _read(self, v: Vertex) -> tuple[Vertex, ...]:
        return self._decomposition.neighbors(v, self._colour)
