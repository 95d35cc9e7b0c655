"""For each trusted function, the calls that CrossHair explores.

docs/evidence/proofs.md states their sizes.

Each argument here is symbolic, and an integer has no bound unless a `pre` line gives it one.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations, permutations, product
from types import SimpleNamespace
from typing import cast

from localspan_check.algorithms.greedy import contracts as of_greedy
from localspan_check.algorithms.hubs import contracts as of_hubs
from localspan_check.algorithms.k2 import contracts as of_k2
from localspan_spec.algorithms import greedy
from localspan_spec.algorithms.k2 import Structure
from localspan_spec.algorithms.k2_cells import Cells, Home
from localspan_spec.model.graph import Edge, Graph
from localspan_spec.model.params import K2Params
from localspan_spec.model.tapes import K2Tape

_CONTRACTS = {
    contract.name: contract
    for contract in (*of_hubs.CONTRACTS, *of_k2.CONTRACTS, *of_greedy.CONTRACTS)
}
_N = 4
_PAIRS = list(combinations(range(_N), 2))
_GRAPHS = [
    Graph.from_edges(_N, [pair for pair, is_edge in zip(_PAIRS, chosen, strict=True) if is_edge])
    for chosen in product([False, True], repeat=len(_PAIRS))
]
"""All labelled graphs on `_N` vertices. Smaller ones are among them, with isolated vertices."""


def _holds(name: str, *arguments: object) -> bool:
    contract = _CONTRACTS[name]
    return contract.holds(contract.function(*arguments), *arguments)


def _one_of(choices: Sequence[object], number: int) -> object:
    """Pick a choice by a symbolic number, so that CrossHair explores each on its own path."""
    while len(choices) > 1:
        half = len(choices) // 2
        choices, number = (
            (choices[:half], number) if number < half else (choices[half:], number - half)
        )
    return choices[0]


class _Members:
    """A set of vertices that is decided only as far as it is asked about."""

    def __init__(self, flags: Sequence[bool]) -> None:
        self._flags = flags

    def __contains__(self, v: int) -> bool:
        return self._flags[v]


def _forests() -> Iterator[tuple[Graph, Cells]]:
    """Every forest on the vertices: each has no parent, or any that is less deep."""
    complete = _GRAPHS[-1]
    for order in permutations(range(_N)):
        home = {v: Home(order[0], depth) for depth, v in enumerate(order)}
        for parents in product(*([None, *order[:depth]] for depth in range(_N))):
            parent = {v: r for v, r in zip(order, parents, strict=True) if r is not None}
            yield complete, Cells({}, dict(sorted(home.items())), parent)


_FORESTS = list({tuple(sorted(forest[1].parent.items())): forest for forest in _forests()}.values())


def degree_class(degree: int, threshold: int) -> bool:
    """
    pre: threshold >= 1 and degree <= threshold * 2**40
    post: _
    """
    return _holds("degree_class", degree, threshold)


def intervals(length: int, weight: tuple[int, int, int, int, int], cluster_size: int) -> bool:
    """
    post: _
    """
    return _holds("intervals", list(weight)[: _one_of(range(6), length)], cluster_size)


def weight_of(length: int, weight: tuple[int, int, int, int, int], start: int, stop: int) -> bool:
    """
    post: _
    """
    ends = (_one_of(range(-1, 8), end) for end in (start, stop))
    return _holds("weight_of", list(weight)[: _one_of(range(6), length)], *ends)


def last_layer(graph: int, centers: tuple[bool, bool, bool, bool], k: int, ball: int) -> bool:
    """
    pre: k >= 1 and ball >= 1
    post: _
    """
    params = cast("K2Params", SimpleNamespace(k=k, ball=ball))
    tape = cast("K2Tape", SimpleNamespace(centers=_Members(centers)))
    return _holds("last_layer", _one_of(_GRAPHS, graph), params, tape, 0)


def within(graph: int, depth: int) -> bool:
    """
    post: _
    """
    return _holds("within", _one_of(_GRAPHS, graph), 0, depth)


def distance(graph: int, x: int) -> bool:
    """
    post: _
    """
    return _holds("distance", _one_of(_GRAPHS, graph), 0, _one_of(range(_N), x))


def subtrees(forest: int, roots: int) -> bool:
    """
    post: _
    """
    return _holds("subtrees", *_one_of(_FORESTS, forest), _one_of([[], [0], [0, 1]], roots))


def subtree_sizes(forest: int, depths: tuple[int, int, int, int]) -> bool:
    """
    post: _
    """
    graph, cells = _one_of(_FORESTS, forest)
    home = {v: Home(0, depth) for v, depth in enumerate(depths)}
    # Elsewhere the contract says nothing, and the function need not return.
    if not of_k2.is_forest(graph, cells := Cells({}, home, cells.parent)):
        return True
    return _holds("subtree_sizes", graph, cells)


def moves(ranks: tuple[int, int, int, int], steps: tuple[int, int, int, int]) -> bool:
    """
    post: _
    """
    # From each cell the proof stops for either reason, or moves to any cell that is still ahead.
    far = {x: SimpleNamespace(far=x) for x in range(_N)}
    engaged, lowest = {}, {}
    for x, step in enumerate(steps):
        if (first := _one_of([None, *range(x, _N)], step)) is not None:
            engaged[x], lowest["a", x] = x, [first]
    tape = SimpleNamespace(ranks=ranks)
    s = SimpleNamespace(boundary={"a": far}, engaged=engaged, lowest=lowest, tape=tape)
    return _holds("moves", cast("Structure", s), "a", 0)


def hubs_of(graph: int, hubs: int, degree_per_hub: int, scan: int) -> bool:
    """
    pre: hubs >= 1
    post: _
    """
    divisors = {"degree_per_hub": _one_of([1, 2], degree_per_hub), "scan": _one_of([1, 2, 3], scan)}
    return _holds("hubs_of", _one_of(_GRAPHS, graph), SimpleNamespace(hubs=hubs, **divisors), 0)


def up(choice: int, steps: int) -> bool:
    """
    post: _
    """
    others = [
        [frozenset(hubs) for k in range(3) for hubs in combinations({0, 1, 2} - {v}, k)]
        for v in range(3)
    ]
    return _holds("up", dict(enumerate(_one_of(list(product(*others)), choice))), 0, steps)


def uncovered(graph: int, choice: int, stretch: int) -> bool:
    """
    post: _
    """
    chosen = _one_of(_GRAPHS, graph)
    # Each vertex has its first neighbour as its hub, or its last.
    end = _one_of([slice(1), slice(-1, None)], choice)
    hubs = {v: frozenset(row[end]) for v, row in enumerate(chosen.neighbors)}
    return _holds(
        "uncovered", chosen, SimpleNamespace(stretch=_one_of(range(1, 7), stretch)), hubs, 0
    )


_ORDER = [Edge(0, 1), Edge(2, 3), Edge(1, 2), Edge(0, 3)]
_CYCLE = Graph.from_edges(_N, _ORDER)
"""Each further edge multiplies the ways in which sums and limits can be ordered."""
_PerEdge = tuple[int, int, int, int]
"""Integers stand for all fractions, which a common factor makes whole."""


def _links(lengths: _PerEdge) -> of_greedy.Links:
    return {e: of_greedy.Link(turn, lengths[turn]) for turn, e in enumerate(_ORDER)}


def unspanned_edges(lengths: _PerEdge, limits: _PerEdge) -> bool:
    """
    pre: all(x >= 0 for x in lengths)
    post: _
    """
    by_edge = (dict(zip(_ORDER, numbers, strict=True)) for numbers in (lengths, limits))
    return _holds("unspanned_edges", greedy.Structure(_CYCLE, None, _ORDER, *by_edge))


def has_path_within(lengths: _PerEdge, turn: int, limit: int) -> bool:
    """
    pre: all(x >= 0 for x in lengths)
    post: _
    """
    return _holds("has_path_within", _CYCLE, _links(lengths), turn, Edge(0, 2), limit)


def shortest_path(lengths: _PerEdge, turn: int, u: int) -> bool:
    """
    pre: all(x >= 0 for x in lengths)
    post: _
    """
    return _holds("shortest_path", _CYCLE, _links(lengths), turn, _one_of(range(_N), u), 2)
