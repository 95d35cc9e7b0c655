"""What every LCA promises of a query: errors, counting, and no dependence on anything else."""

import os
import random
import subprocess
import sys
from itertools import combinations

import numpy as np
import pytest

from localspan import LCA, CountingOracle, Graph, GraphOracle, InputError, Rule, lca
from localspan.local.k2 import K2
from localspan.local.k2_cells import Cells
from localspan_spec.model.algorithms import ALGORITHMS

RANDOM = random.Random(1)
G = Graph.from_edges(30, (e for e in combinations(range(30), 2) if RANDOM.random() < 0.3))
NON_EDGES = sorted(set(combinations(G.vertices, 2)) - set(G.edges))

every_algorithm = pytest.mark.parametrize("algorithm", ALGORITHMS)


@every_algorithm
def test_a_query_reports_its_own_probes_and_remembers_nothing(algorithm):
    oracle = CountingOracle(GraphOracle(G))
    spanner = lca(algorithm, oracle, seed=3)
    assert oracle.probes == 0
    answers = [spanner.query(u, v) for u, v in G.edges]
    assert oracle.probes == sum(answer.probes for answer in answers)
    assert answers == [spanner.query(u, v) for u, v in reversed(G.edges)][::-1]
    assert answers == [lca(algorithm, oracle, seed=3).query(u, v) for u, v in G.edges]
    assert {answer.all_neighbors == 0 for answer in answers} == {
        algorithm.startswith(("spanner", "hubs", "greedy"))
    }


@every_algorithm
def test_a_non_edge_is_refused(algorithm):
    for u, v in NON_EDGES:
        with pytest.raises(InputError, match=rf"\({v}, {u}\) is not an edge"):
            lca(algorithm, GraphOracle(G)).query(v, u)


@every_algorithm
@pytest.mark.parametrize(
    ("v", "message"),
    [(0, "no loops"), (-1, "0 to 29"), (30, "0 to 29"), (1.0, "integers"), ("1", "integers")],
)
def test_a_loop_or_an_unknown_vertex_is_refused_without_a_probe(algorithm, v, message):
    oracle = CountingOracle(GraphOracle(G))
    for ends in (0, v), (v, 0):
        with pytest.raises(InputError, match=message):
            lca(algorithm, oracle).query(*ends)
    assert oracle.probes == 0


@every_algorithm
def test_graphs_without_edges_have_nothing_to_ask(algorithm):
    with pytest.raises(InputError, match="has none"):
        lca(algorithm, GraphOracle(Graph(()))).query(0, 1)
    with pytest.raises(InputError, match="not an edge"):
        lca(algorithm, GraphOracle(Graph(((), ())))).query(0, 1)


@every_algorithm
def test_numpy_integers_may_come_from_the_user_and_from_the_oracle(algorithm):
    plain = lca(algorithm, GraphOracle(G))
    arrays = lca(algorithm, GraphOracle(Graph(tuple(map(np.array, G.neighbors)))))
    for u, v in G.edges:
        assert arrays.query(np.int32(u), np.uint64(v)) == plain.query(u, v)


@every_algorithm
def test_an_error_of_the_oracle_is_passed_on(algorithm):
    class Broken(GraphOracle):
        def degree(self, v):
            raise InputError("the file is cut short")

    with pytest.raises(InputError, match="cut short"):
        lca(algorithm, Broken(G)).query(*G.edges[0])


def test_the_inputs_must_be_those_of_the_algorithm():
    other = lca("k2", GraphOracle(G))
    with pytest.raises(InputError, match="spanner3 takes Spanner3Params"):
        LCA("spanner3", GraphOracle(G), other.params, other.tape)
    with pytest.raises(InputError, match="must be one of"):
        lca("spanner4", GraphOracle(G))


def test_a_variant_runs_under_the_same_counting_and_validation():
    class GivesUp(Cells):
        def is_full(self, seen):
            return True

    class Variant(K2):
        cells_type = GivesUp

    honest = lca("k2", GraphOracle(G))
    variant = LCA("k2", GraphOracle(G), honest.params, honest.tape, procedure=Variant)
    u, v = next(e for e in G.edges if e.low not in honest.tape.centers)
    answer = variant.query(u, v)
    assert (answer.rule, answer.probes, answer.all_neighbors) == (Rule.STRANDED, G.degree(u) + 1, 1)
    with pytest.raises(InputError):
        variant.query(*NON_EDGES[0])


@pytest.mark.parametrize("algorithm", ["baswana-sen", "k2"])
def test_some_algorithms_need_only_whole_lists(algorithm):
    class NoAdjacency(GraphOracle):
        index = None

    limited, full = lca(algorithm, NoAdjacency(G)), lca(algorithm, GraphOracle(G))
    assert all(limited.query(u, v) == full.query(u, v) for u, v in G.edges)


@every_algorithm
def test_a_query_does_no_work_in_proportion_to_n(algorithm):
    class Cycle:
        n, max_degree = 10**14, 2

        def degree(self, v):
            return 2

        def neighbor(self, v, i):
            return (v + 2 * i - 1) % self.n

        def index(self, u, v):
            return {self.n - 1: 0, 1: 1}.get((v - u) % self.n)

    spanner = lca(algorithm, Cycle())
    answer = spanner.query(0, Cycle.n - 1)
    assert answer.kept
    # Searches reach k hops from vertices that lie within k hops, on both sides of the edge.
    assert answer.all_neighbors <= 4 * getattr(spanner.params, "k", 0)


def python(code, **environment):
    command, environment = [sys.executable, "-c", code], os.environ | environment
    return subprocess.check_output(command, env=environment, text=True)


def test_answers_and_counts_do_not_depend_on_the_hash_seed():
    code = (
        "from localspan import *\n"
        f"G = {G!r}\n"
        f"print([lca(a, GraphOracle(G)).query(*e) for a in {list(ALGORITHMS)} for e in G.edges])"
    )
    here = [lca(a, GraphOracle(G)).query(*e) for a in ALGORITHMS for e in G.edges]
    assert {python(code, PYTHONHASHSEED=seed) for seed in "12"} == {f"{here}\n"}


def test_importing_the_library_loads_no_heavy_package():
    loaded = python("import sys, localspan; print(*sys.modules)").split()
    assert "localspan.queries" in loaded
    assert not {"z3", "hypothesis", "networkx"} & set(loaded)
