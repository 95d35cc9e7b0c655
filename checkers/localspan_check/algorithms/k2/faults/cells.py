"""Wrong versions of the cells and clusters of k2."""

from collections.abc import Iterable

from localspan.local.k2 import K2
from localspan.local.k2_cells import Cells
from localspan.local.k2_clusters import Clusters
from localspan_check.algorithms.k2.steps import Step
from localspan_check.harness.mutants import Mutants
from localspan_check.harness.results import Property
from localspan_spec.model.graph import Vertex

MUTANTS = Mutants("k2")


class _BallOneTooLarge(Cells):
    def is_full(self, seen: int) -> bool:
        return seen > self.params.ball


@MUTANTS.breaking(Step.KIND)
class BallOneTooLarge(K2):
    """Gives up a search only once it has seen more than `ball` vertices."""

    cells_type = _BallOneTooLarge


class _OneLayerShort(Cells):
    def most_layers(self) -> int:
        return self.params.k - 1


@MUTANTS.breaking(Step.KIND)
class OneLayerShort(K2):
    """Searches k - 1 layers for a center."""

    cells_type = _OneLayerShort


class _GreatestCenter(Cells):
    def choose_center(self, layer: Iterable[Vertex]) -> Vertex | None:
        return max(filter(self.is_center, layer), default=None)


@MUTANTS.breaking(Step.CENTER)
class GreatestCenter(K2):
    """Of the nearest centers, chooses that of greatest id."""

    cells_type = _GreatestCenter


class _GreatestParent(Cells):
    def choose_parent(self, closer: Iterable[Vertex]) -> Vertex:
        return max(closer)


@MUTANTS.breaking(Step.PARENT)
class GreatestParent(K2):
    """Of the closer neighbours, chooses that of greatest id."""

    cells_type = _GreatestParent


class _ClustersOneTooSmall(Clusters):
    def fits(self, size: int) -> bool:
        return size < self.params.cluster_size or size == 1


@MUTANTS.breaking(Step.CLUSTER)
class ClustersOneTooSmall(K2):
    """Keeps clusters strictly below `cluster_size`."""

    clusters_type = _ClustersOneTooSmall


class _ParentAlwaysJoins(Clusters):
    def takes_parent(self, below: int) -> bool:
        return True


@MUTANTS.breaking(Step.CLUSTER)
class ParentAlwaysJoins(K2):
    """Adds a vertex to the cluster of its descendants even if that is full."""

    clusters_type = _ParentAlwaysJoins


class _LeavesAreChildren(Clusters):
    def leaves(self, r: Vertex) -> tuple[Vertex, ...]:
        return tuple(self.children(r, self.view.neighbors(r)))


@MUTANTS.breaking(Step.CLUSTER)
class LeavesAreChildren(K2):
    """Numbers the leaves of the auxiliary tree by child, not by position."""

    clusters_type = _LeavesAreChildren


class _LeavesById(Clusters):
    def leaves(self, r: Vertex) -> tuple[Vertex, ...]:
        return tuple(sorted(super().leaves(r)))


@MUTANTS.breaking(Step.CLUSTER)
class LeavesById(K2):
    """Orders the leaves of the auxiliary tree by id."""

    clusters_type = _LeavesById


class _CountsWholeSubtrees(Clusters):
    def subtrees(self, roots: Iterable[Vertex], counted: int) -> list[Vertex] | None:
        found = list(roots)
        for y in found:
            found += self.all_children(y)
        return found if self.fits(counted + len(found)) else None


@MUTANTS.breaking(Property.ALL_NEIGHBORS)
class CountsWholeSubtrees(K2):
    """Goes on counting past `cluster_size`, which brings back the factor Δ that the paper saves."""

    clusters_type = _CountsWholeSubtrees
