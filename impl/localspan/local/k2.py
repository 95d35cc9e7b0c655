"""The O(k²)-spanner (Algorithm 3), one edge at a time, by all-neighbours queries alone."""

from collections.abc import Iterable
from typing import ClassVar, NamedTuple, cast

from localspan.local.baswana_sen import BaswanaSen
from localspan.local.k2_cells import Cells
from localspan.local.k2_clusters import Cluster, Clusters
from localspan.local.neighborhoods import View
from localspan.local.procedure import ViewProcedure
from localspan_spec.model.graph import Edge, Vertex, edge
from localspan_spec.model.params import BaswanaSenParams, K2Params
from localspan_spec.model.rules import Kind, Rule
from localspan_spec.model.tapes import BaswanaSenTape, K2Tape


class Exit(NamedTuple):
    """An edge from a cluster to a clustered vertex of another cell. Exits compare as edges do."""

    edge: Edge
    far: Vertex
    cell: Vertex
    """The center of the far end."""


class RemoteEdges(View):
    """The subgraph of all edges that have a remote endpoint."""

    def __init__(self, cells: Cells) -> None:
        super().__init__()
        self.cells = cells

    def has_edge(self, u: Vertex, v: Vertex) -> bool:
        """Whether an edge of the graph lies in the subgraph."""
        return self.cells.kind(u) is Kind.REMOTE or self.cells.kind(v) is Kind.REMOTE

    def _read(self, v: Vertex) -> tuple[Vertex, ...]:
        return tuple(w for w in self.cells.view.neighbors(v) if self.has_edge(v, w))


class K2(ViewProcedure):
    """One query of k2. A cell is named by its center.

    In the last three rules the edge leads from `a`, in cluster A, to `b`, in cluster B. A query
    rebuilds at most A, B and the two clusters that they are engaged with.
    """

    cells_type: ClassVar[type[Cells]] = Cells
    clusters_type: ClassVar[type[Clusters]] = Clusters
    remote_edges_type: ClassVar[type[RemoteEdges]] = RemoteEdges
    baswana_sen_type: ClassVar[type[BaswanaSen]] = BaswanaSen

    def __init__(self, view: View, params: K2Params, tape: K2Tape) -> None:
        self.view = view
        self.params = params
        self.tape = tape
        self.cells = self.cells_type(view, params, tape)
        self.clusters = self.clusters_type(self.cells)
        self._exits: dict[Cluster, list[Exit]] = {}

    def kind(self, v: Vertex) -> Kind:
        """Whether `v` is clustered, remote or stranded."""
        return self.cells.kind(v)

    def center(self, v: Vertex) -> Vertex | None:
        """The center of `v`'s cell; None unless it is clustered."""
        return self.cells.center(v)

    def parent(self, v: Vertex) -> Vertex | None:
        """The parent of `v`; None for a center, and unless it is clustered."""
        return self.cells.parent(v)

    def cluster(self, v: Vertex) -> Cluster:
        """The cluster of a clustered vertex."""
        return self.clusters.cluster(v)

    def cell(self, v: Vertex) -> Vertex:
        """The cell of a clustered vertex."""
        return cast("Vertex", self.center(v))

    def is_marked(self, cell: Vertex) -> bool:
        """Whether a cell, and so each of its clusters, is marked."""
        return cell in self.tape.marked

    def rank(self, cell: Vertex) -> tuple[int, ...]:
        """What orders the cells: the random rank (center-rank), and then the center's id."""
        return self.tape.ranks[cell], cell

    def crosses_cells(self, u: Vertex, v: Vertex) -> bool:
        """Whether an edge from the clustered vertex `u` counts for adjacency.

        One within a cell never does, even if the cell is marked (same-cell-marked).
        """
        return self.center(v) not in (None, self.center(u))

    def exits(self, cluster: Cluster) -> list[Exit]:
        """The edges from a cluster to other cells."""
        if cluster not in self._exits:
            self._exits[cluster] = [
                Exit(edge(near, far), far, self.cell(far))
                for near in cluster
                for far in self.view.neighbors(near)
                if self.crosses_cells(near, far)
            ]
        return self._exits[cluster]

    def least(self, exits: Iterable[Exit]) -> Exit | None:
        """The exit of least rank."""
        return min(exits, default=None)

    def adjacent_cells(self, cluster: Cluster) -> set[Vertex]:
        """Cen(A), for the cluster A."""
        return {out.cell for out in self.exits(cluster)}

    def engaging_exit(self, cluster: Cluster) -> Exit | None:
        """The least edge from an unmarked cluster to a marked cell."""
        if self.is_marked(self.cell(min(cluster))):
            return None
        return self.least(out for out in self.exits(cluster) if self.is_marked(out.cell))

    def engagement(self, cluster: Cluster) -> Cluster | None:
        """The marked cluster that this one is engaged with; None if it is marked or unengaged."""
        out = self.engaging_exit(cluster)
        return None if out is None else self.cluster(out.far)

    def is_least_to_cluster(self, a: Vertex, b: Vertex) -> bool:
        """Whether {a, b} is the least edge between A and B."""
        B = self.cluster(b)
        return self._is_least(a, b, (out for out in self.exits(self.cluster(a)) if out.far in B))

    def is_least_to_cell(self, a: Vertex, b: Vertex) -> bool:
        """Whether {a, b} is the least edge between A and B's cell."""
        cell = self.cell(b)
        return self._is_least(
            a, b, (out for out in self.exits(self.cluster(a)) if out.cell == cell)
        )

    def is_among_lowest(self, cell: Vertex, cells: set[Vertex]) -> bool:
        """Whether fewer than `lowest` of `cells` rank below this cell."""
        rank = self.rank(cell)
        return sum(self.rank(other) < rank for other in cells) < self.params.lowest

    def keeps_stranded(self, u: Vertex, v: Vertex) -> bool:
        """An end is stranded."""
        return self.kind(u) is Kind.STRANDED or self.kind(v) is Kind.STRANDED

    def keeps_remote(self, u: Vertex, v: Vertex) -> bool:
        """Baswana–Sen keeps it, on the subgraph of the edges that have a remote endpoint."""
        subgraph = self.remote_edges_type(self.cells)
        if not subgraph.has_edge(u, v):
            return False
        params, tape = BaswanaSenParams(self.params.k), BaswanaSenTape(self.tape.levels)
        return self.baswana_sen_type(subgraph, params, tape).decide(u, v) is not None

    def keeps_tree(self, u: Vertex, v: Vertex) -> bool:
        """It joins a vertex to its parent."""
        return self.parent(u) == v or self.parent(v) == u

    def keeps_marked(self, a: Vertex, b: Vertex) -> bool:
        """A is marked, and it is the least edge between A and B."""
        return self.is_marked(self.cell(a)) and self.is_least_to_cluster(a, b)

    def keeps_unengaged(self, a: Vertex, b: Vertex) -> bool:
        """A is unmarked and not engaged, and it is the least edge between A and B's cell."""
        return (
            not self.is_marked(self.cell(a))
            and self.engaging_exit(self.cluster(a)) is None
            and self.is_least_to_cell(a, b)
        )

    def keeps_indirect(self, a: Vertex, b: Vertex) -> bool:
        """B is engaged with C, and it is A's least edge to a lowest cell of Cen(A) ∩ Cen(C)."""
        if not self.is_least_to_cell(a, b):
            return False
        out = self.engaging_exit(self.cluster(b))
        if out is None:
            return False
        cell, beside_a = self.cell(b), self.adjacent_cells(self.cluster(a))
        # Among the lowest of Cen(A), it is so in any part of Cen(A), and C need not be rebuilt.
        return self.is_among_lowest(cell, beside_a) or self.is_among_lowest(
            cell, beside_a & self.adjacent_cells(self.cluster(out.far))
        )

    def decide(self, u: Vertex, v: Vertex) -> Rule | None:
        if self.keeps_stranded(u, v):
            return Rule.STRANDED
        if self.keeps_remote(u, v):
            return Rule.REMOTE
        if self.keeps_tree(u, v):
            return Rule.TREE
        if self.kind(u) is not Kind.CLUSTERED or not self.crosses_cells(u, v):
            return None
        if self.keeps_marked(u, v) or self.keeps_marked(v, u):
            return Rule.MARKED
        if self.keeps_unengaged(u, v) or self.keeps_unengaged(v, u):
            return Rule.UNENGAGED
        if self.keeps_indirect(u, v) or self.keeps_indirect(v, u):
            return Rule.INDIRECT
        return None

    def _is_least(self, a: Vertex, b: Vertex, exits: Iterable[Exit]) -> bool:
        return self.least(exits) == Exit(edge(a, b), b, self.cell(b))
