"""The mutants of k2-decomposed: wrong decompositions, and k2's lost optimisations per colour."""

from operator import index
from typing import SupportsIndex

from localspan.local.decomposition import Decomposition
from localspan.local.k2 import K2
from localspan.local.k2_decomposed import K2Decomposed
from localspan.local.neighborhoods import Neighborhoods, View
from localspan.local.procedure import Procedure
from localspan_check.algorithms.k2 import mutants as k2
from localspan_check.algorithms.k2_decomposed.steps import ColourStep
from localspan_check.harness.mutants import Mutants
from localspan_check.harness.results import Property
from localspan_spec.model.graph import Colour, Vertex

MUTANTS = Mutants("k2-decomposed")


@MUTANTS.breaking(ColourStep.COLOUR)
class NoShifts(K2Decomposed):
    """Labels a block by its number alone, without the vertex's random shift."""

    class decomposition_type(Decomposition):
        def _shift(self, v: Vertex) -> int:
            return 0


@MUTANTS.breaking(ColourStep.COLOUR)
class BlocksOneTooLong(K2Decomposed):
    """Rounds the length of a block up even where `blocks` divides the degree."""

    class decomposition_type(Decomposition):
        def _block_size(self, degree: int) -> int:
            return degree // self.blocks + 1


@MUTANTS.breaking(ColourStep.COLOUR)
class UnorderedColours(K2Decomposed):
    """Treats the colours (a, b) and (b, a) as one."""

    class decomposition_type(Decomposition):
        def _pair(self, u: Vertex, at_u: int, v: Vertex, at_v: int) -> Colour:
            return Colour(min(at_u, at_v), max(at_u, at_v))


@MUTANTS.breaking(ColourStep.COLOUR_LISTS)
class OnlyHigherNeighbors(K2Decomposed):
    """Lists only those neighbours in a colour that have a higher id than the vertex."""

    class decomposition_type(Decomposition):
        def neighbors(self, v: SupportsIndex, colour: tuple[int, int]) -> tuple[Vertex, ...]:
            return tuple(w for w in super().neighbors(v, colour) if w > index(v))


@MUTANTS.breaking(ColourStep.COLOUR_LISTS)
class SortsColourLists(K2Decomposed):
    """Gives a colour's list in the order of ids."""

    class decomposition_type(Decomposition):
        def neighbors(self, v: SupportsIndex, colour: tuple[int, int]) -> tuple[Vertex, ...]:
            return tuple(sorted(super().neighbors(v, colour)))


@MUTANTS.breaking(ColourStep.COLOUR_PROBES, right_edges=True)
class ColoursWholeList(K2Decomposed):
    """Colours every edge of a vertex in order to list one colour."""

    class decomposition_type(Decomposition):
        def neighbors(self, v: SupportsIndex, colour: tuple[int, int]) -> tuple[Vertex, ...]:
            row = Neighborhoods(self._oracle).neighbors(index(v))
            return tuple(w for w in row if self.colour(v, w) == colour)


@MUTANTS.breaking()
class IgnoresColours(K2Decomposed):
    """Runs k2 on the whole graph."""

    def subgraph(self, u: Vertex, v: Vertex) -> View:
        super().subgraph(u, v)
        return Neighborhoods(self.decomposition._oracle)


def _on_each_colour(mutant: type[K2]) -> type[Procedure]:
    name = f"Decomposed{mutant.__name__}"
    about = {"__doc__": mutant.__doc__, "__module__": __name__, "k2_type": mutant}
    # It must be a name of this module, so that it pickles.
    made = globals()[name] = type(name, (K2Decomposed,), about)
    return MUTANTS.breaking(Property.PROBES)(made)


ON_EACH_COLOUR: dict[type[Procedure], type[Procedure]] = {
    mutant: _on_each_colour(mutant)
    for mutant in (
        k2.CountsWholeSubtrees,
        k2.ReadsComponent,
        k2.FindsAllRemoteEdges,
        k2.NoBallCutOff,
        k2.ReadsWholeCell,
        k2.RebuildsEveryNeighbor,
        k2.SearchesFromCenter,
        k2.WeighsWholeList,
    )
}
