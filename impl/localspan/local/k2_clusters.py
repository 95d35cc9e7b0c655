"""Rebuilding the cluster of one vertex, without counting past `cluster_size`."""

from collections.abc import Iterable, Iterator
from typing import TypeAlias

from localspan.local.k2_cells import Cells
from localspan.local.k2_paths import place_path_below
from localspan_spec.model.graph import Vertex

Cluster: TypeAlias = frozenset[Vertex]


class Clusters:
    """The clusters of one query.

    A cluster grows from the subtree of its vertex, up the auxiliary tree of each ancestor in turn,
    until the next step would not fit. Nothing is counted twice, so at most `cluster_size` + 1
    vertices have their children sought, whatever the degree; `k2_paths` may look ahead at as many.
    """

    def __init__(self, cells: Cells) -> None:
        self.cells = cells
        self.view = cells.view
        self.params = cells.params
        self._clusters: dict[Vertex, Cluster] = {}
        self._on_placed_paths: set[Vertex] = set()

    def cluster(self, v: Vertex) -> Cluster:
        """The cluster of a clustered vertex."""
        if v not in self._clusters:
            cluster = frozenset(self.rebuild(v))
            self._clusters.update(dict.fromkeys(cluster, cluster))
        return self._clusters[v]

    def fits(self, size: int) -> bool:
        """Whether so many vertices may form one cluster."""
        return size <= self.params.cluster_size

    def children(self, r: Vertex, among: Iterable[Vertex]) -> Iterator[Vertex]:
        """The children of `r` among some neighbours. The others weigh nothing (aux-leaves)."""
        return (y for y in among if self.cells.parent(y) == r)

    def all_children(self, r: Vertex) -> Iterator[Vertex]:
        """The children of `r`. Nothing is read until the first is asked for."""
        if r not in self._on_placed_paths:
            self._on_placed_paths.update(place_path_below(self.cells, r, self.params.cluster_size))
        yield from self.children(r, self.view.neighbors(r))

    def subtrees(self, roots: Iterable[Vertex], counted: int) -> list[Vertex] | None:
        """The subtrees of `roots`, or None as soon as they cannot fit beside `counted` vertices."""
        members: list[Vertex] = []
        pending = [roots]
        while pending:
            for y in pending.pop():
                members.append(y)
                if not self.fits(counted + len(members)):
                    return None
                pending.append(self.all_children(y))
        return members

    def leaves(self, r: Vertex) -> tuple[Vertex, ...]:
        """The leaves of the auxiliary tree of `r`, from left to right."""
        return self.view.neighbors(r)

    def sibling_intervals(self, r: Vertex, child: Vertex) -> Iterator[tuple[Vertex, ...]]:
        """The leaves gained at each step from `child` up to the root of `r`'s auxiliary tree."""
        leaves = self.leaves(r)
        position = leaves.index(child)
        for height in range((len(leaves) - 1).bit_length()):
            sibling = (position >> height) ^ 1
            yield leaves[sibling << height : (sibling + 1) << height]

    def takes_parent(self, below: int) -> bool:
        """Whether a vertex joins the cluster of all of its `below` descendants.

        If it alone does not fit, the root interval is their cluster, even if it has only one
        position (aux-root).
        """
        return self.fits(below + 1)

    def rebuild(self, v: Vertex) -> list[Vertex]:
        """The members of `v`'s cluster."""
        members = self.subtrees([v], 0)
        if members is None:
            return [v]
        top = v
        while (r := self.cells.parent(top)) is not None:
            for interval in self.sibling_intervals(r, top):
                gained = self.subtrees(self.children(r, interval), len(members))
                if gained is None:
                    return members
                members += gained
            if not self.takes_parent(len(members)):
                break
            members.append(r)
            top = r
        return members
