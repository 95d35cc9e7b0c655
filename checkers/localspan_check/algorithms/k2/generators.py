"""The small cases of k2: its generators, corners, coverage goals and exhaustive grids."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from itertools import combinations, pairwise, product
from typing import cast

from localspan_check.algorithms.baswana_sen import generators as baswana_sen
from localspan_check.algorithms.baswana_sen.generators import levels
from localspan_check.choices import Choices
from localspan_check.generate import graphs
from localspan_check.generate.grids import LOCAL, EnumeratedField, EveryTape, Grids, Value, grid
from localspan_check.generate.small_cases import seeded_case
from localspan_spec.algorithms.k2 import Structure
from localspan_spec.algorithms.k2_clusters import subtree_sizes
from localspan_spec.algorithms.layers import layers
from localspan_spec.bounds.k2 import edge_moves
from localspan_spec.model.algorithms import K2
from localspan_spec.model.case import Case
from localspan_spec.model.graph import Graph, Vertex
from localspan_spec.model.params import MAX_PARAMETER, K2Params, Params
from localspan_spec.model.rules import Kind
from localspan_spec.model.tapes import K2Tape


def _case(choices: Choices, graph: Graph, params: K2Params, centers: Sequence[Vertex]) -> Case:
    marked = choices.subset(centers, choices.choice((0.2, 0.35, 0.5, 0.0)))
    spread = choices.choice((3 * graph.n, 3 * graph.n, 1))
    ranks = tuple(choices.integer(-spread, spread) for _ in graph.vertices)
    tape = K2Tape(frozenset(centers), frozenset(marked), ranks, levels(choices, graph))
    return Case(K2, graph, params, tape)


def generate_on(choices: Choices, graph: Graph) -> Case:
    """Parameters and a tape of k2 for this graph."""
    params = K2Params(
        k=choices.choice((1, 2, 2, 3, 4, MAX_PARAMETER)),
        cluster_size=choices.choice((1, 2, 2, 3, 4, MAX_PARAMETER)),
        ball=choices.choice(
            (choices.integer(1, graph.n + 1), choices.integer(2, 6), MAX_PARAMETER)
        ),
        lowest=choices.choice((1, 1, 2, 3)),
    )
    centers = choices.subset(graph.vertices, choices.choice((0.15, 0.3, 0.5, 0.8, 0.0)))
    return _case(choices, graph, params, centers)


def _anything(choices: Choices) -> Case:
    return generate_on(choices, graphs.any_graph(choices, 0, 12))


def _large_cells(choices: Choices) -> Case:
    """A few deep trees, each around a center, with chords within and between them."""
    choices = choices.in_bulk()
    pairs: graphs.Pairs = []
    roots, n = [], 0
    for _ in range(choices.integer(1, 4)):
        size = choices.integer(1, 14)
        pairs += [(n + u, n + v) for u, v in graphs.tree(choices, size)]
        roots.append(n)
        n += size
    graph, ids = graphs.disguised(
        choices, n, pairs + graphs.chords(choices, n, choices.integer(0, n // 2))
    )
    params = K2Params(
        choices.choice((3, 6, n)), choices.integer(1, 5), n + 1, choices.integer(1, 2)
    )
    return _case(choices, graph, params, [ids[root] for root in roots])


def _many_cells(choices: Choices) -> Case:
    """A case in which many or all vertices are centers, so that the ranks of cells decide edges."""
    graph = graphs.any_graph(choices, 6, 14, (graphs.uniform, graphs.bipartite, graphs.skewed))
    params = K2Params(2, choices.integer(1, 3), graph.n, choices.choice((1, 1, 2, 3)))
    return _case(
        choices, graph, params, choices.subset(graph.vertices, choices.choice((0.5, 0.75, 1.0)))
    )


def _outskirts(choices: Choices) -> Case:
    """A case with few centers and short searches, so clustered, remote and stranded ends meet."""
    graph = graphs.any_graph(choices, 8, 22, (graphs.sparse, graphs.grid, graphs.islands))
    params = K2Params(choices.integer(1, 3), choices.integer(1, 4), choices.integer(3, graph.n), 1)
    return _case(choices, graph, params, choices.subset(graph.vertices, 0.1))


def _chains(choices: Choices) -> Case:
    """Two rows of cells, with all edges between them, and in each a chain of marked hubs.

    A cell is engaged with the hub that it shares with the cell before it, which ranks lower. So
    the edge between cells number i and j of the two rows takes min(i, j) moves.
    """
    length = choices.integer(3, 4)
    n = 4 * length
    ids = choices.shuffled(range(n))
    rows, hubs = (ids[:length], ids[length : 2 * length]), sorted(ids[2 * length :])
    pairs = list(product(*rows)) + graphs.chords(choices, n, choices.integer(0, 1))
    ranks = [0] * n
    for row, row_hubs in zip(rows, (hubs[:length], hubs[length:]), strict=True):
        pairs += [*zip(row_hubs, row, strict=True), *zip(row_hubs[1:], row, strict=False)]
        for rank, cell in enumerate(row):
            ranks[cell] = rank
    graph = graphs.in_any_order(choices, Graph.from_edges(n, ((u, v) for u, v in pairs if u != v)))
    tape = K2Tape(frozenset(ids), frozenset(hubs), tuple(ranks), (0,) * n)
    return Case(K2, graph, K2Params(1, 1, 2, 1), tape)


def _dense_cells(choices: Choices) -> Case:
    """Few cells in a dense graph, which brings the size bound below the number of edges."""
    graph = graphs.any_graph(choices, 8, 14, (graphs.dense, graphs.uniform))
    params = K2Params(2, choices.integer(2, graph.n), graph.n + 1, 1)
    return _case(choices, graph, params, choices.shuffled(graph.vertices)[: choices.integer(0, 4)])


def wide(choices: Choices) -> Case:
    """A case of about 100 vertices and small parameters, where reading the graph is over budget."""
    choices = choices.in_bulk()
    graph = graphs.any_graph(choices, 100, 110, (graphs.cubic,))
    return _case(choices, graph, K2Params(2, 1, 2, 1), choices.subset(graph.vertices, 0.4))


def _crowded(choices: Choices) -> Case:
    """A center with about Δ children, each of degree Δ, beside another cell.

    To rebuild its cluster without stopping at `cluster_size` takes Δ² lists, which is over budget.
    """
    choices = choices.in_bulk()
    width = choices.integer(27, 28)
    children = range(2, 2 + width)
    leaves = range(children.stop, children.stop + width**2)
    pairs = [(0, 1), *((0, v) for v in children), *((children[v % width], v) for v in leaves)]
    graph, ids = graphs.disguised(choices, leaves.stop, pairs)
    return _case(choices, graph, K2Params(2, 2, 2, 1), ids[:2])


SMALL_STYLES: tuple[Callable[[Choices], Case], ...] = (
    *[_anything] * 5,
    *[_large_cells] * 4,
    *[_many_cells] * 3,
    *[_outskirts] * 3,
    *[_dense_cells] * 2,
    _chains,
)


def generate(choices: Choices) -> Case:
    """A case of k2."""
    return choices.style((*SMALL_STYLES * 3, wide, *SMALL_STYLES * 3, _crowded))(choices)


def _corner_case(
    choices: Choices, graph: Graph, params: K2Params, centers: Sequence[Vertex]
) -> Case:
    """A case with these centers, in which nearly all ranks tie."""
    marked = choices.subset(centers, 0.35)
    ranks = tuple(int(choices.chance(0.2)) for _ in graph.vertices)
    tape = K2Tape(frozenset(centers), frozenset(marked), ranks, levels(choices, graph))
    return Case(K2, graph, params, tape)


def _shore(choices: Choices) -> Case:
    """A case in which paths of k hops lead from the centers to a dense group of remote vertices."""
    k, cells = choices.integer(2, 3), choices.integer(1, 3)
    inland = cells * k
    n = inland + cells + choices.integer(3, 5)
    pairs = [(v, v + cells) for v in range(inland)]
    pairs += choices.subset(combinations(range(inland, n), 2), 0.7)
    graph, ids = graphs.disguised(choices, n, pairs)
    return _corner_case(choices, graph, K2Params(k, choices.integer(1, 4), n + 1, 1), ids[:cells])


def _rivals(choices: Choices) -> Case:
    """Cells of two vertices, so that the least edge need not lead to the least center."""
    cells = choices.integer(6, 9)
    pairs = [(v, v + cells) for v in range(cells)]
    pairs += choices.subset(combinations(range(cells, 2 * cells), 2), 0.55)
    graph, ids = graphs.disguised(choices, 2 * cells, pairs)
    return _corner_case(choices, graph, K2Params(1, 2, 2, 1), ids[:cells])


def _stretched(choices: Choices) -> Graph:
    """A small graph with some edges made into paths, in which balls grow slowly."""
    core = graphs.any_graph(choices, 3, 6, (graphs.uniform, graphs.dense, graphs.circulant))
    pairs: graphs.Pairs = []
    n = core.n
    for u, v in core.edges:
        inner = range(n, n + choices.choice((0, 0, 1, 3)))
        pairs += pairwise([u, *inner, v])
        n = inner.stop
    return graphs.disguised(choices, n + choices.integer(0, 1), pairs)[0]


def _full_ball(choices: Choices) -> Case:
    """A case where `ball` equals the number of vertices that some search sees before a center."""
    graph = _stretched(choices)
    k = choices.choice((2, 3, 4, graph.n, graph.n))
    centers = choices.shuffled(graph.vertices)[: choices.choice((0, 1, 1, 2))]
    sizes = []
    for v in graph.vertices:
        seen = 0
        for layer in layers(graph, [v], k):
            if any(x in centers for x in layer):
                break
            seen += len(layer)
        sizes.append(seen)
    ball = max(1, *sizes) if choices.chance(0.6) else max(1, choices.choice(sizes))
    return _corner_case(choices, graph, K2Params(k, choices.integer(1, 4), ball, 1), centers)


CORNERS: Sequence[Callable[[Choices], Case]] = (
    _shore,
    *[_rivals] * 2,
    *[_full_ball] * 9,
    partial(seeded_case, K2, K2Params(2, 2, 9, 1)),
)


def _large_cell(s: Structure) -> bool:
    return any(
        size >= 4 * s.params.cluster_size > 4 for size in subtree_sizes(s.graph, s.cells).values()
    )


def _heavy_under_heavy(s: Structure) -> bool:
    size = subtree_sizes(s.graph, s.cells)
    return any(size[v] > s.params.cluster_size for v in s.cells.parent)


def _center_of_degree_1(s: Structure) -> bool:
    size = subtree_sizes(s.graph, s.cells)
    return any(
        home.depth == 0 and s.graph.degree(v) == 1 and size[v] > s.params.cluster_size
        for v, home in s.cells.home.items()
    )


def _remote_beside_clustered(s: Structure) -> bool:
    kind = s.cells.kind
    return any({kind[u], kind[v]} == {Kind.REMOTE, Kind.CLUSTERED} for u, v in s.graph.edges)


COVERAGE_GOALS: Mapping[str, Callable[[Structure], bool]] = {
    "cell of 4 cluster sizes": _large_cell,
    "heavy under heavy": _heavy_under_heavy,
    "subtree of cluster_size + 1": lambda s: (
        s.params.cluster_size + 1 in subtree_sizes(s.graph, s.cells).values()
    ),
    "heavy center of degree 1": _center_of_degree_1,
    "remote beside clustered": _remote_beside_clustered,
    "stranded vertex": lambda s: Kind.STRANDED in s.cells.kind.values(),
    "chain of 2 or more moves": lambda s: any((edge_moves(s, e) or 0) >= 2 for e in s.graph.edges),
}


def _ranks(graph: Graph, params: Params, read: Mapping[Vertex, Value], v: Vertex) -> list[int]:
    """The ranks to try for a vertex: one in each gap between the ranks that were already read."""
    borders = [0, *sorted(cast("Mapping[Vertex, int]", read).values()), 1 << graph.n]
    return [(below + above) // 2 for below, above in pairwise(borders)]


GRIDS = Grids(
    smallest=(EveryTape("k2", 3, grid(k=1, cluster_size=2, ball=4, lowest=1), 0.1),),
    small=(EveryTape("k2", 4, grid(k=(1, 2), cluster_size=2, ball=4, lowest=1), 17),),
    deep=(
        EveryTape(
            "k2",
            4,
            grid(k=(1, 2), cluster_size=(1, 2), ball=(3, 5), lowest=(1, 2)),
            240,
            properties=LOCAL,
        ),
    ),
    fields={**baswana_sen.GRIDS.fields, "ranks": EnumeratedField(_ranks, "ranks by their order")},
)
