"""The LCA of greedy: its answers, its probes and its limit on work."""

import pickle
import random
import sys
from collections import Counter
from fractions import Fraction
from itertools import combinations

import networkx as nx
import pytest

from localspan import LCA, CountingOracle, Graph, GraphOracle, InputError, Undecided, lca
from localspan.adapters import ArrayOracle
from localspan.array_graph import ArrayGraph
from localspan.formulas import Dense
from localspan.local.greedy import DEFAULT_LIMIT, STEPS_PER_READ, Greedy
from localspan.oracle import has_lengths
from localspan_spec.algorithms import greedy as specification
from localspan_spec.model.params import GreedyParams
from localspan_spec.model.tapes import GreedyTape

LENGTHS = {
    "none": None,
    "ties": [1, 2, 3],
    "zeros": [0, 0, 1, 2],
    "tenths": [0.1, 0.2, 0.3, 0.1 + 0.2, 0.4, 0.6, 0.7],
    "huge": [sys.float_info.max, sys.float_info.max / 2, 1e308, 6e307, 1],
    "tiny": [0, 5e-324, 1e-323, 1.5e-323, 2.5e-323, sys.float_info.min],
    "absorbed": [1, 1, 2, 2**-60, 2**-53, 1 + 2**-52, 2**53],
    "spread": [1.1**i for i in range(40)],
}
STRETCHES = [1, Fraction(11, 10), Fraction(3, 2), 2, Fraction(7, 3), 3, 5, 2**53 - 1]


def random_case(kind, seed):
    generator = random.Random(f"{kind} {seed}")
    n, density = generator.randint(2, 13), generator.choice([0.25, 0.5, 1])
    edges = [e for e in combinations(range(n), 2) if generator.random() < density]
    lists = Graph.from_edges(n, edges).neighbors
    graph = Graph.from_lists([generator.sample(row, len(row)) for row in lists])
    if LENGTHS[kind]:
        graph = graph.with_lengths({e: generator.choice(LENGTHS[kind]) for e in edges})
    stretch = Fraction(STRETCHES[seed % len(STRETCHES)])
    ranks = tuple(generator.randrange(3) for _ in range(n))
    return graph, GreedyParams(*stretch.as_integer_ratio()), GreedyTape(ranks)


def weighted(lengths):
    return Graph.from_edges(1 + max(map(max, lengths)), lengths).with_lengths(lengths)


def disagreements(kind, procedure=Greedy):
    for seed in range(48):
        graph, params, tape = random_case(kind, seed)
        expected = set(specification.spanner(graph, params, tape))
        local = LCA("greedy", GraphOracle(graph), params, tape, procedure=procedure)
        for e in random.Random(seed).sample(graph.edges, len(graph.edges)):
            answer = local.query(*e)
            if answer.kept != (e in expected) or answer != local.query(e.high, e.low):
                yield seed, e


@pytest.mark.parametrize("kind", LENGTHS)
def test_answers_are_those_of_the_specification_in_any_order(kind):
    assert not list(disagreements(kind))


class RoundsSums(Greedy):
    def exact(self, length):
        return length

    def longest_detour(self, arc):
        return arc.length * self.params.numerator / self.params.denominator


class IgnoresDegrees(Greedy):
    def standing(self, v):
        return 0, self.tape.ranks[v], v


class TrustsCandidates(Greedy):
    def span(self, arc):
        return arc.length


@pytest.mark.parametrize(
    ("mutant", "kind"),
    [
        (RoundsSums, "tenths"),
        (RoundsSums, "huge"),
        (RoundsSums, "absorbed"),
        (IgnoresDegrees, "ties"),
        (TrustsCandidates, "spread"),
    ],
)
def test_the_cases_tell_a_wrong_lca_from_the_specification(mutant, kind):
    assert any(disagreements(kind, mutant))


class LoggingOracle:
    def __init__(self, graph):
        self.inner, self.log = GraphOracle(graph), Counter()

    def __getattr__(self, name):
        member = getattr(self.inner, name)
        if not callable(member):
            return member
        return lambda *arguments: self.log.update([(name, *arguments)]) or member(*arguments)


def reached_by_earlier_edges(graph, tape, e):
    def turn(f):
        return graph.length(f), sorted((-graph.degree(v), tape.ranks[v], v) for v in f)

    earlier, reached = [f for f in graph.edges if turn(f) < turn(e)], set(e)
    while more := {v for f in earlier if reached.intersection(f) for v in f} - reached:
        reached |= more
    return reached


@pytest.mark.parametrize("kind", ["none", "ties", "zeros", "spread"])
def test_no_probe_is_repeated_and_no_list_is_read_beyond_the_earlier_edges(kind):
    for seed in range(16):
        graph, params, tape = random_case(kind, seed)
        for e in graph.edges:
            oracle, reached = LoggingOracle(graph), reached_by_earlier_edges(graph, tape, e)
            probes = LCA("greedy", oracle, params, tape).query(*e).probes
            assert probes == oracle.log.total() == len(oracle.log)
            assert {v for name, v, *_ in oracle.log if name != "degree"} <= reached
            assert probes <= 2 + sum(1 + 3 * graph.degree(v) for v in reached)
            assert any(name == "length" for name, *_ in oracle.log) == (kind != "none")


def fan(spokes):
    """Each spoke has one candidate: the spoke before it, and an edge of the rim."""
    rim = {(v, v + 1): 1 for v in range(1, spokes)}
    return weighted(rim | {(0, v): 10**6 + v for v in range(1, spokes + 1)})


def test_a_chain_of_dependence_may_be_deeper_than_the_recursion_limit():
    spokes, depths = sys.getrecursionlimit() + 100, [0]

    class Watched(Greedy):
        def settle(self, arc):
            depths.append(depths[-1] + 1)
            yield from super().settle(arc)
            depths.append(depths[-1] - 1)

    tape = GreedyTape((0,) * (spokes + 1))
    local = LCA("greedy", GraphOracle(fan(spokes)), GreedyParams(1, 1), tape, procedure=Watched)
    # The first spoke and the rim are exactly as long as the last spoke.
    assert not local.query(0, spokes).kept
    assert max(depths) > sys.getrecursionlimit()


def test_every_oracle_gives_the_same_lengths():
    graph, _, _ = random_case("spread", 3)
    for given in (graph, Graph(graph.neighbors)):
        plain = GraphOracle(given)
        for oracle in (plain, ArrayOracle(ArrayGraph.from_graph(given)), CountingOracle(plain)):
            assert has_lengths(oracle) == (given is graph)
            for v, row in enumerate(given.neighbors):
                lengths = [given.length((min(v, w), max(v, w))) for w in row]
                assert [oracle.length(v, i) for i in range(-1, len(row) + 1)] == [
                    None,
                    *lengths,
                    None,
                ]


class Triangle:
    n, max_degree = 3, 2

    def degree(self, v):
        return 2

    def neighbor(self, v, i):
        return (v + i + 1) % 3 if i < 2 else None

    def index(self, u, v):
        return (v - u - 1) % 3


def triangle_lca(oracle):
    return LCA("greedy", oracle, GreedyParams(2, 1), GreedyTape((0, 0, 0)))


def test_an_oracle_without_the_probe_has_lengths_of_one():
    counting = CountingOracle(Triangle())
    assert not has_lengths(counting)
    assert (counting.length(0, 1), counting.length(0, 2), counting.probes) == (1, None, 2)
    local = triangle_lca(Triangle())
    assert [local.query(*e).kept for e in combinations(range(3), 2)] == [True, True, False]


@pytest.mark.parametrize("bad", [-1.0, float("nan"), float("inf"), None, "3", 10**400, 1j])
def test_a_bad_length_is_refused_with_its_place(bad):
    oracle = Triangle()
    oracle.length = lambda v, i: bad if (v, i) == (1, 1) else 1
    with pytest.raises(InputError, match="position 1 of vertex 1 has"):
        triangle_lca(oracle).query(1, 2)


def test_an_edge_with_two_lengths_is_refused():
    oracle = Triangle()
    oracle.length = lambda v, i: 1 + v
    with pytest.raises(InputError, match="another length at each end"):
        triangle_lca(oracle).query(1, 2)


@pytest.mark.parametrize("kind", ["none", "spread"])
def test_a_limit_gives_the_same_answer_or_none(kind):
    graph, params, tape = random_case(kind, 3)
    oracle, fates = GraphOracle(graph), []
    for e in graph.edges:
        procedure = Greedy(oracle, params, tape)
        procedure.decide(*e)
        enough, short = (
            LCA("greedy", oracle, params, tape, limit=procedure.work - less) for less in (0, 1)
        )
        answer = LCA("greedy", oracle, params, tape).query(*e)
        assert enough.query(*e) == enough.query(e.high, e.low) == answer
        with pytest.raises(Undecided) as raised:
            short.query(*e)
        assert 0 < raised.value.probes <= answer.probes
        fates.append(answer.kept)
    assert set(fates) == {True, False}


def test_the_limit_counts_computation_and_not_only_probes():
    graph, tape = fan(200), GreedyTape((0,) * 201)
    arguments = ("greedy", GraphOracle(graph), GreedyParams(1, 1), tape)
    probes = LCA(*arguments).query(0, 200).probes
    with pytest.raises(Undecided):
        LCA(*arguments, limit=STEPS_PER_READ * probes).query(0, 200)


def test_a_list_that_is_beyond_the_default_limit_is_not_read():
    graph = Dense(10**12)
    with pytest.raises(Undecided) as raised:
        lca("greedy", graph).query(0, graph.neighbor(0, 0))
    copy = pickle.loads(pickle.dumps(raised.value))
    assert (copy.probes, copy.limit) == (2, DEFAULT_LIMIT)
    assert lca("greedy", graph, limit=None).limit is None
    assert triangle_lca(Triangle()).limit is None


def roads():
    G = nx.Graph()
    G.add_weighted_edges_from([("a", "b", 7), ("b", "c", 10), ("a", "c", 10)], weight="km")
    return G


def test_a_stretch_is_the_decimal_that_it_prints_as():
    # The double nearest to 1.7 is less than 17/10.
    for stretch, kept in ((1.7, 2), (1.69, 3), (Fraction(17, 10), 2)):
        local = lca("greedy", roads(), stretch=stretch, weight="km")
        assert sum(local.query(*e).kept for e in roads().edges) == kept


@pytest.mark.parametrize("weight", ["km", None])
def test_queries_on_a_networkx_graph_are_those_of_the_specification(weight):
    G = nx.relabel_nodes(nx.gnm_random_graph(30, 150, seed=1), str)
    for number, (u, v) in enumerate(G.edges):
        G[u][v]["km"] = 1 + number % 7 / 10
    local = lca("greedy", G, stretch=2.5, weight=weight, seed=4)
    params, tape = local.params, local.tape
    edges = {(int(u), int(v)): data.get(weight, 1) for u, v, data in G.edges(data=True)}
    expected = set(specification.spanner(weighted(edges), params, tape))
    assert {tuple(sorted(map(int, e))) for e in G.edges if local.query(*e)} == expected


@pytest.mark.parametrize(
    ("algorithm", "graph", "settings", "message"),
    [
        ("hubs3", roads(), {"weight": "km"}, "counts hops"),
        ("spanner3", roads(), {"limit": 5}, "only for greedy"),
        ("greedy", roads(), {"weight": "miles"}, "no length"),
        ("greedy", Triangle(), {"weight": "km"}, "needs the method length"),
        ("greedy", roads(), {"stretch": 0.5}, "at least 1"),
        *(("greedy", roads(), {"limit": bad}, "limit must") for bad in (0, 1.5, "9", True)),
    ],
)
def test_bad_settings_are_refused(algorithm, graph, settings, message):
    with pytest.raises(InputError, match=message):
        lca(algorithm, graph, **settings)
