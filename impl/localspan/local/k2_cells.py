"""The search for a center: kinds of vertex, Voronoi cells and their trees."""

from collections.abc import Iterable
from typing import NamedTuple

from localspan.local.neighborhoods import View
from localspan_spec.model.graph import Vertex
from localspan_spec.model.params import K2Params
from localspan_spec.model.rules import Kind
from localspan_spec.model.tapes import K2Tape


class Place(NamedTuple):
    """What the search from one vertex finds."""

    kind: Kind
    center: Vertex | None = None
    parent: Vertex | None = None


_REMOTE = Place(Kind.REMOTE)
_STRANDED = Place(Kind.STRANDED)


class Cells:
    """The cells of one query. A search reads fewer than `ball` lists, and is never repeated."""

    def __init__(self, view: View, params: K2Params, tape: K2Tape) -> None:
        self.view = view
        self.params = params
        self.tape = tape
        self._places: dict[Vertex, Place] = {}

    def place(self, v: Vertex) -> Place:
        """The kind, center and parent of `v`."""
        place = self._places.get(v)
        if place is None:
            place = self._places[v] = self.search(v)
        return place

    def kind(self, v: Vertex) -> Kind:
        """Whether `v` is clustered, remote or stranded."""
        return self.place(v).kind

    def center(self, v: Vertex) -> Vertex | None:
        """The center of `v`'s cell; None unless it is clustered."""
        return self.place(v).center

    def parent(self, v: Vertex) -> Vertex | None:
        """The parent of `v`; None for a center, and unless it is clustered."""
        return self.place(v).parent

    def is_center(self, v: Vertex) -> bool:
        """Whether the tape makes `v` a center."""
        return v in self.tape.centers

    def is_full(self, seen: int) -> bool:
        """Whether a search that has seen so many vertices gives up."""
        return seen >= self.params.ball

    def most_layers(self) -> int:
        """How far a search may go."""
        return self.params.k

    def choose_center(self, layer: Iterable[Vertex]) -> Vertex | None:
        """The center of least id in a layer. The tape is read no further than that one."""
        return next(filter(self.is_center, sorted(layer)), None)

    def choose_parent(self, closer: Iterable[Vertex]) -> Vertex:
        """The one of least id, among the neighbours that are one step closer to the center."""
        return min(closer)

    def search(self, v: Vertex) -> Place:
        """Search one full layer at a time.

        The search crosses remote vertices too: without them, a vertex that is not remote could
        be cut off from every center (remote-promise).
        """
        if self.is_center(v):
            return Place(Kind.CLUSTERED, v)
        seen = {v}
        layers = [{v}]
        while not self.is_full(len(seen)):
            if len(layers) > self.most_layers():
                return _REMOTE
            layer = set[Vertex]().union(*map(self.view.neighbors, layers[-1])) - seen
            if not layer:
                # A whole component, small and without a center: every search in it ends so.
                self._places.update(dict.fromkeys(seen, _REMOTE))
                return _REMOTE
            center = self.choose_center(layer)
            if center is not None:
                return self._trace(v, layers, center)
            seen |= layer
            layers.append(layer)
        return _STRANDED

    def _trace(self, v: Vertex, layers: list[set[Vertex]], center: Vertex) -> Place:
        """Place `v` and all of its ancestors, from the lists that its search has read.

        An ancestor's search would see less than `v`'s and find the same center, so it is spared.
        """
        neighbors = self.view.neighbors
        on_shortest_paths = [{center}]
        for layer in layers[:0:-1]:
            closer = on_shortest_paths[-1]
            on_shortest_paths.append({w for w in layer if not closer.isdisjoint(neighbors(w))})
        child = v
        for closer in reversed(on_shortest_paths):
            parent = self.choose_parent(closer.intersection(neighbors(child)))
            self._places[child] = Place(Kind.CLUSTERED, center, parent)
            child = parent
        return self._places[v]
