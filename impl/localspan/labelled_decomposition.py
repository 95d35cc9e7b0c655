"""The decomposition of a graph whose vertices have labels."""

from typing import Generic, TypeVar

from localspan.local.decomposition import Decomposition
from localspan.local.neighborhoods import View
from localspan.naming import Naming
from localspan_spec.model.graph import Colour

_Label = TypeVar("_Label")


class LabelledDecomposition(Generic[_Label]):
    """A `Decomposition` that takes and gives labels. Only `decompose` makes one.

    Examples
    --------
    >>> import localspan, networkx
    >>> parts = localspan.decompose(networkx.Graph([("a", "b")]), blocks=2)
    >>> parts.neighbors("a", parts.colour("a", "b"))
    ('b',)
    """

    def __init__(self, numbered: Decomposition, naming: Naming[_Label]) -> None:
        self.blocks = numbered.blocks
        self.shifts = numbered.shifts
        self._numbered = numbered
        self._naming = naming

    @property
    def probes(self) -> int:
        """The probes made so far, those of its views included."""
        return self._numbered.probes

    def colour(self, u: _Label, v: _Label) -> Colour:
        """The colour of the edge {u, v}. Anything but an edge is an `InputError`."""
        with self._naming.edge(u, v) as ends:
            return self._numbered.colour(*ends)

    def neighbors(self, v: _Label, colour: tuple[int, int]) -> tuple[_Label, ...]:
        """The neighbours of `v` in one colour, in the order of their labels."""
        return self.view(colour).neighbors(v)

    def view(self, colour: tuple[int, int]) -> "LabelledView[_Label]":
        """One colour's subgraph. The view remembers what it reads."""
        return LabelledView(self._numbered.view(colour), self._naming)


class LabelledView(Generic[_Label]):
    """A `View` that takes and gives labels."""

    def __init__(self, numbered: View, naming: Naming[_Label]) -> None:
        self._numbered = numbered
        self._naming = naming

    @property
    def queries(self) -> int:
        """The number of lists read."""
        return self._numbered.queries

    def neighbors(self, v: _Label) -> tuple[_Label, ...]:
        """All neighbours of `v`."""
        vertices = self._numbered.neighbors(self._naming.vertex(v))
        return tuple(self._naming.labels[w] for w in vertices)
