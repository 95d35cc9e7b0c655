"""Valid mode passes bounds that are true and say something, and no others."""

import json
from functools import lru_cache
from math import isqrt
from random import Random

import networkx as nx
import pytest

import localspan
from localspan_check import Declared, assert_conforms
from localspan_check.conform.in_process import InProcess
from localspan_check.engines import declared
from localspan_check.harness.level import Level
from localspan_check.harness.survey import _SizeTest
from localspan_check.run.tasks import Request
from localspan_check.status import Status
from localspan_spec.model.errors import InputError


class Greedy:
    """Reads the whole matrix for each query. All that it declares is true."""

    hops = 3

    def __init__(self, oracle, params, seed):
        pairs = ((u, v) for v in range(oracle.n) for u in range(v))
        self.kept = greedy(tuple(e for e in pairs if oracle.index(*e) is not None), self.hops)

    @staticmethod
    def declare(n, max_degree, params, seed):
        return Declared(3, n * (isqrt(n) + 2) // 2, n * (n - 1) // 2)

    def query(self, u, v):
        return (min(u, v), max(u, v)) in self.kept


@lru_cache(4)
def greedy(edges, hops):
    kept = nx.empty_graph({v for e in edges for v in e})
    for u, v in edges:
        if v not in nx.single_source_shortest_path_length(kept, u, hops):
            kept.add_edge(u, v)
    return {e for e in edges if kept.has_edge(*e)}


class Forest(Greedy):
    hops = None

    @staticmethod
    def declare(n, max_degree, params, seed):
        return Declared(n, n, n * n)


class SearchTree:
    """A spanning forest, whose search ends after a few lists of a dense graph."""

    max_n = 4096

    def __init__(self, oracle, params, seed):
        self.parents = {}
        for root in range(oracle.n):
            queue = [root] * (root not in self.parents)
            self.parents.setdefault(root, None)
            for v in queue:
                for i in range(oracle.degree(v) if len(self.parents) < oracle.n else 0):
                    if (w := oracle.neighbor(v, i)) not in self.parents:
                        self.parents[w] = v
                        queue.append(w)

    @staticmethod
    def declare(n, max_degree, params, seed):
        return Declared(150, n, n * (max_degree + 1 if max_degree < n // 3 else 24))

    def query(self, u, v):
        return self.parents[u] == v or self.parents[v] == u


class Paper:
    """spanner3 with the paper's constants, and the size and probes of its theorem."""

    size_in_expectation = True

    def __init__(self, oracle, params, seed):
        self.query = localspan.lca("spanner3", oracle, seed=seed, profile="paper").query

    @staticmethod
    def declare(n, max_degree, params, seed):
        root, log = isqrt(n) + 1, n.bit_length()
        return Declared(3, 4 * n * root * log, 2 * root * log + root * (2 + root * log))


class Hub:
    """Drops each edge whose ends are both adjacent to vertex 0, so none of a bipartite graph."""

    def __init__(self, oracle, params, seed):
        self.oracle = oracle

    @staticmethod
    def declare(n, max_degree, params, seed):
        return Declared(2, 14 * n, 2)

    def query(self, u, v):
        return any(self.oracle.index(0, end) is None for end in (u, v))


class FalseOnlyWhenLarge(Hub):
    @staticmethod
    def declare(n, max_degree, params, seed):
        return Declared(2, 200 * n, 2)


class DropsAllWhenDense(Hub):
    """Its size and probes are true, and bite."""

    most = 1000

    @classmethod
    def declare(cls, n, max_degree, params, seed):
        return Declared(3, n * min(max_degree, cls.most) // 2, 4)

    def query(self, u, v):
        return max(map(self.oracle.degree, (u, v))) <= self.most and super().query(u, v)


class DropsAllWhenHuge(DropsAllWhenDense):
    most = 20_000


class TossesCoins(Hub):
    """Right on dense graphs of a few thousand vertices, but no 3-spanner is always so small."""

    size_in_expectation = True

    def __init__(self, oracle, params, seed):
        self.oracle, self.seed = oracle, seed

    @staticmethod
    def declare(n, max_degree, params, seed):
        return Declared(3, 64 * n, 4)

    def query(self, u, v):
        if (degree := min(map(self.oracle.degree, (u, v)))) <= 64:
            return super().query(u, v)
        return Random(f"{self.seed} {sorted((u, v))}").randrange(degree) < 64


def failure(*given, **options):
    with pytest.raises(AssertionError) as raised:
        assert_conforms(*given, **options)
    return str(raised.value)


def climbed(implementation, *waived):
    request = Request(Level.QUICK, ("spanner3",), InProcess(implementation, waived))
    (climb,) = (task for task in declared.plan(request).tasks if "climb" in task.key)
    return climb.work()


def doubts(implementation, *waived):
    findings = climbed(implementation, *waived).findings
    assert {finding.status for finding in findings} == {Status.INCONCLUSIVE}
    return " ".join(finding.detail for finding in findings)


@pytest.mark.slow
def test_an_algorithm_that_reads_the_graph_is_no_pass():
    assert "bound on probes is vacuous" in doubts(Greedy)


@pytest.mark.slow
def test_a_spanning_forest_is_no_pass():
    assert "bound on stretch is vacuous" in doubts(Forest, "probes")
    assert "but 3 is required" in failure(Forest, "spanner3", stretch=3)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("wrong", "words"),
    [(Hub, "edges are kept; the bound is"), (FalseOnlyWhenLarge, "uniform edges are kept")],
)
def test_a_false_size_is_refuted_and_replays(wrong, words, tmp_path):
    assert words in failure(wrong, "hub", reports=tmp_path)
    (saved,) = tmp_path.glob("*-size.json")
    assert words in failure(wrong, "hub", replay=saved)


@pytest.mark.parametrize("wrong", [DropsAllWhenDense, TossesCoins])
def test_a_size_that_is_bought_with_stretch_is_refuted(wrong):
    (found,) = climbed(wrong).counterexamples
    assert "has no detour" in found.violation.message


@pytest.mark.slow
def test_a_global_search_that_ends_early_on_dense_graphs_is_no_pass():
    assert "is not shown to be local" in doubts(SearchTree)


def test_a_size_counts_only_with_a_detour():
    assert "the search for a detour was not finished" in doubts(DropsAllWhenHuge)


@pytest.mark.parametrize(
    ("name", "status"), [("DropsAllWhenHuge", Status.INCONCLUSIVE), ("Paper", Status.PASSED)]
)
def test_a_formula_of_your_own_needs_a_detour_too(cli, name, status):
    options = ("--level=quick", "--algorithm=spanner3", "--jobs=1", "bipartite:n=2^20")
    assert cli("check", *options, f"--implementation={__file__}:{name}")[0] == status


@pytest.mark.slow
def test_the_theorem_passes_and_the_verdict_says_what_was_declared(tmp_path):
    assert_conforms(Paper, "mine", stretch=3, reports=tmp_path)
    verdict = json.loads((tmp_path / "verdict.json").read_text())
    assert "size in expectation" in verdict["implementation"]
    assert {run["stretch"] for run in verdict["declared"]} == {3}
    assert any(run["size_bites"] for run in verdict["declared"])


def test_exact_mode_takes_no_stretch():
    with pytest.raises(InputError, match="valid mode only"):
        assert_conforms(lambda oracle, params, tape: None, "spanner3", stretch=3)


@pytest.mark.parametrize(("share", "rejected"), [(0.3, 0), (0.9, 100)])
def test_the_size_test_rejects_only_a_share_above_the_declared_one(share, rejected):
    def is_rejected(random):
        test = _SizeTest()
        return any(test.add(random.random() < share, 0.3) or test.rejects for _ in range(200))

    assert sum(is_rejected(Random(seed)) for seed in range(100)) == rejected


@pytest.mark.slow
def test_a_query_that_was_stopped_is_not_shown_as_making_no_probes(cli, monkeypatch):
    monkeypatch.setattr("localspan_check.harness.survey._MOST_FOR_A_QUERY", 1000)
    reads_the_graph = f"--implementation={__file__}:ReadsEverything"
    _, output = cli("check", "dense:n=300", "-a", "own", "--waive=probes", "-j1", reads_the_graph)
    assert "it made over 1,000" in output
    _, output = cli("check", "dense:n=20", "-a", "own", "--waive=probes", "-j1", reads_the_graph)
    assert "it made up to 20" in output


class ReadsEverything:
    @staticmethod
    def declare(n, max_degree, params, seed):
        return Declared(3, n * n, 1)

    def __init__(self, oracle, params, seed):
        self.oracle = oracle

    def query(self, u, v):
        n = self.oracle.n
        return sum(self.oracle.degree(w) for w in range(n) for _ in range(1 + n // 50)) > 0


def test_a_client_that_counts_hops_may_call_its_algorithm_greedy(cli, greedy, monkeypatch):
    monkeypatch.setenv("OFFERED", "greedy")
    status, out = cli("conform", "--mode", "valid", "--engine", "real", "-j", "1", "--", *greedy)
    assert status == 0
    assert "own.greedy" in out
