"""That neither branching on reads nor any symmetry loses a behaviour that brute force finds."""

from dataclasses import replace
from itertools import combinations, permutations, product

import pytest

from localspan import LCA
from localspan.oracle import GraphOracle
from localspan_check.algorithms.registry import ENTRIES
from localspan_check.engines.exhaustive.scopes import TapeTree
from localspan_spec.model.algorithms import ALGORITHMS
from localspan_spec.model.case import Case
from localspan_spec.model.case_format import read_tape
from localspan_spec.model.graph import Graph

TRIANGLE = Graph.from_edges(3, combinations(range(3), 2))
K4 = Graph.from_edges(4, combinations(range(4), 2))
DIAMOND = Graph.from_edges(4, K4.edges[1:])
PAW = Graph.from_edges(4, [(0, 1), (0, 2), (1, 2), (2, 3)])
BOOK = Graph.from_edges(5, [(0, 1), (0, 3), (0, 4), (1, 3), (1, 4), (2, 3), (2, 4), (3, 4)])


def case_of(name, graph, params, **tape):
    algorithm = ALGORITHMS[name]
    return Case(
        algorithm, graph, algorithm.params_type(*params), read_tape(algorithm, graph.n, tape)
    )


def behaviour(case):
    """All that the checkers look at. The samples themselves show in the probes of spanner5."""
    solution = ENTRIES[case.algorithm.name].solve(case)
    local = LCA(case.algorithm.name, GraphOracle(case.graph), case.params, case.tape)
    bounds, seen = solution.bounds, []
    for e in case.graph.edges:
        answer, budget = local.query(*e), bounds.probes(e)
        probes = () if case.algorithm.name == "spanner5" else (answer.probes, budget)
        seen.append((solution.kept.get(e), bounds.stretch(e), answer.rule, *probes))
    return bounds.size, *seen


def subsets(n):
    return [list(s) for size in range(n + 1) for s in combinations(range(n), size)]


def lists(values, n):
    return [list(chosen) for chosen in product(values, repeat=n)]


def tree_of(name, graph, params):
    return TapeTree(ALGORITHMS[name], graph, ALGORITHMS[name].params_type(*params))


def test_the_leaves_part_the_tapes():
    def read(tape):
        """Which entry comes next depends on the last."""
        found, v = {}, 0
        while v not in found:
            found[v] = tape.levels[v]
            v = (v + found[v]) % 4
        return found

    leaves = [read(case.tape) for case in tree_of("baswana-sen", K4, (3,)).leaves()]
    assert len(leaves) < 3**4
    for levels in lists(range(3), 4):
        assert sum(all(levels[v] == leaf[v] for v in leaf) for leaf in leaves) == 1


def test_a_run_that_reads_nothing_has_one_leaf_even_if_it_is_written_out():
    tree = tree_of("spanner3", K4, (3, 2))
    assert len([(behaviour(case), tree.explicit()) for case in tree.leaves()]) == 1


def test_a_reader_of_all_gets_every_marking_and_every_order_once():
    seen = [
        (tuple(t.centers), tuple(t.marked), tuple(sorted(range(4), key=t.ranks.__getitem__)))
        for t in (case.tape for case in tree_of("k2", K4, (1, 1, 1, 1)).leaves())
    ]
    assert len(seen) == len(set(seen)) == 3**4 * 24
    assert all(set(marked) <= set(centers) for centers, marked, _ in seen)


CELL_SETS = {"centers": subsets(3), "marked": subsets(3)}
FLAT = [[0, 0, 0]]
ORDERS = [list(order) for order in permutations(range(3))]


@pytest.mark.parametrize(
    ("name", "graph", "params", "fields"),
    [
        ("spanner3", DIAMOND, (2, 3), {"centers": lists(subsets(4), 2)}),
        ("spanner3", PAW, (1, 2), {"centers": lists(subsets(4), 2)}),
        (
            "spanner5",
            PAW,
            (1, 2, 3, 1),
            {
                "heavy_centers": lists(subsets(4), 1),
                "light_centers": lists(subsets(4), 1),
                "samples": [[*pair, [], []] for pair in lists(subsets(2), 2)],
            },
        ),
        ("baswana-sen", DIAMOND, (3,), {"levels": lists(range(-1, 4), 4)}),
        ("k2", TRIANGLE, (1, 1, 4, 1), {**CELL_SETS, "ranks": lists(range(3), 3), "levels": FLAT}),
        ("k2", TRIANGLE, (2, 1, 4, 2), {**CELL_SETS, "ranks": FLAT, "levels": lists(range(2), 3)}),
        (
            "k2-decomposed",
            TRIANGLE,
            (1, 1, 4, 1, 2),
            {**CELL_SETS, "ranks": ORDERS, "levels": FLAT, "shifts": lists(range(2), 3)},
        ),
    ],
)
def test_the_tree_finds_what_brute_force_finds(name, graph, params, fields):
    tapes = [dict(zip(fields, values, strict=True)) for values in product(*fields.values())]
    tapes = [
        t for t in tapes if set(t.get("marked", ())) <= set(t["centers"] if "marked" in t else ())
    ]
    brute = {behaviour(case_of(name, graph, params, **tape)) for tape in tapes}
    tree, found = tree_of(name, graph, params), []
    for case in tree.leaves():
        found.append(behaviour(case))
        assert behaviour(tree.explicit()) == found[-1]
    assert set(found) == brute
    assert 1 < len(brute) <= len(found) <= len(tapes)


CELLS = {"centers": [0, 1, 2, 3], "marked": [0], "ranks": [0] * 4, "levels": [0] * 4}
STARS = {"heavy_centers": [[0, 2]], "light_centers": [[0, 1], [1]], "samples": [[]] * 5}

SYMMETRIES = {
    "levels": (case_of("baswana-sen", K4, (3,), levels=[0] * 4), lists((-1, 0, 1, 2, 9), 4)),
    "ranks": (case_of("k2", K4, (1, 1, 5, 1), **CELLS), lists((-7, 0, 1, 99), 4)),
    "shifts": (
        case_of("k2-decomposed", K4, (1, 1, 5, 1, 3), **CELLS, shifts=[0] * 4),
        lists((-1, 0, 1, 5), 4),
    ),
    "samples": (
        case_of("spanner5", BOOK, (1, 3, 4, 2), **STARS),
        [[*three, (), ()] for three in lists([*map(tuple, subsets(3)), (7, 7), (5, 3)], 3)],
    ),
}


FIELDS = {name: own for e in ENTRIES.values() for name, own in e.grids.fields.items()}


@pytest.mark.parametrize("name", FIELDS)
def test_a_symmetry_loses_nothing(name):
    case, every = SYMMETRIES[name]

    def behaviours(fields):
        return {behaviour(replace(case, tape=replace(case.tape, **{name: f}))) for f in fields}

    def listed(cut):
        """With only the values `cut` from those of each vertex."""
        found = [{}]
        for v in case.graph.vertices:
            found = [
                {**read, v: value}
                for read in found
                for value in FIELDS[name].values(case.graph, case.params, read, v)[cut]
            ]
        return found

    brute = behaviours(every)
    assert behaviours(listed(slice(None))) == brute
    assert behaviours(listed(slice(1))) < brute
    assert len(listed(slice(None))) < len(every)
