"""Cases of k2."""

from collections.abc import Callable, Sequence
from itertools import product

from localspan_check.algorithms.baswana_sen.cases import levels
from localspan_check.choices import Choices
from localspan_check.generate import graphs
from localspan_spec.model.algorithms import K2
from localspan_spec.model.case import Case
from localspan_spec.model.graph import Graph, Vertex
from localspan_spec.model.params import MAX_PARAMETER, K2Params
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
    """Most vertices are centers, so that ranks decide."""
    graph = graphs.any_graph(choices, 6, 14, (graphs.uniform, graphs.bipartite, graphs.skewed))
    params = K2Params(2, choices.integer(1, 3), graph.n, choices.choice((1, 1, 2, 3)))
    return _case(
        choices, graph, params, choices.subset(graph.vertices, choices.choice((0.5, 0.75, 1.0)))
    )


def _outskirts(choices: Choices) -> Case:
    """Few centers and short searches, so that all three kinds of vertex meet."""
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
    for row, own_hubs in zip(rows, (hubs[:length], hubs[length:]), strict=True):
        pairs += [*zip(own_hubs, row, strict=True), *zip(own_hubs[1:], row, strict=False)]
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
    """Large beside its parameters. On a small graph, reading everything is within budget."""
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
